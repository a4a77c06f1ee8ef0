// Looks for common modelling mistakes.
#ifndef ZONESTEP_VERIFY_SANITY_H
#define ZONESTEP_VERIFY_SANITY_H

#include "model/sanity_checks.h"
#include "verify/verify.h"

// "timelock", "deadlock", "zeno", "locations" or "edges"; and what a satisfied check says, as in "every edge fires".
const char *sanity_check_name(enum sanity_check check);
const char *sanity_check_claim(enum sanity_check check);

// What came of a check, to be read without its verdict: "no deadlock", "a deadlock was found", or for any other
// verdict "the search for deadlocks did not finish".
const char *sanity_check_outcome(enum sanity_check check, enum verdict verdict);

// The verdict is VERDICT_VIOLATED if the check finds something. The result's `findings` then say what, and the first
// three checks give a trace.
void verify_sanity(const struct network *network, enum sanity_check check, struct verify_options options,
                   struct result *result);

#endif
