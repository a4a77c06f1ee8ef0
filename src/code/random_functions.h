// UPPAAL's random functions. Each gives NaN for operands that describe no distribution.
#ifndef ZONESTEP_CODE_RANDOM_FUNCTIONS_H
#define ZONESTEP_CODE_RANDOM_FUNCTIONS_H

#include "base/generator.h"

typedef double random_function(struct philox *generator, const double *operands);

random_function sample_uniform, sample_poisson, sample_normal, sample_arcsine, sample_beta, sample_gamma,
    sample_weibull, sample_triangular;

#endif
