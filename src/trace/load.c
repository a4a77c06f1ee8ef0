#include "analysis/ranges.h"
#include "base/text.h"
#include "io/file.h"
#include "io/json.h"
#include "trace/trace_file.h"
#include "trace/xtr/xtr.h"

#include <ctype.h>
#include <string.h>

struct loading {
    struct pool *pool;
    const char *path;
    const struct network *network;
    json_t *root;
    const char *place;     // as in "step 3"
    struct interner names; // of the network's variables, in order
    struct trace *trace;
    name_vector *overrides;
};

_Noreturn static void damaged(const struct loading *loading, const char *key, const char *expected) {
    fail_at(loading->pool, (struct span){0}, "docs/traces.md describes the format", "%s: in %s, \"%s\" must be %s",
            loading->path, loading->place, key, expected);
}

// An earlier step that does not fit is the better thing to report.
_Noreturn static void unfit(const struct loading *loading, const char *reason) {
    if (loading->trace->steps.count > 0)
        trace_validate(loading->pool, loading->trace);
    trace_reject(loading->pool, loading->place, reason);
}

static json_t *member(const struct loading *loading, const json_t *object, const char *key, json_type type) {
    static const char *const descriptions[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list", [JSON_STRING] = "a string", [JSON_INTEGER] = "a number"};
    json_t *value = json_object_get(object, key);
    if (!value || json_typeof(value) != type)
        damaged(loading, key, descriptions[type]);
    return value;
}

static const char *string_member(const struct loading *loading, const json_t *object, const char *key) {
    const json_t *value = member(loading, object, key, JSON_STRING);
    return string_tidy(loading->pool, json_string_value(value), json_string_length(value));
}

static const char *optional_string(const struct loading *loading, const json_t *object, const char *key) {
    return json_object_get(object, key) ? string_member(loading, object, key) : NULL;
}

static uint32_t count_member(const struct loading *loading, const json_t *object, const char *key, uint32_t most) {
    const json_int_t value = json_integer_value(member(loading, object, key, JSON_INTEGER));
    if (value < 0 || value > most)
        damaged(loading, key, string_format(loading->pool, "from 0 to %u", most));
    return (uint32_t)value;
}

static struct rational time_member(const struct loading *loading, const json_t *object, const char *key) {
    struct rational value;
    if (!rational_parse(string_member(loading, object, key), &value))
        damaged(loading, key, "a time such as \"3\" or \"7/2\"");
    return value;
}

static uint32_t find_process(const struct loading *loading, const char *name) {
    const uint32_t process = network_find_process(loading->network, name);
    if (process == NONE)
        unfit(loading, string_format(loading->pool, "there is no process %s", name));
    return process;
}

static uint32_t find_location(const struct loading *loading, uint32_t process, const char *name) {
    const uint32_t location = network_find_location(loading->network, process, name);
    if (location == NONE)
        unfit(loading, string_format(loading->pool, "%s has no location %s",
                                     loading->network->processes.items[process].name, name));
    return location;
}

static void set_variables(const struct loading *loading, json_t *variables, state_word *state) {
    const struct network *network = loading->network;
    for (void *next = json_object_iter(variables); next; next = json_object_iter_next(variables, next)) {
        const char *name = json_object_iter_key(next);
        const json_t *json = json_object_iter_value(next);
        const uint32_t index = interner_find(&loading->names, name, strlen(name));
        if (!json_is_integer(json) && !json_is_boolean(json))
            damaged(loading, name, "a number, true or false");
        if (index == NONE)
            unfit(loading, string_format(loading->pool, "there is no variable %s", name));
        const json_int_t value = json_is_integer(json) ? json_integer_value(json) : json_is_true(json);
        const struct range range = range_of_slot(&network->program, network->variables.items[index]);
        if (value < range.low || value > range.high)
            unfit(loading, string_format(loading->pool, "%s cannot be %lld", name, (long long)value));
        state_put(network, state, network->variables.items[index], (int32_t)value);
    }
}

// What the file leaves out is as in the model's first initial state, so a trace survives the adding of a variable.
static void load_initial(struct loading *loading) {
    const struct network *network = loading->network;
    loading->place = "the initial state";
    const json_t *initial = member(loading, loading->root, "initial", JSON_OBJECT);
    json_t *locations = member(loading, initial, "locations", JSON_OBJECT);
    json_t *clocks = member(loading, initial, "clocks", JSON_OBJECT);
    state_word *state = COPY_ARRAY(loading->pool, network->starts.items[0].state, network->state_words);
    struct rational *values = NEW_ARRAY(loading->pool, struct rational, network->clocks.count);
    for (void *next = json_object_iter(locations); next; next = json_object_iter_next(locations, next)) {
        const uint32_t process = find_process(loading, json_object_iter_key(next));
        const uint32_t location =
            find_location(loading, process, string_member(loading, locations, json_object_iter_key(next)));
        state_put(network, state, network->processes.items[process].slot, (int32_t)location);
    }
    set_variables(loading, member(loading, initial, "variables", JSON_OBJECT), state);
    for (uint32_t clock = 0; clock < network->clocks.count; clock++) {
        const char *name = network->clocks.items[clock];
        values[clock] = clock && json_object_get(clocks, name) ? time_member(loading, clocks, name) : rational_whole(0);
    }
    loading->trace->initial = state;
    loading->trace->initial_clocks = values;
}

static uint32_t find_edge(const struct loading *loading, const json_t *json) {
    const struct network *network = loading->network;
    const uint32_t process = find_process(loading, string_member(loading, json, "process"));
    const uint32_t source = find_location(loading, process, string_member(loading, json, "from"));
    const uint32_t target = find_location(loading, process, string_member(loading, json, "to"));
    const uint32_t ordinal = json_object_get(json, "edge") ? count_member(loading, json, "edge", MOST_EDGES) : 1;
    const char *selection = optional_string(loading, json, "select");
    const uint32_t edge = network_find_edge(network, source, target, ordinal, selection ? selection : "");
    if (edge != NONE)
        return edge;
    unfit(loading,
          string_format(loading->pool, "%s has no such edge from %s to %s", network->processes.items[process].name,
                        network->locations.items[source].name, network->locations.items[target].name));
}

static void load_step(struct loading *loading, const json_t *json) {
    const struct network *network = loading->network;
    struct trace *trace = loading->trace;
    loading->place = string_format(loading->pool, "step %u", trace->steps.count + 1);
    const json_t *list = member(loading, json, "edges", JSON_ARRAY);
    const uint32_t count = (uint32_t)json_array_size(list);
    uint32_t *edges = NEW_ARRAY(loading->pool, uint32_t, count);
    state_word *state = COPY_ARRAY(loading->pool, trace->steps.count ? LAST(&trace->steps).state : trace->initial,
                                   network->state_words);
    for (uint32_t i = 0; i < count; i++) {
        edges[i] = find_edge(loading, json_array_get(list, i));
        const struct edge *edge = &network->edges.items[edges[i]];
        state_put(network, state, network->processes.items[edge->process].slot, (int32_t)edge->target);
    }
    set_variables(loading, member(loading, json, "changes", JSON_OBJECT), state);
    PUSH(loading->pool, &trace->steps, (struct trace_step){time_member(loading, json, "delay"), edges, count, state});
}

static void load_ending(struct loading *loading) {
    struct trace *trace = loading->trace;
    loading->place = "the ending";
    const json_t *json = member(loading, loading->root, "ending", JSON_OBJECT);
    const char *kind = string_member(loading, json, "kind");
    while (!string_equal(ending_name(trace->ending), kind))
        if (trace->ending++ == ENDING_ERROR)
            damaged(loading, "kind", "one of the known endings");
    if (ending_loops(trace->ending))
        trace->loop_start = count_member(loading, json, "loop_start", trace->steps.count);
    loading->place = "the marks";
    const json_t *marks = json_object_get(loading->root, "marks");
    for (size_t i = 0; i < json_array_size(marks); i++) {
        const json_t *mark = json_array_get(marks, i);
        PUSH(loading->pool, &trace->marks,
             (struct mark){count_member(loading, mark, "state", trace->steps.count),
                           json_is_true(json_object_get(mark, "holds")), string_member(loading, mark, "formula")});
    }
}

static void check_format(const struct loading *loading) {
    const char *format = json_string_value(json_object_get(loading->root, "format"));
    if (!format || !string_equal(format, TRACE_FORMAT))
        fail_at(loading->pool, (struct span){0}, "make one with --trace FILE, or with 'save' in the simulator",
                "%s is not a Zonestep trace", loading->path);
    const uint32_t version = count_member(loading, loading->root, "version", INT32_MAX);
    if (version != TRACE_VERSION)
        fail_at(loading->pool, (struct span){0}, "open it with a newer Zonestep",
                "%s has format version %u, and this program reads version %d", loading->path, version, TRACE_VERSION);
}

static void load_trace(void *argument) {
    struct loading *loading = argument;
    check_format(loading);
    FOR_EACH (variable, &loading->network->variables) {
        const char *name = loading->network->program.slots.items[*variable].name;
        interner_add(&loading->names, name, strlen(name));
    }
    loading->trace->query = optional_string(loading, loading->root, "query");
    loading->trace->verdict = optional_string(loading, loading->root, "verdict");
    const json_t *steps = member(loading, loading->root, "steps", JSON_ARRAY);
    load_initial(loading);
    for (size_t i = 0; i < json_array_size(steps); i++)
        load_step(loading, json_array_get(steps, i));
    load_ending(loading);
    trace_validate(loading->pool, loading->trace);
}

static void load_overrides(void *argument) {
    struct loading *loading = argument;
    check_format(loading);
    const json_t *model = member(loading, loading->root, "model", JSON_OBJECT);
    const json_t *names = member(loading, model, "overridden", JSON_ARRAY);
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!name)
            damaged(loading, "overridden", "a list of names");
        const json_t *value = member(loading, member(loading, model, "constants", JSON_OBJECT), name, JSON_INTEGER);
        PUSH(loading->pool, loading->overrides,
             string_format(loading->pool, "%s=%lld", name, (long long)json_integer_value(value)));
    }
}

// UPPAAL 5 gives its traces no extension, so the content decides, and the name only where that is neither kind.
static bool is_xtr(const struct source *source) {
    const char first = source->text[strspn(source->text, " \t\r\n")];
    return isdigit((unsigned char)first) || (first != '{' && trace_path_is_xtr(source->name));
}

static void with_json(struct loading *loading, const struct source *source, void (*body)(void *)) {
    struct diagnostic fault;
    loading->place = "the trace";
    loading->root = json_parse(loading->pool, source);
    const bool loaded = pool_try(loading->pool, body, loading, &fault);
    json_decref(loading->root);
    if (!loaded)
        pool_raise(loading->pool, &fault);
}

struct trace *trace_load(struct pool *pool, const struct network *network, const char *path) {
    const struct source *source = file_read(pool, path);
    if (is_xtr(source))
        return xtr_read(pool, network, source);
    struct loading loading = {pool, path, network, .names = {.pool = pool}, .trace = NEW(pool, struct trace)};
    loading.trace->network = network;
    with_json(&loading, source, load_trace);
    return loading.trace;
}

void trace_load_overrides(struct pool *pool, const char *path, name_vector *overrides) {
    const struct source *source = file_read(pool, path);
    if (!is_xtr(source))
        with_json(&(struct loading){.pool = pool, .path = path, .overrides = overrides}, source, load_overrides);
}
