// Pasted text. It is never run by itself: it waits at the prompt for Enter, and then its lines run one after another,
// each once the checks before it have ended.
#ifndef ZONESTEP_TUI_PASTE_H
#define ZONESTEP_TUI_PASTE_H

#include "tui/interface.h"

// Reads keys up to `end_key`, and puts their text at the prompt.
void paste_read(struct interface *interface, int end_key);

// Adds the lines of a text to those that wait. A formula that goes on in the next line stays one.
void paste_enqueue(struct interface *interface, const char *text);

// Runs the next line that waits, if the shell is ready for it. If that fails, the rest goes back to the prompt.
void paste_run_next(struct interface *interface);

#endif
