// What a flat model needs before TChecker can have it. The helpers only follow the model's steps: their locations
// depend on the rest of the state, so they add no states.
#ifndef ZONESTEP_WRITE_TCHECKER_PASSES_H
#define ZONESTEP_WRITE_TCHECKER_PASSES_H

#include "write/flat/queries.h"

// receivers.c: an optional party may have no guards in TChecker. One that has takes part in any case, by a loop where
// none of its edges is enabled.
void complete_guarded_receivers(struct flat *flat);

// monitors.c: helpers for urgent channels, and for the clock constraints of invariants that depend on data.
void add_monitors(struct flat *flat);

// meta.c: a helper that resets the meta variables whose values no later step and no query can read.
void forget_meta_variables(struct flat *flat, const flat_query_vector *queries);

// observer.c: a helper with a location for each query that asks whether a state can be reached, since tck-reach asks
// only for labels. Returns those queries, in terms of the labels.
copied_query_vector add_observer(struct flat *flat, const flat_query_vector *queries);

// format.c
const char *flat_as_tchecker(struct flat *flat);

#endif
