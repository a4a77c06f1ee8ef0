// The resources that one piece of work may use, and how far it has come. Other threads and signal handlers may set
// `interrupted` and read the counters while the work runs. A zeroed budget is unlimited.
#ifndef ZONESTEP_BASE_BUDGET_H
#define ZONESTEP_BASE_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GROWTH_TEXT_SIZE = 160 };

struct budget {
    size_t memory_limit;      // bytes
    double started, deadline; // on the scale of budget_now()
    atomic_bool interrupted;
    atomic_size_t memory_used;
    atomic_uint_fast64_t stored, visited, waiting; // zones
    atomic_uint_fast64_t model_steps;              // as many visits would take as long as the model's loops did
    atomic_uint_fast64_t runs;                     // that were sampled
    atomic_char growth[GROWTH_TEXT_SIZE]; // what takes the most values in a long search, or the estimate so far
};

// Seconds on a monotonic clock.
double budget_now(void);

// Clears the counters and allows `seconds` from now, or any time for 0. An interrupt stays pending.
void budget_start(struct budget *budget, double seconds);

// A reader on another thread may get parts of two texts.
void budget_set_growth(struct budget *budget, const char *text);
void budget_get_growth(const struct budget *budget, char text[GROWTH_TEXT_SIZE]);

enum { BUDGET_TEXT_SIZE = 128 + GROWTH_TEXT_SIZE };

// "3 s, 1.2M zones, 400k/s, 80k waiting, 96 MiB", and then the growth; or "0.4, 0.39 to 0.41 (95%); 3 s, 9000 runs".
void budget_describe(const struct budget *budget, char text[BUDGET_TEXT_SIZE]);

#endif
