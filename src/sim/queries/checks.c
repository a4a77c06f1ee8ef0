#include "sim/queries/checks.h"

#include "base/host.h"
#include "read/read.h"
#include "store/state_cache.h"
#include "verify/certification.h"
#include "verify/comparison.h"
#include "verify/verify.h"

void checks_enqueue(struct checks *checks, struct property *property) {
    struct properties *properties = checks->properties;
    const bool starts_batch = !checks_busy(checks);
    FOR_EACH (other, &properties->items)
        (*other)->in_batch &= !starts_batch;
    properties_select(properties, property);
    property->in_batch = true;
    if (property->status == STATUS_RUNNING)
        return;
    property->status = STATUS_QUEUED;
    property->certification.is_latest = false;
}

void checks_certify(struct checks *checks, struct property *property, const char *path) {
    checks_enqueue(checks, property);
    property->in_batch = false;
    property->certification.is_latest = true;
    property->certification.path = path;
}

static void *check(void *argument) {
    struct checks *checks = argument;
    const struct property *property = checks->running;
    if (property->certification.is_latest)
        certification_make(checks->query, property->result.verdict == VERDICT_SATISFIED, checks->options,
                           &checks->outcome, &checks->certificate);
    else if (checks->query && checks->query->comparison)
        verify_comparison_query(checks->query, checks->options, &checks->outcome, &checks->game);
    else if (checks->query)
        verify_query(checks->query, checks->options, &checks->outcome);
    else
        verify_sanity(checks->network, property->check, checks->options, &checks->outcome);
    checks->finished = true;
    return NULL;
}

static void keep_verdict(struct checks *checks, struct property *property, struct result result) {
    struct properties *properties = checks->properties;
    const struct query *query = checks->query;
    properties_drop_result(properties, property);
    property->result = result;
    property->game = checks->game;
    checks->game = NULL;
    if (query && query->comparison)
        property->result.trace = NULL; // to an error, in a network that is not the session's
    property->has_result = true;
    property->stale = false;
    property->avoids_goal = query && query->statistical && query->statistical->experiments[0].avoids_goal;
    if (property_has_run(property) || properties->latest == property)
        properties->latest = property_has_run(property) ? property : NULL;
}

static struct property *settle(struct checks *checks, struct property *property, struct result result) {
    struct certification *certification = &property->certification;
    if (certification->is_latest) {
        result_clear(&certification->result);
        certification->result = result;
        certification->file = checks->certificate;
    } else {
        keep_verdict(checks, property, result);
    }
    property->status = STATUS_ANSWERED;
    query_destroy(checks->query);
    checks->query = NULL;
    checks->running = NULL;
    property_describe_estimate(checks->properties->pool, property);
    return property;
}

static struct property *collect(struct checks *checks) {
    pthread_join(checks->thread, NULL);
    return settle(checks, checks->running, checks->outcome);
}

static bool may_share(const struct property *property) {
    return property->kind <= PROPERTY_TYPED && property->status == STATUS_QUEUED && !property->certification.is_latest;
}

static void create_cache(void *argument) {
    struct checks *checks = argument;
    checks->cache = state_cache_create(checks->cache_pool);
    FOR_EACH (property, &checks->properties->items) {
        struct diagnostic fault;
        query_destroy(checks->query);
        checks->query = may_share(*property) ? read_query(checks->network, (*property)->text.span, &fault) : NULL;
        if (checks->query)
            verify_announce(checks->cache, checks->query);
    }
}

// Returns NULL for a query alone, or if memory is short.
static struct state_cache *shared_cache(struct checks *checks) {
    struct diagnostic ignored;
    uint32_t sharers = 0;
    FOR_EACH (property, &checks->properties->items)
        sharers += may_share(*property);
    if (!checks->cache_pool && sharers > 1)
        pool_build(&checks->cache_pool, create_cache, checks, &ignored);
    query_destroy(checks->query);
    checks->query = NULL;
    return checks->cache_pool ? checks->cache : NULL;
}

static void note_reads(void *argument) {
    struct checks *checks = argument;
    struct pool *pool = checks->properties->pool;
    const size_t size = checks->network->state_words * sizeof *checks->read;
    checks->read = checks->read ? checks->read : pool_take(pool, size);
    memset(checks->read, 0, size);
    verify_add_reads(pool, checks->query, checks->read);
}

// NULL for a sanity check, and on failure.
static struct query *query_of(const struct property *property, const struct network *network,
                              struct diagnostic *fault) {
    if (property->kind == PROPERTY_SANITY)
        return NULL;
    if (property->kind == PROPERTY_COMPARISON)
        return read_comparison(network, property->comparison, fault);
    return (property->kind == PROPERTY_GOTO ? read_destination : read_query)(network, property->text.span, fault);
}

static struct property *start(struct checks *checks, struct property *property, struct check_limits limits) {
    struct diagnostic fault;
    struct diagnostic ignored;
    diagnostic_set(&fault, FAULT_MEMORY, "no thread could be started");
    checks->options = limits.options;
    checks->options.cache = may_share(property) ? shared_cache(checks) : NULL;
    checks->options.budget = &checks->budget;
    checks->query = query_of(property, checks->network, &fault);
    if (checks->query)
        pool_try(checks->properties->pool, note_reads, checks, &ignored);
    checks->running = property;
    checks->finished = false;
    checks->budget.interrupted = false;
    checks->budget.memory_limit = limits.memory;
    budget_start(&checks->budget, limits.timeout);
    property->status = STATUS_RUNNING;
    if ((checks->query || property->kind == PROPERTY_SANITY) && host_start_thread(&checks->thread, check, checks))
        return NULL;
    struct result failure;
    result_from_fault(&fault, &failure);
    return settle(checks, property, failure);
}

struct property *checks_poll(struct checks *checks, const struct network *network, struct check_limits limits) {
    if (checks->running)
        return checks->finished ? collect(checks) : NULL;
    FOR_EACH (property, &checks->properties->items) {
        if ((*property)->status == STATUS_QUEUED) {
            checks->network = (*property)->variant ? (*property)->variant : network;
            return start(checks, *property, limits);
        }
    }
    return NULL;
}

bool checks_busy(const struct checks *checks) {
    FOR_EACH (property, &checks->properties->items)
        if ((*property)->status == STATUS_QUEUED || (*property)->status == STATUS_RUNNING)
            return true;
    return false;
}

void checks_cancel(struct checks *checks) {
    FOR_EACH (property, &checks->properties->items) {
        if ((*property)->status == STATUS_QUEUED) {
            (*property)->status = (*property)->has_result ? STATUS_ANSWERED : STATUS_UNCHECKED;
            (*property)->in_batch = false;
        }
    }
    checks->budget.interrupted = true;
}

void checks_stop(struct checks *checks) {
    checks_cancel(checks);
    if (checks->running)
        collect(checks);
    pool_destroy(checks->cache_pool);
    checks->cache_pool = NULL;
    checks->read = NULL;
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
