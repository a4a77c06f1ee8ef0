// The public functions that make a simulator, and that deal with its run as a whole.
#include "api/simulator/calls.h"
#include "sim/convert.h"
#include "sim/stochastic/sampled_run.h"
#include "sim/stochastic/snapshot.h"

// The steps of a run live as long as their world, so each new run gets its own.
struct renewal {
    const struct call *call;
    struct run (*begin)(struct renewal *renewal);
    enum mode mode;
    struct pool *pool;
    struct world *world;
};

static void show_new_run(void *argument) {
    struct renewal *renewal = argument;
    struct session *session = renewal->call->session;
    renewal->world = world_create(renewal->pool, session->network);
    const struct run run = renewal->begin(renewal);
    session_set_scene(session, renewal->world, &run, renewal->mode);
    if (session->world)
        pool_destroy(session->world->pool);
    session->world = renewal->world;
    session->run = run;
}

static void renew(const struct call *call, struct run (*begin)(struct renewal *renewal), enum mode mode) {
    struct renewal renewal = {call, begin, mode, pool_child(call->session->pool), NULL};
    struct diagnostic fault;
    if (pool_try(call->pool, show_new_run, &renewal, &fault))
        return;
    pool_destroy(renewal.pool);
    pool_raise(call->pool, &fault);
}

static void check_start(const struct call *call, uint32_t count) {
    if (call->index >= count)
        pool_fail(call->pool, FAULT_INPUT, "there is no initial state %zu; there are %u, numbered from 0", call->index,
                  count);
}

static struct run begin_with_zones(struct renewal *renewal) {
    check_start(renewal->call, world_start_count(renewal->world));
    return run_begin(renewal->world, (uint32_t)renewal->call->index);
}

static struct run begin_stochastic(struct renewal *renewal) {
    check_start(renewal->call, 1);
    return stochastic_run_begin(renewal->world, session_stream(renewal->call->session));
}

static void set_mode(void *argument) {
    const struct call *call = argument;
    struct session *session = call->session;
    const enum zonestep_mode wanted = *(const enum zonestep_mode *)call->input;
    if ((uint32_t)wanted > ZONESTEP_STOCHASTIC)
        pool_fail(call->pool, FAULT_INPUT, "there is no such mode");
    const enum mode mode = wanted == ZONESTEP_SYMBOLIC ? MODE_SYMBOLIC : MODE_CONCRETE;
    const bool is_stochastic = wanted == ZONESTEP_STOCHASTIC;
    if (session->world && is_stochastic == run_is_stochastic(&session->run))
        session_set_mode(session, mode);
    else
        renew(call, is_stochastic ? begin_stochastic : begin_with_zones, mode);
}

bool zonestep_simulator_set_mode(zonestep_simulator *simulator, enum zonestep_mode mode, char **error) {
    return simulator_change(simulator, set_mode, &(struct call){.input = &mode}, error);
}

enum zonestep_mode zonestep_simulator_mode(const zonestep_simulator *simulator) {
    if (run_is_stochastic(&simulator->session->run))
        return ZONESTEP_STOCHASTIC;
    return simulator->session->mode == MODE_SYMBOLIC ? ZONESTEP_SYMBOLIC : ZONESTEP_CONCRETE;
}

struct creation {
    struct pool *pool;
    const struct network *network;
    zonestep_simulator *simulator;
};

static bool try_mode(struct session *session, enum zonestep_mode mode, struct diagnostic *fault) {
    return pool_try(session->pool, set_mode, &(struct call){session, session->pool, .input = &mode}, fault);
}

static void create(void *argument) {
    struct creation *creation = argument;
    struct pool *pool = creation->pool;
    struct session *session = NEW(pool, struct session);
    session->pool = pool;
    session->network = (struct network *)creation->network;
    session->random.state = 1;
    creation->simulator = NEW(pool, zonestep_simulator);
    *creation->simulator = (zonestep_simulator){session, pool_child(pool)};
    struct diagnostic fault;
    struct diagnostic ignored;
    if (network_needs_reals(session->network) && try_mode(session, ZONESTEP_STOCHASTIC, &fault))
        return;
    if (network_needs_reals(session->network) && diagnostic_is_limit(&fault))
        pool_raise(pool, &fault);
    if (!try_mode(session, ZONESTEP_SYMBOLIC, &fault) &&
        (fault.kind != FAULT_UNSUPPORTED || !try_mode(session, ZONESTEP_STOCHASTIC, &ignored)))
        pool_raise(pool, &fault);
}

zonestep_simulator *zonestep_simulator_new(const zonestep_model *model, char **error) {
    struct creation creation = {.network = network_of(model)};
    return build_or_tell(&creation.pool, create, &creation, error) ? creation.simulator : NULL;
}

void zonestep_simulator_free(zonestep_simulator *simulator) {
    if (simulator)
        pool_destroy(simulator->session->pool);
}

void zonestep_simulator_set_seed(zonestep_simulator *simulator, uint64_t seed) {
    simulator->session->random.state = seed;
}

static void reset(void *argument) {
    const struct call *call = argument;
    renew(call, run_is_stochastic(&call->session->run) ? begin_stochastic : begin_with_zones, call->session->mode);
}

bool zonestep_simulator_reset(zonestep_simulator *simulator, size_t start, char **error) {
    return simulator_change(simulator, reset, &(struct call){.index = start}, error);
}

size_t zonestep_simulator_length(const zonestep_simulator *simulator) {
    return run_length(&simulator->session->run);
}

size_t zonestep_simulator_position(const zonestep_simulator *simulator) {
    return simulator->session->run.cursor;
}

static void jump(void *argument) {
    const struct call *call = argument;
    if (call->index > run_length(&call->session->run))
        pool_fail(call->pool, FAULT_INPUT, "there is no position %zu; the run ends at %u", call->index,
                  run_length(&call->session->run));
    session_jump(call->session, (uint32_t)call->index);
}

bool zonestep_simulator_jump(zonestep_simulator *simulator, size_t position, char **error) {
    return simulator_change(simulator, jump, &(struct call){.index = position}, error);
}

static void make_trace(void *argument) {
    struct call *call = argument;
    call_require_zones(call);
    call->output = run_to_trace(call->pool, call->session->world, &call->session->run);
}

zonestep_run *zonestep_simulator_run(const zonestep_simulator *simulator, char **error) {
    struct call call = {0};
    return simulator_inspect(simulator, make_trace, &call, error) ? run_handle_create(call.output, error) : NULL;
}

static struct run begin_as_trace(struct renewal *renewal) {
    return run_from_trace(renewal->world, renewal->call->input);
}

static void replay(void *argument) {
    const struct call *call = argument;
    const struct trace *trace = call->input;
    if (trace->network != call->session->network)
        pool_fail(call->pool, FAULT_INPUT, "the run belongs to another model");
    renew(call, begin_as_trace, call->session->mode);
}

bool zonestep_simulator_replay(zonestep_simulator *simulator, const zonestep_run *run, char **error) {
    return simulator_change(simulator, replay, &(struct call){.input = run->trace}, error);
}

struct sample {
    uint64_t seed, number;
};

static struct run begin_as_sample(struct renewal *renewal) {
    const struct call *call = renewal->call;
    const struct sample *sample = call->input;
    const struct span text = call_span(call, "query");
    const struct query *query = call_read(call, read_query, call->session->network, text);
    if (!query->statistical)
        fail_at(call->pool, text, "give one such as Pr[<=10](<> p)", "this query samples no runs");
    if (sample->number == 0)
        pool_fail(call->pool, FAULT_INPUT, "sampled runs are numbered from 1");
    return sampled_run_take(call->pool, renewal->world, query, sample->seed, sample->number).run;
}

static void take_sample(void *argument) {
    renew(argument, begin_as_sample, MODE_CONCRETE);
}

bool zonestep_simulator_sample(zonestep_simulator *simulator, const char *query, uint64_t seed, uint64_t number,
                               char **error) {
    return simulator_change(simulator, take_sample,
                            &(struct call){.text = query, .input = &(struct sample){seed, number}}, error);
}
