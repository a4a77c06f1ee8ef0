#include "sim/probe.h"

#include "base/text.h"
#include "read/read.h"
#include "sim/stochastic/values.h"

#include <inttypes.h>

struct query *probe_read(struct pool *pool, const struct network *network, struct span text, bool is_stochastic) {
    struct diagnostic fault;
    struct query *probe = read_probe(network, text, &fault);
    const bool is_real = !probe && is_real_expression(pool, network, text);
    if (probe || (is_real && is_stochastic))
        return probe;
    if (is_real)
        diagnostic_hint(&fault, "'mode stochastic' starts a run that has such values");
    pool_raise(pool, &fault);
}

bool probe_is_condition(const struct query *probe) {
    return probe->formula || (probe->measures.count == 1 && !probe->measures.items[0].clock);
}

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

index_vector moment_variables(struct pool *pool, const struct network *network, const struct moment *moment) {
    index_vector slots = network->variables;
    if (!moment->snapshot || network->reals.count == 0)
        return slots;
    slots = (index_vector){0};
    FOR_EACH (slot, &network->variables)
        PUSH(pool, &slots, *slot);
    FOR_EACH (slot, &network->reals)
        PUSH(pool, &slots, *slot);
    return slots;
}

double moment_value(const struct network *network, const struct moment *moment, uint32_t slot) {
    if (!moment->snapshot)
        return state_value(network, moment->state, slot);
    const int32_t *slots = snapshot_slots(moment->snapshot, slot);
    return network->program.slots.items[slot].real ? real_from_slots(slots) : slots[0];
}

const char *moment_value_text(struct pool *pool, const struct network *network, const struct moment *moment,
                              uint32_t slot) {
    const double value = moment_value(network, moment, slot);
    return network->program.slots.items[slot].real ? real_text(pool, value)
                                                   : slot_value_text(pool, &network->program, slot, (int32_t)value);
}

bool moments_differ(const struct network *network, const struct moment *a, const struct moment *b, uint32_t slot) {
    const double first = moment_value(network, a, slot);
    const double second = moment_value(network, b, slot);
    return first != second && !(isnan(first) && isnan(second));
}

static const char *snapshot_element_text(struct pool *pool, const struct query *probe, const struct measure *measure,
                                         const struct moment *moment) {
    const struct source *name = source_from_string(pool, "input", measure->name);
    if (!measure->clock && measure->slot != NONE &&
        probe->program.slots.items[measure->slot].storage == STORAGE_STATE &&
        string_equal(measure->name, probe->program.slots.items[measure->slot].name))
        return moment_value_text(pool, probe->network, moment, measure->slot);
    return real_text(pool, snapshot_evaluate(pool, moment->snapshot, (struct span){name, 0, name->length}));
}

const char *snapshot_probe_text(struct pool *pool, const struct query *probe, struct span text,
                                const struct moment *moment) {
    name_vector elements = {0};
    if (!probe || probe->formula) {
        const double value = snapshot_evaluate(pool, moment->snapshot, text);
        return !probe ? real_text(pool, value) : value != 0 ? "true" : "false";
    }
    if (probe->measures.count == 1)
        return snapshot_element_text(pool, probe, probe->measures.items, moment);
    FOR_EACH (measure, &probe->measures)
        PUSH(pool, &elements,
             string_format(pool, "%s = %s", measure->name, snapshot_element_text(pool, probe, measure, moment)));
    return string_format(pool, "{%s}", string_join(pool, &elements, ", "));
}

static bool snapshot_meets(struct pool *pool, const struct query *probe, const struct snapshot *snapshot) {
    const struct source *text = source_from_string(pool, "input", probe->text);
    return snapshot_evaluate(pool, snapshot, (struct span){text, 0, text->length}) != 0;
}

static void load(struct evaluator *evaluator, struct pool *pool, const struct query *probe,
                 const struct moment *moment) {
    evaluator_init(evaluator, pool, probe->network, &probe->program);
    evaluator_load(evaluator, moment->state, moment->frame);
}

bool probe_meets(struct pool *pool, const struct query *probe, const struct moment *moment, const struct zone *zone) {
    if (moment->snapshot)
        return snapshot_meets(pool, probe, moment->snapshot);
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
