// A search under a symmetry needs the same ceilings in all states of an orbit. Those of alike processes can differ,
// since the analyses behind them are not exact.
#ifndef ZONESTEP_ANALYSIS_CEILING_SYMMETRY_H
#define ZONESTEP_ANALYSIS_CEILING_SYMMETRY_H

#include "analysis/ceilings.h"
#include "analysis/symmetry.h"

// Gives up the modes unless they agree, and raises the other ceilings until they do.
void ceilings_make_symmetric(struct pool *pool, struct ceilings *ceilings, const struct symmetry *symmetry);

#endif
