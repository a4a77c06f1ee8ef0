// Function calls. A call assigns the function's fixed parameter slots, runs its routine and reads its result slot.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

void elaborate_check_arity(struct elaborator *elaborator, const struct syntax *call, uint32_t expected) {
    if (call->list.count != expected)
        fail_at(elaborator->pool, call->span, "give one argument for each parameter",
                "'%s' takes %u argument%s, not %u", span_text(elaborator->pool, call->a->span), expected,
                expected == 1 ? "" : "s", call->list.count);
}

void elaborate_check_reference(struct elaborator *elaborator, const struct type *wanted, struct value given) {
    if (given.category != VALUE_PLACE || !type_same_shape(wanted, given.type))
        fail_at(elaborator->pool, given.span, "pass a variable of the parameter's type",
                "this must name %s of the right size, as it is passed by reference", type_description(wanted));
    if (given.read_only && !wanted->constant)
        fail_at(elaborator->pool, given.span, "declare the parameter 'const'",
                "a constant cannot be passed by reference here");
}

static struct value copy_to_scratch(struct elaborator *elaborator, const struct type *type, struct value source,
                                    term_vector *steps) {
    const uint32_t slot = build_slots(elaborator->program, source.span, "an argument", type, STORAGE_SCRATCH, NULL);
    const struct value copy = value_at_slot(elaborator, source.span, type, slot);
    PUSH(elaborator->pool, steps, elaborate_store(elaborator, source.span, copy, source));
    return copy;
}

// What the parameter's slots will get: a value, or an address.
static struct value passed_value(struct elaborator *elaborator, const struct function_parameter *parameter,
                                 struct value argument, term_vector *steps) {
    if (!parameter->by_reference)
        return argument;
    if (parameter->type->constant && argument.category == VALUE_PLAIN)
        argument = copy_to_scratch(elaborator, parameter->type, argument, steps);
    elaborate_check_reference(elaborator, parameter->type, argument);
    if (parameter->written)
        elaborate_note_write(elaborator, argument);
    return value_plain(&type_wide_integer, argument.term, argument.span);
}

static void pass_arguments(struct elaborator *elaborator, const struct syntax *call, const struct function *function,
                           term_vector *steps) {
    struct value *values = NEW_ARRAY(elaborator->pool, struct value, call->list.count);
    bool interfering = false; // an argument might call the same function
    for (uint32_t i = 0; i < call->list.count; i++) {
        values[i] = passed_value(elaborator, &function->parameters.items[i],
                                 elaborate_value(elaborator, call->list.items[i]), steps);
        interfering |= i > 0 && values[i].term->effects;
    }
    for (uint32_t i = 0; interfering && i < call->list.count; i++) {
        const struct type *type = type_is_scalar(values[i].type) ? &type_wide_integer : values[i].type;
        values[i] =
            copy_to_scratch(elaborator, value_has_clock(values[i]) ? &type_wide_integer : type, values[i], steps);
    }
    for (uint32_t i = 0; i < call->list.count; i++) {
        const struct function_parameter *parameter = &function->parameters.items[i];
        const struct type *type = parameter->by_reference ? &type_wide_integer : parameter->type;
        const struct value target = value_at_slot(elaborator, values[i].span, type, parameter->slot);
        PUSH(elaborator->pool, steps, elaborate_store(elaborator, values[i].span, target, values[i]));
    }
    pool_release(elaborator->pool, values, call->list.count * sizeof *values);
}

static void note_effects(struct elaborator *elaborator, const struct syntax *call, const struct function *function) {
    if (function == elaborator->function)
        fail_at(elaborator->pool, call->span, "use a loop", "a function cannot call itself");
    if (function->writes_state && elaborator->pure)
        fail_at(elaborator->pool, call->span, "call it in an update", "%s cannot call '%s', which changes the state",
                elaborator->pure, function->routine.name);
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
    elaborate_check_arity(elaborator, call, function->parameters.count);
    pass_arguments(elaborator, call, function, &steps);
    PUSH(pool, &steps,
         term_make(pool, (struct term){.kind = TERM_CALL, .routine = &function->routine, .span = call->span}));
    struct value result = value_at_slot(elaborator, call->span, function->result, function->result_slot);
    if (function->result->kind == TYPE_VOID)
        result.category = VALUE_PLAIN;
    else if (type_is_scalar(function->result))
        result = value_plain(result.type, value_integer(elaborator, result), call->span);
    else // a later call must not change this one's result
        result = copy_to_scratch(elaborator, result.type, result, &steps);
    PUSH(pool, &steps, result.term);
    result.term = term_join(pool, call->span, TERM_SEQUENCE, &steps);
    result.read_only = true;
    RELEASE(pool, &steps);
    if (type_is_scalar(function->result) && reads == elaborator->variable_reads && !elaborator->dead)
        result.term = fold_call(elaborator, result.term);
    return result;
}

static void refuse_built_in(struct elaborator *elaborator, const struct syntax *name) {
    static const char *const statistical[] = {
        "random", "random_normal", "random_poisson", "sqrt", "pow",   "exp",  "log",   "ln",   "sin",
        "cos",    "tan",           "fabs",           "fint", "floor", "ceil", "round", "fmax", "fmin"};
    for (uint32_t i = 0; i < COUNT_OF(statistical); i++)
        if (string_equal(name->name, statistical[i]))
            refuse_at(elaborator->pool, name->span, "use integer arithmetic, and 'select' for a choice",
                      "'%s' is a floating-point function of statistical models, which are not supported", name->name);
    if (string_equal(name->name, "assert"))
        refuse_at(elaborator->pool, name->span, "set a flag instead, and ask for it in a query",
                  "'assert' is not supported");
    if (string_equal(name->name, "exit"))
        refuse_at(elaborator->pool, name->span, "list every process on the system line", "spawning is not supported");
}

struct value elaborate_call(struct elaborator *elaborator, const struct syntax *call) {
    if (call->a->kind == SYNTAX_NAME && !scope_find(elaborator->scope, call->a->name))
        refuse_built_in(elaborator, call->a);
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
