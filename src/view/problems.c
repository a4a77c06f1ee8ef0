// The errors of the model's files, or else its warnings. Choosing one opens the editor there.
#include "view/views.h"

#include <string.h>

enum { INDENT = 4, CONTEXT_COLUMNS = 20 };

// A long line starts near its caret.
static void draw_excerpt(struct page *page, const struct diagnostic *problem) {
    const size_t caret = (size_t)min64(problem->caret, (int64_t)strlen(problem->excerpt));
    size_t first = (size_t)min64((int64_t)strspn(problem->excerpt, " \t"), (int64_t)caret);
    if (caret - first + INDENT + CONTEXT_COLUMNS > page->width)
        first = (size_t)max64((int64_t)first, (int64_t)caret - CONTEXT_COLUMNS);
    while ((problem->excerpt[first] & 0xC0) == 0x80) // within a character
        first++;
    page_row(page);
    page_move(page, INDENT);
    page_add(page, STYLE_PLAIN, "%.*s", (int)(caret - first), problem->excerpt + first);
    const uint32_t start = page->column;
    page_add(page, STYLE_CHANGED, "%.*s", (int)problem->width, problem->excerpt + caret);
    const uint32_t end = page->column;
    page_add(page, STYLE_PLAIN, "%s", problem->excerpt + caret + strnlen(problem->excerpt + caret, problem->width));
    page_row(page);
    page_fill(page, start, end, '~', STYLE_CHANGED);
    page_put(page, start, '^', STYLE_CHANGED);
}

static void draw_problem(struct page *page, const struct diagnostic *problem, uint32_t number) {
    const char *slash = strrchr(problem->file, '/');
    page_row(page);
    page_command(page, "edit %u", number);
    page_add(page, STYLE_STRONG, "%*u ", INDENT - 1, number);
    if (problem->line)
        page_add(page, STYLE_ACCENT, "%s:%u:%u: ", slash ? slash + 1 : problem->file, problem->line, problem->column);
    page_hanging_paragraph(page, problem->kind == FAULT_WARNING ? STYLE_CHANGED : STYLE_BAD, INDENT, problem->message,
                           true);
    if (problem->line && problem->excerpt[0])
        draw_excerpt(page, problem);
    if (problem->hint[0])
        page_paragraph(page, STYLE_DIM, INDENT, problem->hint);
}

void draw_problems(struct page *page, const struct session *session) {
    const uint32_t count = session_problem_count(session);
    for (uint32_t i = 0; i < count; i++)
        draw_problem(page, session_problem(session, i), i + 1);
    if (session->faults.count && session->faults.has_more)
        page_paragraph(page, STYLE_DIM, INDENT, "there are more errors after these");
    if (count == 0)
        page_paragraph(page, STYLE_DIM, 1, "none");
    else
        page->note = string_format(page->pool, "%u %s%s; 'edit N' goes to one", count,
                                   session->faults.count ? "error" : "warning", count > 1 ? "s" : "");
}
