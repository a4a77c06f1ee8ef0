// Tells steps: who waited and why, what they did, on what condition, and what that changed.
#ifndef ZONESTEP_EXPLAIN_NARRATION_H
#define ZONESTEP_EXPLAIN_NARRATION_H

#include "explain/highlights.h"
#include "explain/sentence.h"

// A sentence for each highlight, in the order of the steps. Of a step's changes it tells those to the evidence, and to
// what the other highlights read.
sentence_vector narrate(struct findings *findings, const struct evidence *evidence, const highlight_vector *highlights);

#endif
