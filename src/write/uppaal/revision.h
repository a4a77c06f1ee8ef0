// The changes that an UPPAAL model's text needs in a copy: the values that -D gives, today's syntax for that of version
// 3, and other names for those that have become keywords. All else, comments included, stays as it was written.
#ifndef ZONESTEP_WRITE_UPPAAL_REVISION_H
#define ZONESTEP_WRITE_UPPAAL_REVISION_H

#include "read/uppaal/document.h"
#include "write/uppaal/draft.h"

struct revision;

enum passage {
    PASSAGE_DECLARATIONS,
    PASSAGE_PARAMETERS,
    PASSAGE_CONDITION, // a guard or an invariant
    PASSAGE_LABEL,     // any other
};

// The document is the parsed source of the network.
struct revision *revision_create(struct pool *pool, const struct network *network, const struct document *document,
                                 enum copy_language language, struct copy *copy);

// Without blank lines around it. NULL if nothing is left.
const char *revised_text(struct revision *revision, struct span text, enum passage passage);
const char *revised_label(struct revision *revision, struct span text, uint32_t kind);
const char *revised_query(const struct revision *revision, const char *text);

// A template with its names, locations and edges, but without texts.
struct draft_template revised_outline(struct revision *revision, const struct template *template);

// Either may be NULL.
const char *join_texts(struct pool *pool, const char *first, const char *separator, const char *second);

#endif
