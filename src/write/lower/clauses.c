#include "write/lower/clauses.h"

enum { MOST_ALTERNATIVES = 2000 };

struct splitter {
    struct pool *pool;
    struct span span;
};

// One level of a condition with clocks, once negations are moved inwards.
struct connective {
    const struct expression *atom; // a clock constraint or a condition without clocks; if NULL, the rest applies
    bool is_and;
    const struct expression *test; // of a conditional
    const struct expression *a, *b;
};

static struct connective connective_of(struct pool *pool, const struct expression *condition) {
    const bool negated = condition->kind == EXPRESSION_NOT;
    const struct expression *core = negated ? condition->a : condition;
    if (!condition->timed || condition->kind == EXPRESSION_BOUND)
        return (struct connective){.atom = condition};
    if (core->kind == EXPRESSION_BOUND)
        return (struct connective){
            .atom = make_expression(
                pool, (struct expression){EXPRESSION_BOUND, core->operation == TERM_LESS ? TERM_LESS_EQUAL : TERM_LESS,
                                          core->other, core->value, core->range,
                                          .a = make_binary(pool, TERM_SUBTRACT, make_constant(pool, 0), core->a)})};
    const bool is_choice = core->kind == EXPRESSION_CHOICE;
    const struct expression *a = is_choice ? core->b : core->a;
    const struct expression *b = is_choice ? core->c : core->b;
    return (struct connective){NULL, is_operation(core, TERM_AND) != negated, is_choice ? core->a : NULL,
                               negated ? make_not(pool, a) : a, negated ? make_not(pool, b) : b};
}

static bool contradict(const struct expression *a, const struct expression *b) {
    if (a->kind == EXPRESSION_BOUND && b->kind == EXPRESSION_BOUND)
        return a->value == b->other && a->other == b->value && is_constant(a->a) && is_constant(b->a) &&
               (int64_t)a->a->value + b->a->value < (a->operation == TERM_LESS || b->operation == TERM_LESS);
    if (is_operation(a, TERM_EQUAL) && is_operation(b, TERM_EQUAL) && is_constant(a->b) && is_constant(b->b))
        return a->b->value != b->b->value && !a->may_fail && expression_equal(a->a, b->a);
    return !a->may_fail && ((a->kind == EXPRESSION_NOT && expression_equal(a->a, b)) ||
                            (b->kind == EXPRESSION_NOT && expression_equal(b->a, a)));
}

// Returns false if the conjunction can no longer hold.
static bool add_conjunct(struct pool *pool, expression_vector *conjunction, const struct expression *conjunct) {
    if (is_operation(conjunct, TERM_AND))
        return add_conjunct(pool, conjunction, conjunct->a) && add_conjunct(pool, conjunction, conjunct->b);
    if (is_constant(conjunct))
        return conjunct->value;
    bool may_fail = false;
    FOR_EACH (earlier, conjunction) {
        may_fail |= (*earlier)->may_fail;
        if (expression_equal(*earlier, conjunct))
            return true;
        if (!may_fail && contradict(*earlier, conjunct))
            return false;
    }
    PUSH(pool, conjunction, conjunct);
    return true;
}

static conjunction_vector copy_of(struct pool *pool, conjunction_vector alternatives) {
    UNSHARE(pool, &alternatives);
    FOR_EACH (conjunction, &alternatives)
        UNSHARE(pool, conjunction);
    return alternatives;
}

// Restricts the alternatives to where a condition holds.
static conjunction_vector restrict_to(const struct splitter *splitter, conjunction_vector alternatives,
                                      const struct expression *condition) {
    struct pool *pool = splitter->pool;
    const struct connective parts = connective_of(pool, condition);
    if (parts.atom || alternatives.count == 0) {
        uint32_t count = 0;
        for (uint32_t i = 0; parts.atom && i < alternatives.count; i++)
            if (add_conjunct(pool, &alternatives.items[i], parts.atom))
                alternatives.items[count++] = alternatives.items[i];
        alternatives.count = count;
        return alternatives;
    }
    if (parts.is_and && !parts.test)
        return restrict_to(splitter, restrict_to(splitter, alternatives, parts.a), parts.b);
    conjunction_vector others = copy_of(pool, alternatives);
    if (parts.test)
        alternatives = restrict_to(splitter, alternatives, parts.test);
    // The second operand of "||" is evaluated only where the first is false.
    if (parts.test || !parts.a->timed || parts.b->may_fail)
        others = restrict_to(splitter, others, make_not(pool, parts.test ? parts.test : parts.a));
    alternatives = restrict_to(splitter, alternatives, parts.a);
    others = restrict_to(splitter, others, parts.b);
    FOR_EACH (other, &others)
        PUSH(pool, &alternatives, *other);
    if (alternatives.count > MOST_ALTERNATIVES)
        refuse_at(pool, splitter->span, "test fewer clocks here and on the edges that it synchronises with",
                  "this edge would become more than the limit of %d, one for each way in which its guard can hold",
                  MOST_ALTERNATIVES);
    return alternatives;
}

conjunction_vector guard_alternatives(struct pool *pool, const struct expression *guard, struct span span) {
    conjunction_vector alternatives = {0};
    if (guard->size > LARGEST_EXPRESSION)
        refuse_at(pool, span, "simplify the guards of the edges that it synchronises with",
                  "the guard of this edge would have more than the limit of %d operations", LARGEST_EXPRESSION);
    PUSH(pool, &alternatives, (expression_vector){0});
    return restrict_to(&(struct splitter){pool, span}, alternatives, guard);
}

static void add_implication(struct pool *pool, implication_vector *all, const struct expression *premise,
                            const struct expression *atom) {
    uint32_t index = 0;
    if (!atom->timed)
        atom = make_or(pool, make_not(pool, premise), atom);
    while (atom->timed && index < all->count && !expression_equal(all->items[index].premise, premise))
        index++;
    if (index == all->count)
        PUSH(pool, all, (struct implication){.premise = premise});
    if (!is_true(atom))
        PUSH(pool, &all->items[index].conjuncts, atom);
}

static void add_implications(const struct splitter *splitter, implication_vector *all, const struct expression *premise,
                             const struct expression *condition) {
    struct pool *pool = splitter->pool;
    const struct connective parts = connective_of(pool, condition);
    if (is_false(premise))
        return;
    if (parts.atom) {
        add_implication(pool, all, premise, parts.atom);
    } else if (parts.test || parts.is_and) {
        add_implications(splitter, all, parts.test ? make_and(pool, premise, parts.test) : premise, parts.a);
        add_implications(splitter, all, parts.test ? make_and(pool, premise, make_not(pool, parts.test)) : premise,
                         parts.b);
    } else if (parts.a->timed && parts.b->timed) { // NOLINT(clang-analyzer-core.NullDereference): it is no atom
        refuse_at(pool, splitter->span, "split the location, one for each alternative",
                  "an invariant with a choice between clock constraints cannot be converted");
    } else {
        add_implications(splitter, all, make_and(pool, premise, make_not(pool, parts.a->timed ? parts.b : parts.a)),
                         parts.a->timed ? parts.a : parts.b);
    }
}

implication_vector invariant_implications(struct pool *pool, const struct expression *invariant, struct span span) {
    implication_vector all = {0};
    PUSH(pool, &all, (struct implication){.premise = make_constant(pool, 1)});
    add_implications(&(struct splitter){pool, span}, &all, all.items[0].premise, invariant);
    return all;
}
