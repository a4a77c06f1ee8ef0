// The runs of one experiment, and the record that an estimate keeps of them.
#ifndef ZONESTEP_ENGINE_STATISTICAL_SURVEY_H
#define ZONESTEP_ENGINE_STATISTICAL_SURVEY_H

#include "engine/statistical/intervals.h"
#include "engine/statistical/trials.h"

struct survey {
    const struct task *task;
    const struct experiment *experiment;
    const struct race_model *model;
    enum statistic statistic;
    uint64_t series; // of the random numbers: 1 for the second experiment of a comparison
    struct trials *trials;

    struct estimate *estimate;
    uint64_t successes;
    struct moments moments; // of the runs' values
    double lowest, highest; // of the samples
    bool has_warned[3];
};

// The estimate is in the result's pool. The survey must stay where it is.
void survey_begin(struct survey *survey, const struct task *task, const struct statistical_query *query,
                  uint32_t experiment, uint64_t most_runs);

// Takes the next run into the record, and returns whether it succeeded. Warns of what is doubtful in it.
bool survey_next(struct survey *survey);

// Adds the trial's warnings, for a caller that has trials of its own.
void survey_note_doubts(struct survey *survey, const struct trial *trial);

// Gives the estimate the share of successes, or the mean value, with its interval; and shows that as progress.
void survey_estimate_probability(struct survey *survey, double alpha, double confidence);
void survey_estimate_mean(struct survey *survey, double confidence);
void survey_show_progress(const struct survey *survey);

// The stream of a run.
static inline struct stream survey_stream(const struct survey *survey, uint64_t run) {
    return (struct stream){survey->task->options.seed, survey->series, run};
}

#endif
