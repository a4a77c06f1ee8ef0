// What a file says that a query's answer should be.
#ifndef ZONESTEP_READ_QUERY_EXPECTATION_H
#define ZONESTEP_READ_QUERY_EXPECTATION_H

#include "base/source.h"

// The value of a "//@ expect:" annotation. Raises at `comment` unless it is a verdict or a bound.
const char *expectation_from_annotation(struct pool *pool, struct span comment, const char *value);

// The verdict that UPPAAL's "EXPECT:" asks for in a block comment, or NULL.
const char *expectation_from_comment(struct span comment);

// Whether a bound is as `expected`, which may be NULL. UPPAAL calls every query that yields a bound satisfied.
bool expectation_admits_bound(const char *expected, const char *bound);

#endif
