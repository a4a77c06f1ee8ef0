// The entry points for libFuzzer. tests/fuzz/run sets the environment.
#include "certificates.h"
#include "input.h"
#include "io/output.h"
#include "read/read.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(const int *count, char **const *arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct seeding {
    struct pool *pool;
    const struct network *network;
    const char *folder;
};

static void write_seeds(void *argument) {
    const struct seeding *seeding = argument;
    const seed_vector seeds = certificate_seeds(seeding->pool, seeding->network);
    for (uint32_t i = 0; i < seeds.count; i++)
        output_write(seeding->pool, string_format(seeding->pool, "%s/seed-%u", seeding->folder, i),
                     seeds.items[i].bytes.items, seeds.items[i].bytes.count);
}

// With FUZZ_CERTIFICATES, it only writes some into that folder, since kept ones would go stale with the format.
int LLVMFuzzerInitialize(const int *count, char **const *arguments) {
    (void)count, (void)arguments;
    if (!getenv("FUZZ_CERTIFICATES"))
        return 0;
    struct diagnostic fault;
    struct network *network = read_network(getenv("FUZZ_SUBJECT"), (struct overrides){0}, &fault);
    struct seeding seeding = {.network = network, .folder = getenv("FUZZ_CERTIFICATES")};
    const bool succeeded = network && pool_build(&seeding.pool, write_seeds, &seeding, &fault);
    if (!succeeded)
        (void)fprintf(stderr, "%s\n", fault.message);
    pool_destroy(seeding.pool);
    network_destroy(network);
    exit(succeeded ? EXIT_SUCCESS : EXIT_FAILURE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!fuzz_input(getenv("FUZZ_TARGET"), getenv("FUZZ_SUBJECT"), data, size))
        abort();
    return 0;
}
