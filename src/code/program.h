// A program: the memory slots and the compiled code of a network. A query extends a copy of its network's program.
#ifndef ZONESTEP_CODE_PROGRAM_H
#define ZONESTEP_CODE_PROGRAM_H

#include "base/interner.h"
#include "code/term.h"

#include <stdatomic.h>
#include <string.h>

enum { MOST_SLOTS = 1 << 22 };

enum storage {
    STORAGE_STATE, // part of the discrete state
    STORAGE_CONSTANT,
    STORAGE_SCRATCH, // written before it is read, within one evaluation
};

struct range {
    int32_t low, high;
};

static inline struct range range_everything(void) {
    return (struct range){INT32_MIN, INT32_MAX};
}

struct slot {
    struct range range; // as declared
    int32_t initial;
    uint32_t block;
    enum storage storage;
    bool boolean;
    const char *name; // may be NULL
    bool real;        // half of a double
    bool meta;        // no part of the state, as far as the model is concerned
};

struct value_name {
    int32_t value;
    const char *name;
};

typedef VECTOR(struct value_name) value_name_vector;

// The slots of one declared variable, which the range analysis treats as one.
struct block {
    uint32_t first, count;
    struct range declared, values;
    bool written;
    value_name_vector names;
    term_vector sources; // of one scratch slot that is only ever assigned by name: the values that it is given
};

// Operands name slots, except for jump targets. "a = b op c" is the form of all arithmetic. code/read_log.c lists what
// each one reads.
enum opcode {
    OP_MOVE, // a = b, for a temporary a
    OP_ADD,
    OP_SUBTRACT,
    OP_ARITHMETIC, // any other operator, as the term kind in `detail`
    OP_INDEX,      // a = b + (c - low) * stride; the next instruction holds low, high and stride
    OP_LOAD,       // a = memory[b]
    OP_LOAD_OLD,   // the same, as it was before the step
    OP_AGREE,      // rejects if memory[a] was given another value than b in this step
    OP_SET,        // a = b, checked against a's range
    OP_STORE,      // memory[a] = b, checked
    OP_COPY,       // c slots from memory[b] to memory[a], checked; c is a number
    OP_JUMP,       // to c
    OP_IF_EQUAL,   // to c if a == b
    OP_IF_UNEQUAL,
    OP_IF_LESS,
    OP_IF_LESS_EQUAL,
    OP_REPEAT,         // to c, using up fuel
    OP_CALL,           // to c, with the return address in a
    OP_RETURN,         // to the address in a
    OP_CHOOSE,         // goes on, and on another run to c
    OP_CONSTRAIN,      // clock a - clock b <= c, or < if `detail` is set
    OP_CLOCK_SET,      // clock a = clock b + c, simultaneously if `detail` is set
    OP_CLOCK_RATE,     // clock a has the rate b, or one that is no integer if `detail` is set
    OP_CLOCK_SET_REAL, // clock a gets a value that is no integer
    OP_REAL_MOVE,      // these operands are the first slots of doubles
    OP_REAL_LOAD,
    OP_REAL_STORE,
    OP_REAL_FUNCTION,  // a = the function numbered `detail`, of the three doubles from b on
    OP_CLOCK_READ,     // a = the value of clock b
    OP_CONSTRAIN_REAL, // like OP_CONSTRAIN, with the double c
    OP_TO_REAL,
    OP_TO_INTEGER,
    OP_FAULT,  // a failed assertion, a function that ends without a value, or something unsupported
    OP_ACCEPT, // stops, with the result a
    OP_REJECT,
};

struct instruction {
    uint16_t opcode, detail;
    uint32_t a, b, c;
};

// Zones are split at each value that a difference of clocks can be compared with, and the range of a variable may hold
// far too many. A search then assumes that it meets only some magnitudes, and starts again with more if it is wrong.
struct difference_guess {
    VECTOR(struct range) magnitudes; // empty until a guess is needed
    atomic_int missed;               // the magnitude that ended the search, or -1
};

struct program {
    struct pool *pool;
    VECTOR(struct slot) slots;
    VECTOR(struct block) blocks;
    VECTOR(struct instruction) code;
    VECTOR(const struct term *) origins; // of each instruction
    term_vector stores;                  // every TERM_ASSIGN and TERM_COPY in the code
    struct interner literals;
    index_vector literal_slots, temporaries;
    struct difference_guess *guess; // may be NULL
    const bool *tested_clocks;      // by clock: whether its value can matter to a guard or an invariant
    bool range_disables;            // an assignment out of range disables the step instead of being an error
};

void program_init(struct program *program, struct pool *pool);
void program_extend(struct program *program, struct pool *pool, const struct program *base);

bool difference_is_guessed(const struct difference_guess *guess, int32_t value);
// Notes the value, and raises FAULT_UNSUPPORTED.
_Noreturn void difference_miss(struct pool *pool, struct difference_guess *guess, int32_t value);

// Starts a variable, to which program_add_slot() adds.
void program_begin_block(struct program *program);
uint32_t program_add_slot(struct program *program, struct span span, struct slot slot);

// Adds the two slots of a double, which are like `slot` in all but range and value. Returns the first.
uint32_t program_add_real(struct program *program, struct span span, struct slot slot, double initial);

static inline double real_from_slots(const int32_t slots[2]) {
    double value = 0;
    memcpy(&value, slots, sizeof value);
    return value;
}

static inline void real_to_slots(double value, int32_t slots[2]) {
    memcpy(slots, &value, sizeof value);
}

// A variable of one unnamed scratch slot.
uint32_t program_add_scratch(struct program *program, struct span span);

// A slot that always holds `value`.
uint32_t program_literal(struct program *program, struct span span, int32_t value);

// Loads from an address, folding where that is a constant's.
const struct term *program_load(const struct program *program, struct span span, const struct term *address);

// The name of a whole variable: what the names of its slots have in common.
const char *block_name(struct pool *pool, const struct program *program, uint32_t block);

// A value as the user would write it.
const char *slot_value_text(struct pool *pool, const struct program *program, uint32_t slot, int32_t value);

#endif
