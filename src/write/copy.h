// What a writer is asked for, and what it gives back.
#ifndef ZONESTEP_WRITE_COPY_H
#define ZONESTEP_WRITE_COPY_H

#include "base/text.h"
#include "model/network.h"

enum copy_language { COPY_XML, COPY_XTA, COPY_TCHECKER };

struct copy_request {
    query_text_vector queries;
    enum copy_language language;
    bool observer; // for TChecker: each reachability query becomes a label of one more process
};

struct copy {
    const char *model;
    const char *queries; // the text of a query file; NULL if there are none, or they are in the model
    uint32_t query_count;
    name_vector helpers;                // the processes that were added
    bool keeps_names;                   // so the source's queries apply as they are
    VECTOR(struct diagnostic) warnings; // of all that was renamed or left out
};

// A query in the copy's names, with what the source says about it.
struct copied_query {
    const char *formula;
    struct query_text source;
};

typedef VECTOR(struct copied_query) copied_query_vector;

// A repeated message is dropped. `hint` may be NULL.
void copy_warn(struct pool *pool, struct copy *copy, struct span span, const char *hint, const char *format, ...)
    PRINTF_LIKE(5);

// Adds the lines that give a query its name and its expected verdict.
void add_annotations(struct text *text, const struct query_text *query);

// NULL if there are no queries.
const char *query_file_text(struct pool *pool, const copied_query_vector *queries);

#endif
