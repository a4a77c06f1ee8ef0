// The simulator without a terminal.
#include "shell/shell.h"

#include "sim/files/outside_changes.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void print_news(const struct log *log, uint64_t *printed) {
    const uint64_t oldest = log->total - log->lines.count;
    for (*printed = *printed < oldest ? oldest : *printed; *printed < log->total; ++*printed) {
        const struct log_line *line = &log->lines.items[*printed - oldest];
        if (line->is_error)
            fflush(stdout);
        fprintf(line->is_error ? stderr : stdout, "%s\n", line->text);
    }
    fflush(stdout);
}

static void finish_work(struct shell *shell, uint64_t *printed) {
    enum { LONGEST_NAP = 20000000 };
    struct budget *budget = pool_budget(shell->session->pool);
    for (long nap = 100000; shell_poll(shell) || shell->playing; nap = (long)min64(2 * nap, LONGEST_NAP)) {
        if (atomic_exchange(&budget->interrupted, false))
            shell_interrupt(shell);
        if (shell->playing)
            shell_play_step(shell);
        else
            nanosleep(&(struct timespec){0, nap}, NULL);
        print_news(&shell->session->log, printed);
    }
    print_news(&shell->session->log, printed);
}

// Only here may Ctrl-C end a system call, so that it can bring a new prompt.
static bool read_until_interrupted(FILE *input, char **line, size_t *capacity, bool *is_interrupted) {
    struct sigaction usual;
    sigaction(SIGINT, NULL, &usual);
    struct sigaction breaking = usual;
    breaking.sa_flags &= ~SA_RESTART;
    sigaction(SIGINT, &breaking, NULL);
    const bool has_line = getline(line, capacity, input) >= 0;
    *is_interrupted = ferror(input) && errno == EINTR;
    sigaction(SIGINT, &usual, NULL);
    return has_line && !*is_interrupted;
}

// On a terminal, the end of the input is a Ctrl-D, and more may follow.
static const char *read_line(const struct shell *shell, FILE *input, char **line, size_t *capacity) {
    if (!shell->interactive)
        return getline(line, capacity, input) >= 0 ? *line : NULL;
    fputs(SHELL_PROMPT, stdout);
    fflush(stdout);
    bool is_interrupted = false;
    const bool has_line = read_until_interrupted(input, line, capacity, &is_interrupted);
    pool_budget(shell->session->pool)->interrupted = false;
    if (has_line || (ferror(input) && !is_interrupted))
        return has_line ? *line : NULL;
    clearerr(input);
    putchar('\n');
    return is_interrupted ? "" : ":quit";
}

bool shell_run_script(struct shell *shell, FILE *input) {
    char *buffer = NULL;
    size_t capacity = 0;
    uint64_t printed = 0;
    bool has_input = false;
    finish_work(shell, &printed);
    for (const char *line = NULL; !shell->quitting && (line = read_line(shell, input, &buffer, &capacity));) {
        if (shell->interactive && session_files_changed(shell->session))
            shell_execute(shell, ":reload");
        has_input |= line[strspn(line, " \t\r\n")] != '\0';
        shell_execute(shell, line);
        finish_work(shell, &printed);
    }
    free(buffer);
    return has_input;
}
