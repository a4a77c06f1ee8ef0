#include "engine/forward/spread/partitioning.h"

#include "base/random.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLED_NODES = 2048, MOVES_FOR_EACH_NODE = 32, MOST_CANDIDATES = 512, DRAWS_FOR_EACH_CANDIDATE = 48 };

// Unevenness is the variance of the ranks' loads over the square of their mean. With all on one rank it is size - 1,
// and each independent term multiplies it by a factor of its own. No term is trusted to do more than the second
// constant says, since one that is even in the sample by chance will not stay so.
static const double wanted_unevenness = 0.001, least_factor = 0.125;

// Of the moves that the hash would send. Terms that send more are not worth the risk.
static const double most_traffic = 0.9;

// As a share of the moves: even a term that no sampled move changes may change later.
static const double least_cost = 0.005;

struct candidate {
    struct partition_term term;
    double factor, merit;
};

struct sample {
    struct pool *pool;
    uint32_t words, size;
    state_vector states;
    state_vector sources, targets; // of their moves
    uint32_t *loads;               // room for one for each rank
};

static void take_sample(struct sample *sample, const struct search *search) {
    struct expander *expander = &search->crew.workers[0]->expander;
    struct successors *successors = &expander->successors;
    const index_vector *level = &search->waiting.level;
    const uint32_t count =
        (uint32_t)min64(SAMPLED_NODES / (int64_t)weight_of_state(search->task->network), level->count);
    struct node_view view;
    successors->faults = FAULTS_IGNORED;
    for (uint32_t i = 0; i < count; i++) {
        passed_decode(&search->passed, level->items[(uint64_t)i * level->count / count], &view,
                      expander->intake.scratch);
        PUSH(sample->pool, &sample->states, view.state);
        successors_begin(successors, view.state, &view.frame, expander->intake.scratch);
        while (sample->targets.count < (i + 1) * MOVES_FOR_EACH_NODE && successors_next(successors)) {
            PUSH(sample->pool, &sample->sources, view.state);
            PUSH(sample->pool, &sample->targets, COPY_ARRAY(sample->pool, successors->target, sample->words));
        }
    }
}

// Of the loads, which it clears.
static double unevenness(const struct sample *sample) {
    double squares = 0;
    for (uint32_t rank = 0; rank < sample->size; rank++) {
        squares += (double)sample->loads[rank] * sample->loads[rank];
        sample->loads[rank] = 0;
    }
    return squares * sample->size / sample->states.count / sample->states.count - 1;
}

// How often a term's bits have each value, and go from each to each.
struct census {
    uint32_t states[TERM_VALUES], moves[TERM_VALUES][TERM_VALUES];
};

static struct candidate judge(const struct sample *sample, const struct census *census, struct partition_term term) {
    uint32_t changes = 0;
    for (uint32_t value = 0; value <= term.mask; value++) {
        sample->loads[term.summands[value]] += census->states[value];
        for (uint32_t next = 0; next <= term.mask; next++)
            changes += term.summands[value] != term.summands[next] ? census->moves[value][next] : 0;
    }
    const double factor = fmax(least_factor, unevenness(sample) / (sample->size - 1));
    return (struct candidate){term, factor, -log(factor) / (least_cost + (double)changes / sample->targets.count)};
}

static struct candidate best_term_for(const struct sample *sample, const struct packing *packing,
                                      struct random *random) {
    struct partition_term term = {packing->word, packing->shift, .mask = packing->mask % TERM_VALUES};
    struct census census = {{0}, {{0}}};
    struct candidate best = {term, 1, 0};
    FOR_EACH (state, &sample->states)
        census.states[partition_term_value(&term, *state)]++;
    for (uint32_t i = 0; i < sample->targets.count; i++)
        census.moves[partition_term_value(&term, sample->sources.items[i])]
                    [partition_term_value(&term, sample->targets.items[i])]++;
    for (uint32_t draw = 0; draw < DRAWS_FOR_EACH_CANDIDATE; draw++) {
        for (uint32_t value = 0; value <= term.mask; value++)
            term.summands[value] = (uint16_t)random_below(random, sample->size);
        const struct candidate drawn = judge(sample, &census, term);
        best = drawn.merit > best.merit ? drawn : best;
    }
    return best;
}

static int by_merit(const void *a, const void *b) {
    const double left = ((const struct candidate *)a)->merit;
    const double right = ((const struct candidate *)b)->merit;
    return (left < right) - (left > right);
}

// Terms may depend on each other, so their sum is tried too. It may be as uneven as chance makes a sample.
static bool is_even(const struct sample *sample, const struct partition *partition) {
    FOR_EACH (state, &sample->states)
        sample->loads[partition_owner(partition, *state)]++;
    return unevenness(sample) <= wanted_unevenness + 2.0 * (sample->size - 1) / sample->states.count;
}

static bool saves_traffic(const struct sample *sample, const struct partition *partition) {
    uint32_t sent = 0;
    for (uint32_t i = 0; i < sample->targets.count; i++)
        sent += partition_owner(partition, sample->sources.items[i]) !=
                partition_owner(partition, sample->targets.items[i]);
    return sent <= most_traffic * sample->targets.count * (sample->size - 1) / sample->size;
}

static bool find_terms(const struct sample *sample, const struct network *network, struct partition *partition) {
    const uint32_t count = (uint32_t)min64(MOST_CANDIDATES, network->packings.count);
    struct candidate *candidates = NEW_ARRAY(sample->pool, struct candidate, count);
    struct random random = {0};
    double expected = sample->size - 1;
    for (uint32_t i = 0; i < count; i++)
        candidates[i] =
            best_term_for(sample, &network->packings.items[(uint64_t)i * network->packings.count / count], &random);
    qsort(candidates, count, sizeof *candidates, by_merit);
    for (uint32_t i = 0; i < count && i < MOST_PARTITION_TERMS; i++) {
        partition->terms[partition->term_count++] = candidates[i].term;
        expected *= candidates[i].factor;
        if (expected <= wanted_unevenness && is_even(sample, partition))
            return saves_traffic(sample, partition);
    }
    return false;
}

void partition_choose(const struct search *search, struct partition *partition) {
    struct pool *pool = pool_child(search->task->pool);
    struct sample sample = {pool, partition->state_words, partition->size,
                            .loads = NEW_ARRAY(pool, uint32_t, partition->size)};
    take_sample(&sample, search);
    if (sample.targets.count == 0 || !find_terms(&sample, search->task->network, partition))
        partition->term_count = 0;
    pool_destroy(pool);
}
