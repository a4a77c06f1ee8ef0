// Random networks of three or four like processes and a controller, and queries about them.
#ifndef ZONESTEP_TESTS_UNIT_RANDOM_MODEL_H
#define ZONESTEP_TESTS_UNIT_RANDOM_MODEL_H

#include "support.h"

// If `skewed`, a few of the parts treat the processes differently.
const char *random_model(struct random *random, bool skewed);
const char *random_query(struct random *random);

#endif
