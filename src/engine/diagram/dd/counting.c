#include "engine/diagram/dd/counting.h"

#include "base/text.h"

#include <math.h>

enum { LIMB_BITS = 32, DIGITS_AT_ONCE = 9, TEN_TO_THOSE = 1000000000 };

// A natural number is its limbs, the least significant first.
typedef VECTOR(uint32_t) natural;

struct counter {
    struct dd_manager *manager;
    struct pool *pool;
    index_vector remaining; // by level: the cube's variables from there on
    uint32_t *known;        // by handle: an index into `counts`, plus one
    VECTOR(natural) counts;
};

static uint32_t variables_from(const struct counter *counter, uint32_t level) {
    return level < counter->remaining.count ? counter->remaining.items[level] : 0;
}

static void list_variables(struct counter *counter, dd_t cube) {
    index_vector *remaining = &counter->remaining;
    for (; cube != DD_TRUE; cube = dd_split(counter->manager, cube, dd_level(counter->manager, cube)).high) {
        while (remaining->count < dd_level(counter->manager, cube))
            PUSH(counter->pool, remaining, 0);
        PUSH(counter->pool, remaining, 1);
    }
    for (uint32_t level = remaining->count; level-- > 1;)
        remaining->items[level - 1] += remaining->items[level];
}

static void add_shifted(struct pool *pool, natural *sum, natural term, uint32_t shift) {
    uint64_t carry = 0;
    for (uint32_t i = 0; i < term.count || carry; i++) {
        const uint32_t at = shift / LIMB_BITS + i;
        while (sum->count <= at)
            PUSH(pool, sum, 0);
        carry += sum->items[at] + (i < term.count ? (uint64_t)term.items[i] << shift % LIMB_BITS : 0);
        sum->items[at] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

static natural count_below(struct counter *counter, dd_t f);

// Adds the count over the variables from `level` on.
static void add_count(struct counter *counter, natural *sum, dd_t f, uint32_t level) {
    const uint32_t skipped = variables_from(counter, level) - variables_from(counter, dd_level(counter->manager, f));
    add_shifted(counter->pool, sum, count_below(counter, f), skipped);
}

// Over the variables from its own level on.
static natural count_below(struct counter *counter, dd_t f) {
    if (!counter->known[f]) {
        const uint32_t level = dd_level(counter->manager, f);
        const struct dd_pair pair = dd_split(counter->manager, f, level);
        natural sum = {0};
        dd_spend(counter->manager, 1);
        if (f == DD_TRUE) {
            PUSH(counter->pool, &sum, 1);
        } else if (f != DD_FALSE) {
            add_count(counter, &sum, pair.low, level + 1);
            add_count(counter, &sum, pair.high, level + 1);
        }
        PUSH(counter->pool, &counter->counts, sum);
        counter->known[f] = counter->counts.count;
    }
    return counter->counts.items[counter->known[f] - 1];
}

// Returns the remainder.
static uint32_t divide(natural *number, uint32_t divisor) {
    uint64_t rest = 0;
    for (uint32_t i = number->count; i-- > 0; rest %= divisor) {
        rest = rest << LIMB_BITS | number->items[i];
        number->items[i] = (uint32_t)(rest / divisor);
    }
    while (number->count && !LAST(number))
        number->count--;
    return (uint32_t)rest;
}

const char *dd_count(struct dd_manager *manager, dd_t f, dd_t cube, struct pool *keeper) {
    struct counter counter = {manager, pool_child(manager->pool), .known = NULL};
    struct text digits = {.pool = keeper};
    natural total = {0};
    index_vector groups = {0};
    counter.known = NEW_ARRAY(counter.pool, uint32_t, 2 * (size_t)manager->end);
    list_variables(&counter, cube);
    add_count(&counter, &total, f, 0);
    do
        PUSH(counter.pool, &groups, divide(&total, TEN_TO_THOSE));
    while (total.count);
    for (uint32_t i = groups.count; i-- > 0;)
        text_add(&digits, "%0*u", i + 1 == groups.count ? 1 : DIGITS_AT_ONCE, groups.items[i]);
    pool_destroy(counter.pool);
    return text_string(&digits);
}

// The logarithm of the share of all assignments, since the share itself can be too small for a double. `known` is by
// handle, with 0 for none.
static float log_share(const struct dd_manager *manager, dd_t f, float *known) {
    if (dd_is_constant(f))
        return f == DD_TRUE ? 0 : -INFINITY;
    if (known[f] == 0) {
        const struct dd_pair pair = dd_split(manager, f, dd_level(manager, f));
        const float low = log_share(manager, pair.low, known);
        const float high = log_share(manager, pair.high, known);
        const bool is_forced = pair.low == DD_FALSE || pair.high == DD_FALSE;
        const float sum = fmaxf(low, high) + (is_forced ? 0 : log2f(1 + exp2f(-fabsf(low - high))));
        known[f] = fminf(sum - 1, -0x1p-30F);
    }
    return known[f];
}

double dd_estimate(struct dd_manager *manager, const dd_vector *diagrams, dd_t cube) {
    const size_t handles = 2 * (size_t)manager->end;
    float *known = NEW_ARRAY(manager->pool, float, handles);
    const float variables = -log_share(manager, cube, known);
    double sum = 0;
    FOR_EACH (diagram, diagrams)
        sum += exp2((double)(variables + log_share(manager, *diagram, known)));
    pool_release(manager->pool, known, handles * sizeof *known);
    return sum;
}
