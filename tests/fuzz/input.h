// Feeds arbitrary bytes to one of the readers, and then uses whatever it accepts.
#ifndef ZONESTEP_TESTS_FUZZ_INPUT_H
#define ZONESTEP_TESTS_FUZZ_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// `kind` is "model", "query" or "trace"; queries and traces are about the model at `subject`. False if a self-check of
// the library failed, or an error came without a message.
bool fuzz_input(const char *kind, const char *subject, const uint8_t *data, size_t size);

#endif
