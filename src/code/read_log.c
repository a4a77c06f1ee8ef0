#include "code/read_log.h"

enum { SLOTS_OF_A_DOUBLE = 2, SLOTS_OF_THREE_DOUBLES = 6 };

void read_log_begin(struct read_log *log, struct pool *pool, const struct program *program) {
    if (!log->noted) {
        RESERVE(pool, &log->slots, program->slots.count);
        log->noted = NEW_ARRAY(pool, bool, program->slots.count);
    }
    FOR_EACH (slot, &log->slots)
        log->noted[*slot] = false;
    log->slots.count = 0;
    log->active = true;
}

static inline void add_slots(struct read_log *log, const bool *settled, uint32_t first, uint32_t count) {
    for (uint32_t slot = first; slot < first + count; slot++)
        if (!settled[slot])
            read_log_add(log, slot);
}

enum operands { READS_A = 1, READS_B = 2, READS_C = 4, READS_MORE = 8 };

// clang-format off
static const uint8_t operands[OP_REJECT + 1] = {
    [OP_MOVE] = READS_B,                           [OP_ADD] = READS_B | READS_C,
    [OP_SUBTRACT] = READS_B | READS_C,             [OP_ARITHMETIC] = READS_B | READS_C,
    [OP_INDEX] = READS_B | READS_C,                [OP_LOAD] = READS_B | READS_MORE,
    [OP_LOAD_OLD] = READS_B | READS_MORE,          [OP_AGREE] = READS_A | READS_B,
    [OP_SET] = READS_B,                            [OP_STORE] = READS_A | READS_B,
    [OP_COPY] = READS_A | READS_B | READS_MORE,    [OP_IF_EQUAL] = READS_A | READS_B,
    [OP_IF_UNEQUAL] = READS_A | READS_B,           [OP_IF_LESS] = READS_A | READS_B,
    [OP_IF_LESS_EQUAL] = READS_A | READS_B,        [OP_CONSTRAIN] = READS_A | READS_B | READS_C,
    [OP_CLOCK_SET] = READS_A | READS_B | READS_C,  [OP_CLOCK_RATE] = READS_A | READS_B,
    [OP_CLOCK_SET_REAL] = READS_A,                 [OP_REAL_MOVE] = READS_MORE,
    [OP_REAL_LOAD] = READS_B | READS_MORE,         [OP_REAL_STORE] = READS_A | READS_MORE,
    [OP_REAL_FUNCTION] = READS_MORE,               [OP_TO_REAL] = READS_B,
    [OP_TO_INTEGER] = READS_MORE,                  [OP_ACCEPT] = READS_A,
    [OP_CLOCK_READ] = READS_B,
};
// clang-format on

bool read_log_reads_operand(const struct instruction *at, uint32_t operand) {
    return operands[at->opcode] & READS_A << operand;
}

// What is read through an address, or in several slots.
static void add_more(struct read_log *log, const struct instruction *at, const int32_t *memory, const bool *settled) {
    const uint32_t address = (uint32_t)memory[at->b];
    if (at->opcode == OP_LOAD_OLD)
        read_log_add(log, address);
    else if (at->opcode == OP_LOAD || at->opcode == OP_COPY)
        add_slots(log, settled, address, at->opcode == OP_COPY ? at->c : 1);
    else
        add_slots(log, settled, at->opcode == OP_REAL_LOAD ? address : at->b,
                  at->opcode == OP_REAL_FUNCTION ? SLOTS_OF_THREE_DOUBLES : SLOTS_OF_A_DOUBLE);
}

void read_log_add_instruction(struct read_log *log, const struct instruction *at, const int32_t *memory,
                              const bool *settled) {
    const uint32_t read = operands[at->opcode];
    add_slots(log, settled, at->a, (read & READS_A) != 0);
    add_slots(log, settled, at->b, (read & READS_B) != 0);
    add_slots(log, settled, at->c, (read & READS_C) != 0);
    if (read & READS_MORE)
        add_more(log, at, memory, settled);
}
