#include "engine/forward/refinement.h"

#include "base/text.h"
#include "step/predicate.h"
#include "store/zone_encoding.h"
#include "trace/linear_schedule.h"

enum { MOST_SPURIOUS_PATHS = 500 };

struct tree_node {
    struct tree_node *parent;
    const struct plan *plan;    // from the parent
    const struct zone *initial; // without a parent: the clock values, by clock
    uint32_t state;
    const struct frame *frame;
    VECTOR(struct tree_node *) covered, children;
    bool impossible; // no run takes the path to it
    bool misleading; // it is on a spurious path, and so covers nothing
    uint8_t code[];
};

typedef VECTOR(struct tree_node *) node_vector;

struct refinement {
    const struct task *task;
    struct pool *pool;
    const struct formula *goal;
    const struct ceilings *ceilings;
    struct successors successors;
    struct evaluator evaluator;
    struct encoder encoder;
    struct linear_solver *solver;
    struct zone *zone;

    struct interner states;
    VECTOR(node_vector) expanded; // by state
    node_vector waiting, path;
    uint32_t next; // in `waiting`
    struct tree_node *current;
    struct linear_schedule schedule;
    uint32_t spurious;
    enum ending ending; // of the trace
};

static const state_word *state_of(const struct refinement *search, const struct tree_node *node) {
    return search->states.keys.items[node->state].bytes;
}

static void add_nodes(struct refinement *search, struct tree_node pattern, const state_word *state,
                      const struct zone *zone) {
    const uint32_t size = code_size(pattern.frame);
    pattern.state = interner_add(&search->states, state, search->task->network->state_words * sizeof *state);
    if (pattern.state == search->expanded.count)
        PUSH(search->pool, &search->expanded, (node_vector){0});
    encoder_run(&search->encoder, pattern.frame, zone);
    for (uint32_t at = 0; at < search->encoder.codes.count; at += size) {
        struct tree_node *node = pool_take(search->pool, sizeof *node + size);
        *node = pattern;
        memcpy(node->code, search->encoder.codes.items + at, size);
        PUSH(search->pool, &search->waiting, node);
        if (node->parent)
            PUSH(search->pool, &node->parent->children, node);
    }
}

// The start may constrain clocks that are not active, so its zones are found over all of them.
static void add_start(struct refinement *search, struct frames *all, const struct start *start) {
    struct successors *successors = &search->successors;
    struct federation zones = {0};
    frames_start(all, &successors->stepper, start, &zones);
    const struct frame *frame = zones.count ? successors_frame_of(successors, start->state) : NULL;
    FOR_EACH (zone, &zones) {
        struct clock_map map = {frame->dimension, NEW_ARRAY(search->pool, int32_t, zone_stride(frame->dimension)),
                                NULL};
        for (uint32_t place = 0; place < frame->dimension; place++)
            map.source[place] = frame->clocks[place] < (*zone)->dimension ? frame->clocks[place] : 0;
        zone_image(search->zone, *zone, &map);
        frame_settle(frame, search->zone);
        add_nodes(search, (struct tree_node){.initial = *zone, .frame = frame}, start->state, search->zone);
    }
}

// The last leg ends where `guard` holds.
static void describe_path(struct refinement *search, struct constraints guard) {
    struct linear_schedule *schedule = &search->schedule;
    constraint_vector start = {0};
    search->path.count = schedule->legs.count = 0;
    for (struct tree_node *node = search->current; node; node = node->parent)
        PUSH(search->pool, &search->path, node);
    for (uint32_t i = search->path.count; i-- > 1;) {
        const struct plan *plan = search->path.items[i - 1]->plan;
        PUSH(search->pool, &schedule->legs,
             (struct leg){search->path.items[i]->frame, plan_guard(plan), plan_updates(plan), plan->update_count});
    }
    PUSH(search->pool, &schedule->legs, (struct leg){search->current->frame, guard, NULL, 0});
    zone_minimal_constraints(LAST(&search->path)->initial, search->pool, &start);
    for (uint32_t clock = search->task->network->clocks.count; clock < schedule->clock_count; clock++)
        PUSH(search->pool, &start, constraint_make(clock, 0, BOUND_ZERO));
    schedule->start = (struct constraints){start.items, start.count};
}

static void release_covered(struct refinement *search, struct tree_node *node) {
    node->misleading = true;
    FOR_EACH (covered, &node->covered)
        PUSH(search->pool, &search->waiting, *covered);
    RELEASE(search->pool, &node->covered);
}

static void cut_off(struct refinement *search, struct tree_node *root) {
    node_vector open = {0};
    PUSH(search->pool, &open, root);
    while (open.count) {
        struct tree_node *node = open.items[--open.count];
        node->impossible = true;
        release_covered(search, node);
        FOR_EACH (child, &node->children)
            PUSH(search->pool, &open, *child);
        RELEASE(search->pool, &node->children);
    }
    RELEASE(search->pool, &open);
}

// The first `possible` legs have times, and the first `impossible` have none.
static void discard_path(struct refinement *search) {
    uint32_t possible = 0;
    uint32_t impossible = search->path.count;
    if (++search->spurious == MOST_SPURIOUS_PATHS)
        stopwatch_give_up(search->pool, search->ceilings,
                          string_format(search->pool, "each of the %d paths that were solved exactly is spurious",
                                        MOST_SPURIOUS_PATHS));
    while (impossible - possible > 1) {
        const uint32_t middle = (possible + impossible) / 2;
        *(linear_schedule_solve(search->solver, &search->schedule, middle) ? &possible : &impossible) = middle;
    }
    FOR_EACH (node, &search->path)
        release_covered(search, *node);
    if (impossible < search->path.count)
        cut_off(search, search->path.items[search->path.count - 1 - impossible]);
}

// Whether a run leads to the current node, and waits there until `guard` holds.
static bool is_real(struct refinement *search, struct constraints guard) {
    if (search->current->impossible)
        return false;
    search->solver = search->solver ? search->solver : linear_solver_create(search->pool);
    describe_path(search, guard);
    if (linear_schedule_solve(search->solver, &search->schedule, search->path.count))
        return true;
    discard_path(search);
    return false;
}

static struct trace *build_trace(void *argument) {
    const struct refinement *search = argument;
    const struct network *network = search->task->network;
    struct pool *keeper = search->task->result->pool;
    struct trace *trace = NEW(keeper, struct trace);
    *trace =
        (struct trace){network, COPY_ARRAY(keeper, state_of(search, LAST(&search->path)), network->state_words),
                       COPY_ARRAY(keeper, search->schedule.initial, network->clocks.count), .ending = search->ending};
    for (uint32_t i = 1; i < search->path.count; i++) {
        const struct plan *plan = search->path.items[search->path.count - 1 - i]->plan;
        PUSH(keeper, &trace->steps,
             (struct trace_step){search->schedule.delays[i - 1], COPY_ARRAY(keeper, plan_edges(plan), plan->edge_count),
                                 plan->edge_count, NULL});
    }
    const struct rational last = search->schedule.delays[search->path.count - 1];
    if (last.numerator != 0)
        PUSH(keeper, &trace->steps, (struct trace_step){.delay = last});
    bool holds = true;
    const struct formula *core = formula_skip_negations(search->goal, &holds);
    if (search->ending == ENDING_STOP && core->span.source)
        PUSH(keeper, &trace->marks, (struct mark){trace->steps.count, holds, span_text(keeper, core->span)});
    return trace;
}

// The trace is built even if it is not wanted, since its replay checks the solver.
static void attach_trace(struct refinement *search, enum ending ending) {
    struct task tracing = *search->task;
    tracing.options.no_trace = false;
    search->ending = ending;
    task_attach_trace(&tracing, build_trace, search);
}

static void check_fault(void *context, struct evaluation_fault fault) {
    struct refinement *search = context;
    const constraint_vector *guard = &search->successors.fault_guard;
    const struct machine *machine = &search->successors.stepper.machine;
    if (evaluation_fault_is_unsupported(machine->program, fault) ||
        !is_real(search, (struct constraints){guard->items, guard->count}))
        return;
    attach_trace(search, ENDING_ERROR);
    machine_raise(machine, fault);
}

// The goal is taken within the whole invariant, so that it owes nothing to the node's zone.
static bool reaches_goal(struct refinement *search) {
    const struct frame *frame = search->current->frame;
    evaluator_load(&search->evaluator, state_of(search, search->current), frame);
    if (!evaluator_meets(&search->evaluator, search->goal, search->zone))
        return false;
    struct zone *invariant = zone_create(search->pool, frame->dimension);
    frame_apply_invariant(frame, invariant);
    const struct federation goals = evaluator_select(&search->evaluator, search->goal, invariant);
    FOR_EACH (goal, &goals) {
        constraint_vector guard = {0};
        zone_minimal_constraints(*goal, search->pool, &guard);
        FOR_EACH (placed, &guard)
            *placed = constraint_make(frame->clocks[placed->left], frame->clocks[placed->right], placed->bound);
        if (!zone_surely_disjoint(*goal, search->zone) &&
            is_real(search, (struct constraints){guard.items, guard.count}))
            return true;
    }
    return false;
}

static bool is_covered(struct refinement *search, struct tree_node *node) {
    const node_vector *others = &search->expanded.items[node->state];
    for (uint32_t i = others->count; i-- > 0;) {
        struct tree_node *other = others->items[i];
        if (!other->misleading && (code_compare(node->frame, node->code, other->code) & ORDER_BELOW)) {
            PUSH(search->pool, &other->covered, node);
            return true;
        }
    }
    return false;
}

static void expand(struct refinement *search, struct tree_node *node) {
    struct successors *successors = &search->successors;
    struct budget *budget = pool_budget(search->pool);
    budget->visited++;
    budget->stored++;
    PUSH(search->pool, &search->expanded.items[node->state], node);
    successors_begin(successors, state_of(search, node), node->frame, search->zone);
    while (successors_next(successors)) {
        const struct frame *frame = successors_frame(successors);
        if (node->impossible || !successors_enter(successors, frame))
            continue;
        const struct plan *plan = pool_copy(search->pool, successors->plan, successors->plan->words * sizeof(uint32_t));
        add_nodes(search, (struct tree_node){.parent = node, .plan = plan, .frame = frame}, successors->target,
                  successors->zone);
    }
}

static void begin(struct refinement *search) {
    const struct task *task = search->task;
    struct frames *all = NEW(search->pool, struct frames);
    search->ceilings =
        task_ceilings(task, (struct observation){.formula = search->goal, .clock_count = task->clock_count});
    search->zone = zone_create(search->pool, task->clock_count);
    task_init_successors(task, search->pool, search->ceilings, false, &search->successors);
    task_init_evaluator(task, search->pool, &search->evaluator);
    frames_init(all, search->pool, task->network, NULL);
    FOR_EACH (start, &task->network->starts)
        add_start(search, all, start);
    search->successors.faults = FAULTS_IGNORED;
    search->successors.on_fault = check_fault;
    search->successors.context = search;
}

bool refinement_reaches(const struct task *task, const struct formula *goal) {
    struct refinement search = {task,
                                task->pool,
                                goal,
                                .encoder = {.pool = task->pool},
                                .states = {.pool = task->pool},
                                .schedule = {task->clock_count}};
    begin(&search);
    while (search.next < search.waiting.count) {
        struct tree_node *node = search.current = search.waiting.items[search.next++];
        pool_poll(search.pool);
        if (node->impossible || is_covered(&search, node))
            continue;
        code_decode(node->frame, node->code, search.zone);
        if (!frame_apply_invariant(node->frame, search.zone))
            continue;
        if (reaches_goal(&search)) {
            attach_trace(&search, ENDING_STOP);
            return true;
        }
        expand(&search, node);
    }
    if (search.successors.met_unsupported)
        machine_raise(&search.successors.stepper.machine, search.successors.unsupported);
    return false;
}
