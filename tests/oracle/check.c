// Labels a region graph. Time diverges on a path that ticks again and again.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

struct conditions {
    bool *often[2], *finally;
    unsigned scheduled;
    bool present;
};

static bool *filled(const struct region_graph *graph, bool value) {
    return memset(malloc(graph->count + 1), value, graph->count + 1);
}

static bool *copy_of(const struct region_graph *graph, const bool *set) {
    return memcpy(filled(graph, false), set, graph->count);
}

// These consume their operands.
static bool *negated(const struct region_graph *graph, bool *set) {
    for (int i = 0; i < graph->count; i++)
        set[i] = !set[i];
    return set;
}

static bool *both(const struct region_graph *graph, bool *a, bool *b) {
    for (int i = 0; i < graph->count; i++)
        a[i] &= b[i];
    free(b);
    return a;
}

static bool *either(const struct region_graph *graph, bool *a, bool *b) {
    return negated(graph, both(graph, negated(graph, a), negated(graph, b)));
}

// Adds to `goal` the regions that reach it through `allowed`, by any link or only by waiting.
static bool *reaching(const struct region_graph *graph, const bool *allowed, bool *goal, bool waiting) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = graph->count; i-- > 0;) {
            for (int j = graph->first_link[i]; allowed[i] && !goal[i] && j < graph->first_link[i + 1]; j++) {
                goal[i] = goal[graph->links[j].target] && !(waiting && graph->links[j].movers);
                changed |= goal[i];
            }
        }
    }
    return goal;
}

static bool can_move(const struct region_graph *graph, int region, unsigned movers) {
    for (int j = graph->first_link[region]; j < graph->first_link[region + 1]; j++)
        if (graph->links[j].movers & movers)
            return true;
    return false;
}

// The demands on a fair, divergent path are numbered: the tick, the two conditions, and the processes.
static bool is_demanded(const struct conditions *conditions, int demand) {
    return demand == 0 ||
           (demand < 3 ? conditions->often[demand - 1] != NULL : conditions->scheduled >> (demand - 3) & 1);
}

// Whether taking a link meets a demand.
static bool meets(const struct region_graph *graph, const struct conditions *conditions, int demand, int region,
                  const struct link *link) {
    if (demand == 0)
        return link->ticks;
    if (demand < 3)
        return conditions->often[demand - 1][region];
    const unsigned process = 1U << (demand - 3);
    return (link->movers & process) || !can_move(graph, region, process);
}

// Emerson and Lei's fixpoint.
static bool *fair_cycles(const struct region_graph *graph, bool *staying, const struct conditions *conditions) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int demand = 0; demand < 3 + MAX_PROCESSES; demand++) {
            if (!is_demanded(conditions, demand))
                continue;
            bool *goal = filled(graph, false);
            for (int i = 0; i < graph->count; i++)
                for (int j = graph->first_link[i]; staying[i] && j < graph->first_link[i + 1]; j++)
                    goal[i] |= staying[graph->links[j].target] && meets(graph, conditions, demand, i, &graph->links[j]);
            reaching(graph, staying, goal, false);
            changed |= memcmp(goal, staying, graph->count) != 0;
            free(staying);
            staying = goal;
        }
    }
    return staying;
}

static bool *always_divergent(const struct region_graph *graph, bool *kept, const struct conditions *conditions) {
    bool *in_the_end = copy_of(graph, kept);
    if (conditions->finally)
        in_the_end = both(graph, in_the_end, copy_of(graph, conditions->finally));
    bool *result = reaching(graph, kept, fair_cycles(graph, in_the_end, conditions), false);
    free(kept);
    return result;
}

static bool *always_maximal(const struct region_graph *graph, bool *kept) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = graph->count; i-- > 0;) {
            bool goes_on = graph->first_link[i] == graph->first_link[i + 1];
            for (int j = graph->first_link[i]; j < graph->first_link[i + 1]; j++)
                goes_on |= kept[graph->links[j].target];
            changed |= kept[i] && !goes_on;
            kept[i] &= goes_on;
        }
    }
    return kept;
}

static bool *until(const struct region_graph *graph, bool *kept, bool *goal, const struct conditions *conditions) {
    kept = either(graph, kept, copy_of(graph, goal));
    if (conditions->present)
        goal = both(graph, goal, always_divergent(graph, filled(graph, true), conditions));
    reaching(graph, kept, goal, false);
    free(kept);
    return goal;
}

bool lingers_before(const struct region_graph *graph, bool *kept, bool *goal) {
    bool *lingering = fair_cycles(graph, reaching(graph, kept, goal, false), &(struct conditions){0});
    const bool found = memchr(lingering, true, graph->count);
    free(lingering);
    free(kept);
    return found;
}

static bool *within_bound(const struct region_graph *graph, const struct oracle_formula *path) {
    bool *set = filled(graph, true);
    for (int i = 0; path->bounded && i < graph->count; i++) {
        const int time = doubled_value(&graph->regions[i], graph->clock_count - 1);
        set[i] =
            time >= 2 * path->low + path->low_strict && (path->high < 0 || time <= 2 * path->high - path->high_strict);
    }
    return set;
}

// The definitions of the manual, word for word. `goal` has the time bound in it.
static bool *check_path(const struct region_graph *graph, enum formula_operator kind, bool *kept, bool *goal,
                        const struct conditions *conditions) {
    if (kind == EF || kind == AG || kind == EU)
        return until(graph, kept, goal, conditions);
    bool *broken = until(graph, negated(graph, copy_of(graph, goal)),
                         negated(graph, either(graph, kept, copy_of(graph, goal))), conditions);
    return negated(graph, either(graph, broken, always_divergent(graph, negated(graph, goal), conditions)));
}

static bool *check_quantified(const struct oracle_model *model, struct region_graph *graph,
                              const struct oracle_formula *path, bool generous) {
    const bool more_runs = generous == (path->kind == EF || path->kind == EG || path->kind == EU);
    struct conditions conditions = {
        {oracle_check(model, graph, path->often[0], more_runs), oracle_check(model, graph, path->often[1], more_runs)},
        oracle_check(model, graph, path->finally, more_runs),
        path->scheduled,
        false};
    conditions.present = conditions.often[0] || conditions.often[1] || conditions.finally || conditions.scheduled;
    const bool dual = path->kind == AG || path->kind == EG;
    bool *kept = path->right ? oracle_check(model, graph, path->left, generous) : filled(graph, true);
    bool *goal = oracle_check(model, graph, path->right ? path->right : path->left, generous);
    goal = both(graph, dual ? negated(graph, goal) : goal, within_bound(graph, path));
    bool *result = check_path(graph, path->kind, kept, goal, &conditions);
    free(conditions.often[0]);
    free(conditions.often[1]);
    free(conditions.finally);
    return dual ? negated(graph, result) : result;
}

static bool *check_atom(const struct oracle_model *model, const struct region_graph *graph, struct code *atom,
                        bool generous) {
    bool *set = filled(graph, false);
    for (int i = 0; i < graph->count; i++) {
        struct interpreter interpreter = {.model = model, .region = &graph->regions[i]};
        const bool holds = evaluate(&interpreter, atom);
        set[i] = interpreter.error ? generous : holds;
    }
    return set;
}

static bool *check_deadlock(const struct region_graph *graph) {
    bool *set = filled(graph, false);
    bool *all = filled(graph, true);
    for (int i = 0; i < graph->count; i++)
        set[i] = can_move(graph, i, ~0U);
    negated(graph, reaching(graph, all, set, true));
    free(all);
    return set;
}

// The regions of a graph are the first ones of the next, with its new clock at 0.
bool *oracle_check(const struct oracle_model *model, struct region_graph *graph, const struct oracle_formula *formula,
                   bool generous) {
    if (!formula)
        return NULL;
    if (formula->kind <= DEADLOCK)
        return formula->kind == ATOM ? check_atom(model, graph, formula->atom, generous) : check_deadlock(graph);
    if (formula->kind == FREEZE)
        return oracle_check(model, next_graph(model, graph), formula->left, generous);
    if (formula->kind >= EF && formula->kind <= AU)
        return check_quantified(model, formula->bounded ? next_graph(model, graph) : graph, formula, generous);
    const bool negates_left = formula->kind == NOT || formula->kind == IMPLY || formula->kind == LEADS_TO;
    bool *left = oracle_check(model, graph, formula->left, generous != negates_left);
    bool *right = oracle_check(model, graph, formula->right, generous);
    switch (formula->kind) {
    case AND:
        return both(graph, left, right);
    case OR:
        return either(graph, left, right);
    case IMPLY:
        return either(graph, negated(graph, left), right);
    case LEADS_TO:
        left = both(graph, left, always_maximal(graph, negated(graph, right)));
        return negated(graph, until(graph, filled(graph, true), left, &(struct conditions){0}));
    default:
        free(right);
        if (formula->kind == NOT)
            return negated(graph, left);
        return formula->kind == MAYBE_ALWAYS ? always_maximal(graph, left)
                                             : negated(graph, always_maximal(graph, negated(graph, left)));
    }
}

bool holds_initially(const struct oracle_model *model, struct region_graph *graph, const struct oracle_formula *formula,
                     bool generous) {
    bool *truth = oracle_check(model, graph, formula, generous);
    const bool holds = truth[0];
    free(truth);
    return holds;
}
