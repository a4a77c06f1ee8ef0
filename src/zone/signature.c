#include "zone/signature.h"

#include "zone/kernels.h"

static uint32_t width_for(int32_t ceiling) {
    const bound_t largest_entry = 2 * ceiling_value(ceiling) + 2;
    if (largest_entry <= INT8_MAX)
        return 1;
    if (largest_entry <= INT16_MAX)
        return 2;
    return bound_is_narrow(largest_entry) ? 4 : 8;
}

void signature_form_init(struct signature_form *form, struct pool *pool, uint32_t dimension, const int32_t *lower,
                         const int32_t *upper) {
    uint16_t *rows = NEW_ARRAY(pool, uint16_t, dimension);
    narrow_t *lift = NEW_ARRAY(pool, narrow_t, dimension);
    narrow_t *beyond = NEW_ARRAY(pool, narrow_t, zone_stride(dimension));
    uint32_t row_count = 0;
    uint32_t column_count = 0;
    int32_t ceiling = 0;
    for (uint32_t clock = 0; clock < dimension; clock++) {
        if (lower[clock] != NO_CEILING) {
            rows[row_count] = (uint16_t)clock;
            lift[row_count++] = (narrow_t)bound_make(lower[clock], true);
        }
        if (upper[clock] != NO_CEILING)
            beyond[column_count++] = (narrow_t)bound_make(-upper[clock], true);
        ceiling = max32(ceiling, max32(lower[clock], upper[clock]));
    }
    const uint32_t width = width_for(ceiling);
    const uint32_t size = (row_count * column_count * width + 15) / 16 * 16;
    const struct kernels *kernels = width <= sizeof(narrow_t) ? kernels_best() : &kernels_portable;
    *form = (struct signature_form){dimension, row_count, column_count, width, size,  rows,
                                    lower,     upper,     kernels,      lift,  beyond};
}

void signature_encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature) {
    (zone->wide ? &kernels_portable : form->kernels)->encode(form, zone, signature);
}

// A path can only go through a clock with both a row and a column, and those come first among the rows.
static bool is_on_paths(const struct signature_form *form, uint32_t row) {
    return row < form->row_count && form->rows[row] < form->column_count;
}

// The entries that a signature keeps were tight, and still are. A column without any can be entered only from clock 0,
// and no path gains by going through it. So a row that has all the others needs only the paths through clock 0.
void signature_decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    const struct kernels *kernels = kernels_best();
    zone_set_all(zone, form->dimension);
    const row_set lacking = form->kernels->decode(form, signature, zone);
    zone_close_through(zone, 0);
    for (uint32_t row = 1; lacking && is_on_paths(form, row); row++)
        if (zone->wide || lacking >> LAST_ROW_IN_SET || !kernels->relax_rows(form, zone, lacking, form->rows[row]))
            zone_close_through(zone, form->rows[row]);
}

uint64_t signature_sketch(const struct signature_form *form, const uint8_t *signature, const uint8_t *pivot) {
    return form->kernels->sketch(form, signature, pivot);
}

uint64_t signature_sift(uint64_t sketch, const uint64_t *others, uint32_t count) {
    return kernels_best()->sift(sketch, others, count);
}

enum order signature_compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    return form->kernels->compare(form, a, b);
}

// With a constant size and type, the compiler makes each round a few vector instructions.
#define ENCLOSE(type)                                                                                                  \
    for (size_t at = 0; at < size; at += 16) {                                                                         \
        type own[16 / sizeof(type)], least[16 / sizeof(type)], most[16 / sizeof(type)];                                \
        memcpy(own, signature + at, 16);                                                                               \
        memcpy(least, low + at, 16);                                                                                   \
        memcpy(most, high + at, 16);                                                                                   \
        for (size_t i = 0; i < COUNT_OF(own); i++) {                                                                   \
            least[i] = (type)(own[i] < least[i] ? own[i] : least[i]);                                                  \
            most[i] = (type)(own[i] > most[i] ? own[i] : most[i]);                                                     \
        }                                                                                                              \
        memcpy(low + at, least, 16);                                                                                   \
        memcpy(high + at, most, 16);                                                                                   \
    }

void signature_enclose(const struct signature_form *form, const uint8_t *signature, uint8_t *low, uint8_t *high) {
    const size_t size = form->size;
    if (form->width == 1)
        ENCLOSE(int8_t)
    else if (form->width == 2)
        ENCLOSE(int16_t)
    else if (form->width == 4)
        ENCLOSE(int32_t)
    else
        ENCLOSE(int64_t)
}

// Where the median is also the greatest value, no sample would exceed it, so the next smaller one serves.
void signature_pivot(const struct signature_form *form, const uint8_t *const samples[PIVOT_SAMPLES], uint8_t *pivot) {
    memcpy(pivot, samples[0], form->size);
    for (size_t entry = 0; entry < signature_sketched_entries(form); entry++) {
        bound_t values[PIVOT_SAMPLES];
        uint32_t order[PIVOT_SAMPLES];
        for (uint32_t i = 0; i < PIVOT_SAMPLES; i++) {
            uint32_t at = i;
            values[i] = signature_entry(form, samples[i], entry);
            for (; at > 0 && values[order[at - 1]] > values[i]; at--)
                order[at] = order[at - 1];
            order[at] = i;
        }
        uint32_t chosen = PIVOT_SAMPLES / 2;
        while (chosen > 0 && values[order[chosen]] == values[order[PIVOT_SAMPLES - 1]])
            chosen--;
        memcpy(pivot + entry * form->width, samples[order[chosen]] + entry * form->width, form->width);
    }
}
