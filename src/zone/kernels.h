// The inner loops of zone.h and signature.h, once in portable C and once for AVX2. Both give identical results.
// They need narrow zones, except that the portable ones for signatures take any zone and any width. One that meets an
// operand out of range stops, having written only bounds that hold in the result.
#ifndef ZONESTEP_ZONE_KERNELS_H
#define ZONESTEP_ZONE_KERNELS_H

#include "zone/signature_form.h"

enum closure { CLOSURE_DONE, CLOSURE_EMPTY, CLOSURE_OVERFLOW };

struct kernels {
    // Entry (i, j) becomes at most (i, via) + step + (onward, j). False if an operand is out of range.
    bool (*relax)(struct zone *zone, uint32_t via, narrow_t step, uint32_t onward);
    enum closure (*close)(struct zone *zone);
    enum closure (*cap)(struct zone *zone, struct constraints upper_bounds, bool waits);
    bool (*includes)(const struct zone *outer, const struct zone *inner);

    // Entry (i, j) becomes entry (clocks[i], clocks[j]) of `source`.
    void (*gather)(struct zone *zone, const struct zone *source, const int32_t *clocks);

    // The clocks of `source` that `zone` lacks count as clock 0. Each entry becomes the least of those that it stands
    // for.
    void (*collapse)(struct zone *zone, const struct zone *source);

    void (*encode)(const struct signature_form *form, const struct zone *zone, uint8_t *signature);
    void (*decode)(const struct signature_form *form, const uint8_t *signature,
                   struct zone *zone); // into a zone of all points, not closed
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
