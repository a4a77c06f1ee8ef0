#include "code/random_functions.h"

#include <math.h>
#include <stdbool.h>

// Beyond this, doubles cannot count.
static const double largest_parameter = 1e15;

static bool is_positive(double operand) {
    return operand > 0 && operand < largest_parameter;
}

double sample_uniform(struct philox *generator, const double *operands) {
    return operands[0] * generator_uniform(generator);
}

double sample_poisson(struct philox *generator, const double *operands) {
    return operands[0] == 0 || is_positive(operands[0]) ? generator_poisson(generator, operands[0]) : NAN;
}

double sample_normal(struct philox *generator, const double *operands) {
    return operands[1] >= 0 ? operands[0] + operands[1] * generator_normal(generator) : NAN;
}

double sample_arcsine(struct philox *generator, const double *operands) {
    const double root = sin(M_PI_2 * generator_uniform(generator));
    return operands[0] <= operands[1] ? operands[0] + (operands[1] - operands[0]) * root * root : NAN;
}

// By logarithms, since for small shapes both gamma variates can round to 0.
double sample_beta(struct philox *generator, const double *operands) {
    double logarithms[2];
    if (!is_positive(operands[0]) || !is_positive(operands[1]))
        return NAN;
    for (uint32_t i = 0; i < 2; i++) {
        logarithms[i] = log(generator_gamma(generator, operands[i] + 1));
        logarithms[i] -= generator_exponential(generator) / operands[i];
    }
    return 1 / (1 + exp(logarithms[1] - logarithms[0]));
}

double sample_gamma(struct philox *generator, const double *operands) {
    return is_positive(operands[0]) && operands[1] > 0 ? operands[1] * generator_gamma(generator, operands[0]) : NAN;
}

double sample_weibull(struct philox *generator, const double *operands) {
    return operands[0] > 0 && operands[1] > 0 ? operands[1] * pow(generator_exponential(generator), 1 / operands[0])
                                              : NAN;
}

double sample_triangular(struct philox *generator, const double *operands) {
    const double low = operands[0];
    const double mode = operands[1];
    const double high = operands[2];
    const double place = generator_uniform(generator) * (high - low);
    if (!(low <= mode && mode <= high))
        return NAN;
    return place < mode - low ? low + sqrt(place * (mode - low)) : high - sqrt((high - low - place) * (high - mode));
}
