// Where a parser goes on after a syntax error. See read/recovery.h.
#ifndef ZONESTEP_READ_SYNTAX_RESUME_H
#define ZONESTEP_READ_SYNTAX_RESUME_H

#include "read/syntax/parser.h"

// A kind of phrase, such as a statement or an edge, by how its end can be told although it is broken. The lists are of
// blank-separated tokens, and any member may be NULL. Among landmarks, "->" stands for the start of an edge.
struct phrase {
    const char *terminators;                     // it ends after one of these, outside braces
    const char *landmarks;                       // it ends before one of these, whatever the braces
    const char *outer;                           // likewise, and so does the phrase that it is part of
    bool (*starts)(const struct parser *parser); // if given, it ends only where this holds, and also with a line
    bool is_outermost;                           // else it ends before a closing brace that is not its own
    bool declares_nothing;                       // so the names in it are not doubted
};

// Parses a phrase. After an error, returns false with the parser at its end, and doubts the names in it.
bool parser_try(struct parser *parser, const struct phrase *phrase, void (*parse)(struct parser *, void *),
                void *result);

// Phrases that take the rest of the text. The second declares nothing.
extern const struct phrase phrase_to_end, label_to_end;

bool parser_sees_edge(const struct parser *parser);

#endif
