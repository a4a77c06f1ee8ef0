#include "engine/forward/spread/guest.h"

void guest_write(struct wire *wire, const struct passed_list *passed, uint32_t node) {
    const struct coded_zone zone = coded_zone_at(&passed->blobs, passed_node(passed, node)->zone);
    CARRY(wire, node);
    wire_write(wire, passed_record_of(passed, node)->state, passed->records.state_words * sizeof(state_word));
    wire_write(wire, zone.code, code_size(zone.shape));
}

static void read_zone(struct wire *wire, struct writer *writer, uint32_t shape, struct guest *guest) {
    const struct slab *blobs = writer->blobs.slab;
    const size_t size = code_size(frame_shape(blobs, shape));
    if (guest->zone_room < sizeof(struct stored_zone) + size) {
        guest->zone_room = 2 * (sizeof(struct stored_zone) + size);
        guest->zone = blob_create(&writer->blobs, pool_allocate(wire->pool, guest->zone_room), guest->zone_room);
    }
    stored_zone_at(blobs, guest->zone)->shape = shape;
    wire_carry(wire, stored_zone_at(blobs, guest->zone)->code, size);
}

uint32_t guest_read(struct wire *wire, uint32_t rank, struct worker *worker, struct guest *guest) {
    const struct passed_list *passed = worker->expander.intake.passed;
    struct writer *writer = worker->expander.intake.writer;
    guest->record = guest->record ? guest->record : slab_allocate(&writer->records, 1);
    guest->node = guest->node ? guest->node : slab_allocate(&writer->nodes, 1);
    struct record *record = passed_record(passed, guest->record);
    struct node *node = passed_node(passed, guest->node);
    guest->home.rank = rank;
    CARRY(wire, guest->home.node);
    wire_carry(wire, record->state, passed->records.state_words * sizeof(state_word));
    const struct frame_parts parts = worker_frame_parts(worker, record->state);
    read_zone(wire, writer, parts.shape, guest);
    *record = (struct record){parts.layout, guest->zone, guest->node, .listed = false};
    memset(node, 0, passed->nodes.unit);
    node->record = guest->record;
    node->zone = guest->zone;
    return guest->node;
}
