#include "engine/backward/until.h"

void until_init(struct until *until, struct graph *graph, const struct federation *allowed) {
    *until = (struct until){.graph = graph,
                            .allowed = allowed,
                            .current = {UINT64_MAX, 0, 0},
                            .reached = set_empty(graph),
                            .pending = set_empty(graph),
                            .avoided = set_empty(graph),
                            .avoided_known = NEW_ARRAY(graph->pool, bool, graph->vertices.count)};
}

state_set_t until_finish(struct until *until) {
    const struct graph *graph = until->graph;
    set_destroy(graph, until->pending);
    set_destroy(graph, until->avoided);
    pool_release(graph->pool, until->avoided_known, graph->vertices.count * sizeof(bool));
    RELEASE(graph->pool, &until->queue);
    return until->reached;
}

static bool precedes(struct queued a, struct queued b) {
    return a.sweep != b.sweep ? a.sweep < b.sweep : a.place < b.place;
}

// Later components come first, so each is finished before those that lead to it. Within one, the vertices are swept
// against the arcs. So what reaches one by two ways is there, and joined, before it is followed any further.
static void enqueue(struct until *until, uint32_t vertex) {
    const struct vertex *queued = &until->graph->vertices.items[vertex];
    struct queued item = {(uint64_t)queued->rank << 32, queued->finish, vertex};
    if (until->current.sweep >> 32 == queued->rank)
        item.sweep =
            until->current.sweep + (item.place <= until->current.place && (uint32_t)until->current.sweep < NONE);
    PUSH(until->graph->pool, &until->queue, item);
    struct queued *heap = until->queue.items;
    uint32_t at = until->queue.count - 1;
    for (; at > 0 && precedes(item, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = item;
}

static uint32_t dequeue(struct until *until) {
    struct queued *heap = until->queue.items;
    const uint32_t count = --until->queue.count;
    uint32_t at = 0;
    until->current = heap[0];
    for (uint32_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], heap[count]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return until->current.vertex;
}

const struct federation *until_avoided(struct until *until, uint32_t vertex) {
    if (!until->avoided_known[vertex])
        until->avoided[vertex] = vertex_complement(&until->graph->vertices.items[vertex], &until->allowed[vertex]);
    until->avoided_known[vertex] = true;
    return &until->avoided[vertex];
}

static void add_reached(struct until *until, uint32_t vertex, struct zone *zone) {
    if (federation_covers_zone(&until->reached[vertex], zone))
        return;
    struct zone *hull = until->graph->vertices.items[vertex].hull;
    if (until->pending[vertex].count == 0)
        enqueue(until, vertex);
    zone = federation_join(&until->reached[vertex], zone);
    if (zone != hull && zone_includes(zone, hull)) { // sharing the hull saves memory and later comparisons
        federation_replace(&until->reached[vertex], federation_copy(&(struct federation){&hull, 1, 1}));
        zone = hull;
    }
    federation_add(&until->pending[vertex], zone);
}

void until_add_goal(struct until *until, uint32_t vertex, const struct federation *goal) {
    const struct vertex *place = &until->graph->vertices.items[vertex];
    FOR_EACH (zone, goal) {
        struct federation past = {0};
        if (place->frame->delays && *zone != place->hull)
            federation_add_past(&past, *zone, until_avoided(until, vertex), place->hull);
        else
            federation_add(&past, *zone);
        FOR_EACH (piece, &past)
            add_reached(until, vertex, *piece);
        federation_clear(&past);
    }
}

struct federation until_predecessors(struct until *until, const struct arc *arc, const struct federation *zones) {
    struct federation before = {0};
    if (until->allowed[arc->source].count == 0 ||
        (until->component && until->component[arc->source] != until->component[arc->target]))
        return before;
    FOR_EACH (zone, zones) {
        struct zone *source = graph_predecessors(until->graph, arc, *zone);
        if (source)
            federation_adopt(&before, source);
    }
    federation_intersect(&before, &until->allowed[arc->source]);
    return before;
}

static bool is_complete(const struct until *until, uint32_t vertex) {
    const struct federation *reached = &until->reached[vertex];
    return reached->count == 1 && reached->items[0] == until->graph->vertices.items[vertex].hull;
}

void until_follow(struct until *until, uint32_t vertex, const struct federation *zones) {
    struct graph *graph = until->graph;
    const struct vertex *target = &graph->vertices.items[vertex];
    pool_poll(graph->pool);
    pool_budget(graph->pool)->visited += zones->count;
    for (uint32_t i = 0; i < target->incoming_count; i++) {
        const struct arc *arc = &graph->arcs.items[graph->incoming[target->first_incoming + i]];
        if (is_complete(until, arc->source))
            continue;
        struct federation before = until_predecessors(until, arc, zones);
        until_add_goal(until, arc->source, &before);
        federation_clear(&before);
    }
}

// Merging may give a larger zone than any that was pending, and following that one is as good.
static struct federation take_pending(struct until *until, uint32_t vertex) {
    struct federation zones = until->pending[vertex];
    until->pending[vertex] = (struct federation){0};
    struct federation *reached = &until->reached[vertex];
    struct zone *hull = until->graph->vertices.items[vertex].hull;
    if (reached->count > 1 && federation_covers_zone(reached, hull))
        federation_add(&zones, hull);
    federation_merge(&zones);
    federation_unite(reached, &zones);
    return zones;
}

void until_run(struct until *until) {
    while (until->queue.count) {
        const uint32_t vertex = dequeue(until);
        struct federation zones = take_pending(until, vertex);
        until_follow(until, vertex, &zones);
        federation_clear(&zones);
    }
    until->current = (struct queued){UINT64_MAX, 0, 0};
}

void until_take_pending(struct until *until, index_vector *vertices, state_set_t zones) {
    FOR_EACH (queued, &until->queue) {
        PUSH(until->graph->pool, vertices, queued->vertex);
        federation_replace(&zones[queued->vertex], take_pending(until, queued->vertex));
    }
    until->queue.count = 0;
}

state_set_t set_until(struct graph *graph, const struct federation *allowed, const struct federation *goal) {
    struct until until;
    until_init(&until, graph, allowed);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        until_add_goal(&until, vertex, &goal[vertex]);
    until_run(&until);
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++)
        federation_merge(&until.reached[vertex]);
    return until_finish(&until);
}
