#include "verify/verify.h"

#include "base/text.h"
#include "engine/forward/local_time_probe.h"
#include "engine/statistical/inference.h"
#include "verify/assumptions.h"
#include "verify/comparison.h"
#include "verify/diagram_method.h"
#include "verify/job.h"
#include "verify/methods.h"
#include "verify/query_errors.h"
#include "verify/values/extremum.h"
#include "verify/values/tightest.h"

struct vacuity_check {
    const struct task *task;
    const struct formula *premise;
    bool vacuous;
    bool has_failed; // perhaps on an operand that no run needs
};

// For a question on the side.
static struct task quiet_task(const struct task *task, struct result *aside) {
    struct task quiet = *task;
    quiet.options.engine = ENGINE_AUTO;
    quiet.options.trace_choice = TRACE_SOME;
    quiet.options.no_trace = true;
    quiet.warns_of_timelocks = false;
    quiet.result = aside;
    return quiet;
}

static void check_vacuity(void *argument) {
    struct vacuity_check *check = argument;
    struct result aside = {.pool = check->task->pool};
    const struct task quiet = quiet_task(check->task, &aside);
    // As a question that expects a run, it gets more random runs. But that must hold in every initial state.
    const struct formula *reached = formula_eventually(quiet.pool, check->premise);
    const struct formula *safe =
        check->has_failed ? query_without_errors(&quiet, &(struct query){.formula = reached}) : NULL;
    reached = safe ? safe : reached;
    check->vacuous =
        task_has_one_start(&quiet) ? !decide(&quiet, reached) : decide(&quiet, formula_not(quiet.pool, reached));
    if (check->vacuous)
        task_warn(check->task, "the verdict is vacuous: the premise %s is never reached",
                  span_text(quiet.pool, check->premise->span));
}

// A response is dearer to check than its premise is to find, and needs no check if that is never reached. An error on
// the way is left for the main search to report.
static bool premise_goes_first(const struct task *task, const struct query *query, struct vacuity_check *check) {
    struct diagnostic fault;
    if (!query->premise || query->premise->temporal || !formula_contains(query->formula, FORMULA_ALWAYS) ||
        task->options.engine != ENGINE_AUTO)
        return false;
    if (pool_try(task->pool, check_vacuity, check, &fault))
        return true;
    if (diagnostic_is_limit(&fault))
        pool_raise(task->pool, &fault);
    check->has_failed = true;
    return false;
}

static void check_vacuity_last(struct vacuity_check *check) {
    struct diagnostic fault;
    bool known = pool_try(check->task->pool, check_vacuity, check, &fault);
    if (!known && fault.kind == FAULT_RUNTIME && !check->has_failed) {
        check->has_failed = true;
        known = pool_try(check->task->pool, check_vacuity, check, &fault);
    }
    if (!known)
        task_warn(check->task, "whether the premise is ever reached is not known: %s", fault.message);
}

struct question {
    const struct task *task;
    const struct query *query;
};

// For a formula that is false in some initial state.
static void check_agreement(void *argument) {
    const struct question *question = argument;
    struct result aside = {.pool = question->task->pool};
    const struct task quiet = quiet_task(question->task, &aside);
    if (!decide(&quiet, formula_not(quiet.pool, question->query->formula)))
        task_warn(question->task, "the initial states disagree: the query holds in some of them, and not in others");
}

static void answer_formula(const struct task *task, const struct query *query) {
    struct result *result = task->result;
    struct vacuity_check check = {task, query->premise, false, false};
    const bool checked = premise_goes_first(task, query, &check);
    if (check.vacuous)
        credit_zone_search(task);
    const bool holds = check.vacuous || decide(task, query->formula);
    result->verdict = holds != query->inverted ? VERDICT_SATISFIED : VERDICT_VIOLATED;
    if (task->options.engine == ENGINE_FORWARD && result->engine != ENGINE_FORWARD)
        task_warn(task, "no forward route decides this query, so the backward engine did");
    if (result->trace && task->options.trace_choice == TRACE_FASTEST)
        find_fastest_trace(task, query->formula);
    struct diagnostic fault;
    if (!holds && !task_has_one_start(task))
        pool_try(task->pool, check_agreement, &(struct question){task, query}, &fault);
    if (holds && query->premise && !checked)
        check_vacuity_last(&check);
    const char *kind = result->verdict == VERDICT_SATISFIED ? "witness" : "counterexample";
    if (result->trace && result->trace->ending == ENDING_ZENO)
        task_warn(task, "the %s is Zeno: it loops for ever within a bounded time", kind);
    if (result->trace && result->trace->ending == ENDING_DEADLOCK && formula_contains(query->formula, FORMULA_ALWAYS))
        task_warn(task, "the %s ends in a deadlock", kind);
}

static void answer_as_written(void *argument) {
    const struct question *question = argument;
    const struct task *task = question->task;
    const struct query *query = question->query;
    if (query->kind == QUERY_FORMULA) {
        answer_formula(task, query);
        return;
    }
    task->result->bound =
        query->kind == QUERY_TIGHTEST ? answer_tightest(task, query->formula) : answer_extremum(task, query);
    task->result->verdict = VERDICT_BOUND;
}

// A fault without a run to it may be the query's own.
static void answer_or_find_error(const struct task *task, const void *context) {
    const struct query *query = context;
    const struct task branch = task_branch(task);
    const uint32_t warnings = branch.result->warnings.count;
    struct diagnostic fault;
    if (pool_try(branch.pool, answer_as_written, &(struct question){&branch, query}, &fault))
        return;
    pool_destroy(branch.pool);
    const bool has_run = task->result->trace && task->result->trace->ending == ENDING_ERROR;
    struct query safe = *query;
    safe.formula = fault.kind == FAULT_RUNTIME && !has_run ? query_without_errors(task, query) : NULL;
    safe.premise = NULL;
    if (!safe.formula)
        pool_raise(task->pool, &fault);
    task->result->warnings.count = warnings;
    answer_as_written(&(struct question){task, &safe});
}

static term_vector observed_terms(struct pool *pool, const struct query *query) {
    term_vector observed = formula_terms(pool, query->formula);
    FOR_EACH (measure, &query->measures)
        PUSH(pool, &observed, measure->clock ? measure->clock_term : measure->term);
    if (query->statistical && query->statistical->experiments[0].ends[END_IN_GOAL].term)
        PUSH(pool, &observed, query->statistical->experiments[0].ends[END_IN_GOAL].term);
    return observed;
}

void verify_add_reads(struct pool *pool, const struct query *query, state_word *mask) {
    const term_vector observed = observed_terms(pool, query);
    terms_add_reads(pool, query->network, &query->program, &observed, mask);
}

void verify_announce(struct state_cache *cache, const struct query *query) {
    if (!cache->wanted)
        cache->wanted = NEW_ARRAY(cache->owner, state_word, query->network->state_words);
    verify_add_reads(cache->owner, query, cache->wanted);
}

static void answer_query(const struct task *task, const void *context) {
    const struct query *query = context;
    struct result *result = task->result;
    job_warn_of_query(task, query);
    struct task usual = *task;
    if (task->options.engine == ENGINE_DIAGRAM && query->kind != QUERY_FORMULA) {
        warn_without_diagram(task, "it decides only reachability and safety");
        usual.options.engine = ENGINE_AUTO;
        task = &usual;
    }
    if (query->kind == QUERY_STATISTICAL) {
        answer_statistical(task, query->statistical);
        return;
    }
    const term_vector observed = observed_terms(task->pool, query);
    run_with_assumptions(task, &observed, answer_or_find_error, query);
    if (result->trace)
        result->trace->query = string_format(result->pool, "%s", query->text);
}

void verify_query(const struct query *query, struct verify_options options, struct result *result) {
    if (query->kind == QUERY_COMPARISON) {
        verify_comparison_query(query, options, result, NULL);
        return;
    }
    job_run((struct task){NULL, query->network, &query->program, query->clock_count, options, result,
                          .warns_of_timelocks = true},
            answer_query, query);
    if (result->trace && query->kind != QUERY_STATISTICAL)
        result->trace->verdict = verdict_name(result->verdict);
}

static void search_everything(const struct task *task, const void *context) {
    (void)context;
    struct search search;
    struct task reduced = *task;
    if (task->options.engine == ENGINE_DIAGRAM && explore_by_diagram(task))
        return;
    if (task->options.explore_orbits)
        task_use_symmetry(&reduced, NULL);
    search_init(&search, &reduced, (struct observation){.clock_count = task->clock_count});
    search.may_spread = true;
    credit_zone_search(task);
    search_run_with_probe(&search);
    if (search.ceilings->stopwatch)
        task_warn(task, "the model has stopwatches, so some of these states may be unreachable");
}

static void explore(const struct task *task, const void *context) {
    (void)context;
    run_with_assumptions(task, NULL, search_everything, NULL);
}

void verify_explore(const struct network *network, struct verify_options options, struct result *result) {
    job_run((struct task){NULL, network, &network->program, network->clocks.count, options, result,
                          .warns_of_timelocks = false},
            explore, NULL);
}
