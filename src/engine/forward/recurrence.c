#include "engine/forward/recurrence.h"

#include "analysis/clock_use.h"
#include "engine/forward/intervals.h"
#include "store/zone_encoding.h"

// Of one discrete state. In both sets the clock ranges over the values after the start, up to twice the start.
struct slices {
    uint32_t place;
    struct federation at_start; // the other clocks are as they can be at the start
    struct federation later;    // as they can be at that value
};

struct recurrence {
    struct pool *pool;
    uint32_t clock;
    int64_t start;
    size_t state_bytes;
    struct encoder encoder;
    struct interner states;
    VECTOR(struct slices) slices; // by state
};

static bool range_has(struct range range, uint32_t clock) {
    return range.low <= (int32_t)clock && (int32_t)clock <= range.high;
}

// Whether the clock can be copied, or get to `start` other than by waiting.
static bool can_jump(const struct task *task, uint32_t clock, int64_t start) {
    const struct clock_scan scan = {task->pool, task->program, task->network->clocks.count};
    clock_use_vector uses = {0};
    FOR_EACH (edge, &task->network->edges)
        clock_assignments(&scan, edge->update, &uses);
    FOR_EACH (use, &uses)
        if (range_has(use->right, clock) ||
            (range_has(use->left, clock) && (use->right.high > 0 || use->values.high >= start)))
            return true;
    FOR_EACH (initial, &task->network->starts)
        if (initial->clock_term)
            return true;
    return false;
}

struct recurrence *recurrence_create(const struct task *task, const struct ceilings *ceilings, uint32_t clock,
                                     int64_t start) {
    struct pool *pool = task->pool;
    FOR_EACH (diagonal, &ceilings->diagonals)
        if (diagonal->left == clock || diagonal->right == clock)
            return NULL;
    if (can_jump(task, clock, start))
        return NULL;
    struct recurrence *recurrence = NEW(pool, struct recurrence);
    *recurrence = (struct recurrence){
        pool, clock, start, task->network->state_words * sizeof(state_word), {.pool = pool}, .states = {.pool = pool}};
    return recurrence;
}

static struct interval later_positions(const struct recurrence *recurrence) {
    return (struct interval){position_of_value(recurrence->start) + 1, position_of_value(2 * recurrence->start)};
}

static bool confine(struct zone *zone, uint32_t place, struct interval positions) {
    return zone_constrain(zone, constraint_make(0, place, 1 - positions.first)) &&
           zone_constrain(zone, constraint_make(place, 0, positions.last + 1));
}

// A slice is extrapolated again, or a clock that keeps step with this one would never seem to repeat.
static void add_slice(struct recurrence *recurrence, const struct frame *frame, const struct zone *zone,
                      struct interval positions, struct federation *slices) {
    const uint32_t place = frame->places[recurrence->clock];
    const struct interval later = later_positions(recurrence);
    struct encoder *encoder = &recurrence->encoder;
    struct zone *slice = zone_clone_into(recurrence->pool, zone);
    encoder->codes.count = 0;
    if (confine(slice, place, positions))
        encoder_run(encoder, frame, slice);
    for (uint32_t at = 0; at < encoder->codes.count; at += code_size(frame)) {
        code_decode(frame, encoder->codes.items + at, slice);
        if (!frame_apply_invariant(frame, slice) || !confine(slice, place, positions))
            continue;
        if (positions.last < later.first) {
            zone_free_clock(slice, place);
            confine(slice, place, later);
        }
        federation_adopt(slices, zone_clone(slice));
    }
    zone_drop(slice);
}

void recurrence_note(struct recurrence *recurrence, const state_word *state, const struct frame *frame,
                     const struct zone *zone) {
    const uint32_t place = frame->places[recurrence->clock];
    const int64_t start = position_of_value(recurrence->start);
    if (interval_of_clock(zone, place).last < start)
        return;
    const uint32_t index = interner_add(&recurrence->states, state, recurrence->state_bytes);
    if (index == recurrence->slices.count)
        PUSH(recurrence->pool, &recurrence->slices, (struct slices){.place = place});
    struct slices *slices = &recurrence->slices.items[index];
    add_slice(recurrence, frame, zone, (struct interval){start, start}, &slices->at_start);
    add_slice(recurrence, frame, zone, later_positions(recurrence), &slices->later);
}

// Adds the values of the clock at which `outer` lacks some of `inner`.
static void add_failures(struct intervals *failures, const struct federation *inner, const struct federation *outer,
                         uint32_t place) {
    struct federation lacking = federation_copy(inner);
    federation_subtract(&lacking, outer);
    FOR_EACH (zone, &lacking)
        intervals_add(failures, interval_of_clock(*zone, place));
    federation_clear(&lacking);
}

enum repetition recurrence_judge(struct recurrence *recurrence) {
    struct intervals failures = {.pool = recurrence->pool};
    FOR_EACH (slices, &recurrence->slices)
        add_failures(&failures, &slices->at_start, &slices->later, slices->place);
    if (intervals_cover(&failures, later_positions(recurrence)))
        return REPETITION_UNKNOWN;
    FOR_EACH (slices, &recurrence->slices)
        add_failures(&failures, &slices->later, &slices->at_start, slices->place);
    return intervals_cover(&failures, later_positions(recurrence)) ? REPETITION_GROWING : REPETITION_EXACT;
}
