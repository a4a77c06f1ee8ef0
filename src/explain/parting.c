#include "explain/parting.h"

#include "explain/phrases.h"

enum { MOST_CHANGES = 2 };

struct comparison {
    const struct findings *findings;
    const struct network *network;
    struct playback good;
    const struct trace_step *turn; // the counterexample's; empty if there is none
    uint32_t first;                // the first step that the runs do not share
};

static const struct trace_step *good_step(const struct comparison *comparison, uint32_t step) {
    return &playback_at(&comparison->good, step)->step;
}

// These return a step of the good run, or NONE.

static uint32_t first_move_of(const struct comparison *comparison, uint32_t process) {
    for (uint32_t step = comparison->first; step <= playback_length(&comparison->good); step++) {
        const struct trace_step *taken = good_step(comparison, step);
        if (edge_of_process(comparison->network, taken->edges, taken->edge_count, process) != NONE)
            return step;
    }
    return NONE;
}

// With `watched`, the first that changes one of those cells.
static uint32_t first_transition(const struct comparison *comparison, const bool *watched) {
    for (uint32_t step = comparison->first; step <= playback_length(&comparison->good); step++) {
        if (!watched && good_step(comparison, step)->edge_count)
            return step;
        FOR_EACH (cell, &playback_at(&comparison->good, step)->changed)
            if (watched && watched[*cell])
                return step;
    }
    return NONE;
}

static bool only_repeats_turn(const struct comparison *comparison, uint32_t step) {
    return steps_have_same_edges(good_step(comparison, step), comparison->turn) &&
           !rational_compare(playback_at(&comparison->good, step)->time,
                             playback_at(&comparison->findings->playback, comparison->first)->time);
}

// The step that shows the difference best.
static uint32_t departure_of(const struct comparison *comparison, const bool *watched) {
    const struct turning_point *turning = &comparison->findings->turning;

    uint32_t step = comparison->turn->edge_count
                        ? first_move_of(comparison, step_mover(comparison->network, comparison->turn))
                        : first_transition(comparison, watched);
    if (step == NONE && turning->turn == TURN_AT_STEP && turning->aim == AIM_AVOIDANCE)
        return NONE;
    if (step == NONE || only_repeats_turn(comparison, step))
        step = first_transition(comparison, NULL);
    return step;
}

// Two edges between the same locations differ in what they assign.
static const char *distinction(const struct comparison *comparison, uint32_t step) {
    const struct trace_step *turn = comparison->turn;
    const struct edge *edge = &comparison->network->edges.items[good_step(comparison, step)->edges[0]];
    const struct edge *other = turn->edge_count ? &comparison->network->edges.items[turn->edges[0]] : edge;
    if (edge->source != other->source || edge->target != other->target || edge->ordinal == other->ordinal)
        return "";
    index_vector cells = {0};
    FOR_EACH (cell, &playback_at(&comparison->good, step)->changed)
        if (cells.count < MOST_CHANGES && cell_is_variable(comparison->network, *cell))
            PUSH(comparison->good.pool, &cells, *cell);
    const char *values = phrase_values(&comparison->good, &cells, step, false);
    return string_format(comparison->good.pool, " by another edge%s%s", values[0] ? ", after which " : "", values);
}

static const char *departure_text(struct comparison *comparison, uint32_t step) {
    struct playback *good = &comparison->good;
    const struct trace_step *taken = good_step(comparison, step);
    const struct trace_step *turn = comparison->turn;
    const bool same_start = turn->edge_count && turn->edges[0] != taken->edges[0] &&
                            step_mover(comparison->network, turn) == step_mover(comparison->network, taken);
    const char *action = phrase_action(&playback_visit_before(good, step)->stepper, taken->edges, taken->edge_count,
                                       same_start ? DETAIL_TARGET : DETAIL_CHANNEL);
    return string_format(good->pool, "%s %s at t=%s%s",
                         comparison->network->processes.items[step_mover(comparison->network, taken)].name, action,
                         rational_text(good->pool, playback_at(good, step)->time), distinction(comparison, step));
}

static const char *standstill_text(const struct comparison *comparison) {
    const struct network *network = comparison->network;
    if (!comparison->turn->edge_count)
        return "no more transitions are taken";
    const struct edge *edge = &network->edges.items[comparison->turn->edges[0]];
    return string_format(comparison->good.pool, "%s stays in %s", network->processes.items[edge->process].name,
                         network->locations.items[edge->source].name);
}

// A process that takes part in the departure before the wait is over: one that the query watches, or else the first.
static uint32_t idler_of(const struct comparison *comparison, uint32_t departure, const bool *watched) {
    const struct network *network = comparison->network;
    const struct trace_step *taken = good_step(comparison, departure);
    if (comparison->findings->turning.turn != TURN_IN_WAIT ||
        rational_compare(playback_at(&comparison->good, departure)->time,
                         playback_at(&comparison->findings->playback, comparison->first)->time) >= 0)
        return NONE;
    uint32_t idler = step_mover(network, taken);
    for (uint32_t i = taken->edge_count; i-- > 0;) {
        const uint32_t process = network->edges.items[taken->edges[i]].process;
        idler = watched[cell_of_slot(network, network->processes.items[process].slot)] ? process : idler;
    }
    return first_move_of(comparison, idler) == departure ? idler : NONE;
}

// A good run that goes on from the end of the counterexample stops with the response.
static const char *response_text(struct comparison *comparison) {
    const uint32_t last = playback_length(&comparison->good);
    return good_step(comparison, last)->edge_count
               ? departure_text(comparison, last)
               : string_format(comparison->good.pool, "it does at t=%s",
                               rational_text(comparison->good.pool, playback_at(&comparison->good, last)->time));
}

struct parting parting_find(struct findings *findings, const bool *watched) {
    const struct turning_point *turning = &findings->turning;
    const struct playback *playback = &findings->playback;
    if (!turning->good)
        return (struct parting){.idler = NONE};
    struct comparison comparison = {
        findings, playback->network,
        .turn = &playback_at(playback, turning->turn == TURN_NEVER ? 0 : turning->step)->step, .first = turning->step};
    playback_replay(&comparison.good, playback->pool, turning->good);
    if (turning->turn == TURN_NEVER)
        return (struct parting){true, response_text(&comparison), NONE};
    const uint32_t departure = departure_of(&comparison, watched);
    const bool is_last = turning->aim == AIM_AVOIDANCE && turning->step == findings->claim.reached;
    if (departure == NONE)
        return (struct parting){!is_last || findings->claim.kept.formula, standstill_text(&comparison), NONE};
    return (struct parting){true, departure_text(&comparison, departure), idler_of(&comparison, departure, watched)};
}
