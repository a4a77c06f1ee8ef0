// The public functions that extend a simulator's run.
#include "api/simulator/calls.h"
#include "base/text.h"
#include "sim/convert.h"
#include "sim/probe.h"
#include "sim/stepping.h"

static struct rational call_delay(const struct call *call) {
    const struct zonestep_time *delay = call->input;
    if (delay->numerator < 0 || delay->denominator <= 0)
        pool_fail(call->pool, FAULT_INPUT, "a delay needs a numerator from 0 and a denominator from 1");
    return rational_of(call->pool, delay->numerator, delay->denominator);
}

// The session's own refusal would number the transition from 1.
static void take(void *argument) {
    const struct call *call = argument;
    const struct window *window = &call_transition(call)->window;
    const struct rational delay = call->input ? call_delay(call) : rational_whole(0);
    if (call->input && !window_contains(window, delay))
        fail_at(call->pool, (struct span){0},
                window_is_empty(window)
                    ? "it needs other delays before it, so give none"
                    : string_format(call->pool, "it can be taken after %s", window_text(call->pool, window)),
                "the transition cannot be taken after %s", rational_text(call->pool, delay));
    session_fire(call->session, (uint32_t)call->index, call->input ? &delay : NULL);
}

bool zonestep_simulator_take(zonestep_simulator *simulator, size_t index, const struct zonestep_time *delay,
                             char **error) {
    return simulator_change(simulator, take, &(struct call){.index = index, .input = delay}, error);
}

static void let_time_pass(void *argument) {
    const struct call *call = argument;
    session_wait(call->session, call_delay(call));
}

bool zonestep_simulator_wait(zonestep_simulator *simulator, struct zonestep_time delay, char **error) {
    return simulator_change(simulator, let_time_pass, &(struct call){.input = &delay}, error);
}

static const struct query *call_condition(const struct call *call) {
    const struct span text = call_span(call, "condition");
    const struct query *probe = call_read(call, read_probe, call->session->network, text);
    if (!probe_is_condition(probe))
        fail_at(call->pool, text, "compare it with something", "this is not a condition");
    return probe;
}

static void walk(void *argument) {
    const struct call *call = argument;
    const uint32_t count = call->index < UINT32_MAX ? (uint32_t)call->index : UINT32_MAX;
    const struct halting halting = session_random(call->session, count, call->text ? call_condition(call) : NULL);
    if (halting.reason == HALT_FAULT)
        pool_raise(call->pool, &halting.fault);
}

bool zonestep_simulator_random(zonestep_simulator *simulator, size_t count, const char *until, char **error) {
    return simulator_change(simulator, walk, &(struct call){.index = count, .text = until}, error);
}

struct search {
    zonestep_options *options;
    bool follows;
    zonestep_result *result;
};

// Returns the trace, or NULL. The result gives it up, since it is one of a network that starts at the position.
static const struct trace *search_from_here(const struct call *call, query_reader *reader) {
    const struct scene *scene = call->session->scene;
    struct search *search = call->output;
    call_require_zones(call);
    const struct zone *zone = call->session->mode == MODE_CONCRETE
                                  ? zone_around(call->pool, scene->runner.clocks, scene->zone->dimension)
                                  : scene->zone;
    const struct network *variant = network_started_at(call->pool, call->session->network, scene->moment->state, zone);
    const struct span text = call_span(call, "query");
    const struct query *query = call_read(call, reader, variant, text);
    if (query->statistical)
        fail_at(call->pool, text, "use zonestep_verify()", "sampled runs always begin in the initial state");
    search->result = result_of_query(query, search->options);
    if (!search->result)
        pool_fail(call->pool, FAULT_MEMORY, "out of memory");
    const struct trace *trace = search->result->result.trace;
    search->result->result.trace = NULL;
    return trace;
}

static struct run run_continued_by(struct session *session, const struct trace *trace) {
    struct run run = session_stem(session);
    run_append_trace(session->world, &run, trace);
    return run;
}

static void verify_from_here(void *argument) {
    const struct call *call = argument;
    const struct search *search = call->output;
    const struct trace *trace = search_from_here(call, read_query);
    if (trace && search->follows)
        session_branch(call->session, run_continued_by(call->session, trace));
}

zonestep_result *zonestep_simulator_verify(zonestep_simulator *simulator, const char *query, bool follow,
                                           zonestep_options *options, char **error) {
    struct search search = {options, follow, NULL};
    if (simulator_change(simulator, verify_from_here, &(struct call){.text = query, .output = &search}, error))
        return search.result;
    zonestep_result_free(search.result);
    return NULL;
}

static void reach(void *argument) {
    const struct call *call = argument;
    const struct search *search = call->output;
    const struct trace *trace = search_from_here(call, read_destination);
    const struct result *result = &search->result->result;
    if (result->verdict >= VERDICT_ERROR)
        pool_raise(call->pool, &result->fault);
    if (result->verdict == VERDICT_SATISFIED)
        pool_fail(call->pool, FAULT_INPUT, "no way leads from here to where the formula holds");
    if (!trace)
        pool_fail(call->pool, FAULT_UNDECIDED, "there is a way, but no trace of it: %s",
                  result->warnings.count ? LAST(&result->warnings) : "the options ask for none");
    struct run run = run_continued_by(call->session, trace);
    run_arrive(&run);
    session_branch(call->session, run);
}

bool zonestep_simulator_reach(zonestep_simulator *simulator, const char *formula, zonestep_options *options,
                              char **error) {
    struct search search = {.options = options};
    const bool succeeded =
        simulator_change(simulator, reach, &(struct call){.text = formula, .output = &search}, error);
    zonestep_result_free(search.result);
    return succeeded;
}
