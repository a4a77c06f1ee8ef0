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

void signature_decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    zone_set_all(zone, form->dimension);
    kernels_best()->decode(form, signature, zone);
    // A path can only go through a clock with both a row and a column, and those come first among the rows.
    for (uint32_t row = 0; row < form->row_count && form->rows[row] < form->column_count; row++)
        zone_close_through(zone, form->rows[row]);
}

uint64_t signature_sketch(const struct signature_form *form, const uint8_t *signature) {
    return kernels_best()->sketch(form, signature);
}

uint64_t signature_sift(uint64_t sketch, const uint64_t *others, uint32_t count) {
    return kernels_best()->sift(sketch, others, count);
}

enum order signature_compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    return kernels_best()->compare(form, a, b);
}
