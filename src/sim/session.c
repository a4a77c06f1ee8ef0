#include "sim/session.h"

#include "sim/stochastic/moves.h"

#include <string.h>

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

void session_set_scene(struct session *session, struct world *world, const struct run *run, enum mode mode) {
    struct pool *pool = pool_child(world->pool);
    struct scene *scene =
        run_is_stochastic(run) ? stochastic_scene_create(pool, run) : scene_create(pool, world, run, mode);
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
    session_set_scene(session, session->world, &run, session->mode);
    if (stack->count == MOST_UNDOS) {
        run_release(session->world, &stack->items[0]);
        memmove(stack->items, stack->items + 1, --stack->count * sizeof *stack->items);
    }
    PUSH(session->pool, stack, session->run);
    session->run = run;
}

void version_destroy(const struct model_version *version) {
    pool_destroy(version->world ? version->world->pool : NULL);
    network_destroy(version->network);
}

void session_forget_redo(struct session *session) {
    clear_runs(session, &session->future);
    FOR_EACH (version, &session->later_versions)
        version_destroy(version);
    session->later_versions.count = session->undone_removals.count = 0;
}

void session_show(struct session *session, struct run run) {
    exchange(session, run, &session->past);
    session_forget_redo(session);
    session->changes++;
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
    session_set_scene(session, session->world, &session->run, mode);
}

void session_jump(struct session *session, uint32_t step) {
    struct run moved = session->run;
    moved.cursor = step;
    session_set_scene(session, session->world, &moved, session->mode);
    session->run = moved;
}

struct stream session_stream(struct session *session) {
    return (struct stream){random_next(&session->random), 0, 0};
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

uint32_t session_problem_count(const struct session *session) {
    return session->faults.count ? session->faults.count : session->network->warnings.count;
}

const struct diagnostic *session_problem(const struct session *session, uint32_t index) {
    return session->faults.count ? &session->faults.items[index] : &session->network->warnings.items[index];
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
