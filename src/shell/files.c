// The commands that read and write files.
#include "io/output.h"
#include "read/locate.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/convert.h"
#include "trace/trace_file.h"

#include <string.h>

const char *call_take_output_path(struct call *call) {
    const struct session_setup *setup = &call->session->setup;
    const char *path = call_take_path(call);
    output_check(call->pool, path, (struct open_files){setup->model_path, setup->query_path});
    return path;
}

void run_save(struct call *call) {
    struct session *session = call->session;
    const char *path = call_take_output_path(call);
    trace_save(call->pool, run_to_trace(call->pool, session->world, &session->run), path);
    log_say(&session->log, STYLE_PLAIN, "saved %u steps in %s", run_length(&session->run), path);
}

struct loading {
    struct call *call;
    const char *path;
};

static void load_trace(void *argument) {
    const struct loading *loading = argument;
    shell_replay(loading->call->shell, trace_load(loading->call->pool, loading->call->session->network, loading->path));
}

void run_load(struct call *call) {
    struct loading loading = {call, call_take_path(call)};
    name_vector overrides = {0};
    struct diagnostic fault;
    trace_load_overrides(call->pool, loading.path, &overrides);
    if (pool_try(call->pool, load_trace, &loading, &fault))
        return;
    if (overrides.count)
        diagnostic_hint(&fault, "it was made with other constants, perhaps; try 'set %s' first",
                        string_join(call->pool, &overrides, " "));
    pool_raise(call->pool, &fault);
}

static void load_and_report(struct call *call, struct session_setup setup) {
    struct session *session = call->session;
    const uint32_t length = run_length(&session->run);
    session_load(session, setup);
    call->shell->playing = false;
    log_say(&session->log, STYLE_PLAIN, "read the model again: %u processes, %u clocks; any verdicts are out of date",
            session->network->processes.count, session->network->clocks.count - 1);
    if (run_length(&session->run) < length)
        log_say(&session->log, STYLE_CHANGED, "only %u of the run's %u steps still fit", run_length(&session->run),
                length);
}

static void list_constants(struct call *call) {
    name_vector values = {0};
    FOR_EACH (parameter, &call->session->network->parameters)
        PUSH(call->pool, &values, string_format(call->pool, "%s=%d", parameter->name, parameter->value));
    log_say(&call->session->log, STYLE_PLAIN, "%s",
            values.count ? string_join(call->pool, &values, " ") : "the model has no constants");
}

// Takes NAME=VALUE, with or without blanks around the sign.
static const char *take_override(struct call *call) {
    struct text text = {.pool = call->session->pool};
    do
        text_add(&text, "%s", span_text(call->pool, call_take_word(call)));
    while (call_has_more(call) && (LAST(&text.bytes) == '=' || call->rest.source->text[call->rest.offset] == '='));
    return text_string(&text);
}

void run_set(struct call *call) {
    struct session_setup setup = call->session->setup;
    if (!call_has_more(call)) {
        list_constants(call);
        return;
    }
    UNSHARE(call->session->pool, &setup.overrides);
    while (call_has_more(call))
        PUSH(call->session->pool, &setup.overrides, take_override(call));
    load_and_report(call, setup);
}

void run_reload(struct call *call) {
    call_end(call);
    load_and_report(call, call->session->setup);
}

void run_open(struct call *call) {
    struct session *session = call->session;
    struct session_setup setup = session->setup;
    setup.model_path = string_format(session->pool, "%s", locate_model(call->pool, call_take_path(call)));
    setup.query_path = locate_queries(session->pool, setup.model_path);
    setup.overrides = (name_vector){0};
    session_load(session, setup);
    watches_remove(&session->watches, 0, session->watches.count);
    watches_remove(&session->breakpoints, 0, session->breakpoints.count);
    call->shell->playing = false;
    shell_greet(call->shell);
}
