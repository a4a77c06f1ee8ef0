#include "view/picture/painting.h"

#include "view/picture/grid/labelling.h"
#include "view/picture/grid/scaling.h"

#include <uchar.h>

// By set of links. Where two lines cross, the vertical one is drawn.
static const char32_t thin_lines[] = U" ─│╭──╮┬│╰│├╯┴┤│";
static const char32_t heavy_lines[] = U" ━┃┏━━┓━┃┗┃┃┛━┃┃";
static const char32_t double_lines[] = U" ═║╔══╗═║╚║║╝═║║";

static const struct look {
    const char32_t *lines;
    enum style line, label;
} looks[LIGHT_COUNT] = {
    [LIGHT_NONE] = {thin_lines, STYLE_DIM, STYLE_PLAIN},
    [LIGHT_ENABLED] = {thin_lines, STYLE_GOOD, STYLE_GOOD},
    [LIGHT_TAKEN] = {double_lines, STYLE_CHANGED, STYLE_CHANGED},
    [LIGHT_SELECTED] = {heavy_lines, STYLE_GOOD, STYLE_GOOD},
};

struct painter {
    struct page *page;
    struct point corner;
    const struct grid *grid;
    struct rectangle window;
    const struct lighting *lighting;
};

// Moves the page to a cell of the grid, unless that is out of sight.
static bool go_to(const struct painter *painter, struct point cell) {
    if (!rectangle_holds(painter->window, cell))
        return false;
    painter->page->current = &painter->page->rows.items[cell.y - painter->window.top + painter->corner.y];
    page_move(painter->page, (uint32_t)(cell.x - painter->window.left + painter->corner.x));
    return true;
}

// A page has the same ASCII form for a heavy line as for a double one.
static void put(const struct painter *painter, struct point cell, uint32_t character, enum style style) {
    if (go_to(painter, cell))
        page_put(painter->page, painter->page->column, character == U'━' && !painter->page->unicode ? '#' : character,
                 style);
}

// A line of its own, on which a text can be put together and then be cut by the window.
static struct page begin_line(const struct painter *painter) {
    struct page line = {painter->page->pool, UINT16_MAX, 1, 0, 1, painter->page->unicode, .focus = NONE};
    page_row(&line);
    return line;
}

static void put_line(const struct painter *painter, struct point start, const struct page *line) {
    const struct cell *cells = line->current->cells.items;
    const int32_t count = (int32_t)line->current->cells.count;
    for (int32_t i = 0; i < count; i++) {
        const int32_t column = start.x + i - painter->window.left;
        const bool is_halved = (column == 0 && !cells[i].character) ||
                               (column == painter->window.width - 1 && i + 1 < count && !cells[i + 1].character);
        put(painter, (struct point){start.x + i, start.y}, is_halved ? ' ' : cells[i].character, cells[i].style);
    }
}

static void paint_path(const struct painter *painter, const struct path *path, enum light light) {
    const struct look *look = &looks[light];
    const struct point *cells = path->cells.items;
    for (uint32_t i = 1; i + 1 < path->cells.count; i++) {
        const uint8_t all = grid_at(painter->grid, cells[i])->links;
        const bool shows_all = look->lines == thin_lines && (light == LIGHT_NONE || __builtin_popcount(all) < 4);
        if (i + 2 == path->cells.count)
            put(painter, cells[i], U"▶▼◀▲"[heading_between(cells[i], cells[i + 1])], light ? look->line : STYLE_PLAIN);
        else
            put(painter, cells[i], look->lines[shows_all ? all : path_links(path, i)], look->line);
    }
}

static void add_inside(struct page *line, const struct diagram_node *node, enum node_form form, int32_t width,
                       enum style style) {
    static const char *const marks[] = {[URGENCY_NONE] = "", [URGENCY_URGENT] = "U", [URGENCY_COMMITTED] = "C"};
    const int32_t name = shown_name_width(node, form);
    const char *mark = string_format(line->pool, "%s%s", marks[node->urgency], node->urgency && name ? ":" : "");
    const uint32_t start = line->column;
    page_fill(line, start, start + (uint32_t)width, ' ', style);
    page_move(line, start + (uint32_t)(width - name - (int32_t)text_width(mark)) / 2);
    page_add(line, style == STYLE_SELECTED ? style : STYLE_CHANGED, "%s", mark);
    page_field(line, style, (uint32_t)name, node->name);
    page_move(line, start + (uint32_t)width);
}

static void paint_plain_node(const struct painter *painter, uint32_t index) {
    const struct diagram_node *node = &painter->grid->diagram->nodes.items[index];
    const struct rectangle box = painter->grid->boxes[index];
    const bool is_current = index == painter->lighting->current;
    const enum style style = is_current ? STYLE_SELECTED : STYLE_STRONG;
    const int32_t brackets = node->is_initial ? 2 : 1;
    struct page line = begin_line(painter);
    page_add(&line, style, "%.*s", brackets, is_current ? "[[" : "((");
    add_inside(&line, node, painter->grid->form, box.width - 2 * brackets, style);
    page_add(&line, style, "%.*s", brackets, is_current ? "]]" : "))");
    put_line(painter, (struct point){box.left, box.top}, &line);
}

static void paint_framed_node(const struct painter *painter, uint32_t index) {
    enum { RIGHT = 1 << HEADING_RIGHT, DOWN = 1 << HEADING_DOWN, LEFT = 1 << HEADING_LEFT, UP = 1 << HEADING_UP };
    const struct diagram_node *node = &painter->grid->diagram->nodes.items[index];
    const struct rectangle box = painter->grid->boxes[index];
    const bool is_current = index == painter->lighting->current;
    const char32_t *lines = node->is_initial ? double_lines : is_current ? heavy_lines : thin_lines;
    const enum style frame = is_current ? STYLE_STRONG : STYLE_PLAIN;
    for (int32_t x = 0; x < box.width; x++) {
        const bool is_side = x == 0 || x == box.width - 1;
        const uint32_t links = (x > 0 ? LEFT : 0) | (x < box.width - 1 ? RIGHT : 0);
        put(painter, (struct point){box.left + x, box.top}, lines[links | (is_side ? DOWN : 0)], frame);
        put(painter, (struct point){box.left + x, box.top + 1}, lines[LINKS_VERTICAL], frame);
        put(painter, (struct point){box.left + x, box.top + 2}, lines[links | (is_side ? UP : 0)], frame);
    }
    struct page line = begin_line(painter);
    const enum style style = is_current ? STYLE_SELECTED : STYLE_STRONG;
    page_add(&line, style, is_current ? "[" : " ");
    add_inside(&line, node, NODE_FORM_FRAMED, box.width - 4, style);
    page_add(&line, style, is_current ? "]" : " ");
    put_line(painter, (struct point){box.left + 1, box.top + 1}, &line);
}

static void paint_node(const struct painter *painter, uint32_t index) {
    const struct rectangle box = painter->grid->boxes[index];
    if (!rectangle_holds(rectangle_grow(painter->window, box.width, box.height), rectangle_centre(box)))
        return;
    if (painter->grid->diagram->nodes.items[index].is_branch_point)
        put(painter, rectangle_centre(box), U'◇', STYLE_STRONG);
    else if (box.height > 1)
        paint_framed_node(painter, index);
    else
        paint_plain_node(painter, index);
}

// A line that leaves a thin frame is joined to it.
static void paint_port(const struct painter *painter, uint32_t arc) {
    const struct path *path = &painter->grid->paths[arc];
    const uint32_t source = painter->grid->diagram->arcs.items[arc].source;
    if (path->cells.count && painter->grid->boxes[source].height > 1 && source != painter->lighting->current &&
        !painter->grid->diagram->nodes.items[source].is_initial)
        put(painter, path->cells.items[0], U"├┬┤┴"[heading_between(path->cells.items[0], path->cells.items[1])],
            STYLE_PLAIN);
}

static label_vector list_numbers(const struct painter *painter) {
    struct pool *pool = painter->page->pool;
    label_vector labels = {0};
    for (uint32_t arc = 0; arc < painter->grid->diagram->arcs.count; arc++) {
        const struct lit_arc *lit = &painter->lighting->arcs[arc];
        if (lit->transition == NONE)
            continue;
        struct label label = {.role = LABEL_ROLE_NUMBER, .owner = arc, .is_favoured = true};
        const char *text = string_format(pool, lit->light == LIGHT_SELECTED ? "[%u]" : "✓%u", lit->transition + 1);
        PUSH(pool, &label.wordings, wording_of_line(pool, text));
        PUSH(pool, &labels, label);
    }
    return labels;
}

static enum style style_of_line(const struct painter *painter, const struct label *label, bool is_sync) {
    if (label->role == LABEL_ROLE_NAME)
        return STYLE_STRONG;
    if (label->role == LABEL_ROLE_INVARIANT)
        return label->owner == painter->lighting->current ? STYLE_PLAIN : STYLE_DIM;
    const enum light light = painter->lighting->arcs[label->owner].light;
    if (label->role == LABEL_ROLE_NUMBER)
        return light == LIGHT_SELECTED ? STYLE_SELECTED : STYLE_GOOD;
    return light == LIGHT_NONE && is_sync ? STYLE_ACCENT : looks[light].label;
}

// The lines are flush with the side that faces an upright line of the arc.
static bool is_flush_right(const struct painter *painter, const struct label *label) {
    for (int32_t i = 0; label->role == LABEL_ROLE_ARC && i < 2 * label->place.height; i++) {
        const struct point at = {label->place.left + label->place.width + i % 2, label->place.top + i / 2};
        if (rectangle_holds(painter->window, at) && grid_at(painter->grid, at)->links & LINKS_VERTICAL &&
            grid_at(painter->grid, at)->owner == label->owner)
            return true;
    }
    return false;
}

static void paint_label(const struct painter *painter, const struct label *label) {
    const bool flush_right = is_flush_right(painter, label);
    for (int32_t y = 0; y < label->place.height; y++) {
        const struct worded_line *line = &label->chosen->lines.items[y];
        const int32_t indent = flush_right ? label->place.width - (int32_t)text_width(line->text) : 0;
        go_to(painter, (struct point){label->place.left + indent, label->place.top + y});
        page_add(painter->page, style_of_line(painter, label, line->is_sync), "%s", line->text);
    }
    if (label->role == LABEL_ROLE_NUMBER)
        page_command(painter->page, "pick %u", painter->lighting->arcs[label->owner].transition + 1);
}

static void paint_labels(const struct painter *painter, const struct draft *draft) {
    label_vector labels = list_numbers(painter);
    list_labels(painter->page->pool, painter->grid, &draft->wordings, &labels);
    FOR_EACH (label, &labels)
        label->is_favoured |= label->role == LABEL_ROLE_ARC ? painter->lighting->arcs[label->owner].light >= LIGHT_TAKEN
                                                            : label->owner == painter->lighting->current;
    place_labels(painter->page->pool, painter->grid, painter->window, &labels);
    FOR_EACH (label, &labels)
        if (label->chosen)
            paint_label(painter, label);
}

static void paint_token(const struct painter *painter) {
    point_vector cells = {0};
    FOR_EACH (arc, &painter->lighting->taken) {
        const struct path *path = &painter->grid->paths[*arc];
        for (uint32_t i = 1; i + 1 < path->cells.count; i++)
            PUSH(painter->page->pool, &cells, path->cells.items[i]);
    }
    if (cells.count && painter->lighting->to_go)
        put(painter, cells.items[cells.count * (WHOLE_STEP - painter->lighting->to_go) / WHOLE_STEP], U'●', STYLE_BAD);
}

void paint_grid(struct page *page, struct point corner, const struct draft *draft, const struct grid *grid,
                struct rectangle window, const struct lighting *lighting) {
    const struct painter painter = {page, corner, grid, window, lighting};
    for (enum light light = LIGHT_NONE; light < LIGHT_COUNT; light++)
        for (uint32_t arc = 0; arc < grid->diagram->arcs.count; arc++)
            if (lighting->arcs[arc].light == light)
                paint_path(&painter, &grid->paths[arc], light);
    for (uint32_t node = 0; node < grid->diagram->nodes.count; node++)
        paint_node(&painter, node);
    for (uint32_t arc = 0; arc < grid->diagram->arcs.count; arc++)
        paint_port(&painter, arc);
    paint_labels(&painter, draft);
    paint_token(&painter);
}
