// Looks for common modelling mistakes.
#ifndef ZONESTEP_VERIFY_SANITY_H
#define ZONESTEP_VERIFY_SANITY_H

#include "verify/verify.h"

enum sanity_check { SANITY_TIMELOCK, SANITY_DEADLOCK, SANITY_ZENO, SANITY_LOCATIONS, SANITY_EDGES, SANITY_CHECK_COUNT };

// "timelock", "deadlock", "zeno", "locations" or "edges"; and what a satisfied check says, as in "no timelock".
const char *sanity_check_name(enum sanity_check check);
const char *sanity_check_claim(enum sanity_check check);

// The verdict is VERDICT_VIOLATED if the check finds something. The result's `findings` then say what, and the first
// three checks give a trace.
void verify_sanity(const struct network *network, enum sanity_check check, struct verify_options options,
                   struct result *result);

#endif
