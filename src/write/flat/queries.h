// A model's queries, in the names of its flat copy. They are written in UPPAAL's forms wherever one fits.
#ifndef ZONESTEP_WRITE_FLAT_QUERIES_H
#define ZONESTEP_WRITE_FLAT_QUERIES_H

#include "model/formula.h"
#include "write/flat/flat.h"

struct flat_query {
    const struct query *query; // lives as long as the flat model's pool
    struct query_text source;
};

typedef VECTOR(struct flat_query) flat_query_vector;

// Each of these leaves out, with a warning, the queries that it cannot deal with.
flat_query_vector queries_read(struct flat *flat, const query_text_vector *texts);
copied_query_vector queries_translate(struct flat *flat, const flat_query_vector *queries);

// Runs `body`. If that is refused, warns that the query is left out and returns false.
bool query_try(struct flat *flat, const struct flat_query *query, void (*body)(void *), void *argument);

#endif
