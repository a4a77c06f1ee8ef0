// The discrete half of the semantics: which transitions leave a combination of locations and values, under which clock
// constraints, and what they do. The simulator, the engines and the trace validator all step through this.
#ifndef ZONESTEP_STEP_STEPPER_H
#define ZONESTEP_STEP_STEPPER_H

#include "code/machine.h"
#include "model/network.h"
#include "zone/zone.h"

// With many moves, one state takes so long that time limits and interrupts are heeded between them.
enum { MANY_MOVES = 1000, MOST_MOVES = 4000000 };

// A transition: edges, in the order of their updates, and a conjunction of clock constraints. Where a guard is not
// convex, as with disjunctions, absent broadcast receivers or priorities, the same edges make several moves.
struct move {
    uint32_t first_edge, edge_count;
    uint32_t first_constraint, constraint_count;
    bool faulty; // a guard could not be evaluated: an error, if the constraints can be met
    struct evaluation_fault fault;
};

typedef VECTOR(struct move) move_vector;

// One way for an edge's guard to hold.
struct option {
    uint32_t edge;
    uint32_t first_constraint, constraint_count; // in the machine, besides the guard's fixed ones
    bool faulty;
    struct evaluation_fault fault;
};

// The options of one process in a synchronisation.
struct seat {
    uint32_t first_option, option_count;
    bool optional;
};

// Lets the enumeration skip moves with a constraint that cannot be met. Use either a zone or a function.
struct move_filter {
    const struct zone *zone;
    const uint16_t *places; // each clock's index in the zone
    enum relevance (*judge)(const void *context, struct constraint constraint);
    const void *context;

    // With orbit_find_twins(), skips moves that mirror others: those that a twin starts and, if `twins_aligned`,
    // broadcasts that only hand the same edges to twins in another order.
    const uint32_t *twins;
    bool twins_aligned;
};

static inline struct constraint move_filter_place(const struct move_filter *filter, struct constraint constraint) {
    return constraint_make(filter->places[constraint.left], filter->places[constraint.right], constraint.bound);
}

static inline bool move_filter_zone_admits(const struct move_filter *filter, struct constraint constraint) {
    return zone_admits(filter->zone, move_filter_place(filter, constraint));
}

// Rules to leave out, to find which one blocks a move. Each includes the one before.
enum leniency { LENIENCY_NONE, LENIENCY_PRIORITIES, LENIENCY_COMMITMENT };

struct stepper {
    struct pool *pool;
    enum leniency leniency;
    const struct network *network;
    struct machine machine;
    state_word *state;  // as loaded
    state_word *target; // after stepper_fire()

    move_vector moves;
    index_vector edges;
    constraint_vector guards;
    rate_vector rates; // after stepper_invariant(): those that the invariants state
    bool *stopped;     // likewise, by clock; NULL in a network without rates

    // Used within one call.
    struct move_filter filter;
    bool committed;
    VECTOR(struct option) options;
    VECTOR(struct seat) seats;
    index_vector chosen_edges;
    const struct option *chosen_faulty; // the first of them that is, or NULL
    constraint_vector chosen_guard, invariant;
    uint32_t applied_count; // how many of `chosen_guard` the filter's zone has been cut down to
};

// `program` is the network's, or one that extends it.
void stepper_init(struct stepper *stepper, struct pool *pool, const struct network *network,
                  const struct program *program);

// Puts the machine in a state.
void stepper_load(struct stepper *stepper, const state_word *state);

// Replaces `moves` with those of the loaded state. `filter` may be NULL.
void stepper_enumerate(struct stepper *stepper, const struct move_filter *filter);

// The same for the moves that one process starts, in a network without priorities.
void stepper_enumerate_process(struct stepper *stepper, const struct move_filter *filter, uint32_t process,
                               bool committed);

// Runs a move's updates from the loaded state. On success the machine is in the state `target`, and holds the clock
// updates. A fault is left in the machine.
enum outcome stepper_fire(struct stepper *stepper, const struct move *move);

// These look at the state that the machine is in, loaded or fired.
// Appends the clock constraints of all invariants. False if the data violates one. After a fault they are the
// constraints under which it is met.
enum outcome stepper_invariant(struct stepper *stepper, constraint_vector *constraints);
// The same, in terms of the clocks before some updates.
enum outcome stepper_invariant_before(struct stepper *stepper, const struct clock_update *updates, uint32_t count,
                                      constraint_vector *constraints);
// After that: faults if zones cannot follow the rate of a clock that has a place, or for NULL, that the network tests.
enum outcome stepper_check_rates(struct stepper *stepper, const uint16_t *places);
bool stepper_allows_delay(struct stepper *stepper);
bool stepper_is_committed(const struct stepper *stepper);

// Appends the constraints, on the clocks before a move, under which it can be taken: its guard and the invariant of its
// target. False if there is no such case. A move that faults counts as one that can be taken.
enum outcome stepper_enabling(struct stepper *stepper, const struct move *move, constraint_vector *constraints);

// The channel that an edge uses in the machine's state, or NONE with a fault in the machine.
uint32_t stepper_channel(struct stepper *stepper, const struct edge *edge);

static inline const struct location *stepper_location(const struct stepper *stepper, uint32_t process) {
    const struct network *network = stepper->network;
    return &network->locations.items[stepper->machine.memory.items[network->processes.items[process].slot]];
}

static inline struct constraints move_guard(const struct stepper *stepper, const struct move *move) {
    return (struct constraints){stepper->guards.items + move->first_constraint, move->constraint_count};
}

static inline const uint32_t *move_edges(const struct stepper *stepper, const struct move *move) {
    return stepper->edges.items + move->first_edge;
}

// The same constraint, in terms of the clocks before some updates.
struct constraint constraint_before(struct constraint after, const struct clock_update *updates, uint32_t count);

bool move_has_edges(const struct stepper *stepper, const struct move *move, const uint32_t *edges, uint32_t count);
bool move_involves(const struct stepper *stepper, const struct move *move, uint32_t process);

#endif
