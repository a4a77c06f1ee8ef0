// Expressions in general, and the kinds that need no file of their own.
#include "model/annotations.h"
#include "read/elaborate/elaborate.h"

#include <string.h>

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

bool elaborator_in_uppaal_model(const struct elaborator *elaborator) {
    return elaborator->builder && elaborator->dialect == DIALECT_UPPAAL;
}

void elaborator_note_departure(struct elaborator *elaborator, struct span span, const char *hint, const char *what) {
    if (elaborator_in_uppaal_model(elaborator))
        build_warning(elaborator->builder, span, hint, "UPPAAL refuses %s", what);
}

void elaborator_check_scalar_set(struct elaborator *elaborator, const void *set, struct value value) {
    if (type_is_scalar(value.type) && value.type->scalar_set != set)
        elaborator_note_departure(elaborator, value.span, "use a range of integers instead of the scalar set",
                                  "mixing a scalar with an integer or with a scalar of another set");
}

const struct term *elaborate_unsupported(struct elaborator *elaborator, struct span span, const char *what) {
    elaborator->variable_reads++;
    return term_unsupported(elaborator->pool, span, what);
}

struct value value_plain(const struct type *type, const struct term *term, struct span span) {
    return (struct value){.category = VALUE_PLAIN, .type = type, .term = term, .span = span};
}

const struct term *value_scalar(struct elaborator *elaborator, struct value value) {
    if (!type_is_scalar(value.type)) {
        const char *hint = value_has_clock(value) ? "a clock can only be set, or compared with an integer"
                                                  : "name one of its elements, or use an integer here";
        hint = value_is_real(value) ? "fint() cuts a double down to an integer" : hint;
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

const struct term *elaborate_truth(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct term *term = value_scalar(elaborator, elaborate_value(elaborator, syntax));
    elaborator_check_test(elaborator, syntax);
    // Explanations quote conjuncts, also those that were folded to a constant or came from a location's name.
    return term->kind == TERM_AND && !term->timed ? term : term_respan(elaborator->pool, term, syntax->span);
}

const struct term *elaborate_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what) {
    const char *outer = elaborator->pure;
    elaborator->pure = what;
    elaborator->loosely_typed = false;
    const struct term *term = elaborate_or_skip(elaborator, elaborate_truth, syntax);
    elaborator->pure = outer;
    return term;
}

const struct term *elaborate_test(struct elaborator *elaborator, const struct syntax *syntax) {
    elaborator_check_test(elaborator, syntax);
    if (!elaborator_in_uppaal_model(elaborator))
        return elaborate_integer(elaborator, syntax);
    return elaborate_untimed(elaborator, elaborate_truth(elaborator, syntax_alone(syntax)));
}

// Runs each expression in turn, and has the value of the last.
static struct value elaborate_list(struct elaborator *elaborator, const struct syntax *list) {
    term_vector terms = {0};
    struct value last = {0};
    FOR_EACH (item, &list->list) {
        last = elaborate_value(elaborator, *item);
        const bool compares = (*item)->kind == SYNTAX_BINARY && term_is_comparison((*item)->operation);
        if (elaborator_in_uppaal_model(elaborator) &&
            (value_has_clock(last) || (compares && last.term->kind == TERM_TO_INTEGER)))
            build_warning(elaborator->builder, last.span, "to set it, write '=' or ':='", "this has no effect");
        else if (value_has_clock(last) || last.term->timed)
            fail_at(elaborator->pool, last.span, "to set a clock, write '=' or ':='", "a clock cannot be read here");
        if (list->list.count == 1 || item != &LAST(&list->list) || !elaborator->function) // else it may be a test
            elaborator_check_effect(elaborator, *item, last);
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

static struct value elaborate_power(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct value base = elaborate_value(elaborator, syntax->a);
    return elaborate_operation(elaborator, syntax->span, TERM_POWER, base, elaborate_value(elaborator, syntax->b));
}

static struct value elaborate_string(struct elaborator *elaborator, const struct syntax *literal) {
    if (!elaborator->builder)
        refuse_at(elaborator->pool, literal->span, "compare with a constant of the model",
                  "a string in a query is not supported");
    const uint32_t number =
        annotations_add_string(elaborator->builder->network, literal->name + 1, strlen(literal->name) - 2);
    return value_plain(&type_string, term_constant(elaborator->pool, literal->span, (int32_t)number), literal->span);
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
    case SYNTAX_REAL:
        return elaborate_real_literal(elaborator, syntax);
    case SYNTAX_STRING:
        return elaborate_string(elaborator, syntax);
    case SYNTAX_DYNAMIC:
        usage_excuse(elaborator_usage(elaborator), syntax->span);
        return value_plain(&type_wide_integer, elaborate_unsupported(elaborator, syntax->span, SPAWNING), syntax->span);
    case SYNTAX_NAME:
    case SYNTAX_INDEX:
    case SYNTAX_MEMBER:
        return elaborate_access(elaborator, syntax);
    case SYNTAX_CALL:
        return elaborate_call(elaborator, syntax);
    case SYNTAX_NOT:
        return elaborate_negation(elaborator, syntax);
    case SYNTAX_BINARY:
    case SYNTAX_IMPLY:
        return syntax->operation == TERM_AND || syntax->operation == TERM_OR ? elaborate_logic(elaborator, syntax)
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
        if (elaborator->dialect == DIALECT_UPPAAL)
            fail_at(pool, syntax->span, "write it as in x' == 0",
                    "a rate can only be given in an invariant, with '=='");
        fail_at(pool, syntax->span, "write DO v' = value;", "a new value can only be given in an update");
    default:
        fail_at(pool, syntax->span, "combine it with and, or, not and imply only",
                "a temporal formula or 'deadlock' cannot be used as a value");
    }
}
