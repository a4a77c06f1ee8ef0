// What the product must answer.
#include "oracle.h"

#include <string.h>

static void find_answer(const struct oracle_model *model, struct region_graph *graph, const struct question *question,
                        bool generous, char *answer) {
    if (question->measure)
        find_measure(model, graph, question, generous, answer);
    else if (question->kind == QUESTION_TIGHTEST)
        find_tightest(model, graph, question->formula, generous, answer);
    else
        snprintf(answer, ANSWER_SIZE, "%s",
                 holds_initially(model, graph, question->formula, generous) ? "satisfied" : "violated");
}

bool is_state_formula(const struct oracle_formula *formula) {
    return !formula || (formula->kind <= IMPLY && is_state_formula(formula->left) && is_state_formula(formula->right));
}

// Whether the formula is true, or false, by what all runs do. Under fairness a certificate may not be found.
static bool has_certificate(const struct oracle_formula *formula, bool truth) {
    if (is_state_formula(formula))
        return true;
    if (formula->often[0] || formula->often[1] || formula->finally || formula->scheduled)
        return false;
    const bool is_flat = is_state_formula(formula->left) && (!formula->right || is_state_formula(formula->right));
    switch (formula->kind) {
    case NOT:
        return has_certificate(formula->left, !truth);
    case FREEZE:
        return has_certificate(formula->left, truth);
    case AND:
    case OR:
    case IMPLY:
        return has_certificate(formula->left, truth != (formula->kind == IMPLY)) &&
               has_certificate(formula->right, truth) &&
               ((formula->kind == AND) == truth || is_state_formula(formula->left) || is_state_formula(formula->right));
    case AG:
    case EF:
        return (formula->kind == AG) == truth && has_certificate(formula->left, truth);
    case EG:
    case EU:
    case MAYBE_ALWAYS:
        return is_flat && !truth;
    default:
        return is_flat && truth;
    }
}

struct expectation expect(const struct oracle_model *model, struct region_graph *graph,
                          const struct question *question) {
    const struct oracle_formula *formula = question->formula;
    const bool atom_fails = question_error(model, graph, question);
    struct expectation expectation = {.may_fail = atom_fails || graph->error};
    char generous[ANSWER_SIZE];
    find_answer(model, graph, question, false, expectation.answer);
    if (atom_fails)
        find_answer(model, graph, question, true, generous);
    else
        memcpy(generous, expectation.answer, sizeof generous);
    if (strcmp(generous, expectation.answer) != 0)
        expectation.answer[0] = '\0';
    expectation.has_run = (formula->kind == EF || formula->kind == AG) && is_state_formula(formula->left) &&
                          strcmp(expectation.answer, formula->kind == EF ? "satisfied" : "violated") == 0;
    expectation.has_certificate = question->kind == QUESTION_FORMULA && expectation.answer[0] &&
                                  has_certificate(formula, strcmp(expectation.answer, "satisfied") == 0);
    expectation.may_give_up = question->kind == QUESTION_INTERVALS &&
                              (strstr(generous, "unbounded") || (model->has_copies && strstr(generous, "large")));
    return expectation;
}
