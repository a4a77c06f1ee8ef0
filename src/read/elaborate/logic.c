// Connectives, conditionals and quantifiers.
#include "read/elaborate/elaborate.h"

// A chain with more links than this becomes a balanced term, and not a deep one.
enum { LONGEST_NESTED_CHAIN = 64 };

static void note_non_convex(struct elaborator *elaborator, struct span span, const char *what) {
    if (elaborator->label != LABEL_OTHER && !elaborator->loosely_typed)
        elaborator_note_departure(elaborator, span, "write a conjunction, or an edge for each case", what);
}

struct value elaborate_negation(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct term *operand = elaborate_truth(elaborator, syntax->a);
    if (operand->timed)
        note_non_convex(elaborator, syntax->span, "the negation of a clock constraint");
    return value_plain(&type_boolean, term_not(elaborator->pool, syntax->span, operand), syntax->span);
}

struct value elaborate_logic(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const bool is_or = syntax->operation == TERM_OR;
    syntax_vector links = syntax_links(pool, syntax);
    term_vector runs = {0};
    const struct term *run = syntax->kind == SYNTAX_IMPLY ? elaborate_negation(elaborator, syntax).term
                                                          : elaborate_truth(elaborator, LAST(&links)->a);
    if (syntax->kind == SYNTAX_IMPLY)
        run = term_respan(pool, run, syntax->a->span);
    for (uint32_t i = links.count; i-- > 0;) {
        const bool decided = term_is_constant(run) && (run->value != 0) == is_or;
        elaborator->dead += decided;
        const struct term *right = elaborate_truth(elaborator, links.items[i]->b);
        elaborator->dead -= decided;
        if (is_or && run->timed && right->timed)
            note_non_convex(elaborator, links.items[i]->span, "a choice between clock constraints");
        const bool breaks = !decided && (links.count - i) % LONGEST_NESTED_CHAIN == 0;
        if (breaks)
            PUSH(pool, &runs, run);
        run = breaks ? right : term_binary(pool, links.items[i]->span, syntax->operation, run, right);
    }
    PUSH(pool, &runs, run);
    const struct term *joined = term_join(pool, syntax->span, syntax->operation, &runs);
    RELEASE(pool, &runs);
    RELEASE(pool, &links);
    return value_plain(&type_boolean, joined, syntax->span);
}

const struct term *elaborate_choice(struct elaborator *elaborator, struct span span, const term_vector *tests,
                                    const term_vector *statements) {
    struct pool *pool = elaborator->pool;
    const struct term *choice = LAST(statements);
    if (tests->count <= LONGEST_NESTED_CHAIN) {
        for (uint32_t i = tests->count; i-- > 0;)
            choice = term_conditional(pool, span, tests->items[i], statements->items[i], choice);
        return choice;
    }
    // Each arm says whether it ran, and "or" stops at the first that did.
    term_vector arms = {0};
    for (uint32_t i = 0; i < statements->count; i++) {
        const struct term *arm =
            term_binary(pool, span, TERM_SEQUENCE, statements->items[i], term_constant(pool, span, 1));
        PUSH(pool, &arms, i < tests->count ? term_binary(pool, span, TERM_AND, tests->items[i], arm) : arm);
    }
    return term_join(pool, span, TERM_OR, &arms);
}

static bool are_alike_places(struct value a, struct value b) {
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every value has a type
    return a.category == VALUE_PLACE && b.category == VALUE_PLACE && a.type->kind == b.type->kind &&
           type_same_shape(a.type, b.type);
}

static const struct term *untimed_test(struct elaborator *elaborator, const struct term *test) {
    return elaborator_in_uppaal_model(elaborator)
               ? elaborate_untimed(elaborator, test)
               : value_integer(elaborator, value_plain(&type_boolean, test, test->span));
}

static struct value choose(struct elaborator *elaborator, struct span span, const struct term *test, struct value then,
                           struct value otherwise) {
    struct pool *pool = elaborator->pool;
    const bool both_boolean = then.type->kind == TYPE_BOOLEAN && otherwise.type->kind == TYPE_BOOLEAN;
    if (!both_boolean || !elaborator->pure || elaborator->function)
        test = untimed_test(elaborator, test);
    if (are_alike_places(then, otherwise) && !test->timed) {
        const struct value both[] = {then, otherwise};
        then.alternatives = pool_copy(pool, both, sizeof both);
        return value_either(elaborator, span, test, then, otherwise);
    }
    if (then.type->kind == TYPE_VOID || otherwise.type->kind == TYPE_VOID)
        return value_plain(&type_void, term_conditional(pool, span, test, then.term, otherwise.term), span);
    const bool clocks = elaborator_in_uppaal_model(elaborator) && (value_has_clock(then) || value_has_clock(otherwise));
    if (clocks || value_is_real(then) || value_is_real(otherwise)) {
        const struct term *first = value_real(elaborator, then);
        return value_plain(&type_real, term_conditional(pool, span, test, first, value_real(elaborator, otherwise)),
                           span);
    }
    const struct term *first = value_scalar(elaborator, then);
    return value_plain(both_boolean || then.type->scalar_set ? then.type : &type_wide_integer,
                       term_conditional(pool, span, test, first, value_scalar(elaborator, otherwise)), span);
}

// Each arm leaves its number in a scratch variable. Returns false if some arm is not a plain number.
static bool choose_among_many(struct elaborator *elaborator, struct span span, const term_vector *tests,
                              const value_vector *arms, struct value *result) {
    struct pool *pool = elaborator->pool;
    const struct type *type = &type_boolean;
    FOR_EACH (test, tests)
        if ((*test)->timed)
            return false;
    FOR_EACH (arm, arms) {
        if (arm->term->timed || !(type_is_scalar(arm->type) || value_is_real(*arm)))
            return false;
        if (type != &type_real && arm->type->kind != TYPE_BOOLEAN)
            type = value_is_real(*arm) ? &type_real : &type_wide_integer;
    }
    const uint32_t slot = build_slots(elaborator->program, span, "a choice", type, STORAGE_SCRATCH, NULL);
    const struct value kept = value_at_slot(elaborator, span, type, slot);
    term_vector stores = {0};
    FOR_EACH (arm, arms)
        PUSH(pool, &stores, elaborate_store(elaborator, arm->span, kept, *arm));
    const struct term *load = type == &type_real ? value_real(elaborator, kept) : value_integer(elaborator, kept);
    *result = value_plain(
        type, term_binary(pool, span, TERM_SEQUENCE, elaborate_choice(elaborator, span, tests, &stores), load), span);
    return true;
}

struct value elaborate_conditional(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const uint32_t dead = elaborator->dead;
    syntax_vector links = syntax_links(pool, syntax);
    term_vector tests = {0};
    value_vector arms = {0};
    FOR_EACH (link, &links) {
        const struct term *test = elaborate_truth(elaborator, (*link)->a);
        const bool never = term_is_constant(test) && !test->value;
        PUSH(pool, &tests, test);
        elaborator->dead += never;
        PUSH(pool, &arms, elaborate_value(elaborator, (*link)->b));
        elaborator->dead -= never;
        elaborator->dead += term_is_constant(test) && test->value;
    }
    PUSH(pool, &arms, elaborate_value(elaborator, LAST(&links)->c));
    elaborator->dead = dead;
    struct value result = LAST(&arms);
    if (links.count <= LONGEST_NESTED_CHAIN || !choose_among_many(elaborator, syntax->span, &tests, &arms, &result))
        for (uint32_t i = tests.count; i-- > 0;)
            result = choose(elaborator, links.items[i]->span, tests.items[i], arms.items[i], result);
    RELEASE(pool, &arms);
    RELEASE(pool, &tests);
    RELEASE(pool, &links);
    return result;
}

static struct value add_up(struct elaborator *elaborator, struct span span, const struct value *addends,
                           uint32_t count) {
    if (count == 0)
        return value_plain(&type_wide_integer, term_constant(elaborator->pool, span, 0), span);
    if (count == 1 &&
        (value_is_real(*addends) || (value_has_clock(*addends) && elaborator_in_uppaal_model(elaborator))))
        return value_plain(&type_real, value_real(elaborator, *addends), span);
    if (count == 1)
        return value_plain(&type_wide_integer, value_integer(elaborator, *addends), span);
    const struct value left = add_up(elaborator, span, addends, count / 2);
    return elaborate_operation(elaborator, span, TERM_ADD, left,
                               add_up(elaborator, span, addends + count / 2, count - count / 2));
}

static bool ranges_over_processes(const struct elaborator *elaborator, const struct syntax *type) {
    const struct symbol *symbol = type->kind == SYNTAX_TYPE_NAME ? scope_find(elaborator->scope, type->name) : NULL;
    return symbol && symbol->kind == SYMBOL_TEMPLATE && !symbol->family && !symbol->members;
}

struct value elaborate_quantifier(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    if (ranges_over_processes(elaborator, syntax->a)) {
        elaborator_pass_over(elaborator, syntax->b);
        return value_plain(&type_wide_integer, elaborate_unsupported(elaborator, syntax->span, SPAWNING), syntax->span);
    }
    const struct range domain = elaborate_domain(elaborator, syntax->a);
    const bool is_sum = syntax->operation == TERM_ADD;
    term_vector instances = {0};
    value_vector addends = {0};
    elaborator_enter(elaborator);
    struct symbol *bound = elaborator_bind(elaborator, syntax->span, syntax->name, domain.low);
    const uint32_t writes = elaborator->writes;
    if (domain.low > domain.high)
        elaborator_pass_over(elaborator, syntax->b);
    bound->type = domain.low <= domain.high ? elaborate_bound_type(elaborator, syntax->a) : bound->type;
    for (int64_t value = domain.low; value <= domain.high; value++) {
        bound->value = (int32_t)value;
        if (is_sum)
            PUSH(pool, &addends, elaborate_value(elaborator, syntax->b));
        else
            PUSH(pool, &instances, elaborate_truth(elaborator, syntax->b));
    }
    elaborator_leave(elaborator);
    if (writes != elaborator->writes)
        elaborator_note_departure(elaborator, syntax->span, "use a loop", "a quantifier that changes a variable");
    const struct value result =
        is_sum ? add_up(elaborator, syntax->span, addends.items, addends.count)
               : value_plain(&type_boolean, term_join(pool, syntax->span, syntax->operation, &instances), syntax->span);
    if (syntax->operation == TERM_OR && result.term->timed)
        note_non_convex(elaborator, syntax->span, "'exists' over clock constraints");
    RELEASE(pool, &instances);
    RELEASE(pool, &addends);
    return result;
}
