// Terms: the expressions and statements of every input language, with names resolved to numbers. Variables are slots
// of one flat memory, and clocks and channels are numbered too, so an address, a clock or a channel is just an integer
// term. Terms are kept for analyses and explanations; what runs is their compiled code.
//
// The constructors fold constants. An invalid evaluation is never folded: it is an error only if it happens.
#ifndef ZONESTEP_CODE_TERM_H
#define ZONESTEP_CODE_TERM_H

#include "base/source.h"
#include "base/vector.h"
#include "code/term_kind.h"

enum { DEEPEST_TERM = 2000 };

// A function. None is recursive, so parameters, locals and the result have fixed slots.
struct routine {
    const char *name;
    const struct term *body;
    struct span span;
    bool returns_value;
    bool sets_clocks;
    uint32_t entry, link; // its code, and the slot for the return address
};

struct term {
    enum term_kind kind;
    bool timed;   // a Boolean combination, without TERM_NOT, that contains a TERM_CLOCK_BOUND or TERM_CLOCK_RATE
    bool real;    // its value is a double
    bool effects; // writes to some slot or clock
    bool sets_clocks;
    uint16_t depth;
    int32_t value, low, high, stride;
    const struct term *a, *b, *c;
    const struct routine *routine;
    union {
        double number;
        const char *feature;
    };
    struct span span;
};

typedef VECTOR(const struct term *) term_vector;

static inline bool term_is_constant(const struct term *term) {
    return term->kind == TERM_CONSTANT;
}

static inline bool term_is_comparison(enum term_kind kind) {
    return kind >= TERM_EQUAL && kind <= TERM_GREATER_EQUAL;
}

// How many slots a TERM_LOAD, TERM_ASSIGN or TERM_COPY reads or writes at each of its addresses.
static inline int32_t term_width(const struct term *term) {
    return term->kind == TERM_COPY ? term->value : term->real ? 2 : 1;
}

// The comparison that is true when this one is false.
enum term_kind term_opposite(enum term_kind comparison);

// Makes a term from a pattern, without folding.
const struct term *term_make(struct pool *pool, struct term pattern);
const struct term *term_respan(struct pool *pool, const struct term *term, struct span span);

const struct term *term_constant(struct pool *pool, struct span span, int32_t value);
const struct term *term_slot(struct pool *pool, struct span span, uint32_t slot); // loads a fixed slot
const struct term *term_load(struct pool *pool, struct span span, const struct term *address);
const struct term *term_index(struct pool *pool, struct span span, const struct term *base, const struct term *index,
                              int32_t low, int32_t high, uint32_t stride);
const struct term *term_not(struct pool *pool, struct span span, const struct term *operand);

// 1 if the operand is not zero, else 0.
const struct term *term_truth(struct pool *pool, const struct term *operand);

// For the kinds from TERM_ADD to TERM_OR, TERM_ASSIGN and TERM_SEQUENCE.
const struct term *term_binary(struct pool *pool, struct span span, enum term_kind kind, const struct term *a,
                               const struct term *b);
const struct term *term_conditional(struct pool *pool, struct span span, const struct term *condition,
                                    const struct term *then, const struct term *otherwise);

// Compares clock `left` minus clock `right` with `bound`, which may be real.
const struct term *term_clock_comparison(struct pool *pool, struct span span, enum term_kind comparison,
                                         const struct term *left, const struct term *right, const struct term *bound);

// Sets `clock` to clock `source` plus `offset`, which may be real.
const struct term *term_clock_set(struct pool *pool, struct span span, const struct term *clock,
                                  const struct term *source, const struct term *offset);
// The rate may be real. The result must not be negated.
const struct term *term_clock_rate(struct pool *pool, struct span span, const struct term *clock,
                                   const struct term *rate);

const struct term *term_assert(struct pool *pool, struct span span, const struct term *condition);
// An integer term that raises FAULT_UNSUPPORTED if it runs. `feature` completes "symbolic queries do not support".
const struct term *term_unsupported(struct pool *pool, struct span span, const char *feature);

// Joins any number of terms, in order, with TERM_AND, TERM_OR, TERM_ADD or TERM_SEQUENCE.
const struct term *term_join(struct pool *pool, struct span span, enum term_kind kind, const term_vector *terms);

// Appends the operands of nested terms of one kind, in order.
void term_flatten(struct pool *pool, const struct term *term, enum term_kind kind, term_vector *operands);

#endif
