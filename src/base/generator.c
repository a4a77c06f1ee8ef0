#include "base/generator.h"

#include <Random123/philox.h>
#include <math.h>
#include <string.h>

void generator_refill(struct philox *generator) {
    const philox4x64_ctr_t counter = {{generator->position++, generator->stream.run, generator->stream.series, 0}};
    const philox4x64_key_t key = {{generator->stream.seed, generator->purpose}};
    const philox4x64_ctr_t block = philox4x64(counter, key);
    memcpy(generator->block, block.v, sizeof generator->block);
    generator->left = NUMBERS_IN_A_BLOCK;
}

double generator_exponential(struct philox *generator) {
    return -log(1 - generator_uniform(generator));
}

// Box and Muller's method.
double generator_normal(struct philox *generator) {
    const double radius = sqrt(2 * generator_exponential(generator));
    return radius * cos(2 * M_PI * generator_uniform(generator));
}

// Marsaglia and Tsang's method.
double generator_gamma(struct philox *generator, double shape) {
    const double boost = shape < 1 ? exp(-generator_exponential(generator) / shape) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    for (;;) {
        const double x = generator_normal(generator);
        const double root = 1 + x / sqrt(9 * d);
        const double v = root * root * root;
        if (v > 0 && -generator_exponential(generator) <= x * x / 2 + d * (1 - v + log(v)))
            return boost * d * v;
    }
}

// How many of `count` uniform numbers are below p. Their median has a beta distribution, and halves the question.
static double binomial(struct philox *generator, double count, double p) {
    double below = 0;
    while (count > 0) {
        const double rank = floor(count / 2) + 1;
        const double lower = generator_gamma(generator, rank);
        const double median = lower / (lower + generator_gamma(generator, count + 1 - rank));
        below += median < p ? rank : 0;
        count = median < p ? count - rank : rank - 1;
        p = median < p ? (p - median) / (1 - median) : p / median;
    }
    return below;
}

// Counts the arrivals of a process of rate 1 up to the time `mean`, many at a time while that is far off.
double generator_poisson(struct philox *generator, double mean) {
    enum { FEW = 16 };
    double count = 0;
    while (mean > FEW) {
        const double arrivals = floor(mean * 7 / 8);
        const double time = generator_gamma(generator, arrivals);
        if (time > mean)
            return count + binomial(generator, arrivals - 1, mean / time);
        count += arrivals;
        mean -= time;
    }
    while ((mean -= generator_exponential(generator)) > 0)
        count++;
    return count;
}
