// What the commands work on, and what they tell the screen.
#ifndef ZONESTEP_SHELL_STATE_H
#define ZONESTEP_SHELL_STATE_H

#include "view/views.h"

// What a command would like to have on the screen, besides a view.
enum { WISH_NOTHING = VIEW_COUNT, WISH_HELP, WISH_REPLAY, WISH_NO_ERRORS };

struct shell {
    struct session *session;
    bool on_screen; // the views are always in sight, so commands need not print them
    bool unicode;
    bool interactive;                 // a person types the commands, on a screen or not
    void (*lend_terminal)(bool away); // before and after an editor runs; may be NULL
    uint32_t wish;                    // a view or one of the above; the screen resets it
    bool playing, quitting;
    uint32_t lines, warned_line;   // those that were run, and the one that was told what leaving would lose
    bool edits_bundled_files;      // the user has been told that they are the originals
    struct query_text annotations; // from "//@" lines, for the next query
    bool failed, moved;            // set by a mistake, and by a change of state; the screen resets them
    struct pool *scratch;          // lasts for one command
};

#endif
