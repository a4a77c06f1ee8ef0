// Turns the points at which a search arrives into the zones that a certificate lists: with all that they can wait for,
// and widened by the clock ceilings so that there are finitely many. Nothing here is trusted.
#ifndef ZONESTEP_ENGINE_PROOF_ABSTRACTION_H
#define ZONESTEP_ENGINE_PROOF_ABSTRACTION_H

#include "certify/induction.h"
#include "engine/task.h"

struct abstraction {
    const struct induction *induction;
    struct scratch scratch; // of what is returned; the user clears it
    struct scratch lasting;
    struct situation situation;
    const struct ceilings **ceilings; // by part
    struct interner list_keys;
    VECTOR(const struct clock_list *) lists;

    // Of the loaded state.
    uint32_t part;
    int32_t *lower, *upper; // by clock
};

// The certificate must have its rankings. The structure must not move afterwards.
void abstraction_init(struct abstraction *abstraction, const struct task *task, const struct induction *induction);

void abstraction_load(struct abstraction *abstraction, struct interned key);

// The clocks that matter in the loaded state. Equal lists are one object.
const struct clock_list *abstraction_clocks(struct abstraction *abstraction);

// Zones that together hold `zone`. With `splits` each has one answer to every comparison of two clocks, and then
// widening adds no behaviour; without, there is just one.
const struct dbms *abstraction_widen(struct abstraction *abstraction, const struct dbm *zone, bool splits);

#endif
