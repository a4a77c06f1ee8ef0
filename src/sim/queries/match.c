#include "sim/queries/match.h"

#include "sim/convert.h"

// A play cannot go back, so each change is a new one from the start.
struct replay {
    const struct match *match;
    uint32_t kept;  // answers of the old play
    uint32_t index; // of one more answer, or NONE
    struct rational delay;
    bool finishes;
    struct pool *pool;
    struct play *play;
};

static void play_again(void *argument) {
    struct replay *replay = argument;
    const struct match *match = replay->match;
    replay->pool = pool_child(match->property->result.pool);
    replay->play = play_begin(replay->pool, match->property->game);
    for (uint32_t i = 0; i < replay->kept; i++)
        play_answer(replay->play, match->play->questions.items[i].given, match->play->questions.items[i].delay);
    if (replay->index != NONE)
        play_answer(replay->play, replay->index, replay->delay);
    if (replay->finishes)
        play_out(replay->play);
    trace_validate(replay->pool, &replay->play->traces[0]);
    trace_validate(replay->pool, &replay->play->traces[1]);
}

const struct question *match_question(const struct match *match) {
    FOR_EACH (question, &match->play->questions)
        if (question->line_count == match->cursor)
            return question;
    return NULL;
}

uint32_t match_answers_before_cursor(const struct match *match) {
    uint32_t count = 0;
    FOR_EACH (question, &match->play->questions)
        count += question->line_count < match->cursor;
    return count;
}

void match_jump(struct match *match, uint32_t cursor) {
    for (uint32_t side = 0; side < 2; side++)
        session_jump(&match->sides[side], cursor ? match->play->lines.items[cursor - 1].steps[side] : 0);
    match->cursor = cursor;
    const struct question *question = match_question(match);
    match->selected = !question ? 0 : question->given == NONE ? question->best : question->given;
}

struct showing {
    struct match *match;
    const struct play *play;
};

static void show_play(void *argument) {
    const struct showing *showing = argument;
    struct match *match = showing->match;
    match->play = showing->play;
    for (uint32_t i = 0; i < 2; i++) {
        const struct network *network = match->play->traces[i].network;
        struct session *side = &match->sides[i];
        struct world *world = side->world ? side->world : world_create(match->pool, network);
        *side =
            (struct session){match->pool, .network = (struct network *)network, .world = world, .mode = MODE_CONCRETE};
        side->run = run_from_trace(world, &match->play->traces[i]);
        side->run.query = match->property->formula; // so that the pictures show the last step
    }
    match_jump(match, match->play->lines.count);
}

// The play is charged to the session, so that Ctrl-C can stop it.
static void change_play(struct match *match, struct replay replay) {
    struct pool *tree = match->property->result.pool;
    struct match changed = *match;
    struct diagnostic fault;
    replay.match = match;
    pool_set_budget(tree, pool_budget(match->pool));
    const bool is_played = pool_try(tree, play_again, &replay, &fault);
    pool_set_budget(tree, NULL);
    if (!is_played || !pool_try(match->pool, show_play, &(struct showing){&changed, replay.play}, &fault)) {
        pool_destroy(replay.pool);
        pool_raise(match->pool, &fault);
    }
    pool_destroy(match->play ? match->play->pool : NULL);
    for (uint32_t side = 0; match->play && side < 2; side++) {
        pool_destroy(match->sides[side].scene->pool);
        run_release(match->sides[side].world, &match->sides[side].run);
    }
    *match = changed;
}

static void drop_play(void *argument) {
    const struct match *match = argument;
    pool_destroy(match->play ? match->play->pool : NULL);
}

void match_open(struct session *session, const struct property *property) {
    struct pool *pool = pool_child(session->pool);
    struct match *match = NEW(pool, struct match);
    match->pool = pool;
    match->property = property;
    pool_on_destroy(pool, drop_play, match);
    change_play(match, (struct replay){.index = NONE});
    properties_close_match(&session->properties);
    session->properties.open = (struct open_game){property, pool, match};
}

void match_answer(struct match *match, uint32_t index, struct rational delay) {
    change_play(match, (struct replay){.kept = match_answers_before_cursor(match), index, delay});
}

void match_finish(struct match *match) {
    const uint32_t given = match->play->questions.count - (play_question(match->play) != NULL);
    change_play(match, (struct replay){.kept = given, NONE, .finishes = true});
}

void match_take_back(struct match *match, uint32_t kept) {
    change_play(match, (struct replay){.kept = kept, NONE});
}
