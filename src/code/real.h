// Terms whose value is a double. A double in memory takes two slots. term_conditional(), and term_binary() for
// TERM_ASSIGN and TERM_SEQUENCE, take real terms too; the two branches of a conditional must both be real.
//
// Doubles are evaluated exactly. A query becomes unsupported only when the unknown value of code/real_functions.h is
// turned into an integer, or when a real that is not a whole constant meets a clock that matters.
//
// These constructors convert integer operands, and fold constants.
#ifndef ZONESTEP_CODE_REAL_H
#define ZONESTEP_CODE_REAL_H

#include "code/program.h"
#include "code/real_functions.h"

const struct term *real_constant(struct pool *pool, struct span span, double number);
// Gives a real term back as it is.
const struct term *real_from_integer(struct pool *pool, const struct term *term);
// Truncates.
const struct term *real_to_integer(struct pool *pool, struct span span, const struct term *term);
// 1 if it is not zero, else 0.
const struct term *real_truth(struct pool *pool, const struct term *term);

// Applies an operator, or a function from real_function_find(), to as many operands as it takes. The result is an
// integer term if the function says so.
const struct term *real_apply(struct pool *pool, struct span span, uint32_t function,
                              const struct term *const *operands);
// The same for the kind of an integer operator. Returns NULL for one that doubles lack.
const struct term *real_binary(struct pool *pool, struct span span, enum term_kind kind, const struct term *a,
                               const struct term *b);

const struct term *real_load(const struct program *program, struct span span, const struct term *address);
const struct term *real_clock_value(struct pool *pool, struct span span, const struct term *clock);

#endif
