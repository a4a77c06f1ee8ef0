#include "engine/cluster.h"

#include "base/text.h"

#include <stdio.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static uint64_t mix(uint64_t hash, const void *bytes, size_t size) {
    return XXH3_64bits_withSeed(bytes, size, hash);
}

uint64_t question_fingerprint(const struct network *network, const struct program *program) {
    uint64_t hash = mix(network->state_words, network->source->text, network->source->length);
    FOR_EACH (parameter, &network->parameters)
        hash = mix(hash, &parameter->value, sizeof parameter->value);
    FOR_EACH (slot, &program->slots)
        hash = mix(hash, (const int32_t[]){slot->range.low, slot->range.high, slot->initial}, 3 * sizeof(int32_t));
    return mix(hash, program->code.items, program->code.count * sizeof *program->code.items);
}

// A program that extends the question's has code of its own.
bool cluster_can_share(const struct cluster *cluster, const struct program *program) {
    return cluster && cluster->transport->size > 1 && cluster->question.program &&
           cluster->question.program->code.items == program->code.items;
}

void cluster_brief(struct cluster *cluster, struct pool *pool) {
    const double moment = 1e-6;
    struct question *question = &cluster->question;
    if (question->is_known)
        return;
    const double deadline = pool_budget(pool)->deadline;
    const double left = deadline - budget_now();
    struct briefing briefing = {question_fingerprint(question->network, question->program),
                                deadline > 0 ? (left > moment ? left : moment) : 0, question->query.source};
    struct wire wire = {.pool = pool};
    CARRY(&wire, briefing);
    if (question->query.source)
        wire_write(&wire, question->query.source->text + question->query.offset, question->query.length);
    cluster_order(cluster, wire_message(&wire, ORDER_QUESTION));
    cluster_reply(cluster, pool, (struct message){MESSAGE_REPLY, NULL, 0});
    question->is_known = true;
}

void cluster_order(struct cluster *cluster, struct message order) {
    struct transport *transport = cluster->transport;
    for (uint32_t rank = 1; rank < transport->size; rank++)
        transport->send(transport, rank, order);
    transport->flush(transport);
}

void cluster_try(struct cluster *cluster, struct pool *pool, void (*job)(void *), void *argument) {
    cluster->has_failed = cluster->has_failed || !pool_try(pool, job, argument, &cluster->fault);
}

// Each rank starts with its neighbour, so that they do not all queue for the same one.
const struct message *cluster_exchange(struct cluster *cluster, const struct message *to_each) {
    struct transport *transport = cluster->transport;
    const struct message empty = {MESSAGE_PARCELS, NULL, 0};
    for (uint32_t distance = 1; distance < transport->size; distance++) {
        const uint32_t rank = (transport->rank + distance) % transport->size;
        transport->send(transport, rank, to_each ? to_each[rank] : empty);
    }
    cluster->received[transport->rank] = empty;
    for (uint32_t distance = 1; distance < transport->size; distance++) {
        const uint32_t rank = (transport->rank + transport->size - distance) % transport->size;
        cluster->received[rank] = transport->receive(transport, rank);
    }
    transport->flush(transport);
    return cluster->received;
}

// A fault of the model or the query is the same wherever it is met.
_Noreturn static void raise_from(struct pool *pool, uint32_t rank, struct diagnostic fault) {
    const size_t length = strlen(fault.message);
    if (fault.kind == FAULT_MEMORY || fault.kind == FAULT_INPUT || fault.kind == FAULT_INTERNAL)
        snprintf(fault.message + length, sizeof fault.message - length, " (on rank %u)", rank);
    pool_raise(pool, &fault);
}

const struct message *cluster_reply(struct cluster *cluster, struct pool *pool, struct message reply) {
    struct transport *transport = cluster->transport;
    if (cluster->has_failed)
        reply = (struct message){MESSAGE_FAULT, &cluster->fault, sizeof cluster->fault};
    cluster->has_failed = false;
    if (transport->rank != 0) {
        transport->send(transport, 0, reply);
        transport->flush(transport);
        return NULL;
    }
    cluster->received[0] = reply;
    for (uint32_t rank = 1; rank < transport->size; rank++)
        cluster->received[rank] = transport->receive(transport, rank);
    for (uint32_t rank = 0; rank < transport->size; rank++)
        if (cluster->received[rank].kind == MESSAGE_FAULT)
            raise_from(pool, rank, *(const struct diagnostic *)cluster->received[rank].bytes);
    return cluster->received;
}

// A spread search may give up, and leave the answer to a method that runs on rank 0.
uint32_t cluster_ranks_behind(const struct cluster *cluster, const struct result *result) {
    static const char *const spread_methods[] = {"zones", "hulls", "components", "slicing", "stopwatch-zones"};
    bool is_spread = !result->method || result->engine == ENGINE_STATISTICAL;
    for (uint32_t i = 0; !is_spread && i < COUNT_OF(spread_methods); i++)
        is_spread = string_equal(result->method, spread_methods[i]);
    return is_spread && cluster->question.is_known ? cluster->transport->size : 1;
}
