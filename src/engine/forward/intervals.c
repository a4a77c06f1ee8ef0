#include "engine/forward/intervals.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LEAST_BATCH = 16 };

// Merging whenever the count has doubled keeps the memory in step with the result.
void intervals_add(struct intervals *intervals, struct interval interval) {
    if (interval.first > interval.last)
        return;
    PUSH(intervals->pool, intervals, interval);
    if (intervals->count >= 2 * intervals->merged_count + LEAST_BATCH)
        intervals_merge(intervals);
}

static int compare_starts(const void *a, const void *b) {
    const int64_t left = ((const struct interval *)a)->first;
    const int64_t right = ((const struct interval *)b)->first;
    return (left > right) - (left < right);
}

void intervals_merge(struct intervals *intervals) {
    if (intervals->count == 0)
        return;
    qsort(intervals->items, intervals->count, sizeof *intervals->items, compare_starts);
    struct interval *kept = intervals->items;
    FOR_EACH (next, intervals) {
        if (next->first <= kept->last + 1)
            kept->last = max64(kept->last, next->last);
        else
            *++kept = *next;
    }
    intervals->count = intervals->merged_count = (uint32_t)(kept - intervals->items) + 1;
}

bool intervals_cover(struct intervals *intervals, struct interval interval) {
    intervals_merge(intervals);
    FOR_EACH (held, intervals)
        if (held->first <= interval.first && interval.last <= held->last)
            return true;
    return false;
}

const char *upper_end_text(struct pool *pool, int64_t last) {
    return string_format(pool, "%s%" PRId64, last % 2 ? "<" : "<=", (last + 1) / 2);
}

const char *lower_end_text(struct pool *pool, int64_t first) {
    return string_format(pool, "%s%" PRId64, first % 2 ? ">" : ">=", first / 2);
}

static void add_clock_interval(struct text *text, struct interval interval) {
    text_add(text, "%c%" PRId64 ",", interval.first % 2 ? '(' : '[', interval.first / 2);
    if (interval.last == ENDLESS)
        text_add(text, "inf)");
    else
        text_add(text, "%" PRId64 "%c", (interval.last + 1) / 2, interval.last % 2 ? ')' : ']');
}

const char *intervals_text(struct pool *pool, const struct intervals *intervals, bool of_clock) {
    struct text text = {.pool = pool};
    FOR_EACH (interval, intervals) {
        text_separate(&text, ", ");
        if (of_clock)
            add_clock_interval(&text, *interval);
        else
            text_add(&text, "[%" PRId64 ",%" PRId64 "]", interval->first, interval->last);
    }
    return text_string(&text);
}
