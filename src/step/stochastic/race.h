// The state of one stochastic run, which the modules of this folder share. docs/statistical.md has the semantics.
//
// Each process keeps the time that it has drawn for its next step, until it moves or a cell that it follows changes.
// That gives the same distribution as drawing anew after each step, and costs nothing for processes that are idle.
// Times are in ticks (code/concrete.h), and errors in the model are raised as FAULT_RUNTIME.
#ifndef ZONESTEP_STEP_STOCHASTIC_RACE_H
#define ZONESTEP_STEP_STOCHASTIC_RACE_H

#include "code/machine.h"
#include "step/stochastic/agenda.h"
#include "step/stochastic/race_model.h"

// The ticks from `first` to `last`, at which a condition holds or its evaluation fails.
struct period {
    double first, last;
    bool faulty;
};

// A period in which a process can start a step with an edge.
struct opening {
    struct period period;
    uint32_t edge, channel; // the second may be NONE
    double partner_limit;   // for a handshake; else infinite
    bool is_urgent;         // or faulty, so that it is taken up as soon as it starts
};

typedef VECTOR(struct opening) opening_vector;

// The distribution of a delay: uniform over the ticks from `first` to `last`, or with a rate exponential from the first
// on.
struct spread {
    double first, last, rate;
};

// A process, or a condition that ends a run.
struct contender {
    double due;   // when it moves, or the condition first holds; infinite for never
    double limit; // the last tick that its invariant allows
    double next_limit;
    struct spread spread;
    double drawn; // from that
    uint32_t place;
    bool has_moved;  // in the step under way
    bool stale;      // it is among those that must be looked at again
    bool lacks_rate; // it can move, and nothing says when
    bool polled;     // it reads clocks as numbers, so it is looked at as time passes
    bool has_polled_limit;
    bool has_crossed; // its invariant has just become false as time passed
    bool may_fail;    // the condition's evaluation, at some time
    uint64_t signature;
    opening_vector openings;
    index_vector rated; // the clocks that its invariant gives rates
};

// What an invariant says of a clock.
struct rating {
    uint32_t process, clock, instruction;
    double rate;
    bool varies; // it reads clocks
};

struct rated_clock {
    VECTOR(struct rating) ratings; // the last one applies
    bool contested;                // they differ
};

struct link {
    uint32_t next, previous;
};

struct race {
    struct pool *pool;
    const struct race_model *model;
    const struct network *network;
    struct machine machine; // its memory holds the locations and variables
    struct concrete concrete;
    struct philox generator; // for delays and choices
    uint64_t steps;
    index_vector taken; // the edges of the last step, in the order of their updates
    struct race_state *initial;

    // Where the run has left UPPAAL's semantics first, or NONE: an edge that was taken before its time since none could
    // pass, and one of several on which a process could receive a broadcast.
    uint32_t hurried, ambiguous;
    uint32_t forbidding; // the location whose invariant has refused a step since the last one, or NONE

    struct contender *contenders;
    struct agenda agenda;
    struct link *links; // a ring for each cell
    uint32_t committed; // how many processes are
    index_vector stale, polled;
    index_vector refused; // the processes that could not take an open edge, since the last step

    struct rated_clock *rated;
    VECTOR(struct rating) new_ratings;
    index_vector integrated;
    uint32_t contested;                       // how many clocks are
    double stride, longest_stride;            // of the integration; and while anything is polled
    bool is_plotted;                          // a watcher needs each state as it is left, too
    bool has_timed_gauges, has_curved_gauges; // some read clocks; and do so other than linearly

    // Scratch.
    VECTOR(struct period) periods;
    opening_vector openings;
    index_vector candidates, members, listeners, receivers, touched;
    VECTOR(double) numbers;
    uint32_t *tied;
};

// Unlike fmin() and fmax(), these are no calls.
static inline double earlier(double a, double b) {
    return a < b ? a : b;
}

static inline double later(double a, double b) {
    return a > b ? a : b;
}

// Rounds to the nearest, without a call.
static inline double whole_ticks(double ticks) {
    static const double no_fraction = 0x1.8p52;
    return fabs(ticks) < 0x1p51 ? ticks + no_fraction - no_fraction : ticks;
}

// For a short list.
static inline void set_membership(struct pool *pool, index_vector *list, uint32_t item, bool is_member) {
    uint32_t place = 0;
    while (place < list->count && list->items[place] != item)
        place++;
    if (is_member && place == list->count)
        PUSH(pool, list, item);
    else if (!is_member && place < list->count)
        list->items[place] = list->items[--list->count];
}

static inline uint32_t race_location(const struct race *race, uint32_t process) {
    return (uint32_t)race->machine.memory.items[race->network->processes.items[process].slot];
}

static inline struct contender *race_end(const struct race *race, enum run_end end) {
    return &race->contenders[race->network->processes.count + end];
}

// In units of time.
static inline double race_time(const struct race *race) {
    return race->concrete.now / race->concrete.ticks_in_unit;
}

static inline void race_mark(struct race *race, uint32_t contender) {
    if (!race->contenders[contender].stale)
        race->stale.items[race->stale.count++] = contender;
    race->contenders[contender].stale = true;
}

static inline void race_notify(struct race *race, uint32_t cell) {
    for (uint32_t link = race->links[cell].next; link != cell; link = race->links[link].next)
        race_mark(race, race->model->link_owners.items[link - race->model->cell_count]);
}

#endif
