#include "sim/run.h"

#include "step/describe.h"

// A zone over a hundred clocks takes 40 KiB, so a long run keeps few and computes the rest again.
enum { STEPS_PER_KEPT_ZONE = 32 };

struct world *world_create(struct pool *pool, const struct network *network) {
    struct world *world = NEW(pool, struct world);
    *world = (struct world){.pool = pool, .network = network};
    successors_init(&world->successors, pool, network, &network->program, NULL);
    return world;
}

// Counts the initial zones, and fills in `moment` for the one numbered `wanted`.
static uint32_t find_start(struct world *world, uint32_t wanted, struct moment *moment) {
    struct successors *successors = &world->successors;
    uint32_t count = 0;
    FOR_EACH (start, &world->network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&successors->frames, &successors->stepper, start, &zones);
        if (wanted >= count && wanted < count + zones.count)
            *moment =
                (struct moment){start->state, frame, .label = "", .initial = zone_clone(zones.items[wanted - count])};
        count += zones.count;
        federation_clear(&zones);
    }
    if (count == 0)
        fail_without_start(&successors->stepper);
    return count;
}

uint32_t world_start_count(struct world *world) {
    return find_start(world, NONE, &(struct moment){0});
}

struct run run_begin(struct world *world, uint32_t start) {
    struct moment *moment = NEW(world->pool, struct moment);
    struct run run = {0};
    find_start(world, start, moment);
    struct zone *zone = zone_clone(moment->initial);
    frame_settle(moment->frame, zone);
    moment->zone = zone;
    PUSH(world->pool, &run.steps, (struct run_step){moment, rational_whole(0)});
    run_retime(world, &run, NONE, NULL);
    return run;
}

struct run run_copy(struct world *world, const struct run *run) {
    struct run copy = *run;
    UNSHARE(world->pool, &copy.steps);
    UNSHARE(world->pool, &copy.marks);
    return copy;
}

void run_release(struct world *world, struct run *run) {
    RELEASE(world->pool, &run->steps);
    RELEASE(world->pool, &run->marks);
}

static bool advance(struct world *world, struct zone *zone, const struct moment *from, const struct moment *to) {
    struct successors *successors = &world->successors;
    zone_assign(successors->scratch, zone);
    return frame_constrain(from->frame, successors->scratch, to->guard) &&
           frame_enter(&successors->map, from->frame, successors->scratch, to->updates, to->update_count, to->frame,
                       zone);
}

struct zone *run_zone(struct world *world, struct pool *pool, const struct run *run, uint32_t step) {
    uint32_t known = step;
    while (!run_moment(run, known)->zone)
        known--;
    struct zone *zone = zone_clone_into(pool, run_moment(run, known)->zone);
    for (; known < step; known++)
        advance(world, zone, run_moment(run, known), run_moment(run, known + 1));
    return zone;
}

void run_follow_clocks(struct pool *pool, const struct run *run, uint32_t step, struct rational *clocks) {
    const struct frame *frame = run_moment(run, step - 1)->frame;
    const struct rational delay = rational_subtract(pool, run->steps.items[step].time, run->steps.items[step - 1].time);
    for (uint32_t clock = 1; clock < frame->dimension; clock++)
        if (!frame->stopped || !frame->stopped[clock])
            clocks[clock] = rational_add(pool, clocks[clock], delay);
    valuation_update(pool, clocks, run_moment(run, step)->updates, run_moment(run, step)->update_count);
}

// Unless clocks can stop, this just follows the time at which each was zero, which only updates change.
struct rational *run_clocks(const struct world *world, struct pool *pool, const struct run *run, uint32_t step) {
    const uint32_t count = world->network->clocks.count;
    struct rational *clocks = COPY_ARRAY(pool, run->initial_clocks, count);
    if (world->network->has_rates) {
        for (uint32_t i = 1; i <= step; i++)
            run_follow_clocks(pool, run, i, clocks);
        return clocks;
    }
    for (uint32_t i = 1; i <= step; i++) {
        const struct moment *moment = run_moment(run, i);
        clocks[0] = rational_subtract(pool, rational_whole(0), run->steps.items[i].time);
        valuation_update(pool, clocks, moment->updates, moment->update_count);
    }
    valuation_advance(pool, clocks, count, run->steps.items[step].time);
    clocks[0] = rational_whole(0);
    return clocks;
}

void run_truncate(struct run *run) {
    run->steps.count = run->cursor + 1;
    run->saved = false;
    run->marks.count = 0;
    run->query = run->verdict = NULL;
    run->ending = ENDING_STOP;
    run->explanation = NULL;
    run->parting = 0;
}

void run_arrive(struct run *run) {
    run->cursor = run_length(run);
    if (run->ending != ENDING_WAIT && !ending_loops(run->ending))
        run_truncate(run);
    run->query = run->verdict = NULL;
}

bool run_shows(const struct run *run, uint32_t step) {
    if (run->folding == FOLDING_NONE || !run_is_explained(run) || step == run->cursor)
        return true;
    return explanation_bearing(run->explanation, step) >= (run->folding == FOLDING_KEY ? BEARING_KEY : BEARING_SLICE);
}

uint32_t run_next_shown(const struct run *run, bool forwards) {
    for (uint32_t step = run->cursor; forwards ? step < run_length(run) : step > 0;) {
        step = forwards ? step + 1 : step - 1;
        if (run_shows(run, step))
            return step;
    }
    return run->cursor;
}

static void append(struct world *world, struct run *run, struct moment moment, const struct zone *zone,
                   struct rational time) {
    if (run->steps.count > LONGEST_RUN)
        pool_fail(world->pool, FAULT_INPUT, "the run has reached the limit of %d steps", LONGEST_RUN);
    moment.zone = run->steps.count % STEPS_PER_KEPT_ZONE ? NULL : zone_clone_into(world->pool, zone);
    run->explanation = NULL;
    run->parting = 0;
    PUSH(world->pool, &run->steps, (struct run_step){pool_copy(world->pool, &moment, sizeof moment), time});
    run->cursor = run_length(run);
}

bool run_append_move(struct world *world, struct run *run, struct zone *zone, struct stepper *stepper,
                     const struct move *move, struct rational time) {
    struct pool *pool = world->pool;
    const struct machine *machine = &stepper->machine;
    struct moment moment = {
        .edges = move_edges(stepper, move), .edge_count = move->edge_count, .guard = move_guard(stepper, move)};
    moment.label = describe_label(stepper, moment.edges, moment.edge_count);
    enum outcome outcome = stepper_fire(stepper, move);
    if (outcome == OUTCOME_TRUE)
        outcome = frames_find(&world->successors.frames, stepper, &moment.frame);
    if (outcome == OUTCOME_FAULT)
        machine_raise(machine, machine->fault);
    moment.updates = machine->updates.items;
    moment.update_count = machine->updates.count;
    struct zone *reached = zone_clone(zone);
    const bool taken = outcome == OUTCOME_TRUE && advance(world, reached, LAST(&run->steps).moment, &moment);
    if (taken) {
        zone_assign(zone, reached);
        moment.state = COPY_ARRAY(pool, stepper->target, world->network->state_words);
        moment.edges = COPY_ARRAY(pool, moment.edges, moment.edge_count);
        moment.guard.items = COPY_ARRAY(pool, moment.guard.items, moment.guard.count);
        moment.updates = COPY_ARRAY(pool, moment.updates, moment.update_count);
        append(world, run, moment, zone, time);
    }
    zone_drop(reached);
    return taken;
}

void run_append_wait(struct world *world, struct run *run, const struct zone *zone, struct rational time) {
    const struct moment *last = LAST(&run->steps).moment;
    append(world, run, (struct moment){last->state, last->frame, .label = ""}, zone, time);
}
