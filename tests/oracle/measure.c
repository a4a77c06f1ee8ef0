// sup, inf and bounds.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

// A number is its own position. A clock's is twice its value, odd between whole numbers, and BEYOND above the ceiling.
enum { BEYOND = 2 * CEILING + 1 };

struct values {
    bool taken[BEYOND + 1];
    bool of_clock, endless;
};

static bool grows_for_ever(const struct oracle_model *model, struct region_graph *graph, struct code *measure,
                           const bool *truth, int clock) {
    bool *kept = calloc(graph->count, sizeof *kept);
    bool *goal = calloc(graph->count, sizeof *goal);
    for (int i = 0; i < graph->count; i++) {
        struct interpreter interpreter = {.model = model, .region = &graph->regions[i]};
        kept[i] = doubled_value(interpreter.region, clock) == BEYOND;
        goal[i] = kept[i] && truth[i] && evaluate(&interpreter, measure) == clock && !interpreter.error;
    }
    return lingers_before(graph, kept, goal);
}

// A measure that fails is read as every value if `generous`, and else as none.
static struct values find_values(const struct oracle_model *model, struct region_graph *graph,
                                 const struct question *question, bool generous) {
    struct values values = {.of_clock = is_clock(question->measure)};
    bool *truth = oracle_check(model, graph, question->formula, generous);
    for (int i = 0; i < graph->count; i++) {
        struct interpreter interpreter = {.model = model, .region = &graph->regions[i]};
        const int value = truth[i] ? evaluate(&interpreter, question->measure) : 0;
        if (truth[i] && !interpreter.error)
            values.taken[values.of_clock ? doubled_value(interpreter.region, value) : value] = true;
        if (generous && interpreter.error)
            memset(values.taken, true, sizeof values.taken);
    }
    for (int clock = 0; values.of_clock && !model->has_copies && clock < model->clock_count; clock++)
        values.endless |= grows_for_ever(model, graph, question->measure, truth, clock);
    free(truth);
    return values;
}

static void write_extremum(const struct values *values, bool upwards, char *answer) {
    int best = upwards ? BEYOND : 0;
    while (!values->taken[best])
        best += upwards ? -1 : 1;
    const int doubled = values->of_clock ? best : 2 * best;
    if (best == BEYOND)
        snprintf(answer, ANSWER_SIZE, "%s", upwards && values->endless ? "unbounded" : "large");
    else
        snprintf(answer, ANSWER_SIZE, "%c%s%d", upwards ? '<' : '>', doubled % 2 ? "" : "=", (doubled + upwards) / 2);
}

static void write_intervals(const struct values *values, char *answer) {
    FILE *file = fmemopen(answer, ANSWER_SIZE, "w");
    const char *separator = "";
    for (int position = 0; position < BEYOND; position++) {
        const int doubled = values->of_clock ? position : 2 * position;
        if (!values->taken[position])
            continue;
        if (position == 0 || !values->taken[position - 1])
            fprintf(file, "%s%c%d,", separator, doubled % 2 ? '(' : '[', doubled / 2);
        if (position + 1 == BEYOND || !values->taken[position + 1])
            fprintf(file, "%d%c", (doubled + 1) / 2, doubled % 2 ? ')' : ']');
        separator = ", ";
    }
    if (values->taken[BEYOND])
        fprintf(file, "%s%s", separator, values->endless ? "unbounded" : "large");
    fclose(file);
}

void find_measure(const struct oracle_model *model, struct region_graph *graph, const struct question *question,
                  bool generous, char *answer) {
    const struct values values = find_values(model, graph, question, generous);
    if (!memchr(values.taken, true, sizeof values.taken))
        snprintf(answer, ANSWER_SIZE, "none");
    else if (question->kind == QUESTION_INTERVALS)
        write_intervals(&values, answer);
    else
        write_extremum(&values, question->kind == QUESTION_SUPREMUM, answer);
}

static struct values read_intervals(const struct oracle_model *model, const char *text) {
    struct values values = {.of_clock = true, .endless = !model->has_copies && strstr(text, "inf")};
    for (char *end; (text = strpbrk(text, "(["));) {
        const long first = 2 * strtol(text + 1, &end, 10) + (*text == '(');
        long last = 2 * strtol(end + 1, &end, 10);
        last = *end == 'i' ? first + BEYOND : last - (*end == ')');
        for (long position = first; position <= last && position <= 2L * model->ceiling; position++)
            values.taken[position] = true;
        values.taken[BEYOND] |= last > 2L * model->ceiling;
        text = end;
    }
    return values;
}

static bool exceeds_ceiling(const struct oracle_model *model, const char *bound) {
    if (bound[0] != '<' && bound[0] != '>')
        return false;
    const bool strict = bound[1] != '=';
    return strtol(bound + 2 - strict, NULL, 10) + (strict && bound[0] == '>') > model->ceiling;
}

void blur_bound(const struct oracle_model *model, const struct question *question, const char *bound, char *answer) {
    const bool of_time = !question->measure || is_clock(question->measure);
    const struct values values = read_intervals(model, bound);
    const bool hides_growth = question->kind == QUESTION_SUPREMUM && model->has_copies;
    if (of_time && values.taken[BEYOND])
        write_intervals(&values, answer);
    else if (of_time && (exceeds_ceiling(model, bound) || (hides_growth && strcmp(bound, "unbounded") == 0)))
        snprintf(answer, ANSWER_SIZE, "large");
    else
        snprintf(answer, ANSWER_SIZE, "%.*s", ANSWER_SIZE - 1, bound);
}
