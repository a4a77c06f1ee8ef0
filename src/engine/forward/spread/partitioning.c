#include "engine/forward/spread/partitioning.h"

void partition_choose(struct pool *pool, const struct network *network, const struct passed_list *sample,
                      struct partition *partition) {
    (void)sample;
    state_word *mask = NEW_ARRAY(pool, state_word, network->state_words);
    for (uint32_t word = 0; word < network->state_words; word++) {
        mask[word] = UINT32_MAX;
        PUSH(pool, &partition->words, word);
    }
    partition->mask = mask;
}
