#include "read/syntax/resume.h"

#include <string.h>

const struct phrase phrase_to_end = {.is_outermost = true};
const struct phrase label_to_end = {.is_outermost = true, .declares_nothing = true};

struct attempt {
    struct parser *parser;
    void (*parse)(struct parser *, void *);
    void *result;
};

static void run_attempt(void *argument) {
    const struct attempt *attempt = argument;
    attempt->parse(attempt->parser, attempt->result);
}

static bool is_listed(const struct token *token, const char *list) {
    return list && token_is_among(token, list);
}

bool parser_sees_edge(const struct parser *parser) {
    return parser_peek(parser, 0)->kind == TOKEN_WORD && token_is_among(parser_peek(parser, 1), "-> -u->");
}

// The blanks before a token, or NONE if it is not the first thing on its line.
static uint32_t indentation(const struct token *token) {
    const char *text = token->span.source->text;
    uint32_t start = token->span.offset;
    while (start > 0 && (text[start - 1] == ' ' || text[start - 1] == '\t'))
        start--;
    return start == 0 || text[start - 1] == '\n' ? token->span.offset - start : NONE;
}

// A landmark is no keyword, so it counts only where a phrase can start, and if it is not used as a variable.
static bool sees_landmark(const struct parser *parser, const char *list) {
    const struct token *token = parser_peek(parser, 0);
    if (list && parser_sees_edge(parser))
        return strstr(list, "->");
    return token->kind == TOKEN_WORD && is_listed(token, list) &&
           (indentation(token) != NONE || parser_follows(parser, "; { }")) &&
           !token_is_among(parser_peek(parser, 1), "= := += -= == != [ . ++ -- ; , )") &&
           (!parser_is(parser, 1, "(") || parser->dialect != DIALECT_UPPAAL);
}

// A line that is indented further than the phrase goes on with it.
static bool sees_next_phrase(const struct parser *parser, const struct phrase *phrase, uint32_t own_indentation) {
    const bool is_terminated = phrase->terminators && parser_follows(parser, phrase->terminators);
    if (!phrase->starts)
        return is_terminated;
    const uint32_t blanks = indentation(parser_peek(parser, 0));
    const bool may_start =
        blanks == NONE ? is_terminated : blanks <= own_indentation && (is_terminated || own_indentation != NONE);
    return may_start && phrase->starts(parser);
}

// After a doubtful ending the parser may be out of step. An outer one ends the enclosing phrase too.
enum ending { ENDING_CLEAR, ENDING_DOUBTFUL, ENDING_OUTER };

// The token before the one that failed may be a landmark that was taken for a name.
static enum ending skip_phrase(struct parser *parser, const struct phrase *phrase, uint32_t start) {
    const uint32_t failed_at = parser->at;
    const uint32_t own_indentation = indentation(&parser->tokens.items[start]);
    uint32_t depth = 0;
    for (parser->at = start; !parser_at_end(parser); parser_next(parser)) {
        const bool has_begun = parser->at > start;
        if (parser->at + 1 >= failed_at && sees_landmark(parser, phrase->outer))
            return ENDING_OUTER;
        if (parser->at + 1 >= failed_at && has_begun && sees_landmark(parser, phrase->landmarks))
            return ENDING_CLEAR;
        if (parser->at >= failed_at && has_begun && depth == 0 && sees_next_phrase(parser, phrase, own_indentation))
            return ENDING_CLEAR;
        const struct token *token = parser_peek(parser, 0);
        if (parser_sees(parser, "}") && depth == 0 && !phrase->is_outermost)
            return has_begun ? ENDING_DOUBTFUL : ENDING_OUTER;
        depth += parser_sees(parser, "{") && !is_listed(token, phrase->terminators);
        depth -= parser_sees(parser, "}") && depth > 0;
        if (!phrase->declares_nothing)
            recovery_doubt_words(parser->recovery, token->span);
    }
    return parser->at > start || phrase->is_outermost ? ENDING_DOUBTFUL : ENDING_OUTER;
}

bool parser_try(struct parser *parser, const struct phrase *phrase, void (*parse)(struct parser *, void *),
                void *result) {
    const uint32_t start = (uint32_t)min64(parser->at, parser->tokens.count - 1);
    const uint32_t nesting = parser->nesting;
    struct diagnostic fault;
    if (recovery_catch(parser->recovery, run_attempt, &(struct attempt){parser, parse, result}, &fault))
        return true;
    if (parser->at >= parser->quiet_until)
        recovery_note(parser->recovery, &fault);
    parser->nesting = nesting;
    const uint32_t failed_at = parser->at;
    const enum ending ending = skip_phrase(parser, phrase, start);
    // The terminator that was found in the place of something else may be a stray one.
    const bool may_be_stray = parser->at == failed_at + 1 && indentation(parser_peek(parser, 0)) == NONE &&
                              !phrase->starts && !sees_landmark(parser, phrase->landmarks);
    if (ending != ENDING_CLEAR || may_be_stray)
        parser_quieten(parser);
    if (ending == ENDING_OUTER)
        recovery_abandon(parser->pool);
    return false;
}
