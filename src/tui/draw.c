// The whole screen: a status line, the panes, the latest output, the prompt and a key bar.
#include "sim/files/outside_changes.h"
#include "tui/curses.h"
#include "tui/interface.h"
#include "tui/prompt.h"

#include <string.h>

enum { LEAST_OUTPUT_ROWS = 2, SMALLEST_WIDTH = 30, SMALLEST_HEIGHT = 8 };

static void draw_status(struct interface *interface) {
    const struct session *session = interface->shell->session;
    const struct run *run = &session->run;
    const char *slash = strrchr(session->setup.model_path, '/');
    struct page page = paint_page(interface, COLS, 1);
    page_row(&page);
    page_add(&page, STYLE_PLAIN, " Zonestep  %s", slash ? slash + 1 : session->setup.model_path);
    FOR_EACH (parameter, &session->network->parameters)
        if (parameter->overridden)
            page_add(&page, STYLE_PLAIN, " %s=%d", parameter->name, parameter->value);
    if (session->faults.count)
        page_add(&page, STYLE_PLAIN, " (has errors: 'edit')");
    else if (session_is_outdated(session))
        page_add(&page, STYLE_PLAIN, " (edited: 'reload')");
    const char *mode = run_is_stochastic(run) ? "stochastic" : session->mode == MODE_CONCRETE ? "concrete" : "symbolic";
    char progress[BUDGET_TEXT_SIZE];
    if (session->checks.running) {
        budget_describe(&session->checks.budget, progress);
        progress[strcspn(progress, ";")] = '\0'; // the Queries pane has room for the rest
        page_move(&page, (uint32_t)max64(0, min64(page.column, (int64_t)page.width - text_width(progress) - 12)));
        page_add(&page, STYLE_PLAIN, "  checking: %s", progress);
    } else if (session->properties.open.match) {
        page_right(&page, STYLE_PLAIN, interface->shell->playing ? "playing  game " : "game ");
    } else if (!session->lacks_model) {
        page_right(&page, STYLE_PLAIN,
                   string_format(page.pool, "%s%s  step %u/%u  t=%s ", interface->shell->playing ? "playing  " : "",
                                 mode, run->cursor, run_length(run),
                                 rational_text(page.pool, run->steps.items[run->cursor].time)));
    }
    page_highlight(&page, STYLE_SELECTED);
    paint_row(interface, (struct box){0, 0, 1, COLS}, page.current, 0);
}

// Leaves out a key that does not fit. Those of the main bar have no blank before their label, so that all fit in 80
// columns.
static void add_key(struct page *page, const char *key, const char *gap, const char *label, bool current) {
    if (page->column + (page->column > 0) + strlen(key) + strlen(gap) + strlen(label) > page->width)
        return;
    page_add(page, STYLE_STRONG, "%s%s", page->column ? " " : "", key);
    page_add(page, current ? STYLE_SELECTED : STYLE_ACCENT, "%s%s", gap, label);
}

// The keys that a pane's bar offers: its own, and then those of every pane.
static const struct {
    uint32_t kind;
    const char *key, *label;
} pane_keys[] = {
    {VIEW_AUTOMATON, "arrows", "pan"},
    {VIEW_AUTOMATON, "+/-", "scale"},
    {VIEW_AUTOMATON, "[/]", "process"},
    {VIEW_SOURCE, "e", "edit"},
    {VIEW_PROBLEMS, "e", "edit"},
    {VIEW_VARIABLES, "x", "expand"},
    {VIEW_TRACE, "x", "fold"},
    {VIEW_EXPLANATION, "x", "fold"},
    {VIEW_EXPLANATION, "o", "good run"},
    {VIEW_QUERIES, "Enter", "check/open"},
    {VIEW_QUERIES, "C", "certify"},
    {VIEW_TRANSITIONS, "Enter", "take"},
    {VIEW_TRANSITIONS, "w", "why"},
    {NONE, "h/l", "back/next"},
    {NONE, "z", "fill"},
    {NONE, "Tab", "pane"},
    {NONE, "Esc", "prompt"},
    {NONE, "/", "find"},
    {NONE, "u", "undo"},
};

static void add_main_keys(struct interface *interface, struct page *page) {
    const bool is_checking = interface->shell->session->checks.running;
    for (enum screen_name screen = 0; screen_title(screen); screen++) {
        add_key(page, string_format(page->pool, "F%u", screen + 1), "", screen_title(screen),
                screen == interface->screen);
        interface->key_bar_ends[screen] = (int)page->column + 1;
    }
    add_key(page, is_checking ? "^C" : "Tab", is_checking ? " " : "", is_checking ? "cancel" : "Pane", false);
    add_key(page, "F10", "", "Quit", false);
}

static void draw_key_bar(struct interface *interface) {
    struct page page = paint_page(interface, COLS, 1);
    page_row(&page);
    memset(interface->key_bar_ends, 0, sizeof interface->key_bar_ends);
    if (interface->focus == NONE)
        add_main_keys(interface, &page);
    for (uint32_t i = 0; interface->focus != NONE && i < COUNT_OF(pane_keys); i++)
        if (pane_keys[i].kind == NONE || pane_keys[i].kind == interface->focus)
            add_key(&page, pane_keys[i].key, " ", pane_keys[i].label, false);
    paint_row(interface, (struct box){LINES - 1, 0, 1, COLS}, page.current, 0);
}

// The output of the latest command gets the rows that it needs, up to half of the screen. Returns how many.
static int draw_output(struct interface *interface, int bottom) {
    const struct log *log = &interface->shell->session->log;
    const uint32_t room = (uint32_t)max32(1, bottom / 2);
    const uint64_t fresh = log->total - interface->output_start;
    const uint32_t least = (uint32_t)min64(room, LINES < 20 ? 1 : LEAST_OUTPUT_ROWS + (LINES >= 36));
    struct page page = paint_page(interface, COLS, (int)room);
    if (interface->screen == SCREEN_OUTPUT)
        return 0;
    page.width = interface->brief_output ? UINT16_MAX : page.width; // one row for each line
    draw_log_lines(&page, log,
                   log->lines.count - (uint32_t)min64(log->lines.count, min64((int64_t)fresh, 4 * (int64_t)room)));
    const uint32_t shown = (uint32_t)min64(page.rows.count, interface->brief_output ? least : room);
    const uint32_t height = (uint32_t)max64(shown, least);
    const bool cut = shown < page.rows.count && !interface->brief_output;
    const uint32_t first = interface->brief_output ? 0 : page.rows.count - shown;
    if (cut) {
        page.current = &page.rows.items[first];
        *page.current = (struct row){0};
        page_move(&page, 0);
        page_add(&page, STYLE_DIM, "▲ F8 shows the earlier lines");
    }
    for (uint32_t i = 0; i < shown; i++)
        paint_row(interface, (struct box){bottom - (int)shown + (int)i, 0, 1, COLS}, &page.rows.items[first + i], 0);
    return (int)height;
}

static void draw_rule(struct interface *interface, struct box box, uint32_t character) {
    struct page page = paint_page(interface, box.width, 1);
    page_row(&page);
    page_fill(&page, 0, (uint32_t)box.width, character, STYLE_DIM);
    for (int i = 0; i < box.height; i++)
        paint_row(interface, (struct box){box.top + i, box.left, 1, box.width}, page.current, 0);
}

static void draw_panes(struct interface *interface, int bottom) {
    const bool ruled = LINES >= 30;
    layout_panes(interface, (struct box){1, 0, bottom - 1 - ruled, COLS});
    for (struct pane *pane = interface->panes; pane < interface->panes + interface->pane_count; pane++) {
        pane_draw(interface, pane);
        if (pane->box.left > 0)
            draw_rule(interface, (struct box){pane->box.top, pane->box.left - 1, pane->box.height, 1}, U'│');
    }
    if (ruled)
        draw_rule(interface, (struct box){bottom - 1, 0, 1, COLS}, U'─');
}

static void add_typed(struct page *page, const char *text, size_t length) {
    for (size_t line = 0; (line = strcspn(text, "\n")) < length; text += line + 1, length -= line + 1) {
        page_add(page, STYLE_PLAIN, "%.*s", (int)line, text);
        page_row(page);
        page_add(page, STYLE_DIM, "%*s", (int)strlen(SHELL_PROMPT), "> ");
    }
    page_add(page, STYLE_PLAIN, "%.*s", (int)length, text);
}

// The rows of the screen that the page's rows before `end` take, wrapped.
static int wrapped_rows(const struct page *page, uint32_t end) {
    int rows = 0;
    for (uint32_t i = 0; i < end; i++)
        rows += (int)page->rows.items[i].cells.count / COLS + 1;
    return rows;
}

// A long line wraps, and a paste has several. Returns the rows used, which end above `bottom`, and where the cursor is.
static int draw_prompt(struct interface *interface, int bottom, struct box *cursor) {
    const struct prompt_view view = prompt_view();
    struct page page = paint_page(interface, COLS, 1);
    page_row(&page);
    page_add(&page, interface->focus == NONE || prompt_is_searching() ? STYLE_ACCENT : STYLE_DIM, "%s", view.prompt);
    add_typed(&page, view.line, (size_t)view.point);
    *cursor =
        (struct box){wrapped_rows(&page, page.rows.count - 1) + (int)page.column / COLS, (int)page.column % COLS, 1, 1};
    add_typed(&page, view.line + view.point, strlen(view.line + view.point));
    const int rows = min32(wrapped_rows(&page, page.rows.count), max32(1, LINES / 4));
    int y = bottom - rows - max32(0, cursor->top - rows + 1);
    cursor->top += y;
    FOR_EACH (row, &page.rows) {
        for (uint32_t shift = 0; shift <= row->cells.count; shift += (uint32_t)COLS, y++) {
            struct row part = *row;
            part.cells.count = (uint32_t)min64(part.cells.count, (int64_t)shift + COLS);
            if (y >= bottom - rows && y < bottom)
                paint_row(interface, (struct box){y, 0, 1, COLS}, &part, shift);
        }
    }
    return rows;
}

void interface_draw(struct interface *interface) {
    struct box cursor = {0};
    interface->pane_count = 0;
    pool_destroy(interface->frame_pool);
    interface->frame_pool = NULL;
    interface->frame_pool = pool_child(interface->shell->session->pool);
    erase();
    const bool cramped = COLS < SMALLEST_WIDTH || LINES < SMALLEST_HEIGHT;
    int bottom = LINES - !cramped;
    bottom -= draw_prompt(interface, bottom, &cursor);
    bottom -= bottom > 0 ? draw_output(interface, bottom) : 0;
    if (!cramped) {
        draw_status(interface);
        draw_panes(interface, bottom);
        draw_key_bar(interface);
    }
    curs_set(interface->focus == NONE || prompt_is_searching());
    move(cursor.top, cursor.left);
    refresh();
}
