// Finds the bundled models, and the queries that belong to a model.
#ifndef ZONESTEP_READ_LOCATE_H
#define ZONESTEP_READ_LOCATE_H

#include "base/vector.h"

// The names that locate_model() knows.
name_vector locate_bundled_models(struct pool *pool);

// A path as given, if that exists; else the bundled model of that name. Raises if there is neither.
const char *locate_model(struct pool *pool, const char *name);

// NAME.EXTENSION.q or else NAME.q, beside the model or in a folder "specs" beside its folder. NULL if there is none.
const char *locate_queries(struct pool *pool, const char *model_path);

#endif
