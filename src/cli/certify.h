// Saving the certificates of verify.
#ifndef ZONESTEP_CLI_CERTIFY_H
#define ZONESTEP_CLI_CERTIFY_H

#include "cli/report.h"

// Raises if the certificate of one of so many queries could overwrite a model, a query file or a trace.
void check_certificate_paths(const struct invocation *invocation, uint32_t queries);

// Like report_result(), with the verdict's certificate if that was asked for. Returns EXIT_UNDECIDED if a verdict of
// this kind has one, and none was found.
enum exit_status report_with_certificate(struct invocation *invocation, struct topic topic);

#endif
