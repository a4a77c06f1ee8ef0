#include "engine/forward/spread/delivery.h"

// A message is a series of parcels: the sizes in words, the rows, and the zones.
enum { WORD_ROWS, WORD_ZONES, HEADER_WORDS };

void delivery_init(struct delivery *delivery, struct search *search) {
    struct pool *pool = search->task->pool;
    const uint32_t size = search->peers->partition.size;
    *delivery = (struct delivery){search, NEW_ARRAY(pool, struct wire, size),
                                  .messages = NEW_ARRAY(pool, struct message, size)};
    for (uint32_t rank = 0; rank < size; rank++)
        delivery->wires[rank].pool = pool;
}

static struct outbox *outbox_of(const struct delivery *delivery, uint32_t member) {
    return delivery->search->crew.workers[member]->expander.intake.outbox;
}

size_t delivery_fullest(const struct delivery *delivery) {
    size_t fullest = 0;
    for (uint32_t rank = 0; rank < delivery->search->peers->partition.size; rank++) {
        size_t size = 0;
        for (uint32_t member = 0; member < delivery->search->crew.count; member++)
            size += parcel_size(&outbox_of(delivery, member)->parcels[rank]);
        fullest = size > fullest ? size : fullest;
    }
    return fullest;
}

static void pack_parcel(struct wire *wire, struct parcel *parcel) {
    const uint32_t header[HEADER_WORDS] = {[WORD_ROWS] = parcel->rows.count, [WORD_ZONES] = parcel->zones.count};
    if (parcel->rows.count == 0)
        return;
    wire_write(wire, header, sizeof header);
    wire_write(wire, parcel->rows.items, parcel->rows.count * sizeof(uint32_t));
    wire_write(wire, parcel->zones.items, parcel->zones.count * sizeof(uint32_t));
    parcel_clear(parcel);
}

void delivery_pack(struct delivery *delivery) {
    for (uint32_t rank = 0; rank < delivery->search->peers->partition.size; rank++) {
        struct wire *wire = &delivery->wires[rank];
        wire->written.count = 0;
        for (uint32_t member = 0; member < delivery->search->crew.count; member++) {
            struct outbox *outbox = outbox_of(delivery, member);
            delivery->sent.zones += outbox->parcels[rank].rows.count / outbox->row_words;
            pack_parcel(wire, &outbox->parcels[rank]);
        }
        delivery->messages[rank] = wire_message(wire, MESSAGE_PARCELS);
        delivery->sent.bytes += wire->written.count;
    }
}

static struct shipped_zone *shipped_at(const struct opened_parcel *parcel, uint32_t place) {
    return (struct shipped_zone *)(parcel->zones + place);
}

static uint32_t handle_of(const struct shipped_zone *zone) {
    return atomic_load_explicit(&zone->handle, memory_order_acquire);
}

// Returns the handle again.
static uint32_t note_handle(struct shipped_zone *zone, uint32_t handle) {
    atomic_store_explicit(&zone->handle, handle ? handle : NONE, memory_order_release);
    return handle;
}

static uint32_t take_local_zone(struct intake *intake, struct shipped_zone *shipped) {
    const uint32_t *size = (const uint32_t *)shipped->code;
    uint32_t handle = handle_of(shipped);
    if (!handle)
        handle = note_handle(shipped, zone_keeper_share_bytes(&intake->writer->zones, size + 1, *size));
    return handle && handle != NONE ? handle : local_zones_put_bytes(&intake->local_zones, size + 1, *size);
}

static void store_row(struct worker *worker, const struct opened_parcel *parcel, const uint32_t *row,
                      struct lookup lookup) {
    struct intake *intake = &worker->expander.intake;
    const struct passed_list *passed = intake->passed;
    const uint32_t *columns = row + intake->outbox->state_words;
    struct shipped_zone *shipped = shipped_at(parcel, columns[COLUMN_ZONE]);
    const uint32_t handle = handle_of(shipped);
    struct destination to = {row,
                             .lookup = lookup.record ? lookup : discrete_find_again(&passed->records, row, lookup)};
    const struct record *record = to.lookup.record ? passed_record(passed, to.lookup.record) : NULL;
    if (record && record_zone(record) == handle)
        return;
    to.parts = record ? passed_frame_parts(passed, record) : worker_frame_parts(worker, row);
    struct coded_zone code = {frame_shape(&passed->blobs, to.parts.shape), shipped->code, handle == NONE ? 0 : handle};
    if (!handle)
        code.handle = note_handle(shipped, zone_keeper_share(&intake->writer->zones, &code));
    const bool has_all_columns = outbox_has_all_columns(intake->outbox);
    const struct origin origin = {(uint16_t)parcel->rank, (uint16_t)(has_all_columns ? columns[COLUMN_LENGTH] : 1)};
    intake->parent = columns[COLUMN_PARENT];
    intake->shipped = &origin;
    const uint32_t node = intake_store(intake, &to, &code, NULL);
    intake->parent = 0;
    intake->shipped = NULL;
    if (node && has_all_columns && columns[COLUMN_LOCAL_ZONE] != NONE)
        *passed_node(passed, node)->local_zone =
            take_local_zone(intake, shipped_at(parcel, columns[COLUMN_LOCAL_ZONE]));
}

// As with a batch of moves, the waits for memory overlap.
static void store_rows(struct worker *worker, const struct opened_parcel *parcel, uint32_t first, uint32_t count) {
    struct expander *expander = &worker->expander;
    const struct passed_list *passed = expander->intake.passed;
    const uint32_t state_words = expander->intake.outbox->state_words;
    const size_t row_words = expander->intake.outbox->row_words;
    const uint32_t *rows = parcel->rows + (first - parcel->first) * row_words;
    struct lookup lookups[ITEMS_IN_A_RUN];
    pool_poll(expander->intake.pool);
    RESERVE(expander->intake.pool, &expander->own_targets, (size_t)count * state_words);
    for (size_t i = 0; i < count; i++)
        state_words_copy(state_words, expander->own_targets.items + i * state_words, rows + i * row_words);
    discrete_find_all(&passed->records, expander->own_targets.items, count, lookups);
    for (uint32_t i = 0; i < count; i++)
        if (lookups[i].record)
            passed_prefetch(passed, passed_record(passed, lookups[i].record));
    for (uint32_t i = 0; i < count; i++)
        store_row(worker, parcel, rows + i * row_words, lookups[i]);
}

static const struct opened_parcel *parcel_with_row(const struct delivery *delivery, uint32_t row) {
    const struct opened_parcel *parcel = delivery->opened.items;
    for (uint32_t count = delivery->opened.count; count > 1; count -= count / 2)
        parcel += parcel[count / 2].first <= row ? count / 2 : 0;
    return parcel;
}

static void store_arrivals(void *context, struct worker *worker, uint32_t first, uint32_t end) {
    while (first < end) {
        const struct opened_parcel *parcel = parcel_with_row(context, first);
        const uint32_t count = (uint32_t)min64(ITEMS_IN_A_RUN, min64(end, parcel->end) - first);
        store_rows(worker, parcel, first, count);
        first += count;
    }
}

// Returns how many rows there are now.
static uint32_t open_parcels(struct delivery *delivery, uint32_t rank, struct message message, uint32_t count) {
    for (size_t at = 0; at < message.size / sizeof(uint32_t);) {
        uint32_t *header = (uint32_t *)message.bytes + at;
        const uint32_t end = count + header[WORD_ROWS] / outbox_of(delivery, 0)->row_words;
        PUSH(
            delivery->search->task->pool, &delivery->opened,
            (struct opened_parcel){header + HEADER_WORDS, header + HEADER_WORDS + header[WORD_ROWS], rank, count, end});
        at += (size_t)HEADER_WORDS + header[WORD_ROWS] + header[WORD_ZONES];
        count = end;
    }
    return count;
}

void delivery_unpack(struct delivery *delivery, const struct message *arrived) {
    struct search *search = delivery->search;
    uint32_t count = 0;
    delivery->opened.count = 0;
    for (uint32_t rank = 0; rank < search->peers->partition.size; rank++)
        count = open_parcels(delivery, rank, arrived[rank], count);
    if (count == 0)
        return;
    crew_run(&search->crew, count, store_arrivals, delivery);
    search_collect(search);
}
