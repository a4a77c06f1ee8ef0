#include "explain/highlights.h"

#include "explain/phrases.h"
#include "step/describe.h"

// How many steps of each kind are told.
enum { MOST_WRITERS = 3, MOST_INPUTS = 2, MOST_WAITS = 2, MOST_CHOICES = 2, MOST_LOOP_STEPS = 4 };

// The values whose origins are looked up, the steps that are searched for a choice, and the changes told of one step.
enum { MOST_ORIGINS = 32, MOST_SEARCHED = 200, MOST_CHANGES = 6, MOST_OTHER_CHANGES = 2 };

struct editor {
    struct findings *findings;
    struct playback *playback;
    const struct network *network;
    struct pool *pool;
    struct highlights highlights;
    bool *told;    // by step
    bool *carried; // by cell: a step that is told reads it
};

static const struct trace_step *step_at(const struct editor *editor, uint32_t step) {
    return &playback_at(editor->playback, step)->step;
}

static bool tell(struct editor *editor, uint32_t step) {
    const bool is_new = step_at(editor, step)->edge_count && !editor->told[step];
    editor->told[step] |= is_new;
    editor->highlights.key[step] |= step > 0;
    return is_new;
}

static bool is_variable(const struct network *network, uint32_t cell) {
    return !cell_is_clock(network, cell) && cell_process(network, cell) == NONE;
}

// Tells the latest steps that gave the cells which the observer has just read their values.
static void tell_writers(struct editor *editor, uint32_t state, uint32_t most) {
    const index_vector cells = reads_take(&editor->findings->observer.reads, editor->pool);
    index_vector writers = {0};
    for (uint32_t i = 0; i < cells.count && i < MOST_ORIGINS; i++)
        PUSH(editor->pool, &writers, playback_last_change(editor->playback, cells.items[i], state));
    sort_indices(writers.items, writers.count);
    for (uint32_t i = writers.count, told = 0; i-- > 0;) {
        editor->highlights.key[writers.items[i]] = true;
        told += told < most && tell(editor, writers.items[i]);
    }
}

static void watch_reads(struct editor *editor) {
    FOR_EACH (cell, &editor->findings->observer.reads.cells)
        editor->highlights.watched[*cell] = true;
}

static void tell_origins(struct editor *editor) {
    struct observer *observer = &editor->findings->observer;
    const struct claim *claim = &editor->findings->claim;
    observer_visit(observer, claim->reached);
    FOR_EACH (fact, &claim->facts)
        observer_justify(observer, fact->formula);
    FOR_EACH (fact, &claim->nested)
        observer_justify(observer, fact->formula);
    watch_reads(editor);
    tell_writers(editor, claim->reached, claim->kept.formula ? 0 : MOST_WRITERS);
    if (claim->kept.formula)
        tell(editor, claim->reached);
    const uint32_t last = claim->kept.formula ? claim_last_kept(observer, claim) : claim->end;
    observer_visit(observer, last);
    if (claim->kept.formula)
        observer_justify(observer, claim->kept.formula);
    else
        claim_justify(observer, claim, last);
    watch_reads(editor);
    tell_writers(editor, last, claim->kept.formula ? MOST_WRITERS - 1 : claim->facts.count ? 0 : MOST_WRITERS);
}

static void tell_inputs(struct editor *editor) {
    uint32_t count = 0;
    for (uint32_t step = playback_length(editor->playback); step > 0; step--) {
        const index_vector cells =
            editor->told[step] ? step_reads(&editor->findings->observer, step) : (index_vector){0};
        for (uint32_t i = 0; i < cells.count && i < MOST_ORIGINS; i++) {
            if (!is_variable(editor->network, cells.items[i]))
                continue;
            editor->carried[cells.items[i]] = true;
            count +=
                count < MOST_INPUTS && tell(editor, playback_last_change(editor->playback, cells.items[i], step - 1));
        }
    }
}

// A wait belongs to the first cause that comes after it.
static void tell_waits(struct editor *editor) {
    const bool *causes = editor->findings->slice.causes;
    uint32_t later = 0;
    for (uint32_t step = editor->findings->claim.end + 1, count = 0; step-- > 0 && count < MOST_WAITS;) {
        if (step > 0 && !causes[step])
            continue;
        if (later &&
            rational_compare(playback_at(editor->playback, step)->time, playback_at(editor->playback, later)->time)) {
            tell(editor, later);
            count++;
        }
        later = step;
    }
}

// What the process that starts a step could have done instead at the same moment, or NULL.
static const char *alternative_to(struct editor *editor, uint32_t step) {
    const struct network *network = editor->network;
    const struct edge *taken = &network->edges.items[step_at(editor, step)->edges[0]];
    struct runner *runner = playback_visit_before(editor->playback, step);
    struct stepper *stepper = &runner->stepper;
    const char *found = NULL;
    runner_enumerate(runner);
    FOR_EACH (move, &stepper->moves) {
        const uint32_t index = edge_of_process(network, move_edges(stepper, move), move->edge_count, taken->process);
        const struct edge *other = index == NONE ? taken : &network->edges.items[index];
        if (other == taken || move->faulty)
            continue;
        const struct window window = runner_move_window(runner, move);
        if (!window_contains(&window, rational_whole(0)))
            continue;
        if (edge_same_as_written(other, taken) && other->selection[0])
            return string_format(editor->pool, "chosen %s", other->selection);
        const char *label = describe_label(stepper, move_edges(stepper, move), move->edge_count);
        if (!found)
            found = string_format(editor->pool, "taken %s to %s",
                                  label[0]                         ? label
                                  : other->target == taken->target ? "another edge"
                                                                   : "the edge",
                                  network->locations.items[other->target].name);
    }
    return found;
}

// A turning point before the end is the choice that mattered.
static void tell_choices(struct editor *editor) {
    const struct turning_point *turning = &editor->findings->turning;
    if (turning->good && turning->turn != TURN_NEVER && turning->step < editor->findings->claim.end)
        return;
    uint32_t searched = 0;
    for (uint32_t step = editor->findings->claim.end, count = 0; step > 0 && count < MOST_CHOICES; step--) {
        if (!editor->findings->slice.causes[step] || !step_at(editor, step)->edge_count)
            continue;
        if (searched++ == MOST_SEARCHED)
            return;
        if (alternative_to(editor, step)) {
            tell(editor, step);
            count++;
        }
    }
}

static void tell_loop(struct editor *editor) {
    const struct trace *trace = editor->playback->trace;
    const uint32_t last = playback_length(editor->playback);
    if (!ending_loops(trace->ending) || editor->findings->claim.end <= trace->loop_start)
        return;
    for (uint32_t step = trace->loop_start + 1; last - trace->loop_start <= MOST_LOOP_STEPS && step <= last; step++)
        tell(editor, step);
    editor->highlights.key[trace->loop_start + 1] = editor->highlights.key[last] = true;
}

uint32_t good_run_departure(const struct findings *findings) {
    const struct network *network = findings->playback.network;
    const struct turning_point *turning = &findings->turning;
    const struct trace_step *turn =
        &playback_at(&findings->playback, turning->turn == TURN_NEVER ? 0 : turning->step)->step;
    uint32_t first = NONE;
    for (uint32_t step = turning->step; step <= turning->good->steps.count; step++) {
        const struct trace_step *taken = &turning->good->steps.items[step - 1];
        first = first == NONE && taken->edge_count ? step : first;
        for (uint32_t i = 0; i < turn->edge_count; i++)
            if (edge_of_process(network, taken->edges, taken->edge_count,
                                network->edges.items[turn->edges[i]].process) != NONE)
                return step;
    }
    return first;
}

// With the turning step, the one that left the process where the good run finds it.
static void tell_turn(struct editor *editor) {
    const struct turning_point *turning = &editor->findings->turning;
    if (!turning->good || turning->turn == TURN_NEVER)
        return;
    tell(editor, turning->step);
    const uint32_t departure = good_run_departure(editor->findings);
    if (departure == NONE)
        return;
    const struct edge *edge = &editor->network->edges.items[turning->good->steps.items[departure - 1].edges[0]];
    const uint32_t last = playback_last_move(editor->playback, edge->process, turning->step - 1);
    if (editor->findings->slice.causes[last])
        tell(editor, last);
}

static void add_guards(struct editor *editor, uint32_t step, struct text *text) {
    struct reads *reads = &editor->findings->observer.reads;
    const struct trace_step *taken = step_at(editor, step);
    const struct runner *runner = playback_visit_before(editor->playback, step);
    name_vector guards = {0};
    reads_begin(reads, runner->state, runner->clocks);
    for (uint32_t i = 0; i < taken->edge_count && guards.count < 2; i++) {
        const struct edge *edge = &editor->network->edges.items[taken->edges[i]];
        const char *guard = phrase_condition(editor->pool, &edge->guard, edge->guard_span);
        if (guard && i > 0)
            guard = string_format(editor->pool, "%s's %s", editor->network->processes.items[edge->process].name, guard);
        phrase_add_once(editor->pool, &guards, guard);
        reads_add_condition(reads, guard ? edge->guard.term : NULL);
    }
    const index_vector cells = reads_take(reads, editor->pool);
    if (cells.count)
        text_add(text, ", as %s hold%s with %s", phrase_list(editor->pool, &guards, 2), guards.count == 1 ? "s" : "",
                 phrase_values(editor->playback, &cells, step - 1, taken->delay, PROVENANCE_STEP));
}

// What the query or a later sentence reads, or else the first few variables.
static void add_changes(struct editor *editor, uint32_t step, struct text *text) {
    const struct network *network = editor->network;
    const struct snapshot *after = playback_at(editor->playback, step);
    const uint32_t mover = network->edges.items[after->step.edges[0]].process;
    name_vector wanted = {0};
    name_vector others = {0};
    FOR_EACH (cell, &after->changed) {
        const bool matters = editor->highlights.watched[*cell] || editor->carried[*cell];
        const char *value = cell_process(network, *cell) != mover && (matters || is_variable(network, *cell))
                                ? phrase_value(editor->pool, network, *cell, after->state, after->clocks)
                                : NULL;
        if (value)
            PUSH(editor->pool, matters ? &wanted : &others, value);
    }
    if (wanted.count || (others.count && others.count <= MOST_OTHER_CHANGES))
        text_add(text, "; now %s", phrase_list(editor->pool, wanted.count ? &wanted : &others, MOST_CHANGES));
}

static const char *step_sentence(struct editor *editor, uint32_t step) {
    struct playback *playback = editor->playback;
    const struct trace_step *taken = step_at(editor, step);
    const uint32_t mover = editor->network->edges.items[taken->edges[0]].process;
    const struct rational waited =
        rational_subtract(editor->pool, playback_at(playback, step)->time,
                          playback_at(playback, playback_last_move(playback, mover, step - 1))->time);
    struct text text = {.pool = editor->pool};
    text_add(&text, "Step %u (t=%s): ", step, rational_text(editor->pool, playback_at(playback, step)->time));
    if (waited.numerator)
        text_add(&text, "after waiting %s, ", rational_text(editor->pool, waited));
    text_add(&text, "%s",
             phrase_transition(&playback_visit_before(playback, step)->stepper, taken->edges, taken->edge_count));
    add_guards(editor, step, &text);
    add_changes(editor, step, &text);
    const char *alternative = alternative_to(editor, step);
    text_add(&text, alternative ? ". It could have %s." : ".%s", alternative ? alternative : "");
    return text_string(&text);
}

struct highlights highlights_find(struct findings *findings) {
    struct playback *playback = &findings->playback;
    struct pool *pool = playback->pool;
    const uint32_t cells = cell_count(playback->network);
    struct editor editor = {findings,
                            playback,
                            playback->network,
                            pool,
                            {NEW_ARRAY(pool, bool, playback->states.count), NEW_ARRAY(pool, bool, cells), {0}},
                            NEW_ARRAY(pool, bool, playback->states.count),
                            NEW_ARRAY(pool, bool, cells)};
    tell_origins(&editor);
    tell_waits(&editor);
    tell_turn(&editor);
    tell_inputs(&editor);
    tell_choices(&editor);
    tell_loop(&editor);
    editor.highlights.key[findings->claim.reached] = true;
    for (uint32_t step = 1; step < playback->states.count; step++)
        if (editor.told[step])
            PUSH(pool, &editor.highlights.sentences,
                 (struct sentence){SENTENCE_STEP, step, step_sentence(&editor, step)});
    return editor.highlights;
}
