#include "step/stochastic/preparation.h"

#include "analysis/ranges.h"
#include "base/text.h"
#include "model/annotations.h"
#include "step/stochastic/dependencies.h"

#include <math.h>

static void check_network(struct pool *pool, const struct network *network) {
    if (!string_starts_with(network->language, "UPPAAL"))
        refuse_at(pool, (struct span){0}, "only UPPAAL's language has rates and weights",
                  "statistical queries are not supported for %s models", network->language);
    if (network->has_priorities)
        refuse_at(pool, (struct span){0}, "use committed locations or guards in their place",
                  "statistical queries are not supported for a model with priorities");
}

// As fine as lets doubles count the ticks of a whole run.
static double choose_ticks(const struct experiment *experiment) {
    static const double most_ticks = 1e15;
    static const double without_time_bound = 1e8;
    static const double usual = 1e9;
    if (!experiment || experiment->bound == RUN_BOUND_STEPS)
        return without_time_bound;
    const bool is_timed = experiment->bound == RUN_BOUND_TIME;
    double ticks = is_timed ? usual : without_time_bound;
    while (ticks * experiment->limit > most_ticks)
        ticks /= 10;
    while (is_timed && ticks * experiment->limit < usual && ticks < most_ticks)
        ticks *= 10;
    return ticks;
}

static void add_draws(struct race_model *model, struct race_edge *edge, const struct branch *branch) {
    struct program *program = &model->program;
    if (branch->earlier)
        add_draws(model, edge, branch->earlier);
    const struct draw draw = {branch->alternative, compile_real(program, branch->weight),
                              branch->lead_in ? compile_value(program, branch->lead_in) : NONE,
                              branch->weight->kind != TERM_REAL_CONSTANT};
    PUSH(program->pool, &edge->draws, draw);
}

static void prepare_edges(struct race_model *model) {
    const struct network *network = model->network;
    struct pool *pool = model->program.pool;
    struct interner choices = {.pool = pool};
    index_vector bundles = {0};
    model->edges = NEW_ARRAY(pool, struct race_edge, network->edges.count);
    for (uint32_t index = 0; index < network->edges.count; index++) {
        const struct branch *branch = network->edges.items[index].branch;
        model->edges[index].bundle = index;
        if (!branch)
            continue;
        add_draws(model, &model->edges[index], branch);
        while (branch->earlier)
            branch = branch->earlier;
        const uint32_t key[] = {network->edges.items[index].process, branch->choice};
        const uint32_t number = interner_add(&choices, key, sizeof key);
        while (bundles.count <= number)
            PUSH(pool, &bundles, index);
        model->edges[index].bundle = bundles.items[number];
    }
}

static bool has_only_fixed_constraints(const struct term *term) {
    if (term->kind == TERM_AND)
        return has_only_fixed_constraints(term->a) && has_only_fixed_constraints(term->b);
    return !term->timed || (term->kind == TERM_CLOCK_BOUND && term_is_constant(term->a) && term_is_constant(term->b) &&
                            term_is_constant(term->c));
}

static struct initiative initiative_of(const struct network *network, uint32_t index) {
    const struct edge *edge = &network->edges.items[index];
    const uint32_t number = edge->channel ? edge->fixed_channel : NONE;
    const struct channel *channel = number == NONE ? NULL : &network->channels.items[number];
    return (struct initiative){edge->guard, index, number,
                               (!edge->channel || (channel && channel->broadcast)) &&
                                   has_only_fixed_constraints(edge->guard.term),
                               channel && channel->urgent};
}

static void prepare_place(struct race_model *model, struct race_place *place, const struct location *location) {
    *place = (struct race_place){.invariant = &location->invariant, location->urgency, location->exit_rate != NULL};
    if (location->exit_rate)
        place->exit_rate = compile_real(&model->program, location->exit_rate);
    FOR_EACH (edge, &location->initiatives)
        PUSH(model->program.pool, &place->starts, initiative_of(model->network, *edge));
}

static void prepare_places(struct race_model *model) {
    const struct network *network = model->network;
    struct program *program = &model->program;
    model->places = NEW_ARRAY(program->pool, struct race_place, network->locations.count + RUN_END_COUNT);
    for (uint32_t index = 0; index < network->locations.count; index++)
        prepare_place(model, &model->places[index], &network->locations.items[index]);
    if (network->annotations && network->annotations->own_invariant)
        model->places[network->annotations->obstructed].invariant = network->annotations->own_invariant;
    const uint32_t count = network->has_rates ? network->program.code.count : 0;
    model->rates = NEW_ARRAY(program->pool, struct real_code, count);
    for (uint32_t at = 0; at < count; at++)
        if (program->code.items[at].opcode == OP_CLOCK_RATE && program->code.items[at].detail)
            model->rates[at] = compile_real(program, program->origins.items[at]->b);
}

static void prepare_starts(struct race_model *model) {
    const struct network *network = model->network;
    struct program *program = &model->program;
    const uint32_t open = network->annotations ? network->annotations->open_starts.count : 0;
    model->starts = NEW_ARRAY(program->pool, struct real_code, open);
    for (uint32_t i = 0; i < open; i++)
        model->starts[i] = compile_real(program, network->annotations->open_starts.items[i].value);
    model->clock_starts = NEW_ARRAY(program->pool, struct real_code, network->clock_starts.count);
    for (uint32_t i = 0; i < network->clock_starts.count; i++)
        model->clock_starts[i] = compile_real(program, network->clock_starts.items[i].value);
}

// Copying a few other slots along costs less than another range does.
static void list_state_slots(struct race_model *model) {
    enum { LONGEST_GAP = 16 };
    const struct program *program = &model->network->program;
    for (int32_t slot = 0; slot < (int32_t)program->slots.count; slot++) {
        if (program->slots.items[slot].storage != STORAGE_STATE)
            continue;
        if (model->state_slots.count && slot - LAST(&model->state_slots).high <= LONGEST_GAP)
            LAST(&model->state_slots).high = slot;
        else
            PUSH(model->program.pool, &model->state_slots, (struct range){slot, slot});
    }
    FOR_EACH (range, &model->state_slots)
        model->state_size += (uint32_t)(range->high - range->low + 1);
}

const struct race_model *race_model_create(struct pool *pool, const struct network *network,
                                           const struct program *program, const struct experiment *experiment) {
    struct race_model *model = NEW(pool, struct race_model);
    check_network(pool, network);
    model->network = network;
    model->ends = experiment ? experiment->ends : NEW_ARRAY(pool, struct condition, RUN_END_COUNT);
    model->ticks_in_unit = choose_ticks(experiment);
    model->has_whole_clocks =
        !network->has_rates && !network_has_real_clock_values(network) && model->ticks_in_unit >= 1;
    program_extend(&model->program, pool, program);
    model->program.guess = NULL;
    prepare_edges(model);
    prepare_places(model);
    prepare_starts(model);
    list_state_slots(model);
    ranges_infer(&model->program); // rates and weights pass arguments too
    dependencies_find(pool, model);
    return model;
}
