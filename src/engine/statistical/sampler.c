#include "engine/statistical/sampler.h"

#include "base/text.h"
#include "code/real_functions.h"
#include "step/describe.h"
#include "step/stochastic/firing.h"
#include "step/stochastic/flow.h"
#include "step/stochastic/periods.h"

// A turn is a step, a stride or a delay.
enum {
    // Few, since one turn may have to look at every process.
    TURNS_FOR_EACH_POLL = 16,

    // Time must pass in so many turns, and some more for each process. UPPAAL takes the same number for Zeno.
    TURNS_IN_A_STRETCH = 100000,
    TURNS_FOR_EACH_PROCESS = 100,

    // Steps or a cost may well stand still for a while.
    STRETCHES_WITHOUT_PROGRESS = 20,

    TURNS_TO_SEE_A_LOOP = 200,
    MOST_NAMED_EDGES = 4,
};

static const double last_exact_tick = 0x1p53;

static bool is_linear_in_clocks(const struct term *term);

static bool may_read_clocks(const struct term *term) {
    return term &&
           (term->kind == TERM_CLOCK_VALUE || (term->kind == TERM_CALL && may_read_clocks(term->routine->body)) ||
            may_read_clocks(term->a) || may_read_clocks(term->b) || may_read_clocks(term->c));
}

static bool is_linear_function(const struct term *term) {
    if (term->value == REAL_NEGATE || term->value == REAL_ADD || term->value == REAL_SUBTRACT)
        return is_linear_in_clocks(term->a) && is_linear_in_clocks(term->b);
    if (term->value != REAL_MULTIPLY && term->value != REAL_DIVIDE)
        return false;
    return (is_linear_in_clocks(term->a) && !may_read_clocks(term->b)) ||
           (term->value == REAL_MULTIPLY && !may_read_clocks(term->a) && is_linear_in_clocks(term->b));
}

// Such a value has its extremes at the ends of a delay.
static bool is_linear_in_clocks(const struct term *term) {
    return !may_read_clocks(term) || term->kind == TERM_CLOCK_VALUE ||
           (term->kind == TERM_REAL_FUNCTION && is_linear_function(term));
}

void sampler_init(struct sampler *sampler, struct pool *pool, const struct race_model *model,
                  const struct experiment *experiment, bool may_use_native_code) {
    const double horizon = experiment->bound == RUN_BOUND_TIME ? experiment->limit : 0;
    *sampler = (struct sampler){race_create(pool, model, horizon, may_use_native_code), experiment, .watch = NULL};
    FOR_EACH (gauge, &experiment->gauges) {
        sampler->race->has_timed_gauges |= may_read_clocks(gauge->term);
        sampler->race->has_curved_gauges |= !is_linear_in_clocks(gauge->term);
    }
}

double sampler_measure(const struct sampler *sampler) {
    const struct experiment *experiment = sampler->experiment;
    if (experiment->bound == RUN_BOUND_CLOCK)
        return fmin(experiment->limit, evaluate_real(sampler->race, experiment->bounded.code));
    return experiment->bound == RUN_BOUND_STEPS ? (double)sampler->race->steps : race_time(sampler->race);
}

// What tells a run that will end from one that will not.
struct progress {
    uint64_t turns, stretch_end;
    double time, measure; // at the start of the stretch; the highest so far
    uint32_t stretches;   // since that grew
    uint32_t turns_left;  // once the run is known to be stuck
    bool is_zeno;
    index_vector loop;
};

static uint64_t stretch_length(const struct race *race) {
    return TURNS_IN_A_STRETCH + (uint64_t)TURNS_FOR_EACH_PROCESS * race->network->processes.count;
}

_Noreturn static void report_loop(const struct sampler *sampler, const struct progress *progress) {
    const struct race *race = sampler->race;
    const struct experiment *experiment = sampler->experiment;
    struct text loop = {.pool = race->pool};
    text_add(&loop, progress->loop.count ? "it goes round " : "no step is taken");
    for (uint32_t i = 0; i < progress->loop.count && i <= MOST_NAMED_EDGES; i++)
        text_add(&loop, "%s%s", i ? ", " : "",
                 i < MOST_NAMED_EDGES ? describe_edge(race->pool, race->network, progress->loop.items[i]) : "and more");
    const struct span span =
        progress->loop.count ? race->network->edges.items[progress->loop.items[0]].span : experiment->span;
    if (progress->is_zeno)
        fail_in_run(race->pool, span, "let time pass somewhere in the loop",
                    "the run is Zeno: %s, and time stands still", text_string(&loop));
    fail_in_run(race->pool, span, "bound the time instead, as in [<=100]", "the bound %s <= %g is out of reach: %s",
                experiment->bound_name, experiment->limit, text_string(&loop));
}

static void end_stretch(const struct sampler *sampler, struct progress *progress) {
    const struct race *race = sampler->race;
    const double measure = sampler_measure(sampler);
    const bool has_grown = measure > progress->measure + 1e-9 * fabs(measure);
    const bool counts_steps = sampler->experiment->bound == RUN_BOUND_STEPS;
    progress->is_zeno = !counts_steps && race->concrete.now - progress->time <= (double)stretch_length(race);
    progress->stretches = has_grown ? 0 : progress->stretches + 1;
    progress->measure = has_grown ? measure : progress->measure;
    progress->time = race->concrete.now;
    progress->stretch_end += stretch_length(race);
    if (progress->is_zeno || progress->stretches == STRETCHES_WITHOUT_PROGRESS)
        progress->turns_left = TURNS_TO_SEE_A_LOOP;
}

static inline void count_turn(const struct sampler *sampler, struct progress *progress, bool has_stepped) {
    if (progress->turns_left) {
        if (has_stepped)
            set_membership(sampler->race->pool, &progress->loop, sampler->race->taken.items[0], true);
        if (--progress->turns_left == 0)
            report_loop(sampler, progress);
    }
    if (++progress->turns % TURNS_FOR_EACH_POLL)
        return;
    pool_poll(sampler->race->pool);
    if (progress->turns >= progress->stretch_end)
        end_stretch(sampler, progress);
}

_Noreturn static void report_long_run(const struct sampler *sampler) {
    const struct race *race = sampler->race;
    refuse_at(race->pool, sampler->experiment->span, "bound the time instead, as in [<=1e12], or take a longer unit",
              "a run that lasts beyond the time %.3g is not supported with this bound",
              last_exact_tick / race->concrete.ticks_in_unit);
}

static inline bool is_met(struct race *race, enum run_end end) {
    const struct contender *condition = race_end(race, end);
    if (condition->due > race->concrete.now)
        return false;
    return !condition->may_fail || holds_now(race, &race->model->ends[end]);
}

// Returns RUN_PAUSED if the run goes on.
static inline enum run_outcome check_ends(struct sampler *sampler) {
    struct race *race = sampler->race;
    const struct experiment *experiment = sampler->experiment;
    if (is_met(race, END_OF_BOUND))
        return RUN_AT_BOUND;
    if (sampler->watch)
        sampler->watch(sampler->context, race);
    if (!sampler->has_reached_goal && is_met(race, END_IN_GOAL)) {
        sampler->has_reached_goal = true;
        sampler->measure_at_goal = sampler_measure(sampler);
        if (!experiment->outlasts_goal)
            return RUN_IN_GOAL;
    }
    if (is_met(race, END_BEFORE_GOAL))
        return RUN_BEFORE_GOAL;
    return experiment->bound == RUN_BOUND_STEPS && (double)race->steps + 1 > experiment->limit ? RUN_AT_BOUND
                                                                                               : RUN_PAUSED;
}

// The last tick within a clock's bound is a stop too, so that the gauges see it.
static inline double next_stop(const struct sampler *sampler, double horizon) {
    const struct race *race = sampler->race;
    const double beyond = race_end(race, END_OF_BOUND)->due;
    const double stop =
        earlier(earlier(horizon, beyond - (beyond - 1 > race->concrete.now)), race_end(race, END_BEFORE_GOAL)->due);
    return sampler->has_reached_goal ? stop : earlier(stop, race_end(race, END_IN_GOAL)->due);
}

static inline bool nothing_sees_time_pass(const struct race *race) {
    return !flow_has_strides(race) && !race->contested && !race->has_timed_gauges && !race->is_plotted;
}

enum run_outcome sampler_run(struct sampler *sampler) {
    struct race *race = sampler->race;
    const struct experiment *experiment = sampler->experiment;
    const double horizon =
        experiment->bound == RUN_BOUND_TIME ? whole_ticks(experiment->limit * race->concrete.ticks_in_unit) : INFINITY;
    struct progress progress = {.stretch_end = stretch_length(race), race->concrete.now, -INFINITY};
    sampler->has_reached_goal = false;
    for (enum run_outcome outcome = RUN_PAUSED;;) {
        if ((outcome = check_ends(sampler)) != RUN_PAUSED)
            return outcome;
        const double next = agenda_first_time(&race->agenda);
        const double stop = next_stop(sampler, horizon);
        const bool pauses = sampler->longest_delay > 0 &&
                            race->concrete.now + sampler->longest_delay < earlier(next, stop) &&
                            earlier(next, race_end(race, END_IN_GOAL)->due) < INFINITY;
        bool has_stepped = false;
        if (next < stop && !pauses && nothing_sees_time_pass(race))
            race->concrete.now = next;
        if (race->concrete.now > last_exact_tick)
            report_long_run(sampler);
        if (next <= race->concrete.now)
            has_stepped = fire_winner(race);
        else if (race->concrete.now >= horizon)
            return RUN_AT_BOUND;
        else if (earlier(next, stop) == INFINITY && !race->polled.count)
            return RUN_IDLE;
        else
            flow_towards(race, pauses ? race->concrete.now + sampler->longest_delay : earlier(next, stop));
        if ((has_stepped || pauses) && sampler->after_step && sampler->after_step(sampler->context, race))
            return RUN_PAUSED;
        count_turn(sampler, &progress, has_stepped);
    }
}
