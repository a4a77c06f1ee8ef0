// Renames the members of a symmetry, so that a certificate need list only one state of each orbit. That the renamings
// preserve the network and the query is proved by analysis/symmetry.h, which the checker runs and trusts.
//
// Any order of the members is sound. The ones below only have to be those that the certificate was made with.
#ifndef ZONESTEP_CERTIFY_ORBITS_H
#define ZONESTEP_CERTIFY_ORBITS_H

#include "analysis/symmetry.h"
#include "certify/situation.h"

struct orbits;

struct orbits *orbits_create(const struct situation *situation, const struct symmetry *symmetry);

// Sorts the members of a state by their values, and renames the clocks that an assignment sets to match.
void orbits_sort_state(const struct orbits *orbits, int32_t *values, struct clock_update *assignment);

// Sorts by their clocks the members that a state does not tell apart.
const struct dbm *orbits_sort_zone(const struct orbits *orbits, const int32_t *values, const struct dbm *zone);

// By process: whether exchanging its member with the one before changes neither the state nor the zone. The steps that
// it starts are then renamings of the other's.
const bool *orbits_mirrored(const struct orbits *orbits, const int32_t *values, const struct dbm *zone);

#endif
