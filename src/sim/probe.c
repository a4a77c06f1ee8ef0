#include "sim/probe.h"

#include "base/text.h"

#include <inttypes.h>

const char *window_text(struct pool *pool, const struct window *window) {
    if (!window->endless && rational_compare(window->low, window->high) == 0)
        return rational_text(pool, window->low);
    return string_format(pool, "%c%s, %s%c", window->low_open ? '(' : '[', rational_text(pool, window->low),
                         window->endless ? "inf" : rational_text(pool, window->high),
                         window->endless || window->high_open ? ')' : ']');
}

const char *interval_text(struct pool *pool, const struct zone *zone, uint32_t left, uint32_t right) {
    const bound_t upper = zone_at(zone, left, right);
    const bound_t lower = zone_at(zone, right, left);
    const struct window window = {rational_whole(-bound_value(lower)), rational_whole(bound_value(upper)),
                                  bound_is_strict(lower), bound_is_strict(upper), upper == BOUND_INFINITY};
    if (lower != BOUND_INFINITY)
        return window_text(pool, &window);
    return window.endless
               ? "(-inf, inf)"
               : string_format(pool, "(-inf, %" PRId64 "%c", bound_value(upper), window.high_open ? ')' : ']');
}

static void load(struct evaluator *evaluator, struct pool *pool, const struct query *probe,
                 const struct moment *moment) {
    evaluator_init(evaluator, pool, probe->network, &probe->program);
    evaluator_load(evaluator, moment->state, moment->frame);
}

bool probe_meets(struct pool *pool, const struct query *probe, const struct moment *moment, const struct zone *zone) {
    struct pool *scratch = pool_child(pool);
    struct evaluator evaluator;
    load(&evaluator, scratch, probe, moment);
    const bool met = probe->formula ? evaluator_meets(&evaluator, probe->formula, zone_clone_into(scratch, zone))
                                    : machine_evaluate(&evaluator.stepper.machine, probe->measures.items[0].entry) != 0;
    pool_destroy(scratch);
    return met;
}

static const char *truth_text(struct evaluator *evaluator, const struct formula *formula, struct zone *zone) {
    const struct federation points = evaluator_select(evaluator, formula, zone);
    if (points.count == 0)
        return "false";
    if (federation_covers_zone(&points, zone))
        return "true";
    return string_format(zone->pool, "true where %s%s",
                         zone_difference_text(zone->pool, evaluator->stepper.network, points.items[0], zone),
                         points.count > 1 ? ", and elsewhere" : "");
}

static const char *measure_text(struct evaluator *evaluator, const struct measure *measure, const struct scene *scene,
                                enum mode mode) {
    struct pool *pool = evaluator->stepper.pool;
    const struct rational *clocks = scene->runner.clocks;
    if (measure->clock && mode == MODE_CONCRETE)
        return rational_text(pool, rational_subtract(pool, clocks[measure->clock], clocks[measure->minus]));
    if (measure->clock)
        return interval_text(pool, scene->zone, measure->clock, measure->minus);
    const int32_t value = machine_evaluate(&evaluator->stepper.machine, measure->entry);
    if (measure->slot == NONE)
        return string_format(pool, "%d", value);
    const char *text = slot_value_text(pool, evaluator->stepper.machine.program, measure->slot, value);
    const bool is_name = text[0] > '9' && !evaluator->stepper.machine.program->slots.items[measure->slot].boolean;
    return is_name ? string_format(pool, "%s (%d)", text, value) : text;
}

const char *probe_text(struct pool *pool, const struct query *probe, const struct scene *scene, enum mode mode) {
    struct evaluator evaluator;
    struct text text = {.pool = pool};
    load(&evaluator, pool, probe, scene->moment);
    if (probe->formula)
        return truth_text(&evaluator, probe->formula,
                          mode == MODE_CONCRETE ? zone_around(pool, scene->runner.clocks, scene->zone->dimension)
                                                : zone_clone_into(pool, scene->zone));
    if (probe->measures.count == 1)
        return measure_text(&evaluator, probe->measures.items, scene, mode);
    FOR_EACH (measure, &probe->measures)
        text_add(&text, "%s%s = %s", text.bytes.count ? ", " : "{", measure->name,
                 measure_text(&evaluator, measure, scene, mode));
    text_add(&text, "}");
    return text_string(&text);
}
