// A search assumes two things that make it finite or small, and is run again where one turns out to be wrong: that the
// values that it resets cause no error and keep no loop from closing, and that clock differences are compared with few
// values.
#ifndef ZONESTEP_VERIFY_ASSUMPTIONS_H
#define ZONESTEP_VERIFY_ASSUMPTIONS_H

#include "engine/task.h"

// `observed` are the terms whose values must stay. With NULL, the search keeps every variable that is part of the
// state.
void run_with_assumptions(const struct task *task, const term_vector *observed,
                          void (*body)(const struct task *, const void *), const void *context);

// Sets the bits of a state that the terms may read.
void terms_add_reads(struct pool *pool, const struct network *network, const struct program *program,
                     const term_vector *terms, state_word *mask);

#endif
