#include "sim/stochastic/values.h"

#include "base/text.h"
#include "read/read.h"
#include "step/stochastic/periods.h"

static void destroy_query(void *query) {
    query_destroy(query);
}

// An expression is read as the gauge of a statistical query, which lives as long as the pool. NULL if it is none.
static const struct query *read_gauge(struct pool *pool, const struct network *network, struct span text,
                                      struct diagnostic *fault) {
    const struct source *source =
        source_from_string(pool, "input", string_format(pool, "simulate [<=0] {%s}", span_text(pool, text)));
    struct query *query = read_query(network, (struct span){source, 0, source->length}, fault);
    if (!query)
        return NULL;
    pool_on_destroy(pool, destroy_query, query);
    diagnostic_set(fault, FAULT_INPUT, "this is more than one expression");
    return query->statistical && query->statistical->experiments[0].gauges.count == 1 ? query : NULL;
}

bool is_real_expression(struct pool *pool, const struct network *network, struct span text) {
    struct diagnostic ignored;
    return read_gauge(pool, network, text, &ignored);
}

struct evaluation {
    struct pool *pool;
    const struct snapshot *snapshot;
    struct span text;
    double value;
};

// The race that reads the state has the code of the query, and takes no steps.
static void evaluate(void *argument) {
    struct evaluation *evaluation = argument;
    const struct race *race = evaluation->snapshot->race;
    const struct race_state *state = &evaluation->snapshot->state;
    struct diagnostic fault;
    const struct query *query = read_gauge(evaluation->pool, race->network, evaluation->text, &fault);
    if (!query)
        pool_raise(evaluation->pool, &fault);
    struct race reader = {evaluation->pool, race->model, race->network,
                          .concrete = {race->concrete.ticks_in_unit, state->now, .clocks = state->clocks}};
    machine_init(&reader.machine, evaluation->pool, &query->program);
    reader.machine.concrete = &reader.concrete;
    FOR_EACH (range, &race->model->state_slots)
        memcpy(reader.machine.memory.items + range->low, snapshot_slots(evaluation->snapshot, (uint32_t)range->low),
               (size_t)(range->high - range->low + 1) * sizeof *state->slots);
    evaluation->value = evaluate_real(&reader, query->statistical->experiments[0].gauges.items[0].code);
}

// A fault is raised anew, at the text that the user wrote.
double snapshot_evaluate(struct pool *pool, const struct snapshot *snapshot, struct span text) {
    struct evaluation evaluation = {pool_child(pool), snapshot, text, 0};
    struct diagnostic fault;
    const bool succeeded = pool_try(pool, evaluate, &evaluation, &fault);
    pool_destroy(evaluation.pool);
    if (!succeeded && (fault.kind == FAULT_INTERRUPT || fault.kind == FAULT_MEMORY))
        pool_raise(pool, &fault);
    if (!succeeded)
        fail_at(pool, text, fault.hint[0] ? fault.hint : NULL, "%s", fault.message);
    return evaluation.value;
}

const char *real_text(struct pool *pool, double value) {
    return string_format(pool, value == floor(value) && fabs(value) < 1e15 ? "%.0f" : "%.7g", value + 0.0);
}
