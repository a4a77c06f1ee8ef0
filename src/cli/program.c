#include "cli/program.h"

#include "cli/new.h"
#include "cli/report.h"
#include "cli/verifyta/verifyta.h"
#include "read/read.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <string.h>

// A signal handler can reach nothing else.
static zonestep_options *search;
static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
    if (search)
        zonestep_options_interrupt(search); // NOLINT(bugprone-signal-handler,cert-sig30-c): it sets one atomic flag
}

struct program_run {
    struct invocation invocation;
    int count;
    char **arguments;
    void (*prepare)(struct invocation *invocation, void *context);
    void *context;
    enum exit_status status;
};

static void run(void *argument) {
    static enum exit_status (*const commands[])(struct invocation *) = {
        [COMMAND_SIMULATE] = command_simulate, [COMMAND_VERIFY] = command_verify,   [COMMAND_EXPLORE] = command_explore,
        [COMMAND_CHECK] = command_check,       [COMMAND_REPLAY] = command_replay,   [COMMAND_SANITY] = command_sanity,
        [COMMAND_SWEEP] = command_sweep,       [COMMAND_COMPARE] = command_compare, [COMMAND_NEW] = command_new,
        [COMMAND_CERTIFY] = command_certify,   [COMMAND_CONVERT] = command_convert,
    };
    struct program_run *program = argument;
    struct invocation *invocation = &program->invocation;
    const struct options *options = &invocation->options;
    if (!program->prepare && verifyta_is_called(program->count, program->arguments)) { // it has flags of its own
        program->status = verifyta_run(invocation, program->count, program->arguments);
        return;
    }
    options_parse(&invocation->options, invocation->pool, search, program->count, program->arguments);
    if (program->prepare)
        program->prepare(invocation, program->context);
    if (options->help)
        fputs(options_help(options), stdout);
    else if (options->version)
        puts("zonestep " PACKAGE_VERSION);
    else
        program->status = commands[options->command](invocation);
}

struct failure {
    struct pool *pool;
    const struct diagnostic *fault;
};

static void report_failure_as_json(void *argument) {
    const struct failure *failure = argument;
    report_fault_as_json(failure->pool, failure->fault);
}

static void report_later_faults(const struct invocation *invocation) {
    const struct faults *faults = invocation->faults;
    for (uint32_t i = 1; faults && i < faults->count; i++)
        report_diagnostic(&faults->items[i]);
    if (faults && faults->has_more)
        fprintf(stderr, "zonestep: there are more errors; these are the first %d\n", MOST_FAULTS);
}

int run_command_line(int count, char **arguments, void (*prepare)(struct invocation *invocation, void *context),
                     void *context) {
    setlocale(LC_CTYPE, "");
    search = zonestep_options_new();
    // A second Ctrl-C ends the program at once.
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)}, NULL);
    signal(SIGXFSZ, SIG_IGN); // so that a write past a file size limit is an error like a full disk
    struct program_run program = {{.pool = pool_create(), .search = search, .interrupted = &interrupted},
                                  count,
                                  arguments,
                                  prepare,
                                  context,
                                  EXIT_EXPECTED};
    struct invocation *invocation = &program.invocation;
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_MEMORY, "out of memory");
    if (!invocation->pool || !search || !pool_try(invocation->pool, run, &program, &fault)) {
        program.status = diagnostic_is_limit(&fault) ? EXIT_UNDECIDED : EXIT_BAD_INPUT;
        report_diagnostic(&fault);
        report_later_faults(invocation);
        struct diagnostic ignored;
        if (invocation->options.json)
            pool_try(invocation->pool, report_failure_as_json, &(struct failure){invocation->pool, &fault}, &ignored);
    }
    signal(SIGINT, SIG_DFL);
    zonestep_result_free(invocation->result);
    zonestep_options_free(search);
    network_destroy(invocation->network);
    network_destroy(invocation->other);
    pool_destroy(invocation->pool);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "zonestep: error: cannot write the output: %s\n", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return (int)program.status;
}
