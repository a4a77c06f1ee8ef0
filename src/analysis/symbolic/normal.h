// Expressions in a normal form, each made once and known by its number. Two with the same number have the same value
// in every state, however they were written: the operands of commutative operators are flattened and sorted, and what
// the ranges decide is folded. An operand always has a smaller number than its user.
//
// Making too many raises FAULT_UNSUPPORTED.
#ifndef ZONESTEP_ANALYSIS_SYMBOLIC_NORMAL_H
#define ZONESTEP_ANALYSIS_SYMBOLIC_NORMAL_H

#include "code/program.h"

enum normal_kind {
    NORMAL_CONSTANT,

    // Atoms, which a symmetry may exchange. Their operands only tell them apart.
    NORMAL_PROCESS,
    NORMAL_SLOT,
    NORMAL_CLOCK,
    NORMAL_CHANNEL,
    NORMAL_EVENT,
    NORMAL_IDENTITY, // a number that is only ever copied and tested for equality

    NORMAL_OLD, // a slot before the step
    NORMAL_NOT,
    NORMAL_OPERATION, // `value` is a term kind
    NORMAL_CASE,      // a condition and a value
    NORMAL_WRITE,     // a slot or clock, and its new value
    NORMAL_LIST,      // `value` is a tag

    // The order of the operands does not matter.
    NORMAL_AND,
    NORMAL_OR,
    NORMAL_SUM, // of the operands and `value`
    NORMAL_EQUAL,
    NORMAL_CASES, // that exclude each other; where none applies, the evaluation has failed
    NORMAL_SET,   // `value` is a tag
};

enum normal_tag {
    TAG_PLAIN,
    TAG_LOCATION, // of a process, counted from its first
    TAG_FAILS,    // an operation is invalid
    TAG_WEAK_BOUND,
    TAG_STRICT_BOUND,
    TAG_DEADLOCK,
    TAG_EDGE,
    TAG_PLACE,
    TAG_RENDEZVOUS,
    TAG_BROADCAST,
};

// The numbers of the constants 0 and 1.
enum { NORMAL_FALSE, NORMAL_TRUE };

struct normal {
    enum normal_kind kind;
    int32_t value;
    uint32_t count;
    uint32_t items[];
};

struct normals {
    struct pool *pool;
    struct interner made;
    VECTOR(struct range) ranges;
    index_vector key;
    int64_t work_left;
};

void normals_init(struct normals *normals, struct pool *pool, int64_t work);
void normals_spend(struct normals *normals, int64_t work);

static inline const struct normal *normal_at(const struct normals *normals, uint32_t number) {
    return normals->made.keys.items[number].bytes;
}

static inline bool normal_is_constant(const struct normals *normals, uint32_t number) {
    return normal_at(normals, number)->kind == NORMAL_CONSTANT;
}

static inline bool normal_is_atom(enum normal_kind kind) {
    return kind >= NORMAL_PROCESS && kind <= NORMAL_IDENTITY;
}

// These two sort the operands where that is allowed, and fold nothing. normal_find() returns NONE for a new one.
uint32_t normal_make(struct normals *normals, enum normal_kind kind, int32_t value, const uint32_t *items,
                     uint32_t count, struct range range);
uint32_t normal_find(struct normals *normals, enum normal_kind kind, int32_t value, const uint32_t *items,
                     uint32_t count);

// For a record of other forms, with the range of a truth value.
#define NORMAL_OF(normals, kind, value, ...)                                                                           \
    normal_make(normals, kind, (int32_t)(value), (const uint32_t[]){__VA_ARGS__},                                      \
                COUNT_OF(((const uint32_t[]){__VA_ARGS__})), (struct range){0, 1})

uint32_t normal_atom(struct normals *normals, enum normal_kind kind, uint32_t index);
uint32_t normal_constant(struct normals *normals, int32_t value);
uint32_t normal_set(struct normals *normals, const index_vector *items);

// algebra.c: constructors that fold. The operands of "not", "and" and "or" are truth values, 0 or 1.
uint32_t normal_not(struct normals *normals, uint32_t operand);
uint32_t normal_truth(struct normals *normals, uint32_t operand);
uint32_t normal_join(struct normals *normals, enum normal_kind kind, const uint32_t *items, uint32_t count);
uint32_t normal_and(struct normals *normals, uint32_t a, uint32_t b);
uint32_t normal_equal(struct normals *normals, uint32_t a, uint32_t b);
uint32_t normal_choice(struct normals *normals, uint32_t condition, uint32_t then, uint32_t otherwise);
uint32_t normal_outside(struct normals *normals, uint32_t operand, struct range range);

// For the kinds from TERM_ADD to TERM_GREATER_EQUAL. Sets `*fails` to the condition under which it is invalid.
uint32_t normal_operation(struct normals *normals, enum term_kind kind, uint32_t a, uint32_t b, uint32_t *fails);

struct alternative {
    uint32_t condition, value;
};

typedef VECTOR(struct alternative) alternative_vector;

uint32_t normal_cases(struct normals *normals, const alternative_vector *alternatives);

// The numbers that an expression can be, such as an address; here a `value` is that number itself.
alternative_vector normal_alternatives(struct normals *normals, uint32_t operand);

#endif
