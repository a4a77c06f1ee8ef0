// Follows the transitions of the file with zones, which picks a move for each, and then solves for the delays. The
// same edges are several moves where a guard is not convex, and only a later zone may tell which one was taken.
#include "step/describe.h"
#include "trace/runner.h"
#include "trace/timing.h"
#include "trace/xtr/matching.h"
#include "trace/xtr/xtr.h"

// One way to reach a state of the file.
struct way {
    const struct way *earlier; // NULL for the first state
    struct leg leg;            // from there; for the first state only its guard, which holds the initial values
    struct trace_step step;
    const struct frame *frame;
    struct zone *zone; // until the next state has been reached
};

typedef VECTOR(struct way *) way_vector;

// How far an attempt at a step has come, so that the furthest can be reported.
enum progress { PROGRESS_NONE, PROGRESS_MOVED, PROGRESS_SAME_STATE };

struct follower {
    struct xtr_match match;
    struct stepper stepper;
    struct frames frames;
    struct frame_map map;
    way_vector ways; // to the current state
    struct zone *given, *given_before;
    enum progress progress;
    const char *difference; // with PROGRESS_MOVED
};

static void add_way(struct follower *follower, struct way way) {
    follower->progress = PROGRESS_SAME_STATE;
    bool is_new = zone_intersect(way.zone, follower->given);
    FOR_EACH (other, &follower->ways)
        is_new = is_new && !(state_equal(follower->match.network, (*other)->step.state, way.step.state) &&
                             zone_includes((*other)->zone, way.zone));
    if (is_new)
        PUSH(follower->match.pool, &follower->ways, pool_copy(follower->match.pool, &way, sizeof way));
    else
        zone_drop(way.zone);
}

static bool is_given_state(struct follower *follower, const state_word *state) {
    const char *difference = xtr_difference(&follower->match, state);
    if (difference && follower->progress == PROGRESS_NONE) {
        follower->progress = PROGRESS_MOVED;
        follower->difference = difference;
    }
    return !difference;
}

static void try_start(struct follower *follower, const struct start *start) {
    struct pool *pool = follower->match.pool;
    struct federation zones = {0};
    if (!is_given_state(follower, start->state))
        return;
    const struct frame *frame = frames_start(&follower->frames, &follower->stepper, start, &zones);
    FOR_EACH (initial, &zones) {
        const struct way way = {.leg.guard = timing_pin(pool, (struct constraints){0}, *initial),
                                .step.state = start->state,
                                .frame = frame,
                                .zone = zone_clone(*initial)};
        if (frame_settle(frame, way.zone))
            add_way(follower, way);
    }
}

static void try_wait(struct follower *follower, const struct way *from) {
    const struct constraints pin = timing_pin(follower->match.pool, (struct constraints){0}, follower->given_before);
    const struct way way = {
        from, {from->frame, pin, NULL, 0}, {.state = from->step.state}, from->frame, zone_clone(from->zone)};
    if (is_given_state(follower, from->step.state) && frame_settle(from->frame, way.zone))
        add_way(follower, way);
}

static bool holds(struct stepper *stepper, enum outcome outcome) {
    if (outcome == OUTCOME_FAULT)
        machine_raise(&stepper->machine, stepper->machine.fault);
    return outcome == OUTCOME_TRUE;
}

static void try_move(struct follower *follower, const struct way *from, const struct move *move, struct zone *guarded) {
    struct pool *pool = follower->match.pool;
    struct stepper *stepper = &follower->stepper;
    if (!frame_constrain(from->frame, guarded, move_guard(stepper, move)) ||
        !holds(stepper, stepper_fire(stepper, move)) || !is_given_state(follower, stepper->target))
        return;
    const uint32_t count = stepper->machine.updates.count;
    struct way way = {
        .earlier = from,
        .leg = {from->frame, timing_pin(pool, move_guard(stepper, move), follower->given_before),
                COPY_ARRAY(pool, stepper->machine.updates.items, count), count},
        .step = {.edges = COPY_ARRAY(pool, move_edges(stepper, move), move->edge_count),
                 .edge_count = move->edge_count,
                 .state = COPY_ARRAY(pool, stepper->target, stepper->network->state_words)},
        .zone = zone_clone(guarded),
    };
    if (holds(stepper, frames_find(&follower->frames, stepper, &way.frame)) &&
        frame_enter(&follower->map, from->frame, guarded, way.leg.updates, count, way.frame, way.zone))
        add_way(follower, way);
}

// One of the edges for each process, in the order of the file.
static index_vector first_of_each_process(const struct xtr_match *match, const index_vector *edges) {
    const struct edge *all = match->network->edges.items;
    index_vector firsts = {0};
    FOR_EACH (edge, edges)
        if (firsts.count == 0 || all[LAST(&firsts)].process != all[*edge].process)
            PUSH(match->pool, &firsts, *edge);
    return firsts;
}

static bool move_is_among(const struct stepper *stepper, const struct move *move, const index_vector *edges) {
    uint32_t found = 0;
    for (uint32_t i = 0; i < move->edge_count; i++)
        FOR_EACH (edge, edges)
            found += *edge == move_edges(stepper, move)[i];
    return found == move->edge_count;
}

static void try_moves(struct follower *follower, const struct way *from, const index_vector *edges, uint32_t count) {
    struct stepper *stepper = &follower->stepper;
    stepper_load(stepper, from->step.state);
    stepper_enumerate(stepper, &(struct move_filter){.zone = from->zone, .places = from->frame->places});
    FOR_EACH (move, &stepper->moves) {
        pool_poll(follower->match.pool);
        if (move->edge_count != count || !move_is_among(stepper, move, edges))
            continue;
        struct zone *guarded = zone_clone(from->zone);
        try_move(follower, from, move, guarded);
        zone_drop(guarded);
    }
}

static void report_dead_end(const struct follower *follower, const index_vector *edges) {
    const struct xtr_match *match = &follower->match;
    const struct xtr_state *state = xtr_current(match);
    if (follower->progress == PROGRESS_SAME_STATE)
        xtr_reject(match, state->zone_span, "the clocks cannot be in this zone");
    if (follower->progress == PROGRESS_MOVED)
        xtr_reject(match, state->locations.span, "the model %s %s", match->step ? "gives" : "starts with",
                   follower->difference);
    if (edges->count == 0)
        xtr_reject(match, state->locations.span, "an invariant is false there");
    xtr_reject(match, state->edges_span, "%s cannot be taken",
               describe_edges(match->pool, match->network, edges->items, edges->count));
}

static void follow_step(struct follower *follower) {
    const struct xtr_match *match = &follower->match;
    way_vector before = follower->ways;
    xtr_check_state(match);
    follower->ways = (way_vector){0};
    follower->progress = PROGRESS_NONE;
    follower->given_before = follower->given;
    follower->given = xtr_zone(match);
    const index_vector edges = before.count ? xtr_find_edges(match, before.items[0]->step.state) : (index_vector){0};
    const index_vector movers = first_of_each_process(match, &edges);
    if (match->step == 0)
        FOR_EACH (start, &match->network->starts)
            try_start(follower, start);
    FOR_EACH (way, &before) {
        if (edges.count > 0)
            try_moves(follower, *way, &edges, movers.count);
        else
            try_wait(follower, *way);
        zone_drop((*way)->zone);
    }
    if (follower->ways.count == 0)
        report_dead_end(follower, &movers);
    if (follower->given_before)
        zone_drop(follower->given_before);
    RELEASE(match->pool, &before);
}

// Returns false if there are no times for the way, which can be only where zones approximate stopped clocks.
static bool time_way(struct follower *follower, const struct way *last, struct pool *keeper, struct trace *trace) {
    struct pool *pool = follower->match.pool;
    const struct network *network = follower->match.network;
    const uint32_t count = follower->match.file.states.count;
    const struct way **ways = NEW_ARRAY(pool, const struct way *, count);
    for (uint32_t i = count; i-- > 0;)
        ways[i] = i + 1 == count ? last : ways[i + 1]->earlier;
    struct linear_schedule schedule = {network->clocks.count, .start = ways[0]->leg.guard};
    for (uint32_t i = 1; i < count; i++)
        PUSH(pool, &schedule.legs, ways[i]->leg);
    PUSH(pool, &schedule.legs,
         (struct leg){last->frame, timing_pin(pool, (struct constraints){0}, follower->given), NULL, 0});
    if (!timing_solve(pool, &schedule))
        return false;
    trace->initial = ways[0]->step.state;
    trace->initial_clocks = COPY_ARRAY(keeper, schedule.initial, network->clocks.count);
    for (uint32_t i = 1; i <= count; i++) {
        struct trace_step step = i < count ? ways[i]->step : (struct trace_step){.state = last->step.state};
        step.delay = schedule.delays[i - 1];
        step.edges = COPY_ARRAY(keeper, step.edges, step.edge_count);
        step.state = COPY_ARRAY(keeper, step.state, network->state_words);
        if (step.edge_count > 0 || step.delay.numerator > 0)
            PUSH(keeper, &trace->steps, step);
    }
    return true;
}

static bool ends_in_deadlock(struct pool *pool, const struct trace *trace) {
    struct runner runner;
    runner_init(&runner, pool, trace->network);
    runner_start(&runner, trace->initial, trace->initial_clocks);
    FOR_EACH (step, &trace->steps)
        if (runner_delay(&runner, step->delay) && step->edge_count > 0)
            runner_fire(&runner, step->edges, step->edge_count);
    return runner_is_deadlocked(&runner);
}

struct trace *xtr_read(struct pool *pool, const struct network *network, const struct source *source) {
    struct pool *scratch = pool_child(pool);
    struct follower follower = {
        .match = {scratch, network, xtr_variables(scratch, network), xtr_parse(scratch, source), 0}};
    stepper_init(&follower.stepper, scratch, network, &network->program);
    frames_init(&follower.frames, scratch, network, NULL);
    frame_map_init(&follower.map, scratch, network->clocks.count);
    for (uint32_t step = 0; step < follower.match.file.states.count; step++) {
        follower.match.step = step;
        follow_step(&follower);
    }
    struct trace *trace = NEW(pool, struct trace);
    trace->network = network;
    bool is_timed = false;
    FOR_EACH (way, &follower.ways)
        is_timed = is_timed || time_way(&follower, *way, pool, trace);
    if (!is_timed)
        fail_at(pool, xtr_current(&follower.match)->zone_span,
                "with stopwatches, UPPAAL's zones hold more than runs can reach, and its trace may be spurious",
                "no run of the model has the steps of the trace and passes through its zones");
    trace_validate(scratch, trace);
    trace->ending = ends_in_deadlock(scratch, trace) ? ENDING_DEADLOCK : ENDING_STOP;
    pool_destroy(scratch);
    return trace;
}
