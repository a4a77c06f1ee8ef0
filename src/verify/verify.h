// Answers queries.
#ifndef ZONESTEP_VERIFY_VERIFY_H
#define ZONESTEP_VERIFY_VERIFY_H

#include "engine/options.h"
#include "engine/result.h"
#include "model/formula.h"

// These fill in `result` whatever happens.
void verify_query(const struct query *query, struct verify_options options, struct result *result);

// Tells a cache of a query that is to come, so that an earlier search can serve it too. Raises on the cache's owner.
void verify_announce(struct state_cache *cache, const struct query *query);

// Sets the bits of a state that the query may read.
void verify_add_reads(struct pool *pool, const struct query *query, state_word *mask);

// Visits the whole state space. The verdict is VERDICT_SATISFIED if that succeeded.
void verify_explore(const struct network *network, struct verify_options options, struct result *result);

#endif
