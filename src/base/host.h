// What the machine offers to this process.
#ifndef ZONESTEP_BASE_HOST_H
#define ZONESTEP_BASE_HOST_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Bytes that a search can use before the machine, its control group or a resource limit would stop it. 0 if unknown.
size_t host_usable_memory(void);

// The least of the free memory and the limits of the process's control groups, by the folders proc and sys in `root`,
// which is "" for the machine's own. INT64_MAX if they tell nothing.
int64_t host_memory_limit(const char *root);

uint32_t host_core_count(void);

// Signals are left to the main thread, except those of a crash.
bool host_start_thread(pthread_t *thread, void *(*body)(void *), void *argument);

#endif
