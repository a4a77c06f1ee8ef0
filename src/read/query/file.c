#include "base/text.h"
#include "read/query/query.h"

#include <string.h>

struct splitter {
    struct pool *pool;
    const struct source *source;
    uint32_t at, end;
    struct query_text next;
};

static bool sees(const struct splitter *splitter, const char *text) {
    return splitter->at + strlen(text) <= splitter->end && string_starts_with(splitter->source->text + splitter->at, text);
}

static bool is_expectation(const char *value) {
    int64_t number = 0;
    return string_equal(value, "satisfied") || string_equal(value, "violated") || string_equal(value, "unbounded") ||
           (strspn(value, "<>") == 1 && string_to_integer(value + 1 + (value[1] == '='), INT32_MIN, INT32_MAX, &number));
}

static void annotate(struct splitter *splitter, struct span comment) {
    struct pool *pool = splitter->pool;
    const char *text = comment.source->text + comment.offset + 3;
    const char *colon = memchr(text, ':', comment.length - 3);
    if (!colon)
        return;
    struct spelling key = {.word = string_tidy(pool, text, (size_t)(colon - text))};
    const char *value = string_tidy(pool, colon + 1, (size_t)(text + comment.length - 3 - colon - 1));
    spelling_offer(&key, "name");
    spelling_offer(&key, "expect");
    if (key.best && key.distance > 0) // a misspelt expectation must not be dropped in silence
        fail_at(pool, comment, spelling_hint(pool, &key, NULL), "unknown annotation '%s'", key.word);
    if (string_equal(key.word, "name"))
        splitter->next.name = value;
    if (!string_equal(key.word, "expect"))
        return;
    struct spelling verdict = {.word = value};
    spelling_offer(&verdict, "satisfied");
    spelling_offer(&verdict, "violated");
    if (!is_expectation(value))
        fail_at(pool, comment, spelling_hint(pool, &verdict, "expect satisfied, violated, unbounded or a bound such as <=5"),
                "'%s' is not a verdict", value);
    splitter->next.expected = value;
}

static bool skip_comment(struct splitter *splitter) {
    const uint32_t start = splitter->at;
    if (sees(splitter, "/*")) {
        for (splitter->at += 2; !sees(splitter, "*/"); splitter->at++)
            if (splitter->at >= splitter->end)
                fail_at(splitter->pool, (struct span){splitter->source, start, 2}, "end it with */", "this comment is never closed");
        splitter->at += 2;
    } else if (sees(splitter, "//")) {
        const bool annotation = sees(splitter, "//@");
        while (splitter->at < splitter->end && !sees(splitter, "\n"))
            splitter->at++;
        if (annotation)
            annotate(splitter, (struct span){splitter->source, start, splitter->at - start});
    }
    return splitter->at > start;
}

static void finish_query(struct splitter *splitter, query_text_vector *queries) {
    const struct span span = splitter->next.span;
    if (!span.source)
        return;
    if (strspn(span.source->text + span.offset, "-=") < span.length) // not just a separating line
        PUSH(splitter->pool, queries, splitter->next);
    splitter->next = (struct query_text){0};
}

void query_split(struct pool *pool, struct span text, query_text_vector *queries) {
    struct splitter splitter = {pool, text.source, text.offset, text.offset + text.length, {{0}, NULL, NULL}};
    bool continued = false;
    while (splitter.at < splitter.end) {
        if (skip_comment(&splitter))
            continue;
        const struct span character = {text.source, splitter.at++, 1};
        const char c = text.source->text[character.offset];
        if (c == '\n' && !continued)
            finish_query(&splitter, queries);
        if (c == ' ' || c == '\t')
            continue;
        continued = c == '\\';
        if (c != '\n' && !continued)
            splitter.next.span = splitter.next.span.source ? span_join(splitter.next.span, character) : character;
    }
    finish_query(&splitter, queries);
}
