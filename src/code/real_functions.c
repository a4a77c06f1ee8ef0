#include "code/real_functions.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define UNARY(name, value)                                                                                             \
    static double name(double a) {                                                                                     \
        return value;                                                                                                  \
    }
#define BINARY(name, value)                                                                                            \
    static double name(double a, double b) {                                                                           \
        return value;                                                                                                  \
    }

UNARY(negate, (-a))
BINARY(add, (a + b))
BINARY(subtract, (a - b))
BINARY(multiply, (a * b))
BINARY(divide, (a / b))
BINARY(equal, (a == b))
BINARY(unequal, (a != b))
BINARY(less, (a < b))
BINARY(less_equal, (a <= b))
BINARY(greater, (a > b))
BINARY(greater_equal, (a >= b))
BINARY(scale, (ldexp(a, (int)fmax(-INT16_MAX, fmin(b, INT16_MAX)))))
BINARY(is_unordered, (isunordered(a, b)))
UNARY(exponent, (ilogb(a)))
UNARY(classify, (fpclassify(a)))
UNARY(is_finite, (isfinite(a) != 0))
UNARY(is_infinite, (isinf(a) != 0))
UNARY(is_nan, (isnan(a) != 0))
UNARY(is_normal, (isnormal(a) != 0))
UNARY(sign_bit, (signbit(a) != 0))

// lgamma() writes to a global variable.
static double log_gamma(double a) {
    int sign = 0;
    return lgamma_r(a, &sign);
}

static const struct real_function functions[] = {
    [REAL_NEGATE] = {"-", 1, RESULT_REAL, {.unary = negate}},
    [REAL_ADD] = {"+", 2, RESULT_REAL, {.binary = add}},
    [REAL_SUBTRACT] = {"-", 2, RESULT_REAL, {.binary = subtract}},
    [REAL_MULTIPLY] = {"*", 2, RESULT_REAL, {.binary = multiply}},
    [REAL_DIVIDE] = {"/", 2, RESULT_REAL, {.binary = divide}},
    [REAL_POWER] = {"pow", 2, RESULT_REAL, {.binary = pow}},
    [REAL_MINIMUM] = {"fmin", 2, RESULT_REAL, {.binary = fmin}},
    [REAL_MAXIMUM] = {"fmax", 2, RESULT_REAL, {.binary = fmax}},
    [REAL_EQUAL] = {"==", 2, RESULT_BOOLEAN, {.binary = equal}},
    [REAL_UNEQUAL] = {"!=", 2, RESULT_BOOLEAN, {.binary = unequal}},
    [REAL_LESS] = {"<", 2, RESULT_BOOLEAN, {.binary = less}},
    [REAL_LESS_EQUAL] = {"<=", 2, RESULT_BOOLEAN, {.binary = less_equal}},
    [REAL_GREATER] = {">", 2, RESULT_BOOLEAN, {.binary = greater}},
    [REAL_GREATER_EQUAL] = {">=", 2, RESULT_BOOLEAN, {.binary = greater_equal}},
    {"fabs", 1, RESULT_REAL, {.unary = fabs}},
    {"exp", 1, RESULT_REAL, {.unary = exp}},
    {"exp2", 1, RESULT_REAL, {.unary = exp2}},
    {"expm1", 1, RESULT_REAL, {.unary = expm1}},
    {"ln", 1, RESULT_REAL, {.unary = log}},
    {"log", 1, RESULT_REAL, {.unary = log}},
    {"log10", 1, RESULT_REAL, {.unary = log10}},
    {"log2", 1, RESULT_REAL, {.unary = log2}},
    {"log1p", 1, RESULT_REAL, {.unary = log1p}},
    {"sqrt", 1, RESULT_REAL, {.unary = sqrt}},
    {"cbrt", 1, RESULT_REAL, {.unary = cbrt}},
    {"sin", 1, RESULT_REAL, {.unary = sin}},
    {"cos", 1, RESULT_REAL, {.unary = cos}},
    {"tan", 1, RESULT_REAL, {.unary = tan}},
    {"asin", 1, RESULT_REAL, {.unary = asin}},
    {"acos", 1, RESULT_REAL, {.unary = acos}},
    {"atan", 1, RESULT_REAL, {.unary = atan}},
    {"sinh", 1, RESULT_REAL, {.unary = sinh}},
    {"cosh", 1, RESULT_REAL, {.unary = cosh}},
    {"tanh", 1, RESULT_REAL, {.unary = tanh}},
    {"asinh", 1, RESULT_REAL, {.unary = asinh}},
    {"acosh", 1, RESULT_REAL, {.unary = acosh}},
    {"atanh", 1, RESULT_REAL, {.unary = atanh}},
    {"erf", 1, RESULT_REAL, {.unary = erf}},
    {"erfc", 1, RESULT_REAL, {.unary = erfc}},
    {"tgamma", 1, RESULT_REAL, {.unary = tgamma}},
    {"lgamma", 1, RESULT_REAL, {.unary = log_gamma}},
    {"ceil", 1, RESULT_REAL, {.unary = ceil}},
    {"floor", 1, RESULT_REAL, {.unary = floor}},
    {"trunc", 1, RESULT_REAL, {.unary = trunc}},
    {"round", 1, RESULT_REAL, {.unary = round}},
    {"logb", 1, RESULT_REAL, {.unary = logb}},
    {"fmod", 2, RESULT_REAL, {.binary = fmod}},
    {"fdim", 2, RESULT_REAL, {.binary = fdim}},
    {"hypot", 2, RESULT_REAL, {.binary = hypot}},
    {"atan2", 2, RESULT_REAL, {.binary = atan2}},
    {"nextafter", 2, RESULT_REAL, {.binary = nextafter}},
    {"copysign", 2, RESULT_REAL, {.binary = copysign}},
    {"ldexp", 2, RESULT_REAL, {.binary = scale}},
    {"fma", 3, RESULT_REAL, {.ternary = fma}},
    {"fint", 1, RESULT_INTEGER, {.unary = trunc}},
    {"ilogb", 1, RESULT_INTEGER, {.unary = exponent}},
    {"fpclassify", 1, RESULT_INTEGER, {.unary = classify}},
    {"isfinite", 1, RESULT_BOOLEAN, {.unary = is_finite}},
    {"isinf", 1, RESULT_BOOLEAN, {.unary = is_infinite}},
    {"isnan", 1, RESULT_BOOLEAN, {.unary = is_nan}},
    {"isnormal", 1, RESULT_BOOLEAN, {.unary = is_normal}},
    {"signbit", 1, RESULT_BOOLEAN, {.unary = sign_bit}},
    {"isunordered", 2, RESULT_BOOLEAN, {.binary = is_unordered}},
    {"random", 1, RESULT_RANDOM, {.sampler = sample_uniform}},
    {"random_poisson", 1, RESULT_RANDOM, {.sampler = sample_poisson}},
    {"random_normal", 2, RESULT_RANDOM, {.sampler = sample_normal}},
    {"random_arcsine", 2, RESULT_RANDOM, {.sampler = sample_arcsine}},
    {"random_beta", 2, RESULT_RANDOM, {.sampler = sample_beta}},
    {"random_gamma", 2, RESULT_RANDOM, {.sampler = sample_gamma}},
    {"random_weibull", 2, RESULT_RANDOM, {.sampler = sample_weibull}},
    {"random_tri", 3, RESULT_RANDOM, {.sampler = sample_triangular}},
};

uint32_t real_function_find(const char *name) {
    for (uint32_t number = 0; number < COUNT_OF(functions); number++)
        if (string_equal(functions[number].name, name))
            return number;
    return NONE;
}

const struct real_function *real_function_at(uint32_t number) {
    return &functions[number];
}

double real_function_apply(uint32_t number, const double operands[3]) {
    const struct real_function *function = &functions[number];
    bool unknown = function->result == RESULT_RANDOM;
    for (uint32_t i = 0; i < function->arity; i++)
        unknown |= real_is_unknown(operands[i]);
    if (unknown)
        return real_unknown();
    if (function->arity == 1)
        return function->unary(operands[0]);
    return function->arity == 2 ? function->binary(operands[0], operands[1])
                                : function->ternary(operands[0], operands[1], operands[2]);
}

// A quiet NaN with a payload that no arithmetic produces.
static const uint64_t unknown_bits = 0x7FF8000000000001U;

double real_unknown(void) {
    double value = 0;
    memcpy(&value, &unknown_bits, sizeof value);
    return value;
}

bool real_is_unknown(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits == unknown_bits;
}
