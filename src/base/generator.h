// Counter-based random numbers (Philox). A stream depends only on its seed and its number, so a run comes out the same
// on any thread, and can be made again alone.
#ifndef ZONESTEP_BASE_GENERATOR_H
#define ZONESTEP_BASE_GENERATOR_H

#include <stdint.h>

enum { NUMBERS_IN_A_BLOCK = 4 };

// Streams that differ in any field are independent.
struct stream {
    uint64_t seed, series, run;
};

struct philox {
    struct stream stream;
    uint64_t purpose, position;
    uint64_t block[NUMBERS_IN_A_BLOCK];
    uint32_t left;
};

// So are those for different purposes.
static inline void generator_start(struct philox *generator, struct stream stream, uint64_t purpose) {
    generator->stream = stream;
    generator->purpose = purpose;
    generator->position = 0;
    generator->left = 0;
}

void generator_refill(struct philox *generator);

static inline uint64_t generator_next(struct philox *generator) {
    if (generator->left == 0)
        generator_refill(generator);
    return generator->block[--generator->left];
}

// In [0, 1).
static inline double generator_uniform(struct philox *generator) {
    return (double)(int64_t)(generator_next(generator) >> 11) * 0x1p-53;
}

// From 0 to count - 1. A choice of one takes no number.
static inline uint32_t generator_below(struct philox *generator, uint32_t count) {
    return count == 1 ? 0 : (uint32_t)((generator_next(generator) >> 32) * count >> 32);
}

// These have the mean or the scale 1, and the normal one the mean 0. The parameters must be positive and finite.
double generator_exponential(struct philox *generator);
double generator_normal(struct philox *generator);
double generator_gamma(struct philox *generator, double shape);
double generator_poisson(struct philox *generator, double mean);

#endif
