// Runs terms on all discrete states at once, with the meaning that code/machine.h gives their code. Each value is a
// word over the fields of the state that the run began in.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_EXECUTION_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_EXECUTION_H

#include "code/machine.h"
#include "engine/diagram/rules/encoding.h"

// Of a clock, a bound, a channel or an address that depends on the state.
enum { MOST_VALUES = 1 << 14 };

// The clock updates so far in some states.
struct clock_case {
    dd_t where;
    VECTOR(struct clock_update) updates;
};

struct stored_word {
    struct word value;
    dd_t where; // it was assigned; DD_FALSE for a slot that is as it was
};

// What a run cannot follow counts as an invalid evaluation, so that it matters only in states that are reached.
struct obstacle {
    const char *what; // NULL for none
    struct span span;
};

struct execution {
    struct workspace space; // its pool lasts until the next run begins
    const struct encoding *encoding;
    const struct program *program;
    struct stored_word *memory; // by slot
    index_vector journal;       // the slots that were assigned
    VECTOR(struct clock_case) clock_cases;
    uint32_t rounds;

    dd_t focus;  // see execution_focus()
    dd_t active; // where control is at the present term
    dd_t alive;  // the states that are of interest, and where nothing has failed or disabled the step
    dd_t fails;  // those of interest in which an evaluation was invalid

    struct obstacle obstacle; // the latest, of any run
    uint64_t obstacle_count;
};

void execution_init(struct execution *execution, const struct encoding *encoding, const struct program *program);

// Begins a run. Its results mean nothing outside `care`.
void execution_begin(struct execution *execution, dd_t care);

// Instead, begins one whose words are constant outside `care`. They are then about as large as that set, whatever the
// terms compute.
void execution_focus(struct execution *execution, dd_t care);

// These take terms without clock constraints.
struct word execute(struct execution *execution, const struct term *term);
dd_t execute_test(struct execution *execution, const struct term *term);

// The values that a word has where the run is active and alive.
word_value_vector execution_values(struct execution *execution, struct word word, struct span span);

// The same for the operands of a clock constraint or of a clock update, together.
struct clock_operands {
    uint32_t left, right;
    int32_t constant;
    dd_t where;
};

typedef VECTOR(struct clock_operands) clock_operands_vector;

clock_operands_vector execution_clock_operands(struct execution *execution, struct word left, struct word right,
                                               struct word constant, struct span span);

struct word execution_load(struct execution *execution, uint32_t slot);

// Where the run is active, and with no check of the range.
void execution_put(struct execution *execution, uint32_t slot, struct word value);

// These end the run in the active states of `where`: the step is disabled, or invalid. The first returns those that
// were alive.
dd_t execution_disable(struct execution *execution, dd_t where);
void execution_fail(struct execution *execution, dd_t where);

// `what` completes "it cannot encode".
void execution_give_up(struct execution *execution, struct span span, const char *what);

// Raises FAULT_UNSUPPORTED.
_Noreturn void obstacle_raise(struct pool *pool, struct obstacle obstacle);

#endif
