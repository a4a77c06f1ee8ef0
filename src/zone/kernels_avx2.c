#include "zone/kernels.h"

#ifdef HAVE_AVX2_KERNELS

#include "zone/zone.h"
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2"))) static
#define HELPER __attribute__((target("avx2"), always_inline)) static inline

HELPER __m256i load(const void *address) {
    return _mm256_loadu_si256(address);
}

HELPER void store(void *address, __m256i value) {
    _mm256_storeu_si256(address, value);
}

HELPER __m256i splat(int32_t value) {
    return _mm256_set1_epi32(value);
}

HELPER bool any(__m256i mask) {
    return !_mm256_testz_si256(mask, mask);
}

// A bit for each lane of a mask.
HELPER uint32_t lanes_of(__m256i mask) {
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(mask));
}

// `stride` is a constant in the common cases, so that the loops over a row unroll.
HELPER bool is_in_range(const narrow_t *row, size_t stride) {
    for (size_t j = 0; j < stride; j += ZONE_LANES) {
        const __m256i large = _mm256_cmpgt_epi32(_mm256_abs_epi32(load(row + j)), splat(NARROW_LIMIT - 1));
        if (any(_mm256_andnot_si256(_mm256_cmpeq_epi32(load(row + j), splat(NARROW_INFINITY)), large)))
            return false;
    }
    return true;
}

HELPER bool relax_row(narrow_t *row, uint32_t via, narrow_t step, const narrow_t *tail, size_t stride) {
    const __m256i infinity = splat(NARROW_INFINITY);
    if (row[via] == NARROW_INFINITY)
        return true;
    const int64_t head = (int64_t)row[via] + step - ((row[via] | step) & 1);
    if (head <= -NARROW_LIMIT || head >= NARROW_LIMIT)
        return false;
    // A sum is weak only if both parts are: a strict head clears the tail's lowest bit, a weak one keeps it.
    const __m256i addend = splat((int32_t)head & ~1);
    const __m256i keep = splat((int32_t)head | ~1);
    for (size_t j = 0; j < stride; j += ZONE_LANES) {
        const __m256i rest = load(tail + j);
        const __m256i sum = _mm256_add_epi32(_mm256_and_si256(rest, keep), addend);
        const __m256i path = _mm256_blendv_epi8(sum, infinity, _mm256_cmpeq_epi32(rest, infinity));
        store(row + j, _mm256_min_epi32(load(row + j), path));
    }
    return true;
}

HELPER bool relax_all(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward, size_t stride) {
    const narrow_t *tail = &zone->entries[onward * stride];
    narrow_t *const end = &zone->entries[zone->dimension * stride];
    if (!is_in_range(tail, stride))
        return false;
    for (narrow_t *row = zone->entries; row != end; row += stride)
        if (!relax_row(row, via, step, tail, stride))
            return false;
    return true;
}

HELPER bool relax_any(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward) {
    if (zone->stride == 8)
        return relax_all(zone, via, step, onward, 8);
    if (zone->stride == 16)
        return relax_all(zone, via, step, onward, 16);
    return relax_all(zone, via, step, onward, zone->stride);
}

HELPER bool relax_some(const struct signature_form *form, struct zone *zone, row_set rows, uint32_t via,
                       size_t stride) {
    const narrow_t *tail = &zone->entries[via * stride];
    if (!is_in_range(tail, stride))
        return false;
    for (; rows; rows &= rows - 1)
        if (!relax_row(&zone->entries[form->rows[__builtin_ctzll(rows)] * stride], via, BOUND_ZERO, tail, stride))
            return false;
    return true;
}

KERNEL bool relax_rows(const struct signature_form *form, struct zone *zone, row_set rows, uint32_t via) {
    return zone->stride == 8 ? relax_some(form, zone, rows, via, 8) : relax_some(form, zone, rows, via, zone->stride);
}

KERNEL bool relax(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward) {
    return relax_any(zone, via, step, onward);
}

KERNEL enum closure close_zone(struct zone *zone) {
    for (uint32_t pivot = 0; pivot < zone->dimension; pivot++) {
        if (zone_narrow_at(zone, pivot, pivot) < BOUND_ZERO)
            return CLOSURE_EMPTY;
        if (!relax_any(zone, pivot, BOUND_ZERO, pivot))
            return CLOSURE_OVERFLOW;
    }
    return CLOSURE_DONE;
}

// In every lane.
HELPER __m256i least_lane(__m256i values) {
    values = _mm256_min_epi32(values, _mm256_permute2x128_si256(values, values, 1));
    values = _mm256_min_epi32(values, _mm256_shuffle_epi32(values, _MM_SHUFFLE(1, 0, 3, 2)));
    return _mm256_min_epi32(values, _mm256_shuffle_epi32(values, _MM_SHUFFLE(2, 3, 0, 1)));
}

HELPER __m256i lane_numbers(size_t vector) {
    return _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), splat((int32_t)(vector * ZONE_LANES)));
}

// Adds a bound that is not negative, split as in relax_row(). The sum is at least infinity if either part is.
struct summand {
    __m256i addend, keep;
};

HELPER struct summand summand_of(__m256i bound) {
    const __m256i keep = _mm256_or_si256(bound, splat(~1));
    return (struct summand){_mm256_and_si256(bound, splat(~1)),
                            _mm256_andnot_si256(_mm256_cmpeq_epi32(bound, splat(NARROW_INFINITY)), keep)};
}

HELPER __m256i plus(__m256i bounds, struct summand summand) {
    return _mm256_add_epi32(_mm256_and_si256(bounds, summand.keep), summand.addend);
}

// Whether sums of three entries or bounds are safe. No entry is below those of row 0.
HELPER bool is_modest(const struct zone *zone, size_t vectors) {
    enum { MODEST = NARROW_LIMIT / 4 };
    __m256i headroom = splat(-1); // wraps around for infinity
    __m256i least = splat(0);
    for (size_t v = 0; v < vectors; v++)
        least = _mm256_min_epi32(least, load(zone->entries + v * ZONE_LANES));
    for (size_t i = 0; i < zone->dimension; i++)
        for (size_t v = 0; v < vectors; v++)
            headroom =
                _mm256_min_epu32(headroom, _mm256_sub_epi32(splat(NARROW_INFINITY - 1),
                                                            load(zone->entries + (i * vectors + v) * ZONE_LANES)));
    headroom = _mm256_min_epu32(headroom, splat(NARROW_INFINITY));
    return !any(_mm256_or_si256(_mm256_cmpgt_epi32(splat(NARROW_INFINITY - MODEST), headroom),
                                _mm256_cmpgt_epi32(splat(-MODEST), least)));
}

enum { MOST_CAPPED_VECTORS = 16 };

// Finds each row's way to clock 0 over the bounds, and from there on, with no branch that depends on the entries.
HELPER enum closure cap_rows(struct zone *zone, struct constraints upper_bounds, bool waits, size_t vectors) {
    const __m256i infinity = splat(NARROW_INFINITY);
    const __m256i freed = _mm256_setr_epi32(waits ? NARROW_INFINITY : 0, 0, 0, 0, 0, 0, 0, 0);
    struct summand caps[MOST_CAPPED_VECTORS];
    __m256i lowers[MOST_CAPPED_VECTORS];
    narrow_t by_clock[MOST_CAPPED_VECTORS * ZONE_LANES];
    __m256i slack = infinity;
    for (size_t v = 0; v < vectors; v++)
        store(by_clock + v * ZONE_LANES, infinity);
    by_clock[0] = waits ? NARROW_INFINITY : BOUND_ZERO;
    FOR_EACH (bound, &upper_bounds)
        by_clock[bound->left] = min32(by_clock[bound->left], (narrow_t)bound->bound);
    for (size_t v = 0; v < vectors; v++) {
        caps[v] = summand_of(load(by_clock + v * ZONE_LANES));
        lowers[v] = load(zone->entries + v * ZONE_LANES);
        slack = _mm256_min_epi32(slack, plus(lowers[v], caps[v]));
    }
    if (any(_mm256_cmpgt_epi32(splat(BOUND_ZERO), slack)))
        return CLOSURE_EMPTY;
    for (size_t i = 1, dimension = zone->dimension; i < dimension; i++) {
        narrow_t *row = zone->entries + i * vectors * ZONE_LANES;
        __m256i upper = infinity;
        for (size_t v = 0; v < vectors; v++)
            upper = _mm256_min_epi32(upper, plus(load(row + v * ZONE_LANES), caps[v]));
        const struct summand head = summand_of(least_lane(upper));
        for (size_t v = 0; v < vectors; v++) {
            const __m256i old = load(row + v * ZONE_LANES);
            store(row + v * ZONE_LANES,
                  _mm256_min_epi32(v || !waits ? old : _mm256_blend_epi32(old, freed, 1), plus(lowers[v], head)));
        }
    }
    return CLOSURE_DONE;
}

KERNEL enum closure cap(struct zone *zone, struct constraints upper_bounds, bool waits) {
    uint64_t bits = 0; // a negative bound counts as large
    FOR_EACH (bound, &upper_bounds)
        bits |= (uint64_t)bound->bound;
    if (upper_bounds.count && bits < NARROW_LIMIT / 4) {
        if (zone->stride == 8 && is_modest(zone, 1))
            return cap_rows(zone, upper_bounds, waits, 1);
        if (zone->stride == 16 && is_modest(zone, 2))
            return cap_rows(zone, upper_bounds, waits, 2);
        // In a larger zone, a few bounds are applied faster one by one.
        const size_t vectors = zone->stride / ZONE_LANES;
        if (vectors <= MOST_CAPPED_VECTORS && upper_bounds.count > vectors && is_modest(zone, vectors))
            return cap_rows(zone, upper_bounds, waits, vectors);
    }
    bool tightened = false;
    const enum closure closure = kernels_cap_column(zone, upper_bounds, waits, &tightened);
    return closure == CLOSURE_DONE && tightened && !relax_any(zone, 0, BOUND_ZERO, 0) ? CLOSURE_OVERFLOW : closure;
}

KERNEL bool includes(const struct zone *outer, const struct zone *inner) {
    for (uint32_t i = 0; i < outer->dimension * outer->stride; i += ZONE_LANES)
        if (any(_mm256_cmpgt_epi32(load(inner->entries + i), load(outer->entries + i))))
            return false;
    return true;
}

KERNEL void ages(const struct zone *zone, int32_t *sums) {
    const size_t stride = zone->stride;
    const int32_t padding = (int32_t)(stride - zone->dimension) * LARGEST_AGED_BOUND;
    int32_t rows[ZONE_LANES] = {0};
    memset(sums, 0, stride * sizeof *sums);
    for (size_t i = 0; i < zone->dimension; i++) {
        __m256i row = splat(0);
        for (size_t j = 0; j < stride; j += ZONE_LANES) {
            const __m256i entries =
                _mm256_max_epi32(_mm256_min_epi32(load(zone->entries + i * stride + j), splat(LARGEST_AGED_BOUND)),
                                 splat(-LARGEST_AGED_BOUND));
            row = _mm256_add_epi32(row, entries);
            store(sums + j, _mm256_sub_epi32(load(sums + j), entries));
        }
        row = _mm256_hadd_epi32(row, row);
        row = _mm256_hadd_epi32(row, row);
        rows[i % ZONE_LANES] = _mm256_extract_epi32(row, 0) + _mm256_extract_epi32(row, 4) - padding;
        if (i % ZONE_LANES == ZONE_LANES - 1 || i + 1 == zone->dimension)
            store(sums + i / ZONE_LANES * ZONE_LANES,
                  _mm256_add_epi32(load(sums + i / ZONE_LANES * ZONE_LANES), load(rows)));
    }
}

HELPER __m256i pick(const narrow_t *row, __m256i columns, uint32_t stride) {
    const __m256i low = _mm256_permutevar8x32_epi32(load(row), columns);
    if (stride == 8)
        return low;
    const __m256i high = _mm256_permutevar8x32_epi32(load(row + 8), columns);
    return _mm256_blendv_epi8(low, high, _mm256_cmpgt_epi32(columns, splat(7)));
}

// Eight columns mostly come from one or two vectors of a row, and permuting those beats the gather instruction.
HELPER void pick_by_vectors(struct zone *zone, const struct zone *source, const int32_t *clocks, uint32_t j,
                            __m256i padding) {
    const __m256i columns = load(clocks + j);
    const size_t stride = zone->stride;
    const size_t source_stride = source->stride;
    const size_t dimension = zone->dimension;
    bool first = true;
    for (uint32_t left = ~lanes_of(padding) & 0xFF; left; first = false) {
        const int32_t vector = clocks[j + (uint32_t)__builtin_ctz(left)] / ZONE_LANES;
        const __m256i wanted =
            _mm256_andnot_si256(padding, _mm256_cmpeq_epi32(_mm256_srli_epi32(columns, 3), splat(vector)));
        const narrow_t *from = source->entries + (size_t)vector * ZONE_LANES;
        narrow_t *to = zone->entries + j;
        for (size_t i = 0; i < dimension; i++, to += stride) {
            const __m256i picked = _mm256_permutevar8x32_epi32(load(from + (size_t)clocks[i] * source_stride), columns);
            store(to, _mm256_blendv_epi8(first ? splat(NARROW_INFINITY) : load(to), picked, wanted));
        }
        left &= ~lanes_of(wanted);
    }
}

HELPER __m256i padding_from(uint32_t j, uint32_t dimension) {
    return _mm256_cmpgt_epi32(_mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8), splat((int32_t)(dimension - j)));
}

// The strides are constants. Infinity is the largest entry, so a maximum pads a row.
HELPER void gather_small(struct zone *zone, const struct zone *source, const int32_t *clocks, size_t stride,
                         uint32_t source_stride) {
    const uint32_t dimension = zone->dimension;
    const size_t last = stride - ZONE_LANES;
    const __m256i first_columns = load(clocks);
    const __m256i last_columns = load(clocks + last);
    const __m256i padding =
        _mm256_blendv_epi8(splat(INT32_MIN), splat(NARROW_INFINITY), padding_from((uint32_t)last, dimension));
    narrow_t *row = zone->entries;
    for (const int32_t *const end = clocks + dimension; clocks < end; clocks++, row += stride) {
        const narrow_t *from = source->entries + (size_t)*clocks * source_stride;
        if (last)
            store(row, pick(from, first_columns, source_stride));
        store(row + last, _mm256_max_epi32(pick(from, last_columns, source_stride), padding));
    }
}

KERNEL void gather(struct zone *zone, const struct zone *source, const int32_t *clocks) {
    if (source->stride > 16 || zone->stride > 16)
        for (uint32_t j = 0; j < zone->stride; j += ZONE_LANES)
            pick_by_vectors(zone, source, clocks, j, padding_from(j, zone->dimension));
    else if (zone->stride == 8 && source->stride == 8)
        gather_small(zone, source, clocks, 8, 8);
    else if (zone->stride == 8)
        gather_small(zone, source, clocks, 8, 16);
    else if (source->stride == 8)
        gather_small(zone, source, clocks, 16, 8);
    else
        gather_small(zone, source, clocks, 16, 16);
}

// Row 0 stands for the rows from `dimension` on as well.
HELPER __m256i collapsed_rows(const struct zone *source, size_t dimension, size_t row, size_t j) {
    __m256i least = load(source->entries + row * source->stride + j);
    for (size_t i = dimension; row == 0 && i < source->dimension; i++)
        least = _mm256_min_epi32(least, load(source->entries + i * source->stride + j));
    return least;
}

KERNEL void collapse(struct zone *zone, const struct zone *source) {
    const __m256i infinity = splat(NARROW_INFINITY);
    const size_t dimension = zone->dimension;
    const size_t stride = zone->stride;
    const size_t source_stride = source->stride;
    const __m256i lacking = _mm256_cmpgt_epi32(lane_numbers(stride / ZONE_LANES - 1), splat((int32_t)dimension - 1));
    for (size_t i = 0; i < dimension; i++) {
        narrow_t *row = zone->entries + i * stride;
        size_t j = 0;
        for (; j + ZONE_LANES < stride; j += ZONE_LANES)
            store(row + j, collapsed_rows(source, dimension, i, j));
        const __m256i last = collapsed_rows(source, dimension, i, j);
        store(row + j, _mm256_blendv_epi8(last, infinity, lacking));
        __m256i least = _mm256_blendv_epi8(infinity, last, lacking);
        for (j = stride; j < source_stride; j += ZONE_LANES)
            least = _mm256_min_epi32(least, collapsed_rows(source, dimension, i, j));
        const __m256i first = load(row);
        store(row, _mm256_blend_epi32(first, _mm256_min_epi32(first, least_lane(least)), 1));
    }
}

HELPER void store_narrow(uint8_t *address, __m256i values, size_t width) {
    const __m128i halves = _mm_packs_epi32(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
    if (width == 1)
        _mm_storel_epi64((void *)address, _mm_packs_epi16(halves, halves));
    else if (width == 2)
        _mm_storeu_si128((void *)address, halves);
    else
        store(address, values);
}

// What the entries of eight columns are cut off at, less their row's lift. Where a column does not matter it is so low
// that narrowing gives the floor.
HELPER __m256i column_caps(const struct signature_form *form, const struct zone *zone, size_t x) {
    const __m256i least = load(zone->entries + x);
    return _mm256_blendv_epi8(splat(INT32_MIN / 2), _mm256_and_si256(_mm256_add_epi32(least, splat(1)), splat(~1)),
                              _mm256_cmpgt_epi32(least, load(form->beyond + x)));
}

// For up to 16 columns of one or two bytes. Each row is written whole vectors at a time, and the next row overwrites
// the excess.
HELPER void encode_short_rows(const struct signature_form *form, const struct zone *zone, uint8_t *signature,
                              size_t width, bool is_double) {
    const __m256i first_caps = column_caps(form, zone, 0);
    const __m256i second_caps = is_double ? column_caps(form, zone, ZONE_LANES) : first_caps;
    const size_t row_size = form->column_count * width;
    const size_t stride = zone->stride;
    const narrow_t *lift = form->lift;
    for (const uint16_t *row = form->rows, *const end = row + form->row_count; row < end;
         row++, signature += row_size) {
        const narrow_t *entries = zone->entries + *row * stride;
        const __m256i own = splat(*lift++);
        const __m256i first = _mm256_min_epi32(load(entries), _mm256_add_epi32(first_caps, own));
        const __m256i second =
            is_double ? _mm256_min_epi32(load(entries + ZONE_LANES), _mm256_add_epi32(second_caps, own)) : first;
        const __m256i halves = _mm256_permute4x64_epi64(_mm256_packs_epi32(first, second), _MM_SHUFFLE(3, 1, 2, 0));
        if (width == 1)
            _mm_storeu_si128((void *)signature,
                             _mm_packs_epi16(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1)));
        else
            store(signature, halves);
    }
    _mm_storeu_si128((void *)signature, _mm_setzero_si128());
}

// Likewise, for any.
HELPER void encode_rows(const struct signature_form *form, const struct zone *zone, uint8_t *signature, size_t width) {
    const __m256i floor = splat((int32_t)signature_floor(form));
    const size_t columns = form->column_count;
    const uint32_t rows = form->row_count;
    if (width <= 2 && columns <= 2 * ZONE_LANES) {
        if (columns > ZONE_LANES)
            encode_short_rows(form, zone, signature, width, true);
        else
            encode_short_rows(form, zone, signature, width, false);
        return;
    }
    for (uint32_t row = 0; row < rows; row++) {
        const narrow_t *entries = zone->entries + (size_t)form->rows[row] * zone->stride;
        const __m256i lift = splat(form->lift[row] + 1);
        for (size_t x = 0; x < columns; x += ZONE_LANES) {
            const __m256i least = load(zone->entries + x);
            const __m256i cap = _mm256_and_si256(_mm256_add_epi32(least, lift), splat(~1));
            const __m256i matters = _mm256_cmpgt_epi32(least, load(form->beyond + x));
            const __m256i entry = _mm256_min_epi32(load(entries + x), cap);
            store_narrow(signature + x * width, _mm256_blendv_epi8(floor, entry, matters), width);
        }
        signature += columns * width;
    }
    _mm_storeu_si128((void *)signature, _mm_setzero_si128());
}

KERNEL void encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature) {
    if (form->width == 1)
        encode_rows(form, zone, signature, 1);
    else if (form->width == 2)
        encode_rows(form, zone, signature, 2);
    else
        encode_rows(form, zone, signature, 4);
}

HELPER __m256i load_narrow(const uint8_t *address, size_t width) {
    if (width == 1)
        return _mm256_cvtepi8_epi32(_mm_loadl_epi64((const void *)address));
    return width == 2 ? _mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)address)) : load(address);
}

// The end of a row is read from a copy where a whole vector would reach past the signature.
HELPER __m256i load_entries(const struct signature_form *form, const uint8_t *signature, size_t index, size_t width) {
    if ((index + ZONE_LANES) * width <= form->size)
        return load_narrow(signature + index * width, width);
    uint8_t copy[sizeof(__m256i) + sizeof(__m128i)] = {0};
    const size_t start = index * width / sizeof(__m128i) * sizeof(__m128i);
    for (size_t at = start; at < form->size; at += sizeof(__m128i))
        memcpy(copy + (at - start), signature + at, sizeof(__m128i));
    return load_narrow(copy + (index * width - start), width);
}

HELPER row_set decode_rows(const struct signature_form *form, const uint8_t *signature, struct zone *zone,
                           size_t width) {
    const size_t columns = form->column_count;
    row_set lacking = 0;
    for (size_t x = 0; x < columns; x += ZONE_LANES) {
        const __m256i numbers = lane_numbers(x / ZONE_LANES);
        const __m256i present = _mm256_cmpgt_epi32(splat((int32_t)columns), numbers);
        const __m256i least = load_entries(form, signature, x, width);
        const __m256i is_floor = _mm256_cmpeq_epi32(least, splat((int32_t)signature_floor(form)));
        const __m256i matters = _mm256_andnot_si256(is_floor, present);
        store(zone->entries + x,
              _mm256_blendv_epi8(load(zone->entries + x), _mm256_blendv_epi8(least, load(form->beyond + x), is_floor),
                                 present));
        for (uint32_t row = 1; row < form->row_count; row++) {
            const __m256i entry = load_entries(form, signature, row * columns + x, width);
            const __m256i cap = _mm256_and_si256(_mm256_add_epi32(least, splat(form->lift[row] + 1)), splat(~1));
            const __m256i binds = _mm256_and_si256(matters, _mm256_cmpgt_epi32(cap, entry));
            const __m256i own = _mm256_cmpeq_epi32(numbers, splat(form->rows[row]));
            store(zone_narrow_row(zone, form->rows[row]) + x,
                  _mm256_blendv_epi8(_mm256_blendv_epi8(splat(NARROW_INFINITY), entry, binds), splat(BOUND_ZERO), own));
            lacking |= _mm256_testc_si256(_mm256_or_si256(binds, own), matters) ? 0 : row_set_of(row);
        }
    }
    return lacking;
}

KERNEL row_set decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    if (form->width == 1)
        return decode_rows(form, signature, zone, 1);
    return form->width == 2 ? decode_rows(form, signature, zone, 2) : decode_rows(form, signature, zone, 4);
}

HELPER __m256i greater(__m256i a, __m256i b, size_t width) {
    if (width == 1)
        return _mm256_cmpgt_epi8(a, b);
    return width == 2 ? _mm256_cmpgt_epi16(a, b) : _mm256_cmpgt_epi32(a, b);
}

HELPER __m256i load_half(const void *address) {
    return _mm256_zextsi128_si256(_mm_loadu_si128(address));
}

// It looks for an early end only now and then, as that is hard to predict.
HELPER enum order compare_entries(const uint8_t *a, const uint8_t *b, size_t size, size_t width) {
    enum { BYTES_BETWEEN_TESTS = 128 };
    __m256i above = size % sizeof(__m256i) ? greater(load_half(a), load_half(b), width) : splat(0);
    __m256i below = size % sizeof(__m256i) ? greater(load_half(b), load_half(a), width) : splat(0);
    for (size_t left = size / sizeof(__m256i) * sizeof(__m256i); left; left -= sizeof(__m256i)) {
        above = _mm256_or_si256(above, greater(load(a + size - left), load(b + size - left), width));
        below = _mm256_or_si256(below, greater(load(b + size - left), load(a + size - left), width));
        if (left % BYTES_BETWEEN_TESTS == 0 && any(above) && any(below))
            return ORDER_UNRELATED;
    }
    return (enum order)(!any(above) * ORDER_BELOW | !any(below) * ORDER_ABOVE);
}

KERNEL enum order compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    if (form->width == 1)
        return compare_entries(a, b, form->size, 1);
    return form->width == 2 ? compare_entries(a, b, form->size, 2) : compare_entries(a, b, form->size, 4);
}

HELPER uint64_t sketch_entries(const uint8_t *signature, const uint8_t *pivot, size_t size, size_t width) {
    const __m128i zero = _mm_setzero_si128();
    uint64_t bits = 0;
    for (size_t at = 0; at < size && at < SKETCHED_ENTRIES * width; at += sizeof(__m128i)) {
        const __m128i own = _mm_loadu_si128((const void *)(signature + at));
        const __m128i other = _mm_loadu_si128((const void *)(pivot + at));
        const __m128i above = width == 1   ? _mm_cmpgt_epi8(own, other)
                              : width == 2 ? _mm_packs_epi16(_mm_cmpgt_epi16(own, other), zero)
                                           : _mm_packs_epi16(_mm_packs_epi32(_mm_cmpgt_epi32(own, other), zero), zero);
        bits |= (uint64_t)_mm_movemask_epi8(above) << at / width % 64;
    }
    return bits;
}

KERNEL uint64_t sketch(const struct signature_form *form, const uint8_t *signature, const uint8_t *pivot) {
    if (form->width == 1)
        return sketch_entries(signature, pivot, form->size, 1);
    return form->width == 2 ? sketch_entries(signature, pivot, form->size, 2)
                            : sketch_entries(signature, pivot, form->size, 4);
}

KERNEL uint64_t sift(uint64_t own, const uint64_t *others, uint32_t count) {
    const __m256i mine = _mm256_set1_epi64x((int64_t)own);
    uint64_t open = 0;
    for (uint32_t i = 0; i < count; i += 4) {
        const __m256i present = _mm256_cmpgt_epi64(_mm256_set1_epi64x(count - i), _mm256_setr_epi64x(0, 1, 2, 3));
        const __m256i theirs = _mm256_maskload_epi64((const void *)(others + i), present);
        const __m256i both = _mm256_and_si256(mine, theirs);
        const __m256i nested = _mm256_or_si256(_mm256_cmpeq_epi64(both, mine), _mm256_cmpeq_epi64(both, theirs));
        open |= (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_and_si256(nested, present))) << i;
    }
    return open;
}

const struct kernels kernels_avx2 = {relax,  close_zone, cap,        includes, ages,   gather, collapse,
                                     encode, decode,     relax_rows, compare,  sketch, sift};

#endif
