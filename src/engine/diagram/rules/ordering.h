// The order of the locations and variables in a decision diagram, on which its size depends. What one edge reads and
// writes is drawn together, by the FORCE heuristic of Aloul, Markov and Sakallah.
#ifndef ZONESTEP_ENGINE_DIAGRAM_RULES_ORDERING_H
#define ZONESTEP_ENGINE_DIAGRAM_RULES_ORDERING_H

#include "engine/diagram/dd/nodes.h"
#include "model/network.h"

// Lists the slot of every process, and of every variable that can change. It is charged to the manager's work.
index_vector order_slots(struct dd_manager *manager, const struct network *network);

#endif
