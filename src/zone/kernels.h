// The inner loops of zone.h and signature.h, once in portable C and once for AVX2. Both give identical results.
#ifndef ZONESTEP_ZONE_KERNELS_H
#define ZONESTEP_ZONE_KERNELS_H

#include "zone/signature.h"

enum closure { CLOSURE_DONE, CLOSURE_EMPTY, CLOSURE_OVERFLOW };

struct kernels {
    // Entry (i, j) becomes at most (i, via) + step + (onward, j). False if an operand is out of range.
    bool (*relax)(struct zone *zone, uint32_t via, bound_t step, uint32_t onward);
    enum closure (*close)(struct zone *zone);
    bool (*includes)(const struct zone *outer, const struct zone *inner);

    // Entry (i, j) becomes entry (clocks[i], clocks[j]) of `source`.
    void (*gather)(struct zone *zone, const struct zone *source, const int32_t *clocks);

    void (*encode)(const struct signature_form *form, const struct zone *zone, uint8_t *signature);
    enum order (*compare)(const struct signature_form *form, const uint8_t *a, const uint8_t *b);
    uint64_t (*sketch)(const struct signature_form *form, const uint8_t *signature);
};

extern const struct kernels kernels_portable;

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
