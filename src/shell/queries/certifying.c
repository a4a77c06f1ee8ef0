// The command that has a verdict proved, and what it says in the end.
#include "io/output.h"
#include "shell/commands.h"

#include <string.h>

// Takes "to FILE" off the end of the arguments, unless that belongs to a query's name. NULL if there is none.
static const char *take_destination(struct call *call) {
    const char *text = string_format(call->pool, " %s", span_text(call->pool, call->rest));
    const char *word = strstr(text, " to ");
    if (!word || properties_find_name(&call->session->properties, text + 1))
        return NULL;
    const uint32_t before = (uint32_t)(word - text);
    struct call tail = *call;
    tail.rest = (struct span){call->rest.source, call->rest.offset + before, call->rest.length - before};
    call_take_word(&tail);
    call->rest.length = before ? before - 1 : 0;
    return call_take_output_path(&tail);
}

static bool is_decided(const struct property *property) {
    return property->status == STATUS_ANSWERED && !property->stale && property->result.verdict <= VERDICT_VIOLATED;
}

static void certify_all(struct call *call) {
    struct session *session = call->session;
    bool has_any = false;
    FOR_EACH (item, &session->properties.items) {
        struct property *property = *item;
        if (property->kind > PROPERTY_TYPED || !is_decided(property) || property_has_run(property) ||
            property->result.estimate)
            continue;
        checks_certify(&session->checks, property, NULL);
        has_any = true;
    }
    if (!has_any)
        call_refuse(call, "'check' decides the queries", "no query has a verdict that needs a certificate");
}

void run_certify(struct call *call) {
    if (string_equal(span_text(call->pool, call->rest), "all")) {
        certify_all(call);
        return;
    }
    const char *path = take_destination(call);
    struct property *property = call_take_property(call);
    if (property->kind > PROPERTY_TYPED)
        call_refuse(call, "type it as a formula", "only a formula about the initial state can be certified");
    if (!is_decided(property))
        call_refuse(call,
                    property->status == STATUS_QUEUED || property->status == STATUS_RUNNING ? "wait for it"
                                                                                            : "check it first",
                    "that query is neither satisfied nor violated yet");
    checks_certify(&call->session->checks, property, string_keep(call->session->pool, path));
}

void report_certificate(struct shell *shell, const struct property *property) {
    struct log *log = &shell->session->log;
    const struct certification *certification = &property->certification;
    const struct result *result = &certification->result;
    if (!property_is_certified(property)) {
        log_say(log, STYLE_CHANGED, "not certified: %s", property_title(property));
        log_diagnostic(log, &result->fault);
        shell->failed |= result->fault.kind != FAULT_INTERRUPT;
        return;
    }
    log_say(log, STYLE_GOOD, "certified as %s: %s (%.2f s)", verdict_name(property->result.verdict),
            property_title(property), result->seconds);
    FOR_EACH (finding, &result->findings)
        log_say(log, STYLE_PLAIN, "  %s", *finding);
    if (!certification->path)
        return;
    output_write(shell->scratch, certification->path, certification->file.bytes.items, certification->file.bytes.count);
    log_say(log, STYLE_PLAIN, "  saved in %s", certification->path);
}
