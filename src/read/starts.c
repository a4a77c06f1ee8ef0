// Backtracks over the variables, putting each value into the condition and folding it. What remains in the end is
// about clocks alone.
#include "read/starts.h"

#include <string.h>

struct solver {
    struct builder *builder;
    struct pool *pool;
    struct span span;
    int32_t *values;
    bool *known, *wanted; // by slot
    index_vector trail;   // the slots that are known
    uint32_t work, depth;
};

static const struct term *substitute(struct solver *solver, const struct term *term) {
    struct pool *pool = solver->pool;
    if (!term || term_is_constant(term))
        return term;
    struct term copy = *term;
    copy.a = substitute(solver, term->a);
    copy.b = substitute(solver, term->b);
    copy.c = substitute(solver, term->c);
    if (term->kind == TERM_LOAD && term_is_constant(copy.a) && solver->known[copy.a->value])
        return term_constant(pool, term->span, solver->values[copy.a->value]);
    if (copy.a == term->a && copy.b == term->b && copy.c == term->c)
        return term;
    solver->work++;
    if ((term->kind == TERM_AND || term->kind == TERM_OR) && term_is_constant(copy.b) &&
        (copy.b->value != 0) == (term->kind == TERM_OR))
        return term_truth(pool, copy.b);
    if (term->kind == TERM_NOT)
        return term_not(pool, term->span, copy.a);
    if (term->kind == TERM_INDEX)
        return term_index(pool, term->span, copy.a, copy.b, term->low, term->high, (uint32_t)term->stride);
    if (term->kind == TERM_CONDITIONAL)
        return term_conditional(pool, term->span, copy.a, copy.b, copy.c);
    return term->kind >= TERM_ADD && term->kind <= TERM_OR ? term_binary(pool, term->span, term->kind, copy.a, copy.b)
                                                           : term_make(pool, copy);
}

static struct range domain_of(const struct solver *solver, uint32_t slot) {
    const struct network *network = solver->builder->network;
    FOR_EACH (process, &network->processes)
        if (process->slot == slot)
            return (struct range){(int32_t)process->first_location,
                                  (int32_t)(process->first_location + process->location_count - 1)};
    return network->program.slots.items[slot].range;
}

static void assign(struct solver *solver, uint32_t slot, int32_t value) {
    solver->values[slot] = value;
    solver->known[slot] = true;
    PUSH(solver->pool, &solver->trail, slot);
}

static void retract(struct solver *solver, uint32_t count) {
    while (solver->trail.count > count)
        solver->known[solver->trail.items[--solver->trail.count]] = false;
}

// Takes over each conjunct "variable == constant" without search.
static void assign_equalities(struct solver *solver, const struct term *term) {
    if (term->kind == TERM_AND) {
        assign_equalities(solver, term->a);
        assign_equalities(solver, term->b);
    } else if (term->kind == TERM_EQUAL && term->a->kind == TERM_LOAD && term_is_constant(term->a->a) &&
               term_is_constant(term->b)) {
        const uint32_t slot = (uint32_t)term->a->a->value;
        const struct range domain = domain_of(solver, slot);
        if (!solver->known[slot] && term->b->value >= domain.low && term->b->value <= domain.high)
            assign(solver, slot, term->b->value);
    }
}

static uint32_t first_unknown(const struct solver *solver, const struct term *term) {
    if (!term)
        return NONE;
    if (term->kind == TERM_LOAD && term_is_constant(term->a))
        return (uint32_t)term->a->value;
    uint32_t slot = first_unknown(solver, term->a);
    slot = slot == NONE ? first_unknown(solver, term->b) : slot;
    return slot == NONE ? first_unknown(solver, term->c) : slot;
}

static bool sets_all_to_zero(struct solver *solver, const struct term *term) {
    const uint32_t count = solver->builder->network->clocks.count;
    bool *zero = NEW_ARRAY(solver->pool, bool, count);
    term_vector conjuncts = {0};
    term_flatten(solver->pool, term, TERM_AND, &conjuncts);
    zero[0] = true;
    FOR_EACH (next, &conjuncts) {
        const struct term *bound = *next;
        if (term_is_constant(bound))
            continue;
        if (bound->kind != TERM_CLOCK_BOUND || !term_is_constant(bound->a) || !term_is_constant(bound->b) ||
            !term_is_constant(bound->c) || bound->c->value < bound->value)
            return false;
        zero[bound->a->value] |= bound->b->value == 0 && bound->c->value == 0;
    }
    return memchr(zero, false, count) == NULL;
}

static void add_start(struct solver *solver, const struct term *clocks) {
    struct network *network = solver->builder->network;
    PUSH(solver->pool, &network->starts,
         (struct start){.values = COPY_ARRAY(solver->pool, solver->values, network->program.slots.count),
                        .clock_term = sets_all_to_zero(solver, clocks) ? NULL : clocks});
    solver->work += network->program.slots.count / 16;
}

static void solve(struct solver *solver, const struct term *term) {
    enum { MOST_WORK = 10000000, DEEPEST_SEARCH = 5000 };
    const struct program *program = &solver->builder->network->program;
    const uint32_t trail = solver->trail.count;
    if (solver->builder->network->starts.count > MOST_STARTS || solver->work++ > MOST_WORK ||
        ++solver->depth > DEEPEST_SEARCH)
        fail_at(solver->pool, solver->span, "give each variable a value; one that is left out can have any",
                "this leaves more than the limit of %d initial states open", MOST_STARTS);
    assign_equalities(solver, term = substitute(solver, term));
    term = substitute(solver, term);
    uint32_t slot = first_unknown(solver, term);
    for (uint32_t next = 0; slot == NONE && next < program->slots.count; next++)
        slot = solver->wanted[next] && !solver->known[next] ? next : NONE;
    const bool possible = !term_is_constant(term) || term->value;
    if (possible && slot == NONE)
        add_start(solver, term);
    const struct range domain = possible && slot != NONE ? domain_of(solver, slot) : (struct range){1, 0};
    for (int64_t value = domain.low; value <= domain.high; value++) {
        assign(solver, slot, (int32_t)value);
        solve(solver, term);
        retract(solver, solver->trail.count - 1);
    }
    retract(solver, trail);
    solver->depth--;
}

static void note_mentions(const struct term *term, bool *slots, bool *clocks) {
    if (!term)
        return;
    if (term->kind == TERM_LOAD && term_is_constant(term->a))
        slots[term->a->value] = true;
    if (term->kind == TERM_CLOCK_BOUND && term_is_constant(term->a) && term_is_constant(term->b))
        clocks[term->a->value] = clocks[term->b->value] = true;
    note_mentions(term->a, slots, clocks);
    note_mentions(term->b, slots, clocks);
    note_mentions(term->c, slots, clocks);
}

void starts_from_condition(struct builder *builder, const struct term *condition, enum open_values open) {
    struct pool *pool = builder->pool;
    const struct network *network = builder->network;
    const uint32_t count = network->program.slots.count;
    const struct span span = condition->span;
    struct solver solver = {builder,
                            pool,
                            span,
                            NEW_ARRAY(pool, int32_t, count),
                            NEW_ARRAY(pool, bool, count),
                            NEW_ARRAY(pool, bool, count),
                            .work = 0};
    bool *clocks = NEW_ARRAY(pool, bool, network->clocks.count);
    term_vector conjuncts = {0};
    note_mentions(condition, solver.wanted, clocks);
    for (uint32_t slot = 0; slot < count; slot++) {
        const struct slot *described = &network->program.slots.items[slot];
        solver.values[slot] = described->initial;
        solver.wanted[slot] |= open == OPEN_IS_FREE && described->storage == STORAGE_STATE;
        solver.known[slot] = described->range.low == described->range.high;
    }
    PUSH(pool, &conjuncts, condition);
    for (uint32_t clock = 1; open == OPEN_IS_INITIAL && clock < network->clocks.count; clock++)
        if (!clocks[clock])
            PUSH(pool, &conjuncts,
                 term_clock_comparison(pool, span, TERM_LESS_EQUAL, term_constant(pool, span, (int32_t)clock),
                                       term_constant(pool, span, 0), term_constant(pool, span, 0)));
    solve(&solver, term_join(pool, span, TERM_AND, &conjuncts));
    if (network->starts.count == 0)
        fail_at(pool, span, "look for a contradiction, or a value outside its variable's range",
                "no state satisfies the initial condition");
}
