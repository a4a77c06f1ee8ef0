#include "engine/random/symbolic_run.h"

#include "trace/schedule.h"

// Of the loops in one state's updates. A run needs only one of them, so from here on it leaves most unfired.
enum { DEAR_ROUNDS = 50000 };

static void append_words(struct pool *pool, index_vector *words, const void *source, uint32_t count) {
    RESERVE(pool, words, count + 1);
    if (count)
        memcpy(words->items + words->count, source, count * sizeof *words->items);
    words->count += count;
}

void move_list_assign(struct pool *pool, struct move_list *moves, const struct move_list *source) {
    moves->plans.count = moves->offsets.count = 0;
    append_words(pool, &moves->plans, source->plans.items, source->plans.count);
    append_words(pool, &moves->offsets, source->offsets.items, source->offsets.count);
}

struct symbolic_run *symbolic_run_create(const struct task *task, const struct formula *goal,
                                         const struct ceilings *ceilings) {
    struct symbolic_run *run = NEW(task->pool, struct symbolic_run);
    *run = (struct symbolic_run){*task, goal,
                                 .at = {.state = NEW_ARRAY(task->pool, state_word, task->network->state_words),
                                        .zone = zone_create(task->pool, ceilings->clock_count)}};
    run->task.symmetry = NULL;
    run->task.forgetting = NULL;
    run->task.liveness = NULL;
    task_init_successors(&run->task, task->pool, ceilings, false, &run->successors);
    run->successors.faults = FAULTS_IGNORED;
    task_init_evaluator(task, task->pool, &run->evaluator);
    run->evaluator.planner = &run->successors.planner;
    return run;
}

static void arrive(struct symbolic_run *run, const state_word *state, const struct frame *frame) {
    memcpy(run->at.state, state, run->task.network->state_words * sizeof *state);
    PUSH(run->task.pool, &run->at.frames, frame);
}

bool symbolic_run_restart(struct symbolic_run *run) {
    const struct start *start = &run->task.network->starts.items[0];
    struct federation zones = {0};
    const struct frame *frame = frames_start(&run->successors.frames, &run->successors.stepper, start, &zones);
    run->at.moves.plans.count = run->at.moves.offsets.count = run->at.frames.count = 0;
    run->work++;
    if (zones.count == 0)
        return false;
    zone_assign(run->at.zone, zones.items[0]);
    federation_clear(&zones);
    arrive(run, start->state, frame);
    return frame_settle(frame, run->at.zone);
}

void run_position_assign(const struct symbolic_run *run, struct run_position *copy, const struct run_position *source,
                         uint32_t shared) {
    struct pool *pool = run->task.pool;
    const struct move_list *moves = &source->moves;
    const uint32_t words = shared < moves->offsets.count ? moves->offsets.items[shared] : moves->plans.count;
    if (!copy->state) {
        copy->zone = zone_create(pool, run->successors.frames.clock_count);
        copy->state = NEW_ARRAY(pool, state_word, run->task.network->state_words);
    }
    copy->moves.plans.count = words;
    copy->moves.offsets.count = copy->frames.count = shared;
    if (shared < moves->offsets.count) {
        append_words(pool, &copy->moves.plans, moves->plans.items + words, moves->plans.count - words);
        append_words(pool, &copy->moves.offsets, moves->offsets.items + shared, moves->offsets.count - shared);
    }
    for (uint32_t i = shared; i < source->frames.count; i++)
        PUSH(pool, &copy->frames, source->frames.items[i]);
    memcpy(copy->state, source->state, run->task.network->state_words * sizeof *copy->state);
    zone_assign(copy->zone, source->zone);
}

static const struct edge *initiator_of(const struct stepper *stepper, const struct move *move) {
    return &stepper->network->edges.items[move_edges(stepper, move)[0]];
}

// Of the moves that start with one edge as it is written, keeps a random one.
static void keep_one_selection(void *context, struct stepper *stepper) {
    struct symbolic_run *run = context;
    struct move *moves = stepper->moves.items;
    uint32_t kept = 0;
    for (uint32_t i = 0, rivals = 0; i < stepper->moves.count; i++) {
        const bool is_rival =
            kept && edge_same_as_written(initiator_of(stepper, &moves[i]), initiator_of(stepper, &moves[kept - 1]));
        rivals = is_rival ? rivals + 1 : 1;
        kept += !is_rival;
        if (random_below(&run->random, rivals) == 0)
            moves[kept - 1] = moves[i];
    }
    stepper->moves.count = kept;
}

static void keep_initiator(void *context, struct stepper *stepper) {
    uint32_t kept = 0;
    FOR_EACH (move, &stepper->moves)
        if (initiator_of(stepper, move) == context)
            stepper->moves.items[kept++] = *move;
    stepper->moves.count = kept;
}

static const struct plan_list *list_choices(struct symbolic_run *run, void (*thin)(void *, struct stepper *),
                                            void *context) {
    struct planner *planner = &run->successors.planner;
    const uint64_t rounds = planner->stepper->machine.rounds;
    pool_poll(run->task.pool);
    planner->thin = run->has_dear_moves ? thin : NULL;
    planner->context = context;
    successors_begin(&run->successors, run->at.state, LAST(&run->at.frames), run->at.zone);
    planner->thin = NULL;
    run->work += 1 + (planner->stepper->machine.rounds - rounds) / ROUNDS_IN_A_STEP;
    run->has_dear_moves |= planner->stepper->machine.rounds - rounds > DEAR_ROUNDS;
    return &run->successors.moves.plans;
}

const struct plan_list *symbolic_run_list(struct symbolic_run *run) {
    return list_choices(run, keep_one_selection, run);
}

bool symbolic_run_take(struct symbolic_run *run, uint32_t choice) {
    struct successors *successors = &run->successors;
    if (!successors_fire(successors, choice))
        return false;
    const struct frame *frame = successors_frame(successors);
    if (!successors_enter(successors, frame))
        return false;
    PUSH(run->task.pool, &run->at.moves.offsets, run->at.moves.plans.count);
    append_words(run->task.pool, &run->at.moves.plans, successors->plan, successors->plan->words);
    struct zone *spare = run->at.zone;
    run->at.zone = successors->zone;
    successors->zone = spare;
    arrive(run, successors->target, frame);
    return true;
}

static bool starts_alike(const struct plan *a, const struct plan *b, bool wholly) {
    const bool same =
        a->edge_count == b->edge_count && memcmp(plan_edges(a), plan_edges(b), a->edge_count * sizeof(uint32_t)) == 0;
    return wholly ? same : !same && a->edge_count && plan_edges(a)[0] == plan_edges(b)[0];
}

bool symbolic_run_imitate(struct symbolic_run *run, const struct plan *plan) {
    const struct network *network = run->task.network;
    struct edge *first = &network->edges.items[plan_edges(plan)[0]];
    if (state_location(network, run->at.state, first->process) != first->source)
        return false;
    const struct plan_list *choices = list_choices(run, keep_initiator, first);
    for (uint32_t round = 0; round < 2; round++)
        for (uint32_t choice = 0; choice < choices->count; choice++)
            if (starts_alike(choices->items[choice], plan, round == 0) && symbolic_run_take(run, choice))
                return true;
    return false;
}

bool symbolic_run_meets_goal(struct symbolic_run *run) {
    struct machine *machine = &run->evaluator.stepper.machine;
    evaluator_load(&run->evaluator, run->at.state, LAST(&run->at.frames));
    read_log_begin(&machine->reads, machine->pool, machine->program);
    const bool met = evaluator_meets(&run->evaluator, run->goal, run->at.zone);
    machine->reads.active = false;
    run->goal_reads = machine->reads.slots.count;
    return met;
}

static void require_placed(struct schedule *schedule, const struct frame *frame, struct constraints constraints) {
    FOR_EACH (placed, &constraints) {
        const struct constraint constraint =
            constraint_make(frame->clocks[placed->left], frame->clocks[placed->right], placed->bound);
        schedule_require(schedule, (struct constraints){&constraint, 1});
    }
}

static void schedule_stay(struct schedule *schedule, const struct frame *frame) {
    require_placed(schedule, frame, frame->others);
    schedule_pass_time(schedule, frame->delays);
    require_placed(schedule, frame, frame->caps);
}

static void schedule_start(struct symbolic_run *run, struct schedule *schedule) {
    const struct task *task = &run->task;
    struct rational *clocks = valuation_create(task->pool, task->clock_count);
    struct frames all;
    struct federation zones = {0};
    frames_init(&all, task->pool, task->network, NULL);
    frames_start(&all, &run->successors.stepper, &task->network->starts.items[0], &zones);
    for (uint32_t clock = 1; zones.count && clock < task->network->clocks.count; clock++)
        clocks[clock] = rational_whole(bound_value(zone_at(zones.items[0], clock, 0)));
    schedule_init(schedule, task->pool, task->clock_count, clocks);
}

static void schedule_goal(struct symbolic_run *run, struct schedule *schedule) {
    const struct frame *frame = LAST(&run->at.frames);
    constraint_vector constraints = {0};
    evaluator_load(&run->evaluator, run->at.state, frame);
    const struct federation goals = evaluator_select(&run->evaluator, run->goal, run->at.zone);
    if (goals.count && run->goal->timed)
        zone_minimal_constraints(goals.items[0], run->task.pool, &constraints);
    schedule_stay(schedule, frame);
    require_placed(schedule, frame, (struct constraints){constraints.items, constraints.count});
}

struct trace *symbolic_run_trace(struct symbolic_run *run) {
    const struct network *network = run->task.network;
    struct pool *keeper = run->task.result->pool;
    const uint32_t count = run->at.moves.offsets.count;
    struct schedule schedule;
    schedule_start(run, &schedule);
    struct rational *initial = valuation_create(keeper, network->clocks.count);
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        initial[clock] = rational_whole(schedule.origins[clock].offset);
    for (uint32_t i = 0; i < count; i++) {
        const struct plan *plan = move_list_at(&run->at.moves, i);
        schedule_stay(&schedule, run->at.frames.items[i]);
        schedule_require(&schedule, plan_guard(plan));
        schedule_update(&schedule, plan_updates(plan), plan->update_count);
    }
    schedule_goal(run, &schedule);
    if (!schedule_solve(&schedule))
        pool_fail(run->task.pool, FAULT_INTERNAL, "the moves of a random run have no times");
    struct trace *trace = NEW(keeper, struct trace);
    *trace = (struct trace){network, network->starts.items[0].state, initial, .ending = ENDING_STOP};
    for (uint32_t i = 0; i <= count; i++) {
        struct trace_step step = {
            .delay = rational_subtract(run->task.pool, schedule_time(&schedule, i + 1), schedule_time(&schedule, i))};
        step.edge_count = i < count ? move_list_at(&run->at.moves, i)->edge_count : 0;
        step.edges =
            i < count ? COPY_ARRAY(keeper, plan_edges(move_list_at(&run->at.moves, i)), step.edge_count) : NULL;
        if (i < count || step.delay.numerator != 0)
            PUSH(keeper, &trace->steps, step);
    }
    return trace;
}
