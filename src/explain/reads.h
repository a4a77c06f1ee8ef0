// Which variables, locations and clocks an evaluation depends on. It follows the terms with the values of one state,
// so it finds the element that an index picks and the branch that a function takes.
//
// The result only selects what to keep and show. Whether a condition holds is for the machine to say.
#ifndef ZONESTEP_EXPLAIN_READS_H
#define ZONESTEP_EXPLAIN_READS_H

#include "base/rational.h"
#include "step/stepper.h"

// A cell is a clock, or a slot of the state numbered on from the clocks.
static inline uint32_t cell_of_slot(const struct network *network, uint32_t slot) {
    return network->clocks.count + slot;
}

static inline uint32_t cell_count(const struct network *network) {
    return cell_of_slot(network, network->program.slots.count);
}

static inline bool cell_is_clock(const struct network *network, uint32_t cell) {
    return cell < network->clocks.count;
}

static inline uint32_t cell_slot(const struct network *network, uint32_t cell) {
    return cell - network->clocks.count;
}

// A clock constraint, with the values of the state put in.
struct bound_read {
    const struct term *term;
    struct constraint constraint;
};

typedef VECTOR(struct bound_read) bound_read_vector;

struct reads {
    struct stepper stepper;
    const struct rational *clocks; // the network's
    index_vector cells;
    bound_read_vector bounds; // on the clocks among the cells
    bool thorough;            // a condition gets the cells of every operand that settles it, and not only of the first
    bool *listed;             // by cell; all false between calls

    // Within one evaluation.
    uint32_t fuel;
    bool sparing, returning;
};

// `program` is the network's, or one that extends it.
void reads_init(struct reads *reads, struct pool *pool, const struct network *network, const struct program *program);

// Empties `cells` and `bounds`, and goes to a state.
void reads_begin(struct reads *reads, const state_word *state, const struct rational *clocks);

// Adds enough cells to settle a condition: of a false conjunction, only those of one false operand. Accepts NULL.
// Returns false if it has found the condition to be so.
bool reads_add_condition(struct reads *reads, const struct term *term);

// Adds all that a transition reads: locations, guards, channels and updates.
void reads_add_transition(struct reads *reads, const uint32_t *edges, uint32_t count);

// A copy of `cells` with each cell once, in the order of reading.
index_vector reads_take(struct reads *reads, struct pool *pool);

#endif
