#include "tui/busy.h"

#include "base/host.h"
#include "tui/curses.h"

#include <inttypes.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>

enum { TICK_NANOSECONDS = 150000000, NANOSECONDS = 1000000000, LONGEST_SHOWN = 24 };

// There is one terminal.
static struct {
    struct budget *budget;
    const char *line;
    sem_t ended;
    pthread_t thread;
    bool running;
} busy;

static void draw(double seconds) {
    const char *line = busy.line + strspn(busy.line, ": \t");
    const size_t word = strspn(line, "abcdefghijklmnopqrstuvwxyz");
    const uint64_t steps = busy.budget->visited;
    char counted[32] = "";
    char text[128];
    if (steps)
        snprintf(counted, sizeof counted, ", %" PRIu64 " step%s", steps, steps == 1 ? "" : "s");
    snprintf(text, sizeof text, " Zonestep  %.*s: %.0f s%s; %s", (int)(word < LONGEST_SHOWN ? word : LONGEST_SHOWN),
             line, seconds, counted, busy.budget->interrupted ? "stopping" : "Ctrl-C stops it");
    attrset(A_REVERSE);
    mvprintw(0, 0, "%-*.*s", COLS, COLS, text);
    attrset(A_NORMAL);
    refresh();
}

static bool ends_within_tick(void) {
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_sec += (limit.tv_nsec + TICK_NANOSECONDS) / NANOSECONDS;
    limit.tv_nsec = (limit.tv_nsec + TICK_NANOSECONDS) % NANOSECONDS;
    return sem_timedwait(&busy.ended, &limit) == 0;
}

static void *tick(void *unused) {
    const double start = budget_now();
    while (!ends_within_tick())
        draw(budget_now() - start);
    return unused;
}

void busy_begin(struct budget *budget, const char *line) {
    busy.budget = budget;
    busy.line = line;
    budget->visited = 0;
    busy.running = sem_init(&busy.ended, 0, 0) == 0 && host_start_thread(&busy.thread, tick, NULL);
}

void busy_end(void) {
    if (!busy.running)
        return;
    sem_post(&busy.ended);
    pthread_join(busy.thread, NULL);
    sem_destroy(&busy.ended);
    busy.running = false;
}
