// An UPPAAL model as parsed, from either of its file formats, before templates are instantiated.
#ifndef ZONESTEP_READ_UPPAAL_DOCUMENT_H
#define ZONESTEP_READ_UPPAAL_DOCUMENT_H

#include "model/drawing.h"
#include "read/elaborate/elaborate.h"
#include "read/syntax/parser.h"

struct location_syntax {
    struct location location; // its name, span, urgency and coordinates
    const struct syntax *invariant;
    const struct syntax *rate, *rate_divisor; // the exponential rate, "rate" or "rate : rate_divisor"
    struct spot name_spot, invariant_spot;
    bool is_branch_point;
    bool named; // else its name is made from its id, and gives way to any that the model declares
};

struct edge_syntax {
    uint32_t source, target;
    syntax_vector selections; // SYNTAX_VARIABLE
    const struct syntax *guard, *channel, *update, *weight;
    enum role role; // ROLE_PARTY for a channel without "!" or "?"
    bool uncontrollable;
    struct span span, sync_span;
    spot_vector nails;
    struct spot label_spots[LABEL_KIND_COUNT];
};

struct template {
    const char *name;
    struct span span;
    syntax_vector parameters;
    const struct syntax *instance_of; // a call of another template; if NULL, the rest applies
    syntax_vector declarations;
    VECTOR(struct location_syntax) locations;
    VECTOR(struct edge_syntax) edges;
    const struct drawing *drawing; // NULL if it has no locations of its own
    uint32_t initial;              // NONE is an error, once the template is used
    bool announced;                // only "dynamic P(...);" was met, and the definition follows
    bool lacks_parameters;         // their list has an error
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

// "IO P { a?, b! }". Each action has just a channel and a role.
struct interface_syntax {
    const char *process;
    struct span span;
    VECTOR(struct edge_syntax) actions;
};

struct document {
    struct parser parser;
    VECTOR(struct item) items;
    ranked_vector system;
    const struct syntax *before_update, *after_update; // may be NULL
    VECTOR(struct interface_syntax) interfaces;
    query_text_vector queries; // those in "query { ... }"
};

// parse.c: these read from the document's parser.
void parse_global_items(struct document *document); // to the end of the text
void parse_local_declarations(struct parser *parser, struct template *template);
syntax_vector parse_selections(struct parser *parser);
const struct syntax *parse_conjunction(struct parser *parser);
void parse_exponential_rate(struct parser *parser, struct location_syntax *location);
void parse_synchronisation(struct parser *parser, struct edge_syntax *edge);

// extension.c: parses a declaration that serves one of UPPAAL's other engines, or returns false if none starts here.
bool parse_extension(struct document *document);
bool parse_import(struct parser *parser, syntax_vector *functions);

// xml.c: parses the elements of the builder's source. Their queries go to its network.
struct element;
void document_parse_xml(struct document *document, struct builder *builder, const struct element *root);

// process.c: "process P(...) { ... }" in XTA.
struct template *parse_process(struct parser *parser);

// drawing.c: gives a template its drawing, once it is read.
void template_draw(struct pool *pool, struct template *template);

// conformance.c: warn of what UPPAAL would refuse, before the model is built and after.
void document_warn_of_syntax(const struct document *document, struct elaborator *elaborator);
void document_warn_of_names(const struct document *document, struct elaborator *elaborator);
void template_warn_of_free_sizes(const struct template *template, struct elaborator *elaborator);

// unused.c: elaborator_pass_over() for an edge without an instance, and for a template without one.
void edge_pass_over(const struct edge_syntax *edge, struct elaborator *elaborator);
void template_pass_over(const struct template *template, struct elaborator *elaborator);

// hooks.c: runs the functions that UPPAAL calls before a query, and takes what they leave as the initial values.
void run_hooks(struct elaborator *elaborator);

// instantiate.c
void document_build(const struct document *document, struct builder *builder);

#endif
