// The automaton view: a tile for each process, with a window on its picture that follows the current location.
#include "view/picture/painting.h"
#include "view/picture/tiling.h"
#include "view/views.h"

// A pan moves by this fraction of a tile. A printed picture is whole up to the given height.
enum { PANS_PER_TILE = 3, HIGHEST_PRINTED = 400 };

struct tile {
    uint32_t process;
    const struct grid *grid; // NULL if the template is too large
    struct lighting lighting;
    struct rectangle window;
};

struct board {
    struct page canvas; // has all rows, whatever the window of the real page
    const struct session *session;
    struct atlas *atlas;
    struct tiling tiling;
    struct pan_limits limits;
};

// The other end of the step that is shown, or else the current node.
static uint32_t companion_of(const struct tile *tile) {
    const struct diagram *diagram = tile->grid->diagram;
    if (tile->lighting.taken.count)
        return diagram->arcs.items[tile->lighting.taken.items[0]].source;
    for (uint32_t arc = 0; arc < diagram->arcs.count; arc++)
        if (tile->lighting.arcs[arc].light == LIGHT_SELECTED)
            return diagram->arcs.items[arc].target;
    return tile->lighting.current;
}

// Between the current node and its companion, but so that the first is well in sight.
static struct point centre_of_interest(const struct tile *tile) {
    const struct rectangle box = tile->grid->boxes[tile->lighting.current];
    const struct point here = rectangle_centre(box);
    const struct point there = rectangle_centre(tile->grid->boxes[companion_of(tile)]);
    const int32_t columns = max32(0, (tile->window.width - box.width) / 3);
    const int32_t rows = max32(0, (tile->window.height - box.height - 2) / 3);
    return (struct point){here.x + clamp32((there.x - here.x) / 2, -columns, columns),
                          here.y + clamp32((there.y - here.y) / 2, -rows, rows)};
}

// Where a window starts along one axis. Widens the limits to the pans that move it.
static int32_t pan_axis(int32_t centre, int32_t room, int32_t size, int32_t pan, int32_t *low, int32_t *high) {
    const int32_t step = max32(1, room / PANS_PER_TILE);
    const int32_t start = clamp32(centre - room / 2, 0, size - room);
    const int32_t before = (start + step - 1) / step;
    const int32_t after = (size - room - start + step - 1) / step;
    *low = min32(*low, -before);
    *high = max32(*high, after);
    return clamp32(start + step * clamp32(pan, -before, after), 0, size - room);
}

static struct tile open_tile(struct board *board, uint32_t process) {
    const struct viewport *viewport = &board->session->viewport;
    const struct point room = board->tiling.room;
    struct tile tile = {process, .window = {0, 0, room.x, room.y}};
    for (int32_t zoom = viewport->zoom; !tile.grid && zoom >= min32(viewport->zoom, 0); zoom--)
        tile.grid = atlas_grid(board->atlas, process, room, zoom);
    if (!tile.grid)
        return tile;
    if (page_is_printed(&board->canvas))
        tile.window.height = min32(tile.grid->height, HIGHEST_PRINTED);
    tile.lighting = lighting_of(board->canvas.pool, board->session, tile.grid->diagram, process);
    const struct point centre = centre_of_interest(&tile);
    struct pan_limits *limits = &board->limits;
    struct pan_limits unused = {{0, 0}, {0, 0}};
    const bool turns_sheets = board->tiling.sheets_before || board->tiling.sheets_after;
    tile.window.left = pan_axis(centre.x, room.x, tile.grid->width, viewport->pan_x, &limits->low.x, &limits->high.x);
    limits = turns_sheets ? &unused : limits;
    tile.window.top = pan_axis(centre.y, tile.window.height, tile.grid->height, turns_sheets ? 0 : viewport->pan_y,
                               &limits->low.y, &limits->high.y);
    return tile;
}

// The name, and what of the picture cannot be seen.
static const char *title_of(const struct board *board, const struct tile *tile) {
    struct text title = {.pool = board->canvas.pool};
    const struct rectangle window = tile->window;
    text_add(&title, "%s", board->session->network->processes.items[tile->process].name);
    if (tile->grid && (window.width < tile->grid->width || window.height < tile->grid->height))
        text_add(&title, ", more %s%s%s%s", window.left ? "◀" : "", window.top ? "▲" : "",
                 window.top + window.height < tile->grid->height ? "▼" : "",
                 window.left + window.width < tile->grid->width ? "▶" : "");
    if (tile->grid && tile->grid->omitted)
        text_add(&title, ", %u edge%s not drawn", tile->grid->omitted, tile->grid->omitted > 1 ? "s" : "");
    return text_string(&title);
}

static void go_to_row(struct page *canvas, int32_t row) {
    while (canvas->rows.count <= (uint32_t)row)
        page_row(canvas);
    canvas->current = &canvas->rows.items[row];
}

static void write_in_tile(struct board *board, struct point at, enum style style, const char *text) {
    go_to_row(&board->canvas, at.y);
    page_move(&board->canvas, (uint32_t)at.x + 1);
    page_field(&board->canvas, style, (uint32_t)min64(text_width(text), board->tiling.room.x - 1), text);
}

static void paint_tile(struct board *board, const struct tile *tile, struct point corner) {
    const struct network *network = board->session->network;
    const uint32_t location = state_location(network, board->session->scene->moment->state, tile->process);
    go_to_row(&board->canvas, corner.y + tile->window.height - 1);
    if (tile->grid)
        paint_grid(&board->canvas, corner, atlas_draft(board->atlas, tile->process), tile->grid, tile->window,
                   &tile->lighting);
    else
        write_in_tile(
            board, corner, STYLE_DIM,
            string_format(board->canvas.pool, "too large to draw; in %s", network->locations.items[location].name));
}

static bool is_blank(const struct row *row) {
    return row->cells.count == 0;
}

// A printed page has no use for the empty rows around its pictures.
static void drop_blank_rows(row_vector *rows, uint32_t first) {
    uint32_t kept = first;
    while (rows->count > first && is_blank(&LAST(rows)))
        rows->count--;
    for (uint32_t i = first; i < rows->count; i++)
        if (kept > first || !is_blank(&rows->items[i]))
            rows->items[kept++] = rows->items[i];
    rows->count = kept;
}

static void draw_row_of_tiles(struct board *board, uint32_t row) {
    const struct tiling *tiling = &board->tiling;
    struct page *canvas = &board->canvas;
    const int32_t top = (int32_t)canvas->rows.count;
    const uint32_t count = (uint32_t)min64(tiling->columns, tiling->processes.count - row * tiling->columns);
    for (uint32_t column = 0; column < count; column++) {
        const struct tile tile = open_tile(board, tiling->processes.items[row * tiling->columns + column]);
        const int32_t left = (int32_t)column * (tiling->room.x + 1);
        go_to_row(canvas, top);
        page_fill(canvas, (uint32_t)left, (uint32_t)(left + tiling->room.x), U'╌', STYLE_DIM);
        write_in_tile(board, (struct point){left, top}, STYLE_STRONG,
                      string_format(canvas->pool, " %s ", title_of(board, &tile)));
        paint_tile(board, &tile, (struct point){left, top + 1});
    }
    if (page_is_printed(canvas))
        drop_blank_rows(&canvas->rows, (uint32_t)top + 1);
    for (int32_t y = top; y < (int32_t)canvas->rows.count; y++) {
        go_to_row(canvas, y);
        for (uint32_t column = 1; column <= count && column < tiling->columns; column++)
            page_put(canvas, column * (uint32_t)(tiling->room.x + 1) - 1, U'╎', STYLE_DIM);
    }
}

// Returns the note of the page, or NULL if there is no picture.
static const char *draw_board(struct board *board) {
    const struct tiling *tiling = &board->tiling;
    if (tiling->processes.count > 1) {
        for (uint32_t row = 0; row < tiling->rows; row++)
            draw_row_of_tiles(board, row);
        return string_format(board->canvas.pool, "%u processes", tiling->processes.count);
    }
    const struct tile tile = open_tile(board, tiling->processes.items[0]);
    if (!tile.grid)
        return NULL;
    paint_tile(board, &tile, (struct point){0, 0});
    if (page_is_printed(&board->canvas))
        drop_blank_rows(&board->canvas.rows, 0);
    return title_of(board, &tile);
}

void draw_automaton(struct page *page, const struct session *session) {
    if (page->width == 0 || page->height == 0)
        return;
    struct board board = {
        .canvas = {page->pool, page->width, page->height, 0, UINT32_MAX, page->unicode, .focus = NONE},
        .session = session,
        .atlas = atlas_of(session),
        .tiling = tile_page(page, session)};
    board.limits = (struct pan_limits){{0, -board.tiling.sheets_before}, {0, board.tiling.sheets_after}};
    page->note = draw_board(&board);
    *atlas_pan_limits(board.atlas) = board.limits;
    if (!page->note) {
        draw_edges_of(page, session, board.tiling.processes.items[0]);
        page->note = string_format(page->pool, "%s, too large to draw", page->note);
        return;
    }
    if (board.tiling.left_out)
        page->note = string_format(page->pool, "%s; %u other%s out of sight", page->note, board.tiling.left_out,
                                   board.tiling.left_out > 1 ? "s" : "");
    if (session->viewport.zoom)
        page->note = string_format(page->pool, "%s; zoom %+d", page->note, session->viewport.zoom);
    for (uint32_t i = 0; i < (page_is_printed(page) ? board.canvas.rows.count : page->height); i++)
        if (page_row(page) && i < board.canvas.rows.count)
            *page->current = board.canvas.rows.items[i];
}
