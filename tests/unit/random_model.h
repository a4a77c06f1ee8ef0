// Random networks, and queries about them.
#ifndef ZONESTEP_TESTS_UNIT_RANDOM_MODEL_H
#define ZONESTEP_TESTS_UNIT_RANDOM_MODEL_H

#include "support.h"

// The size of a run: MODELS from the environment, or else a quick one.
uint32_t random_models_wanted(void);

// Three or four like processes and a controller. If `skewed`, a few of the parts treat the processes differently.
const char *random_model(struct random *random, bool skewed);
const char *random_query(struct random *random);
const char *random_goal(struct random *random); // a state formula without 'deadlock'

// The network of such a text, with the rate 1 in every location.
const struct network *network_with_rates(const char *text);

// Three processes that seldom interact.
const char *random_loose_model(struct random *random);
const char *random_loose_query(struct random *random);

#endif
