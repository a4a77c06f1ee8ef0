// What the product must answer.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

// Stands for any bound that the model's ceiling hides.
static const char large[] = "large";

static bool holds_initially(const struct oracle_model *model, struct region_graph *graph,
                            const struct oracle_formula *formula, bool generous) {
    bool *truth = oracle_check(model, graph, formula, generous);
    const bool holds = truth[0];
    free(truth);
    return holds;
}

// Twice the value. A number that fails is read as one beyond all others, or left out.
static int measured(const struct oracle_model *model, struct region *region, const struct question *question,
                    bool generous) {
    struct interpreter interpreter = {.model = model, .region = region};
    if (is_clock(question->measure))
        return doubled_value(region, address_of(&interpreter, question->measure));
    const int value = evaluate(&interpreter, question->measure);
    if (!interpreter.error)
        return 2 * value;
    return !generous ? -1 : question->kind == QUESTION_SUPREMUM ? 2 * MAX_VALUE + 2 : 0;
}

static void find_extremum(const struct oracle_model *model, struct region_graph *graph, const struct question *question,
                          bool generous, char *answer) {
    const bool upwards = question->kind == QUESTION_SUPREMUM;
    bool *truth = oracle_check(model, graph, question->formula, generous);
    int best = -1;
    for (int i = 0; i < graph->count; i++) {
        const int value = truth[i] ? measured(model, &graph->regions[i], question, generous) : -1;
        best = value >= 0 && (best < 0 || (value > best) == upwards) ? value : best;
    }
    free(truth);
    if (best < 0 || (is_clock(question->measure) && best > 2 * model->ceiling))
        snprintf(answer, ANSWER_SIZE, "%s", best < 0 ? "none" : large);
    else
        snprintf(answer, ANSWER_SIZE, "%c%s%d", upwards ? '<' : '>', best % 2 ? "" : "=", (best + upwards) / 2);
}

static void find_tightest(const struct oracle_model *model, struct region_graph *graph,
                          const struct oracle_formula *formula, bool generous, char *answer) {
    struct oracle_formula *response = formula->left->right;
    const struct oracle_formula asked = *response;
    response->bounded = false;
    const bool holds = holds_initially(model, graph, formula, generous);
    snprintf(answer, ANSWER_SIZE, "%s", holds ? large : "unbounded");
    response->bounded = true;
    for (int doubled = 2 * model->ceiling; holds && doubled >= 0; doubled--) {
        response->high = (doubled + 1) / 2;
        response->high_strict = doubled % 2;
        if (!holds_initially(model, graph, formula, generous))
            break;
        snprintf(answer, ANSWER_SIZE, "<%s%d", doubled % 2 ? "" : "=", response->high);
    }
    *response = asked;
}

static void find_answer(const struct oracle_model *model, struct region_graph *graph, const struct question *question,
                        bool generous, char *answer) {
    if (question->measure)
        find_extremum(model, graph, question, generous, answer);
    else if (question->kind == QUESTION_TIGHTEST)
        find_tightest(model, graph, question->formula, generous, answer);
    else
        snprintf(answer, ANSWER_SIZE, "%s",
                 holds_initially(model, graph, question->formula, generous) ? "satisfied" : "violated");
}

static bool is_state_formula(const struct oracle_formula *formula) {
    return !formula || (formula->kind <= IMPLY && is_state_formula(formula->left) && is_state_formula(formula->right));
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
    if (atom_fails && strcmp(generous, expectation.answer) != 0)
        expectation.answer[0] = '\0';
    expectation.has_run = (formula->kind == EF || formula->kind == AG) && is_state_formula(formula->left) &&
                          strcmp(expectation.answer, formula->kind == EF ? "satisfied" : "violated") == 0;
    return expectation;
}

bool answer_agrees(const struct oracle_model *model, const struct expectation *expectation, const char *answer) {
    if (strcmp(expectation->answer, large) != 0)
        return strcmp(expectation->answer, answer) == 0;
    if (answer[0] != '<' && answer[0] != '>')
        return strcmp(answer, "unbounded") == 0;
    const bool strict = answer[1] != '=';
    const long value = strtol(answer + 2 - strict, NULL, 10);
    return value > model->ceiling || (value == model->ceiling && strict && answer[0] == '>');
}
