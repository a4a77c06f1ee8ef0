#include "engine/forward/crew.h"

enum { ITEMS_WORTH_THREADS = 512 };

// Neighbours in a level lead to the same states, so each thread starts far from the others.
struct portion {
    atomic_uint next;
    uint32_t end;
    char apart[CACHE_LINE];
};

// Each has a pool of its own, so that what it keeps changing shares no cache line with what others read.
static void add_worker(struct crew *crew, struct pool *parent) {
    struct writer *writer = passed_add_writer(crew->passed, crew->setup.task->pool, pool_child(parent));
    crew->workers[crew->count] = worker_create(&crew->setup, crew->passed, writer);
    crew->workers[crew->count]->number = crew->count;
    crew->count++;
}

void crew_init(struct crew *crew, struct search_setup setup, struct passed_list *passed, uint32_t thread_count) {
    struct pool *pool = setup.task->pool;
    *crew = (struct crew){setup, passed, thread_count, .workers = NEW_ARRAY(pool, struct worker *, thread_count)};
    RESERVE(pool, &passed->writers, thread_count); // so that no member raises on this pool
    add_worker(crew, pool);
}

static void add_member(void *argument) {
    struct crew *crew = argument;
    add_worker(crew, team_pool(crew->team, crew->count));
}

void crew_grow_for(struct crew *crew, uint32_t items) {
    struct pool *pool = crew->setup.task->pool;
    struct diagnostic fault;
    if (crew->team || crew->thread_count == 1 ||
        items <= (crew->setup.task->options.eager_threads ? 0 : ITEMS_WORTH_THREADS))
        return;
    crew->portions = NEW_ARRAY(pool, struct portion, crew->thread_count);
    crew->team = team_create(pool, crew->thread_count);
    while (crew->count < crew->thread_count)
        if (!pool_try(team_pool(crew->team, crew->count), add_member, crew, &fault))
            pool_raise(pool, &fault);
    discrete_share(&crew->passed->records, pool_child(pool), crew->thread_count);
}

struct round {
    struct crew *crew;
    uint32_t items, run_size;
    crew_job *job;
    void *context;
    uint32_t member;
};

// A thread that has finished its portion helps with the others.
static void do_portions(void *argument) {
    const struct round *round = argument;
    const struct crew *crew = round->crew;
    struct worker *worker = crew->workers[round->member];
    discrete_make_room(&crew->passed->records, worker->expander.intake.writer, round->member);
    for (uint32_t i = 0; i < crew->count; i++) {
        struct portion *portion = &crew->portions[(round->member + i) % crew->count];
        for (uint32_t first = 0; (first = atomic_fetch_add(&portion->next, round->run_size)) < portion->end;)
            round->job(round->context, worker, first, (uint32_t)min64(first + round->run_size, portion->end));
    }
}

// A thread that fails must not keep the others waiting for a latch, or at work.
static void take_part(void *context, uint32_t member) {
    struct round round = *(const struct round *)context;
    const struct intake *intake = &round.crew->workers[member]->expander.intake;
    struct diagnostic fault;
    round.member = member;
    if (pool_try(intake->pool, do_portions, &round, &fault))
        return;
    writer_release(intake->writer);
    for (uint32_t i = 0; i < round.crew->count; i++)
        round.crew->portions[i].next = round.items;
    pool_raise(intake->pool, &fault);
}

void crew_run(struct crew *crew, uint32_t items, crew_job *job, void *context) {
    struct round round = {crew, items, crew->setup.task->options.eager_threads ? 2 : ITEMS_IN_A_RUN, job, context, 0};
    if (!crew->team) {
        job(context, crew->workers[0], 0, items);
        return;
    }
    for (uint32_t i = 0; i < crew->count; i++) {
        crew->portions[i].next = i ? crew->portions[i - 1].end : 0;
        crew->portions[i].end = (uint32_t)((uint64_t)items * (i + 1) / crew->count);
    }
    team_run(crew->team, take_part, &round, items <= round.run_size);
}
