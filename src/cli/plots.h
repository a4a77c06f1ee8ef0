// The file of --plot. These do nothing without that option.
#ifndef ZONESTEP_CLI_PLOTS_H
#define ZONESTEP_CLI_PLOTS_H

#include "cli/commands.h"
#include "view/plots/estimate_plots.h"

// Raises unless there is a statistical query, and the file, or one for each query, may be written.
void check_plot_paths(const struct invocation *invocation, const query_text_vector *queries, bool one_for_each);

// Of the latest result, which answers that query. The estimate is NULL if there is nothing to draw.
struct plot_subject latest_plot_subject(const struct invocation *invocation, const struct query_text *text);

// The first gets the name that was given, and later ones are numbered as traces are.
void save_plots(struct invocation *invocation, const plot_vector *plots, uint32_t number);

#endif
