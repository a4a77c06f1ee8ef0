// Expressions in general, and the kinds that need no file of their own.
#include "read/elaborate/elaborate.h"

void elaborator_init(struct elaborator *elaborator, struct program *program, struct builder *builder,
                     struct scope *scope) {
    *elaborator = (struct elaborator){
        .pool = program->pool, .program = program, .builder = builder, .scope = scope, .prefix = ""};
    machine_init(&elaborator->machine, program->pool, program);
}

void elaborator_enter(struct elaborator *elaborator) {
    elaborator->scope = scope_create(elaborator->pool, elaborator->scope);
}

void elaborator_leave(struct elaborator *elaborator) {
    elaborator->scope = (struct scope *)elaborator->scope->parent;
}

struct symbol *elaborator_bind(struct elaborator *elaborator, struct span span, const char *name, int32_t value) {
    return scope_add(
        elaborator->scope,
        (struct symbol){
            .name = name, .kind = SYMBOL_CONSTANT, .value = value, .type = &type_wide_integer, .span = span});
}

struct value value_plain(const struct type *type, const struct term *term, struct span span) {
    return (struct value){.category = VALUE_PLAIN, .type = type, .term = term, .span = span};
}

// An integer or a condition on clocks.
static const struct term *value_scalar(struct elaborator *elaborator, struct value value) {
    if (!type_is_scalar(value.type)) {
        const char *hint = value_has_clock(value) ? "a clock can only be set, or compared with an integer"
                                                  : "name one of its elements, or use an integer here";
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every value has a type
        fail_at(elaborator->pool, value.span, value.type->kind == TYPE_VOID ? "call it as a statement" : hint,
                "expected an integer or a Boolean, but this is %s", type_description(value.type));
    }
    if (value.category == VALUE_PLACE && elaborator->reads_old_values)
        return term_make(elaborator->pool,
                         (struct term){.kind = TERM_LOAD, .a = value.term, .value = true, .span = value.span});
    return value.category == VALUE_PLACE ? program_load(elaborator->program, value.span, value.term) : value.term;
}

const struct term *value_integer(struct elaborator *elaborator, struct value value) {
    const struct term *term = value_scalar(elaborator, value);
    if (term->timed)
        fail_at(elaborator->pool, value.span,
                "clocks can be tested in guards, invariants and queries, with and, or, not",
                "a clock constraint cannot be used as a value");
    return term;
}

const struct term *elaborate_integer(struct elaborator *elaborator, const struct syntax *syntax) {
    return value_integer(elaborator, elaborate_value(elaborator, syntax));
}

static const struct term *elaborate_truth(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct term *term = value_scalar(elaborator, elaborate_value(elaborator, syntax));
    // Explanations quote conjuncts, also those that were folded to a constant or came from a location's name.
    return term->kind == TERM_AND && !term->timed ? term : term_respan(elaborator->pool, term, syntax->span);
}

const struct term *elaborate_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what) {
    const char *outer = elaborator->pure;
    elaborator->pure = what;
    const struct term *term = elaborate_truth(elaborator, syntax);
    elaborator->pure = outer;
    return term;
}

static struct value elaborate_logic(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct term *left = elaborate_truth(elaborator, syntax->a);
    if (syntax->kind == SYNTAX_IMPLY)
        left = term_not(elaborator->pool, syntax->a->span, left);
    const bool decided = term_is_constant(left) && (left->value != 0) == (syntax->operation == TERM_OR);
    elaborator->dead += decided;
    const struct term *right = elaborate_truth(elaborator, syntax->b);
    elaborator->dead -= decided;
    return value_plain(&type_boolean, term_binary(elaborator->pool, syntax->span, syntax->operation, left, right),
                       syntax->span);
}

static struct value elaborate_branch(struct elaborator *elaborator, const struct syntax *syntax, bool dead) {
    elaborator->dead += dead;
    const struct value value = elaborate_value(elaborator, syntax);
    elaborator->dead -= dead;
    return value;
}

static struct value elaborate_conditional(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct term *test = elaborate_truth(elaborator, syntax->a);
    struct value then = elaborate_branch(elaborator, syntax->b, term_is_constant(test) && !test->value);
    const struct value otherwise = elaborate_branch(elaborator, syntax->c, term_is_constant(test) && test->value);
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every value has a type
    const bool both_boolean = then.type->kind == TYPE_BOOLEAN && otherwise.type->kind == TYPE_BOOLEAN;
    if (test->timed && !both_boolean)
        value_integer(elaborator, value_plain(&type_boolean, test, syntax->a->span));
    const bool places = then.category == VALUE_PLACE && otherwise.category == VALUE_PLACE &&
                        then.type->kind == otherwise.type->kind && type_same_shape(then.type, otherwise.type) &&
                        then.local == otherwise.local && then.parameter == otherwise.parameter && !test->timed;
    if (places || then.type->kind == TYPE_VOID || otherwise.type->kind == TYPE_VOID) {
        then.term = term_conditional(pool, syntax->span, test, then.term, otherwise.term);
        then.read_only |= otherwise.read_only;
        then.span = syntax->span;
        return places ? then : value_plain(&type_void, then.term, syntax->span);
    }
    const struct term *term =
        term_conditional(pool, syntax->span, test, value_scalar(elaborator, then), value_scalar(elaborator, otherwise));
    return value_plain(both_boolean ? &type_boolean : &type_wide_integer, term, syntax->span);
}

static struct value elaborate_quantifier(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct range domain = elaborate_domain(elaborator, syntax->a);
    const bool is_sum = syntax->operation == TERM_ADD;
    term_vector instances = {0};
    elaborator_enter(elaborator);
    struct symbol *bound = elaborator_bind(elaborator, syntax->span, syntax->name, domain.low);
    for (int64_t value = domain.low; value <= domain.high; value++) {
        bound->value = (int32_t)value;
        PUSH(elaborator->pool, &instances,
             is_sum ? elaborate_integer(elaborator, syntax->b) : elaborate_truth(elaborator, syntax->b));
    }
    elaborator_leave(elaborator);
    const struct term *joined = term_join(elaborator->pool, syntax->span, syntax->operation, &instances);
    RELEASE(elaborator->pool, &instances);
    return value_plain(is_sum ? &type_wide_integer : &type_boolean, joined, syntax->span);
}

// Runs each expression in turn, and has the value of the last.
static struct value elaborate_list(struct elaborator *elaborator, const struct syntax *list) {
    term_vector terms = {0};
    struct value last = {0};
    FOR_EACH (item, &list->list) {
        last = elaborate_value(elaborator, *item);
        if (value_has_clock(last) || last.term->timed)
            fail_at(elaborator->pool, last.span, "to set a clock, write '=' or ':='", "a clock cannot be read here");
        PUSH(elaborator->pool, &terms, last.term);
    }
    last.term = term_join(elaborator->pool, list->span, TERM_SEQUENCE, &terms);
    RELEASE(elaborator->pool, &terms);
    return last;
}

static struct value elaborate_xor(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct term *left = term_truth(pool, elaborate_integer(elaborator, syntax->a));
    const struct term *right = term_truth(pool, elaborate_integer(elaborator, syntax->b));
    return value_plain(&type_boolean, term_binary(pool, syntax->span, TERM_UNEQUAL, left, right), syntax->span);
}

// Multiplied out as terms, so that an overflow is met like any other.
static struct value elaborate_power(struct elaborator *elaborator, const struct syntax *syntax) {
    enum { LARGEST_EXPONENT = 64 };
    struct pool *pool = elaborator->pool;
    const struct term *base = elaborate_integer(elaborator, syntax->a);
    const struct term *exponent = elaborate_integer(elaborator, syntax->b);
    if (!term_is_constant(base) || !term_is_constant(exponent) || exponent->value < 0 ||
        exponent->value > LARGEST_EXPONENT)
        refuse_at(pool, syntax->span, "multiply in a function instead",
                  "'**' is supported on constants only, with an exponent from 0 to %d", LARGEST_EXPONENT);
    const struct term *power = term_constant(pool, syntax->span, 1);
    for (int32_t i = 0; i < exponent->value; i++)
        power = term_binary(pool, syntax->span, TERM_MULTIPLY, power, base);
    return value_plain(&type_wide_integer, power, syntax->span);
}

struct value elaborate_value(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    if (++elaborator->expansion > MOST_EXPANSION)
        fail_at(pool, syntax->span, "use smaller ranges in templates, selections and quantifiers",
                "the text expands to more than the limit of %d operations", MOST_EXPANSION);
    switch (syntax->kind) {
    case SYNTAX_NUMBER:
    case SYNTAX_BOOLEAN:
        return value_plain(syntax->kind == SYNTAX_NUMBER ? &type_wide_integer : &type_boolean,
                           term_constant(pool, syntax->span, syntax->value), syntax->span);
    case SYNTAX_NAME:
    case SYNTAX_INDEX:
    case SYNTAX_MEMBER:
        return elaborate_access(elaborator, syntax);
    case SYNTAX_CALL:
        return elaborate_call(elaborator, syntax);
    case SYNTAX_NOT:
        return value_plain(&type_boolean, term_not(pool, syntax->span, elaborate_truth(elaborator, syntax->a)),
                           syntax->span);
    case SYNTAX_BINARY:
    case SYNTAX_IMPLY:
        return syntax->operation >= TERM_AND ? elaborate_logic(elaborator, syntax)
                                             : elaborate_binary(elaborator, syntax);
    case SYNTAX_XOR:
        return elaborate_xor(elaborator, syntax);
    case SYNTAX_POWER:
        return elaborate_power(elaborator, syntax);
    case SYNTAX_CONDITIONAL:
        return elaborate_conditional(elaborator, syntax);
    case SYNTAX_ASSIGN:
        return elaborate_assignment(elaborator, syntax);
    case SYNTAX_QUANTIFIER:
        return elaborate_quantifier(elaborator, syntax);
    case SYNTAX_LIST:
        return elaborate_list(elaborator, syntax);
    case SYNTAX_PRIMED:
        fail_at(pool, syntax->span, "write DO v' = value;", "a new value can only be given in an update");
    default:
        fail_at(pool, syntax->span, "combine it with and, or, not and imply only",
                "a temporal formula or 'deadlock' cannot be used as a value");
    }
}
