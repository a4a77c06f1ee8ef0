#include "sim/queries/properties.h"

#include "sim/counted.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

bool property_surprises(const struct property *property) {
    return property->text.expected && property->result.verdict < VERDICT_ERROR &&
           !result_is_expected(&property->result, property->text.expected);
}

uint64_t property_faulty_run(const struct property *property) {
    const struct result *result = &property->result;
    return result->estimate && result->verdict == VERDICT_ERROR ? result->estimate->notable[NOTABLE_FAULTY] : 0;
}

bool property_has_run(const struct property *property) {
    const struct estimate *estimate = property->result.estimate;
    return property->result.trace || property->game || property_faulty_run(property) ||
           (estimate && estimate->sampled_runs && property->result.verdict < VERDICT_ERROR);
}

uint32_t property_first_finding(const struct property *property) {
    return property->game ? (uint32_t)max64(0, (int64_t)property->result.findings.count - 2) : 0;
}

void property_describe_estimate(struct pool *pool, struct property *property) {
    const struct estimate *estimate = property->result.estimate;
    const enum verdict verdict = property->result.verdict;
    property->estimate_value = property->estimate_basis = NULL;
    if (!estimate || verdict == VERDICT_ERROR || (!estimate->runs && verdict != VERDICT_ESTIMATE))
        return;
    const char *interval = estimate_interval_text(pool, estimate);
    property->estimate_basis = string_format(pool, "%s%s%" PRIu64 " run%s", interval, interval[0] ? ", " : "",
                                             estimate->runs, estimate->runs == 1 ? "" : "s");
    property->estimate_value = estimate_value_text(pool, estimate);
}

struct property *properties_selection(const struct properties *properties) {
    return properties->selected < properties->items.count ? properties->items.items[properties->selected] : NULL;
}

void properties_select(struct properties *properties, const struct property *property) {
    for (uint32_t i = 0; i < properties->items.count; i++)
        properties->selected = properties->items.items[i] == property ? i : properties->selected;
}

struct property *properties_add(struct properties *properties, enum property_kind kind, struct query_text text) {
    struct pool *pool = properties->pool;
    struct property *property = NEW(pool, struct property);
    *property = (struct property){kind,
                                  {text.span, string_keep(pool, text.name), string_keep(pool, text.expected),
                                   .comment = string_keep(pool, text.comment), .backward = text.backward},
                                  query_text_tidy(pool, text.span),
                                  properties->model,
                                  properties->model_name,
                                  .status = STATUS_UNCHECKED};
    PUSH(pool, &properties->items, property);
    return property;
}

void properties_close_match(struct properties *properties) {
    pool_destroy(properties->open.pool);
    properties->open = (struct open_game){0};
}

void properties_drop_result(struct properties *properties, struct property *property) {
    if (properties->open.property == property)
        properties_close_match(properties);
    property->game = NULL;
    result_clear(&property->certification.result);
    result_clear(&property->result);
}

void properties_remove(struct properties *properties, struct property *property) {
    uint32_t kept = 0;
    FOR_EACH (item, &properties->items)
        if (*item != property)
            properties->items.items[kept++] = *item;
    properties->items.count = kept;
    properties->selected = (uint32_t)max64(0, min64(properties->selected, (int64_t)kept - 1));
    properties->latest = properties->latest == property ? NULL : properties->latest;
    properties_drop_result(properties, property);
}

struct property *properties_find_name(const struct properties *properties, const char *name) {
    FOR_EACH (property, &properties->items)
        if ((*property)->text.name && strcasecmp((*property)->text.name, name) == 0)
            return *property;
    return NULL;
}

struct property *properties_find_formula(const struct properties *properties, const char *formula) {
    FOR_EACH (property, &properties->items)
        if ((*property)->kind <= PROPERTY_TYPED && string_equal((*property)->formula, formula))
            return *property;
    return NULL;
}

// Only the verdict and a short bound stay, which need no memory of the result's.
static void outdate(struct properties *properties, struct property *property) {
    struct result kept = {
        .verdict = property->result.verdict, .seconds = property->result.seconds, .fault = property->result.fault};
    if (property->result.verdict == VERDICT_BOUND) {
        snprintf(property->stale_bound, sizeof property->stale_bound, "%s", property->result.bound);
        kept.bound = property->stale_bound;
    }
    properties_drop_result(properties, property);
    property->result = kept;
    property->stale = property->has_result;
}

void properties_outdate(struct properties *properties) {
    FOR_EACH (property, &properties->items)
        if (!(*property)->stale)
            outdate(properties, *property);
    properties->latest = NULL;
}

static void take_verdict(struct property *property, const struct property *earlier) {
    property->result = earlier->result;
    property->has_result = earlier->has_result;
    property->stale = earlier->stale;
    property->status = earlier->status;
    property->estimate_value = earlier->estimate_value;
    property->estimate_basis = earlier->estimate_basis;
}

static void carry_over(struct properties *properties, struct property *earlier, property_vector *aside) {
    if (!string_equal(earlier->model, properties->model)) {
        if (earlier->kind == PROPERTY_TYPED)
            PUSH(properties->pool, aside, earlier);
        return;
    }
    struct property *same =
        earlier->kind <= PROPERTY_TYPED ? properties_find_formula(properties, earlier->formula) : NULL;
    const bool is_left_to_file = earlier->file && is_same_file(earlier->file, properties->file);
    if (same)
        take_verdict(same, earlier);
    else if ((earlier->kind == PROPERTY_TYPED && !is_left_to_file) || earlier->kind >= PROPERTY_COMPARISON)
        PUSH(properties->pool, &properties->items, earlier);
}

void properties_load(struct properties *properties, const struct session_setup *setup, const char *file,
                     const query_text_vector *queries) {
    struct properties loaded = {properties->pool, setup->identity, setup->model_name, file, .selected = 0};
    FOR_EACH (text, queries)
        properties_add(&loaded, PROPERTY_LOADED, *text);
    FOR_EACH (earlier, &properties->items)
        carry_over(&loaded, *earlier, &loaded.aside);
    FOR_EACH (earlier, &properties->aside)
        carry_over(&loaded, *earlier, &loaded.aside);
    loaded.selected = properties->selected < loaded.items.count ? properties->selected : 0;
    *properties = loaded;
}

struct tally {
    uint32_t verdicts[VERDICT_UNKNOWN + 1];
    uint32_t total, expected, surprises;
    double seconds;
};

static struct tally count_verdicts(const struct properties *properties, bool only_batch) {
    struct tally tally = {.total = 0};
    FOR_EACH (item, &properties->items) {
        const struct property *property = *item;
        if (property->kind > PROPERTY_TYPED || property->status != STATUS_ANSWERED || property->stale ||
            (only_batch && !property->in_batch))
            continue;
        tally.verdicts[property->result.verdict]++;
        tally.total++;
        tally.expected += property->text.expected && property->result.verdict < VERDICT_ERROR;
        tally.surprises += property_surprises(property);
        tally.seconds += property->result.seconds;
    }
    return tally;
}

static const char *verdict_count(struct pool *pool, enum verdict verdict, uint32_t count) {
    const bool is_noun = verdict == VERDICT_ERROR || verdict == VERDICT_BOUND || verdict == VERDICT_ESTIMATE;
    return is_noun ? counted(pool, count, verdict_name(verdict))
                   : string_format(pool, "%u %s", count, verdict_name(verdict));
}

const char *properties_summary(struct pool *pool, const struct properties *properties, bool only_batch) {
    const struct tally tally = count_verdicts(properties, only_batch);
    name_vector parts = {0};
    if (tally.total < 2)
        return NULL;
    for (enum verdict verdict = 0; verdict < COUNT_OF(tally.verdicts); verdict++)
        if (tally.verdicts[verdict])
            PUSH(pool, &parts, verdict_count(pool, verdict, tally.verdicts[verdict]));
    if (tally.surprises)
        PUSH(pool, &parts, string_format(pool, "%u UNEXPECTED", tally.surprises));
    else if (tally.expected == tally.total)
        PUSH(pool, &parts, "all as expected");
    return string_format(pool, "%u queries: %s (%.2f s)", tally.total, string_join(pool, &parts, ", "), tally.seconds);
}
