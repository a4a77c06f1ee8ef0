#include "base/text.h"
#include "read/query/expectation.h"
#include "read/query/query.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_OPENING = 15 };

struct splitter {
    struct pool *pool;
    const struct source *source;
    uint32_t at, end;
    struct query_text next;
    query_text_vector *queries; // those of earlier lines
    const char *comment;        // the latest run of comments, or NULL
    uint32_t comment_end;
    bool comment_opens; // nothing comes before it in the text
};

static bool sees(const struct splitter *splitter, const char *text) {
    return splitter->at + strlen(text) <= splitter->end &&
           string_starts_with(splitter->source->text + splitter->at, text);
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
    if (string_equal(key.word, "expect"))
        splitter->next.expected = expectation_from_annotation(pool, comment, value);
}

// As in UPPAAL, "EXPECT:" is about the last query whose line has ended.
static bool note_expectation(const struct splitter *splitter, struct span comment) {
    const char *expected = expectation_from_comment(comment);
    if (expected && splitter->queries && splitter->queries->count)
        LAST(splitter->queries).expected = expected;
    return expected;
}

// Whether an empty line comes between the latest comment and a position.
static bool is_set_apart(const struct splitter *splitter, uint32_t position) {
    const char *text = splitter->source->text;
    for (uint32_t at = splitter->comment_end; at < position; at++)
        if (text[at] == '\n' && text[at + 1 + strspn(text + at + 1, " \t")] == '\n')
            return true;
    return false;
}

// Appends the words of a comment, without the marks that start its lines and without annotations.
static void add_prose(struct text *prose, const char *text, const char *end) {
    while (text < end) {
        const char *newline = memchr(text, '\n', (size_t)(end - text));
        const char *stop = newline ? newline : end;
        text += strspn(text, " \t");
        const bool is_annotation = string_starts_with(text, "//@");
        text += strspn(text, "/*");
        if (!is_annotation && text + strspn(text, " \t-=*/") < stop) {
            text_separate(prose, " ");
            text_add(prose, "%s", string_tidy(prose->pool, text, (size_t)(stop - text)));
        }
        text = stop + 1;
    }
}

// A comment on the line of a query is not about the next one.
static void note_comment(struct splitter *splitter, uint32_t start, uint32_t end) {
    if (splitter->next.span.source)
        return;
    if (splitter->comment && is_set_apart(splitter, start)) {
        splitter->comment = NULL;
        splitter->comment_opens = false;
    }
    struct text prose = {.pool = splitter->pool};
    text_add(&prose, "%s", splitter->comment ? splitter->comment : "");
    add_prose(&prose, splitter->source->text + start, splitter->source->text + end);
    splitter->comment = text_string(&prose);
    splitter->comment_end = splitter->at;
}

static void start_query(struct splitter *splitter, struct span piece) {
    const bool is_about_file = splitter->comment && splitter->comment_opens && is_set_apart(splitter, piece.offset);
    splitter->next.span = piece;
    splitter->next.comment = splitter->comment && splitter->comment[0] && !is_about_file ? splitter->comment : NULL;
    splitter->comment = NULL;
    splitter->comment_opens = false;
}

static bool skip_comment(struct splitter *splitter) {
    const uint32_t start = splitter->at;
    if (sees(splitter, "/*")) {
        for (splitter->at += 2; !sees(splitter, "*/"); splitter->at++)
            if (splitter->at >= splitter->end)
                fail_at(splitter->pool, (struct span){splitter->source, start, 2}, "end it with */",
                        "this comment is never closed");
        splitter->at += 2;
        if (!note_expectation(splitter, (struct span){splitter->source, start, splitter->at - start}))
            note_comment(splitter, start, splitter->at - 2);
    } else if (sees(splitter, "//")) {
        const bool annotation = sees(splitter, "//@");
        while (splitter->at < splitter->end && !sees(splitter, "\n"))
            splitter->at++;
        if (annotation)
            annotate(splitter, (struct span){splitter->source, start, splitter->at - start});
        note_comment(splitter, start, splitter->at);
    }
    return splitter->at > start;
}

static void finish_query(struct splitter *splitter) {
    const struct span span = splitter->next.span;
    if (!span.source)
        return;
    if (strspn(span.source->text + span.offset, "-=") < span.length) // not just a separating line
        PUSH(splitter->pool, splitter->queries, splitter->next);
    splitter->next = (struct query_text){0};
}

// Copies the word that `text` starts with, if that is short enough to open a query, and returns what follows it.
static const char *split_word(const char *text, char word[LONGEST_OPENING + 1]) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    const size_t kept = length > LONGEST_OPENING ? 0 : length;
    memcpy(word, text, kept);
    word[kept] = '\0';
    return text + length;
}

// One of RED's tasks runs to its semicolon, over any number of lines.
static bool is_open_task(struct span span) {
    if (!span.source)
        return false;
    const char *text = span.source->text + span.offset;
    int32_t depth = 0;
    for (uint32_t i = 0; i < span.length; i++)
        depth += (text[i] == '{') - (text[i] == '}');
    char word[LONGEST_OPENING + 1];
    const char *rest = split_word(text, word);
    const char *next = rest + strspn(rest, " \t\n");
    return token_is_among(&(struct token){.text = word}, RED_TASK_WORDS) && next > rest && !strchr("=<>-", *next) &&
           (depth > 0 || text[span.length - 1] != ';');
}

void query_annotate(struct pool *pool, struct span comment, struct query_text *query) {
    struct splitter splitter = {pool, comment.source, comment.offset, comment.offset + comment.length, .next = *query};
    while (splitter.at < splitter.end)
        splitter.at += !sees(&splitter, "//") || !skip_comment(&splitter);
    *query = splitter.next;
    struct text prose = {.pool = pool};
    add_prose(&prose, comment.source->text + comment.offset, comment.source->text + splitter.end);
    if (prose.bytes.count > 0)
        query->comment = text_string(&prose);
}

bool query_starts_line(const char *line) {
    static const struct {
        const char *words, *followers;
    } openings[] = {
        {"AG AF EG EF Pr strategy", " "},
        {"sup inf simulate", "{:[ "},
        {"Pr minPr maxPr", "["},
        {"minE maxE saveStrategy loadStrategy", "({"},
        {"bounds control control_t sat refinement consistency specification implementation", "{:*"},
    };
    char word[LONGEST_OPENING + 1];
    const char *rest = split_word(line, word);
    const struct token first = {.text = word};
    for (uint32_t i = 0; *rest && i < COUNT_OF(openings); i++)
        if (token_is_among(&first, openings[i].words) && strchr(openings[i].followers, *rest))
            return true;
    if (token_is_among(&first, "A E") &&
        (string_starts_with(rest, "[]") || string_starts_with(rest, "<>") || string_starts_with(rest, "[<=")))
        return true;
    const char *arrow = strstr(line, "-->");
    return arrow && arrow != line;
}

// The next character, or all of a string that is closed on its line: a file name may hold what looks like a comment.
static struct span take_piece(struct splitter *splitter) {
    const char *text = splitter->source->text + splitter->at;
    const uint32_t closing = text[0] == '"' ? 1 + (uint32_t)strcspn(text + 1, "\"\n") : 0;
    const bool closed = text[closing] == '"' && splitter->at + closing < splitter->end;
    const struct span piece = {splitter->source, splitter->at, closed ? closing + 1 : 1};
    splitter->at += piece.length;
    return piece;
}

static void split(struct pool *pool, struct span text, bool has_tasks, query_text_vector *queries) {
    struct splitter splitter = {
        pool, text.source, text.offset, text.offset + text.length, .queries = queries, .comment_opens = true};
    bool continued = false;
    while (splitter.at < splitter.end) {
        if (skip_comment(&splitter))
            continue;
        const struct span piece = take_piece(&splitter);
        const char c = text.source->text[piece.offset];
        if (c == '\n' && !continued && !(has_tasks && is_open_task(splitter.next.span)))
            finish_query(&splitter);
        if (c == ' ' || c == '\t')
            continue;
        continued = c == '\\';
        if (c != '\n' && !continued && splitter.next.span.source)
            splitter.next.span = span_join(splitter.next.span, piece);
        else if (c != '\n' && !continued)
            start_query(&splitter, piece);
    }
    finish_query(&splitter);
}

void query_split(struct pool *pool, struct span text, query_text_vector *queries) {
    split(pool, text, false, queries);
}

void query_split_tasks(struct pool *pool, struct span text, query_text_vector *queries) {
    split(pool, text, true, queries);
}
