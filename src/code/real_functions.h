// Operations on doubles: the operators, and the built-in functions of UPPAAL.
//
// Zones do not tell the value of a clock, and a symbolic search draws no random numbers. Both give the unknown value,
// as does any operation on it.
#ifndef ZONESTEP_CODE_REAL_FUNCTIONS_H
#define ZONESTEP_CODE_REAL_FUNCTIONS_H

#include "code/random_functions.h"

#include <stdbool.h>

// The operators come first among the functions. A comparison gives 1 or 0.
enum real_operator {
    REAL_NEGATE,
    REAL_ADD,
    REAL_SUBTRACT,
    REAL_MULTIPLY,
    REAL_DIVIDE,
    REAL_POWER,
    REAL_MINIMUM,
    REAL_MAXIMUM,
    REAL_EQUAL,
    REAL_UNEQUAL,
    REAL_LESS,
    REAL_LESS_EQUAL,
    REAL_GREATER,
    REAL_GREATER_EQUAL,
};

enum real_result { RESULT_REAL, RESULT_INTEGER, RESULT_BOOLEAN, RESULT_RANDOM };

struct real_function {
    const char *name;
    uint32_t arity;
    enum real_result result;
    union {
        double (*unary)(double);
        double (*binary)(double, double);
        double (*ternary)(double, double, double);
        random_function *sampler;
    };
};

// Returns the function's number, or NONE.
uint32_t real_function_find(const char *name);
const struct real_function *real_function_at(uint32_t number);

// Operands past the function's arity are not read.
double real_function_apply(uint32_t number, const double operands[3]);

double real_unknown(void);
bool real_is_unknown(double value);

#endif
