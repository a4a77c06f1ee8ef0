// Shows how a long search is doing, on one line of standard error if that is a terminal.
#ifndef ZONESTEP_CLI_PROGRESS_H
#define ZONESTEP_CLI_PROGRESS_H

#include <pthread.h>
#include <zonestep/zonestep.h>

struct progress {
    const zonestep_options *search;
    bool running, stopping;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
};

// Shows nothing if `search` is NULL.
void progress_start(struct progress *progress, const zonestep_options *search);

// Erases the line.
void progress_stop(struct progress *progress);

#endif
