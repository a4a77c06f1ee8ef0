// Certificates as files; docs/certificates.md describes the format.
#ifndef ZONESTEP_CERTIFY_FILE_H
#define ZONESTEP_CERTIFY_FILE_H

#include "certify/certificate.h"
#include "model/formula.h"

#define CERTIFICATE_FORMAT "zonestep-certificate"
enum { CERTIFICATE_VERSION = 1 };

// What the first line says, and the compressed rest.
struct certificate_file {
    const char *model, *digest, *query, *verdict;
    name_vector overrides; // NAME=VALUE
    uint32_t members;
    const uint8_t *body;
    size_t length, expanded_length;
};

// Of a model's text, in hexadecimal.
const char *certificate_digest(struct pool *pool, const struct network *network);

struct text certificate_write(struct pool *pool, const struct query *query, const struct certificate *certificate);

// Raises FAULT_INPUT for what is no certificate, or is not as it was written. `name` is for messages. The bytes must
// outlive the result.
struct certificate_file certificate_open(struct pool *pool, const char *name, const char *bytes, size_t length);

// Raises FAULT_UNDECIDED if its states cannot be those of the query's network.
struct certificate *certificate_read(struct pool *pool, const struct query *query, const struct certificate_file *file);

#endif
