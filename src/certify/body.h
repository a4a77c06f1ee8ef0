// The rankings, states and zones of a certificate, as a row of numbers.
#ifndef ZONESTEP_CERTIFY_BODY_H
#define ZONESTEP_CERTIFY_BODY_H

#include "certify/certificate.h"
#include "model/formula.h"

struct text body_write(struct pool *pool, const struct query *query, const struct certificate *certificate);

// Closes each matrix, and leaves the values of the states unread. Raises FAULT_UNDECIDED.
struct certificate *body_read(const struct query *query, struct number_reader *reader);

#endif
