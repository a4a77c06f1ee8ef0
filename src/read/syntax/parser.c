#include "read/syntax/parser.h"

#include "base/text.h"

#include <string.h>

void parser_open(struct parser *parser, struct span text) {
    parser->tokens.count = parser->at = parser->quiet_until = 0;
    lexer_scan(parser->pool, text, parser->dialect, parser->parse_modal != NULL, parser->recovery, &parser->tokens);
}

const struct token *parser_peek(const struct parser *parser, uint32_t ahead) {
    return &parser->tokens.items[min64((int64_t)parser->at + ahead, parser->tokens.count - 1)];
}

bool parser_at_end(const struct parser *parser) {
    return parser_peek(parser, 0)->kind == TOKEN_END;
}

const struct token *parser_next(struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    parser->at += !parser_at_end(parser);
    return token;
}

bool parser_is(const struct parser *parser, uint32_t ahead, const char *text) {
    const char *actual = parser_peek(parser, ahead)->text;
    return actual[0] == text[0] && string_equal(actual, text);
}

bool parser_sees(const struct parser *parser, const char *text) {
    return parser_is(parser, 0, text);
}

bool parser_accept(struct parser *parser, const char *text) {
    const bool seen = parser_sees(parser, text);
    parser->at += seen;
    return seen;
}

bool parser_follows(const struct parser *parser, const char *words) {
    return parser->at > 0 && parser->at <= parser->tokens.count &&
           token_is_among(&parser->tokens.items[parser->at - 1], words);
}

void parser_quieten(struct parser *parser) {
    parser->quiet_until = parser->at + 3;
}

bool token_is_among(const struct token *token, const char *words) {
    const size_t length = strlen(token->text);
    for (const char *found = length ? strstr(words, token->text) : NULL; found; found = strstr(found + 1, token->text))
        if ((found == words || found[-1] == ' ') && (found[length] == ' ' || found[length] == '\0'))
            return true;
    return false;
}

static const char *suggestion(const struct parser *parser, const char *words, const char *otherwise) {
    struct spelling spelling = {.word = parser_peek(parser, 0)->text};
    for (const char *word = words; word && *word && parser_peek(parser, 0)->kind == TOKEN_WORD;) {
        const size_t length = strcspn(word, " ");
        spelling_offer(&spelling, string_copy(parser->pool, word, length));
        word += length + (word[length] == ' ');
    }
    return spelling_hint(parser->pool, &spelling, otherwise);
}

void parser_fail(const struct parser *parser, const char *what, const char *words) {
    struct pool *pool = parser->pool;
    const struct token *token = parser_peek(parser, 0);
    if (token->kind == TOKEN_END)
        fail_at(pool, token->span, string_format(pool, "add %s", what), "expected %s, but the text ends", what);
    const char *hint = string_format(pool, "insert %s, or look for a slip just before this", what);
    fail_at(pool, token->span, suggestion(parser, words, hint), "expected %s, but found '%s'", what, token->text);
}

static void fail_for_brace(void *parser) {
    parser_fail(parser, "'{'", NULL);
}

// It was left out, and does not just come later, if a word stands in its place and the line has none.
static bool lacks_opening_brace(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    const char *text = token->span.source->text + token->span.offset;
    return token->kind == TOKEN_WORD && text[strcspn(text, "{\n")] != '{';
}

// A recovery goes on as if a forgotten semicolon or opening brace were there.
void parser_expect(struct parser *parser, const char *text) {
    if (parser_accept(parser, text))
        return;
    const struct span found = parser_peek(parser, 0)->span;
    const struct span before = parser->at > 0 ? parser->tokens.items[parser->at - 1].span : found;
    const bool may_guess = parser->at >= parser->quiet_until;
    if (may_guess && string_equal(text, ";") && before.source == found.source && span_line(before) < span_line(found))
        recovery_fail_at(parser->recovery, parser->pool, (struct span){before.source, before.offset + before.length, 0},
                         "add ';' here", "expected ';' at the end of this line");
    else if (may_guess && string_equal(text, "{") && lacks_opening_brace(parser))
        recovery_try(parser->recovery, NULL, fail_for_brace, parser);
    else
        parser_fail(parser, string_format(parser->pool, "'%s'", text), text);
    parser_quieten(parser);
}

void parser_expect_end(struct parser *parser) {
    if (parser_at_end(parser))
        return;
    const struct token *token = parser_peek(parser, 0);
    fail_at(parser->pool, token->span, suggestion(parser, "and or imply", "remove it, or put an operator before it"),
            "unexpected '%s'", token->text);
}

const struct token *parser_word(struct parser *parser, const char *what) {
    if (parser_peek(parser, 0)->kind != TOKEN_WORD)
        parser_fail(parser, what, NULL);
    return parser_next(parser);
}

const struct syntax *parser_name(struct parser *parser, const char *what) {
    const struct token *word = parser_word(parser, what);
    return syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_NAME, .name = word->text, .span = word->span});
}

struct span parser_since(const struct parser *parser, const struct token *first) {
    return parser->at > 0 ? span_join(first->span, parser->tokens.items[parser->at - 1].span) : first->span;
}

void parser_note_version(struct parser *parser, enum version version, struct span span, const char *what) {
    if (!parser->only_in[version].what)
        parser->only_in[version] = (struct departure){span, what};
}

void parser_note_departure(struct parser *parser, struct span span, const char *what) {
    PUSH(parser->pool, &parser->departures, (struct departure){span, what});
}

bool parser_tolerate(struct parser *parser, const char *text, const char *what) {
    if (parser_sees(parser, text))
        parser_note_departure(parser, parser_peek(parser, 0)->span, what);
    return parser_accept(parser, text);
}

void parser_descend(struct parser *parser) {
    if (++parser->nesting > DEEPEST_NESTING)
        fail_at(parser->pool, parser_peek(parser, 0)->span, "split it into smaller parts",
                "this is nested deeper than the limit of %d levels", DEEPEST_NESTING);
}

void parser_ascend(struct parser *parser) {
    parser->nesting--;
}
