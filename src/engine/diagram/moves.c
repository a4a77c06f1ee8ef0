#include "engine/diagram/moves.h"

// The states and clock values that the bundles so far allow, and the seats that are still to be filled.
struct partial_move {
    dd_t states;
    const struct zone *zone;
    const struct bundle_seat *next, *end;
    uint32_t sender; // has no seat among those; or NONE
    bool is_allowed; // by the committed locations
};

void move_finder_init(struct move_finder *finder, struct seats *seats, struct move_visitor visitor) {
    struct rules *rules = seats->rules;
    *finder = (struct move_finder){seats, .visitor = visitor,
                                   .last_call = NEW_ARRAY(rules->pool, uint64_t, rules->network->rendezvous.count)};
    transitions_init(&finder->transitions, rules);
}

// Leaves a copy in `*cut` if the constraints cut the zone.
static bool apply_guard(const struct frame *frame, const struct zone *zone, struct constraints guard,
                        struct zone **cut) {
    FOR_EACH (constraint, &guard) {
        const struct constraint placed = frame_place(frame, *constraint);
        if (zone_implies(*cut ? *cut : zone, placed))
            continue;
        if (!zone_admits(*cut ? *cut : zone, placed))
            return false;
        *cut = *cut ? *cut : zone_clone(zone);
        zone_constrain(*cut, placed);
    }
    return true;
}

typedef void move_continuation(struct move_finder *finder, struct partial_move move);

// The relation of a move holds its guards, so the last bundle need not cut the states down.
static void take_bundle(struct move_finder *finder, struct partial_move move, const struct bundle *bundle, bool is_last,
                        move_continuation *go_on) {
    const struct rules *rules = finder->seats->rules;
    const struct edge_case *first = &bundle->cases.items[0];
    struct zone *cut = NULL;
    dd_spend(rules->manager, 1);
    move.is_allowed |= bundle->is_committed;
    if ((move.is_allowed || !is_last) && apply_guard(finder->frame, move.zone, first->guard.constraints, &cut) &&
        dd_meets(rules->manager, move.states, bundle->states)) {
        move.zone = cut ? cut : move.zone;
        move.states = is_last ? move.states : dd_and(rules->manager, move.states, bundle->states);
        PUSH(rules->pool, &finder->chosen, bundle);
        go_on(finder, move);
        finder->chosen.count--;
    }
    if (cut)
        zone_drop(cut);
}

static void fill_seats(struct move_finder *finder, struct partial_move move) {
    move.next += move.next != move.end && move.next->process == move.sender;
    if (move.next == move.end) {
        if (move.is_allowed)
            finder->visitor.visit(finder->visitor.context,
                                  transitions_find(&finder->transitions, &finder->chosen, move.states), move.states,
                                  move.zone);
        return;
    }
    const struct bundle_seat *seat = move.next++;
    FOR_EACH (bundle, &seat->bundles)
        take_bundle(finder, move, bundle, move.next == move.end, fill_seats);
}

static void fill_row(struct move_finder *finder, struct partial_move move, const struct seat_row *row) {
    move.next = row->seats.items;
    move.end = row->seats.count ? move.next + row->seats.count : move.next;
    fill_seats(finder, move);
}

// In a broadcast each process has a seat; otherwise one of them receives.
static void seat_receivers(struct move_finder *finder, struct partial_move move) {
    const uint32_t channel = finder->chosen.items[0]->cases.items[0].channel;
    const struct seat_row *row = seats_receivers(finder->seats, channel);
    if (finder->seats->rules->network->channels.items[channel].broadcast) {
        fill_row(finder, move, row);
        return;
    }
    FOR_EACH (seat, &row->seats) {
        move.next = seat;
        move.end = seat + 1;
        if (seat->process != move.sender)
            fill_seats(finder, move);
    }
}

// A sender without a channel may be an error even while others are committed, which the machine will tell.
static void start_moves(struct move_finder *finder, struct partial_move move, const struct bundle_seat *seat) {
    move.sender = seat->process;
    FOR_EACH (bundle, &seat->bundles) {
        const struct edge_case *first = &bundle->cases.items[0];
        const bool is_alone = first->channel == NONE;
        move.states = finder->visitor.states(finder->visitor.context);
        move.is_allowed = !finder->frame->committed || (is_alone && first->faulty);
        take_bundle(finder, move, bundle, is_alone, is_alone ? fill_seats : seat_receivers);
    }
}

void move_finder_run(struct move_finder *finder, uint32_t process, const struct frame *frame, const struct zone *zone) {
    const struct rules *rules = finder->seats->rules;
    const struct process *owner = &rules->network->processes.items[process];
    struct partial_move move = {.zone = zone, .sender = NONE, .is_allowed = !frame->committed};
    index_vector *present = &finder->locations;
    finder->frame = frame;
    finder->calls++;
    encoding_list_locations(rules->encoding, owner, finder->visitor.states(finder->visitor.context), rules->pool,
                            present);
    FOR_EACH (location, present) {
        start_moves(finder, move, seats_initiatives(finder->seats, *location));
        FOR_EACH (rendezvous, &rules->network->locations.items[*location].rendezvous) {
            if (finder->last_call[*rendezvous] == finder->calls)
                continue;
            finder->last_call[*rendezvous] = finder->calls;
            move.states = finder->visitor.states(finder->visitor.context);
            fill_row(finder, move, seats_parties(finder->seats, *rendezvous));
        }
    }
}
