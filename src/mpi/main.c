// The program zonestep-mpi. Rank 0 runs the usual command line, with the other ranks at its engines' disposal.
#include "api/handles.h"
#include "base/host.h"
#include "cli/program.h"
#include "mpi/follower.h"
#include "mpi/mpi_transport.h"
#include "read/read.h"

#include <errno.h>
#include <stdlib.h>

// Some hundredths of a second, which are lost when the search starts again.
enum { ZONES_WORTH_SPREADING = 20000 };

struct job {
    int count;
    char **arguments;
    struct cluster cluster;
    struct neighbourhood neighbourhood;
    struct invocation invocation; // of a rank other than 0
};

static uint64_t zones_worth_spreading(struct pool *pool) {
    const char *text = getenv("ZONESTEP_SPREAD_AFTER"); // NOLINT(concurrency-mt-unsafe): nothing sets any
    char *end = NULL;
    if (!text)
        return ZONES_WORTH_SPREADING;
    errno = 0;
    const long long zones = strtoll(text, &end, 10);
    if (end == text || *end || zones < 0 || errno)
        fail_at(pool, (struct span){0}, "give a number of zones; 0 spreads everything", "ZONESTEP_SPREAD_AFTER is '%s'",
                text);
    return (uint64_t)zones;
}

// Unless the options say otherwise, the ranks on a machine get equal shares of it.
static void divide_machine(struct invocation *invocation, struct neighbourhood neighbourhood) {
    struct options *options = &invocation->options;
    if (invocation->search->verify.threads == 0)
        zonestep_options_set_threads(
            invocation->search,
            (uint32_t)max64(1, min64(host_core_count(), neighbourhood.cores / neighbourhood.ranks)));
    if (!options->has_own_memory)
        options->memory /= neighbourhood.ranks;
    zonestep_options_set_limits(invocation->search, options->timeout, options->memory);
}

static void join_job(struct invocation *invocation, void *context) {
    struct job *job = context;
    const struct options *options = &invocation->options;
    if (!options->help && !options->version && options->command != COMMAND_VERIFY &&
        options->command != COMMAND_EXPLORE)
        fail_at(invocation->pool, (struct span){0}, "zonestep has the other commands",
                "zonestep-mpi runs only verify and explore");
    divide_machine(invocation, job->neighbourhood);
    job->cluster.zones_worth_spreading = zones_worth_spreading(invocation->pool);
    invocation->search->verify.cluster = &job->cluster;
}

static int lead(struct job *job) {
    const int status = run_command_line(job->count, job->arguments, join_job, job);
    cluster_order(&job->cluster, (struct message){ORDER_QUIT, NULL, 0});
    return status;
}

static void load_as_follower(void *argument) {
    struct job *job = argument;
    struct invocation *invocation = &job->invocation;
    options_parse(&invocation->options, invocation->pool, invocation->search, job->count, job->arguments);
    join_job(invocation, job);
    load_network(invocation, invocation->options.overrides, false);
}

// The status of the job is that of rank 0.
static int follow(struct job *job) {
    struct invocation *invocation = &job->invocation;
    *invocation = (struct invocation){.pool = pool_create(), .search = zonestep_options_new()};
    if (!invocation->pool || !invocation->search)
        mpi_abort_job("out of memory");
    follow_orders(&job->cluster, invocation, load_as_follower, job);
    zonestep_options_free(invocation->search);
    network_destroy(invocation->network);
    pool_destroy(invocation->pool);
    return EXIT_EXPECTED;
}

int main(int count, char **arguments) {
    struct job job = {count, .arguments = arguments};
    struct transport *transport = mpi_transport_open(&job.count, &job.arguments, &job.neighbourhood);
    job.cluster = (struct cluster){transport, .received = calloc(transport->size, sizeof(struct message))};
    if (!job.cluster.received)
        mpi_abort_job("out of memory");
    const int status = transport->rank == 0 ? lead(&job) : follow(&job);
    free(job.cluster.received);
    mpi_transport_close(transport);
    return status;
}
