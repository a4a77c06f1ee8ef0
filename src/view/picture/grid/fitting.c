#include "view/picture/grid/fitting.h"

#include "view/picture/grid/labelling.h"
#include "view/picture/grid/routing.h"
#include "view/picture/grid/scaling.h"

// Flaws are weighed against the percentage of labels that are left out. Those of lines count per arc.
enum { OVERFLOW_FLAW = 20, OMISSION_FLAW = 60, CROSSING_FLAW = 150, BEND_FLAW = 12, TURNED_ARROW_FLAW = 50 };

// Only so many candidates are routed that their arcs times their number stay within the effort. With many nodes, few
// are even scaled.
enum { EFFORT = 240, VARIATIONS = 4, MANY_NODES = 60, MOST_RESCUED = 40, MOST_CELLS = 1 << 20 };

static const struct node_style {
    enum node_form form;
    int32_t spacing, flaw;
} node_styles[] = {
    {NODE_FORM_FRAMED, 3, 0}, {NODE_FORM_FRAMED, 2, 3}, {NODE_FORM_PLAIN, 3, 12}, {NODE_FORM_PLAIN, 2, 13},
    {NODE_FORM_PLAIN, 1, 26}, {NODE_FORM_SHORT, 2, 42}, {NODE_FORM_SHORT, 1, 58},
};

struct candidate {
    const struct sketch *sketch;
    struct scaling scaling;
    int32_t flaws; // those that show without routing
    enum routing_order order;
};

typedef VECTOR(struct candidate) candidate_vector;

static int32_t share_in_room(const struct grid *grid, struct point room) {
    return (int32_t)(100 * (int64_t)room.x * room.y / ((int64_t)grid->width * grid->height));
}

static struct grid scale_candidate(struct pool *pool, const struct draft *draft, const struct candidate *candidate) {
    return scale_sketch(pool, draft->diagram, candidate->sketch, candidate->scaling);
}

// Once a picture must scroll, it is better to keep the names whole and the layers unfolded, and to scroll one way.
static int32_t overflow_flaws(const struct grid *grid, const struct candidate *candidate) {
    const struct point room = candidate->scaling.room;
    const int32_t axes = (grid->width > room.x) + (grid->height > room.y);
    if (axes == 0)
        return 0;
    return OVERFLOW_FLAW + 20 * axes + (100 - share_in_room(grid, room)) + candidate->sketch->penalty +
           (grid->form == NODE_FORM_FRAMED ? 20 : 0) + (candidate->scaling.spacing < 2 ? 10 : 0);
}

static void insert_by_flaws(struct pool *pool, candidate_vector *candidates, struct candidate candidate) {
    PUSH(pool, candidates, candidate);
    for (uint32_t i = candidates->count - 1; i > 0 && candidates->items[i - 1].flaws > candidate.flaws; i--) {
        candidates->items[i] = candidates->items[i - 1];
        candidates->items[i - 1] = candidate;
    }
}

static bool is_worth_trying(const struct node_style *style, const struct diagram *diagram, int32_t zoom) {
    if (diagram->nodes.count > MANY_NODES)
        return style->form == (zoom < 0 ? NODE_FORM_SHORT : NODE_FORM_PLAIN) && style->spacing == (zoom < 0 ? 2 : 3);
    return zoom >= 0 || style->form == NODE_FORM_SHORT;
}

static candidate_vector list_candidates(struct pool *pool, const struct draft *draft, struct point room, int32_t zoom) {
    candidate_vector candidates = {NEW(pool, struct candidate), 0, 1};
    FOR_EACH (sketch, &draft->sketches) {
        for (const struct node_style *style = node_styles; style < node_styles + COUNT_OF(node_styles); style++) {
            if (!is_worth_trying(style, draft->diagram, zoom))
                continue;
            struct candidate candidate = {
                sketch,
                {room, zoom < -1 ? NODE_FORM_DOT : style->form, style->spacing, .zoom = min32(zoom, 0)},
                .flaws = 0};
            const struct grid grid = scale_candidate(pool, draft, &candidate);
            candidate.flaws = style->flaw + sketch->penalty + overflow_flaws(&grid, &candidate);
            insert_by_flaws(pool, &candidates, candidate);
        }
    }
    return candidates;
}

static int32_t missing_labels(struct pool *pool, const struct draft *draft, const struct grid *grid) {
    label_vector labels = {0};
    int32_t missing = 0;
    list_labels(pool, grid, &draft->wordings, &labels);
    place_labels(pool, grid, grid_area(grid), &labels);
    FOR_EACH (label, &labels)
        missing += 100 - (label->chosen ? label->chosen->worth : 0);
    return missing / max32(1, (int32_t)labels.count);
}

static int32_t line_flaws(const struct grid *grid) {
    int32_t bends = 0;
    for (const struct path *path = grid->paths; path < grid->paths + grid->diagram->arcs.count; path++)
        for (uint32_t i = path->own_first; i < path->own_end; i++)
            if (path_links(path, i) != LINKS_HORIZONTAL && path_links(path, i) != LINKS_VERTICAL)
                bends += i + 2 == path->cells.count ? TURNED_ARROW_FLAW : BEND_FLAW;
    return (int32_t)grid->omitted * OMISSION_FLAW +
           ((int32_t)grid->crossings * CROSSING_FLAW + bends) / max32(1, (int32_t)grid->diagram->arcs.count);
}

static struct grid route_candidate(struct pool *pool, const struct draft *draft, const struct candidate *candidate) {
    struct grid grid = scale_candidate(pool, draft, candidate);
    if ((int64_t)grid.width * grid.height <= MOST_CELLS)
        route_arcs(pool, &grid, candidate->order);
    return grid;
}

struct choice {
    struct candidate best;
    int32_t flaws;
};

static void consider(struct pool *pool, const struct draft *draft, struct candidate candidate, struct choice *choice) {
    struct pool *trial = pool_child(pool);
    const struct grid grid = route_candidate(trial, draft, &candidate);
    int32_t flaws = grid.cells ? candidate.flaws + line_flaws(&grid) : INT32_MAX;
    if (flaws < choice->flaws)
        flaws += missing_labels(trial, draft, &grid);
    if (flaws < choice->flaws)
        *choice = (struct choice){candidate, flaws};
    pool_destroy(trial);
}

static void vary_best(struct pool *pool, const struct draft *draft, struct choice *choice) {
    struct candidate other = choice->best;
    other.scaling.keeps_nails = true;
    if (!draft->diagram->is_placed)
        consider(pool, draft, other, choice);
    other = choice->best;
    other.scaling.has_margins = true;
    consider(pool, draft, other, choice);
    for (other = choice->best; ++other.order < ROUTING_ORDER_COUNT;)
        consider(pool, draft, other, choice);
}

static struct candidate choose(struct pool *pool, const struct draft *draft, struct point room, int32_t zoom) {
    const candidate_vector candidates = list_candidates(pool, draft, room, zoom);
    const uint32_t affordable = EFFORT / (draft->diagram->arcs.count + 1);
    struct choice choice = {candidates.items[0], INT32_MAX};
    if (affordable < 2)
        return choice.best;
    for (uint32_t i = 0; i < affordable && i < candidates.count && candidates.items[i].flaws < choice.flaws; i++)
        consider(pool, draft, candidates.items[i], &choice);
    if (affordable > VARIATIONS)
        vary_best(pool, draft, &choice);
    return choice.best;
}

static struct candidate enlarge(struct candidate candidate, int32_t zoom) {
    const bool is_framed = zoom > 1 || candidate.scaling.form == NODE_FORM_FRAMED;
    candidate.scaling =
        (struct scaling){candidate.scaling.room, is_framed ? NODE_FORM_FRAMED : NODE_FORM_PLAIN, 3, .zoom = zoom};
    return candidate;
}

// A grid that omits a few arcs gives way to a larger one that omits fewer.
struct grid fit_grid(struct pool *pool, const struct draft *draft, struct point room, int32_t zoom) {
    struct pool *scratch = pool_child(pool);
    const struct candidate candidate = choose(scratch, draft, room, zoom);
    pool_destroy(scratch);
    const struct candidate enlarged = enlarge(candidate, max32(zoom, 1));
    const struct grid grid = route_candidate(pool, draft, zoom > 0 ? &enlarged : &candidate);
    if (zoom != 0 || grid.omitted == 0 || grid.omitted > MOST_RESCUED)
        return grid;
    const struct grid larger = route_candidate(pool, draft, &enlarged);
    return larger.cells && larger.omitted < grid.omitted ? larger : grid;
}

int32_t visible_share(struct pool *pool, const struct draft *draft, struct point room) {
    int32_t share = 0;
    FOR_EACH (sketch, &draft->sketches) {
        const struct grid grid =
            scale_sketch(pool, draft->diagram, sketch, (struct scaling){room, NODE_FORM_PLAIN, 2, .zoom = -1});
        share = max32(share, share_in_room(&grid, room));
    }
    return share;
}
