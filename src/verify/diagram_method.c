#include "verify/diagram_method.h"

#include "base/text.h"
#include "engine/backward/graph_builder.h"
#include "engine/backward/witness.h"
#include "engine/diagram/search.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    TURN_GROWTH = 4,  // a turn is worth its checks once the share has grown by one part in so many
    MOST_OVERRUN = 3, // times the share, for a step that cannot pause; then the search starts again later
    FIRST_REPORT = 1000000,
    MEMORY_PARTS = 2, // of the limit, one of which a search that is behind leaves to the others
};

struct diagram_attempt {
    struct task task;              // its pool is NULL while there is no search
    struct diagram_search *search; // may be NULL
    enum diagram_outcome outcome;
    struct diagram_progress progress;
    uint64_t lost;      // work of searches that were abandoned
    uint64_t due, most; // the work at which its turn ends, and at which it is abandoned; 0 for never
    uint64_t next;      // the sure share at which its next turn comes
    bool is_ahead;
};

static struct diagram_attempt *attempt_of(struct inquiry *inquiry) {
    if (!inquiry->diagram)
        inquiry->diagram = NEW(inquiry->task->pool, struct diagram_attempt);
    return inquiry->diagram;
}

static void abandon(struct diagram_attempt *attempt) {
    pool_destroy(attempt->task.pool);
    *attempt = (struct diagram_attempt){.lost = attempt->lost + attempt->most};
}

static void take_turn(void *argument) {
    struct inquiry *inquiry = argument;
    struct diagram_attempt *attempt = inquiry->diagram;
    if (!attempt->search) {
        const struct ceilings *ceilings = inquiry_ceilings(inquiry);
        attempt->task = task_branch(inquiry->task);
        attempt->search = diagram_search_create(&attempt->task, inquiry->goal, ceilings, attempt->most);
    }
    attempt->outcome = diagram_search_run(attempt->search, attempt->due, attempt->most);
    attempt->progress = diagram_search_progress(attempt->search);
}

static uint64_t work_due(const struct diagram_attempt *attempt, struct diagram_share share) {
    const double earned = (double)share.sure + attempt->progress.states * (double)share.per_state;
    return earned < (double)share.most ? (uint64_t)earned : share.most;
}

// A fault here is left for the other searches to meet and explain.
static void give_up(struct inquiry *inquiry, const struct diagnostic *fault) {
    abandon(inquiry->diagram);
    if (fault->kind == FAULT_TIMEOUT || fault->kind == FAULT_INTERRUPT)
        pool_raise(inquiry->task->pool, fault);
    inquiry->may_use_diagram = fault->kind == FAULT_UNDECIDED || fault->kind == FAULT_MEMORY;
    task_log(inquiry->task, "diagram: %s: %s", fault->kind == FAULT_UNSUPPORTED ? "does not apply" : "set aside",
             fault->message);
}

static bool is_short_of_memory(const struct budget *budget) {
    return budget->memory_limit && budget->memory_used > budget->memory_limit / MEMORY_PARTS;
}

bool continue_diagram(struct inquiry *inquiry, struct diagram_share share) {
    struct diagram_attempt *attempt = inquiry->may_use_diagram ? attempt_of(inquiry) : NULL;
    struct diagnostic fault;
    if (!attempt || inquiry->diagram_takes_over || share.sure < attempt->next || share.sure < 2 * attempt->lost)
        return inquiry->diagram_takes_over;
    attempt->next = share.sure + share.sure / TURN_GROWTH;
    share.sure -= attempt->lost;
    while (attempt->outcome == DIAGRAM_PAUSED &&
           work_due(attempt, share) > attempt->progress.work + attempt->progress.work / TURN_GROWTH / 2) {
        attempt->due = work_due(attempt, share);
        attempt->most = MOST_OVERRUN * attempt->due;
        if (!pool_try(inquiry->task->pool, take_turn, inquiry, &fault)) {
            give_up(inquiry, &fault);
            return false;
        }
    }
    attempt->is_ahead = attempt->progress.states * (double)share.per_state > (double)attempt->progress.work;
    inquiry->diagram_takes_over = attempt->outcome != DIAGRAM_PAUSED;
    if (!inquiry->diagram_takes_over && !attempt->is_ahead && is_short_of_memory(pool_budget(inquiry->task->pool))) {
        diagnostic_set(&fault, FAULT_MEMORY, "the other search needs the memory");
        give_up(inquiry, &fault);
    }
    return inquiry->diagram_takes_over;
}

bool diagram_last_turn(struct inquiry *inquiry, struct diagram_share share) {
    struct diagram_attempt *attempt = attempt_of(inquiry);
    attempt->lost = attempt->next = 0;
    return inquiry->diagram_takes_over = continue_diagram(inquiry, share) || attempt->is_ahead;
}

// An exploration that a limit ends still tells how many states it had met.
static void take_all_turns(void *argument) {
    struct inquiry *inquiry = argument;
    struct diagram_attempt *attempt = inquiry->diagram;
    char growth[GROWTH_TEXT_SIZE];
    attempt->most = 0;
    do {
        attempt->due = FIRST_REPORT + attempt->progress.work + attempt->progress.work / TURN_GROWTH;
        take_turn(inquiry);
        snprintf(growth, sizeof growth, "the diagrams hold about %.2g states in %" PRIu64 " nodes",
                 fmin(attempt->progress.states, DBL_MAX), attempt->progress.nodes);
        budget_set_growth(pool_budget(inquiry->task->pool), growth);
        if (!inquiry->whole)
            diagram_search_count(attempt->search);
    } while (attempt->outcome == DIAGRAM_PAUSED);
    task_log(inquiry->task, "diagram: after %" PRIu64 " steps, %s", attempt->progress.work, growth);
}

// Returns NULL, or why the engine does not apply.
static const char *run_to_end(struct inquiry *inquiry) {
    const struct task *task = inquiry->task;
    struct diagram_attempt *attempt = attempt_of(inquiry);
    struct diagnostic fault;
    if (pool_try(task->pool, take_all_turns, inquiry, &fault)) {
        if (attempt->outcome == DIAGRAM_ERROR)
            diagram_search_raise(attempt->search);
        return NULL;
    }
    abandon(attempt);
    if (fault.kind != FAULT_UNSUPPORTED)
        pool_raise(task->pool, &fault);
    budget_set_growth(pool_budget(task->pool), "");
    return string_format(task->pool, fault.line ? "%s (line %u)" : "%s", fault.message, fault.line);
}

static const char *objection_to_query(const struct inquiry *inquiry) {
    if (inquiry->task->options.trace_choice == TRACE_SHORTEST)
        return "it does not find shortest traces";
    if (!inquiry->goal && formula_reachability_goal(inquiry->sought))
        return "it cannot show that each of several initial states has a run";
    return inquiry->goal ? NULL : "it decides only reachability and safety";
}

struct witness {
    const struct inquiry *inquiry;
    struct trace *trace;
    struct diagnostic fault;
    bool goal_fails;
};

static void follow_path(void *argument) {
    struct witness *witness = argument;
    const struct inquiry *inquiry = witness->inquiry;
    struct task *follower = &inquiry->diagram->task;
    const state_vector path = diagram_search_path(inquiry->diagram->search, follower);
    witness->trace =
        witness_find(checker_create(graph_of_path(follower, inquiry->whole, &path)), inquiry->whole, !inquiry->negated);
}

static struct trace *build_trace(void *argument) {
    struct witness *witness = argument;
    struct pool *pool = witness->inquiry->task->pool;
    witness->goal_fails = !pool_try(pool, follow_path, witness, &witness->fault);
    if (witness->goal_fails && witness->fault.kind != FAULT_RUNTIME) {
        witness->goal_fails = false;
        pool_raise(pool, &witness->fault);
    }
    return witness->trace;
}

// The search may move on from a state before it tests it, so the goal can be an invalid evaluation on the way.
static void attach_trace(const struct inquiry *inquiry, const struct task *task) {
    struct witness witness = {.inquiry = inquiry};
    task_attach_trace(task, build_trace, &witness);
    if (witness.goal_fails)
        pool_raise(task->pool, &witness.fault);
}

enum setback search_diagram(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    inquiry->objection = objection_to_query(inquiry);
    inquiry->objection = inquiry->objection ? inquiry->objection : run_to_end(inquiry);
    if (inquiry->objection) {
        inquiry->diagram_takes_over = inquiry->may_use_diagram = false;
        return SETBACK_DOES_NOT_APPLY;
    }
    task->result->symmetric_members = 0;
    if (inquiry->diagram->outcome == DIAGRAM_GOAL)
        attach_trace(inquiry, task);
    return inquiry_settle(inquiry, inquiry->diagram->outcome == DIAGRAM_GOAL);
}

bool explore_by_diagram(const struct task *task) {
    struct inquiry inquiry = {.task = task};
    task->result->engine = ENGINE_DIAGRAM;
    task->result->method = "diagram";
    const char *objection = run_to_end(&inquiry);
    if (objection) {
        warn_without_diagram(task, objection);
        task->result->discrete_digits = NULL;
    }
    return !objection;
}

void warn_without_diagram(const struct task *task, const char *reason) {
    const char *warning = string_format(task->pool, "the diagram engine does not apply: %s", reason);
    FOR_EACH (earlier, &task->result->warnings)
        if (string_equal(*earlier, warning))
            return;
    task_warn(task, "%s", warning);
}
