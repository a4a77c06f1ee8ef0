#include "engine/task.h"

#include "analysis/ceiling_symmetry.h"
#include "base/text.h"
#include "engine/cluster.h"
#include "trace/runner.h"

struct task task_branch(const struct task *task) {
    struct task branch = *task;
    branch.pool = pool_child(task->pool);
    return branch;
}

const struct ceilings *task_ceilings(const struct task *task, struct observation observation) {
    observation.two_sided |= (task->options.without & REDUCTION_LU) != 0;
    observation.unguarded = task->options.without & REDUCTION_GUARDED_BOUNDS;
    struct ceilings *ceilings = ceilings_compute(task->pool, task->network, task->program, observation);
    if (task->symmetry)
        ceilings_make_symmetric(task->pool, ceilings, task->symmetry);
    return ceilings;
}

const struct term *task_stopwatch(const struct task *task, const struct formula *formula) {
    const struct observation observation = {.formula = formula, .clock_count = task->clock_count};
    return task->network->has_rates ? task_ceilings(task, observation)->stopwatch : NULL;
}

void stopwatch_give_up(struct pool *pool, const struct ceilings *ceilings, const char *reason) {
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_UNDECIDED, "with this stopwatch, zones only over-approximate, and %s", reason);
    span_locate(ceilings->stopwatch->span, &fault);
    pool_raise(pool, &fault);
}

void task_set_symmetry(struct task *task, const struct symmetry *symmetry) {
    task->symmetry = symmetry;
    task->result->symmetric_members = symmetry ? symmetry->count : 0;
}

void task_use_symmetry(struct task *task, const struct formula *formula) {
    if (!(task->options.without & REDUCTION_SYMMETRY))
        task_set_symmetry(
            task, symmetry_find(task->pool, task->network, task->program, formula, MOST_SYMMETRY_WORK).symmetry);
}

uint64_t task_effort(const struct task *task) {
    const struct budget *budget = pool_budget(task->pool);
    const uint64_t elsewhere = task->options.cluster ? task->options.cluster->question.visited_elsewhere : 0;
    const uint64_t zones = budget->visited > budget->stored ? budget->visited : budget->stored;
    return (zones > elsewhere ? zones - elsewhere : 0) + budget->model_steps;
}

void task_note_progress(const struct task *task) {
    if (task->on_progress)
        task->on_progress(task->progress_context);
}

static void allow_native_code(const struct task *task, struct machine *machine) {
    if (!(task->options.without & REDUCTION_NATIVE_CODE))
        machine_allow_native(machine, task->options.eager_native_code);
}

void task_init_evaluator(const struct task *task, struct pool *pool, struct evaluator *evaluator) {
    evaluator_init(evaluator, pool, task->network, task->program);
    allow_native_code(task, &evaluator->stepper.machine);
}

void task_init_successors(const struct task *task, struct pool *pool, const struct ceilings *ceilings,
                          bool up_to_symmetry, struct successors *successors) {
    successors_init(successors, pool, task->network, task->program, ceilings);
    allow_native_code(task, &successors->stepper.machine);
    successors_use_symmetry(successors, task->symmetry, up_to_symmetry);
    successors->forgetting = task->forgetting;
    successors->liveness = task->liveness;
    successors->planner.remembers &= !(task->options.without & REDUCTION_TABLES);
    successors->frame_table.remembers &= !(task->options.without & REDUCTION_TABLES);
    if (task->options.eager_tables)
        frame_table_start(&successors->frame_table);
}

void task_log(const struct task *task, const char *format, ...) {
    if (!task->options.log)
        return;
    struct text text = {.pool = task->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    task->options.log(task->options.log_context, text_string(&text));
}

void task_warn(const struct task *task, const char *format, ...) {
    struct text text = {.pool = task->result->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(text.pool, &task->result->warnings, text_string(&text));
}

struct attachment {
    const struct task *task;
    struct trace *(*build)(void *);
    void *context;
};

static bool ends_in_deadlock(const struct task *task, const struct trace *trace) {
    struct runner runner;
    runner_init(&runner, task->pool, task->network);
    runner_start(&runner, trace->initial, trace->initial_clocks);
    FOR_EACH (step, &trace->steps) {
        runner_delay(&runner, step->delay);
        if (step->edge_count)
            runner_fire(&runner, step->edges, step->edge_count);
    }
    return runner_is_deadlocked(&runner);
}

static void attach(void *argument) {
    const struct attachment *attachment = argument;
    const struct task *task = attachment->task;
    struct trace *trace = attachment->build(attachment->context);
    if (!trace)
        return;
    if (task->forgetting || task->liveness || (trace->steps.count && !trace->steps.items[0].state))
        trace_complete(task->pool, task->result->pool, trace);
    else
        trace_validate(task->pool, trace);
    if (trace->ending == ENDING_STOP && ends_in_deadlock(task, trace))
        trace->ending = ENDING_DEADLOCK;
    task->result->trace = trace;
}

void task_attach_trace(const struct task *task, struct trace *(*build)(void *), void *context) {
    struct diagnostic fault;
    if (task->options.no_trace || pool_try(task->pool, attach, &(struct attachment){task, build, context}, &fault))
        return;
    if (fault.kind == FAULT_INTERNAL || !(diagnostic_is_limit(&fault) || fault.kind == FAULT_UNSUPPORTED))
        pool_fail(task->pool, FAULT_INTERNAL, "a self-check failed, so the verdict is withheld: %s", fault.message);
    task_warn(task, "there is no trace: %s", fault.message);
}

bool task_has_one_start(const struct task *task) {
    return task->network->starts.count == 1 && task->network->starts.items[0].is_single;
}
