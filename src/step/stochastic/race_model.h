// A network, prepared for stochastic runs: the code of its rates and weights, and what each location depends on. It
// never changes, and threads may share it.
#ifndef ZONESTEP_STEP_STOCHASTIC_RACE_MODEL_H
#define ZONESTEP_STEP_STOCHASTIC_RACE_MODEL_H

#include "model/network.h"
#include "model/statistical_query.h"

// One branch point on an edge's way.
struct draw {
    uint32_t alternative;
    struct real_code weight;
    uint32_t lead_in; // the code of the update before it, or NONE
    bool varies;      // the weight is no constant
};

struct race_edge {
    uint32_t bundle; // the first of the edges that are the same up to their first branch point
    VECTOR(struct draw) draws;
};

// An edge that can start a step. A plain one needs no partner, has a fixed channel or none, and its guard's code tests
// data only.
struct initiative {
    struct condition guard;
    uint32_t edge, channel;
    bool is_plain, is_urgent;
};

// A cell is something that can change: a slot, a whole variable, a clock, or the receivers on a channel. A process
// follows the cells that its location reads, and is looked at only when one of them changes. The conditions that end a
// run are numbered after the processes, and have one place each after the locations.
struct race_place {
    uint32_t owner;
    uint32_t first_link, link_count; // one for each cell that it follows
    const struct condition *invariant;
    enum urgency urgency;
    bool has_rate;
    VECTOR(struct initiative) starts;
    struct real_code exit_rate;
    index_vector offers; // the cells of the handshakes that it may receive
};

struct race_model {
    const struct network *network;
    struct program program;
    const struct condition *ends; // RUN_END_COUNT of them
    double ticks_in_unit;
    bool has_whole_clocks; // all run at the rate 1, and are always a whole number of ticks

    struct race_edge *edges;
    struct race_place *places;
    struct real_code *rates;                 // by instruction, for a clock rate that is real
    struct real_code *starts, *clock_starts; // for the network's open starts, and its clock starts
    VECTOR(struct range) state_slots;
    uint32_t state_size; // in slots

    // The first cell of each kind; the slots come first. Links are numbered on from the cells.
    uint32_t variable_cells, clock_cells, listener_cells, offer_cells, cell_count;
    uint32_t *channel_groups; // by channel: the first of those that one variable index can name with it
    index_vector link_cells, link_owners;
};

// Those who receive on exactly this channel follow the first, and those whose index may name it the second.
static inline uint32_t listener_cell(const struct race_model *model, uint32_t channel, bool by_index) {
    return model->listener_cells +
           (by_index ? model->network->channels.count + model->channel_groups[channel] : channel);
}

#endif
