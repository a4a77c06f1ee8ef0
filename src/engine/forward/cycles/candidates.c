#include "engine/forward/cycles/candidates.h"

enum {
    // Among its states, taken in any order, the confirmer may find a shorter run than a candidate's own. But that
    // gathers all the zones of a state in one union, which costs the square of their number. So a long one is tried as
    // it is.
    LONG_CANDIDATE = 64,
    CANDIDATES_TRIED_IN_ORDER = 4,

    MOST_CANDIDATES = 64,
};

static void add_state(struct candidates *candidates, const state_word *state) {
    const size_t size = candidates->task->network->state_words * sizeof *state;
    if (interner_add(&candidates->keys, state, size) == candidates->states.count)
        PUSH(candidates->task->pool, &candidates->states, state);
}

void candidates_add_states(struct candidates *candidates, const state_vector *states) {
    candidates->count++;
    FOR_EACH (state, states)
        add_state(candidates, *state);
    if (candidates->states.count > candidates->states_tried + candidates->states_tried / 2)
        candidates_finish(candidates);
}

void candidates_add(struct candidates *candidates, const struct lasso_path *lasso) {
    if (candidates->confirmer.confirms && candidates->count < CANDIDATES_TRIED_IN_ORDER &&
        (lasso->states.count >= LONG_CANDIDATE || candidates->task->options.eager_lassos))
        candidates->confirmed = candidates->confirmer.confirms(candidates->confirmer.context, lasso, true);
    candidates_add_states(candidates, &lasso->states);
}

void candidates_finish(struct candidates *candidates) {
    if (!candidates->confirmer.confirms || candidates->confirmed ||
        candidates->states.count == candidates->states_tried)
        return;
    const struct lasso_path unordered = {.states = candidates->states};
    candidates->states_tried = candidates->states.count;
    candidates->confirmed = candidates->confirmer.confirms(candidates->confirmer.context, &unordered, false);
}

bool candidates_are_enough(const struct candidates *candidates) {
    return candidates->confirmed || candidates->count >= (candidates->confirmer.confirms ? MOST_CANDIDATES : 1);
}
