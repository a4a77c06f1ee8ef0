// Statements, and the local variables of functions.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

static const struct term *nothing(struct elaborator *elaborator, struct span span) {
    return term_constant(elaborator->pool, span, 0);
}

struct value elaborate_local(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type) {
    if (type_count(type, EMBEDDED_CHANNELS))
        fail_at(elaborator->pool, declaration->span, "declare it outside the function, or pass it with '&'",
                "a function cannot have a channel of its own");
    type = type_without_clocks(elaborator->pool, declaration->span, type);
    const uint32_t slot =
        build_slots(elaborator->program, declaration->span, declaration->name, type, STORAGE_SCRATCH, NULL);
    scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                 .kind = SYMBOL_VARIABLE,
                                                 .value = (int32_t)slot,
                                                 .type = type,
                                                 .read_only = type->constant,
                                                 .span = declaration->span});
    if (elaborator->function && declaration->kind == SYNTAX_VARIABLE) // and so not a parameter
        usage_declare(elaborator_usage(elaborator), (struct declared){declaration->span, type, slot, true});
    return value_at_slot(elaborator, declaration->span, type, slot);
}

// A local without an initialiser gets its slots' first values again on every call.
static const struct term *clear_local(struct elaborator *elaborator, struct value local) {
    struct program *program = elaborator->program;
    int32_t *values = NEW_ARRAY(elaborator->pool, int32_t, local.type->size);
    for (uint32_t i = 0; i < local.type->size; i++)
        values[i] = program->slots.items[(uint32_t)local.term->value + i].initial;
    const uint32_t blank = build_slots(program, local.span, "a blank", local.type, STORAGE_CONSTANT, values);
    return elaborate_store(elaborator, local.span, local, value_at_slot(elaborator, local.span, local.type, blank));
}

static bool all_constant(struct elaborator *elaborator, const value_vector *leaves) {
    FOR_EACH (leaf, leaves)
        if (!type_is_scalar(leaf->type) || !term_is_constant(value_integer(elaborator, *leaf)))
            return false;
    return true;
}

static const struct term *initialise_local(struct elaborator *elaborator, const struct syntax *declaration,
                                           const struct type *type) {
    struct pool *pool = elaborator->pool;
    const struct span span = declaration->span;
    if (declaration->b->kind != SYNTAX_LIST && type_is_aggregate(type)) {
        const struct value source = elaborate_value(elaborator, declaration->b);
        return elaborate_store(elaborator, span, elaborate_local(elaborator, declaration, type), source);
    }
    value_vector sources = {0};
    value_vector targets = {0};
    term_vector stores = {0};
    elaborate_initialiser(elaborator, type, declaration->b, &sources);
    if (type->constant && type_is_data(type) && all_constant(elaborator, &sources)) {
        elaborate_define(elaborator, declaration, type, &sources);
        return nothing(elaborator, span);
    }
    value_leaves(elaborator, elaborate_local(elaborator, declaration, type), &targets);
    for (uint32_t i = 0; i < targets.count; i++)
        PUSH(pool, &stores, elaborate_store(elaborator, span, targets.items[i], sources.items[i]));
    RELEASE(pool, &sources);
    RELEASE(pool, &targets);
    return term_join(pool, span, TERM_SEQUENCE, &stores);
}

static const struct term *declare_local(struct elaborator *elaborator, const struct syntax *declaration) {
    const struct type *type = elaborate_declared_type(elaborator, declaration);
    if (!declaration->b)
        return clear_local(elaborator, elaborate_local(elaborator, declaration, type));
    const uint32_t writes = elaborator->writes;
    const struct term *term = initialise_local(elaborator, declaration, type);
    if (writes != elaborator->writes)
        elaborator_note_departure(elaborator, declaration->b->span, "assign it in a statement",
                                  "an initialiser that changes a variable");
    return term;
}

static const struct term *elaborate_block(struct elaborator *elaborator, const struct syntax *block) {
    term_vector steps = {0};
    elaborator_enter(elaborator);
    FOR_EACH (statement, &block->list)
        PUSH(elaborator->pool, &steps, elaborate_or_skip(elaborator, elaborate_statement, *statement));
    elaborator_leave(elaborator);
    return term_join(elaborator->pool, block->span, TERM_SEQUENCE, &steps);
}

static const struct term *optional_statement(struct elaborator *elaborator, const struct syntax *statement,
                                             struct span span) {
    return statement ? elaborate_statement(elaborator, statement) : nothing(elaborator, span);
}

static const struct term *elaborate_if(struct elaborator *elaborator, const struct syntax *statement) {
    struct pool *pool = elaborator->pool;
    const syntax_vector links = syntax_links(pool, statement);
    term_vector tests = {0};
    term_vector statements = {0};
    FOR_EACH (link, &links) {
        PUSH(pool, &tests, elaborate_test(elaborator, (*link)->a));
        PUSH(pool, &statements, elaborate_statement(elaborator, (*link)->b));
    }
    PUSH(pool, &statements, optional_statement(elaborator, LAST(&links)->c, statement->span));
    return elaborate_choice(elaborator, statement->span, &tests, &statements);
}

static const struct term *make_loop(struct pool *pool, struct span span, const struct term *start, struct term loop,
                                    const struct term *advance) {
    loop.kind = TERM_LOOP;
    loop.span = span;
    loop.b = term_binary(pool, span, TERM_SEQUENCE, loop.b, advance);
    return term_binary(pool, span, TERM_SEQUENCE, start, term_make(pool, loop));
}

static const struct term *elaborate_loop(struct elaborator *elaborator, const struct syntax *loop) {
    const struct term *start = optional_statement(elaborator, loop->c, loop->span);
    const struct term *test =
        loop->a ? elaborate_test(elaborator, loop->a) : term_constant(elaborator->pool, loop->span, 1);
    const struct term *body = elaborate_statement(elaborator, loop->b);
    return make_loop(elaborator->pool, loop->span, start, (struct term){.a = test, .b = body, .value = loop->value},
                     optional_statement(elaborator, loop->d, loop->span));
}

// The name is a copy of a hidden counter, so that it has the type's range while the counter runs one past it.
static const struct term *elaborate_each(struct elaborator *elaborator, const struct syntax *loop) {
    struct pool *pool = elaborator->pool;
    const struct span span = loop->span;
    const struct range domain = elaborate_domain(elaborator, loop->a);
    if (domain.low > domain.high) {
        elaborator_pass_over(elaborator, loop->b);
        return nothing(elaborator, span);
    }
    const struct term *counter = term_slot(pool, span, program_add_scratch(elaborator->program, span));
    elaborator_enter(elaborator);
    const struct type *bound = elaborate_bound_type(elaborator, loop->a);
    const struct term *name =
        elaborate_local(elaborator, loop, bound->scalar_set ? bound : type_range(pool, domain)).term;
    const struct term *body =
        term_binary(pool, span, TERM_SEQUENCE, term_binary(pool, span, TERM_ASSIGN, name, counter),
                    elaborate_statement(elaborator, loop->b));
    elaborator_leave(elaborator);
    const struct term *test = term_binary(pool, span, TERM_LESS_EQUAL, counter, term_constant(pool, span, domain.high));
    const struct term *next = term_binary(pool, span, TERM_ADD, counter, term_constant(pool, span, 1));
    return make_loop(pool, span,
                     term_binary(pool, span, TERM_ASSIGN, counter->a, term_constant(pool, span, domain.low)),
                     (struct term){.a = test, .b = body}, term_binary(pool, span, TERM_ASSIGN, counter->a, next));
}

static const struct term *elaborate_return(struct elaborator *elaborator, const struct syntax *statement) {
    struct pool *pool = elaborator->pool;
    const struct function *function = elaborator->function;
    const struct term *leave = term_make(pool, (struct term){.kind = TERM_RETURN, .span = statement->span});
    if (!statement->a && function->routine.returns_value && elaborator_usage(elaborator))
        build_warning(elaborator->builder, statement->span, "write the value after 'return'",
                      "'%s' returns no value here", function->routine.name);
    if (statement->a && function->result->kind == TYPE_BOOLEAN)
        elaborator_check_test(elaborator, syntax_alone(statement->a));
    if (!statement->a && function->routine.returns_value)
        return term_unsupported(pool, statement->span, "a 'return' without the function's value");
    if (statement->a && !function->routine.returns_value)
        fail_at(pool, statement->span, "match the function's declared type", "'%s' must return %s",
                function->routine.name, type_description(function->result));
    if (!statement->a)
        return leave;
    const struct value result = value_at_slot(elaborator, statement->span, function->result, function->result_slot);
    const struct term *store = elaborate_store(elaborator, statement->a->span, result,
                                               elaborate_value(elaborator, syntax_alone(statement->a)));
    return term_binary(pool, statement->span, TERM_SEQUENCE, store, leave);
}

const struct term *elaborate_statement(struct elaborator *elaborator, const struct syntax *statement) {
    switch (statement->kind) {
    case SYNTAX_BLOCK:
        return elaborate_block(elaborator, statement);
    case SYNTAX_IF:
        return elaborate_if(elaborator, statement);
    case SYNTAX_LOOP:
        return elaborate_loop(elaborator, statement);
    case SYNTAX_EACH:
        return elaborate_each(elaborator, statement);
    case SYNTAX_RETURN:
        return elaborate_return(elaborator, statement);
    case SYNTAX_ASSERT:
        return term_assert(elaborator->pool, statement->a->span, elaborate_test(elaborator, statement->a));
    case SYNTAX_VARIABLE:
        return declare_local(elaborator, statement);
    case SYNTAX_TYPEDEF:
        elaborate_declaration(elaborator, statement);
        return nothing(elaborator, statement->span);
    case SYNTAX_FUNCTION:
        fail_at(elaborator->pool, statement->span, "define it before the outer one", "functions cannot be nested");
    case SYNTAX_BROKEN:
        recovery_abandon(elaborator->pool);
    case SYNTAX_LIST:
        return elaborate_value(elaborator, statement).term;
    default: {
        const struct syntax list = {.kind = SYNTAX_LIST, .list = {&statement, 1, 1}, .span = statement->span};
        return elaborate_value(elaborator, &list).term;
    }
    }
}

// Only the errors count when there is a recovery, and each expression may have its own.
const struct term *elaborate_update_list(struct elaborator *elaborator, const struct syntax *list) {
    if (!elaborator_recovery(elaborator))
        return elaborate_statement(elaborator, list);
    FOR_EACH (item, &list->list)
        elaborate_or_skip(elaborator, elaborate_statement, *item);
    return nothing(elaborator, list->span);
}
