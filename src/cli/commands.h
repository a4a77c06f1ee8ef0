// The commands. Each returns the exit status, or raises bad input on the options' pool.
#ifndef ZONESTEP_CLI_COMMANDS_H
#define ZONESTEP_CLI_COMMANDS_H

#include "cli/options.h"

// What a command works with. main() frees the network and any result, however the command ends.
struct invocation {
    struct pool *pool;
    struct options options;
    struct budget *budget; // Ctrl-C interrupts it
    const char *model_path, *query_path;
    struct network *network;
    struct query *query;
    struct result result;
    uint32_t traces_saved;
};

// load.c
void load_network(struct invocation *invocation, name_vector overrides, bool with_warnings);
query_text_vector load_queries(struct invocation *invocation, bool required);

// The options for one search, whose budget starts now.
struct verify_options start_search(struct invocation *invocation);

// Reads and answers a query, into `result`.
void answer_query_text(struct invocation *invocation, const struct query_text *text);

// Of two statuses, the one to exit with: bad input first, then an unexpected verdict, then an undecided one.
enum exit_status worse_status(enum exit_status a, enum exit_status b);
enum exit_status result_status(const struct result *result, const char *expected);

enum exit_status command_verify(struct invocation *invocation);
enum exit_status command_explore(struct invocation *invocation);
enum exit_status command_check(struct invocation *invocation);
enum exit_status command_sanity(struct invocation *invocation);
enum exit_status command_sweep(struct invocation *invocation);
enum exit_status command_simulate(struct invocation *invocation);
enum exit_status command_replay(struct invocation *invocation);

#endif
