// The commands that open the simulator.
#include "cli/report.h"
#include "trace/listing.h"
#include "trace/trace_file.h"
#include "tui/tui.h"

#include "api/handles.h"
#include <langinfo.h>

struct opening {
    struct shell *shell;
    const struct options *options;
    const struct trace *trace; // may be NULL
};

static void open_shell(void *argument) {
    const struct opening *opening = argument;
    struct shell *shell = opening->shell;
    struct session *session = shell->session;
    shell->scratch = pool_child(session->pool);
    FOR_EACH (text, &opening->options->queries) {
        const struct source *source = source_from_string(session->pool, "query", *text);
        properties_add(&session->properties, PROPERTY_TYPED, (struct query_text){.span = {source, 0, source->length}});
    }
    if (opening->trace)
        shell_replay(shell, opening->trace);
    else
        shell_greet(shell);
    pool_destroy(shell->scratch);
    shell->scratch = NULL;
}

static enum exit_status simulate(struct invocation *invocation, name_vector overrides, const struct trace *trace) {
    const struct options options = invocation->options;
    invocation->options.queries.count = 0; // they join the model's own
    const query_text_vector queries = load_queries(invocation, false);
    struct session_setup setup = {invocation->model_path, invocation->query_path, overrides,
                                  options.search->verify, options.timeout,        options.memory};
    struct diagnostic fault;
    struct network *network = invocation->network;
    setup.verify.budget = &options.search->budget;
    invocation->network = NULL;
    struct shell shell = {session_create(network, &setup, &queries, &fault), tui_is_possible(),
                          string_equal(nl_langinfo(CODESET), "UTF-8"), .wish = WISH_NOTHING};
    if (!shell.session ||
        !pool_try(shell.session->pool, open_shell, &(struct opening){&shell, &options, trace}, &fault)) {
        session_destroy(shell.session);
        pool_raise(invocation->pool, &fault);
    }
    shell.on_screen = shell.on_screen && tui_run(&shell);
    if (!shell.on_screen)
        shell_run_script(&shell, stdin);
    session_destroy(shell.session);
    return shell.failed && !shell.on_screen ? EXIT_BAD_INPUT : EXIT_EXPECTED;
}

enum exit_status command_simulate(struct invocation *invocation) {
    load_network(invocation, invocation->options.overrides, false);
    return simulate(invocation, invocation->options.overrides, NULL);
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
        fputs(trace_listing(pool, trace), stdout);
    else if (options->check_only)
        printf("the trace fits the model: %u steps\n", trace->steps.count);
    else
        return simulate(invocation, overrides, trace);
    return EXIT_EXPECTED;
}
