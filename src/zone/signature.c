#include "zone/signature.h"

#include "zone/kernels.h"

static uint32_t width_for(int32_t ceiling) {
    const int32_t largest_entry = 2 * ceiling + 2;
    if (largest_entry <= INT8_MAX)
        return 1;
    return largest_entry <= INT16_MAX ? 2 : 4;
}

void signature_form_init(struct signature_form *form, struct pool *pool, uint32_t dimension, const int32_t *lower,
                         const int32_t *upper) {
    *form = (struct signature_form){
        .dimension = dimension,
        .rows = NEW_ARRAY(pool, uint16_t, dimension),
        .lift = NEW_ARRAY(pool, int32_t, dimension),
        .beyond = NEW_ARRAY(pool, bound_t, zone_stride(dimension)),
    };
    int32_t ceiling = 0;
    for (uint32_t clock = 0; clock < dimension; clock++) {
        if (lower[clock] != NO_CEILING) {
            form->rows[form->row_count] = (uint16_t)clock;
            form->lift[form->row_count++] = 2 * lower[clock];
        }
        if (upper[clock] != NO_CEILING)
            form->beyond[form->column_count++] = bound_make(-upper[clock], true);
        ceiling = max32(ceiling, max32(lower[clock], upper[clock]));
    }
    form->width = width_for(ceiling);
    form->size = (form->row_count * form->column_count * form->width + 15) / 16 * 16;
}

void signature_encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature) {
    kernels_best()->encode(form, zone, signature);
}

// `width` is a constant wherever this is inlined.
static inline __attribute__((always_inline)) void
write_entries(const struct signature_form *whole, const uint8_t *signature, struct zone *zone, uint32_t width) {
    struct signature_form form = *whole;
    form.width = width;
    for (uint32_t row = 1; row < form.row_count; row++) {
        bound_t *entries = zone_row(zone, form.rows[row]);
        for (uint32_t x = 0; x < form.column_count; x++) {
            const bound_t least = signature_entry(&form, signature, x);
            const bound_t entry = signature_entry(&form, signature, (size_t)row * form.column_count + x);
            const bool matters = least != signature_floor(&form);
            entries[x] = (matters & (entry < signature_cap(&form, row, least))) ? entry : BOUND_INFINITY;
        }
        entries[form.rows[row]] = BOUND_ZERO;
    }
    for (uint32_t x = 0; x < form.column_count; x++) {
        const bound_t least = signature_entry(&form, signature, x);
        zone_row(zone, 0)[x] = least != signature_floor(&form) ? least : form.beyond[x];
    }
}

void signature_decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    zone_set_all(zone, form->dimension);
    if (form->width == 1)
        write_entries(form, signature, zone, 1);
    else if (form->width == 2)
        write_entries(form, signature, zone, 2);
    else
        write_entries(form, signature, zone, 4);
    // A path can only go through a clock with both a row and a column, and those come first among the rows.
    for (uint32_t row = 0; row < form->row_count && form->rows[row] < form->column_count; row++)
        zone_close_through(zone, form->rows[row]);
}

uint64_t signature_sketch(const struct signature_form *form, const uint8_t *signature) {
    return kernels_best()->sketch(form, signature);
}

enum order signature_compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    return kernels_best()->compare(form, a, b);
}
