// A TChecker file as a list of declarations: fields between colons, then attributes in braces.
#ifndef ZONESTEP_READ_TCHECKER_DECLARATIONS_H
#define ZONESTEP_READ_TCHECKER_DECLARATIONS_H

#include "read/syntax/parser.h"

struct tchecker_attribute {
    const char *key;
    struct span span, value;
};

struct tchecker_declaration {
    const char *kind;
    struct span span;
    VECTOR(struct span) fields; // after the kind
    VECTOR(struct tchecker_attribute) attributes;
};

typedef VECTOR(struct tchecker_declaration) tchecker_declaration_vector;

tchecker_declaration_vector tchecker_split(struct pool *pool, const struct source *source, struct recovery *recovery);

// Parses the statements of a "do" attribute, up to the end of the text.
const struct syntax *tchecker_parse_statements(struct parser *parser);

#endif
