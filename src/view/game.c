#include "view/game.h"

#include "sim/probe.h"
#include "sim/queries/match.h"

enum { TIME_WIDTH = 9 };

static const enum style side_styles[] = {STYLE_ACCENT, STYLE_GOOD};

static void draw_line(struct page *page, const struct match *match, uint32_t index, uint32_t second_column) {
    const struct play_line *line = &match->play->lines.items[index];
    const bool is_last = index + 1 == match->play->lines.count && !play_question(match->play);
    page_command(page, "jump %u", index + 1);
    page_add(page, STYLE_STRONG, "%s%3u ", index + 1 == match->cursor ? "▶" : " ", index + 1);
    page_add(page, STYLE_DIM, "t=%s ", rational_text(page->pool, line->time));
    page_move(page, (uint32_t)max64(page->column, line->side ? second_column : TIME_WIDTH + 5));
    page_add(page,
             index >= match->cursor ? STYLE_DIM
             : is_last              ? STYLE_BAD
                                    : side_styles[line->side],
             "%s", line->text);
}

void draw_play(struct page *page, const struct session *session) {
    const struct match *match = session->properties.open.match;
    const struct play *play = match->play;
    const uint32_t second_column = (uint32_t)max64(page->width / 2 + 1, TIME_WIDTH + 9);
    page_header_row(page);
    page_move(page, TIME_WIDTH + 5);
    page_field(page, side_styles[0], second_column - page->column - 1, play->names[0]);
    page_add(page, side_styles[1], " %s", play->names[1]);
    for (uint32_t i = 0; i < play->lines.count; i++) {
        if (page_row(page))
            draw_line(page, match, i, second_column);
        if (i == 0 || i + 1 == match->cursor)
            page_focus(page);
    }
    page->note = string_format(page->pool, "line %u of %u", match->cursor, play->lines.count);
}

static void draw_answer(struct page *page, const struct match *match, const struct question *question, uint32_t index) {
    const struct answer *answer = &question->answers.items[index];
    const bool is_selected = index == match->selected;
    page_command(page, is_selected ? "step %u" : "pick %u", index + 1);
    page_add(page, STYLE_STRONG, "%s%2u ", is_selected ? "▶" : " ", index + 1);
    page_add(page, STYLE_PLAIN, "%s", answer->text);
    page_add(page, STYLE_DIM, "%s", index == question->given ? "  (given)" : "");
    if (answer->delays.high.numerator)
        page_right(page, STYLE_CHANGED,
                   string_format(page->pool, "after %s", window_text(page->pool, &answer->delays)));
    if (is_selected)
        page_highlight(page, STYLE_SELECTED);
}

void draw_answers(struct page *page, const struct session *session) {
    const struct match *match = session->properties.open.match;
    const struct play *play = match->play;
    const struct question *question = match_question(match);
    if (!question && match->cursor < play->lines.count) {
        page_paragraph(page, STYLE_DIM, 1, "You have no choice here; 'next' goes on.");
    } else if (!question) {
        page_paragraph(page, STYLE_BAD, 1,
                       string_format(page->pool, "%s has lost.", play->names[LAST(&play->lines).side]));
        page_paragraph(page, STYLE_DIM, 1,
                       string_format(page->pool, "'why' says what blocks it, %sand 'return' leaves the game.",
                                     play->questions.count ? "'undo' takes an answer back, " : ""));
    } else {
        page_header_row(page);
        page_add(page, STYLE_STRONG, " %s %s", play->names[question->defender], question->duty);
    }
    for (uint32_t i = 0; question && i < question->answers.count; i++) {
        if (page_row(page))
            draw_answer(page, match, question, i);
        if (i == match->selected)
            page_focus(page);
    }
}

// Adds the rows of a half, cut to its width, to the current row. The header comes first.
static void copy_row(struct page *page, const struct page *half, uint32_t index, uint32_t left) {
    const row_vector *rows = index < half->header.count ? &half->header : &half->rows;
    index -= index < half->header.count ? 0 : half->header.count;
    for (uint32_t x = 0; index < rows->count && x < rows->items[index].cells.count && x < half->width; x++)
        page_put(page, left + x, rows->items[index].cells.items[x].character, rows->items[index].cells.items[x].style);
}

void draw_side_by_side(struct page *page, const struct session *session,
                       void (*draw)(struct page *, const struct session *)) {
    const struct match *match = session->properties.open.match;
    const uint32_t width = page->width / 2;
    const uint32_t height = page->height < INT32_MAX && page->height ? page->height - 1 : page->height;
    struct page halves[2];
    uint32_t count = 0;
    if (width < 2)
        return;
    page_header_row(page);
    for (uint32_t i = 0; i < 2; i++) {
        struct session side = match->sides[i];
        side.viewport.zoom = session->viewport.zoom;
        side.expanded = session->expanded;
        halves[i] = (struct page){page->pool, width - 1, height, 0, UINT32_MAX, page->unicode, .focus = NONE};
        draw(&halves[i], &side);
        count = (uint32_t)max64(count, halves[i].header.count + halves[i].rows.count);
        page_move(page, i * (width + 1));
        page_field(page, side_styles[i], width - 1,
                   string_format(page->pool, " %s%s%s", match->play->names[i], halves[i].note ? ": " : "",
                                 halves[i].note ? halves[i].note : ""));
    }
    page_put(page, width, U'│', STYLE_DIM);
    for (uint32_t index = 0; index < count; index++) {
        if (!page_row(page))
            continue;
        copy_row(page, &halves[0], index, 0);
        page_put(page, width, U'│', STYLE_DIM);
        copy_row(page, &halves[1], index, width + 1);
    }
}
