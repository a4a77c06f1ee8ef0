#include "analysis/clock_facts.h"

#include "analysis/clock_use.h"

static bool mark(bool *clocks, struct range range) {
    bool changed = false;
    for (int32_t clock = max32(range.low, 1); clock <= range.high; clock++) {
        changed |= !clocks[clock];
        clocks[clock] = true;
    }
    return changed;
}

static bool any_marked(const bool *clocks, struct range range) {
    return memchr(clocks + range.low, true, (size_t)(range.high - range.low) + 1);
}

static void find_tested(const struct clock_scan *scan, const struct network *network,
                        const clock_use_vector *assignments, bool *tested) {
    clock_use_vector comparisons = {0};
    FOR_EACH (location, &network->locations)
        clock_comparisons(scan, location->invariant.term, &comparisons);
    FOR_EACH (edge, &network->edges)
        clock_comparisons(scan, edge->guard.term, &comparisons);
    FOR_EACH (use, &comparisons) {
        mark(tested, use->left);
        mark(tested, use->right);
    }
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (use, assignments)
            changed |= any_marked(tested, use->left) && mark(tested, use->right);
    }
}

static const struct term *starts_at(struct pool *pool, uint32_t clock, const struct term *value) {
    const struct span nowhere = {0};
    return term_clock_comparison(pool, value ? value->span : nowhere, TERM_EQUAL,
                                 term_constant(pool, nowhere, (int32_t)clock), term_constant(pool, nowhere, 0),
                                 value ? value : term_constant(pool, nowhere, 0));
}

// A real value matters only to a clock that is tested.
static void add_clock_starts(struct network *network, struct start *start) {
    struct pool *pool = network->pool;
    term_vector conjuncts = {0};
    RESERVE(pool, &conjuncts, network->clocks.count + 1U);
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        PUSH(pool, &conjuncts, starts_at(pool, clock, NULL));
    FOR_EACH (given, &network->clock_starts) {
        const struct term *equation = starts_at(pool, given->clock, given->value);
        if (equation->a->c->real)
            network->real_values[given->clock] = given->value;
        if (!equation->a->c->real || network->program.tested_clocks[given->clock])
            conjuncts.items[given->clock - 1] = equation;
    }
    start->clock_term = term_join(pool, (struct span){0}, TERM_AND, &conjuncts);
    start->clocks = compile_condition(&network->program, start->clock_term);
}

static void copy_real_values(const struct term **real_values, const clock_use_vector *assignments) {
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (use, assignments) {
            for (int32_t from = max32(use->right.low, 1); from <= use->right.high; from++) {
                for (int32_t to = use->left.low; real_values[from] && to <= use->left.high; to++) {
                    changed |= !real_values[to];
                    real_values[to] = real_values[to] ? real_values[to] : real_values[from];
                }
            }
        }
    }
}

void clock_facts_derive(struct network *network) {
    const struct clock_scan scan = {pool_child(network->pool), &network->program, network->clocks.count};
    bool *tested = NEW_ARRAY(network->pool, bool, network->clocks.count);
    clock_use_vector assignments = {0};
    clock_use_vector rates = {0};
    FOR_EACH (edge, &network->edges)
        clock_assignments(&scan, edge->update, &assignments);
    FOR_EACH (location, &network->locations)
        clock_rates(&scan, location->invariant.term, &rates);
    find_tested(&scan, network, &assignments, tested);
    network->program.tested_clocks = tested;
    network->has_rates = rates.count > 0;
    network->real_values = NEW_ARRAY(network->pool, const struct term *, network->clocks.count);
    FOR_EACH (use, &assignments)
        for (int32_t clock = use->left.low; use->real && clock <= use->left.high; clock++)
            network->real_values[clock] = use->term;
    FOR_EACH (start, &network->starts) {
        start->is_single = !start->clock_term;
        if (network->clock_starts.count)
            add_clock_starts(network, start);
    }
    copy_real_values(network->real_values, &assignments);
    pool_destroy(scan.pool);
}
