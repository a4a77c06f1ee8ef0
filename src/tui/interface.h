// The state of the screen, shared by its parts.
#ifndef ZONESTEP_TUI_INTERFACE_H
#define ZONESTEP_TUI_INTERFACE_H

#include "shell/shell.h"

// A pane shows a view, or one of these.
enum { PANE_HELP = VIEW_COUNT, PANE_OUTPUT, PANE_KIND_COUNT };

enum screen_name {
    SCREEN_HELP,
    SCREEN_STEP,
    SCREEN_REPLAY,
    SCREEN_ZONE,
    SCREEN_CHART,
    SCREEN_MODEL,
    SCREEN_QUERIES,
    SCREEN_OUTPUT,
    SCREEN_MATRIX,
    SCREEN_VARIABLES,
    SCREEN_EDGES,
    SCREEN_PROBLEMS,
    SCREEN_GAME, // what SCREEN_STEP and SCREEN_REPLAY show of a game
    SCREEN_STATE,
    SCREEN_EXPLAINED,    // what SCREEN_REPLAY shows of a run with an explanation
    SCREEN_DISTRIBUTION, // these two are also what SCREEN_QUERIES shows of a query with plots
    SCREEN_TRAJECTORIES,
    SCREEN_COUNT
};

enum { MOST_PANES = 12, SEARCH_SIZE = 128 };

struct box {
    int top, left, height, width;
};

// Kept for each kind of pane, whichever screen shows it.
struct scrolling {
    uint32_t first, shift; // the first row and column in sight
    uint32_t followed;     // the focus row that `first` was last moved for
    uint32_t total, shown;
};

struct pane {
    uint32_t kind;
    struct box box;   // with its title row
    struct page page; // as last drawn
};

struct interface {
    struct shell *shell;
    struct pool *frame_pool; // holds the pages until the next drawing
    enum screen_name screen, previous_screen;
    struct pane panes[MOST_PANES];
    uint32_t pane_count;
    struct scrolling scrolling[PANE_KIND_COUNT];
    uint32_t focus; // the kind of pane that has the keys, or NONE for the prompt
    bool zoomed, colours;
    uint64_t output_start; // the first line of the log that belongs to the latest command
    bool brief_output;     // it gets only the least rows
    bool search_pending;
    char search[SEARCH_SIZE];
    uint32_t found_row;
    double next_play;
    name_vector waiting_lines;      // of a paste
    int key_bar_ends[SCREEN_COUNT]; // for the mouse
};

// tui.c: run a line that was typed, and one that a key stands for.
void interface_execute(struct interface *interface, const char *line);
void interface_command(struct interface *interface, const char *line);
void interface_enqueue(struct interface *interface, const char *lines); // of a paste
void interface_begin_output(struct interface *interface, bool brief);

// layout.c
const char *screen_title(enum screen_name screen); // NULL for one that has no key
bool screen_is_overlay(enum screen_name screen);   // Esc goes back from it
void layout_panes(struct interface *interface, struct box area);
void interface_show_screen(struct interface *interface, enum screen_name screen);
void interface_choose_screen(struct interface *interface, enum screen_name screen); // also puts the output away
void interface_show_pane(struct interface *interface, uint32_t kind);
struct pane *interface_find_pane(struct interface *interface, uint32_t kind); // NULL if it is not on the screen

// pane.c
void pane_draw(struct interface *interface, struct pane *pane);
uint32_t pane_rows_needed(struct interface *interface, uint32_t kind, struct box box); // with its title
void pane_scroll(struct interface *interface, const struct pane *pane, int64_t rows);
void pane_search(struct interface *interface, const struct pane *pane, bool backwards);
void draw_log_lines(struct page *page, const struct log *log, uint32_t first);

// paint.c
void paint_init(struct interface *interface);
void paint_row(const struct interface *interface, struct box box, const struct row *row, uint32_t shift);
struct page paint_page(const struct interface *interface, int width, int height); // with a window over all rows

// draw.c
void interface_draw(struct interface *interface);

// keys.c
void keys_init(void);
void interface_handle_key(struct interface *interface, int key);

void draw_key_help(struct page *page);

// mouse.c
void interface_handle_mouse(struct interface *interface);

#endif
