// The command line. Mistakes raise FAULT_INPUT.
#ifndef ZONESTEP_CLI_OPTIONS_H
#define ZONESTEP_CLI_OPTIONS_H

#include "base/text.h"

#include <zonestep/zonestep.h>

enum command_name {
    COMMAND_SIMULATE,
    COMMAND_VERIFY,
    COMMAND_EXPLORE,
    COMMAND_CHECK,
    COMMAND_REPLAY,
    COMMAND_SANITY,
    COMMAND_SWEEP,
    COMMAND_COMPARE,
    COMMAND_NEW,
    COMMAND_CERTIFY,
    COMMAND_CONVERT,
    COMMAND_VERIFYTA, // which reads its arguments itself
    COMMAND_COUNT
};

enum exit_status { EXIT_EXPECTED, EXIT_UNEXPECTED, EXIT_BAD_INPUT, EXIT_UNDECIDED };

struct options {
    struct pool *pool;
    enum command_name command;
    name_vector operands, queries, overrides, hidden;
    enum zonestep_relation relation;
    const char *trace_path, *plot_path, *certificate_path, *junit_path;
    bool json, check_only, show_trace, verbose, counts_orbits, help, version;
    bool rare, observer;
    bool has_own_memory; // --memory was given
    double timeout, error, confidence;
    size_t memory;
    zonestep_options *search;
};

// The two tables from which the command line is read, and its help, man page and completion are made.
struct command_syntax {
    const char *name, *operands, *summary; // the simulator's name is ""
    uint32_t least, most;                  // operands
};

// An option either has a function or sets the Boolean at an offset.
struct option_syntax {
    const char *name, *value, *summary; // the value is NULL if it takes none, and "FILE" for a path
    uint32_t commands;                  // a bit for each that takes it
    void (*apply)(struct options *options, const char *value);
    size_t flag;
    const char *(*choice)(size_t index); // lists its values, with NULL past the last; may be NULL
};

extern const struct command_syntax command_table[COMMAND_COUNT];
extern const struct option_syntax option_table[];
extern const uint32_t option_count;

static inline bool option_applies(const struct option_syntax *option, enum command_name command) {
    return option->commands >> command & 1U;
}

// What concerns a search goes into `search`.
void options_parse(struct options *options, struct pool *pool, zonestep_options *search, int count, char **arguments);

// For the command given, or for all of them.
const char *options_help(const struct options *options);

#endif
