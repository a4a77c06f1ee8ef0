#include "read/query/expectation.h"

#include "base/spelling.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

static bool is_bound(const char *value) {
    int64_t number = 0;
    if (value[0] == '[' || value[0] == '(') // the intervals of a 'bounds' query
        return strchr("])", value[strlen(value) - 1]) != NULL;
    return string_equal(value, "unbounded") ||
           (strspn(value, "<>") == 1 &&
            string_to_integer(value + 1 + (value[1] == '='), INT32_MIN, INT32_MAX, &number));
}

const char *expectation_from_annotation(struct pool *pool, struct span comment, const char *value) {
    struct spelling verdict = {.word = value};
    spelling_offer(&verdict, "satisfied");
    spelling_offer(&verdict, "violated");
    if (!string_equal(value, "satisfied") && !string_equal(value, "violated") && !is_bound(value))
        fail_at(pool, comment,
                spelling_hint(pool, &verdict, "expect satisfied, violated, unbounded or a bound such as <=5"),
                "'%s' is not a verdict", value);
    return value;
}

// The other items are a "maybe", an error, a time or an amount of memory, none of which says what an exact answer is.
static const char *verdict_of_item(const char *item, size_t length) {
    static const struct {
        const char *word, *verdict;
    } words[] = {
        {"T", "satisfied"}, {"TRUE", "satisfied"}, {"SAT", "satisfied"},  {"SATISFIED", "satisfied"},
        {"F", "violated"},  {"FALSE", "violated"}, {"UNSAT", "violated"}, {"UNSATISFIED", "violated"},
    };
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        if (strlen(words[i].word) == length && strncasecmp(item, words[i].word, length) == 0)
            return words[i].verdict;
    return NULL;
}

const char *expectation_from_comment(struct span comment) {
    static const char marker[] = "EXPECT:";
    const char *expected = NULL;
    const char *at = comment.source->text + comment.offset;
    for (const char *end = at + comment.length; at < end; at++) {
        if (!string_starts_with(at, marker))
            continue;
        at += strlen(marker) - 1;
        do {
            const size_t length = strcspn(++at, ", \t\n*");
            const char *verdict = verdict_of_item(at, length);
            expected = verdict ? verdict : expected;
            at += length;
        } while (*at == ',');
    }
    return expected;
}

static bool equal_but_for_blanks(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || *a == '\0')
            return *a == *b;
    }
}

bool expectation_admits_bound(const char *expected, const char *bound) {
    return !expected || string_equal(expected, "satisfied") || equal_but_for_blanks(expected, bound);
}
