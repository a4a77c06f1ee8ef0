// An invalid evaluation in a query is an error only where a run reaches it, and the operators around it need its value.
// The engines evaluate atoms in more states than that. When one fails, the query is split into a formula that says when
// a needed atom fails, and one that cannot fail.
#ifndef ZONESTEP_VERIFY_QUERY_ERRORS_H
#define ZONESTEP_VERIFY_QUERY_ERRORS_H

#include "engine/task.h"

// Raises the query's error, with a trace to it, if it has one. Otherwise returns a formula to use in place of the
// query's own, or NULL if nothing in the query can fail.
const struct formula *query_without_errors(const struct task *task, const struct query *query);

#endif
