// From a line to the command that it means.
#include "shell/shell.h"
#include "read/query/query.h"
#include "read/read.h"
#include "shell/commands.h"
#include "sim/stochastic/values.h"

#include <ctype.h>
#include <string.h>

struct execution {
    struct shell *shell;
    const char *line;
};

static struct span trimmed(const struct source *source) {
    struct span span = {source, (uint32_t)strspn(source->text, " \t"), 0};
    for (uint32_t end = source->length; end > span.offset && !span.length; end--)
        span.length = isspace((uint8_t)source->text[end - 1]) ? 0 : end - span.offset;
    return span;
}

static bool is_view(const char *word) {
    for (uint32_t view = 0; view < VIEW_COUNT; view++)
        if (string_equal(word, views[view].name))
            return true;
    return false;
}

// A first word that the model does not know, and that is close to a command, is a slip.
static void check_spelling(struct call *call, struct span first) {
    struct spelling spelling = {.word = span_text(call->pool, first)};
    const bool alone = first.length == call->rest.length;
    for (const char *next = spelling.word; *next; next++)
        if (!islower((uint8_t)*next))
            return;
    if (scope_find(call->session->network->scope, spelling.word) ||
        strstr(" not true false deadlock sup inf bounds forall exists sum ",
               string_format(call->pool, " %s ", spelling.word)))
        return;
    if (alone)
        scope_offer_names(call->session->network->scope, &spelling);
    for (uint32_t i = 0; i < command_count; i++)
        if (commands[i].run)
            spelling_offer(&spelling, commands[i].name);
    if (spelling.best || alone)
        fail_at(call->pool, first, spelling_hint(call->pool, &spelling, "'help' lists the commands"),
                "unknown command or name '%s'", spelling.word);
}

// A line without a temporal operator asks for a value, not for a verdict about the initial state.
static bool is_plain_expression(struct call *call) {
    struct diagnostic fault;
    struct query *probe = read_probe(call->session->network, call->rest, &fault);
    query_destroy(probe);
    return probe || (run_is_stochastic(&call->session->run) &&
                     is_real_expression(call->pool, call->session->network, call->rest));
}

// The command that a line stands for when it does not start with one.
static const char *implied_command(struct call *call, struct span first) {
    const char *word = span_text(call->pool, first);
    const char *after = first.source->text + first.offset + first.length;
    const bool alone = first.length == call->rest.length;
    if (properties_find_name(&call->session->properties, span_text(call->pool, call->rest)))
        return "check";
    if (strspn(word, "0123456789") == first.length && (alone || string_starts_with(after, " after ")))
        return "step";
    if (alone && is_view(word) && !is_plain_expression(call))
        return "show";
    if (!call->session->lacks_model)
        check_spelling(call, first);
    return is_plain_expression(call) ? "print" : "check";
}

static bool means_something_to_model(struct call *call) {
    struct diagnostic fault;
    struct query *query = read_query(call->session->network, call->rest, &fault);
    query_destroy(query);
    return query || is_plain_expression(call) ||
           properties_find_name(&call->session->properties, span_text(call->pool, call->rest));
}

// The command that the line starts with, unless its first word is the model's. A colon in front settles that.
static const struct command *take_command(struct call *call) {
    struct call after = *call;
    const char *word = span_text(call->pool, call_take_word(&after));
    const char *rest = after.rest.source->text + after.rest.offset;
    const struct command *command = command_find(word + (word[0] == ':'));
    if (!command)
        return NULL;
    const bool yields =
        command->traits & YIELDS || (command->abbreviation && string_equal(word, command->abbreviation));
    // "next == 1" and "wait --> done" are about a model that uses these words.
    const bool continues_expression =
        call_has_more(&after) && (strchr("=<>&|*%", rest[0]) || string_starts_with(rest, "-->"));
    if (word[0] != ':' && (continues_expression || (yields && means_something_to_model(call))))
        return NULL;
    call->rest = after.rest;
    return command;
}

static void execute(void *argument) {
    const struct execution *execution = argument;
    struct shell *shell = execution->shell;
    shell->scratch = pool_child(shell->session->pool);
    const struct source *source = source_from_string(shell->scratch, "input", execution->line);
    struct call call = {shell, shell->session, shell->scratch, commands + 1, trimmed(source)};
    const char *text = source->text + call.rest.offset;
    if (string_starts_with(text, "//@"))
        query_annotate(shell->session->pool, call.rest, &shell->annotations);
    if (call.rest.length == 0 || text[0] == '#' || string_starts_with(text, "//"))
        return;
    shell->lines++;
    struct call whole = call;
    const struct span first = call_take_word(&whole);
    const struct command *command = take_command(&call);
    call.command = command ? command : command_find(implied_command(&call, first));
    if (shell->session->properties.open.match && run_in_game(&call))
        return;
    if (shell->session->lacks_model && !(call.command->traits & NEEDS_NO_MODEL))
        call_refuse(&call, "'edit' goes to the first, and 'open' to another model", "the model has errors");
    if (call.command->traits & NEEDS_ZONES)
        call_require_zones(&call, call.command->name);
    call.command->run(&call);
}

struct failure {
    struct shell *shell;
    const struct diagnostic *fault;
};

static void log_failure(void *argument) {
    const struct failure *failure = argument;
    log_diagnostic(&failure->shell->session->log, failure->fault);
}

// Whatever happens in `body`, the session goes on.
static void guard(struct shell *shell, void (*body)(void *), void *argument) {
    struct pool *pool = shell->session->pool;
    struct diagnostic fault;
    struct diagnostic ignored;
    const bool succeeded = pool_try(pool, body, argument, &fault);
    pool_destroy(shell->scratch);
    shell->scratch = NULL;
    if (succeeded)
        return;
    shell->failed = true;
    shell->playing = false;
    if (fault.kind == FAULT_INTERRUPT)
        pool_budget(pool)->interrupted = false;
    pool_try(pool, log_failure, &(struct failure){shell, &fault}, &ignored);
}

void shell_execute(struct shell *shell, const char *line) {
    guard(shell, execute, &(struct execution){shell, line});
}

bool shell_is_command(const char *word) {
    return command_find(word) != NULL;
}

static void poll_checks(void *argument) {
    struct shell *shell = argument;
    struct session *session = shell->session;
    const struct check_limits limits = {session->setup.verify, session->setup.timeout, session->setup.memory};
    for (const struct property *done = NULL; (done = checks_poll(&session->checks, session->network, limits));) {
        shell->scratch = shell->scratch ? shell->scratch : pool_child(session->pool);
        (done->certification.is_latest ? report_certificate : report_property)(shell, done);
        if (!checks_busy(&session->checks))
            report_summary(shell);
        if (done->kind == PROPERTY_GOTO && done->result.trace && done->result.verdict == VERDICT_VIOLATED)
            open_property_trace(shell, done);
    }
}

bool shell_poll(struct shell *shell) {
    guard(shell, poll_checks, shell);
    return checks_busy(&shell->session->checks);
}

static void play_step(void *argument) {
    struct shell *shell = argument;
    shell->scratch = pool_child(shell->session->pool);
    (shell->session->properties.open.match ? play_one_line : play_one_step)(shell);
}

void shell_play_step(struct shell *shell) {
    guard(shell, play_step, shell);
}

bool shell_interrupt(struct shell *shell) {
    const bool was_active = shell->playing || checks_busy(&shell->session->checks);
    shell->playing = false;
    checks_cancel(&shell->session->checks);
    return was_active;
}
