// The three sources of a draft.
#ifndef ZONESTEP_WRITE_UPPAAL_SOURCES_H
#define ZONESTEP_WRITE_UPPAAL_SOURCES_H

#include "read/uppaal/element.h"
#include "write/uppaal/revision.h"

struct flat;

// from_xml.c and from_xta.c: the author's own templates and texts.
struct draft draft_from_xml(struct pool *pool, struct revision *revision, const struct document *document,
                            const struct element *root, struct copy *copy);
struct draft draft_from_xta(struct pool *pool, struct revision *revision, const struct document *document);

// from_flat.c: a template for each process of a model in another language.
struct draft draft_from_flat(struct flat *flat);

#endif
