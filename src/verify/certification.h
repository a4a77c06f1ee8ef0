// Makes and checks certificates under a budget. Both fill in `result` whatever happens.
#ifndef ZONESTEP_VERIFY_CERTIFICATION_H
#define ZONESTEP_VERIFY_CERTIFICATION_H

#include "certify/file.h"
#include "engine/result.h"

// Searches for the certificate of a verdict, writes it, reads it back and checks it. The result is
// - VERDICT_SATISFIED if all that worked: its findings say what was checked, and `file` has the bytes, in its pool;
// - VERDICT_UNSUPPORTED, with the reason as its fault, for a verdict of a kind that has no certificate;
// - else VERDICT_UNKNOWN.
void certification_make(const struct query *query, bool satisfied, struct verify_options options, struct result *result,
                        struct text *file);

// The result is VERDICT_SATISFIED if the file proves its verdict on the query, VERDICT_VIOLATED with the reason among
// its findings if not, and VERDICT_UNKNOWN if the budget ran out.
void certification_check(const struct query *query, const struct certificate_file *file, struct verify_options options,
                         struct result *result);

// Makes a fault the reason for VERDICT_VIOLATED. The result must have its pool.
void certification_reject(const struct network *network, const struct certificate_file *file,
                          const struct diagnostic *fault, struct result *result);

#endif
