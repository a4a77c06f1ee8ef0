#include "tui/terminal.h"

#include "base/vector.h"
#include "tui/curses.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { ESCAPE_MILLISECONDS = 50, RESET_SIZE = 256, SIGNAL_STACK_SIZE = 1 << 16 };

static const char paste_on[] = "\033[?2004h";
static const char paste_off[] = "\033[?2004l";
static const char mouse_off[] = "\033[?1006l\033[?1000l";
static const int fatal_signals[] = {SIGHUP, SIGTERM, SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGFPE,
                                    SIGILL, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

// What the signal handlers need.
static struct {
    SCREEN *screen;
    struct budget *budget;
    struct termios modes;
    char reset[RESET_SIZE];
    volatile sig_atomic_t suspension_asked;
    struct sigaction earlier[COUNT_OF(fatal_signals)];
} terminal;

static void send_text(const char *text) {
    if (write(STDOUT_FILENO, text, strlen(text)) < 0)
        return; // a terminal that is gone needs no restoring
}

// ncurses is not safe in a signal handler, so this sends what endwin() would have.
static void die_cleanly(int signal_number) {
    send_text(terminal.reset);
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &terminal.modes);
    for (uint32_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &terminal.earlier[i], NULL);
    raise(signal_number);
}

static void note_signal(int signal_number) {
    if (signal_number == SIGINT)
        terminal.budget->interrupted = true;
    else
        terminal.suspension_asked = true;
}

static void prepare_reset(void) {
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    snprintf(terminal.reset, sizeof terminal.reset, "%s%s", paste_off, mouse_off);
    for (uint32_t i = 0; i < COUNT_OF(capabilities); i++) {
        const char *sequence = tigetstr(capabilities[i]);
        const size_t length = strlen(terminal.reset);
        if (sequence && (intptr_t)sequence != -1) // without any padding marks
            snprintf(terminal.reset + length, sizeof terminal.reset - length, "%.*s", (int)strcspn(sequence, "$"),
                     sequence);
    }
}

static void catch_signals(void) {
    static char stack[SIGNAL_STACK_SIZE]; // for the case that the ordinary one has overflowed
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (uint32_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        sigaction(fatal_signals[i], NULL, &terminal.earlier[i]);
        if (terminal.earlier[i].sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = die_cleanly, .sa_flags = SA_ONSTACK}, NULL);
    }
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note_signal}, NULL);
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = note_signal}, NULL);
}

bool terminal_open(struct budget *budget) {
    terminal.budget = budget;
    if (tcgetattr(STDIN_FILENO, &terminal.modes) != 0)
        return false;
    catch_signals(); // first, so that ncurses installs no handlers of its own for these
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen)
        return false;
    prepare_reset();
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, true);
    set_escdelay(ESCAPE_MILLISECONDS);
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    send_text(paste_on);
    return true;
}

void terminal_close(void) {
    send_text(paste_off);
    endwin();
    delscreen(terminal.screen);
    terminal.reset[0] = '\0';
}

void terminal_lend(bool away) {
    send_text(away ? paste_off : paste_on);
    if (away)
        endwin();
    else
        refresh();
}

void terminal_suspend_if_asked(void) {
    if (!terminal.suspension_asked)
        return;
    terminal.suspension_asked = false;
    terminal_lend(true);
    signal(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = note_signal}, NULL);
    terminal_lend(false);
}

bool terminal_is_gone(void) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) > 0 && (input.revents & (POLLHUP | POLLERR | POLLNVAL));
}
