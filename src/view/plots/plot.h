// Numbers to be drawn against two axes, on a page or in a file. All of them are finite.
#ifndef ZONESTEP_VIEW_PLOTS_PLOT_H
#define ZONESTEP_VIEW_PLOTS_PLOT_H

#include "base/text.h"

enum plot_kind { PLOT_HISTOGRAM, PLOT_CUMULATIVE, PLOT_TRAJECTORIES, PLOT_SWEEP };

struct plot_point {
    double x, y;
    double x_end; // of a bar
    bool has_interval;
    double low, high;
};

struct series {
    uint32_t entry; // in the legend
    uint64_t run;   // or 0
    VECTOR(struct plot_point) points;
};

struct plot {
    enum plot_kind kind;
    const char *title, *caption; // the second may be ""
    const char *x_name, *y_name;
    bool has_whole_x;
    name_vector legend;
    VECTOR(struct series) series;
};

typedef VECTOR(struct plot) plot_vector;

static inline const char *plot_kind_name(enum plot_kind kind) {
    static const char *const names[] = {[PLOT_HISTOGRAM] = "histogram",
                                        [PLOT_CUMULATIVE] = "cumulative",
                                        [PLOT_TRAJECTORIES] = "trajectories",
                                        [PLOT_SWEEP] = "sweep"};
    return names[kind];
}

#endif
