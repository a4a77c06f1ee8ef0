#include "store/growth.h"

#include "base/text.h"

#include <inttypes.h>

enum {
    FIRST_SIZE = 50000, // zones; and again whenever they have doubled
    SAMPLE_SIZE = 1000,
    MOST_SAMPLED_WORDS = 1000000,
    MOST_SAMPLED_CLOCKS = 64,
    NAMED = 3,
    MANY_ZONES = 3, // for each discrete state
};

struct culprit {
    const char *name;
    uint32_t values;
};

struct sample {
    struct pool *pool;
    const struct network *network;
    const struct passed_list *passed;
    index_vector records;
    uint32_t *hashes;            // one for each of those
    struct culprit worst[NAMED]; // in descending order
};

static uint32_t count_values(const struct sample *sample) {
    uint32_t count = 0;
    sort_indices(sample->hashes, sample->records.count);
    for (uint32_t i = 0; i < sample->records.count; i++)
        count += i == 0 || sample->hashes[i] != sample->hashes[i - 1];
    memset(sample->hashes, 0, sample->records.count * sizeof *sample->hashes);
    return count;
}

static void mix(uint32_t *hash, uint64_t value) {
    *hash = (uint32_t)(((uint64_t)*hash << 32 ^ value) * 0x9E3779B97F4A7C15U >> 32);
}

static void rank(struct sample *sample, struct culprit culprit) {
    for (struct culprit *place = sample->worst; place < sample->worst + NAMED; place++) {
        const struct culprit other = *place;
        *place = culprit.values > other.values ? culprit : other;
        culprit = culprit.values > other.values ? other : culprit;
    }
}

static const char *name_of_block(const struct sample *sample, uint32_t block) {
    const struct program *program = &sample->network->program;
    FOR_EACH (process, &sample->network->processes)
        if (program->slots.items[process->slot].block == block)
            return process->name;
    return block_name(sample->pool, program, block);
}

// The packings of a variable are neighbours.
static void rank_variables(struct sample *sample) {
    const struct network *network = sample->network;
    const struct slot *slots = network->program.slots.items;
    FOR_EACH (packing, &network->packings) {
        const uint32_t block = slots[packing->slot].block;
        for (uint32_t i = 0; i < sample->records.count; i++)
            mix(&sample->hashes[i], passed_record(sample->passed, sample->records.items[i])->state[packing->word] &
                                        packing->mask << packing->shift);
        const uint32_t values =
            packing + 1 == packing_end || slots[packing[1].slot].block != block ? count_values(sample) : 0;
        if (values > max64(1, sample->worst[NAMED - 1].values))
            rank(sample, (struct culprit){name_of_block(sample, block), values});
    }
}

// A clock's values are its bounds, against 0 and against the others.
static void rank_clocks(struct sample *sample) {
    const struct network *network = sample->network;
    struct zone *zone = NULL;
    struct node_view view;
    for (uint32_t clock = 1; clock < network->clocks.count && clock < MOST_SAMPLED_CLOCKS; clock++) {
        for (uint32_t i = 0; i < sample->records.count; i++) {
            const struct frame *frame =
                passed_frame(sample->passed, passed_record(sample->passed, sample->records.items[i]), &view.frame);
            const uint32_t node = passed_some_node(sample->passed, sample->records.items[i]);
            if (!node || !frame->places[clock] || frame->dimension > MOST_SAMPLED_CLOCKS)
                continue;
            zone = zone ? zone : zone_create(sample->pool, MOST_SAMPLED_CLOCKS);
            passed_decode(sample->passed, node, &view, zone);
            for (uint32_t other = 0; other < zone->dimension; other++)
                mix(&sample->hashes[i], (uint64_t)zone_at(zone, other, frame->places[clock]));
        }
        rank(sample, (struct culprit){network->clocks.items[clock], count_values(sample)});
    }
}

// Where nearly every sampled state has a value of its own, there are more.
static void list_worst(struct sample *sample, struct text *text, bool with_counts) {
    for (const struct culprit *culprit = sample->worst; culprit < sample->worst + NAMED && culprit->name; culprit++) {
        text_add(text, "%s%s", culprit == sample->worst ? "" : ", ", culprit->name);
        if (with_counts)
            text_add(text, " (%u%s)", culprit->values, 4 * culprit->values > sample->records.count ? "+" : "");
    }
    memset(sample->worst, 0, sizeof sample->worst);
}

void growth_report(struct pool *pool, const struct network *network, const struct passed_list *passed,
                   uint64_t *next_size) {
    const uint64_t zones = passed_node_count(passed);
    if (zones < FIRST_SIZE || zones < *next_size)
        return;
    *next_size = 2 * zones;
    struct sample sample = {pool_child(pool), network, passed, .records = {0}};
    struct text text = {.pool = sample.pool};
    discrete_sample(&passed->records, sample.pool,
                    (uint32_t)min64(SAMPLE_SIZE, 1 + MOST_SAMPLED_WORDS / (network->packings.count + 1)),
                    &sample.records);
    sample.hashes = NEW_ARRAY(sample.pool, uint32_t, sample.records.count);
    if (zones >= MANY_ZONES * discrete_count(&passed->records)) {
        text_add(&text, "%" PRIu64 " zones a state, by the clocks ", zones / discrete_count(&passed->records));
        rank_clocks(&sample);
        list_worst(&sample, &text, false);
    }
    rank_variables(&sample);
    if (sample.worst[0].name)
        text_add(&text, "%smost values: ", *text_string(&text) ? "; " : "");
    list_worst(&sample, &text, true);
    budget_set_growth(pool_budget(pool), text_string(&text));
    pool_destroy(sample.pool);
}
