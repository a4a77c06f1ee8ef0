#include "engine/statistical/inference.h"

#include "base/text.h"
#include "engine/statistical/recording.h"
#include "engine/statistical/splitting.h"

#include <inttypes.h>

// UPPAAL's, but for the relative error, which it lacks.
static const double usual_confidence = 0.95, usual_error = 0.05, usual_indifference = 0.01, usual_relative_error = 0.1;
static const double lower_odds = 0.9, higher_odds = 1.1;

enum {
    USUAL_RUNS_FOR_A_MEAN = 1000,
    MOST_RUNS_WITH_TRAJECTORIES = 1000,
    LEAST_PAIRS_TO_GIVE_UP = 1024,
};

struct inference {
    const struct task *task;
    const struct statistical_query *query;
    double confidence;
    struct survey surveys[2];
};

static double error_or(const struct inference *inference, double usual) {
    return inference->task->options.error > 0 ? inference->task->options.error : usual;
}

static void add_finding(const struct inference *inference, const char *text) {
    struct result *result = inference->task->result;
    PUSH(result->pool, &result->findings, string_keep(result->pool, text));
}

static enum verdict estimate_probability(struct inference *inference) {
    struct survey *survey = inference->surveys;
    const uint64_t wanted = survey->experiment->runs;
    if (inference->task->options.rare) {
        inference->task->result->method = "splitting";
        estimate_by_splitting(survey, error_or(inference, usual_relative_error), inference->confidence);
        return VERDICT_ESTIMATE;
    }
    const struct stopping_rule rule = stopping_rule_for(error_or(inference, usual_error), 1 - inference->confidence);
    for (bool done = false; !done;) {
        survey_next(survey);
        done = wanted ? survey->estimate->runs == wanted
                      : stopping_rule_is_met(&rule, survey->successes, survey->estimate->runs);
        if (done || trials_are_used_up(survey->trials))
            survey_estimate_probability(survey, wanted ? 1 - inference->confidence : rule.alpha, inference->confidence);
    }
    return VERDICT_ESTIMATE;
}

// Wald's sequential test of a probability `high` against one that is `low`. With these thresholds, each of the two
// errors is at most one minus the confidence.
struct wald_test {
    double for_success, for_failure, threshold;
    double evidence; // for `high`
};

static struct wald_test wald_test_for(double low, double high, double confidence) {
    return (struct wald_test){log(high / low), log((1 - high) / (1 - low)), -log(1 - confidence), 0};
}

static bool wald_test_decides(struct wald_test *test, bool success) {
    test->evidence += success ? test->for_success : test->for_failure;
    return fabs(test->evidence) >= test->threshold;
}

static enum verdict verdict_of(const struct inference *inference, const struct wald_test *test) {
    return (test->evidence > 0) != inference->query->at_most ? VERDICT_SATISFIED : VERDICT_VIOLATED;
}

// Near 0 and 1 the region of indifference shrinks with the threshold, so that the test still says something.
static enum verdict test_hypothesis(struct inference *inference) {
    struct survey *survey = inference->surveys;
    const double threshold = inference->query->threshold;
    const double room = fmin(threshold, 1 - threshold) / 2;
    const double delta = fmin(error_or(inference, usual_indifference), room > 0 ? room : 1);
    struct wald_test test =
        wald_test_for(fmax(0, threshold - delta), fmin(1, threshold + delta), inference->confidence);
    const bool is_strict = inference->query->is_strict;
    if (threshold == (inference->query->at_most != is_strict)) // no probability is below 0 or above 1
        return is_strict ? VERDICT_VIOLATED : VERDICT_SATISFIED;
    for (bool done = false; !done;) {
        done = wald_test_decides(&test, survey_next(survey));
        if (done || trials_are_used_up(survey->trials))
            survey_estimate_probability(survey, 0, 0);
    }
    add_finding(
        inference,
        string_format(inference->task->pool,
                      "the chance that this is wrong is at most %.10g%%, unless the probability is within %g of %g",
                      100 * (1 - inference->confidence), delta, threshold));
    return verdict_of(inference, &test);
}

static void give_up_if_alike(const struct inference *inference, uint64_t pairs, uint64_t disagreements) {
    const double delta = error_or(inference, usual_indifference) / 2;
    if (pairs < LEAST_PAIRS_TO_GIVE_UP || (pairs & (pairs - 1)) ||
        binomial_interval(disagreements, pairs, 1 - inference->confidence).high > delta)
        return;
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_UNDECIDED, "the two probabilities are within %g of each other, and of 0 or 1", delta);
    diagnostic_hint(&fault, "a smaller --error takes more runs, and --rare estimates each");
    pool_raise(inference->task->pool, &fault);
}

// Only pairs of runs that disagree tell which side is more likely.
static enum verdict compare_probabilities(struct inference *inference) {
    struct survey *first = &inference->surveys[0];
    struct survey *second = &inference->surveys[1];
    struct wald_test test =
        wald_test_for(lower_odds / (1 + lower_odds), higher_odds / (1 + higher_odds), inference->confidence);
    survey_begin(second, inference->task, inference->query, 1, 0);
    for (uint64_t disagreements = 0, done = false; !done;) {
        const bool success = survey_next(first);
        const bool disagree = success != survey_next(second);
        disagreements += disagree;
        done = disagree && wald_test_decides(&test, success);
        if (done || trials_are_used_up(first->trials))
            survey_estimate_probability(first, 0, 0);
        if (!done)
            give_up_if_alike(inference, first->estimate->runs, disagreements);
    }
    add_finding(
        inference,
        string_format(
            inference->task->pool,
            "%.4g against %.4g; the chance that this is wrong is at most %.10g%%, unless their odds are within a tenth",
            first->estimate->value, (double)second->successes / (double)second->estimate->runs,
            100 * (1 - inference->confidence)));
    first->estimate->runs += second->estimate->runs;
    first->estimate->steps += second->estimate->steps;
    return verdict_of(inference, &test);
}

static uint64_t runs_asked_for(const struct statistical_query *query) {
    const bool is_mean = query->statistic == STATISTIC_MAXIMUM || query->statistic == STATISTIC_MINIMUM;
    return is_mean && !query->experiments[0].runs ? USUAL_RUNS_FOR_A_MEAN : query->experiments[0].runs;
}

static enum verdict estimate_mean(struct inference *inference) {
    struct survey *survey = inference->surveys;
    while (survey->estimate->runs < runs_asked_for(inference->query)) {
        survey_next(survey);
        if (trials_are_used_up(survey->trials))
            survey_estimate_mean(survey, inference->confidence);
    }
    return VERDICT_ESTIMATE;
}

// The estimate is the probability of the filter, or else the mean of the first expression at the end.
static enum verdict draw_trajectories(struct inference *inference) {
    struct survey *survey = inference->surveys;
    const struct estimate *estimate = survey->estimate;
    const bool has_filter = survey->experiment->ends[END_IN_GOAL].term;
    struct sampler sampler;
    uint64_t kept = 0;
    sampler_init(&sampler, inference->task->pool, survey->model, survey->experiment, true);
    for (bool done = false; !done;) {
        if ((survey_next(survey) || !has_filter) && ++kept <= MOST_RUNS_WITH_TRAJECTORIES)
            record_trajectories(survey, &sampler, estimate->runs);
        done = estimate->runs == survey->experiment->runs || (kept && kept == inference->query->wanted);
        if (has_filter && (done || trials_are_used_up(survey->trials)))
            survey_estimate_probability(survey, 1 - inference->confidence, inference->confidence);
        else if (done || trials_are_used_up(survey->trials))
            survey_estimate_mean(survey, inference->confidence);
    }
    add_finding(inference, has_filter
                               ? string_format(inference->task->pool, "%" PRIu64 " of the runs passed the filter", kept)
                               : string_format(inference->task->pool, "that is the mean of %s at the bound",
                                               estimate->sample_name));
    if (kept > MOST_RUNS_WITH_TRAJECTORIES)
        task_warn(inference->task, "only the first %d runs keep their trajectories", MOST_RUNS_WITH_TRAJECTORIES);
    return VERDICT_ESTIMATE;
}

static const struct {
    const char *method;
    enum verdict (*answer)(struct inference *inference);
} statistics[] = {
    [STATISTIC_PROBABILITY] = {"sampling", estimate_probability},
    [STATISTIC_TEST] = {"sequential-test", test_hypothesis},
    [STATISTIC_COMPARISON] = {"sequential-test", compare_probabilities},
    [STATISTIC_MAXIMUM] = {"sampling", estimate_mean},
    [STATISTIC_MINIMUM] = {"sampling", estimate_mean},
    [STATISTIC_TRAJECTORIES] = {"sampling", draw_trajectories},
};

static void infer(void *argument) {
    struct inference *inference = argument;
    inference->task->result->verdict = statistics[inference->query->statistic].answer(inference);
}

static void attach_run(const struct inference *inference, const struct survey *survey, uint64_t run) {
    if (run && !inference->task->options.no_trace)
        inference->task->result->trace = record_trace(survey, run);
}

void answer_statistical(const struct task *task, const struct statistical_query *query) {
    struct inference *inference = NEW(task->pool, struct inference);
    struct diagnostic fault;
    *inference = (struct inference){
        task, query, task->options.confidence > 0 ? task->options.confidence : usual_confidence, {{0}}};
    task->result->engine = ENGINE_STATISTICAL;
    task->result->method = statistics[query->statistic].method;
    if (task->options.rare && query->statistic != STATISTIC_PROBABILITY)
        task_warn(task, "--rare applies only to the estimate of a probability");
    survey_begin(inference->surveys, task, query, 0, runs_asked_for(query));
    struct estimate *estimate = task->result->estimate = inference->surveys[0].estimate;
    if (pool_try(task->pool, infer, inference, &fault)) {
        attach_run(inference, inference->surveys, estimate->notable[NOTABLE_HIT]);
        return;
    }
    estimate->notable[NOTABLE_FAULTY] = trials_failed(inference->surveys[0].trials);
    for (const struct survey *survey = inference->surveys; survey < inference->surveys + 2 && survey->trials; survey++)
        attach_run(inference, survey, fault.kind == FAULT_RUNTIME ? trials_failed(survey->trials) : 0);
    pool_raise(task->pool, &fault);
}
