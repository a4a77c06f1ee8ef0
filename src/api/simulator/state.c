// The public functions that look at a simulator's state and its transitions.
#include "api/simulator/calls.h"
#include "sim/probe.h"
#include "sim/why.h"

size_t zonestep_simulator_location(const zonestep_simulator *simulator, size_t process) {
    const struct session *session = simulator->session;
    return process < session->network->processes.count
               ? state_location(session->network, session->scene->moment->state, (uint32_t)process)
               : ZONESTEP_NONE;
}

struct zonestep_time zonestep_simulator_time(const zonestep_simulator *simulator) {
    const struct run *run = &simulator->session->run;
    return public_time(run->steps.items[run->cursor].time);
}

bool zonestep_simulator_variable(const zonestep_simulator *simulator, size_t variable, double *value) {
    const struct session *session = simulator->session;
    const uint32_t slot = variable_slot(session->network, variable);
    if (slot == NONE || (session->network->program.slots.items[slot].real && !run_is_stochastic(&session->run)))
        return false;
    *value = moment_value(session->network, session->scene->moment, slot);
    return true;
}

bool zonestep_simulator_clock(const zonestep_simulator *simulator, size_t clock, struct zonestep_time *value) {
    const struct session *session = simulator->session;
    if (clock >= session->network->clocks.count || run_is_stochastic(&session->run))
        return false;
    *value = public_time(session->scene->runner.clocks[clock]);
    return true;
}

static void evaluate(void *argument) {
    struct call *call = argument;
    const struct session *session = call->session;
    const struct span text = call_span(call, "expression");
    const bool is_stochastic = run_is_stochastic(&session->run);
    struct query **holder = call_hold(call);
    const struct query *probe = *holder = probe_read(call->pool, session->network, text, is_stochastic);
    call->text = is_stochastic ? snapshot_probe_text(call->pool, probe, text, session->scene->moment)
                               : probe_text(call->pool, probe, session->scene, session->mode);
}

const char *zonestep_simulator_evaluate(zonestep_simulator *simulator, const char *expression, char **error) {
    struct call call = {.text = expression};
    return simulator_change(simulator, evaluate, &call, error) ? call.text : NULL;
}

static void find_whole_zone(void *argument) {
    struct call *call = argument;
    call_require_zones(call);
    call->output = call->session->scene->zone;
}

static void find_enabled_zone(void *argument) {
    struct call *call = argument;
    call_require_zones(call);
    call->output = scene_enabled_part(call->pool, call->session->scene, call_transition(call));
}

static zonestep_zone *hand_out_zone(const zonestep_simulator *simulator, void (*find)(void *), size_t index,
                                    char **error) {
    struct call call = {.index = index};
    return simulator_inspect(simulator, find, &call, error)
               ? zone_handle_create(simulator->session->network, call.output, error)
               : NULL;
}

zonestep_zone *zonestep_simulator_zone(const zonestep_simulator *simulator, char **error) {
    return hand_out_zone(simulator, find_whole_zone, 0, error);
}

zonestep_zone *zonestep_simulator_enabled_zone(const zonestep_simulator *simulator, size_t index, char **error) {
    return hand_out_zone(simulator, find_enabled_zone, index, error);
}

const char *zonestep_simulator_deadlock(const zonestep_simulator *simulator) {
    return simulator->session->stuck;
}

static void find_obstacle(void *argument) {
    struct call *call = argument;
    const struct session *session = call->session;
    call_require_zones(call);
    if (call->index >= session->network->edges.count)
        pool_fail(call->pool, FAULT_INPUT, "the model has no edge %zu", call->index);
    struct inquiry inquiry;
    inquiry_init(&inquiry, call->pool, session->network, session->scene->moment->state, session->scene->reach);
    const char *obstacle = inquiry_obstacle(&inquiry, (uint32_t)call->index);
    call->text = obstacle ? obstacle : "";
}

const char *zonestep_simulator_why(zonestep_simulator *simulator, size_t edge, char **error) {
    struct call call = {.index = edge};
    return simulator_change(simulator, find_obstacle, &call, error) ? call.text : NULL;
}

size_t zonestep_simulator_transition_count(const zonestep_simulator *simulator) {
    return simulator->session->scene->transitions.count;
}

static void describe_transition(void *argument) {
    const struct call *call = argument;
    const struct transition *own = call_transition(call);
    const struct window *window = &own->window;
    *(struct zonestep_transition *)call->output = (struct zonestep_transition){
        .text = describe_edges(call->pool, call->session->network, own->edges, own->edge_count),
        .label = own->label,
        .edges = own->edges,
        .edge_count = own->edge_count,
        .delays = {public_time(window->low), public_time(window->endless ? window->low : window->high),
                   window->low_open, window->high_open, window->endless, window_is_empty(window)},
        .is_faulty = own->faulty};
}

bool zonestep_simulator_transition(const zonestep_simulator *simulator, size_t index,
                                   struct zonestep_transition *transition, char **error) {
    return simulator_inspect(simulator, describe_transition, &(struct call){.index = index, .output = transition},
                             error);
}
