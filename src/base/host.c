#include "base/host.h"

#include "base/text.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = 1024 };

// Copies what follows `prefix` on the first line that starts with it.
static bool read_line(const char *path, const char *prefix, char rest[LINE_SIZE]) {
    FILE *file = fopen(path, "re");
    bool found = false;
    while (file && !found && fgets(rest, LINE_SIZE, file))
        found = string_starts_with(rest, prefix);
    if (file)
        fclose(file);
    if (found) {
        rest[strcspn(rest, "\n")] = '\0';
        memmove(rest, rest + strlen(prefix), strlen(rest) - strlen(prefix) + 1);
    }
    return found;
}

static int64_t read_number(const char *path, const char *prefix, int64_t unit) {
    char text[LINE_SIZE];
    const int64_t number = read_line(path, prefix, text) ? strtoll(text, NULL, 10) : 0;
    return number > 0 && number < INT64_MAX / unit ? number * unit : INT64_MAX;
}

// A limit on any ancestor of the process's group applies too.
static int64_t control_group_limit(void) {
    int64_t limit = read_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1);
    char group[LINE_SIZE];
    if (!read_line("/proc/self/cgroup", "0::", group))
        return limit;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char path[2 * LINE_SIZE];
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        limit = min64(limit, read_number(path, "", 1));
    }
    return limit;
}

size_t host_usable_memory(void) {
    int64_t limit = min64(read_number("/proc/meminfo", "MemAvailable:", 1024), control_group_limit());
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur < INT64_MAX)
        limit = min64(limit, (int64_t)address_space.rlim_cur);
    // The rest is for the program itself, the model and the allocator's own overhead.
    return limit == INT64_MAX ? 0 : (size_t)(limit / 8 * 7);
}

uint32_t host_core_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint32_t)CPU_COUNT(&allowed);
#endif
    return (uint32_t)max64(1, sysconf(_SC_NPROCESSORS_ONLN));
}

bool host_start_thread(pthread_t *thread, void *(*body)(void *), void *argument) {
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    for (uint32_t i = 0; i < COUNT_OF(crashes); i++)
        sigdelset(&blocked, crashes[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = pthread_create(thread, NULL, body, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}
