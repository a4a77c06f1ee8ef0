// The on-the-fly route for leads-to and bounded response: is there a reachable state with the premise, from which a
// whole run keeps a condition true?
//
// From each premise state, a depth-first search follows the states that keep the condition. If it meets no cycle, no
// deadlock and no state that can wait for ever, there is no such run of any kind. If it does meet one, that is only a
// candidate, which may be Zeno or unfair. The backward engine then decides on the few states that the candidates
// pass through, and where that is not enough the question is left open.
//
// The first attempt has separate lower and upper ceilings, which keep every run but not the clock values at which one
// is stuck. It stands if no state on the way could be stuck at any values. Otherwise the ceilings are made two-sided.
#include "engine/backward/witness.h"
#include "engine/forward/response_pattern.h"
#include "engine/forward/search.h"
#include "verify/routes.h"

enum { MOST_CANDIDATES = 64, NODES_PER_REPORT = 256, NODES_IN_A_GLANCE = 2000 };

// While the condition is watched, and after a time bound has passed.
enum phase_name { PHASE_WATCHING, PHASE_OVERDUE, PHASE_COUNT };

struct phase {
    struct successors successors;
    struct store store;
    struct writer *writer;
    struct encoder encoder;
    struct zone *source;
};

struct item {
    enum phase_name phase;
    uint32_t node;
    bool expanded; // it is on the path, below its successors
};

struct response {
    const struct task *task;
    struct question question;
    struct shape shape;
    struct evaluator evaluator;
    struct search search;
    struct phase phases[PHASE_COUNT];
    VECTOR(struct item) stack;
    struct zone *origin_zone, *invariant;
    uint32_t origin; // the node of the outer search
    struct interner candidate_keys;
    state_vector candidate_states;
    uint32_t candidates, states_tried;
    uint64_t stored, visited; // not yet reported
    uint64_t last_visit;      // the budget's count at which to give up
    bool two_sided, doubtful; // the second: this attempt needs the first
    bool confirmed, outgrown; // the second: the search stopped short
};

static void add_candidate_state(struct response *response, const state_word *state) {
    const size_t size = response->task->network->state_words * sizeof *state;
    if (interner_add(&response->candidate_keys, state, size) == response->candidate_states.count)
        PUSH(response->task->pool, &response->candidate_states, state);
}

static void confirm(struct response *response) {
    const struct question *question = &response->question;
    struct task branch = task_branch(response->task);
    if (response->search.ceilings->stopwatch && !response->doubtful)
        stopwatch_give_up(branch.pool, response->search.ceilings, "they hold a run that may be spurious");
    response->states_tried = response->candidate_states.count;
    if (response->search.ceilings->stopwatch)
        return;
    struct checker *checker = checker_create(graph_of_states(&branch, question->whole, &response->candidate_states));
    response->confirmed = set_holds_some_start(checker->graph, checker_states(checker, question->sought, true));
    if (response->confirmed)
        explain_to_result(checker, question->whole, !question->negated);
    pool_destroy(branch.pool);
}

// The stack holds a run that may go on for ever. Tries again whenever the candidates have grown by half.
static void note_candidate(struct response *response) {
    state_vector path = {0};
    search_path(&response->search, response->origin, response->task->pool, &path);
    FOR_EACH (state, &path)
        add_candidate_state(response, *state);
    RELEASE(response->task->pool, &path);
    FOR_EACH (item, &response->stack)
        if (item->expanded)
            add_candidate_state(response, store_record_of(&response->phases[item->phase].store, item->node)->state);
    response->candidates++;
    if (response->candidate_states.count > response->states_tried + response->states_tried / 2)
        confirm(response);
}

static bool is_over(const struct response *response) {
    return response->confirmed || response->outgrown || response->doubtful || response->candidates >= MOST_CANDIDATES;
}

// Stacks the nodes for a zone. Returns whether one of them is on the path already.
static bool push_zone(struct response *response, enum phase_name name, const state_word *state, struct lookup lookup,
                      const struct frame *frame, const struct zone *zone) {
    struct phase *phase = &response->phases[name];
    struct store *store = &phase->store;
    const uint64_t stored = store_node_count(store);
    bool closes_cycle = false;
    if (!lookup.record)
        records_add(&store->records, phase->writer, state, frame, &lookup);
    encoder_run(&phase->encoder, frame, zone);
    for (uint32_t at = 0; at < phase->encoder.codes.count; at += code_size(frame)) {
        const uint32_t node =
            store_insert(store, phase->writer, lookup.record, phase->encoder.codes.items + at, 0).node;
        if (!node)
            continue;
        closes_cycle |= node_status(store_node(store, node)) == NODE_OPEN;
        PUSH(response->task->pool, &response->stack, (struct item){name, node, false});
    }
    response->stored += store_node_count(store) - stored;
    return closes_cycle;
}

// Moves clock values into a phase. The clock of a time bound starts at 0, as it was inactive.
static void enter_phase(struct response *response, enum phase_name name, const state_word *state,
                        const struct frame *from, const struct zone *zone) {
    struct successors *successors = &response->phases[name].successors;
    const struct lookup lookup = records_find(&response->phases[name].store.records, state);
    const struct frame *frame = lookup.record ? store_record(&response->phases[name].store, lookup.record)->frame
                                              : successors_frame_of(successors, state);
    if (frame_enter(&successors->map, from, zone, NULL, 0, frame, successors->zone))
        push_zone(response, name, state, lookup, frame, successors->zone);
}

static bool can_rest(struct response *response, const state_word *state, const struct frame *frame, struct zone *zone) {
    if (frame_waits_for_ever(frame))
        return true;
    if (!response->two_sided) {
        zone = response->invariant;
        zone_set_all(zone, frame->dimension);
        frame_apply_invariant(frame, zone);
    }
    evaluator_load(&response->evaluator, state, frame);
    struct federation stuck = evaluator_deadlocked(&response->evaluator, zone);
    const bool rests = stuck.count > 0;
    federation_clear(&stuck);
    response->doubtful |= rests && !response->two_sided;
    return rests;
}

static bool push_successors(struct response *response, enum phase_name name) {
    struct phase *phase = &response->phases[name];
    struct successors *successors = &phase->successors;

    bool closes_cycle = false;
    while (successors_next(successors)) {
        const struct lookup lookup = records_find(&phase->store.records, successors->target);
        const struct frame *frame =
            lookup.record ? store_record(&phase->store, lookup.record)->frame : successors_frame(successors);
        if (!successors_enter(successors, frame))
            continue;
        if (!lookup.record && name == PHASE_WATCHING) {
            evaluator_load(&response->evaluator, successors->target, frame);
            if (!evaluator_holds(&response->evaluator, response->shape.kept))
                continue;
        }
        closes_cycle |= push_zone(response, name, successors->target, lookup, frame, successors->zone);
    }
    return closes_cycle;
}

static void report_progress(struct response *response) {
    struct budget *budget = pool_budget(response->task->pool);
    budget->stored += response->stored;
    budget->visited += response->visited;
    response->stored = response->visited = 0;
}

// The backward engine's work goes by discrete states, so it is the better choice once each has many zones here.
static bool is_outgrown(const struct response *response, const struct store *store) {
    return response->task->options.engine == ENGINE_AUTO && !response->search.ceilings->stopwatch &&
           (store_is_crowded(store) || pool_budget(response->task->pool)->visited > response->last_visit);
}

static bool gives_up(void *context, const struct search *search) {
    return is_outgrown(context, &search->store);
}

// Where an earlier search was crowded and has done the backward engine's forward pass, only an early answer is sought.
static uint64_t last_visit(const struct task *task) {
    const struct census *census = task_census(task);
    return census && census->crowded && may_go_backward(task) ? pool_budget(task->pool)->visited + NODES_IN_A_GLANCE
                                                              : UINT64_MAX;
}

static void expand(struct response *response, struct item item) {
    struct phase *phase = &response->phases[item.phase];
    const state_word *state = store_record_of(&phase->store, item.node)->state;
    const struct frame *frame = store_record_of(&phase->store, item.node)->frame;
    pool_poll(response->task->pool);
    if (++response->visited == NODES_PER_REPORT) {
        report_progress(response);
        response->outgrown |= is_outgrown(response, &phase->store);
    }
    if (!store_decode_valid(&phase->store, item.node, phase->source))
        return;
    bool is_candidate = can_rest(response, state, frame, phase->source);
    successors_begin(&phase->successors, state, frame, phase->source);
    is_candidate |= push_successors(response, item.phase);
    if (item.phase == PHASE_WATCHING && response->shape.bounded &&
        zone_constrain(phase->source, frame_place(frame, response->shape.overdue)))
        enter_phase(response, PHASE_OVERDUE, state, frame, phase->source);
    if (is_candidate)
        note_candidate(response);
}

static void search_depth_first(struct response *response) {
    while (response->stack.count && !is_over(response)) {
        struct item *top = &LAST(&response->stack);
        struct store *store = &response->phases[top->phase].store;
        struct node *node = store_node(store, top->node);
        if (top->expanded)
            store_finish(store, response->phases[top->phase].writer, top->node);
        if (node_status(node) != NODE_WAITING) {
            response->stack.count--;
            continue;
        }
        node_set_status(node, NODE_OPEN);
        top->expanded = true;
        expand(response, *top);
    }
}

static bool watch_from(void *context, struct search *search, uint32_t node) {
    struct response *response = context;
    const state_word *state = store_record_of(&search->store, node)->state;
    const struct frame *frame = store_record_of(&search->store, node)->frame;
    if (!store_decode_valid(&search->store, node, response->origin_zone))
        return false;
    evaluator_load(&response->evaluator, state, frame);
    struct federation origins = evaluator_select(&response->evaluator, response->shape.premise, response->origin_zone);
    response->origin = node;
    FOR_EACH (origin, &origins)
        enter_phase(response, PHASE_WATCHING, state, frame, *origin);
    federation_clear(&origins);
    search_depth_first(response);
    return is_over(response);
}

static void watch_from_starts(struct response *response) {
    struct successors *outer = &response->phases[PHASE_OVERDUE].successors;
    bool started = false;
    FOR_EACH (start, &response->task->network->starts) {
        struct federation zones = {0};
        const struct frame *frame = frames_start(&outer->frames, &outer->stepper, start, &zones);
        started |= zones.count > 0;
        evaluator_load(&response->evaluator, start->state, frame);
        for (uint32_t i = 0; i < zones.count && evaluator_holds(&response->evaluator, response->shape.kept); i++)
            enter_phase(response, PHASE_WATCHING, start->state, frame, zones.items[i]);
        federation_clear(&zones);
        search_depth_first(response);
    }
    if (!started)
        fail_without_start(&outer->stepper);
}

static void init_phase(struct response *response, enum phase_name name, struct ceiling extra) {
    const struct task *task = response->task;
    struct phase *phase = &response->phases[name];
    const struct observation observation = {NULL, task->clock_count, response->two_sided, .extra = extra};
    task_init_successors(task, task->pool, task_ceilings(task, observation), true, &phase->successors);
    store_init(&phase->store, task->pool, task->network, STORE_CYCLES);
    phase->writer = store_add_writer(&phase->store, task->pool, task->pool);
    phase->encoder.pool = task->pool;
    phase->source = zone_create(task->pool, task->clock_count);
}

static void run(void *argument) {
    struct response *response = argument;
    if (response->shape.premise)
        response->outgrown = search_run(&response->search);
    else
        watch_from_starts(response);
}

static void prepare(struct response *response) {
    const struct task *task = response->task;
    const struct shape *shape = &response->shape;
    struct search *search = &response->search;
    search_init(search, task,
                (struct observation){shape->premise, task->clock_count, .two_sided = response->two_sided});
    search->goal = shape->premise ? formula_binary(task->pool, FORMULA_AND, shape->kept, shape->premise) : NULL;
    search->now_and_then = (struct search_check){gives_up, response};
    search->visit = watch_from;
    search->context = response;
    response->two_sided = search->ceilings->two_sided;
    init_phase(
        response, PHASE_WATCHING,
        (struct ceiling){shape->overdue.right, ceiling_for(max64(0, -bound_value(shape->overdue.bound))), NO_CEILING});
    init_phase(response, PHASE_OVERDUE, (struct ceiling){0});
    evaluator_init(&response->evaluator, task->pool, task->network, task->program);
    response->origin_zone = zone_create(task->pool, task->clock_count);
    response->invariant = zone_create(task->pool, task->clock_count);
    response->candidate_keys.pool = task->pool;
    response->last_visit = last_visit(task);
}

static enum answer attempt(struct response *response) {
    const struct task *task = response->task;
    struct diagnostic fault;
    prepare(response);
    const bool completed = pool_try(task->pool, run, response, &fault);
    report_progress(response);
    if (!completed) {
        // The general route meets an error again, if it is real, and knows the way there.
        if (fault.kind == FAULT_RUNTIME && !task->result->trace && !(task->symmetry && response->two_sided)) {
            response->doubtful = !response->two_sided;
            return ANSWER_OPEN;
        }
        pool_raise(task->pool, &fault);
    }
    if (!response->confirmed && response->candidate_states.count > response->states_tried)
        confirm(response);
    if (response->confirmed)
        return ANSWER_TRUE;
    return response->candidates || response->outgrown ? ANSWER_OPEN : ANSWER_FALSE;
}

enum answer answer_response(const struct task *task, struct question question) {
    struct shape shape = {0};
    if (!shape_match(task->pool, question.sought, &shape))
        return ANSWER_OPEN;
    for (bool two_sided = false;; two_sided = true) {
        struct task branch = task_branch(task);
        struct response *response = NEW(branch.pool, struct response);
        *response = (struct response){&branch, question, shape, .two_sided = two_sided};
        const enum answer answer = attempt(response);
        const bool is_final = answer != ANSWER_OPEN || !response->doubtful;
        pool_destroy(branch.pool);
        if (is_final)
            return answer;
    }
}
