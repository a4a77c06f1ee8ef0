// Checks a certificate. docs/certificates.md says what that rests on.
#ifndef ZONESTEP_CERTIFY_CHECKER_H
#define ZONESTEP_CERTIFY_CHECKER_H

#include "certify/certificate.h"
#include "model/formula.h"

// Returns if the certificate proves its verdict on the query. Otherwise it raises the reason.
void certificate_check(struct pool *pool, const struct query *query, struct certificate *certificate);

#endif
