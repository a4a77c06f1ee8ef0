// An UPPAAL model as parsed, from either of its file formats, before templates are instantiated.
#ifndef ZONESTEP_READ_UPPAAL_DOCUMENT_H
#define ZONESTEP_READ_UPPAAL_DOCUMENT_H

#include "model/build.h"
#include "read/syntax/parser.h"

struct location_syntax {
    struct location location; // its name, span, urgency and coordinates
    const struct syntax *invariant;
    bool named; // else its name is made from its id, and gives way to any that the model declares
};

struct edge_syntax {
    uint32_t source, target;
    syntax_vector selections; // SYNTAX_VARIABLE
    const struct syntax *guard, *channel, *update;
    enum role role;
    struct span span, sync_span;
};

struct template {
    const char *name;
    struct span span;
    syntax_vector parameters;
    const struct syntax *instance_of; // a call of another template; if NULL, the rest applies
    syntax_vector declarations;
    VECTOR(struct location_syntax) locations;
    VECTOR(struct edge_syntax) edges;
    uint32_t initial; // NONE is an error, once the template is used
};

// Entries of a priority declaration or of the system line. `name` is NULL for "default".
struct ranked {
    const struct syntax *name;
    int32_t level;
};

typedef VECTOR(struct ranked) ranked_vector;

// One is set.
struct item {
    const struct syntax *declaration;
    struct template *template;
    const ranked_vector *channel_priorities;
};

struct document {
    struct parser parser;
    VECTOR(struct item) items;
    ranked_vector system;
    query_text_vector queries; // those in "query { ... }"
};

// parse.c: these read from the document's parser.
void parse_global_items(struct document *document); // to the end of the text
void parse_local_declarations(struct parser *parser, struct template *template);
syntax_vector parse_selections(struct parser *parser);
const struct syntax *parse_conjunction(struct parser *parser);
void parse_synchronisation(struct parser *parser, struct edge_syntax *edge);

// process.c: "process P(...) { ... }" in XTA.
struct template *parse_process(struct parser *parser);

// instantiate.c
void document_build(const struct document *document, struct builder *builder);

#endif
