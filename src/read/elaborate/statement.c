// Functions and their statements.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

static const struct term *nothing(struct elaborator *elaborator, struct span span) {
    return term_constant(elaborator->pool, span, 0);
}

static struct value add_local(struct elaborator *elaborator, const struct syntax *declaration,
                              const struct type *type) {
    const enum type_kind base = type_base(type)->kind;
    if (base == TYPE_CLOCK || base == TYPE_CHANNEL)
        fail_at(elaborator->pool, declaration->span, "declare it outside the function, or pass it with '&'",
                "a function cannot have a clock or channel of its own");
    const uint32_t slot =
        build_slots(elaborator->program, declaration->span, declaration->name, type, STORAGE_SCRATCH, NULL);
    scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                 .kind = SYMBOL_VARIABLE,
                                                 .value = (int32_t)slot,
                                                 .type = type,
                                                 .read_only = type->constant,
                                                 .span = declaration->span});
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

static bool all_constant(const term_vector *terms) {
    FOR_EACH (term, terms)
        if (!term_is_constant(*term))
            return false;
    return true;
}

static const struct term *declare_local(struct elaborator *elaborator, const struct syntax *declaration) {
    struct pool *pool = elaborator->pool;
    const struct span span = declaration->span;
    const struct type *type = elaborate_declared_type(elaborator, declaration);
    if (!declaration->b)
        return clear_local(elaborator, add_local(elaborator, declaration, type));
    if (declaration->b->kind != SYNTAX_LIST && !type_is_scalar(type)) {
        const struct value source = elaborate_value(elaborator, declaration->b);
        return elaborate_store(elaborator, span, add_local(elaborator, declaration, type), source);
    }
    term_vector values = {0};
    elaborate_initialiser(elaborator, type, declaration->b, &values);
    if (type->constant && all_constant(&values)) {
        elaborate_define(elaborator, declaration, type, &values);
        return nothing(elaborator, span);
    }
    const int32_t first = add_local(elaborator, declaration, type).term->value;
    for (uint32_t i = 0; i < values.count; i++)
        values.items[i] =
            term_binary(pool, span, TERM_ASSIGN, term_constant(pool, span, first + (int32_t)i), values.items[i]);
    return term_join(pool, span, TERM_SEQUENCE, &values);
}

static const struct term *elaborate_block(struct elaborator *elaborator, const struct syntax *block) {
    term_vector steps = {0};
    elaborator_enter(elaborator);
    FOR_EACH (statement, &block->list)
        PUSH(elaborator->pool, &steps, elaborate_statement(elaborator, *statement));
    elaborator_leave(elaborator);
    return term_join(elaborator->pool, block->span, TERM_SEQUENCE, &steps);
}

static const struct term *optional_statement(struct elaborator *elaborator, const struct syntax *statement,
                                             struct span span) {
    return statement ? elaborate_statement(elaborator, statement) : nothing(elaborator, span);
}

static const struct term *elaborate_if(struct elaborator *elaborator, const struct syntax *statement) {
    const struct term *test = elaborate_integer(elaborator, statement->a);
    const struct term *then = elaborate_statement(elaborator, statement->b);
    return term_conditional(elaborator->pool, statement->span, test, then,
                            optional_statement(elaborator, statement->c, statement->span));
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
        loop->a ? elaborate_integer(elaborator, loop->a) : term_constant(elaborator->pool, loop->span, 1);
    const struct term *body = elaborate_statement(elaborator, loop->b);
    return make_loop(elaborator->pool, loop->span, start, (struct term){.a = test, .b = body, .value = loop->value},
                     optional_statement(elaborator, loop->d, loop->span));
}

// The name is a copy of a hidden counter, so that it has the type's range while the counter runs one past it.
static const struct term *elaborate_each(struct elaborator *elaborator, const struct syntax *loop) {
    struct pool *pool = elaborator->pool;
    const struct span span = loop->span;
    const struct range domain = elaborate_domain(elaborator, loop->a);
    if (domain.low > domain.high)
        return nothing(elaborator, span);
    const struct term *counter = term_slot(pool, span, program_add_scratch(elaborator->program, span));
    elaborator_enter(elaborator);
    const struct term *name = add_local(elaborator, loop, type_range(pool, domain)).term;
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
    if (!statement->a != !function->routine.returns_value)
        fail_at(pool, statement->span, "match the function's declared type", "'%s' must return %s",
                function->routine.name, type_description(function->result));
    if (!statement->a)
        return leave;
    const struct value result = value_at_slot(elaborator, statement->span, function->result, function->result_slot);
    const struct term *store =
        elaborate_store(elaborator, statement->a->span, result, elaborate_value(elaborator, statement->a));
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
    case SYNTAX_VARIABLE:
        return declare_local(elaborator, statement);
    case SYNTAX_TYPEDEF:
        elaborate_declaration(elaborator, statement);
        return nothing(elaborator, statement->span);
    case SYNTAX_FUNCTION:
        fail_at(elaborator->pool, statement->span, "define it before the outer one", "functions cannot be nested");
    case SYNTAX_LIST:
        return elaborate_value(elaborator, statement).term;
    default: {
        const struct syntax list = {.kind = SYNTAX_LIST, .list = {&statement, 1, 1}, .span = statement->span};
        return elaborate_value(elaborator, &list).term;
    }
    }
}

static void add_parameter(struct elaborator *elaborator, const struct syntax *declaration,
                          struct function_parameter *parameter) {
    parameter->type = elaborate_declared_type(elaborator, declaration);
    parameter->by_reference = declaration->flags & FLAG_REFERENCE;
    if (!parameter->by_reference) {
        parameter->slot = (uint32_t)add_local(elaborator, declaration, parameter->type).term->value;
        return;
    }
    parameter->slot = program_add_scratch(elaborator->program, declaration->span);
    scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                 .kind = SYMBOL_REFERENCE,
                                                 .value = (int32_t)parameter->slot,
                                                 .type = parameter->type,
                                                 .definition = parameter,
                                                 .read_only = parameter->type->constant,
                                                 .span = declaration->span});
}

static void add_result(struct elaborator *elaborator, const struct syntax *definition, struct function *function) {
    const struct type *type = elaborate_type(elaborator, definition->a);
    if (type_base(type)->kind == TYPE_CLOCK || type_base(type)->kind == TYPE_CHANNEL)
        fail_at(elaborator->pool, definition->a->span, "return an index instead",
                "a function cannot return a clock or a channel");
    function->result = type == &type_integer ? &type_wide_integer : type;
    function->routine.returns_value = type->kind != TYPE_VOID;
    if (function->routine.returns_value)
        function->result_slot = build_slots(elaborator->program, definition->span,
                                            string_format(elaborator->pool, "the result of %s", definition->name),
                                            function->result, STORAGE_SCRATCH, NULL);
}

void elaborate_function(struct elaborator *elaborator, const struct syntax *definition) {
    struct function *function = NEW(elaborator->pool, struct function);
    function->routine = (struct routine){.name = definition->name, .span = definition->span};
    if (string_starts_with(definition->name, "__ON_"))
        refuse_at(elaborator->pool, definition->span, "call it from a first edge instead",
                  "the hook '%s' is not supported", definition->name);
    add_result(elaborator, definition, function);
    scope_add(elaborator->scope,
              (struct symbol){
                  .name = definition->name, .kind = SYMBOL_FUNCTION, .definition = function, .span = definition->span});
    elaborator_enter(elaborator);
    function->parameters.items = NEW_ARRAY(elaborator->pool, struct function_parameter, definition->list.count);
    FOR_EACH (parameter, &definition->list)
        add_parameter(elaborator, *parameter, &function->parameters.items[function->parameters.count++]);
    elaborator->function = function;
    function->routine.body = elaborate_statement(elaborator, definition->b);
    elaborator->function = NULL;
    elaborator_leave(elaborator);
    compile_routine(elaborator->program, &function->routine);
}
