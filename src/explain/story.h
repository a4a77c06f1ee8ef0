// The sentences of an explanation.
#ifndef ZONESTEP_EXPLAIN_STORY_H
#define ZONESTEP_EXPLAIN_STORY_H

#include "explain/highlights.h"

sentence_vector story_write(struct findings *findings, const struct highlights *highlights);

#endif
