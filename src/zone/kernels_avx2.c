#include "zone/kernels.h"

#ifdef HAVE_AVX2_KERNELS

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

// `stride` is a constant in the common cases, so that the loops over a row unroll.
HELPER bool relax_rows(struct zone *zone, uint32_t via, bound_t step, uint32_t onward, size_t stride) {
    const __m256i infinity = splat(BOUND_INFINITY);
    const bound_t *tail = &zone->entries[onward * stride];
    for (size_t j = 0; j < stride; j += ZONE_LANES) {
        const __m256i large = _mm256_cmpgt_epi32(_mm256_abs_epi32(load(tail + j)), splat(BOUND_LIMIT - 1));
        if (any(_mm256_andnot_si256(_mm256_cmpeq_epi32(load(tail + j), infinity), large)))
            return false;
    }
    bound_t *const end = &zone->entries[zone->dimension * stride];
    for (bound_t *row = zone->entries; row != end; row += stride) {
        if (row[via] == BOUND_INFINITY)
            continue;
        const int64_t head = (int64_t)row[via] + step - ((row[via] | step) & 1);
        if (head <= -BOUND_LIMIT || head >= BOUND_LIMIT)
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
    }
    return true;
}

HELPER bool relax_any(struct zone *zone, uint32_t via, bound_t step, uint32_t onward) {
    if (zone->stride == 8)
        return relax_rows(zone, via, step, onward, 8);
    if (zone->stride == 16)
        return relax_rows(zone, via, step, onward, 16);
    return relax_rows(zone, via, step, onward, zone->stride);
}

KERNEL bool relax(struct zone *zone, uint32_t via, bound_t step, uint32_t onward) {
    return relax_any(zone, via, step, onward);
}

KERNEL enum closure close_zone(struct zone *zone) {
    for (uint32_t pivot = 0; pivot < zone->dimension; pivot++) {
        if (zone_at(zone, pivot, pivot) < BOUND_ZERO)
            return CLOSURE_EMPTY;
        if (!relax_any(zone, pivot, BOUND_ZERO, pivot))
            return CLOSURE_OVERFLOW;
    }
    return CLOSURE_DONE;
}

KERNEL bool includes(const struct zone *outer, const struct zone *inner) {
    for (uint32_t i = 0; i < outer->dimension * outer->stride; i += ZONE_LANES)
        if (any(_mm256_cmpgt_epi32(load(inner->entries + i), load(outer->entries + i))))
            return false;
    return true;
}

HELPER __m256i pick(const bound_t *row, __m256i columns, uint32_t stride) {
    if (stride > 16)
        return _mm256_i32gather_epi32(row, columns, sizeof *row);
    const __m256i low = _mm256_permutevar8x32_epi32(load(row), columns);
    if (stride == 8)
        return low;
    const __m256i high = _mm256_permutevar8x32_epi32(load(row + 8), columns);
    return _mm256_blendv_epi8(low, high, _mm256_cmpgt_epi32(columns, splat(7)));
}

KERNEL void gather(struct zone *zone, const struct zone *source, const int32_t *clocks) {
    const uint32_t dimension = zone->dimension;
    const size_t stride = zone->stride;
    const uint32_t source_stride = source->stride;
    for (uint32_t j = 0; j < stride; j += ZONE_LANES) {
        const __m256i columns = load(clocks + j);
        const __m256i padding =
            _mm256_cmpgt_epi32(_mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8), splat((int32_t)(dimension - j)));
        for (size_t i = 0; i < dimension; i++) {
            const __m256i picked = pick(source->entries + (size_t)clocks[i] * source_stride, columns, source_stride);
            store(zone->entries + i * stride + j, _mm256_blendv_epi8(picked, splat(BOUND_INFINITY), padding));
        }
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

// Each row is written whole vectors at a time, and the next row overwrites the excess.
HELPER void encode_rows(const struct signature_form *form, const struct zone *zone, uint8_t *signature, size_t width) {
    const __m256i floor = splat(signature_floor(form));
    const size_t columns = form->column_count;
    const uint32_t rows = form->row_count;
    for (uint32_t row = 0; row < rows; row++) {
        const bound_t *entries = zone->entries + (size_t)form->rows[row] * zone->stride;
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

HELPER bool any_greater(__m256i a, __m256i b, size_t width) {
    if (width == 1)
        return any(_mm256_cmpgt_epi8(a, b));
    return any(width == 2 ? _mm256_cmpgt_epi16(a, b) : _mm256_cmpgt_epi32(a, b));
}

HELPER uint32_t compare_vectors(__m256i a, __m256i b, size_t width) {
    return (any_greater(a, b, width) ? 0U : ORDER_BELOW) | (any_greater(b, a, width) ? 0U : ORDER_ABOVE);
}

HELPER __m256i load_half(const void *address) {
    return _mm256_zextsi128_si256(_mm_loadu_si128(address));
}

HELPER enum order compare_entries(const uint8_t *a, const uint8_t *b, size_t size, size_t width) {
    uint32_t order = ORDER_EQUAL;
    size_t at = 0;
    for (; at + sizeof(__m256i) <= size; at += sizeof(__m256i)) {
        order &= compare_vectors(load(a + at), load(b + at), width);
        if (order == ORDER_UNRELATED)
            return ORDER_UNRELATED;
    }
    if (at < size)
        order &= compare_vectors(load_half(a + at), load_half(b + at), width);
    return (enum order)order;
}

KERNEL enum order compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    if (form->width == 1)
        return compare_entries(a, b, form->size, 1);
    return form->width == 2 ? compare_entries(a, b, form->size, 2) : compare_entries(a, b, form->size, 4);
}

HELPER uint64_t sketch_entries(const uint8_t *signature, size_t size, size_t width) {
    uint64_t bits = 0;
    for (size_t at = 0; at < size; at += sizeof(__m128i)) {
        __m128i entries = _mm_loadu_si128((const void *)(signature + at));
        if (width == 4)
            entries = _mm_packs_epi32(entries, _mm_setzero_si128());
        if (width >= 2)
            entries = _mm_packs_epi16(entries, _mm_setzero_si128());
        bits |= (uint64_t)_mm_movemask_epi8(_mm_cmpgt_epi8(entries, _mm_set1_epi8(BOUND_ZERO))) << at / width % 64;
    }
    return bits;
}

KERNEL uint64_t sketch(const struct signature_form *form, const uint8_t *signature) {
    if (form->width == 1)
        return sketch_entries(signature, form->size, 1);
    return form->width == 2 ? sketch_entries(signature, form->size, 2) : sketch_entries(signature, form->size, 4);
}

const struct kernels kernels_avx2 = {relax, close_zone, includes, gather, encode, compare, sketch};

#endif
