#include "explain/observer.h"

void observer_init(struct observer *observer, struct playback *playback, const struct query *query) {
    const struct network *network = playback->network;
    const uint32_t count = query ? query->clock_count : network->clocks.count;
    *observer = (struct observer){.playback = playback,
                                  .query = query,
                                  .clocks = valuation_create(playback->pool, count),
                                  .origins = valuation_create(playback->pool, count)};
    reads_init(&observer->reads, playback->pool, network, query ? &query->program : &network->program);
}

void observer_visit(struct observer *observer, uint32_t state) {
    const struct playback *playback = observer->playback;
    const struct snapshot *snapshot = playback_at(playback, state);
    const uint32_t count = playback->network->clocks.count;
    pool_poll(playback->pool);
    observer->state = state;
    memcpy(observer->clocks, snapshot->clocks, count * sizeof *observer->clocks);
    for (uint32_t clock = count; observer->query && clock < observer->query->clock_count; clock++)
        observer->clocks[clock] = rational_subtract(playback->pool, snapshot->time, observer->origins[clock]);
    reads_begin(&observer->reads, snapshot->state, snapshot->clocks);
}

static bool is_stopped(const struct observer *observer, uint32_t clock) {
    struct playback *playback = observer->playback;
    if (!playback->network->has_rates || clock == 0 || clock >= playback->network->clocks.count)
        return clock == 0;
    runner_delay_window(playback_visit(playback, observer->state, rational_whole(0)));
    return playback->runner.stopped[clock];
}

// The delays after which an atom holds.
static struct window window_of(struct observer *observer, const struct condition *atom) {
    struct machine *machine = &observer->reads.stepper.machine;
    struct window window = window_all();
    machine->constraints.count = 0;
    if (atom->entry != NONE && !machine_evaluate(machine, atom->entry)) {
        window_end_at(&window, rational_whole(-1), true);
    } else if (atom->fixed.count || machine->constraints.count) {
        const struct constraint bound = atom->fixed.count ? atom->fixed.items[0] : machine->constraints.items[0];
        const struct rational values[] = {rational_whole(0), observer->clocks[bound.left],
                                          observer->clocks[bound.right]};
        const bool stopped[] = {true, is_stopped(observer, bound.left), is_stopped(observer, bound.right)};
        valuation_narrow_unless(machine->pool, values, stopped,
                                constraint_make(bound.left ? 1 : 0, bound.right ? 2 : 0, bound.bound), &window);
    }
    return window;
}

static void note_turns(struct observer *observer, const struct window *window) {
    PUSH(observer->playback->pool, &observer->turns, window->low);
    if (!window->endless)
        PUSH(observer->playback->pool, &observer->turns, window->high);
}

static bool is_deadlocked_after(struct observer *observer, struct rational delay) {
    struct runner *runner = playback_visit(observer->playback, observer->state, rational_whole(0));
    bool deadlocked = true;
    runner_enumerate(runner);
    FOR_EACH (move, &runner->stepper.moves) {
        struct window window = runner_move_window(runner, move);
        note_turns(observer, &window);
        window_start_at(&window, delay, false);
        deadlocked &= window_is_empty(&window);
    }
    return deadlocked;
}

// Appends to `turns` the delays at which the atoms that it evaluates change.
static bool holds_after(struct observer *observer, const struct formula *formula, struct rational delay) {
    if (formula->kind == FORMULA_DEADLOCK)
        return is_deadlocked_after(observer, delay);
    if (formula->kind == FORMULA_ATOM) {
        const struct window window = window_of(observer, &formula->condition);
        if (formula->timed)
            note_turns(observer, &window);
        return window_contains(&window, delay);
    }
    if (formula->kind != FORMULA_NOT && formula->kind != FORMULA_AND && formula->kind != FORMULA_OR)
        pool_fail(observer->playback->pool, FAULT_UNSUPPORTED, "one state does not settle this formula");
    const bool left = holds_after(observer, formula->left, delay);
    if (formula->kind == FORMULA_NOT)
        return !left;
    return left == (formula->kind == FORMULA_OR) ? left : holds_after(observer, formula->right, delay);
}

static bool sees_after(struct observer *observer, struct fact fact, struct rational delay) {
    observer->turns.count = 0;
    return holds_after(observer, fact.formula, delay) == fact.truth;
}

bool observer_sees(struct observer *observer, struct fact fact) {
    return sees_after(observer, fact, rational_whole(0));
}

// Cuts a window off at the first turn after its low end.
static void end_at_next_turn(const struct observer *observer, struct window *window) {
    FOR_EACH (turn, &observer->turns)
        if (rational_compare(*turn, window->low) > 0)
            window_end_at(window, *turn, true);
}

// Between two turns of the atoms that were evaluated, the evaluation stays the same.
bool observer_sees_during(struct observer *observer, struct fact fact, struct window delays) {
    struct window stretch = delays;
    while (!window_is_empty(&delays)) {
        const struct rational sample = window_pick(observer->playback->pool, &stretch);
        if (!sees_after(observer, fact, sample))
            return false;
        if (!fact.formula->timed)
            return true;
        end_at_next_turn(observer, &stretch);
        if (!delays.low_open) {
            window_start_at(&delays, sample, true);
            stretch = delays;
        } else if (window_contains(&stretch, sample)) {
            if (stretch.endless)
                return true;
            window_start_at(&delays, stretch.high, !stretch.high_open);
            stretch = delays;
        }
    }
    return true;
}

// A deadlock rests on where every process is, and on all that their edges and invariants test.
static void justify_deadlock(struct observer *observer) {
    struct reads *reads = &observer->reads;
    const struct network *network = observer->playback->network;
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const struct location *location = stepper_location(&reads->stepper, process);
        PUSH(observer->playback->pool, &reads->cells, cell_of_slot(network, network->processes.items[process].slot));
        reads_add_condition(reads, location->invariant.term);
        FOR_EACH (edge, &location->edges) {
            reads_add_condition(reads, network->edges.items[*edge].guard.term);
            reads_add_condition(reads, network->edges.items[*edge].channel);
        }
    }
}

void observer_justify(struct observer *observer, const struct formula *formula) {
    if (formula->temporal) {
        formula_vector atoms = {0};
        formula_list_atoms(observer->playback->pool, formula, &atoms);
        FOR_EACH (atom, &atoms)
            observer_justify(observer, *atom);
    } else if (formula->kind == FORMULA_ATOM) {
        reads_add_condition(&observer->reads, formula->condition.term);
    } else if (formula->kind == FORMULA_DEADLOCK) {
        justify_deadlock(observer);
    } else if (formula->kind == FORMULA_NOT) {
        observer_justify(observer, formula->left);
    } else {
        const bool deciding = formula->kind == FORMULA_OR;
        const bool left_decides = observer_sees(observer, (struct fact){formula->left, deciding});
        if (left_decides || !observer_sees(observer, (struct fact){formula->right, deciding}))
            observer_justify(observer, formula->left);
        if (!left_decides)
            observer_justify(observer, formula->right);
    }
}
