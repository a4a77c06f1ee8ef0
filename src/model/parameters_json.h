// A network's constants, as saved files record them.
#ifndef ZONESTEP_MODEL_PARAMETERS_JSON_H
#define ZONESTEP_MODEL_PARAMETERS_JSON_H

#include "io/json.h"
#include "model/network.h"

// Returns `object` with two more members: "constants" with their values, and "overridden" with the names that -D set.
json_t *json_with_parameters(json_t *object, const struct network *network);

#endif
