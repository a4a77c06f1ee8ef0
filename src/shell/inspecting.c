// The commands that look at the current state.
#include "shell/commands.h"
#include "sim/probe.h"
#include "sim/why.h"

#include <string.h>

void with_query(struct call *call, struct query *query, void (*body)(void *), void *argument) {
    struct diagnostic fault;
    const bool succeeded = pool_try(call->pool, body, argument, &fault);
    query_destroy(query);
    if (!succeeded)
        pool_raise(call->pool, &fault);
}

struct query *call_take_condition(struct call *call) {
    const struct span text = call_take_rest(call);
    struct query *probe = session_probe(call->session, text);
    if (probe_is_condition(probe))
        return probe;
    query_destroy(probe);
    fail_at(call->pool, text, "compare it with something", "this is not a condition");
}

struct printing {
    struct call *call;
    const struct query *probe;
    struct span text;
};

static struct query *probe_for_value(struct call *call, struct span text) {
    return probe_read(call->pool, call->session->network, text, run_is_stochastic(&call->session->run));
}

static void print_value(void *argument) {
    const struct printing *printing = argument;
    struct session *session = printing->call->session;
    struct pool *pool = printing->call->pool;
    log_say(&session->log, STYLE_PLAIN, "%s: %s", query_text_tidy(pool, printing->text),
            run_is_stochastic(&session->run)
                ? snapshot_probe_text(pool, printing->probe, printing->text, session->scene->moment)
                : probe_text(pool, printing->probe, session->scene, session->mode));
}

void run_print(struct call *call) {
    const struct span text = call_take_rest(call);
    struct query *probe = probe_for_value(call, text);
    with_query(call, probe, print_value, &(struct printing){call, probe, text});
}

static uint32_t take_location(struct call *call, uint32_t process) {
    const struct network *network = call->session->network;
    const struct process *owner = &network->processes.items[process];
    const struct span word = call_take_word(call);
    struct spelling spelling = {.word = span_text(call->pool, word)};
    const uint32_t location = network_find_location(network, process, spelling.word);
    if (location != NONE)
        return location;
    for (uint32_t i = 0; i < owner->location_count; i++)
        spelling_offer(&spelling, network->locations.items[owner->first_location + i].name);
    fail_at(call->pool, word, spelling_hint(call->pool, &spelling, "write: why PROCESS FROM -> TO, with blanks"),
            "%s has no location '%s'", owner->name, spelling.word);
}

// Of the selected values of one edge, an enabled one speaks for all; else each different obstacle is told once.
static void explain_written_edge(struct call *call, struct inquiry *inquiry, const uint32_t *edges, uint32_t count,
                                 bool tell_enabled) {
    enum { MOST_TOLD = 3 };
    const struct network *network = call->session->network;
    name_vector lines = {0};
    const char *previous = "";
    for (uint32_t i = 0; i < count; i++) {
        const char *obstacle = inquiry_obstacle(inquiry, edges[i]);
        if (!obstacle && tell_enabled)
            log_say(&call->session->log, STYLE_GOOD, "%s is enabled", describe_edge(call->pool, network, edges[i]));
        if (!obstacle)
            return;
        if (lines.count < MOST_TOLD && !string_equal(obstacle, previous))
            PUSH(
                call->pool, &lines,
                string_format(call->pool, "%s is blocked: %s", describe_edge(call->pool, network, edges[i]), obstacle));
        previous = obstacle;
    }
    FOR_EACH (line, &lines)
        log_say(&call->session->log, STYLE_PLAIN, "%s", *line);
}

// Returns whether there was any such edge.
static bool explain_edges(struct call *call, struct inquiry *inquiry, uint32_t source, uint32_t target,
                          bool tell_enabled) {
    const struct network *network = call->session->network;
    const index_vector *edges = &network->locations.items[source].edges;
    bool any = false;
    for (uint32_t first = 0, next = 0; first < edges->count; first = next) {
        const struct edge *edge = &network->edges.items[edges->items[first]];
        while (next < edges->count && edge_same_as_written(edge, &network->edges.items[edges->items[next]]))
            next++;
        if (target != NONE && edge->target != target)
            continue;
        explain_written_edge(call, inquiry, edges->items + first, next - first, tell_enabled);
        any = true;
    }
    return any;
}

static void explain_process(struct call *call, struct inquiry *inquiry) {
    const struct network *network = call->session->network;
    struct span name = call_take_word(call);
    name.length -= name.source->text[name.offset + name.length - 1] == ':';
    const uint32_t process = call_find_process(call, name);
    uint32_t source = state_location(network, call->session->scene->moment->state, process);
    uint32_t target = call_has_more(call) ? take_location(call, process) : NONE;
    if (call_has_more(call)) {
        call_take_choice(call, (const char *[]){"->"}, 1);
        source = target;
        target = take_location(call, process);
    }
    call_end(call);
    if (!explain_edges(call, inquiry, source, target, true))
        log_say(&call->session->log, STYLE_PLAIN, "no %sedge leaves %s", target == NONE ? "" : "such ",
                describe_location(call->pool, network, source));
}

void run_why(struct call *call) {
    struct session *session = call->session;
    const struct scene *scene = session->scene;
    const uint64_t said = session->log.total;
    struct inquiry inquiry;
    inquiry_init(&inquiry, call->pool, session->network, scene->moment->state, scene->reach);
    if (call_has_more(call)) {
        explain_process(call, &inquiry);
        return;
    }
    if (session->stuck)
        log_say(&session->log, STYLE_BAD, "%s", session->stuck);
    for (uint32_t process = 0; process < session->network->processes.count; process++)
        explain_edges(call, &inquiry, state_location(session->network, scene->moment->state, process), NONE, false);
    if (session->log.total == said)
        log_say(&session->log, STYLE_PLAIN, "no edge is blocked");
}

static void add_or_list(struct call *call, watch_vector *watches, const char *kind, bool is_condition) {
    struct session *session = call->session;
    if (call_has_more(call)) {
        const struct span text = call_keep(call, call->rest);
        RESERVE(session->pool, watches, 1);
        struct query *probe = is_condition ? call_take_condition(call) : probe_for_value(call, call->rest);
        PUSH(session->pool, watches, (struct watch){text.source, probe});
    }
    for (uint32_t i = 0; i < watches->count; i++)
        log_say(&session->log, STYLE_PLAIN, "%s %u: %s", kind, i + 1, watches->items[i].text->text);
    if (watches->count == 0)
        log_say(&session->log, STYLE_DIM, "there is no %s", kind);
}

static void remove_watches(struct call *call, watch_vector *watches) {
    const bool all = !call_has_more(call);
    const uint32_t first = all ? 0 : call_take_number(call, 1, watches->count) - 1;
    const uint32_t count = all ? watches->count : 1;
    call_end(call);
    watches_remove(watches, first, count);
}

void run_watch(struct call *call) {
    add_or_list(call, &call->session->watches, "watch", false);
}

void run_unwatch(struct call *call) {
    remove_watches(call, &call->session->watches);
}

void run_break(struct call *call) {
    add_or_list(call, &call->session->breakpoints, "breakpoint", true);
}

void run_delete(struct call *call) {
    remove_watches(call, &call->session->breakpoints);
}

void run_show(struct call *call) {
    const char *names[VIEW_COUNT];
    for (uint32_t view = 0; view < VIEW_COUNT; view++)
        names[view] = views[view].name;
    if (!call_has_more(call)) {
        for (enum view_name view = VIEW_ZONE + 1; view-- > 0;)
            report_view(call->shell, call->shell->on_screen ? view : VIEW_ZONE - view);
        return;
    }
    const enum view_name view = call_take_choice(call, names, VIEW_COUNT);
    call_end(call);
    report_view(call->shell, view);
}

static uint32_t take_clock(struct call *call) {
    const struct network *network = call->session->network;
    struct span word = call_take_word(call);
    word.length -= word.source->text[word.offset + word.length - 1] == ',';
    struct spelling spelling = {.word = span_text(call->pool, word)};
    const uint32_t clock = network_find_clock(network, spelling.word);
    if (clock != NONE)
        return clock;
    for (uint32_t i = 1; i < network->clocks.count; i++)
        spelling_offer(&spelling, network->clocks.items[i]);
    fail_at(call->pool, word, spelling_hint(call->pool, &spelling, "'show clocks' lists them"),
            "there is no clock '%s'", spelling.word);
}

void run_plot(struct call *call) {
    const uint32_t across = call_has_more(call) ? take_clock(call) : 0;
    const uint32_t upwards = call_has_more(call) ? take_clock(call) : 0;
    call_end(call);
    if (across && across == upwards)
        call_refuse(call, "'show clocks' draws each on its own", "a plot needs two different clocks");
    call->session->plot_clocks[0] = across;
    call->session->plot_clocks[1] = upwards;
    report_view(call->shell, VIEW_PLOT);
}

static bool is_group_of_variables(const struct network *network, const char *name) {
    FOR_EACH (slot, &network->variables) {
        const char *whole = network->program.slots.items[*slot].name;
        if (string_starts_with(whole, name) && (whole[strlen(name)] == '.' || whole[strlen(name)] == '['))
            return true;
    }
    return false;
}

// Closing a fold closes those within it.
void run_expand(struct call *call) {
    name_vector *expanded = &call->session->expanded;
    const struct span word = call_has_more(call) ? call_take_rest(call) : (struct span){0};
    const char *name = word.length ? span_text(call->session->pool, word) : "";
    if (name[0] && !is_group_of_variables(call->session->network, name))
        fail_at(call->pool, word, "a row with + among the variables is one",
                "'%s' is no array, struct or process with variables", name);
    uint32_t kept = 0;
    FOR_EACH (open, expanded)
        if (name[0] && (*open)[0] && !(string_starts_with(*open, name) && strchr(".[", (*open)[strlen(name)])))
            expanded->items[kept++] = *open;
    const bool opens = kept == expanded->count;
    expanded->count = kept;
    if (opens)
        PUSH(call->session->pool, expanded, name);
    if (!call->shell->on_screen)
        report_view(call->shell, VIEW_VARIABLES);
}
