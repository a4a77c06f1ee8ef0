#include "engine/backward/game/play.h"

#include "engine/backward/game/turns.h"
#include "step/describe.h"
#include "trace/valuation.h"

#include <string.h>

struct play {
    const struct solver *solver;
    struct arena *arena;
    struct pool *pool, *keeper;
    name_vector *lines;
    const char *names[2];
    uint32_t position;
    struct rational *clocks; // by place
    struct rational now;
};

static const struct position *present(const struct play *play) {
    return play->arena->positions.items[play->position];
}

PRINTF_LIKE(3) static void say(const struct play *play, uint32_t side, const char *format, ...) {
    struct text text = {.pool = play->keeper};
    va_list arguments;
    text_add(&text, "t=%-6s %s ", rational_text(play->pool, play->now), play->names[side]);
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(play->keeper, play->lines, text_string(&text));
}

// The delays after which the clocks are in a zone. `stopped` is by place, or NULL.
static struct window window_into(const struct play *play, const struct zone *zone, const bool *stopped) {
    struct window window = window_all();
    for (uint32_t i = 0; i < zone->dimension; i++)
        for (uint32_t j = 0; j < zone->dimension; j++)
            if (i != j && zone_at(zone, i, j) != BOUND_INFINITY)
                valuation_narrow_unless(play->pool, play->clocks, stopped, constraint_make(i, j, zone_at(zone, i, j)),
                                        &window);
    return window;
}

static struct window window_of(const struct play *play, const struct tactic *tactic) {
    struct window window = window_into(play, tactic->goal, NULL);
    if (!present(play)->lets_time_pass)
        window_end_at(&window, rational_whole(0), false);
    return window;
}

// NULL if none applies.
static const struct tactic *choose_tactic(const struct play *play) {
    const struct tactic *best = NULL;
    FOR_EACH (tactic, &play->solver->standings[play->position].tactics) {
        if (best && tactic->replaced <= best->replaced)
            continue;
        const struct window window = window_of(play, tactic);
        best = window_is_empty(&window) ? best : tactic;
    }
    return best;
}

static struct rational delay_of(const struct play *play, const struct tactic *tactic) {
    return valuation_pick_delay(play->pool, play->now, window_of(play, tactic));
}

static void let_time_pass(struct play *play, struct rational delay) {
    valuation_advance(play->pool, play->clocks, present(play)->dimension, delay);
    play->now = rational_add(play->pool, play->now, delay);
}

static void take_turn(struct play *play, const struct turn *turn) {
    const struct position *target = play->arena->positions.items[turn->target];
    const struct clock_map *map = turn_map(play->arena, present(play), turn, target);
    struct rational *clocks = valuation_create(play->pool, target->dimension);
    for (uint32_t place = 1; place < target->dimension; place++)
        clocks[place] = rational_add(play->pool, play->clocks[map->source[place]],
                                     rational_whole(map->offset ? map->offset[place] : 0));
    play->clocks = clocks;
    play->position = turn->target;
}

static void say_step(const struct play *play, const struct turn *turn, const char *verb) {
    const struct side *side = &play->arena->sides[turn->side];
    const struct action *action = side->graph->arcs.items[turn->arc].action;
    const uint32_t label = side->labels[turn->arc];
    say(play, turn->side, "%s %s (%s)", verb,
        label == EMPTY_LABEL ? "an internal step" : label_text(&play->arena->label_names, label),
        describe_edges(play->pool, side->graph->task->network, action->edges, action->edge_count));
}

// The timer is 0 so far. Sets it for the shortest and simplest delay that leads into `outcome`.
static void set_timer(struct play *play, const struct zone *outcome) {
    const struct position *position = present(play);
    const uint32_t timer = position->dimension - 1;
    const struct rational longest = rational_whole(play->arena->longest_delay);
    bool *stopped = memset(NEW_ARRAY(play->pool, bool, position->dimension), true, timer);
    struct zone *allowed = zone_clone(outcome);
    keep_allowed_timers(play->arena, position, allowed);
    const struct window timers = window_into(play, allowed, stopped);
    const struct window delays = {rational_subtract(play->pool, longest, timers.high),
                                  rational_subtract(play->pool, longest, timers.low), timers.high_open, timers.low_open,
                                  false};
    const struct rational delay = valuation_pick_delay(play->pool, play->now, delays);
    play->clocks[timer] = rational_subtract(play->pool, longest, delay);
    say(play, !position->key.defender, "waits %s", rational_text(play->pool, delay));
    zone_drop(allowed);
}

// The processes whose locations have an invariant on clocks, or stop time; or else all.
static const char *describe_whereabouts(const struct play *play, uint32_t side, bool only_timed) {
    const struct network *network = play->arena->sides[side].graph->task->network;
    const state_word *state = position_vertex(play->arena, present(play), side)->state;
    name_vector names = {0};
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t index = state_location(network, state, process);
        const struct location *location = &network->locations.items[index];
        if (!only_timed || location->urgency != URGENCY_NONE ||
            (location->invariant.term && location->invariant.term->timed))
            PUSH(play->pool, &names, describe_location(play->pool, network, index));
    }
    return names.count || !only_timed ? string_join(play->pool, &names, ", ") : describe_whereabouts(play, side, false);
}

// Some delay that the attacker's invariant allows, where the defender can make none.
static struct rational brief_delay(const struct play *play, uint32_t attacker) {
    struct window window = window_all();
    window_start_at(&window, rational_whole(0), true);
    FOR_EACH (cap, &position_frame(play->arena, present(play), attacker)->caps)
        valuation_narrow(play->pool, play->clocks, position_constraint(play->arena, present(play), attacker, *cap),
                         &window);
    return valuation_pick_delay(play->pool, play->now, window);
}

// Each of these returns whether the play goes on.
static bool attack(struct play *play) {
    const struct tactic *tactic = choose_tactic(play);
    if (!tactic)
        pool_fail(play->pool, FAULT_INTERNAL, "the strategy that shows the difference has no move");
    const struct turn *turn = tactic->turn;
    const struct rational delay =
        !turn && !present(play)->lets_time_pass ? brief_delay(play, tactic->attacker) : delay_of(play, tactic);
    if (!turn) {
        say(play, tactic->attacker, "waits %s", rational_text(play->pool, delay));
        say(play, !tactic->attacker, "cannot wait so long in %s", describe_whereabouts(play, !tactic->attacker, true));
        return false;
    }
    if (delay.numerator)
        say(play, !delays_plainly(play->arena, present(play), 0), "waits %s, and so does the other",
            rational_text(play->pool, delay));
    let_time_pass(play, delay);
    if (turn->kind == TURN_STEP)
        say_step(play, turn, "takes");
    take_turn(play, turn);
    if (turn->kind == TURN_SET_TIMER)
        set_timer(play, tactic->outcome);
    return true;
}

static bool defend(struct play *play) {
    const struct position_key key = present(play)->key;
    const struct tactic *tactic = choose_tactic(play);
    if (!tactic && key.phase == PHASE_DELAY)
        say(play, key.defender, "cannot wait so long from %s", describe_whereabouts(play, key.defender, true));
    else if (!tactic)
        say(play, key.defender, "cannot do so in %s", describe_whereabouts(play, key.defender, false));
    if (!tactic)
        return false;
    let_time_pass(play, delay_of(play, tactic));
    if (tactic->turn->kind == TURN_STEP)
        say_step(play, tactic->turn, "answers with");
    take_turn(play, tactic->turn);
    return true;
}

// Fixes one clock after another. A canonical zone has a point with any values that meet its bounds among them.
static void pick_point(struct play *play, const struct zone *zone) {
    play->clocks = valuation_create(play->pool, zone->dimension);
    bool *stopped = memset(NEW_ARRAY(play->pool, bool, zone->dimension), true, zone->dimension);
    for (uint32_t place = 1; place < zone->dimension; place++) {
        struct window window = window_all();
        stopped[place] = false;
        for (uint32_t i = 0; i < 2 * place; i++) {
            const uint32_t left = i % 2 ? place : i / 2;
            const uint32_t right = i % 2 ? i / 2 : place;
            if (zone_at(zone, left, right) != BOUND_INFINITY)
                valuation_narrow_unless(play->pool, play->clocks, stopped,
                                        constraint_make(left, right, zone_at(zone, left, right)), &window);
        }
        play->clocks[place] = window_pick(play->pool, &window);
        stopped[place] = true;
    }
}

static void begin(struct play *play) {
    const struct solver *solver = play->solver;
    const struct opening_position *opening = play->arena->openings.items;
    while (opening->entrances[solver->attacker] != solver->entrance)
        opening++;
    play->position = opening->position;
    struct zone *zone = zone_create(play->pool, present(play)->dimension);
    const uint32_t defender = !solver->attacker;
    position_restrict(play->arena, present(play), solver->attacker, zone, solver->unanswered.items[0]);
    position_restrict(play->arena, present(play), defender, zone,
                      play->arena->sides[defender].graph->entrances.items[opening->entrances[defender]].zones.items[0]);
    pick_point(play, zone);
    for (uint32_t side = 0; play->arena->openings.count > 1 && side < 2; side++)
        say(play, side, "starts in %s", describe_whereabouts(play, side, false));
}

static const char *file_name(const struct side *side) {
    const char *path = side->graph->task->network->source->name;
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

void play_describe(const struct solver *solver, struct pool *keeper, name_vector *lines) {
    struct arena *arena = solver->arena;
    struct play play = {
        solver, arena, arena->pool, keeper, lines, {"the first", "the second"}, .now = rational_whole(0)};
    for (uint32_t side = 0; side < 2 && !string_equal(file_name(arena->sides), file_name(arena->sides + 1)); side++)
        play.names[side] =
            string_tidy(play.pool, file_name(arena->sides + side), strlen(file_name(arena->sides + side)));
    begin(&play);
    while (present(&play)->key.phase == PHASE_ATTACK ? attack(&play) : defend(&play))
        pool_poll(play.pool);
}
