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

// Up to a closing bracket or the end of the text.
syntax_vector parse_parameters(struct parser *parser);

// A word that is not reserved.
const struct token *parse_new_name(struct parser *parser, const char *what);

#endif
