// Parses expressions: C's, with UPPAAL's additions and the spellings of the parser's dialect.
#ifndef ZONESTEP_READ_SYNTAX_EXPRESSION_H
#define ZONESTEP_READ_SYNTAX_EXPRESSION_H

#include "read/syntax/parser.h"

enum precedence {
    PRECEDENCE_LEADS_TO,
    PRECEDENCE_ASSIGNMENT,
    PRECEDENCE_CONDITIONAL,
    PRECEDENCE_IMPLIES, // RED's
    PRECEDENCE_OR,
    PRECEDENCE_AND,
    PRECEDENCE_BIT_OR,
    PRECEDENCE_BIT_XOR,
    PRECEDENCE_BIT_AND,
    PRECEDENCE_EQUALITY,
    PRECEDENCE_ORDER,
    PRECEDENCE_EXTREME,
    PRECEDENCE_SHIFT,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_POWER,
    PRECEDENCE_UNARY,
};

// Takes operators that bind at least as tightly as `least`.
const struct syntax *parse_operators(struct parser *parser, enum precedence least);
const struct syntax *parse_expression(struct parser *parser);

// One or more expressions between commas, as a SYNTAX_LIST.
const struct syntax *parse_expression_list(struct parser *parser);

// RED's "1..3", as a type.
const struct syntax *parse_dotted_range(struct parser *parser);

// The head of RED's quantifier, "i : 1..3,", as a SYNTAX_QUANTIFIER that still lacks its body.
struct syntax parse_range_binding(struct parser *parser, enum term_kind operation);

bool token_is_binary_word(const struct token *token);

#endif
