#include "tui/paste.h"

#include "tui/curses.h"
#include "tui/history.h"
#include "tui/prompt.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_PASTE = 1 << 16, PATIENCE_MILLISECONDS = 500 };

void paste_read(struct interface *interface, int end_key) {
    static char text[LONGEST_PASTE];
    const char line_end = prompt_is_searching() ? ' ' : '\n';
    size_t length = 0;
    timeout(PATIENCE_MILLISECONDS);
    for (int key = getch(), last = 0; key != ERR && key != end_key; last = key, key = getch())
        if (key < 256 && length < sizeof text && !(key == '\n' && last == '\r'))
            text[length++] = (char)(key == '\r' || key == '\n' ? line_end : key < ' ' || key == 0x7F ? ' ' : key);
    if (length == sizeof text) { // part of a formula would be another formula
        log_say(&interface->shell->session->log, STYLE_BAD,
                "a paste must be under %d KiB; open a file of queries instead", LONGEST_PASTE >> 10);
        return;
    }
    while (length > 0 && isspace((uint8_t)text[length - 1]))
        length--;
    text[length] = '\0';
    if (!prompt_is_searching())
        interface->focus = NONE;
    prompt_insert(text);
}

static bool is_word_character(char c) {
    return isalnum((uint8_t)c) || c == '_';
}

// Whether a line ends with a binary operator, or the next one starts with one.
static bool has_operator_between(const char *line, const char *next) {
    static const char *const operators[] = {"and", "or", "imply", "&&", "||", "-->"};
    const size_t length = strlen(line);
    for (uint32_t i = 0; i < COUNT_OF(operators); i++) {
        const size_t size = strlen(operators[i]);
        const bool is_sign = !is_word_character(operators[i][0]);
        if (string_starts_with(next, operators[i]) && (is_sign || !is_word_character(next[size])))
            return true;
        if (length > size && string_equal(line + length - size, operators[i]) &&
            (is_sign || !is_word_character(line[length - size - 1])))
            return true;
    }
    return false;
}

static bool goes_on(const char *line, const char *next) {
    int32_t depth = 0;
    for (const char *c = line; *c; c++)
        depth += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
    return !string_starts_with(line, "//") && line[0] != '#' && (depth > 0 || has_operator_between(line, next));
}

static const char *skip_blanks_and_comments(const char *text) {
    for (text += strspn(text, " \n"); string_starts_with(text, "/*") && strstr(text + 2, "*/");) {
        text = strstr(text + 2, "*/") + 2;
        text += strspn(text, " \n");
    }
    return text;
}

static const char *take_line(struct pool *pool, const char **text) {
    struct text line = {.pool = pool};
    for (bool continues = true; continues && **text;) {
        size_t length = strcspn(*text, "\n");
        const char *next = skip_blanks_and_comments(*text + length);
        while (length > 0 && (*text)[length - 1] == ' ')
            length--;
        continues = length > 0 && (*text)[length - 1] == '\\';
        text_separate(&line, " ");
        text_add_bytes(&line, *text, length - continues);
        continues = continues || goes_on(text_string(&line), next);
        *text = next;
    }
    return text_string(&line);
}

void paste_enqueue(struct interface *interface, const char *text) {
    struct pool *pool = interface->shell->session->pool;
    for (text = skip_blanks_and_comments(text); *text;)
        PUSH(pool, &interface->waiting_lines, take_line(pool, &text));
}

void paste_run_next(struct interface *interface) {
    struct shell *shell = interface->shell;
    name_vector *lines = &interface->waiting_lines;
    if (lines->count == 0 || checks_busy(&shell->session->checks) || shell->playing)
        return;
    const uint64_t start = interface->output_start;
    const char *line = lines->items[0];
    memmove((void *)lines->items, (const void *)(lines->items + 1), --lines->count * sizeof *lines->items);
    history_remember(line);
    interface_execute(interface, line);
    interface->output_start = start;
    interface->brief_output = false;
    if (shell->failed && lines->count) {
        prompt_insert(string_join(shell->session->pool, lines, "\n"));
        lines->count = 0;
    }
}
