#include "analysis/derive.h"

#include "analysis/clock_facts.h"
#include "analysis/dataflow/forgetting.h"
#include "analysis/modes.h"
#include "analysis/ranges.h"
#include "analysis/value_names.h"
#include "model/annotations.h"

static void cover_value(struct program *program, uint32_t slot, int32_t value) {
    struct block *block = &program->blocks.items[program->slots.items[slot].block];
    block->written |= value != program->slots.items[slot].initial;
    block->values = (struct range){min32(block->values.low, value), max32(block->values.high, value)};
}

// Locations and starts give slots values that no assignment mentions.
static void infer_values(struct network *network) {
    struct program *program = &network->program;
    FOR_EACH (process, &network->processes) {
        const struct range own = {(int32_t)process->first_location,
                                  (int32_t)(process->first_location + process->location_count - 1)};
        struct slot *slot = &program->slots.items[process->slot];
        slot->range = own;
        program->blocks.items[slot->block] = (struct block){process->slot, 1, own, own, .written = true};
    }
    FOR_EACH (start, &network->starts)
        for (uint32_t i = 0; start->values && i < network->variables.count; i++)
            cover_value(program, network->variables.items[i], start->values[network->variables.items[i]]);
    for (uint32_t i = 0; network->annotations && i < network->annotations->open_starts.count; i++) {
        const uint32_t slot = network->annotations->open_starts.items[i].slot;
        if (program->slots.items[slot].real)
            continue;
        cover_value(program, slot, program->slots.items[slot].range.low);
        cover_value(program, slot, program->slots.items[slot].range.high);
    }
    ranges_infer(program);
}

static void lay_out_state(struct network *network) {
    const struct program *program = &network->program;
    index_vector first = {0};
    uint32_t used = 0;
    PUSH(network->pool, &first, 0);
    RESERVE(network->pool, &network->packings, 1); // offsets are added to it even if no slot varies
    network->packing_of = NEW_ARRAY(network->pool, uint32_t, program->slots.count);
    for (uint32_t slot = 0; slot < program->slots.count; slot++) {
        const struct range range = range_of_slot(program, slot);
        network->packing_of[slot] = NONE;
        if (program->slots.items[slot].storage != STORAGE_STATE || range.low == range.high)
            continue;
        const uint32_t spare = (uint32_t)__builtin_clz((uint32_t)range.high - (uint32_t)range.low);
        if (used > spare) {
            PUSH(network->pool, &first, network->packings.count);
            used = 0;
        }
        network->packing_of[slot] = network->packings.count;
        PUSH(network->pool, &network->packings,
             (struct packing){slot, first.count - 1, used, UINT32_MAX >> spare, range.low});
        used += 32 - spare;
    }
    network->state_words = first.count;
    PUSH(network->pool, &first, network->packings.count);
    network->first_packing = first.items;
}

static void pack_start(const struct network *network, struct start *start) {
    state_word *state = NEW_ARRAY(network->pool, state_word, network->state_words);
    FOR_EACH (packing, &network->packings) {
        const uint32_t slot = packing->slot;
        state_put(network, state, slot,
                  start->values ? start->values[slot] : network->program.slots.items[slot].initial);
    }
    start->state = state;
}

// An index that may be invalid stands for its whole array, so that any sender on that array meets the error.
static struct range channels_of(const struct program *program, const struct term *term) {
    if (term->kind != TERM_INDEX || !term_may_fail(program, term))
        return range_of_term(program, term);
    const struct range arrays = channels_of(program, term->a);
    return (struct range){arrays.low, arrays.high + (term->high - term->low) * (int32_t)term->stride};
}

static void index_channel_use(struct network *network, uint32_t index) {
    const struct edge *edge = &network->edges.items[index];
    const struct range range = channels_of(&network->program, edge->channel);
    for (int32_t i = max32(range.low, 0); i <= min32(range.high, (int32_t)network->channels.count - 1); i++) {
        struct channel *channel = &network->channels.items[i];
        if (channel->urgent && edge->guard.term->timed)
            fail_at(network->pool, edge->guard_span, "test the clock on an earlier edge, or drop 'urgent'",
                    "an edge on the urgent channel %s cannot have a clock guard", channel->name);
        network->has_urgent_channels |= channel->urgent;
        network->has_priorities |= channel->priority != 0;
        if (edge->role == ROLE_RECEIVE)
            PUSH(network->pool, &channel->receivers, index);
    }
}

static void index_edge(struct network *network, uint32_t index) {
    const struct edge *edge = &network->edges.items[index];
    struct location *source = &network->locations.items[edge->source];
    PUSH(network->pool, &source->edges, index);
    if (condition_is_false(&edge->guard))
        return;
    if (edge->role == ROLE_INTERNAL || edge->role == ROLE_SEND)
        PUSH(network->pool, &source->initiatives, index);
    if (edge->channel)
        index_channel_use(network, index);
}

// Returns the share of the process's locations from which the party can take part.
static double index_party(struct network *network, struct party *party) {
    const struct process *process = &network->processes.items[party->process];
    uint32_t *first = NEW_ARRAY(network->pool, uint32_t, process->location_count + 1);
    index_vector edges = {0};
    uint32_t ready = 0;
    for (uint32_t i = 0; i < process->location_count; i++) {
        FOR_EACH (index, &network->locations.items[process->first_location + i].edges) {
            const struct edge *edge = &network->edges.items[*index];
            if (edge->role == ROLE_PARTY && edge->event == party->event && !condition_is_false(&edge->guard))
                PUSH(network->pool, &edges, *index);
        }
        first[i + 1] = edges.count;
        ready += first[i + 1] > first[i];
    }
    party->first = first;
    party->edges = edges.items;
    return (double)ready / process->location_count;
}

// A rendezvous is tried only where its choosiest obligatory party is ready.
static void index_rendezvous(struct network *network, uint32_t index) {
    const struct party *leader = NULL;
    double least_ready = 0;
    FOR_EACH (party, &network->rendezvous.items[index].parties) {
        const double ready = index_party(network, party) + 2 * party->optional;
        if (!leader || ready < least_ready) {
            leader = party;
            least_ready = ready;
        }
    }
    if (!leader)
        return;
    const struct process *process = &network->processes.items[leader->process];
    for (uint32_t i = 0; i < process->location_count; i++)
        if (leader->optional || leader->first[i + 1] > leader->first[i])
            PUSH(network->pool, &network->locations.items[process->first_location + i].rendezvous, index);
}

void derive_tables(struct network *network) {
    infer_values(network);
    clock_facts_derive(network);
    value_names_infer(network);
    lay_out_state(network);
    FOR_EACH (start, &network->starts)
        pack_start(network, start);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        index_edge(network, edge);
    for (uint32_t rendezvous = 0; rendezvous < network->rendezvous.count; rendezvous++)
        index_rendezvous(network, rendezvous);
    FOR_EACH (process, &network->processes)
        network->has_priorities |= process->priority != network->processes.items[0].priority;
    modes_derive(network);
    network->forgetting = forgetting_find(network->pool, network, &network->program, &(term_vector){0});
}
