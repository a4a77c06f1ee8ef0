// The resources that one piece of work may use, and how far it has come. Other threads and signal handlers may set
// `interrupted` and read the counters while the work runs. A zeroed budget is unlimited.
#ifndef ZONESTEP_BASE_BUDGET_H
#define ZONESTEP_BASE_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct budget {
    size_t memory_limit;      // bytes
    double started, deadline; // on the scale of budget_now()
    atomic_bool interrupted;
    atomic_size_t memory_used;
    atomic_uint_fast64_t stored, visited, waiting; // zones
};

// Seconds on a monotonic clock.
double budget_now(void);

// Clears the counters and allows `seconds` from now, or any time for 0. An interrupt stays pending.
void budget_start(struct budget *budget, double seconds);

enum { BUDGET_TEXT_SIZE = 128 };

// "3 s, 1.2M zones, 400k/s, 80k waiting, 96 MiB".
void budget_describe(const struct budget *budget, char text[BUDGET_TEXT_SIZE]);

#endif
