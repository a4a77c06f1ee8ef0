#include "base/team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>

// Rounds are short, so a thread that has finished its part stays awake for a while.
enum { YIELDS_BEFORE_SLEEP = 2000 };

struct member {
    struct team *team;
    uint32_t index;
    struct pool *pool;
    pthread_t thread;
    bool has_thread, failed;
    struct diagnostic fault;
};

struct team {
    uint32_t size, thread_count;
    void (*job)(void *context, uint32_t member); // NULL to end
    void *context;
    atomic_uint rounds, finished; // both only grow
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    struct member members[];
};

static void await(struct team *team, const atomic_uint *counter, uint32_t value) {
    for (uint32_t yields = 0; *counter != value && yields < YIELDS_BEFORE_SLEEP; yields++)
        sched_yield();
    if (*counter == value)
        return;
    pthread_mutex_lock(&team->mutex);
    while (*counter != value)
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

static void take_part(struct member *member) {
    member->failed = !pool_try(member->pool, do_job, member, &member->fault);
}

static void *serve(void *argument) {
    struct member *member = argument;
    struct team *team = member->team;
    for (uint32_t round = 1;; round++) {
        await(team, &team->rounds, round);
        if (!team->job)
            return NULL;
        take_part(member);
        const uint32_t all = round * team->thread_count;
        if (++team->finished == all)
            wake_all(team);
    }
}

static void disband(void *argument) {
    struct team *team = argument;
    team->job = NULL;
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

// Signals are the program's business, so the threads block them.
static void start_threads(struct team *team) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    for (struct member *member = team->members + 1; member < team->members + team->size; member++) {
        member->has_thread = pthread_create(&member->thread, NULL, serve, member) == 0;
        team->thread_count += member->has_thread;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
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
    start_threads(team);
    return team;
}

struct pool *team_pool(const struct team *team, uint32_t member) {
    return team->members[member].pool;
}

void team_run(struct team *team, void (*job)(void *context, uint32_t member), void *context, bool small,
              uint32_t *culprit) {
    team->job = job;
    team->context = context;
    if (!small) {
        team->rounds++;
        wake_all(team);
    }
    for (uint32_t i = 0; i < team->size; i++)
        if (small || !team->members[i].has_thread)
            take_part(&team->members[i]);
    await(team, &team->finished, team->rounds * team->thread_count);
    for (uint32_t i = 0; i < team->size; i++) {
        if (team->members[i].failed) {
            *culprit = i;
            pool_raise(team->members[0].pool, &team->members[i].fault);
        }
    }
}
