// Remembers frames by what they depend on: the bits of the state that invariants, urgent channels and modes read, and
// for each process the kind of its location. Locations are of one kind if they mean the same for the clocks.
#ifndef ZONESTEP_STEP_TABLES_FRAME_TABLE_H
#define ZONESTEP_STEP_TABLES_FRAME_TABLE_H

#include "step/frame.h"

// A process with several locations of one kind.
struct location_kinds {
    uint32_t word, shift, mask; // of its location
    const state_word *bits;     // by its bits in the state: the number of the kind, in the same bits
};

struct frame_entry;

struct frame_table {
    struct frames *frames;
    struct stepper *stepper;
    bool remembers; // may be cleared
    uint64_t uses, hits, misses;

    state_word *mask;                    // NULL while the search is too small for a table
    VECTOR(struct location_kinds) kinds; // by word, and then one for no word
    state_word *key;
    uint32_t room;              // entries; a new one replaces whatever had its place
    uint8_t *entries;           // a frame and its key
    struct frame_entry *missed; // where the frame that was last asked for belongs; may be NULL
};

void frame_table_init(struct frame_table *table, struct frames *frames, struct stepper *stepper);

// Makes the table now, instead of after some hundred frames.
void frame_table_start(struct frame_table *table);

// Gives no frame if the state's is not in the table.
struct frame_parts frame_table_recall(struct frame_table *table, const state_word *state);

// For the state that was just not recalled: frames_find_parts(), which leaves the stepper in that state.
enum outcome frame_table_learn(struct frame_table *table, const state_word *state, struct frame_parts *parts);

#endif
