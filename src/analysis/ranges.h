// Interval analysis: which values each variable and term can have, whatever the order of the assignments.
#ifndef ZONESTEP_ANALYSIS_RANGES_H
#define ZONESTEP_ANALYSIS_RANGES_H

#include "code/program.h"

// Widens the `values` of the program's blocks to cover all the assignments compiled so far.
void ranges_infer(struct program *program);

// These are valid after ranges_infer(). A term that never gets a value has an empty range: low > high.
struct range range_of_slot(const struct program *program, uint32_t slot);
struct range range_of_term(const struct program *program, const struct term *term);

// Calls `visit` on runs of slots that cover all that an access of `width` slots at an address can touch.
typedef void slot_visitor(void *context, struct range slots);
void visit_slots_at(const struct program *program, const struct term *address, int32_t width, slot_visitor *visit,
                    void *context);

// Whether evaluating a term might be invalid.
bool term_may_fail(const struct program *program, const struct term *term);

// One range around the slots that an address term can name.
struct range range_of_address(const struct program *program, const struct term *address);

#endif
