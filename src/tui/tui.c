// The event loop.
#include "tui/tui.h"

#include "sim/files/outside_changes.h"
#include "tui/busy.h"
#include "tui/curses.h"
#include "tui/paste.h"
#include "tui/prompt.h"
#include "tui/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <termcap.h>
#include <unistd.h>

// Milliseconds between looks at a check under way, and otherwise at the model's file.
enum { BUSY_INTERVAL = 50, IDLE_INTERVAL = 500 };

enum { LONGEST_COMMAND = 512 };

// A step that is played moves along its edges at first, and then rests.
static const double seconds_per_played_step = 0.9, seconds_in_motion = 0.4;

bool tui_is_possible(void) {
    const char *name = getenv("TERM");
    char description[4096];
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && name && tgetent(description, name) == 1 &&
           tgetstr("cm", NULL);
}

void interface_begin_output(struct interface *interface, bool brief) {
    interface->output_start = interface->shell->session->log.total;
    interface->brief_output = brief;
}

static void grant_wish(struct interface *interface) {
    const uint32_t wish = interface->shell->wish;
    interface->shell->wish = WISH_NOTHING;
    if (wish == WISH_HELP)
        interface_show_screen(interface, SCREEN_HELP);
    else if (wish == WISH_REPLAY && interface->screen != SCREEN_CHART)
        interface_show_screen(interface, SCREEN_REPLAY);
    else if (wish == WISH_NO_ERRORS && interface->screen == SCREEN_PROBLEMS)
        interface_show_screen(interface, interface->previous_screen);
    else if (wish < VIEW_COUNT)
        interface_show_pane(interface, wish);
}

// While stepping, the panes keep their size: they show all that the output would.
static void run_line(struct interface *interface, const char *line) {
    struct shell *shell = interface->shell;
    if (shell->quitting)
        return;
    interface_begin_output(interface, false);
    shell->failed = shell->moved = false;
    if (interface->screen == SCREEN_HELP)
        interface_show_screen(interface, interface->previous_screen);
    busy_begin(pool_budget(shell->session->pool), line);
    shell_execute(shell, line);
    busy_end();
    interface->brief_output = shell->moved && !shell->failed;
    interface->next_play = budget_now() + seconds_per_played_step - seconds_in_motion;
    grant_wish(interface);
}

// The colon keeps a name in the model from standing in for the command.
void interface_command(struct interface *interface, const char *line) {
    char command[LONGEST_COMMAND];
    snprintf(command, sizeof command, ":%s", line);
    run_line(interface, command);
}

struct echo {
    struct log *log;
    const char *line;
};

static void echo_line(void *argument) {
    const struct echo *echo = argument;
    log_say(echo->log, STYLE_DIM, "> %s", echo->line);
}

void interface_execute(struct interface *interface, const char *line) {
    struct session *session = interface->shell->session;
    struct diagnostic ignored;
    pool_try(session->pool, echo_line, &(struct echo){&session->log, line}, &ignored);
    run_line(interface, line);
}

struct lines {
    struct interface *interface;
    const char *text;
};

static void enqueue_lines(void *argument) {
    const struct lines *lines = argument;
    paste_enqueue(lines->interface, lines->text);
}

void interface_enqueue(struct interface *interface, const char *lines) {
    struct diagnostic ignored; // readline's own frames must not be jumped over
    interface_begin_output(interface, false);
    if (!pool_try(interface->shell->session->pool, enqueue_lines, &(struct lines){interface, lines}, &ignored))
        interface->waiting_lines.count = 0;
}

static void heed_interrupt(struct interface *interface) {
    struct shell *shell = interface->shell;
    if (!atomic_exchange(&pool_budget(shell->session->pool)->interrupted, false))
        return;
    interface_begin_output(interface, false);
    if (!shell_interrupt(shell) && prompt_is_idle())
        log_say(&shell->session->log, STYLE_DIM, "'quit' or Ctrl-D leaves");
    interface->waiting_lines.count = 0;
    prompt_clear();
}

// Returns whether a step is in motion.
static bool play(struct interface *interface) {
    struct shell *shell = interface->shell;
    if (shell->playing && budget_now() >= interface->next_play) {
        interface_begin_output(interface, true);
        shell_play_step(shell);
        interface->next_play = budget_now() + seconds_per_played_step;
    }
    const double left = interface->next_play - budget_now() - (seconds_per_played_step - seconds_in_motion);
    shell->session->viewport.to_go = left > 0 ? (uint32_t)(WHOLE_STEP * left / seconds_in_motion) : 0;
    return left > 0;
}

// Returns whether any is still under way.
static bool report_checks(struct interface *interface) {
    struct session *session = interface->shell->session;
    const uint64_t said = session->log.total;
    if (interface->brief_output && session->checks.running && session->checks.finished)
        interface_begin_output(interface, false);
    const bool busy = shell_poll(interface->shell);
    if (session->log.total != said)
        grant_wish(interface);
    return busy;
}

// Returns whether more is to come without a key being pressed.
static bool do_background_work(struct interface *interface) {
    terminal_suspend_if_asked();
    heed_interrupt(interface);
    paste_run_next(interface);
    const bool moving = play(interface);
    const bool busy = report_checks(interface) || interface->shell->playing || interface->waiting_lines.count;
    if (interface->search_pending && interface_find_pane(interface, interface->focus))
        pane_search(interface, interface_find_pane(interface, interface->focus), false);
    interface->search_pending = false;
    return busy || moving;
}

// Keys that are already waiting are handled before the screen is drawn again, so a fast typist never waits for it.
static void take_turn(void *argument) {
    struct interface *interface = argument;
    const bool busy = do_background_work(interface);
    timeout(0);
    int key = interface->pane_count ? getch() : ERR;
    if (key == ERR || key >= KEY_MIN || key == '\t' || interface->focus != NONE)
        interface_draw(interface);
    if (key == ERR) {
        timeout(busy ? BUSY_INTERVAL : IDLE_INTERVAL);
        key = getch();
    }
    if (key == ERR && !busy && session_files_changed(interface->shell->session))
        interface_command(interface, "reload");
    if (key != ERR && key != KEY_RESIZE)
        interface_handle_key(interface, key);
}

// When even drawing fails, for lack of memory, the prompt still takes commands, so that the run can be saved.
static void take_turn_without_panes(struct interface *interface, const struct diagnostic *fault) {
    interface->pane_count = 0;
    if (fault->kind == FAULT_INTERRUPT)
        return;
    erase();
    mvprintw(0, 0, "The screen cannot be drawn: %s. Commands still work.\n%s%s", fault->message, prompt_view().prompt,
             prompt_view().line);
    timeout(IDLE_INTERVAL);
    const int key = getch();
    const char byte = (char)key;
    if (key != ERR && key < KEY_MIN)
        prompt_feed(&byte, 1);
}

static void lend_terminal(bool away) {
    busy_end();
    terminal_lend(away);
}

bool tui_run(struct shell *shell) {
    struct interface interface = {
        .shell = shell, .screen = SCREEN_STEP, .previous_screen = SCREEN_STEP, .focus = NONE, .found_row = NONE};
    if (!terminal_open(pool_budget(shell->session->pool)))
        return false;
    shell->lend_terminal = lend_terminal;
    paint_init(&interface);
    keys_init();
    prompt_open(&interface);
    grant_wish(&interface);
    while (!shell->quitting && !terminal_is_gone()) {
        struct diagnostic fault;
        if (!pool_try(shell->session->pool, take_turn, &interface, &fault))
            take_turn_without_panes(&interface, &fault);
    }
    prompt_close();
    terminal_close();
    return true;
}
