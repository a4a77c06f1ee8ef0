#include "engine/diagram/search.h"

#include "engine/diagram/cells.h"
#include "engine/diagram/dd/counting.h"
#include "engine/diagram/goal.h"
#include "engine/diagram/moves.h"
#include "engine/diagram/rules/classes.h"

#include <stdlib.h>

enum {
    MOST_FALSE_ALARMS = 20000, // states that the diagrams suspect of an error, and the machine clears
    WORK_OF_A_CHECK = 50,
    WORK_PAST_ERROR = 1000000, // in the hope of a goal, besides as much as it took to meet the error
};

// Some states of a frontier.
struct finding {
    struct frontier frontier;
    dd_t states; // DD_FALSE for none
};

struct diagram_search {
    struct task task;
    const struct formula *goal;
    struct dd_manager manager;
    struct encoding encoding;
    struct execution execution;
    struct successors successors; // for frames, and to confirm errors
    struct cells cells;

    // These are made again when the fields widen.
    struct rules rules;
    struct seats seats;
    struct classes classes;
    struct move_finder finder;
    struct goal_tester tester;
    bool has_widened;

    struct frontier frontier;
    struct zone *zone, *target; // of the frontier, and after a move

    struct finding hit, error;
    struct evaluation_fault fault;
    uint64_t last_work; // once there is an error
    uint32_t false_alarms;
};

static bool asks_for_deadlock(const struct diagram_search *search) {
    return search->goal && formula_contains(search->goal, FORMULA_DEADLOCK);
}

// Whether the machine meets a fault in a move from the picked state with the frontier's zone.
static bool meets_fault(struct diagram_search *search) {
    struct successors *successors = &search->successors;
    state_word *state = encoding_point_state(&search->encoding, search->task.pool);
    const uint64_t faults = successors->fault_count;
    dd_spend(&search->manager, WORK_OF_A_CHECK);
    successors_begin(successors, state, search->frontier.cell->frame, search->zone);
    while (successors->fault_count == faults && successors_next(successors))
        if (successors->fault_count == faults)
            successors_frame(successors);
    pool_release(search->task.pool, state, search->task.network->state_words * sizeof *state);
    return successors->fault_count > faults;
}

static void note_fault(void *context, struct evaluation_fault fault) {
    ((struct diagram_search *)context)->fault = fault;
}

// An error is reported only if the machine meets it too. One is enough.
static void check_suspects(struct diagram_search *search, dd_t suspects) {
    struct pool *pool = search->task.pool;
    while (suspects != DD_FALSE && search->error.states == DD_FALSE) {
        encoding_pick(&search->encoding, suspects);
        const dd_t state = encoding_point_set(&search->encoding);
        if (meets_fault(search) && !search->successors.met_unsupported) {
            search->error = (struct finding){search->frontier, state};
            search->last_work = 2 * search->manager.work + WORK_PAST_ERROR;
        } else if (search->execution.obstacle.what) {
            obstacle_raise(pool, search->execution.obstacle);
        } else if (search->successors.met_unsupported) {
            machine_raise(&search->successors.stepper.machine, search->successors.unsupported);
        } else if (++search->false_alarms > MOST_FALSE_ALARMS) {
            pool_fail(pool, FAULT_UNSUPPORTED, "it cannot tell whether an invalid evaluation is reached");
        }
        suspects = dd_except(&search->manager, suspects, state);
    }
}

static dd_t sources_of(struct diagram_search *search, dd_t targets, const struct effect *effect, dd_t states) {
    return dd_and(&search->manager, states, dd_preimage(&search->manager, targets, effect->relation));
}

static void enter(struct diagram_search *search, dd_t targets, const struct frame *frame, const struct effect *effect,
                  dd_t states, const struct zone *guarded) {
    struct frame_map *map = &search->successors.map;
    if (!frame_enter(map, search->frontier.cell->frame, guarded, effect->updates, effect->update_count, frame,
                     search->target))
        return;
    if (asks_for_deadlock(search))
        goal_tester_add_move(&search->tester, sources_of(search, targets, effect, states), guarded, &map->map,
                             search->target);
    cells_add(&search->cells, targets, frame, search->target, &search->frontier, effect->relation);
}

static void take_move(void *context, const struct transition *transition, dd_t states, const struct zone *guarded) {
    struct diagram_search *search = context;
    struct dd_manager *manager = &search->manager;
    check_suspects(search, dd_and(manager, states, transition->fails));
    FOR_EACH (effect, &transition->effects) {
        dd_t rest = dd_image(manager, states, effect->relation);
        search->has_widened |= transition->may_widen && encoding_widen(&search->encoding, rest);
        while (rest != DD_FALSE && !search->has_widened) {
            const struct state_class class = classes_pick(&search->classes, rest);
            const dd_t targets = dd_and(manager, rest, class.states);
            rest = targets == rest ? DD_FALSE : dd_except(manager, rest, class.states);
            if (class.faulty)
                check_suspects(search, sources_of(search, targets, effect, states));
            else if (class.frame)
                enter(search, targets, class.frame, effect, states, guarded);
        }
    }
}

static void collect_if_due(struct diagram_search *search) {
    struct dd_manager *manager = &search->manager;
    if (!dd_should_collect(manager))
        return;
    encoding_mark(&search->encoding);
    cells_mark(&search->cells);
    FOR_EACH (diagram, &search->rules.kept)
        dd_mark(manager, *diagram);
    FOR_EACH (piece, &search->tester.live)
        dd_mark(manager, piece->states);
    dd_mark(manager, search->tester.whole.states);
    dd_mark(manager, search->frontier.states);
    dd_mark(manager, search->error.states);
    dd_collect(manager);
}

// What one move reaches without changing the zone, the next starts from at once. So processes that do not wait for each
// other take a few rounds, and not one for each step of the longest run.
static dd_t states_to_move(void *context) {
    struct diagram_search *search = context;
    struct frontier *frontier = &search->frontier;
    collect_if_due(search);
    frontier->states = dd_or(&search->manager, frontier->states, frontier->cell->waiting);
    return search->has_widened ? DD_FALSE : frontier->states;
}

static void derive_rules(struct diagram_search *search) {
    const struct task *task = &search->task;
    struct stepper *stepper = &search->successors.stepper;
    pool_destroy(search->rules.pool);
    search->rules = (struct rules){pool_child(task->pool),    &search->manager,   task->network,
                                   &search->encoding,         &search->execution, task->forgetting,
                                   .liveness = task->liveness};
    seats_init(&search->seats, &search->rules);
    classes_init(&search->classes, &search->seats, &search->successors.frames, stepper);
    move_finder_init(&search->finder, &search->seats, (struct move_visitor){states_to_move, take_move, search});
    goal_tester_init(&search->tester, &search->rules, stepper);
    search->has_widened = false;
}

static void test_goal(struct diagram_search *search) {
    search->hit = (struct finding){search->frontier, goal_tester_finish(&search->tester, search->goal)};
}

// A move that is an error shows neither a deadlock nor the lack of one.
static void expand(struct diagram_search *search) {
    const struct frontier taken = search->frontier;
    const struct frame *frame = taken.cell->frame;
    pool_budget(search->task.pool)->visited++;
    code_decode(frame, taken.cell->code, search->zone);
    if (!frame_settle(frame, search->zone))
        return;
    if (search->goal)
        goal_tester_begin(&search->tester, taken.states, frame, search->zone);
    if (search->goal && !asks_for_deadlock(search))
        test_goal(search);
    for (uint32_t process = 0; process < search->task.network->processes.count && search->hit.states == DD_FALSE;
         process++)
        move_finder_run(&search->finder, process, frame, search->zone);
    if (search->has_widened) {
        cells_put_back(&search->cells, &search->frontier);
        derive_rules(search);
    } else if (asks_for_deadlock(search) && search->error.states == DD_FALSE) {
        test_goal(search);
    }
}

static dd_t start_state(struct diagram_search *search, const struct start *start) {
    encoding_set_point(&search->encoding, start->state);
    return encoding_point_set(&search->encoding);
}

static void add_starts(struct diagram_search *search) {
    struct successors *successors = &search->successors;
    FOR_EACH (start, &search->task.network->starts) {
        struct federation zones = {0};
        frames_start(&successors->frames, &successors->stepper, start, &zones);
        FOR_EACH (zone, &zones) {
            const dd_t state = start_state(search, start);
            const struct frame *frame = classes_pick(&search->classes, state).frame;
            if (!frame)
                pool_fail(search->task.pool, FAULT_UNSUPPORTED, "it cannot encode the initial invariant");
            frame_settle(frame, *zone);
            cells_add(&search->cells, state, frame, *zone, &search->frontier, (struct dd_relation){0});
        }
        federation_clear(&zones);
    }
    if (!search->cells.first)
        fail_without_start(&successors->stepper);
}

// The rules reset a variable only as it dies, so one that is dead at the start must have its initial value.
static bool starts_are_reset(const struct task *task) {
    FOR_EACH (start, &task->network->starts)
        for (uint32_t word = 0; word < task->network->state_words; word++)
            if ((start->state[word] ^ task->liveness->initial[word]) & task->liveness->variables[word])
                return false;
    return true;
}

struct diagram_search *diagram_search_create(const struct task *task, const struct formula *goal,
                                             const struct ceilings *ceilings, uint64_t most_work) {
    if (task->network->has_priorities || task->network->has_rates)
        pool_fail(task->pool, FAULT_UNSUPPORTED, "it cannot encode %s",
                  task->network->has_rates ? "stopwatches and other clock rates" : "priorities");
    struct diagram_search *search = NEW(task->pool, struct diagram_search);
    search->task = *task;
    search->task.symmetry = NULL;
    search->task.liveness = task->liveness && starts_are_reset(task) ? task->liveness : NULL;
    search->goal = goal;
    dd_manager_init(&search->manager, task->pool);
    search->manager.most_work = most_work;
    encoding_init(&search->encoding, &search->manager, task->network);
    execution_init(&search->execution, &search->encoding, task->program);
    task_init_successors(&search->task, task->pool, ceilings, false, &search->successors);
    search->successors.faults = FAULTS_IGNORED;
    search->successors.on_fault = note_fault;
    search->successors.context = search;
    search->zone = zone_create(task->pool, ceilings->clock_count);
    search->target = zone_create(task->pool, ceilings->clock_count);
    cells_init(&search->cells, &search->encoding, true);
    FOR_EACH (start, &task->network->starts)
        encoding_widen(&search->encoding, start_state(search, start));
    derive_rules(search);
    add_starts(search);
    return search;
}

static bool stops_for_error(const struct diagram_search *search) {
    return search->error.states != DD_FALSE &&
           (!search->goal || asks_for_deadlock(search) || search->manager.work > search->last_work);
}

enum diagram_outcome diagram_search_run(struct diagram_search *search, uint64_t work, uint64_t most_work) {
    search->manager.most_work = most_work;
    while (search->hit.states == DD_FALSE && !stops_for_error(search)) {
        if (work && search->manager.work >= work)
            return DIAGRAM_PAUSED;
        if (!cells_take(&search->cells, &search->frontier))
            break;
        expand(search);
    }
    search->manager.most_work = 0;
    if (search->hit.states != DD_FALSE)
        return DIAGRAM_GOAL;
    return search->error.states != DD_FALSE ? DIAGRAM_ERROR : DIAGRAM_COMPLETE;
}

struct diagram_progress diagram_search_progress(const struct diagram_search *search) {
    return (struct diagram_progress){search->manager.work, search->manager.used, cells_estimate(&search->cells)};
}

state_vector diagram_search_path(const struct diagram_search *search, struct task *follower) {
    *follower = search->task;
    return cells_path(&search->cells, &search->hit.frontier, search->hit.states);
}

static struct trace *trace_to_error(void *argument) {
    const struct diagram_search *search = argument;
    const state_vector path = cells_path(&search->cells, &search->error.frontier, search->error.states);
    const constraint_vector *guard = &search->successors.fault_guard;
    return search->task.trace_to_error(&search->task, &path, (struct constraints){guard->items, guard->count});
}

void diagram_search_raise(struct diagram_search *search) {
    struct task tracing = search->task;
    tracing.options.no_trace = false;
    if (tracing.trace_to_error)
        task_attach_trace(&tracing, trace_to_error, search);
    machine_raise(&search->successors.stepper.machine, search->fault);
}

void diagram_search_count(const struct diagram_search *search) {
    struct result *result = search->task.result;
    result->discrete_digits =
        dd_count(search->encoding.manager, cells_states(&search->cells), search->encoding.bits, result->pool);
    result->discrete = strtoull(result->discrete_digits, NULL, 10);
}
