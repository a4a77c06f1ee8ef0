// One query being answered: what every engine is given, and where it leaves what it finds.
#ifndef ZONESTEP_ENGINE_TASK_H
#define ZONESTEP_ENGINE_TASK_H

#include "engine/result.h"
#include "step/predicate.h"
#include "step/successors.h"

struct independent_parts;

struct task {
    struct pool *pool; // for work; destroyed when the query is answered
    const struct network *network;
    const struct program *program;
    uint32_t clock_count; // with the formula's own
    struct verify_options options;
    struct result *result;
    bool warns_of_timelocks;
    const struct symmetry *symmetry;     // may be NULL
    const struct forgetting *forgetting; // may be NULL
    const struct liveness *liveness;     // may be NULL

    // If the network is one component of the query's; else NULL.
    const struct independent_parts *parts;
    uint32_t component;

    // Hears from a long search now and then, and may raise. May be NULL.
    void (*on_progress)(void *context);
    void *progress_context;

    // A run along `path` to a state in which `guard` holds and an invalid evaluation follows. NULL for no trace.
    struct trace *(*trace_to_error)(const struct task *task, const state_vector *path, struct constraints guard);
};

// The same task, with a pool of its own that the caller destroys.
struct task task_branch(const struct task *task);

void task_set_symmetry(struct task *task, const struct symmetry *symmetry); // accepts NULL

// Counts the zones that were visited or stored, whichever are more, and long runs of the model's code. It stands for
// time, so it leaves out what other ranks visited meanwhile.
uint64_t task_effort(const struct task *task);
void task_note_progress(const struct task *task);

// About how many times as long a step takes as in a small network.
static inline uint64_t weight_of_state(const struct network *network) {
    enum { WORDS_OF_A_SMALL_STATE = 32 };
    return 1 + network->state_words / WORDS_OF_A_SMALL_STATE;
}

// These heed the reductions that are switched off. The formula may be NULL.
const struct ceilings *task_ceilings(const struct task *task, struct observation observation);
void task_use_symmetry(struct task *task, const struct formula *formula);
void task_init_evaluator(const struct task *task, struct pool *pool, struct evaluator *evaluator);
void task_init_successors(const struct task *task, struct pool *pool, const struct ceilings *ceilings,
                          bool up_to_symmetry, struct successors *successors);

// The rate that makes the zones over-approximate when a formula, or NULL, is observed; else NULL.
const struct term *task_stopwatch(const struct task *task, const struct formula *formula);
// Raises FAULT_UNDECIDED at the ceilings' stopwatch.
_Noreturn void stopwatch_give_up(struct pool *pool, const struct ceilings *ceilings, const char *reason);

// Does nothing unless the options have a log.
void task_log(const struct task *task, const char *format, ...) PRINTF_LIKE(2);

void task_warn(const struct task *task, const char *format, ...) PRINTF_LIKE(2);

// Runs `build`, which returns a trace in the result's pool or NULL, validates the trace and makes it the result's. If
// resources run out, the result gets a warning instead.
void task_attach_trace(const struct task *task, struct trace *(*build)(void *), void *context);

// Whether the network has one initial state, so that "from some" and "from every initial state" mean the same.
bool task_has_one_start(const struct task *task);

#endif
