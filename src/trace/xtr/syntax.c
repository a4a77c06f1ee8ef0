#include "trace/xtr/syntax.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n\f\v"

struct scanner {
    struct pool *pool;
    struct span word; // the next one; empty at the end
    bool starts_line;
    struct xtr_file file;
};

static const char *word_text(const struct scanner *scanner) {
    return scanner->word.source->text + scanner->word.offset;
}

static void advance(struct scanner *scanner) {
    pool_poll(scanner->pool);
    scanner->word.offset += scanner->word.length;
    const size_t gap = strspn(word_text(scanner), BLANKS);
    scanner->starts_line = memchr(word_text(scanner), '\n', gap) != NULL;
    scanner->word.offset += (uint32_t)gap;
    scanner->word.length = word_text(scanner)[0] == ';' ? 1 : (uint32_t)strcspn(word_text(scanner), BLANKS ";");
}

static bool sees(const struct scanner *scanner, char sign) {
    return scanner->word.length == 1 && word_text(scanner)[0] == sign;
}

static bool accept(struct scanner *scanner, char sign) {
    if (!sees(scanner, sign))
        return false;
    advance(scanner);
    return true;
}

_Noreturn static void expected(const struct scanner *scanner, const char *what) {
    enum { LONGEST_QUOTE = 20 };
    struct span word = scanner->word;
    if (word.offset == word.source->length) {
        while (word.offset > 0 && strchr(BLANKS, word.source->text[word.offset - 1]))
            word.offset--;
        fail_at(scanner->pool, word, "the file is cut short; save the trace again",
                "expected %s, but the trace ends here", what);
    }
    word.length = (uint32_t)min64(word.length, LONGEST_QUOTE);
    fail_at(scanner->pool, word, "an .xtr trace is lists of whole numbers, each ended by a dot",
            "expected %s, but found '%s'", what, span_text(scanner->pool, word));
}

static int64_t read_number(struct scanner *scanner, const char *what, int64_t low, int64_t high) {
    char *end = NULL;
    const int64_t number = strtoll(word_text(scanner), &end, 10);
    if (scanner->word.length == 0 || end != word_text(scanner) + scanner->word.length || number < low || number > high)
        expected(scanner, what);
    advance(scanner);
    return number;
}

static int32_t read_integer(struct scanner *scanner, const char *what) {
    return (int32_t)read_number(scanner, what, INT32_MIN, INT32_MAX);
}

static struct xtr_list read_list(struct scanner *scanner, const char *what) {
    struct xtr_list list = {.span = scanner->word};
    while (!accept(scanner, '.'))
        PUSH(scanner->pool, &list.numbers, read_integer(scanner, what));
    return list;
}

static uint32_t read_clock(struct scanner *scanner, const char *what) {
    const uint32_t clock = (uint32_t)read_number(scanner, what, 0, UINT16_MAX);
    scanner->file.clock_count = (uint32_t)max64(scanner->file.clock_count, clock + 1);
    return clock;
}

// The lowest bit of a bound is set if it is strict, which is the reverse of zone/bound.h.
static constraint_vector read_zone(struct scanner *scanner) {
    constraint_vector zone = {0};
    while (!accept(scanner, '.')) {
        const uint32_t left = read_clock(scanner, "the number of a clock, or '.'");
        const uint32_t right = read_clock(scanner, "the number of a second clock");
        const int64_t bound = read_number(scanner, "a bound", -LARGEST_CLOCK_VALUE, LARGEST_CLOCK_VALUE);
        if (!accept(scanner, '.'))
            expected(scanner, "'.' after two clocks and a bound");
        if (bound >> 1 != INT32_MAX >> 1) // which stands for no bound
            PUSH(scanner->pool, &zone, constraint_make(left, right, bound ^ 1));
    }
    return zone;
}

// An edge ends with a semicolon. In an old file it ends with its line instead, and is counted from 1.
static struct xtr_edge read_edge(struct scanner *scanner) {
    struct xtr_edge edge = {0};
    edge.process = (int32_t)read_number(scanner, "the number of a process, or '.'", 0, INT32_MAX);
    edge.number = (int32_t)read_number(scanner, "the number of an edge", 0, INT32_MAX);
    while (!sees(scanner, ';') && !scanner->starts_line)
        PUSH(scanner->pool, &edge.selected, read_integer(scanner, "a selected value, or ';'"));
    if (!accept(scanner, ';')) {
        scanner->file.is_old = true;
        edge.number--;
    }
    return edge;
}

static void read_state(struct scanner *scanner) {
    struct xtr_state state = {.locations = read_list(scanner, "the number of a location, or '.'")};
    state.zone_span = scanner->word;
    state.zone = read_zone(scanner);
    state.values = read_list(scanner, "the value of a variable, or '.'");
    state.edges_span = scanner->word;
    while (scanner->file.states.count > 0 && !accept(scanner, '.'))
        PUSH(scanner->pool, &state.edges, read_edge(scanner));
    PUSH(scanner->pool, &scanner->file.states, state);
}

struct xtr_file xtr_parse(struct pool *pool, const struct source *source) {
    struct scanner scanner = {pool, {source, 0, 0}, .file = {.clock_count = 1}};
    advance(&scanner);
    do
        read_state(&scanner);
    while (!accept(&scanner, '.'));
    if (scanner.word.offset < source->length)
        expected(&scanner, "nothing after the dot that ends the trace");
    return scanner.file;
}
