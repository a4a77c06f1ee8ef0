#include "model/clock_use.h"

#include "zone/bound.h"

static struct range within(struct range range, int32_t low, int32_t high) {
    return (struct range){max32(low, min32(range.low, high)), max32(low, min32(range.high, high))};
}

static struct range clocks_of(const struct clock_scan *scan, const struct term *term) {
    if (term_is_constant(term))
        return (struct range){term->value, term->value};
    return within(range_of_term(scan->program, term), 1, (int32_t)scan->clock_count - 1);
}

static struct clock_use describe(const struct clock_scan *scan, const struct term *term) {
    return (struct clock_use){
        .left = clocks_of(scan, term->a),
        .right = clocks_of(scan, term->b),
        .values = within(range_of_term(scan->program, term->c), -LARGEST_CLOCK_CONSTANT, LARGEST_CLOCK_CONSTANT),
        .strict = term->value,
        .span = term->span,
    };
}

void clock_comparisons(const struct clock_scan *scan, const struct term *condition, clock_use_vector *uses) {
    if (!condition || !condition->timed)
        return;
    if (condition->kind == TERM_CLOCK_BOUND) {
        PUSH(scan->pool, uses, describe(scan, condition));
        return;
    }
    clock_comparisons(scan, condition->a, uses);
    clock_comparisons(scan, condition->b, uses);
    clock_comparisons(scan, condition->c, uses);
}

struct walk {
    const struct clock_scan *scan;
    clock_use_vector *uses;
    VECTOR(const struct routine *) entered;
};

static bool enter_once(struct walk *walk, const struct routine *routine) {
    FOR_EACH (entered, &walk->entered)
        if (*entered == routine)
            return false;
    PUSH(walk->scan->pool, &walk->entered, routine);
    return true;
}

// `certain` says that the term is sure to run. Returns whether it may return from its function.
static bool walk_assignments(struct walk *walk, const struct term *term, bool certain) {
    if (!term || !term->effects)
        return false;
    if (term->kind == TERM_CLOCK_SET) {
        struct clock_use use = describe(walk->scan, term);
        use.certain = certain && use.left.low == use.left.high;
        PUSH(walk->scan->pool, walk->uses, use);
    }
    if (term->kind == TERM_CALL && term->sets_clocks && enter_once(walk, term->routine))
        walk_assignments(walk, term->routine->body, certain);
    bool returns = walk_assignments(walk, term->a, certain && term->kind != TERM_LOOP);
    returns |= walk_assignments(walk, term->b, certain && !returns && term->kind == TERM_SEQUENCE);
    returns |= walk_assignments(walk, term->c, false);
    return returns || term->kind == TERM_RETURN;
}

void clock_assignments(const struct clock_scan *scan, const struct term *update, clock_use_vector *uses) {
    if (!update || !update->sets_clocks)
        return;
    struct walk walk = {.scan = scan, .uses = uses};
    walk_assignments(&walk, update, true);
    RELEASE(scan->pool, &walk.entered);
}
