#include "io/editor.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Those that take FILE:LINE, after an option if they need one. All others take +LINE FILE.
static const struct {
    const char *program, *option;
} colon_editors[] = {
    {"code", "--goto"}, {"codium", "--goto"}, {"subl", NULL}, {"zed", NULL}, {"hx", NULL}, {"helix", NULL},
};

static const char *editor_name(void) {
    static const char *const variables[] = {"VISUAL", "EDITOR"};
    for (uint32_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value && value[0])
            return value;
    }
    return access("/usr/bin/editor", X_OK) == 0 ? "editor" : "vi";
}

static void add_place(struct pool *pool, struct editor_call *call, const char *path, uint32_t line) {
    const char *command = string_copy(pool, call->name, strcspn(call->name, " \t"));
    const char *program = strrchr(command, '/') ? strrchr(command, '/') + 1 : command;
    for (uint32_t i = 0; line && i < COUNT_OF(colon_editors); i++) {
        if (!string_equal(program, colon_editors[i].program))
            continue;
        if (colon_editors[i].option)
            PUSH(pool, &call->words, colon_editors[i].option);
        PUSH(pool, &call->words, string_format(pool, "%s:%u", path, line));
        return;
    }
    if (line)
        PUSH(pool, &call->words, string_format(pool, "+%u", line));
    PUSH(pool, &call->words, path);
}

struct editor_call editor_prepare(struct pool *pool, const char *path, uint32_t line) {
    struct editor_call call = {editor_name(), {0}};
    const char *const start[] = {"sh", "-c", string_format(pool, "%s \"$@\"", call.name), "sh"};
    for (uint32_t i = 0; i < COUNT_OF(start); i++)
        PUSH(pool, &call.words, start[i]);
    add_place(pool, &call, path[0] == '-' || path[0] == '+' ? string_format(pool, "./%s", path) : path, line);
    PUSH(pool, &call.words, NULL);
    return call;
}

// The editor must not read the rest of a script.
static bool spawn(const struct editor_call *call, const sigset_t *defaults, pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    if (!isatty(STDIN_FILENO))
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_setsigdefault(&attributes, defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    const int error = posix_spawn(child, "/bin/sh", &actions, &attributes, (char *const *)call->words.items, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0;
}

// Ctrl-C and Ctrl-\ are meant for the editor alone, and Ctrl-Z must stop both programs.
int32_t editor_run(const struct editor_call *call) {
    static const int signals[] = {SIGINT, SIGQUIT, SIGTSTP};
    struct sigaction earlier[COUNT_OF(signals)];
    sigset_t defaults;
    sigemptyset(&defaults);
    for (uint32_t i = 0; i < COUNT_OF(signals); i++) {
        sigaddset(&defaults, signals[i]);
        sigaction(signals[i], &(struct sigaction){.sa_handler = signals[i] == SIGTSTP ? SIG_DFL : SIG_IGN},
                  &earlier[i]);
    }
    pid_t child = 0;
    int status = 0;
    const bool started = spawn(call, &defaults, &child);
    while (started && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    for (uint32_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], &earlier[i], NULL);
    return !started ? EDITOR_MISSING : WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}
