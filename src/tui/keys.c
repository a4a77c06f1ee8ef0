// What the keys do. Most stand for a command.
#include "sim/queries/match.h"
#include "tui/curses.h"
#include "tui/paste.h"
#include "tui/prompt.h"
#include "tui/sequences.h"

#include <string.h>

enum { ESCAPE = 27, KEY_PASTE_BEGIN = KEY_MAX + 200, KEY_PASTE_END, SIDEWAYS_STEP = 20 };

#define CONTROL(letter) ((letter)&0x1F)

// Where a key applies: anywhere; also on an empty prompt; only in a pane; only in the automaton's.
enum reach { REACH_ALWAYS, REACH_IDLE, REACH_PANE, REACH_PICTURE };

static struct pane *active_pane(struct interface *interface) {
    struct pane *pane = interface_find_pane(interface, interface->focus);
    if (!pane && interface->screen == SCREEN_STEP)
        pane = interface_find_pane(interface, VIEW_TRANSITIONS);
    return pane || interface->pane_count == 0 ? pane : &interface->panes[0];
}

static void move_selection(uint32_t *selected, uint32_t count, int rows) {
    *selected = (uint32_t)max64(0, min64((int64_t)*selected + rows, (int64_t)count - 1));
}

static void pick_transition(struct session *session, int rows) {
    struct match *match = session->properties.open.match;
    if (match && match_question(match))
        move_selection(&match->selected, match_question(match)->answers.count, rows);
    if (match)
        return;
    move_selection(&session->selected, session->scene->transitions.count, rows);
    session->picked = true;
}

// In a list, the selection moves; in a picture of the run, the cursor; anywhere else, the view.
static void move_vertically(struct interface *interface, int rows) {
    struct session *session = interface->shell->session;
    const struct pane *pane = interface->focus == NONE && interface_find_pane(interface, VIEW_TRANSITIONS)
                                  ? interface_find_pane(interface, VIEW_TRANSITIONS)
                                  : active_pane(interface);
    const uint32_t kind = pane ? pane->kind : NONE;
    if (kind == VIEW_TRANSITIONS || kind == VIEW_PLOT)
        pick_transition(session, rows);
    else if (kind == VIEW_QUERIES)
        move_selection(&session->properties.selected, session->properties.items.count, rows);
    else if (kind == VIEW_TRACE || kind == VIEW_CHART)
        interface_command(interface, rows < 0 ? "prev" : "next");
    else if (pane)
        pane_scroll(interface, pane, rows);
}

static void turn_page(struct interface *interface, int pages) {
    const struct pane *pane = active_pane(interface);
    if (pane)
        pane_scroll(interface, pane, pages * max64(1, (int64_t)interface->scrolling[pane->kind].shown - 1));
}

static void scroll_sideways(struct interface *interface, int direction) {
    uint32_t *shift = &interface->scrolling[interface->focus].shift;
    *shift = (uint32_t)max64(0, (int64_t)*shift + (int64_t)direction * SIDEWAYS_STEP);
}

static void leave(struct interface *interface, int unused) {
    (void)unused;
    if (screen_is_overlay(interface->screen))
        interface_show_screen(interface, interface->previous_screen);
    interface->focus = NONE;
    interface->zoomed = false;
    interface->search[0] = '\0';
    interface_begin_output(interface, false);
}

static void activate(struct interface *interface, int unused) {
    const struct properties *properties = &interface->shell->session->properties;
    const bool on_queries = interface->focus == VIEW_QUERIES || interface->screen == SCREEN_QUERIES ||
                            interface->screen == SCREEN_DISTRIBUTION || interface->screen == SCREEN_TRAJECTORIES;
    char command[32];
    if (interface_find_pane(interface, VIEW_PROBLEMS) && session_problem_count(interface->shell->session)) {
        interface_command(interface, "edit 1");
    } else if (screen_is_overlay(interface->screen)) {
        leave(interface, unused);
    } else if (on_queries && properties->selected < properties->items.count) {
        snprintf(command, sizeof command, "%s %u",
                 property_has_run(properties_selection(properties)) ? "replay" : "check", properties->selected + 1);
        interface_command(interface, command);
    } else {
        const struct run *run = &interface->shell->session->run;
        const bool follows_replay =
            !properties->open.match && interface->screen == SCREEN_REPLAY && (run->query || run->explanation);
        interface_command(interface, follows_replay && !interface->shell->session->picked ? "next" : "step");
    }
}

// The first pane to get the keys is the one in which there is something to choose.
static void cycle_focus(struct interface *interface, int direction) {
    const struct pane *pane = active_pane(interface);
    if (interface->focus != NONE && interface->zoomed) {
        interface->zoomed = false;
        return;
    }
    if (pane && interface->focus != NONE)
        pane = &interface->panes[(pane - interface->panes + interface->pane_count + direction) % interface->pane_count];
    interface->focus = pane ? pane->kind : NONE;
    interface->found_row = NONE;
}

static void change_process(struct interface *interface, int direction) {
    struct session *session = interface->shell->session;
    const int64_t count = session->network->processes.count;
    const uint32_t process = (uint32_t)((session_drawn_process(session) + count + direction) % count);
    session->viewport.processes.count = 0;
    PUSH(session->pool, &session->viewport.processes, process);
    if (!interface_find_pane(interface, VIEW_AUTOMATON))
        interface_show_pane(interface, VIEW_AUTOMATON);
}

static void toggle_play(struct interface *interface, int unused) {
    (void)unused;
    interface_command(interface, interface->shell->playing ? "pause" : "play");
}

static void toggle_folds(struct interface *interface, int unused) {
    (void)unused;
    interface_command(interface, interface->focus == VIEW_VARIABLES ? "expand" : "fold");
}

static void edit(struct interface *interface, int unused) {
    (void)unused;
    interface_command(interface, interface->focus == VIEW_QUERIES    ? "edit queries"
                                 : interface->focus == VIEW_PROBLEMS ? "edit 1"
                                                                     : "edit");
}

static void toggle_zoom(struct interface *interface, int unused) {
    (void)unused;
    interface->zoomed = !interface->zoomed;
}

static void find(struct interface *interface, int direction) {
    if (direction == 0) {
        interface->found_row = NONE;
        prompt_begin_search();
    } else if (interface->search[0] && active_pane(interface)) {
        pane_search(interface, active_pane(interface), direction < 0);
    }
}

static void repaint(struct interface *interface, int unused) {
    (void)interface;
    (void)unused;
    clearok(curscr, true);
}

// A row with a name is listed in the help. It has either a command or a function.
static const struct binding {
    int key;
    enum reach reach;
    const char *command;
    void (*act)(struct interface *interface, int argument);
    int argument;
    const char *name, *summary;
} bindings[] = {
    {'\r', REACH_IDLE, NULL, activate, 0, "Enter",
     "take the selected transition; among the queries, check one or open its trace"},
    {KEY_LEFT, REACH_IDLE, "prev", NULL, 0, "Left, Right", "go back and forward in the run"},
    {KEY_RIGHT, REACH_IDLE, "next", NULL, 0, NULL, NULL},
    {KEY_HOME, REACH_IDLE, "first", NULL, 0, "Home, End", "go to the start and to the end"},
    {KEY_END, REACH_IDLE, "last", NULL, 0, NULL, NULL},
    {KEY_SR, REACH_ALWAYS, NULL, move_vertically, -1, "Shift-Up, Shift-Down",
     "select a transition; Up and Down alone recall earlier lines"},
    {KEY_SF, REACH_ALWAYS, NULL, move_vertically, 1, NULL, NULL},
    {KEY_PPAGE, REACH_ALWAYS, NULL, turn_page, -1, "PgUp, PgDn", "scroll"},
    {KEY_NPAGE, REACH_ALWAYS, NULL, turn_page, 1, NULL, NULL},
    {'\t', REACH_IDLE, NULL, cycle_focus, 1, "Tab", "give the keys to the next pane; within a line, complete a word"},
    {KEY_BTAB, REACH_IDLE, NULL, cycle_focus, -1, NULL, NULL},
    {'?', REACH_IDLE, "help", NULL, 0, "?", "show this help; Esc closes it"},
    {CONTROL('O'), REACH_IDLE, "fold", NULL, 0, "Ctrl-O", "unfold a replay, or fold it to the steps that matter"},
    {CONTROL('L'), REACH_ALWAYS, NULL, repaint, 0, "Ctrl-L", "paint the screen again"},
    {KEY_F(9), REACH_ALWAYS, "certify", NULL, 0, "F9", "certify the verdict of the selected query; in a pane, also C"},
    {KEY_F(10), REACH_ALWAYS, "quit", NULL, 0, "F10, Ctrl-D", "leave"},

    {ESCAPE, REACH_PANE, NULL, leave, 0, "Esc, :", "go back to the prompt"},
    {':', REACH_PANE, NULL, leave, 0, NULL, NULL},
    {KEY_UP, REACH_PANE, NULL, move_vertically, -1, "Up, Down, k, j", "select, move along the run, or scroll"},
    {KEY_DOWN, REACH_PANE, NULL, move_vertically, 1, NULL, NULL},
    {'k', REACH_PANE, NULL, move_vertically, -1, NULL, NULL},
    {'j', REACH_PANE, NULL, move_vertically, 1, NULL, NULL},
    {'h', REACH_PANE, "prev", NULL, 0, "h, l", "prev and next"},
    {'l', REACH_PANE, "next", NULL, 0, NULL, NULL},
    {'g', REACH_PANE, "first", NULL, 0, "g, G", "first and last"},
    {'G', REACH_PANE, "last", NULL, 0, NULL, NULL},
    {'f', REACH_PANE, "mark", NULL, 0, "f", "go to where a subformula fails or holds"},
    {' ', REACH_PANE, NULL, toggle_play, 0, "Space", "play or pause"},
    {'x', REACH_PANE, NULL, toggle_folds, 0, "x", "unfold or fold the replay, or in their pane the variables"},
    {'o', REACH_PANE, "good", NULL, 0, "o", "switch to the nearest run that satisfies the query, and back"},
    {'e', REACH_PANE, NULL, edit, 0, "e", "edit the selected edge or query"},
    {'r', REACH_PANE, "random", NULL, 0, "r", "take a random step"},
    {'R', REACH_PANE, "reset", NULL, 0, "R", "reset"},
    {'u', REACH_PANE, "undo", NULL, 0, "u, U", "undo and redo"},
    {'U', REACH_PANE, "redo", NULL, 0, NULL, NULL},
    {'b', REACH_PANE, "return", NULL, 0, "b", "leave a branch"},
    {'m', REACH_PANE, "mode", NULL, 0, "m", "switch between symbolic and concrete"},
    {'w', REACH_PANE, "why", NULL, 0, "w", "say what blocks each edge"},
    {'c', REACH_PANE, "check all", NULL, 0, "c, t", "check all queries; open the latest trace"},
    {'t', REACH_PANE, "replay", NULL, 0, NULL, NULL},
    {'C', REACH_PANE, "certify", NULL, 0, NULL, NULL},
    {'[', REACH_PANE, NULL, change_process, -1, "[, ]", "draw the previous or the next process"},
    {']', REACH_PANE, NULL, change_process, 1, NULL, NULL},
    {'<', REACH_PANE, NULL, scroll_sideways, -1, "<, >", "scroll sideways"},
    {'>', REACH_PANE, NULL, scroll_sideways, 1, NULL, NULL},
    {'/', REACH_PANE, NULL, find, 0, "/, n, N", "find text in the pane; the next and the previous match"},
    {'n', REACH_PANE, NULL, find, 1, NULL, NULL},
    {'N', REACH_PANE, NULL, find, -1, NULL, NULL},
    {'z', REACH_PANE, NULL, toggle_zoom, 0, "z", "let the pane fill the screen, or not"},
    {'q', REACH_PANE, NULL, leave, 0, NULL, NULL},

    {KEY_LEFT, REACH_PICTURE, "pan left", NULL, 0, "Arrows", "pan"},
    {KEY_RIGHT, REACH_PICTURE, "pan right", NULL, 0, NULL, NULL},
    {KEY_UP, REACH_PICTURE, "pan up", NULL, 0, NULL, NULL},
    {KEY_DOWN, REACH_PICTURE, "pan down", NULL, 0, NULL, NULL},
    {'k', REACH_PICTURE, "pan up", NULL, 0, NULL, NULL},
    {'j', REACH_PICTURE, "pan down", NULL, 0, NULL, NULL},
    {'<', REACH_PICTURE, "pan left", NULL, 0, NULL, NULL},
    {'>', REACH_PICTURE, "pan right", NULL, 0, NULL, NULL},
    {'+', REACH_PICTURE, "zoom in", NULL, 0, "+, -, =", "zoom in, zoom out, and fit the picture to its pane"},
    {'-', REACH_PICTURE, "zoom out", NULL, 0, NULL, NULL},
    {'=', REACH_PICTURE, "zoom fit", NULL, 0, NULL, NULL},
};

void draw_key_help(struct page *page) {
    static const char *const headings[] = {
        [REACH_PANE] = "Keys in a pane, after Tab or a click", [REACH_PICTURE] = "Keys in the Automaton pane"};
    page_paragraph(page, STYLE_STRONG, 0, "Keys, while the prompt is empty");
    draw_help_entry(page, "F1 to F8, Alt-1 to Alt-8", "switch between screens; in a pane, 1 to 8");
    draw_help_entry(page, "Ctrl-C", "cancel a check or a command, stop playing, or clear the line");
    for (uint32_t i = 0; i < COUNT_OF(bindings); i++) {
        if (headings[bindings[i].reach] && bindings[i - 1].reach != bindings[i].reach)
            page_paragraph(page, STYLE_STRONG, 0, headings[bindings[i].reach]);
        if (bindings[i].name)
            draw_help_entry(page, bindings[i].name, bindings[i].summary);
    }
}

void keys_init(void) {
    define_key("\033[200~", KEY_PASTE_BEGIN);
    define_key("\033[201~", KEY_PASTE_END);
    sequences_init();
}

static void pass_to_readline(int key) {
    char bytes[SEQUENCE_SIZE] = {(char)key};
    if (key < KEY_MIN)
        prompt_feed(bytes, 1);
    else if (sequence_of_key(key, bytes))
        prompt_feed(bytes, strlen(bytes));
}

// At the prompt, a macro from ~/.inputrc comes before the key's meaning here. So does an editing function, within a
// line.
static bool is_claimed_by_readline(const struct interface *interface, int key) {
    char bytes[SEQUENCE_SIZE];
    const enum bound_to bound = interface->focus == NONE ? sequence_of_key(key, bytes) : BOUND_TO_NOTHING;
    return bound == BOUND_TO_MACRO || (bound == BOUND_TO_FUNCTION && key >= KEY_MIN && !prompt_is_idle());
}

// Returns whether the Escape was dealt with: alone, or as Alt with a digit.
static bool handle_escape(struct interface *interface) {
    timeout(0);
    const int next = getch();
    if (next >= '1' && next <= '8') {
        interface_choose_screen(interface, (enum screen_name)(next - '1'));
        return true;
    }
    if (next != ERR) {
        ungetch(next);
        return false;
    }
    if (prompt_is_searching()) {
        prompt_clear();
        return true;
    }
    const bool closes_something = interface->focus != NONE || screen_is_overlay(interface->screen);
    const bool is_for_readline = prompt_uses_escape() && !(prompt_is_idle() && closes_something);
    if (prompt_is_idle() || !is_for_readline)
        leave(interface, 0);
    return !is_for_readline;
}

// Of two rows for a key, the later one is the more special.
static const struct binding *find_binding(int key, enum reach reach) {
    for (uint32_t i = COUNT_OF(bindings); i-- > 0;)
        if (bindings[i].key == key && bindings[i].reach <= reach)
            return &bindings[i];
    return NULL;
}

static bool apply_binding(struct interface *interface, int key) {
    const bool in_pane = interface->focus != NONE && !prompt_is_searching();
    const enum reach in_which = interface->focus == VIEW_AUTOMATON ? REACH_PICTURE : REACH_PANE;
    const struct binding *binding = find_binding(key, in_pane            ? in_which
                                                      : prompt_is_idle() ? REACH_IDLE
                                                                         : REACH_ALWAYS);
    if (binding && binding->command)
        interface_command(interface, binding->command);
    else if (binding)
        binding->act(interface, binding->argument);
    else if (in_pane && key >= '1' && key <= '8')
        interface_choose_screen(interface, (enum screen_name)(key - '1'));
    return binding || (in_pane && key != CONTROL('D'));
}

static bool switch_screen(struct interface *interface, int key) {
    if (key < KEY_F(1) || key > KEY_F(8))
        return false;
    const bool closes_help = key == KEY_F(1) && interface->screen == SCREEN_HELP;
    interface_choose_screen(interface, closes_help ? interface->previous_screen : (enum screen_name)(key - KEY_F(1)));
    return true;
}

static bool is_handled_here(struct interface *interface, int key) {
    return !is_claimed_by_readline(interface, key) &&
           (switch_screen(interface, key) || (key == ESCAPE && handle_escape(interface)) ||
            apply_binding(interface, key));
}

void interface_handle_key(struct interface *interface, int key) {
    key = key == '\n' || key == KEY_ENTER ? '\r' : key;
    if (key == KEY_PASTE_BEGIN)
        paste_read(interface, KEY_PASTE_END);
    else if (key == KEY_MOUSE)
        interface_handle_mouse(interface);
    else if (!is_handled_here(interface, key))
        pass_to_readline(key);
}
