// A page of styled characters, which a view fills row by row. Only the rows in a window are kept, so that a long view
// costs little: the others are just counted.
#ifndef ZONESTEP_VIEW_PAGE_H
#define ZONESTEP_VIEW_PAGE_H

#include "base/text.h"
#include "base/utf8.h"
#include "sim/log.h"

// The right half of a wide character has the character 0.
struct cell {
    uint32_t character;
    enum style style;
};

struct row {
    VECTOR(struct cell) cells;
    const char *command; // what choosing the row does, or NULL
};

typedef VECTOR(struct row) row_vector;

struct page {
    struct pool *pool;
    uint32_t width, height; // the room that there is; rows may be longer, and more
    uint32_t first, wanted; // the window
    bool unicode;           // else only ASCII is written

    row_vector header; // stays in place while the rest scrolls
    row_vector rows;
    uint32_t total;
    uint32_t focus;   // the row to keep in sight
    const char *note; // follows the title, or NULL

    struct row *current; // NULL outside the window
    uint32_t column;
};

// Starts a row, and returns whether it is in the window. Writing to one that is not does nothing.
bool page_row(struct page *page);
void page_header_row(struct page *page);

// These apply to the current row.
void page_focus(struct page *page);
void page_command(struct page *page, const char *format, ...) PRINTF_LIKE(2);
void page_add(struct page *page, enum style style, const char *format, ...) PRINTF_LIKE(3);
void page_move(struct page *page, uint32_t column);
void page_put(struct page *page, uint32_t column, uint32_t character, enum style style);
void page_fill(struct page *page, uint32_t first, uint32_t end, uint32_t character, enum style style);

// Writes at most `width` columns, shortening the text in the middle, and moves on by exactly `width`.
void page_field(struct page *page, enum style style, uint32_t width, const char *text);

// Writes against the right edge, over whatever is there, in half of the width or in the given room.
void page_right(struct page *page, enum style style, const char *text);
void page_right_within(struct page *page, enum style style, const char *text, uint32_t room);

// Gives the whole width of the row one style.
void page_highlight(struct page *page, enum style style);

// Adds rows with a text that is broken at blanks.
void page_paragraph(struct page *page, enum style style, uint32_t indent, const char *text);

// The same, but starting in the current row if `continues`.
void page_hanging_paragraph(struct page *page, enum style style, uint32_t indent, const char *text, bool continues);

const char *row_text(struct pool *pool, const struct row *row);

#endif
