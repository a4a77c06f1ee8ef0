// A lock of one byte, for work that takes less time than going to sleep would.
#ifndef ZONESTEP_BASE_LATCH_H
#define ZONESTEP_BASE_LATCH_H

#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef atomic_bool latch_t;

static inline void latch_take(latch_t *latch) {
    enum { SPINS_BEFORE_YIELDING = 1000 };
    while (atomic_exchange_explicit(latch, true, memory_order_acquire))
        for (uint32_t spins = 0; atomic_load_explicit(latch, memory_order_relaxed); spins++)
            if (spins > SPINS_BEFORE_YIELDING)
                sched_yield();
}

static inline void latch_release(latch_t *latch) {
    atomic_store_explicit(latch, false, memory_order_release);
}

#endif
