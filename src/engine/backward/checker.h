// The backward engine: labels a graph with the set of states in which each subformula holds.
#ifndef ZONESTEP_ENGINE_BACKWARD_CHECKER_H
#define ZONESTEP_ENGINE_BACKWARD_CHECKER_H

#include "engine/backward/always.h"

// For a path operator, a run goes through `allowed` to `goal`, and then, for FORMULA_ALWAYS, on as `always` says.
struct labelling {
    const struct federation *states[2];      // where the formula is false, and true; each NULL until needed
    const struct federation *allowed, *goal; // NULL where there is no such first part
    const struct always *always;
};

struct checker {
    struct graph *graph;
    struct evaluator evaluator;
    struct interner formulas;
    VECTOR(struct labelling *) labellings;
    const struct federation *everything;
    const struct always *divergence; // of any run; NULL until needed
};

struct checker *checker_create(struct graph *graph);

// The formula must be one that the graph was made for, or a Boolean or temporal combination of its parts.
const struct federation *checker_states(struct checker *checker, const struct formula *formula, bool truth);
const struct labelling *checker_label(struct checker *checker, const struct formula *path_operator);
bool checker_holds_in_all_starts(struct checker *checker, const struct formula *formula);

// Whether the formula holds in some initial state. Also false if the unions of zones grow so that the answer would
// take far longer than is usual for a graph of this size; then the checker is of no more use.
bool checker_soon_holds_in_some_start(struct checker *checker, const struct formula *formula);

#endif
