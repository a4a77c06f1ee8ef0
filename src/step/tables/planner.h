// Lists the plans that leave a state. What a process can start from a location depends on a few bits of the state, its
// footprint, so those plans are made once for each value of the bits and kept in a table. Where the code could read
// many more bits than it does in any one state, they are kept in a trie, by the bits that it did read.
#ifndef ZONESTEP_STEP_TABLES_PLANNER_H
#define ZONESTEP_STEP_TABLES_PLANNER_H

#include "step/tables/plan_table.h"
#include "step/tables/read_trie.h"

struct site;
struct planned_process;

struct kept_plans {
    struct plan_run run;
    uint32_t work; // that they took to make
};

// Plans that are given up all at once. Many keys have the same ones, which are kept once.
struct plan_store {
    struct pool *pool; // NULL while it is empty
    size_t size;
    struct interner words;
    VECTOR(struct kept_plans) runs; // likewise numbered
};

struct planner {
    struct stepper *stepper;
    bool remembers;           // may be cleared
    struct interner *timings; // may be set, so that plans get numbers

    // If set, planner_run() lets it remove moves from the stepper's list before their updates are run.
    void (*thin)(void *context, struct stepper *stepper);
    void *context;

    struct planned_process *processes;
    struct site **sites; // by location, once it is met
    index_vector draft;  // the plans that are being made
    struct plan_store for_tables, for_trie;
    struct read_trie trie;
};

void planner_init(struct planner *planner, struct stepper *stepper);

// Forgets plans if it has too many, which spoils all lists that it has added to. Until then it keeps no further ones.
void planner_tidy(struct planner *planner);

// Appends plans in the order of stepper_enumerate(). The filter has a zone, and `committed` says whether some
// process is in a committed location. The stepper may be left in any state.
void planner_run(struct planner *planner, const state_word *state, bool committed, const struct move_filter *filter,
                 struct plan_list *plans);

// The same in parts, from 0 on, each of which has the moves of some processes. Returns the next part, or 0 after the
// last.
uint32_t planner_run_part(struct planner *planner, uint32_t part, const state_word *state, bool committed,
                          const struct move_filter *filter, struct plan_list *plans);

#endif
