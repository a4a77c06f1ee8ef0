#include "engine/forward/outbox.h"

enum { KNOWN_ORDER = 12 };

struct outbox *outbox_create(struct pool *pool, const struct partition *partition, const struct waiting_list *waiting) {
    const uint32_t state_words = waiting->network->state_words;
    const bool has_all_columns = waiting->stages || waiting->passed->has_local_zones;
    const struct outbox outbox = {pool,
                                  *partition,
                                  waiting,
                                  state_words,
                                  state_words + (has_all_columns ? ALL_COLUMNS : USUAL_COLUMNS),
                                  NEW_ARRAY(pool, struct parcel, partition->size)};
    return pool_copy(pool, &outbox, sizeof outbox);
}

struct origin outbox_origin(const struct outbox *outbox, uint32_t parent, const state_word *state) {
    const struct waiting_list *waiting = outbox->waiting;
    const uint32_t length =
        waiting->stages && parent
            ? waiting_list_step_length(waiting, passed_record_of(waiting->passed, parent)->state, state)
            : 1;
    return (struct origin){(uint16_t)outbox->partition.rank, (uint16_t)min64(length, UINT16_MAX)};
}

static void append_bytes(struct outbox *outbox, struct parcel *parcel, const void *bytes, size_t size) {
    const uint32_t words = (uint32_t)(size / sizeof(uint32_t)) + (size % sizeof(uint32_t) != 0);
    RESERVE(outbox->pool, &parcel->zones, words + 1);
    parcel->zones.items[parcel->zones.count + size / sizeof(uint32_t)] = 0;
    memcpy(parcel->zones.items + parcel->zones.count, bytes, size);
    parcel->zones.count += words;
}

static uint32_t add_zone(struct outbox *outbox, struct parcel *parcel, const struct coded_zone *zone) {
    const uint32_t place = parcel->zones.count;
    PUSH(outbox->pool, &parcel->zones, zone->handle ? 0 : NONE);
    append_bytes(outbox, parcel, zone->code, code_size(zone->shape));
    return place;
}

static struct known_zone *known_zone_for(struct outbox *outbox, struct parcel *parcel, uint32_t handle) {
    if (!parcel->known)
        parcel->known = NEW_ARRAY(outbox->pool, struct known_zone, 1U << KNOWN_ORDER);
    return &parcel->known[handle * 0x9E3779B1U >> (32 - KNOWN_ORDER)];
}

static inline uint32_t place_of_zone(struct outbox *outbox, struct parcel *parcel, const struct coded_zone *zone) {
    if (!zone->handle)
        return add_zone(outbox, parcel, zone);
    struct known_zone *known = known_zone_for(outbox, parcel, zone->handle);
    if (known->handle != zone->handle)
        *known = (struct known_zone){zone->handle, add_zone(outbox, parcel, zone)};
    return known->place;
}

void outbox_add(struct outbox *outbox, struct parcel *parcel, uint32_t parent, const state_word *state,
                const struct coded_zone *zone) {
    RESERVE(outbox->pool, &parcel->rows, outbox->row_words);
    uint32_t *row = parcel->rows.items + parcel->rows.count;
    uint32_t *columns = row + outbox->state_words;
    state_words_copy(outbox->state_words, row, state);
    columns[COLUMN_PARENT] = parent;
    columns[COLUMN_ZONE] = place_of_zone(outbox, parcel, zone);
    if (outbox_has_all_columns(outbox)) {
        columns[COLUMN_LENGTH] = outbox_origin(outbox, parent, state).length;
        columns[COLUMN_LOCAL_ZONE] = NONE;
    }
    parcel->rows.count += outbox->row_words;
}

void outbox_add_local_zone(struct outbox *outbox, struct parcel *parcel, const struct blob *zone) {
    parcel->rows.items[parcel->rows.count - ALL_COLUMNS + COLUMN_LOCAL_ZONE] = parcel->zones.count;
    PUSH(outbox->pool, &parcel->zones, zone->shared ? 0 : NONE);
    PUSH(outbox->pool, &parcel->zones, zone->size);
    append_bytes(outbox, parcel, zone->bytes, zone->size);
}

void parcel_clear(struct parcel *parcel) {
    if (parcel->known && parcel->rows.count)
        memset(parcel->known, 0, sizeof *parcel->known << KNOWN_ORDER);
    parcel->rows.count = parcel->zones.count = 0;
}
