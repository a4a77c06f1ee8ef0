// Inputs for the readers of certificates, about tests/models/door.xta. A checksum would stop every changed file early,
// so an input may also be one byte that picks a query, followed by the bare states of a certificate.
#ifndef ZONESTEP_TESTS_FUZZ_CERTIFICATES_H
#define ZONESTEP_TESTS_FUZZ_CERTIFICATES_H

#include "base/text.h"
#include "model/network.h"

// Returns if the checker accepts the input, and else raises why not. To accept a query that is false is FAULT_INTERNAL.
void check_certificate_input(struct pool *pool, const struct network *network, const uint8_t *data, size_t size);

typedef VECTOR(struct text) seed_vector;

// Valid inputs of both forms.
seed_vector certificate_seeds(struct pool *pool, const struct network *network);

#endif
