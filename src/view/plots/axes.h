// The axes of a plot: their ranges and their round numbers.
#ifndef ZONESTEP_VIEW_PLOTS_AXES_H
#define ZONESTEP_VIEW_PLOTS_AXES_H

#include "view/plots/plot.h"

struct tick {
    double value;
    const char *label;
};

struct axis {
    double low, high;
    bool is_logarithmic;
    VECTOR(struct tick) ticks;
};

// The least of 1, 2 and 5 times a power of ten that is not below `least`.
double round_step(double least);

// Each has about so many gaps between its ticks, or fewer. A sweep over several decades gets a logarithmic y axis.
struct axis x_axis_of(struct pool *pool, const struct plot *plot, uint32_t gaps);
struct axis y_axis_of(struct pool *pool, const struct plot *plot, uint32_t gaps);

// From 0 to 1. What lies beyond an end is at that end.
double axis_share(const struct axis *axis, double value);

#endif
