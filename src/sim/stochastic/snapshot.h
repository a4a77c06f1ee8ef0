// Stochastic runs in the simulator. Each of their moments has a snapshot of a race, where that of another run has a
// frame and zones. So the views of locations and steps, the cursor, branches and undo serve both kinds.
#ifndef ZONESTEP_SIM_STOCHASTIC_SNAPSHOT_H
#define ZONESTEP_SIM_STOCHASTIC_SNAPSHOT_H

#include "sim/run.h"
#include "step/stochastic/states.h"

struct snapshot {
    struct race *race; // the world's, which can go on from here
    struct race_state state;
};

// A race without any end, whose unit of time has so many ticks, or the usual number for 0. Raises FAULT_UNSUPPORTED
// for a network that has no stochastic meaning.
struct race *world_race(struct world *world, double ticks_in_unit);

// Appends the present state of `source`, as its last step if it has taken one since the run's last moment, and else as
// the start or a wait. The cursor moves there.
void run_append_snapshot(struct world *world, struct run *run, const struct race *source);

struct run stochastic_run_begin(struct world *world, struct stream stream);

// Puts the race in that state.
struct race *snapshot_resume(const struct snapshot *snapshot, struct stream stream);

const int32_t *snapshot_slots(const struct snapshot *snapshot, uint32_t slot); // from that one of the state on
struct rational ticks_as_time(const struct race *race, double ticks);

// The channel of an edge, as written unless it is constant; or "".
const char *edge_label(struct pool *pool, const struct network *network, uint32_t edge);

// Whether zones leave something out: a double, or a clock rate other than 0 and 1.
bool network_has_reals(const struct network *network);

// Whether they cannot even approximate it: a differential equation, or such a rate of a clock that is tested.
bool network_needs_reals(const struct network *network);

#endif
