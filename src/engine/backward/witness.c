#include "engine/backward/witness.h"

#include "analysis/ranges.h"
#include "base/text.h"
#include "engine/backward/graph_builder.h"
#include "engine/backward/lasso.h"

struct explanation {
    struct checker *checker;
    struct walk walk;
    bool has_path; // an existential operator was followed
};

static bool is_here(struct explanation *explanation, const struct formula *formula, bool truth) {
    return walk_is_in(&explanation->walk, checker_states(explanation->checker, formula, truth));
}

static void mark(struct explanation *explanation, const struct formula *formula, bool holds) {
    struct trace *trace = explanation->walk.trace;
    struct pool *keeper = explanation->checker->graph->task->result->pool;
    if (!formula->span.source)
        return;
    const struct mark added = {walk_pause(&explanation->walk), holds, span_text(keeper, formula->span)};
    FOR_EACH (earlier, &trace->marks)
        if (earlier->state == added.state && earlier->holds == holds && string_equal(earlier->text, added.text))
            return;
    PUSH(keeper, &trace->marks, added);
}

// Whether explaining this truth value may involve a run.
static bool may_need_path(const struct formula *formula, bool holds) {
    if (!formula->temporal)
        return false;
    if (formula->kind == FORMULA_UNTIL || formula->kind == FORMULA_ALWAYS)
        return holds;
    return may_need_path(formula->left, formula->kind == FORMULA_NOT ? !holds : holds) ||
           (formula->right && may_need_path(formula->right, holds));
}

static void explain(struct explanation *explanation, const struct formula *formula, bool holds, bool may_walk);

// One run can follow only one operand. Where one operand is reason enough, one that has a run is preferred.
static void explain_operands(struct explanation *explanation, const struct formula *formula, bool holds,
                             bool may_walk) {
    const bool needs_both = (formula->kind == FORMULA_AND) == holds;
    const bool left_applies = needs_both || is_here(explanation, formula->left, holds);
    const bool right_applies = needs_both || is_here(explanation, formula->right, holds);
    const bool right_walks = right_applies && may_need_path(formula->right, holds);
    const bool left_leads =
        left_applies && (may_need_path(formula->left, holds) || !right_walks) && !(needs_both && right_walks);
    const struct formula *leader = left_leads ? formula->left : formula->right;
    if (needs_both && !may_need_path(leader, holds)) {
        explain(explanation, formula->left, holds, false);
        leader = formula->right;
    } else if (needs_both) {
        explain(explanation, left_leads ? formula->right : formula->left, holds, false);
    }
    explain(explanation, leader, holds, may_walk);
}

static void explain_path(struct explanation *explanation, const struct formula *formula) {
    struct walk *walk = &explanation->walk;
    explanation->has_path = true;
    if (formula->kind == FORMULA_ALWAYS && formula->runs == RUNS_MAXIMAL) {
        // A run on which time diverges is more convincing than a Zeno one.
        const struct formula *divergent = formula_always(walk->pool, RUNS_DIVERGENT, formula->left);
        formula = is_here(explanation, divergent, true) ? divergent : formula;
    }
    const struct labelling *labelling = checker_label(explanation->checker, formula);
    if (formula->kind == FORMULA_UNTIL) {
        walk_until(walk, labelling->allowed, labelling->goal);
        explain(explanation, formula->right, true, true);
        return;
    }
    if (labelling->goal)
        walk_until(walk, labelling->allowed, labelling->goal);
    if (formula->right && is_here(explanation, formula->right, true))
        mark(explanation, formula->right, true);
    walk_for_ever(walk, labelling->always);
}

// Such an operand may need the one before it for protection, and so cannot be evaluated alone in every state.
static bool may_fail(const struct program *program, const struct formula *formula) {
    if (formula && formula->kind == FORMULA_ATOM)
        return term_may_fail(program, formula->condition.term);
    return formula && (may_fail(program, formula->left) || may_fail(program, formula->right));
}

static void explain(struct explanation *explanation, const struct formula *formula, bool holds, bool may_walk) {
    mark(explanation, formula, holds);
    if (formula->kind == FORMULA_NOT) {
        explain(explanation, formula->left, !holds, may_walk);
    } else if (formula->kind == FORMULA_AND || formula->kind == FORMULA_OR) {
        // Only a whole state formula is sure to be as true in a representative as in the state that it stands for.
        if (formula->temporal || (!formula->span.source && !explanation->walk.places &&
                                  !may_fail(explanation->checker->graph->task->program, formula->right)))
            explain_operands(explanation, formula, holds, may_walk);
    } else if (formula->kind == FORMULA_FREEZE && may_walk) {
        explanation->walk.clocks[formula->clock] = rational_whole(0);
        explain(explanation, formula->left, holds, true);
    } else if (formula->temporal && holds && may_walk) {
        explain_path(explanation, formula);
    }
}

struct trace *witness_find(struct checker *checker, const struct formula *formula, bool holds) {
    struct explanation explanation = {.checker = checker};
    // A state formula is refuted by an initial state, and a query's error can lie there too.
    if (!may_need_path(formula, holds) && (holds || (formula->temporal && !formula_contains(formula, FORMULA_FAILS))))
        return NULL;

    if (!walk_begin(&explanation.walk, checker->graph, checker_states(checker, formula, holds)))
        pool_fail(checker->graph->pool, FAULT_INTERNAL, "no initial state has the verdict that was found");
    explain(&explanation, formula, holds, true);
    walk_pause(&explanation.walk);
    return explanation.has_path || !holds ? explanation.walk.trace : NULL;
}

struct request {
    struct checker *checker;
    const struct formula *formula;
    bool holds;
};

static struct trace *fulfil(void *argument) {
    const struct request *request = argument;
    return witness_find(request->checker, request->formula, request->holds);
}

void witness_attach(struct checker *checker, const struct formula *formula, bool holds) {
    task_attach_trace(checker->graph->task, fulfil, &(struct request){checker, formula, holds});
}

struct trace *witness_of_error(const struct task *task, const state_vector *path, struct constraints guard) {
    struct graph *graph = graph_of_path(task, NULL, path);
    const struct vertex *last = &LAST(&graph->vertices);
    const struct federation *everything = set_everything(graph);
    state_set_t goal = set_empty(graph);
    struct zone *zone = last->hull ? zone_clone(last->hull) : NULL;
    if (zone && frame_constrain(last->frame, zone, guard))
        federation_add(&goal[path->count - 1], zone);
    struct walk walk;
    if (!walk_begin(&walk, graph, set_until(graph, everything, goal)))
        pool_fail(task->pool, FAULT_INTERNAL, "the path to an invalid evaluation cannot be taken");
    walk_until(&walk, everything, goal);
    walk_pause(&walk);
    walk.trace->ending = ENDING_ERROR;
    return walk.trace;
}
