#include "step/stochastic/states.h"

#include "model/annotations.h"
#include "step/describe.h"
#include "step/stochastic/delays.h"
#include "step/stochastic/periods.h"

enum purpose { FOR_DELAYS_AND_CHOICES, FOR_RANDOM_FUNCTIONS };

// UPPAAL's step, but a run gets at least a hundred strides and at most a hundred thousand.
static double longest_stride(double horizon) {
    static const double usual = 0.01;
    return horizon > 0 ? fmin(horizon / 1e2, fmax(horizon / 1e5, usual)) : usual;
}

static void create_contenders(struct race *race) {
    const struct network *network = race->network;
    const uint32_t count = network->processes.count + RUN_END_COUNT;
    const uint32_t links = race->model->cell_count + race->model->link_cells.count;
    race->contenders = NEW_ARRAY(race->pool, struct contender, count);
    race->agenda =
        (struct agenda){NEW_ARRAY(race->pool, struct appointment, count), NEW_ARRAY(race->pool, uint32_t, count), 0};
    race->tied = NEW_ARRAY(race->pool, uint32_t, count);
    race->links = NEW_ARRAY(race->pool, struct link, links);
    RESERVE(race->pool, &race->stale, count);
    for (uint32_t cell = 0; cell < race->model->cell_count; cell++)
        race->links[cell] = (struct link){cell, cell};
    for (uint32_t end = 0; end < RUN_END_COUNT; end++) {
        place_enter(race, network->locations.count + end);
        race_end(race, end)->due = INFINITY;
    }
    for (uint32_t process = 0; process < network->processes.count; process++)
        place_enter(race, race_location(race, process));
}

struct race *race_create(struct pool *pool, const struct race_model *model, double horizon, bool may_use_native_code) {
    const struct network *network = model->network;
    struct race *race = NEW(pool, struct race);
    *race = (struct race){.pool = pool, .model = model, .network = network};
    machine_init(&race->machine, pool, &model->program);
    if (may_use_native_code)
        machine_allow_native(&race->machine, false);
    race->machine.concrete = &race->concrete;
    race->concrete.ticks_in_unit = model->ticks_in_unit;
    race->concrete.clocks = NEW_ARRAY(pool, struct clock_line, network->clocks.count);
    race->rated = NEW_ARRAY(pool, struct rated_clock, network->clocks.count);
    race->longest_stride = fmax(1, whole_ticks(longest_stride(horizon) * model->ticks_in_unit));
    race->initial = NEW(pool, struct race_state);
    race_save(race, pool, race->initial);
    create_contenders(race);
    return race;
}

void race_save(const struct race *race, struct pool *pool, struct race_state *state) {
    const uint32_t clocks = race->network->clocks.count;
    if (!state->slots) {
        state->slots = pool_take(pool, race->model->state_size * sizeof *state->slots);
        state->clocks = pool_take(pool, clocks * sizeof *state->clocks);
    }
    state->now = race->concrete.now;
    state->steps = race->steps;
    int32_t *next = state->slots;
    FOR_EACH (range, &race->model->state_slots) {
        memcpy(next, race->machine.memory.items + range->low, (size_t)(range->high - range->low + 1) * sizeof *next);
        next += range->high - range->low + 1;
    }
    for (uint32_t clock = 0; clock < clocks; clock++)
        state->clocks[clock] = (struct clock_line){concrete_clock(&race->concrete, clock), state->now, clock > 0,
                                                   clock_line_slack(&race->concrete.clocks[clock], state->now), false};
}

// A fault may have left an evaluation or a step half done.
static void restore(struct race *race, const struct race_state *state, struct stream stream) {
    const int32_t *next = state->slots;
    machine_keep(&race->machine);
    while (machine_next_alternative(&race->machine))
        continue;
    FOR_EACH (range, &race->model->state_slots) {
        memcpy(race->machine.memory.items + range->low, next, (size_t)(range->high - range->low + 1) * sizeof *next);
        next += range->high - range->low + 1;
    }
    memcpy(race->concrete.clocks, state->clocks, race->network->clocks.count * sizeof *state->clocks);
    race->concrete.now = state->now;
    race->concrete.journal.count = 0;
    race->steps = state->steps;
    generator_start(&race->generator, stream, FOR_DELAYS_AND_CHOICES);
    generator_start(&race->concrete.generator, stream, FOR_RANDOM_FUNCTIONS);
}

static void reset_contender(struct race *race, uint32_t number) {
    struct contender *contender = &race->contenders[number];
    FOR_EACH (clock, &contender->rated)
        race->rated[*clock].ratings.count = race->rated[*clock].contested = 0;
    contender->rated.count = 0;
    contender->stale = contender->polled = false;
    contender->has_moved = true;
    race->agenda.positions[number] = NONE;
    race_mark(race, number);
}

// Every list is built again in the same order, since that order decides who gets which random number.
static uint32_t reset_contenders(struct race *race, bool may_have_crossed) {
    const uint32_t processes = race->network->processes.count;
    race->stale.count = race->polled.count = race->refused.count = race->integrated.count = race->taken.count = 0;
    race->agenda.count = race->contested = 0;
    race->hurried = race->ambiguous = race->forbidding = NONE;
    race->stride = race->longest_stride;
    for (uint32_t process = 0; process < processes; process++) {
        place_leave(race, race->contenders[process].place);
        place_enter(race, race_location(race, process));
        race->contenders[process].has_crossed = may_have_crossed;
        reset_contender(race, process);
    }
    for (uint32_t end = 0; end < RUN_END_COUNT; end++)
        if (race->model->ends[end].term)
            reset_contender(race, processes + end);
    return delays_check_invariants(race);
}

static void set_initial_value(struct race *race, const struct open_start *start, double value) {
    const struct slot *slot = &race->network->program.slots.items[start->slot];
    value = slot->boolean ? value != 0 : value;
    if (!slot->real && (value < slot->range.low || value > slot->range.high))
        fail_in_run(race->pool, start->value->span, "declare a wider range", "%.0f is outside the range [%d,%d] of %s",
                    value, slot->range.low, slot->range.high, slot->name);
    if (slot->real)
        real_to_slots(value, race->machine.memory.items + start->slot);
    else
        race->machine.memory.items[start->slot] = (int32_t)value;
}

static void draw_initial_values(struct race *race) {
    const struct network *network = race->network;
    for (uint32_t i = 0; network->annotations && i < network->annotations->open_starts.count; i++)
        set_initial_value(race, &network->annotations->open_starts.items[i],
                          evaluate_real(race, race->model->starts[i]));
    for (uint32_t i = 0; i < network->clock_starts.count; i++)
        race->concrete.clocks[network->clock_starts.items[i].clock].value =
            evaluate_real(race, race->model->clock_starts[i]) * race->concrete.ticks_in_unit;
}

void race_start(struct race *race, struct stream stream) {
    restore(race, race->initial, stream);
    draw_initial_values(race);
    const uint32_t violated = reset_contenders(race, false);
    if (violated != NONE)
        fail_in_run(race->pool, race->network->locations.items[race_location(race, violated)].span,
                    "change the initial values, or the invariant", "the invariant of %s is false at the start",
                    describe_location(race->pool, race->network, race_location(race, violated)));
    delays_renew(race);
}

void race_resume(struct race *race, const struct race_state *state, struct stream stream) {
    restore(race, state, stream);
    reset_contenders(race, true);
    delays_renew(race);
}
