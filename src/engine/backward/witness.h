// Traces that explain a verdict. They live in the result's pool and are not validated yet.
#ifndef ZONESTEP_ENGINE_BACKWARD_WITNESS_H
#define ZONESTEP_ENGINE_BACKWARD_WITNESS_H

#include "engine/backward/checker.h"

// A run from an initial state in which the formula has the given truth, showing why, with a mark for each subformula
// that it passes. NULL if no single run can show it, as for an AG that holds.
struct trace *witness_find(struct checker *checker, const struct formula *formula, bool holds);

// Gives the task's result the trace of witness_find().
void witness_attach(struct checker *checker, const struct formula *formula, bool holds);

// A run along `path` to a state in which `guard` holds and an invalid evaluation follows.
struct trace *witness_of_error(const struct task *task, const state_vector *path, struct constraints guard);

#endif
