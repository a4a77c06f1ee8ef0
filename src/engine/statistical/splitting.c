#include "engine/statistical/splitting.h"

#include "engine/statistical/distance.h"
#include "step/stochastic/preparation.h"

#include <stdlib.h>

enum {
    // A level is placed so that about one run in five reaches it, and gets runs enough for some hundreds to do so.
    LEAST_EFFORT = 1000,
    MOST_EFFORT = 1000000,
    RUNS_FOR_EACH_SUCCESS = 5,
    WANTED_SUCCESSES = 200,
    LEAST_PILOT_SUCCESSES = 20,
    MOST_LEVELS = 500,

    // Within the time bound, for a goal that takes an unusually long delay.
    LOOKS_AT_A_DELAY = 64,

    // The estimates are skewed, so Student's interval needs a good many.
    LEAST_REPETITIONS = 30,

    // Of the random numbers: those below are for plain runs.
    PILOT_SERIES = 2,
};

// Stands for the distance of a run that has met the goal itself.
static const double in_goal = -1;

struct level {
    double distance;
    uint32_t effort;
};

struct splitting {
    struct survey *survey;
    const struct distance *distance;
    const struct race_model *model;
    VECTOR(struct level) levels; // the last is the goal
};

typedef VECTOR(struct race_state) race_state_vector;

// One repetition under way. The vectors keep the memory of their states beyond the counts.
struct climb {
    const struct splitting *splitting;
    struct sampler *sampler;
    race_state_vector starts, arrivals;
    uint32_t start_count, arrival_count; // no starts stand for the initial state
    double level, nearest;               // of the present run
    struct trial *trial;
};

static bool has_arrived(void *context, struct race *race) {
    struct climb *climb = context;
    climb->nearest = fmin(climb->nearest, distance_now(climb->splitting->distance, race));
    return climb->nearest <= climb->level;
}

// Returns the least distance that the run had.
static double run_to_level(struct climb *climb, struct stream stream, uint32_t turn) {
    struct sampler *sampler = climb->sampler;
    struct race *race = sampler->race;
    if (climb->start_count)
        race_resume(race, &climb->starts.items[(turn + stream.run) % climb->start_count], stream);
    else
        race_start(race, stream);
    const uint64_t steps = race->steps;
    climb->nearest = INFINITY;
    const enum run_outcome outcome = has_arrived(climb, race) ? RUN_PAUSED : sampler_run(sampler);
    climb->trial->runs++;
    climb->trial->steps += race->steps - steps;
    climb->trial->was_idle |= outcome == RUN_IDLE;
    climb->trial->hurried = race->hurried == NONE ? climb->trial->hurried : race->hurried;
    climb->trial->ambiguous = race->ambiguous == NONE ? climb->trial->ambiguous : race->ambiguous;
    return outcome == RUN_IN_GOAL ? in_goal : climb->nearest;
}

// The starts take turns, from a random one on, so that each has the same chance. Returns the share that arrive.
static double climb_level(struct climb *climb, struct level level, struct stream stream) {
    struct race *race = climb->sampler->race;
    struct philox generator;
    generator_start(&generator, stream, UINT64_MAX);
    const uint32_t turn = climb->start_count ? generator_below(&generator, climb->start_count) : 0;
    climb->level = level.distance;
    climb->arrival_count = 0;
    for (stream.run = 0; stream.run < level.effort; stream.run++) {
        pool_poll(race->pool);
        if (run_to_level(climb, stream, turn) > level.distance)
            continue;
        if (climb->arrival_count == climb->arrivals.count)
            PUSH(race->pool, &climb->arrivals, (struct race_state){0});
        race_save(race, race->pool, &climb->arrivals.items[climb->arrival_count++]);
    }
    const race_state_vector starts = climb->starts;
    climb->starts = climb->arrivals;
    climb->arrivals = starts;
    climb->start_count = climb->arrival_count;
    return (double)climb->arrival_count / level.effort;
}

static struct climb *begin_climb(const struct splitting *splitting, struct sampler *sampler, void **own,
                                 struct trial *trial) {
    struct climb *climb = *own ? *own : (*own = NEW(sampler->race->pool, struct climb));
    *climb = (struct climb){splitting, sampler, climb->starts, climb->arrivals, .trial = trial};
    *trial = (struct trial){.value = 1, .hurried = NONE, .ambiguous = NONE};
    sampler->after_step = has_arrived;
    sampler->context = climb;
    if (distance_is_timed(splitting->distance) && sampler->experiment->bound == RUN_BOUND_TIME)
        sampler->longest_delay =
            ceil(sampler->experiment->limit * sampler->race->model->ticks_in_unit / LOOKS_AT_A_DELAY);
    return climb;
}

static struct stream stream_of(const struct splitting *splitting, uint64_t repetition, uint32_t level) {
    return (struct stream){splitting->survey->task->options.seed, PILOT_SERIES + repetition * (MOST_LEVELS + 1) + level,
                           0};
}

static void repeat(const void *context, struct sampler *sampler, void **own, uint64_t number, struct trial *trial) {
    const struct splitting *splitting = context;
    struct climb *climb = begin_climb(splitting, sampler, own, trial);
    for (uint32_t level = 0; level < splitting->levels.count && trial->value > 0; level++)
        trial->value *= climb_level(climb, splitting->levels.items[level], stream_of(splitting, number, level));
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// Returns a level with no effort if too few runs get below the last.
static struct level try_next_level(struct climb *climb, double last, uint32_t effort, struct stream stream) {
    struct pool *pool = climb->sampler->race->pool;
    double *nearest = NEW_ARRAY(pool, double, effort);
    uint32_t count = 0;
    climb->level = in_goal;
    for (stream.run = 0; stream.run < effort; stream.run++) {
        pool_poll(pool);
        nearest[count] = run_to_level(climb, stream, 0);
        count += nearest[count] < last;
    }
    qsort(nearest, count, sizeof *nearest, by_size);
    struct level level = {count ? nearest[min64(count, effort / RUNS_FOR_EACH_SUCCESS) - 1] : last, 0};
    while (count > 0 && nearest[count - 1] > level.distance)
        count--;
    if (count >= LEAST_PILOT_SUCCESSES || (count && effort == MOST_EFFORT))
        level.effort =
            (uint32_t)max64(LEAST_EFFORT, min64((int64_t)effort * WANTED_SUCCESSES / count, (int64_t)10 * MOST_EFFORT));
    pool_release(pool, nearest, effort * sizeof *nearest);
    return level;
}

static struct level find_next_level(struct splitting *splitting, struct climb *climb, double last) {
    const struct stream stream = stream_of(splitting, 0, splitting->levels.count);
    struct level level = {last, 0};
    for (uint32_t effort = LEAST_EFFORT; !level.effort && effort <= MOST_EFFORT; effort *= 10)
        level = try_next_level(climb, last, effort, stream);
    if (level.effort && splitting->levels.count < MOST_LEVELS && climb_level(climb, level, stream) > 0)
        return level;
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_UNDECIDED, "after %u levels, no run came nearer to the goal", splitting->levels.count);
    diagnostic_hint(&fault, "ask with E<> whether it can be reached; a goal that counts towards a limit splits best");
    pool_raise(splitting->survey->task->pool, &fault);
}

static void find_levels(struct splitting *splitting) {
    struct survey *survey = splitting->survey;
    struct pool *pool = pool_child(survey->task->pool);
    struct sampler sampler;
    struct trial trial;
    void *own = NULL;
    sampler_init(&sampler, pool, splitting->model, survey->experiment,
                 !(survey->task->options.without & REDUCTION_NATIVE_CODE));
    struct climb *climb = begin_climb(splitting, &sampler, &own, &trial);
    race_start(sampler.race, stream_of(splitting, 0, 0));
    for (double last = distance_now(splitting->distance, sampler.race); last != in_goal;) {
        const struct level level = find_next_level(splitting, climb, last);
        PUSH(survey->task->pool, &splitting->levels, level);
        task_log(survey->task, "splitting: level %u at distance %g, with %u runs", splitting->levels.count,
                 level.distance, level.effort);
        last = level.distance;
    }
    survey->estimate->runs = trial.runs;
    survey->estimate->steps = trial.steps;
    pool_destroy(pool);
}

// The interval is for the probability of reaching the goal, and the estimate may be for that of avoiding it.
static bool publish(struct survey *survey, const struct moments *moments, double relative_error, double confidence) {
    const struct interval interval = mean_interval(moments, stopping_rule_for(relative_error, 1 - confidence).alpha);
    const uint64_t least_runs = moments->count * LEAST_EFFORT; // which may all hit, and so show no variance
    const double low = fmin(fmax(0, interval.low), binomial_interval(least_runs, least_runs, 1 - confidence).low);
    const double high = fmin(1, interval.high);
    const bool avoids = survey->experiment->avoids_goal;
    survey->estimate->value = avoids ? 1 - moments->mean : moments->mean;
    survey->estimate->low = avoids ? 1 - high : low;
    survey->estimate->high = avoids ? 1 - low : high;
    survey->estimate->confidence = confidence;
    survey_show_progress(survey);
    return moments->mean > 0 && interval.high - moments->mean <= relative_error * moments->mean;
}

// It has no levels yet.
static struct splitting *create_splitting(struct survey *survey) {
    const struct task *task = survey->task;
    struct program *program = NEW(task->pool, struct program);
    program_extend(program, task->pool, task->program);
    struct splitting *splitting = NEW(task->pool, struct splitting);
    splitting->survey = survey;
    splitting->distance = distance_create(program, task->network, survey->experiment->ends[END_IN_GOAL].term);
    splitting->model = race_model_create(task->pool, task->network, program, survey->experiment);
    return splitting;
}

static struct trials *create_repetitions(const struct splitting *splitting) {
    const struct survey *survey = splitting->survey;
    const struct message levels = {.bytes = splitting->levels.items,
                                   .size = splitting->levels.count * sizeof(struct level)};
    return trials_create((struct trial_setup){survey->task, splitting->model, survey->experiment, 0, repeat, splitting,
                                              .levels = levels});
}

struct trials *splitting_trials(struct survey *survey, struct wire *levels) {
    struct splitting *splitting = create_splitting(survey);
    for (struct level level; levels->left;) {
        CARRY(levels, level);
        PUSH(survey->task->pool, &splitting->levels, level);
    }
    return create_repetitions(splitting);
}

void estimate_by_splitting(struct survey *survey, double relative_error, double confidence) {
    const struct task *task = survey->task;
    struct splitting *splitting = create_splitting(survey);
    find_levels(splitting);
    struct trials *trials = create_repetitions(splitting);
    for (struct moments moments = {0};;) {
        const struct trial *trial = trials_next(trials);
        moments_add(&moments, trial->value);
        survey->estimate->runs += trial->runs;
        survey->estimate->steps += trial->steps;
        survey_note_doubts(survey, trial);
        if (moments.count > 1 && publish(survey, &moments, relative_error, confidence) &&
            moments.count >= LEAST_REPETITIONS)
            break;
    }
    if (survey->experiment->avoids_goal && survey->estimate->value < 0.5)
        task_warn(task, "--rare looks for runs in which the condition fails, and most are such; the error is relative "
                        "to their probability");
}
