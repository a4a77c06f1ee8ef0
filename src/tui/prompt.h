// GNU readline, fed one byte at a time and drawn by ncurses. Readline has one global state, so there is one prompt.
#ifndef ZONESTEP_TUI_PROMPT_H
#define ZONESTEP_TUI_PROMPT_H

#include "tui/interface.h"

// Loads the history. A finished line goes to interface_execute().
void prompt_open(struct interface *interface);
void prompt_close(void);

void prompt_feed(const char *bytes, size_t length);
void prompt_insert(const char *text);

// Drops the line, with any half-finished search or key sequence.
void prompt_clear(void);

// Whether the line is empty and readline is not in the middle of anything.
bool prompt_is_idle(void);

// Whether a lone Escape means something to readline now, as in vi mode or a history search.
bool prompt_uses_escape(void);

// Asks for a text to find in the focused pane, instead of a command.
void prompt_begin_search(void);
bool prompt_is_searching(void);

struct prompt_view {
    const char *prompt, *line;
    int point; // in bytes
};

struct prompt_view prompt_view(void);

#endif
