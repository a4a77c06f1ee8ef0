// The commands. Each returns the exit status, or raises bad input on the options' pool.
#ifndef ZONESTEP_CLI_COMMANDS_H
#define ZONESTEP_CLI_COMMANDS_H

#include "cli/options.h"
#include "model/network.h"

#include <signal.h>

// What a command works with. main() frees the networks and any result, however the command ends.
struct invocation {
    struct pool *pool;
    struct options options;
    zonestep_options *search;
    const volatile sig_atomic_t *interrupted; // by Ctrl-C
    const char *model_path, *query_path;
    struct network *network;
    struct network *other;   // in a comparison; else NULL
    struct faults *faults;   // of a model that did not load; the first is raised
    zonestep_result *result; // the latest, or NULL
    uint32_t traces_saved, plots_saved, certificates_saved;
};

// load.c
void load_model(struct invocation *invocation, const char *path, name_vector overrides, bool with_warnings,
                struct network **network);
void load_network(struct invocation *invocation, name_vector overrides, bool with_warnings);
query_text_vector load_queries(struct invocation *invocation, bool required);

// These search through the public API, with a progress line, and replace `result`.
void answer_query_text(struct invocation *invocation, const struct query_text *text);
void answer_exploration(struct invocation *invocation);
void answer_comparison(struct invocation *invocation);
void answer_sanity_check(struct invocation *invocation, size_t check);

// Of two statuses, the one to exit with: bad input first, then an unexpected verdict, then an undecided one.
enum exit_status worse_status(enum exit_status a, enum exit_status b);
enum exit_status result_status(const zonestep_result *result, const char *expected);

enum exit_status command_verify(struct invocation *invocation);
enum exit_status command_explore(struct invocation *invocation);
enum exit_status command_check(struct invocation *invocation);
enum exit_status command_sanity(struct invocation *invocation);
enum exit_status command_sweep(struct invocation *invocation);
enum exit_status command_compare(struct invocation *invocation);
enum exit_status command_certify(struct invocation *invocation);
enum exit_status command_convert(struct invocation *invocation);
enum exit_status command_simulate(struct invocation *invocation);
enum exit_status command_replay(struct invocation *invocation);

#endif
