// The sweep command: verdicts against the values of constants.
#include "cli/plots.h"
#include "cli/report.h"
#include "code/combination.h"

#include "api/handles.h"
#include <string.h>

struct sweep {
    struct invocation *invocation;
    name_vector fixed, names;
    VECTOR(struct range) ranges;
    int32_t *values;
    bool headed, has_warnings;
    enum exit_status status;
    struct diagnostic first_fault;
    plot_vector plots;
};

static void add_override(struct sweep *sweep, const char *override) {
    struct pool *pool = sweep->invocation->pool;
    const char *equals = strchr(override, '=');
    const char *dots = equals ? strstr(equals, "..") : NULL;
    int64_t low = 0;
    int64_t high = 0;
    if (!dots) {
        PUSH(pool, &sweep->fixed, override);
        return;
    }
    if (!string_to_integer(string_copy(pool, equals + 1, (size_t)(dots - equals - 1)), INT32_MIN, INT32_MAX, &low) ||
        !string_to_integer(dots + 2, low, INT32_MAX, &high))
        fail_at(pool, (struct span){0}, "write NAME=LOW..HIGH, with the lower value first",
                "'%s' is not a range of values", override);
    PUSH(pool, &sweep->names, string_tidy(pool, override, (size_t)(equals - override)));
    PUSH(pool, &sweep->ranges, (struct range){(int32_t)low, (int32_t)high});
}

static const char *column_title(struct pool *pool, const struct query_text *text, uint32_t number) {
    return text->name ? text->name : string_format(pool, "#%u", number + 1);
}

static int column_width(const char *title) {
    return (int)max64((int64_t)strlen(title), (int64_t)strlen("satisfied")) + 2;
}

static void print_heading(struct sweep *sweep, const query_text_vector *queries) {
    struct pool *pool = sweep->invocation->pool;
    for (uint32_t i = 0; i < queries->count; i++)
        if (!queries->items[i].name)
            printf("#%u: %s\n", i + 1, query_text_tidy(pool, queries->items[i].span));
    FOR_EACH (name, &sweep->names)
        printf("%-*s", (int)strlen(*name) + 6, *name);
    for (uint32_t i = 0; i < queries->count; i++) {
        const char *title = column_title(pool, &queries->items[i], i);
        printf("%-*s", i + 1 < queries->count ? column_width(title) : 0, title);
    }
    printf("\n");
}

static void report_cell(struct sweep *sweep, const query_text_vector *queries, uint32_t number) {
    struct pool *pool = sweep->invocation->pool;
    const zonestep_result *result = sweep->invocation->result;
    const struct query_text *text = &queries->items[number];
    if (sweep->invocation->options.json) {
        json_t *json = result_json(result, query_text_tidy(pool, text->span), text->name, NULL);
        json_t *constants = json_object();
        for (uint32_t i = 0; i < sweep->names.count; i++)
            json_put(&constants, sweep->names.items[i], json_integer(sweep->values[i]));
        json_put(&json, "constants", constants);
        report_json(pool, json);
        return;
    }
    const bool warns = zonestep_result_warning(result, 0);
    printf("%-*s", number + 1 < queries->count ? column_width(column_title(pool, text, number)) : 0,
           string_format(pool, "%s%s", result_headline(pool, result), warns ? "*" : ""));
    sweep->has_warnings |= warns;
}

// The first constant is along the axis, and each combination of the others gets a series.
static void plot_cell(struct sweep *sweep, const struct query_text *text) {
    struct pool *pool = sweep->invocation->pool;
    struct plot_subject subject = latest_plot_subject(sweep->invocation, text);
    if (!subject.estimate)
        return;
    subject.title = string_keep(pool, subject.title);
    for (uint32_t i = sweep->names.count; i-- > 1;)
        subject.title = string_format(pool, "%s=%d, %s", sweep->names.items[i], sweep->values[i], subject.title);
    sweep_plots_add(pool, &sweep->plots, sweep->names.items[0], sweep->values[0], subject);
}

static void sweep_once(struct sweep *sweep) {
    struct invocation *invocation = sweep->invocation;
    name_vector overrides = sweep->fixed;
    UNSHARE(invocation->pool, &overrides);
    for (uint32_t i = 0; i < sweep->names.count; i++)
        PUSH(invocation->pool, &overrides,
             string_format(invocation->pool, "%s=%d", sweep->names.items[i], sweep->values[i]));
    load_network(invocation, overrides, !sweep->headed);
    const query_text_vector queries = load_queries(invocation, true);
    const bool table = !invocation->options.json;
    if (!sweep->headed)
        check_plot_paths(invocation, &queries, false);
    if (table && !sweep->headed)
        print_heading(sweep, &queries);
    sweep->headed = true;
    for (uint32_t i = 0; table && i < sweep->names.count; i++)
        printf("%-*d ", (int)strlen(sweep->names.items[i]) + 5, sweep->values[i]);
    for (uint32_t i = 0; i < queries.count; i++) {
        answer_query_text(invocation, &queries.items[i]);
        report_cell(sweep, &queries, i);
        plot_cell(sweep, &queries.items[i]);
        // A verdict that changes with the value is what a sweep is for, so none is unexpected.
        const enum exit_status status = result_status(invocation->result, NULL);
        if (status > EXIT_UNEXPECTED && worse_status(sweep->status, status) != sweep->status) {
            sweep->first_fault = invocation->result->result.fault;
            sweep->status = status;
        }
    }
    if (table)
        printf("\n");
    fflush(stdout);
}

enum exit_status command_sweep(struct invocation *invocation) {
    struct sweep sweep = {.invocation = invocation};
    FOR_EACH (override, &invocation->options.overrides)
        add_override(&sweep, *override);
    if (sweep.ranges.count == 0)
        fail_at(invocation->pool, (struct span){0}, "add one, as in -D D=70..90", "sweep needs a range of values");
    sweep.values = NEW_ARRAY(invocation->pool, int32_t, sweep.ranges.count);
    for (uint32_t i = 0; i < sweep.ranges.count; i++)
        sweep.values[i] = sweep.ranges.items[i].low;
    do
        sweep_once(&sweep);
    while (next_combination(sweep.values, sweep.ranges.items, sweep.ranges.count) && !*invocation->interrupted);
    if (sweep.has_warnings)
        printf("* has a warning; 'verify' with that value, or --json, shows it\n");
    save_plots(invocation, &sweep.plots, 1);
    if (sweep.status != EXIT_EXPECTED)
        report_diagnostic(&sweep.first_fault);
    return sweep.status;
}
