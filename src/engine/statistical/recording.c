#include "engine/statistical/recording.h"

#include "base/text.h"
#include "model/annotations.h"
#include "step/stochastic/periods.h"
#include "trace/valuation.h"

// Validating a step takes as long as sampling hundreds.
enum { MOST_POINTS = 20000, LONGEST_TRACE = 20000 };

struct plotting {
    struct pool *pool;
    struct sampler *sampler;
    struct trajectory *trajectories; // by gauge
};

// Of each four points, keeps the lowest and the highest, so that no peak is lost.
static void thin_out(struct trajectory *trajectory) {
    struct curve_point *points = trajectory->points.items;
    uint32_t kept = 1;
    uint32_t first = 1;
    for (; first + 4 < trajectory->points.count; first += 4) {
        uint32_t low = first;
        uint32_t high = first + 3;
        for (uint32_t i = first; i < first + 4; i++) {
            low = points[i].y < points[low].y ? i : low;
            high = points[i].y > points[high].y ? i : high;
        }
        const struct curve_point pair[] = {points[low < high ? low : high], points[low < high ? high : low]};
        points[kept++] = pair[0];
        points[kept++] = pair[1];
    }
    while (first < trajectory->points.count)
        points[kept++] = points[first++];
    trajectory->points.count = kept;
}

static void add_point(struct pool *pool, struct trajectory *trajectory, struct curve_point point) {
    const uint32_t count = trajectory->points.count;
    const struct curve_point *points = trajectory->points.items;
    const bool is_level = count >= 1 && points[count - 1].y == point.y;
    if (is_level && (points[count - 1].x == point.x || (count >= 2 && points[count - 2].y == point.y)))
        trajectory->points.count--;
    else if (count == MOST_POINTS)
        thin_out(trajectory);
    PUSH(pool, &trajectory->points, point);
}

static void add_points(void *context, struct race *race) {
    const struct plotting *plotting = context;
    const struct experiment *experiment = plotting->sampler->experiment;
    const double x = sampler_measure(plotting->sampler);
    for (uint32_t i = 0; i < experiment->gauges.count; i++)
        add_point(plotting->pool, &plotting->trajectories[i],
                  (struct curve_point){x, evaluate_real(race, experiment->gauges.items[i].code)});
}

void record_trajectories(struct survey *survey, struct sampler *sampler, uint64_t run) {
    struct pool *pool = survey->task->result->pool;
    struct estimate *estimate = survey->estimate;
    const uint32_t count = survey->experiment->gauges.count;
    const uint32_t first = estimate->trajectories.count;
    for (uint32_t i = 0; i < count; i++) {
        const char *name =
            first ? estimate->trajectories.items[i].name : string_keep(pool, survey->experiment->gauges.items[i].name);
        PUSH(pool, &estimate->trajectories, (struct trajectory){i, name, run, {0}});
    }
    sampler->watch = add_points;
    sampler->race->is_plotted = true;
    sampler->context = &(struct plotting){pool, sampler, estimate->trajectories.items + first};
    race_start(sampler->race, survey_stream(survey, run));
    sampler_run(sampler);
    sampler->watch = NULL;
    sampler->context = NULL;
}

struct tracing {
    const struct survey *survey;
    uint64_t run;
    struct sampler sampler;
    struct trace *trace;
    double last_tick;
    bool is_exact;
};

static struct rational time_since_last(struct tracing *tracing) {
    const struct race *race = tracing->sampler.race;
    const double ticks = race->concrete.now - tracing->last_tick;
    tracing->last_tick = race->concrete.now;
    tracing->is_exact &= race->concrete.now < 0x1p53 && race->concrete.ticks_in_unit >= 1;
    return tracing->is_exact ? rational_of(race->pool, (int64_t)ticks, (int64_t)race->concrete.ticks_in_unit)
                             : rational_whole(0);
}

static void check_rates(void *context, struct race *race) {
    struct tracing *tracing = context;
    for (uint32_t clock = 1; race->network->has_rates && clock < race->network->clocks.count; clock++) {
        const struct clock_line *line = &race->concrete.clocks[clock];
        tracing->is_exact &= !line->integrated && (line->rate == 0 || line->rate == 1);
    }
}

static bool add_step(void *context, struct race *race) {
    struct tracing *tracing = context;
    struct pool *pool = tracing->survey->task->result->pool;
    const struct trace_step step = {time_since_last(tracing), COPY_ARRAY(pool, race->taken.items, race->taken.count),
                                    race->taken.count, NULL};
    PUSH(pool, &tracing->trace->steps, step);
    tracing->is_exact &= race->steps < LONGEST_TRACE;
    return !tracing->is_exact;
}

static void take_run(void *argument) {
    struct tracing *tracing = argument;
    race_start(tracing->sampler.race, survey_stream(tracing->survey, tracing->run));
    sampler_run(&tracing->sampler);
}

static void validate(void *argument) {
    const struct tracing *tracing = argument;
    trace_complete(tracing->survey->task->pool, tracing->survey->task->result->pool, tracing->trace);
}

static bool has_only_whole_numbers(const struct network *network) {
    if (network_has_real_clock_values(network))
        return false;
    FOR_EACH (origin, &network->program.origins)
        if (*origin && (*origin)->kind == TERM_CLOCK_VALUE)
            return false;
    return network->reals.count == 0 && !(network->annotations && network->annotations->open_starts.count);
}

static struct trace *begin_trace(struct pool *pool, const struct race *race) {
    const struct network *network = race->network;
    struct trace *trace = NEW(pool, struct trace);
    struct rational *clocks = valuation_create(pool, network->clocks.count);
    FOR_EACH (start, &network->clock_starts)
        clocks[start->clock] = rational_whole(start->value->kind == TERM_REAL_CONSTANT ? (int64_t)start->value->number
                                                                                       : start->value->value);
    *trace = (struct trace){network, network->starts.items[0].state, clocks, .ending = ENDING_STOP};
    return trace;
}

struct trace *record_trace(const struct survey *survey, uint64_t run) {
    const struct task *task = survey->task;
    struct tracing tracing = {survey, run, .is_exact = has_only_whole_numbers(task->network)};
    struct diagnostic fault;
    if (!tracing.is_exact)
        return NULL;
    sampler_init(&tracing.sampler, task->pool, survey->model, survey->experiment, false);
    tracing.sampler.watch = check_rates;
    tracing.sampler.after_step = add_step;
    tracing.sampler.context = &tracing;
    tracing.trace = begin_trace(task->result->pool, tracing.sampler.race);
    const bool has_ended = pool_try(task->pool, take_run, &tracing, &fault);
    const struct rational wait = time_since_last(&tracing);
    if (!tracing.is_exact || (!has_ended && fault.kind != FAULT_RUNTIME))
        return NULL;
    if (wait.numerator)
        PUSH(task->result->pool, &tracing.trace->steps, (struct trace_step){.delay = wait});
    if (pool_try(task->pool, validate, &tracing, &fault))
        return tracing.trace;
    if (fault.kind == FAULT_INPUT)
        pool_fail(task->pool, FAULT_INTERNAL, "a sampled run does not replay, so the answer is withheld: %s",
                  fault.message);
    return NULL;
}
