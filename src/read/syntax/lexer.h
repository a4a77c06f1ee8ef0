// Tokens, shared by all the languages. There are no keywords: a parser recognises a word where it expects it.
#ifndef ZONESTEP_READ_SYNTAX_LEXER_H
#define ZONESTEP_READ_SYNTAX_LEXER_H

#include "base/source.h"
#include "base/vector.h"
#include "read/recovery.h"

enum token_kind { TOKEN_END, TOKEN_WORD, TOKEN_NUMBER, TOKEN_REAL, TOKEN_STRING, TOKEN_SYMBOL };

struct token {
    enum token_kind kind;
    int64_t value; // of a number
    const char *text;
    struct span span;
};

typedef VECTOR(struct token) token_vector;

enum dialect { DIALECT_UPPAAL, DIALECT_RED, DIALECT_RABBIT, DIALECT_TCHECKER };

// The words that start a task in a RED model.
#define RED_TASK_WORDS "risk safety goal tctl check parametric"

// Appends the tokens of a text, then TOKEN_END. A query also has the symbols "-->" and "=>" and continued lines.
// With a recovery, a character that starts no token becomes a symbol, which no parser expects.
void lexer_scan(struct pool *pool, struct span text, enum dialect dialect, bool query, struct recovery *recovery,
                token_vector *tokens);

#endif
