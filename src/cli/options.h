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

// What concerns a search goes into `search`.
void options_parse(struct options *options, struct pool *pool, zonestep_options *search, int count, char **arguments);

// For the command given, or for all of them.
const char *options_help(const struct options *options);

#endif
