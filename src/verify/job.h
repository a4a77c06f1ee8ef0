// The frame around one answer: its memory, its budget and its figures.
#ifndef ZONESTEP_VERIFY_JOB_H
#define ZONESTEP_VERIFY_JOB_H

#include "engine/task.h"

// Runs `body` with a new pool, under the task's budget, and fills in the result's figures and any fault.
void job_run(struct task task, void (*body)(const struct task *, const void *), const void *context);

// Passes on what the reader has said of a query.
void job_warn_of_query(const struct task *task, const struct query *query);

#endif
