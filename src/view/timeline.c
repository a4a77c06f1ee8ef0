// Who is in which location when. Many steps take no time, so each gets the columns that the names of the locations
// need, and the rest of the width is shared out in proportion to time. It shows the steps around the cursor that fit.
#include "view/views.h"

enum { NAME_WIDTH = 14, LONGEST_LOCATION = 14, WIDEST = 200 };

struct timeline {
    struct page *page;
    const struct session *session;
    uint32_t first, last; // steps
    uint32_t *columns;    // where each starts, and where the last ends
    uint32_t *entered;    // by process: the column at which it entered its location
};

// Where the name of a process's location at a step ends.
static uint32_t end_of_name(const struct timeline *timeline, uint32_t process, uint32_t step) {
    const struct network *network = timeline->session->network;
    const uint32_t location = state_location(network, run_moment(&timeline->session->run, step)->state, process);
    return timeline->entered[process] + 1 +
           (uint32_t)min64(text_width(network->locations.items[location].name), LONGEST_LOCATION);
}

// Gives the steps the least columns, from 0, that cut no name. Returns the width.
static uint32_t pack(struct timeline *timeline) {
    const struct network *network = timeline->session->network;
    uint32_t column = timeline->columns[0] = 0;
    memset(timeline->entered, 0, network->processes.count * sizeof *timeline->entered);
    for (uint32_t step = timeline->first + 1; step <= timeline->last; step++) {
        const struct moment *moment = run_moment(&timeline->session->run, step);
        column++;
        for (uint32_t pass = 0; pass < 2; pass++) {
            for (uint32_t i = 0; i < moment->edge_count; i++) {
                const struct edge *edge = &network->edges.items[moment->edges[i]];
                if (edge->source != edge->target && pass == 0)
                    column = (uint32_t)max64(column, end_of_name(timeline, edge->process, step - 1));
                else if (edge->source != edge->target)
                    timeline->entered[edge->process] = column;
            }
        }
        timeline->columns[step - timeline->first] = column;
    }
    column++;
    for (uint32_t process = 0; process < network->processes.count; process++)
        column = (uint32_t)max64(column, end_of_name(timeline, process, timeline->last));
    return column;
}

static bool widen(struct timeline *timeline, uint32_t width, bool forwards) {
    const struct timeline old = *timeline;
    if (forwards ? timeline->last == run_length(&timeline->session->run) : timeline->first == 0)
        return false;
    timeline->first -= !forwards;
    timeline->last += forwards;
    if (pack(timeline) <= width)
        return true;
    *timeline = old;
    return false;
}

static void lay_out(struct timeline *timeline, uint32_t margin) {
    const struct run *run = &timeline->session->run;
    const uint32_t width = (uint32_t)max64(LONGEST_LOCATION + 1, min64(timeline->page->width, WIDEST) - margin);
    timeline->first = timeline->last = run->cursor;
    timeline->columns = NEW_ARRAY(timeline->page->pool, uint32_t, width + 2);
    timeline->entered = NEW_ARRAY(timeline->page->pool, uint32_t, timeline->session->network->processes.count);
    for (bool earlier = true, later = true; earlier || later;) {
        earlier = earlier && widen(timeline, width, false);
        later = later && widen(timeline, width, true);
    }
    const double spare = width - pack(timeline);
    const double start = rational_to_double(run->steps.items[timeline->first].time);
    const double duration = rational_to_double(run->steps.items[timeline->last].time) - start;
    for (uint32_t step = timeline->first; step <= timeline->last; step++) {
        const double time = rational_to_double(run->steps.items[step].time) - start;
        timeline->columns[step - timeline->first] += margin + (duration > 0 ? (uint32_t)(spare * time / duration) : 0);
    }
    timeline->columns[timeline->last - timeline->first + 1] = margin + width;
}

static void draw_axis(const struct timeline *timeline) {
    const struct run *run = &timeline->session->run;
    struct page *page = timeline->page;
    page_header_row(page);
    page_add(page, STYLE_DIM, " time");
    for (uint32_t step = timeline->first; step <= timeline->last; step++) {
        const uint32_t column = timeline->columns[step - timeline->first];
        const bool later = step == timeline->first ||
                           rational_compare(run->steps.items[step].time, run->steps.items[step - 1].time) > 0;
        if (later && page->column <= column) {
            page_move(page, column);
            page_add(page, STYLE_STRONG, "%s ", rational_text(page->pool, run->steps.items[step].time));
        }
    }
    page_header_row(page);
    page_add(page, STYLE_DIM, " step %u", run->cursor);
    page_fill(page, timeline->columns[0], timeline->columns[timeline->last - timeline->first + 1], U'─', STYLE_DIM);
    page_put(page, timeline->columns[run->cursor - timeline->first], U'▼', STYLE_CHANGED);
}

static void draw_process(const struct timeline *timeline, uint32_t process) {
    const struct network *network = timeline->session->network;
    const struct run *run = &timeline->session->run;
    struct page *page = timeline->page;
    for (uint32_t step = timeline->first, next = step; step <= timeline->last; step = next) {
        const uint32_t location = state_location(network, run_moment(run, step)->state, process);
        while (next <= timeline->last && state_location(network, run_moment(run, next)->state, process) == location)
            next++;
        const uint32_t start = timeline->columns[step - timeline->first];
        const uint32_t end = timeline->columns[next - timeline->first];
        const bool current = step <= run->cursor && run->cursor < next;
        page_fill(page, start, end, current ? U'━' : U'─', current ? STYLE_CHANGED : STYLE_DIM);
        page_put(page, start, U'├', STYLE_DIM);
        page_move(page, start + 1);
        if (end - start > 1)
            page_field(page, current ? STYLE_CHANGED : STYLE_ACCENT,
                       (uint32_t)min64(end - start - 1, text_width(network->locations.items[location].name)),
                       network->locations.items[location].name);
    }
}

void draw_timeline(struct page *page, const struct session *session) {
    struct timeline timeline = {.page = page, .session = session};
    lay_out(&timeline, NAME_WIDTH + 2);
    draw_axis(&timeline);
    for (uint32_t process = 0; process < session->network->processes.count; process++) {
        if (!page_row(page))
            continue;
        page_command(page, "process %s", session->network->processes.items[process].name);
        page_move(page, 1);
        page_field(page, STYLE_PLAIN, NAME_WIDTH, session->network->processes.items[process].name);
        draw_process(&timeline, process);
    }
    page->note = string_format(page->pool, "steps %u to %u", timeline.first, timeline.last);
}
