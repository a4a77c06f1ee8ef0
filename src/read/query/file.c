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
    return splitter->at + strlen(text) <= splitter->end &&
           string_starts_with(splitter->source->text + splitter->at, text);
}

static bool is_expectation(const char *value) {
    int64_t number = 0;
    return string_equal(value, "satisfied") || string_equal(value, "violated") || string_equal(value, "unbounded") ||
           (strspn(value, "<>") == 1 &&
            string_to_integer(value + 1 + (value[1] == '='), INT32_MIN, INT32_MAX, &number));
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
        fail_at(pool, comment,
                spelling_hint(pool, &verdict, "expect satisfied, violated, unbounded or a bound such as <=5"),
                "'%s' is not a verdict", value);
    splitter->next.expected = value;
}

static bool skip_comment(struct splitter *splitter) {
    const uint32_t start = splitter->at;
    if (sees(splitter, "/*")) {
        for (splitter->at += 2; !sees(splitter, "*/"); splitter->at++)
            if (splitter->at >= splitter->end)
                fail_at(splitter->pool, (struct span){splitter->source, start, 2}, "end it with */",
                        "this comment is never closed");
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

// One of RED's tasks runs to its semicolon, over any number of lines.
static bool is_open_task(struct span span) {
    if (!span.source)
        return false;
    const char *text = span.source->text + span.offset;
    int32_t depth = 0;
    for (uint32_t i = 0; i < span.length; i++)
        depth += (text[i] == '{') - (text[i] == '}');
    const size_t length = strcspn(text, " \t\n");
    const char *next = text + length + strspn(text + length, " \t\n");
    char word[16] = "";
    memcpy(word, text, (size_t)min64((int64_t)length, sizeof word - 1));
    return token_is_among(&(struct token){.text = word}, RED_TASK_WORDS) && !strchr("=<>-", *next) &&
           (depth > 0 || text[span.length - 1] != ';');
}

void query_annotate(struct pool *pool, struct span comment, struct query_text *query) {
    struct splitter splitter = {pool, comment.source, comment.offset, comment.offset + comment.length, *query};
    while (splitter.at < splitter.end)
        splitter.at += !sees(&splitter, "//") || !skip_comment(&splitter);
    *query = splitter.next;
}

bool query_starts_line(const char *line) {
    static const char *const openings[] = {"A[]", "E<>", "A<>", "E[]", "Pr[", "Pr ", "AG ", "AF ", "EG ", "EF "};
    static const char *const words[] = {"sup", "inf", "simulate"};
    for (uint32_t i = 0; i < COUNT_OF(openings); i++)
        if (string_starts_with(line, openings[i]))
            return true;
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        if (string_starts_with(line, words[i]) && strchr("{:[ ", line[strlen(words[i])]))
            return true;
    const char *arrow = strstr(line, "-->");
    return arrow && arrow != line;
}

void query_split(struct pool *pool, struct span text, query_text_vector *queries) {
    struct splitter splitter = {pool, text.source, text.offset, text.offset + text.length, .next = {.name = NULL}};
    bool continued = false;
    while (splitter.at < splitter.end) {
        if (skip_comment(&splitter))
            continue;
        const struct span character = {text.source, splitter.at++, 1};
        const char c = text.source->text[character.offset];
        if (c == '\n' && !continued && !is_open_task(splitter.next.span))
            finish_query(&splitter, queries);
        if (c == ' ' || c == '\t')
            continue;
        continued = c == '\\';
        if (c != '\n' && !continued)
            splitter.next.span = splitter.next.span.source ? span_join(splitter.next.span, character) : character;
    }
    finish_query(&splitter, queries);
}
