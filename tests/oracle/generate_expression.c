// Random expressions. No call has two arguments that roll dice, so a seed means the same under every compiler.
#include "generate.h"

static struct code *modulo(const struct scope *scope, struct code *value, int count) {
    return operation(scope, CODE_REMAINDER, value, constant(scope, count));
}

struct code *generate_identity(const struct scope *scope) {
    const struct variable *variable = pick_variable(scope, SORT_IDENTITY, USE_READ);
    return variable ? name_of(scope, variable) : constant(scope, roll(scope, scope->generator->model.identity_count));
}

struct code *generate_pointer(const struct scope *scope) {
    const struct variable *variable = pick_variable(scope, one_in(scope, 4) ? SORT_POINTER : SORT_IDENTITY, USE_READ);
    return variable && !one_in(scope, 3) ? generate_place(scope, variable, 0) : constant(scope, NOBODY);
}

static struct code *generate_index(const struct scope *scope, const struct variable *array, int depth) {
    if (array->by_identity)
        return generate_identity(scope);
    if (depth <= 0 || one_in(scope, 3))
        return constant(scope, roll(scope, array->length));
    struct code *index = generate_number(scope, depth - 1);
    return array->length > MAX_VALUE ? index : modulo(scope, index, array->length);
}

struct code *generate_place(const struct scope *scope, const struct variable *variable, int depth) {
    struct code *place = name_of(scope, variable);
    if (variable->length)
        place->parts[0] = generate_index(scope, variable, depth);
    if (variable->owner && scope->in_query)
        place->parts[1] = variable->owner->instance_count > 1 ? generate_identity(scope) : constant(scope, 0);
    place->value = roll(scope, element_size(variable));
    return place;
}

static struct code *generate_argument(const struct scope *scope, const struct variable *parameter, int depth) {
    if (parameter->sort == SORT_IDENTITY)
        return scope->pins || pick_variable(scope, SORT_IDENTITY, USE_READ) ? generate_identity(scope) : NULL;
    if (parameter->storage != STORAGE_REFERENCE)
        return generate_number(scope, depth);
    const enum usage usage = parameter->length ? USE_ARRAY : parameter->is_record ? USE_RECORD : USE_REFERENCE;
    const struct variable *variable = pick_variable(scope, parameter->sort, usage);
    if (parameter->length)
        return variable && !variable->is_constant && !variable->is_record ? name_of(scope, variable) : NULL;
    struct code *place = variable ? generate_place(scope, variable, 1) : NULL;
    if (place && parameter->is_record)
        place->value = WHOLE_RECORD;
    return place;
}

struct code *generate_call(const struct scope *scope, bool pure, int depth) {
    const struct oracle_model *model = &scope->generator->model;
    const int first = roll(scope, MAX_FUNCTIONS);
    for (int i = 0; i < model->function_count; i++) {
        struct code call = {.kind = CODE_CALL, .function = &model->functions[(first + i) % model->function_count]};
        bool fits = call.function->is_pure == pure;
        for (int j = 0; fits && j < call.function->parameter_count; j++) {
            call.parts[j] = generate_argument(scope, call.function->parameters[j], depth);
            fits = call.parts[j] != NULL;
        }
        if (fits)
            return new_code(scope, call);
    }
    return NULL;
}

static struct code *generate_quantifier(const struct scope *scope, enum code_kind kind, int depth) {
    struct scope inner = *scope;
    const struct variable *binder =
        add_binder(&inner, scope->generator->model.identity_count ? SORT_IDENTITY : SORT_NUMBER);
    struct code *body = kind == CODE_SUM ? generate_number(&inner, depth) : generate_test(&inner, depth);
    return new_code(scope, (struct code){.kind = kind, .parts = {body}, .variable = binder});
}

static struct code *generate_compound(const struct scope *scope, int depth) {
    if (one_in(scope, 8))
        return modulo(scope, generate_quantifier(scope, CODE_SUM, depth), MAX_VALUE + 1);
    struct code *left = generate_number(scope, depth);
    if (one_in(scope, 4))
        return operation(scope, CODE_SUBTRACT, constant(scope, MAX_VALUE), left);
    struct code *right = generate_number(scope, depth);
    if (one_in(scope, 3))
        return new_code(scope, (struct code){.kind = CODE_CHOICE, .parts = {generate_test(scope, depth), left, right}});
    return modulo(scope, operation(scope, one_in(scope, 4) ? CODE_MULTIPLY : CODE_ADD, left, right), MAX_VALUE + 1);
}

struct code *generate_number(const struct scope *scope, int depth) {
    if (depth > 0 && scope->has_hazards && one_in(scope, 4)) {
        const struct risk risk = generate_risky_number(scope);
        const struct code choice = {.kind = CODE_CHOICE, .parts = {risk.safe, risk.hazard, constant(scope, 1)}};
        return one_in(scope, 3) ? new_code(scope, choice) : risk.hazard;
    }
    struct code *call = depth > 0 && one_in(scope, 3) ? generate_call(scope, true, depth - 1) : NULL;
    if (call)
        return call;
    if (depth > 0 && one_in(scope, 5))
        return generate_compound(scope, depth - 1);
    if (one_in(scope, 6))
        return constant(scope, roll(scope, MAX_VALUE + 1));
    return generate_place(scope, pick_variable(scope, SORT_NUMBER, USE_READ), depth);
}

// Comparing identities by size makes a network nearly symmetric.
static struct code *generate_identity_test(const struct scope *scope) {
    const struct variable *variable = pick_variable(scope, one_in(scope, 4) ? SORT_IDENTITY : SORT_POINTER, USE_READ);
    if (!variable)
        return NULL;
    struct code *left = generate_place(scope, variable, 0);
    struct code *right = generate_pointer(scope);
    return operation(scope, one_in(scope, 20) ? CODE_LESS : one_in(scope, 2) ? CODE_EQUAL : CODE_UNEQUAL, left, right);
}

struct code *generate_test(const struct scope *scope, int depth) {
    const bool has_identities = scope->generator->model.identity_count;
    if (depth > 0 && scope->has_hazards && one_in(scope, 3)) {
        const struct risk risk = generate_risky_test(scope);
        return one_in(scope, 2) ? protect(scope, risk.safe, risk.hazard) : risk.hazard;
    }
    if (depth > 0 && one_in(scope, 8)) {
        struct code *left = generate_test(scope, depth - 1);
        struct code *right = generate_test(scope, depth);
        return operation(scope, (enum code_kind)(CODE_AND + roll(scope, 3)), left, right);
    }
    if (depth > 0 && one_in(scope, has_identities ? 6 : 20))
        return generate_quantifier(scope, one_in(scope, 2) ? CODE_FORALL : CODE_EXISTS, depth - 1);
    struct code *left = has_identities && one_in(scope, 2) ? generate_identity_test(scope) : NULL;
    if (left)
        return left;
    left = generate_number(scope, depth);
    struct code *right = one_in(scope, 4) ? generate_number(scope, 0) : constant(scope, roll(scope, MAX_VALUE + 1));
    return operation(scope, (enum code_kind)roll(scope, CODE_UNEQUAL + 1), left, right);
}

struct code *generate_bound(const struct scope *scope, int least) {
    const int ceiling = scope->generator->model.ceiling;
    if (!(scope->in_query || has_feature(scope, FEATURE_VARIABLE_BOUNDS)) || !one_in(scope, 3))
        return constant(scope, least + roll(scope, ceiling + 1 - least));
    struct code *number = generate_number(scope, 1);
    if (ceiling > MAX_VALUE && (least || one_in(scope, 2)))
        return operation(scope, CODE_ADD, number, constant(scope, 1));
    return ceiling < MAX_VALUE ? modulo(scope, number, ceiling + 1) : number;
}

static struct code *generate_clock(const struct scope *scope, const struct variable *clock) {
    if (clock->length && scope->has_hazards && one_in(scope, 5))
        return generate_risky_place(scope, clock).hazard;
    return generate_place(scope, clock, 1);
}

struct code *generate_constraint(const struct scope *scope) {
    const struct variable *clock = pick_variable(scope, SORT_CLOCK, USE_READ);
    const struct variable *other = pick_variable(scope, SORT_CLOCK, USE_READ);
    if (!clock)
        return generate_test(scope, 1);
    struct code *constraint =
        new_code(scope, (struct code){.kind = CODE_CONSTRAINT, .value = roll(scope, CODE_UNEQUAL)});
    constraint->parts[0] = generate_clock(scope, clock);
    if (!scope->generator->model.has_differences || (clock == other && !clock->length) ||
        clock->storage != STORAGE_DECLARED || other->storage != STORAGE_DECLARED || one_in(scope, 3)) {
        constraint->parts[2] = generate_bound(scope, 0);
        return constraint;
    }
    constraint->parts[1] = generate_clock(scope, other);
    if (has_feature(scope, FEATURE_VARIABLE_BOUNDS) && one_in(scope, 3)) {
        struct code *number = generate_number(scope, 1);
        constraint->parts[2] = operation(scope, CODE_SUBTRACT, number, constant(scope, roll(scope, 2)));
    } else {
        constraint->parts[2] = constant(scope, roll(scope, 2 * DIFFERENCE_CEILING + 1) - DIFFERENCE_CEILING);
    }
    return constraint;
}
