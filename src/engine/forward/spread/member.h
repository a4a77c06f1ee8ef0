// A spread search, on a rank other than 0.
#ifndef ZONESTEP_ENGINE_FORWARD_SPREAD_MEMBER_H
#define ZONESTEP_ENGINE_FORWARD_SPREAD_MEMBER_H

#include "engine/cluster.h"
#include "engine/task.h"

// Carries out an ORDER_BEGIN_SEARCH, and all orders up to its end. `task` is that of the present question. Rank 0 may
// do other work meanwhile, such as another search, whose orders go to `obey`. Never raises.
void member_follow_search(const struct task *task, struct message order,
                          void (*obey)(void *context, struct message order), void *context);

#endif
