#include "engine/forward/spread/settings.h"

#include "analysis/dataflow/components.h"

static ceiling_vector *carry_ceiling_lists(struct wire *wire, ceiling_vector *lists, size_t count) {
    CARRY_ARRAY(wire, lists, count);
    for (size_t i = 0; lists && i < count; i++)
        CARRY_ITEMS(wire, &lists[i]);
    return lists;
}

static const struct ceilings *carry_ceilings(struct wire *wire, const struct network *network,
                                             const struct ceilings *sent) {
    struct ceilings *ceilings = wire_carry_copy(wire, sent, sizeof *sent);
    ceilings->stopwatch = NULL; // which is only for messages
    ceilings->local = carry_ceiling_lists(wire, ceilings->local, network->locations.count);
    CARRY_ARRAY(wire, ceilings->modal, network->processes.count);
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const struct process *process = &network->processes.items[i];
        if (ceilings->modal[i])
            ceilings->modal[i] =
                carry_ceiling_lists(wire, ceilings->modal[i], (size_t)process->location_count * process->modes->count);
    }
    CARRY_ITEMS(wire, &ceilings->global);
    CARRY_ITEMS(wire, &ceilings->diagonals);
    FOR_EACH (diagonal, &ceilings->diagonals)
        CARRY_ITEMS(wire, &diagonal->cuts);
    return ceilings;
}

static const struct symmetry *carry_symmetry(struct wire *wire, const struct network *network,
                                             const struct symmetry *sent) {
    struct symmetry *symmetry = wire_carry_copy(wire, sent, sizeof *sent);
    if (!symmetry)
        return NULL;
    symmetry->network = network;
    CARRY_ITEMS(wire, &symmetry->processes.items);
    CARRY_ITEMS(wire, &symmetry->slots.items);
    CARRY_ITEMS(wire, &symmetry->clocks.items);
    CARRY_ARRAY(wire, symmetry->slot_names, symmetry->slots.width);
    for (uint32_t role = 0; role < symmetry->slots.width; role++)
        CARRY_ARRAY(wire, symmetry->slot_names[role], symmetry->count);
    CARRY_ITEMS(wire, &symmetry->pointers);
    FOR_EACH (pointer, &symmetry->pointers)
        CARRY_ARRAY(wire, pointer->names, symmetry->count);
    for (uint32_t generator = 0; generator < GENERATOR_COUNT; generator++)
        CARRY_ARRAY(wire, symmetry->edge_images[generator], network->edges.count);
    return symmetry;
}

static const struct forgetting *carry_forgetting(struct wire *wire, const struct forgetting *sent) {
    struct forgetting *forgetting = wire_carry_copy(wire, sent, sizeof *sent);
    if (!forgetting)
        return NULL;
    CARRY_ARRAY(wire, forgetting->kept, forgetting->word_count);
    CARRY_ARRAY(wire, forgetting->bits, forgetting->word_count);
    return forgetting;
}

static index_vector *carry_index_lists(struct wire *wire, index_vector *lists, uint32_t count) {
    CARRY_ARRAY(wire, lists, count);
    for (uint32_t i = 0; i < count; i++)
        CARRY_ITEMS(wire, &lists[i]);
    return lists;
}

static const struct liveness *carry_liveness(struct wire *wire, const struct network *network,
                                             const struct liveness *sent) {
    struct liveness *liveness = wire_carry_copy(wire, sent, sizeof *sent);
    if (!liveness)
        return NULL;
    liveness->network = network;
    CARRY_ARRAY(wire, liveness->variables, network->state_words);
    CARRY_ARRAY(wire, liveness->initial, network->state_words);
    CARRY_ARRAY(wire, liveness->live, (size_t)network->state_words * network->locations.count);
    liveness->readers = carry_index_lists(wire, liveness->readers, network->state_words);
    liveness->words = carry_index_lists(wire, liveness->words, network->edges.count);
    return liveness;
}

// A state formula arrives with the code of its atoms, and without their terms and text.
static const struct formula *carry_goal(struct wire *wire, const struct formula *sent) {
    struct formula *goal = wire_carry_copy(wire, sent, sizeof *sent);
    if (!goal)
        return NULL;
    goal->condition.term = NULL;
    goal->span = (struct span){0};
    CARRY_ARRAY(wire, goal->condition.fixed.items, goal->condition.fixed.count);
    goal->left = carry_goal(wire, goal->left);
    goal->right = carry_goal(wire, goal->right);
    return goal;
}

static void carry_component(struct wire *wire, struct task *task) {
    struct independent_parts *parts = wire_carry_copy(wire, task->parts, sizeof *parts);
    if (!parts)
        return;
    CARRY_ARRAY(wire, parts->of, task->network->processes.count);
    CARRY(wire, task->component);
    if (wire->reads)
        task->network = network_of_component(wire->pool, task->network, parts, task->component);
}

static void carry_guess(struct wire *wire, struct task *task) {
    struct program *program = pool_copy(wire->pool, task->program, sizeof *program);
    CARRY_ARRAY(wire, program->guess, 1);
    if (program->guess)
        CARRY_ITEMS(wire, &program->guess->magnitudes);
    task->program = program;
}

static void carry_task(struct wire *wire, struct task *task) {
    CARRY(wire, task->clock_count);
    CARRY(wire, task->options.without);
    CARRY(wire, task->options.trace_choice);
    carry_component(wire, task);
    carry_guess(wire, task);
    task->symmetry = carry_symmetry(wire, task->network, task->symmetry);
    task->forgetting = carry_forgetting(wire, task->forgetting);
    task->liveness = carry_liveness(wire, task->network, task->liveness);
}

static const struct timelines *carry_timelines(struct wire *wire, const struct search *search) {
    struct timelines *timelines = wire_carry_copy(wire, search->timelines, sizeof *timelines);
    if (!timelines)
        return NULL;
    CARRY_ARRAY(wire, timelines->of_clock, search->ceilings->clock_count);
    CARRY_ARRAY(wire, timelines->of_edge, search->task->network->edges.count);
    return timelines;
}

void settings_carry(struct wire *wire, struct task *task, struct search *search) {
    carry_task(wire, task);
    search->ceilings = carry_ceilings(wire, task->network, search->ceilings);
    search->timelines = carry_timelines(wire, search);
    search->goal = carry_goal(wire, search->goal);
    CARRY(wire, search->keeps_hulls);
    CARRY(wire, search->peers->is_levelled);
    CARRY(wire, search->peers->partition);
}
