#include "engine/forward/intake.h"

// `zone` may be only one of the cells of what the node was made from.
static bool meets_goal(struct intake *intake, uint32_t node, const struct record *record, struct zone *zone) {
    const struct frame *frame = intake->goal->timed ? passed_frame(intake->passed, record, &intake->view.frame) : NULL;
    if (frame && (!zone || frame->diagonals.count)) {
        zone = intake->scratch;
        if (!passed_decode_valid(intake->passed, node, &intake->view, zone))
            return false;
    }
    evaluator_load(&intake->evaluator, record->state, frame);
    return evaluator_meets(&intake->evaluator, intake->goal, zone);
}

void intake_test_goal(struct intake *intake, uint32_t node, struct zone *zone) {
    struct record *record = passed_record(intake->passed, passed_node(intake->passed, node)->record);
    const uint32_t parent = intake->parent;
    if (atomic_load_explicit(&record->misses_goal, memory_order_relaxed))
        return;
    intake->parent = 0;
    if (meets_goal(intake, node, record, zone))
        PUSH(intake->pool, &intake->hits, node);
    else if (!intake->goal->timed)
        atomic_store_explicit(&record->misses_goal, true, memory_order_relaxed);
    intake->parent = parent;
}

struct coded_zone intake_encode(struct intake *intake, const struct frame *frame, const struct zone *zone) {
    encoder_run(&intake->encoder, frame, zone);
    return (struct coded_zone){frame, intake->encoder.codes.items, 0};
}

// Lets a node and the zone both become their hull. False if the node covers the zone already.
static bool grow_hull(struct intake *intake, uint32_t handle, const struct coded_zone *code, struct zone *zone) {
    struct node *node = passed_node(intake->passed, handle);
    if (code_compare(code->shape, code->code, passed_code(intake->passed, node->zone)) & ORDER_BELOW)
        return false;
    passed_decode_valid(intake->passed, handle, &intake->view, intake->scratch);
    if (!zone) {
        code_decode(&intake->view.frame, code->code, zone = intake->spare);
        if (!frame_apply_invariant(&intake->view.frame, zone))
            return false;
    }
    zone_hull(zone, intake->scratch);
    struct coded_zone hull = intake_encode(intake, code->shape, zone);
    passed_replace(intake->passed, intake->writer, node, &hull);
    if (node_status(node) == NODE_DONE)
        PUSH(intake->pool, &intake->arrivals.nodes, handle);
    node_set_status(node, NODE_WAITING);
    return true;
}

// Returns the node that must be held against the goal, or 0.
static uint32_t insert(struct intake *intake, uint32_t record, struct coded_zone *code, struct zone *zone) {
    const uint32_t hull = intake->keeps_hulls ? record_nodes(passed_record(intake->passed, record)) : 0;
    if (hull)
        return grow_hull(intake, hull, code, zone) && intake->goal && intake->goal->timed ? hull : 0;
    const struct insertion insertion = passed_insert(intake->passed, intake->writer, record, code, intake->parent);
    if (insertion.node)
        arrivals_add(intake->pool, &intake->arrivals, insertion);
    if (insertion.node && intake->outbox)
        *passed_origin(intake->passed, insertion.node) =
            intake->shipped
                ? *intake->shipped
                : outbox_origin(intake->outbox, intake->parent, passed_record(intake->passed, record)->state);
    return insertion.node;
}

uint32_t intake_store(struct intake *intake, struct destination *to, struct coded_zone *code, struct zone *zone) {
    struct passed_list *passed = intake->passed;
    if (!to->lookup.record && to->parcel) {
        outbox_add(intake->outbox, to->parcel, intake->parent, to->state, code);
        return 0;
    }
    if (!to->lookup.record && passed_add_record(passed, intake->writer, to->state, to->parts.layout, code, &to->lookup))
        PUSH(intake->pool, &intake->records, to->lookup.record);
    writer_take(&passed->records, intake->writer, &passed_record(passed, to->lookup.record)->latch);
    const uint32_t node = insert(intake, to->lookup.record, code, zone);
    writer_release(intake->writer);
    if (node && intake->goal && !intake->defers_goal)
        intake_test_goal(intake, node, zone);
    return node;
}

void intake_store_all(struct intake *intake, struct destination *to, const struct frame *frame, struct zone *zone) {
    encoder_run(&intake->encoder, frame, zone);
    for (uint32_t at = 0; at < intake->encoder.codes.count; at += code_size(frame))
        intake_store(intake, to, &(struct coded_zone){frame, intake->encoder.codes.items + at, 0}, zone);
}
