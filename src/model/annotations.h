// What an UPPAAL model says for statistical and game queries, and symbolic queries pass over.
#ifndef ZONESTEP_MODEL_ANNOTATIONS_H
#define ZONESTEP_MODEL_ANNOTATIONS_H

#include "model/network.h"

// A branch point is no location. An edge into one becomes an edge of the network for each way on to a location, whose
// guard, channel and update are those of all the edges on the way. So the edges of one draw may differ in their guards
// and channels. An edge's `branch` is the last draw on its way.
//
// To draw, take the edges that share the `choice` of their first branch, and run `lead_in`. Pick one of their distinct
// alternatives by weight, and go on in the same way with the edges that have it.
struct branch {
    const struct branch *earlier; // the draw before this one, in a chain of branch points; or NULL
    uint32_t choice;              // the same for all that leave one branch point, after the same edges and selections
    uint32_t alternative;         // the same for all of those that leave it by the same edge and selection
    const struct term *lead_in;   // the update of the edge into the branch point; may be NULL
    const struct term *weight;    // real, and not compiled
};

// ROLE_PARTY stands for a channel without "!" or "?".
struct interface_action {
    uint32_t first_channel, channel_count;
    enum role role;
};

// "IO P { a?, b! }"
struct interface {
    const char *process;
    struct span span;
    VECTOR(struct interface_action) actions;
};

// An initial value that is drawn at random, or comes from an external function, for each run anew.
struct open_start {
    uint32_t slot;
    const struct term *value;
};

struct annotations {
    VECTOR(struct open_start) open_starts; // in the order of their declarations

    // If one of those is an integer, an initial location's invariant refuses every search. This is the invariant as it
    // was written, or NULL.
    const struct condition *own_invariant;
    uint32_t obstructed;

    VECTOR(struct interface) interfaces;
    struct interner string_numbers;
    name_vector strings; // by the number that a string variable holds; the first is empty
};

// The network's annotations, which are made on first use.
struct annotations *annotations_of(struct network *network);

// Returns the number of a string.
uint32_t annotations_add_string(struct network *network, const char *bytes, size_t length);

#endif
