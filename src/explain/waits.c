#include "explain/waits.h"

#include "explain/phrases.h"

enum { MOST_LATER_STEPS = 100, LONGEST_BOUND = 40 };

// How a bound accounts for a wait, from the weakest to the best.
enum account { ACCOUNT_NONE, ACCOUNT_PART, ACCOUNT_LIMIT, ACCOUNT_NEED };

struct reason {
    enum account account;
    uint32_t process;
    struct bound_read bound;
    struct rational stay;
};

// The bounds on single clocks that an edge's guard and source meet just before a step. They last until the next call.
static const bound_read_vector *bounds_met(struct observer *observer, uint32_t step, const struct term *guard,
                                           uint32_t source) {
    struct reads *reads = &observer->reads;
    const struct runner *runner = playback_visit_before(observer->playback, step);
    reads_begin(reads, runner->state, runner->clocks);
    reads_add_condition(reads, observer->playback->network->locations.items[source].invariant.term);
    reads_add_condition(reads, guard);
    uint32_t count = 0;
    FOR_EACH (bound, &reads->bounds)
        if (!bound->constraint.left != !bound->constraint.right &&
            valuation_satisfies(runner->pool, runner->clocks, bound->constraint))
            reads->bounds.items[count++] = *bound;
    reads->bounds.count = count;
    return &reads->bounds;
}

// How far the runner's clock is from a bound that it meets.
static struct rational slack_of(const struct runner *runner, struct constraint constraint) {
    const struct rational difference =
        rational_subtract(runner->pool, runner->clocks[constraint.left], runner->clocks[constraint.right]);
    return rational_subtract(runner->pool, rational_whole(bound_value(constraint.bound)), difference);
}

// A strict bound is never reached, and the engines prefer whole times.
static enum account account_of(const struct runner *runner, struct constraint constraint, struct rational stay) {
    const struct rational slack = slack_of(runner, constraint);
    const bool strict = bound_is_strict(constraint.bound);
    const int32_t against_one = rational_compare(slack, rational_whole(1));
    if (constraint.left)
        return !slack.numerator || (strict && against_one < 0 && rational_floor(stay) >= 1) ? ACCOUNT_LIMIT
                                                                                            : ACCOUNT_NONE;
    if (rational_compare(slack, stay) > (strict ? 0 : -1) || !runner->clocks[constraint.right].numerator)
        return ACCOUNT_NONE;
    return !slack.numerator || (strict && against_one <= 0) ? ACCOUNT_NEED : ACCOUNT_PART;
}

static struct reason best_reason(struct observer *observer, uint32_t step) {
    struct playback *playback = observer->playback;
    const struct trace_step *taken = &playback_at(playback, step)->step;
    struct reason best = {.process = step_mover(playback->network, taken)};
    best.stay = playback_stay(playback, best.process, step);
    for (uint32_t i = 0; i < taken->edge_count && best.account != ACCOUNT_NEED; i++) {
        const struct edge *edge = &playback->network->edges.items[taken->edges[i]];
        const struct rational stay = playback_stay(playback, edge->process, step);
        if (!stay.numerator)
            continue;
        const bound_read_vector *bounds = bounds_met(observer, step, edge->guard.term, edge->source);
        FOR_EACH (bound, bounds) {
            const enum account account = account_of(&playback->runner, bound->constraint, stay);
            if (account > best.account)
                best = (struct reason){account, edge->process, *bound, stay};
        }
    }
    return best;
}

// The bound of a later step with the least slack, and that slack.
struct tightest {
    bool found;
    uint32_t process;
    struct bound_read bound;
    struct rational slack;
};

// Of upper bounds on clocks that `step` sets, or else of lower bounds on clocks that were last set before it.
static struct tightest tightest_of(struct observer *observer, uint32_t step, uint32_t later, bool upper) {
    struct playback *playback = observer->playback;
    const struct trace_step *taken = &playback_at(playback, later)->step;
    struct tightest tightest = {0};
    for (uint32_t i = 0; i < taken->edge_count; i++) {
        const struct edge *edge = &playback->network->edges.items[taken->edges[i]];
        const bound_read_vector *bounds = bounds_met(observer, later, edge->guard.term, edge->source);
        FOR_EACH (bound, bounds) {
            const uint32_t clock = upper ? bound->constraint.left : bound->constraint.right;
            const uint32_t set = clock ? playback_last_change(playback, clock, later - 1) : NONE;
            const struct rational slack = slack_of(&playback->runner, bound->constraint);
            if ((upper ? set == step : set < step) && (!tightest.found || rational_compare(slack, tightest.slack) < 0))
                tightest = (struct tightest){true, edge->process, *bound, slack};
        }
    }
    return tightest;
}

// An upper bound that step `later` could not meet if `step` came without its delay, since a lower bound on an older
// clock keeps `later` from coming as much earlier. NULL if there is none.
static const char *bound_saved(struct observer *observer, uint32_t step, uint32_t later) {
    const struct playback *playback = observer->playback;
    const struct tightest upper = tightest_of(observer, step, later, true);
    const struct tightest lower = upper.found ? tightest_of(observer, step, later, false) : upper;
    if (!lower.found)
        return NULL;
    const bool strict = bound_is_strict(upper.bound.constraint.bound) || bound_is_strict(lower.bound.constraint.bound);
    const int32_t order = rational_compare(rational_add(playback->pool, upper.slack, lower.slack),
                                           playback_at(playback, step)->step.delay);
    return order < 0 || (order == 0 && strict)
               ? phrase_bound(playback->pool, playback->network, upper.process, upper.bound)
               : NULL;
}

static const char *later_need(struct observer *observer, uint32_t step) {
    struct playback *playback = observer->playback;
    const uint32_t last = (uint32_t)min64(playback_length(playback), step + MOST_LATER_STEPS);
    for (uint32_t later = step + 1; !playback->network->has_rates && later <= last; later++) {
        const char *bound = bound_saved(observer, step, later);
        if (bound)
            return string_format(playback->pool, " so that %s holds at step %u", bound, later);
    }
    return NULL;
}

// The numbers would only repeat the length of the wait where that is the bound itself.
static const char *bound_text(const struct playback *playback, const struct reason *reason) {
    const struct constraint constraint = reason->bound.constraint;
    const int64_t limit = constraint.left ? bound_value(constraint.bound) : -bound_value(constraint.bound);
    const struct term *term = reason->bound.term;
    const char *written = rational_compare(reason->stay, rational_whole(limit)) == 0
                              ? phrase_condition(playback->pool, term, term->span, LONGEST_BOUND)
                              : NULL;
    return written ? written : phrase_bound(playback->pool, playback->network, reason->process, reason->bound);
}

struct wait wait_before(struct observer *observer, uint32_t step) {
    struct playback *playback = observer->playback;
    struct pool *pool = playback->pool;
    const struct reason reason = best_reason(observer, step);
    const char *why = NULL;
    if (reason.account == ACCOUNT_NEED)
        why = string_format(pool, " for %s", bound_text(playback, &reason));
    else if (reason.account == ACCOUNT_LIMIT)
        why = string_format(pool, ", %sall that %s allows",
                            bound_is_strict(reason.bound.constraint.bound) ? "nearly " : "",
                            bound_text(playback, &reason));
    else if (!playback_at(playback, step)->step.delay.numerator)
        return (struct wait){NONE, NULL};
    else
        why = later_need(observer, step);
    if (!why && reason.account == ACCOUNT_PART)
        why = string_format(pool, ", more than %s needs", bound_text(playback, &reason));
    return (struct wait){reason.process,
                         string_format(pool, "waits %s%s", rational_text(pool, reason.stay), why ? why : "")};
}

const char *wait_allowance(struct observer *observer, uint32_t process, uint32_t step) {
    struct playback *playback = observer->playback;
    const struct network *network = playback->network;
    const uint32_t location = state_location(network, playback_at(playback, step - 1)->state, process);
    const struct term *invariant = network->locations.items[location].invariant.term;
    if (!invariant || term_is_constant(invariant))
        return ", which has no invariant";
    const struct bound_read *nearest = NULL;
    const bound_read_vector *bounds = bounds_met(observer, step, NULL, location);
    FOR_EACH (bound, bounds)
        if (bound->constraint.left &&
            (!nearest || rational_compare(slack_of(&playback->runner, bound->constraint),
                                          slack_of(&playback->runner, nearest->constraint)) < 0))
            nearest = bound;
    return nearest ? string_format(playback->pool, ", as %s allows",
                                   phrase_bound(playback->pool, network, process, *nearest))
                   : "";
}
