#include "code/term.h"

#include "code/arithmetic.h"
#include "code/real_functions.h"

#include <math.h>

enum term_kind term_opposite(enum term_kind comparison) {
    static const enum term_kind opposites[] = {
        [TERM_EQUAL] = TERM_UNEQUAL,      [TERM_UNEQUAL] = TERM_EQUAL,      [TERM_LESS] = TERM_GREATER_EQUAL,
        [TERM_LESS_EQUAL] = TERM_GREATER, [TERM_GREATER] = TERM_LESS_EQUAL, [TERM_GREATER_EQUAL] = TERM_LESS,
    };
    return opposites[comparison];
}

const struct term *term_make(struct pool *pool, struct term pattern) {
    pattern.timed = pattern.kind == TERM_CLOCK_BOUND || pattern.kind == TERM_CLOCK_RATE;
    if (pattern.kind == TERM_ASSIGN || pattern.kind == TERM_SEQUENCE || pattern.kind == TERM_CONDITIONAL)
        pattern.real = pattern.b->real && (!pattern.c || pattern.c->real);
    pattern.effects = pattern.kind >= TERM_ASSIGN;
    pattern.sets_clocks = pattern.kind == TERM_CLOCK_SET || (pattern.routine && pattern.routine->sets_clocks);
    int32_t depth = pattern.routine ? pattern.routine->body->depth : 0;
    const struct term *const operands[] = {pattern.a, pattern.b, pattern.c};
    for (uint32_t i = 0; i < COUNT_OF(operands); i++) {
        if (!operands[i])
            continue;
        pattern.timed |= operands[i]->timed;
        pattern.effects |= operands[i]->effects;
        pattern.sets_clocks |= operands[i]->sets_clocks;
        depth = max32(depth, operands[i]->depth);
    }
    if (depth >= DEEPEST_TERM)
        fail_at(pool, pattern.span, "split it, or group its operands with brackets",
                "this is nested deeper than the limit of %d levels", DEEPEST_TERM);
    pattern.depth = (uint16_t)(depth + 1);
    return pool_copy(pool, &pattern, sizeof pattern);
}

const struct term *term_respan(struct pool *pool, const struct term *term, struct span span) {
    struct term *copy = pool_copy(pool, term, sizeof *term);
    copy->span = span;
    return copy;
}

const struct term *term_constant(struct pool *pool, struct span span, int32_t value) {
    return term_make(pool, (struct term){.kind = TERM_CONSTANT, .value = value, .span = span});
}

const struct term *term_load(struct pool *pool, struct span span, const struct term *address) {
    return term_make(pool, (struct term){.kind = TERM_LOAD, .a = address, .span = span});
}

const struct term *term_slot(struct pool *pool, struct span span, uint32_t slot) {
    return term_load(pool, span, term_constant(pool, span, (int32_t)slot));
}

const struct term *term_index(struct pool *pool, struct span span, const struct term *base, const struct term *index,
                              int32_t low, int32_t high, uint32_t stride) {
    if (term_is_constant(index) && index->value >= low && index->value <= high)
        return term_binary(pool, span, TERM_ADD, base,
                           term_constant(pool, span, (index->value - low) * (int32_t)stride));
    return term_make(pool, (struct term){.kind = TERM_INDEX,
                                         .a = base,
                                         .b = index,
                                         .low = low,
                                         .high = high,
                                         .stride = (int32_t)stride,
                                         .span = span});
}

// A real constant that is a whole number becomes an integer, which zones can hold.
static const struct term *whole_if_possible(struct pool *pool, const struct term *term) {
    const bool whole =
        term->kind == TERM_REAL_CONSTANT && fabs(term->number) <= INT32_MAX && trunc(term->number) == term->number;
    return whole ? term_constant(pool, term->span, (int32_t)term->number) : term;
}

static const struct term *negative(struct pool *pool, const struct term *term) {
    if (term->real)
        return term_make(
            pool, (struct term){
                      .kind = TERM_REAL_FUNCTION, .real = true, .value = REAL_NEGATE, .a = term, .span = term->span});
    return term_binary(pool, term->span, TERM_SUBTRACT, term_constant(pool, term->span, 0), term);
}

static const struct term *clock_bound(struct pool *pool, struct span span, const struct term *left,
                                      const struct term *right, const struct term *bound, bool strict) {
    return term_make(
        pool,
        (struct term){.kind = TERM_CLOCK_BOUND, .a = left, .b = right, .c = bound, .value = strict, .span = span});
}

static const struct term *not_timed(struct pool *pool, struct span span, const struct term *term) {
    if (term->kind == TERM_CLOCK_RATE)
        fail_at(pool, term->span, "join it to the rest of the invariant with &&", "a clock rate cannot be negated");
    if (term->kind == TERM_CLOCK_BOUND)
        return clock_bound(pool, span, term->b, term->a, negative(pool, term->c), !term->value);
    const struct term *b = term_not(pool, span, term->b);
    if (term->kind == TERM_CONDITIONAL)
        return term_conditional(pool, span, term->a, b, term_not(pool, span, term->c));
    return term_binary(pool, span, term->kind == TERM_AND ? TERM_OR : TERM_AND, term_not(pool, span, term->a), b);
}

const struct term *term_not(struct pool *pool, struct span span, const struct term *operand) {
    if (term_is_constant(operand))
        return term_constant(pool, span, !operand->value);
    if (operand->timed)
        return not_timed(pool, span, operand);
    if (term_is_comparison(operand->kind))
        return term_binary(pool, span, term_opposite(operand->kind), operand->a, operand->b);
    return term_make(pool, (struct term){.kind = TERM_NOT, .a = operand, .span = span});
}

const struct term *term_truth(struct pool *pool, const struct term *operand) {
    const enum term_kind kind = operand->kind;
    if (operand->timed || term_is_comparison(kind) || kind == TERM_NOT || kind == TERM_AND || kind == TERM_OR)
        return operand;
    return term_binary(pool, operand->span, TERM_UNEQUAL, operand, term_constant(pool, operand->span, 0));
}

// These return NULL when nothing folds.
static const struct term *fold_logic(struct pool *pool, enum term_kind kind, const struct term *a,
                                     const struct term *b) {
    const bool deciding = kind == TERM_OR;
    if (term_is_constant(a))
        return term_truth(pool, (a->value != 0) == deciding ? a : b);
    if (term_is_constant(b) && (b->value != 0) != deciding)
        return term_truth(pool, a);
    return NULL;
}

static const struct term *fold(struct pool *pool, struct span span, enum term_kind kind, const struct term *a,
                               const struct term *b) {
    int32_t result = 0;
    if (kind == TERM_AND || kind == TERM_OR)
        return fold_logic(pool, kind, a, b);
    if (kind == TERM_SEQUENCE)
        return term_is_constant(a) ? b : NULL;
    if (kind == TERM_ASSIGN || !term_is_constant(b))
        return NULL;
    if (term_is_constant(a) && arithmetic_apply(kind, a->value, b->value, &result))
        return term_constant(pool, span, result);
    return b->value == 0 && (kind == TERM_ADD || kind == TERM_SUBTRACT) ? a : NULL;
}

const struct term *term_binary(struct pool *pool, struct span span, enum term_kind kind, const struct term *a,
                               const struct term *b) {
    const struct term *folded = fold(pool, span, kind, a, b);
    return folded ? folded : term_make(pool, (struct term){.kind = kind, .a = a, .b = b, .span = span});
}

const struct term *term_conditional(struct pool *pool, struct span span, const struct term *condition,
                                    const struct term *then, const struct term *otherwise) {
    if (term_is_constant(condition))
        return condition->value ? then : otherwise;
    if (!condition->timed)
        return term_make(
            pool, (struct term){.kind = TERM_CONDITIONAL, .a = condition, .b = then, .c = otherwise, .span = span});
    return term_binary(pool, span, TERM_OR, term_binary(pool, span, TERM_AND, condition, then),
                       term_binary(pool, span, TERM_AND, term_not(pool, span, condition), otherwise));
}

const struct term *term_clock_comparison(struct pool *pool, struct span span, enum term_kind comparison,
                                         const struct term *left, const struct term *right, const struct term *bound) {
    bound = whole_if_possible(pool, bound);
    if (comparison == TERM_LESS || comparison == TERM_LESS_EQUAL)
        return clock_bound(pool, span, left, right, bound, comparison == TERM_LESS);
    if (comparison == TERM_GREATER || comparison == TERM_GREATER_EQUAL)
        return clock_bound(pool, span, right, left, negative(pool, bound), comparison == TERM_GREATER);
    const bool equal = comparison == TERM_EQUAL;
    return term_binary(pool, span, equal ? TERM_AND : TERM_OR, clock_bound(pool, span, left, right, bound, !equal),
                       clock_bound(pool, span, right, left, negative(pool, bound), !equal));
}

const struct term *term_clock_set(struct pool *pool, struct span span, const struct term *clock,
                                  const struct term *source, const struct term *offset) {
    return term_make(
        pool, (struct term){
                  .kind = TERM_CLOCK_SET, .a = clock, .b = source, .c = whole_if_possible(pool, offset), .span = span});
}

const struct term *term_clock_rate(struct pool *pool, struct span span, const struct term *clock,
                                   const struct term *rate) {
    return term_make(
        pool, (struct term){.kind = TERM_CLOCK_RATE, .a = clock, .b = whole_if_possible(pool, rate), .span = span});
}

const struct term *term_assert(struct pool *pool, struct span span, const struct term *condition) {
    if (term_is_constant(condition) && condition->value)
        return condition;
    return term_make(pool, (struct term){.kind = TERM_ASSERT, .a = condition, .span = span});
}

const struct term *term_unsupported(struct pool *pool, struct span span, const char *feature) {
    return term_make(pool, (struct term){.kind = TERM_UNSUPPORTED, .feature = feature, .span = span});
}

// Balanced, so that a long list does not make a deep term.
static const struct term *join_range(struct pool *pool, struct span span, enum term_kind kind,
                                     const struct term *const *terms, uint32_t count) {
    if (count == 1)
        return terms[0];
    const uint32_t half = count / 2;
    return term_binary(pool, span, kind, join_range(pool, span, kind, terms, half),
                       join_range(pool, span, kind, terms + half, count - half));
}

const struct term *term_join(struct pool *pool, struct span span, enum term_kind kind, const term_vector *terms) {
    if (terms->count == 0)
        return term_constant(pool, span, kind == TERM_AND);
    const struct term *joined = join_range(pool, span, kind, terms->items, terms->count);
    return kind == TERM_AND || kind == TERM_OR ? term_truth(pool, joined) : joined;
}

void term_flatten(struct pool *pool, const struct term *term, enum term_kind kind, term_vector *operands) {
    if (term->kind != kind) {
        PUSH(pool, operands, term);
        return;
    }
    term_flatten(pool, term->a, kind, operands);
    term_flatten(pool, term->b, kind, operands);
}
