// From cells to the terminal. Only the terminal's own background and its middle colours are used, which read well on
// light and dark alike.
#include "tui/curses.h"
#include "tui/interface.h"

#include <stdlib.h>

static const struct {
    short colour;
    attr_t attributes, without_colour;
} looks[STYLE_COUNT] = {
    [STYLE_PLAIN] = {-1, A_NORMAL, A_NORMAL},
    [STYLE_DIM] = {-1, A_DIM, A_DIM},
    [STYLE_STRONG] = {-1, A_BOLD, A_BOLD},
    [STYLE_ACCENT] = {COLOR_CYAN, A_NORMAL, A_NORMAL},
    [STYLE_GOOD] = {COLOR_GREEN, A_NORMAL, A_NORMAL},
    [STYLE_BAD] = {COLOR_RED, A_BOLD, A_BOLD},
    [STYLE_CHANGED] = {COLOR_MAGENTA, A_BOLD, A_BOLD},
    [STYLE_SELECTED] = {-1, A_REVERSE, A_REVERSE},
};

void paint_init(struct interface *interface) {
    const char *refusal = getenv("NO_COLOR");
    interface->colours = !(refusal && refusal[0]) && has_colors() && start_color() == OK && use_default_colors() == OK;
    for (int style = 1; interface->colours && style < STYLE_COUNT; style++)
        init_pair((short)style, looks[style].colour, -1);
}

static void paint_cell(const struct interface *interface, int y, int x, struct cell cell) {
    const wchar_t text[] = {(wchar_t)cell.character, L'\0'};
    cchar_t painted;
    setcchar(&painted, text, interface->colours ? looks[cell.style].attributes : looks[cell.style].without_colour,
             (short)(interface->colours ? cell.style : 0), NULL);
    mvadd_wch(y, x, &painted);
}

void paint_row(const struct interface *interface, struct box box, const struct row *row, uint32_t shift) {
    const uint32_t width = (uint32_t)box.width;
    uint32_t count = row->cells.count;
    while (count > shift + width && row->cells.items[count - 1].character == ' ')
        count--;
    for (uint32_t x = 0; x < width && shift + x < count; x++) {
        struct cell cell = row->cells.items[shift + x];
        const bool is_wide = shift + x + 1 < count && row->cells.items[shift + x + 1].character == 0;
        if (x + 1 + is_wide >= width && shift + width < count)
            cell.character = interface->shell->unicode ? U'…' : '~';
        if (cell.character)
            paint_cell(interface, box.top, box.left + (int)x, cell);
    }
}

struct page paint_page(const struct interface *interface, int width, int height) {
    return (struct page){interface->frame_pool,
                         (uint32_t)max32(width, 1),
                         (uint32_t)max32(height, 1),
                         0,
                         UINT32_MAX,
                         interface->shell->unicode,
                         .focus = NONE};
}
