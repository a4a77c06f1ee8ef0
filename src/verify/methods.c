// The rows of the table are tried from the top. The first that applies runs, and if it gives up, its reason decides
// which of the later ones apply. A row that over-approximates never reports a goal or an error: it gives up.
#include "verify/methods.h"

#include "analysis/dataflow/components.h"
#include "base/text.h"
#include "engine/backward/graph_builder.h"
#include "engine/backward/timelock.h"
#include "engine/backward/witness.h"
#include "verify/diagram_method.h"
#include "verify/forward_methods.h"
#include "verify/random_method.h"
#include "verify/sample_method.h"
#include "verify/slicing_method.h"
#include "verify/with_symmetry.h"

#include <inttypes.h>

enum {
    // Hulls usually win as soon as the passed list is crowded, which takes some thousands of zones by itself.
    FIRST_TRY_ZONES = 1,

    // For a goal that hulls meet and cannot confirm. Forward and backward searches each defeat the other on some
    // models, so the exact search gets about a second before the backward engine starts.
    SECOND_TRY_ZONES = 1000000,

    // Once an earlier query has shown the zones to be crowded, a search for cycles on exact ones is worth only what an
    // early answer takes.
    CYCLE_VISITS_IF_CROWDED = 2000,

    // A search that ends within a few milliseconds gives a shorter trace than a random run would, and owes it no time.
    EFFORT_BEFORE_RANDOM_RUNS = 2000,

    // A random step costs about as much as a visit, so a proof takes a tenth longer. The first runs come at once, since
    // one or two are often enough.
    EFFORT_FOR_EACH_RANDOM_STEP = 10,
    FIRST_RANDOM_STEPS = 400,

    // Who asks E<> p expects a run. So once that has taken some hundredths of a second, they get half of the time.
    EFFORT_BEFORE_EQUAL_SHARES = 20000,

    // About half a second: enough to count through all the values of an `int` several times.
    EFFORT_BEFORE_SLICING = 400000,
    STATES_WORTH_SLICING = 20000,

    // Besides as much as it took to find the run. That is enough to try leaving out each step of a hundred.
    SHORTENING_STEPS = 10000,

    // A search of fewer states is quick, and so are fixpoints on them. Samples take up to a tenth of a longer one.
    EFFORT_BEFORE_SAMPLES = 5000,
    EFFORT_FOR_EACH_SAMPLED_STEP = 16,

    // A component is smaller than the network, so one that is crowded is better left to the hulls of the whole.
    COMPONENT_ZONES = 100000,

    // Diagrams take a millisecond or two to show what they are worth, and a search has run ten times as long by then.
    EFFORT_BEFORE_DIAGRAMS = 16000,
    FIRST_DIAGRAM_STEPS = 30000,

    // A visit takes about as long as so many of their steps. They are sure of a thirtieth of the time, and each state
    // that they reach earns them the visit that it saves. A ninth is left to the search and its random runs.
    DIAGRAM_STEPS_IN_A_VISIT = 12,
    EFFORT_FOR_EACH_DIAGRAM_STEP = 3,
    MOST_DIAGRAM_SHARES = 8,

    // That makes them sure of about a second, before the user is told that there is no answer.
    EFFORT_OF_LAST_TURN = 20000000,
};

static bool has_stopwatches(struct inquiry *inquiry) {
    return inquiry->goal && inquiry->task->network->has_rates && inquiry_ceilings(inquiry)->stopwatch;
}

static bool zones_are_exact(struct inquiry *inquiry) {
    return (inquiry->goal || !inquiry->whole) && !has_stopwatches(inquiry) && !inquiry_is_overtaken(inquiry);
}

static bool cache_applies(struct inquiry *inquiry) {
    return zones_are_exact(inquiry) && !(inquiry->goal && inquiry->goal->timed) && inquiry_cache(inquiry);
}

static bool components_apply(struct inquiry *inquiry) {
    const struct task *task = inquiry->task;
    if (inquiry->goal && zones_are_exact(inquiry) && task_has_one_start(task) && inquiry->setback == SETBACK_NONE &&
        !(task->options.without & REDUCTION_COMPONENTS))
        inquiry->parts = components_of_network(task->pool, task->network, task->program, inquiry->goal);
    return inquiry->parts;
}

static uint64_t random_steps_due(const struct inquiry *inquiry, uint64_t effort) {
    const bool expects_run = !inquiry->negated && effort > EFFORT_BEFORE_EQUAL_SHARES;
    return FIRST_RANDOM_STEPS + effort / EFFORT_FOR_EACH_RANDOM_STEP +
           (expects_run ? effort - EFFORT_BEFORE_EQUAL_SHARES : 0);
}

// The states in the cache show how long the search will be, and that no variable leaves its range.
static bool slicing_is_urgent(const struct inquiry *inquiry) {
    const struct state_cache *cache = inquiry_complete_search(inquiry);
    return cache && cache->states.count >= STATES_WORTH_SLICING && inquiry->goal->timed && inquiry->negated;
}

static uint64_t effort_of(const struct inquiry *inquiry) {
    const uint64_t now = task_effort(inquiry->task);
    return now > inquiry->effort_before ? now - inquiry->effort_before : 0;
}

static struct diagram_share diagram_share_of(uint64_t effort) {
    return (struct diagram_share){FIRST_DIAGRAM_STEPS + effort / EFFORT_FOR_EACH_DIAGRAM_STEP, DIAGRAM_STEPS_IN_A_VISIT,
                                  effort * DIAGRAM_STEPS_IN_A_VISIT * MOST_DIAGRAM_SHARES};
}

static bool diagram_for(struct inquiry *inquiry, uint64_t effort) {
    return effort >= EFFORT_BEFORE_DIAGRAMS && continue_diagram(inquiry, diagram_share_of(effort));
}

static bool work_beside_search(void *context) {
    struct inquiry *inquiry = context;
    const uint64_t now = task_effort(inquiry->task);
    const uint64_t effort = effort_of(inquiry);
    if (effort * weight_of_state(inquiry->task->network) >= EFFORT_BEFORE_RANDOM_RUNS &&
        continue_random_runs(inquiry, random_steps_due(inquiry, effort)))
        return true;
    if (diagram_for(inquiry, effort * weight_of_state(inquiry->task->network)))
        return true;
    if (effort < (slicing_is_urgent(inquiry) ? EFFORT_BEFORE_RANDOM_RUNS : EFFORT_BEFORE_SLICING))
        return false;
    const bool proved = try_slicing(inquiry, decide);
    inquiry->effort_before += task_effort(inquiry->task) - now;
    return proved;
}

static bool sample_for(struct inquiry *inquiry, uint64_t effort, bool is_beside_search) {
    return effort >= EFFORT_BEFORE_SAMPLES &&
           continue_samples(inquiry, effort / EFFORT_FOR_EACH_SAMPLED_STEP, is_beside_search);
}

static void sample_beside_search(void *context) {
    struct inquiry *inquiry = context;
    task_note_progress(inquiry->task);
    if (sample_for(inquiry, effort_of(inquiry), true))
        pool_fail(inquiry->task->pool, FAULT_INTERRUPT, "a sample has the answer");
}

static bool has_slice(struct inquiry *inquiry) {
    return inquiry->sliced;
}

static bool has_random_run(struct inquiry *inquiry) {
    return inquiry->has_random_run;
}

static bool diagram_is_chosen(struct inquiry *inquiry) {
    return inquiry->whole && inquiry->task->options.engine == ENGINE_DIAGRAM;
}

static bool diagram_takes_over(struct inquiry *inquiry) {
    return inquiry->diagram_takes_over;
}

// A hull would join zones from the two sides of a diagonal.
static bool hulls_apply(struct inquiry *inquiry) {
    return zones_are_exact(inquiry) && inquiry->may_use_hulls &&
           inquiry->task->options.trace_choice != TRACE_SHORTEST && !inquiry_ceilings(inquiry)->diagonals.count;
}

static bool first_try_applies(struct inquiry *inquiry) {
    const struct state_cache *cache = inquiry_cache(inquiry);
    return hulls_apply(inquiry) && !inquiry->task->options.eager_hulls && !(cache && cache->crowded);
}

static bool may_leave_goal_open(const struct inquiry *inquiry) {
    return inquiry->setback == SETBACK_GOAL_IN_HULLS && may_go_backward(inquiry->task);
}

static bool second_try_applies(struct inquiry *inquiry) {
    return may_leave_goal_open(inquiry) && !inquiry->task->options.eager_hulls;
}

static bool whole_search_applies(struct inquiry *inquiry) {
    return zones_are_exact(inquiry) && !may_leave_goal_open(inquiry) && inquiry->setback != SETBACK_STILL_CROWDED;
}

static bool is_response(struct inquiry *inquiry) {
    return inquiry->response && !inquiry->sample && !inquiry->task->options.eager_past_cycles;
}

static bool hull_cycles_apply(struct inquiry *inquiry) {
    const struct response_pattern *pattern = inquiry->response;
    return pattern && !inquiry->sample && (inquiry->has_crowded_cycles || inquiry->task->options.eager_past_cycles) &&
           inquiry->may_use_hulls && !pattern->kept->timed && !(pattern->premise && pattern->premise->timed);
}

static bool has_sample(struct inquiry *inquiry) {
    return inquiry->sample;
}

static bool may_sample(struct inquiry *inquiry) {
    return inquiry->may_sample;
}

// No search has paid for the states in the cache, and the fixpoints on them do not pause.
static enum setback sample_before_fixpoints(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    const struct state_cache *cache = inquiry_cache(inquiry);
    const uint64_t expected = task->options.eager_past_cycles ? EFFORT_BEFORE_SAMPLES : cache ? cache->states.count : 0;
    return inquiry->sample || sample_for(inquiry, expected, false) ? report_sample(inquiry, task, limit)
                                                                   : SETBACK_NO_SAMPLE;
}

static bool may_be_stuck(struct inquiry *inquiry) {
    return inquiry->setback == SETBACK_MAY_BE_STUCK;
}

static bool needs_fixpoints(struct inquiry *inquiry) {
    return inquiry->whole && !inquiry->sample;
}

static enum setback solve_backward(struct inquiry *inquiry, const struct task *task, uint64_t limit);

// Whether a method can show that there is no run of the kind that is sought, find one, or do both.
enum power { PROVES = 1, FINDS = 2, DECIDES = PROVES | FINDS };

static const struct method {
    const char *name;
    enum engine engine;
    enum power power;
    bool (*applies)(struct inquiry *inquiry);
    enum setback (*run)(struct inquiry *inquiry, const struct task *task, uint64_t limit);
    uint64_t limit;
} methods[] = {
    // If diagrams do not apply, the table starts again without them.
    {"diagram", ENGINE_DIAGRAM, DECIDES, diagram_is_chosen, search_diagram, 0},

    // Reachability, and the list of states that the backward engine starts from.
    {"state-cache", ENGINE_FORWARD, DECIDES, cache_applies, look_in_cache, 0},
    {"components", ENGINE_FORWARD, PROVES, components_apply, search_components, COMPONENT_ZONES},
    {"zones", ENGINE_FORWARD, DECIDES, first_try_applies, search_zones, FIRST_TRY_ZONES},
    {"hulls", ENGINE_FORWARD, DECIDES, hulls_apply, search_hulls, 0},
    {"zones", ENGINE_FORWARD, DECIDES, second_try_applies, search_zones, SECOND_TRY_ZONES},
    {"zones", ENGINE_FORWARD, DECIDES, whole_search_applies, search_zones, 0},

    // These three do their work beside those searches, in work_beside_search(), and end them once they have the answer.
    {"random-runs", ENGINE_FORWARD, FINDS, has_random_run, report_random_run, SHORTENING_STEPS},
    {"diagram", ENGINE_DIAGRAM, DECIDES, diagram_takes_over, search_diagram, 0},
    {"slicing", ENGINE_FORWARD, PROVES, has_slice, report_slice, 0},

    // Reachability with stopwatches. The plain search is much faster, and proves what its zones do not reach.
    {"stopwatch-zones", ENGINE_FORWARD, PROVES, has_stopwatches, search_stopwatch_zones, 0},
    {"refinement", ENGINE_FORWARD, DECIDES, has_stopwatches, refine_stopwatch_zones, 0},

    // Leads-to and bounded response: with separate lower and upper ceilings, with equal ones, and by hulls.
    {"cycles", ENGINE_FORWARD, DECIDES, is_response, search_cycles, CYCLE_VISITS_IF_CROWDED},
    {"cycles", ENGINE_FORWARD, DECIDES, may_be_stuck, search_cycles, CYCLE_VISITS_IF_CROWDED},
    {"hull-cycles", ENGINE_FORWARD, DECIDES, hull_cycles_apply, search_hull_cycles, 0},

    // A formula that only asks for runs. Samples are also taken beside any search, which ends once one has the answer.
    {"samples", ENGINE_BACKWARD, FINDS, may_sample, sample_before_fixpoints, 0},

    // Any formula. The second row runs only after an error among the states of the hulls, and without them.
    {"fixpoints", ENGINE_BACKWARD, DECIDES, needs_fixpoints, solve_backward, 0},
    {"fixpoints", ENGINE_BACKWARD, DECIDES, needs_fixpoints, solve_backward, 0},
    {"samples", ENGINE_BACKWARD, FINDS, has_sample, report_sample, 0},
};

static const char *const reasons[] = {
    [SETBACK_NEEDS_RUN] = "a state in it meets the goal, but it holds no run there",
    [SETBACK_GOAL_IN_COMPONENT] = "one alone is crowded, or meets the goal or an error",
    [SETBACK_OVERTAKEN] = "another method has the answer",
    [SETBACK_CROWDED] = "there are many zones for each discrete state",
    [SETBACK_STILL_CROWDED] = "there are still many zones for each discrete state",
    [SETBACK_COARSE_HULLS] = "most new states cannot be reached",
    [SETBACK_GOAL_IN_HULLS] = "the goal is met on no path that a run can take",
    [SETBACK_ERROR_IN_HULLS] = "it met an error that no run may reach",
    [SETBACK_GOAL_WITH_STOPWATCHES] = "it met the goal or an error, which no run may reach",
    [SETBACK_MAY_BE_STUCK] = "a state may be stuck, which takes equal lower and upper ceilings to tell",
    [SETBACK_UNCONFIRMED_CYCLE] = "it met a run that may go on, and could not confirm a counterexample",
    [SETBACK_ERROR_WITHOUT_RUN] = "it met an error, and knows no run there",
    [SETBACK_RUN_IN_HULLS] = "they hold a run that may go on, and that is not confirmed",
    [SETBACK_NO_SAMPLE] = "none has the runs that are sought",
    [SETBACK_TOO_MANY_STATES] = "it met a limit, and the diagrams do better",
};

struct attempt {
    struct inquiry *inquiry;
    const struct method *method;
    struct task task;
};

static void run_method(void *argument) {
    const struct attempt *attempt = argument;
    struct inquiry *inquiry = attempt->inquiry;
    inquiry->setback = attempt->method->run(inquiry, &attempt->task, attempt->method->limit);
    if (!inquiry->setback && !(attempt->method->power & (inquiry->holds != inquiry->negated ? FINDS : PROVES)))
        pool_fail(attempt->task.pool, FAULT_INTERNAL, "%s claims more than it can tell", attempt->method->name);
}

// Returns whether a later row can still answer after the fault.
static bool turns_into_setback(struct inquiry *inquiry, const struct diagnostic *fault) {
    if (inquiry->sample && fault->kind == FAULT_INTERRUPT && !pool_budget(inquiry->task->pool)->interrupted) {
        inquiry->setback = SETBACK_OVERTAKEN;
        return true;
    }
    if (!inquiry->used_hulls ||
        (fault->kind != FAULT_RUNTIME && fault->kind != FAULT_UNSUPPORTED && fault->kind != FAULT_OVERFLOW))
        return false;
    inquiry->setback = SETBACK_ERROR_IN_HULLS;
    inquiry->may_use_hulls = false;
    inquiry->task->result->trace = NULL;
    return true;
}

// A search that runs out of memory, or meets a state with too many moves, leaves the diagrams a last turn. On several
// ranks a lack of memory ends the job instead.
static bool is_left_to_diagram(struct inquiry *inquiry, const struct diagnostic *fault) {
    const struct difference_guess *guess = inquiry->task->program->guess;
    if ((fault->kind != FAULT_MEMORY && fault->kind != FAULT_UNSUPPORTED) || (guess && guess->missed >= 0) ||
        !inquiry->may_use_diagram || inquiry_is_overtaken(inquiry) || inquiry->task->options.cluster)
        return false;
    const uint64_t effort = effort_of(inquiry) * weight_of_state(inquiry->task->network);
    inquiry->setback = SETBACK_TOO_MANY_STATES;
    return diagram_last_turn(inquiry, diagram_share_of(2 * effort + EFFORT_OF_LAST_TURN));
}

static const char *describe_end(const struct inquiry *inquiry, bool gave_up, const struct diagnostic *fault) {
    struct pool *pool = inquiry->task->pool;
    if (!inquiry->task->options.log)
        return "";
    if (gave_up && inquiry->setback == SETBACK_DOES_NOT_APPLY)
        return string_format(pool, "does not apply: %s", inquiry->objection);
    if (gave_up)
        return string_format(pool, "gave up: %s", reasons[inquiry->setback]);
    if (fault)
        return string_format(pool, "stopped: %s", fault->message);
    return inquiry->whole ? "answered" : "listed the states";
}

// Returns whether the method answered. Its pool stays if it has listed states.
static bool try_method(struct inquiry *inquiry, const struct method *method) {
    const struct task *task = inquiry->task;
    const double start = budget_now();
    const uint64_t visited = pool_budget(task->pool)->visited;
    struct attempt attempt = {inquiry, method, task_branch(task)};
    struct diagnostic fault;
    inquiry->used_hulls = false;
    if (inquiry->may_sample && !inquiry->sample) {
        attempt.task.on_progress = sample_beside_search;
        attempt.task.progress_context = inquiry;
    }
    const bool completed = pool_try(task->pool, run_method, &attempt, &fault);
    bool gave_up = completed ? inquiry->setback != SETBACK_NONE : turns_into_setback(inquiry, &fault);
    if (gave_up || inquiry->whole)
        pool_destroy(attempt.task.pool);
    gave_up = gave_up || (!completed && is_left_to_diagram(inquiry, &fault));
    task_log(task, "%s: %.3f s, %" PRIu64 " visited; %s", method->name, budget_now() - start,
             pool_budget(task->pool)->visited - visited, describe_end(inquiry, gave_up, completed ? NULL : &fault));
    if (!completed && !gave_up)
        pool_raise(task->pool, &fault);
    return !gave_up;
}

static void decide_without_diagram(struct inquiry *inquiry) {
    struct task other = *inquiry->task;
    if (other.options.engine == ENGINE_DIAGRAM)
        warn_without_diagram(&other, inquiry->objection);
    other.options.engine = ENGINE_AUTO;
    other.options.without |= REDUCTION_DIAGRAMS;
    other.symmetry = NULL;
    inquiry->holds = decide(&other, inquiry->whole);
}

static void run_table(void *argument) {
    struct inquiry *inquiry = argument;
    struct result *result = inquiry->task->result;
    for (const struct method *method = methods; method < methods + COUNT_OF(methods); method++) {
        if (!method->applies(inquiry))
            continue;
        if (try_method(inquiry, method)) {
            result->engine = inquiry->whole ? method->engine : result->engine;
            result->method = inquiry->whole ? method->name : result->method;
            return;
        }
        if (inquiry->setback == SETBACK_DOES_NOT_APPLY) {
            decide_without_diagram(inquiry);
            return;
        }
    }
    pool_fail(inquiry->task->pool, FAULT_INTERNAL, "every method gave up");
}

static struct graph *list_and_build(struct inquiry *outer, const struct task *task, const struct formula *formula) {
    if (task_stopwatch(task, formula))
        return graph_of_states(task, formula, &(state_vector){0}); // which says why it cannot be built
    const struct task branch = task_branch(task);
    struct inquiry listing = {&branch, .may_use_hulls = outer->may_use_hulls};
    run_table(&listing);
    outer->used_hulls = listing.used_hulls;
    struct pool *scratch = pool_child(task->pool);
    const state_vector states = states_copy(scratch, task->network, &listing.states);
    pool_destroy(branch.pool); // the zones of the search, before the graph grows
    struct graph *graph = graph_of_states(task, formula, &states);
    pool_destroy(scratch);
    return graph;
}

struct graph *graph_of_network(const struct task *task, const struct formula *formula) {
    return list_and_build(&(struct inquiry){.may_use_hulls = !(task->options.without & REDUCTION_HULLS)}, task,
                          formula);
}

static enum setback solve_backward(struct inquiry *inquiry, const struct task *task, uint64_t limit) {
    (void)limit;
    struct checker *checker = checker_create(list_and_build(inquiry, task, inquiry->whole));
    inquiry->holds = checker_holds_in_all_starts(checker, inquiry->whole);
    witness_attach(checker, inquiry->whole, inquiry->holds);
    if (task->warns_of_timelocks)
        warn_of_timelock(checker, inquiry->whole, inquiry->holds);
    return SETBACK_NONE;
}

static struct inquiry begin_inquiry(const struct task *task, const struct formula *formula) {
    bool positive = true;
    const struct formula *sought = formula_skip_negations(formula, &positive);
    struct inquiry inquiry = {task, formula, sought, !positive,
                              .may_use_hulls = !(task->options.without & REDUCTION_HULLS)};
    // A forward search finds some initial state with a run, but a formula must hold in all of them.
    if ((positive && !task_has_one_start(task)) ||
        (task->options.engine == ENGINE_BACKWARD && !task_stopwatch(task, formula)))
        return inquiry;
    struct response_pattern *pattern = NEW(task->pool, struct response_pattern);
    inquiry.goal = formula_reachability_goal(sought);
    inquiry.response = response_pattern_match(task->pool, sought, pattern) ? pattern : NULL;
    inquiry.may_sample = may_be_shown_by_samples(&inquiry);
    inquiry.effort_before = task_effort(task);
    if (!inquiry.goal || task->options.engine == ENGINE_DIAGRAM || has_stopwatches(&inquiry))
        return inquiry;
    inquiry.beside = work_beside_search;
    inquiry.may_run_at_random = task_has_one_start(task) && task->options.trace_choice == TRACE_SOME &&
                                !(task->options.without & REDUCTION_RANDOM_RUNS);
    inquiry.may_use_diagram = task->options.engine == ENGINE_AUTO && task->options.trace_choice != TRACE_SHORTEST &&
                              !(task->options.without & REDUCTION_DIAGRAMS);
    if (task->options.eager_diagrams)
        diagram_for(&inquiry, EFFORT_BEFORE_DIAGRAMS);
    if (task->options.eager_random_runs)
        continue_random_runs(&inquiry, FIRST_RANDOM_STEPS);
    if (task->options.eager_slicing)
        try_slicing(&inquiry, decide);
    return inquiry;
}

struct decision {
    const struct formula *formula;
    bool holds;
};

static void decide_once(const struct task *task, void *context) {
    struct decision *decision = context;
    struct inquiry inquiry = begin_inquiry(task, decision->formula);
    run_table(&inquiry);
    decision->holds = inquiry.holds;
}

bool decide(const struct task *task, const struct formula *formula) {
    struct decision decision = {formula, false};
    if (task->options.engine == ENGINE_DIAGRAM) // which has no use for a symmetry
        decide_once(task, &decision);
    else
        run_with_symmetry(task, formula, decide_once, &decision);
    return decision.holds;
}

void credit_zone_search(const struct task *task) {
    task->result->engine = ENGINE_FORWARD;
    task->result->method = "zones";
}
