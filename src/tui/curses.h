// ncurses with its wide characters, and without macros that take over common words.
#ifndef ZONESTEP_TUI_CURSES_H
#define ZONESTEP_TUI_CURSES_H

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS 1
#include <ncurses.h>

#endif
