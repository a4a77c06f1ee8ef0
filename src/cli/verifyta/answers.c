#include "cli/verifyta/answers.h"

#include "cli/verifyta/labels.h"
#include "view/plots/estimate_plots.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static void print_verdict(bool holds) {
    printf(" -- Formula is %ssatisfied.\n", holds ? "" : "NOT ");
}

// One of the answers that docs/queries.md lists for sup and inf, such as "<=5".
struct extremum {
    const char *relation, *value;
};

static struct extremum read_extremum(struct pool *pool, const char *text, bool is_supremum) {
    const size_t length = strspn(text, "<>=");
    if (length > 0)
        return (struct extremum){string_copy(pool, text, length), text + length};
    if (string_equal(text, "unbounded"))
        return (struct extremum){"<", "∞"};
    return is_supremum ? (struct extremum){"<=", "-∞"} : (struct extremum){">=", "∞"}; // of no values at all
}

// Takes the first of a list of answers.
static const char *take_answer(struct pool *pool, const char **list, const char *separator) {
    const size_t length = strcspn(*list, separator);
    const char *answer = string_copy(pool, *list, length);
    *list += length + strspn(*list + length, separator);
    *list += strspn(*list, " ");
    return answer;
}

static void print_extrema(struct pool *pool, const struct query *query, const char *answers) {
    const bool is_supremum = query->kind == QUERY_SUPREMUM;
    struct text values = {.pool = pool};
    struct text lines = {.pool = pool};
    FOR_EACH (measure, &query->measures) {
        const struct extremum extremum = read_extremum(pool, take_answer(pool, &answers, ","), is_supremum);
        text_separate(&values, ", ");
        text_add(&values, "%s", extremum.value);
        text_add(&lines, "%s %s %s\n", written_label(pool, measure->span, ""), extremum.relation, extremum.value);
    }
    printf("%s: %s:\n%s", is_supremum ? "sup" : "inf", text_string(&values), text_string(&lines));
}

static void print_bounds(struct pool *pool, const struct query *query, const char *answers) {
    printf("bounds: %s:\n", answers);
    FOR_EACH (measure, &query->measures)
        printf("%s in %s\n", written_label(pool, measure->span, ""), take_answer(pool, &answers, ";"));
}

static void print_values(struct pool *pool, const struct query *query, const char *answers) {
    const bool has_none = query->kind == QUERY_TIGHTEST && string_equal(answers, "unbounded");
    print_verdict(!has_none);
    if (query->kind == QUERY_BOUNDS)
        print_bounds(pool, query, answers);
    else if (query->kind != QUERY_TIGHTEST)
        print_extrema(pool, query, answers);
    else if (!has_none)
        printf("bound: %s\n", answers);
}

// Whole values get bars of a whole width, unless a flag says otherwise.
static double bar_width(const struct flags *flags, const struct estimate *estimate, struct spread spread) {
    enum { MOST_BARS = 100000 };
    const double range = spread.high - spread.low;
    double width = flags->numbers[SETTING_BAR_WIDTH];
    if (width == 0 && flags->numbers[SETTING_BAR_COUNT] > 0)
        width = range / flags->numbers[SETTING_BAR_COUNT];
    if (width == 0)
        width =
            spread.is_whole ? ceil(range / sqrt(estimate->samples.count)) : range / ceil(sqrt(estimate->samples.count));
    return width > 0 ? fmax(width, range / MOST_BARS) : 1;
}

static void print_histogram(struct pool *pool, const struct flags *flags, const struct estimate *estimate) {
    if (estimate->samples.count == 0)
        return;
    const struct spread spread = spread_of(estimate);
    const double width = bar_width(flags, estimate, spread);
    const double span = (spread.high - spread.low) / width;
    const bool is_closed = !spread.is_whole || flags->numbers[SETTING_BAR_COUNT] > 0; // the last bar has both its ends
    const uint32_t count = (uint32_t)fmax(1, is_closed ? ceil(span - 1e-9) : floor(span) + 1);
    uint32_t *bars = NEW_ARRAY(pool, uint32_t, count);
    FOR_EACH (sample, &estimate->samples)
        bars[(uint32_t)fmin(count - 1, fmax(0, (*sample - spread.low) / width))]++;
    printf("Values in [%g,%g] mean=%g steps=%g:", spread.low, spread.high, spread.mean, width);
    for (uint32_t bar = 0; bar < count; bar++)
        printf(" %u", bars[bar]);
    putchar('\n');
}

static const char *runs_text(struct pool *pool, const struct experiment *experiment, const struct estimate *estimate) {
    const uint64_t successes = experiment->avoids_goal ? estimate->runs - estimate->hits : estimate->hits;
    return string_format(pool, "(%" PRIu64 "/%" PRIu64 " runs)", successes, estimate->runs);
}

static const char *event_text(const struct experiment *experiment) {
    return experiment->avoids_goal ? "Pr([] ...)" : "Pr(<> ...)";
}

static void print_probability(struct pool *pool, const struct experiment *experiment, const struct estimate *estimate) {
    printf("%s %s in [%g,%g] (%.10g%% CI)\n", runs_text(pool, experiment, estimate), event_text(experiment),
           estimate->low, estimate->high, 100 * estimate->confidence);
}

static void print_mean(const struct estimate *estimate) {
    printf("(%" PRIu64 " runs) E(%s) = ", estimate->runs, estimate->statistic == STATISTIC_MAXIMUM ? "max" : "min");
    if (estimate->high > estimate->low)
        printf("%g ± %g (%.10g%% CI)\n", estimate->value, (estimate->high - estimate->low) / 2,
               100 * estimate->confidence);
    else
        printf("≈ %g\n", estimate->value);
}

static void print_trajectories(const struct experiment *experiment, const struct estimate *estimate) {
    for (uint32_t gauge = 0; gauge < experiment->gauges.count; gauge++) {
        uint32_t number = 0;
        printf("%s:\n", experiment->gauges.items[gauge].name);
        FOR_EACH (trajectory, &estimate->trajectories) {
            if (trajectory->gauge != gauge)
                continue;
            printf("[%u]:", number++);
            FOR_EACH (point, &trajectory->points)
                printf(" (%.15g,%.15g)", point->x, point->y);
            putchar('\n');
        }
    }
}

// With a filter, it holds if as many runs pass as the query wants.
static void print_simulation(struct pool *pool, const struct statistical_query *query,
                             const struct estimate *estimate) {
    const bool has_filter = query->experiments[0].ends[END_IN_GOAL].term != NULL;
    print_verdict(!has_filter || (estimate->hits > 0 && estimate->hits >= query->wanted));
    if (has_filter)
        print_probability(pool, &query->experiments[0], estimate);
    print_trajectories(&query->experiments[0], estimate);
}

// The line names the hypothesis that was accepted. H0 is that the probability is the greater.
static void print_decision(struct pool *pool, const struct flags *flags, const struct statistical_query *query,
                           const struct result *result) {
    const bool holds = result->verdict == VERDICT_SATISFIED;
    const bool is_greater = holds != query->at_most;
    print_verdict(holds);
    if (!result->estimate || result->estimate->runs == 0) // as for a probability of at least 0
        return;
    if (query->statistic == STATISTIC_TEST)
        printf("%s H%d: %s %s %g\n", runs_text(pool, &query->experiments[0], result->estimate), !is_greater,
               event_text(&query->experiments[0]), is_greater ? ">=" : "<=", query->threshold);
    else
        printf("(%" PRIu64 " runs) %s %s %s\n", result->estimate->runs, event_text(&query->experiments[0]),
               is_greater ? ">=" : "<=", event_text(&query->experiments[1]));
    printf("with confidence %.12g.\n", precision_for(flags, query).confidence);
}

static void print_statistic(struct pool *pool, const struct flags *flags, const struct statistical_query *query,
                            const struct result *result) {
    if (result->verdict != VERDICT_ESTIMATE) {
        print_decision(pool, flags, query, result);
    } else if (query->statistic == STATISTIC_TRAJECTORIES) {
        print_simulation(pool, query, result->estimate);
    } else {
        print_verdict(true);
        if (query->statistic == STATISTIC_PROBABILITY)
            print_probability(pool, &query->experiments[0], result->estimate);
        else
            print_mean(result->estimate);
        print_histogram(pool, flags, result->estimate);
    }
}

void print_answer(struct pool *pool, const struct flags *flags, const struct query *query,
                  const zonestep_result *result) {
    const enum zonestep_verdict verdict = zonestep_result_verdict(result);
    if (query->kind == QUERY_STATISTICAL)
        print_statistic(pool, flags, query->statistical, &result->result);
    else if (verdict == ZONESTEP_BOUND)
        print_values(pool, query, zonestep_result_bound(result));
    else
        print_verdict(verdict == ZONESTEP_SATISFIED);
}
