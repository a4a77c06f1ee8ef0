#include "step/orbit.h"

#include <string.h>

enum { WORD_BITS = 32, KEY_BITS = 64 };

// Where a slot of a member is, in a state and in the keys.
struct key_field {
    struct packing packing;
    uint32_t member;
    uint32_t key_word, key_shift;
    uint64_t key_mask;
    const int32_t *names; // may be NULL
};

static const struct packing *packing_for(const struct network *network, uint32_t slot) {
    return &network->packings.items[network->packing_of[slot]];
}

// The bits of a location count from the first of its process, so they mean the same in every member.
static inline uint32_t bits_of(const struct packing *packing, const state_word *state) {
    return state[packing->word] >> packing->shift & packing->mask;
}

static inline void put_bits(const struct packing *packing, state_word *state, uint32_t bits) {
    state[packing->word] = (state[packing->word] & ~(packing->mask << packing->shift)) | bits << packing->shift;
}

// Returns `count` for a value that is no name.
static uint32_t member_named(const int32_t *names, uint32_t count, int32_t value) {
    uint32_t member = 0;
    while (member < count && names[member] != value)
        member++;
    return member;
}

// A name counts only as the member's own or not, and after any other value.
static inline void write_field(struct orbit *orbit, const struct key_field *field, const state_word *state) {
    const uint32_t count = orbit->symmetry->count;
    const uint32_t named =
        field->names ? member_named(field->names, count, packing_value(&field->packing, state[field->packing.word]))
                     : count;
    const uint64_t value = named < count ? field->key_mask - (named == field->member) : bits_of(&field->packing, state);
    uint64_t *key = &orbit->keys[(size_t)field->member * orbit->key_words + field->key_word];
    *key = (*key & ~(field->key_mask << field->key_shift)) | value << field->key_shift;
}

// A key is the first outside pointer to the member, and then its slots, from the highest bits down.
static void lay_out_keys(struct orbit *orbit) {
    const struct symmetry *symmetry = orbit->symmetry;
    orbit->pointer_bits = WORD_BITS - (uint32_t)__builtin_clz(symmetry->pointers.count | 1);
    uint32_t left = KEY_BITS - orbit->pointer_bits;
    for (uint32_t role = 0; role < symmetry->slots.width; role++) {
        const int32_t *names = symmetry->slot_names[role];
        const uint32_t mask = packing_for(symmetry->network, rows_at(&symmetry->slots, 0, role))->mask;
        const uint32_t bits = (uint32_t)__builtin_popcount(mask) + (names != NULL);
        orbit->key_words += bits > left;
        left = (bits > left ? KEY_BITS : left) - bits;
        for (uint32_t member = 0; member < symmetry->count; member++)
            orbit->fields[member * symmetry->slots.width + role] =
                (struct key_field){*packing_for(symmetry->network, rows_at(&symmetry->slots, member, role)),
                                   member,
                                   orbit->key_words - 1,
                                   left,
                                   ((uint64_t)1 << bits) - 1,
                                   names};
    }
    orbit->keys = NEW_ARRAY(orbit->pool, uint64_t, symmetry->count * orbit->key_words);
    for (uint32_t i = 0; i < symmetry->slots.items.count; i++) {
        const struct packing *packing = &orbit->fields[i].packing;
        orbit->member_bits[packing->word] |= packing->mask << packing->shift;
        for (uint32_t bit = 0; bit < (uint32_t)__builtin_popcount(packing->mask); bit++)
            orbit->field_of_bit[packing->word * WORD_BITS + packing->shift + bit] = i;
        write_field(orbit, &orbit->fields[i], orbit->keyed);
    }
}

void orbit_init(struct orbit *orbit, struct pool *pool, const struct symmetry *symmetry, uint32_t clock_count) {
    const uint32_t count = symmetry->count;
    const size_t words = symmetry->network->state_words;
    *orbit = (struct orbit){
        .pool = pool,
        .symmetry = symmetry,
        .state = NEW_ARRAY(pool, state_word, words),
        .order = NEW_ARRAY(pool, uint32_t, count),
        .twins = NEW_ARRAY(pool, uint32_t, symmetry->network->processes.count),
        .key_words = 1,
        .keyed = NEW_ARRAY(pool, state_word, words),
        .member_bits = NEW_ARRAY(pool, state_word, words),
        .fields = NEW_ARRAY(pool, struct key_field, symmetry->slots.items.count),
        .field_of_bit = NEW_ARRAY(pool, uint32_t, words * WORD_BITS),
        .zone_order = NEW_ARRAY(pool, uint32_t, count),
        .clock_images = NEW_ARRAY(pool, uint32_t, clock_count),
        .ages = NEW_ARRAY(pool, int32_t, zone_stride(clock_count)),
        .swapped = NEW_ARRAY(pool, uint16_t, clock_count),
    };
    lay_out_keys(orbit);
    memset(orbit->twins, 0xFF, symmetry->network->processes.count * sizeof *orbit->twins);
    for (uint32_t clock = 0; clock < clock_count; clock++)
        orbit->swapped[clock] = (uint16_t)clock;
}

static void write_pointers(struct orbit *orbit, const state_word *state) {
    const struct symmetry *symmetry = orbit->symmetry;
    const uint32_t shift = KEY_BITS - orbit->pointer_bits;
    for (uint32_t member = 0; member < symmetry->count; member++)
        orbit->keys[(size_t)member * orbit->key_words] |= UINT64_MAX << shift;
    for (uint32_t i = symmetry->pointers.count; i-- > 0;) {
        const struct pointer *pointer = &symmetry->pointers.items[i];
        const uint32_t named =
            member_named(pointer->names, symmetry->count, state_value(symmetry->network, state, pointer->slot));
        if (pointer->is_inside || named == symmetry->count)
            continue;
        uint64_t *key = &orbit->keys[(size_t)named * orbit->key_words];
        *key = (*key & ~(UINT64_MAX << shift)) | (uint64_t)i << shift;
    }
}

// One state differs from the last in a few slots.
static void write_keys(struct orbit *orbit, const state_word *state) {
    for (uint32_t word = 0; word < orbit->symmetry->network->state_words; word++) {
        for (state_word changed = (state[word] ^ orbit->keyed[word]) & orbit->member_bits[word]; changed;) {
            const struct key_field *field =
                &orbit->fields[orbit->field_of_bit[word * WORD_BITS + (uint32_t)__builtin_ctz(changed)]];
            write_field(orbit, field, state);
            changed &= ~(field->packing.mask << field->packing.shift);
        }
        orbit->keyed[word] = state[word];
    }
    if (orbit->symmetry->pointers.count)
        write_pointers(orbit, state);
}

static inline int32_t compare_keys(const struct orbit *orbit, uint32_t a, uint32_t b) {
    const uint64_t *left = orbit->keys + (size_t)a * orbit->key_words;
    const uint64_t *right = orbit->keys + (size_t)b * orbit->key_words;
    uint32_t word = 0;
    while (left[word] == right[word] && word + 1 < orbit->key_words)
        word++;
    return (left[word] > right[word]) - (left[word] < right[word]);
}

static void rename_pointers(const struct symmetry *symmetry, const uint32_t *order, state_word *state) {
    FOR_EACH (pointer, &symmetry->pointers) {
        const int32_t value = state_value(symmetry->network, state, pointer->slot);
        for (uint32_t place = 0; place < symmetry->count; place++)
            if (pointer->names[order[place]] == value)
                state_put(symmetry->network, state, pointer->slot, pointer->names[place]);
    }
}

void symmetry_permute_state(const struct symmetry *symmetry, const uint32_t *order, const state_word *state,
                            state_word *result) {
    const struct network *network = symmetry->network;
    memcpy(result, state, network->state_words * sizeof *state);
    for (uint32_t place = 0; place < symmetry->count; place++)
        for (uint32_t role = 0; order[place] != place && role < symmetry->slots.width; role++)
            put_bits(packing_for(network, rows_at(&symmetry->slots, place, role)), result,
                     bits_of(packing_for(network, rows_at(&symmetry->slots, order[place], role)), state));
    rename_pointers(symmetry, order, result);
}

// Like that, but it need not copy a member onto one with the same key.
static void permute_state(struct orbit *orbit, const state_word *state) {
    const struct symmetry *symmetry = orbit->symmetry;
    const size_t width = symmetry->slots.width;
    for (uint32_t place = 0; place < symmetry->count; place++) {
        const struct key_field *from = orbit->fields + orbit->order[place] * width;
        if (orbit->order[place] == place || (symmetry->exact && compare_keys(orbit, orbit->order[place], place) == 0))
            continue;
        for (size_t role = 0; role < width; role++)
            put_bits(&orbit->fields[place * width + role].packing, orbit->state, bits_of(&from[role].packing, state));
    }
    rename_pointers(symmetry, orbit->order, orbit->state);
}

// An insertion sort, as one step moves few members.
void orbit_represent(struct orbit *orbit, const state_word *state) {
    uint32_t *order = orbit->order;
    bool moved = false;
    write_keys(orbit, state);
    for (uint32_t member = 0; member < orbit->symmetry->count; member++) {
        uint32_t place = member;
        for (; place > 0 && compare_keys(orbit, order[place - 1], member) > 0; place--)
            order[place] = order[place - 1];
        order[place] = member;
        moved |= place != member;
    }
    orbit->moved = moved;
    state_words_copy(orbit->symmetry->network->state_words, orbit->state, state);
    if (moved)
        permute_state(orbit, state);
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

static inline bool is_older(const struct orbit *orbit, const struct frame *frame, uint32_t a, uint32_t b) {
    const struct rows *clocks = &orbit->symmetry->clocks;
    for (uint32_t role = 0; role < clocks->width; role++) {
        const int32_t left = orbit->ages[frame->places[rows_at(clocks, a, role)]];
        const int32_t right = orbit->ages[frame->places[rows_at(clocks, b, role)]];
        if (left != right)
            return left > right;
    }
    return false;
}

const update_vector *orbit_order_by_zone(struct orbit *orbit, const struct frame *frame, const struct zone *zone) {
    uint32_t *order = orbit->zone_order;
    bool has_ages = false;
    bool moved = false;
    for (uint32_t member = 0, first = 0; orbit->symmetry->exact && member < orbit->symmetry->count; member++) {
        uint32_t place = member;
        first = compare_keys(orbit, orbit->order[first], orbit->order[member]) == 0 ? first : member;
        if (first < member && !has_ages)
            zone_ages(zone, orbit->ages);
        has_ages |= first < member;
        for (; place > first && is_older(orbit, frame, order[place - 1], member); place--)
            order[place] = order[place - 1];
        order[place] = member;
        moved |= place != member;
    }
    return moved ? rename_clocks(orbit, order, NULL, 0) : NULL;
}

static inline bool line_matches(const struct zone *zone, const uint16_t *swapped, uint32_t place, bool narrow) {
    const uint32_t image = swapped[place];
    for (uint32_t other = 0; other < zone->dimension; other++)
        if (zone_entry(zone, place, other, narrow) != zone_entry(zone, image, swapped[other], narrow) ||
            zone_entry(zone, other, place, narrow) != zone_entry(zone, swapped[other], image, narrow))
            return false;
    return true;
}

// Two equal clocks have the same lines. Where those cross the lines of others that are swapped, the others are tested.
static bool allows_swap_of(const struct zone *zone, const uint16_t *swapped, uint32_t place) {
    if (zone_at(zone, place, swapped[place]) == BOUND_ZERO && zone_at(zone, swapped[place], place) == BOUND_ZERO)
        return true;
    return zone->wide ? line_matches(zone, swapped, place, false) : line_matches(zone, swapped, place, true);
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
        allows = allows_swap_of(zone, orbit->swapped, frame->places[clocks[i]]);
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
