// The ways in which a process can take part in a move, as in step/moves.c but for all discrete states at once. Ways
// that the clocks cannot tell apart are bundled, so that a broadcast to many processes need not be many moves.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_SEATS_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_SEATS_H

#include "engine/diagram/rules/cases.h"
#include "engine/diagram/rules/rules.h"

// One way for an edge's guard to hold or to fail, with one value of its channel.
struct edge_case {
    uint32_t edge;    // NONE for staying out of an optional seat
    uint32_t channel; // NONE if it has none, or that cannot be evaluated
    bool faulty;
    struct timed_case guard; // with the source location
    bool defers_guard;       // its test of the data is too dear for all states, and is left to the transition
};

typedef VECTOR(struct edge_case) edge_case_vector;

// Cases that differ only in their edges and states. If there are several, none sets a clock.
struct bundle {
    uint32_t process;
    edge_case_vector cases;
    dd_t states; // of them all
    bool is_committed, sets_clocks;
};

struct bundle_seat {
    uint32_t process;
    VECTOR(struct bundle) bundles;
};

struct seat_row {
    bool is_known;
    VECTOR(struct bundle_seat) seats;
};

struct seats {
    struct rules *rules;
    const edge_case_vector **edge_cases;                // by edge; NULL until needed
    struct seat_row *initiatives, *receivers, *parties; // by location, channel and rendezvous
};

void seats_init(struct seats *seats, struct rules *rules);

// The internal and sending edges from a location.
const struct bundle_seat *seats_initiatives(struct seats *seats, uint32_t location);

// A seat for each process that may receive on a channel, or that is a party of a rendezvous.
const struct seat_row *seats_receivers(struct seats *seats, uint32_t channel);
const struct seat_row *seats_parties(struct seats *seats, uint32_t rendezvous);

// The states in which a synchronisation on an urgent channel is possible.
dd_t seats_urgent_states(struct seats *seats);

#endif
