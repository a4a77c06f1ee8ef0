#include "engine/random/shorten.h"

struct shortening {
    struct symbolic_run *run;
    struct move_list best;
    uint64_t last_work;
};

// The steps from `first` up to `end`, or of those only the ones in which a process takes part.
struct omission {
    uint32_t first, end, process;
};

static bool is_omitted(const struct shortening *shortening, struct omission omission, uint32_t index) {
    const struct plan *plan = move_list_at(&shortening->best, index);
    if (index < omission.first || index >= omission.end)
        return false;
    for (uint32_t i = 0; omission.process != NONE && i < plan->edge_count; i++)
        if (shortening->run->task.network->edges.items[plan_edges(plan)[i]].process == omission.process)
            return true;
    return omission.process == NONE;
}

struct attempt {
    struct shortening *shortening;
    struct omission omission;
    uint32_t first; // the first step that is omitted
    bool met;
};

// A step that has become impossible is left out too. Before the first omission, the goal is known not to be met.
static void take_remaining_steps(void *argument) {
    struct attempt *attempt = argument;
    const struct shortening *shortening = attempt->shortening;
    for (uint32_t i = 0; i < shortening->best.offsets.count && !attempt->met; i++)
        if (!is_omitted(shortening, attempt->omission, i) &&
            symbolic_run_imitate(shortening->run, move_list_at(&shortening->best, i)))
            attempt->met = i > attempt->first && symbolic_run_meets_goal(shortening->run);
}

// The steps that remain may lead to a state where the goal cannot be evaluated. Then the omitted ones are needed.
static bool try_without(struct shortening *shortening, struct omission omission) {
    struct symbolic_run *run = shortening->run;
    const uint32_t count = shortening->best.offsets.count;
    struct attempt attempt = {shortening, omission, omission.first, false};
    struct diagnostic fault;
    while (attempt.first < count && !is_omitted(shortening, omission, attempt.first))
        attempt.first++;
    if (attempt.first == count || run->work > shortening->last_work || !symbolic_run_restart(run))
        return false;
    if (!pool_try(run->task.pool, take_remaining_steps, &attempt, &fault) && fault.kind != FAULT_RUNTIME)
        pool_raise(run->task.pool, &fault);
    if (attempt.met)
        move_list_assign(run->task.pool, &shortening->best, &run->at.moves);
    return attempt.met;
}

// Returns whether any block could go.
static bool omit_blocks(struct shortening *shortening, uint32_t size) {
    bool omitted = false;
    for (uint32_t first = 0; first < shortening->best.offsets.count;) {
        const bool succeeded = try_without(shortening, (struct omission){first, first + size, NONE});
        first += succeeded ? 0 : size;
        omitted |= succeeded;
    }
    return omitted;
}

// Plans that differ only in their guards are told apart by their words.
static void retake(struct symbolic_run *run, const struct move_list *moves) {
    symbolic_run_restart(run);
    for (uint32_t i = 0; i < moves->offsets.count; i++) {
        const struct plan *plan = move_list_at(moves, i);
        bool taken = false;
        const struct plan_list *choices = symbolic_run_list(run);
        for (uint32_t choice = 0; !taken && choice < choices->count; choice++)
            taken = choices->items[choice]->words == plan->words &&
                    memcmp(choices->items[choice], plan, plan->words * sizeof(uint32_t)) == 0 &&
                    symbolic_run_take(run, choice);
        if (!taken && !symbolic_run_imitate(run, plan))
            pool_fail(run->task.pool, FAULT_INTERNAL, "a random run could not be taken again");
    }
}

// Large blocks go first, since each try costs as much as the run is long.
void symbolic_run_shorten(struct symbolic_run *run, uint64_t work) {
    enum { FEW_BLOCKS = 16 };
    struct shortening shortening = {run, .last_work = run->work + work};
    move_list_assign(run->task.pool, &shortening.best, &run->at.moves);
    uint32_t size = run->at.moves.offsets.count / 2;
    for (; size > 1 && size * FEW_BLOCKS > shortening.best.offsets.count; size /= 2)
        omit_blocks(&shortening, size);
    for (uint32_t process = 0; process < run->task.network->processes.count; process++)
        try_without(&shortening, (struct omission){0, UINT32_MAX, process});
    for (; size > 1; size /= 2)
        omit_blocks(&shortening, size);
    while (omit_blocks(&shortening, 1))
        continue;
    retake(run, &shortening.best);
}
