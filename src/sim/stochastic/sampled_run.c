#include "sim/stochastic/sampled_run.h"

#include "engine/statistical/recording.h"
#include "sim/convert.h"
#include "sim/stochastic/snapshot.h"
#include "step/stochastic/preparation.h"

struct retake {
    struct world *world;
    struct survey survey;
    uint64_t number;
    struct sampler sampler;
    struct sampled_run *sampled;
};

static bool keep_step(void *context, struct race *race) {
    const struct retake *retake = context;
    run_append_snapshot(retake->world, &retake->sampled->run, race);
    return race->steps >= LONGEST_SAMPLED_RUN;
}

static void run_to_end(void *argument) {
    struct retake *retake = argument;
    retake->sampled->is_cut = sampler_run(&retake->sampler) == RUN_PAUSED;
}

// A fault may have left a step half done, or have come just after one.
static void take_snapshots(struct retake *retake) {
    struct sampled_run *sampled = retake->sampled;
    struct race *race = retake->sampler.race;
    race_start(race, survey_stream(&retake->survey, retake->number));
    run_append_snapshot(retake->world, &sampled->run, race);
    sampled->is_faulty = !pool_try(race->pool, run_to_end, retake, &sampled->fault);
    if (sampled->is_faulty && (sampled->fault.kind == FAULT_INTERRUPT || sampled->fault.kind == FAULT_MEMORY))
        pool_raise(race->pool, &sampled->fault);
    machine_undo(&race->machine);
    concrete_undo(&race->concrete);
    const struct race_state *last = &LAST(&sampled->run.steps).moment->snapshot->state;
    if (race->steps > last->steps || race->concrete.now > last->now)
        run_append_snapshot(retake->world, &sampled->run, race);
    sampled->has_reached_goal = retake->sampler.has_reached_goal;
}

static void give_zones(void *argument) {
    const struct retake *retake = argument;
    const struct trace *trace = record_trace(&retake->survey, retake->number);
    if (!trace)
        return;
    const struct run run = run_from_trace(retake->world, trace);
    run_release(retake->world, &retake->sampled->run);
    retake->sampled->run = run;
}

struct sampled_run sampled_run_take(struct pool *pool, struct world *world, const struct query *query, uint64_t seed,
                                    uint64_t number) {
    const struct experiment *experiment = query->statistical->experiments;
    struct result result = {.pool = pool};
    const struct task task = {pool,           world->network,   &query->program, query->clock_count,
                              {.seed = seed}, .result = &result};
    const struct race_model *model = race_model_create(pool, world->network, &query->program, experiment);
    struct sampled_run sampled = {0};
    struct retake retake = {world, {&task, experiment, .model = model}, number, .sampled = &sampled};
    struct diagnostic fault;
    sampler_init(&retake.sampler, pool, model, experiment, false);
    retake.sampler.after_step = keep_step;
    retake.sampler.context = &retake;
    take_snapshots(&retake);
    if (!sampled.is_cut && !pool_try(pool, give_zones, &retake, &fault) && fault.kind == FAULT_INTERRUPT)
        pool_raise(pool, &fault);
    sampled.run.cursor = 0;
    sampled.run.saved = true;
    return sampled;
}
