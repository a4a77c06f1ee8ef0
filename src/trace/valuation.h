// Exact clock values, as arrays of rationals by clock. Clock 0 is zero.
#ifndef ZONESTEP_TRACE_VALUATION_H
#define ZONESTEP_TRACE_VALUATION_H

#include "base/rational.h"
#include "code/machine.h"

struct rational *valuation_create(struct pool *pool, uint32_t count);
bool valuation_satisfies(struct pool *pool, const struct rational *clocks, struct constraint constraint);

// Narrows a window to the delays after which the constraint holds.
void valuation_narrow(struct pool *pool, const struct rational *clocks, struct constraint constraint,
                      struct window *window);

// The same where some clocks stand still. `stopped` is by clock, or NULL for none.
void valuation_narrow_unless(struct pool *pool, const struct rational *clocks, const bool *stopped,
                             struct constraint constraint, struct window *window);

void valuation_advance(struct pool *pool, struct rational *clocks, uint32_t count, struct rational delay);
void valuation_update(struct pool *pool, struct rational *clocks, const struct clock_update *updates, uint32_t count);

// Picks a delay from a window so that the time after it, `now` plus the delay, is as early and as simple as can be.
// Keeping the times simple, rather than the delays, keeps all clock values simple too.
struct rational valuation_pick_delay(struct pool *pool, struct rational now, struct window delays);

#endif
