// A small seeded generator (SplitMix64) that gives the same numbers on every machine.
#ifndef ZONESTEP_BASE_RANDOM_H
#define ZONESTEP_BASE_RANDOM_H

#include <stdint.h>

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random) {
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
}

// A number from 0 to count - 1.
static inline uint32_t random_below(struct random *random, uint32_t count) {
    return (uint32_t)((random_next(random) >> 32) * count >> 32);
}

#endif
