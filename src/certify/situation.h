// One discrete state of a network, and what it says about time. This and steps.h are the checker's own reading of the
// semantics; only the machine that evaluates guards and updates is shared with the engines.
//
// A state is an array of values, one for each state slot in the order of the slots. A location counts from the first
// of its process. An invalid evaluation is raised.
#ifndef ZONESTEP_CERTIFY_SITUATION_H
#define ZONESTEP_CERTIFY_SITUATION_H

#include "certify/dbm.h"
#include "model/network.h"

struct situation {
    const struct network *network;
    struct scratch *scratch;
    struct machine machine;
    index_vector slots; // by value
    int32_t *bases;     // by value: what the machine adds to it
    uint32_t *index_of; // by slot: its value

    // Set by situation_load().
    int32_t *values;
    bool valid; // the data satisfies the invariants
    constraint_vector invariant;
    rate_vector rates;
    bool delays, committed;

    // Room for those of a step's target.
    constraint_vector next_invariant;
    rate_vector next_rates;
};

// `program` is the network's, or one that extends it.
void situation_init(struct situation *situation, struct scratch *scratch, const struct network *network,
                    const struct program *program);

void situation_load(struct situation *situation, const int32_t *values);

// These three look at the machine, which may be in the middle of a step.
const struct location *situation_location(const struct situation *situation, uint32_t process);
uint32_t situation_channel(struct situation *situation, const struct edge *edge); // NONE after a fault
// Replaces the contents of the vectors. After a fault, the constraints are those under which it is met.
enum outcome situation_find_invariant(struct situation *situation, constraint_vector *constraints, rate_vector *rates);

// The points of a zone that satisfy the invariant.
const struct dbm *situation_valid_part(const struct situation *situation, const struct dbm *zone);

// What such points can wait for.
const struct dbm *situation_future(const struct situation *situation, const struct dbm *zone);

// By clock, which of the zone's stand still; NULL if none does.
const bool *situation_stopped(const struct situation *situation, const struct dbm *zone);

bool situation_can_wait_for_ever(const struct situation *situation);

#endif
