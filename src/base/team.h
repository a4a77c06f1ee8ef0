// Threads that work in lockstep. Each member has a tree of pools of its own, under the budget of the owner, which is
// the pool of member 0. Destroying the owner ends the team.
#ifndef ZONESTEP_BASE_TEAM_H
#define ZONESTEP_BASE_TEAM_H

#include "base/pool.h"

struct team;

// The caller plays any member whose thread is late, or could not be started.
struct team *team_create(struct pool *owner, uint32_t size);
struct pool *team_pool(const struct team *team, uint32_t member);

// Runs `job` once for each member, and waits. A job too small to be worth waking threads for runs on the caller's. If
// some members raise, the first one's fault is raised on the owner.
void team_run(struct team *team, void (*job)(void *context, uint32_t member), void *context, bool small);

#endif
