// Runs the user's text editor: $VISUAL, else $EDITOR, else the system's.
#ifndef ZONESTEP_IO_EDITOR_H
#define ZONESTEP_IO_EDITOR_H

#include "base/vector.h"

enum { EDITOR_MISSING = 127 };

struct editor_call {
    const char *name;
    name_vector words; // of a command, and then NULL
};

// The variable may hold options too, so a shell reads it. The path reaches the editor as one argument, unread. A line
// of 0 stands for none.
struct editor_call editor_prepare(struct pool *pool, const char *path, uint32_t line);

// Waits for the editor, and returns its exit status.
int32_t editor_run(const struct editor_call *call);

#endif
