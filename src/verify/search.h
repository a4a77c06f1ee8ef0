// The forward search: breadth first over the zone graph, with extrapolation and subsumption.
#ifndef ZONESTEP_VERIFY_SEARCH_H
#define ZONESTEP_VERIFY_SEARCH_H

#include "step/successors.h"
#include "verify/store.h"
#include "verify/task.h"

struct search;

// Sees each zone that is stored, before it is extrapolated. Returns true to stop the search.
typedef bool search_visitor(void *context, struct search *search, uint32_t node, struct zone *zone);

struct search {
    const struct task *task;
    struct successors successors;
    struct store store;
    search_visitor *visit; // may be NULL
    void *context;
    bool *fired; // by edge, if wanted: whether the edge was taken

    struct zone *source;
    index_vector level, next_level;
    uint32_t current; // the node being expanded
    bool stopped;
    uint64_t visited, reported_visited, reported_stored;
};

void search_init(struct search *search, const struct task *task, const struct ceilings *ceilings);

// Returns true if the visitor stopped it. An invalid evaluation is raised, after giving the result a trace to it.
bool search_run(struct search *search);

// Appends the discrete states from an initial one to a node's.
void search_path(const struct search *search, uint32_t node, state_vector *path);

#endif
