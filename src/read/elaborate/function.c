// Definitions of functions.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

static void add_parameter(struct elaborator *elaborator, const struct syntax *declaration,
                          struct function_parameter *parameter) {
    parameter->type = elaborate_declared_type(elaborator, declaration);
    // A channel cannot change, so a reference to it is as good as its value.
    parameter->by_reference = (declaration->flags & FLAG_REFERENCE) || type_base(parameter->type)->kind == TYPE_CHANNEL;
    if (!parameter->by_reference) {
        const struct value local = elaborate_local(elaborator, declaration, parameter->type);
        parameter->type = local.type;
        parameter->slot = (uint32_t)local.term->value;
        return;
    }
    parameter->slot = program_add_scratch(elaborator->program, declaration->span);
    struct symbol symbol = {declaration->name,        SYMBOL_REFERENCE,        (int32_t)parameter->slot,
                            parameter->type,          .definition = parameter, .read_only = parameter->type->constant,
                            .span = declaration->span};
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++) {
        if (parameter->type->embedded[kind])
            parameter->embedded[kind] = program_add_scratch(elaborator->program, declaration->span);
        symbol.embedded[kind] = (int32_t)parameter->embedded[kind];
    }
    scope_add(elaborator->scope, symbol);
}

static void add_result(struct elaborator *elaborator, const struct syntax *definition, struct function *function) {
    const struct type *type = elaborate_type(elaborator, definition->a);
    if (!type_is_data(type))
        fail_at(elaborator->pool, definition->a->span, "return an index instead",
                "a function cannot return a clock or a channel");
    if (type->kind == TYPE_ARRAY)
        elaborator_note_departure(elaborator, definition->a->span, "put it in a struct",
                                  "a function that returns an array");
    function->result = type == &type_integer ? &type_wide_integer : type;
    function->routine.returns_value = type->kind != TYPE_VOID;
    if (function->routine.returns_value)
        function->result_slot = build_slots(elaborator->program, definition->span,
                                            string_format(elaborator->pool, "the result of %s", definition->name),
                                            function->result, STORAGE_SCRATCH, NULL);
}

static bool ends_in_return(const struct syntax *statement) {
    for (; statement && statement->kind == SYNTAX_IF; statement = statement->c)
        if (!ends_in_return(statement->b))
            return false;
    if (statement && statement->kind == SYNTAX_BLOCK)
        return statement->list.count > 0 && ends_in_return(LAST(&statement->list));
    if (statement && statement->kind == SYNTAX_LOOP)
        return statement->value && ends_in_return(statement->b);
    return statement && statement->kind == SYNTAX_RETURN;
}

// Whether no path leads past a statement, taking only a literal for a test whose outcome is known.
static bool never_completes(const struct syntax *statement) {
    for (; statement && statement->kind == SYNTAX_IF; statement = statement->c)
        if (!never_completes(statement->b))
            return false;
    for (uint32_t i = 0; statement && statement->kind == SYNTAX_BLOCK && i < statement->list.count; i++)
        if (never_completes(statement->list.items[i]))
            return true;
    if (!statement || statement->kind != SYNTAX_LOOP)
        return statement && statement->kind == SYNTAX_RETURN;
    const struct syntax *test = statement->a ? syntax_alone(statement->a) : NULL;
    return !test || ((test->kind == SYNTAX_NUMBER || test->kind == SYNTAX_BOOLEAN) && test->value) ||
           (statement->value && never_completes(statement->b));
}

static void warn_of_missing_return(struct elaborator *elaborator, const struct syntax *definition) {
    if (never_completes(definition->b))
        elaborator_note_departure(elaborator, definition->span, "end it with 'return'",
                                  "a function whose last statement may not return a value");
    else
        build_warning(elaborator->builder, definition->span,
                      "end it with 'return'; a call that takes that path is an error, and UPPAAL refuses the function",
                      "a path through '%s' ends without returning a value", definition->name);
}

static void warn_of_hidden_parameters(struct elaborator *elaborator, const struct syntax *body) {
    FOR_EACH (local, &body->list)
        if ((*local)->kind == SYNTAX_VARIABLE && scope_member(elaborator->scope, (*local)->name))
            elaborator_note_departure(elaborator, (*local)->span, "rename one of them",
                                      "a local with the name of a parameter");
}

void elaborate_function(struct elaborator *elaborator, const struct syntax *definition) {
    struct function *function = NEW(elaborator->pool, struct function);
    function->routine = (struct routine){.name = definition->name, .span = definition->span};
    function->is_broken = true; // until its end is reached without an error
    add_result(elaborator, definition, function);
    scope_add(elaborator->scope,
              (struct symbol){
                  .name = definition->name, .kind = SYMBOL_FUNCTION, .definition = function, .span = definition->span});
    elaborator_enter(elaborator);
    function->parameters.items = NEW_ARRAY(elaborator->pool, struct function_parameter, definition->list.count);
    FOR_EACH (parameter, &definition->list)
        add_parameter(elaborator, *parameter, &function->parameters.items[function->parameters.count++]);
    if (definition->b)
        warn_of_hidden_parameters(elaborator, definition->b);
    const uint32_t failures = recovery_failures(elaborator_recovery(elaborator));
    elaborator->function = function;
    function->routine.body =
        definition->b ? elaborate_statement(elaborator, definition->b)
                      : term_unsupported(elaborator->pool, definition->span, "a call of an external function");
    if (definition->b && function->routine.returns_value && !ends_in_return(definition->b))
        warn_of_missing_return(elaborator, definition);
    elaborator->function = NULL;
    elaborator_leave(elaborator);
    compile_routine(elaborator->program, &function->routine);
    function->is_broken = failures != recovery_failures(elaborator_recovery(elaborator));
}
