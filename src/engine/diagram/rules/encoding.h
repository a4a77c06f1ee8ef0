// Discrete states as variables of decision diagrams. Each location and variable that can change is a field of bits,
// the most significant first, at even levels; the odd levels are for their values after a step.
//
// Most of a wide range, such as that of `int`, is never used, and arithmetic on all of it would take huge diagrams. So
// a high bit is read as 0 until a state is met that has it set. All that was derived from the fields is then out of
// date.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_ENCODING_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_ENCODING_H

#include "engine/diagram/dd/word.h"
#include "model/network.h"

// Operations recurse once for each bit.
enum { MOST_STATE_BITS = 16000 };

// Before its location, a process has variables that tell which of some like edges it takes.
enum { CHOICE_BITS = 8 };

struct bitfield {
    uint32_t slot, level, width;
    int32_t base;   // the value of code 0
    bool is_folded; // the codes stand for 0, -1, 1, -2, ... instead, so that small values have no high bits
    uint32_t used;  // the bits that are read
};

struct encoding {
    struct dd_manager *manager;
    const struct network *network;
    VECTOR(struct bitfield) fields; // by level; that of a process with one location has no bits
    uint32_t *field_of;             // by slot of the network, or NONE
    uint32_t level_count;
    dd_t bits;   // the cube of all fields
    dd_t domain; // the states in which no unused bit is set
    bool *point; // by level: the state that was picked last
};

// Raises FAULT_UNSUPPORTED past the limit.
void encoding_init(struct encoding *encoding, struct dd_manager *manager, const struct network *network);
void encoding_mark(const struct encoding *encoding);

uint64_t state_bit_count(const struct network *network);

// NULL for a slot that is no part of the state.
static inline const struct bitfield *encoding_field(const struct encoding *encoding, uint32_t slot) {
    const uint32_t index = slot < encoding->network->program.slots.count ? encoding->field_of[slot] : NONE;
    return index == NONE ? NULL : &encoding->fields.items[index];
}

static inline const struct bitfield *encoding_location_field(const struct encoding *encoding, uint32_t process) {
    return encoding_field(encoding, encoding->network->processes.items[process].slot);
}

static inline bool field_has_unused_bits(const struct bitfield *field) {
    return (uint32_t)__builtin_popcount(field->used) < field->width;
}

struct word field_read(struct workspace space, const struct bitfield *field);

// Adds to a relation that the field gets a value, which must be in its range.
void field_write(struct workspace space, const struct bitfield *field, struct word value, struct dd_relation *relation);

// The last location of a process also takes the codes that stand for none.
dd_t encoding_at_location(const struct encoding *encoding, uint32_t location);

// Replaces `locations` by those at which a process is in some state of a set.
void encoding_list_locations(const struct encoding *encoding, const struct process *process, dd_t set,
                             struct pool *pool, index_vector *locations);

// That a process takes the edge of this index, among `count`; and the cube of those variables.
dd_t encoding_choice(const struct encoding *encoding, uint32_t process, uint32_t index, uint32_t count);
dd_t encoding_choice_cube(const struct encoding *encoding, uint32_t process, uint32_t count);

// Puts some state of a set into `point`.
void encoding_pick(struct encoding *encoding, dd_t set);
void encoding_set_point(struct encoding *encoding, const state_word *state);
dd_t encoding_point_set(const struct encoding *encoding);
state_word *encoding_point_state(const struct encoding *encoding, struct pool *pool);

// Starts to use the bits that the states of a set have. Returns whether there were any new ones.
bool encoding_widen(struct encoding *encoding, dd_t set);

#endif
