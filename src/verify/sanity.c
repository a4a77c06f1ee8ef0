#include "verify/sanity.h"

#include "engine/backward/timelock.h"
#include "engine/forward/local_time_probe.h"
#include "step/describe.h"
#include "verify/assumptions.h"
#include "verify/job.h"
#include "verify/methods.h"

static void add_finding(const struct task *task, const char *text) {
    PUSH(task->result->pool, &task->result->findings, string_format(task->result->pool, "%s", text));
    task->result->verdict = VERDICT_VIOLATED;
}

static const struct formula *never(struct pool *pool, const struct formula *formula) {
    return formula_not(pool, formula_eventually(pool, formula));
}

static const char *final_locations(const struct task *task, const struct trace *trace) {
    const state_word *state = trace->steps.count ? LAST(&trace->steps).state : trace->initial;
    struct text text = {.pool = task->pool};
    for (uint32_t process = 0; process < task->network->processes.count; process++)
        text_add(&text, "%s%s", process ? ", " : "",
                 describe_location(task->pool, task->network, state_location(task->network, state, process)));
    return text_string(&text);
}

// The trace goes on from the first state that cannot diverge to where it gets stuck.
static void find_timelock(const struct task *task) {
    struct pool *pool = task->pool;
    const struct formula *locked = formula_not(pool, formula_always(pool, RUNS_DIVERGENT, formula_true(pool)));
    if (decide(task, never(pool, formula_binary(pool, FORMULA_AND, locked,
                                                formula_always(pool, RUNS_MAXIMAL, formula_true(pool))))))
        return;
    const struct trace *trace = task->result->trace;
    add_finding(task, string_format(pool, "time cannot diverge in %s",
                                    trace ? describe_timelock(pool, trace) : "some reachable state"));
}

static void find_deadlock(const struct task *task) {
    struct pool *pool = task->pool;
    if (decide(task, never(pool, formula_make(pool, (struct formula){.kind = FORMULA_DEADLOCK}))))
        return;
    const struct trace *trace = task->result->trace;
    add_finding(task, string_format(pool, "nothing can move in %s",
                                    trace ? final_locations(task, trace) : "some reachable state"));
}

// The time of a Zeno run converges, so from some state on all its steps fall within one unit.
static void find_zeno_loop(const struct task *task) {
    struct pool *pool = task->pool;
    struct task timed = *task;
    const uint32_t clock = timed.clock_count++;
    const struct formula *soon = formula_constraint(pool, constraint_make(clock, 0, bound_make(1, false)));
    if (decide(&timed, never(pool, formula_freeze(pool, clock, formula_always(pool, RUNS_ENDLESS, soon)))))
        return;
    const struct trace *trace = task->result->trace;
    const struct trace_step *step = trace ? &LAST(&trace->steps) : NULL;
    add_finding(task, string_format(pool, "a loop can repeat for ever in bounded time%s%s", step ? ", through " : "",
                                    step ? describe_edges(pool, task->network, step->edges, step->edge_count) : ""));
}

static void explore_all(const struct task *task, struct search *search) {
    search_init(search, task, (struct observation){.clock_count = task->clock_count});
    search->fired = NEW_ARRAY(task->pool, bool, task->network->edges.count);
    credit_zone_search(task);
    search_run_with_probe(search);
    if (search->ceilings->stopwatch && !memchr(search->fired, false, task->network->edges.count))
        stopwatch_give_up(task->pool, search->ceilings, "they find nothing that is never reached");
}

static void find_unreached_locations(const struct task *task) {
    const struct network *network = task->network;
    struct search search;
    explore_all(task, &search);
    bool *reached = NEW_ARRAY(task->pool, bool, network->locations.count);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        reached[network->edges.items[edge].target] |= search.fired[edge];
    FOR_EACH (start, &network->starts)
        for (uint32_t process = 0;
             discrete_find(&search.passed.records, start->state).record && process < network->processes.count;
             process++)
            reached[state_location(network, start->state, process)] = true;
    for (uint32_t location = 0; location < network->locations.count; location++)
        if (!reached[location])
            add_finding(task, string_format(task->pool, "%s is never reached",
                                            describe_location(task->pool, network, location)));
}

// An edge as written is a run of edges that differ in their selected values.
static void find_unfired_edges(const struct task *task) {
    const struct network *network = task->network;
    struct search search;
    explore_all(task, &search);
    for (uint32_t first = 0, next = 0; first < network->edges.count; first = next) {
        const struct edge *edge = &network->edges.items[first];
        bool fired = false;
        for (; next < network->edges.count && edge_same_as_written(edge, &network->edges.items[next]); next++)
            fired |= search.fired[next];
        if (!fired)
            add_finding(task, string_format(task->pool, "%s never fires (line %u)",
                                            describe_written_edge(task->pool, network, first), span_line(edge->span)));
    }
}

static void (*const finders[SANITY_CHECK_COUNT])(const struct task *task) = {
    [SANITY_TIMELOCK] = find_timelock,   [SANITY_DEADLOCK] = find_deadlock,
    [SANITY_ZENO] = find_zeno_loop,      [SANITY_LOCATIONS] = find_unreached_locations,
    [SANITY_EDGES] = find_unfired_edges,
};

const char *sanity_check_name(enum sanity_check check) {
    return sanity_words[check].name;
}

const char *sanity_check_claim(enum sanity_check check) {
    return sanity_words[check].claim;
}

const char *sanity_check_outcome(enum sanity_check check, enum verdict verdict) {
    if (verdict == VERDICT_SATISFIED)
        return sanity_words[check].claim;
    return verdict == VERDICT_VIOLATED ? sanity_words[check].found : sanity_words[check].unfinished;
}

static void find(const struct task *task, const void *check) {
    task->result->findings.count = 0;
    finders[*(const enum sanity_check *)check](task);
}

static void run_check(const struct task *task, const void *context) {
    const enum sanity_check *check = context;
    run_with_assumptions(task, &(term_vector){0}, find, check);
    if (task->result->trace)
        task->result->trace->query = sanity_words[*check].claim;
}

void verify_sanity(const struct network *network, enum sanity_check check, struct verify_options options,
                   struct result *result) {
    job_run((struct task){NULL, network, &network->program, network->clocks.count, options, result,
                          .warns_of_timelocks = false},
            run_check, &check);
    if (result->trace)
        result->trace->verdict = verdict_name(result->verdict);
}
