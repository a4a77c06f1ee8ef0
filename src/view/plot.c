// The zone, projected on two clocks. Each character stands for a small box of values.
#include "view/views.h"

enum { AXIS_WIDTH = 6, LEGEND_ROWS = 3, TALLEST_PLOT = 40, WIDEST_PLOT = 160 };

// The bounds on x, y and x - y, from below and from above.
enum direction { DIRECTION_X, DIRECTION_Y, DIRECTION_DIFFERENCE, DIRECTION_COUNT };

struct limit {
    double value;
    bool strict;
};

struct polygon {
    struct limit low[DIRECTION_COUNT], high[DIRECTION_COUNT];
};

struct axis {
    uint32_t clock, cells;
    double origin, step; // cell k is centred on origin + k * step
};

static struct polygon project(const struct zone *zone, uint32_t x, uint32_t y) {
    const uint32_t pairs[DIRECTION_COUNT][2] = {{x, 0}, {y, 0}, {x, y}};
    struct polygon polygon;
    for (uint32_t i = 0; i < DIRECTION_COUNT; i++) {
        const bound_t high = zone_at(zone, pairs[i][0], pairs[i][1]);
        const bound_t low = zone_at(zone, pairs[i][1], pairs[i][0]);
        polygon.high[i] =
            (struct limit){high == BOUND_INFINITY ? 1e18 : (double)bound_value(high), bound_is_strict(high)};
        polygon.low[i] =
            (struct limit){low == BOUND_INFINITY ? -1e18 : (double)-bound_value(low), bound_is_strict(low)};
    }
    return polygon;
}

// The values that a cell stands for. A slanted line takes one cell in each row: where it crosses the height of the
// row's centre, or the nearest height that the polygon has.
static struct polygon box_of(const struct axis axes[2], uint32_t column, uint32_t row, const struct polygon *polygon) {
    const double x = axes[0].origin + column * axes[0].step;
    const double y = axes[1].origin + row * axes[1].step;
    const double lowest = polygon->low[DIRECTION_Y].value;
    const double highest = polygon->high[DIRECTION_Y].value;
    const double centres[] = {x, y, x - (y < lowest ? lowest : y > highest ? highest : y)};
    const double sizes[] = {axes[0].step, axes[1].step, axes[0].step};
    struct polygon box;
    for (uint32_t i = 0; i < DIRECTION_COUNT; i++) {
        box.low[i] = (struct limit){centres[i] - sizes[i] * 0.5001, false};
        box.high[i] = (struct limit){centres[i] + sizes[i] * 0.4999, true};
    }
    return box;
}

static bool spans(const struct polygon *box, uint32_t direction, double value) {
    return box->low[direction].value <= value && value < box->high[direction].value;
}

static bool touches(const struct polygon *polygon, const struct polygon *box) {
    for (uint32_t i = 0; i < DIRECTION_COUNT; i++)
        if (polygon->high[i].value < box->low[i].value || polygon->low[i].value >= box->high[i].value)
            return false;
    return true;
}

// Finds a side that runs through the box, a strict one if there is any. Returns DIRECTION_COUNT for none.
static enum direction side_through(const struct polygon *polygon, const struct polygon *box, bool *strict) {
    enum direction found = DIRECTION_COUNT;
    *strict = false;
    for (enum direction i = DIRECTION_COUNT; i-- > 0;) {
        const struct limit *const limits[] = {&polygon->low[i], &polygon->high[i]};
        for (uint32_t side = 0; side < 2; side++) {
            if (!spans(box, i, limits[side]->value) || (found != DIRECTION_COUNT && (*strict || !limits[side]->strict)))
                continue;
            found = i;
            *strict = limits[side]->strict;
        }
    }
    return found;
}

static struct cell cell_for(const struct polygon *const shapes[2], const struct axis axes[2], uint32_t column,
                            uint32_t row) {
    static const uint32_t sides[][2] = {{U'│', U'╎'}, {U'─', U'╌'}, {U'╱', U'⋰'}, {U'·', U'·'}};
    const struct polygon box = box_of(axes, column, row, shapes[0]);
    const struct polygon enabled_box = shapes[1] ? box_of(axes, column, row, shapes[1]) : box;
    bool strict = false;
    if (shapes[1] && touches(shapes[1], &enabled_box)) {
        side_through(shapes[1], &enabled_box, &strict);
        return (struct cell){strict ? U'▒' : U'█', STYLE_GOOD};
    }
    if (!touches(shapes[0], &box))
        return (struct cell){' ', STYLE_PLAIN};
    const enum direction side = side_through(shapes[0], &box, &strict);
    return (struct cell){sides[side][strict], strict ? STYLE_BAD : STYLE_ACCENT};
}

// Where there is room, a unit of time is a whole number of cells, so that every bound falls on a cell's centre.
static struct axis fit_axis(const struct polygon *zone, const struct polygon *enabled, enum direction direction,
                            uint32_t clock, uint32_t cells) {
    double low = zone->low[direction].value;
    double high = zone->high[direction].value;
    if (high > 1e17) {
        const double edge = !enabled                                ? low
                            : enabled->high[direction].value < 1e17 ? enabled->high[direction].value
                                                                    : enabled->low[direction].value;
        high = edge + 4 + (double)(int64_t)((edge - low) / 4);
    }
    low = low > high - low ? low - 1 : 0;
    const int64_t span = max64(1, (int64_t)(high - low));
    const int64_t room = max64(1, (int64_t)cells - 2);
    const int64_t cells_per_unit = room / span;
    return (struct axis){clock, cells, low,
                         cells_per_unit ? 1.0 / (double)cells_per_unit : (double)span / (double)room};
}

static int64_t nearest_whole(double value) {
    return (int64_t)(value + 0.5);
}

static uint32_t cell_of(const struct axis *axis, double value) {
    return value < axis->origin ? NONE : (uint32_t)min64(nearest_whole((value - axis->origin) / axis->step), INT32_MAX);
}

// The value to write at a cell: a bound that falls there, or the origin. Negative for none.
static int64_t tick_at(const struct axis *axis, enum direction direction, const struct polygon *const shapes[2],
                       uint32_t cell) {
    for (uint32_t i = 0; i < 4; i++) {
        const struct polygon *shape = shapes[i / 2];
        const double value = !shape ? -1 : i % 2 ? shape->low[direction].value : shape->high[direction].value;
        if (value < 1e17 && cell_of(axis, value) == cell)
            return (int64_t)value;
    }
    return cell == 0 ? (int64_t)axis->origin : -1;
}

static void draw_bottom(struct page *page, const struct axis *axis, const struct polygon *const shapes[2],
                        const char *name) {
    page_row(page);
    page_put(page, AXIS_WIDTH - 1, U'└', STYLE_DIM);
    for (uint32_t cell = 0; cell < axis->cells; cell++)
        page_put(page, AXIS_WIDTH + cell, tick_at(axis, DIRECTION_X, shapes, cell) < 0 ? U'─' : U'┬', STYLE_DIM);
    page_row(page);
    for (uint32_t cell = 0; cell < axis->cells; cell++) {
        const int64_t tick = tick_at(axis, DIRECTION_X, shapes, cell);
        const char *text = string_format(page->pool, "%lld ", (long long)tick);
        const uint32_t column = (uint32_t)min64(AXIS_WIDTH + cell, (int64_t)page->width + 1 - text_width(text));
        if (tick >= 0 && page->column <= column) {
            page_move(page, column);
            page_add(page, STYLE_PLAIN, "%.*s", (int)text_width(text) - 1, text);
            page_move(page, page->column + 1);
        }
    }
    page_row(page);
    page_add(page, STYLE_DIM, shapes[1] ? " ─ closed  ╌▒ strict  █ enabled" : " ─ closed  ╌ strict");
    page_right(page, STYLE_STRONG, string_format(page->pool, "%s ▶", name));
}

// Prefers the clocks that the selected transition tests, then any whose difference with the first is not fixed.
static void choose_clocks(const struct session *session, uint32_t clocks[2]) {
    const struct zone *zone = session->scene->zone;
    const struct transition *selection = session_selection(session);
    clocks[0] = session->plot_clocks[0];
    clocks[1] = session->plot_clocks[1];
    const struct constraints sources[] = {selection ? selection->enabling : (struct constraints){0},
                                          session->scene->moment->frame->caps};
    for (uint32_t i = 0; i < COUNT_OF(sources) && !clocks[0]; i++)
        FOR_EACH (constraint, &sources[i])
            if (!clocks[0] && (i || !zone_implies(zone, *constraint)))
                clocks[0] = constraint->left ? constraint->left : constraint->right;
    clocks[0] = clocks[0] ? clocks[0] : 1;
    int64_t widest = -1;
    for (uint32_t other = 1; other < zone->dimension && !session->plot_clocks[1]; other++) {
        const int64_t spread = min64(zone_at(zone, clocks[0], other) + zone_at(zone, other, clocks[0]), BOUND_LIMIT);
        if (other != clocks[0] && spread > widest) {
            widest = spread;
            clocks[1] = other;
        }
    }
}

void draw_plot(struct page *page, const struct session *session) {
    const struct scene *scene = session->scene;
    const struct transition *selection = session_selection(session);
    uint32_t clocks[2];
    if (draw_lack_of_zone(page, session))
        return;
    if (scene->zone->dimension < 3 || page->width < 4 * AXIS_WIDTH) {
        page_paragraph(page, STYLE_DIM, 1, scene->zone->dimension < 3 ? "a plot needs two clocks" : "too narrow");
        return;
    }
    choose_clocks(session, clocks);
    const struct polygon zone = project(scene->zone, clocks[0], clocks[1]);
    const struct polygon part =
        selection ? project(scene_enabled_part(page->pool, scene, selection), clocks[0], clocks[1]) : zone;
    const struct polygon *const shapes[] = {&zone, selection ? &part : NULL};
    const struct axis axes[] = {
        fit_axis(&zone, shapes[1], DIRECTION_X, clocks[0], (uint32_t)min64(page->width, WIDEST_PLOT) - AXIS_WIDTH),
        fit_axis(&zone, shapes[1], DIRECTION_Y, clocks[1],
                 (uint32_t)max64(4, min64(page->height, TALLEST_PLOT) - LEGEND_ROWS)),
    };
    page->note = string_format(page->pool, "▲ %s", session->network->clocks.items[clocks[1]]);
    for (uint32_t row = axes[1].cells; row-- > 0;) {
        const int64_t tick = tick_at(&axes[1], DIRECTION_Y, shapes, row);
        page_row(page);
        if (tick >= 0)
            page_add(page, STYLE_PLAIN, "%*lld", AXIS_WIDTH - 2, (long long)tick);
        page_put(page, AXIS_WIDTH - 1, tick < 0 ? U'│' : U'┤', STYLE_DIM);
        for (uint32_t column = 0; column < axes[0].cells; column++) {
            const struct cell cell = cell_for(shapes, axes, column, row);
            page_put(page, AXIS_WIDTH + column, cell.character, cell.style);
        }
        const uint32_t point = cell_of(&axes[0], rational_to_double(scene->runner.clocks[clocks[0]]));
        if (session->mode == MODE_CONCRETE && point < axes[0].cells &&
            cell_of(&axes[1], rational_to_double(scene->runner.clocks[clocks[1]])) == row)
            page_put(page, AXIS_WIDTH + point, U'◆', STYLE_CHANGED);
    }
    draw_bottom(page, &axes[0], shapes, session->network->clocks.items[clocks[0]]);
}
