#include "engine/diagram/rules/transitions.h"

#include "analysis/dataflow/accesses.h"

void transitions_init(struct transitions *transitions, struct rules *rules) {
    *transitions = (struct transitions){rules, .keys = {.pool = rules->pool}};
}

static dd_t choice_of(const struct rules *rules, const struct bundle *bundle, const struct edge_case *chosen) {
    return encoding_choice(rules->encoding, bundle->process, (uint32_t)(chosen - bundle->cases.items),
                           bundle->cases.count);
}

// The states and choices with which the move is possible. Someone must take part.
static dd_t enabling_of(const struct rules *rules, const bundle_list *bundles) {
    struct dd_manager *manager = rules->manager;
    dd_t enabled = DD_TRUE;
    dd_t anyone = DD_FALSE;
    for (uint32_t i = bundles->count; i-- > 0;) {
        dd_t own = DD_FALSE;
        FOR_EACH (each, &bundles->items[i]->cases) {
            const dd_t chosen = choice_of(rules, bundles->items[i], each);
            own = dd_or(manager, own, dd_and(manager, chosen, each->guard.states));
            anyone = dd_or(manager, anyone, each->edge == NONE ? DD_FALSE : chosen);
        }
        enabled = dd_and(manager, enabled, own);
    }
    return dd_and(manager, enabled, anyone);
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

static const struct transition *build(struct rules *rules, const bundle_list *bundles) {
    enum { FIELDS_IN_A_STEP = 16 };
    struct dd_manager *manager = rules->manager;
    struct execution *execution = rules->execution;
    struct transition *transition = NEW(rules->pool, struct transition);
    dd_t choices = DD_TRUE;
    dd_spend(manager, rules->encoding->fields.count / FIELDS_IN_A_STEP);
    execution_begin(execution, enabling_of(rules, bundles));
    FOR_EACH (bundle, bundles) {
        choices =
            dd_and(manager, choices, encoding_choice_cube(rules->encoding, (*bundle)->process, (*bundle)->cases.count));
        execution_fail(execution, (*bundle)->cases.items[0].faulty);
    }
    take_edges(rules, bundles, false);
    take_edges(rules, bundles, true);
    reset_variables(rules, bundles);
    transition->fails = rules_keep(rules, dd_exists(manager, execution->fails, choices));
    const struct dd_relation all = relation_of_run(rules, transition);
    FOR_EACH (each, &execution->clock_cases) {
        const dd_t pairs = dd_exists(manager, dd_and(manager, all.pairs, each->where), choices);
        const struct effect effect = {{rules_keep(rules, pairs), rules_keep(rules, all.written)},
                                      COPY_ARRAY(rules->pool, each->updates.items, each->updates.count),
                                      each->updates.count};
        if (pairs != DD_FALSE)
            PUSH(rules->pool, &transition->effects, effect);
    }
    return transition;
}

const struct transition *transitions_find(struct transitions *transitions, const bundle_list *bundles) {
    const uint32_t number =
        interner_add(&transitions->keys, (const void *)bundles->items, bundles->count * sizeof *bundles->items);
    if (number == transitions->all.count)
        PUSH(transitions->rules->pool, &transitions->all, build(transitions->rules, bundles));
    return transitions->all.items[number];
}
