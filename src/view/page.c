#include "view/page.h"

#include "base/utf8.h"

#include <string.h>

enum { LONGEST_ROW = 4000 };

static const struct {
    uint32_t character;
    char stand_in;
} ascii_forms[] = {
    {U'─', '-'}, {U'━', '='}, {U'│', '|'}, {U'╭', '.'}, {U'╰', '\''}, {U'├', '+'}, {U'┼', '+'},  {U'└', '+'},
    {U'┤', '+'}, {U'┬', '+'}, {U'┴', '+'}, {U'▶', '>'}, {U'◀', '<'},  {U'●', '*'}, {U'○', 'o'},  {U'◆', '@'},
    {U'█', '#'}, {U'▒', '%'}, {U'·', '.'}, {U'╌', '~'}, {U'╎', ':'},  {U'╱', '/'}, {U'⋰', ','},  {U'…', '~'},
    {U'✓', '+'}, {U'✗', 'x'}, {U'↺', '@'}, {U'▲', '^'}, {U'▼', 'v'},  {U'╮', '.'}, {U'╯', '\''}, {U'┃', '#'},
    {U'┏', '#'}, {U'┓', '#'}, {U'┗', '#'}, {U'┛', '#'}, {U'═', '='},  {U'║', 'H'}, {U'╔', '+'},  {U'╗', '+'},
    {U'╚', '+'}, {U'╝', '+'}, {U'◇', 'o'},
};

static uint32_t as_ascii(uint32_t character) {
    for (uint32_t i = 0; i < COUNT_OF(ascii_forms); i++)
        if (ascii_forms[i].character == character)
            return (uint8_t)ascii_forms[i].stand_in;
    return '?';
}

static void begin_row(struct page *page, row_vector *rows) {
    PUSH(page->pool, rows, (struct row){0});
    page->current = &LAST(rows);
    page->column = 0;
}

bool page_row(struct page *page) {
    page->current = NULL;
    page->column = 0;
    if (page->total >= page->first && page->total - page->first < page->wanted)
        begin_row(page, &page->rows);
    page->total++;
    return page->current;
}

void page_header_row(struct page *page) {
    begin_row(page, &page->header);
}

void page_focus(struct page *page) {
    page->focus = page->total - 1;
}

static const char *format_list(struct page *page, const char *format, va_list arguments) {
    struct text text = {.pool = page->pool};
    text_add_list(&text, format, arguments);
    return text_string(&text);
}

void page_command(struct page *page, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (page->current)
        page->current->command = format_list(page, format, arguments);
    va_end(arguments);
}

void page_move(struct page *page, uint32_t column) {
    page->column = column;
}

void page_put(struct page *page, uint32_t column, uint32_t character, enum style style) {
    struct row *row = page->current;
    if (!row || column >= LONGEST_ROW)
        return;
    while (row->cells.count <= column)
        PUSH(page->pool, &row->cells, (struct cell){' ', STYLE_PLAIN});
    row->cells.items[column] =
        (struct cell){character < 0x7F || page->unicode ? character : as_ascii(character), style};
}

void page_fill(struct page *page, uint32_t first, uint32_t end, uint32_t character, enum style style) {
    for (uint32_t column = first; column < end; column++)
        page_put(page, column, character, style);
}

// Writes the columns of a text from `first` up to `end`.
static void write_columns(struct page *page, enum style style, const char *text, uint32_t first, uint32_t end) {
    for (uint32_t at = 0, character = 0; *text && page->column < LONGEST_ROW;) {
        const uint32_t width = utf8_next_shown(&text, &character);
        for (uint32_t part = 0; at >= first && at + width <= end && part < width; part++)
            page_put(page, page->column++, part == 0 || !page->unicode ? character : 0, style);
        at += width;
    }
}

void page_add(struct page *page, enum style style, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_columns(page, style, format_list(page, format, arguments), 0, UINT32_MAX);
    va_end(arguments);
}

// Names differ most at their ends, as in Participant(12).x, so the end is kept.
void page_field(struct page *page, enum style style, uint32_t width, const char *text) {
    const uint32_t start = page->column;
    const uint32_t length = text_width(text);
    const char *suffix = strpbrk(text, "([.");
    const uint32_t tail = (uint32_t)min64(suffix ? text_width(suffix) : 0, (int64_t)width - 2);
    if (length <= width || width < 3) {
        write_columns(page, style, text, 0, width);
    } else {
        write_columns(page, style, text, 0, width - 1 - tail);
        page_put(page, page->column++, U'…', style);
        write_columns(page, style, text, length - tail, length);
    }
    page->column = start + width;
}

void page_right(struct page *page, enum style style, const char *text) {
    page_right_within(page, style, text, page->width / 2);
}

void page_right_within(struct page *page, enum style style, const char *text, uint32_t room) {
    const uint32_t length = (uint32_t)min64(text_width(text), room);
    if (!page->current || length == 0 || page->width < length + 4)
        return;
    const uint32_t start = page->width - length;
    if (page->current->cells.count + 2 > start) {
        page->current->cells.count = start - 2;
        page_put(page, start - 2, U'…', STYLE_DIM);
    }
    page->column = start;
    page_field(page, style, length, text);
}

void page_highlight(struct page *page, enum style style) {
    if (!page->current)
        return;
    page_fill(page, page->current->cells.count, page->width, ' ', style);
    FOR_EACH (cell, &page->current->cells)
        cell->style = style;
}

void page_paragraph(struct page *page, enum style style, uint32_t indent, const char *text) {
    page_hanging_paragraph(page, style, indent, text, false);
}

void page_hanging_paragraph(struct page *page, enum style style, uint32_t indent, const char *text, bool continues) {
    do {
        const uint32_t start = continues && page->column > indent ? page->column : indent;
        const uint32_t room = page->width > start + 8 ? page->width - start : 8;
        const char *end = text;
        const char *blank = NULL;
        for (uint32_t used = 0, character = 0; *end;) {
            const char *next = end;
            used += utf8_next_shown(&next, &character);
            blank = character == ' ' && end > text ? end : blank;
            if (used > room)
                break;
            end = next;
        }
        end = *end && blank ? blank : end;
        if (!continues)
            page_row(page);
        continues = false;
        page_move(page, start);
        page_add(page, style, "%.*s", (int)(end - text), text);
        text = end + (*end == ' ');
    } while (*text);
}

const char *row_text(struct pool *pool, const struct row *row) {
    struct text text = {.pool = pool};
    uint32_t count = row->cells.count;
    while (count > 0 && row->cells.items[count - 1].character == ' ')
        count--;
    for (uint32_t i = 0; i < count; i++) {
        char bytes[4];
        if (row->cells.items[i].character)
            text_add_bytes(&text, bytes, utf8_encode(row->cells.items[i].character, bytes));
    }
    return text_string(&text);
}
