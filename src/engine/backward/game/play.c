#include "engine/backward/game/play.h"

#include "base/text.h"
#include "engine/backward/game/phrases.h"
#include "engine/backward/game/points.h"
#include "engine/backward/game/turns.h"

#include <string.h>

static const struct window at_once = {.low = {0, 1}, .high = {0, 1}};

static const struct position *present(const struct play *play) {
    return play->arena->positions.items[play->position];
}

PRINTF_LIKE(3) static void say(struct play *play, uint32_t side, const char *format, ...) {
    struct text text = {.pool = play->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(play->pool, &play->lines,
         (struct play_line){
             play->now, side, text_string(&text), {play->traces[0].steps.count, play->traces[1].steps.count}});
}

static const char *whereabouts(const struct play *play, uint32_t side, bool only_timed) {
    return phrase_locations(play->pool, play->traces[side].network,
                            position_vertex(play->arena, present(play), side)->state, only_timed);
}

static struct window delays_into(const struct play *play, const struct zone *goal) {
    struct window window = point_window(play->pool, play->point, goal, NULL);
    if (!present(play)->lets_time_pass)
        window_end_at(&window, rational_whole(0), false);
    return window;
}

static struct rational simplest(const struct play *play, struct window delays) {
    return valuation_pick_delay(play->pool, play->now, delays);
}

// NULL if none applies.
static const struct tactic *choose_tactic(const struct play *play) {
    const struct tactic *best = NULL;
    FOR_EACH (tactic, &play->solver->standings[play->position].tactics) {
        if (best && tactic->replaced <= best->replaced)
            continue;
        const struct window window = delays_into(play, tactic->goal);
        best = window_is_empty(&window) ? best : tactic;
    }
    return best;
}

// Lets one side's trace go on to some time from now.
static void extend_trace(struct play *play, uint32_t side, struct rational delay) {
    const struct rational end = rational_add(play->pool, play->now, delay);
    if (rational_compare(end, play->times[side]) <= 0)
        return;
    PUSH(play->pool, &play->traces[side].steps,
         (struct trace_step){.delay = rational_subtract(play->pool, end, play->times[side])});
    play->times[side] = end;
}

static void let_time_pass(struct play *play, struct rational delay) {
    extend_trace(play, 0, delay);
    extend_trace(play, 1, delay);
    valuation_advance(play->pool, play->point, present(play)->dimension, delay);
    play->now = rational_add(play->pool, play->now, delay);
}

static void take_turn(struct play *play, const struct turn *turn, const char *verb) {
    if (turn->kind == TURN_STEP) {
        const struct action *action = play->arena->sides[turn->side].graph->arcs.items[turn->arc].action;
        PUSH(play->pool, &play->traces[turn->side].steps,
             (struct trace_step){rational_whole(0), action->edges, action->edge_count, NULL});
        say(play, turn->side, "%s %s", verb, phrase_step(play->pool, play->arena, turn));
    }
    play->point = point_after(play->pool, play->arena, present(play), turn, play->point);
    play->position = turn->target;
}

static void wait_alone(struct play *play, uint32_t attacker, struct rational delay) {
    extend_trace(play, attacker, delay);
    say(play, attacker, "waits %s", rational_text(play->pool, delay));
}

// The timer is 0 so far. Sets it for the shortest and simplest delay that leads into `outcome`.
static void set_timer(struct play *play, const struct zone *outcome) {
    const struct position *position = present(play);
    const uint32_t timer = position->dimension - 1;
    const struct rational longest = rational_whole(play->arena->longest_delay);
    bool *stopped = memset(NEW_ARRAY(play->pool, bool, position->dimension), true, timer);
    struct zone *allowed = zone_clone(outcome);
    keep_allowed_timers(play->arena, position, allowed);
    const struct window timers = point_window(play->pool, play->point, allowed, stopped);
    const struct rational delay = simplest(play, (struct window){rational_subtract(play->pool, longest, timers.high),
                                                                 rational_subtract(play->pool, longest, timers.low),
                                                                 timers.high_open, timers.low_open, false});
    play->point[timer] = rational_subtract(play->pool, longest, delay);
    wait_alone(play, !position->key.defender, delay);
    zone_drop(allowed);
}

// The delays that the attacker's invariant allows, where the defender can make none.
static struct window brief_delays(const struct play *play, uint32_t attacker) {
    struct window window = window_all();
    window_start_at(&window, rational_whole(0), true);
    FOR_EACH (cap, &position_frame(play->arena, present(play), attacker)->caps)
        valuation_narrow(play->pool, play->point, position_constraint(play->arena, present(play), attacker, *cap),
                         &window);
    return window;
}

// Returns whether the play goes on.
static bool attack(struct play *play) {
    const struct tactic *tactic = choose_tactic(play);
    if (!tactic)
        pool_fail(play->pool, FAULT_INTERNAL, "the strategy that shows the difference has no move");
    const bool is_brief = !tactic->turn && !present(play)->lets_time_pass;
    const struct rational delay =
        simplest(play, is_brief ? brief_delays(play, tactic->attacker) : delays_into(play, tactic->goal));
    if (!tactic->turn) {
        wait_alone(play, tactic->attacker, delay);
        say(play, !tactic->attacker, "cannot wait so long in %s", whereabouts(play, !tactic->attacker, true));
        return false;
    }
    if (delay.numerator) {
        extend_trace(play, 0, delay);
        extend_trace(play, 1, delay);
        say(play, !delays_plainly(play->arena, present(play), 0), "waits %s, and so does the other",
            rational_text(play->pool, delay));
    }
    let_time_pass(play, delay);
    take_turn(play, tactic->turn, "takes");
    if (tactic->turn->kind == TURN_SET_TIMER)
        set_timer(play, tactic->outcome);
    return true;
}

static bool windows_equal(const struct window *a, const struct window *b) {
    return rational_compare(a->low, b->low) == 0 && rational_compare(a->high, b->high) == 0 &&
           a->low_open == b->low_open && a->high_open == b->high_open;
}

// Returns its index. Overlapping parts of one guard, or initial states that look alike, make one answer.
static uint32_t offer(const struct play *play, struct question *question, struct answer answer) {
    FOR_EACH (known, &question->answers)
        if (string_equal(known->text, answer.text) && windows_equal(&known->delays, &answer.delays))
            return (uint32_t)(known - question->answers.items);
    answer.delay = simplest(play, answer.delays);
    PUSH(play->pool, &question->answers, answer);
    return question->answers.count - 1;
}

// Returns NONE if the turn cannot be taken.
static uint32_t offer_turn(const struct play *play, struct question *question, const struct turn *turn) {
    struct zone *goal =
        turn_preimage(play->arena, present(play), turn, play->arena->positions.items[turn->target]->hull);
    if (!goal)
        return NONE;
    const struct window delays = delays_into(play, goal);
    zone_drop(goal);
    if (window_is_empty(&delays))
        return NONE;
    const char *text = turn->kind == TURN_STEP ? phrase_step(play->pool, play->arena, turn)
                       : delays.low.numerator  ? "wait to the end"
                                               : "take no more steps";
    return offer(play, question, (struct answer){text, delays, .turn = turn});
}

static const char *duty_of(const struct play *play) {
    const struct position_key key = present(play)->key;
    if (key.phase == PHASE_DELAY)
        return string_format(play->pool, "must get to t=%s", rational_text(play->pool, play->times[!key.defender]));
    return key.label == NONE ? "may take internal steps"
                             : string_format(play->pool, "must answer %s", phrase_label(play->arena, key.label));
}

static struct question ask_for_turn(const struct play *play) {
    struct question question = {play->lines.count, present(play)->key.defender, duty_of(play), .given = NONE};
    const struct tactic *tactic = choose_tactic(play);
    FOR_EACH (turn, &present(play)->turns) {
        const uint32_t index = offer_turn(play, &question, turn);
        if (!tactic || tactic->turn != turn || index == NONE)
            continue;
        question.best = index;
        question.answers.items[index].delay = simplest(play, delays_into(play, tactic->goal));
    }
    if (!tactic)
        question.best =
            offer(play, &question, (struct answer){"give up, since no way leads there", at_once, .turn = NULL});
    return question;
}

// The trace of one side, so far, if the play starts at a point of an opening.
static struct trace start_of(const struct play *play, const struct opening_position *opening,
                             const struct rational *point, uint32_t side) {
    const struct graph *graph = play->arena->sides[side].graph;
    const struct entrance *entrance = &graph->entrances.items[opening->entrances[side]];
    const uint32_t first = position_place(play->arena, play->arena->positions.items[opening->position], side, 1);
    return (struct trace){graph->task->network, entrance->start->state,
                          point_of_entrance(play->pool, graph, entrance, point + first - 1), .ending = ENDING_STOP};
}

// Returns whether the play goes on.
static bool give(struct play *play, const struct question *question, const struct answer *answer,
                 struct rational delay) {
    const uint32_t defender = question->defender;
    if (answer->opening) {
        play->position = answer->opening->position;
        play->point = COPY_ARRAY(play->pool, answer->point, present(play)->dimension);
        play->traces[defender] = start_of(play, answer->opening, play->point, defender);
        if (play->lines.count)
            say(play, defender, "starts in %s", answer->text);
    } else if (answer->turn) {
        let_time_pass(play, delay);
        take_turn(play, answer->turn, "answers with");
    } else if (play->position == NONE) {
        say(play, defender, "cannot start alike");
    } else if (present(play)->key.phase == PHASE_DELAY) {
        say(play, defender, "cannot wait so long from %s", whereabouts(play, defender, true));
    } else {
        say(play, defender, "cannot do so in %s", whereabouts(play, defender, false));
    }
    return answer->opening || answer->turn;
}

// Leaves the question open, or else answers it. Returns whether the play goes on by itself.
static bool put(struct play *play, struct question question) {
    const struct answer *only = question.answers.items;
    if (question.answers.count == 1 && !(only->turn && only->turn->kind == TURN_STEP))
        return give(play, &question, only, only->delay);
    PUSH(play->pool, &play->questions, question);
    return false;
}

static void go_on(struct play *play) {
    while (present(play)->key.phase == PHASE_ATTACK ? attack(play) : put(play, ask_for_turn(play)))
        pool_poll(play->pool);
}

// `own` has the attacker's clock values, by the places of its frame.
static void offer_opening(const struct play *play, struct question *question, const struct opening_position *opening,
                          const struct rational *own) {
    const struct position *position = play->arena->positions.items[opening->position];
    const uint32_t attacker = !question->defender;
    FOR_EACH (zone, &opening->zones) {
        struct rational *point = valuation_create(play->pool, position->dimension);
        bool *fixed = NEW_ARRAY(play->pool, bool, position->dimension);
        for (uint32_t place = 1; place < position_frame(play->arena, position, attacker)->dimension; place++) {
            point[position_place(play->arena, position, attacker, place)] = own[place];
            fixed[position_place(play->arena, position, attacker, place)] = true;
        }
        if (!point_complete(play->pool, point, fixed, *zone))
            continue;
        const struct trace start = start_of(play, opening, point, question->defender);
        offer(play, question,
              (struct answer){phrase_start(play->pool, &start), at_once, .opening = opening, .point = point});
    }
}

// Starts a side's trace at some point of a zone, which it returns.
static const struct rational *start_in(struct play *play, uint32_t side, uint32_t entrance, const struct zone *zone) {
    const struct graph *graph = play->arena->sides[side].graph;
    struct rational *point = valuation_create(play->pool, zone->dimension);
    point_complete(play->pool, point, NEW_ARRAY(play->pool, bool, zone->dimension), zone);
    play->traces[side] = (struct trace){graph->task->network, graph->entrances.items[entrance].start->state,
                                        point_of_entrance(play->pool, graph, &graph->entrances.items[entrance], point),
                                        .ending = ENDING_STOP};
    return point;
}

static bool has_one_start(const struct graph *graph) {
    return graph->entrances.count == 1 && task_has_one_start(graph->task);
}

static struct question ask_for_start(struct play *play) {
    const struct solver *solver = play->solver;
    const struct side *sides = play->arena->sides;
    const uint32_t attacker = solver->attacker;
    const struct rational *own = start_in(play, attacker, solver->entrance, solver->unanswered.items[0]);
    start_in(play, !attacker, 0, sides[!attacker].graph->entrances.items[0].zones.items[0]); // until it has chosen
    if (!has_one_start(sides[0].graph) || !has_one_start(sides[1].graph))
        say(play, attacker, "starts in %s", phrase_start(play->pool, &play->traces[attacker]));
    struct question question = {play->lines.count, !attacker, "must choose an initial state", .given = NONE};
    FOR_EACH (index, &sides[attacker].openings[solver->entrance])
        offer_opening(play, &question, &play->arena->openings.items[*index], own);
    if (question.answers.count == 0)
        offer(play, &question, (struct answer){"give up", at_once, .turn = NULL});
    return question;
}

struct play *play_begin(struct pool *pool, const struct solver *solver) {
    const struct rational zero = rational_whole(0);
    struct play *play = NEW(pool, struct play);
    *play = (struct play){{phrase_name(pool, solver->arena, 0), phrase_name(pool, solver->arena, 1)},
                          .solver = solver,
                          .arena = solver->arena,
                          .pool = pool,
                          .position = NONE,
                          .now = zero,
                          .times = {zero, zero}};
    if (put(play, ask_for_start(play)))
        go_on(play);
    return play;
}

void play_answer(struct play *play, uint32_t index, struct rational delay) {
    struct question *question = &LAST(&play->questions);
    question->given = index;
    question->delay = delay;
    if (give(play, question, &question->answers.items[index], delay))
        go_on(play);
}

void play_out(struct play *play) {
    for (const struct question *question = NULL; (question = play_question(play)); pool_poll(play->pool))
        play_answer(play, question->best, question->answers.items[question->best].delay);
}
