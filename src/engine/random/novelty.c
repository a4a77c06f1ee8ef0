#include "engine/random/novelty.h"

enum {
    COUNTED_ORDER = 16,
    MOST_CHECKPOINTS = 64,
    FURTHEST_CHECKPOINT = 4096, // in steps from the start; each keeps its own
    COPIED_FOR_EACH_STEP = 64,  // moves that take about as long to copy as one does to take
};

static uint32_t feature_of(uint32_t packing, state_word value) {
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    return (uint32_t)((value * golden + packing) * golden >> (64 - COUNTED_ORDER));
}

// Counts the values that a step gives, and returns the rarest, or NONE.
static uint32_t count_features(struct novelty *novelty, const struct plan *plan) {
    const struct network *network = novelty->run->task.network;
    const struct word_change *const end = plan_changes(plan) + plan->change_count;
    uint32_t *counts = novelty->counts;
    uint32_t rarest = NONE;
    for (const struct word_change *change = plan_changes(plan); change < end; change++) {
        for (uint32_t i = network->first_packing[change->word]; i < network->first_packing[change->word + 1]; i++) {
            const struct packing *packing = &network->packings.items[i];
            if (!(~change->kept >> packing->shift & packing->mask))
                continue;
            const uint32_t feature = feature_of(i, change->bits >> packing->shift & packing->mask);
            counts[feature]++;
            rarest = rarest == NONE || counts[feature] < counts[rarest] ? feature : rarest;
        }
    }
    return rarest;
}

static uint64_t staleness(const struct novelty *novelty, const struct checkpoint *checkpoint) {
    return (uint64_t)novelty->counts[checkpoint->feature] * (1 + checkpoint->tries);
}

void novelty_observe(struct novelty *novelty) {
    const struct symbolic_run *run = novelty->run;
    const uint32_t length = run->at.moves.offsets.count;
    struct run_position *latest = &novelty->latest.position;
    if (length > FURTHEST_CHECKPOINT)
        return;
    if (!novelty->counts)
        novelty->counts = NEW_ARRAY(run->task.pool, uint32_t, 1U << COUNTED_ORDER);
    if (run->goal_reads > novelty->most_goal_reads) {
        novelty->most_goal_reads = run->goal_reads;
        run_position_assign(run, &novelty->nearest, &run->at, 0);
    }
    const uint32_t feature = count_features(novelty, move_list_at(&run->at.moves, length - 1));
    if (feature == NONE || novelty->counts[feature] > novelty->most_count)
        return;
    run_position_assign(run, latest, &run->at, novelty->has_latest ? latest->moves.offsets.count : 0);
    novelty->latest.feature = feature;
    novelty->most_count = novelty->counts[feature];
    novelty->has_latest = true;
}

static bool is_fresher(const struct novelty *novelty, const struct checkpoint *a, const struct checkpoint *b) {
    const uint64_t first = staleness(novelty, a);
    const uint64_t second = staleness(novelty, b);
    return first != second ? first < second : a->number > b->number;
}

static struct checkpoint *stalest(const struct novelty *novelty) {
    struct checkpoint *found = novelty->checkpoints.items;
    FOR_EACH (checkpoint, &novelty->checkpoints)
        found = is_fresher(novelty, found, checkpoint) ? checkpoint : found;
    return found;
}

static void keep_latest(struct novelty *novelty) {
    const bool has_room = novelty->checkpoints.count < MOST_CHECKPOINTS;
    if (has_room)
        PUSH(novelty->run->task.pool, &novelty->checkpoints, (struct checkpoint){.number = 0});
    struct checkpoint *place = has_room ? &LAST(&novelty->checkpoints) : stalest(novelty);
    const struct run_position spare = place->position;
    *place = (struct checkpoint){novelty->latest.position, novelty->latest.feature, 0, ++novelty->found};
    novelty->latest.position = spare;
}

void novelty_end_run(struct novelty *novelty) {
    if (novelty->has_latest)
        keep_latest(novelty);
    novelty->has_latest = false;
    novelty->most_count =
        novelty->checkpoints.count < MOST_CHECKPOINTS ? UINT64_MAX : staleness(novelty, stalest(novelty));
}

bool novelty_resume(struct novelty *novelty) {
    struct checkpoint *freshest = novelty->checkpoints.items;
    if (!freshest)
        return false;
    FOR_EACH (checkpoint, &novelty->checkpoints)
        freshest = is_fresher(novelty, checkpoint, freshest) ? checkpoint : freshest;
    const bool takes_nearest = novelty->nearest.state && novelty->resumed++ % 2;
    const struct run_position *position = takes_nearest ? &novelty->nearest : &freshest->position;
    freshest->tries += !takes_nearest;
    run_position_assign(novelty->run, &novelty->run->at, position, 0);
    novelty->run->work += 1 + position->frames.count / COPIED_FOR_EACH_STEP;
    return true;
}
