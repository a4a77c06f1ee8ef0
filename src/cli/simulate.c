// The commands that open the simulator.
#include "api/handles.h"
#include "cli/report.h"
#include "explain/explanation.h"
#include "sim/loading.h"
#include "trace/listing.h"
#include "trace/trace_file.h"
#include "tui/tui.h"

#include <langinfo.h>
#include <string.h>
#include <unistd.h>

struct opening {
    struct shell *shell;
    struct invocation *invocation;
    struct session_setup setup;
    const struct trace *trace; // may be NULL
};

// The queries of -q join the model's own.
static void add_given_queries(struct session *session, const name_vector *queries) {
    FOR_EACH (text, queries) {
        if (properties_find_name(&session->properties, *text))
            continue;
        const struct source *source = source_from_string(session->pool, "query", *text);
        const struct query_text query = {.span = {source, 0, source->length}};
        properties_add(&session->properties, PROPERTY_TYPED, query)->saved = true;
    }
}

static void open_shell(void *argument) {
    const struct opening *opening = argument;
    struct shell *shell = opening->shell;
    struct network *network = opening->invocation->network;
    shell->scratch = pool_child(shell->session->pool);
    opening->invocation->network = NULL;
    shell_open(shell, opening->setup, network);
    add_given_queries(shell->session, &opening->invocation->options.queries);
    if (!shell->failed && opening->trace)
        shell_replay(shell, opening->trace);
    else if (!shell->failed)
        shell_greet(shell);
    pool_destroy(shell->scratch);
    shell->scratch = NULL;
}

static struct session_setup setup_of(const struct invocation *invocation, name_vector overrides) {
    const struct options *options = &invocation->options;
    struct session_setup setup = {.overrides = overrides, options->search->verify, options->timeout, options->memory};
    setup.verify.budget = &options->search->budget;
    setup_locate(invocation->pool, &setup, options->operands.count ? options->operands.items[0] : "t2pc");
    if (options->command == COMMAND_SIMULATE && options->operands.count > 1) {
        setup.query_path = options->operands.items[1];
        setup.query_origin = QUERIES_NAMED;
    }
    return setup;
}

// At a prompt, every Ctrl-C only cancels.
static void keep_interrupt_handler(void) {
    struct sigaction action;
    sigaction(SIGINT, NULL, &action);
    action.sa_flags &= ~(int)SA_RESETHAND;
    sigaction(SIGINT, &action, NULL);
}

// Only a person can mend a model, and only errors in its text.
static bool cannot_go_on(const struct shell *shell) {
    return shell->session->lacks_model && shell->session->faults.count == 0;
}

// A script that names queries means to have them checked, and must not take the silence for success. One that names
// only a model may just want to know that it loads.
static enum exit_status report_lack_of_input(const struct invocation *invocation) {
    const struct options *options = &invocation->options;
    const bool names_queries = options->operands.count > 1 || options->queries.count > 0;
    const char *files = options->operands.count ? string_join(invocation->pool, &options->operands, " ") : "MODEL";
    files = string_tidy(invocation->pool, files, strlen(files));
    struct diagnostic fault;
    diagnostic_set(&fault, names_queries ? FAULT_INPUT : FAULT_WARNING,
                   "no query was checked: this opens the simulator, which has neither a terminal nor any input");
    diagnostic_hint(&fault, "run 'zonestep verify %s%s', or 'zonestep verifyta' for UPPAAL's flags and output", files,
                    options->queries.count ? " -q ..." : "");
    report_diagnostic(&fault);
    return names_queries ? EXIT_BAD_INPUT : EXIT_EXPECTED;
}

static enum exit_status simulate(struct invocation *invocation, name_vector overrides, const struct trace *trace) {
    const struct session_setup setup = setup_of(invocation, overrides);
    struct diagnostic fault;
    struct shell shell = {session_create(&setup, &fault), tui_is_possible(),
                          string_equal(nl_langinfo(CODESET), "UTF-8"), isatty(STDIN_FILENO) && isatty(STDOUT_FILENO),
                          .wish = WISH_NOTHING};
    if (!shell.session ||
        !pool_try(shell.session->pool, open_shell, &(struct opening){&shell, invocation, setup, trace}, &fault)) {
        session_destroy(shell.session);
        pool_raise(invocation->pool, &fault);
    }
    shell.quitting = cannot_go_on(&shell);
    shell.on_screen = shell.on_screen && !shell.quitting && tui_run(&shell);
    if (!shell.on_screen && shell.interactive)
        keep_interrupt_handler();
    const bool was_used = shell.on_screen || shell_run_script(&shell, stdin) || shell.interactive;
    const bool failed = shell.session->lacks_model || (shell.failed && !shell.interactive);
    session_destroy(shell.session);
    if (failed)
        return EXIT_BAD_INPUT;
    return was_used || trace ? EXIT_EXPECTED : report_lack_of_input(invocation);
}

enum exit_status command_simulate(struct invocation *invocation) {
    return simulate(invocation, invocation->options.overrides, NULL);
}

static void print_explained(const struct invocation *invocation, const struct trace *trace) {
    fputs(trace_listing(invocation->pool, trace), stdout);
    explanation_print(invocation->pool, trace, &invocation->search->budget, stdout);
}

enum exit_status command_replay(struct invocation *invocation) {
    struct pool *pool = invocation->pool;
    const struct options *options = &invocation->options;
    const char *path = options->operands.items[1];
    name_vector overrides = {0};
    trace_load_overrides(pool, path, &overrides);
    FOR_EACH (override, &options->overrides)
        PUSH(pool, &overrides, *override);
    load_network(invocation, overrides, false);
    const struct trace *trace = trace_load(pool, invocation->network, path);
    if (options->json)
        report_json(pool, json_pack("{so sb si ss}", "trace", json_text(path), "valid", true, "steps",
                                    trace->steps.count, "ending", ending_name(trace->ending)));
    else if (options->show_trace)
        print_explained(invocation, trace);
    else if (options->check_only)
        printf("the trace fits the model: %s\n", printed_count(pool, trace->steps.count, "step"));
    else
        return simulate(invocation, overrides, trace);
    return EXIT_EXPECTED;
}
