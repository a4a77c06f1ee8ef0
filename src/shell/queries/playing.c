// What the commands do while a game is open.
#include "shell/commands.h"
#include "sim/probe.h"
#include "sim/queries/match.h"

#include <ctype.h>

static struct match *match_of(const struct shell *shell) {
    return shell->session->properties.open.match;
}

// Tells the lines after `first` up to the cursor. A screen shows them anyway, so there the last one will do.
static void report_lines(struct shell *shell, uint32_t first) {
    const struct match *match = match_of(shell);
    struct log *log = &shell->session->log;
    shell->moved = true;
    if (match->cursor == 0)
        log_say(log, STYLE_PLAIN, "the start of the game");
    if (match->cursor && (shell->on_screen || first >= match->cursor))
        first = match->cursor - 1;
    for (uint32_t i = first; i < match->cursor; i++) {
        const struct play_line *line = &match->play->lines.items[i];
        log_say(log, STYLE_PLAIN, "t=%-6s %s %s", rational_text(shell->scratch, line->time),
                match->play->names[line->side], line->text);
    }
    if (!shell->on_screen && (match_question(match) || match->cursor == match->play->lines.count))
        report_view(shell, VIEW_TRANSITIONS);
}

void open_game(struct shell *shell, const struct property *property) {
    match_open(shell->session, property);
    const struct match *match = match_of(shell);
    log_say(&shell->session->log, STYLE_STRONG, "you answer for %s; %s, and 'return' leaves",
            match->play->arena->attacker_count > 1 ? "the model that did not move" : match->play->names[1],
            shell->on_screen ? "Enter answers, Left goes back" : "a number answers, 'show' prints both models");
    shell->playing = false;
    shell->wish = VIEW_TRANSITIONS;
    report_lines(shell, 0);
}

static void go_to(struct call *call, int64_t cursor) {
    struct match *match = match_of(call->shell);
    const uint32_t before = match->cursor;
    call_end(call);
    match_jump(match, (uint32_t)max64(0, min64(cursor, match->play->lines.count)));
    report_lines(call->shell, before);
}

static void game_next(struct call *call) {
    go_to(call, (int64_t)match_of(call->shell)->cursor + call_take_count(call, 1));
}

static void game_previous(struct call *call) {
    go_to(call, (int64_t)match_of(call->shell)->cursor - call_take_count(call, 1));
}

static void game_first(struct call *call) {
    go_to(call, 0);
}

static void game_last(struct call *call) {
    go_to(call, INT64_MAX);
}

static void game_jump(struct call *call) {
    go_to(call, call_take_number(call, 0, match_of(call->shell)->play->lines.count));
}

static uint32_t take_answer(struct call *call) {
    const struct match *match = match_of(call->shell);
    const struct question *question = match_question(match);
    if (!question && match->cursor < match->play->lines.count)
        call_refuse(call, "'next' goes on", "there is nothing to choose here");
    if (!question)
        call_refuse(call,
                    match->play->questions.count ? "'undo' takes an answer back, and 'return' leaves"
                                                 : "'return' leaves it",
                    "the game is over");
    const bool numbered = call_has_more(call) && !isalpha((uint8_t)call->rest.source->text[call->rest.offset]);
    return numbered ? call_take_number(call, 1, question->answers.count) - 1 : match->selected;
}

static void game_pick(struct call *call) {
    const uint32_t index = take_answer(call);
    call_end(call);
    match_of(call->shell)->selected = index;
    if (!call->shell->on_screen)
        report_view(call->shell, VIEW_TRANSITIONS);
}

// Where the answer is the one that was given, or there is none to give, this only moves on.
static void game_step(struct call *call) {
    struct match *match = match_of(call->shell);
    const struct question *question = match_question(match);
    const uint32_t before = match->cursor;
    if (!call_has_more(call) && before < match->play->lines.count &&
        (!question || question->given == match->selected)) {
        go_to(call, before + 1);
        return;
    }
    const uint32_t index = take_answer(call);
    const struct answer *answer = &match_question(match)->answers.items[index];
    struct rational delay = answer->delay;
    if (call_has_more(call)) {
        call_take_choice(call, (const char *[]){"after"}, 1);
        delay = call_take_time(call);
    }
    call_end(call);
    if (!window_contains(&answer->delays, delay))
        call_refuse(call,
                    string_format(call->pool, "it can be given after %s", window_text(call->pool, &answer->delays)),
                    "answer %u cannot be given after %s", index + 1, rational_text(call->pool, delay));
    match_answer(match, index, delay);
    report_lines(call->shell, before);
}

static void game_wait(struct call *call) {
    call_refuse(call, "'step N after TIME' waits before an answer, where the list allows that",
                "in a game the other side decides how much time passes");
}

static void game_continue(struct call *call) {
    const uint32_t before = match_of(call->shell)->cursor;
    call_end(call);
    match_finish(match_of(call->shell));
    report_lines(call->shell, before);
}

static void game_undo(struct call *call) {
    struct match *match = match_of(call->shell);
    const uint32_t given = match_answers_before_cursor(match);
    call_end(call);
    if (given == 0)
        call_refuse(call, "'prev' goes back a line, and 'return' leaves the game", "there is no answer to take back");
    match_take_back(match, given - 1);
    report_lines(call->shell, match->cursor);
}

static void game_reset(struct call *call) {
    call_end(call);
    match_take_back(match_of(call->shell), 0);
    report_lines(call->shell, 0);
}

static void game_play(struct call *call) {
    struct match *match = match_of(call->shell);
    call_end(call);
    if (match->cursor == match->play->lines.count)
        match_jump(match, 0);
    call->shell->playing = match->play->lines.count > 0;
}

void play_one_line(struct shell *shell) {
    struct match *match = match_of(shell);
    match_jump(match, (uint32_t)min64(match->cursor + 1, match->play->lines.count));
    shell->playing = match->cursor < match->play->lines.count;
    report_lines(shell, match->cursor);
}

static void game_return(struct call *call) {
    call_end(call);
    call->shell->playing = false;
    report_position(call->shell);
}

static void run_call(void *call) {
    ((struct call *)call)->command->run(call);
}

// Runs a command that only looks, on one of the models. Returns false, with the reason, if it fails there.
static bool look_at_side(const struct call *call, uint32_t index, struct diagnostic *fault) {
    const struct match *match = match_of(call->shell);
    struct session side = match->sides[index];
    struct call own = *call;
    side.log = (struct log){.pool = call->pool};
    own.session = &side;
    if (!pool_try(call->pool, run_call, &own, fault))
        return false;
    FOR_EACH (line, &side.log.lines)
        log_say(&call->session->log, line->style, "%s: %s", match->play->names[index], line->text);
    return true;
}

static void game_print(struct call *call) {
    struct diagnostic faults[2];
    const bool is_in_first = look_at_side(call, 0, &faults[0]);
    if (!look_at_side(call, 1, &faults[1]) && !is_in_first)
        pool_raise(call->pool, &faults[0]);
}

// About the model that must answer, or has lost; or else the other, if only that has the process.
static void game_why(struct call *call) {
    const struct match *match = match_of(call->shell);
    const struct question *question = match_question(match);
    const uint32_t side = question ? question->defender : LAST(&match->play->lines).side;
    struct diagnostic faults[2];
    if (!look_at_side(call, side, &faults[0]) && !look_at_side(call, !side, &faults[1]))
        pool_raise(call->pool, &faults[0]);
}

bool run_in_game(struct call *call) {
    static const struct {
        void (*usual)(struct call *), (*in_game)(struct call *);
    } replacements[] = {
        {run_step, game_step},   {run_pick, game_pick},         {run_wait, game_wait},   {run_reset, game_reset},
        {run_undo, game_undo},   {run_next, game_next},         {run_first, game_first}, {run_last, game_last},
        {run_jump, game_jump},   {run_previous, game_previous}, {run_play, game_play},   {run_return, game_return},
        {run_print, game_print}, {run_continue, game_continue}, {run_why, game_why},
    };
    for (uint32_t i = 0; i < COUNT_OF(replacements); i++) {
        if (replacements[i].usual == call->command->run) {
            replacements[i].in_game(call);
            return true;
        }
    }
    if (call->command->traits & (NEEDS_RUN | NEEDS_ZONES))
        call_refuse(call, "'return' leaves the game", "'%s' does not apply to a game", call->command->name);
    return false;
}
