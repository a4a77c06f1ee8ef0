// The plots of a property. The views draw those of the selected one.
#ifndef ZONESTEP_VIEW_STATISTICS_H
#define ZONESTEP_VIEW_STATISTICS_H

#include "sim/queries/properties.h"
#include "view/plots/estimate_plots.h"

struct plot_subject plot_subject_of(const struct property *property);

// NULL if the property, which may be NULL, has such a plot.
const char *why_not_plotted(const struct property *property, enum plot_kind kind);

#endif
