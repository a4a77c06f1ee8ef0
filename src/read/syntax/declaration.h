// Parses UPPAAL's types and declarations of variables, typedefs and functions.
#ifndef ZONESTEP_READ_SYNTAX_DECLARATION_H
#define ZONESTEP_READ_SYNTAX_DECLARATION_H

#include "read/syntax/parser.h"

// Words that can start a declaration.
#define DECLARATION_WORDS                                                                                              \
    "const urgent broadcast meta typedef int bool clock chan void struct scalar double hybrid string"

const struct syntax *parse_type(struct parser *parser);
bool parser_sees_declaration(const struct parser *parser);

// Appends a node for each name declared.
void parse_declaration(struct parser *parser, syntax_vector *declarations);

// Up to a closing bracket or the end of the text. In a list that only UPPAAL 3 can have, each parameter has `value`
// set.
syntax_vector parse_parameters(struct parser *parser);

// "int f(int a)", as a SYNTAX_FUNCTION without a body.
struct syntax parse_signature(struct parser *parser, const struct syntax *result);

// Notes a name that some version of UPPAAL reserves.
void parser_note_name(struct parser *parser, const struct token *name);

// A word that is not reserved.
const struct token *parse_new_name(struct parser *parser, const char *what);

#endif
