// Function calls. A call assigns the function's fixed parameter slots, runs its routine and reads its result slot.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

void elaborate_check_arity(struct elaborator *elaborator, const struct syntax *call, uint32_t expected) {
    if (call->list.count != expected)
        fail_at(elaborator->pool, call->span, "give one argument for each parameter",
                "'%s' takes %u argument%s, not %u", span_text(elaborator->pool, call->a->span), expected,
                expected == 1 ? "" : "s", call->list.count);
}

// UPPAAL lets a channel stand for one whose edges have at least as many restrictions.
static uint32_t channel_freedom(const struct type *channel) {
    return channel->urgent ? 0 : 2U - channel->broadcast;
}

void elaborate_check_reference(struct elaborator *elaborator, const struct type *wanted, struct value given) {
    if (given.category != VALUE_PLACE || !type_same_shape(wanted, given.type))
        fail_at(elaborator->pool, given.span, "pass a variable of the parameter's type",
                "this must name %s of the right size, as it is passed by reference", type_description(wanted));
    if (given.read_only && !wanted->constant)
        fail_at(elaborator->pool, given.span, "declare the parameter 'const'",
                "a constant cannot be passed by reference here");
    const bool fits = wanted->kind == TYPE_CHANNEL ? channel_freedom(given.type) >= channel_freedom(wanted)
                                                   : given.read_only || type_equivalent(wanted, given.type);
    if (!fits)
        elaborator_note_departure(elaborator, given.span, "give the parameter the type of its argument",
                                  "a reference to a variable of another type or range");
}

// A value for some slots of a parameter.
struct passing {
    struct value target, source;
};

typedef VECTOR(struct passing) passing_vector;

static void pass_number(struct elaborator *elaborator, struct span span, uint32_t slot, const struct term *number,
                        passing_vector *passings) {
    PUSH(elaborator->pool, passings,
         (struct passing){value_at_slot(elaborator, span, &type_wide_integer, slot),
                          value_plain(&type_wide_integer, number, span)});
}

static void pass_reference(struct elaborator *elaborator, const struct function_parameter *parameter,
                           const struct syntax *syntax, term_vector *steps, passing_vector *passings) {
    const uint32_t writes = elaborator->writes;
    struct value argument = elaborate_place(elaborator, syntax);
    const bool repeatable = writes == elaborator->writes;
    const bool converts = parameter->type->kind == TYPE_REAL && !value_is_real(argument);
    if (parameter->type->constant && (argument.category != VALUE_PLACE || converts))
        argument = elaborate_copy(elaborator, parameter->type, argument, steps);
    elaborate_check_reference(elaborator, parameter->type, argument);
    if (parameter->written)
        elaborate_note_write(elaborator, argument);
    pass_number(elaborator, argument.span, parameter->slot, argument.term, passings);
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++) {
        const struct term *first = argument.embedded[kind];
        if (first && !repeatable)
            first = elaborate_unsupported(elaborator, argument.span, "a struct of clocks at an index that has effects");
        if (first)
            pass_number(elaborator, argument.span, parameter->embedded[kind], first, passings);
    }
}

static void pass_arguments(struct elaborator *elaborator, const struct syntax *call, const struct function *function,
                           term_vector *steps) {
    passing_vector passings = {0};
    for (uint32_t i = 0; i < call->list.count; i++) {
        const struct function_parameter *parameter = &function->parameters.items[i];
        const struct syntax *argument = call->list.items[i];
        if (parameter->by_reference)
            pass_reference(elaborator, parameter, argument, steps, &passings);
        else
            PUSH(elaborator->pool, &passings,
                 (struct passing){value_at_slot(elaborator, argument->span, parameter->type, parameter->slot),
                                  elaborate_value(elaborator, argument)});
    }
    bool interfering = false; // an argument might call the same function
    for (uint32_t i = 1; i < passings.count; i++)
        interfering |= passings.items[i].source.term->effects;
    for (uint32_t i = 0; interfering && i < passings.count; i++) {
        struct passing *passing = &passings.items[i];
        const struct type *type = type_is_scalar(passing->target.type) && !passing->target.type->scalar_set
                                      ? &type_wide_integer
                                      : passing->target.type;
        passing->source = elaborate_copy(elaborator, type, passing->source, steps);
    }
    FOR_EACH (passing, &passings)
        PUSH(elaborator->pool, steps,
             elaborate_store(elaborator, passing->source.span, passing->target, passing->source));
    RELEASE(elaborator->pool, &passings);
}

static void note_effects(struct elaborator *elaborator, const struct syntax *call, const struct function *function) {
    if (function == elaborator->function)
        fail_at(elaborator->pool, call->span, "use a loop", "a function cannot call itself");
    if (function->writes_state && elaborator->pure)
        fail_at(elaborator->pool, call->span, "call it in an update", "%s cannot call '%s', which changes the state",
                elaborator->pure, function->routine.name);
    elaborator->writes += function->writes_state;
    elaborator->variable_reads += function->reads_state || function->writes_state;
    if (elaborator->function) {
        elaborator->function->reads_state |= function->reads_state;
        elaborator->function->writes_state |= function->writes_state;
    }
}

// Runs a call on constants now. One that fails stays, to fail if it is ever reached.
static const struct term *fold_call(struct elaborator *elaborator, const struct term *call) {
    const uint32_t entry = compile_value(elaborator->program, call);
    machine_catch_up(&elaborator->machine);
    if (machine_run(&elaborator->machine, entry) != OUTCOME_TRUE)
        return call;
    return term_constant(elaborator->pool, call->span, elaborator->machine.result);
}

static struct value call_function(struct elaborator *elaborator, const struct syntax *call, struct function *function) {
    struct pool *pool = elaborator->pool;
    const uint32_t reads = elaborator->variable_reads;
    term_vector steps = {0};
    note_effects(elaborator, call, function);
    if (function->is_broken)
        recovery_abandon(pool);
    elaborate_check_arity(elaborator, call, function->parameters.count);
    pass_arguments(elaborator, call, function, &steps);
    PUSH(pool, &steps,
         term_make(pool, (struct term){.kind = TERM_CALL, .routine = &function->routine, .span = call->span}));
    struct value result = value_at_slot(elaborator, call->span, function->result, function->result_slot);
    if (function->result->kind == TYPE_VOID)
        result.category = VALUE_PLAIN;
    else if (type_is_scalar(function->result))
        result = value_plain(result.type, value_integer(elaborator, result), call->span);
    else if (value_is_real(result))
        result = value_plain(result.type, value_real(elaborator, result), call->span);
    else // a later call must not change this one's result
        result = elaborate_copy(elaborator, result.type, result, &steps);
    PUSH(pool, &steps, result.term);
    result.term = term_join(pool, call->span, TERM_SEQUENCE, &steps);
    result.read_only = true;
    RELEASE(pool, &steps);
    if (type_is_scalar(function->result) && reads == elaborator->variable_reads && !elaborator->dead)
        result.term = fold_call(elaborator, result.term);
    return result;
}

struct value elaborate_call(struct elaborator *elaborator, const struct syntax *call) {
    const bool undeclared = call->a->kind == SYNTAX_NAME && !scope_find(elaborator->scope, call->a->name);
    struct value value;
    if (undeclared && elaborate_built_in_call(elaborator, call, &value))
        return value;
    if (undeclared && (string_equal(call->a->name, "exit") || string_equal(call->a->name, "numOf")))
        return value_plain(&type_wide_integer, elaborate_unsupported(elaborator, call->span, SPAWNING), call->span);
    const struct symbol *symbol = elaborate_callee(elaborator, call->a);
    if (symbol && symbol->kind == SYMBOL_MACRO)
        return elaborate_macro(elaborator, symbol, call);
    if (symbol && symbol->kind == SYMBOL_FUNCTION)
        return call_function(elaborator, call, symbol->definition);
    if (symbol && symbol->kind == SYMBOL_TEMPLATE && !symbol->family)
        fail_at(elaborator->pool, call->a->span, "use the name that the system line gives the process",
                "'%s' is a template, not a set of processes", symbol->name);
    fail_at(elaborator->pool, call->a->span,
            symbol && symbol->family ? "add a location or variable, as in P(1).idle" : "an array takes square brackets",
            "'%s' is not a function", span_text(elaborator->pool, call->a->span));
}
