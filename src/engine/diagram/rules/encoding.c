#include "engine/diagram/rules/encoding.h"

#include "analysis/ranges.h"
#include "base/text.h"
#include "engine/diagram/rules/ordering.h"

// A field of up to so many bits uses them all at once. A wider one starts with the values from 0 to 3.
enum { NARROW_FIELD = 3, FIRST_VALUES = 3 };

static uint32_t bits_for(uint32_t largest) {
    return largest ? 32 - (uint32_t)__builtin_clz(largest) : 0;
}

static uint32_t bit_level(const struct bitfield *field, uint32_t bit) {
    return field->level + 2 * (field->width - 1 - bit);
}

static uint32_t code_of(const struct bitfield *field, int32_t value) {
    return field->is_folded ? (uint32_t)value << 1 ^ (uint32_t)(value >> 31) : (uint32_t)value - (uint32_t)field->base;
}

static int32_t value_of(const struct bitfield *field, uint32_t code) {
    return (int32_t)(field->is_folded ? code >> 1 ^ -(code & 1) : code + (uint32_t)field->base);
}

static struct bitfield field_for(const struct network *network, uint32_t slot, bool is_location) {
    const struct range range = range_of_slot(&network->program, slot);
    struct bitfield field = {.slot = slot, .base = range.low};
    field.width = bits_for(code_of(&field, range.high));
    field.used = (uint32_t)((UINT64_C(1) << field.width) - 1);
    if (is_location || field.width <= NARROW_FIELD)
        return field;
    field.is_folded = range.low < 0 && range.high >= 0;
    field.width = bits_for(code_of(&field, range.low) | code_of(&field, range.high));
    field.used = (uint32_t)FIRST_VALUES << field.is_folded;
    return field;
}

uint64_t state_bit_count(const struct network *network) {
    uint64_t count = 0;
    FOR_EACH (packing, &network->packings)
        count += bits_for(packing->mask);
    return count;
}

// The conjunction of the unused bits, negated; or of all bits.
static dd_t conjoin_bits(const struct encoding *encoding, bool unused) {
    dd_t all = DD_TRUE;
    for (uint32_t i = encoding->fields.count; i-- > 0;) {
        const struct bitfield *field = &encoding->fields.items[i];
        for (uint32_t bit = 0; bit < field->width; bit++)
            if (!unused || !(field->used >> bit & 1))
                all =
                    dd_make(encoding->manager, bit_level(field, bit), unused ? all : DD_FALSE, unused ? DD_FALSE : all);
    }
    return all;
}

void encoding_init(struct encoding *encoding, struct dd_manager *manager, const struct network *network) {
    struct pool *pool = manager->pool;
    if (state_bit_count(network) > MOST_STATE_BITS)
        pool_fail(pool, FAULT_UNSUPPORTED, "a state has more than the limit of %d bits", MOST_STATE_BITS);
    const size_t size = network->program.slots.count * sizeof *encoding->field_of;
    *encoding = (struct encoding){manager, network, .field_of = memset(pool_take(pool, size), 0xFF, size)};
    FOR_EACH (process, &network->processes)
        encoding->field_of[process->slot] = 0;
    const index_vector slots = order_slots(manager, network);
    FOR_EACH (slot, &slots) {
        const bool is_location = encoding->field_of[*slot] != NONE;
        struct bitfield field = field_for(network, *slot, is_location);
        field.level = encoding->level_count + (is_location ? CHOICE_BITS : 0);
        encoding->level_count = field.level + 2 * field.width;
        encoding->field_of[*slot] = encoding->fields.count;
        PUSH(pool, &encoding->fields, field);
    }
    encoding->point = NEW_ARRAY(pool, bool, encoding->level_count);
    encoding->bits = conjoin_bits(encoding, false);
    encoding->domain = conjoin_bits(encoding, true);
}

void encoding_mark(const struct encoding *encoding) {
    dd_mark(encoding->manager, encoding->bits);
    dd_mark(encoding->manager, encoding->domain);
}

struct word field_read(struct workspace space, const struct bitfield *field) {
    dd_t *bits = NEW_ARRAY(space.pool, dd_t, field->width + 1);
    for (uint32_t bit = 0; bit < field->width; bit++)
        bits[bit] = field->used >> bit & 1 ? dd_variable(space.manager, bit_level(field, bit)) : DD_FALSE;
    const struct word code = word_of_bits(bits, field->width + 1);
    if (field->is_folded)
        return word_bitwise(space, dd_xor, word_shift(space, code, -1), word_of_bits(bits, 1));
    dd_t out_of_range = DD_FALSE;
    return field->base ? word_narrow(space, word_add(space, code, word_constant(space, field->base)), &out_of_range)
                       : code;
}

void field_write(struct workspace space, const struct bitfield *field, struct word value,
                 struct dd_relation *relation) {
    struct dd_manager *manager = space.manager;
    const struct word code = field->is_folded ? word_bitwise(space, dd_xor, word_shift(space, value, 1),
                                                             word_of_bits(&value.bits[value.width - 1], 1))
                                              : word_subtract(space, value, word_constant(space, field->base));
    for (uint32_t bit = 0; bit < field->width; bit++) {
        const uint32_t level = bit_level(field, bit);
        const dd_t differ = dd_xor(manager, dd_variable(manager, level + 1), word_bit(code, bit));
        relation->pairs = dd_except(manager, relation->pairs, differ);
        relation->written = dd_and(manager, relation->written, dd_variable(manager, level));
    }
}

dd_t encoding_at_location(const struct encoding *encoding, uint32_t location) {
    const uint32_t process = encoding->network->locations.items[location].process;
    const struct bitfield *field = encoding_location_field(encoding, process);
    const uint32_t code = code_of(field, (int32_t)location);
    const bool is_last = code + 1 == encoding->network->processes.items[process].location_count;
    dd_t at = DD_TRUE;
    for (uint32_t bit = 0; bit < field->width; bit++)
        at = code >> bit & 1 ? dd_make(encoding->manager, bit_level(field, bit), DD_FALSE, at)
                             : dd_make(encoding->manager, bit_level(field, bit), at, is_last);
    return at;
}

// Appends the values of a field in a diagram that tests only its lowest `bits`. The others are those of `code`.
static void list_codes(const struct dd_manager *manager, const struct bitfield *field, dd_t codes, uint32_t bits,
                       uint32_t code, struct pool *pool, index_vector *values) {
    if (codes == DD_FALSE)
        return;
    if (bits == 0) {
        PUSH(pool, values, (uint32_t)value_of(field, code));
        return;
    }
    const struct dd_pair pair = dd_split(manager, codes, bit_level(field, bits - 1));
    list_codes(manager, field, pair.low, bits - 1, code << 1, pool, values);
    list_codes(manager, field, pair.high, bits - 1, code << 1 | 1, pool, values);
}

void encoding_list_locations(const struct encoding *encoding, const struct process *process, dd_t set,
                             struct pool *pool, index_vector *locations) {
    const struct bitfield *field = encoding_field(encoding, process->slot);
    const dd_t codes = field->width ? dd_project(encoding->manager, set, field->level, bit_level(field, 0)) : set;
    locations->count = 0;
    list_codes(encoding->manager, field, codes, field->width, 0, pool, locations);
}

dd_t encoding_choice(const struct encoding *encoding, uint32_t process, uint32_t index, uint32_t count) {
    const uint32_t last = encoding_location_field(encoding, process)->level - 1;
    dd_t chosen = DD_TRUE;
    for (uint32_t bit = 0; bit < bits_for(count - 1); bit++)
        chosen = index >> bit & 1 ? dd_make(encoding->manager, last - bit, DD_FALSE, chosen)
                                  : dd_make(encoding->manager, last - bit, chosen, DD_FALSE);
    return chosen;
}

dd_t encoding_choice_cube(const struct encoding *encoding, uint32_t process, uint32_t count) {
    return encoding_choice(encoding, process, UINT32_MAX, count);
}

void encoding_pick(struct encoding *encoding, dd_t set) {
    enum { LEVELS_IN_A_STEP = 32 };
    dd_spend(encoding->manager, 1 + encoding->level_count / LEVELS_IN_A_STEP);
    memset(encoding->point, false, encoding->level_count);
    dd_pick(encoding->manager, set, encoding->point);
}

void encoding_set_point(struct encoding *encoding, const state_word *state) {
    FOR_EACH (field, &encoding->fields)
        for (uint32_t bit = 0; bit < field->width; bit++)
            encoding->point[bit_level(field, bit)] =
                code_of(field, state_value(encoding->network, state, field->slot)) >> bit & 1;
}

dd_t encoding_point_set(const struct encoding *encoding) {
    dd_t set = DD_TRUE;
    for (uint32_t i = encoding->fields.count; i-- > 0;) {
        for (uint32_t bit = 0; bit < encoding->fields.items[i].width; bit++) {
            const uint32_t level = bit_level(&encoding->fields.items[i], bit);
            const bool is_set = encoding->point[level];
            set = dd_make(encoding->manager, level, is_set ? DD_FALSE : set, is_set ? set : DD_FALSE);
        }
    }
    return set;
}

static uint32_t code_at_point(const struct encoding *encoding, const struct bitfield *field) {
    uint32_t code = 0;
    for (uint32_t bit = 0; bit < field->width; bit++)
        code |= (uint32_t)encoding->point[bit_level(field, bit)] << bit;
    return code;
}

state_word *encoding_point_state(const struct encoding *encoding, struct pool *pool) {
    state_word *state = NEW_ARRAY(pool, state_word, encoding->network->state_words);
    FOR_EACH (field, &encoding->fields)
        state_put(encoding->network, state, field->slot, value_of(field, code_at_point(encoding, field)));
    return state;
}

// The elements of an array, or the same variable in like processes.
static bool are_alike(const struct slot *a, const struct slot *b) {
    const char *first = a->name ? strrchr(a->name, '.') : NULL;
    const char *second = b->name ? strrchr(b->name, '.') : NULL;
    return (first && second ? string_equal(first, second) : a->block == b->block) && a->range.low == b->range.low &&
           a->range.high == b->range.high;
}

// Like variables will soon need the same bits, and each widening makes the rules be derived again.
static void use_bits(struct encoding *encoding, const struct bitfield *widened, uint32_t bits) {
    const struct slot *slots = encoding->network->program.slots.items;
    FOR_EACH (field, &encoding->fields)
        if (field->width == widened->width && are_alike(&slots[field->slot], &slots[widened->slot]))
            field->used |= bits;
}

bool encoding_widen(struct encoding *encoding, dd_t set) {
    const dd_t before = encoding->domain;
    while (dd_meets(encoding->manager, set, dd_not(encoding->domain))) {
        encoding_pick(encoding, dd_except(encoding->manager, set, encoding->domain));
        FOR_EACH (field, &encoding->fields)
            if (code_at_point(encoding, field) & ~field->used)
                use_bits(encoding, field, code_at_point(encoding, field));
        encoding->domain = conjoin_bits(encoding, true);
    }
    return encoding->domain != before;
}
