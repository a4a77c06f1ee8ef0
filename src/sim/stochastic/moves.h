// What can happen next in a stochastic run, and making it happen. What cannot be done raises.
#ifndef ZONESTEP_SIM_STOCHASTIC_MOVES_H
#define ZONESTEP_SIM_STOCHASTIC_MOVES_H

#include "sim/scene.h"
#include "sim/stochastic/snapshot.h"

// As scene_create(), but with no zones and no runner. A transition is one edge that can start a step.
struct scene *stochastic_scene_create(struct pool *pool, const struct run *run);

// These extend a run from its last moment. The partners of the edge are drawn.
void stochastic_wait(struct world *world, struct run *run, struct rational delay, struct stream stream);
void stochastic_fire(struct world *world, struct run *run, uint32_t edge, struct rational delay, struct stream stream);

// Takes a race to its next step, by the model's own distributions. False if none comes.
bool race_take_step(struct race *race);

#endif
