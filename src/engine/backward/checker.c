#include "engine/backward/checker.h"

struct checker *checker_create(struct graph *graph) {
    struct checker *checker = NEW(graph->pool, struct checker);
    *checker = (struct checker){.graph = graph, .formulas = {.pool = graph->pool}, .everything = set_everything(graph)};
    task_init_evaluator(graph->task, graph->pool, &checker->evaluator);
    return checker;
}

// Where a state formula holds, or with a NULL formula, where a process cannot move.
static state_set_t label_each_state(struct checker *checker, const struct formula *formula, uint32_t process) {
    const struct graph *graph = checker->graph;
    state_set_t set = set_empty(graph);
    for (uint32_t index = 0; index < graph->vertices.count; index++) {
        const struct vertex *vertex = &graph->vertices.items[index];
        if (!vertex->hull)
            continue;
        pool_poll(graph->pool);
        evaluator_load(&checker->evaluator, vertex->state, vertex->frame);
        set[index] = formula ? evaluator_select(&checker->evaluator, formula, vertex->hull)
                             : evaluator_enabled(&checker->evaluator, process, vertex->hull);
        if (!formula)
            federation_replace(&set[index], vertex_complement(vertex, &set[index]));
    }
    return set;
}

static state_set_t combined(struct checker *checker, enum formula_kind kind, const struct federation *left,
                            const struct federation *right) {
    state_set_t set = set_copy(checker->graph, left);
    if (kind == FORMULA_AND)
        set_intersect(checker->graph, set, right);
    else
        set_unite(checker->graph, set, right);
    return set;
}

static state_set_t label_freeze(struct checker *checker, const struct formula *formula, bool truth) {
    const struct graph *graph = checker->graph;
    state_set_t set = set_copy(graph, checker_states(checker, formula->left, truth));
    for (uint32_t vertex = 0; vertex < graph->vertices.count; vertex++) {
        const uint32_t place = set[vertex].count ? graph->vertices.items[vertex].frame->places[formula->clock] : 0;
        if (place)
            federation_before_reset(&set[vertex], place);
        federation_merge(&set[vertex]);
    }
    return set;
}

static const struct always *solve_always(struct checker *checker, const struct formula *formula,
                                         const struct federation *kept) {
    struct pool *pool = checker->graph->pool;
    const struct fairness *fairness = formula->fairness;
    const bool is_divergence = kept == checker->everything && formula->runs == RUNS_DIVERGENT && !fairness;
    if (is_divergence && checker->divergence)
        return checker->divergence;
    struct always *always = NEW(pool, struct always);
    *always = (struct always){.kept = kept, .runs = formula->runs};
    for (uint32_t i = 0; fairness && i < fairness->often.count; i++)
        PUSH(pool, &always->demands,
             (struct demand){checker_states(checker, fairness->often.items[i], true), false, NONE});
    for (uint32_t i = 0; fairness && i < fairness->scheduled.count; i++) {
        const uint32_t process = fairness->scheduled.items[i];
        PUSH(pool, &always->demands, (struct demand){label_each_state(checker, NULL, process), true, process});
    }
    always_solve(always, checker->graph, &checker->evaluator);
    checker->divergence = is_divergence ? always : checker->divergence;
    return always;
}

// Past a horizon nothing more needs to be kept, and a "finally" condition needs to be kept only in the end.
static struct labelling label_always(struct checker *checker, const struct formula *formula) {
    const struct federation *kept = checker_states(checker, formula->left, true);
    const struct federation *horizon = formula->right ? checker_states(checker, formula->right, true) : NULL;
    const struct formula *finally = formula->fairness ? formula->fairness->finally : NULL;
    const struct federation *in_the_end = horizon ? checker->everything : kept;
    if (finally)
        in_the_end = combined(checker, FORMULA_AND, in_the_end, checker_states(checker, finally, true));
    struct labelling labelling = {.always = solve_always(checker, formula, in_the_end)};
    labelling.states[true] = labelling.always->states;
    if (!horizon && !finally)
        return labelling;
    labelling.allowed = horizon ? combined(checker, FORMULA_OR, kept, horizon) : kept;
    labelling.goal = horizon ? combined(checker, FORMULA_AND, horizon, labelling.states[true]) : labelling.states[true];
    labelling.states[true] = set_until(checker->graph, labelling.allowed, labelling.goal);
    return labelling;
}

static struct labelling label_until(struct checker *checker, const struct formula *formula) {
    struct labelling labelling = {.allowed = checker_states(checker, formula->left, true),
                                  .goal = checker_states(checker, formula->right, true)};
    if (labelling.allowed != checker->everything)
        labelling.allowed = combined(checker, FORMULA_OR, labelling.allowed, labelling.goal);
    labelling.states[true] = set_until(checker->graph, labelling.allowed, labelling.goal);
    return labelling;
}

static struct labelling *labelling_of(struct checker *checker, const struct formula *formula) {
    struct pool *pool = checker->graph->pool;
    const uint32_t known = interner_find_address(&checker->formulas, formula);
    if (known != NONE)
        return checker->labellings.items[known];
    RESERVE(pool, &checker->labellings, 1);
    struct labelling *labelling = NEW(pool, struct labelling);
    interner_add_address(&checker->formulas, formula);
    PUSH(pool, &checker->labellings, labelling);
    return labelling;
}

const struct labelling *checker_label(struct checker *checker, const struct formula *path_operator) {
    struct labelling *labelling = labelling_of(checker, path_operator);
    if (!labelling->states[true])
        *labelling = (path_operator->kind == FORMULA_ALWAYS ? label_always : label_until)(checker, path_operator);
    return labelling;
}

// A complement can have very many zones, so negation moves inwards, where it may meet another.
static const struct federation *find_states(struct checker *checker, const struct formula *formula, bool truth) {
    if (truth && formula_is_true(formula))
        return checker->everything;
    if (!formula->temporal)
        return label_each_state(checker, truth ? formula : formula_not(checker->graph->pool, formula), NONE);
    if (formula->kind == FORMULA_FREEZE)
        return label_freeze(checker, formula, truth);
    if (formula->kind == FORMULA_ALWAYS || formula->kind == FORMULA_UNTIL) {
        const struct federation *states = checker_label(checker, formula)->states[true];
        return truth ? states : set_complement(checker->graph, states);
    }
    const struct federation *left = checker_states(checker, formula->left, truth);
    return combined(checker, (formula->kind == FORMULA_AND) == truth ? FORMULA_AND : FORMULA_OR, left,
                    checker_states(checker, formula->right, truth));
}

const struct federation *checker_states(struct checker *checker, const struct formula *formula, bool truth) {
    const struct formula *core = formula_skip_negations(formula, &truth);
    struct labelling *labelling = labelling_of(checker, core);
    if (!labelling->states[truth])
        labelling->states[truth] = find_states(checker, core, truth);
    return labelling->states[truth];
}

bool checker_holds_in_all_starts(struct checker *checker, const struct formula *formula) {
    bool positive = true;
    const struct federation *states = checker_states(checker, formula_skip_negations(formula, &positive), true);
    return positive ? set_holds_all_starts(checker->graph, states) : !set_holds_some_start(checker->graph, states);
}

struct question {
    struct checker *checker;
    const struct formula *formula;
    bool holds;
};

static void ask_of_starts(void *argument) {
    struct question *question = argument;
    question->holds =
        set_holds_some_start(question->checker->graph, checker_states(question->checker, question->formula, true));
}

bool checker_soon_holds_in_some_start(struct checker *checker, const struct formula *formula) {
    enum { FREE_POLLS = 20000, POLLS_FOR_EACH_VERTEX = 500 }; // there is about one for each operation on a zone
    const uint64_t polls = FREE_POLLS + (uint64_t)POLLS_FOR_EACH_VERTEX * checker->graph->vertices.count;
    struct question question = {checker, formula, false};
    return pool_try_within(checker->graph->pool, polls, ask_of_starts, &question) && question.holds;
}
