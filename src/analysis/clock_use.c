#include "analysis/clock_use.h"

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
    const struct term *value = term->kind == TERM_CLOCK_RATE ? term->b : term->c;
    const struct range values = value->real ? (struct range){0} : range_of_term(scan->program, value);
    return (struct clock_use){
        .left = clocks_of(scan, term->a),
        .right = term->kind == TERM_CLOCK_RATE ? (struct range){0} : clocks_of(scan, term->b),
        .values = within(values, -LARGEST_CLOCK_CONSTANT, LARGEST_CLOCK_CONSTANT),
        .strict = term->value,
        .real = value->real,
        .term = term,
        .span = term->span,
    };
}

static void add_uses(const struct clock_scan *scan, const struct term *condition, enum term_kind kind,
                     clock_use_vector *uses) {
    if (!condition || !condition->timed)
        return;
    if (condition->kind == kind) {
        PUSH(scan->pool, uses, describe(scan, condition));
        return;
    }
    add_uses(scan, condition->a, kind, uses);
    add_uses(scan, condition->b, kind, uses);
    add_uses(scan, condition->c, kind, uses);
}

void clock_rates(const struct clock_scan *scan, const struct term *invariant, clock_use_vector *uses) {
    add_uses(scan, invariant, TERM_CLOCK_RATE, uses);
}

void clock_comparisons(const struct clock_scan *scan, const struct term *condition, clock_use_vector *uses) {
    add_uses(scan, condition, TERM_CLOCK_BOUND, uses);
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
        use.certain = certain && !use.real && use.left.low == use.left.high;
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
