#include "step/orbit.h"

#include <string.h>

void orbit_init(struct orbit *orbit, struct pool *pool, const struct symmetry *symmetry, uint32_t clock_count) {
    const uint32_t count = symmetry->count;
    *orbit = (struct orbit){
        .pool = pool,
        .symmetry = symmetry,
        .state = NEW_ARRAY(pool, state_word, symmetry->network->state_words),
        .order = NEW_ARRAY(pool, uint32_t, count),
        .twins = NEW_ARRAY(pool, uint32_t, symmetry->network->processes.count),
        .key_width = symmetry->slots.width + 1,
        .keys = NEW_ARRAY(pool, uint32_t, count * (symmetry->slots.width + 1)),
        .zone_order = NEW_ARRAY(pool, uint32_t, count),
        .clock_images = NEW_ARRAY(pool, uint32_t, clock_count),
        .ages = NEW_ARRAY(pool, int64_t, count * symmetry->clocks.width),
        .swapped = NEW_ARRAY(pool, uint16_t, clock_count),
    };
    memset(orbit->twins, 0xFF, symmetry->network->processes.count * sizeof *orbit->twins);
    for (uint32_t clock = 0; clock < clock_count; clock++)
        orbit->swapped[clock] = (uint16_t)clock;
}

static const struct packing *packing_for(const struct network *network, uint32_t slot) {
    return &network->packings.items[network->packing_of[slot]];
}

// The bits of a location count from the first of its process, so they mean the same in every member.
static uint32_t bits_of(const struct packing *packing, const state_word *state) {
    return state[packing->word] >> packing->shift & packing->mask;
}

// Returns `count` for a value that is no name.
static uint32_t member_named(const int32_t *names, uint32_t count, int32_t value) {
    uint32_t member = 0;
    while (member < count && names[member] != value)
        member++;
    return member;
}

// A key is the first outside pointer to the member, and then its slots. A name in those counts only as its own or not.
static void write_keys(struct orbit *orbit, const state_word *state) {
    const struct symmetry *symmetry = orbit->symmetry;
    const uint32_t *slot = symmetry->slots.items.items;
    uint32_t *key = orbit->keys;
    for (uint32_t member = 0; member < symmetry->count; member++) {
        *key++ = NONE;
        for (uint32_t role = 0; role < symmetry->slots.width; role++, slot++, key++) {
            const struct packing *packing = packing_for(symmetry->network, *slot);
            const int32_t *names = symmetry->slot_names[role];
            const uint32_t named =
                names ? member_named(names, symmetry->count, packing_value(packing, state[packing->word]))
                      : symmetry->count;
            *key = named < symmetry->count ? NONE - (named == member) : bits_of(packing, state);
        }
    }
    for (uint32_t i = symmetry->pointers.count; i-- > 0;) {
        const struct pointer *pointer = &symmetry->pointers.items[i];
        const uint32_t named =
            member_named(pointer->names, symmetry->count, state_value(symmetry->network, state, pointer->slot));
        if (!pointer->is_inside && named < symmetry->count)
            orbit->keys[(size_t)named * orbit->key_width] = i;
    }
}

static int32_t compare_keys(const struct orbit *orbit, uint32_t a, uint32_t b) {
    const uint32_t *left = orbit->keys + (size_t)a * orbit->key_width;
    const uint32_t *right = orbit->keys + (size_t)b * orbit->key_width;
    for (uint32_t i = 0; i < orbit->key_width; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

void symmetry_permute_state(const struct symmetry *symmetry, const uint32_t *order, const state_word *state,
                            state_word *result) {
    const struct network *network = symmetry->network;
    memcpy(result, state, network->state_words * sizeof *state);
    for (uint32_t place = 0; place < symmetry->count; place++) {
        for (uint32_t role = 0; order[place] != place && role < symmetry->slots.width; role++) {
            const struct packing *to = packing_for(network, rows_at(&symmetry->slots, place, role));
            const uint32_t bits = bits_of(packing_for(network, rows_at(&symmetry->slots, order[place], role)), state);
            result[to->word] = (result[to->word] & ~(to->mask << to->shift)) | bits << to->shift;
        }
    }
    FOR_EACH (pointer, &symmetry->pointers) {
        const int32_t value = state_value(network, result, pointer->slot);
        for (uint32_t place = 0; place < symmetry->count; place++)
            if (pointer->names[order[place]] == value)
                state_put(network, result, pointer->slot, pointer->names[place]);
    }
}

// An insertion sort, as one step moves few members.
void orbit_represent(struct orbit *orbit, const state_word *state) {
    uint32_t *order = orbit->order;
    write_keys(orbit, state);
    orbit->moved = false;
    for (uint32_t member = 0; member < orbit->symmetry->count; member++) {
        uint32_t place = member;
        for (; place > 0 && compare_keys(orbit, order[place - 1], member) > 0; place--)
            order[place] = order[place - 1];
        order[place] = member;
        orbit->moved |= place != member;
    }
    symmetry_permute_state(orbit->symmetry, order, state, orbit->state);
}

static const update_vector *rename_clocks(struct orbit *orbit, const uint32_t *order,
                                          const struct clock_update *updates, uint32_t count) {
    const struct rows *clocks = &orbit->symmetry->clocks;
    orbit->updates.count = 0;
    RESERVE(orbit->pool, &orbit->updates, clocks->items.count + count + 1);
    struct clock_update *renamed = orbit->updates.items;
    for (uint32_t i = 0; i < count; i++)
        orbit->clock_images[updates[i].clock] = NONE;
    for (uint32_t place = 0; place < orbit->symmetry->count; place++) {
        for (uint32_t role = 0; order[place] != place && role < clocks->width; role++) {
            const uint32_t source = rows_at(clocks, order[place], role);
            orbit->clock_images[source] = orbit->updates.count;
            renamed[orbit->updates.count++] = (struct clock_update){rows_at(clocks, place, role), source, 0};
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = orbit->clock_images[updates[i].clock];
        if (index == NONE)
            renamed[orbit->updates.count++] = updates[i];
        else
            renamed[index] = (struct clock_update){renamed[index].clock, updates[i].source, updates[i].offset};
    }
    return &orbit->updates;
}

const update_vector *orbit_rename_clocks(struct orbit *orbit, const struct clock_update *updates, uint32_t count) {
    return rename_clocks(orbit, orbit->order, updates, count);
}

// Does not depend on the order of the clocks, and is larger for a clock that is never smaller than another.
static inline int64_t age_in(const struct zone *zone, uint32_t place, bool narrow) {
    uint64_t age = 0; // with thousands of infinite bounds it may wrap, which only changes the representative
    for (uint32_t other = 0; place && other < zone->dimension; other++)
        age += (uint64_t)(zone_entry(zone, place, other, narrow) - zone_entry(zone, other, place, narrow));
    return (int64_t)age;
}

static int64_t age_of(const struct zone *zone, uint32_t place) {
    return zone->wide ? age_in(zone, place, false) : age_in(zone, place, true);
}

static bool is_older(const struct orbit *orbit, uint32_t a, uint32_t b) {
    const size_t width = orbit->symmetry->clocks.width;
    for (size_t role = 0; role < width; role++)
        if (orbit->ages[a * width + role] != orbit->ages[b * width + role])
            return orbit->ages[a * width + role] > orbit->ages[b * width + role];
    return false;
}

static bool sort_by_age(struct orbit *orbit, uint32_t first, uint32_t end, const struct frame *frame,
                        const struct zone *zone) {
    const struct rows *clocks = &orbit->symmetry->clocks;
    uint32_t *order = orbit->zone_order;
    bool moved = false;
    for (uint32_t i = first * clocks->width; end - first > 1 && i < end * clocks->width; i++)
        orbit->ages[i] = age_of(zone, frame->places[clocks->items.items[i]]);
    for (uint32_t member = first; member < end; member++) {
        uint32_t place = member;
        for (; place > first && is_older(orbit, order[place - 1], member); place--)
            order[place] = order[place - 1];
        order[place] = member;
        moved |= place != member;
    }
    return moved;
}

const update_vector *orbit_order_by_zone(struct orbit *orbit, const struct frame *frame, const struct zone *zone) {
    const uint32_t count = orbit->symmetry->count;
    bool moved = false;
    for (uint32_t first = 0, end = 0; orbit->symmetry->exact && first < count; first = end) {
        while (end < count && compare_keys(orbit, orbit->order[first], orbit->order[end]) == 0)
            end++;
        moved |= sort_by_age(orbit, first, end, frame, zone);
    }
    return moved ? rename_clocks(orbit, orbit->zone_order, NULL, 0) : NULL;
}

static bool line_matches(const struct zone *zone, const uint16_t *swapped, uint32_t place) {
    for (uint32_t other = 0; place && other < zone->dimension; other++)
        if (zone_at(zone, place, other) != zone_at(zone, swapped[place], swapped[other]) ||
            zone_at(zone, other, place) != zone_at(zone, swapped[other], swapped[place]))
            return false;
    return true;
}

static bool zone_allows_swap(struct orbit *orbit, uint32_t member, const struct frame *frame, const struct zone *zone) {
    const uint32_t width = orbit->symmetry->clocks.width;
    const uint32_t first = (member - 1) * width;
    const uint32_t *clocks = orbit->symmetry->clocks.items.items;
    for (uint32_t i = first; i < first + width; i++)
        if (!frame->places[clocks[i]] != !frame->places[clocks[i + width]])
            return false;
    for (uint32_t i = first; i < first + width; i++) {
        orbit->swapped[frame->places[clocks[i]]] = frame->places[clocks[i + width]];
        orbit->swapped[frame->places[clocks[i + width]]] = frame->places[clocks[i]];
    }
    bool allows = true;
    for (uint32_t i = first; allows && i < first + width; i++)
        allows = line_matches(zone, orbit->swapped, frame->places[clocks[i]]);
    for (uint32_t i = first; i < first + 2 * width; i++)
        orbit->swapped[frame->places[clocks[i]]] = frame->places[clocks[i]];
    return allows;
}

const uint32_t *orbit_find_twins(struct orbit *orbit, const state_word *state, const struct frame *frame,
                                 const struct zone *zone) {
    const struct rows *processes = &orbit->symmetry->processes;
    write_keys(orbit, state);
    for (uint32_t member = 1; orbit->symmetry->exact && member < orbit->symmetry->count; member++) {
        const bool same = compare_keys(orbit, member - 1, member) == 0 && zone_allows_swap(orbit, member, frame, zone);
        for (uint32_t role = 0; role < processes->width; role++)
            orbit->twins[rows_at(processes, member, role)] = same ? rows_at(processes, member - 1, role) : NONE;
    }
    return orbit->twins;
}
