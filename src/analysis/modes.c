#include "analysis/modes.h"

#include "analysis/ranges.h"
#include "analysis/symbolic/executor.h"

enum { MODES_WORK = 400000, MOST_VALUES = 8, MOST_STEPS = 2048, SHARED = NONE - 1 };

struct survey {
    struct pool *pool;
    struct network *network;
    struct normals normals;
    struct executor executor;
    uint32_t *writers;    // by slot: a process, SHARED, or NONE
    struct interner seen; // routines with their callers
    index_vector slots;   // of the process at hand
    VECTOR(struct mode_step) steps;
};

struct writer {
    struct survey *survey;
    uint32_t process;
};

static void note_writer(void *context, struct range slots) {
    const struct writer *writer = context;
    uint32_t *writers = writer->survey->writers;
    normals_spend(&writer->survey->normals, slots.high - slots.low + 1);
    for (int32_t slot = slots.low; slot <= slots.high; slot++)
        writers[slot] = writers[slot] == NONE || writers[slot] == writer->process ? writer->process : SHARED;
}

static void note_writes(struct survey *survey, const struct term *term, uint32_t process) {
    if (!term || !term->effects)
        return;
    normals_spend(&survey->normals, 1);
    if (term->kind == TERM_ASSIGN || term->kind == TERM_COPY)
        visit_slots_at(&survey->network->program, term->a, term_width(term), note_writer,
                       &(struct writer){survey, process});
    const uintptr_t key[] = {(uintptr_t)term->routine, process};
    const uint32_t known = survey->seen.keys.count;
    if (term->kind == TERM_CALL && interner_add(&survey->seen, key, sizeof key) == known)
        note_writes(survey, term->routine->body, process);
    note_writes(survey, term->a, process);
    note_writes(survey, term->b, process);
    note_writes(survey, term->c, process);
}

static uint32_t value_count(const struct survey *survey, uint32_t slot) {
    const struct range range = range_of_slot(&survey->network->program, slot);
    return (uint32_t)min64((int64_t)range.high - range.low + 1, MOST_VALUES + 1);
}

static uint32_t mode_count(const struct survey *survey) {
    uint32_t count = 1;
    FOR_EACH (slot, &survey->slots)
        count *= value_count(survey, *slot);
    return count;
}

static void choose_slots(struct survey *survey, uint32_t index) {
    const struct process *process = &survey->network->processes.items[index];
    const uint64_t size = process->edge_count + process->location_count;
    executor_reset(&survey->executor);
    survey->slots.count = 0;
    for (uint32_t edge = process->first_edge; edge < process->first_edge + process->edge_count; edge++)
        executor_run(&survey->executor, survey->network->edges.items[edge].guard.term);
    FOR_EACH (cell, &survey->executor.reads) {
        if (*cell >= survey->network->program.slots.count || survey->writers[*cell] != index ||
            value_count(survey, *cell) > MOST_VALUES ||
            size * mode_count(survey) * value_count(survey, *cell) > MOST_STEPS)
            continue;
        PUSH(survey->pool, &survey->slots, *cell);
        survey->writers[*cell] = SHARED; // not to be taken twice
    }
}

static void enter_mode(struct survey *survey, uint32_t mode) {
    executor_reset(&survey->executor);
    for (uint32_t i = survey->slots.count; i-- > 0; mode /= value_count(survey, survey->slots.items[i])) {
        const uint32_t slot = survey->slots.items[i];
        const int32_t low = range_of_slot(&survey->network->program, slot).low;
        executor_assume(&survey->executor, slot, low + (int32_t)(mode % value_count(survey, slot)));
    }
}

// Sets the step's target. False, after dropping the slot, if the new value of one depends on others.
static bool follow_update(struct survey *survey, struct mode_step *step) {
    const struct edge *edge = &survey->network->edges.items[step->edge];
    uint32_t state = edge->target - survey->network->processes.items[edge->process].first_location;
    executor_run(&survey->executor, edge->update);
    FOR_EACH (slot, &survey->slots) {
        const struct normal *value = normal_at(&survey->normals, executor_read(&survey->executor, *slot));
        const uint32_t offset = (uint32_t)value->value - (uint32_t)range_of_slot(&survey->network->program, *slot).low;
        if (survey->executor.ended || (value->kind == NORMAL_CONSTANT && offset >= value_count(survey, *slot)))
            return true;
        if (value->kind != NORMAL_CONSTANT) {
            *slot = survey->slots.items[--survey->slots.count];
            return false;
        }
        state = state * value_count(survey, *slot) + offset;
    }
    step->target = state;
    return true;
}

static bool list_steps(struct survey *survey, const struct process *process) {
    const uint32_t modes = mode_count(survey);
    survey->steps.count = 0;
    for (uint32_t index = process->first_edge; index < process->first_edge + process->edge_count; index++) {
        const struct edge *edge = &survey->network->edges.items[index];
        for (uint32_t mode = 0; mode < modes; mode++) {
            struct mode_step step = {(edge->source - process->first_location) * modes + mode, NONE, index};
            enter_mode(survey, mode);
            if (executor_run(&survey->executor, edge->guard.term) == NORMAL_FALSE && !survey->executor.faults.count)
                continue;
            enter_mode(survey, mode);
            if (!follow_update(survey, &step))
                return false;
            PUSH(survey->pool, &survey->steps, step);
        }
    }
    return true;
}

static void derive_for(struct survey *survey, uint32_t index) {
    struct pool *keeper = survey->network->pool;
    struct process *process = &survey->network->processes.items[index];
    choose_slots(survey, index);
    while (survey->slots.count && !list_steps(survey, process))
        continue;
    if (survey->slots.count == 0 || survey->steps.count == mode_count(survey) * process->edge_count)
        return;
    struct modes *modes = NEW(keeper, struct modes);
    modes->count = mode_count(survey);
    FOR_EACH (slot, &survey->slots)
        PUSH(keeper, &modes->variables,
             (struct mode_variable){*slot, range_of_slot(&survey->network->program, *slot).low,
                                    value_count(survey, *slot)});
    FOR_EACH (step, &survey->steps)
        PUSH(keeper, &modes->steps, *step);
    process->modes = modes;
}

static bool has_timed_guard(const struct network *network, const struct process *process) {
    for (uint32_t edge = process->first_edge; edge < process->first_edge + process->edge_count; edge++)
        if (network->edges.items[edge].guard.term->timed)
            return true;
    return false;
}

static void survey_network(void *argument) {
    struct survey *survey = argument;
    const struct network *network = survey->network;
    normals_init(&survey->normals, survey->pool, MODES_WORK);
    normals_spend(&survey->normals, network->program.slots.count);
    executor_init(&survey->executor, &survey->normals, network, &network->program);
    survey->writers = NEW_ARRAY(survey->pool, uint32_t, network->program.slots.count);
    for (uint32_t slot = 0; slot < network->program.slots.count; slot++)
        survey->writers[slot] = NONE;
    FOR_EACH (edge, &network->edges)
        note_writes(survey, edge->update, edge->process);
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (has_timed_guard(network, &network->processes.items[process]))
            derive_for(survey, process);
}

// Where the effort runs out, no process gets modes, so that alike ones are treated alike.
void modes_derive(struct network *network) {
    struct survey survey = {pool_child(network->pool), network, .writers = NULL};
    survey.seen.pool = survey.pool;
    struct diagnostic fault;
    const bool completed = pool_try(network->pool, survey_network, &survey, &fault);
    pool_destroy(survey.pool);
    if (!completed && fault.kind != FAULT_UNSUPPORTED)
        pool_raise(network->pool, &fault);
    for (uint32_t process = 0; !completed && process < network->processes.count; process++)
        network->processes.items[process].modes = NULL;
}
