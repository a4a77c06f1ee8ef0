// Who is in which location when. Many steps take no time, so each step gets a column, and the rest of the width is
// shared out in proportion to time. A long run shows the steps around the cursor.
#include "view/views.h"

enum { NAME_WIDTH = 14 };

struct timeline {
    struct page *page;
    const struct session *session;
    uint32_t first, last; // steps
    uint32_t *columns;    // where each starts, and where the last ends
};

static void lay_out(struct timeline *timeline, uint32_t margin) {
    const struct run *run = &timeline->session->run;
    const uint32_t width = (uint32_t)max64(12, min64(timeline->page->width, 200) - margin);
    const uint32_t count = (uint32_t)min64(run->steps.count, width / 2);
    timeline->first = (uint32_t)max64(0, min64((int64_t)run->cursor - count / 2, run->steps.count - count));
    timeline->last = timeline->first + count - 1;
    timeline->columns = NEW_ARRAY(timeline->page->pool, uint32_t, count + 1);
    const double start = rational_to_double(run->steps.items[timeline->first].time);
    const double duration = rational_to_double(run->steps.items[timeline->last].time) - start;
    const uint32_t tail = width / 8; // for the locations at the end
    const uint32_t each = (uint32_t)max64(1, (width - tail) / count / (duration > 0 ? 2 : 1));
    const double spare = (double)max64(0, (int64_t)width - tail - (int64_t)each * count);
    for (uint32_t i = 0; i < count; i++) {
        const double time = rational_to_double(run->steps.items[timeline->first + i].time) - start;
        timeline->columns[i] = margin + i * each + (duration > 0 ? (uint32_t)(spare * time / duration) : 0);
    }
    timeline->columns[count] = margin + width;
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
        if (end - start > 2)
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
