#include "explain/slice.h"

// A slice that does not replay gets more steps and is tried again: first the next step of each process that is in the
// way, and after PATIENT_ROUNDS all of its steps. A long trace gets fewer rounds.
enum { MOST_ROUNDS = 48, PATIENT_ROUNDS = 24, FEWEST_ROUNDS = 2, STEPS_TO_REPLAY = 20000 };

struct slicer {
    struct observer *observer;
    const struct claim *claim;
    struct playback *playback;
    index_vector *needs; // by state: the cells that the claim needs there
    index_vector *reads; // by step, once it is kept
    bool *kept;
    bool patient;

    // The replay under way.
    struct pool *pool;
    struct playback replay;
    struct trace *trace;
    uint32_t failed; // the step that could not be taken, or one past the last for the ending; 0 for none
};

index_vector step_reads(struct observer *observer, uint32_t step) {
    struct playback *playback = observer->playback;
    const struct network *network = playback->network;
    const struct trace_step *taken = &playback_at(playback, step)->step;
    const struct runner *runner = playback_visit_before(playback, step);
    pool_poll(playback->pool);
    reads_begin(&observer->reads, runner->state, runner->clocks);
    reads_add_transition(&observer->reads, taken->edges, taken->edge_count);
    for (uint32_t i = 0; i < taken->edge_count; i++) {
        const struct edge *edge = &network->edges.items[taken->edges[i]];
        reads_add_condition(&observer->reads, network->locations.items[edge->source].invariant.term);
    }
    return reads_take(&observer->reads, playback->pool);
}

index_vector step_guard_reads(struct observer *observer, uint32_t step) {
    struct playback *playback = observer->playback;
    const struct trace_step *taken = &playback_at(playback, step)->step;
    const struct runner *runner = playback_visit_before(playback, step);
    reads_begin(&observer->reads, runner->state, runner->clocks);
    for (uint32_t i = 0; i < taken->edge_count; i++)
        reads_add_condition(&observer->reads, playback->network->edges.items[taken->edges[i]].guard.term);
    return reads_take(&observer->reads, playback->pool);
}

static void make_live(bool *live, const index_vector *cells) {
    FOR_EACH (cell, cells)
        live[*cell] = true;
}

// Going backwards, a cell is live if something that is kept reads the value that it has now.
static void close_backwards(struct slicer *slicer) {
    struct playback *playback = slicer->playback;
    bool *live = NEW_ARRAY(playback->pool, bool, cell_count(playback->network));
    for (uint32_t step = playback_length(playback); step > 0; step--) {
        const struct snapshot *snapshot = playback_at(playback, step);
        make_live(live, &slicer->needs[step]);
        FOR_EACH (cell, &snapshot->changed) {
            slicer->kept[step] |= live[*cell];
            live[*cell] = false;
        }
        if (slicer->kept[step] && !slicer->reads[step].count)
            slicer->reads[step] = step_reads(slicer->observer, step);
        make_live(live, &slicer->reads[step]);
    }
    pool_release(playback->pool, live, cell_count(playback->network));
}

// Takes a step at its old time, or only waits until then.
static bool repeat(struct slicer *slicer, uint32_t number) {
    struct trace_step step = playback_at(slicer->playback, number)->step;
    step.delay =
        rational_subtract(slicer->pool, playback_at(slicer->playback, number)->time, LAST(&slicer->replay.states).time);
    step.edge_count = slicer->kept[number] ? step.edge_count : 0;
    if (!step.edge_count && !step.delay.numerator)
        return true;
    PUSH(slicer->pool, &slicer->trace->steps, step);
    return playback_append(&slicer->replay, step);
}

// Its validation is a second replay, which only an ending needs.
static void replay_slice(void *argument) {
    struct slicer *slicer = argument;
    const struct trace *whole = slicer->playback->trace;
    struct claim claim = *slicer->claim;
    const uint32_t last = claim.needs_ending ? playback_length(slicer->playback) : claim.end;
    struct trace *trace = slicer->trace = NEW(slicer->pool, struct trace);
    *trace = (struct trace){whole->network,        whole->initial,
                            whole->initial_clocks, .ending = claim.needs_ending ? whole->ending : ENDING_STOP,
                            .query = whole->query, .verdict = whole->verdict};
    playback_begin(&slicer->replay, slicer->pool, trace);
    for (uint32_t step = 1; step <= last; step++) {
        const bool starts_loop = ending_loops(trace->ending) && step == whole->loop_start;
        const bool has_facts = step == slicer->claim->reached;
        slicer->failed = step;
        if ((slicer->kept[step] || starts_loop || has_facts || step == last) && !repeat(slicer, step))
            return;
        trace->loop_start = starts_loop ? trace->steps.count : trace->loop_start;
        claim.reached = has_facts ? trace->steps.count : claim.reached;
    }
    slicer->failed = playback_length(slicer->playback) + 1;
    if (trace->ending != ENDING_STOP)
        trace_validate(slicer->pool, trace);
    struct observer observer;
    observer_init(&observer, &slicer->replay, slicer->observer->query);
    if (!claim_check(&observer, &claim))
        return;
    FOR_EACH (mark, &whole->marks)
        if (mark->state == 0 || mark->state == slicer->claim->reached)
            PUSH(slicer->pool, &trace->marks, (struct mark){mark->state ? claim.reached : 0, mark->holds, mark->text});
    slicer->failed = 0;
}

// Keeps steps of the given processes that were left out before the failure. False if there are none.
static bool keep_more(struct slicer *slicer, bool *wanted) {
    const struct network *network = slicer->playback->network;
    bool any = false;
    for (uint32_t step = 1; step <= playback_length(slicer->playback); step++) {
        const struct trace_step *taken = &playback_at(slicer->playback, step)->step;
        for (uint32_t i = 0; !slicer->kept[step] && i < taken->edge_count; i++) {
            const uint32_t process = network->edges.items[taken->edges[i]].process;
            if (!wanted[process] || (slicer->patient && step > slicer->failed))
                continue;
            any = slicer->kept[step] = true;
            wanted[process] = !slicer->patient;
        }
    }
    return any;
}

static bool repair(struct slicer *slicer) {
    const struct playback *playback = slicer->playback;
    const uint32_t count = playback->network->processes.count;
    struct runner *runner = &slicer->replay.runner;
    bool *wanted = NEW_ARRAY(slicer->pool, bool, count);
    const struct rational delay =
        slicer->failed > playback_length(playback)
            ? rational_whole(LARGEST_CLOCK_VALUE)
            : rational_subtract(slicer->pool, playback_at(playback, slicer->failed)->time, runner->now);
    for (uint32_t process = 0; process < count; process++)
        wanted[process] = process_stops_time(runner, process, delay);
    if (keep_more(slicer, wanted))
        return true;
    memset(wanted, true, count);
    return keep_more(slicer, wanted);
}

static uint32_t count_transitions(const struct playback *playback, const bool *among) {
    uint32_t count = 0;
    for (uint32_t step = 1; step <= playback_length(playback); step++)
        count += playback_at(playback, step)->step.edge_count && (!among || among[step]);
    return count;
}

static const struct trace *settle(struct slicer *slicer) {
    const struct playback *playback = slicer->playback;
    const uint32_t rounds =
        (uint32_t)max64(FEWEST_ROUNDS, min64(MOST_ROUNDS, STEPS_TO_REPLAY / playback->states.count));
    bool hopeful = claim_is_linear(slicer->claim);
    for (uint32_t round = 0; hopeful && round < rounds; round++) {
        struct diagnostic fault;
        close_backwards(slicer);
        if (count_transitions(playback, slicer->kept) == count_transitions(playback, NULL))
            break;
        slicer->pool = pool_child(playback->pool);
        slicer->patient = round < rounds * PATIENT_ROUNDS / MOST_ROUNDS && rounds > FEWEST_ROUNDS;
        if (!pool_try(slicer->pool, replay_slice, slicer, &fault) && diagnostic_is_limit(&fault))
            pool_raise(playback->pool, &fault);
        if (!slicer->failed)
            return slicer->trace;
        hopeful = repair(slicer);
        pool_destroy(slicer->pool);
    }
    memset(slicer->kept, true, playback->states.count);
    return NULL;
}

struct slice slice_find(struct observer *observer, const struct claim *claim) {
    struct playback *playback = observer->playback;
    struct pool *pool = playback->pool;
    const uint32_t count = playback->states.count;
    struct slicer slicer = {.observer = observer,
                            .claim = claim,
                            .playback = playback,
                            .needs = NEW_ARRAY(pool, index_vector, count),
                            .reads = NEW_ARRAY(pool, index_vector, count),
                            .kept = NEW_ARRAY(pool, bool, count)};
    for (uint32_t state = 0; state < count; state++) {
        claim_justify(observer, claim, state);
        slicer.needs[state] = reads_take(&observer->reads, pool);
        slicer.kept[state] =
            claim->needs_ending && ending_loops(playback->trace->ending) && state > playback->trace->loop_start;
    }
    close_backwards(&slicer);
    struct slice slice = {.causes = COPY_ARRAY(pool, slicer.kept, count), .kept = slicer.kept};
    slice.trace = settle(&slicer);
    slice.kept_count = count_transitions(playback, slice.kept);
    slice.transition_count = count_transitions(playback, NULL);
    return slice;
}
