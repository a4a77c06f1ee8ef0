// The entry point for libFuzzer. tests/fuzz/run sets the environment.
#include "input.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!fuzz_input(getenv("FUZZ_KIND"), getenv("FUZZ_SUBJECT"), data, size))
        abort();
    return 0;
}
