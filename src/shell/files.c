// The commands that save the user's work, load it, and leave without losing it.
#include "io/output.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/convert.h"
#include "sim/counted.h"
#include "sim/files/query_file.h"
#include "sim/unsaved.h"
#include "trace/trace_file.h"

#include <string.h>

const char *call_take_output_path(struct call *call) {
    const struct session_setup *setup = &call->session->setup;
    const char *path = call_take_path(call);
    output_check(call->pool, path, (struct open_files){setup->model_path, setup->query_path});
    return path;
}

static bool is_query_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && string_equal(dot, ".q");
}

void run_save(struct call *call) {
    struct session *session = call->session;
    const char *path = call_take_output_path(call);
    trace_save(call->pool, run_to_trace(call->pool, session->world, &session->run), path);
    log_say(&session->log, STYLE_PLAIN, "saved %s in %s", report_count(call->shell, run_length(&session->run), "step"),
            path);
    session->run.saved = true;
    if (is_query_path(path))
        log_say(&session->log, STYLE_CHANGED, "that is a trace; 'write' saves the queries");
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

static void report_how_to_read(struct session *session, const char *path) {
    const struct session_setup *setup = &session->setup;
    if (setup->query_origin != QUERIES_FOUND || !is_same_file(path, setup_query_file(setup, session->network)))
        log_say(&session->log, STYLE_PLAIN, "'zonestep verify %s %s' checks that file; without 'verify', it opens here",
                setup->model_name, path);
}

void report_unread_queries(struct shell *shell) {
    struct session *session = shell->session;
    const struct session_setup *setup = &session->setup;
    const char *own = setup_writable_query_path(shell->scratch, setup, session->network);
    if (shell->interactive && !session->lacks_model && is_regular_file(own) &&
        !is_same_file(own, setup_query_file(setup, session->network)))
        log_say(&session->log, STYLE_CHANGED, "%s is not read; 'zonestep %s %s' opens it", own, setup->model_name, own);
}

void run_write(struct call *call) {
    struct session *session = call->session;
    const char *own = setup_writable_query_path(call->pool, &session->setup, session->network);
    const char *path = call_has_more(call) ? call_take_path(call) : own;
    if (!string_equal(path, own) && !is_query_path(path))
        call_refuse(call, "end it with .q; 'save' writes the run", "'%s' is not the name of a query file", path);
    const uint32_t count = session_write_queries(call->pool, session, path);
    if (count)
        log_say(&session->log, STYLE_PLAIN, "added %s to %s", counted(call->pool, count, "query"), path);
    else
        log_say(&session->log, STYLE_DIM, "there is no query to add to %s", path);
    if (count)
        report_how_to_read(session, path);
}

void run_quit(struct call *call) {
    struct shell *shell = call->shell;
    const bool was_warned = shell->warned_line && shell->warned_line + 1 == shell->lines;
    const struct unsaved_work work =
        shell->interactive && !was_warned ? session_unsaved_work(call->pool, call->session) : (struct unsaved_work){0};
    call_end(call);
    shell->quitting = work.parts.count == 0;
    shell->warned_line = shell->lines;
    if (!shell->quitting)
        log_say(&call->session->log, STYLE_CHANGED, "Not saved: %s. Quit again to leave anyway.\n%s.",
                string_join(call->pool, &work.parts, " and "), string_join(call->pool, &work.advice, "; "));
}
