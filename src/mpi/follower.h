// What every rank but 0 does: it reads the model, and carries out orders. It prints nothing; its faults go to rank 0.
#ifndef ZONESTEP_MPI_FOLLOWER_H
#define ZONESTEP_MPI_FOLLOWER_H

#include "cli/commands.h"
#include "engine/cluster.h"

// Returns after ORDER_QUIT. `load` must give the invocation its options and its network, or raise.
void follow_orders(struct cluster *cluster, struct invocation *invocation, void (*load)(void *), void *argument);

#endif
