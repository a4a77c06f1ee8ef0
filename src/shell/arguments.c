// Taking the arguments of a command apart.
#include "shell/commands.h"

#include <stdlib.h>
#include <string.h>

static const char *text_of(struct span span) {
    return span.source->text + span.offset;
}

static void skip(struct call *call, uint32_t length) {
    while (length < call->rest.length && strchr(" \t", text_of(call->rest)[length]))
        length++;
    call->rest.offset += length;
    call->rest.length -= length;
}

static const char *usage(struct call *call) {
    return string_format(call->pool, "write: %s %s", call->command->name, call->command->arguments);
}

bool call_has_more(const struct call *call) {
    return call->rest.length > 0;
}

static struct span take(struct call *call, size_t length) {
    if (!call_has_more(call))
        fail_at(call->pool, call->rest, usage(call), "'%s' needs more", call->command->name);
    const struct span taken = {call->rest.source, call->rest.offset,
                               (uint32_t)min64((int64_t)length, call->rest.length)};
    skip(call, taken.length);
    return taken;
}

struct span call_take_word(struct call *call) {
    return take(call, strcspn(text_of(call->rest), " \t"));
}

struct span call_take_rest(struct call *call) {
    return take(call, call->rest.length);
}

const char *call_take_path(struct call *call) {
    const struct span span = call_take_rest(call);
    const char *text = text_of(span);
    const size_t quoted = span.length > 2 && strchr("\"'", text[0]) && text[span.length - 1] == text[0];
    const char *path = string_copy(call->pool, text + quoted, span.length - 2 * quoted);
    const char *home = getenv("HOME");
    return home && string_starts_with(path, "~/") ? string_format(call->pool, "%s%s", home, path + 1) : path;
}

uint32_t call_take_number(struct call *call, uint32_t low, uint32_t high) {
    const struct span word = call_take_word(call);
    int64_t number = 0;
    if (!string_to_integer(span_text(call->pool, word), INT64_MIN, INT64_MAX, &number))
        fail_at(call->pool, word, usage(call), "expected a number");
    if (number < low || number > high)
        fail_at(call->pool, word,
                low > high ? "there is none" : string_format(call->pool, "give a number from %u to %u", low, high),
                "%lld is out of range", (long long)number);
    return (uint32_t)number;
}

uint32_t call_take_count(struct call *call, uint32_t otherwise) {
    const uint32_t count = call_has_more(call) ? call_take_number(call, 1, LONGEST_RUN) : otherwise;
    call_end(call);
    return count;
}

struct rational call_take_time(struct call *call) {
    const struct span word = call_take_word(call);
    struct rational time;
    if (!rational_parse(span_text(call->pool, word), &time))
        fail_at(call->pool, word, "write it as 3, 7/2 or 0.5", "this is not a length of time");
    return time;
}

uint32_t call_take_choice(struct call *call, const char *const *words, uint32_t count) {
    const struct span word = call_take_word(call);
    struct spelling spelling = {.word = span_text(call->pool, word)};
    struct text choices = {.pool = call->pool};
    for (uint32_t i = 0; i < count; i++) {
        if (string_equal(spelling.word, words[i]))
            return i;
        spelling_offer(&spelling, words[i]);
        text_add(&choices, "%s%s", i ? ", " : "write one of: ", words[i]);
    }
    fail_at(call->pool, word, spelling_hint(call->pool, &spelling, text_string(&choices)), "'%s' does not fit here",
            spelling.word);
}

uint32_t call_find_process(struct call *call, struct span name) {
    const struct network *network = call->session->network;
    struct spelling spelling = {.word = span_text(call->pool, name)};
    const uint32_t process = network_find_process(network, spelling.word);
    if (process != NONE)
        return process;
    FOR_EACH (candidate, &network->processes)
        spelling_offer(&spelling, candidate->name);
    fail_at(call->pool, name, spelling_hint(call->pool, &spelling, "'show processes' lists them"),
            "there is no process '%s'", spelling.word);
}

void call_end(struct call *call) {
    if (call_has_more(call))
        fail_at(call->pool, call->rest, usage(call), "this is more than '%s' takes", call->command->name);
}

void call_require_zones(struct call *call, const char *what) {
    if (run_is_stochastic(&call->session->run))
        call_refuse(call, "'mode symbolic' starts a run with zones, if the model allows them",
                    "'%s' needs zones, and does not apply to a stochastic run", what);
}

void call_refuse(struct call *call, const char *hint, const char *format, ...) {
    struct text message = {.pool = call->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&message, format, arguments);
    va_end(arguments);
    fail_at(call->pool, (struct span){0}, hint, "%s", text_string(&message));
}

struct span call_keep(struct call *call, struct span text) {
    const struct source *source =
        source_from_string(call->session->pool, text.source->name, string_copy(call->pool, text_of(text), text.length));
    return (struct span){source, 0, source->length};
}
