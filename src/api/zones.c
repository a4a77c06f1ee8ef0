// The public functions for zones.
#include "api/handles.h"
#include "step/describe.h"

struct zonestep_zone {
    struct pool *pool; // a root
    const struct network *network;
    const struct zone *zone;
    const char *text;
};

struct zone_job {
    zonestep_zone zone;
    zonestep_zone *handle;
};

static void copy_zone(void *argument) {
    struct zone_job *job = argument;
    struct pool *pool = job->zone.pool;
    constraint_vector constraints = {0};
    name_vector texts = {0};
    job->zone.zone = zone_clone_into(pool, job->zone.zone);
    zone_minimal_constraints(job->zone.zone, pool, &constraints);
    describe_conjunction(pool, job->zone.network, (struct constraints){constraints.items, constraints.count}, &texts);
    job->zone.text = texts.count ? string_join(pool, &texts, " and ") : "true";
    job->handle = pool_copy(pool, &job->zone, sizeof job->zone);
}

zonestep_zone *zone_handle_create(const struct network *network, const struct zone *zone, char **error) {
    struct zone_job job = {{.network = network, .zone = zone}, NULL};
    build_or_tell(&job.zone.pool, copy_zone, &job, error);
    return job.handle;
}

void zonestep_zone_free(zonestep_zone *zone) {
    if (zone)
        pool_destroy(zone->pool);
}

bool zonestep_zone_bound(const zonestep_zone *zone, size_t left, size_t right, struct zonestep_bound *bound) {
    const uint32_t clocks = zone->zone->dimension;
    const bound_t own =
        left < clocks && right < clocks ? zone_at(zone->zone, (uint32_t)left, (uint32_t)right) : BOUND_INFINITY;
    if (own == BOUND_INFINITY)
        return false;
    *bound = (struct zonestep_bound){bound_value(own), bound_is_strict(own)};
    return true;
}

const char *zonestep_zone_text(const zonestep_zone *zone) {
    return zone->text;
}

bool zonestep_zone_includes(const zonestep_zone *outer, const zonestep_zone *inner) {
    return outer->network == inner->network && zone_includes(outer->zone, inner->zone);
}

bool zonestep_zone_equals(const zonestep_zone *one, const zonestep_zone *other) {
    return zonestep_zone_includes(one, other) && zonestep_zone_includes(other, one);
}
