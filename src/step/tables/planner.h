// Lists the plans that leave a state. What a process can start from a location depends on a few bits of the state, its
// footprint, so those plans are made once for each value of the bits and kept in a table. Where the code could read
// many more bits than it does in any one state, they are kept in a trie, by the bits that it did read.
#ifndef ZONESTEP_STEP_TABLES_PLANNER_H
#define ZONESTEP_STEP_TABLES_PLANNER_H

#include "step/plan.h"
#include "step/tables/footprint.h"
#include "step/tables/read_trie.h"

struct site;
struct recollection;

struct planner {
    struct stepper *stepper;
    bool remembers; // may be cleared

    // If set, planner_run() lets it remove moves from the stepper's list before their updates are run.
    void (*thin)(void *context, struct stepper *stepper);
    void *context;

    struct packing *locations; // by process
    struct site **sites;       // by location, once it is met
    struct recollection *table;
    uint32_t table_size, table_count;
    index_vector kept; // the plans of the table

    struct read_trie trie;
    index_vector kept_by_trie;
};

void planner_init(struct planner *planner, struct stepper *stepper);

// Appends plans in the order of stepper_enumerate(). The filter has a zone, and `committed` says whether some
// process is in a committed location. The stepper may be left in any state.
void planner_run(struct planner *planner, const state_word *state, bool committed, const struct move_filter *filter,
                 index_vector *plans);

// The same in parts, from 0 on, each of which has the moves of some processes. Returns the next part, or 0 after the
// last.
uint32_t planner_run_part(struct planner *planner, uint32_t part, const state_word *state, bool committed,
                          const struct move_filter *filter, index_vector *plans);

#endif
