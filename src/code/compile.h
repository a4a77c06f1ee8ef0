// Compiles terms into a program's code.
#ifndef ZONESTEP_CODE_COMPILE_H
#define ZONESTEP_CODE_COMPILE_H

#include "code/program.h"
#include "zone/bound.h"

// A guard, an invariant or an atom of a query.
struct condition {
    const struct term *term;
    struct constraints fixed; // the conjuncts that are clock constraints with nothing to evaluate
    uint32_t entry;           // code for the other conjuncts, or NONE
    // If that code faults, it may have evaluated an operand at clock values where || would skip it. This code, or NONE
    // where it makes no difference, keeps to the order of C and so splits the clock values at each comparison.
    uint32_t ordered_entry;
};

static inline bool condition_is_false(const struct condition *condition) {
    return term_is_constant(condition->term) && !condition->term->value;
}

struct condition compile_condition(struct program *program, const struct term *term);

// Returns the entry of code that evaluates a term without clock constraints.
uint32_t compile_value(struct program *program, const struct term *term);

// The same for a value as a double, which the code leaves in two slots, or in one if it is whole. The entry is NONE
// if it is always there.
struct real_code {
    uint32_t entry, slot;
    bool is_whole;
};

struct real_code compile_real(struct program *program, const struct term *term);

void compile_routine(struct program *program, struct routine *routine);

#endif
