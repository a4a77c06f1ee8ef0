#include "explain/turning_point.h"

#include "explain/restart.h"

struct quest {
    struct restart restart;
    const struct claim *claim;
    struct pool *pool;
    struct turning_point point;
};

static const struct formula *response_within(const struct quest *quest, int64_t time, bool strict) {
    const struct claim *claim = quest->claim;
    const struct formula *goal =
        claim->kept.truth ? formula_not(quest->pool, claim->kept.formula) : claim->kept.formula;
    if (!claim->bound.left)
        return formula_eventually(quest->pool, goal);
    const struct formula *in_time =
        formula_constraint(quest->pool, constraint_make(claim->bound.left, 0, bound_make(time, strict)));
    return formula_freeze(quest->pool, claim->bound.left,
                          formula_eventually(quest->pool, formula_binary(quest->pool, FORMULA_AND, goal, in_time)));
}

// A formula has whole bounds only, so a fraction of time that is left is rounded against each answer.
static enum prospect ask_for_response(const struct quest *quest, const struct trace **run) {
    const struct restart *restart = &quest->restart;
    const struct claim *claim = quest->claim;
    if (!claim->bound.left)
        return restart_ask(restart, response_within(quest, 0, false), run);
    const struct rational deadline = claim_deadline(restart->playback, claim);
    const struct rational now =
        rational_add(quest->pool, playback_at(restart->playback, restart->state)->time, restart->delay);
    const struct rational left = rational_subtract(quest->pool, deadline, now);
    const bool whole = left.denominator == 1;
    const bool strict = whole && bound_is_strict(claim->bound.bound);
    if (left.numerator < 0 || (left.numerator == 0 && strict))
        return PROSPECT_NONE;
    const enum prospect surely = restart_ask(restart, response_within(quest, rational_floor(left), strict), run);
    if (whole || surely != PROSPECT_NONE)
        return surely;
    return restart_ask(restart, response_within(quest, rational_floor(left) + 1, true), NULL) == PROSPECT_NONE
               ? PROSPECT_NONE
               : PROSPECT_UNKNOWN;
}

static enum prospect ask_for_avoidance(const struct quest *quest, enum runs runs, const struct trace **run) {
    return restart_ask(&quest->restart,
                       formula_always(quest->pool, runs, formula_not(quest->pool, quest->claim->target)), run);
}

static enum prospect ask(struct quest *quest, uint32_t state, struct rational delay, const struct trace **run) {
    quest->restart.state = state;
    quest->restart.delay = delay;
    return quest->point.aim == AIM_RESPONSE
               ? ask_for_response(quest, run)
               : ask_for_avoidance(quest, quest->point.timelocked ? RUNS_MAXIMAL : RUNS_DIVERGENT, run);
}

// Finds neighbours, from `first` on, of which the earlier has a good run and the later, at most `lost`, has none. It
// goes back from the end in growing strides, since late states have the smaller futures.
static enum turn bisect(struct quest *quest, uint32_t first, uint32_t lost) {
    uint32_t hopeful = NONE;
    for (uint32_t stride = 1; hopeful == NONE ? lost > first : hopeful + 1 < lost; stride *= 2) {
        const uint32_t state =
            hopeful == NONE ? (uint32_t)max64(first, (int64_t)lost - stride) : hopeful + (lost - hopeful) / 2;
        const enum prospect prospect = ask(quest, state, rational_whole(0), &quest->point.good);
        if (prospect == PROSPECT_UNKNOWN)
            return TURN_UNKNOWN;
        *(prospect == PROSPECT_SOME ? &hopeful : &lost) = state;
    }
    quest->point.step = lost;
    if (hopeful == NONE)
        return TURN_AT_START;
    if (lost > playback_length(quest->restart.playback))
        return TURN_NEVER;
    const struct trace_step *step = &playback_at(quest->restart.playback, lost)->step;
    const bool in_wait =
        !step->edge_count || (step->delay.numerator && ask(quest, hopeful, step->delay, NULL) == PROSPECT_NONE);
    return in_wait ? TURN_IN_WAIT : TURN_AT_STEP;
}

// A run that goes on moving says more than one that waits for ever, if time diverges on it too.
static void prefer_moving(struct quest *quest) {
    const struct trace *moving = NULL;
    if (quest->point.good->steps.count >= quest->point.step)
        return;
    quest->restart.state = quest->point.step - 1;
    quest->restart.delay = rational_whole(0);
    if (ask_for_avoidance(quest, RUNS_ENDLESS, &moving) == PROSPECT_SOME && moving->ending == ENDING_LOOP)
        quest->point.good = moving;
}

// That every divergent run meets the target says nothing where there is no such run.
static enum turn find_avoidance(struct quest *quest) {
    struct turning_point *point = &quest->point;
    point->aim = AIM_AVOIDANCE;
    const enum turn turn = bisect(quest, 0, quest->claim->reached);
    if (turn == TURN_UNKNOWN || point->step == quest->claim->reached)
        return turn;
    quest->restart.state = point->step;
    quest->restart.delay = rational_whole(0);
    point->zeno_escape = ask_for_avoidance(quest, RUNS_MAXIMAL, NULL) != PROSPECT_NONE;
    if (!point->zeno_escape)
        return turn;
    const struct formula *diverges = formula_always(quest->pool, RUNS_DIVERGENT, formula_true(quest->pool));
    const enum prospect divergence = restart_ask(&quest->restart, diverges, NULL);
    if (divergence != PROSPECT_NONE)
        return divergence == PROSPECT_SOME ? turn : TURN_UNKNOWN;
    point->timelocked = true;
    point->zeno_escape = false;
    return bisect(quest, point->step, quest->claim->reached);
}

// The prefix of the good run may hold an earlier premise, which its future was not chosen to answer in time.
static bool overlooks_a_premise(const struct quest *quest) {
    const struct claim *claim = quest->claim;
    return claim->opened < claim->reached && claim->opened + 1 < quest->point.step &&
           (claim->bound.left || quest->point.aim == AIM_AVOIDANCE);
}

static void seek(void *argument) {
    struct quest *quest = argument;
    const struct claim *claim = quest->claim;
    enum turn turn = TURN_AT_START;
    if (claim->kept.formula)
        turn = bisect(quest, claim->reached, claim->end + 1);
    if (turn == TURN_AT_START && claim->target) {
        turn = find_avoidance(quest);
        if (turn >= TURN_IN_WAIT)
            prefer_moving(quest);
    }
    if (turn >= TURN_IN_WAIT && overlooks_a_premise(quest))
        turn = TURN_NO_AIM;
    if (turn >= TURN_IN_WAIT)
        trace_validate(quest->pool, quest->point.good);
    quest->point.turn = turn;
}

struct turning_point turning_point_find(struct observer *observer, const struct claim *claim, struct budget *budget) {
    struct playback *playback = observer->playback;
    if (!claim->refutes || !claim->plain || playback->network->has_rates)
        return (struct turning_point){.turn = TURN_NO_AIM};
    struct quest quest = {.restart = {.playback = playback, .query = observer->query, .budget = budget},
                          .claim = claim,
                          .pool = pool_child(playback->pool),
                          .point = {.turn = TURN_UNKNOWN, .aim = AIM_RESPONSE}};
    struct diagnostic ignored; // the turn stays unknown
    pool_try(quest.pool, seek, &quest, &ignored);
    pool_destroy(quest.pool);
    if (quest.point.turn < TURN_IN_WAIT)
        quest.point.good = NULL;
    return quest.point;
}
