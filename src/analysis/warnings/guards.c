// Guards that contradict the invariant before or after their edge. Only conjuncts that compare clocks with constants
// are looked at.
#include "analysis/ranges.h"
#include "analysis/warnings/review.h"
#include "base/text.h"

// Terms visited in all the searches for resets. After that any update may reset any clock.
enum { MOST_VISITS = 5000000 };

enum finding { FINDING_NONE = 1, FINDING_SOURCE = 2, FINDING_TARGET = 4 };

// The processes that may set a clock in a synchronisation: none, one, or the first two of more.
struct setters {
    uint32_t processes[2], count;
    bool is_known;
};

struct guard_review {
    const struct network *network;
    struct setters *setters; // by clock
    uint32_t visits;
};

static bool may_set(struct guard_review *review, const struct term *term, uint32_t clock) {
    if (!term || !term->sets_clocks)
        return false;
    if (review->visits == MOST_VISITS)
        return true;
    review->visits++;
    if (term->kind == TERM_CLOCK_SET) {
        const struct range clocks = range_of_term(&review->network->program, term->a);
        if (clocks.low <= (int32_t)clock && (int32_t)clock <= clocks.high)
            return true;
    }
    return may_set(review, term->a, clock) || may_set(review, term->b, clock) || may_set(review, term->c, clock) ||
           (term->routine && may_set(review, term->routine->body, clock));
}

static bool partner_may_set(struct guard_review *review, uint32_t process, uint32_t clock) {
    struct setters *setters = &review->setters[clock];
    for (uint32_t i = 0; !setters->is_known && setters->count < 2 && i < review->network->edges.count; i++) {
        const struct edge *edge = &review->network->edges.items[i];
        const bool is_listed = setters->count > 0 && setters->processes[0] == edge->process;
        if (edge->role != ROLE_INTERNAL && !is_listed && may_set(review, edge->update, clock))
            setters->processes[setters->count++] = edge->process;
    }
    setters->is_known = true;
    return setters->count == 2 || (setters->count == 1 && setters->processes[0] != process);
}

static bool keeps_value(struct guard_review *review, const struct edge *edge, uint32_t clock) {
    return clock == 0 || (!may_set(review, edge->update, clock) &&
                          (edge->role == ROLE_INTERNAL || !partner_may_set(review, edge->process, clock)));
}

static bool contradict(struct constraint a, struct constraint b) {
    return a.left == b.right && a.right == b.left && bound_add(a.bound, b.bound) < bound_make(0, false);
}

// Returns a constraint of the invariant that the guard rules out, or NULL.
static const struct constraint *find_conflict(struct guard_review *review, const struct edge *edge, bool at_target) {
    const struct location *location = &review->network->locations.items[at_target ? edge->target : edge->source];
    for (uint32_t i = 0; i < location->invariant.fixed.count; i++) {
        const struct constraint *bound = &location->invariant.fixed.items[i];
        for (uint32_t j = 0; j < edge->guard.fixed.count; j++)
            if (contradict(*bound, edge->guard.fixed.items[j]) &&
                (!at_target || (keeps_value(review, edge, bound->left) && keeps_value(review, edge, bound->right))))
                return bound;
    }
    return NULL;
}

static enum finding judge(struct guard_review *review, const struct edge *edge) {
    if (find_conflict(review, edge, false))
        return FINDING_SOURCE;
    return find_conflict(review, edge, true) ? FINDING_TARGET : FINDING_NONE;
}

static void warn(const struct review *review, const struct edge *edge, bool at_target) {
    const struct location *location = &review->network->locations.items[at_target ? edge->target : edge->source];
    const bool has_own_place =
        edge->guard_span.source && span_in_file(edge->guard_span).source == review->network->source;
    network_warn(
        review->network, has_own_place ? edge->guard_span : edge->span,
        string_format(review->pool, "%s the invariant on line %u",
                      at_target ? "reset the clock on this edge, or change the guard or" : "change the guard, or",
                      span_line(location->span)),
        "this edge can never fire: its guard contradicts the invariant of its %s '%s'", at_target ? "target" : "source",
        location->name);
}

void review_guards(const struct review *review) {
    const struct network *network = review->network;
    struct guard_review guards = {network, NEW_ARRAY(review->pool, struct setters, network->clocks.count), 0};
    struct tally tally = {.places = {.pool = review->pool}};
    for (uint32_t i = 0; i < network->edges.count; i++)
        if (!condition_is_false(&network->edges.items[i].guard))
            tally_add(&tally, network->edges.items[i].span, i, judge(&guards, &network->edges.items[i]));
    for (uint32_t i = 0; i < tally.facts.count && network->warnings.count < MOST_WARNINGS; i++)
        if (tally.facts.items[i] == FINDING_SOURCE || tally.facts.items[i] == FINDING_TARGET)
            warn(review, &network->edges.items[tally.first.items[i]], tally.facts.items[i] == FINDING_TARGET);
}
