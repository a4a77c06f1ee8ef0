#include "view/plots/estimate_plots.h"

#include "view/plots/axes.h"

#include <inttypes.h>
#include <math.h>

enum { CUMULATIVE_POINTS = 500, LEAST_BARS = 8 };

// The difference of two values must be finite too.
static const double largest_value = 1e300;

static double bounded(double value) {
    return fmax(-largest_value, fmin(largest_value, value));
}

// The samples then say how far a run had come when it reached the goal.
static bool has_goal(const struct estimate *estimate) {
    return estimate->statistic <= STATISTIC_COMPARISON || estimate->notable[NOTABLE_HIT] ||
           estimate->notable[NOTABLE_MISS];
}

bool estimate_has_plot(const struct estimate *estimate, enum plot_kind kind) {
    if (!estimate || kind == PLOT_SWEEP)
        return false;
    if (kind == PLOT_TRAJECTORIES)
        return estimate->trajectories.count;
    return estimate->samples.count || (kind == PLOT_CUMULATIVE && estimate->sampled_runs);
}

struct spread spread_of(const struct estimate *estimate) {
    struct spread spread = {INFINITY, -INFINITY, 0, true};
    FOR_EACH (sample, &estimate->samples) {
        const double value = bounded(*sample);
        spread =
            (struct spread){fmin(spread.low, value), fmax(spread.high, value),
                            spread.mean + value / estimate->samples.count, spread.is_whole && value == floor(value)};
    }
    return spread;
}

static double step_for(struct spread spread, double parts) {
    const double size = fmax(fabs(spread.low), fabs(spread.high));
    const double range = spread.high - spread.low > 1e-9 * size + 1e-290 ? spread.high - spread.low : fmax(size, 1);
    return fmax(spread.is_whole, round_step(range / parts));
}

static const char *sample_title(struct pool *pool, struct plot_subject subject) {
    const char *name = subject.estimate->sample_name;
    if (has_goal(subject.estimate))
        return string_format(pool, subject.avoids_goal ? "%s at the first failure" : "%s at the goal", name);
    if (subject.estimate->statistic == STATISTIC_TRAJECTORIES)
        return string_format(pool, "%s at the bound", name);
    return string_format(pool, "%s of %s", subject.estimate->statistic == STATISTIC_MAXIMUM ? "max" : "min", name);
}

// A bar for one whole number has that number in its middle.
static void fill_histogram(struct pool *pool, struct plot *plot, struct plot_subject subject, uint32_t most_bars) {
    const struct estimate *estimate = subject.estimate;
    const struct spread spread = spread_of(estimate);
    const double suitable = spread.is_whole ? most_bars : fmax(LEAST_BARS, 2 * sqrt(estimate->samples.count));
    const double width = step_for(spread, fmax(1, fmin(suitable, (double)most_bars - 2)));
    const double shift = spread.is_whole && width == 1 ? 0.5 : 0;
    const double first = floor(spread.low / width);
    const uint32_t count = (uint32_t)(floor(spread.high / width) - first) + 1;
    struct series bars = {0};
    for (uint32_t i = 0; i < count; i++)
        PUSH(pool, &bars.points,
             (struct plot_point){(first + i) * width - shift, .x_end = (first + i + 1) * width - shift});
    FOR_EACH (sample, &estimate->samples)
        bars.points.items[(uint32_t)(floor(bounded(*sample) / width) - first)].y++;
    plot->x_name = sample_title(pool, subject);
    plot->y_name = "runs";
    plot->has_whole_x = spread.is_whole;
    PUSH(pool, &plot->series, bars);
    PUSH(pool, &plot->legend,
         string_format(pool, "%u of %" PRIu64 " runs, mean %.4g", estimate->samples.count, estimate->sampled_runs,
                       spread.mean));
}

// By point: the samples that are above the point before it, and not above this one.
static const uint32_t *count_samples(struct pool *pool, const struct estimate *estimate, double first, double step,
                                     uint32_t points) {
    uint32_t *counts = NEW_ARRAY(pool, uint32_t, points);
    FOR_EACH (sample, &estimate->samples)
        counts[(uint32_t)fmax(0, fmin(points - 1, ceil(bounded(*sample) / step - first - 1e-9)))]++;
    return counts;
}

static void label_cumulative(struct pool *pool, struct plot *plot, struct plot_subject subject) {
    const bool is_probability = has_goal(subject.estimate);
    plot->x_name =
        is_probability ? string_format(pool, "bound on %s", subject.estimate->bound_name) : sample_title(pool, subject);
    plot->y_name = "probability";
    PUSH(pool, &plot->legend,
         !is_probability       ? "at most this value"
         : subject.avoids_goal ? "held up to the bound"
                               : "reached within the bound");
}

static void fill_cumulative(struct pool *pool, struct plot *plot, struct plot_subject subject) {
    const struct estimate *estimate = subject.estimate;
    const struct spread spread =
        has_goal(estimate) ? (struct spread){0, estimate->limit, 0, string_equal(estimate->bound_name, "steps")}
                           : spread_of(estimate);
    const double step = step_for(spread, CUMULATIVE_POINTS);
    const double first = has_goal(estimate) ? 0 : ceil(spread.low / step) - 1;
    const uint32_t points = (uint32_t)fmax(0, ceil(spread.high / step - 1e-9) - first) + 1;
    const uint32_t *counts = count_samples(pool, estimate, first, step, points);
    struct series curve = {0};
    for (uint32_t i = 0, sum = 0; i < points; i++) {
        const double x = fmin(spread.high, (first + i) * step);
        const double before = curve.points.count ? LAST(&curve.points).y : NAN;
        sum += counts[i];
        const double share = (double)sum / (double)estimate->sampled_runs;
        if (spread.is_whole && i > 0 && counts[i]) // it jumps at a whole number
            PUSH(pool, &curve.points, (struct plot_point){x, .y = before});
        PUSH(pool, &curve.points, (struct plot_point){x, .y = subject.avoids_goal ? 1 - share : share});
    }
    plot->has_whole_x = spread.is_whole;
    PUSH(pool, &plot->series, curve);
    label_cumulative(pool, plot, subject);
}

static void fill_trajectories(struct pool *pool, struct plot *plot, const struct estimate *estimate,
                              uint32_t most_points) {
    uint64_t points = 0;
    FOR_EACH (trajectory, &estimate->trajectories) {
        if (trajectory->gauge == 0 && points >= most_points)
            break;
        points += trajectory->points.count;
        struct series series = {trajectory->gauge, trajectory->run, {0}};
        RESERVE(pool, &series.points, trajectory->points.count);
        FOR_EACH (point, &trajectory->points)
            if (isfinite(point->y))
                PUSH(pool, &series.points, (struct plot_point){bounded(point->x), .y = bounded(point->y)});
        if (trajectory->gauge == plot->legend.count)
            PUSH(pool, &plot->legend, trajectory->name);
        PUSH(pool, &plot->series, series);
    }
    const uint32_t runs = plot->series.count / (uint32_t)max64(1, plot->legend.count);
    plot->x_name = estimate->bound_name;
    plot->y_name = plot->legend.count == 1 ? plot->legend.items[0] : "value";
    plot->caption = string_format(pool, "%s%u run%s, seed %" PRIu64,
                                  plot->series.count < estimate->trajectories.count ? "the first " : "", runs,
                                  runs == 1 ? "" : "s", estimate->seed);
}

struct plot estimate_plot(struct pool *pool, struct plot_subject subject, enum plot_kind kind,
                          struct plot_detail detail) {
    const struct estimate *estimate = subject.estimate;
    struct plot plot = {kind, subject.title,
                        .caption = string_format(pool, "%s; %s, seed %" PRIu64, estimate_value_text(pool, estimate),
                                                 estimate_summary(pool, estimate), estimate->seed)};
    if (kind == PLOT_HISTOGRAM)
        fill_histogram(pool, &plot, subject, detail.bars);
    else if (kind == PLOT_CUMULATIVE)
        fill_cumulative(pool, &plot, subject);
    else
        fill_trajectories(pool, &plot, estimate, detail.points);
    return plot;
}

plot_vector estimate_plots(struct pool *pool, struct plot_subject subject) {
    const bool has_trajectories = estimate_has_plot(subject.estimate, PLOT_TRAJECTORIES);
    plot_vector plots = {0};
    for (enum plot_kind kind = PLOT_HISTOGRAM; kind <= PLOT_TRAJECTORIES; kind++)
        if (estimate_has_plot(subject.estimate, kind) && has_trajectories == (kind == PLOT_TRAJECTORIES))
            PUSH(pool, &plots, estimate_plot(pool, subject, kind, DETAIL_OF_A_FILE));
    return plots;
}

static struct plot *sweep_plot_for(struct pool *pool, plot_vector *plots, const char *constant, bool is_probability) {
    const char *y_name = is_probability ? "probability" : "mean";
    FOR_EACH (plot, plots)
        if (string_equal(plot->y_name, y_name))
            return plot;
    PUSH(pool, plots,
         (struct plot){PLOT_SWEEP,
                       string_format(pool, "%s against %s", is_probability ? "Probability" : "Mean", constant), "",
                       constant, y_name, .has_whole_x = true});
    return &LAST(plots);
}

void sweep_plots_add(struct pool *pool, plot_vector *plots, const char *constant, double value,
                     struct plot_subject subject) {
    const struct estimate *estimate = subject.estimate;
    struct plot *plot = sweep_plot_for(pool, plots, constant, has_goal(estimate));
    uint32_t entry = 0;
    while (entry < plot->legend.count && !string_equal(plot->legend.items[entry], subject.title))
        entry++;
    if (entry == plot->legend.count) {
        PUSH(pool, &plot->legend, subject.title);
        PUSH(pool, &plot->series, (struct series){.entry = entry});
    }
    if (estimate->confidence > 0)
        plot->caption = string_format(pool, "Estimates with their %.10g%% confidence intervals, seed %" PRIu64,
                                      100 * estimate->confidence, estimate->seed);
    PUSH(pool, &plot->series.items[entry].points,
         (struct plot_point){value, bounded(estimate->value), 0, estimate->confidence > 0, bounded(estimate->low),
                             bounded(estimate->high)});
}
