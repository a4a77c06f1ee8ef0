// The control flow of a partial evaluation, which follows a term with what is known of its scratch slots: parameters,
// locals and results. There are two kinds:
//
// - For an update, what is not known is left to statements. A slot then holds a constant, an address or its own local.
// - For a condition there can be no statements. A slot holds any expression, and ways that meet give conditionals.
#ifndef ZONESTEP_WRITE_LOWER_FLOW_H
#define ZONESTEP_WRITE_LOWER_FLOW_H

#include "write/lower/variables.h"

// A slot for the value of "a ? b : c", where that has effects.
#define CHOSEN_SLOT NONE

struct binding {
    uint32_t slot;
    const struct expression *value;
};

// One way through the code, up to some point.
struct way {
    VECTOR(struct binding) bindings;
    struct sequence *code;              // for an update: where the next statement goes
    const struct expression *condition; // for a condition: when it is taken, unless an earlier exit is
    bool is_open;                       // it has not left the function
    bool fails;                         // it has left with an error
};

// Of one call, or of the whole term.
struct frame_of_call {
    VECTOR(struct way) exits;
    const struct expression *has_left; // a local
    struct way entry;
    struct frame_of_call *caller;
};

struct flow {
    struct pool *pool;
    struct variables *variables;
    const struct program *program;
    struct update *update; // NULL for a condition
    struct way here;
    struct frame_of_call *frame;
    struct interner local_slots, local_names;
    index_vector locals; // by member of `local_slots`
    struct span span;    // of the whole term
};

void flow_init(struct flow *flow, struct variables *variables, const struct program *program, struct update *update,
               struct span span);

// Refuses an expression that is too large to print.
const struct expression *flow_checked(const struct flow *flow, const struct expression *expression);

const struct expression *flow_read(const struct flow *flow, uint32_t slot);
void flow_bind(struct flow *flow, uint32_t slot, const struct expression *value);

// The value as it is now, in a form that later statements cannot change.
const struct expression *flow_keep(struct flow *flow, const struct expression *value);

// Has a slot's local hold it from now on, whatever values it gets, as in a loop.
void flow_generalise(struct flow *flow, uint32_t slot);

struct way flow_copy_way(const struct flow *flow);

// These three go around the two branches of an "if".
struct fork {
    struct way before, first;
    struct statement statement;
    uint32_t exit_count;
};

struct fork flow_begin_fork(struct flow *flow, const struct expression *test);
void flow_otherwise(struct flow *flow, struct fork *fork);
void flow_end_fork(struct flow *flow, struct fork *fork);

// Goes on after a statement within which the function may have been left.
void flow_continue_unless_left(struct flow *flow);

// These two go around a call. The second returns when it has failed, which for an update is never.
void flow_enter(struct flow *flow, struct frame_of_call *frame);
const struct expression *flow_return(struct flow *flow);

void flow_leave(struct flow *flow);
void flow_fail_if(struct flow *flow, const struct expression *condition);
void flow_block_if(struct flow *flow, const struct expression *condition); // disables the step

#endif
