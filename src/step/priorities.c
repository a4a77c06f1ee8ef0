// Priorities. The blocked clock values are cut away along the blockers' own constraints, never along ones derived from
// them, so each remaining piece is as coarse as the clock ceilings assume.
#include "step/moves.h"

struct ranked_move {
    struct move move;
    int64_t rank;
    bool possible;
    uint32_t first_enabling, enabling_count;
};

struct ranking {
    struct stepper *stepper;
    VECTOR(struct ranked_move) moves;
    constraint_vector enabling;
};

// By channel first, then by the highest process.
static int64_t rank_of(struct stepper *stepper, const struct move *move) {
    const struct network *network = stepper->network;
    const uint32_t *edges = move_edges(stepper, move);
    const struct edge *first = &network->edges.items[edges[0]];
    const uint32_t channel = first->channel ? stepper_channel(stepper, first) : NONE;
    int32_t process_priority = 0;
    for (uint32_t i = 0; i < move->edge_count; i++)
        process_priority =
            max32(process_priority, network->processes.items[network->edges.items[edges[i]].process].priority);
    return (int64_t)(channel == NONE ? 0 : network->channels.items[channel].priority) * INT32_MAX + process_priority;
}

static void add_unblocked(struct ranking *ranking, const struct ranked_move *candidate, uint32_t next) {
    struct stepper *stepper = ranking->stepper;
    while (next < ranking->moves.count &&
           !(ranking->moves.items[next].possible && ranking->moves.items[next].rank > candidate->rank))
        next++;
    if (next == ranking->moves.count) {
        stepper_add_move(stepper, candidate->move);
        return;
    }
    pool_poll(stepper->pool);
    const struct ranked_move *blocker = &ranking->moves.items[next];
    const uint32_t chosen = stepper->chosen_guard.count;
    for (uint32_t i = 0; i < blocker->enabling_count; i++) {
        const struct constraint constraint = ranking->enabling.items[blocker->first_enabling + i];
        if (stepper_choose(stepper, constraint_negate(constraint))) {
            add_unblocked(ranking, candidate, next + 1);
            stepper->chosen_guard.count--;
        }
        if (!stepper_choose(stepper, constraint))
            break;
    }
    stepper->chosen_guard.count = chosen;
}

void stepper_apply_priorities(struct stepper *stepper) {
    struct pool *pool = stepper->pool;
    struct ranking ranking = {.stepper = stepper};
    int64_t lowest = INT64_MAX;
    FOR_EACH (move, &stepper->moves) {
        PUSH(pool, &ranking.moves, (struct ranked_move){.move = *move, .rank = rank_of(stepper, move)});
        lowest = min64(lowest, LAST(&ranking.moves).rank);
    }
    FOR_EACH (ranked, &ranking.moves) {
        ranked->first_enabling = ranking.enabling.count;
        ranked->possible = ranked->rank > lowest && stepper_enabling(stepper, &ranked->move, &ranking.enabling);
        ranked->enabling_count = ranking.enabling.count - ranked->first_enabling;
    }
    stepper->moves.count = 0;
    FOR_EACH (ranked, &ranking.moves) {
        const struct constraints guard = move_guard(stepper, &ranked->move);
        stepper->chosen_guard.count = 0;
        FOR_EACH (constraint, &guard)
            PUSH(pool, &stepper->chosen_guard, *constraint);
        add_unblocked(&ranking, ranked, 0);
    }
    RELEASE(pool, &ranking.moves);
    RELEASE(pool, &ranking.enabling);
}
