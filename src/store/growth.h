// Tells from a sample of a store what is multiplying, so that a user knows what to shrink.
#ifndef ZONESTEP_STORE_GROWTH_H
#define ZONESTEP_STORE_GROWTH_H

#include "store/passed_list.h"

// Puts a text such as "most values: queue (over 900), Train(2) (5)" into the pool's budget, whenever the store has
// grown to `*next_size`, which starts as 0. No other thread may be at work on the store.
void growth_report(struct pool *pool, const struct network *network, const struct passed_list *passed,
                   uint64_t *next_size);

#endif
