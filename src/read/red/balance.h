// RED's synchronisation: a step is a minimal set of rules, at most one for each process, that has as many sends as
// receives on each synchronizer. This turns all such sets into rendezvous.
#ifndef ZONESTEP_READ_RED_BALANCE_H
#define ZONESTEP_READ_RED_BALANCE_H

#include "read/build.h"

// Sends minus receives.
struct surplus {
    uint32_t synchronizer;
    int32_t amount;
};

typedef VECTOR(struct surplus) surplus_vector;

// The rules of one process that have the same surpluses. Its number is their event.
struct offer {
    uint32_t process;
    surplus_vector surpluses; // in order, none of them 0
    name_vector written;      // the global variables that the rules assign
    struct span span;
};

typedef VECTOR(struct offer) offer_vector;

// The offers are in the order of their processes.
void balance_offers(struct builder *builder, const offer_vector *offers, uint32_t synchronizer_count);

#endif
