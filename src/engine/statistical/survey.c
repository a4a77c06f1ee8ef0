#include "engine/statistical/survey.h"

#include "base/text.h"
#include "step/describe.h"
#include "step/stochastic/periods.h"
#include "step/stochastic/preparation.h"

// Enough for any histogram.
enum { MOST_SAMPLES = 100000 };

enum doubt { DOUBT_HURRIED, DOUBT_AMBIGUOUS, DOUBT_IDLE };

struct extreme {
    struct real_code gauge;
    double sign, value;
};

static void watch_extreme(void *context, struct race *race) {
    struct extreme *extreme = context;
    const double value = extreme->sign * evaluate_real(race, extreme->gauge);
    extreme->value = value <= extreme->value || isnan(extreme->value) ? extreme->value : value;
}

static void take_run(const void *context, struct sampler *sampler, void **own, uint64_t number, struct trial *trial) {
    const struct survey *survey = context;
    const struct experiment *experiment = survey->experiment;
    const bool seeks_extreme = survey->statistic == STATISTIC_MAXIMUM || survey->statistic == STATISTIC_MINIMUM;
    struct extreme extreme = {{0}, survey->statistic == STATISTIC_MINIMUM ? -1 : 1, -INFINITY};
    struct race *race = sampler->race;
    (void)own;
    if (seeks_extreme) {
        extreme.gauge = experiment->gauges.items[0].code;
        sampler->watch = watch_extreme;
        sampler->context = &extreme;
    }
    race_start(race, survey_stream(survey, number));
    const enum run_outcome outcome = sampler_run(sampler);
    sampler->context = NULL;
    *trial = (struct trial){0,
                            sampler->measure_at_goal,
                            1,
                            race->steps,
                            race->hurried,
                            race->ambiguous,
                            sampler->has_reached_goal,
                            outcome == RUN_IDLE};
    if (experiment->gauges.count)
        trial->value =
            seeks_extreme ? extreme.sign * extreme.value : evaluate_real(race, experiment->gauges.items[0].code);
    if (!isfinite(trial->value))
        fail_in_run(race->pool, experiment->gauges.items[0].term->span, "test the operands first", "'%s' is %g",
                    experiment->gauges.items[0].name, trial->value);
}

void survey_begin(struct survey *survey, const struct task *task, const struct statistical_query *query,
                  uint32_t experiment, uint64_t most_runs) {
    struct pool *keeper = task->result->pool;
    const struct experiment *own = &query->experiments[experiment];
    const struct race_model *model = race_model_create(task->pool, task->network, task->program, own);
    const bool samples_values = own->gauges.count && !own->ends[END_IN_GOAL].term;
    *survey = (struct survey){task, own, model, query->statistic, experiment, .estimate = NEW(keeper, struct estimate)};
    *survey->estimate = (struct estimate){
        query->statistic, .seed = task->options.seed, .bound_name = string_keep(keeper, own->bound_name),
        .limit = own->limit,
        .sample_name = string_keep(keeper, samples_values ? own->gauges.items[0].name : own->bound_name)};
    survey->trials =
        trials_create((struct trial_setup){task, model, own, most_runs, take_run, survey, .series = experiment});
}

static bool is_new_doubt(struct survey *survey, enum doubt doubt, bool arises) {
    const bool is_new = arises && !survey->has_warned[doubt];
    survey->has_warned[doubt] |= arises;
    return is_new;
}

void survey_note_doubts(struct survey *survey, const struct trial *trial) {
    const struct task *task = survey->task;
    const struct network *network = task->network;
    if (is_new_doubt(survey, DOUBT_HURRIED, trial->hurried != NONE))
        task_warn(task, "line %u: %s was taken before its delay had ended, since another process stopped time",
                  span_line(network->edges.items[trial->hurried].span),
                  describe_edge(task->pool, network, trial->hurried));
    if (is_new_doubt(survey, DOUBT_AMBIGUOUS, trial->ambiguous != NONE))
        task_warn(task,
                  "line %u: %s and another edge could receive the same broadcast, which UPPAAL forbids; one was drawn",
                  span_line(network->edges.items[trial->ambiguous].span),
                  describe_edge(task->pool, network, trial->ambiguous));
    if (is_new_doubt(survey, DOUBT_IDLE, trial->was_idle))
        task_warn(task, "some runs came to rest for ever before their bound on %s, and were ended there",
                  survey->experiment->bound_name);
}

static void add_sample(struct survey *survey, double sample) {
    struct estimate *estimate = survey->estimate;
    if (!estimate->notable[NOTABLE_LOWEST] || sample < survey->lowest) {
        survey->lowest = sample;
        estimate->notable[NOTABLE_LOWEST] = estimate->runs;
    }
    if (!estimate->notable[NOTABLE_HIGHEST] || sample > survey->highest) {
        survey->highest = sample;
        estimate->notable[NOTABLE_HIGHEST] = estimate->runs;
    }
    if (estimate->sampled_runs == estimate->runs)
        PUSH(survey->task->result->pool, &estimate->samples, sample);
}

bool survey_next(struct survey *survey) {
    const struct trial *trial = trials_next(survey->trials);
    struct estimate *estimate = survey->estimate;
    const bool has_goal = survey->experiment->ends[END_IN_GOAL].term;
    uint64_t *first = &estimate->notable[trial->has_reached_goal ? NOTABLE_HIT : NOTABLE_MISS];
    estimate->runs++;
    estimate->steps += trial->steps;
    estimate->hits += trial->has_reached_goal;
    estimate->sampled_runs += estimate->samples.count < MOST_SAMPLES;
    *first = *first || !has_goal ? *first : estimate->runs;
    if (!has_goal)
        moments_add(&survey->moments, trial->value);
    if (!has_goal || trial->has_reached_goal)
        add_sample(survey, has_goal ? trial->measure_at_goal : trial->value);
    if (trial->was_idle || (trial->hurried & trial->ambiguous) != NONE)
        survey_note_doubts(survey, trial);
    const bool succeeded = trial->has_reached_goal != survey->experiment->avoids_goal;
    survey->successes += succeeded;
    return succeeded;
}

void survey_show_progress(const struct survey *survey) {
    struct pool *scratch = pool_child(survey->task->pool);
    struct budget *budget = pool_budget(scratch);
    const char *interval = estimate_interval_text(scratch, survey->estimate);
    budget_set_growth(budget, string_format(scratch, "%s%s%s", estimate_value_text(scratch, survey->estimate),
                                            interval[0] ? ", " : "", interval));
    budget->runs = survey->estimate->runs;
    pool_destroy(scratch);
}

static void set_interval(struct survey *survey, double value, struct interval interval, double confidence) {
    survey->estimate->value = value;
    survey->estimate->low = fmin(value, interval.low);
    survey->estimate->high = fmax(value, interval.high);
    survey->estimate->confidence = confidence;
    survey_show_progress(survey);
}

void survey_estimate_probability(struct survey *survey, double alpha, double confidence) {
    const double share = (double)survey->successes / (double)survey->estimate->runs;
    set_interval(survey, share,
                 confidence > 0 ? binomial_interval(survey->successes, survey->estimate->runs, alpha)
                                : (struct interval){share, share},
                 confidence);
}

void survey_estimate_mean(struct survey *survey, double confidence) {
    const struct moments *moments = &survey->moments;
    if (moments->count < 2)
        set_interval(survey, moments->mean, (struct interval){moments->mean, moments->mean}, 0);
    else
        set_interval(survey, moments->mean, mean_interval(moments, 1 - confidence), confidence);
}
