#include "explain/restart.h"

#include "trace/enclosure.h"

static struct start start_around(struct pool *pool, const struct runner *runner) {
    const uint32_t count = runner->stepper.network->clocks.count;
    const struct term *any = term_constant(pool, (struct span){0}, 1);
    constraint_vector region = {0};
    zone_minimal_constraints(zone_around(pool, runner->clocks, count), pool, &region);
    struct start start = {.clock_term = any,
                          .clocks = {any, {region.items, region.count}, NONE, NONE},
                          .state = COPY_ARRAY(pool, runner->state, runner->stepper.network->state_words),
                          .is_single = true};
    for (uint32_t clock = 0; clock < count; clock++)
        start.is_single &= runner->clocks[clock].denominator == 1;
    return start;
}

// The verifier's run starts at some point of the region. It becomes one from another point under a map of time that
// keeps whole parts and the order of fractions, and takes the moments at which the clocks are whole to each other.
struct fraction_pair {
    struct rational from, to;
};

typedef VECTOR(struct fraction_pair) time_map;

static struct rational fraction_of(struct pool *pool, struct rational value) {
    return rational_subtract(pool, value, rational_whole(rational_floor(value)));
}

static struct rational map_time(struct pool *pool, time_map *map, struct rational time) {
    const struct rational fraction = fraction_of(pool, time);
    struct window room = window_all();
    window_end_at(&room, rational_whole(1), true);
    FOR_EACH (pair, map) {
        const int32_t order = rational_compare(pair->from, fraction);
        if (order <= 0)
            window_start_at(&room, pair->to, order < 0);
        if (order >= 0)
            window_end_at(&room, pair->to, order > 0);
    }
    const struct rational image = window_pick(pool, &room);
    if (room.low_open)
        PUSH(pool, map, (struct fraction_pair){fraction, image});
    return rational_add(pool, rational_whole(rational_floor(time)), image);
}

static const struct trace *join(struct pool *pool, const struct restart *restart, const struct trace *tail) {
    struct playback *playback = restart->playback;
    const struct rational zero = rational_whole(0);
    const struct rational *clocks = playback_visit(playback, restart->state, restart->delay)->clocks;
    struct trace *run = NEW(pool, struct trace);
    *run = (struct trace){playback->network, playback_at(playback, 0)->state, playback_at(playback, 0)->clocks,
                          .ending = tail->ending};
    for (uint32_t step = 1; step <= restart->state; step++)
        PUSH(pool, &run->steps, playback_at(playback, step)->step);
    if (restart->delay.numerator)
        PUSH(pool, &run->steps, (struct trace_step){.delay = restart->delay});
    run->loop_start = run->steps.count + tail->loop_start;
    time_map map = {0};
    for (uint32_t clock = 0; clock < playback->network->clocks.count; clock++)
        PUSH(pool, &map,
             (struct fraction_pair){fraction_of(pool, rational_subtract(pool, zero, tail->initial_clocks[clock])),
                                    fraction_of(pool, rational_subtract(pool, zero, clocks[clock]))});
    struct rational time = zero;
    struct rational previous = zero;
    FOR_EACH (step, &tail->steps) {
        time = rational_add(pool, time, step->delay);
        const struct rational mapped = map_time(pool, &map, time);
        const struct trace_step copy = {rational_subtract(pool, mapped, previous),
                                        step->edge_count ? COPY_ARRAY(pool, step->edges, step->edge_count) : NULL,
                                        step->edge_count, NULL};
        PUSH(pool, &run->steps, copy);
        previous = mapped;
    }
    return run;
}

struct inquiry {
    const struct restart *restart;
    const struct formula *formula;
    const struct trace **run;
    struct pool *pool;
    struct result result;
    enum prospect prospect;
};

// Symmetry is proved for the model's own start only.
static void inquire(void *argument) {
    struct inquiry *inquiry = argument;
    const struct restart *restart = inquiry->restart;
    struct start start = start_around(inquiry->pool, playback_visit(restart->playback, restart->state, restart->delay));
    struct network variant = *restart->playback->network;
    variant.starts.items = &start;
    variant.starts.count = 1;
    struct query denial = *restart->query;
    denial.network = &variant;
    denial.formula = formula_not(inquiry->pool, inquiry->formula);
    denial.inverted = false;
    denial.premise = NULL;
    verify_query(&denial,
                 (struct verify_options){.without = REDUCTION_SYMMETRY | REDUCTION_LOCAL_TIME,
                                         .no_trace = !inquiry->run,
                                         .threads = 1,
                                         .budget = restart->budget},
                 &inquiry->result);
    const struct result *result = &inquiry->result;
    if (result->verdict == VERDICT_SATISFIED)
        inquiry->prospect = PROSPECT_NONE;
    if (result->verdict != VERDICT_VIOLATED || (inquiry->run && !result->trace))
        return;
    if (inquiry->run)
        *inquiry->run = join(restart->playback->pool, restart, result->trace);
    inquiry->prospect = PROSPECT_SOME;
}

enum prospect restart_ask(const struct restart *restart, const struct formula *formula, const struct trace **run) {
    struct inquiry inquiry = {restart, formula, run, pool_child(restart->playback->pool), {0}, PROSPECT_UNKNOWN};
    struct diagnostic ignored; // the prospect stays unknown
    pool_try(inquiry.pool, inquire, &inquiry, &ignored);
    result_clear(&inquiry.result);
    pool_destroy(inquiry.pool);
    return inquiry.prospect;
}
