#include "engine/diagram/rules/transitions.h"

#include "analysis/dataflow/accesses.h"

void transitions_init(struct transitions *transitions, struct rules *rules) {
    *transitions = (struct transitions){rules, .keys = {.pool = rules->pool}};
}

static dd_t choice_of(const struct rules *rules, const struct bundle *bundle, const struct edge_case *chosen) {
    return encoding_choice(rules->encoding, bundle->process, (uint32_t)(chosen - bundle->cases.items),
                           bundle->cases.count);
}

// The states of `focus`, and the choices, with which the move is possible. Someone must take part.
static dd_t enabling_of(const struct rules *rules, const bundle_list *bundles, dd_t focus) {
    struct dd_manager *manager = rules->manager;
    dd_t enabled = focus;
    dd_t anyone = DD_FALSE;
    for (uint32_t i = bundles->count; i-- > 0;) {
        dd_t own = DD_FALSE;
        FOR_EACH (each, &bundles->items[i]->cases) {
            const dd_t chosen = choice_of(rules, bundles->items[i], each);
            own = dd_or(manager, own, dd_and(manager, chosen, dd_and(manager, each->guard.states, focus)));
            anyone = dd_or(manager, anyone, each->edge == NONE ? DD_FALSE : chosen);
        }
        enabled = dd_and(manager, enabled, own);
    }
    return dd_and(manager, enabled, anyone);
}

// The conjuncts with clocks are the fixed constraints, which the bundle has.
static void test_data(struct execution *execution, const struct term *guard) {
    if (guard->timed && guard->kind == TERM_AND) {
        test_data(execution, guard->a);
        test_data(execution, guard->b);
    } else if (!guard->timed) {
        execution_disable(execution, dd_not(execute_test(execution, guard)));
    }
}

static void test_deferred_guards(const struct rules *rules, const struct bundle *bundle) {
    FOR_EACH (each, &bundle->cases) {
        rules->execution->active = choice_of(rules, bundle, each);
        if (each->defers_guard)
            test_data(rules->execution, rules->network->edges.items[each->edge].guard.term);
    }
    rules->execution->active = DD_TRUE;
}

// Runs each edge's update, or moves its process.
static void take_edges(const struct rules *rules, const bundle_list *bundles, bool moves) {
    struct execution *execution = rules->execution;
    FOR_EACH (bundle, bundles) {
        FOR_EACH (each, &(*bundle)->cases) {
            const struct edge *edge = each->edge == NONE ? NULL : &rules->network->edges.items[each->edge];
            execution->active = choice_of(rules, *bundle, each);
            if (edge && moves && edge->source != edge->target)
                execution_put(execution, rules->network->processes.items[edge->process].slot,
                              word_constant(execution->space, edge->target));
            else if (edge && !moves && edge->update)
                execute(execution, edge->update);
        }
    }
    execution->active = DD_TRUE;
}

static bool mask_has(const state_word *mask, const struct packing *packing) {
    return mask[packing->word] >> packing->shift & 1;
}

static const state_word *live_at(const struct liveness *liveness, uint32_t location) {
    return liveness->live + (size_t)location * liveness->network->state_words;
}

// Where a process is at none of the locations that keep a variable live, after the move.
static dd_t where_unread(const struct rules *rules, const struct process *process, const struct packing *packing) {
    const struct workspace space = rules->execution->space;
    const uint32_t end = process->first_location + process->location_count;
    dd_t unread = DD_TRUE;
    for (uint32_t first = process->first_location, past = first; first < end; first = ++past) {
        while (past < end && mask_has(live_at(rules->liveness, past), packing))
            past++;
        if (past > first)
            unread = dd_except(
                space.manager, unread,
                word_within(space, execution_load(rules->execution, process->slot), (int32_t)first, (int32_t)past - 1));
    }
    return unread;
}

static void reset_if_dead(const struct rules *rules, const struct packing *packing) {
    struct execution *execution = rules->execution;
    const struct liveness *liveness = rules->liveness;
    dd_t dead = DD_TRUE;
    FOR_EACH (reader, &liveness->readers[packing->word])
        dead = dd_and(rules->manager, dead, where_unread(rules, &rules->network->processes.items[*reader], packing));
    execution->active = dead;
    execution_put(execution, packing->slot,
                  word_constant(execution->space, packing_value(packing, liveness->initial[packing->word])));
    execution->active = DD_TRUE;
}

// The variables that some edge of the move stops keeping live.
static const state_word *released_by(const struct rules *rules, const bundle_list *bundles) {
    const struct network *network = rules->network;
    state_word *released = NEW_ARRAY(rules->execution->space.pool, state_word, network->state_words);
    FOR_EACH (bundle, bundles) {
        FOR_EACH (each, &(*bundle)->cases) {
            const struct edge *edge = each->edge == NONE ? NULL : &network->edges.items[each->edge];
            if (edge)
                mask_unite_except(network->state_words, released, live_at(rules->liveness, edge->source),
                                  live_at(rules->liveness, edge->target));
        }
    }
    return released;
}

static bool starts_forgotten(const struct rules *rules, const struct packing *packing) {
    FOR_EACH (start, &rules->network->starts)
        if ((start->state[packing->word] ^ rules->forgetting->bits[packing->word]) >> packing->shift & packing->mask)
            return false;
    return true;
}

// Gives the same states as reset_dead_variables() and forget(), so that a path can be followed without diagrams.
static void reset_variables(const struct rules *rules, const bundle_list *bundles) {
    struct execution *execution = rules->execution;
    const struct forgetting *forgetting = rules->forgetting;
    const state_word *released = rules->liveness ? released_by(rules, bundles) : NULL;
    FOR_EACH (packing, &rules->network->packings) {
        const bool is_written = execution->memory[packing->slot].where != DD_FALSE;
        if (forgetting && !mask_has(forgetting->kept, packing)) {
            if (is_written || !starts_forgotten(rules, packing))
                execution_put(execution, packing->slot,
                              word_constant(execution->space, packing_value(packing, forgetting->bits[packing->word])));
        } else if (released && mask_has(rules->liveness->variables, packing) &&
                   (is_written || mask_has(released, packing))) {
            reset_if_dead(rules, packing);
        }
    }
}

// A conjunction is cheapest from the last level up.
static struct dd_relation relation_of_run(const struct rules *rules, struct transition *transition) {
    const struct execution *execution = rules->execution;
    struct dd_relation relation = {execution->alive, DD_TRUE};
    for (uint32_t i = rules->encoding->fields.count; i-- > 0;) {
        const struct bitfield *field = &rules->encoding->fields.items[i];
        if (execution->memory[field->slot].where == DD_FALSE)
            continue;
        struct dd_relation own = {DD_TRUE, relation.written};
        field_write(execution->space, field, execution->memory[field->slot].value, &own);
        relation = (struct dd_relation){dd_and(rules->manager, relation.pairs, own.pairs), own.written};
        transition->may_widen |= field_has_unused_bits(field);
    }
    return relation;
}

struct request {
    struct rules *rules;
    const bundle_list *bundles;
    dd_t focus; // DD_TRUE for the whole relation
    struct transition *result;
};

// Returns the variables of the choices.
static dd_t run_move(const struct request *request) {
    const struct rules *rules = request->rules;
    const dd_t enabled = enabling_of(rules, request->bundles, request->focus);
    dd_t choices = DD_TRUE;
    if (request->focus == DD_TRUE)
        execution_begin(rules->execution, enabled);
    else
        execution_focus(rules->execution, enabled);
    FOR_EACH (bundle, request->bundles) {
        choices = dd_and(rules->manager, choices,
                         encoding_choice_cube(rules->encoding, (*bundle)->process, (*bundle)->cases.count));
        test_deferred_guards(rules, *bundle);
        execution_fail(rules->execution, (*bundle)->cases.items[0].faulty);
    }
    take_edges(rules, request->bundles, false);
    take_edges(rules, request->bundles, true);
    reset_variables(rules, request->bundles);
    return choices;
}

static void build(void *argument) {
    enum { FIELDS_IN_A_STEP = 16 };
    struct request *request = argument;
    const struct rules *rules = request->rules;
    struct dd_manager *manager = rules->manager;
    const dd_t choices = run_move(request);
    struct pool *pool = request->focus == DD_TRUE ? rules->pool : rules->execution->space.pool;
    struct transition *transition = request->result = NEW(pool, struct transition);
    dd_spend(manager, rules->encoding->fields.count / FIELDS_IN_A_STEP);
    transition->fails = dd_exists(manager, rules->execution->fails, choices);
    const struct dd_relation all = relation_of_run(rules, transition);
    FOR_EACH (each, &rules->execution->clock_cases) {
        const dd_t pairs = dd_exists(manager, dd_and(manager, all.pairs, each->where), choices);
        const struct effect effect = {
            {pairs, all.written}, COPY_ARRAY(pool, each->updates.items, each->updates.count), each->updates.count};
        if (pairs != DD_FALSE)
            PUSH(pool, &transition->effects, effect);
    }
}

static const struct transition *keep(struct rules *rules, const struct transition *transition) {
    rules_keep(rules, transition->fails);
    FOR_EACH (effect, &transition->effects) {
        rules_keep(rules, effect->relation.pairs);
        rules_keep(rules, effect->relation.written);
    }
    return transition;
}

const struct transition *transitions_find(struct transitions *transitions, const bundle_list *bundles, dd_t states) {
    enum { FIRST_WORK = 20000, WORK_GROWTH = 3 };
    struct rules *rules = transitions->rules;
    const uint32_t number =
        interner_add(&transitions->keys, (const void *)bundles->items, bundles->count * sizeof *bundles->items);
    if (number == transitions->all.count)
        PUSH(rules->pool, &transitions->all, (struct known_transition){0});
    struct known_transition *known = &transitions->all.items[number];
    while (!known->whole) {
        const bool is_whole = known->focused_work >= known->whole_work;
        const uint64_t start = rules->manager->work;
        struct request request = {rules, bundles, is_whole ? DD_TRUE : states, NULL};
        known->whole_work = is_whole ? FIRST_WORK + WORK_GROWTH * known->whole_work : known->whole_work;
        const bool is_built = dd_try_within(rules->manager, known->whole_work, build, &request);
        known->focused_work += is_whole ? 0 : rules->manager->work - start;
        if (is_built && request.focus != DD_TRUE)
            return request.result;
        known->whole = is_built ? keep(rules, request.result) : NULL;
    }
    return known->whole;
}
