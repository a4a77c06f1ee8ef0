#include "analysis/dataflow/influence.h"

#include "analysis/ranges.h"

struct influence {
    struct pool *pool;
    const struct program *program;
    bool *matters;
    bool changed;
    struct interner routines; // those that were visited in this round
    VECTOR(bool) acting;      // by such routine: whether it does something that matters
    bool hit;                 // by the last visit of slots
};

static void test_blocks(void *context, struct range slots) {
    struct influence *influence = context;
    const struct slot *all = influence->program->slots.items;
    for (uint32_t block = all[slots.low].block; block <= all[slots.high].block; block++)
        influence->hit |= influence->matters[block];
}

static void mark_blocks(void *context, struct range slots) {
    struct influence *influence = context;
    const struct slot *all = influence->program->slots.items;
    for (uint32_t block = all[slots.low].block; block <= all[slots.high].block; block++) {
        influence->changed |= !influence->matters[block];
        influence->matters[block] = true;
    }
}

// What running a term may do.
enum effect { EFFECT_NONE = 0, EFFECT_MATTERS = 1, EFFECT_RETURNS = 2 };

static uint32_t visit(struct influence *influence, const struct term *term, bool needed);

static uint32_t visit_routine(struct influence *influence, const struct routine *routine) {
    const uint32_t index = interner_add_address(&influence->routines, routine);
    if (index == influence->acting.count) {
        PUSH(influence->pool, &influence->acting, false);
        const bool acts = visit(influence, routine->body, false) & EFFECT_MATTERS;
        influence->acting.items[index] = acts;
    }
    return influence->acting.items[index] ? EFFECT_MATTERS : EFFECT_NONE;
}

static uint32_t visit_store(struct influence *influence, const struct term *term, bool needed) {
    influence->hit = false;
    visit_slots_at(influence->program, term->a, term_width(term), test_blocks, influence);
    const bool matters = influence->hit;
    if (matters && term->kind == TERM_COPY)
        visit_slots_at(influence->program, term->b, term_width(term), mark_blocks, influence);
    return visit(influence, term->a, matters) | visit(influence, term->b, matters || needed) |
           (matters ? EFFECT_MATTERS : EFFECT_NONE);
}

// `needed` says that the term's value matters. Returns its effects.
static uint32_t visit(struct influence *influence, const struct term *term, bool needed) {
    if (!term || !(needed || term->effects))
        return EFFECT_NONE;
    switch (term->kind) {
    case TERM_LOAD:
        if (needed)
            visit_slots_at(influence->program, term->a, term_width(term), mark_blocks, influence);
        return visit(influence, term->a, needed);
    case TERM_ASSIGN:
    case TERM_COPY:
        return visit_store(influence, term, needed);
    case TERM_SEQUENCE:
        return visit(influence, term->a, false) | visit(influence, term->b, needed);
    case TERM_AND:
    case TERM_OR:
    case TERM_CONDITIONAL: {
        const uint32_t effects = visit(influence, term->b, needed) | visit(influence, term->c, needed);
        return effects | visit(influence, term->a, needed || effects);
    }
    case TERM_LOOP: // it must still end
        return visit(influence, term->a, true) | visit(influence, term->b, false);
    case TERM_CALL:
        return visit_routine(influence, term->routine);
    case TERM_RETURN:
        return EFFECT_RETURNS;
    case TERM_CLOCK_RATE:
        return visit(influence, term->a, true) | visit(influence, term->b, !term->b->real);
    case TERM_ASSERT:
    case TERM_CLOCK_SET:
        return visit(influence, term->a, true) | visit(influence, term->b, true) |
               visit(influence, term->c, term->c && !term->c->real) | EFFECT_MATTERS;
    default:
        return visit(influence, term->a, needed) | visit(influence, term->b, needed) |
               visit(influence, term->c, needed);
    }
}

void influence_spread(struct pool *pool, const struct network *network, const struct program *program,
                      const term_vector *observed, bool *matters) {
    struct influence influence;
    do {
        struct pool *round = pool_child(pool);
        influence = (struct influence){round, program, matters, .routines = {.pool = round}};
        pool_poll(pool);
        FOR_EACH (term, observed)
            visit(&influence, *term, true);
        FOR_EACH (location, &network->locations)
            visit(&influence, location->invariant.term, true);
        FOR_EACH (edge, &network->edges) {
            visit(&influence, edge->guard.term, true);
            visit(&influence, edge->channel, true);
            visit(&influence, edge->update, false);
        }
        pool_destroy(round);
    } while (influence.changed);
}
