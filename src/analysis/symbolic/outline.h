// A network and a formula as one normal form, which names processes, slots, clocks, channels and events only through
// atoms. A renaming of the atoms that leaves it unchanged maps runs to runs, and keeps the truth of each largest state
// subformula. The initial states are left out, as that needs nothing of them.
#ifndef ZONESTEP_ANALYSIS_SYMBOLIC_OUTLINE_H
#define ZONESTEP_ANALYSIS_SYMBOLIC_OUTLINE_H

#include "analysis/symbolic/normal.h"
#include "model/formula.h"

struct outline {
    struct normals *normals;
    const struct network *network;
    uint32_t root;
    uint32_t *edges; // the form of each; NONE for one that cannot fire

    // After outline_with_identities(): by form, the class of slots and expressions that share one set of identities.
    uint32_t *classes;
    uint32_t class_count;
};

// `formula` may be NULL.
struct outline outline_make(struct normals *normals, const struct network *network, const struct program *program,
                            const struct formula *formula);

// identities.c: the same, with an atom in place of each number that might be the name of a process.
struct outline outline_with_identities(const struct outline *outline);

// By form up to the root, whether the root contains it.
bool *outline_live_forms(const struct outline *outline);

#endif
