#include "code/alternatives.h"

// An earlier way that implies this one is nearly always among the latest.
enum { ARRIVALS_COMPARED = 64 };

static struct constraint *find_met(const struct alternatives *alternatives, uint32_t left, uint32_t right) {
    FOR_EACH (met, &alternatives->met)
        if (met->left == left && met->right == right)
            return met;
    return NULL;
}

bool alternatives_constrain(struct alternatives *alternatives, struct constraint constraint) {
    const enum relevance relevance =
        alternatives->judge ? alternatives->judge(alternatives->context, constraint) : HOLDS_SOMEWHERE;
    if (relevance != HOLDS_SOMEWHERE)
        return relevance == HOLDS_EVERYWHERE;
    const struct constraint *opposite = find_met(alternatives, constraint.right, constraint.left);
    if (opposite && opposite->bound <= 1 - constraint.bound)
        return false;
    struct constraint *same = find_met(alternatives, constraint.left, constraint.right);
    if (!same)
        PUSH(alternatives->pool, &alternatives->met, constraint);
    else if (constraint.bound < same->bound)
        *same = constraint;
    return true;
}

static bool implies(const struct alternatives *alternatives, const struct arrival *arrival) {
    for (uint32_t i = 0; i < arrival->count; i++) {
        const struct constraint wanted = alternatives->recorded.items[arrival->first + i];
        const struct constraint *met = find_met(alternatives, wanted.left, wanted.right);
        if (!met || met->bound > wanted.bound)
            return false;
    }
    return true;
}

// Conditions change nothing, so what follows a choice does not depend on the way to it. False if it is covered.
static bool arrive(struct alternatives *alternatives, uint32_t instruction) {
    struct pool *pool = alternatives->pool;
    while (alternatives->last_arrivals.count <= instruction)
        PUSH(pool, &alternatives->last_arrivals, 0);
    const uint32_t last = alternatives->last_arrivals.items[instruction] - 1;
    for (uint32_t i = 0, at = last; i < ARRIVALS_COMPARED && at != NONE;
         i++, at = alternatives->arrivals.items[at].earlier)
        if (implies(alternatives, &alternatives->arrivals.items[at]))
            return false;
    PUSH(pool, &alternatives->places, instruction);
    PUSH(pool, &alternatives->arrivals, (struct arrival){alternatives->recorded.count, alternatives->met.count, last});
    alternatives->last_arrivals.items[instruction] = alternatives->arrivals.count;
    FOR_EACH (met, &alternatives->met)
        PUSH(pool, &alternatives->recorded, *met);
    return true;
}

enum fork alternatives_choose(struct alternatives *alternatives, uint32_t instruction) {
    if (alternatives->choices_made == alternatives->choices.count) {
        if (alternatives->runs && !arrive(alternatives, instruction))
            return FORK_NONE;
        PUSH(alternatives->pool, &alternatives->choices, false);
    }
    return alternatives->choices.items[alternatives->choices_made++] ? FORK_SECOND : FORK_FIRST;
}

static void reset(struct alternatives *alternatives) {
    FOR_EACH (place, &alternatives->places)
        alternatives->last_arrivals.items[*place] = 0;
    alternatives->places.count = alternatives->arrivals.count = alternatives->recorded.count = 0;
    alternatives->choices.count = alternatives->runs = 0;
}

bool alternatives_next(struct alternatives *alternatives) {
    alternatives->choices_made = alternatives->met.count = 0;
    while (alternatives->choices.count > 0 && LAST(&alternatives->choices))
        alternatives->choices.count--;
    if (alternatives->choices.count == 0) {
        reset(alternatives);
        return false;
    }
    if (++alternatives->runs == MOST_ALTERNATIVES) {
        reset(alternatives);
        pool_fail(alternatives->pool, FAULT_UNSUPPORTED, "a clock condition has more than the limit of %d alternatives",
                  MOST_ALTERNATIVES);
    }
    LAST(&alternatives->choices) = true;
    return true;
}
