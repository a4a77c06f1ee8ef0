#include "sim/scene.h"

#include "step/describe.h"

#include <string.h>

static bool is_faulty(struct stepper *stepper, const struct move *move) {
    stepper->invariant.count = 0;
    const enum outcome outcome = stepper_fire(stepper, move);
    return (outcome == OUTCOME_TRUE ? stepper_invariant(stepper, &stepper->invariant) : outcome) == OUTCOME_FAULT;
}

static void add_if_enabled(struct scene *scene, const struct move *move, struct window delays, struct zone *scratch) {
    struct stepper *stepper = &scene->runner.stepper;
    constraint_vector enabling = {0};
    if (!stepper_enabling(stepper, move, &enabling))
        return;
    struct transition transition = {move,           move_edges(stepper, move),        move->edge_count,
                                    NULL,           {enabling.items, enabling.count}, delays,
                                    .faulty = false};
    bool copied = false;
    FOR_EACH (constraint, &enabling) {
        valuation_narrow_unless(scene->pool, scene->runner.clocks, scene->runner.stopped, *constraint,
                                &transition.window);
        if (zone_implies(scene->reach, *constraint))
            continue;
        if (!copied)
            zone_assign(scratch, scene->reach);
        copied = true;
        if (!zone_constrain(scratch, *constraint))
            return;
    }
    transition.faulty = is_faulty(stepper, move);
    transition.label = describe_label(stepper, transition.edges, transition.edge_count);

    PUSH(scene->pool, &scene->transitions, transition);
}

static void find_onward(struct scene *scene, const struct run *run) {
    scene->onward = NONE;
    if (run->cursor == run_length(run) || run_moment(run, run->cursor + 1)->edge_count == 0)
        return;
    const struct moment *next = run_moment(run, run->cursor + 1);
    const struct rational delay =
        rational_subtract(scene->pool, run->steps.items[run->cursor + 1].time, scene->runner.now);
    for (uint32_t i = 0; i < scene->transitions.count; i++) {
        const struct transition *transition = &scene->transitions.items[i];
        if (move_has_edges(&scene->runner.stepper, transition->move, next->edges, next->edge_count) &&
            window_contains(&transition->window, delay))
            scene->onward = i;
    }
}

struct scene *scene_create(struct pool *pool, struct world *world, const struct run *run, enum mode mode) {
    struct scene *scene = NEW(pool, struct scene);
    struct runner *runner = &scene->runner;
    *scene = (struct scene){pool, run_moment(run, run->cursor), run->cursor ? run_moment(run, run->cursor - 1) : NULL,
                            run_zone(world, pool, run, run->cursor), .onward = NONE};
    runner_init(runner, pool, world->network);
    runner_resume(runner, scene->moment->state, run_clocks(world, pool, run, run->cursor),
                  run->steps.items[run->cursor].time);
    scene->reach = scene->zone;
    if (mode == MODE_CONCRETE) {
        scene->reach = zone_around(pool, runner->clocks, world->network->clocks.count);
        frame_settle(scene->moment->frame, scene->reach);
    }
    const struct window delays = runner_delay_window(runner);
    struct zone *scratch = zone_clone(scene->zone);
    stepper_enumerate(&runner->stepper,
                      &(struct move_filter){.zone = scene->reach, .places = scene->moment->frame->places});
    FOR_EACH (move, &runner->stepper.moves)
        add_if_enabled(scene, move, delays, scratch);
    find_onward(scene, run);
    return scene;
}

struct zone *scene_enabled_part(struct pool *pool, const struct scene *scene, const struct transition *transition) {
    struct zone *part = zone_clone_into(pool, scene->zone);
    frame_constrain(scene->moment->frame, part, transition->enabling);
    return part;
}

static bool is_implied_by_others(struct zone *scratch, const struct zone *whole, const constraint_vector *constraints,
                                 uint32_t index) {
    zone_assign(scratch, whole);
    for (uint32_t i = 0; i < constraints->count; i++)
        if (i != index)
            zone_constrain(scratch, constraints->items[i]);
    return zone_implies(scratch, constraints->items[index]);
}

// Differences are dropped before plain bounds, which are easier to read.
const char *condition_text(struct pool *pool, const struct network *network, struct constraints condition,
                           const struct zone *whole) {
    enum { MOST_TO_SIMPLIFY = 24 };
    constraint_vector needed = {0};
    for (uint32_t pass = 0; pass < 2; pass++)
        FOR_EACH (constraint, &condition)
            if ((constraint->left && constraint->right) == pass && !zone_implies(whole, *constraint))
                PUSH(pool, &needed, *constraint);
    struct zone *scratch = needed.count > 1 && needed.count <= MOST_TO_SIMPLIFY ? zone_clone_into(pool, whole) : NULL;
    for (uint32_t i = needed.count; scratch && i-- > 0;)
        if (is_implied_by_others(scratch, whole, &needed, i))
            memmove(needed.items + i, needed.items + i + 1, (--needed.count - i) * sizeof *needed.items);
    name_vector texts = {0};
    describe_conjunction(pool, network, (struct constraints){needed.items, needed.count}, &texts);
    return string_join(pool, &texts, " and ");
}

const char *zone_difference_text(struct pool *pool, const struct network *network, const struct zone *part,
                                 const struct zone *whole) {
    constraint_vector constraints = {0};
    zone_minimal_constraints(part, pool, &constraints);
    return condition_text(pool, network, (struct constraints){constraints.items, constraints.count}, whole);
}

const char *scene_stuck_text(struct pool *pool, const struct scene *scene, enum mode mode) {
    if (scene->moment->snapshot)
        return scene->obstacle;
    const struct network *network = scene->runner.stepper.network;
    const bool locks = !frame_waits_for_ever(scene->moment->frame);
    if (scene->transitions.count == 0)
        return locks ? "timelock: no transition can be taken, and time cannot pass for ever"
                     : "deadlock: no transition can be taken, however long time passes";
    struct evaluator evaluator;
    evaluator_init(&evaluator, pool, network, &network->program);
    evaluator_load(&evaluator, scene->moment->state, scene->moment->frame);
    const struct federation stuck = evaluator_deadlocked(&evaluator, zone_clone_into(pool, scene->reach));
    if (stuck.count == 0)
        return NULL;
    return string_format(pool, "%s %s %s%s", locks ? "timelock" : "deadlock",
                         mode == MODE_CONCRETE ? "if time passes until" : "in part of the zone:",
                         zone_difference_text(pool, network, stuck.items[0], scene->reach),
                         stuck.count > 1 ? ", and elsewhere" : "");
}
