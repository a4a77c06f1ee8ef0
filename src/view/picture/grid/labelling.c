#include "view/picture/grid/labelling.h"

#include <stdlib.h>

// In columns of distance from the best place.
enum { ON_LINE_COST = 5, OFF_CENTRE_COST = 2, STRANGER_COST = 10, NEIGHBOUR_COST = 5, BELOW_COST = 1 };

struct labeller {
    const struct grid *grid;
    struct rectangle window;
    bool *written; // by cell of the window

    // Of the label that is being placed.
    struct label *label;
    const struct wording *wording;
    struct point wish;
    int32_t least;
};

static void add_label(struct pool *pool, label_vector *labels, enum label_role role, uint32_t owner,
                      wording_vector wordings) {
    if (wordings.count)
        PUSH(pool, labels, (struct label){.role = role, .owner = owner, .wordings = wordings});
}

void list_labels(struct pool *pool, const struct grid *grid, const struct wordings *wordings, label_vector *labels) {
    for (uint32_t node = 0; grid->form == NODE_FORM_DOT && node < grid->diagram->nodes.count; node++)
        add_label(pool, labels, LABEL_ROLE_NAME, node, wordings->names[node]);
    for (uint32_t arc = 0; arc < grid->diagram->arcs.count; arc++)
        add_label(pool, labels, LABEL_ROLE_ARC, arc, wordings->arcs[arc]);
    for (uint32_t node = 0; node < grid->diagram->nodes.count; node++)
        add_label(pool, labels, LABEL_ROLE_INVARIANT, node, wordings->invariants[node]);
}

static bool *written_at(const struct labeller *labeller, struct point cell) {
    const struct rectangle window = labeller->window;
    return &labeller->written[(cell.y - window.top) * window.width + cell.x - window.left];
}

static bool is_on_arc(const struct label *label) {
    return label->role == LABEL_ROLE_NUMBER || label->role == LABEL_ROLE_ARC;
}

// `covered` are the links of a stretch of the label's own arc that it may hide, or 0.
static bool is_free(const struct labeller *labeller, struct rectangle place, uint8_t covered) {
    if (!rectangle_holds(labeller->window, (struct point){place.left, place.top}) ||
        !rectangle_holds(labeller->window, (struct point){place.left + place.width - 1, place.top + place.height - 1}))
        return false;
    for (struct point at = {0, place.top}; at.y < place.top + place.height; at.y++) {
        for (at.x = place.left - 1; at.x <= place.left + place.width; at.x++) {
            if (!rectangle_holds(labeller->window, at))
                continue;
            const struct grid_cell *cell = grid_at(labeller->grid, at);
            const bool is_hidden =
                cell->use == CELL_LINE && cell->links == covered && cell->owner == labeller->label->owner;
            if (*written_at(labeller, at) || cell->use == CELL_NODE ||
                (rectangle_holds(place, at) && cell->use != CELL_FREE && !is_hidden))
                return false;
        }
    }
    return true;
}

// A label that touches another line or label could be taken to belong there.
static int32_t confusion(const struct labeller *labeller, struct rectangle place) {
    const struct rectangle around = rectangle_grow(place, 1, 1);
    bool has_stranger = false;
    bool has_neighbour = false;
    for (struct point at = {0, around.top}; at.y < around.top + around.height; at.y++) {
        for (at.x = around.left; at.x < around.left + around.width; at.x++) {
            if (!rectangle_holds(labeller->window, at))
                continue;
            const struct grid_cell *cell = grid_at(labeller->grid, at);
            const bool is_own =
                cell->owner == labeller->label->owner && (cell->use == CELL_NODE) != is_on_arc(labeller->label);
            has_stranger |=
                cell->use != CELL_FREE && !is_own && !(cell->use == CELL_NODE && is_on_arc(labeller->label));
            has_neighbour |= *written_at(labeller, at);
        }
    }
    return STRANGER_COST * has_stranger + NEIGHBOUR_COST * has_neighbour;
}

static void try_place(struct labeller *labeller, int32_t left, int32_t top, int32_t cost, uint8_t covered) {
    const struct rectangle place = {left, top, labeller->wording->width, (int32_t)labeller->wording->lines.count};
    const struct point centre = rectangle_centre(place);
    cost += (abs(centre.x - labeller->wish.x) + 2 * abs(centre.y - labeller->wish.y)) / 2;
    if (cost >= labeller->least || !is_free(labeller, place, covered))
        return;
    cost += confusion(labeller, place);
    if (cost >= labeller->least)
        return;
    labeller->least = cost;
    labeller->label->chosen = labeller->wording;
    labeller->label->place = place;
}

static void try_above_and_below(struct labeller *labeller, struct rectangle touched) {
    const int32_t width = labeller->wording->width;
    const int32_t middle = rectangle_centre(touched).x;
    const int32_t lefts[] = {middle - width / 2, touched.left + touched.width - 1, touched.left - width + 1, middle + 2,
                             middle - width - 1};
    for (uint32_t i = 0; i < (touched.width > 1 ? COUNT_OF(lefts) : 3); i++) {
        const int32_t cost = i ? OFF_CENTRE_COST : 0;
        try_place(labeller, lefts[i], touched.top - (int32_t)labeller->wording->lines.count, cost, 0);
        try_place(labeller, lefts[i], touched.top + touched.height, cost + BELOW_COST, 0);
    }
}

static void try_at_sides(struct labeller *labeller, struct rectangle touched) {
    const int32_t height = (int32_t)labeller->wording->lines.count;
    for (int32_t line = 0; line < height; line++) {
        const int32_t top = rectangle_centre(touched).y - line;
        for (int32_t gap = 0; gap < 2; gap++) {
            const int32_t cost = OFF_CENTRE_COST * (1 - gap);
            try_place(labeller, touched.left + touched.width + gap, top, cost, 0);
            try_place(labeller, touched.left - labeller->wording->width - gap, top, cost + BELOW_COST, 0);
        }
    }
}

static bool is_straight(const struct path *path, uint32_t index, uint32_t reach, uint8_t links) {
    if (index < path->own_first + reach || index + reach >= path->own_end)
        return false;
    for (uint32_t i = index - reach; i <= index + reach; i++)
        if (path_links(path, i) != links)
            return false;
    return true;
}

// A number is best on its line, and other labels beside it.
static void try_on_line(struct labeller *labeller, const struct path *path, uint32_t index) {
    const struct wording *wording = labeller->wording;
    const struct point cell = path->cells.items[index];
    const bool is_number = labeller->label->role == LABEL_ROLE_NUMBER;
    const uint8_t links = path_links(path, index);
    const uint32_t reach = links == LINKS_VERTICAL ? wording->lines.count / 2 : (uint32_t)wording->width / 2;
    if ((links == LINKS_VERTICAL || (links == LINKS_HORIZONTAL && wording->lines.count == 1)) &&
        is_straight(path, index, reach + !is_number, links))
        try_place(labeller, cell.x - wording->width / 2, cell.y - (int32_t)wording->lines.count / 2,
                  is_number ? -2 * STRANGER_COST : ON_LINE_COST, links);
}

static void try_along_arc(struct labeller *labeller) {
    const struct path *path = &labeller->grid->paths[labeller->label->owner];
    if (path->own_first >= path->own_end)
        return;
    labeller->wish = path->cells.items[(path->own_first + path->own_end - 1) / 2];
    if (labeller->label->role == LABEL_ROLE_NUMBER)
        labeller->wish = path->cells.items[min64(path->own_first + 2, (path->own_first + path->own_end) / 2)];
    else if (path->label_spot.given)
        labeller->wish = (struct point){path->label_spot.x, path->label_spot.y};
    for (uint32_t i = path->own_first; i < path->own_end; i++) {
        const struct point cell = path->cells.items[i];
        if (!rectangle_holds(labeller->window, cell))
            continue;
        if (path_links(path, i) != LINKS_VERTICAL)
            try_above_and_below(labeller, (struct rectangle){cell.x, cell.y, 1, 1});
        if (path_links(path, i) != LINKS_HORIZONTAL)
            try_at_sides(labeller, (struct rectangle){cell.x, cell.y, 1, 1});
        try_on_line(labeller, path, i);
    }
}

static void try_around_node(struct labeller *labeller) {
    const struct rectangle box = labeller->grid->boxes[labeller->label->owner];
    const struct diagram_node *node = &labeller->grid->diagram->nodes.items[labeller->label->owner];
    const bool is_name = labeller->label->role == LABEL_ROLE_NAME;
    const struct spot spot = is_name ? node->name_spot : node->detail.spot;
    const bool is_above = labeller->grid->diagram->is_placed && spot.given ? spot.y < node->spot.y : is_name;
    labeller->wish = (struct point){rectangle_centre(box).x, is_above ? box.top - 1 : box.top + box.height};
    if (!rectangle_holds(labeller->window, rectangle_centre(box)))
        return;
    try_above_and_below(labeller, box);
    try_at_sides(labeller, box);
}

static void mark_written(struct labeller *labeller, const struct label *label, bool is_written) {
    for (int32_t y = 0; label->chosen && y < label->place.height; y++)
        for (int32_t x = 0; x < label->place.width; x++)
            *written_at(labeller, (struct point){label->place.left + x, label->place.top + y}) = is_written;
}

// Takes the first wording from `first` on for which there is room, if that is better than the present one.
static void improve(struct labeller *labeller, struct label *label, uint32_t first) {
    mark_written(labeller, label, false);
    labeller->label = label;
    labeller->least = INT32_MAX;
    for (uint32_t i = first; i < label->wordings.count && labeller->least == INT32_MAX; i++) {
        labeller->wording = &label->wordings.items[i];
        if (is_on_arc(label))
            try_along_arc(labeller);
        else
            try_around_node(labeller);
    }
    mark_written(labeller, label, true);
}

// Each label first gets a little room, so that a long one does not crowd out its neighbours.
void place_labels(struct pool *pool, const struct grid *grid, struct rectangle window, label_vector *labels) {
    struct labeller labeller = {grid, window, .written = NEW_ARRAY(pool, bool, window.width *window.height)};
    FOR_EACH (label, labels)
        if (label->is_favoured || label->role == LABEL_ROLE_NAME)
            improve(&labeller, label, 0);
    FOR_EACH (label, labels)
        if (!label->chosen)
            improve(&labeller, label, label->wordings.count - 1);
    FOR_EACH (label, labels)
        if (!label->is_favoured)
            improve(&labeller, label, 0);
}
