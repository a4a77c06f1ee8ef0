// What a term can be. See code/term.h.
#ifndef ZONESTEP_CODE_TERM_KIND_H
#define ZONESTEP_CODE_TERM_KIND_H

// Operands are a, b and c.
enum term_kind {
    TERM_CONSTANT,
    TERM_LOAD,  // the value at address a; if `value` is set, as it was before the step
    TERM_INDEX, // a + (b - low) * stride, for low <= b <= high
    TERM_NOT,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT,
    TERM_POWER,
    TERM_MINIMUM,
    TERM_MAXIMUM,
    TERM_BIT_AND,
    TERM_BIT_OR,
    TERM_BIT_XOR,
    TERM_EQUAL,
    TERM_UNEQUAL,
    TERM_LESS,
    TERM_LESS_EQUAL,
    TERM_GREATER,
    TERM_GREATER_EQUAL,
    TERM_AND,
    TERM_OR,
    TERM_CONDITIONAL, // a ? b : c, also as a statement
    TERM_CLOCK_BOUND, // clock a - clock b <= c, or < c if `value` is set
    TERM_CLOCK_RATE,  // in an invariant: clock a advances at the rate b
    TERM_UNSUPPORTED, // what Zonestep cannot evaluate: `feature`

    // See code/real.h.
    TERM_REAL_CONSTANT, // `number`
    TERM_REAL_FUNCTION, // the function numbered `value`, of a, b and c
    TERM_CLOCK_VALUE,   // of clock a
    TERM_TO_REAL,       // the integer a
    TERM_TO_INTEGER,    // the real a, truncated

    // If `value` is set, an assignment is simultaneous with the others of its step, and must agree with them.
    TERM_ASSIGN,    // stores b at address a, and has that value
    TERM_COPY,      // copies `value` slots from address b to address a
    TERM_CLOCK_SET, // clock a = clock b + c
    TERM_SEQUENCE,  // a, then b, with b's value
    TERM_LOOP,      // b while a holds; at least once if `value` is set
    TERM_ASSERT,    // an invalid evaluation unless a holds
    TERM_CALL,      // runs a routine whose arguments were assigned before
    TERM_RETURN,
};

#endif
