// The commands that change the model or read it again.
#include "io/editor.h"
#include "read/locate.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/loading.h"
#include "view/source.h"

#include <ctype.h>
#include <unistd.h>

void report_faults(struct shell *shell, const struct faults *faults, bool listed) {
    struct log *log = &shell->session->log;
    shell->failed = true;
    if (listed && shell->on_screen) {
        shell->wish = VIEW_PROBLEMS;
        log_say(log, STYLE_BAD, "%u error%s%s; 'edit' goes to the first", faults->count, faults->count > 1 ? "s" : "",
                shell->session->lacks_model ? "" : ", so the model stays as it was");
        return;
    }
    for (uint32_t i = 0; i < faults->count; i++)
        log_diagnostic(log, &faults->items[i]);
    if (listed && shell->interactive)
        log_say(log, STYLE_DIM, "'edit' goes to the first error");
}

void report_warnings(struct shell *shell) {
    struct session *session = shell->session;
    const uint32_t count = session->network->warnings.count;
    if (!shell->on_screen || count == 1)
        FOR_EACH (warning, &session->network->warnings)
            log_diagnostic(&session->log, warning);
    else if (count)
        log_say(&session->log, STYLE_CHANGED, "%u warnings, which 'problems' lists", count);
}

static void report_reading(struct shell *shell, uint32_t old_length) {
    struct session *session = shell->session;
    report_warnings(shell);
    log_say(&session->log, STYLE_PLAIN, "read the model again: %u processes, %u clocks; any verdicts are out of date",
            session->network->processes.count, session->network->clocks.count - 1);
    if (run_length(&session->run) < old_length)
        log_say(&session->log, STYLE_CHANGED, "only %u of the run's %u steps still fit; 'undo' brings it back",
                run_length(&session->run), old_length);
}

// `blames_files` says that errors are in the files, and not in what was typed.
static void load_again(struct call *call, struct session_setup setup, bool blames_files) {
    struct session *session = call->session;
    struct faults *faults = NEW(call->pool, struct faults);
    const uint32_t length = run_length(&session->run);
    const bool had_errors = session->faults.count;
    const bool is_first = session->lacks_model;
    call->shell->playing = false;
    if (!session_load(session, setup, NULL, faults)) {
        if (blames_files)
            session_keep_faults(session, setup, faults);
        report_faults(call->shell, faults, blames_files);
        return;
    }
    call->shell->wish = had_errors ? WISH_NO_ERRORS : WISH_NOTHING;
    if (is_first)
        shell_greet(call->shell);
    else
        report_reading(call->shell, length);
}

void run_reload(struct call *call) {
    struct session_setup setup = call->session->setup;
    call_end(call);
    if (!setup.query_path || (!setup.has_only_file_queries && access(setup.query_path, F_OK) != 0))
        setup.query_path = locate_queries(call->session->pool, setup.model_path);
    load_again(call, setup, true);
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
    load_again(call, setup, false);
}

void shell_open(struct shell *shell, struct session_setup setup, struct network *network) {
    struct session *session = shell->session;
    struct faults *faults = NEW(shell->scratch, struct faults);
    const bool had_errors = session->faults.count;
    shell->playing = false;
    if (!session_load(session, setup, network, faults)) {
        const bool may_be_mended = shell->interactive && access(setup.model_path, R_OK) == 0;
        if (may_be_mended)
            session_keep_faults(session, setup, faults);
        report_faults(shell, faults, may_be_mended);
        return;
    }
    watches_remove(&session->watches, 0, session->watches.count);
    watches_remove(&session->breakpoints, 0, session->breakpoints.count);
    shell->wish = had_errors ? WISH_NO_ERRORS : WISH_NOTHING;
}

void run_open(struct call *call) {
    struct session *session = call->session;
    struct session_setup setup = session->setup;
    const char *unsaved = session_unsaved_work(call->pool, session);
    const struct world *before = session->world;
    setup_locate(session->pool, &setup, call_take_path(call));
    setup.overrides = (name_vector){0};
    shell_open(call->shell, setup, NULL);
    if (session->world != before && !session->lacks_model)
        shell_greet(call->shell);
    if (session->world != before && unsaved)
        log_say(&session->log, STYLE_CHANGED, "'undo' goes back to the last model, with %s", unsaved);
}

struct place {
    const char *path;
    uint32_t line; // 0 for none
};

static struct place place_of_problem(const struct session *session, uint32_t index) {
    const struct diagnostic *problem = session_problem(session, index);
    const char *queries = session->setup.query_path;
    return (struct place){queries && string_equal(problem->file, queries) ? queries : session->setup.model_path,
                          problem->line};
}

static struct place place_of_queries(struct call *call) {
    const struct session *session = call->session;
    const struct properties *properties = &session->properties;
    const struct property *selected = properties->items.count ? properties->items.items[properties->selected] : NULL;
    if (!selected || selected->kind != PROPERTY_LOADED)
        return (struct place){setup_writable_query_path(call->pool, &session->setup), 0};
    const struct span span = span_in_file(selected->text.span);
    return (struct place){span.source == session->network->source ? session->setup.model_path : span.source->name,
                          span_line(span)};
}

static struct place take_place(struct call *call) {
    const struct session *session = call->session;
    if (call_has_more(call) && isdigit((uint8_t)call->rest.source->text[call->rest.offset]))
        return place_of_problem(session, call_take_number(call, 1, session_problem_count(session)) - 1);
    if (call_has_more(call)) {
        call_take_choice(call, (const char *[]){"queries"}, 1);
        return place_of_queries(call);
    }
    if (session->faults.count)
        return place_of_problem(session, 0);
    const struct span span = source_place(session);
    return (struct place){session->setup.model_path, span.source ? span_line(span) : 0};
}

void run_edit(struct call *call) {
    struct shell *shell = call->shell;
    struct session *session = call->session;
    const struct place place = take_place(call);
    call_end(call);
    const struct editor_call editor = editor_prepare(call->pool, place.path, place.line);
    if (shell->lend_terminal)
        shell->lend_terminal(true);
    const int32_t status = editor_run(&editor);
    if (shell->lend_terminal)
        shell->lend_terminal(false);
    const bool has_new_queries = !session->setup.query_path && locate_queries(call->pool, session->setup.model_path);
    if (session_is_outdated(session) || session->faults.count || has_new_queries)
        run_reload(call);
    else if (status == 0)
        log_say(&session->log, STYLE_DIM, "nothing has changed");
    if (status != 0)
        call_refuse(call, "VISUAL or EDITOR names the editor, as in: export EDITOR=nano", "the editor '%s' %s",
                    editor.name, status == EDITOR_MISSING ? "could not be started" : "failed");
}
