#include "sim/properties.h"

#include "base/host.h"
#include "base/text.h"
#include "read/read.h"

#include <stdio.h>

static struct property *make_property(struct properties *properties, enum property_kind kind, struct query_text text) {
    struct pool *pool = properties->pool;
    struct property *property = NEW(pool, struct property);
    *property = (struct property){
        kind,
        {text.span, string_keep(pool, text.name), string_keep(pool, text.expected), .backward = text.backward},
        query_text_tidy(pool, text.span),
        .status = STATUS_UNCHECKED};
    return property;
}

bool property_surprises(const struct property *property) {
    return property->text.expected && property->result.verdict < VERDICT_ERROR &&
           !result_is_expected(&property->result, property->text.expected);
}

struct property *properties_add(struct properties *properties, enum property_kind kind, struct query_text text) {
    struct property *property = make_property(properties, kind, text);
    PUSH(properties->pool, &properties->items, property);
    return property;
}

void properties_load(struct properties *properties, const query_text_vector *queries) {
    const __typeof__(properties->items) old = properties->items;
    properties->items = (__typeof__(properties->items)){0};
    FOR_EACH (text, queries) {
        struct property *property = properties_add(properties, PROPERTY_LOADED, *text);
        FOR_EACH (earlier, &old) {
            if ((*earlier)->kind == PROPERTY_LOADED && string_equal((*earlier)->formula, property->formula)) {
                property->result = (*earlier)->result;
                property->has_result = (*earlier)->has_result;
                property->stale = (*earlier)->stale;
                property->status = (*earlier)->status;
            }
        }
    }
    FOR_EACH (earlier, &old)
        if ((*earlier)->kind == PROPERTY_TYPED || (*earlier)->kind == PROPERTY_SANITY)
            PUSH(properties->pool, &properties->items, *earlier);
}

static void *check(void *argument) {
    struct properties *properties = argument;
    if (properties->query)
        verify_query(properties->query, properties->options, &properties->outcome);
    else
        verify_sanity(properties->network, properties->running->check, properties->options, &properties->outcome);
    properties->finished = true;
    return NULL;
}

static struct property *settle(struct properties *properties, struct property *property, struct result result) {
    result_clear(&property->result);
    property->result = result;
    property->has_result = true;
    property->stale = false;
    property->status = STATUS_ANSWERED;
    if (result.trace || properties->latest == property)
        properties->latest = result.trace ? property : NULL;
    query_destroy(properties->query);
    properties->query = NULL;
    properties->running = NULL;
    return property;
}

static struct property *collect(struct properties *properties) {
    pthread_join(properties->thread, NULL);
    return settle(properties, properties->running, properties->outcome);
}

static struct property *start(struct properties *properties, struct property *property, struct check_limits limits) {
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_MEMORY, "no thread could be started");
    if (property->kind != PROPERTY_SANITY)
        properties->query = (property->kind == PROPERTY_GOTO ? read_destination : read_query)(
            properties->network, property->text.span, &fault);
    properties->running = property;
    properties->finished = false;
    properties->options = limits.options;
    properties->options.budget = &properties->budget;
    properties->budget.interrupted = false;
    properties->budget.memory_limit = limits.memory;
    budget_start(&properties->budget, limits.timeout);
    property->status = STATUS_RUNNING;
    if ((properties->query || property->kind == PROPERTY_SANITY) &&
        host_start_thread(&properties->thread, check, properties))
        return NULL;
    struct result failure;
    result_from_fault(&fault, &failure);
    return settle(properties, property, failure);
}

struct property *properties_poll(struct properties *properties, const struct network *network,
                                 struct check_limits limits) {
    if (properties->running)
        return properties->finished ? collect(properties) : NULL;
    FOR_EACH (property, &properties->items) {
        if ((*property)->status == STATUS_QUEUED) {
            properties->network = (*property)->variant ? (*property)->variant : network;
            return start(properties, *property, limits);
        }
    }
    return NULL;
}

bool properties_busy(const struct properties *properties) {
    FOR_EACH (property, &properties->items)
        if ((*property)->status == STATUS_QUEUED || (*property)->status == STATUS_RUNNING)
            return true;
    return false;
}

void properties_cancel(struct properties *properties) {
    FOR_EACH (property, &properties->items)
        if ((*property)->status == STATUS_QUEUED)
            (*property)->status = (*property)->has_result ? STATUS_ANSWERED : STATUS_UNCHECKED;
    properties->budget.interrupted = true;
}

// Only the verdict and a short bound stay, which need no memory of the result's.
static void outdate(struct property *property) {
    struct result kept = {
        .verdict = property->result.verdict, .seconds = property->result.seconds, .fault = property->result.fault};
    if (property->result.verdict == VERDICT_BOUND) {
        snprintf(property->stale_bound, sizeof property->stale_bound, "%s", property->result.bound);
        kept.bound = property->stale_bound;
    }
    result_clear(&property->result);
    property->result = kept;
    property->stale = property->has_result;
}

void properties_outdate(struct properties *properties) {
    properties_cancel(properties);
    if (properties->running)
        collect(properties);
    FOR_EACH (property, &properties->items)
        if (!(*property)->stale)
            outdate(*property);
    properties->latest = NULL;
}

const struct network *network_started_at(struct pool *pool, const struct network *network, const state_word *state,
                                         const struct zone *zone) {
    struct network *variant = pool_copy(pool, network, sizeof *network);
    constraint_vector constraints = {0};
    zone_minimal_constraints(zone, pool, &constraints);
    const struct term *any = term_constant(pool, (struct span){0}, 1);
    const struct start start = {NULL, any, {any, {constraints.items, constraints.count}, NONE, NONE}, state, false};
    variant->starts.items = pool_copy(pool, &start, sizeof start);
    variant->starts.count = 1;
    return variant;
}
