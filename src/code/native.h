// Translates a program's instructions into x86-64 code, one by one. The code works on a machine's memory, and does only
// the common cases. Before any other instruction, and before one that would fail, it stops and leaves that to the
// interpreter. So errors, clocks and doubles have one implementation, and no C function is ever called from it.
#ifndef ZONESTEP_CODE_NATIVE_H
#define ZONESTEP_CODE_NATIVE_H

#include "code/program.h"

// Where the code finds things, as offsets into the `owner` that it is given.
struct native_owner {
    size_t slots;                     // a pointer to the program's
    size_t journal, journal_count;    // a pointer to pairs of a slot and its old value, with room for all slots
    size_t noted, reads, reads_count; // those of a read log
};

// Returns where it stopped in the lower half. In the upper is what is left of `rounds`, which it uses up like fuel.
typedef uint64_t native_function(int32_t *memory, bool *journalled, void *owner, uint32_t rounds, const void *start);

struct native_code {
    native_function *run;
    uint8_t *bytes;
    size_t size;
    uint32_t *starts; // by instruction: its offset if the code can start there, and else 0
    uint32_t count;   // of instructions
};

// Returns NULL on other processors, and where the system gives no executable memory. The code lives as long as `pool`.
const struct native_code *native_translate(struct pool *pool, const struct program *program, struct native_owner owner,
                                           bool logs_reads);

#endif
