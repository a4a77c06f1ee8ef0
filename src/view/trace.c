// The run, one step to a row, with the marks of a counterexample.
#include "step/describe.h"
#include "view/views.h"

static const char *changes_of(struct pool *pool, const struct session *session, uint32_t step) {
    return step ? describe_changes(pool, session->network, run_moment(&session->run, step - 1)->state,
                                   run_moment(&session->run, step)->state)
                : "";
}

static const char *pause_text(struct pool *pool, const struct run *run, uint32_t step) {
    if (step == 0)
        return "start";
    return string_format(
        pool, "wait %s",
        rational_text(pool, rational_subtract(pool, run->steps.items[step].time, run->steps.items[step - 1].time)));
}

const char *step_text(struct pool *pool, const struct session *session, uint32_t step) {
    const struct moment *moment = run_moment(&session->run, step);
    const char *changes = changes_of(pool, session, step);
    if (moment->edge_count == 0)
        return pause_text(pool, &session->run, step);
    return string_format(pool, changes[0] ? "%s%s%s  {%s}" : "%s%s%s%s", moment->label, moment->label[0] ? ": " : "",
                         describe_edges(pool, session->network, moment->edges, moment->edge_count), changes);
}

void draw_marks(struct page *page, const struct run *run, uint32_t step, uint32_t indent) {
    FOR_EACH (mark, &run->marks) {
        if (mark->state != step || !page_row(page))
            continue;
        page_command(page, "jump %u", step);
        page_move(page, indent);
        page_add(page, mark->holds ? STYLE_GOOD : STYLE_BAD, "%s: %s", mark->holds ? "✓ holds" : "✗ fails", mark->text);
    }
}

void draw_ending(struct page *page, const struct run *run, uint32_t indent) {
    if (run->ending != ENDING_STOP)
        page_paragraph(
            page, STYLE_CHANGED, indent,
            ending_description(page->pool, &(struct trace){.ending = run->ending, .loop_start = run->loop_start}));
}

// Where all edges do not fit, the first stands for the rest, which leaves room for what changed.
static void draw_step(struct page *page, const struct session *session, uint32_t step, enum style style) {
    const struct moment *moment = run_moment(&session->run, step);
    if (moment->edge_count == 0) {
        page_add(page, STYLE_DIM, "%s", pause_text(page->pool, &session->run, step));
        return;
    }
    const char *changes = changes_of(page->pool, session, step);
    const char *edges = describe_edges(page->pool, session->network, moment->edges, moment->edge_count);
    page_add(page, STYLE_ACCENT, "%s%s", moment->label, moment->label[0] ? " " : "");
    if (moment->edge_count > 1 && page->column + text_width(edges) + text_width(changes) + 2 > page->width)
        page_add(page, style, "%s +%u", describe_edge(page->pool, session->network, moment->edges[0]),
                 moment->edge_count - 1);
    else
        page_add(page, style, "%s", edges);
    page_add(page, STYLE_CHANGED, "  %s", changes);
}

void draw_trace(struct page *page, const struct session *session) {
    const struct run *run = &session->run;
    const int digits = (int)text_width(string_format(page->pool, "%u", run_length(run)));
    const int times = (int)text_width(rational_text(page->pool, LAST(&run->steps).time));
    for (uint32_t step = 0; step < run->steps.count; step++) {
        if (page_row(page)) {
            page_command(page, "jump %u", step);
            page_add(page, STYLE_STRONG, "%s%*u", step == run->cursor ? "▶" : " ", digits, step);
            page_add(page, STYLE_CHANGED, run_loops_at(run, step) ? "↺" : " ");
            page_add(page, STYLE_DIM, "t=%-*s ", times, rational_text(page->pool, run->steps.items[step].time));
            draw_step(page, session, step, step > run->cursor ? STYLE_DIM : STYLE_PLAIN);
        }
        if (step == run->cursor) {
            page_focus(page);
            page_highlight(page, STYLE_SELECTED);
        }
        draw_marks(page, run, step, (uint32_t)digits + 2);
    }
    draw_ending(page, run, (uint32_t)digits + 2);
    page->note = string_format(page->pool, "step %u of %u%s", run->cursor, run_length(run),
                               session->trunks.count ? ", a branch" : "");
}
