// Numbers with their nouns.
#ifndef ZONESTEP_SIM_COUNTED_H
#define ZONESTEP_SIM_COUNTED_H

#include "base/text.h"

// "1 query", "2 queries".
const char *counted(struct pool *pool, uint64_t count, const char *noun);

// The same for a person. A script always gets the plural, so that one pattern matches every count.
const char *counted_for(struct pool *pool, bool is_person, uint64_t count, const char *noun);

#endif
