// The discrete states of a search, in a hash table. The hash assigns a state to one shard, which shares nothing with
// the others. Any number of threads may look up and add at once, each with a writer of its own.
#ifndef ZONESTEP_STORE_DISCRETE_STATES_H
#define ZONESTEP_STORE_DISCRETE_STATES_H

#include "store/node_list.h"

// `nodes` and `listed` change only under the latch.
struct record {
    uint32_t layout;
    atomic_uint zone;  // the latest that was stored, which also gives the shape
    atomic_uint nodes; // the only one, or if `listed` a list of them; 0 for none
    atomic_bool listed;
    atomic_bool misses_goal; // known to, at any clock values
    latch_t latch;
    state_word state[];
};

struct shard;
struct table;

struct discrete_states {
    uint32_t state_words, shard_count;
    struct shard *shards;
    bool shared;
    struct slab slab;
    uint32_t extra_sixteenths; // that a large table may fill; see discrete_grow_like()
};

// What one thread needs to add to a store.
struct writer {
    struct slab_supply supply;
    struct slab_cursor records, nodes, blobs;
    struct zone_keeper zones;
    struct list_maker lists;
    latch_t *held;                   // to be released if the thread raises
    VECTOR(struct table *) outgrown; // other threads may still be reading these
    int64_t node_count;              // added, less covered
    uint32_t spare_nodes;
};

// A lookup: its hash, and its record or 0.
struct lookup {
    uint32_t hash, record;
};

// Starts with one shard, for one thread.
void discrete_init(struct discrete_states *records, struct pool *pool, uint32_t state_words);

// These two are for times when no other thread is at work.
void discrete_share(struct discrete_states *records, struct pool *pool, uint32_t thread_count);
void writer_tidy(struct writer *writer);

// Grows one thread's part of the shards, if they are getting full. It pays to let all threads do this at one time.
void discrete_make_room(struct discrete_states *records, struct writer *writer, uint32_t thread);

// For one of several stores that have `mean` states on average. If it has more, its table grows later, within limits,
// so that it takes no more memory than theirs.
void discrete_grow_like(struct discrete_states *records, uint64_t mean);

struct lookup discrete_find(const struct discrete_states *records, const state_word *state);

// The same for states that lie one after another. Their waits for memory overlap.
void discrete_find_all(const struct discrete_states *records, const state_word *states, uint32_t count,
                       struct lookup *lookups);

// For a state that was not found, and may have been added since.
struct lookup discrete_find_again(const struct discrete_states *records, const state_word *state, struct lookup lookup);

// For a state that was not found. Returns false if another thread has added it since.
bool discrete_add(struct discrete_states *records, struct writer *writer, const state_word *state, uint32_t layout,
                  uint32_t zone, struct lookup *lookup);

uint64_t discrete_count(const struct discrete_states *records);

// Appends up to so many records, which are as good as drawn at random.
void discrete_sample(const struct discrete_states *records, struct pool *pool, uint32_t count, index_vector *sample);

static inline void writer_take(const struct discrete_states *records, struct writer *writer, latch_t *latch) {
    if (records->shared)
        latch_take(writer->held = latch);
}

static inline void writer_release(struct writer *writer) {
    if (writer->held)
        latch_release(writer->held);
    writer->held = NULL;
}

#endif
