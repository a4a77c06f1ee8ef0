// Takes one of a statistical query's runs again, by its number, as a run of the simulator.
#ifndef ZONESTEP_SIM_STOCHASTIC_SAMPLED_RUN_H
#define ZONESTEP_SIM_STOCHASTIC_SAMPLED_RUN_H

#include "model/formula.h"
#include "sim/run.h"

enum { LONGEST_SAMPLED_RUN = 100000 };

struct sampled_run {
    struct run run; // with zones if a trace can hold it, and else stochastic
    bool has_reached_goal, is_cut, is_faulty;
    struct diagnostic fault;
};

// Of the query's first experiment. `pool` is for work.
struct sampled_run sampled_run_take(struct pool *pool, struct world *world, const struct query *query, uint64_t seed,
                                    uint64_t number);

#endif
