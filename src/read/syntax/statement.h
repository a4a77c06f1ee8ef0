// Parses the statements of UPPAAL's functions.
#ifndef ZONESTEP_READ_SYNTAX_STATEMENT_H
#define ZONESTEP_READ_SYNTAX_STATEMENT_H

#include "read/syntax/parser.h"

const struct syntax *parse_block(struct parser *parser);

#endif
