// A frame is all that a discrete state means for its zones: which clocks are active and where they sit in the matrix,
// their ceilings, the invariant, whether time can pass, and whether a process is committed. Many states share one.
//
// It has two parts. Its layout says which clock sits at which place. Its shape is the rest, in terms of places, so
// states that differ only in which of some like processes are where have one shape.
#ifndef ZONESTEP_STEP_FRAME_H
#define ZONESTEP_STEP_FRAME_H

#include "analysis/ceilings.h"
#include "base/blobs.h"
#include "step/stepper.h"
#include "zone/federation.h"

// Handles in a slab. The shape is 0 for no frame.
struct frame_parts {
    uint32_t shape, layout;
};

struct frame {
    struct frame_parts parts;
    uint32_t dimension, clock_count;
    bool delays, committed;
    bool endless;                    // time can pass for ever
    const uint16_t *clocks;          // by place in the matrix
    const uint16_t *places;          // by clock; 0 for an inactive one
    struct constraints caps, others; // the invariant, by place: its upper bounds and the rest

    const int32_t *stopped; // by place, and true of clock 0; NULL if all active clocks run

    // Only with ceilings.
    const int32_t *lower, *upper; // by place
    const struct signature_form *form;
    VECTOR(const struct diagonal *) diagonals; // those between active clocks
};

struct frames {
    struct pool *pool, *lasting; // other threads read what is in the second
    const struct ceilings *ceilings;
    uint32_t clock_count;
    struct blob_set layouts; // its cursor takes the shapes too
    struct interner shape_keys, known_parts;
    index_vector shapes;              // by key
    VECTOR(const struct frame *) all; // by parts

    // While this is set, a layout is not kept. It goes into `passing_layout`, which the next one overwrites.
    bool is_passing;
    uint32_t passing_layout;

    // Of the state being looked up.
    int32_t *lower, *upper; // by clock
    uint16_t *places;       // and then `clocks`, which together are its layout
    uint16_t *clocks;
    VECTOR(int32_t) shape_key;
};

// Without ceilings, every clock of the network is active and sits at its own number.
void frames_init(struct frames *frames, struct pool *pool, const struct network *network,
                 const struct ceilings *ceilings);

// Puts the parts into a slab of SLAB_WORD units other than its own. For use before any frame is found.
void frames_keep_in(struct frames *frames, struct slab_cursor *cursor);

// Find the frame of the state that the stepper's machine is in. False if the data violates an invariant.
enum outcome frames_find(struct frames *frames, struct stepper *stepper, const struct frame **frame);
enum outcome frames_find_parts(struct frames *frames, struct stepper *stepper, struct frame_parts *parts);

// A frame that lasts. A search with millions of them uses frame_assemble() instead.
const struct frame *frames_get(struct frames *frames, struct frame_parts parts);

// A frame without `clocks` and `places`.
static inline const struct frame *frame_shape(const struct slab *slab, uint32_t shape) {
    return slab_word_at(slab, shape);
}

static inline void frame_assemble(const struct slab *slab, struct frame_parts parts, struct frame *frame) {
    *frame = *frame_shape(slab, parts.shape);
    frame->parts = parts;
    frame->places = (const uint16_t *)blob_at(slab, parts.layout)->bytes;
    frame->clocks = frame->places + frame->clock_count;
}

static inline struct constraint frame_place(const struct frame *frame, struct constraint constraint) {
    return constraint_make(frame->places[constraint.left], frame->places[constraint.right], constraint.bound);
}

static inline bool frame_waits_for_ever(const struct frame *frame) {
    return frame->endless;
}

// Applies constraints on active clocks.
bool frame_constrain(const struct frame *frame, struct zone *zone, struct constraints constraints);
bool frame_apply_invariant(const struct frame *frame, struct zone *zone);

// Turns the points at which a state is entered into all that can be reached by waiting there. With stopped
// clocks that need not be a zone, and this gives the smallest one around it.
bool frame_settle(const struct frame *frame, struct zone *zone);

// A clock map with room for any frame.
struct frame_map {
    struct clock_map map;
    int32_t *offsets;
};

void frame_map_init(struct frame_map *map, struct pool *pool, uint32_t clock_count);

// Maps zones from one frame to another through clock updates. A clock that was inactive and is not updated becomes 0.
const struct clock_map *frame_map_set(struct frame_map *map, const struct frame *from, const struct frame *to,
                                      const struct clock_update *updates, uint32_t update_count);

// The timed half of a step: takes the points at which a move's guard holds through its updates, and lets time pass.
static inline bool frame_enter(struct frame_map *map, const struct frame *from, const struct zone *guarded,
                               const struct clock_update *updates, uint32_t update_count, const struct frame *to,
                               struct zone *zone) {
    zone_image(zone, guarded, frame_map_set(map, from, to, updates, update_count));
    return frame_settle(to, zone);
}

// The initial clock values of a start, before any delay, as zones in the frame of its state. Clocks beyond the
// network's are 0. The stepper is left in that state. Returns NULL if the data violates an invariant.
const struct frame *frames_start(struct frames *frames, struct stepper *stepper, const struct start *start,
                                 struct federation *zones);

// Raises FAULT_INPUT for a network without any initial state.
_Noreturn void fail_without_start(struct stepper *stepper);

#endif
