#include "view/picture/tiling.h"

#include "view/picture/lighting.h"

enum { NARROWEST_TILE = 24, LOWEST_TILE = 5, MOST_TILES = 36, PRINTED_TILE_HEIGHT = 48 };

// A process that nobody asked for gets a tile only if each picture is then whole, or each tile has this size.
enum { LEGIBLE_WIDTH = 38, LEGIBLE_HEIGHT = 17, MOST_FOLLOWED = 6 };

struct tiler {
    const struct page *page;
    struct atlas *atlas;
};

static index_vector list_movers(struct pool *pool, const struct session *session) {
    const struct transition *selection = session_selection(session);
    const struct moment *moment = session->scene->moment;
    const bool looks_back = shows_last_step(session) || !selection;
    const uint32_t *edges = looks_back ? moment->edges : selection->edges;
    index_vector movers = {0};
    for (uint32_t i = 0; i < (looks_back ? moment->edge_count : selection->edge_count); i++)
        PUSH(pool, &movers, session->network->edges.items[edges[i]].process);
    if (movers.count == 0)
        PUSH(pool, &movers, 0);
    return movers;
}

static struct tiling divide(const struct page *page, uint32_t count, uint32_t columns) {
    const uint32_t rows = (uint32_t)max64(1, (count + columns - 1) / columns);
    const uint32_t height = page_is_printed(page) ? PRINTED_TILE_HEIGHT : page->height / rows;
    return (struct tiling){.columns = columns,
                           .rows = rows,
                           .room = {(int32_t)((page->width + 1) / columns) - 1, (int32_t)height - (count > 1)}};
}

static bool is_large_enough(struct point room) {
    return room.x >= NARROWEST_TILE && room.y >= LOWEST_TILE;
}

static int32_t least_share(const struct tiler *tiler, const index_vector *processes, struct point room) {
    int32_t least = 100;
    FOR_EACH (process, processes)
        least = min32(least, atlas_visible_share(tiler->atlas, *process, room));
    return least;
}

// The division that shows most of each picture, and then has the least narrow or flat tiles, or in print the fewest
// rows. No columns if none will do.
static struct tiling arrange(const struct tiler *tiler, index_vector processes) {
    struct tiling best = {0};
    int32_t best_score = -1;
    for (uint32_t columns = 1; columns <= processes.count; columns++) {
        const struct tiling tiling = divide(tiler->page, processes.count, columns);
        if (processes.count > 1 && !is_large_enough(tiling.room))
            continue;
        const int32_t shape = page_is_printed(tiler->page) ? (int32_t)columns : min32(tiling.room.x, 3 * tiling.room.y);
        const int32_t score = processes.count > 1 ? INT16_MAX * least_share(tiler, &processes, tiling.room) + shape : 0;
        best = score > best_score ? tiling : best;
        best_score = max32(score, best_score);
    }
    best.processes = processes;
    return best;
}

static struct tiling follow(const struct tiler *tiler, index_vector movers) {
    for (uint32_t count = (uint32_t)min64(movers.count, MOST_FOLLOWED);; count--) {
        struct tiling tiling = arrange(tiler, (index_vector){movers.items, count, 0});
        tiling.left_out = movers.count - count;
        if (count == 1 || (tiling.columns && (least_share(tiler, &tiling.processes, tiling.room) == 100 ||
                                              (tiling.room.x >= LEGIBLE_WIDTH && tiling.room.y >= LEGIBLE_HEIGHT))))
            return tiling;
    }
}

static uint32_t capacity_of(const struct page *page) {
    const uint32_t columns = (page->width + 1) / (NARROWEST_TILE + 1);
    return (uint32_t)max64(1, min64(MOST_TILES, (int64_t)columns * (page->height / (LOWEST_TILE + 1))));
}

// Without a pan, the sheet is that of the first process that moves.
static struct tiling turn_to_sheet(const struct tiler *tiler, const struct viewport *viewport, uint32_t mover) {
    const index_vector *chosen = &viewport->processes;
    const uint32_t sheets = (chosen->count - 1) / capacity_of(tiler->page) + 1;
    const uint32_t size = (chosen->count - 1) / sheets + 1;
    const int32_t last = (int32_t)((chosen->count - 1) / size);
    int32_t home = 0;
    for (uint32_t i = 0; i < chosen->count; i++)
        home = chosen->items[i] == mover ? (int32_t)(i / size) : home;
    const uint32_t first = (uint32_t)(home + clamp32(viewport->pan_y, -home, last - home)) * size;
    struct tiling tiling =
        arrange(tiler, (index_vector){chosen->items + first, (uint32_t)min64(size, chosen->count - first), 0});
    tiling.left_out = chosen->count - tiling.processes.count;
    tiling.sheets_before = home;
    tiling.sheets_after = last - home;
    return tiling;
}

struct tiling tile_page(const struct page *page, const struct session *session) {
    const struct tiler tiler = {page, atlas_of(session)};
    const index_vector movers = list_movers(page->pool, session);
    return session->viewport.processes.count ? turn_to_sheet(&tiler, &session->viewport, movers.items[0])
                                             : follow(&tiler, movers);
}
