#include "code/real.h"

#include <math.h>

const struct term *real_constant(struct pool *pool, struct span span, double number) {
    return term_make(pool, (struct term){.kind = TERM_REAL_CONSTANT, .real = true, .number = number, .span = span});
}

const struct term *real_from_integer(struct pool *pool, const struct term *term) {
    if (term->real)
        return term;
    if (term_is_constant(term))
        return real_constant(pool, term->span, term->value);
    if (term->timed)
        term = term_unsupported(pool, term->span, "a clock constraint that is used as a number");
    return term_make(pool, (struct term){.kind = TERM_TO_REAL, .real = true, .a = term, .span = term->span});
}

const struct term *real_to_integer(struct pool *pool, struct span span, const struct term *term) {
    if (!term->real)
        return term;
    if (term->kind == TERM_REAL_CONSTANT && fabs(term->number) <= INT32_MAX)
        return term_constant(pool, span, (int32_t)term->number);
    return term_make(pool, (struct term){.kind = TERM_TO_INTEGER, .a = term, .span = span});
}

const struct term *real_truth(struct pool *pool, const struct term *term) {
    return real_binary(pool, term->span, TERM_UNEQUAL, term, real_constant(pool, term->span, 0));
}

const struct term *real_apply(struct pool *pool, struct span span, uint32_t function,
                              const struct term *const *operands) {
    const struct real_function *described = real_function_at(function);
    const struct term *reals[3] = {0};
    double numbers[3] = {0};
    bool constant = described->result != RESULT_RANDOM;
    for (uint32_t i = 0; i < described->arity; i++) {
        reals[i] = real_from_integer(pool, operands[i]);
        constant &= reals[i]->kind == TERM_REAL_CONSTANT;
        numbers[i] = constant ? reals[i]->number : 0;
    }
    const struct term pattern = {.kind = TERM_REAL_FUNCTION,
                                 .real = true,
                                 .value = (int32_t)function,
                                 .a = reals[0],
                                 .b = reals[1],
                                 .c = reals[2],
                                 .span = span};
    const struct term *result =
        constant ? real_constant(pool, span, real_function_apply(function, numbers)) : term_make(pool, pattern);
    return described->result == RESULT_INTEGER || described->result == RESULT_BOOLEAN
               ? real_to_integer(pool, span, result)
               : result;
}

const struct term *real_binary(struct pool *pool, struct span span, enum term_kind kind, const struct term *a,
                               const struct term *b) {
    static const struct {
        enum term_kind kind;
        enum real_operator function;
    } operators[] = {
        {TERM_ADD, REAL_ADD},
        {TERM_SUBTRACT, REAL_SUBTRACT},
        {TERM_MULTIPLY, REAL_MULTIPLY},
        {TERM_DIVIDE, REAL_DIVIDE},
        {TERM_POWER, REAL_POWER},
        {TERM_MINIMUM, REAL_MINIMUM},
        {TERM_MAXIMUM, REAL_MAXIMUM},
        {TERM_EQUAL, REAL_EQUAL},
        {TERM_UNEQUAL, REAL_UNEQUAL},
        {TERM_LESS, REAL_LESS},
        {TERM_LESS_EQUAL, REAL_LESS_EQUAL},
        {TERM_GREATER, REAL_GREATER},
        {TERM_GREATER_EQUAL, REAL_GREATER_EQUAL},
    };
    for (uint32_t i = 0; i < COUNT_OF(operators); i++)
        if (operators[i].kind == kind)
            return real_apply(pool, span, operators[i].function, (const struct term *const[]){a, b, NULL});
    return NULL;
}

const struct term *real_load(const struct program *program, struct span span, const struct term *address) {
    const struct slot *slot = term_is_constant(address) ? &program->slots.items[address->value] : NULL;
    if (slot && slot->storage == STORAGE_CONSTANT)
        return real_constant(program->pool, span, real_from_slots((const int32_t[]){slot[0].initial, slot[1].initial}));
    return term_make(program->pool, (struct term){.kind = TERM_LOAD, .real = true, .a = address, .span = span});
}

const struct term *real_clock_value(struct pool *pool, struct span span, const struct term *clock) {
    return term_make(pool, (struct term){.kind = TERM_CLOCK_VALUE, .real = true, .a = clock, .span = span});
}
