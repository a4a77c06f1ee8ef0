// Feeds arbitrary bytes to one of the readers, and then uses whatever it accepts.
#ifndef ZONESTEP_TESTS_FUZZ_INPUT_H
#define ZONESTEP_TESTS_FUZZ_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// `name` is one of the targets in tests/fuzz/run; most are the extension of a file. Queries, traces and certificates
// are about the model at `subject`. False if a self-check of the library failed, or an error came without a message.
bool fuzz_input(const char *name, const char *subject, const uint8_t *data, size_t size);

#endif
