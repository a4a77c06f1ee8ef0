// Draws the edges of one step of a stochastic run.
#ifndef ZONESTEP_STEP_STOCHASTIC_CHOICES_H
#define ZONESTEP_STEP_STOCHASTIC_CHOICES_H

#include "step/stochastic/race.h"

// Appends one of some enabled edges of a process to `taken`: fairly among their bundles, and by weight at each branch
// point.
void choose_edge(struct race *race, const uint32_t *edges, uint32_t count);

// Appends those that receive what the first of `taken` sends. Returns false if a handshake has no partner.
bool choose_receivers(struct race *race, uint32_t channel);

// Runs the updates of `taken`, and moves the processes. The journals can take that back.
void apply_taken(struct race *race);

#endif
