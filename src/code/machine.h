// Runs compiled code. Clocks have no values here, unless the machine is concrete: code emits the constraints and
// updates that apply to them.
#ifndef ZONESTEP_CODE_MACHINE_H
#define ZONESTEP_CODE_MACHINE_H

#include "code/alternatives.h"
#include "code/compile.h"
#include "code/concrete.h"
#include "code/native.h"
#include "code/read_log.h"

// Loop rounds and calls allowed in one evaluation.
enum { MOST_EVALUATION_STEPS = 50000000 };

// About so many take as long as the rest of a search's step from one zone.
enum { ROUNDS_IN_A_STEP = 256 };

enum outcome { OUTCOME_FALSE, OUTCOME_TRUE, OUTCOME_FAULT };

// Clock `clock` becomes `offset` plus the value that clock `source` had before the step.
struct clock_update {
    uint32_t clock, source;
    int32_t offset;
};

// Stands for a rate that is no integer.
enum { RATE_REAL = INT32_MIN };

struct clock_rate {
    uint32_t clock;
    int32_t rate;
    uint32_t instruction;
};

typedef VECTOR(struct clock_rate) rate_vector;

// An invalid evaluation: the instruction, and the values that it met.
struct evaluation_fault {
    uint32_t instruction;
    int32_t first, second;
};

struct overwritten {
    uint32_t slot;
    int32_t value;
};

// The program as native code, which is made once it has run for about as long as that takes.
struct translated {
    const struct native_code *code; // may be NULL
    int64_t wait;                   // runs and rounds until then; 0 for never
};

struct machine {
    struct pool *pool;
    const struct program *program;
    VECTOR(int32_t) memory;
    VECTOR(bool) journalled;
    VECTOR(struct overwritten) journal;  // each state slot written since the last machine_undo(), once
    constraint_vector constraints;       // appended to; the user empties it
    VECTOR(struct clock_update) updates; // since the last machine_undo(), one for each clock
    rate_vector rates;                   // like `constraints`
    struct alternatives alternatives;
    int32_t result;
    uint64_t rounds; // of loops, and calls; the user may take from it
    struct evaluation_fault fault;
    struct concrete *concrete; // if set, clocks are read and set there at once, and random functions work
    struct read_log reads;
    struct translated native[2]; // without a log of reads, and with one
    const struct slot *slots;    // the program's, for that code
};

void machine_init(struct machine *machine, struct pool *pool, const struct program *program);

// Lets it run native code, soon or `at_once`. It must not catch up afterwards.
void machine_allow_native(struct machine *machine, bool at_once);

// Takes in slots that were added to the program since.
void machine_catch_up(struct machine *machine);

// Runs code that makes no choice. A value is left in `result`; an update is false if it disables its step.
enum outcome machine_run(struct machine *machine, uint32_t entry);

// After the code has run.
static inline double machine_real(const struct machine *machine, struct real_code code) {
    return code.is_whole ? machine->memory.items[code.slot] : real_from_slots(machine->memory.items + code.slot);
}

// Runs a value's code, and raises a fault.
int32_t machine_evaluate(struct machine *machine, uint32_t entry);

// A condition holds in any of its alternatives. After each machine_run() of its code, this prepares the next
// alternative, or returns false after the last. It must be called until then.
static inline bool machine_next_alternative(struct machine *machine) {
    return machine->alternatives.choices.count && alternatives_next(&machine->alternatives);
}

// For a reader other than the code, which the log of reads must show too.
static inline int32_t machine_read(struct machine *machine, uint32_t slot) {
    if (machine->reads.active)
        read_log_add(&machine->reads, slot);
    return machine->memory.items[slot];
}

void machine_write(struct machine *machine, uint32_t slot, int32_t value);
void machine_undo(struct machine *machine);

// Empties the journal.
static inline void machine_keep(struct machine *machine) {
    FOR_EACH (old, &machine->journal)
        machine->journalled.items[old->slot] = false;
    machine->journal.count = 0;
}

// Whether it ran into MOST_EVALUATION_STEPS, and so took long to meet.
bool evaluation_fault_is_slow(const struct program *program, struct evaluation_fault fault);
// Whether the model is right, and only uses what the machine cannot evaluate.
bool evaluation_fault_is_unsupported(const struct program *program, struct evaluation_fault fault);
void evaluation_fault_describe(const struct program *program, struct evaluation_fault fault,
                               struct diagnostic *diagnostic);
void machine_describe_fault(const struct machine *machine, struct diagnostic *diagnostic); // its last
_Noreturn void machine_raise(const struct machine *machine, struct evaluation_fault fault);

#endif
