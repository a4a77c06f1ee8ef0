#include "engine/backward/walk.h"

#include "step/renaming.h"

static const struct vertex *here(const struct walk *walk) {
    return &walk->graph->vertices.items[walk->vertex];
}

_Noreturn static void lost(const struct walk *walk) {
    pool_fail(walk->pool, FAULT_INTERNAL, "the run that the fixpoint promised was not found");
}

// Fixes the clocks one after another; in a canonical zone, every choice within the bounds can be completed.
static void pick_point(struct walk *walk, const struct zone *zone, const uint16_t *clocks) {
    for (uint32_t i = 1; i < zone->dimension; i++) {
        struct window values = window_all();
        for (uint32_t j = 0; j < i; j++) {
            const struct rational other = walk->clocks[clocks[j]];
            const bound_t above = zone_at(zone, i, j);
            const bound_t below = zone_at(zone, j, i);
            if (above != BOUND_INFINITY)
                window_end_at(&values, rational_add(walk->pool, other, rational_whole(bound_value(above))),
                              bound_is_strict(above));
            if (below != BOUND_INFINITY)
                window_start_at(&values, rational_add(walk->pool, other, rational_whole(-bound_value(below))),
                                bound_is_strict(below));
        }
        walk->clocks[clocks[i]] = window_pick(walk->pool, &values);
    }
}

// The start may constrain clocks that are inactive, so the point is chosen among all of the network's.
static bool pick_initial_point(struct walk *walk, const struct entrance *entrance, const struct zone *wanted) {
    struct graph *graph = walk->graph;
    struct frames all;
    struct federation zones = {0};
    frames_init(&all, walk->pool, graph->task->network, NULL);
    const struct frame *whole = frames_start(&all, &graph->successors.stepper, entrance->start, &zones);
    const struct frame *frame = graph->vertices.items[entrance->vertex].frame;
    struct clock_map map = {frame->dimension, NEW_ARRAY(walk->pool, int32_t, zone_stride(frame->dimension)), NULL};
    for (uint32_t place = 0; place < frame->dimension; place++)
        map.source[place] = frame->clocks[place] < whole->dimension ? frame->clocks[place] : 0;
    FOR_EACH (zone, &zones) {
        if (zone_intersect_preimage(*zone, wanted, &map)) {
            pick_point(walk, *zone, whole->clocks);
            return true;
        }
    }
    return false;
}

bool walk_begin(struct walk *walk, struct graph *graph, const struct federation *set) {
    const struct network *network = graph->task->network;
    struct pool *keeper = graph->task->result->pool;
    *walk = (struct walk){graph->pool, graph, .clocks = valuation_create(graph->pool, graph->ceilings->clock_count),
                          .now = rational_whole(0), .waited = rational_whole(0)};
    const struct symmetry *symmetry = graph->task->symmetry;
    walk->places = symmetry ? NEW_ARRAY(walk->pool, uint32_t, symmetry->count) : NULL;
    for (uint32_t member = 0; symmetry && member < symmetry->count; member++)
        walk->places[member] = member;
    FOR_EACH (entrance, &graph->entrances) {
        FOR_EACH (zone, &set[entrance->vertex]) {
            if (!pick_initial_point(walk, entrance, *zone))
                continue;
            walk->vertex = entrance->vertex;
            walk->trace = NEW(keeper, struct trace);
            *walk->trace = (struct trace){network, entrance->start->state,
                                          COPY_ARRAY(keeper, walk->clocks, network->clocks.count), .query = NULL};
            return true;
        }
    }
    return false;
}

// Most entries bound a difference, which waiting does not change, and most values are whole.
static inline bool is_plainly_within(const struct walk *walk, const struct zone *zone, uint32_t i, uint32_t j) {
    const struct rational left = walk->clocks[here(walk)->frame->clocks[i]];
    const struct rational right = walk->clocks[here(walk)->frame->clocks[j]];
    return (left.denominator | right.denominator) == 1 && 2 * (left.numerator - right.numerator) < zone_at(zone, i, j);
}

struct window walk_window(const struct walk *walk, const struct zone *zone) {
    const struct frame *frame = here(walk)->frame;
    struct window window = window_all();
    if (!frame->delays)
        window_end_at(&window, rational_whole(0), false);
    for (uint32_t i = 0; i < zone->dimension && !window_is_empty(&window); i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (i != j && zone_at(zone, i, j) != BOUND_INFINITY && !(i && j && is_plainly_within(walk, zone, i, j)))
                valuation_narrow(walk->pool, walk->clocks,
                                 constraint_make(frame->clocks[i], frame->clocks[j], zone_at(zone, i, j)), &window);
    return window;
}

static bool is_in_zones(const struct walk *walk, const struct federation *zones) {
    FOR_EACH (zone, zones) {
        const struct window window = walk_window(walk, *zone);
        if (window_contains(&window, rational_whole(0)))
            return true;
    }
    return false;
}

bool walk_is_in(const struct walk *walk, const struct federation *set) {
    return is_in_zones(walk, &set[walk->vertex]);
}

void walk_wait(struct walk *walk, struct rational delay) {
    valuation_advance(walk->pool, walk->clocks, walk->graph->ceilings->clock_count, delay);
    walk->now = rational_add(walk->pool, walk->now, delay);
    walk->waited = rational_add(walk->pool, walk->waited, delay);
}

static const state_word *real_state(const struct walk *walk, struct pool *pool) {
    const struct task *task = walk->graph->task;
    state_word *state = COPY_ARRAY(pool, here(walk)->state, task->network->state_words);
    if (task->symmetry)
        symmetry_permute_state(task->symmetry, walk->places, here(walk)->state, state);
    return state;
}

void walk_describe_region(struct walk *walk, region_key *key) {
    struct graph *graph = walk->graph;
    const struct symmetry *symmetry = graph->task->symmetry;
    const state_word *state = real_state(walk, walk->pool);
    struct rational *clocks = COPY_ARRAY(walk->pool, walk->clocks, graph->ceilings->clock_count);
    for (uint32_t member = 0; symmetry && member < symmetry->count; member++)
        for (uint32_t role = 0; role < symmetry->clocks.width; role++)
            clocks[rows_at(&symmetry->clocks, member, role)] =
                walk->clocks[rows_at(&symmetry->clocks, walk->places[member], role)];
    region_describe(walk->pool, graph->task->network, state, successors_frame_of(&graph->successors, state), clocks,
                    graph->progress_clock, key);
    pool_release(walk->pool, clocks, graph->ceilings->clock_count * sizeof *clocks);
}

static void add_step(struct walk *walk, const uint32_t *edges, uint32_t count) {
    struct pool *keeper = walk->graph->task->result->pool;
    if (walk->trace->steps.count == LONGEST_TRACE)
        pool_fail(walk->pool, FAULT_OVERFLOW, "it would have more than %d steps", LONGEST_TRACE);
    PUSH(keeper, &walk->trace->steps, (struct trace_step){walk->waited, edges, count, real_state(walk, keeper)});
    walk->waited = rational_whole(0);
}

static void follow_members(struct walk *walk, const uint32_t *order) {
    for (uint32_t member = 0; member < walk->graph->task->symmetry->count; member++) {
        uint32_t place = 0;
        while (order[place] != walk->places[member])
            place++;
        walk->places[member] = place;
    }
}

uint32_t walk_pause(struct walk *walk) {
    if (walk->waited.numerator != 0)
        add_step(walk, (const uint32_t *)NULL, 0);
    return walk->trace->steps.count;
}

static void take_arc(struct walk *walk, const struct arc *arc) {
    valuation_update(walk->pool, walk->clocks, arc->action->updates, arc->action->update_count);
    walk->vertex = arc->target;
    const struct task *task = walk->graph->task;
    uint32_t *edges = COPY_ARRAY(task->result->pool, arc->action->edges, arc->action->edge_count);
    if (task->symmetry)
        symmetry_permute_step(walk->pool, task->symmetry, walk->places, edges, arc->action->edge_count);
    if (task->symmetry && arc->action->order)
        follow_members(walk, arc->action->order);
    add_step(walk, edges, arc->action->edge_count);
    if (walk->on_move)
        walk->on_move(walk->context);
}

void walk_move_into(struct walk *walk, uint32_t process, const struct federation *set) {
    for (uint32_t i = 0; i < here(walk)->arc_count; i++) {
        const struct arc *arc = &walk->graph->arcs.items[here(walk)->first_arc + i];
        for (uint32_t j = 0; arc_involves(walk->graph, arc, process) && j < set[arc->target].count; j++) {
            struct zone *before = graph_predecessors(walk->graph, arc, set[arc->target].items[j]);
            const bool fits = before && is_in_zones(walk, &(struct federation){&before, 1, 1});
            if (before)
                zone_drop(before);
            if (fits) {
                take_arc(walk, arc);
                return;
            }
        }
    }
    lost(walk);
}

void distances_init(struct distances *distances, const struct walk *walk, const struct federation *allowed,
                    const struct federation *goal) {
    struct graph *graph = walk->graph;
    const uint32_t first = (uint32_t)min64(walk->vertex, graph->stem_length); // those before are left behind for good
    *distances = (struct distances){.goal = goal,
                                    .first = first,
                                    .layers = NEW_ARRAY(graph->pool, layer_vector, graph->vertices.count),
                                    .top = set_empty(graph)};
    until_init(&distances->until, graph, allowed);
    for (uint32_t vertex = first; vertex < graph->vertices.count; vertex++)
        until_add_goal(&distances->until, vertex, &goal[vertex]);
}

static bool add_layer(struct distances *distances) {
    FOR_EACH (vertex, &distances->top_vertices)
        if (*vertex >= distances->first)
            until_follow(&distances->until, *vertex, &distances->top[*vertex]);
    distances->top_vertices.count = 0;
    until_take_pending(&distances->until, &distances->top_vertices, distances->top);
    FOR_EACH (vertex, &distances->top_vertices)
        PUSH(distances->until.graph->pool, &distances->layers[*vertex],
             (struct layer){federation_copy(&distances->top[*vertex]), distances->distance});
    distances->distance++;
    return distances->top_vertices.count > 0;
}

static uint32_t distance_here(struct walk *walk, struct distances *distances) {
    const layer_vector *layers = &distances->layers[walk->vertex];
    for (uint32_t next = 0;; next++) {
        while (next == layers->count)
            if (!add_layer(distances))
                lost(walk);
        if (is_in_zones(walk, &layers->items[next].zones))
            return layers->items[next].distance;
    }
}

// The best delay found so far, and the arc to take after it.
struct choice {
    struct window permitted; // ends where waiting would leave the allowed states
    struct rational delay;
    const struct arc *arc;
    bool found;
};

static struct choice no_choice(const struct walk *walk, struct until *until) {
    struct choice choice = {.permitted = window_all()};
    FOR_EACH (zone, until_avoided(until, walk->vertex)) {
        const struct window window = walk_window(walk, *zone);
        if (!window_is_empty(&window))
            window_end_at(&choice.permitted, window.low, !window.low_open);
    }
    return choice;
}

static void consider(const struct walk *walk, const struct federation *zones, const struct arc *arc,
                     struct choice *choice) {
    FOR_EACH (zone, zones) {
        struct window window = walk_window(walk, *zone);
        if (!choice->permitted.endless)
            window_end_at(&window, choice->permitted.high, choice->permitted.high_open);
        if (window_is_empty(&window))
            continue;
        const struct rational delay = valuation_pick_delay(walk->pool, walk->now, window);
        if (!choice->found || rational_compare(delay, choice->delay) < 0)
            *choice = (struct choice){choice->permitted, delay, arc, true};
    }
}

static void consider_arc(const struct walk *walk, struct until *until, const struct arc *arc,
                         const struct federation *after, struct choice *choice) {
    struct federation before = until_predecessors(until, arc, after);
    consider(walk, &before, arc, choice);
    federation_clear(&before);
}

static void take_choice(struct walk *walk, const struct choice *choice) {
    if (!choice->found)
        lost(walk);
    walk_wait(walk, choice->delay);
    if (choice->arc)
        take_arc(walk, choice->arc);
}

// Returns NULL if there is none. They lie in the order of their distances.
static const struct layer *layer_at(const layer_vector *layers, uint32_t distance) {
    uint32_t low = 0;
    for (uint32_t high = layers->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (layers->items[middle].distance < distance)
            low = middle + 1;
        else
            high = middle;
    }
    return low < layers->count && layers->items[low].distance == distance ? &layers->items[low] : NULL;
}

static void consider_arcs(struct walk *walk, struct distances *distances, uint32_t distance, struct choice *choice) {
    for (uint32_t i = 0; i < here(walk)->arc_count; i++) {
        const struct arc *arc = &walk->graph->arcs.items[here(walk)->first_arc + i];
        const struct layer *layer = layer_at(&distances->layers[arc->target], distance - 1);
        if (layer)
            consider_arc(walk, &distances->until, arc, &layer->zones, choice);
    }
}

void walk_approach(struct walk *walk, struct distances *distances) {
    for (uint32_t distance = distance_here(walk, distances);; distance--) {
        pool_poll(walk->pool);
        struct choice choice = no_choice(walk, &distances->until);
        if (distance == 0)
            consider(walk, &distances->goal[walk->vertex], NULL, &choice);
        else
            consider_arcs(walk, distances, distance, &choice);
        take_choice(walk, &choice);
        if (!choice.arc)
            return;
    }
}

// There is only one way along a stem, so it needs no distances, of which a time bound would give each vertex many.
// Returns whether the walk has met the goal.
static bool walk_along_stem(struct walk *walk, const struct federation *allowed, const struct federation *goal) {
    struct graph *graph = walk->graph;
    state_set_t onward = set_until(graph, allowed, goal);
    struct until until;
    bool arrived = false;
    until_init(&until, graph, allowed);
    while (!arrived && walk->vertex < graph->stem_length) {
        pool_poll(walk->pool);
        struct choice choice = no_choice(walk, &until);
        consider(walk, &goal[walk->vertex], NULL, &choice);
        arrived = choice.found;
        for (uint32_t i = 0; !arrived && i < here(walk)->arc_count; i++) {
            const struct arc *arc = &graph->arcs.items[here(walk)->first_arc + i];
            consider_arc(walk, &until, arc, &onward[arc->target], &choice);
        }
        take_choice(walk, &choice);
    }
    set_destroy(graph, onward);
    set_destroy(graph, until_finish(&until));
    return arrived;
}

void walk_until(struct walk *walk, const struct federation *allowed, const struct federation *goal) {
    struct graph *graph = walk->graph;
    if (walk_is_in(walk, goal) || (walk->vertex < graph->stem_length && walk_along_stem(walk, allowed, goal)))
        return;
    struct distances distances;
    distances_init(&distances, walk, allowed, goal);
    walk_approach(walk, &distances);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        FOR_EACH (layer, &distances.layers[vertex])
            federation_clear(&layer->zones);
        RELEASE(graph->pool, &distances.layers[vertex]);
    }
    set_destroy(graph, distances.top);
    set_destroy(graph, until_finish(&distances.until));
}
