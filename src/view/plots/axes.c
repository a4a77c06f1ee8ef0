#include "view/plots/axes.h"

#include <math.h>

static const double least_logarithmic_ratio = 1000;

// Allows for rounding in the quotient of a value and a step.
static const double slack = 1e-6;

struct extent {
    double low, high;
};

static void widen(struct extent *extent, double value) {
    *extent = (struct extent){fmin(extent->low, value), fmax(extent->high, value)};
}

// Ticks need a range whose ends can be told apart.
static struct extent with_room(struct extent extent) {
    const double size = fmax(fabs(extent.low), fabs(extent.high));
    if (extent.low > extent.high || size < 1e-290)
        return (struct extent){0, 1};
    if (extent.high - extent.low > 1e-9 * size)
        return extent;
    return (struct extent){extent.low - size / 2, extent.high + size / 2};
}

double round_step(double least) {
    const double power = pow(10, floor(log10(least)));
    const double factor = least / power - slack;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

static struct axis linear_axis(struct pool *pool, struct extent extent, double step) {
    struct axis axis = {extent.low, extent.high, .is_logarithmic = false};
    const int64_t last = (int64_t)floor(extent.high / step + slack);
    for (int64_t i = (int64_t)ceil(extent.low / step - slack); i <= last; i++)
        PUSH(pool, &axis.ticks, (struct tick){(double)i * step, string_format(pool, "%.12g", (double)i * step)});
    return axis;
}

static struct axis logarithmic_axis(struct pool *pool, struct extent extent, uint32_t gaps) {
    const int32_t top = (int32_t)ceil(log10(extent.high) - slack);
    const int32_t bottom = max32(-300, (int32_t)floor(log10(extent.low) - slack));
    struct axis axis = {pow(10, bottom), pow(10, top), .is_logarithmic = true};
    for (int32_t power = top; power >= bottom; power -= 1 + (top - bottom) / (2 * (int32_t)gaps))
        PUSH(pool, &axis.ticks,
             (struct tick){pow(10, power), power < -3 || power > 4 ? string_format(pool, "1e%d", power)
                                                                   : string_format(pool, "%g", pow(10, power))});
    return axis;
}

struct axis x_axis_of(struct pool *pool, const struct plot *plot, uint32_t gaps) {
    struct extent extent = {INFINITY, -INFINITY};
    FOR_EACH (series, &plot->series) {
        FOR_EACH (point, &series->points) {
            widen(&extent, point->x);
            widen(&extent, plot->kind == PLOT_HISTOGRAM ? point->x_end : point->x);
        }
    }
    extent = with_room(extent);
    const double step = round_step((extent.high - extent.low) / gaps);
    const double margin = plot->kind == PLOT_SWEEP ? (extent.high - extent.low) / 30 : 0;
    return linear_axis(pool, (struct extent){extent.low - margin, extent.high + margin},
                       plot->has_whole_x ? fmax(1, step) : step);
}

struct axis y_axis_of(struct pool *pool, const struct plot *plot, uint32_t gaps) {
    struct extent all = {INFINITY, -INFINITY};
    struct extent estimates = all; // of one that is 0, only the upper end of its interval has a logarithm
    FOR_EACH (series, &plot->series) {
        FOR_EACH (point, &series->points) {
            widen(&all, point->has_interval ? point->low : point->y);
            widen(&all, point->has_interval ? point->high : point->y);
            widen(&estimates, point->y == 0 && point->has_interval ? point->high : point->y);
        }
    }
    if (plot->kind == PLOT_SWEEP && estimates.low > 0 && estimates.high >= least_logarithmic_ratio * estimates.low)
        return logarithmic_axis(pool, (struct extent){all.low > 0 ? all.low : estimates.low / 2, all.high}, gaps);
    if (plot->kind <= PLOT_CUMULATIVE || (all.low > 0 && all.low < all.high / 2))
        widen(&all, 0);
    all = with_room(all);
    const double step = fmax(plot->kind == PLOT_HISTOGRAM, round_step((all.high - all.low) / gaps));
    return linear_axis(
        pool, (struct extent){step * floor(all.low / step + slack), step * ceil(all.high / step - slack)}, step);
}

double axis_share(const struct axis *axis, double value) {
    const double within = fmax(axis->low, fmin(axis->high, value));
    return axis->is_logarithmic ? (log(within) - log(axis->low)) / (log(axis->high) - log(axis->low))
                                : (within - axis->low) / (axis->high - axis->low);
}
