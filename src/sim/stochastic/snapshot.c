#include "sim/stochastic/snapshot.h"

#include "base/text.h"
#include "step/stochastic/preparation.h"

struct race *world_race(struct world *world, double ticks_in_unit) {
    const struct network *network = world->network;
    if (!world->race_model)
        world->race_model = race_model_create(world->pool, network, &network->program, NULL);
    const double ticks = ticks_in_unit > 0 ? ticks_in_unit : world->race_model->ticks_in_unit;
    if (!world->race || world->race->model->ticks_in_unit != ticks) {
        struct race_model *model = pool_copy(world->pool, world->race_model, sizeof *model);
        model->ticks_in_unit = ticks;
        world->race = race_create(world->pool, model, 0, false);
    }
    return world->race;
}

struct rational ticks_as_time(const struct race *race, double ticks) {
    if (!(ticks < 0x1p62))
        fail_at(race->pool, (struct span){0}, "use a larger unit of time in the model",
                "the time %g is more than the simulator can count", ticks / race->concrete.ticks_in_unit);
    return rational_of(race->pool, (int64_t)ticks, (int64_t)fmax(1, race->concrete.ticks_in_unit));
}

const char *edge_label(struct pool *pool, const struct network *network, uint32_t edge) {
    const struct edge *own = &network->edges.items[edge];
    if (!own->channel)
        return "";
    return own->fixed_channel != NONE ? network->channels.items[own->fixed_channel].name
                                      : span_text(pool, own->channel->span);
}

// A variable that only a stochastic run can set may not fit its bits. Its value is read from the snapshot.
static const state_word *packed_state(struct pool *pool, const struct race *race) {
    const struct network *network = race->network;
    state_word *state = NEW_ARRAY(pool, state_word, network->state_words);
    FOR_EACH (packing, &network->packings) {
        const int32_t value = race->machine.memory.items[packing->slot];
        if ((uint32_t)value - (uint32_t)packing->base <= packing->mask)
            state_put(network, state, packing->slot, value);
    }
    return state;
}

void run_append_snapshot(struct world *world, struct run *run, const struct race *source) {
    struct pool *pool = world->pool;
    const struct moment *last = run->steps.count ? LAST(&run->steps).moment : NULL;
    const struct rational time = ticks_as_time(source, source->concrete.now);
    if (run->steps.count > LONGEST_RUN)
        pool_fail(pool, FAULT_INPUT, "the run has reached the limit of %d steps", LONGEST_RUN);
    struct snapshot *snapshot = NEW(pool, struct snapshot);
    struct moment moment = {packed_state(pool, source), .label = "", .snapshot = snapshot};
    snapshot->race = last ? last->snapshot->race : world_race(world, source->concrete.ticks_in_unit);
    race_save(source, pool, &snapshot->state);
    if (last && source->steps > last->snapshot->state.steps) {
        moment.edges = COPY_ARRAY(pool, source->taken.items, source->taken.count);
        moment.edge_count = source->taken.count;
        moment.label = edge_label(pool, world->network, moment.edges[0]);
    }
    PUSH(pool, &run->steps, (struct run_step){pool_copy(pool, &moment, sizeof moment), time});
    run->cursor = run_length(run);
}

struct run stochastic_run_begin(struct world *world, struct stream stream) {
    struct race *race = world_race(world, 0);
    struct run run = {0};
    race_start(race, stream);
    run_append_snapshot(world, &run, race);
    return run;
}

struct race *snapshot_resume(const struct snapshot *snapshot, struct stream stream) {
    race_resume(snapshot->race, &snapshot->state, stream);
    return snapshot->race;
}

const int32_t *snapshot_slots(const struct snapshot *snapshot, uint32_t slot) {
    const struct range *range = snapshot->race->model->state_slots.items;
    const int32_t *values = snapshot->state.slots;
    for (; (int32_t)slot > range->high; range++)
        values += range->high - range->low + 1;
    return values + ((int32_t)slot - range->low);
}

// Of the terms "clock' == rate" with a rate that is a double, or a constant other than 0 and 1.
static bool has_real_rate(const struct network *network, bool (*matters)(const struct network *, const struct term *)) {
    const struct program *program = &network->program;
    for (uint32_t at = 0; network->has_rates && at < program->code.count; at++) {
        if (program->code.items[at].opcode != OP_CLOCK_RATE)
            continue;
        const struct term *term = program->origins.items[at];
        const bool is_real = term->b->real || (term_is_constant(term->b) && term->b->value != 0 && term->b->value != 1);
        if (is_real && (!matters || matters(network, term)))
            return true;
    }
    return false;
}

bool network_has_reals(const struct network *network) {
    return network->reals.count || has_real_rate(network, NULL);
}

static bool is_beyond_zones(const struct network *network, const struct term *rate) {
    return (rate->b->real && rate->b->kind != TERM_REAL_CONSTANT) ||
           (term_is_constant(rate->a) && network->program.tested_clocks[rate->a->value]);
}

bool network_needs_reals(const struct network *network) {
    return has_real_rate(network, is_beyond_zones);
}
