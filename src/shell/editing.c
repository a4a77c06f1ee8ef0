// The commands that change the model or read it again.
#include "io/editor.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/counted.h"
#include "sim/files/constants.h"
#include "sim/files/outside_changes.h"
#include "sim/loading.h"
#include "sim/unsaved.h"
#include "view/source.h"

#include <ctype.h>
#include <unistd.h>

void report_faults(struct shell *shell, const struct faults *faults, bool listed) {
    struct log *log = &shell->session->log;
    shell->failed = true;
    if (listed && shell->on_screen) {
        shell->wish = VIEW_PROBLEMS;
        log_say(log, STYLE_BAD, "%s%s; 'edit' goes to the first", counted(shell->scratch, faults->count, "error"),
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
    log_say(&session->log, STYLE_PLAIN, "read the model again: %s, %s; any verdicts are out of date",
            report_count(shell, session->network->processes.count, "process"),
            report_count(shell, session->network->clocks.count - 1, "clock"));
    if (run_length(&session->run) < old_length)
        log_say(&session->log, STYLE_CHANGED, "only %u of the run's %s still fit; 'undo' brings it back",
                run_length(&session->run), report_count(shell, old_length, "step"));
    if (shell->interactive && session->setup.overrides.count)
        log_say(&session->log, STYLE_DIM, "%s in place of the file's; 'unset' ends that",
                string_join(shell->scratch, &session->setup.overrides, " "));
}

// Ctrl-C says nothing about the model, so it is not kept among its errors.
static void raise_if_interrupted(struct session *session, struct faults *faults) {
    if (faults->items[0].kind != FAULT_INTERRUPT)
        return;
    diagnostic_hint(&faults->items[0], "the model stays as it was");
    pool_raise(session->pool, &faults->items[0]);
}

struct rereading {
    struct session_setup setup;
    name_vector notes; // to be told if it loads
};

static struct rereading begin_rereading(struct session *session) {
    struct rereading rereading = {.setup = session->setup};
    setup_find_queries(session->pool, &rereading.setup);
    rereading.setup.overrides = session_standing_overrides(session, &rereading.notes);
    return rereading;
}

// `blames_files` says that errors are in the files, and not in what was typed.
static void load_again(struct call *call, const struct rereading *rereading, bool blames_files) {
    struct session *session = call->session;
    struct faults *faults = NEW(call->pool, struct faults);
    const uint32_t length = run_length(&session->run);
    const bool had_errors = session->faults.count;
    const bool had_branches = session->trunks.count;
    const int64_t changes = session->changes;
    const bool is_first = session->lacks_model;
    call->shell->playing = false;
    if (!session_load(session, rereading->setup, NULL, faults)) {
        raise_if_interrupted(session, faults);
        if (blames_files)
            session_keep_faults(session, rereading->setup, faults);
        report_faults(call->shell, faults, blames_files);
        return;
    }
    call->shell->wish = had_errors ? WISH_NO_ERRORS : WISH_NOTHING;
    if (is_first)
        shell_greet(call->shell);
    else
        report_reading(call->shell, length);
    if (had_branches && session->changes != changes)
        log_say(&session->log, STYLE_DIM, "'undo' goes back to the model as it was, with its branches");
    FOR_EACH (note, &rereading->notes)
        log_say(&session->log, STYLE_CHANGED, "%s", *note);
}

void run_reload(struct call *call) {
    struct session *session = call->session;
    call_end(call);
    if (call->shell->interactive && session->faults.count && !session->lacks_model && !session_is_outdated(session)) {
        session->faults.count = 0;
        call->shell->wish = WISH_NO_ERRORS;
        log_say(&session->log, STYLE_PLAIN, "the files are as they were");
        return;
    }
    const struct rereading rereading = begin_rereading(session);
    load_again(call, &rereading, true);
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
    if (!call_has_more(call)) {
        list_constants(call);
        return;
    }
    struct rereading rereading = begin_rereading(call->session);
    UNSHARE(call->session->pool, &rereading.setup.overrides);
    while (call_has_more(call))
        PUSH(call->session->pool, &rereading.setup.overrides, take_override(call));
    load_again(call, &rereading, false);
}

void run_unset(struct call *call) {
    struct session *session = call->session;
    if (session->setup.overrides.count == 0)
        call_refuse(call, "'set NAME=VALUE' changes one", "all constants have the values in the file");
    struct rereading rereading = begin_rereading(session);
    name_vector *overrides = &rereading.setup.overrides;
    if (!call_has_more(call))
        *overrides = (name_vector){0};
    while (call_has_more(call)) {
        const struct span word = call_take_word(call);
        const char *name = span_text(call->pool, word);
        if (overrides_without(call->pool, &session->setup.overrides, name).count == session->setup.overrides.count)
            fail_at(call->pool, word, "'unset' alone clears all", "'%s' has not been set", name);
        *overrides = overrides_without(session->pool, overrides, name);
    }
    load_again(call, &rereading, false);
}

void shell_open(struct shell *shell, struct session_setup setup, struct network *network) {
    struct session *session = shell->session;
    struct faults *faults = NEW(shell->scratch, struct faults);
    const bool had_errors = session->faults.count;
    shell->playing = false;
    if (!session_load(session, setup, network, faults)) {
        raise_if_interrupted(session, faults);
        const bool may_be_mended = shell->interactive && access(setup.model_path, R_OK) == 0;
        if (may_be_mended)
            session_keep_faults(session, setup, faults);
        report_faults(shell, faults, may_be_mended);
        return;
    }
    shell->wish = had_errors ? WISH_NO_ERRORS : WISH_NOTHING;
}

void run_open(struct call *call) {
    struct session *session = call->session;
    struct session_setup setup = session->setup;
    const struct unsaved_work unsaved = session_unsaved_here(call->pool, session);
    const int64_t changes = session->changes;
    const struct world *before = session->world;
    setup_locate(session->pool, &setup, call_take_path(call));
    setup.overrides = (name_vector){0};
    shell_open(call->shell, setup, NULL);
    if (session->world != before && !session->lacks_model)
        shell_greet(call->shell);
    if (unsaved.parts.count && session->changes != changes)
        log_say(&session->log, STYLE_CHANGED, "'undo' goes back to the last model, with %s",
                string_join(call->pool, &unsaved.parts, " and "));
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
        return (struct place){setup_writable_query_path(call->pool, &session->setup, session->network), 0};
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

static void warn_of_original(struct call *call, const char *path) {
    const struct session_setup *setup = &call->session->setup;
    const bool is_original = is_same_file(path, setup->model_path) ||
                             (setup->query_origin == QUERIES_FOUND && is_same_file(path, setup->query_path));
    if (!setup->is_bundled || !is_original || call->shell->edits_bundled_files)
        return;
    call->shell->edits_bundled_files = true;
    call_refuse(call, "copy it and 'open' the copy, or 'edit' again to change the original",
                "this file comes with Zonestep: %s", path);
}

void run_edit(struct call *call) {
    struct shell *shell = call->shell;
    struct session *session = call->session;
    const struct place place = take_place(call);
    call_end(call);
    warn_of_original(call, place.path);
    const struct editor_call editor = editor_prepare(call->pool, place.path, place.line);
    if (shell->lend_terminal)
        shell->lend_terminal(true);
    const int32_t status = editor_run(&editor);
    if (shell->lend_terminal)
        shell->lend_terminal(false);
    if (session_is_outdated(session) || session->faults.count)
        run_reload(call);
    else if (status == 0)
        log_say(&session->log, STYLE_DIM, "nothing has changed");
    if (!string_equal(place.path, session->setup.model_path))
        report_unread_queries(shell);
    if (status != 0)
        call_refuse(call, "VISUAL or EDITOR names the editor, as in: export EDITOR=nano", "the editor '%s' %s",
                    editor.name, status == EDITOR_MISSING ? "could not be started" : "failed");
}
