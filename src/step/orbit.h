// Brings states into the representative order of a symmetry's members, and back.
//
// A permutation `order` puts the member that was at order[i] at place i.
#ifndef ZONESTEP_STEP_ORBIT_H
#define ZONESTEP_STEP_ORBIT_H

#include "analysis/symmetry.h"
#include "step/frame.h"

typedef VECTOR(struct clock_update) update_vector;

struct key_field;

struct orbit {
    struct pool *pool;
    const struct symmetry *symmetry;

    // Set by orbit_represent().
    state_word *state;
    uint32_t *order;
    bool moved; // the order is not the identity

    uint32_t *twins; // set by orbit_find_twins()

    // Members are sorted by keys, which follow the states that they are asked for.
    uint32_t key_words, pointer_bits;
    uint64_t *keys;           // by member, before it moved
    state_word *keyed;        // the state that they are for
    state_word *member_bits;  // those of a state that the keys hold
    struct key_field *fields; // like the symmetry's slots
    uint32_t *field_of_bit;

    uint32_t *zone_order, *clock_images;
    int32_t *ages; // by place
    uint16_t *swapped;
    update_vector updates;
};

void orbit_init(struct orbit *orbit, struct pool *pool, const struct symmetry *symmetry, uint32_t clock_count);

void orbit_represent(struct orbit *orbit, const state_word *state);

// The clock updates of a step, followed by the renaming of the last orbit_represent().
const update_vector *orbit_rename_clocks(struct orbit *orbit, const struct clock_update *updates, uint32_t count);

// Orders the members that the last orbit_represent() could not tell apart, by the clocks of a zone in its state.
// Returns the updates that do so, or NULL if they are in order.
const update_vector *orbit_order_by_zone(struct orbit *orbit, const struct frame *frame, const struct zone *zone);

// By process: the same one of the member before, if exchanging the two leaves state and zone as they are; else NONE.
const uint32_t *orbit_find_twins(struct orbit *orbit, const state_word *state, const struct frame *frame,
                                 const struct zone *zone);

void symmetry_permute_state(const struct symmetry *symmetry, const uint32_t *order, const state_word *state,
                            state_word *result);

#endif
