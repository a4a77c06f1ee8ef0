#include "tui/prompt.h"

#include "tui/history.h"

#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

static const char command_prompt[] = SHELL_PROMPT;

// Readline's callbacks take no context.
static struct {
    struct interface *interface;
    const char *input;
    size_t input_length;
    bool searching;
    FILE *sink;
    struct pool *completion_pool;
    name_vector completions;
    bool completes_names;
} prompt;

// Readline asks for more only within a key sequence; if the rest is not there yet, it waits for the next byte fed.
static int next_byte(FILE *unused) {
    (void)unused;
    if (prompt.input_length == 0)
        return EOF;
    prompt.input_length--;
    return (uint8_t)*prompt.input++;
}

static int has_input(void) {
    return prompt.input_length > 0;
}

static void draw_nothing(void) {
}

static void set_searching(bool searching) {
    prompt.searching = searching;
    rl_set_prompt(searching ? "find: " : command_prompt);
}

static void accept_line(char *line) {
    struct interface *interface = prompt.interface;
    if (prompt.searching) {
        set_searching(false);
        snprintf(interface->search, sizeof interface->search, "%s", line ? line : "");
        interface->search_pending = interface->search[0];
    } else if (line && strchr(line, '\n')) {
        interface_enqueue(interface, line);
    } else if (line) {
        history_remember(line);
        interface_execute(interface, line);
    } else {
        interface_command(interface, "quit");
    }
    free(line);
}

static char *next_completion(const char *text, int index) {
    static uint32_t next;
    (void)text;
    next = index ? next + 1 : 0;
    return next < prompt.completions.count ? strdup(prompt.completions.items[next]) : NULL;
}

struct completion_request {
    uint32_t start, end;
};

static void find_completions(void *argument) {
    const struct completion_request *request = argument;
    prompt.completion_pool = pool_child(prompt.interface->shell->session->pool);
    prompt.completes_names = shell_complete(prompt.interface->shell, prompt.completion_pool, rl_line_buffer,
                                            request->start, request->end, &prompt.completions);
}

static bool complete_at(int start, int end) {
    struct diagnostic ignored;
    pool_destroy(prompt.completion_pool);
    prompt.completion_pool = NULL;
    prompt.completions = (name_vector){0};
    prompt.completes_names = true;
    pool_try(prompt.interface->shell->session->pool, find_completions,
             &(struct completion_request){(uint32_t)start, (uint32_t)end}, &ignored);
    return prompt.completes_names;
}

// A file name may hold the signs that end a word in a formula.
static char *word_breaks(void) {
    static char in_formulas[] = SHELL_WORD_BREAKS;
    static char in_paths[] = " \t";
    return complete_at(rl_point, rl_point) ? in_formulas : in_paths;
}

static char **complete(const char *text, int start, int end) {
    rl_attempted_completion_over = prompt.searching || complete_at(start, end);
    if (prompt.searching || !prompt.completes_names)
        return NULL;
    // A name is as likely to go on with a dot or a bracket as with a blank.
    rl_completion_suppress_append =
        start > 0 || (prompt.completions.count && !shell_is_command(prompt.completions.items[0]));
    return rl_completion_matches(text, next_completion);
}

struct match_list {
    char **matches;
    int count;
};

static void log_matches(void *argument) {
    const struct match_list *list = argument;
    struct text text = {.pool = prompt.completion_pool};
    for (int i = 1; i <= list->count; i++)
        text_add(&text, "%s  ", list->matches[i]);
    log_say(&prompt.interface->shell->session->log, STYLE_ACCENT, "%s", text_string(&text));
}

static void show_matches(char **matches, int count, int longest) {
    struct diagnostic ignored;
    (void)longest;
    interface_begin_output(prompt.interface, false);
    if (prompt.completion_pool)
        pool_try(prompt.completion_pool, log_matches, &(struct match_list){matches, count}, &ignored);
}

void prompt_open(struct interface *interface) {
    prompt.interface = interface;
    prompt.sink = fopen("/dev/null", "we");
    rl_readline_name = "zonestep";
    rl_outstream = prompt.sink;
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = next_byte;
    rl_input_available_hook = has_input;
    rl_redisplay_function = draw_nothing;
    rl_attempted_completion_function = complete;
    rl_completion_word_break_hook = word_breaks;
    rl_completion_display_matches_hook = show_matches;
    rl_variable_bind("show-all-if-ambiguous", "on");
    history_load();
    rl_callback_handler_install(command_prompt, accept_line);
}

void prompt_close(void) {
    rl_callback_handler_remove();
    if (prompt.sink)
        fclose(prompt.sink);
    rl_outstream = stdout;
}

void prompt_feed(const char *bytes, size_t length) {
    prompt.input = bytes;
    prompt.input_length = length;
    while (prompt.input_length > 0)
        rl_callback_read_char();
}

void prompt_insert(const char *text) {
    rl_insert_text(text);
}

void prompt_clear(void) {
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    prompt.searching = false;
    rl_callback_handler_install(command_prompt, accept_line);
}

bool prompt_is_idle(void) {
    return rl_end == 0 && !prompt.searching &&
           !RL_ISSTATE(RL_STATE_ISEARCH | RL_STATE_NSEARCH | RL_STATE_MULTIKEY | RL_STATE_NUMERICARG |
                       RL_STATE_METANEXT);
}

bool prompt_uses_escape(void) {
    return rl_editing_mode == 0 || RL_ISSTATE(RL_STATE_ISEARCH);
}

void prompt_begin_search(void) {
    prompt_clear();
    set_searching(true);
}

bool prompt_is_searching(void) {
    return prompt.searching;
}

struct prompt_view prompt_view(void) {
    return (struct prompt_view){rl_display_prompt ? rl_display_prompt : "", rl_line_buffer,
                                min32(rl_point, (int)strlen(rl_line_buffer))};
}
