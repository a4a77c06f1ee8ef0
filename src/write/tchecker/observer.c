#include "write/lower/clauses.h"
#include "write/lower/lower.h"
#include "write/tchecker/passes.h"

static const struct expression *condition_of(struct flat *flat, const struct query *query,
                                             const struct formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        return lower_condition(&flat->variables, &query->program, formula->condition.term);
    const struct expression *left = condition_of(flat, query, formula->left);
    if (formula->kind == FORMULA_NOT)
        return make_not(flat->pool, left);
    return make_binary(flat->pool, formula->kind == FORMULA_AND ? TERM_AND : TERM_OR, left,
                       condition_of(flat, query, formula->right));
}

// The goal, if the query is that it can be reached from some initial state or from none; else NULL.
static const struct formula *goal_of(const struct flat *flat, const struct query *query, bool *is_wanted) {
    if (query->kind != QUERY_FORMULA)
        return NULL;
    *is_wanted = !query->inverted;
    const struct formula *core = formula_skip_negations(query->formula, is_wanted);
    const struct formula *goal = core->kind == FORMULA_UNTIL ? formula_reachability_goal(core) : NULL;
    const bool asks_of_each_start = flat->network->starts.count > 1 && *is_wanted != query->inverted;
    return goal && !asks_of_each_start && !formula_contains(goal, FORMULA_DEADLOCK) ? goal : NULL;
}

// The observer must be able to move while other processes are committed, so it takes those along.
static void synchronise(struct flat *flat, uint32_t observer, uint32_t event) {
    struct flat_sync sync = {0};
    flat_add_party(flat, &sync, observer, event, false);
    for (uint32_t index = 0; index < flat->network->processes.count; index++) {
        const struct flat_process *process = &flat->processes.items[index];
        for (uint32_t i = 0; i < process->locations.count; i++)
            if (process->locations.items[i].urgency == URGENCY_COMMITTED)
                flat_add_edge(flat, index, (struct flat_edge){i, i, event, .is_idle = true});
        flat_add_party(flat, &sync, index, event, true);
    }
    PUSH(flat->pool, &flat->syncs, sync);
}

struct observing {
    struct flat *flat;
    uint32_t observer, event;
    const struct flat_query *listed;
    copied_query_vector copies;
};

static void observe(void *argument) {
    struct observing *observing = argument;
    struct flat *flat = observing->flat;
    const struct flat_query *listed = observing->listed;
    bool is_wanted = true;
    const struct formula *goal = goal_of(flat, listed->query, &is_wanted);
    if (!goal)
        pool_fail(flat->pool, FAULT_UNSUPPORTED,
                  "an observer serves 'E<> p' and 'A[] p', where p is a state formula without 'deadlock'");
    const struct expression *guard = condition_of(flat, listed->query, goal);
    guard_alternatives(flat->pool, guard, listed->source.span); // to be refused now, if at all
    const char *name = string_format(flat->pool, "goal%u", observing->copies.count + 1);
    const uint32_t location = flat_add_location(flat, observing->observer, name, URGENCY_COMMITTED);
    flat_add_edge(flat, observing->observer, (struct flat_edge){0, location, observing->event, .guard = guard});
    const char *formula = string_format(flat->pool, "%s %s.%s", is_wanted ? "E<>" : "A[] not",
                                        flat->processes.items[observing->observer].name, name);
    PUSH(flat->pool, &observing->copies, (struct copied_query){formula, listed->source});
    LAST(&observing->copies).source.comment = listed->query->text;
}

copied_query_vector add_observer(struct flat *flat, const flat_query_vector *queries) {
    const uint32_t observer =
        flat_add_helper(flat, "Observer", "Can go to a location once the goal of its query holds.");
    struct observing observing = {flat, observer, .event = flat_add_event(flat, "observe")};
    flat_add_location(flat, observer, "watching", URGENCY_NONE);
    FOR_EACH (listed, queries) {
        observing.listed = listed;
        query_try(flat, listed, observe, &observing);
    }
    synchronise(flat, observer, observing.event);
    return observing.copies;
}
