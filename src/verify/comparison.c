#include "verify/comparison.h"

#include "base/text.h"
#include "engine/backward/game/arena_builder.h"
#include "engine/backward/game/play.h"
#include "verify/assumptions.h"
#include "verify/job.h"
#include "verify/methods.h"

struct contest {
    const struct query *query; // NULL if the networks are given
    const struct network *networks[2];
    const struct relation *relation;
    struct pool *pools[2]; // in the result's, so that the game can outlast the search
    struct graph *graphs[2];
    const struct solver *won; // by the attacker; else NULL
    struct result *result;
};

// The context of a job is constant.
struct stage {
    struct contest *contest;
    uint32_t side;
};

// A play is told only once the plain interpreter has followed each side's part of it.
static void tell_play(void *argument) {
    const struct contest *contest = argument;
    struct result *result = contest->result;
    struct pool *pool = pool_child(contest->pools[1]);
    struct play *play = play_begin(pool, contest->won);
    play_out(play);
    trace_validate(pool, &play->traces[0]);
    trace_validate(pool, &play->traces[1]);
    FOR_EACH (line, &play->lines)
        PUSH(result->pool, &result->findings,
             string_format(result->pool, "t=%-6s %s %s", rational_text(pool, line->time), play->names[line->side],
                           line->text));
    pool_destroy(pool);
}

static void play_game(const struct task *task, struct contest *contest) {
    struct solver *solver = NEW(contest->pools[1], struct solver);
    struct arena *arena = arena_create(contest->pools[1], contest->graphs, contest->relation);
    struct result *result = task->result;
    struct diagnostic fault;
    result->engine = ENGINE_BACKWARD;
    result->method = "game";
    result->verdict = solver_run(solver, arena) ? VERDICT_SATISFIED : VERDICT_VIOLATED;
    if (arena->label_names.keys.count == 1)
        task_warn(task, "no step of either model has an event that is observed, so only their delays were compared");
    contest->won = result->verdict == VERDICT_VIOLATED ? solver : NULL;
    if (!contest->won || pool_try(task->pool, tell_play, contest, &fault))
        return;
    result->findings.count = 0;
    if (fault.kind != FAULT_OVERFLOW && !diagnostic_is_limit(&fault))
        pool_fail(task->pool, FAULT_INTERNAL, "the play that shows the difference is wrong: %s", fault.message);
    task_warn(task, "no play is shown: %s", fault.message);
}

static void with_graph(const struct task *task, const void *context);

// Nothing but events is observed, so the search may reset every variable that no step reads any more.
static void build_graph(const struct task *task, struct stage stage) {
    struct task own = *task;
    own.network = stage.contest->networks[stage.side];
    own.program = &own.network->program;
    own.clock_count = own.network->clocks.count;
    run_with_assumptions(&own, &(term_vector){0}, with_graph, &stage);
}

static void drop_graphs(struct contest *contest, uint32_t first) {
    for (uint32_t side = 2; side-- > first;) {
        pool_destroy(contest->pools[side]);
        contest->pools[side] = NULL;
    }
    contest->won = NULL;
}

// An assumption that fails starts this anew, so the second graph is built within the call that has the first.
static void with_graph(const struct task *task, const void *context) {
    const struct stage *stage = context;
    struct contest *contest = stage->contest;
    drop_graphs(contest, stage->side);
    struct pool *pool = contest->pools[stage->side] = pool_child(task->result->pool);
    struct task *lasting = pool_copy(pool, task, sizeof *task);
    lasting->pool = pool;
    contest->graphs[stage->side] = graph_of_network(lasting, NULL);
    if (stage->side == 0)
        build_graph(task, (struct stage){contest, 1});
    else
        play_game(task, contest);
}

static void compare(const struct task *task, const void *context) {
    const struct stage *stage = context;
    struct contest *contest = stage->contest;
    if (contest->query) {
        job_warn_of_query(task, contest->query);
        contest->query->comparison->read(task->result->pool, contest->query->comparison, contest->networks);
    }
    labels_check(task->pool, contest->networks, contest->relation);
    build_graph(task, *stage);
}

static void run_contest(struct contest contest, struct verify_options options, const struct solver **game) {
    options.cache = NULL;
    options.engine = ENGINE_AUTO;
    job_run((struct task){.options = options, .result = contest.result}, compare, &(struct stage){&contest, 0});
    if (!game || contest.result->verdict != VERDICT_VIOLATED)
        drop_graphs(&contest, 0);
    if (game)
        *game = contest.won;
}

void verify_comparison(const struct network *const networks[2], const struct relation *relation,
                       struct verify_options options, struct result *result) {
    run_contest((struct contest){NULL, {networks[0], networks[1]}, relation, .result = result}, options, NULL);
}

void verify_comparison_query(const struct query *query, struct verify_options options, struct result *result,
                             const struct solver **game) {
    run_contest((struct contest){query, .relation = &query->comparison->relation, .result = result}, options, game);
}
