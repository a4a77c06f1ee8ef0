// Random statements and functions.
#include "generate.h"

// A difference is kept only as far as a clock that is set to at most 1 needs it.
struct code *generate_clock_update(const struct scope *scope, struct code *clock) {
    const struct oracle_model *model = &scope->generator->model;
    struct code *value = constant(scope, 0);
    if (has_feature(scope, FEATURE_CLOCK_UPDATES) && one_in(scope, 3)) {
        if (one_in(scope, 2))
            value = generate_place(scope, pick_variable(scope, SORT_CLOCK, USE_READ), 1);
        else if (!model->has_differences && model->ceiling >= MAX_VALUE && one_in(scope, 2))
            value = generate_number(scope, 1);
        else
            value = constant(scope, 1);
    }
    scope->generator->model.has_copies |= is_clock(value);
    return operation(scope, CODE_ASSIGN, clock, value);
}

static struct code *generate_record_copy(const struct scope *scope, struct code *place) {
    const struct variable *record = pick_variable(scope, SORT_NUMBER, USE_RECORD);
    struct code *source = generate_place(scope, record, 1);
    place->value = source->value = WHOLE_RECORD;
    return operation(scope, CODE_ASSIGN, place, source);
}

static struct code *generate_number_assignment(const struct scope *scope) {
    const struct variable *variable = pick_variable(scope, SORT_NUMBER, USE_WRITE);
    const struct variable *scratch = scope->function ? NULL : scope->generator->scratch;
    struct code *place = generate_place(scope, variable, 1);
    if (variable->is_record && one_in(scope, 3))
        return generate_record_copy(scope, place);
    struct code *value = NULL;
    if (one_in(scope, 4))
        value = operation(scope, CODE_REMAINDER, operation(scope, CODE_ADD, place, constant(scope, 1)),
                          constant(scope, MAX_VALUE + 1));
    else
        value = one_in(scope, 2) ? constant(scope, roll(scope, MAX_VALUE + 1)) : generate_number(scope, 2);
    if (!scratch || one_in(scope, 2))
        return operation(scope, CODE_ASSIGN, place, value);
    return operation(scope, CODE_SEQUENCE, operation(scope, CODE_ASSIGN, name_of(scope, scratch), value),
                     operation(scope, CODE_ASSIGN, place, name_of(scope, scratch)));
}

struct code *generate_assignment(const struct scope *scope) {
    const bool pure = scope->function && scope->function->is_pure;
    struct code *call = !pure && one_in(scope, 2) ? generate_call(scope, false, 1) : NULL;
    if (call)
        return call;
    const struct variable *pointer = pick_variable(scope, SORT_POINTER, USE_WRITE);
    if (!pointer || one_in(scope, 2))
        return generate_number_assignment(scope);
    struct code *place = generate_place(scope, pointer, 0);
    return operation(scope, CODE_ASSIGN, place, generate_pointer(scope));
}

static struct code *generate_statement(const struct scope *scope, int depth);

static struct code *generate_loop(const struct scope *scope, int depth) {
    struct scope inner = *scope;
    const bool over_identities = scope->generator->model.identity_count && one_in(scope, 2);
    struct code loop = {.kind = CODE_LOOP, .value = over_identities ? LOOP_OVER_TYPE : roll(scope, LOOP_WHILE + 1)};
    if (loop.value != LOOP_OVER_TYPE)
        loop.parts[1] = one_in(scope, 2) ? constant(scope, MAX_VALUE + 1) : generate_number(scope, 0);
    loop.variable = add_binder(&inner, over_identities ? SORT_IDENTITY : SORT_NUMBER);
    loop.parts[0] = generate_statement(&inner, depth);
    return new_code(scope, loop);
}

static struct code *generate_conditional(const struct scope *scope, int depth) {
    struct code *conditional = operation(scope, CODE_IF, generate_test(scope, 1), NULL);
    if (one_in(scope, 2))
        conditional->parts[1] =
            operation(scope, CODE_RETURN, scope->function->is_pure ? generate_number(scope, 1) : NULL, NULL);
    else
        conditional->parts[1] = generate_statement(scope, depth);
    if (one_in(scope, 3))
        conditional->parts[2] = generate_statement(scope, depth);
    return conditional;
}

static struct code *generate_statement(const struct scope *scope, int depth) {
    if (depth > 0 && !one_in(scope, 4)) {
        if (one_in(scope, 4))
            return generate_loop(scope, depth - 1);
        if (one_in(scope, 2))
            return generate_conditional(scope, depth - 1);
        struct code *first = generate_statement(scope, depth - 1);
        return operation(scope, CODE_SEQUENCE, first, generate_statement(scope, depth - 1));
    }
    if (scope->has_hazards && one_in(scope, 3)) {
        const struct risk risk = generate_risky_statement(scope);
        return one_in(scope, 2) ? operation(scope, CODE_IF, risk.safe, risk.hazard) : risk.hazard;
    }
    const struct variable *clock = pick_variable(scope, SORT_CLOCK, USE_WRITE);
    if (clock && one_in(scope, 3))
        return generate_clock_update(scope, generate_place(scope, clock, 1));
    return generate_assignment(scope);
}

static const struct variable *generate_parameter(const struct scope *scope) {
    struct variable parameter = {.storage = STORAGE_LOCAL};
    if (scope->generator->model.identity_count && one_in(scope, 3)) {
        parameter.sort = SORT_IDENTITY;
    } else if (has_feature(scope, FEATURE_REFERENCES) && !one_in(scope, 4)) {
        parameter.storage = STORAGE_REFERENCE;
        if (!scope->function->is_pure && one_in(scope, 5))
            parameter.sort = SORT_CLOCK;
        else if (has_feature(scope, FEATURE_STRUCTS) && one_in(scope, 3))
            parameter.is_record = true;
        else if (has_feature(scope, FEATURE_ARRAYS) && one_in(scope, 5))
            parameter.length = MAX_VALUE + 1;
    }
    return new_variable(scope, "p", parameter);
}

void generate_function(const struct scope *scope) {
    struct oracle_model *model = &scope->generator->model;
    struct function *function = &model->functions[model->function_count];
    struct scope inner = with_hazards(scope, FEATURE_FUNCTION_ERRORS);
    inner.function = function;
    snprintf(function->name, sizeof function->name, "f%d", model->function_count);
    function->is_pure = one_in(scope, 2);
    function->parameter_count = roll(scope, MAX_PARTS);
    for (int i = 0; i < function->parameter_count; i++) {
        function->parameters[i] = generate_parameter(&inner);
        // Twice, since a function mostly works on its parameters.
        make_visible(&inner, function->parameters[i]);
        make_visible(&inner, function->parameters[i]);
    }
    function->initialiser = generate_number(&inner, 1);
    function->local = new_variable(scope, "k", (struct variable){.storage = STORAGE_LOCAL});
    make_visible(&inner, function->local);
    function->body = generate_statement(&inner, 1 + roll(scope, 3));
    function->result = function->is_pure ? generate_number(&inner, 1) : NULL;
    model->function_count++;
}
