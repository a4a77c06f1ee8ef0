#include "explain/narration.h"

#include "explain/phrases.h"
#include "explain/waits.h"
#include "step/describe.h"

enum { LONGEST_GUARD = 32, MOST_GUARD_VALUES = 2, MOST_CHANGES = 2, LEAST_ROUNDS_TOLD = 3 };

// Why the change of a cell is told.
enum interest { INTEREST_NONE, INTEREST_INPUT, INTEREST_EVIDENCE };

struct narrator {
    struct observer *observer;
    struct playback *playback;
    const struct network *network;
    struct pool *pool;
    enum interest *interests; // by cell
};

static const struct trace_step *step_at(const struct narrator *narrator, uint32_t step) {
    return &playback_at(narrator->playback, step)->step;
}

static const char *name_of(const struct narrator *narrator, uint32_t process) {
    return narrator->network->processes.items[process].name;
}

// What the process that starts a step could have started instead at the same moment, or "".
static const char *alternative_to(const struct narrator *narrator, uint32_t step) {
    const struct network *network = narrator->network;
    const struct edge *taken = &network->edges.items[step_at(narrator, step)->edges[0]];
    struct runner *runner = playback_visit_before(narrator->playback, step);
    struct stepper *stepper = &runner->stepper;
    runner_enumerate(runner);
    FOR_EACH (move, &stepper->moves) {
        const struct edge *other = move->faulty ? taken : &network->edges.items[move_edges(stepper, move)[0]];
        if (other->process != taken->process || other->target == taken->target)
            continue;
        const struct window window = runner_move_window(runner, move);
        if (!window_contains(&window, rational_whole(0)))
            continue;
        if (other->role == ROLE_SEND && taken->role != ROLE_SEND)
            return string_format(narrator->pool, " instead of sending %s",
                                 describe_label(stepper, move_edges(stepper, move), move->edge_count));
        return string_format(narrator->pool, " instead of going to %s", network->locations.items[other->target].name);
    }
    return "";
}

// The first guard of a step that tests something which varies, if it is short and no mere call; or NULL.
static const char *short_guard(const struct narrator *narrator, uint32_t step) {
    const struct trace_step *taken = step_at(narrator, step);
    const struct runner *runner = playback_visit_before(narrator->playback, step);
    struct reads *reads = &narrator->observer->reads;
    for (uint32_t i = 0; i < taken->edge_count; i++) {
        const struct edge *edge = &narrator->network->edges.items[taken->edges[i]];
        reads_begin(reads, runner->state, runner->clocks);
        reads_add_condition(reads, edge->guard.term);
        bool varies = false;
        FOR_EACH (cell, &reads->cells)
            varies |= cell_is_clock(narrator->network, *cell) || narrator->playback->varies[*cell];
        if (!varies)
            continue;
        const char *guard = phrase_condition(narrator->pool, edge->guard.term, edge->guard_span, LONGEST_GUARD);
        if (!guard || strstr(guard, "()"))
            return NULL;
        return string_format(narrator->pool, "%s holds%s%s", guard, i ? " in " : "",
                             i ? name_of(narrator, edge->process) : "");
    }
    return NULL;
}

// The guard, or the variables that it read. A wait has quoted its part of the guard already.
static const char *condition_of(const struct narrator *narrator, uint32_t step, bool after_wait) {
    const char *guard = after_wait ? NULL : short_guard(narrator, step);
    if (guard)
        return string_format(narrator->pool, ", as %s", guard);
    const index_vector reads = step_guard_reads(narrator->observer, step);
    index_vector cells = {0};
    FOR_EACH (cell, &reads)
        if (cells.count < MOST_GUARD_VALUES && narrator->playback->varies[*cell] &&
            cell_is_variable(narrator->network, *cell))
            PUSH(narrator->pool, &cells, *cell);
    const char *values = phrase_values(narrator->playback, &cells, step - 1, false);
    return values[0] ? string_format(narrator->pool, ", as %s", values) : "";
}

static bool reads_cell(const struct narrator *narrator, uint32_t step, uint32_t cell) {
    const index_vector reads = step_reads(narrator->observer, step);
    FOR_EACH (read, &reads)
        if (*read == cell)
            return true;
    return false;
}

// " (was 1)", where a step overwrites, unread, evidence that an earlier one had set.
static const char *former_value(const struct narrator *narrator, uint32_t step, uint32_t cell) {
    const struct network *network = narrator->network;
    if (narrator->interests[cell] != INTEREST_EVIDENCE || !cell_is_variable(network, cell) ||
        !playback_last_change(narrator->playback, cell, step - 1) || reads_cell(narrator, step, cell))
        return "";
    const uint32_t slot = cell_slot(network, cell);
    const int32_t value = state_value(network, playback_at(narrator->playback, step - 1)->state, slot);
    return string_format(narrator->pool, " (was %s)", slot_value_text(narrator->pool, &network->program, slot, value));
}

// The changes of interest, those to the evidence first; or else those of a step that changes few variables.
static index_vector changes_to_tell(const struct narrator *narrator, uint32_t step) {
    const index_vector *changed = &playback_at(narrator->playback, step)->changed;
    const uint32_t mover = step_mover(narrator->network, step_at(narrator, step));
    index_vector cells = {0};
    FOR_EACH (cell, changed)
        if (narrator->interests[*cell] == INTEREST_EVIDENCE && cell_process(narrator->network, *cell) != mover)
            PUSH(narrator->pool, &cells, *cell);
    FOR_EACH (cell, changed)
        if (narrator->interests[*cell] == INTEREST_INPUT && cells.count < MOST_CHANGES)
            PUSH(narrator->pool, &cells, *cell);
    if (cells.count)
        return cells;
    FOR_EACH (cell, changed)
        if (cell_is_variable(narrator->network, *cell))
            PUSH(narrator->pool, &cells, *cell);
    return cells.count <= MOST_CHANGES ? cells : (index_vector){0};
}

static const char *changes_of(const struct narrator *narrator, uint32_t step) {
    const index_vector cells = changes_to_tell(narrator, step);
    const char *values = phrase_values(narrator->playback, &cells, step, false);
    return values[0] ? string_format(narrator->pool, "; now %s%s", values,
                                     cells.count == 1 ? former_value(narrator, step, cells.items[0]) : "")
                     : "";
}

// How often a transition has been taken, if it makes evidence from its former value, as a counter does.
static const char *round_of(const struct narrator *narrator, uint32_t step) {
    bool accumulates = false;
    FOR_EACH (cell, &playback_at(narrator->playback, step)->changed)
        accumulates = accumulates || (narrator->interests[*cell] == INTEREST_EVIDENCE &&
                                      cell_is_variable(narrator->network, *cell) && reads_cell(narrator, step, *cell));
    uint32_t round = 0;
    for (uint32_t earlier = 1; accumulates && earlier <= step; earlier++)
        round += steps_have_same_edges(step_at(narrator, earlier), step_at(narrator, step));
    return round >= LEAST_ROUNDS_TOLD ? string_format(narrator->pool, " (%u such steps so far)", round) : "";
}

static const char *transition_text(const struct narrator *narrator, struct highlight highlight) {
    const uint32_t step = highlight.step;
    const struct trace_step *taken = step_at(narrator, step);
    const uint32_t mover = step_mover(narrator->network, taken);
    const struct wait wait = wait_before(narrator->observer, step);
    const char *changes = changes_of(narrator, step);
    const char *alternative = highlight.is_choice ? alternative_to(narrator, step) : "";
    const bool location_matters =
        narrator->interests[cell_of_slot(narrator->network, narrator->network->processes.items[mover].slot)];
    struct text text = {.pool = narrator->pool};
    if (wait.text)
        text_add(&text, "%s %s, then ", name_of(narrator, wait.process), wait.text);
    if (!wait.text || wait.process != mover)
        text_add(&text, "%s ", name_of(narrator, mover));
    text_add(&text, "%s",
             phrase_action(&playback_visit_before(narrator->playback, step)->stepper, taken->edges, taken->edge_count,
                           location_matters || alternative[0] || !changes[0] ? DETAIL_TARGET : DETAIL_CHANNEL));
    text_add(&text, "%s%s", alternative[0] ? alternative : round_of(narrator, step),
             condition_of(narrator, step, wait.text != NULL));
    text_add(&text, "%s", changes);
    return text_string(&text);
}

static const char *delay_text(const struct narrator *narrator, struct highlight highlight) {
    const struct playback *playback = narrator->playback;
    const uint32_t location =
        state_location(narrator->network, playback_at(playback, highlight.step)->state, highlight.process);
    return string_format(narrator->pool, "%s has spent %s in %s%s", name_of(narrator, highlight.process),
                         rational_text(narrator->pool, playback_stay(playback, highlight.process, highlight.step)),
                         narrator->network->locations.items[location].name,
                         wait_allowance(narrator->observer, highlight.process, highlight.step));
}

static void insert_in_order(struct pool *pool, sentence_vector *sentences, struct sentence sentence) {
    PUSH(pool, sentences, sentence);
    for (uint32_t i = sentences->count - 1; i > 0 && sentences->items[i - 1].step > sentence.step; i--) {
        sentences->items[i] = sentences->items[i - 1];
        sentences->items[i - 1] = sentence;
    }
}

sentence_vector narrate(struct findings *findings, const struct evidence *evidence,
                        const highlight_vector *highlights) {
    struct playback *playback = &findings->playback;
    struct pool *pool = playback->pool;
    const struct narrator narrator = {&findings->observer, playback, playback->network, pool,
                                      NEW_ARRAY(pool, enum interest, cell_count(playback->network))};
    FOR_EACH (highlight, highlights) {
        const index_vector cells = step_reads(narrator.observer, highlight->step);
        FOR_EACH (cell, &cells)
            narrator.interests[*cell] = cell_is_variable(playback->network, *cell) ? INTEREST_INPUT : INTEREST_NONE;
    }
    FOR_EACH (cell, &evidence->cells)
        narrator.interests[*cell] = INTEREST_EVIDENCE;
    sentence_vector sentences = {0};
    FOR_EACH (highlight, highlights) {
        const uint32_t step = highlight->step;
        const char *text = step_at(&narrator, step)->edge_count ? transition_text(&narrator, *highlight)
                                                                : delay_text(&narrator, *highlight);
        text = string_format(pool, "Step %u (t=%s): %s.", step, rational_text(pool, playback_at(playback, step)->time),
                             text);
        insert_in_order(pool, &sentences, (struct sentence){SENTENCE_STEP, step, text});
    }
    return sentences;
}
