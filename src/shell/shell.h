// The simulator's command language. It speaks through the session's log, and knows nothing of terminals.
#ifndef ZONESTEP_SHELL_SHELL_H
#define ZONESTEP_SHELL_SHELL_H

#include "shell/state.h"

#include <stdio.h>

// Runs a command or checks a formula. A mistake is logged, sets `failed` and changes nothing.
void shell_execute(struct shell *shell, const char *line);

// Reports the checks that have ended and starts the next. Returns whether any is still under way.
bool shell_poll(struct shell *shell);

// Advances a replay that is playing by one step.
void shell_play_step(struct shell *shell);

// Stops playing and checking. Returns whether there was anything to stop.
bool shell_interrupt(struct shell *shell);

// Loads a model as session_load() does, or reports its errors. Raises on the session's pool.
void shell_open(struct shell *shell, struct session_setup setup, struct network *network);

// Says what is odd about the model, and what to try first.
void shell_greet(struct shell *shell);

// Opens a trace for replay. Raises on the session's pool.
void shell_replay(struct shell *shell, const struct trace *trace);

// Lists the commands, each by draw_help_entry().
void draw_command_help(struct page *page);
void draw_help_entry(struct page *page, const char *usage, const char *summary);

bool shell_is_command(const char *word);

// Appends the words that can replace line[start] to line[end - 1]. Returns false if a file name belongs there.
bool shell_complete(const struct shell *shell, struct pool *pool, const char *line, uint32_t start, uint32_t end,
                    name_vector *words);

#define SHELL_PROMPT "zonestep> "

// The characters that end a word, for completion.
#define SHELL_WORD_BREAKS " \t()[]{}<>=!&|,:;+-*%?"

// Reads commands from a file until it ends, and prints what they say. Each check is waited for. An
// interactive shell gets a prompt. Returns whether the file had more than blank lines.
bool shell_run_script(struct shell *shell, FILE *input);

#endif
