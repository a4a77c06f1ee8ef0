// A cursor over tokens, for recursive descent. A syntax error is raised; read/syntax/resume.h goes on after it.
#ifndef ZONESTEP_READ_SYNTAX_PARSER_H
#define ZONESTEP_READ_SYNTAX_PARSER_H

#include "model/scope.h"
#include "read/syntax/lexer.h"
#include "read/syntax/tree.h"

enum { DEEPEST_NESTING = 500 };

// A form that is read here, but that UPPAAL refuses, always or in one of its versions.
struct departure {
    struct span span;
    const char *what; // as in "a declaration after a statement"; NULL if there is no such form
};

enum version { VERSION_3, VERSION_4, VERSION_COUNT };

struct parser {
    struct pool *pool;
    token_vector tokens;
    uint32_t at, nesting;
    enum dialect dialect;
    struct recovery *recovery; // may be NULL
    uint32_t quiet_until;      // an error before this token is taken for a consequence of the last

    // Set for a formula: tries the temporal operators where an operand starts, and returns NULL if none is there.
    const struct syntax *(*parse_modal)(struct parser *parser);
    const struct scope *names; // the model's, which may hide an operator such as AG

    struct departure only_in[VERSION_COUNT]; // the first form met that only that version of UPPAAL has
    VECTOR(struct departure) departures;     // those that no version has
    bool declares_assert;                    // the model has a name of its own that hides the statement
    VECTOR(struct span) ambiguous;           // operators that old versions of UPPAAL grouped differently
};

// Starts on a text. What the parser learnt from earlier texts stays.
void parser_open(struct parser *parser, struct span text);

const struct token *parser_peek(const struct parser *parser, uint32_t ahead);
const struct token *parser_next(struct parser *parser);
bool parser_at_end(const struct parser *parser);
bool parser_is(const struct parser *parser, uint32_t ahead, const char *text);
bool parser_sees(const struct parser *parser, const char *text);
bool parser_accept(struct parser *parser, const char *text);
bool parser_follows(const struct parser *parser, const char *words); // the last token consumed is among them
void parser_expect(struct parser *parser, const char *text);
void parser_expect_end(struct parser *parser);

// Whether a token is one of the words in a blank-separated list.
bool token_is_among(const struct token *token, const char *words);

// `what` is as in "a channel name".
const struct token *parser_word(struct parser *parser, const char *what);
const struct syntax *parser_name(struct parser *parser, const char *what);

// From a token to the last one consumed.
struct span parser_since(const struct parser *parser, const struct token *first);

// Raises "expected WHAT". If the token is close to one of `words`, which may be NULL, the hint suggests that.
_Noreturn void parser_fail(const struct parser *parser, const char *what, const char *words);

// After a guess at what was meant: an error in the next three tokens only shows that the guess was wrong.
void parser_quieten(struct parser *parser);

void parser_note_version(struct parser *parser, enum version version, struct span span, const char *what);
void parser_note_departure(struct parser *parser, struct span span, const char *what);

// Accepts a token that UPPAAL would refuse here.
bool parser_tolerate(struct parser *parser, const char *text, const char *what);

// Bracket each recursion, to keep within DEEPEST_NESTING.
void parser_descend(struct parser *parser);
void parser_ascend(struct parser *parser);

#define AMBIGUITY_MESSAGE "older versions of UPPAAL group 'not', 'and' and 'or' differently here"
#define AMBIGUITY_HINT "they bind like '!', '&&' and '||'; add brackets to be sure"

#endif
