// Errors in a question's atoms. A left operand or a premise says where the right operand is needed; a path operator
// needs its operands in all the regions that can be reached from where it is needed itself.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

enum { FORMULA_PARTS = 5 };

static const struct oracle_formula *part_of(const struct oracle_formula *formula, int index) {
    const struct oracle_formula *const parts[FORMULA_PARTS] = {formula->left, formula->right, formula->often[0],
                                                               formula->often[1], formula->finally};
    return parts[index];
}

static void add_successors(const struct region_graph *graph, bool *set) {
    int *waiting = calloc(graph->count, sizeof *waiting);
    int count = 0;
    for (int i = 0; i < graph->count; i++)
        if (set[i])
            waiting[count++] = i;
    while (count) {
        const int region = waiting[--count];
        for (int j = graph->first_link[region]; j < graph->first_link[region + 1]; j++) {
            if (!set[graph->links[j].target])
                waiting[count++] = graph->links[j].target;
            set[graph->links[j].target] = true;
        }
    }
    free(waiting);
}

static struct code *code_error(const struct oracle_model *model, const struct region_graph *graph, struct code *code,
                               const bool *needed) {
    struct interpreter interpreter = {.model = model};
    for (int i = 0; i < graph->count && !interpreter.error; i++) {
        interpreter.region = &graph->regions[i];
        if (!needed || needed[i])
            evaluate(&interpreter, code);
    }
    return interpreter.error;
}

static void keep_where(const struct oracle_model *model, struct region_graph *graph,
                       const struct oracle_formula *formula, bool value, bool *set) {
    bool *truth = oracle_check(model, graph, formula, value);
    for (int i = 0; i < graph->count; i++)
        set[i] &= truth[i] == value;
    free(truth);
}

struct code *formula_error(const struct oracle_model *model, struct region_graph *graph,
                           const struct oracle_formula *formula, const bool *needed) {
    if (!formula_has_hazard(formula))
        return NULL;
    if (formula->kind == ATOM)
        return code_error(model, graph, formula->atom, needed);
    struct region_graph *inner = formula->kind == FREEZE || formula->bounded ? next_graph(model, graph) : graph;
    bool *set = memcpy(calloc(inner->count, sizeof *set), needed, graph->count);
    if (formula->kind >= EF)
        add_successors(inner, set);
    struct code *error = formula_error(model, inner, formula->left, set);
    if ((formula->kind >= AND && formula->kind <= IMPLY) || formula->kind == LEADS_TO)
        keep_where(model, inner, formula->left, formula->kind != OR, set);
    if (formula->kind == LEADS_TO)
        add_successors(inner, set);
    for (int i = 1; !error && i < FORMULA_PARTS; i++)
        error = formula_error(model, inner, part_of(formula, i), set);
    free(set);
    return error;
}

struct code *question_error(const struct oracle_model *model, struct region_graph *graph,
                            const struct question *question) {
    bool *needed = calloc(graph->count, sizeof *needed);
    memset(needed, true, question->measure ? graph->count : 1);
    struct code *error = formula_error(model, graph, question->formula, needed);
    if (!error && question->measure) {
        keep_where(model, graph, question->formula, true, needed);
        error = code_error(model, graph, question->measure, needed);
    }
    free(needed);
    return error;
}

bool fails_somewhere(const struct oracle_model *model, struct region_graph *graph,
                     const struct oracle_formula *formula) {
    if (!formula_has_hazard(formula))
        return false;
    bool fails = formula->kind == ATOM && code_error(model, graph, formula->atom, NULL);
    for (int i = 0; !fails && i < FORMULA_PARTS; i++)
        fails = fails_somewhere(model, graph, part_of(formula, i));
    return fails;
}

static bool has_hazard(const struct code *code) {
    if (!code)
        return false;
    const struct function *function = code->function;
    return code->harmless || has_hazard(code->parts[0]) || has_hazard(code->parts[1]) || has_hazard(code->parts[2]) ||
           (function &&
            (has_hazard(function->initialiser) || has_hazard(function->body) || has_hazard(function->result)));
}

bool formula_has_hazard(const struct oracle_formula *formula) {
    bool found = formula && has_hazard(formula->atom);
    for (int i = 0; formula && !found && i < FORMULA_PARTS; i++)
        found = formula_has_hazard(part_of(formula, i));
    return found;
}

bool model_has_hazard(const struct oracle_model *model) {
    bool found = false;
    for (const struct template *owner = model->templates; owner < model->templates + model->template_count; owner++) {
        for (int location = 0; location < owner->location_count; location++)
            found |= has_hazard(owner->invariants[location]);
        for (const struct oracle_edge *edge = owner->edges; edge < owner->edges + owner->edge_count; edge++) {
            found |= has_hazard(edge->guard) || has_hazard(edge->channel) || has_hazard(edge->update);
            for (int i = 0; i < edge->branch_count; i++)
                found |= has_hazard(edge->branches[i].update);
        }
    }
    return found;
}
