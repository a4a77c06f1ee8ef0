#include "analysis/symbolic/outline.h"

#include "analysis/symbolic/executor.h"

// What an edge's update touches. Edges that write the same constant to a cell, and do not read it, commute.
struct touch {
    change_vector writes;
    index_vector reads;
    bool barrier; // it may fail, in a way that depends on its place in the step
};

// The last levels of the parties that read and that wrote a cell, counted from 1.
struct access {
    uint32_t stamp, read, written, before_written;
    uint32_t value;
};

struct sketch {
    struct pool *pool;
    struct normals *normals;
    struct executor executor;
    struct outline outline;
    struct touch *touches;
    index_vector parts;

    struct access *accesses;
    uint32_t stamp, floor, top;
};

static uint32_t number(struct sketch *sketch, uint32_t value) {
    return normal_constant(sketch->normals, (int32_t)value);
}

static uint32_t any_of(struct sketch *sketch, const index_vector *conditions) {
    return normal_join(sketch->normals, NORMAL_OR, conditions->items, conditions->count);
}

static uint32_t with_faults(struct sketch *sketch, uint32_t value) {
    return NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, value, any_of(sketch, &sketch->executor.faults));
}

static uint32_t condition_form(struct sketch *sketch, const struct term *term) {
    executor_reset(&sketch->executor);
    return with_faults(sketch, normal_truth(sketch->normals, executor_run(&sketch->executor, term)));
}

static uint32_t channel_atom(struct sketch *sketch, uint32_t index) {
    const struct channel *channel = &sketch->outline.network->channels.items[index];
    const uint32_t parts[] = {normal_atom(sketch->normals, NORMAL_CHANNEL, index), channel->urgent, channel->broadcast,
                              normal_constant(sketch->normals, channel->priority)};
    return normal_make(sketch->normals, NORMAL_LIST, TAG_PLAIN, parts, COUNT_OF(parts), range_everything());
}

static uint32_t event_atom(struct sketch *sketch, uint32_t process, uint32_t event) {
    return NORMAL_OF(sketch->normals, NORMAL_EVENT, event, number(sketch, process));
}

static uint32_t label_form(struct sketch *sketch, const struct edge *edge) {
    if (!edge->channel)
        return edge->role == ROLE_PARTY ? event_atom(sketch, edge->process, edge->event) : NORMAL_FALSE;
    alternative_vector channels = normal_alternatives(sketch->normals, executor_run(&sketch->executor, edge->channel));
    FOR_EACH (channel, &channels)
        channel->value = channel->value < sketch->outline.network->channels.count ? channel_atom(sketch, channel->value)
                                                                                  : NORMAL_FALSE;
    return with_faults(sketch, normal_cases(sketch->normals, &channels));
}

static bool is_lasting(const struct sketch *sketch, uint32_t cell) {
    const struct program *program = sketch->executor.program;
    return cell >= program->slots.count ||
           (program->slots.items[cell].storage == STORAGE_STATE && sketch->outline.network->packing_of[cell] != NONE);
}

static uint32_t update_form(struct sketch *sketch, const struct edge *edge, struct touch *touch) {
    struct executor *executor = &sketch->executor;
    executor_reset(executor);
    executor_run(executor, edge->update);
    const change_vector changes = executor_changes(executor, 0);
    index_vector writes = {0};
    FOR_EACH (change, &changes) {
        if (!is_lasting(sketch, change->cell))
            continue;
        PUSH(sketch->pool, &touch->writes, *change);
        PUSH(sketch->pool, &writes,
             NORMAL_OF(sketch->normals, NORMAL_WRITE, 0, executor_atom(executor, change->cell), change->value));
    }
    touch->reads = executor->reads;
    UNSHARE(sketch->pool, &touch->reads);
    touch->barrier |= executor->program->range_disables && executor->faults.count;
    return NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, with_faults(sketch, normal_set(sketch->normals, &writes)),
                     any_of(sketch, &executor->refusals), executor->simultaneous);
}

static uint32_t place_form(struct sketch *sketch, uint32_t location) {
    const struct network *network = sketch->outline.network;
    const uint32_t process = network->locations.items[location].process;
    return NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLACE, normal_atom(sketch->normals, NORMAL_PROCESS, process),
                     number(sketch, location - network->processes.items[process].first_location));
}

static bool *find_invited_edges(const struct sketch *sketch) {
    const struct network *network = sketch->outline.network;
    bool *invited = NEW_ARRAY(sketch->pool, bool, network->edges.count);
    FOR_EACH (rendezvous, &network->rendezvous)
        FOR_EACH (party, &rendezvous->parties)
            for (uint32_t i = 0; i < party_edge_count(network, party); i++)
                invited[party->edges[i]] = true;
    return invited;
}

static void add_edge(struct sketch *sketch, uint32_t index, bool invited) {
    const struct edge *edge = &sketch->outline.network->edges.items[index];
    sketch->outline.edges[index] = NONE;
    if (condition_is_false(&edge->guard) || (edge->role == ROLE_PARTY && !invited))
        return;
    const uint32_t guard = condition_form(sketch, edge->guard.term);
    const uint32_t label = label_form(sketch, edge);
    sketch->touches[index].barrier = sketch->executor.faults.count > 0;
    const uint32_t update = update_form(sketch, edge, &sketch->touches[index]);
    sketch->outline.edges[index] =
        NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_EDGE, place_form(sketch, edge->source),
                  place_form(sketch, edge->target), number(sketch, edge->role), label, guard, update);
    PUSH(sketch->pool, &sketch->parts, sketch->outline.edges[index]);
}

static void add_location(struct sketch *sketch, uint32_t index) {
    const struct network *network = sketch->outline.network;
    const struct location *location = &network->locations.items[index];
    PUSH(sketch->pool, &sketch->parts,
         NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, place_form(sketch, index),
                   number(sketch, location->urgency),
                   normal_constant(sketch->normals, network->processes.items[location->process].priority),
                   condition_form(sketch, location->invariant.term)));
}

static struct access *access_to(struct sketch *sketch, uint32_t cell) {
    struct access *access = &sketch->accesses[cell];
    if (access->stamp != sketch->stamp)
        *access = (struct access){.stamp = sketch->stamp, .value = NONE};
    return access;
}

static uint32_t level_after(struct sketch *sketch, const struct touch *touch) {
    uint32_t level = touch->barrier ? sketch->top : sketch->floor;
    FOR_EACH (cell, &touch->reads)
        level = (uint32_t)max64(level, access_to(sketch, *cell)->written);
    FOR_EACH (write, &touch->writes) {
        const struct access *access = access_to(sketch, write->cell);
        const uint32_t written = access->value == write->value ? access->before_written : access->written;
        level = (uint32_t)max64(level, max64(access->read, written));
    }
    return level + 1;
}

static void note_accesses(struct sketch *sketch, const struct touch *touch, uint32_t level) {
    sketch->top = (uint32_t)max64(sketch->top, level);
    sketch->floor = touch->barrier ? level : sketch->floor;
    FOR_EACH (cell, &touch->reads)
        access_to(sketch, *cell)->read = (uint32_t)max64(access_to(sketch, *cell)->read, level);
    FOR_EACH (write, &touch->writes) {
        struct access *access = access_to(sketch, write->cell);
        if (access->value != write->value)
            access->before_written = access->written;
        access->written = (uint32_t)max64(access->written, level);
        access->value = normal_is_constant(sketch->normals, write->value) ? write->value : NONE;
    }
}

// The updates of a step run in order, but only those that do not commute need keep it. So each party gets a level above
// that of any earlier one that it does not commute with, and the step is the set of its parties with their levels.
static uint32_t next_level(struct sketch *sketch, const uint32_t *edges, uint32_t count) {
    uint32_t level = 1;
    normals_spend(sketch->normals, count);
    for (uint32_t i = 0; i < count; i++)
        level = (uint32_t)max64(level, level_after(sketch, &sketch->touches[edges[i]]));
    for (uint32_t i = 0; i < count; i++)
        note_accesses(sketch, &sketch->touches[edges[i]], level);
    return number(sketch, level);
}

static void begin_step(struct sketch *sketch) {
    sketch->stamp++;
    sketch->floor = sketch->top = 0;
}

static void add_broadcast(struct sketch *sketch, uint32_t index) {
    const struct network *network = sketch->outline.network;
    const index_vector *receivers = &network->channels.items[index].receivers;
    index_vector parties = {0};
    begin_step(sketch);
    for (uint32_t first = 0, end = 0; first < receivers->count; first = end) {
        const uint32_t process = network->edges.items[receivers->items[first]].process;
        while (end < receivers->count && network->edges.items[receivers->items[end]].process == process)
            end++;
        PUSH(sketch->pool, &parties,
             NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, normal_atom(sketch->normals, NORMAL_PROCESS, process),
                       next_level(sketch, receivers->items + first, end - first)));
    }
    if (sketch->top > 1)
        PUSH(sketch->pool, &sketch->parts,
             NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_BROADCAST, channel_atom(sketch, index),
                       normal_set(sketch->normals, &parties)));
}

static void add_rendezvous(struct sketch *sketch, const struct rendezvous *rendezvous) {
    index_vector parties = {0};
    begin_step(sketch);
    FOR_EACH (party, &rendezvous->parties) {
        const uint32_t count = party_edge_count(sketch->outline.network, party);

        PUSH(sketch->pool, &parties,
             NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, event_atom(sketch, party->process, party->event),
                       party->optional, next_level(sketch, party->edges, count)));
    }
    PUSH(sketch->pool, &sketch->parts,
         NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_RENDEZVOUS, normal_set(sketch->normals, &parties)));
}

static uint32_t state_form(struct sketch *sketch, const struct formula *formula) {
    struct normals *normals = sketch->normals;
    index_vector *conditions = &sketch->executor.conditions;
    if (formula->kind == FORMULA_ATOM) {
        sketch->executor.ended = false;
        return normal_truth(normals, executor_run(&sketch->executor, formula->condition.term));
    }
    if (formula->kind == FORMULA_FAILS)
        pool_fail(sketch->pool, FAULT_UNSUPPORTED, "a formula has no normal form");
    if (formula->kind == FORMULA_DEADLOCK)
        return NORMAL_OF(normals, NORMAL_LIST, TAG_DEADLOCK, NORMAL_TRUE);
    const uint32_t left = state_form(sketch, formula->left);
    if (formula->kind == FORMULA_NOT)
        return normal_not(normals, left);
    PUSH(sketch->pool, conditions, formula->kind == FORMULA_AND ? left : normal_not(normals, left));
    const uint32_t both[] = {left, state_form(sketch, formula->right)};
    conditions->count--;
    return normal_join(normals, formula->kind == FORMULA_AND ? NORMAL_AND : NORMAL_OR, both, 2);
}

// A part with a number of its own can only be mapped to itself.
static void pin(struct sketch *sketch, uint32_t form) {
    PUSH(sketch->pool, &sketch->parts,
         NORMAL_OF(sketch->normals, NORMAL_LIST, TAG_PLAIN, number(sketch, sketch->parts.count), form));
}

static void add_formula(struct sketch *sketch, const struct formula *formula) {
    if (!formula)
        return;
    normals_spend(sketch->normals, 1);
    if (!formula->temporal) {
        executor_reset(&sketch->executor);
        pin(sketch, with_faults(sketch, state_form(sketch, formula)));
        return;
    }
    add_formula(sketch, formula->left);
    add_formula(sketch, formula->right);
    if (!formula->fairness)
        return;
    add_formula(sketch, formula->fairness->finally);
    FOR_EACH (often, &formula->fairness->often)
        add_formula(sketch, *often);
    FOR_EACH (process, &formula->fairness->scheduled)
        pin(sketch, normal_atom(sketch->normals, NORMAL_PROCESS, *process));
}

struct outline outline_make(struct normals *normals, const struct network *network, const struct program *program,
                            const struct formula *formula) {
    struct pool *pool = normals->pool;
    struct sketch sketch = {
        .pool = pool,
        .normals = normals,
        .outline = {normals, network, .edges = NEW_ARRAY(pool, uint32_t, network->edges.count)},
        .touches = NEW_ARRAY(pool, struct touch, network->edges.count),
        .accesses = NEW_ARRAY(pool, struct access, program->slots.count + network->clocks.count),
    };
    executor_init(&sketch.executor, normals, network, program);
    for (uint32_t location = 0; location < network->locations.count; location++)
        add_location(&sketch, location);
    const bool *invited = find_invited_edges(&sketch);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        add_edge(&sketch, edge, invited[edge]);
    for (uint32_t channel = 0; channel < network->channels.count; channel++)
        if (network->channels.items[channel].broadcast)
            add_broadcast(&sketch, channel);
    FOR_EACH (rendezvous, &network->rendezvous)
        add_rendezvous(&sketch, rendezvous);
    add_formula(&sketch, formula);
    sketch.outline.root = normal_set(normals, &sketch.parts);
    return sketch.outline;
}

bool *outline_live_forms(const struct outline *outline) {
    bool *live = NEW_ARRAY(outline->normals->pool, bool, outline->root + 1);
    live[outline->root] = true;
    for (uint32_t form = outline->root + 1; form-- > 0;)
        if (live[form])
            FOR_EACH (item, normal_at(outline->normals, form))
                live[*item] = true;
    return live;
}
