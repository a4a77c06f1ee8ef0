// Takes over the terminal, and gives it back on every way out: an orderly end, Ctrl-Z or a fatal signal.
#ifndef ZONESTEP_TUI_TERMINAL_H
#define ZONESTEP_TUI_TERMINAL_H

#include "base/budget.h"

// Ctrl-C interrupts `budget`. False if the terminal cannot be used.
bool terminal_open(struct budget *budget);
void terminal_close(void);

// Gives it to another program, or takes it back.
void terminal_lend(bool away);

// Suspends the program if Ctrl-Z was pressed since the last call, and returns when it is continued.
void terminal_suspend_if_asked(void);

bool terminal_is_gone(void);

#endif
