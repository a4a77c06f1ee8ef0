// The inner loops of zone.h and signature.h, once in portable C and once for AVX2. Both give identical results.
// They need narrow zones, except that the portable ones for signatures take any zone and any width. One that meets an
// operand out of range stops, having written only bounds that hold in the result.
#ifndef ZONESTEP_ZONE_KERNELS_H
#define ZONESTEP_ZONE_KERNELS_H

#include "zone/signature_form.h"

enum { LARGEST_AGED_BOUND = 1 << 18 }; // so that sums over 2,000 clocks fit

enum closure { CLOSURE_DONE, CLOSURE_EMPTY, CLOSURE_OVERFLOW };

// A bit for each row of a signature; the last one stands for all the rest.
typedef uint64_t row_set;

enum { LAST_ROW_IN_SET = 63 };

static inline row_set row_set_of(uint32_t row) {
    return (row_set)1 << (row < LAST_ROW_IN_SET ? row : LAST_ROW_IN_SET);
}

struct kernels {
    // Entry (i, j) becomes at most (i, via) + step + (onward, j). False if an operand is out of range.
    bool (*relax)(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward);
    enum closure (*close)(struct zone *zone);
    enum closure (*cap)(struct zone *zone, struct constraints upper_bounds, bool waits);
    bool (*includes)(const struct zone *outer, const struct zone *inner);

    // The sum of each row less that of its column, with all entries cut off at LARGEST_AGED_BOUND.
    void (*ages)(const struct zone *zone, int32_t *ages);

    // Entry (i, j) becomes entry (clocks[i], clocks[j]) of `source`.
    void (*gather)(struct zone *zone, const struct zone *source, const int32_t *clocks);

    // The clocks of `source` that `zone` lacks count as clock 0. Each entry becomes the least of those that it stands
    // for.
    void (*collapse)(struct zone *zone, const struct zone *source);

    void (*encode)(const struct signature_form *form, const struct zone *zone, uint8_t *signature);

    // Into a zone of all points, not closed. Returns the rows of the form that lack an entry in a column that has any.
    row_set (*decode)(const struct signature_form *form, const uint8_t *signature, struct zone *zone);

    // Shortens the paths of some of those rows, but not the last, through one clock. False if an operand is out of
    // range.
    bool (*relax_rows)(const struct signature_form *form, struct zone *zone, row_set rows, uint32_t via);

    enum order (*compare)(const struct signature_form *form, const uint8_t *a, const uint8_t *b);
    uint64_t (*sketch)(const struct signature_form *form, const uint8_t *signature, const uint8_t *pivot);
    uint64_t (*sift)(uint64_t sketch, const uint64_t *others, uint32_t count);
};

extern const struct kernels kernels_portable;

// The part of `cap` that does not gain from vectors in a large zone: it tightens column 0 only.
enum closure kernels_cap_column(struct zone *zone, struct constraints upper_bounds, bool waits, bool *tightened);

#if defined(__x86_64__)
#define HAVE_AVX2_KERNELS 1
extern const struct kernels kernels_avx2;
#endif

static inline const struct kernels *kernels_best(void) {
#ifdef HAVE_AVX2_KERNELS
    if (__builtin_cpu_supports("avx2"))
        return &kernels_avx2;
#endif
    return &kernels_portable;
}

#endif
