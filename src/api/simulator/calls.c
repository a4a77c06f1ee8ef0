#include "api/simulator/calls.h"

struct change {
    zonestep_simulator *simulator;
    void (*body)(void *);
    struct call *call;
};

static void run_in_new_scratch(void *argument) {
    const struct change *change = argument;
    change->call->session = change->simulator->session;
    change->call->pool = change->simulator->scratch = pool_child(change->call->session->pool);
    change->body(change->call);
}

static void forget_runs(struct session *session, run_vector *runs) {
    FOR_EACH (run, runs)
        run_release(session->world, run);
    runs->count = 0;
}

bool simulator_change(zonestep_simulator *simulator, void (*body)(void *), struct call *call, char **error) {
    struct session *session = simulator->session;
    struct pool *old = simulator->scratch; // an argument may be in it
    struct diagnostic fault;
    const bool succeeded = pool_try(session->pool, run_in_new_scratch, &(struct change){simulator, body, call}, &fault);
    if (simulator->scratch != old)
        pool_destroy(old);
    forget_runs(session, &session->past);
    forget_runs(session, &session->trunks);
    return pass_error(succeeded, &fault, error);
}

bool simulator_inspect(const zonestep_simulator *simulator, void (*body)(void *), struct call *call, char **error) {
    struct diagnostic fault;
    call->session = simulator->session;
    call->pool = simulator->scratch;
    return pass_error(pool_try(call->pool, body, call, &fault), &fault, error);
}

const struct transition *call_transition(const struct call *call) {
    const struct scene *scene = call->session->scene;
    if (call->index >= scene->transitions.count)
        pool_fail(call->pool, FAULT_INPUT, "there is no transition %zu; there are %u, numbered from 0", call->index,
                  scene->transitions.count);
    return &scene->transitions.items[call->index];
}

void call_require_zones(const struct call *call) {
    if (run_is_stochastic(&call->session->run))
        fail_at(call->pool, (struct span){0}, "symbolic mode starts a run that has them",
                "a stochastic run has no zones and no exact delays");
}

struct span call_span(const struct call *call, const char *name) {
    const struct source *source = source_from_string(call->pool, name, call->text);
    return (struct span){source, 0, source->length};
}

static void destroy_held_query(void *holder) {
    query_destroy(*(struct query **)holder);
}

struct query **call_hold(const struct call *call) {
    struct query **holder = NEW(call->pool, struct query *);
    pool_on_destroy(call->pool, destroy_held_query, (void *)holder);
    return holder;
}

const struct query *call_read(const struct call *call, query_reader *reader, const struct network *network,
                              struct span text) {
    struct query **holder = call_hold(call);
    struct diagnostic fault;
    *holder = reader(network, text, &fault);
    if (!*holder)
        pool_raise(call->pool, &fault);
    return *holder;
}
