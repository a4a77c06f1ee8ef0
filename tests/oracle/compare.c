// Compares the product with the oracle on random networks. Usage: oracle [FORMULAS [FIRST SEED]]
#include "oracle.h"

#include <stdlib.h>
#include <string.h>
#include <zonestep/zonestep.h>

enum { FORMULAS_PER_MODEL = 20, DEFAULT_FORMULAS = 4000, LARGEST_GRAPH = 4000, TEXT_SIZE = 16384 };

struct trial {
    uint64_t seed;
    struct dice dice;
    struct oracle_model model;
    struct region_graph *graph;
    zonestep_model *product;
    char model_text[TEXT_SIZE], query[TEXT_SIZE];
    long passed, failed, satisfied, traces;
};

static const char *answer_of(const zonestep_result *result) {
    if (zonestep_result_verdict(result) >= ZONESTEP_ERROR)
        return zonestep_result_message(result);
    if (zonestep_result_verdict(result) == ZONESTEP_BOUND)
        return zonestep_result_bound(result);
    return zonestep_result_verdict(result) == ZONESTEP_SATISFIED ? "satisfied" : "violated";
}

// "large" stands for any bound that the oracle's ceiling hides.
static bool agrees(const char *expected, const char *answer) {
    if (strcmp(expected, "large") != 0)
        return strcmp(expected, answer) == 0;
    const long value = strchr("<>", answer[0]) ? strtol(answer + 1 + (answer[1] == '='), NULL, 10) : -1;
    return strcmp(answer, "unbounded") == 0 || value > CEILING || (value == CEILING && strcmp(answer, ">3") == 0);
}

static bool lost_its_trace(const zonestep_result *result) {
    for (size_t i = 0; zonestep_result_warning(result, i); i++)
        if (strstr(zonestep_result_warning(result, i), "no trace") ||
            strstr(zonestep_result_warning(result, i), "not known"))
            return true;
    return false;
}

static void ask(struct trial *trial, const char *expected) {
    static const enum zonestep_engine engines[] = {ZONESTEP_ENGINE_AUTO, ZONESTEP_ENGINE_BACKWARD};
    bool right = true;
    for (size_t i = 0; i < 2; i++) {
        zonestep_options *options = zonestep_options_new();
        zonestep_options_set_engine(options, engines[i]);
        zonestep_options_set_limits(options, 60, 0);
        zonestep_result *result = zonestep_verify(trial->product, trial->query, options);
        if (!agrees(expected, answer_of(result)) || lost_its_trace(result)) {
            printf("seed %llu, engine %d: %s\n  expected %s, got %s %s\n%s\n", (unsigned long long)trial->seed,
                   engines[i], trial->query, expected, answer_of(result),
                   lost_its_trace(result) ? zonestep_result_warning(result, 0) : "",
                   trial->failed ? "" : trial->model_text);
            right = false;
        }
        trial->traces += zonestep_result_has_trace(result);
        zonestep_result_free(result);
        zonestep_options_free(options);
    }
    trial->passed += right;
    trial->failed += !right;
}

static void write_query(struct trial *trial, const char *before, const struct oracle_formula *formula,
                        const char *after) {
    FILE *file = fmemopen(trial->query, sizeof trial->query, "w");
    fputs(before, file);
    print_formula(file, &trial->model, formula, 0);
    fputs(after, file);
    fclose(file);
}

static bool holds_initially(struct trial *trial, const struct oracle_formula *formula) {
    bool *truth = oracle_check(&trial->model, trial->graph, formula);
    const bool holds = truth[0];
    free(truth);
    return holds;
}

static void try_formula(struct trial *trial) {
    struct oracle_formula *formula = generate_formula(&trial->dice, &trial->model);
    const bool holds = holds_initially(trial, formula);
    write_query(trial, "", formula, "");
    trial->satisfied += holds;
    ask(trial, holds ? "satisfied" : "violated");
    free_formula(formula);
}

static void try_extremum(struct trial *trial, bool upwards) {
    struct oracle_formula *condition = generate_condition(&trial->dice, &trial->model);
    bool *truth = oracle_check(&trial->model, trial->graph, condition);
    int best = -1;
    for (int i = 0; i < trial->graph->count; i++) {
        const int value = doubled_value(&trial->graph->regions[i], 0);
        best = truth[i] && (best < 0 || (value > best) == upwards) ? value : best;
    }
    char expected[16];
    snprintf(expected, sizeof expected, "%c%s%d", upwards ? '<' : '>', best % 2 ? "" : "=", (best + upwards) / 2);
    write_query(trial, upwards ? "sup{" : "inf{", condition, "}: x0");
    ask(trial, best < 0 ? "none" : best > 2 * CEILING ? "large" : expected);
    free(truth);
    free_formula(condition);
}

static void try_tightest_bound(struct trial *trial) {
    struct oracle_formula *premise = generate_condition(&trial->dice, &trial->model);
    struct oracle_formula *response =
        new_formula(roll(&trial->dice, 3) ? AF : EF, generate_condition(&trial->dice, &trial->model), NULL);
    struct oracle_formula *formula = new_formula(AG, new_formula(IMPLY, premise, response), NULL);
    char expected[16] = "unbounded";
    if (holds_initially(trial, formula))
        snprintf(expected, sizeof expected, "large");
    response->bounded = true;
    for (int doubled = 2 * CEILING; doubled >= 0; doubled--) {
        response->high = (doubled + 1) / 2;
        response->high_strict = doubled % 2;
        if (holds_initially(trial, formula))
            snprintf(expected, sizeof expected, "<%s%d", doubled % 2 ? "" : "=", response->high);
    }
    response->high = -2;
    write_query(trial, "", formula, "");
    ask(trial, expected);
    free_formula(formula);
}

static void try_model(struct trial *trial) {
    char *error = NULL;
    trial->dice = (struct dice){trial->seed * 0x9E3779B97F4A7C15U + 1};
    generate_model(&trial->dice, &trial->model);
    FILE *file = fmemopen(trial->model_text, sizeof trial->model_text, "w");
    print_model(file, &trial->model);
    fclose(file);
    trial->product = zonestep_model_parse("random.xta", trial->model_text, NULL, &error);
    if (!trial->product) {
        printf("%s%s", error, trial->model_text);
        exit(EXIT_FAILURE);
    }
    trial->graph = build_graph(&trial->model);
    if (trial->graph->count <= LARGEST_GRAPH) {
        for (int i = 3; i < FORMULAS_PER_MODEL; i++)
            try_formula(trial);
        try_extremum(trial, true);
        try_extremum(trial, false);
        try_tightest_bound(trial);
    }
    free_graph(trial->graph);
    zonestep_model_free(trial->product);
}

int main(int count, char **arguments) {
    static struct trial trial;
    const long wanted = count > 1 ? strtol(arguments[1], NULL, 10) : DEFAULT_FORMULAS;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (trial.seed = count > 2 ? strtoull(arguments[2], NULL, 10) : 1;
         trial.passed + trial.failed < wanted && trial.failed < 10; trial.seed++)
        try_model(&trial);
    printf("%ld formulas hold, and %ld traces were validated\n", trial.satisfied, trial.traces);
    printf("oracle: %ld passed, %ld failed\n", trial.passed, trial.failed);
    return trial.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
