// The simulator on a terminal.
#ifndef ZONESTEP_TUI_TUI_H
#define ZONESTEP_TUI_TUI_H

#include "shell/shell.h"

// Whether standard input and output are a terminal that can show it.
bool tui_is_possible(void);

// Runs until the user quits. The terminal is restored on every way out. False if it could not start.
bool tui_run(struct shell *shell);

#endif
