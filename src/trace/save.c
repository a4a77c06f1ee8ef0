#include "io/json.h"
#include "io/output.h"
#include "model/parameters_json.h"
#include "step/describe.h"
#include "trace/runner.h"
#include "trace/trace_file.h"
#include "trace/xtr/xtr.h"

#include <string.h>
#include <strings.h>

struct saving {
    struct pool *pool;
    const struct trace *trace;
    const struct network *network;
    struct runner runner;
    struct text text;
};

// With no state `before`, lists every variable.
static json_t *variables_json(const struct network *network, const state_word *before, const state_word *after) {
    json_t *variables = json_object();
    FOR_EACH (variable, &network->variables) {
        const struct slot *slot = &network->program.slots.items[*variable];
        const int32_t value = state_value(network, after, *variable);
        if (!before || value != state_value(network, before, *variable))
            json_put(&variables, slot->name, slot->boolean ? json_boolean(value) : json_integer(value));
    }
    return variables;
}

static json_t *model_json(const struct network *network) {
    return json_with_parameters(
        json_pack("{so ss}", "file", json_text(network->source->name), "language", network->language), network);
}

static json_t *initial_json(struct saving *saving) {
    const struct network *network = saving->network;
    const struct trace *trace = saving->trace;
    name_vector values = {0};
    for (uint32_t clock = 0; clock < network->clocks.count; clock++)
        PUSH(saving->pool, &values, rational_text(saving->pool, trace->initial_clocks[clock]));
    json_t *locations = json_object();
    json_t *clocks = json_object();
    for (uint32_t process = 0; process < network->processes.count; process++)
        json_put(&locations, network->processes.items[process].name,
                 json_text(network->locations.items[state_location(network, trace->initial, process)].name));
    for (uint32_t clock = 1; clock < values.count; clock++)
        json_put(&clocks, network->clocks.items[clock], json_string(values.items[clock]));
    return json_pack("{so so so}", "locations", locations, "variables", variables_json(network, NULL, trace->initial),
                     "clocks", clocks);
}

static json_t *edge_json(const struct network *network, const struct edge *edge) {
    json_t *json = json_pack("{so so so}", "process", json_text(network->processes.items[edge->process].name), "from",
                             json_text(network->locations.items[edge->source].name), "to",
                             json_text(network->locations.items[edge->target].name));
    if (edge->ordinal > 1)
        json_put(&json, "edge", json_integer(edge->ordinal));
    if (edge->selection[0])
        json_put(&json, "select", json_text(edge->selection));
    return json;
}

static json_t *step_json(struct saving *saving, const struct trace_step *step) {
    const struct network *network = saving->network;
    struct runner *runner = &saving->runner;
    const state_word *before = COPY_ARRAY(saving->pool, runner->state, network->state_words);
    runner_delay(runner, step->delay);
    const char *label = describe_label(&runner->stepper, step->edges, step->edge_count);
    if (step->edge_count)
        runner_fire(runner, step->edges, step->edge_count);
    const char *delay = rational_text(saving->pool, step->delay);
    const char *time = rational_text(saving->pool, runner->now);

    json_t *json = json_pack("{ss ss}", "delay", delay, "time", time);
    json_t *edges = json_array();
    for (uint32_t i = 0; i < step->edge_count; i++)
        json_push(&edges, edge_json(network, &network->edges.items[step->edges[i]]));
    if (label[0])
        json_put(&json, "sync", json_text(label));
    json_put(&json, "edges", edges);
    json_put(&json, "changes", variables_json(network, before, runner->state));
    return json;
}

static json_t *ending_json(const struct trace *trace) {
    json_t *json = json_pack("{ss}", "kind", ending_name(trace->ending));
    if (ending_loops(trace->ending))
        json_put(&json, "loop_start", json_integer(trace->loop_start));
    return json;
}

// The file has one line for each field, step and mark, which keeps it easy to read and to compare.
static void add_line(struct saving *saving, const char *start, json_t *json, bool last) {
    text_add(&saving->text, "%s%s%s\n", start, json_line(saving->pool, json), last ? "" : ",");
}

static void add_fields(struct saving *saving) {
    const struct trace *trace = saving->trace;
    text_add(&saving->text, "{\n  \"format\": \"%s\",\n  \"version\": %d,\n", TRACE_FORMAT, TRACE_VERSION);
    add_line(saving, "  \"model\": ", model_json(saving->network), false);
    if (trace->query)
        add_line(saving, "  \"query\": ", json_text(trace->query), false);
    if (trace->verdict)
        add_line(saving, "  \"verdict\": ", json_text(trace->verdict), false);
    add_line(saving, "  \"initial\": ", initial_json(saving), false);
    text_add(&saving->text, "  \"steps\": [\n");
    FOR_EACH (step, &trace->steps)
        add_line(saving, "    ", step_json(saving, step), step + 1 == step_end);
    add_line(saving, "  ],\n  \"ending\": ", ending_json(trace), false);
    text_add(&saving->text, "  \"marks\": [\n");
    FOR_EACH (mark, &trace->marks)
        add_line(saving, "    ",
                 json_pack("{sI so sb}", "state", (json_int_t)mark->state, "formula", json_text(mark->text), "holds",
                           mark->holds),
                 mark + 1 == mark_end);
    text_add(&saving->text, "  ]\n}\n");
}

static const char *json_trace_text(struct pool *pool, const struct trace *trace) {
    struct saving saving = {pool, trace, trace->network, .text = {.pool = pool}};
    runner_init(&saving.runner, pool, trace->network);
    runner_start(&saving.runner, trace->initial, trace->initial_clocks);
    add_fields(&saving);
    return text_string(&saving.text);
}

bool trace_path_is_xtr(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".xtr") == 0;
}

void trace_save(struct pool *pool, const struct trace *trace, const char *path) {
    trace_validate(pool, trace);
    struct pool *scratch = pool_child(pool);
    const char *text = (trace_path_is_xtr(path) ? xtr_text : json_trace_text)(scratch, trace);
    output_write(scratch, path, text, strlen(text));
    pool_destroy(scratch);
}
