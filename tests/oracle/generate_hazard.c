// Code that fails for some values of a variable: a bad index, a division by zero, a value out of range, an assertion.
#include "generate.h"

// A variable's value, and the number next to it, which is out of range unless `safe` holds.
struct neighbour {
    struct code *value, *next, *safe;
    int step;
};

static struct neighbour generate_neighbour(const struct scope *scope) {
    const struct variable *window = scope->function ? NULL : scope->generator->window;
    const bool by_window = window && one_in(scope, 2);
    const bool upwards = by_window || one_in(scope, 2);
    struct code *value =
        generate_place(scope, by_window ? window : pick_variable(scope, SORT_NUMBER, USE_REFERENCE), 0);
    const struct variable *newest = scope->variables[scope->count - 1];
    if (!by_window && newest->sort == SORT_NUMBER && newest->storage == STORAGE_LOCAL && one_in(scope, 2))
        value = name_of(scope, newest);
    return (struct neighbour){value, operation(scope, upwards ? CODE_ADD : CODE_SUBTRACT, value, constant(scope, 1)),
                              operation(scope, CODE_UNEQUAL, value, constant(scope, upwards ? MAX_VALUE : 0)),
                              upwards ? 1 : -1};
}

// A copy of harmless code, with one part replaced.
static struct code *endanger(const struct scope *scope, struct code *harmless, int index, struct code *part) {
    struct code *hazard = new_code(scope, *harmless);
    hazard->parts[index] = part;
    hazard->harmless = harmless;
    return hazard;
}

struct risk generate_risky_place(const struct scope *scope, const struct variable *array) {
    struct code *place = generate_place(scope, array, 0);
    if (!array->by_identity) {
        const struct neighbour index = generate_neighbour(scope);
        return (struct risk){endanger(scope, place, 0, index.next), index.safe};
    }
    const struct variable *pointer = pick_variable(scope, SORT_POINTER, USE_READ);
    if (!pointer)
        return (struct risk){place, constant(scope, true)};
    struct code *index = generate_place(scope, pointer, 0);
    return (struct risk){endanger(scope, place, 0, index),
                         operation(scope, CODE_UNEQUAL, index, constant(scope, NOBODY))};
}

struct risk generate_risky_number(const struct scope *scope) {
    const struct variable *array = pick_variable(scope, SORT_NUMBER, one_in(scope, 2) ? USE_ARRAY : USE_READ);
    if (array && array->length)
        return generate_risky_place(scope, array);
    const struct neighbour neighbour = generate_neighbour(scope);
    struct code *call = one_in(scope, 4) ? generate_call(scope, true, 0) : NULL;
    const struct variable *parameter = call && call->parts[0] ? call->function->parameters[0] : NULL;
    if (parameter && parameter->sort == SORT_NUMBER && parameter->storage == STORAGE_LOCAL)
        return (struct risk){endanger(scope, call, 0, neighbour.next), neighbour.safe};
    struct code *divisor = neighbour.step < 0
                               ? neighbour.value
                               : operation(scope, CODE_SUBTRACT, constant(scope, MAX_VALUE), neighbour.value);
    struct code *hazard =
        operation(scope, one_in(scope, 3) ? CODE_REMAINDER : CODE_DIVIDE, constant(scope, MAX_VALUE), divisor);
    hazard->harmless = neighbour.value;
    return (struct risk){hazard, neighbour.safe};
}

struct risk generate_risky_test(const struct scope *scope) {
    const struct risk number = generate_risky_number(scope);
    const enum code_kind relation = (enum code_kind)roll(scope, CODE_UNEQUAL + 1);
    return (struct risk){operation(scope, relation, number.hazard, constant(scope, roll(scope, MAX_VALUE + 1))),
                         number.safe};
}

struct risk generate_risky_statement(const struct scope *scope) {
    const struct neighbour neighbour = generate_neighbour(scope);
    const struct variable *variable = pick_variable(scope, SORT_NUMBER, USE_WRITE);
    struct code *place = generate_place(scope, variable, 0);
    struct code *copy = operation(scope, CODE_ASSIGN, place, neighbour.value);
    if (scope->function && has_feature(scope, FEATURE_ASSERT) && one_in(scope, 2)) {
        struct code *assertion = operation(scope, CODE_ASSERT, neighbour.safe, NULL);
        assertion->harmless = copy;
        return (struct risk){assertion, neighbour.safe};
    }
    if (variable->is_meta)
        return (struct risk){copy, neighbour.safe};
    if (variable->length && one_in(scope, 2)) {
        const struct risk target = generate_risky_place(scope, variable);
        return (struct risk){operation(scope, CODE_ASSIGN, target.hazard, neighbour.value), target.safe};
    }
    if (one_in(scope, 2))
        return (struct risk){endanger(scope, copy, 1, neighbour.next), neighbour.safe};
    const struct code increment = {.kind = CODE_INCREMENT, .value = neighbour.step, .parts = {place}, .harmless = copy};
    return (struct risk){new_code(scope, increment),
                         operation(scope, CODE_UNEQUAL, place, constant(scope, neighbour.step > 0 ? MAX_VALUE : 0))};
}

struct code *protect(const struct scope *scope, struct code *safe, struct code *protected) {
    const enum code_kind kind = (enum code_kind)(CODE_AND + roll(scope, 3));
    return operation(scope, kind, kind == CODE_OR ? operation(scope, CODE_NOT, safe, NULL) : safe, protected);
}
