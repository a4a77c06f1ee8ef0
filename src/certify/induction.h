// What must hold for a certificate to prove its claim. Whoever uses this is told of each set of states that the
// certificate has to list: the checker confirms that it does, and the search that makes one adds it.
//
// Let a listed zone wait and take one step, for as long as its part's formula allows. Then
// - what it arrives at must be listed in the same part;
// - in a part for "some run reaches the goal", the goal is false on the way, which may need another part;
// - in a part for "some run keeps the condition until a time bound", without a ranking, the bound is never passed;
// - with a ranking, ranks never rise, and fall with each step that meets the demand numbered rank modulo the count of
//   demands. Demand 0 is that time passes, and the others are those of fairness. So a run that stays for ever in the
//   part ends up at one rank and misses its demand. Waiting for ever must miss it too, and where deadlocks count as
//   runs there must be none.
#ifndef ZONESTEP_CERTIFY_INDUCTION_H
#define ZONESTEP_CERTIFY_INDUCTION_H

#include "certify/certificate.h"
#include "certify/claim.h"
#include "certify/orbits.h"

// A bit for each demand.
typedef uint64_t demands_t;

struct obligation {
    uint32_t state;
    const struct dbm *zone; // before any delay
    bool ranked;            // it comes from a step within a part that has a ranking
    demands_t met;
};

struct induction {
    const struct query *query;
    struct claim claim;
    struct certificate *certificate;
    struct scratch scratch;
    struct situation situation;
    struct orbits *orbits; // may be NULL
    uint32_t clock_count;  // the query's, and then one that measures progress
    struct range *ranges;  // by value

    // The number of a state that the certificate lacks, or raises. It may add it.
    uint32_t (*lacks)(struct induction *induction, struct interned key);
    void (*oblige)(struct induction *induction, struct obligation obligation);
    void *context;
};

// For a certificate that has its verdict. `symmetry` may be NULL. The structure must not move afterwards.
void induction_init(struct induction *induction, struct pool *pool, const struct query *query,
                    struct certificate *certificate, const struct symmetry *symmetry);

uint32_t induction_part_of(const struct induction *induction, uint32_t state);

// Returns the part of a state, and writes its values.
uint32_t induction_decode(const struct induction *induction, struct interned key, int32_t *values);

// These two raise FAULT_UNDECIDED if a condition fails, and clear the scratch memory.
void induction_start(struct induction *induction);
// Returns the demands that waiting for ever meets, which are none if that is impossible or does not matter.
demands_t induction_follow(struct induction *induction, uint32_t state, const struct dbm *zone);

uint32_t induction_demand_count(const struct claim_part *part);

// False for a clock that is set to a real number, which only a statistical query can follow.
bool induction_can_follow(const struct network *network, uint32_t clock);

#endif
