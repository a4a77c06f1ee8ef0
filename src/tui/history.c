#include "tui/history.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>

enum { LINES_KEPT = 2000 };

static bool name_file(char path[PATH_MAX]) {
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (state && state[0] == '/')
        return snprintf(path, PATH_MAX, "%s/zonestep/history", state) < PATH_MAX;
    return home && snprintf(path, PATH_MAX, "%s/.local/state/zonestep/history", home) < PATH_MAX;
}

// A history is full of queries, so its content cannot tell it from a file that a link wrongly leads to.
static bool is_link_to_other_file(const char *path) {
    struct stat file;
    char target[PATH_MAX];
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    return file.st_nlink > 1 || !realpath(path, target) || !strstr(strrchr(target, '/'), "history");
}

static bool find_path(char path[PATH_MAX]) {
    return name_file(path) && !is_link_to_other_file(path);
}

void history_load(void) {
    char path[PATH_MAX];
    using_history();
    stifle_history(LINES_KEPT);
    if (find_path(path) && read_history(path) == 0 && history_length == LINES_KEPT)
        history_truncate_file(path, LINES_KEPT);
}

static void create_file(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor >= 0)
        close(descriptor);
}

void history_remember(const char *line) {
    char path[PATH_MAX];
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (line[strspn(line, " \t")] == '\0' || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    if (!find_path(path))
        return;
    create_file(path);
    append_history(1, path);
}
