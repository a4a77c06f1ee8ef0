#include "explain/highlights.h"

#include "explain/phrases.h"

// How many steps are ranked in all, and of each kind.
enum { MOST_HIGHLIGHTS = 7, MOST_WAITS = 3, MOST_LOOP_STEPS = 3 };

// A wait is told for its own sake if it is a tenth of the whole time.
enum { LEAST_SHARE_DIVISOR = 10 };

// The values of one state or step whose origins are looked up.
enum { MOST_ORIGINS = 32 };

struct ranking {
    struct findings *findings;
    struct playback *playback;
    const struct network *network;
    const struct evidence *evidence;
    highlight_vector highlights;
};

static const struct trace_step *step_at(const struct ranking *ranking, uint32_t step) {
    return &playback_at(ranking->playback, step)->step;
}

static bool add(struct ranking *ranking, struct highlight highlight) {
    FOR_EACH (known, &ranking->highlights) {
        if (known->step == highlight.step) {
            known->is_choice |= highlight.is_choice;
            return false;
        }
    }
    const bool has_subject = step_at(ranking, highlight.step)->edge_count || highlight.process != NONE;
    if (highlight.step == 0 || !has_subject || ranking->highlights.count == MOST_HIGHLIGHTS)
        return false;
    PUSH(ranking->playback->pool, &ranking->highlights, highlight);
    return true;
}

static bool add_step(struct ranking *ranking, uint32_t step) {
    return add(ranking, (struct highlight){step, false, NONE});
}

// The latest steps that gave the evidence its values.
static void add_writers(struct ranking *ranking, uint32_t most) {
    const struct evidence *evidence = ranking->evidence;
    index_vector writers = {0};
    for (uint32_t i = 0; i < evidence->cells.count && i < MOST_ORIGINS; i++)
        PUSH(ranking->playback->pool, &writers,
             playback_last_change(ranking->playback, evidence->cells.items[i], evidence->state));
    sort_indices(writers.items, writers.count);
    for (uint32_t i = writers.count, added = 0; i-- > 0 && added < most;)
        added += add_step(ranking, writers.items[i]);
}

// With the turning step, the one by which a process went where it then waited too long.
static void add_turn(struct ranking *ranking, const struct parting *parting) {
    const struct turning_point *turning = &ranking->findings->turning;
    if (!parting->telling || turning->turn == TURN_NEVER)
        return;
    add(ranking, (struct highlight){turning->step, false, parting->idler});
    const uint32_t entry =
        parting->idler == NONE ? 0 : playback_last_move(ranking->playback, parting->idler, turning->step - 1);
    if (entry && step_mover(ranking->network, step_at(ranking, entry)) == parting->idler)
        add(ranking, (struct highlight){entry, true, NONE});
}

// A process whose location is evidence, or NONE.
static uint32_t process_of_interest(const struct ranking *ranking) {
    FOR_EACH (cell, &ranking->evidence->cells)
        if (cell_process(ranking->network, *cell) != NONE)
            return cell_process(ranking->network, *cell);
    return NONE;
}

// The step in whose delay the time runs out, or a clock gets the value that decides.
static void add_last_delay(struct ranking *ranking) {
    const struct claim *claim = &ranking->findings->claim;
    if (claim->kept.formula ? !claim->bound.left : claim->nested.count > 0)
        return;
    if (step_at(ranking, claim->end)->delay.numerator)
        add(ranking, (struct highlight){claim->end, false, process_of_interest(ranking)});
}

static void add_loop(struct ranking *ranking) {
    const struct trace *trace = ranking->playback->trace;
    const uint32_t last = playback_length(ranking->playback);
    if (!ending_loops(trace->ending) || ranking->findings->claim.end <= trace->loop_start)
        return;
    for (uint32_t step = trace->loop_start + 1; last - trace->loop_start <= MOST_LOOP_STEPS && step <= last; step++)
        add(ranking, (struct highlight){step, true, NONE});
}

// The steps that wrote the variables which a step read. Earlier rounds of a counter would only repeat it.
static void add_inputs_of(struct ranking *ranking, uint32_t step) {
    const index_vector cells = step_reads(&ranking->findings->observer, step);
    for (uint32_t i = 0; i < cells.count && i < MOST_ORIGINS; i++) {
        const uint32_t cell = cells.items[i];
        const uint32_t writer =
            cell_is_variable(ranking->network, cell) ? playback_last_change(ranking->playback, cell, step - 1) : 0;
        if (writer && !steps_have_same_edges(step_at(ranking, writer), step_at(ranking, step)))
            add_step(ranking, writer);
    }
}

// A step out of an urgent or committed location only finishes what the step into it began.
static void add_beginning_of(struct ranking *ranking, uint32_t step) {
    const struct edge *edge = &ranking->network->edges.items[step_at(ranking, step)->edges[0]];
    if (ranking->network->locations.items[edge->source].urgency != URGENCY_NONE)
        add_step(ranking, playback_last_move(ranking->playback, edge->process, step - 1));
}

// The move before a step, if its guard tested a variable that has changed since, or that the step sets: a race.
static void add_earlier_test_of(struct ranking *ranking, uint32_t step) {
    const uint32_t before =
        playback_last_move(ranking->playback, step_mover(ranking->network, step_at(ranking, step)), step - 1);
    const index_vector cells = before ? step_guard_reads(&ranking->findings->observer, before) : (index_vector){0};
    for (uint32_t i = 0; i < cells.count && i < MOST_ORIGINS; i++)
        if (cell_is_variable(ranking->network, cells.items[i]) &&
            playback_last_change(ranking->playback, cells.items[i], step) > before)
            add_step(ranking, before);
}

// Adds the direct causes of the highlights from `first` on, and returns where those begin.
static uint32_t add_causes(struct ranking *ranking, uint32_t first) {
    const uint32_t count = ranking->highlights.count;
    for (uint32_t i = first; i < count; i++) {
        const uint32_t step = ranking->highlights.items[i].step;
        if (!step_at(ranking, step)->edge_count)
            continue;
        add_beginning_of(ranking, step);
        add_inputs_of(ranking, step);
        add_earlier_test_of(ranking, step);
    }
    return count;
}

static bool is_ranked(const struct ranking *ranking, uint32_t step) {
    FOR_EACH (highlight, &ranking->highlights)
        if (highlight->step == step)
            return true;
    return false;
}

// A wait belongs to the first cause that comes after it. Where time is bounded, all waits within the bound count. One
// that is a small part of the whole time explains little.
static void add_longest_wait(struct ranking *ranking) {
    const struct playback *playback = ranking->playback;
    const struct claim *claim = &ranking->findings->claim;
    uint32_t previous = claim->bound.left ? claim->reached : 0;
    const double whole = rational_to_double(playback_at(playback, claim->end)->time) -
                         rational_to_double(playback_at(playback, previous)->time);
    double longest = whole / LEAST_SHARE_DIVISOR;
    uint32_t best = 0;
    for (uint32_t step = previous + 1; whole > 0 && step <= claim->end; step++) {
        if (!claim->bound.left && !ranking->findings->slice.causes[step])
            continue;
        const double wait = rational_to_double(playback_at(playback, step)->time) -
                            rational_to_double(playback_at(playback, previous)->time);
        if (wait >= longest && step_at(ranking, step)->edge_count && !is_ranked(ranking, step)) {
            longest = wait;
            best = step;
        }
        previous = step;
    }
    add_step(ranking, best);
}

highlight_vector highlights_find(struct findings *findings, const struct evidence *evidence,
                                 const struct parting *parting) {
    struct ranking ranking = {findings, &findings->playback, findings->playback.network, evidence, {0}};
    const struct claim *claim = &findings->claim;
    add_writers(&ranking, 2);
    add_turn(&ranking, parting);
    add_last_delay(&ranking);
    add_loop(&ranking);
    add_writers(&ranking, 2);
    for (uint32_t i = 0; claim->bound.left && i < MOST_WAITS; i++)
        add_longest_wait(&ranking);
    add_causes(&ranking, add_causes(&ranking, 0));
    for (uint32_t i = 0; !claim->kept.formula && i < MOST_WAITS; i++)
        add_longest_wait(&ranking);
    if (claim->kept.formula)
        add_step(&ranking, claim->reached);
    return ranking.highlights;
}
