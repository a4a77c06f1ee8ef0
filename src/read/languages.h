// The modelling languages, and how to tell them apart.
#ifndef ZONESTEP_READ_LANGUAGES_H
#define ZONESTEP_READ_LANGUAGES_H

#include "read/build.h"
#include "read/syntax/lexer.h"

struct language {
    const char *name;
    enum dialect dialect; // of its queries
    const char *opening;  // how a file starts
    void (*read)(struct builder *builder);
};

const struct language *language_detect(struct pool *pool, const struct source *source);
const struct language *language_named(const char *name);

#endif
