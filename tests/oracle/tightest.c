// The tightest time bound. It is a whole number, since regions do not tell the fractions between two of those apart.
#include "oracle.h"

// Whether a formula that holds with [<c], and not with [<=c-1], holds with a bound between the two. Under AG each state
// must meet c-1 plus a little; under EF one state that meets c less a little is enough.
static bool holds_below(const struct oracle_model *model, struct region_graph *graph, struct oracle_formula *formula,
                        struct oracle_formula *bounded, bool generous) {
    struct region_graph *next = graph->next;
    graph->next = shifted_graph(model, graph, formula->kind == AG);
    bounded->high_strict = false;
    const bool holds = holds_initially(model, graph, formula, generous);
    free_graph(graph->next);
    graph->next = next;
    return holds;
}

static void find_least(const struct oracle_model *model, struct region_graph *graph, struct oracle_formula *formula,
                       struct oracle_formula *bounded, bool generous, char *answer) {
    bounded->bounded = true;
    for (int doubled = 0; doubled <= 2 * model->ceiling; doubled++) {
        bounded->high = (doubled + 1) / 2;
        bounded->high_strict = doubled % 2;
        if (!holds_initially(model, graph, formula, generous))
            continue;
        if (bounded->high_strict && holds_below(model, graph, formula, bounded, generous))
            snprintf(answer, ANSWER_SIZE, ">%d", bounded->high - 1);
        else
            snprintf(answer, ANSWER_SIZE, "<%s%d", doubled % 2 ? "" : "=", bounded->high);
        return;
    }
    snprintf(answer, ANSWER_SIZE, "large");
}

void find_tightest(const struct oracle_model *model, struct region_graph *graph, struct oracle_formula *formula,
                   bool generous, char *answer) {
    struct oracle_formula *bounded = formula->high == TIGHTEST_BOUND ? formula : formula->left->right;
    const struct oracle_formula asked = *bounded;
    if (holds_initially(model, graph, formula, generous))
        find_least(model, graph, formula, bounded, generous, answer);
    else
        snprintf(answer, ANSWER_SIZE, "unbounded");
    *bounded = asked;
}
