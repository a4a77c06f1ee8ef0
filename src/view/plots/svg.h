// Plots as one SVG picture, each below the one before.
#ifndef ZONESTEP_VIEW_PLOTS_SVG_H
#define ZONESTEP_VIEW_PLOTS_SVG_H

#include "view/plots/plot.h"

const char *plots_svg(struct pool *pool, const plot_vector *plots);

#endif
