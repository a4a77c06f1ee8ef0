// A simulation of queue.xta and of nothing else, to set beside the general one. It prints the mean of the longest
// queue, and how many steps it took. Usage: queue TIME RUNS
#include "base/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_WAITING = 100 };

static double uniform(struct random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

static double next_arrival(struct random *random, double now) {
    return now - log(1 - uniform(random)) / 0.4;
}

static uint32_t longest_queue(struct random *random, double horizon, uint64_t *steps) {
    double arrival = next_arrival(random, 0);
    double departure = INFINITY;
    uint32_t waiting = 0;
    uint32_t longest = 0;
    for (double now = 0; (now = arrival < departure ? arrival : departure) <= horizon;) {
        const bool arrives = arrival < departure;
        waiting += arrives && waiting < MOST_WAITING;
        longest = waiting > longest ? waiting : longest;
        arrival = arrives ? next_arrival(random, now) : arrival;
        departure = arrives ? departure : INFINITY;
        ++*steps;
        if (departure == INFINITY && waiting > 0) {
            waiting--;
            departure = now + 1 + 2 * uniform(random);
            ++*steps;
        }
    }
    return longest;
}

int main(int count, char **arguments) {
    struct random random = {1};
    uint64_t steps = 0;
    double sum = 0;
    if (count != 3)
        return EXIT_FAILURE;
    const double horizon = strtod(arguments[1], NULL);
    const uint64_t runs = strtoull(arguments[2], NULL, 10);
    for (uint64_t run = 0; run < runs; run++)
        sum += longest_queue(&random, horizon, &steps);
    printf("%g %" PRIu64 "\n", sum / (double)runs, steps);
    return EXIT_SUCCESS;
}
