#include "read/syntax/lexer.h"

#include "base/text.h"
#include "base/utf8.h"

#include <string.h>

// Longer symbols come before their prefixes.
static const char *const symbols[] = {
    "-u->", "-->", "<<=", ">>=", "->", "=>", "=<", "..", ":=", "+=", "-=", "*=", "/=", "%=", "|=",
    "&=",   "^=",  "<=",  ">=",  "==", "!=", "<>", "<?", ">?", "<<", ">>", "&&", "||", "++", "--",
    "**",   "(",   ")",   "[",   "]",  "{",  "}",  ",",  ";",  ":",  ".",  "=",  "<",  ">",  "+",
    "-",    "*",   "/",   "%",   "!",  "?",  "&",  "|",  "^",  "~",  "'",  "@",  "#",
};

enum { ASCII_LAST = 127 };

struct lexer {
    struct pool *pool;
    const struct source *source;
    uint32_t at, end;
    enum dialect dialect;
    bool query;
    struct recovery *recovery;
    uint32_t unclosed; // where a comment or a string starts that takes the rest of the text, or NONE
};

static char peek(const struct lexer *lexer, uint32_t ahead) {
    return (char)(lexer->at + ahead < lexer->end ? lexer->source->text[lexer->at + ahead] : '\0');
}

static bool looking_at(const struct lexer *lexer, const char *text) {
    for (uint32_t i = 0; text[i]; i++)
        if (peek(lexer, i) != text[i])
            return false;
    return true;
}

static struct span since(const struct lexer *lexer, uint32_t start) {
    return (struct span){lexer->source, start, lexer->at - start};
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static void skip_past(struct lexer *lexer, uint32_t opening_length, const char *closing, const char *what) {
    const struct span opening = {lexer->source, lexer->at, opening_length};
    for (lexer->at += opening_length; !looking_at(lexer, closing); lexer->at++)
        if (lexer->at >= lexer->end) {
            recovery_fail_at(lexer->recovery, lexer->pool, opening,
                             string_format(lexer->pool, "end it with %s", closing), "this %s is never closed", what);
            recovery_doubt_words(lexer->recovery, since(lexer, opening.offset));
            lexer->unclosed = opening.offset;
            return;
        }
    lexer->at += (uint32_t)strlen(closing);
}

static bool continues_line(const struct lexer *lexer) {
    uint32_t ahead = 1;
    while (peek(lexer, ahead) == ' ' || peek(lexer, ahead) == '\t')
        ahead++;
    return lexer->query || peek(lexer, ahead) == '\n';
}

static void skip_blanks(struct lexer *lexer) {
    for (;;) {
        const char c = peek(lexer, 0);
        if (c == ' ' || (c >= '\t' && c <= '\r') || (c == '\\' && continues_line(lexer)))
            lexer->at++;
        else if (looking_at(lexer, "\xC2\xA0")) // a no-break space, as pasted from a page
            lexer->at += 2;
        else if (looking_at(lexer, "/*"))
            skip_past(lexer, 2, "*/", "comment");
        else if (looking_at(lexer, "//") || (c == '#' && lexer->dialect == DIALECT_TCHECKER))
            while (peek(lexer, 0) && peek(lexer, 0) != '\n')
                lexer->at++;
        else
            return;
    }
}

// Passes a mark of `length` characters and the digits after it, if there are any.
static void scan_real_part(struct lexer *lexer, struct token *token, uint32_t length) {
    if (!is_digit(peek(lexer, length)))
        return;
    token->kind = TOKEN_REAL;
    for (lexer->at += length; is_digit(peek(lexer, 0));)
        lexer->at++;
}

static void scan_number(struct lexer *lexer, struct token *token) {
    token->kind = TOKEN_NUMBER;
    for (; is_digit(peek(lexer, 0)); lexer->at++)
        token->value = min64(token->value * 10 + (peek(lexer, 0) - '0'), INT64_MAX / 100);
    if (peek(lexer, 0) == '.')
        scan_real_part(lexer, token, 1);
    if (peek(lexer, 0) == 'e' || peek(lexer, 0) == 'E')
        scan_real_part(lexer, token, peek(lexer, 1) == '-' || peek(lexer, 1) == '+' ? 2 : 1);
}

static bool is_known(const struct lexer *lexer, const char *symbol) {
    const bool uppaal_model = lexer->dialect == DIALECT_UPPAAL && !lexer->query;
    if (string_equal(symbol, "-->"))
        return lexer->query;
    if (string_equal(symbol, "=>"))
        return lexer->query || lexer->dialect == DIALECT_RED || uppaal_model;
    if (string_equal(symbol, "=<") || string_equal(symbol, "-u->"))
        return uppaal_model;
    return lexer->dialect != DIALECT_TCHECKER || !(string_equal(symbol, "--") || string_equal(symbol, "++"));
}

static const char *scan_symbol(struct lexer *lexer) {
    for (uint32_t i = 0; i < COUNT_OF(symbols); i++) {
        if (symbols[i][0] == peek(lexer, 0) && looking_at(lexer, symbols[i]) && is_known(lexer, symbols[i])) {
            lexer->at += (uint32_t)strlen(symbols[i]);
            return symbols[i];
        }
    }
    uint32_t character = 0;
    const struct span span = {lexer->source, lexer->at, utf8_decode(lexer->source->text + lexer->at, &character)};
    recovery_fail_at(lexer->recovery, lexer->pool, span,
                     "outside comments, only ASCII letters, digits and operators can be used",
                     "unexpected character '%s' (U+%04X)", span_text(lexer->pool, span), character);
    do // a word in another script is one mistake
        lexer->at++;
    while ((unsigned char)peek(lexer, 0) > ASCII_LAST || is_letter(peek(lexer, 0)));
    return "`";
}

static bool starts_word(const struct lexer *lexer) {
    const char c = peek(lexer, 0);
    return is_letter(c) || (c == '$' && lexer->dialect == DIALECT_TCHECKER) ||
           (c == '#' && lexer->dialect == DIALECT_RED && is_letter(peek(lexer, 1)));
}

static bool continues_word(const struct lexer *lexer) {
    const char c = peek(lexer, 0);
    return is_letter(c) || is_digit(c) || c == '$' || (c == '#' && lexer->dialect == DIALECT_UPPAAL) ||
           (c == '.' && lexer->dialect == DIALECT_TCHECKER && !lexer->query);
}

static struct token scan_token(struct lexer *lexer) {
    struct token token = {.kind = TOKEN_WORD};
    const uint32_t start = lexer->at;
    const char first = peek(lexer, 0);
    if (is_digit(first)) {
        scan_number(lexer, &token);
    } else if (starts_word(lexer)) {
        for (lexer->at++; continues_word(lexer);)
            lexer->at++;
    } else if (first == '"') {
        token.kind = TOKEN_STRING;
        skip_past(lexer, 1, "\"", "string");
    } else {
        token.kind = TOKEN_SYMBOL;
        token.text = scan_symbol(lexer);
    }
    token.span = since(lexer, start);
    if (!token.text)
        token.text = string_copy(lexer->pool, lexer->source->text + start, token.span.length);
    return token;
}

void lexer_scan(struct pool *pool, struct span text, enum dialect dialect, bool query, struct recovery *recovery,
                token_vector *tokens) {
    struct lexer lexer = {pool, text.source, text.offset, text.offset + text.length, dialect, query, recovery, NONE};
    uint32_t end_of_last = text.offset;
    for (skip_blanks(&lexer); lexer.at < lexer.end; skip_blanks(&lexer)) {
        PUSH(pool, tokens, scan_token(&lexer));
        end_of_last = lexer.at;
    }
    // What is missing at the end is then reported at a position that has its error already.
    tokens->count -= lexer.unclosed < end_of_last;
    end_of_last = lexer.unclosed == NONE ? end_of_last : lexer.unclosed;
    PUSH(pool, tokens, (struct token){TOKEN_END, 0, "", {text.source, end_of_last, 0}});
}
