#include "sim/session.h"

#include "base/text.h"
#include "read/read.h"
#include "sim/convert.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_UNDOS = 500 };

// Looking for deadlocks must not hold up stepping in a large model.
static const double stuck_seconds = 0.5;

struct stuck_search {
    const struct scene *scene;
    enum mode mode;
    const char *text;
};

static void find_stuck(void *argument) {
    struct stuck_search *search = argument;
    search->text = scene_stuck_text(search->scene->pool, search->scene, search->mode);
}

// Builds the new scene before it changes anything.
static void set_scene(struct session *session, struct world *world, const struct run *run, enum mode mode) {
    struct scene *scene = scene_create(pool_child(world->pool), world, run, mode);
    struct stuck_search search = {scene, mode, NULL};
    struct budget *budget = pool_budget(session->pool);
    struct diagnostic ignored;
    budget->deadline = budget_now() + stuck_seconds;
    pool_try(session->pool, find_stuck, &search, &ignored);
    budget->deadline = 0;
    if (session->scene)
        pool_destroy(session->scene->pool);
    session->scene = scene;
    session->stuck = search.text;
    session->mode = mode;
    session->picked = false;
    session->selected = scene->onward == NONE ? 0 : scene->onward;
}

static void clear_runs(struct session *session, run_vector *runs) {
    FOR_EACH (run, runs)
        run_release(session->world, run);
    runs->count = 0;
}

// Shows a run and puts the present one on `stack`.
static void exchange(struct session *session, struct run run, run_vector *stack) {
    RESERVE(session->pool, stack, 1);
    set_scene(session, session->world, &run, session->mode);
    if (stack->count == MOST_UNDOS) {
        run_release(session->world, &stack->items[0]);
        memmove(stack->items, stack->items + 1, --stack->count * sizeof *stack->items);
    }
    PUSH(session->pool, stack, session->run);
    session->run = run;
}

void session_show(struct session *session, struct run run) {
    exchange(session, run, &session->past);
    clear_runs(session, &session->future);
}

static bool move_between(struct session *session, run_vector *from, run_vector *to) {
    if (from->count == 0)
        return false;
    exchange(session, LAST(from), to);
    from->count--;
    return true;
}

bool session_undo(struct session *session) {
    return move_between(session, &session->past, &session->future);
}

bool session_redo(struct session *session) {
    return move_between(session, &session->future, &session->past);
}

void session_set_mode(struct session *session, enum mode mode) {
    set_scene(session, session->world, &session->run, mode);
}

void session_jump(struct session *session, uint32_t step) {
    struct run moved = session->run;
    moved.cursor = step;
    set_scene(session, session->world, &moved, session->mode);
    session->run = moved;
}

struct run session_stem(struct session *session) {
    struct run stem = run_copy(session->world, &session->run);
    run_truncate(&stem);
    return stem;
}

void session_branch(struct session *session, struct run run) {
    const bool departs = session->run.cursor < run_length(&session->run) || session->run.query;
    RESERVE(session->pool, &session->trunks, 1);
    const struct run trunk = departs ? run_copy(session->world, &session->run) : (struct run){0};
    session_show(session, run);
    if (departs)
        PUSH(session->pool, &session->trunks, trunk);
}

const struct transition *session_selection(const struct session *session) {
    return session->scene->transitions.count ? &session->scene->transitions.items[session->selected] : NULL;
}

uint32_t session_drawn_process(const struct session *session) {
    const struct transition *selection = session_selection(session);
    if (session->viewport.processes.count)
        return session->viewport.processes.items[0];
    return selection ? session->network->edges.items[selection->edges[0]].process : 0;
}

struct query *session_probe(struct session *session, struct span text) {
    struct diagnostic fault;
    struct query *probe = read_probe(session->network, text, &fault);
    if (!probe)
        pool_raise(session->pool, &fault);
    return probe;
}

static void compile_watches(watch_vector *watches, const struct network *network) {
    struct diagnostic ignored; // shown as not fitting, until a later version of the model has its names again
    FOR_EACH (watch, watches) {
        query_destroy(watch->probe);
        watch->probe =
            network ? read_probe(network, (struct span){watch->text, 0, watch->text->length}, &ignored) : NULL;
    }
}

static struct timespec change_time(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? status.st_mtim : (struct timespec){0};
}

bool session_model_changed(const struct session *session) {
    const struct timespec now = change_time(session->setup.model_path);
    return now.tv_sec != session->model_time.tv_sec || now.tv_nsec != session->model_time.tv_nsec;
}

struct loading {
    struct session *session;
    struct network *network;
    struct session_setup setup;
    struct pool *pool;
    struct world *world;
    struct run run;
    query_text_vector queries;
};

static void prepare(void *argument) {
    struct loading *loading = argument;
    struct session *session = loading->session;
    loading->pool = pool_child(session->pool);
    loading->world = world_create(loading->pool, loading->network);
    const bool same_model = session->world && string_equal(session->setup.model_path, loading->setup.model_path);
    loading->run =
        same_model ? run_transplant(loading->world, session->world, &session->run) : run_begin(loading->world, 0);
    loading->queries = loading->network->queries;
    if (session->world && loading->setup.query_path) {
        loading->queries = (query_text_vector){0};
        read_queries_for(session->pool, loading->network, loading->setup.query_path, &loading->queries);
    }
    set_scene(session, loading->world, &loading->run, session->mode);
}

// Takes over the network.
static void install(struct session *session, struct network *network, struct session_setup setup,
                    const query_text_vector *queries) {
    struct loading loading = {.session = session, .network = network, .setup = setup};
    struct diagnostic fault;
    if (!pool_try(session->pool, prepare, &loading, &fault)) {
        pool_destroy(loading.pool);
        network_destroy(network);
        pool_raise(session->pool, &fault);
    }
    properties_outdate(&session->properties);
    compile_watches(&session->watches, network);
    compile_watches(&session->breakpoints, network);
    session->past.count = session->future.count = session->trunks.count = 0;
    pool_destroy(session->world ? session->world->pool : NULL);
    network_destroy(session->network);
    session->network = network;
    session->world = loading.world;
    session->run = loading.run;
    session->setup = setup;
    session->model_time = change_time(setup.model_path);
    session->viewport = (struct viewport){0};
    session->plot_clocks[0] = session->plot_clocks[1] = 0;
    properties_load(&session->properties, queries ? queries : &loading.queries);
    FOR_EACH (warning, &network->warnings)
        log_diagnostic(&session->log, warning);
}

void session_load(struct session *session, struct session_setup setup) {
    struct diagnostic fault;
    struct network *network =
        read_network(setup.model_path, (struct overrides){setup.overrides.items, setup.overrides.count}, &fault);
    if (!network)
        pool_raise(session->pool, &fault);
    install(session, network, setup, NULL);
}

struct creation {
    struct pool *pool;
    struct network *network; // NULL once handed on
    const struct session_setup *setup;
    const query_text_vector *queries;
    struct session *session;
};

static void create(void *argument) {
    struct creation *creation = argument;
    struct pool *pool = creation->pool;
    struct session *session = NEW(pool, struct session);
    *session = (struct session){.pool = pool, .log = {.pool = pool}, .random = {1}, .properties = {.pool = pool}};
    pool_set_budget(pool, creation->setup->verify.budget);
    struct network *network = creation->network;
    creation->session = session;
    creation->network = NULL;
    install(session, network, *creation->setup, creation->queries);
}

struct session *session_create(struct network *network, const struct session_setup *setup,
                               const query_text_vector *queries, struct diagnostic *fault) {
    struct creation creation = {pool_create(), network, setup, queries, NULL};
    diagnostic_set(fault, FAULT_MEMORY, "out of memory");
    if (creation.pool && pool_try(creation.pool, create, &creation, fault))
        return creation.session;
    network_destroy(creation.network);
    if (creation.session)
        session_destroy(creation.session);
    else
        pool_destroy(creation.pool);
    return NULL;
}

void session_destroy(struct session *session) {
    if (!session)
        return;
    properties_outdate(&session->properties);
    compile_watches(&session->watches, NULL);
    compile_watches(&session->breakpoints, NULL);
    network_destroy(session->network);
    pool_destroy(session->pool);
}

void watches_remove(watch_vector *watches, uint32_t first, uint32_t count) {
    for (uint32_t i = first; i < watches->count; i++) {
        if (i < first + count)
            query_destroy(watches->items[i].probe);
        else
            watches->items[i - count] = watches->items[i];
    }
    watches->count -= count;
}
