#include "verify/comparison.h"

#include "engine/backward/game/arena_builder.h"
#include "engine/backward/game/play.h"
#include "verify/assumptions.h"
#include "verify/job.h"
#include "verify/methods.h"

struct comparison {
    const struct network *const *networks;
    const struct relation *relation;
    struct graph *first; // NULL until it is built
};

struct explaining {
    const struct solver *solver;
    struct result *result;
};

static void explain(void *argument) {
    const struct explaining *explaining = argument;
    play_describe(explaining->solver, explaining->result->pool, &explaining->result->findings);
}

static void play_game(const struct task *task, struct graph *const graphs[2], const struct relation *relation) {
    struct solver solver;
    struct diagnostic fault;
    struct result *result = task->result;
    result->engine = ENGINE_BACKWARD;
    result->method = "game";
    result->verdict =
        solver_run(&solver, arena_create(task->pool, graphs, relation)) ? VERDICT_SATISFIED : VERDICT_VIOLATED;
    if (result->verdict == VERDICT_SATISFIED ||
        pool_try(task->pool, explain, &(struct explaining){&solver, result}, &fault))
        return;
    result->findings.count = 0;
    if (fault.kind == FAULT_INTERNAL)
        pool_raise(task->pool, &fault);
    task_warn(task, "no play is shown: %s", fault.message);
}

static void with_graph(const struct task *task, const void *context);

// Nothing but events is observed, so the search may reset every variable that no step reads any more.
static void build_graph(const struct task *task, const struct network *network, const struct comparison *comparison) {
    struct task own = *task;
    own.network = network;
    own.program = &network->program;
    own.clock_count = network->clocks.count;
    run_with_assumptions(&own, &(term_vector){0}, with_graph, comparison);
}

// A graph lasts only as long as its assumptions, so the second is built within the call that has the first.
static void with_graph(const struct task *task, const void *context) {
    struct comparison comparison = *(const struct comparison *)context;
    struct graph *graph = graph_of_network(task, NULL);
    if (comparison.first) {
        play_game(task, (struct graph *const[]){comparison.first, graph}, comparison.relation);
        return;
    }
    comparison.first = graph;
    build_graph(task, comparison.networks[1], &comparison);
}

static void compare(const struct task *task, const void *context) {
    const struct comparison *comparison = context;
    labels_check(task->pool, comparison->networks, comparison->relation);
    build_graph(task, comparison->networks[0], comparison);
}

void verify_comparison(const struct network *const networks[2], const struct relation *relation,
                       struct verify_options options, struct result *result) {
    options.cache = NULL;
    options.engine = ENGINE_AUTO;
    job_run((struct task){.options = options, .result = result}, compare,
            &(struct comparison){networks, relation, NULL});
}
