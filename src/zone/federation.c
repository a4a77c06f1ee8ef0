#include "zone/federation.h"

#include <string.h>

void federation_clear(struct federation *federation) {
    if (!federation->count)
        return;
    struct pool *pool = federation->items[0]->pool;
    FOR_EACH (zone, federation)
        zone_drop(*zone);
    RELEASE(pool, federation);
}

bool federation_adopt(struct federation *federation, struct zone *zone) {
    for (uint32_t i = 0; i < federation->count;) {
        struct zone *held = federation->items[i];
        if (zone_includes(held, zone)) {
            zone_drop(zone);
            return false;
        }
        if (zone_includes(zone, held)) {
            zone_drop(held);
            federation->items[i] = federation->items[--federation->count];
        } else {
            i++;
        }
    }
    PUSH(zone->pool, federation, zone);
    return true;
}

bool federation_add(struct federation *federation, struct zone *zone) {
    return federation_adopt(federation, zone_retain(zone));
}

// Adds the outcome of an operation that may have emptied the zone.
static void adopt_if(struct federation *federation, struct zone *zone, bool inhabited) {
    if (inhabited)
        federation_adopt(federation, zone);
    else
        zone_drop(zone);
}

void federation_unite(struct federation *federation, const struct federation *other) {
    FOR_EACH (zone, other)
        federation_add(federation, *zone);
}

struct federation federation_copy(const struct federation *federation) {
    struct federation copy = {0};
    FOR_EACH (zone, federation)
        PUSH((*zone)->pool, &copy, zone_retain(*zone));
    return copy;
}

void federation_replace(struct federation *federation, struct federation other) {
    federation_clear(federation);
    *federation = other;
}

static void add_constrained(struct federation *federation, struct zone *zone, struct constraint constraint) {
    if (zone_implies(zone, constraint)) {
        federation_add(federation, zone);
    } else if (zone_admits(zone, constraint)) {
        struct zone *part = zone_clone(zone);
        adopt_if(federation, part, zone_constrain(part, constraint));
    }
}

void federation_constrain(struct federation *federation, struct constraint constraint) {
    struct federation result = {0};
    FOR_EACH (zone, federation)
        add_constrained(&result, *zone, constraint);
    federation_replace(federation, result);
}

static void add_common(struct federation *federation, struct zone *a, struct zone *b) {
    if (zone_includes(b, a)) {
        federation_add(federation, a);
    } else if (zone_includes(a, b)) {
        federation_add(federation, b);
    } else {
        struct zone *common = zone_clone(a);
        adopt_if(federation, common, zone_intersect(common, b));
    }
}

void federation_intersect_zone(struct federation *federation, struct zone *zone) {
    federation_intersect(federation, &(struct federation){&zone, 1, 1});
}

void federation_intersect(struct federation *federation, const struct federation *other) {
    struct federation result = {0};
    if (federation->count == 1 && other->count == 1 && zone_includes(other->items[0], federation->items[0]))
        return;
    FOR_EACH (a, federation) {
        pool_poll((*a)->pool);
        FOR_EACH (b, other)
            add_common(&result, *a, *b);
    }
    federation_replace(federation, result);
}

static inline bool find_deepest_cut(const struct zone *zone, const struct zone *cut, struct constraint *deepest,
                                    bool narrow) {
    int64_t depth = 0;
    for (uint32_t i = 0; i < zone->dimension; i++) {
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const int64_t excess = zone_entry(zone, i, j, narrow) - zone_entry(cut, i, j, narrow);
            if (excess > depth) {
                depth = excess;
                *deepest = constraint_make(i, j, zone_entry(cut, i, j, narrow));
            }
        }
    }
    return depth > 0;
}

// Finds the constraint of `cut` that takes most off `zone`. Cutting there first leaves many others implied.
static bool deepest_cut(const struct zone *zone, const struct zone *cut, struct constraint *deepest) {
    return zones_are_narrow(zone, cut) ? find_deepest_cut(zone, cut, deepest, true)
                                       : find_deepest_cut(zone, cut, deepest, false);
}

static void add_difference(struct federation *federation, struct zone *zone, const struct zone *cut) {
    if (zone_includes(cut, zone))
        return;
    if (zone_surely_disjoint(zone, cut)) {
        federation_add(federation, zone);
        return;
    }
    struct federation pieces = {0};
    struct zone *rest = zone_clone(zone);
    struct constraint constraint = {0};
    while (deepest_cut(rest, cut, &constraint)) {
        if (!zone_admits(rest, constraint)) { // they were disjoint after all
            federation_clear(&pieces);
            federation_add(&pieces, zone);
            break;
        }
        add_constrained(&pieces, rest, constraint_negate(constraint));
        zone_constrain(rest, constraint);
    }
    zone_drop(rest);
    federation_unite(federation, &pieces);
    federation_clear(&pieces);
}

// The zones that stay whole cannot lie within one another, nor within a piece of another.
void federation_subtract_zone(struct federation *federation, const struct zone *zone) {
    struct federation whole = {0};
    struct federation pieces = {0};
    FOR_EACH (held, federation) {
        pool_poll((*held)->pool);
        if (zone_surely_disjoint(*held, zone))
            PUSH((*held)->pool, &whole, zone_retain(*held));
        else
            add_difference(&pieces, *held, zone);
    }
    federation_unite(&whole, &pieces);
    federation_clear(&pieces);
    federation_replace(federation, whole);
}

void federation_subtract(struct federation *federation, const struct federation *other) {
    FOR_EACH (zone, other)
        federation_subtract_zone(federation, *zone);
}

struct federation federation_complement(const struct federation *federation, struct zone *within) {
    struct federation rest = {0};
    federation_add(&rest, within);
    federation_subtract(&rest, federation);
    federation_merge(&rest);
    return rest;
}

// A zone, and those of a federation that it may meet. It holds no references.
struct piece {
    struct zone *zone;
    struct federation met;
};

// Returns false, and leaves no list, if one of the zones includes the piece.
static bool list_met(struct piece *piece, struct zone *const *zones, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (zone_includes(zones[i], piece->zone))
            return false;
    for (uint32_t i = 0; count > 1 && i < count; i++)
        if (!zone_surely_disjoint(zones[i], piece->zone))
            PUSH(piece->zone->pool, &piece->met, zones[i]);
    return true;
}

// Zones tend to come in the order of time, so a cut by this one halves the rest.
static const struct zone *take_middle(struct federation *list) {
    struct zone **middle = list->items + list->count / 2;
    const struct zone *taken = *middle;
    list->count--;
    memmove(middle, middle + 1, (size_t)(list->items + list->count - middle) * sizeof *middle);
    return taken;
}

// For a piece that no one zone includes. Goes depth first, and first to what meets fewest, so that a gap soon ends it.
static bool is_covered(struct piece *piece) {
    struct pool *pool = piece->zone->pool;
    struct federation parts = {0};
    VECTOR(struct piece) open = {0};
    bool covered = piece->met.count > 1;
    pool_poll(pool);
    if (covered)
        add_difference(&parts, piece->zone, take_middle(&piece->met));
    for (uint32_t i = 0; covered && i < parts.count; i++) {
        struct piece part = {parts.items[i], {0}};
        if (!list_met(&part, piece->met.items, piece->met.count))
            continue;
        uint32_t at = open.count;
        PUSH(pool, &open, part);
        for (; at > 0 && open.items[at - 1].met.count > part.met.count; at--)
            open.items[at] = open.items[at - 1];
        open.items[at] = part;
        covered = part.met.count > 1;
    }
    FOR_EACH (part, &open) {
        covered = covered && is_covered(part);
        RELEASE(pool, &part->met);
    }
    RELEASE(pool, &open);
    federation_clear(&parts);
    return covered;
}

bool federation_covers_zone(const struct federation *federation, struct zone *zone) {
    struct piece whole = {zone, {0}};
    pool_poll(zone->pool);
    const bool covered = !list_met(&whole, federation->items, federation->count) || is_covered(&whole);
    RELEASE(zone->pool, &whole.met);
    return covered;
}

bool federation_covers(const struct federation *federation, const struct federation *other) {
    FOR_EACH (zone, other)
        if (!federation_covers_zone(federation, *zone))
            return false;
    return true;
}

// Whether a gap lies between two zones, so that their union cannot be convex.
static inline bool are_apart(const struct zone *a, const struct zone *b, bool narrow) {
    for (uint32_t i = 0; i < a->dimension; i++)
        for (uint32_t j = 0; j < a->dimension; j++)
            if (zone_entry(a, i, j, narrow) + zone_entry(b, j, i, narrow) <= 0)
                return true;
    return false;
}

// Whether a zone that admits each constraint alone admits `first` together with one of the others. Only a cycle through
// both could be negative.
static bool admits_with_any(const struct zone *zone, struct constraint first, const constraint_vector *others) {
    FOR_EACH (second, others) {
        const bound_t there = zone_at(zone, first.right, second->left);
        const bound_t back = zone_at(zone, second->right, first.left);
        const int64_t sum =
            bound_value(first.bound) + bound_value(there) + bound_value(second->bound) + bound_value(back);
        if (there == BOUND_INFINITY || back == BOUND_INFINITY || sum > 0 ||
            (sum == 0 && !bound_is_strict(first.bound & there & second->bound & back)))
            return true;
    }
    return false;
}

// Returns the union of two zones if that is a zone, else NULL. The hull is more than the union exactly if one of its
// points breaks a bound of each zone.
static struct zone *convex_union(struct zone *a, struct zone *b) {
    pool_poll(a->pool);
    if (zones_are_narrow(a, b) ? are_apart(a, b, true) : are_apart(a, b, false))
        return NULL;
    if (zone_includes(a, b) || zone_includes(b, a))
        return zone_retain(zone_includes(a, b) ? a : b);
    struct zone *hull = zone_clone(a);
    constraint_vector outside_b = {0};
    zone_hull(hull, b);
    for (uint32_t i = 0; i < b->dimension; i++)
        for (uint32_t j = 0; j < b->dimension; j++)
            if (zone_at(b, i, j) < zone_at(a, i, j))
                PUSH(b->pool, &outside_b, constraint_negate(constraint_make(i, j, zone_at(b, i, j))));
    bool exact = true;
    for (uint32_t i = 0; exact && i < a->dimension; i++)
        for (uint32_t j = 0; exact && j < a->dimension; j++)
            exact = zone_at(a, i, j) >= zone_at(b, i, j) ||
                    !admits_with_any(hull, constraint_negate(constraint_make(i, j, zone_at(a, i, j))), &outside_b);
    RELEASE(b->pool, &outside_b);
    if (exact)
        return hull;
    zone_drop(hull);
    return NULL;
}

struct zone *federation_join(struct federation *federation, struct zone *zone) {
    zone_retain(zone);
    for (uint32_t i = 0; i < federation->count; i++) {
        struct zone *joined = convex_union(zone, federation->items[i]);
        if (!joined)
            continue;
        zone_drop(zone);
        zone_drop(federation->items[i]);
        federation->items[i] = federation->items[--federation->count];
        zone = joined;
        i = NONE; // the larger zone may now join an earlier one
    }
    PUSH(zone->pool, federation, zone);
    return zone;
}

void federation_merge(struct federation *federation) {
    if (federation->count < 2)
        return;
    struct federation merged = {0};
    FOR_EACH (held, federation)
        federation_join(&merged, *held);
    federation_replace(federation, merged);
}

// Against one obstacle, a point gets to the goal if the obstacle is not ahead of it at all, or only behind the goal.
static void keep_unobstructed(struct federation *points, const struct zone *goal, const struct zone *obstacle) {
    struct zone *shadow = zone_clone(obstacle);
    zone_past(shadow);
    struct zone *goal_first = zone_clone(goal);
    struct federation passing = {0};
    if (zone_intersect(goal_first, shadow)) {
        zone_past(goal_first);
        passing = federation_copy(points);
        federation_intersect_zone(&passing, goal_first);
    }
    federation_subtract_zone(points, shadow);
    federation_unite(points, &passing);
    federation_clear(&passing);
    zone_drop(goal_first);
    zone_drop(shadow);
}

void federation_add_past(struct federation *federation, const struct zone *goal, const struct federation *avoid,
                         const struct zone *within) {
    struct zone *past = zone_clone(goal);
    zone_past(past);
    zone_intersect(past, within);
    struct federation points = {0};
    federation_add(&points, past);
    FOR_EACH (obstacle, avoid)
        if (!zone_surely_disjoint(past, *obstacle))
            keep_unobstructed(&points, goal, *obstacle);
    zone_drop(past);
    federation_merge(&points);
    federation_unite(federation, &points);
    federation_clear(&points);
}

void federation_before_reset(struct federation *federation, uint32_t clock) {
    struct federation result = {0};
    FOR_EACH (held, federation) {
        struct zone *zone = zone_clone(*held);
        const bool inhabited = zone_constrain(zone, constraint_make(clock, 0, BOUND_ZERO));
        if (inhabited)
            zone_free_clock(zone, clock);
        adopt_if(&result, zone, inhabited);
    }
    federation_replace(federation, result);
}
