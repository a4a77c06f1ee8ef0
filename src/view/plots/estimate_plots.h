// The plots of what sampled runs have shown.
#ifndef ZONESTEP_VIEW_PLOTS_ESTIMATE_PLOTS_H
#define ZONESTEP_VIEW_PLOTS_ESTIMATE_PLOTS_H

#include "engine/estimate.h"
#include "view/plots/plot.h"

// The most bars of a histogram; and the number of points at which trajectories take no further run.
struct plot_detail {
    uint32_t bars, points;
};

#define DETAIL_OF_A_FILE ((struct plot_detail){50, UINT32_MAX})

struct plot_subject {
    const struct estimate *estimate;
    const char *title;
    bool avoids_goal; // as the query's first experiment does
};

struct spread {
    double low, high, mean;
    bool is_whole;
};

// Of the samples, if there are any.
struct spread spread_of(const struct estimate *estimate);

bool estimate_has_plot(const struct estimate *estimate, enum plot_kind kind); // accepts NULL

// Of a kind that the estimate has.
struct plot estimate_plot(struct pool *pool, struct plot_subject subject, enum plot_kind kind,
                          struct plot_detail detail);

// Its trajectories, or else its other plots; perhaps none.
plot_vector estimate_plots(struct pool *pool, struct plot_subject subject);

// Adds an estimate to the series of that name, among probabilities or among means, which get a plot each.
void sweep_plots_add(struct pool *pool, plot_vector *plots, const char *constant, double value,
                     struct plot_subject subject);

#endif
