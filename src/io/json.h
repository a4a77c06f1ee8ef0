// Jansson, with its failures turned into raised diagnostics. While a value is built, NULL stands for "memory ran out"
// and spreads upwards, so that only json_line() needs to check.
#ifndef ZONESTEP_IO_JSON_H
#define ZONESTEP_IO_JSON_H

#include "base/source.h"

#include <jansson.h>

// A string, with any malformed UTF-8 replaced.
json_t *json_text(const char *text);

// These take over `value`.
void json_put(json_t **object, const char *key, json_t *value);
void json_push(json_t **array, json_t *value);

// Writes a value on one line, and releases it.
const char *json_line(struct pool *pool, json_t *value);

// The caller releases the result.
json_t *json_parse(struct pool *pool, const struct source *source);

#endif
