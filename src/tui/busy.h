// Keeps the status line alive while a command runs long. A thread of its own draws it, so nothing else may use the
// terminal in between.
#ifndef ZONESTEP_TUI_BUSY_H
#define ZONESTEP_TUI_BUSY_H

#include "base/budget.h"

// The budget's `visited` is shown as steps. `line` must last until the end.
void busy_begin(struct budget *budget, const char *line);
void busy_end(void); // does nothing if it has ended

#endif
