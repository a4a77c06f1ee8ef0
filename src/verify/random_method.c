#include "verify/random_method.h"

#include "base/text.h"
#include "engine/random/random_runs.h"
#include "engine/random/shorten.h"

#include <inttypes.h>

struct turn {
    struct inquiry *inquiry;
    uint64_t steps;
};

static void take_turn(void *argument) {
    const struct turn *turn = argument;
    struct inquiry *inquiry = turn->inquiry;
    if (!inquiry->runs)
        inquiry->runs = random_runs_create(inquiry->task, inquiry->goal, inquiry_ceilings(inquiry));
    inquiry->has_random_run = random_runs_continue(inquiry->runs, turn->steps);
}

// A fault here, as in the goal or from a zone that grows past the limit, is left for a search to meet and explain.
bool continue_random_runs(struct inquiry *inquiry, uint64_t steps) {
    struct diagnostic fault;
    if (inquiry->has_random_run || !inquiry->may_run_at_random ||
        pool_try(inquiry->task->pool, take_turn, &(struct turn){inquiry, steps}, &fault))
        return inquiry->has_random_run;
    if (diagnostic_is_limit(&fault) && fault.kind != FAULT_OVERFLOW)
        pool_raise(inquiry->task->pool, &fault);
    inquiry->may_run_at_random = false;
    return false;
}

static void mark(const struct task *task, struct trace *trace, uint32_t state, const struct formula *formula,
                 bool holds) {
    if (!formula->span.source)
        return;
    const struct mark added = {state, holds, span_text(task->result->pool, formula->span)};
    FOR_EACH (earlier, &trace->marks)
        if (earlier->state == state && earlier->holds == holds && string_equal(earlier->text, added.text))
            return;
    PUSH(task->result->pool, &trace->marks, added);
}

// Marks the subformulas whose truth follows from that of the formula, as the backward engine does on its traces.
static void mark_parts(const struct task *task, struct trace *trace, uint32_t state, const struct formula *formula,
                       bool holds) {
    mark(task, trace, state, formula, holds);
    if (formula->kind == FORMULA_NOT || formula->kind == FORMULA_FREEZE) {
        mark_parts(task, trace, state, formula->left, holds != (formula->kind == FORMULA_NOT));
    } else if (formula->kind == FORMULA_UNTIL) {
        mark_parts(task, trace, trace->steps.count, formula->right, true);
    } else if (formula->kind == (holds ? FORMULA_AND : FORMULA_OR) && !formula->span.source) {
        mark_parts(task, trace, state, formula->left, holds);
        mark_parts(task, trace, state, formula->right, holds);
    }
}

struct finding {
    const struct inquiry *inquiry;
    uint64_t work;
};

static struct trace *build_trace(void *argument) {
    const struct finding *finding = argument;
    const struct inquiry *inquiry = finding->inquiry;
    struct symbolic_run *run = inquiry->runs->run;
    const uint32_t found = run->at.moves.offsets.count;
    symbolic_run_shorten(run, finding->work);
    task_log(inquiry->task, "random-runs: run %" PRIu64 " met the goal in %u steps, shortened to %u",
             inquiry->runs->count, found, run->at.moves.offsets.count);
    struct trace *trace = symbolic_run_trace(run);
    mark_parts(inquiry->task, trace, 0, inquiry->whole, !inquiry->negated);
    return trace;
}

enum setback report_random_run(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    task_attach_trace(task, build_trace,
                      &(struct finding){inquiry, limit / weight_of_state(task->network) + inquiry->runs->run->work});
    task->result->symmetric_members = 0;
    return inquiry_settle(inquiry, true);
}
