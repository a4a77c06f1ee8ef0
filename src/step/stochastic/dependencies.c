#include "step/stochastic/dependencies.h"

#include "analysis/ranges.h"

struct collector {
    struct pool *pool;
    struct race_model *model;
    uint32_t place;
    uint32_t *followed_by; // by cell: the last place that follows it, plus one
    struct interner routines;
    index_vector walked_by; // likewise, by routine
};

static void follow(struct collector *collector, uint32_t cell) {
    struct race_model *model = collector->model;
    if (collector->followed_by[cell] == collector->place + 1)
        return;
    collector->followed_by[cell] = collector->place + 1;
    PUSH(collector->pool, &model->link_cells, cell);
    PUSH(collector->pool, &model->link_owners, model->places[collector->place].owner);
    model->places[collector->place].link_count++;
}

// A query's program has more slots than the network's, and none of them is in the state.
static void follow_slots(void *context, struct range slots) {
    struct collector *collector = context;
    const struct program *program = &collector->model->network->program;
    const bool is_single = slots.high - slots.low < 2;
    for (uint32_t slot = (uint32_t)slots.low; slot <= (uint32_t)slots.high && slot < program->slots.count; slot++) {
        const uint32_t block = program->slots.items[slot].block;
        if (program->slots.items[slot].storage == STORAGE_STATE)
            follow(collector, is_single ? slot : collector->model->variable_cells + block);
        if (!is_single)
            slot = program->blocks.items[block].first + program->blocks.items[block].count - 1;
    }
}

static struct range range_within(const struct race_model *model, const struct term *term, int32_t least,
                                 uint32_t count) {
    const struct range range = range_of_term(&model->program, term);
    return (struct range){max32(range.low, least), min32(range.high, (int32_t)count - 1)};
}

static void follow_clocks(struct collector *collector, const struct term *term) {
    const struct race_model *model = collector->model;
    const struct range clocks = range_within(model, term, 1, model->network->clocks.count);
    for (int32_t clock = clocks.low; clock <= clocks.high; clock++)
        follow(collector, model->clock_cells + (uint32_t)clock);
}

static bool is_new_routine(struct collector *collector, const struct routine *routine) {
    const uint32_t number = interner_add_address(&collector->routines, routine);
    if (number == collector->walked_by.count)
        PUSH(collector->pool, &collector->walked_by, 0);
    const bool is_new = collector->walked_by.items[number] != collector->place + 1;
    collector->walked_by.items[number] = collector->place + 1;
    return is_new;
}

static void follow_term(struct collector *collector, const struct term *term) {
    if (!term)
        return;
    if (term->kind == TERM_LOAD || term->kind == TERM_COPY)
        visit_slots_at(&collector->model->program, term->kind == TERM_LOAD ? term->a : term->b, term_width(term),
                       follow_slots, collector);
    if (term->kind == TERM_CLOCK_BOUND || term->kind == TERM_CLOCK_VALUE)
        follow_clocks(collector, term->a);
    if (term->kind == TERM_CLOCK_BOUND)
        follow_clocks(collector, term->b);
    if (term->kind == TERM_CALL && is_new_routine(collector, term->routine))
        follow_term(collector, term->routine->body);
    follow_term(collector, term->a);
    follow_term(collector, term->b);
    follow_term(collector, term->c);
}

static struct range channels_of(const struct race_model *model, const struct edge *edge) {
    return edge->channel ? range_within(model, edge->channel, 0, model->network->channels.count)
                         : (struct range){0, -1};
}

static void group_channels(struct pool *pool, struct race_model *model) {
    const uint32_t count = model->network->channels.count;
    int32_t *reach = NEW_ARRAY(pool, int32_t, count);
    model->channel_groups = NEW_ARRAY(pool, uint32_t, count);
    FOR_EACH (edge, &model->network->edges) {
        const struct range channels = channels_of(model, edge);
        if (channels.low < channels.high)
            reach[channels.low] = max32(reach[channels.low], channels.high);
    }
    for (int32_t channel = 0, end = -1; channel < (int32_t)count; channel++) {
        model->channel_groups[channel] = channel <= end ? model->channel_groups[channel - 1] : (uint32_t)channel;
        end = max32(end, reach[channel]);
    }
}

static bool may_be_handshake(const struct race_model *model, struct range channels) {
    for (int32_t channel = channels.low; channel <= channels.high; channel++)
        if (!model->network->channels.items[channel].broadcast)
            return true;
    return false;
}

// The guard of a broadcast's receiver matters only at the moment of a send.
static void follow_edge(struct collector *collector, const struct edge *edge) {
    struct race_model *model = collector->model;
    const struct range channels = channels_of(model, edge);
    const bool is_handshake = may_be_handshake(model, channels);
    const uint32_t offer = is_handshake ? model->offer_cells + model->channel_groups[channels.low] : NONE;
    index_vector *offers = &model->places[collector->place].offers;
    if (edge->role != ROLE_RECEIVE || is_handshake) {
        follow_term(collector, edge->guard.term);
        follow_term(collector, edge->channel);
    }
    if (edge->role == ROLE_RECEIVE && channels.low <= channels.high)
        follow(collector, listener_cell(model, (uint32_t)channels.low, edge->fixed_channel == NONE));
    if (edge->role == ROLE_RECEIVE && is_handshake && (offers->count == 0 || LAST(offers) != offer))
        PUSH(collector->pool, offers, offer);
    if (edge->role == ROLE_SEND && is_handshake)
        follow(collector, offer);
}

static void follow_place(struct collector *collector) {
    struct race_model *model = collector->model;
    const struct network *network = model->network;
    struct race_place *place = &model->places[collector->place];
    place->first_link = model->cell_count + model->link_cells.count;
    if (collector->place >= network->locations.count) {
        place->owner = network->processes.count + collector->place - network->locations.count;
        follow_term(collector, model->ends[collector->place - network->locations.count].term);
        return;
    }
    const struct location *location = &network->locations.items[collector->place];
    place->owner = location->process;
    follow_term(collector, location->invariant.term);
    follow_term(collector, location->exit_rate);
    FOR_EACH (edge, &location->edges)
        if (!condition_is_false(&network->edges.items[*edge].guard))
            follow_edge(collector, &network->edges.items[*edge]);
}

void dependencies_find(struct pool *pool, struct race_model *model) {
    const struct network *network = model->network;
    model->variable_cells = network->program.slots.count;
    model->clock_cells = model->variable_cells + network->program.blocks.count;
    model->listener_cells = model->clock_cells + network->clocks.count;
    model->offer_cells = model->listener_cells + 2 * network->channels.count;
    model->cell_count = model->offer_cells + network->channels.count;
    group_channels(pool, model);
    struct collector collector = {pool, model, 0, NEW_ARRAY(pool, uint32_t, model->cell_count), {.pool = pool}, {0}};
    for (; collector.place < network->locations.count + RUN_END_COUNT; collector.place++) {
        pool_poll(pool);
        follow_place(&collector);
    }
}
