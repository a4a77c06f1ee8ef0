#include "view/plots/drawing.h"

#include "view/plots/axes.h"

#include <math.h>
#include <stdlib.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, BLANK_BRAILLE = 0x2800, EIGHTHS = 8 };
enum { LEAST_ROWS = 2, LEAST_COLUMNS = 8, ROWS_BELOW = 3, USUAL_MARGIN = 8, COLUMNS_FOR_A_MARKER = 12 };

// With several entries in the legend, each line carries its marker.
static const struct look {
    enum style style;
    uint32_t marker, ascii_marker;
} looks[] = {
    {STYLE_ACCENT, U'●', '*'}, {STYLE_CHANGED, U'○', 'o'}, {STYLE_GOOD, U'◆', '#'},
    {STYLE_BAD, U'×', 'x'},    {STYLE_PLAIN, U'▲', '^'},   {STYLE_STRONG, U'□', '@'},
};

struct canvas {
    struct page *page;
    const struct plot *plot;
    struct axis x, y;
    uint32_t margin; // the column of the y axis
    uint32_t columns, rows;
    struct cell *cells; // from the lowest row up; the character is 0 in an empty one
};

struct dot {
    int32_t x, y;
};

static const struct look *look_of(uint32_t entry) {
    return &looks[entry % COUNT_OF(looks)];
}

static uint32_t marker_of(const struct page *page, uint32_t entry) {
    return page->unicode ? look_of(entry)->marker : look_of(entry)->ascii_marker;
}

static int32_t position(const struct axis *axis, double value, uint32_t size) {
    return min32((int32_t)size - 1, (int32_t)(axis_share(axis, value) * size));
}

static struct dot dot_of(const struct canvas *canvas, const struct plot_point *point) {
    return (struct dot){position(&canvas->x, point->x, canvas->columns * DOTS_ACROSS),
                        position(&canvas->y, point->y, canvas->rows * DOTS_DOWN)};
}

static void put_dot(const struct canvas *canvas, struct dot dot, uint32_t entry) {
    static const uint8_t bits[DOTS_DOWN][DOTS_ACROSS] = {{0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}};
    const uint32_t column = (uint32_t)dot.x / DOTS_ACROSS;
    struct cell *cell = &canvas->cells[(uint32_t)dot.y / DOTS_DOWN * canvas->columns + column];
    const bool is_marked =
        canvas->plot->legend.count > 1 && column % COLUMNS_FOR_A_MARKER == (5 * entry + 3) % COLUMNS_FOR_A_MARKER;
    if (is_marked || !canvas->page->unicode)
        *cell = (struct cell){marker_of(canvas->page, entry), look_of(entry)->style};
    else if (!cell->character || cell->character >= BLANK_BRAILLE)
        *cell = (struct cell){cell->character | BLANK_BRAILLE | bits[dot.y % DOTS_DOWN][dot.x % DOTS_ACROSS],
                              look_of(entry)->style};
}

static void paint_line(const struct canvas *canvas, const struct series *series) {
    struct dot from = {0, 0};
    FOR_EACH (point, &series->points) {
        const struct dot to = dot_of(canvas, point);
        from = point == series->points.items ? to : from;
        const int32_t length = max32(1, max32(abs(to.x - from.x), abs(to.y - from.y)));
        for (int32_t i = 1; i <= length; i++)
            put_dot(canvas, (struct dot){from.x + (to.x - from.x) * i / length, from.y + (to.y - from.y) * i / length},
                    series->entry);
        from = to;
    }
}

static uint32_t block_of(const struct page *page, int64_t eighths) {
    if (page->unicode)
        return U'▁' - 1 + (uint32_t)eighths;
    return eighths > 5 ? '#' : eighths > 2 ? '=' : '_';
}

// A bar that is not empty is never invisible, and wide ones stand apart.
static void paint_bars(const struct canvas *canvas, const struct series *series) {
    const bool has_gaps = canvas->columns >= 3 * series->points.count;
    FOR_EACH (bar, &series->points) {
        const int64_t height = max64(bar->y > 0, llround(axis_share(&canvas->y, bar->y) * canvas->rows * EIGHTHS));
        const int64_t end = llround(axis_share(&canvas->x, bar->x_end) * canvas->columns) - has_gaps;
        for (int64_t column = llround(axis_share(&canvas->x, bar->x) * canvas->columns); column < end; column++)
            for (int64_t row = 0; row * EIGHTHS < height; row++)
                canvas->cells[row * canvas->columns + column] =
                    (struct cell){block_of(canvas->page, min64(EIGHTHS, height - row * EIGHTHS)), STYLE_ACCENT};
    }
}

// A tick is at the upper edge of its row. The x axis is the row at level 0.
static void draw_y_axis(const struct canvas *canvas, uint32_t level) {
    struct page *page = canvas->page;
    const char *label = "";
    page_row(page);
    FOR_EACH (tick, &canvas->y.ticks)
        label = llround(axis_share(&canvas->y, tick->value) * canvas->rows) == level ? tick->label : label;
    page_add(page, STYLE_DIM, "%*s%s", (int)canvas->margin, label, level == 0 ? "└" : label[0] ? "┤" : "│");
}

static void draw_x_axis(const struct canvas *canvas) {
    struct page *page = canvas->page;
    const uint32_t left = canvas->margin + 1;
    draw_y_axis(canvas, 0);
    page_fill(page, left, left + canvas->columns, U'─', STYLE_DIM);
    FOR_EACH (tick, &canvas->x.ticks)
        page_put(page, left + (uint32_t)position(&canvas->x, tick->value, canvas->columns), U'┬', STYLE_DIM);
    page_row(page);
    FOR_EACH (tick, &canvas->x.ticks) {
        const int64_t width = text_width(tick->label);
        const int64_t start =
            min64(page->width - width, (int64_t)left + position(&canvas->x, tick->value, canvas->columns) - width / 2);
        if (start <= page->column)
            continue;
        page_move(page, (uint32_t)start);
        page_add(page, STYLE_DIM, "%s", tick->label);
    }
    page_row(page);
    page_move(page, left + (uint32_t)max64(0, ((int64_t)canvas->columns - text_width(canvas->plot->x_name)) / 2));
    page_add(page, STYLE_PLAIN, "%s", canvas->plot->x_name);
}

static uint32_t legend_symbol(const struct page *page, const struct plot *plot, uint32_t entry) {
    if (plot->kind == PLOT_HISTOGRAM)
        return U'█';
    return plot->legend.count == 1 && page->unicode ? U'⠤' : marker_of(page, entry);
}

// It follows the name of the y axis, and takes more rows if it must.
static void draw_legend(struct page *page, const struct plot *plot) {
    page_row(page);
    if (plot->y_name != plot->legend.items[0])
        page_add(page, STYLE_PLAIN, "%s", plot->y_name);
    for (uint32_t entry = 0; entry < plot->legend.count; entry++) {
        if (page->column && page->column + 4 + text_width(plot->legend.items[entry]) > page->width)
            page_row(page);
        page_put(page, page->column + 2, legend_symbol(page, plot, entry), look_of(entry)->style);
        page_move(page, page->column + 4);
        page_add(page, STYLE_DIM, "%s", plot->legend.items[entry]);
    }
}

uint32_t page_bar_room(const struct page *page) {
    return (uint32_t)max64(LEAST_COLUMNS, (int64_t)page->width - USUAL_MARGIN);
}

static struct canvas canvas_for(struct page *page, const struct plot *plot) {
    struct canvas canvas = {page, plot,
                            .rows = (uint32_t)max64(LEAST_ROWS, (int64_t)page->height - page->total - ROWS_BELOW)};
    canvas.y = y_axis_of(page->pool, plot, (uint32_t)max64(2, min64(8, canvas.rows / 2)));
    FOR_EACH (tick, &canvas.y.ticks)
        canvas.margin = (uint32_t)max64(canvas.margin, text_width(tick->label) + 1);
    canvas.columns = (uint32_t)max64(LEAST_COLUMNS, (int64_t)page->width - canvas.margin - 1);
    canvas.x = x_axis_of(page->pool, plot, (uint32_t)max64(3, canvas.columns / 7));
    canvas.cells = NEW_ARRAY(page->pool, struct cell, (size_t)canvas.rows * canvas.columns);
    return canvas;
}

void page_draw_plot(struct page *page, const struct plot *plot) {
    draw_legend(page, plot);
    const struct canvas canvas = canvas_for(page, plot);
    FOR_EACH (series, &plot->series)
        (plot->kind == PLOT_HISTOGRAM ? paint_bars : paint_line)(&canvas, series);
    for (uint32_t row = canvas.rows; row-- > 0;) {
        const struct cell *cells = &canvas.cells[(size_t)row * canvas.columns];
        draw_y_axis(&canvas, row + 1);
        for (uint32_t column = 0; column < canvas.columns; column++)
            if (cells[column].character)
                page_put(page, canvas.margin + 1 + column, cells[column].character, cells[column].style);
    }
    draw_x_axis(&canvas);
}
