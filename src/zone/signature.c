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
    *form = (struct signature_form){
        .dimension = dimension,
        .rows = NEW_ARRAY(pool, uint16_t, dimension),
        .lift = NEW_ARRAY(pool, bound_t, dimension),
        .beyond = NEW_ARRAY(pool, bound_t, dimension),
        .narrow_beyond = NEW_ARRAY(pool, narrow_t, zone_stride(dimension)),
    };
    int32_t ceiling = 0;
    for (uint32_t clock = 0; clock < dimension; clock++) {
        if (lower[clock] != NO_CEILING) {
            form->rows[form->row_count] = (uint16_t)clock;
            form->lift[form->row_count++] = 2 * ceiling_value(lower[clock]);
        }
        if (upper[clock] != NO_CEILING)
            form->beyond[form->column_count++] = bound_make(-ceiling_value(upper[clock]), true);
        ceiling = max32(ceiling, max32(lower[clock], upper[clock]));
    }
    form->width = width_for(ceiling);
    form->size = (form->row_count * form->column_count * form->width + 15) / 16 * 16;
    const bool narrow = form->width <= sizeof(narrow_t);
    form->kernels = narrow ? kernels_best() : &kernels_portable;
    for (uint32_t x = 0; narrow && x < form->column_count; x++)
        form->narrow_beyond[x] = (narrow_t)form->beyond[x];
}

void signature_encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature) {
    (zone->wide ? &kernels_portable : form->kernels)->encode(form, zone, signature);
}

void signature_decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone) {
    zone_set_all(zone, form->dimension);
    form->kernels->decode(form, signature, zone);
    // A path can only go through a clock with both a row and a column, and those come first among the rows.
    for (uint32_t row = 0; row < form->row_count && form->rows[row] < form->column_count; row++)
        zone_close_through(zone, form->rows[row]);
}

uint64_t signature_sketch(const struct signature_form *form, const uint8_t *signature) {
    return form->kernels->sketch(form, signature);
}

uint64_t signature_sift(uint64_t sketch, const uint64_t *others, uint32_t count) {
    return kernels_best()->sift(sketch, others, count);
}

enum order signature_compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b) {
    return form->kernels->compare(form, a, b);
}
