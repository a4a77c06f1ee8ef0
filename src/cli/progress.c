#include "cli/progress.h"

#include "base/host.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { NANOSECONDS = 1000000000, INTERVAL = NANOSECONDS / 2, NARROW_LINE = 80, LONGEST_LINE = 256 };

// Returns false once the search has ended.
static bool sleep_a_while(struct progress *progress) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + INTERVAL) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + INTERVAL) % NANOSECONDS;
    pthread_mutex_lock(&progress->lock);
    while (!progress->stopping && pthread_cond_timedwait(&progress->wake, &progress->lock, &until) == 0)
        continue;
    const bool stopping = progress->stopping;
    pthread_mutex_unlock(&progress->lock);
    return !stopping;
}

// A line that wraps cannot be overwritten.
static size_t line_size(void) {
    struct winsize size;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
        return NARROW_LINE;
    return size.ws_col < LONGEST_LINE ? size.ws_col : LONGEST_LINE;
}

static void *show(void *argument) {
    struct progress *progress = argument;
    int shown = 0;
    while (sleep_a_while(progress)) {
        char line[LONGEST_LINE];
        zonestep_options_progress(progress->search, line, line_size());
        shown = fprintf(stderr, "\r%-*s", shown, line) - 1;
    }
    if (shown)
        fprintf(stderr, "\r%*s\r", shown, "");
    return NULL;
}

void progress_start(struct progress *progress, const zonestep_options *search) {
    *progress =
        (struct progress){.search = search, .lock = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER};
    progress->running = search && isatty(STDERR_FILENO) && host_start_thread(&progress->thread, show, progress);
}

void progress_stop(struct progress *progress) {
    if (!progress->running)
        return;
    pthread_mutex_lock(&progress->lock);
    progress->stopping = true;
    pthread_cond_signal(&progress->wake);
    pthread_mutex_unlock(&progress->lock);
    pthread_join(progress->thread, NULL);
}
