#include "zone/kernels.h"

#include "zone/zone.h"
#include <string.h>

static bool in_range(narrow_t bound) {
    return bound_is_narrow(bound) || bound == NARROW_INFINITY;
}

// Exact for bounds in range.
static narrow_t narrow_add(narrow_t a, narrow_t b) {
    return a == NARROW_INFINITY || b == NARROW_INFINITY ? NARROW_INFINITY : a + b - ((a | b) & 1);
}

static bool relax_row(struct zone *zone, uint32_t i, uint32_t via, narrow_t step, const narrow_t *tail) {
    narrow_t *row = zone_narrow_row(zone, i);
    if (row[via] == NARROW_INFINITY)
        return true;
    const int64_t head = (int64_t)row[via] + step - ((row[via] | step) & 1);
    if (head <= -NARROW_LIMIT || head >= NARROW_LIMIT)
        return false;
    for (uint32_t j = 0; j < zone->dimension; j++)
        row[j] = min32(row[j], narrow_add((narrow_t)head, tail[j]));
    return true;
}

static bool row_in_range(const struct zone *zone, uint32_t i) {
    for (uint32_t j = 0; j < zone->dimension; j++)
        if (!in_range(zone_narrow_at(zone, i, j)))
            return false;
    return true;
}

static bool relax(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward) {
    bool exact = row_in_range(zone, onward);
    for (uint32_t i = 0; exact && i < zone->dimension; i++)
        exact = relax_row(zone, i, via, step, zone_narrow_row(zone, onward));
    return exact;
}

static bool relax_rows(const struct signature_form *form, struct zone *zone, row_set rows, uint32_t via) {
    bool exact = row_in_range(zone, via);
    for (; exact && rows; rows &= rows - 1)
        exact = relax_row(zone, form->rows[__builtin_ctzll(rows)], via, BOUND_ZERO, zone_narrow_row(zone, via));
    return exact;
}

static void ages(const struct zone *zone, int32_t *sums) {
    memset(sums, 0, zone->dimension * sizeof *sums);
    for (uint32_t i = 0; i < zone->dimension; i++) {
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const int32_t entry = (int32_t)max64(-LARGEST_AGED_BOUND, min64(zone_at(zone, i, j), LARGEST_AGED_BOUND));
            sums[i] += entry;
            sums[j] -= entry;
        }
    }
}

static enum closure close_zone(struct zone *zone) {
    for (uint32_t k = 0; k < zone->dimension; k++) {
        // A negative cycle shows on the diagonal of its highest clock before that clock's turn.
        if (zone_narrow_at(zone, k, k) < BOUND_ZERO)
            return CLOSURE_EMPTY;
        if (!relax(zone, k, BOUND_ZERO, k))
            return CLOSURE_OVERFLOW;
    }
    return CLOSURE_DONE;
}

// A shortest path enters clock 0 at most once, so only column 0 needs each bound.
enum closure kernels_cap_column(struct zone *zone, struct constraints upper_bounds, bool waits, bool *tightened) {
    if (waits)
        zone_future(zone);
    FOR_EACH (cap, &upper_bounds) {
        if (!bound_is_narrow(cap->bound))
            return CLOSURE_OVERFLOW;
        const narrow_t bound = (narrow_t)cap->bound;
        const uint32_t clock = cap->left;
        if (zone_narrow_at(zone, clock, 0) <= bound)
            continue;
        if (zone_narrow_at(zone, 0, clock) <= 1 - bound)
            return CLOSURE_EMPTY;
        const size_t stride = zone->stride;
        bool exact = true;
        for (narrow_t *row = zone_narrow_row(zone, 1), *const end = zone_narrow_row(zone, zone->dimension); row != end;
             row += stride) {
            exact &= in_range(row[clock]);
            row[0] = min32(row[0], narrow_add(row[clock], bound));
        }
        if (!exact)
            return CLOSURE_OVERFLOW;
        *tightened = true;
    }
    return CLOSURE_DONE;
}

static enum closure cap(struct zone *zone, struct constraints upper_bounds, bool waits) {
    bool tightened = false;
    const enum closure closure = kernels_cap_column(zone, upper_bounds, waits, &tightened);
    return closure == CLOSURE_DONE && tightened && !relax(zone, 0, BOUND_ZERO, 0) ? CLOSURE_OVERFLOW : closure;
}

static bool includes(const struct zone *outer, const struct zone *inner) {
    for (uint32_t i = 0; i < outer->dimension * outer->stride; i++)
        if (inner->entries[i] > outer->entries[i])
            return false;
    return true;
}

static void gather(struct zone *zone, const struct zone *source, const int32_t *clocks) {
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->stride; j++)
            zone_narrow_row(zone, i)[j] = j < zone->dimension
                                              ? zone_narrow_at(source, (uint32_t)clocks[i], (uint32_t)clocks[j])
                                              : NARROW_INFINITY;
}

static void collapse(struct zone *zone, const struct zone *source) {
    for (uint32_t i = 0; i < zone->dimension * zone->stride; i++)
        zone->entries[i] = NARROW_INFINITY;
    for (uint32_t i = 0; i < source->dimension; i++) {
        for (uint32_t j = 0; j < source->dimension; j++) {
            narrow_t *entry = zone_narrow_row(zone, i < zone->dimension ? i : 0) + (j < zone->dimension ? j : 0);
            *entry = min32(*entry, zone_narrow_at(source, i, j));
        }
    }
}

static void put(const struct signature_form *form, uint8_t *signature, size_t index, bound_t value) {
    const int32_t whole = (int32_t)value;
    const int16_t half = (int16_t)value;
    if (form->width == 1)
        signature[index] = (uint8_t)value;
    else if (form->width == 2)
        memcpy(signature + 2 * index, &half, sizeof half);
    else if (form->width == 4)
        memcpy(signature + 4 * index, &whole, sizeof whole);
    else
        memcpy(signature + 8 * index, &value, sizeof value);
}

static void encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature) {
    memset(signature, 0, form->size);
    for (uint32_t row = 0; row < form->row_count; row++) {
        for (uint32_t x = 0; x < form->column_count; x++) {
            const bound_t least = zone_at(zone, 0, x);
            const bound_t entry = min64(zone_at(zone, form->rows[row], x), signature_cap(form, row, least));
            put(form, signature, (size_t)row * form->column_count + x,
                least > signature_beyond(form, x) ? entry : signature_floor(form));
        }
    }
}

static row_set decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    row_set lacking = 0;
    for (uint32_t x = 0; x < form->column_count; x++) {
        const bound_t least = signature_entry(form, signature, x);
        const bool matters = least != signature_floor(form);
        zone_put(zone, 0, x, matters ? least : signature_beyond(form, x));
        for (uint32_t row = 1; row < form->row_count; row++) {
            const bound_t entry = signature_entry(form, signature, (size_t)row * form->column_count + x);
            if (matters && form->rows[row] != x && entry < signature_cap(form, row, least))
                zone_put(zone, form->rows[row], x, entry);
            else if (matters && form->rows[row] != x)
                lacking |= row_set_of(row);
        }
    }
    return lacking;
}

static enum order compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    uint32_t order = ORDER_EQUAL;
    for (uint32_t i = 0; i < form->row_count * form->column_count && order != ORDER_UNRELATED; i++) {
        const bound_t left = signature_entry(form, a, i);
        const bound_t right = signature_entry(form, b, i);
        if (left != right)
            order &= left < right ? ORDER_BELOW : ORDER_ABOVE;
    }
    return (enum order)order;
}

static uint64_t sketch(const struct signature_form *form, const uint8_t *signature, const uint8_t *pivot) {
    uint64_t bits = 0;
    for (uint32_t i = 0; i < signature_sketched_entries(form); i++)
        bits |= (uint64_t)(signature_entry(form, signature, i) > signature_entry(form, pivot, i)) << i % 64;
    return bits;
}

static uint64_t sift(uint64_t own, const uint64_t *others, uint32_t count) {
    uint64_t open = 0;
    for (uint32_t i = 0; i < count; i++)
        open |= (uint64_t)(!(own & ~others[i]) | !(others[i] & ~own)) << i;
    return open;
}

const struct kernels kernels_portable = {relax,  close_zone, cap,        includes, ages,   gather, collapse,
                                         encode, decode,     relax_rows, compare,  sketch, sift};
