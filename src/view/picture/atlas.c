#include "view/picture/atlas.h"

#include "write/layout/spots.h"

// Enough for the sizes of tile that a run goes through. The oldest makes way.
enum { KEPT_GRIDS = 6 };

struct kept_grid {
    struct pool *pool; // NULL while the place is empty
    struct point room;
    int32_t zoom;
    struct grid grid;
};

struct template_layouts {
    struct draft draft; // without sketches until they are needed
    struct kept_grid grids[KEPT_GRIDS];
    uint32_t next_grid;
    struct interner rooms;
    VECTOR(int32_t) shares; // by room
};

struct atlas {
    struct pool *pool;
    const struct network *network;
    uint32_t *templates; // by process: the number plus one, or 0
    struct interner keys;
    struct template_layouts **layouts; // by template; NULL until needed
    struct pan_limits pan_limits;
};

// To keep a layout changes nothing that can be observed, so a view may do that to a session that it only reads.
struct atlas *atlas_of(const struct session *session) {
    if (session->world->atlas)
        return session->world->atlas;
    struct pool *pool = session->world->pool;
    const uint32_t count = session->network->processes.count;
    struct atlas *atlas = NEW(pool, struct atlas);
    *atlas = (struct atlas){pool,
                            session->network,
                            NEW_ARRAY(pool, uint32_t, count),
                            {.pool = pool},
                            .layouts = NEW_ARRAY(pool, struct template_layouts *, count)};
    return session->world->atlas = atlas;
}

// Without a drawing, a template is known by the places in the file that its parts came from.
static uint32_t number_template(struct atlas *atlas, const struct process *process) {
    if (process->drawing)
        return interner_add_address(&atlas->keys, process->drawing);
    const struct span span = atlas->network->locations.items[process->first_location].span;
    index_vector key = {0};
    PUSH(atlas->pool, &key, span.offset);
    PUSH(atlas->pool, &key, process->location_count);
    PUSH(atlas->pool, &key, process->edge_count);
    for (uint32_t i = 0; i < process->edge_count; i++) {
        const struct edge *edge = &atlas->network->edges.items[process->first_edge + i];
        PUSH(atlas->pool, &key, edge->span.offset);
        PUSH(atlas->pool, &key, edge->ordinal);
    }
    FOR_EACH (start, &atlas->network->starts)
        PUSH(atlas->pool, &key,
             (uint32_t)state_value(atlas->network, start->state, process->slot) - process->first_location);
    const uint32_t number = interner_add(&atlas->keys, key.items, key.count * sizeof *key.items);
    RELEASE(atlas->pool, &key);
    return number;
}

uint32_t atlas_template(struct atlas *atlas, uint32_t process) {
    if (!atlas->templates[process])
        atlas->templates[process] = number_template(atlas, &atlas->network->processes.items[process]) + 1;
    return atlas->templates[process] - 1;
}

static struct template_layouts *layouts_of(struct atlas *atlas, uint32_t process) {
    struct template_layouts **known = &atlas->layouts[atlas_template(atlas, process)];
    if (*known)
        return *known;
    struct template_layouts *layouts = NEW(atlas->pool, struct template_layouts);
    struct diagram *diagram = diagram_of_process(atlas->pool, atlas->network, process);
    layouts->rooms.pool = atlas->pool;
    layouts->draft.diagram = diagram;
    if (can_be_drawn(diagram))
        spots_complete(atlas->pool, diagram);
    return *known = layouts;
}

const struct diagram *atlas_diagram(struct atlas *atlas, uint32_t process) {
    return layouts_of(atlas, process)->draft.diagram;
}

const struct draft *atlas_draft(struct atlas *atlas, uint32_t process) {
    struct draft *draft = &layouts_of(atlas, process)->draft;
    if (!can_be_drawn(draft->diagram))
        return NULL;
    if (draft->sketches.count == 0) {
        draft->wordings = wordings_of(atlas->pool, draft->diagram);
        draft->sketches = sketches_of(atlas->pool, draft->diagram);
    }
    return draft;
}

const struct grid *atlas_grid(struct atlas *atlas, uint32_t process, struct point room, int32_t zoom) {
    struct template_layouts *layouts = layouts_of(atlas, process);
    const struct draft *draft = atlas_draft(atlas, process);
    if (!draft)
        return NULL;
    for (const struct kept_grid *kept = layouts->grids; kept < layouts->grids + KEPT_GRIDS; kept++)
        if (kept->pool && kept->room.x == room.x && kept->room.y == room.y && kept->zoom == zoom)
            return kept->grid.cells ? &kept->grid : NULL;
    struct pool *pool = pool_child(atlas->pool);
    const struct grid grid = fit_grid(pool, draft, room, zoom);
    struct kept_grid *kept = &layouts->grids[layouts->next_grid++ % KEPT_GRIDS];
    pool_destroy(kept->pool);
    *kept = (struct kept_grid){pool, room, zoom, grid};
    return grid.cells ? &kept->grid : NULL;
}

int32_t atlas_visible_share(struct atlas *atlas, uint32_t process, struct point room) {
    struct template_layouts *layouts = layouts_of(atlas, process);
    const struct draft *draft = atlas_draft(atlas, process);
    const uint32_t known = interner_find(&layouts->rooms, &room, sizeof room);
    if (!draft || known != NONE)
        return draft ? layouts->shares.items[known] : 0;
    struct pool *scratch = pool_child(atlas->pool);
    const int32_t share = visible_share(scratch, draft, room);
    pool_destroy(scratch);
    RESERVE(atlas->pool, &layouts->shares, 1);
    interner_add(&layouts->rooms, &room, sizeof room);
    PUSH(atlas->pool, &layouts->shares, share);
    return share;
}

struct pan_limits *atlas_pan_limits(struct atlas *atlas) {
    return &atlas->pan_limits;
}
