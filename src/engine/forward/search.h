// The forward search over the zone graph, with extrapolation and subsumption. Threads share out each level, and wait
// for one another only at the end of a large batch of it.
#ifndef ZONESTEP_ENGINE_FORWARD_SEARCH_H
#define ZONESTEP_ENGINE_FORWARD_SEARCH_H

#include "engine/forward/crew.h"

struct search;

// Sees each node that meets the goal, on the caller's thread. Returns true to stop the search.
typedef bool search_visitor(void *context, struct search *search, uint32_t node);

// A reason to stop. The function may be NULL.
struct search_check {
    bool (*stops)(void *context, const struct search *search);
    void *context;
};

// What a search does next. Each step returns whether there was anything to do.
enum search_step {
    STEP_START,      // stores the initial states
    STEP_NEXT_LEVEL, // of the waiting list
    STEP_EXPAND,     // a batch of the level
    STEP_TEST,       // holds a batch against the goal instead
};

// The other ranks of a spread search; see spread/leader.h.
struct search_peers {
    struct partition partition;
    bool is_levelled; // see waiting_list_level_in_step()

    // The rest is for rank 0. The first has every rank take the step.
    bool (*take_step)(struct search_peers *peers, enum search_step step);
    void (*append_path)(struct search_peers *peers, uint32_t node, struct pool *pool, state_vector *path);
    uint64_t zones, states, waiting; // that they have
};

struct search {
    const struct ceilings *ceilings;

    // The caller may set these before the run.
    const struct task *task;
    const struct formula *goal;
    search_visitor *visit;
    const struct formula *within; // no state is entered without it; it must read no clock
    crew_job *store_starts;       // instead of the initial states: stores some of `start_count` others
    uint32_t start_count;
    void *context;
    bool *fired;       // by edge: whether it was taken; keeps the search to one thread
    bool lists_states; // into `states`, in the order of their discovery
    bool may_spread;   // the caller reads the store only at the nodes that it visits, and counts by the functions below

    bool keeps_hulls;                  // one zone for each discrete state, which grows; there must be no diagonals
    const struct timelines *timelines; // for local-time zones, or NULL; there must be no diagonals, hulls or symmetry
    struct search_check now_and_then, before_level;

    struct search_peers *peers; // NULL unless it is spread
    struct passed_list passed;
    state_vector states;
    struct crew crew;

    struct waiting_list waiting;
    index_vector batch;

    bool stopped;
    uint64_t visited, reported_visited, reported_stored, next_growth_report;
    uint64_t model_steps; // not yet reported
};

void search_init(struct search *search, const struct task *task, struct observation observation);

// Returns true if it was stopped. An invalid evaluation is raised, after giving the result a trace to it.
bool search_run(struct search *search);

// On all ranks.
uint64_t search_zone_count(const struct search *search);
uint64_t search_state_count(const struct search *search);

// The parts of search_run() that each rank does by itself. The last is for a caller that has run the crew.
void search_create_store(struct search *search);
bool search_take_step(struct search *search, enum search_step step);
void search_collect(struct search *search);

// The one that a fault has left in the middle of a move, or NULL.
const struct worker *search_stranded_worker(const struct search *search);

// Whether some run takes the path to each node.
static inline bool search_has_real_paths(const struct search *search) {
    return !search->keeps_hulls && !search->timelines;
}

// Appends the discrete states from an initial one to a node's.
void search_path(const struct search *search, uint32_t node, struct pool *pool, state_vector *path);

#endif
