// The workers of a forward search, one for each thread. It has only the first until there is enough work to share.
#ifndef ZONESTEP_ENGINE_FORWARD_CREW_H
#define ZONESTEP_ENGINE_FORWARD_CREW_H

#include "base/team.h"
#include "engine/forward/worker.h"

enum {
    MOST_THREADS = 256,
    ITEMS_IN_A_RUN = 64, // that a thread takes at a time
};

struct portion;

struct crew {
    struct search_setup setup;
    struct passed_list *passed;
    uint32_t thread_count;
    uint32_t count; // of workers so far
    struct worker **workers;
    struct team *team; // NULL while there is one worker
    struct portion *portions;
};

// Does the items from `first` up to `end`. It may allocate only from the worker's pool.
typedef void crew_job(void *context, struct worker *worker, uint32_t first, uint32_t end);

void crew_init(struct crew *crew, struct search_setup setup, struct passed_list *passed, uint32_t thread_count);

// Gives it all its workers, if so many items are worth that.
void crew_grow_for(struct crew *crew, uint32_t items);

// Shares out the items, and returns when all are done. Raises the fault of any worker.
void crew_run(struct crew *crew, uint32_t items, crew_job *job, void *context);

#endif
