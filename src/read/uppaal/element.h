// An XML document as a plain tree whose texts know their places in the file. Reading opens no other file and no
// connection, and entity declarations are refused.
#ifndef ZONESTEP_READ_UPPAAL_ELEMENT_H
#define ZONESTEP_READ_UPPAAL_ELEMENT_H

#include "model/drawing.h"

struct attribute {
    const char *name, *value;
};

struct element {
    const char *name;
    struct span span; // the start tag
    struct span text; // decoded, without any child elements
    VECTOR(struct attribute) attributes;
    VECTOR(const struct element *) children;
};

const struct element *element_parse(struct pool *pool, const struct source *source);

// These return NULL if there is none.
const struct element *element_child(const struct element *element, const char *name);
const char *element_attribute(const struct element *element, const char *name);

struct spot element_spot(const struct element *element); // its attributes x and y

#endif
