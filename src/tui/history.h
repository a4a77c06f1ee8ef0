// Readline's history, kept in $XDG_STATE_HOME/zonestep/history. If that cannot be written, or is a link to a file
// that may be something else, the history lasts for the session.
#ifndef ZONESTEP_TUI_HISTORY_H
#define ZONESTEP_TUI_HISTORY_H

void history_load(void);

// Adds a line and appends it to the file at once, so that nothing is lost if the connection drops.
void history_remember(const char *line);

#endif
