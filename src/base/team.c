#include "base/team.h"

#include "base/host.h"

#include <sched.h>

// Rounds are short, so a thread that has finished its part stays awake for a while.
enum { YIELDS_BEFORE_SLEEP = 2000 };

struct member {
    struct team *team;
    uint32_t index;
    struct pool *pool;
    pthread_t thread;
    atomic_bool unclaimed; // its part of this round is yet to be started
    bool has_thread, failed;
    struct diagnostic fault;
};

struct team {
    uint32_t size;
    void (*job)(void *context, uint32_t member);
    void *context;
    atomic_uint rounds, finished_rounds, parts_left;
    atomic_bool disbanded;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    struct member members[];
};

static void await_change(struct team *team, const atomic_uint *counter, uint32_t value) {
    for (uint32_t yields = 0; *counter == value && yields < YIELDS_BEFORE_SLEEP; yields++)
        sched_yield();
    if (*counter != value)
        return;
    pthread_mutex_lock(&team->mutex);
    while (*counter == value)
        pthread_cond_wait(&team->changed, &team->mutex);
    pthread_mutex_unlock(&team->mutex);
}

static void wake_all(struct team *team) {
    pthread_mutex_lock(&team->mutex);
    pthread_cond_broadcast(&team->changed);
    pthread_mutex_unlock(&team->mutex);
}

static void do_job(void *argument) {
    const struct member *member = argument;
    member->team->job(member->team->context, member->index);
}

// The caller takes any part that is not started, so a thread that the system leaves waiting holds nobody up.
// Returns whether this ended the round.
static bool take_part(struct member *member) {
    if (!atomic_exchange(&member->unclaimed, false))
        return false;
    member->failed = !pool_try(member->pool, do_job, member, &member->fault);
    if (--member->team->parts_left > 0)
        return false;
    member->team->finished_rounds++;
    return true;
}

static void *serve(void *argument) {
    struct member *member = argument;
    struct team *team = member->team;
    for (uint32_t round = team->rounds; !team->disbanded; round = team->rounds) {
        if (take_part(member))
            wake_all(team);
        await_change(team, &team->rounds, round);
    }
    return NULL;
}

static void disband(void *argument) {
    struct team *team = argument;
    team->disbanded = true;
    team->rounds++;
    wake_all(team);
    for (uint32_t i = 1; i < team->size; i++) {
        if (team->members[i].has_thread)
            pthread_join(team->members[i].thread, NULL);
        pool_destroy(team->members[i].pool);
    }
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->mutex);
}

struct team *team_create(struct pool *owner, uint32_t size) {
    struct team *team = pool_allocate(owner, sizeof *team + size * sizeof *team->members);
    team->size = size;
    team->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    team->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    pool_on_destroy(owner, disband, team);
    for (uint32_t i = 0; i < size; i++) {
        team->members[i] = (struct member){team, i, i ? pool_create() : owner, .failed = false};
        if (!team->members[i].pool)
            pool_fail(owner, FAULT_MEMORY, "out of memory");
        if (i)
            pool_set_budget(team->members[i].pool, pool_budget(owner));
    }
    for (struct member *member = team->members + 1; member < team->members + size; member++)
        member->has_thread = host_start_thread(&member->thread, serve, member);
    return team;
}

struct pool *team_pool(const struct team *team, uint32_t member) {
    return team->members[member].pool;
}

void team_run(struct team *team, void (*job)(void *context, uint32_t member), void *context, bool small) {
    team->job = job;
    team->context = context;
    const uint32_t finished = team->finished_rounds;
    team->parts_left = team->size;
    for (uint32_t i = 0; i < team->size; i++)
        team->members[i].unclaimed = true;
    if (!small) {
        team->rounds++;
        wake_all(team);
    }
    for (uint32_t i = 0; i < team->size; i++)
        take_part(&team->members[i]);
    await_change(team, &team->finished_rounds, finished);
    for (uint32_t i = 0; i < team->size; i++)
        if (team->members[i].failed)
            pool_raise(team->members[0].pool, &team->members[i].fault);
}
