#include "sim/stochastic/moves.h"

#include "step/describe.h"
#include "step/stochastic/firing.h"
#include "step/stochastic/flow.h"

// While a guard is polled, nothing tells whether it will ever hold.
enum { MOST_STRIDES_TO_A_STEP = 1000000 };

// A window that ends later than this many ticks is shown as endless.
static const double farthest_tick = 0x1p61;

// The last tick that the invariants and the urgent channels allow.
static double last_tick(const struct race *race) {
    const struct network *network = race->network;
    double last = INFINITY;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        last = fmin(last, race->contenders[process].limit);
        FOR_EACH (opening, &race->contenders[process].openings)
            if (opening->channel != NONE && network->channels.items[opening->channel].urgent &&
                opening->period.last >= race->concrete.now)
                last = fmin(last, opening->period.first);
    }
    return fmax(last, race->concrete.now);
}

// The other branches of the edge's bundle are put out of the draw. The race is of no more use unless this succeeds.
static bool fire_edge(struct race *race, uint32_t edge) {
    const uint32_t process = race->network->edges.items[edge].process;
    opening_vector *openings = &race->contenders[process].openings;
    uint32_t kept = 0;
    FOR_EACH (opening, openings)
        if (opening->edge == edge)
            openings->items[kept++] = *opening;
    openings->count = kept;
    return fire_process(race, process, edge);
}

static void add_transition(struct scene *scene, const struct race *race, const struct opening *opening, double last) {
    const struct network *network = race->network;
    const double now = race->concrete.now;
    const double from = fmax(now, opening->period.first) - now;
    const double to = fmin(last, opening->period.last) - now;
    if (from > to || from > farthest_tick)
        return;
    const bool endless = to > farthest_tick;
    PUSH(scene->pool, &scene->transitions,
         (struct transition){
             .edges = pool_copy(scene->pool, &opening->edge, sizeof opening->edge),
             .edge_count = 1,
             .label = opening->channel == NONE ? "" : network->channels.items[opening->channel].name,
             .window = {ticks_as_time(race, from), ticks_as_time(race, endless ? from : to), .endless = endless},
             .faulty = opening->period.faulty});
}

struct attempt {
    const struct snapshot *snapshot;
    uint32_t edge;
    bool succeeds;
};

static void attempt_edge(void *argument) {
    struct attempt *attempt = argument;
    attempt->succeeds = fire_edge(snapshot_resume(attempt->snapshot, (struct stream){0}), attempt->edge);
}

// Only a partner can make the step of another process involve a committed one.
static void drop_uncommitted(struct scene *scene, const struct network *network) {
    uint32_t kept = 0;
    FOR_EACH (transition, &scene->transitions) {
        const struct edge *edge = &network->edges.items[transition->edges[0]];
        struct attempt attempt = {scene->moment->snapshot, transition->edges[0],
                                  network->locations.items[edge->source].urgency == URGENCY_COMMITTED};
        struct diagnostic ignored;
        if (!attempt.succeeds && edge->channel)
            transition->faulty |= !pool_try(scene->pool, attempt_edge, &attempt, &ignored);
        if (attempt.succeeds || transition->faulty)
            scene->transitions.items[kept++] = *transition;
    }
    scene->transitions.count = kept;
}

static const char *stuck_text(double last, bool is_polled) {
    if (is_polled)
        return "no edge is open yet; 'wait' and 'random' let the clocks change";
    return last < INFINITY ? "timelock: no transition can be taken, and time cannot pass for ever"
                           : "deadlock: no transition can be taken, however long time passes";
}

static void survey_scene(void *argument) {
    struct scene *scene = argument;
    const struct race *race = snapshot_resume(scene->moment->snapshot, (struct stream){0});
    const double last = last_tick(race);
    const bool is_polled = race->polled.count && last > race->concrete.now;
    scene->lines = COPY_ARRAY(scene->pool, race->concrete.clocks, race->network->clocks.count);
    for (uint32_t process = 0; process < race->network->processes.count; process++)
        FOR_EACH (opening, &race->contenders[process].openings)
            add_transition(scene, race, opening, last);
    if (race->committed)
        drop_uncommitted(scene, race->network);
    scene->obstacle = scene->transitions.count ? NULL : stuck_text(last, is_polled);
}

// The last state of a faulty run may be one from which no race can go on.
struct scene *stochastic_scene_create(struct pool *pool, const struct run *run) {
    struct scene *scene = NEW(pool, struct scene);
    const struct moment *next = run->cursor < run_length(run) ? run_moment(run, run->cursor + 1) : NULL;
    struct diagnostic fault;
    *scene = (struct scene){pool, run_moment(run, run->cursor), run->cursor ? run_moment(run, run->cursor - 1) : NULL,
                            .onward = NONE};
    if (!pool_try(pool, survey_scene, scene, &fault)) {
        if (fault.kind == FAULT_MEMORY || fault.kind == FAULT_INTERRUPT)
            pool_raise(pool, &fault);
        scene->obstacle = string_keep(pool, fault.message);
    }
    for (uint32_t i = scene->transitions.count; next && next->edge_count && i-- > 0;)
        scene->onward = scene->transitions.items[i].edges[0] == next->edges[0] ? i : scene->onward;
    return scene;
}

// The times that the processes have drawn are passed over, and must be drawn again.
static struct race *let_time_pass(const struct run *run, struct rational delay, struct stream stream) {
    struct race *race = snapshot_resume(LAST(&run->steps).moment->snapshot, stream);
    const double start = race->concrete.now;
    const double end = start + whole_ticks(rational_to_double(delay) * race->concrete.ticks_in_unit);
    while (race->concrete.now < end) {
        const double last = last_tick(race);
        pool_poll(race->pool);
        if (last <= race->concrete.now)
            fail_at(race->pool, (struct span){0},
                    string_format(race->pool, "an invariant or urgency stops time after %s",
                                  rational_text(race->pool, ticks_as_time(race, last - start))),
                    "a delay of %s is not possible here", rational_text(race->pool, delay));
        flow_towards(race, fmin(end, last));
    }
    return race;
}

void stochastic_wait(struct world *world, struct run *run, struct rational delay, struct stream stream) {
    const struct race *race = let_time_pass(run, delay, stream);
    if (run_length(run) > 0 && LAST(&run->steps).moment->edge_count == 0) // one wait after another is one wait
        run->steps.count--;
    run_append_snapshot(world, run, race);
}

void stochastic_fire(struct world *world, struct run *run, uint32_t edge, struct rational delay, struct stream stream) {
    struct race *race = let_time_pass(run, delay, stream);
    if (!fire_edge(race, edge))
        fail_at(world->pool, (struct span){0},
                race->forbidding == NONE
                    ? "its guard or that of its partner does not hold then"
                    : string_format(world->pool, "the invariant of %s would be false",
                                    describe_location(world->pool, world->network, race->forbidding)),
                "%s cannot be taken after %s", describe_edge(world->pool, world->network, edge),
                rational_text(world->pool, delay));
    run_append_snapshot(world, run, race);
}

bool race_take_step(struct race *race) {
    for (uint32_t turn = 0; turn < MOST_STRIDES_TO_A_STEP; turn++) {
        const double first = agenda_first_time(&race->agenda);
        pool_poll(race->pool);
        if (first == INFINITY && !race->polled.count)
            return false;
        if (first > race->concrete.now)
            flow_towards(race, first);
        else if (fire_winner(race))
            return true;
    }
    return false;
}
