#include "base/host.h"

#include "base/text.h"

#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = PATH_MAX, PATH_SIZE = 3 * PATH_MAX };

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_SIZE + NAME_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

// Closes the file at its end. Accepts NULL.
static bool next_line(FILE *file, char line[LINE_SIZE]) {
    if (file && fgets(line, LINE_SIZE, file)) {
        line[strcspn(line, "\n")] = '\0';
        return true;
    }
    if (file)
        fclose(file);
    return false;
}

// What follows `prefix` at the start of a line. INT64_MAX for anything but a positive number, such as "max".
static int64_t read_number(const char *folder, const char *name, const char *prefix, int64_t unit) {
    char line[LINE_SIZE];
    int64_t number = 0;
    for (FILE *file = open_in(folder, name); next_line(file, line);)
        if (string_starts_with(line, prefix))
            number = strtoll(line + strlen(prefix), NULL, 10);
    return number > 0 && number < INT64_MAX / unit ? number * unit : INT64_MAX;
}

// A tree of control groups that can limit memory. A machine may have both.
static const struct hierarchy {
    const char *controller; // as /proc/self/cgroup names it
    const char *file_system, *usual_mount, *limit_file;
} hierarchies[] = {
    {"memory", "cgroup", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"},
    {"", "cgroup2", "/sys/fs/cgroup", "memory.max"},
};

static bool list_has(char *list, const char *word) {
    while (list)
        if (string_equal(strsep(&list, ","), word))
            return true;
    return false;
}

// A line of /proc/self/cgroup is "NUMBER:CONTROLLER,...:GROUP".
static void find_own_group(const char *root, const struct hierarchy *hierarchy, char group[LINE_SIZE]) {
    char line[LINE_SIZE];
    group[0] = '\0';
    for (FILE *file = open_in(root, "proc/self/cgroup"); next_line(file, line);) {
        char *rest = line;
        strsep(&rest, ":");
        if (list_has(strsep(&rest, ":"), hierarchy->controller) && rest)
            snprintf(group, LINE_SIZE, "%s", rest);
    }
}

// A limit on any ancestor applies too. Under cgroup v1, memory.stat also tells of those above the mount.
static int64_t limit_along(const char *root, const struct hierarchy *hierarchy, const char *mount, const char *group) {
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%s%s%s", root, mount, group);
    char *below_mount = folder + strlen(folder) - strlen(group);
    int64_t limit = read_number(folder, "memory.stat", "hierarchical_memory_limit ", 1);
    for (char *end = folder + strlen(folder); end; end = strrchr(below_mount, '/')) {
        *end = '\0';
        limit = min64(limit, read_number(folder, hierarchy->limit_file, "", 1));
    }
    return limit;
}

struct mount {
    const char *top;   // the group that it shows, which in a container is not the hierarchy's root
    const char *point; // where
};

// The kernel writes a blank in a path as \040.
static const char *unescape(char *path) {
    char *to = path;
    for (const char *from = path; *from; to++) {
        const bool is_escape = from[0] == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = (char)(is_escape ? (from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0') : *from);
        from += is_escape ? 4 : 1;
    }
    *to = '\0';
    return path;
}

// A line of /proc/self/mountinfo is "ID PARENT DEVICE TOP POINT ... - FILE_SYSTEM SOURCE OPTION,...".
static bool read_mount(char *line, const struct hierarchy *hierarchy, struct mount *mount) {
    enum { TOP = 3, POINT, FIELD_COUNT };
    char *fields[FIELD_COUNT];
    for (uint32_t i = 0; i < FIELD_COUNT; i++)
        fields[i] = strsep(&line, " ");
    char *rest = line ? strstr(line, " - ") : NULL;
    if (!rest)
        return false;
    rest += strlen(" - ");
    const char *file_system = strsep(&rest, " ");
    strsep(&rest, " ");
    *mount = (struct mount){unescape(fields[TOP]), unescape(fields[POINT])};
    return string_equal(file_system, hierarchy->file_system) &&
           (!hierarchy->controller[0] || list_has(rest, hierarchy->controller));
}

// The path from one group down to another, or NULL if there is none.
static const char *path_below(const char *top, const char *group) {
    const size_t length = string_equal(top, "/") ? 0 : strlen(top);
    return strncmp(group, top, length) == 0 && (group[length] == '/' || !group[length]) ? group + length : NULL;
}

static int64_t control_group_limit(const char *root, const struct hierarchy *hierarchy) {
    char group[LINE_SIZE];
    char line[LINE_SIZE];
    int64_t limit = INT64_MAX;
    bool is_mounted = false;
    find_own_group(root, hierarchy, group);
    for (FILE *file = open_in(root, "proc/self/mountinfo"); next_line(file, line);) {
        struct mount mount;
        const char *below = read_mount(line, hierarchy, &mount) ? path_below(mount.top, group) : NULL;
        if (below)
            limit = min64(limit, limit_along(root, hierarchy, mount.point, below));
        is_mounted = is_mounted || below;
    }
    return is_mounted ? limit : limit_along(root, hierarchy, hierarchy->usual_mount, group);
}

int64_t host_memory_limit(const char *root) {
    int64_t limit = read_number(root, "proc/meminfo", "MemAvailable:", 1024);
    for (uint32_t i = 0; i < COUNT_OF(hierarchies); i++)
        limit = min64(limit, control_group_limit(root, &hierarchies[i]));
    return limit;
}

size_t host_usable_memory(void) {
    int64_t limit = host_memory_limit("");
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
