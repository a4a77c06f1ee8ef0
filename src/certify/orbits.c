// An order puts the member that was at order[i] at place i.
#include "certify/orbits.h"

struct orbits {
    const struct symmetry *symmetry;
    const struct situation *situation;
    struct scratch *scratch;
    uint32_t *rows; // the symmetry's slots, as indices of values
};

struct orbits *orbits_create(const struct situation *situation, const struct symmetry *symmetry) {
    struct pool *pool = situation->machine.pool;
    const index_vector *slots = &symmetry->slots.items;
    const struct orbits orbits = {symmetry, situation, situation->scratch, NEW_ARRAY(pool, uint32_t, slots->count)};
    for (uint32_t i = 0; i < slots->count; i++)
        orbits.rows[i] = situation->index_of[slots->items[i]];
    return pool_copy(pool, &orbits, sizeof orbits);
}

static const uint32_t *row_of(const struct orbits *orbits, uint32_t member) {
    return orbits->rows + (size_t)member * orbits->symmetry->slots.width;
}

// The member whose name a pointer holds, or NONE.
static uint32_t named_by(const struct orbits *orbits, const struct pointer *pointer, const int32_t *values) {
    const int32_t name = values[orbits->situation->index_of[pointer->slot]];
    for (uint32_t member = 0; member < orbits->symmetry->count; member++)
        if (pointer->names[member] == name)
            return member;
    return NONE;
}

static void rename_values(const struct orbits *orbits, const uint32_t *order, int32_t *values) {
    const struct symmetry *symmetry = orbits->symmetry;
    const size_t size = orbits->situation->slots.count * sizeof *values;
    const int32_t *old = memcpy(scratch_take(orbits->scratch, size), values, size);
    for (uint32_t place = 0; place < symmetry->count; place++)
        for (uint32_t role = 0; order[place] != place && role < symmetry->slots.width; role++)
            values[row_of(orbits, place)[role]] = old[row_of(orbits, order[place])[role]];
    FOR_EACH (pointer, &symmetry->pointers) {
        const uint32_t member = named_by(orbits, pointer, values);
        for (uint32_t place = 0; member != NONE && place < symmetry->count; place++)
            if (order[place] == member)
                values[orbits->situation->index_of[pointer->slot]] = pointer->names[place];
    }
}

static void rename_clocks(const struct orbits *orbits, const uint32_t *order, struct clock_update *assignment) {
    const struct rows *clocks = &orbits->symmetry->clocks;
    const size_t size = orbits->situation->network->clocks.count * sizeof *assignment;
    const struct clock_update *old = memcpy(scratch_take(orbits->scratch, size), assignment, size);
    for (uint32_t place = 0; place < orbits->symmetry->count; place++)
        for (uint32_t role = 0; role < clocks->width; role++)
            assignment[rows_at(clocks, place, role)] = old[rows_at(clocks, order[place], role)];
}

// A stable sort by rows of keys. NULL if the members are in order.
static const uint32_t *order_by(const struct orbits *orbits, const int64_t *keys, size_t width) {
    uint32_t *order = scratch_take(orbits->scratch, orbits->symmetry->count * sizeof *order);
    bool moved = false;
    for (uint32_t member = 0; member < orbits->symmetry->count; member++) {
        const int64_t *own = keys + member * width;
        uint32_t place = member;
        for (; place > 0; place--) {
            const int64_t *other = keys + order[place - 1] * width;
            size_t at = 0;
            while (at < width && own[at] == other[at])
                at++;
            if (at == width || other[at] < own[at])
                break;
            order[place] = order[place - 1];
        }
        order[place] = member;
        moved |= place != member;
    }
    return moved ? order : NULL;
}

// The key of a member is the last outside pointer that names it, and then its values other than names.
void orbits_sort_state(const struct orbits *orbits, int32_t *values, struct clock_update *assignment) {
    const struct symmetry *symmetry = orbits->symmetry;
    const size_t width = 1 + symmetry->slots.width;
    int64_t *keys = scratch_take(orbits->scratch, symmetry->count * width * sizeof *keys);
    for (uint32_t member = 0; member < symmetry->count; member++) {
        keys[member * width] = -1;
        for (uint32_t role = 0; role < symmetry->slots.width; role++)
            keys[member * width + 1 + role] = symmetry->slot_names[role] ? 0 : values[row_of(orbits, member)[role]];
    }
    FOR_EACH (pointer, &symmetry->pointers) {
        const uint32_t member = pointer->is_inside ? NONE : named_by(orbits, pointer, values);
        if (member != NONE)
            keys[member * width] = pointer->slot;
    }
    const uint32_t *order = order_by(orbits, keys, width);
    if (order) {
        rename_values(orbits, order, values);
        rename_clocks(orbits, order, assignment);
    }
}

// Whether exchanging a member with the one before leaves the state and the list of clocks as they are.
static bool is_alike(const struct orbits *orbits, const int32_t *values, const struct dbm *zone, uint32_t member) {
    const struct symmetry *symmetry = orbits->symmetry;
    const uint16_t *places = zone->over->places;
    for (uint32_t role = 0; role < symmetry->slots.width; role++)
        if (values[row_of(orbits, member - 1)[role]] != values[row_of(orbits, member)[role]])
            return false;
    for (uint32_t role = 0; role < symmetry->clocks.width; role++)
        if (!places[rows_at(&symmetry->clocks, member - 1, role)] != !places[rows_at(&symmetry->clocks, member, role)])
            return false;
    FOR_EACH (pointer, &symmetry->pointers) {
        const int32_t name = values[orbits->situation->index_of[pointer->slot]];
        if (name == pointer->names[member - 1] || name == pointer->names[member])
            return false;
    }
    return true;
}

// Larger for a clock that is never behind another, whatever the order of the places.
static int64_t age_of(const struct dbm *zone, uint32_t place) {
    int64_t age = 0;
    for (uint32_t other = 0; place && other < zone->over->count; other++)
        age += dbm_at(zone, place, other) - dbm_at(zone, other, place);
    return age;
}

// The first key keeps each member within its run of alike ones.
const struct dbm *orbits_sort_zone(const struct orbits *orbits, const int32_t *values, const struct dbm *zone) {
    const struct rows *clocks = &orbits->symmetry->clocks;
    const size_t width = 1 + clocks->width;
    int64_t *keys = scratch_take(orbits->scratch, orbits->symmetry->count * width * sizeof *keys);
    for (uint32_t member = 0, run = 0; member < orbits->symmetry->count; member++) {
        run += member > 0 && !is_alike(orbits, values, zone, member);
        keys[member * width] = run;
        for (uint32_t role = 0; role < clocks->width; role++)
            keys[member * width + 1 + role] = age_of(zone, zone->over->places[rows_at(clocks, member, role)]);
    }
    const uint32_t *order = order_by(orbits, keys, width);
    if (!order)
        return zone;
    struct clock_update *assignment = assignment_keeping_all(orbits->scratch, zone->over->total);
    rename_clocks(orbits, order, assignment);
    return dbm_image(orbits->scratch, zone, zone->over, assignment);
}

// `swapped` is the identity on places, before and after.
static bool allows_exchange(const struct orbits *orbits, const struct dbm *zone, uint32_t member, uint16_t *swapped) {
    const uint32_t width = orbits->symmetry->clocks.width;
    const uint32_t *both = orbits->symmetry->clocks.items.items + (size_t)(member - 1) * width;
    const uint16_t *places = zone->over->places;
    bool allows = true;
    for (uint32_t i = 0; i < 2 * width; i++)
        swapped[places[both[i]]] = places[both[(i + width) % (2 * width)]];
    for (uint32_t i = 0; i < width; i++) {
        const uint32_t place = places[both[i]];
        for (uint32_t other = 0; allows && place && other < zone->over->count; other++)
            allows = dbm_at(zone, place, other) == dbm_at(zone, swapped[place], swapped[other]) &&
                     dbm_at(zone, other, place) == dbm_at(zone, swapped[other], swapped[place]);
    }
    for (uint32_t i = 0; i < 2 * width; i++)
        swapped[places[both[i]]] = places[both[i]];
    return allows;
}

const bool *orbits_mirrored(const struct orbits *orbits, const int32_t *values, const struct dbm *zone) {
    const struct rows *processes = &orbits->symmetry->processes;
    const uint32_t count = orbits->situation->network->processes.count;
    bool *mirrored = memset(scratch_take(orbits->scratch, count), false, count);
    uint16_t *swapped = scratch_take(orbits->scratch, zone->over->count * sizeof *swapped);
    for (uint32_t place = 0; place < zone->over->count; place++)
        swapped[place] = (uint16_t)place;
    for (uint32_t member = 1; member < orbits->symmetry->count; member++)
        if (is_alike(orbits, values, zone, member) && allows_exchange(orbits, zone, member, swapped))
            for (uint32_t role = 0; role < processes->width; role++)
                mirrored[rows_at(processes, member, role)] = true;
    return mirrored;
}
