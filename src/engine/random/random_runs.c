#include "engine/random/random_runs.h"

enum {
    SHORTEST_ORDER = 4, // runs have 16 steps or more
    LONGEST_ORDER = 17,
    ORDER_STEP = 2,
    RESUMED_STEPS = 32,
    WEIGHT_ORDERS = 10, // with a bias, one edge is up to 2^9 times as likely as another
};

struct random_runs *random_runs_create(const struct task *task, const struct formula *goal,
                                       const struct ceilings *ceilings) {
    struct random_runs *runs = NEW(task->pool, struct random_runs);
    runs->run = symbolic_run_create(task, goal, ceilings);
    runs->novelty.run = runs->run;
    return runs;
}

// The length that would have had the least work after one more run.
static uint32_t next_order(const struct random_runs *runs) {
    uint32_t best = SHORTEST_ORDER;
    for (uint32_t order = SHORTEST_ORDER; order <= LONGEST_ORDER; order += ORDER_STEP)
        if (runs->spent[order] + (1U << order) / 4 < runs->spent[best] + (1U << best) / 4)
            best = order;
    return best;
}

static bool begin_run(struct random_runs *runs) {
    novelty_end_run(&runs->novelty);
    const bool resumes = 2 * runs->spent[0] < runs->run->work && novelty_resume(&runs->novelty);
    runs->order = resumes ? 0 : next_order(runs);
    runs->spent[runs->order]++;
    runs->steps_left = resumes ? RESUMED_STEPS : 1U << runs->order;
    runs->bias = runs->count++ && random_below(&runs->random, 2) ? random_next(&runs->random) : 0;
    return resumes || symbolic_run_restart(runs->run);
}

// The same for an edge of a template in all its instances.
static uint64_t place_in_source(const struct edge *edge) {
    uint64_t place = edge->span.offset;
    for (const char *letter = edge->selection; *letter; letter++)
        place = place * 131 + (uint8_t)*letter;
    return place;
}

// Under every other bias, like processes prefer the same.
static uint32_t weight_of(const struct random_runs *runs, const struct plan *plan) {
    if (!runs->bias || plan->edge_count == 0)
        return 1;
    const uint32_t edge = plan_edges(plan)[0];
    struct random hash = {runs->bias +
                          (runs->bias % 2 ? edge : place_in_source(&runs->run->task.network->edges.items[edge]))};
    return 1U << random_below(&hash, WEIGHT_ORDERS);
}

// Draws among the choices until the zone allows one.
static bool take_step(struct random_runs *runs) {
    struct symbolic_run *run = runs->run;
    uint32_t total = 0;
    const struct plan_list *choices = symbolic_run_list(run);
    runs->weights.count = 0;
    FOR_EACH (plan, choices) {
        PUSH(run->task.pool, &runs->weights, weight_of(runs, *plan));
        total += LAST(&runs->weights);
    }
    while (total) {
        uint32_t choice = 0;
        for (uint32_t drawn = random_below(&runs->random, total); drawn >= runs->weights.items[choice]; choice++)
            drawn -= runs->weights.items[choice];
        if (symbolic_run_take(run, choice))
            return true;
        pool_poll(run->task.pool);
        total -= runs->weights.items[choice];
        runs->weights.items[choice] = 0;
    }
    return false;
}

bool random_runs_step(struct random_runs *runs) {
    const bool moved = runs->steps_left ? take_step(runs) : begin_run(runs);
    runs->spent[runs->order]++;
    runs->steps_left = moved ? runs->steps_left - 1 : 0;
    return moved;
}

bool random_runs_continue(struct random_runs *runs, uint64_t work) {
    while (runs->run->work < work) {
        const bool steps = runs->steps_left;
        if (!random_runs_step(runs))
            continue;
        if (symbolic_run_meets_goal(runs->run))
            return true;
        if (steps)
            novelty_observe(&runs->novelty);
    }
    return false;
}
