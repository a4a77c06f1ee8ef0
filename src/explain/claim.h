// What a trace shows about its query: that it reaches a state with some facts, and perhaps that it keeps up another
// fact from there on. Each claim is checked against the trace, as far as one run can show it.
#ifndef ZONESTEP_EXPLAIN_CLAIM_H
#define ZONESTEP_EXPLAIN_CLAIM_H

#include "explain/observer.h"

struct claim {
    bool refutes; // the query is violated
    bool plain;   // the query denies or asserts this claim and nothing else, with no fairness and no clock of its own
                  // but that of `bound`

    const struct formula *target; // all that holds in the state that is reached; NULL if that is the initial one
    struct fact before;           // holds on the way there; the formula may be NULL
    VECTOR(struct fact) facts;    // the state formulas in `target`
    VECTOR(struct fact) nested;   // the temporal ones, which only the engine can vouch for

    struct fact kept;        // the formula may be NULL
    bool fair;               // the run must also be a fair one
    struct constraint bound; // on a clock of the formula's own, for which `kept` lasts; `left` is 0 for ever
    index_vector frozen;     // the clocks that start in the state that is reached

    // Where the trace shows it.
    uint32_t reached; // the state with the facts
    uint32_t
        opened;   // the first state since which `kept` lasts and in whose delay the facts may hold; at most `reached`
    uint32_t end; // the first state beyond the bound, or else the last that matters
    bool needs_ending; // it rests on how the trace goes on from its last state
};

// False if the trace does not show its verdict in a way that a claim can state.
bool claim_find(struct observer *observer, struct claim *claim);

// Whether the observer's playback shows a claim with its facts in state `reached`. If so, sets `end` and
// `needs_ending`.
bool claim_check(struct observer *observer, struct claim *claim);

// Whether any run that passes claim_check() proves the verdict.
static inline bool claim_is_linear(const struct claim *claim) {
    return claim->nested.count == 0 && !claim->fair;
}

// The time at which the bound runs out, if there is one, and the last state that is entered within it.
struct rational claim_deadline(const struct playback *playback, const struct claim *claim);
uint32_t claim_last_kept(struct observer *observer, const struct claim *claim);

// Goes to a state and adds to the observer's reads what the claim needs of it.
void claim_justify(struct observer *observer, const struct claim *claim, uint32_t state);

// The transition that is an invalid evaluation at the end of a playback, or NULL. The fault is left in the runner's
// machine.
const struct move *playback_faulty_move(struct playback *playback);

#endif
