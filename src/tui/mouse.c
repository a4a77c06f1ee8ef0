// A click chooses a row, a pane or a screen, and the wheel scrolls the pane under the pointer.
#include "tui/curses.h"
#include "tui/interface.h"

#include <stdio.h>

enum { WHEEL_ROWS = 3, LONGEST_COMMAND = 512, MOST_EVENTS = 16 };

static struct pane *pane_at(struct interface *interface, int y, int x) {
    for (struct pane *pane = interface->panes; pane < interface->panes + interface->pane_count; pane++)
        if (y >= pane->box.top && y < pane->box.top + pane->box.height && x >= pane->box.left &&
            x < pane->box.left + pane->box.width)
            return pane;
    return NULL;
}

static void click_pane(struct interface *interface, const struct pane *pane, int y) {
    const int64_t row = (int64_t)y - pane->box.top - 1 - pane->page.header.count;
    char command[LONGEST_COMMAND];
    if (y == pane->box.top || row < 0 || row >= pane->page.rows.count || !pane->page.rows.items[row].command) {
        interface->focus = pane->kind;
        return;
    }
    snprintf(command, sizeof command, "%s", pane->page.rows.items[row].command);
    interface_command(interface, command);
}

static void click_key_bar(struct interface *interface, int x) {
    for (enum screen_name screen = 0; screen < SCREEN_COUNT; screen++) {
        if (x < interface->key_bar_ends[screen]) {
            interface_choose_screen(interface, screen);
            return;
        }
    }
}

static void handle_event(struct interface *interface, MEVENT event) {
    const struct pane *pane = pane_at(interface, event.y, event.x);
    if (pane && (event.bstate & (BUTTON4_PRESSED | BUTTON5_PRESSED)))
        pane_scroll(interface, pane, event.bstate & BUTTON4_PRESSED ? -WHEEL_ROWS : WHEEL_ROWS);
    if (!(event.bstate & BUTTON1_PRESSED))
        return;
    if (pane)
        click_pane(interface, pane, event.y);
    else if (event.y == LINES - 1)
        click_key_bar(interface, event.x);
    else
        interface->focus = NONE;
}

// Events that arrive together, as over a slow link, come as one key, and the latest is handed out first.
void interface_handle_mouse(struct interface *interface) {
    MEVENT events[MOST_EVENTS];
    uint32_t count = 0;
    while (count < MOST_EVENTS && getmouse(&events[count]) == OK)
        count++;
    while (count > 0)
        handle_event(interface, events[--count]);
}
