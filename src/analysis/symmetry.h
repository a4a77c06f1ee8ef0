// A symmetry of a network and a formula: members that can be permuted freely. A member is a row of processes, slots
// and clocks, such as a site with its processor and its array cells, and may have numbers that variables know it by.
#ifndef ZONESTEP_ANALYSIS_SYMMETRY_H
#define ZONESTEP_ANALYSIS_SYMMETRY_H

#include "analysis/symbolic/members.h"
#include "model/formula.h"

// One row for each member, of `width` items that have the same roles in each.
struct rows {
    uint32_t width;
    index_vector items;
};

// A state slot that may hold the name of a member.
struct pointer {
    uint32_t slot;
    const int32_t *names; // by member
    bool is_inside;       // it belongs to a member
};

struct symmetry {
    const struct network *network;
    uint32_t count;
    struct rows processes, slots, clocks; // the slots include the locations
    const int32_t **slot_names;           // by role among the slots: as for a pointer, or NULL
    VECTOR(struct pointer) pointers;

    bool exact;   // sorting the members gives all states of an orbit the same representative
    bool aligned; // each member is one process, and equivalent edges have the same place in theirs
    uint32_t *edge_images[GENERATOR_COUNT];
};

// About a second, and some hundred megabytes.
enum { MOST_SYMMETRY_WORK = 8000000 };

struct symmetry_outcome {
    const struct symmetry *symmetry; // may be NULL
    bool needs_more_work;
};

// `formula` may be NULL.
struct symmetry_outcome symmetry_find(struct pool *pool, const struct network *network, const struct program *program,
                                      const struct formula *formula, int64_t work);

static inline uint32_t rows_at(const struct rows *rows, uint32_t member, uint32_t role) {
    return rows->items.items[member * rows->width + role];
}

#endif
