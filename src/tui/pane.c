// One pane: its title, its scrolling and searching in it.
#include "tui/interface.h"

#include <string.h>

enum { OUTPUT_LINES_SHOWN = 5000, CONTEXT_ROWS = 3 };

void draw_log_lines(struct page *page, const struct log *log, uint32_t first) {
    for (uint32_t i = first; i < log->lines.count; i++) {
        const struct log_line *line = &log->lines.items[i];
        // The line with a mistake must stay above its caret, so both are cut at the same columns.
        const bool has_caret =
            line->is_error && i + 1 < log->lines.count && line[1].text[strspn(line[1].text, " ")] == '^';
        if (!has_caret) {
            page_paragraph(page, line->style, 0, line->text);
            continue;
        }
        const size_t caret = strspn(line[1].text, " ");
        const size_t skipped =
            caret + 8 > page->width && text_width(line->text) == strlen(line->text) ? caret - page->width / 2 : 0;
        for (uint32_t j = 0; j < 2; j++) {
            page_row(page);
            page_add(page, j ? STYLE_BAD : STYLE_PLAIN, "%s",
                     line[j].text + min64((int64_t)skipped, (int64_t)strlen(line[j].text)));
        }
        i++;
    }
}

static struct page pane_render(struct interface *interface, const struct pane *pane, uint32_t first, uint32_t wanted) {
    const struct session *session = interface->shell->session;
    struct page page = paint_page(interface, pane->box.width, pane->box.height - 1);
    page.first = first;
    page.wanted = wanted;
    if (pane->kind == PANE_HELP) {
        draw_key_help(&page);
        draw_command_help(&page);
    } else if (pane->kind == PANE_OUTPUT) {
        draw_log_lines(&page, &session->log,
                       (uint32_t)max64(0, (int64_t)session->log.lines.count - OUTPUT_LINES_SHOWN));
        page_focus(&page);
    } else {
        view_draw(&page, session, pane->kind);
    }
    return page;
}

uint32_t pane_rows_needed(struct interface *interface, uint32_t kind, struct box box) {
    const struct page page = pane_render(interface, &(struct pane){.kind = kind, .box = box}, 0, 0);
    return 1 + page.header.count + page.total;
}

static void keep_in_range(struct scrolling *scrolling) {
    scrolling->first = (uint32_t)max64(0, min64(scrolling->first, (int64_t)scrolling->total - scrolling->shown));
}

// Brings a row into sight, with a few rows after it, where marks appear.
static void reveal(struct scrolling *scrolling, uint32_t row) {
    const int64_t context = min64(CONTEXT_ROWS, scrolling->shown / 3);
    scrolling->first = (uint32_t)max64(
        0, max64(min64(scrolling->first, row - min64(context, 1)), row + context + 1 - scrolling->shown));
    keep_in_range(scrolling);
}

static void draw_title(struct interface *interface, const struct pane *pane) {
    const struct scrolling *scrolling = &interface->scrolling[pane->kind];
    const bool focused = interface->focus == pane->kind;
    const char *title = pane->kind < VIEW_COUNT   ? view_title(interface->shell->session, pane->kind)
                        : pane->kind == PANE_HELP ? "Help"
                                                  : "Output";
    const uint32_t below = (uint32_t)max64(0, (int64_t)scrolling->total - scrolling->first - scrolling->shown);
    struct page page = paint_page(interface, pane->box.width, 1);
    page_row(&page);
    page_fill(&page, 0, page.width, focused ? U'━' : U'─', focused ? STYLE_ACCENT : STYLE_DIM);
    page_move(&page, 1);
    page_add(&page, focused ? STYLE_SELECTED : STYLE_STRONG, " %s ", title);
    if (pane->page.note && page.column + text_width(pane->page.note) + 1 <= page.width)
        page_add(&page, STYLE_DIM, "%s ", pane->page.note);
    const char *more =
        string_format(page.pool, "%s%s", scrolling->first ? string_format(page.pool, " ▲%u", scrolling->first) : "",
                      below ? string_format(page.pool, " ▼%u", below) : "");
    if (more[0] && page.column + text_width(more) + 1 <= page.width) {
        page_move(&page, page.width - text_width(more) - 1);
        page_add(&page, STYLE_DIM, "%s ", more);
    }
    paint_row(interface, pane->box, page.current, 0);
}

static const char *find_in_row(const struct interface *interface, const char *text) {
    return interface->search[0] ? strcasestr(text, interface->search) : NULL;
}

static void mark_match(const struct interface *interface, struct row *row) {
    const char *text = row_text(interface->frame_pool, row);
    const char *match = find_in_row(interface, text);
    const uint32_t start = match ? text_width(text) - text_width(match) : 0;
    for (uint32_t x = start; match && x < start + text_width(interface->search) && x < row->cells.count; x++)
        row->cells.items[x].style = row->cells.items[x].style == STYLE_SELECTED ? STYLE_STRONG : STYLE_SELECTED;
}

void pane_draw(struct interface *interface, struct pane *pane) {
    struct scrolling *scrolling = &interface->scrolling[pane->kind];
    const uint32_t height = (uint32_t)pane->box.height - 1;
    const uint32_t first = scrolling->first;
    pane->page = pane_render(interface, pane, first, height);
    pane->page.header.count = (uint32_t)min64(pane->page.header.count, height - (height > 0 && pane->page.total > 0));
    const uint32_t shown = height - pane->page.header.count;
    const bool follows =
        pane->page.focus != NONE && (pane->page.focus != scrolling->followed || shown != scrolling->shown);
    *scrolling = (struct scrolling){first, scrolling->shift, pane->page.focus, pane->page.total, shown};
    keep_in_range(scrolling);
    if (follows)
        reveal(scrolling, pane->page.focus);
    if (scrolling->first != first)
        pane->page.rows = pane_render(interface, pane, scrolling->first, height).rows;
    draw_title(interface, pane);
    struct box line = pane->box;
    FOR_EACH (row, &pane->page.header) {
        line.top++;
        paint_row(interface, line, row, scrolling->shift);
    }
    for (uint32_t i = 0; i < pane->page.rows.count && i < shown; i++) {
        line.top++;
        if (interface->focus == pane->kind)
            mark_match(interface, &pane->page.rows.items[i]);
        paint_row(interface, line, &pane->page.rows.items[i], scrolling->shift);
    }
}

void pane_scroll(struct interface *interface, const struct pane *pane, int64_t rows) {
    struct scrolling *scrolling = &interface->scrolling[pane->kind];
    scrolling->first = (uint32_t)max64(0, min64(scrolling->first + rows, INT32_MAX));
    keep_in_range(scrolling);
}

void pane_search(struct interface *interface, const struct pane *pane, bool backwards) {
    struct scrolling *scrolling = &interface->scrolling[pane->kind];
    const struct page page = pane_render(interface, pane, 0, UINT32_MAX);
    const uint32_t count = page.rows.count;
    const uint32_t start = interface->found_row < count ? interface->found_row : scrolling->first + count - 1;
    for (uint32_t i = 1; i <= count; i++) {
        const uint32_t row = (backwards ? start + count - i : start + i) % count;
        if (find_in_row(interface, row_text(page.pool, &page.rows.items[row]))) {
            interface->found_row = row;
            reveal(scrolling, row);
            return;
        }
    }
    interface->output_start = interface->shell->session->log.total;
    log_say(&interface->shell->session->log, STYLE_CHANGED, "'%s' is not in this pane", interface->search);
}
