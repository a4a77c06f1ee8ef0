// The report of `verify --junit`: a test case for each query, in the XML that CI systems read.
#ifndef ZONESTEP_CLI_JUNIT_H
#define ZONESTEP_CLI_JUNIT_H

#include "cli/commands.h"

// Without that option, the functions get NULL for it and do nothing.
struct junit;

// Runs a command, and writes the report however that ends. What it raises becomes a case too, and is passed on.
enum exit_status junit_run(struct invocation *invocation,
                           enum exit_status (*command)(struct invocation *invocation, struct junit *junit));

// Raises if the report could overwrite the model or its queries. Call it once they are read, before any search.
void junit_check_path(const struct junit *junit);

// For the invocation's result, and for a query of a script that takes another branch.
void junit_add_result(struct junit *junit, const struct query_text *query);
void junit_add_skipped(struct junit *junit, const struct query_text *query);

#endif
