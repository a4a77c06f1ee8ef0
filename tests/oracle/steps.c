// The transitions of one region, and the errors among them. Where the order of evaluation is open, any order may raise
// the error: a sender's guard needs no receiver, priorities hide no guard, and no invariant protects another's.
#include "oracle.h"

#include <limits.h>
#include <stdlib.h>

enum { MAX_OFFERS = MAX_PROCESSES * MAX_EDGES * MAX_PROCESSES, UNKNOWN_CHANNEL = -1 };

// An edge whose guard is not false, with a value for its select.
struct offer {
    const struct oracle_edge *edge;
    int process, selected, channel;
    bool committed;
    struct code *error; // in the guard or the channel
};

// The offers that make one transition, the sender's first.
struct party {
    const struct offer *members[MAX_PROCESSES];
    int count;
};

struct finder {
    const struct oracle_model *model;
    struct region *source;
    struct steps *steps;
    struct offer offers[MAX_OFFERS];
    int offer_count;
    bool committed;
    struct code *update_error; // in the step of the highest priority that has one
    int update_error_priority;
};

static struct interpreter interpreter_for(const struct oracle_model *model, struct region *region, int process) {
    return (struct interpreter){
        .model = model, .region = region, .instance = process - model->template_of[process]->first_process};
}

bool invariants_hold(const struct oracle_model *model, struct region *region, struct code **error) {
    bool all_hold = true;
    for (int process = 0; process < model->process_count; process++) {
        struct interpreter interpreter = interpreter_for(model, region, process);
        all_hold &= evaluate(&interpreter, model->template_of[process]->invariants[region->locations[process]]) &&
                    !interpreter.error;
        *error = *error ? *error : interpreter.error;
    }
    return all_hold;
}

static void add_offer(struct finder *finder, struct offer offer) {
    struct interpreter guard = interpreter_for(finder->model, finder->source, offer.process);
    struct interpreter channel = guard;
    if (offer.edge->selected)
        bind_variable(offer.edge->selected, offer.selected);
    if (!evaluate(&guard, offer.edge->guard) && !guard.error)
        return;
    if (offer.edge->channel)
        offer.channel = address_of(&channel, offer.edge->channel);
    if (channel.error)
        offer.channel = UNKNOWN_CHANNEL;
    offer.error = guard.error ? guard.error : channel.error;
    finder->offers[finder->offer_count++] = offer;
}

static void add_offers(struct finder *finder, int process) {
    const struct template *template = finder->model->template_of[process];
    const int location = (int)finder->source->locations[process];
    const bool committed = template->kinds[location] == LOCATION_COMMITTED;
    finder->committed |= committed;
    finder->steps->urgent |= template->kinds[location] != LOCATION_ORDINARY;
    for (const struct oracle_edge *edge = template->edges; edge < template->edges + template->edge_count; edge++) {
        const int choices = edge->selected ? value_count(finder->model, edge->selected) : 1;
        for (int selected = 0; !edge->omitted && edge->source == location && selected < choices; selected++)
            add_offer(finder, (struct offer){edge, process, selected, .committed = committed});
    }
}

static bool may_receive(const struct offer *receiver, const struct offer *sender) {
    return receiver->edge->channel && !receiver->edge->sends && receiver->process != sender->process &&
           receiver->edge->channel->variable == sender->edge->channel->variable &&
           (receiver->channel == sender->channel || receiver->channel == UNKNOWN_CHANNEL ||
            sender->channel == UNKNOWN_CHANNEL);
}

static void note_error(struct finder *finder, struct code *error, bool allowed) {
    finder->steps->averts_error |= !allowed;
    if (allowed && !finder->steps->error)
        finder->steps->error = error;
}

static void note_update_error(struct finder *finder, struct code *error, int priority, bool allowed) {
    finder->steps->averts_error |= !allowed;
    if (allowed && priority > finder->update_error_priority) {
        finder->update_error = error;
        finder->update_error_priority = priority;
    }
}

// Runs the updates of the members from `next` on, once for each choice of branches.
static void fire(struct finder *finder, const struct party *party, int next, struct step step, bool allowed) {
    struct code *error = NULL;
    if (next == party->count) {
        if (finder->steps->count == MAX_STEPS)
            abort();
        if (invariants_hold(finder->model, &step.target, &error) && allowed)
            finder->steps->items[finder->steps->count++] = step;
        if (error)
            note_update_error(finder, error, step.priority, allowed);
        return;
    }
    const struct offer *offer = party->members[next];
    for (int i = 0; i < offer->edge->branch_count; i++) {
        struct step taken = step;
        struct interpreter interpreter = interpreter_for(finder->model, &taken.target, offer->process);
        if (offer->edge->selected)
            bind_variable(offer->edge->selected, offer->selected);
        evaluate(&interpreter, offer->edge->update);
        evaluate(&interpreter, offer->edge->branches[i].update);
        taken.target.locations[offer->process] = (int8_t)offer->edge->branches[i].target;
        if (interpreter.error)
            note_update_error(finder, interpreter.error, step.priority, allowed);
        else
            fire(finder, party, next + 1, taken, allowed);
    }
}

static void finish_party(struct finder *finder, const struct party *party) {
    const struct code *channel = party->members[0]->edge->channel;
    struct step step = {.target = *finder->source};
    struct code *error = NULL;
    bool allowed = !finder->committed;
    for (int i = 0; i < party->count; i++) {
        const struct offer *member = party->members[i];
        const int priority = finder->model->template_of[member->process]->priority;
        step.priority = priority > step.priority ? priority : step.priority;
        step.movers |= 1U << member->process;
        allowed |= member->committed;
        error = error ? error : member->error;
    }
    step.priority += channel ? channel->variable->priority * MAX_TEMPLATES : 0;
    finder->steps->urgent |=
        channel && channel->variable->urgent && (channel->variable->broadcast ? !party->members[0]->error : !error);
    if (error)
        note_error(finder, error, allowed);
    else
        fire(finder, party, 0, step, allowed);
}

static struct party joined(struct party party, const struct offer *offer) {
    party.members[party.count++] = offer;
    return party;
}

static void add_broadcasts(struct finder *finder, struct party party, int process) {
    if (process == finder->model->process_count) {
        finish_party(finder, &party);
        return;
    }
    bool received = false;
    for (const struct offer *offer = finder->offers; offer < finder->offers + finder->offer_count; offer++) {
        if (offer->process == process && may_receive(offer, party.members[0])) {
            received = true;
            add_broadcasts(finder, joined(party, offer), process + 1);
        }
    }
    if (!received)
        add_broadcasts(finder, party, process + 1);
}

static void start_party(struct finder *finder, const struct offer *first) {
    const struct party alone = {{first}, 1};
    if (!first->edge->channel || first->error)
        finish_party(finder, &alone);
    if (!first->edge->channel)
        return;
    if (first->edge->channel->variable->broadcast) {
        add_broadcasts(finder, alone, 0);
        return;
    }
    for (const struct offer *offer = finder->offers; offer < finder->offers + finder->offer_count; offer++) {
        const struct party pair = joined(alone, offer);
        if (may_receive(offer, first))
            finish_party(finder, &pair);
    }
}

static void apply_priorities(struct finder *finder) {
    struct steps *steps = finder->steps;
    int highest = INT_MIN;
    int kept = 0;
    for (int i = 0; i < steps->count; i++)
        highest = steps->items[i].priority > highest ? steps->items[i].priority : highest;
    for (int i = 0; i < steps->count; i++)
        if (steps->items[i].priority == highest)
            steps->items[kept++] = steps->items[i];
    steps->count = kept;
    if (finder->update_error && finder->update_error_priority >= highest)
        note_error(finder, finder->update_error, true);
}

void find_steps(const struct oracle_model *model, struct region *source, struct steps *steps) {
    struct finder finder; // the offers are too many to clear for each region
    finder.model = model;
    finder.source = source;
    finder.steps = steps;
    finder.offer_count = steps->count = 0;
    finder.committed = steps->urgent = steps->averts_error = false;
    finder.update_error = steps->error = NULL;
    finder.update_error_priority = INT_MIN;
    for (int process = 0; process < model->process_count; process++)
        add_offers(&finder, process);
    for (const struct offer *offer = finder.offers; offer < finder.offers + finder.offer_count; offer++)
        if (!offer->edge->channel || offer->edge->sends)
            start_party(&finder, offer);
    apply_priorities(&finder);
}
