// The processes that have something to do, as a heap by the time at which they have.
#ifndef ZONESTEP_STEP_STOCHASTIC_AGENDA_H
#define ZONESTEP_STEP_STOCHASTIC_AGENDA_H

#include "base/vector.h"

#include <math.h>

struct appointment {
    double time;
    uint32_t process;
};

struct agenda {
    struct appointment *heap; // with room for all
    uint32_t *positions;      // by process; NONE for one that is not in it
    uint32_t count;
};

static inline double agenda_first_time(const struct agenda *agenda) {
    return agenda->count ? agenda->heap[0].time : INFINITY;
}

static inline void agenda_put(struct agenda *agenda, uint32_t position, struct appointment appointment) {
    agenda->heap[position] = appointment;
    agenda->positions[appointment.process] = position;
}

static inline void agenda_settle(struct agenda *agenda, uint32_t position, struct appointment appointment) {
    const struct appointment *heap = agenda->heap;
    for (; position > 0 && heap[(position - 1) / 2].time > appointment.time; position = (position - 1) / 2)
        agenda_put(agenda, position, heap[(position - 1) / 2]);
    for (uint32_t child = 0; (child = 2 * position + 1) < agenda->count; position = child) {
        child += child + 1 < agenda->count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= appointment.time)
            break;
        agenda_put(agenda, position, heap[child]);
    }
    agenda_put(agenda, position, appointment);
}

// An infinite time takes the process out.
static inline void agenda_set(struct agenda *agenda, uint32_t process, double time) {
    const uint32_t position = agenda->positions[process];
    if (time < INFINITY) {
        agenda_settle(agenda, position == NONE ? agenda->count++ : position, (struct appointment){time, process});
    } else if (position != NONE) {
        agenda->positions[process] = NONE;
        if (position < --agenda->count)
            agenda_settle(agenda, position, agenda->heap[agenda->count]);
    }
}

// Fills `processes`, which has room for all, with those that share the first time. Returns how many.
static inline uint32_t agenda_list_first(const struct agenda *agenda, uint32_t *processes) {
    uint32_t count = agenda->count > 0;
    processes[0] = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t position = processes[i];
        for (uint32_t child = 2 * position + 1; child <= 2 * position + 2 && child < agenda->count; child++)
            if (agenda->heap[child].time == agenda->heap[0].time)
                processes[count++] = child;
        processes[i] = agenda->heap[position].process;
    }
    return count;
}

#endif
