// One process as a list, with every label in full. A row for each location, then one for each edge that leaves it. All
// edges into a location share a track in the margin, which ends in an arrow at that location.
#include "view/views.h"

enum { MOST_TRACKS = 16 };

struct line {
    uint32_t location, edge; // the edge is NONE in a location's own row
    uint32_t transition;     // the first that takes the edge, or NONE
    bool selected;
};

struct track {
    uint32_t top, bottom, arrow; // rows
    uint32_t column;             // counted from the text; NONE if there is no room, or no edge
    bool lit;
};

struct listing {
    struct page *page;
    const struct session *session;
    const struct process *process;
    VECTOR(struct line) lines;
    struct track *tracks; // by location
    uint32_t track_count;
};

const char *edge_annotation(struct pool *pool, const struct edge *edge) {
    name_vector parts = {0};
    if (edge->guard_span.length)
        PUSH(pool, &parts, string_format(pool, "[%s]", span_text(pool, edge->guard_span)));
    if (edge->sync_span.length)
        PUSH(pool, &parts, span_text(pool, edge->sync_span));
    if (edge->update_span.length)
        PUSH(pool, &parts, string_format(pool, "/ %s", span_text(pool, edge->update_span)));
    return string_join(pool, &parts, " ");
}

static struct line edge_line(const struct session *session, uint32_t index) {
    const struct edge *edges = session->network->edges.items;
    struct line line = {edges[index].source, index, NONE, false};
    for (uint32_t i = session->scene->transitions.count; i-- > 0;) {
        const struct transition *transition = &session->scene->transitions.items[i];
        for (uint32_t j = 0; j < transition->edge_count; j++) {
            if (!edge_same_as_written(&edges[transition->edges[j]], &edges[index]) || line.selected)
                continue;
            line.transition = i;
            line.selected = i == session->selected;
        }
    }
    return line;
}

static struct track *track_to(const struct listing *listing, uint32_t location) {
    return &listing->tracks[location - listing->process->first_location];
}

static void list_lines(struct listing *listing) {
    const struct network *network = listing->session->network;
    for (uint32_t i = 0; i < listing->process->location_count; i++) {
        const uint32_t location = listing->process->first_location + i;
        const uint32_t row = listing->lines.count;
        listing->tracks[i] = (struct track){row, row, row, NONE, false};
        PUSH(listing->page->pool, &listing->lines, (struct line){location, NONE, NONE, false});
        FOR_EACH (edge, &network->locations.items[location].edges)
            if (LAST(&listing->lines).edge == NONE ||
                !edge_same_as_written(&network->edges.items[LAST(&listing->lines).edge], &network->edges.items[*edge]))
                PUSH(listing->page->pool, &listing->lines, edge_line(listing->session, *edge));
    }
    for (uint32_t row = 0; row < listing->lines.count; row++) {
        const struct line *line = &listing->lines.items[row];
        if (line->edge == NONE)
            continue;
        struct track *track = track_to(listing, network->edges.items[line->edge].target);
        *track = (struct track){(uint32_t)min64(track->top, row), (uint32_t)max64(track->bottom, row), track->arrow,
                                NONE, track->lit || line->transition != NONE};
    }
}

// Short tracks go nearest to the text, which keeps crossings few.
static void place_tracks(struct listing *listing) {
    uint32_t *taken = NEW_ARRAY(listing->page->pool, uint32_t, listing->lines.count);
    const uint32_t most = (uint32_t)min64(MOST_TRACKS, listing->page->width / 6);
    for (uint32_t longest = 1; longest < 2 * listing->lines.count; longest *= 2) {
        for (struct track *track = listing->tracks; track < listing->tracks + listing->process->location_count;
             track++) {
            uint32_t used = 0;
            if (track->bottom - track->top > longest || track->bottom - track->top <= longest / 2)
                continue;
            for (uint32_t row = track->top; row <= track->bottom; row++)
                used |= taken[row];
            const uint32_t column = (uint32_t)__builtin_ctz(~used);
            for (uint32_t row = track->top; column < most && row <= track->bottom; row++)
                taken[row] |= 1U << column;
            track->column = column < most ? column : NONE;
            listing->track_count = (uint32_t)max64(listing->track_count, column < most ? column + 1 : 0);
        }
    }
}

static void draw_margin(const struct listing *listing, uint32_t row, const struct track *own, enum style style) {
    const uint32_t end = 2 * listing->track_count + 1;
    for (const struct track *track = listing->tracks; track < listing->tracks + listing->process->location_count;
         track++)
        if (track->column != NONE && track->top < row && row < track->bottom)
            page_put(listing->page, end - 3 - 2 * track->column, U'│', STYLE_DIM);
    if (own->column != NONE) {
        const uint32_t column = end - 3 - 2 * own->column;
        page_fill(listing->page, column, end, U'─', style);
        page_put(listing->page, column, row == own->top ? U'╭' : row == own->bottom ? U'╰' : U'├', style);
        if (row == own->arrow)
            page_put(listing->page, end - 1, U'▶', style);
    }
    page_move(listing->page, end);
}

static void draw_location(const struct listing *listing, uint32_t row, bool current) {
    static const char *const urgencies[] = {"", "  urgent", "  committed"};
    struct page *page = listing->page;
    const uint32_t index = listing->lines.items[row].location;
    const struct location *location = &listing->session->network->locations.items[index];
    draw_margin(listing, row, track_to(listing, index), track_to(listing, index)->lit ? STYLE_GOOD : STYLE_DIM);
    page_add(page, current ? STYLE_SELECTED : STYLE_STRONG, "%s %s", current ? "●" : "○", location->name);
    if (!term_is_constant(location->invariant.term))
        page_add(page, STYLE_ACCENT, "  {%s}", span_text(page->pool, location->invariant.term->span));
    page_add(page, STYLE_DIM, "%s", urgencies[location->urgency]);
}

static void draw_edge(const struct listing *listing, uint32_t row) {
    struct page *page = listing->page;
    const struct network *network = listing->session->network;
    const struct line *line = &listing->lines.items[row];
    const struct edge *edge = &network->edges.items[line->edge];
    const bool enabled = line->transition != NONE;
    draw_margin(listing, row, track_to(listing, edge->target), enabled ? STYLE_GOOD : STYLE_DIM);
    page_add(page, enabled ? STYLE_GOOD : STYLE_DIM, "── ");
    if (enabled) {
        page_command(page, line->selected ? "step %u" : "pick %u", line->transition + 1);
        page_add(page, line->selected ? STYLE_SELECTED : STYLE_GOOD, "%s%u", line->selected ? "▶" : "✓",
                 line->transition + 1);
        page_add(page, STYLE_PLAIN, " ");
    } else {
        page_command(page, "why %s: %s -> %s", listing->process->name, network->locations.items[edge->source].name,
                     network->locations.items[edge->target].name);
    }
    page_add(page, enabled ? STYLE_GOOD : STYLE_PLAIN, "to %s ", network->locations.items[edge->target].name);
    page_add(page, enabled ? STYLE_GOOD : STYLE_DIM, "%s", edge_annotation(page->pool, edge));
}

void draw_edges_of(struct page *page, const struct session *session, uint32_t process) {
    struct listing listing = {.page = page, .session = session, .process = &session->network->processes.items[process]};
    const uint32_t current = state_location(session->network, session->scene->moment->state, process);
    listing.tracks = NEW_ARRAY(page->pool, struct track, listing.process->location_count);
    list_lines(&listing);
    place_tracks(&listing);
    for (uint32_t row = 0; row < listing.lines.count; row++) {
        const struct line *line = &listing.lines.items[row];
        const bool visible = page_row(page);
        if (line->location == current && (line->edge == NONE || line->selected))
            page_focus(page);
        if (visible && line->edge == NONE)
            draw_location(&listing, row, line->location == current);
        else if (visible)
            draw_edge(&listing, row);
    }
    page->note = listing.process->name;
}

void draw_edge_list(struct page *page, const struct session *session) {
    draw_edges_of(page, session, session_drawn_process(session));
}
