// Notes which slots of the state some code reads before it has written them. What the code does depends on no others.
#ifndef ZONESTEP_CODE_READ_LOG_H
#define ZONESTEP_CODE_READ_LOG_H

#include "code/program.h"

struct read_log {
    bool active;
    bool *noted;        // by slot
    index_vector slots; // in the order of their first reads
};

// Empties the log and makes it active. The program must not grow once this has been called.
void read_log_begin(struct read_log *log, struct pool *pool, const struct program *program);

static inline void read_log_add(struct read_log *log, uint32_t slot) {
    if (!log->noted[slot]) {
        log->noted[slot] = true;
        log->slots.items[log->slots.count++] = slot;
    }
}

// Whether an instruction reads the slot that is its first, second or third operand.
bool read_log_reads_operand(const struct instruction *at, uint32_t operand);

// For an instruction that is about to run. `settled` says by slot whether its value is not the state's any more.
void read_log_add_instruction(struct read_log *log, const struct instruction *at, const int32_t *memory,
                              const bool *settled);

#endif
