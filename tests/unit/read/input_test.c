// Runs the fuzz target on the kept inputs, and on the project's own files cut short at many places.
#include "../../fuzz/certificates.h"
#include "../../fuzz/input.h"
#include "../support.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

enum { CUTS = 60, CERTIFICATE_CUTS = 10, LARGEST_INPUT = 1 << 16 };

static void feed(const char *path, size_t cuts) {
    uint8_t *data = pool_take(pool, LARGEST_INPUT);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(data, 1, LARGEST_INPUT, file);
    (void)fclose(file);
    for (size_t cut = 1; cut <= cuts; cut++)
        ck_assert_msg(fuzz_input(strrchr(path, '.') + 1, source_file("tests/models/door.xta"), data, size * cut / cuts),
                      "%s, cut %zu", path, cut);
    ck_assert_msg(fuzz_input("convert", NULL, data, size), "%s, converted", path);
}

static const struct row {
    const char *pattern;
    size_t cuts;
} rows[] = {{"tests/fuzz/inputs/*", 1}, {"tests/models/*", CUTS}, {"tests/traces/*", CUTS}};

START_TEST(no_input_does_harm) {
    glob_t found;
    ck_assert_int_eq(glob(source_file(rows[_i].pattern), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        feed(found.gl_pathv[i], rows[_i].cuts);
    globfree(&found);
}
END_TEST

// With the next first byte, the states of a true query are offered for a false one.
START_TEST(no_certificate_does_harm) {
    const char *subject = source_file("tests/models/door.xta");
    const struct network *network = network_from_file("tests/models/door.xta", NULL);
    const seed_vector seeds = certificate_seeds(pool, network);
    FOR_EACH (seed, &seeds) {
        uint8_t *data = (uint8_t *)seed->bytes.items;
        check_certificate_input(pool, network, data, seed->bytes.count);
        data[0] += data[0] != '{';
        for (size_t cut = 1; cut <= CERTIFICATE_CUTS; cut++)
            ck_assert(fuzz_input("zsc", subject, data, seed->bytes.count * cut / CERTIFICATE_CUTS));
    }
}
END_TEST

void add_input_tests(TCase *tests) {
    tcase_add_test(tests, no_certificate_does_harm);
    tcase_add_loop_test(tests, no_input_does_harm, 0, COUNT_OF(rows));
}
