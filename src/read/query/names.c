// A TChecker model may use a keyword of queries as a name, and any text at all as a label. Where a query can mean such
// a name, it does. The name then goes by an alias in quotes, which no part of the parser takes for a keyword.
#include "base/text.h"
#include "read/query/query.h"
#include "read/syntax/expression.h"

#include <string.h>

enum { MOST_TOKENS_IN_NAME = 16 };

static const struct symbol *model_symbol(const struct translator *translator, const char *name) {
    return scope_find(translator->query->network->scope, name);
}

static const char *add_alias(struct translator *translator, const struct symbol *symbol) {
    struct symbol alias = *symbol;
    alias.name = string_format(translator->query->pool, "\"%s\"", symbol->name);
    if (!scope_member(translator->elaborator.scope, alias.name))
        scope_add(translator->elaborator.scope, alias);
    return alias.name;
}

static void warn_of_name(struct translator *translator, struct span span, const char *name) {
    query_warn(translator->query, span,
               string_format(translator->query->pool, "'%s' is read as the model's name, not as query syntax", name),
               "put it in double quotes to say so, or rename it");
}

// "name" is the label or other name that is spelt so.
static void resolve_quoted(struct translator *translator, struct token *token) {
    const char *name = string_copy(translator->query->pool, token->text + 1, strlen(token->text) - 2);
    token->kind = TOKEN_WORD;
    if (model_symbol(translator, token->text)) // a label that a variable hides
        return;
    const struct syntax use = {.kind = SYNTAX_NAME, .name = name, .span = token->span};
    token->text = add_alias(translator, elaborate_symbol(&translator->elaborator, &use));
}

static bool touch(const struct token *first, const struct token *second) {
    return second->kind != TOKEN_END && first->span.offset + first->span.length == second->span.offset;
}

// Makes one token of the longest run from here that spells a name, such as cs-1 or not.ready.
static bool resolve_run(struct translator *translator, struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct symbol *found = NULL;
    uint32_t last = 0;
    for (uint32_t i = 1; i < MOST_TOKENS_IN_NAME && touch(first + i - 1, first + i); i++) {
        const struct symbol *symbol =
            model_symbol(translator, span_text(parser->pool, span_join(first->span, first[i].span)));
        found = symbol ? symbol : found;
        last = symbol ? i : last;
    }
    if (!found)
        return false;
    const struct span span = span_join(first->span, first[last].span);
    if (strpbrk(found->name, "<>=!&|+-*/%[("))
        warn_of_name(translator, span, found->name);
    // Callers point to the first token, so that one stays in its place.
    struct token *tokens = parser->tokens.items + parser->at;
    memmove(tokens + 1, tokens + last + 1, (parser->tokens.count - parser->at - last - 1) * sizeof *tokens);
    parser->tokens.count -= last;
    tokens[0] = (struct token){.kind = TOKEN_WORD, .text = add_alias(translator, found), .span = span};
    return true;
}

// In a row of words like 'and' that are also names, operators and operands alternate.
static bool operand_follows(const struct translator *translator, const struct parser *parser) {
    bool direct = true;
    const struct token *next = parser_peek(parser, 1);
    for (; token_is_binary_word(next) && model_symbol(translator, next->text); next++)
        direct = !direct;
    const bool word = next->kind == TOKEN_WORD && !token_is_binary_word(next) &&
                      (!token_is_among(next, "U until") || model_symbol(translator, next->text));
    return direct ==
           (word || next->kind == TOKEN_NUMBER || next->kind == TOKEN_STRING || token_is_among(next, "( ! {"));
}

void resolve_name(struct translator *translator, struct parser *parser) {
    struct token *token = &parser->tokens.items[parser->at];
    if (token->kind == TOKEN_STRING) {
        resolve_quoted(translator, token);
        return;
    }
    if (token->kind == TOKEN_END || resolve_run(translator, parser) || token->kind != TOKEN_WORD)
        return;
    const struct symbol *symbol = model_symbol(translator, token->text);
    // A process has no value, so its name matters only before a dot.
    if (!symbol || (symbol->kind == SYMBOL_PROCESS && !symbol->term && !parser_is(parser, 1, ".")))
        return;
    const bool is_atom = token_is_among(token, "deadlock true false TRUE FALSE");
    const bool is_prefix = token_is_among(token, "not forall exists reset AG AF EG EF");
    if (is_atom && !parser_is(parser, 1, "."))
        warn_of_name(translator, token->span, token->text);
    if (is_atom || token_is_binary_word(token) || (is_prefix && !operand_follows(translator, parser)))
        token->text = add_alias(translator, symbol);
}

static const struct syntax *resolve_numeral(struct translator *translator, const struct syntax *number) {
    struct pool *pool = translator->query->pool;
    const char *text = number->span.source ? span_text(pool, number->span) : "";
    text += strspn(text, "( ");
    const struct symbol *label = model_symbol(translator, string_copy(pool, text, strcspn(text, ") ")));
    if (!label)
        return number;
    warn_of_name(translator, number->span, label->name);
    return syntax_make(
        pool, (struct syntax){.kind = SYNTAX_NAME, .name = add_alias(translator, label), .span = number->span});
}

static syntax_vector resolve_each(struct translator *translator, const syntax_vector *formulas) {
    syntax_vector resolved = {0};
    FOR_EACH (formula, formulas)
        PUSH(translator->query->pool, &resolved, resolve_numerals(translator, *formula));
    return resolved;
}

static bool has_truth_operands(const struct syntax *syntax) {
    if (syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_QUANTIFIER)
        return syntax->operation == TERM_AND || syntax->operation == TERM_OR;
    return syntax->kind == SYNTAX_NOT || syntax->kind == SYNTAX_IMPLY || syntax->kind == SYNTAX_XOR ||
           syntax->kind == SYNTAX_PATH || syntax->kind == SYNTAX_FREEZE || syntax->kind == SYNTAX_LEADS_TO;
}

const struct syntax *resolve_numerals(struct translator *translator, const struct syntax *formula) {
    if (!formula || translator->elaborator.dialect != DIALECT_TCHECKER)
        return formula;
    if (formula->kind == SYNTAX_NUMBER)
        return resolve_numeral(translator, formula);
    if (!has_truth_operands(formula))
        return formula;
    struct syntax *copy = pool_copy(translator->query->pool, formula, sizeof *formula);
    copy->a = resolve_numerals(translator, formula->a);
    copy->b = resolve_numerals(translator, formula->b);
    if (formula->path) {
        struct path *path = pool_copy(translator->query->pool, formula->path, sizeof *path);
        path->assumptions.often = resolve_each(translator, &path->assumptions.often);
        path->assumptions.finally = resolve_each(translator, &path->assumptions.finally);
        copy->path = path;
    }
    return copy;
}
