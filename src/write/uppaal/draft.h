// An UPPAAL model as texts and positions: all that its two file formats have in common. A text that is absent is NULL.
#ifndef ZONESTEP_WRITE_UPPAAL_DRAFT_H
#define ZONESTEP_WRITE_UPPAAL_DRAFT_H

#include "model/drawing.h"
#include "write/copy.h"

struct draft_label {
    const char *text;
    struct spot spot;
};

struct draft_location {
    const char *name; // for XTA, even if it is not `named`
    const char *id;   // for XML; NULL to have one made
    bool named, is_branch_point;
    enum urgency urgency;
    struct spot spot, name_spot;
    struct draft_label invariant, rate, comment;
};

struct draft_edge {
    uint32_t source, target;
    bool uncontrollable;
    struct draft_label labels[LABEL_KIND_COUNT], comment;
    spot_vector nails;
};

struct draft_template {
    const char *name, *parameters, *declarations;
    VECTOR(struct draft_location) locations;
    VECTOR(struct draft_edge) edges;
    uint32_t initial;
};

struct draft {
    const char *declarations, *system;
    VECTOR(struct draft_template) templates;
    copied_query_vector queries;
};

// What each format calls the labels of an edge.
struct label_names {
    const char *xml, *xta;
};

static inline struct label_names label_names_of(uint32_t kind) {
    static const struct label_names names[LABEL_KIND_COUNT] = {{"select", "select"},
                                                               {"guard", "guard"},
                                                               {"synchronisation", "sync"},
                                                               {"assignment", "assign"},
                                                               {"probability", "probability"}};
    return names[kind];
}

// xml.c and xta.c. XTA has no queries.
const char *draft_as_xml(struct pool *pool, const struct draft *draft);
const char *draft_as_xta(struct pool *pool, const struct draft *draft);

// placement.c: lays out a template, unless all its locations have positions.
void draft_place(struct pool *pool, struct draft_template *template);

#endif
