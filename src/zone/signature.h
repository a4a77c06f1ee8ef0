// LU extrapolation, in the form in which a search stores zones.
//
// Let L(x) and U(x) be the largest constants that clock x can still meet in a lower and an upper bound. A point is
// simulated by another if each of its clocks is equal, or larger with the other's above L, or smaller and itself
// above U. The signature of a zone Z keeps just what that relation can observe:
//
//     S(y, x) = min(Z(y, x), Z(0, x) + L(y))   for clocks y with an L and x with a U,
//
// and a floor value in the whole column of an x that is above U(x) throughout Z. Every point of Z is simulated by
// one of Z' exactly when S <= S' entry by entry, so the aLU test of Herbreteau, Srivathsan and Walukiewicz becomes one
// vector comparison. Entries lie between -U and L, which fixes their width in advance.
#ifndef ZONESTEP_ZONE_SIGNATURE_H
#define ZONESTEP_ZONE_SIGNATURE_H

#include "zone/signature_form.h"
#include "zone/zone.h"

// The clocks with a U must come first. Clock 0 has L = U = 0. The ceilings must outlive the form.
void signature_form_init(struct signature_form *form, struct pool *pool, uint32_t dimension, const int32_t *lower,
                         const int32_t *upper);

void signature_encode(const struct signature_form *form, const struct zone *zone, uint8_t *signature);

// Gives the largest zone with this signature: the extrapolation of the zone that was encoded.
void signature_decode(const struct signature_form *form, const uint8_t *signature, struct zone *zone);

enum order signature_compare(const struct signature_form *form, const uint8_t *a, const uint8_t *b);

// Lowers the entries of `low` and raises those of `high` until the signature lies between the two.
void signature_enclose(const struct signature_form *form, const uint8_t *signature, uint8_t *low, uint8_t *high);

// A cheap filter: bit i is set if one of the first SKETCHED_ENTRIES entries whose index is i modulo 64 exceeds the
// pivot's. So a signature that is below another has no bit that the other lacks.
uint64_t signature_sketch(const struct signature_form *form, const uint8_t *signature, const uint8_t *pivot);

enum { PIVOT_SAMPLES = 7 };

// Writes a pivot that tells such signatures apart well: the median of each entry.
void signature_pivot(const struct signature_form *form, const uint8_t *const samples[PIVOT_SAMPLES], uint8_t *pivot);

// Bit i is set if the sketches leave open that the signature is below or above the i-th of up to 64 others.
uint64_t signature_sift(uint64_t sketch, const uint64_t *others, uint32_t count);

#endif
