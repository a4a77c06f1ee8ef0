// What a term does with clocks, as far as that can be told without running it.
#ifndef ZONESTEP_ANALYSIS_CLOCK_USE_H
#define ZONESTEP_ANALYSIS_CLOCK_USE_H

#include "analysis/ranges.h"

// One of the clocks `left`, minus one of `right`, is compared with or set to one of `values`.
struct clock_use {
    struct range left, right, values;
    bool strict;
    bool real; // the value is no integer, and `values` says nothing
    const struct term *term;
    bool certain; // an assignment that happens on every run, to one known clock
    struct span span;
};

typedef VECTOR(struct clock_use) clock_use_vector;

struct clock_scan {
    struct pool *pool;
    const struct program *program;
    uint32_t clock_count;
};

// These append to `uses`. For a rate, `values` are those of the rate.
void clock_rates(const struct clock_scan *scan, const struct term *invariant, clock_use_vector *uses);
void clock_comparisons(const struct clock_scan *scan, const struct term *condition, clock_use_vector *uses);
void clock_assignments(const struct clock_scan *scan, const struct term *update, clock_use_vector *uses);

#endif
