// Runs terms on an unknown state, and gives what they do in normal form: calls are inlined, loops unrolled, and an
// access through a computed address becomes a case for each slot. What resists that raises FAULT_UNSUPPORTED.
#ifndef ZONESTEP_ANALYSIS_SYMBOLIC_EXECUTOR_H
#define ZONESTEP_ANALYSIS_SYMBOLIC_EXECUTOR_H

#include "analysis/symbolic/normal.h"
#include "model/network.h"

// A cell is a slot of the program or, numbered after those, a clock.
struct change {
    uint32_t cell, value;
};

typedef VECTOR(struct change) change_vector;

// A return that may have been taken, and the changes since the call.
struct departure {
    uint32_t condition;
    change_vector changes;
};

struct executor {
    struct normals *normals;
    const struct network *network;
    const struct program *program;

    // Since executor_reset().
    index_vector faults, refusals; // when an evaluation is invalid, and when it disables the step
    index_vector reads;            // cells, perhaps repeated
    bool simultaneous;             // some assignment was

    index_vector conditions; // that lead here; a caller may push one for a while
    uint32_t *values;        // by cell; NONE while it is unchanged
    uint32_t *owners;        // by slot: the process whose location it holds, or NONE
    bool *marked;
    change_vector log; // the values that were overwritten
    VECTOR(struct departure) departures;
    uint32_t call_conditions, call_log, depth;
    bool ended; // this branch has returned or failed
};

void executor_init(struct executor *executor, struct normals *normals, const struct network *network,
                   const struct program *program);
void executor_reset(struct executor *executor);

uint32_t executor_run(struct executor *executor, const struct term *term);

uint32_t executor_read(struct executor *executor, uint32_t cell);
// Gives a slot a known value, until the next reset.
void executor_assume(struct executor *executor, uint32_t slot, int32_t value);

// The cells written since the log had this length, each once, with their present values.
change_vector executor_changes(struct executor *executor, uint32_t since);

// The atom for a state slot or a clock.
uint32_t executor_atom(struct executor *executor, uint32_t cell);

#endif
