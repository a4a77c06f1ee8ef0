#include "trace/region.h"

#include "trace/valuation.h"

static int64_t ceiling_at(const struct frame *frame, uint32_t place) {
    return ceiling_value(max32(frame->lower[place], frame->upper[place]));
}

static bool is_below_ceiling(const struct frame *frame, const struct rational *clocks, uint32_t place,
                             uint32_t ignored) {
    return frame->clocks[place] != ignored &&
           rational_compare(clocks[frame->clocks[place]], rational_whole(ceiling_at(frame, place))) <= 0;
}

static struct rational fraction(struct rational value) {
    return (struct rational){value.numerator % value.denominator, value.denominator};
}

void region_describe(struct pool *pool, const struct network *network, const state_word *state,
                     const struct frame *frame, const struct rational *clocks, uint32_t ignored, region_key *key) {
    for (uint32_t word = 0; word < network->state_words; word++)
        PUSH(pool, key, (int32_t)state[word]);
    for (uint32_t place = 1; place < frame->dimension; place++) {
        const struct rational value = clocks[frame->clocks[place]];
        const bool below = is_below_ceiling(frame, clocks, place, ignored);
        int32_t smaller_fractions = 0; // clock 0 is counted too, which tells whole values from others
        for (uint32_t other = 0; below && other < frame->dimension; other++)
            smaller_fractions += is_below_ceiling(frame, clocks, other, ignored) &&
                                 rational_compare(fraction(clocks[frame->clocks[other]]), fraction(value)) < 0;
        const int64_t whole = below ? rational_floor(value) : -1;
        PUSH(pool, key, (int32_t)(whole >> 31));
        PUSH(pool, key, (int32_t)(whole & INT32_MAX));
        PUSH(pool, key, smaller_fractions);
    }
    FOR_EACH (diagonal, &frame->diagonals) {
        int32_t cell = 0;
        FOR_EACH (cut, &(*diagonal)->cuts)
            cell += !valuation_satisfies(pool, clocks, constraint_make((*diagonal)->left, (*diagonal)->right, *cut));
        PUSH(pool, key, cell);
    }
}

static void select_by_cuts(struct pool *pool, const struct frame *frame, const struct rational *clocks,
                           struct zone *zone) {
    FOR_EACH (diagonal, &frame->diagonals) {
        FOR_EACH (bound, &(*diagonal)->cuts) {
            const struct constraint cut = constraint_make((*diagonal)->left, (*diagonal)->right, *bound);
            zone_constrain(zone,
                           frame_place(frame, valuation_satisfies(pool, clocks, cut) ? cut : constraint_negate(cut)));
        }
    }
}

void region_select(struct pool *pool, const struct frame *frame, const struct rational *clocks, uint32_t ignored,
                   struct zone *zone) {
    for (uint32_t i = 0; i < frame->dimension; i++) {
        if (i && !is_below_ceiling(frame, clocks, i, ignored)) {
            if (frame->clocks[i] != ignored && ceiling_at(frame, i) >= 0)
                zone_constrain(zone, constraint_make(0, i, bound_make(-ceiling_at(frame, i), true)));
            continue;
        }
        for (uint32_t j = 0; j < frame->dimension; j++) {
            if (j && !is_below_ceiling(frame, clocks, j, ignored))
                continue;
            const struct rational gap = rational_subtract(pool, clocks[frame->clocks[i]], clocks[frame->clocks[j]]);
            const bool between = gap.denominator != 1;
            zone_constrain(zone, constraint_make(i, j, bound_make(rational_floor(gap) + between, between)));
        }
    }
    select_by_cuts(pool, frame, clocks, zone);
}
