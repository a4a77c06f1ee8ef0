// One formula on its way down the table of methods: what each row is given, and what it tells those after it.
#ifndef ZONESTEP_VERIFY_INQUIRY_H
#define ZONESTEP_VERIFY_INQUIRY_H

#include "engine/forward/cycles/response_pattern.h"
#include "engine/task.h"

// Why a method gave up.
enum setback {
    SETBACK_NONE,
    SETBACK_NEEDS_RUN,
    SETBACK_GOAL_IN_COMPONENT,
    SETBACK_OVERTAKEN,
    SETBACK_CROWDED,
    SETBACK_STILL_CROWDED,
    SETBACK_COARSE_HULLS,
    SETBACK_GOAL_IN_HULLS,
    SETBACK_ERROR_IN_HULLS,
    SETBACK_GOAL_WITH_STOPWATCHES,
    SETBACK_MAY_BE_STUCK,
    SETBACK_UNCONFIRMED_CYCLE,
    SETBACK_ERROR_WITHOUT_RUN,
    SETBACK_RUN_IN_HULLS,
    SETBACK_NO_SAMPLE,
    SETBACK_DOES_NOT_APPLY,
    SETBACK_TOO_MANY_STATES,
};

struct checker;
struct diagram_attempt;
struct independent_parts;
struct random_runs;

struct inquiry {
    const struct task *task;

    // A forward method looks for a run that makes `sought` true, which is `whole` without its leading negations.
    const struct formula *whole, *sought; // both NULL if only a list of the reachable states is wanted
    bool negated;
    const struct formula *goal;              // p, if a forward method may look for EF p; else NULL
    const struct response_pattern *response; // likewise
    const struct ceilings *ceilings;         // that observe the goal; NULL until needed

    const struct independent_parts *parts; // NULL if there are none

    // Runs beside each search for the goal, and returns true once that is overtaken. May be NULL.
    bool (*beside)(void *inquiry);
    uint64_t effort_before;                 // the budget's, at the start
    struct random_runs *runs;               // NULL until they start
    bool may_run_at_random, has_random_run; // the second: to the goal
    bool may_sample, has_crowded_cycles, has_tried_slicing;
    struct checker *sample;          // in which `sought` holds; else NULL
    const char *sliced;              // the variables without which the goal was proved unreachable; else NULL
    struct diagram_attempt *diagram; // NULL until it starts
    bool may_use_diagram, diagram_takes_over;

    enum setback setback;  // the latest
    const char *objection; // for SETBACK_DOES_NOT_APPLY: the reason
    bool may_use_hulls;
    bool used_hulls; // the present method may have met states that cannot be reached

    // The answer.
    bool holds;
    state_vector states; // the list
};

const struct ceilings *inquiry_ceilings(struct inquiry *inquiry);

// The state cache, if the inquiry may use it and it has the task's symmetry; else NULL.
const struct state_cache *inquiry_cache(const struct inquiry *inquiry);

// The same, whatever its symmetry: it shows that the model has no error. Else NULL.
const struct state_cache *inquiry_complete_search(const struct inquiry *inquiry);

// Whether the work beside a search has found the answer, or is to go on alone.
static inline bool inquiry_is_overtaken(const struct inquiry *inquiry) {
    return inquiry->has_random_run || inquiry->sliced || inquiry->sample || inquiry->diagram_takes_over;
}

// A method ends with this when it knows whether some run makes `sought` true.
static inline enum setback inquiry_settle(struct inquiry *inquiry, bool has_run) {
    inquiry->holds = has_run != inquiry->negated;
    return SETBACK_NONE;
}

#endif
