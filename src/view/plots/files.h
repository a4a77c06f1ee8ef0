// Plots in a file: SVG or CSV, by the extension of its name.
#ifndef ZONESTEP_VIEW_PLOTS_FILES_H
#define ZONESTEP_VIEW_PLOTS_FILES_H

#include "view/plots/plot.h"

// Both raise FAULT_INPUT for any other extension.
void plots_check_path(struct pool *pool, const char *path);
void plots_write(struct pool *pool, const plot_vector *plots, const char *path);

#endif
