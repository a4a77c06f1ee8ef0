#include "engine/estimate.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>

// Two beyond those that the ends of the interval share.
static int digits_of(const struct estimate *estimate) {
    enum { USUAL = 4, LEAST = 3, MOST = 10 };
    const double ratio = fmax(fabs(estimate->low), fabs(estimate->high)) / (estimate->high - estimate->low);
    return estimate->confidence > 0 && isfinite(ratio) ? (int)fmax(LEAST, fmin(MOST, ceil(log10(ratio)) + 2)) : USUAL;
}

static const char *number_text(struct pool *pool, const struct estimate *estimate, double number) {
    const int digits = digits_of(estimate);
    return fabs(number) >= pow(10, digits - 1) && fabs(number) < 1e15 ? string_format(pool, "%.0f", number)
                                                                      : string_format(pool, "%.*g", digits, number);
}

const char *estimate_value_text(struct pool *pool, const struct estimate *estimate) {
    return number_text(pool, estimate, estimate->value);
}

const char *estimate_interval_text(struct pool *pool, const struct estimate *estimate) {
    if (estimate->confidence == 0)
        return "";
    return string_format(pool, "%s to %s (%.10g%%)", number_text(pool, estimate, estimate->low),
                         number_text(pool, estimate, estimate->high), 100 * estimate->confidence);
}

const char *estimate_summary(struct pool *pool, const struct estimate *estimate) {
    const char *interval = estimate_interval_text(pool, estimate);
    const double steps = estimate->runs ? round((double)estimate->steps / (double)estimate->runs) : 0;
    return string_format(pool, "%s%s%" PRIu64 " run%s of %.0f step%s", interval, interval[0] ? "; " : "",
                         estimate->runs, estimate->runs == 1 ? "" : "s", steps, steps == 1 ? "" : "s");
}
