#include "engine/random/novelty.h"

enum {
    SEEN_ORDER = 20,
    MOST_CHECKPOINTS = 64,
    FURTHEST_CHECKPOINT = 4096, // in steps from the start; each keeps its own
    COPIED_FOR_EACH_STEP = 64,  // moves that take about as long to copy as one does to take
};

static bool see(struct novelty *novelty, uint32_t packing, state_word value) {
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    const uint64_t bit = (value * golden + packing) * golden >> (64 - SEEN_ORDER);
    const bool is_new = !(novelty->seen[bit / 64] >> bit % 64 & 1);
    novelty->seen[bit / 64] |= (uint64_t)1 << bit % 64;
    return is_new;
}

static bool see_change(struct novelty *novelty, const struct word_change *change) {
    const struct network *network = novelty->run->task.network;
    bool is_new = false;
    for (uint32_t i = network->first_packing[change->word]; i < network->first_packing[change->word + 1]; i++) {
        const struct packing *packing = &network->packings.items[i];
        if (~change->kept >> packing->shift & packing->mask)
            is_new |= see(novelty, i, change->bits >> packing->shift & packing->mask);
    }
    return is_new;
}

void novelty_observe(struct novelty *novelty) {
    const struct symbolic_run *run = novelty->run;
    const uint32_t length = run->at.moves.offsets.count;
    if (length > FURTHEST_CHECKPOINT)
        return;
    if (!novelty->seen)
        novelty->seen = NEW_ARRAY(run->task.pool, uint64_t, (1U << SEEN_ORDER) / 64);
    const struct plan *plan = move_list_at(&run->at.moves, length - 1);
    const bool is_nearer = run->goal_reads > novelty->most_goal_reads;
    bool is_new = is_nearer;
    novelty->most_goal_reads = (uint32_t)max64(novelty->most_goal_reads, run->goal_reads);
    if (is_nearer)
        run_position_assign(run, &novelty->nearest, &run->at, 0);
    for (uint32_t i = 0; i < plan->change_count; i++)
        is_new |= see_change(novelty, &plan_changes(plan)[i]);
    if (!is_new)
        return;
    run_position_assign(run, &novelty->latest, &run->at, novelty->has_latest ? novelty->latest.moves.offsets.count : 0);
    novelty->has_latest = true;
}

static bool is_fresher(const struct checkpoint *a, const struct checkpoint *b) {
    return a->tries != b->tries ? a->tries < b->tries : a->number > b->number;
}

void novelty_end_run(struct novelty *novelty) {
    if (!novelty->has_latest)
        return;
    if (novelty->checkpoints.count < MOST_CHECKPOINTS)
        PUSH(novelty->run->task.pool, &novelty->checkpoints, (struct checkpoint){.number = 0});
    struct checkpoint *oldest = novelty->checkpoints.items;
    FOR_EACH (checkpoint, &novelty->checkpoints)
        oldest = checkpoint->number < oldest->number ? checkpoint : oldest;
    const struct run_position spare = oldest->position;
    *oldest = (struct checkpoint){novelty->latest, 0, ++novelty->found};
    novelty->latest = spare;
    novelty->has_latest = false;
}

bool novelty_resume(struct novelty *novelty) {
    struct checkpoint *freshest = novelty->checkpoints.items;
    if (!freshest)
        return false;
    FOR_EACH (checkpoint, &novelty->checkpoints)
        freshest = is_fresher(checkpoint, freshest) ? checkpoint : freshest;
    const bool takes_nearest = novelty->nearest.state && novelty->resumed++ % 2;
    const struct run_position *position = takes_nearest ? &novelty->nearest : &freshest->position;
    freshest->tries += !takes_nearest;
    run_position_assign(novelty->run, &novelty->run->at, position, 0);
    novelty->run->work += 1 + position->frames.count / COPIED_FOR_EACH_STEP;
    return true;
}
