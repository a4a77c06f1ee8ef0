// The command that compares two models. It has the operands and options of 'zonestep compare'.
#include "read/operands.h"
#include "shell/commands.h"

#include <string.h>

static int next_character(const struct call *call) {
    return call_has_more(call) ? call->rest.source->text[call->rest.offset] : '\0';
}

// A name may be in quotes.
static struct operand take_operand(struct call *call) {
    const int quote = next_character(call);
    struct span span = call_take_word(call);
    while ((quote == '"' || quote == '\'') && call_has_more(call) &&
           (span.length == 1 || span.source->text[span.offset + span.length - 1] != quote))
        span = span_join(span, call_take_word(call));
    struct call alone = *call;
    alone.rest = span;
    return operand_named(call->session->pool, string_keep(call->session->pool, call_take_path(&alone)));
}

static void take_events(struct call *call, name_vector *events) {
    const struct span word = call_take_word(call);
    for (const char *rest = span_text(call->pool, word); rest;
         rest = strchr(rest, ',') ? strchr(rest, ',') + 1 : NULL) {
        if (strcspn(rest, ",") == 0)
            fail_at(call->pool, word, "write the events between commas, without blanks", "an event is missing here");
        PUSH(call->session->pool, events, string_copy(call->session->pool, rest, strcspn(rest, ",")));
    }
}

// The value of an option may follow it directly, as in "-DN=3", or after an equals sign.
static uint32_t take_option(struct call *call, const char *const *options, uint32_t count) {
    const char *text = call->rest.source->text + call->rest.offset;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t length = (uint32_t)strlen(options[i]) + (options[i][1] == '-');
        const bool is_joined = string_starts_with(text, options[i]) && length < strcspn(text, " \t") &&
                               (options[i][1] != '-' || text[length - 1] == '=');
        if (is_joined) {
            call->rest = (struct span){call->rest.source, call->rest.offset + length, call->rest.length - length};
            return i;
        }
    }
    return call_take_choice(call, options, count);
}

static const struct comparison_query *take_comparison(struct call *call) {
    enum { RELATION, HIDE, DEFINE };
    static const char *const options[] = {[RELATION] = "--relation", [HIDE] = "--hide", [DEFINE] = "-D"};
    struct session *session = call->session;
    struct comparison_query comparison = {
        .operands = {{.path = string_keep(session->pool, session->setup.model_path)}}};
    uint32_t relation = 0;
    name_vector hidden = {0};
    comparison.operands[1] = take_operand(call);
    if (call_has_more(call) && next_character(call) != '-') {
        comparison.operands[0] = comparison.operands[1];
        comparison.operands[1] = take_operand(call);
    }
    while (call_has_more(call)) {
        const uint32_t option = take_option(call, options, COUNT_OF(options));
        if (option == RELATION)
            relation = call_take_choice(call, relation_names, RELATION_COUNT);
        else if (option == HIDE)
            take_events(call, &hidden);
        else
            PUSH(session->pool, &comparison.overrides, span_text(session->pool, call_take_word(call)));
    }
    comparison.relation = relation_numbered(relation, hidden);
    return pool_copy(session->pool, &comparison, sizeof comparison);
}

void run_compare(struct call *call) {
    struct properties *properties = &call->session->properties;
    const struct span text = call->rest;
    const struct comparison_query *comparison = take_comparison(call);
    struct property *property = NULL;
    FOR_EACH (known, &properties->items)
        if ((*known)->kind == PROPERTY_COMPARISON &&
            string_equal(span_text(call->pool, (*known)->text.span), span_text(call->pool, text)))
            property = *known;
    if (!property) {
        const char *title = string_format(properties->pool, "compare %s", span_text(call->pool, text));
        property = properties_add(properties, PROPERTY_COMPARISON, (struct query_text){.span = call_keep(call, text)});
        property->formula = title; // a path is no formula, in which "//" would start a comment
        property->comparison = comparison;
    }
    checks_enqueue(&call->session->checks, property);
}
