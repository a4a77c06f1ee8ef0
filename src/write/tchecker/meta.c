#include "analysis/dataflow/forgetting.h"
#include "write/tchecker/passes.h"

static bool forgets(const struct network *network, const struct forgetting *forgetting, uint32_t slot) {
    if (!forgetting || network->packing_of[slot] == NONE)
        return false;
    const struct packing *packing = &network->packings.items[network->packing_of[slot]];
    return !(forgetting->kept[packing->word] >> packing->shift & packing->mask);
}

void forget_meta_variables(struct flat *flat, const flat_query_vector *queries) {
    struct pool *pool = flat->pool;
    const struct network *network = flat->network;
    struct update *update = NEW(pool, struct update);
    struct interner forgotten = {.pool = pool};
    VECTOR(const struct forgetting *) allowed = {0};
    PUSH(pool, &allowed, network->forgetting);
    FOR_EACH (listed, queries) {
        if (!network->forgetting || listed->query->kind == QUERY_STATISTICAL)
            continue;
        term_vector observed = formula_terms(pool, listed->query->formula);
        FOR_EACH (measure, &listed->query->measures)
            if (measure->term)
                PUSH(pool, &observed, measure->term);
        PUSH(pool, &allowed, forgetting_find(pool, network, &listed->query->program, &observed));
    }
    FOR_EACH (slot, &network->variables) {
        bool is_forgotten = true;
        FOR_EACH (forgetting, &allowed)
            is_forgotten &= forgets(network, *forgetting, *slot);
        if (!is_forgotten)
            continue;
        const struct expression *target = variable_of_slot(&flat->variables, *slot);
        add_assignment(pool, &update->code, target,
                       make_constant(pool, flat->variables.all.items[target->value].initial));
        set_add(&forgotten, (uint32_t)target->value);
    }
    if (forgotten.keys.count == 0)
        return;
    const uint32_t helper = flat_add_helper(flat, "Meta", "Resets the meta variables after each step.");
    const uint32_t event = flat_add_event(flat, "forget");
    flat_add_location(flat, helper, "forgetting", URGENCY_NONE);
    flat_add_edge(flat, helper, (struct flat_edge){0, 0, event, .update = update});
    flat_attach(flat, helper, event, &forgotten);
}
