// Shows how a long search is doing, on one line of standard error if that is a terminal.
#ifndef ZONESTEP_CLI_PROGRESS_H
#define ZONESTEP_CLI_PROGRESS_H

#include "base/budget.h"

#include <pthread.h>

struct progress {
    const struct budget *budget;
    bool running, stopping;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
};

void progress_start(struct progress *progress, const struct budget *budget);

// Erases the line.
void progress_stop(struct progress *progress);

#endif
