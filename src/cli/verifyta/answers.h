// The lines with which verifyta answers a query, on standard output.
#ifndef ZONESTEP_CLI_VERIFYTA_ANSWERS_H
#define ZONESTEP_CLI_VERIFYTA_ANSWERS_H

#include "api/handles.h"
#include "cli/verifyta/flags.h"
#include "model/formula.h"

// The verdict of a decided query, and then any values.
void print_answer(struct pool *pool, const struct flags *flags, const struct query *query,
                  const zonestep_result *result);

#endif
