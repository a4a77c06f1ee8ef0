// Where in a zone a state formula holds.
#ifndef ZONESTEP_STEP_PREDICATE_H
#define ZONESTEP_STEP_PREDICATE_H

#include "step/frame.h"
#include "step/tables/planner.h"

struct evaluator {
    struct stepper stepper;
    const struct frame *frame;
    struct planner *planner; // may be set to one that remembers moves; else it is made when needed
    struct plan_list plans;
    state_word *target;
    constraint_vector constraints;
    bool knows_no_deadlock; // may be set while the zone is known to have none
    bool denies_deadlock;   // the points that are sought are those without a deadlock
    bool splits_exactly;    // a zone by the left operand of "and" or "or", before it evaluates the right one
};

void evaluator_init(struct evaluator *evaluator, struct pool *pool, const struct network *network,
                    const struct program *program);

// The frame must keep active the clocks that the formulas mention.
void evaluator_load(struct evaluator *evaluator, const state_word *state, const struct frame *frame);

// For a formula that is not `timed`.
bool evaluator_holds(struct evaluator *evaluator, const struct formula *formula);

// The points of `zone` at which a formula that is not `temporal` holds. The result may share `zone`.
struct federation evaluator_select(struct evaluator *evaluator, const struct formula *formula, struct zone *zone);

// Whether there is any.
bool evaluator_meets(struct evaluator *evaluator, const struct formula *formula, struct zone *zone);

// The points of `zone` at which a process can take part in a move at once; any process, for NONE.
struct federation evaluator_enabled(struct evaluator *evaluator, uint32_t process, struct zone *zone);

// The points of `zone` from which no move can be taken, now or after any delay; and whether there is one, which can
// be exponentially cheaper.
struct federation evaluator_deadlocked(struct evaluator *evaluator, struct zone *zone);
bool evaluator_has_deadlock(struct evaluator *evaluator, struct zone *zone);

#endif
