// The commands that change the run.
#include "shell/commands.h"
#include "sim/loading.h"
#include "sim/queries/removals.h"
#include "sim/stochastic/snapshot.h"

#include <ctype.h>

enum { RANDOM_STEPS = 1, STEPS_UNTIL_GIVING_UP = 10000 };

static uint32_t take_transition(struct call *call) {
    const struct session *session = call->session;
    if (session->scene->transitions.count == 0)
        call_refuse(call,
                    session->scene->obstacle ? session->scene->obstacle
                                             : "'why' says what blocks each edge, and 'back' goes back",
                    "no transition is enabled");
    const bool numbered = call_has_more(call) && !isalpha((uint8_t)call->rest.source->text[call->rest.offset]);
    return numbered ? call_take_number(call, 1, session->scene->transitions.count) - 1 : session->selected;
}

static void note_branch(struct call *call, uint32_t trunks_before) {
    if (call->session->trunks.count > trunks_before)
        log_say(&call->session->log, STYLE_DIM, "this is a new branch; 'return' goes back to the run that it left");
}

void run_step(struct call *call) {
    struct session *session = call->session;
    const struct run *run = &session->run;
    if (!call_has_more(call) && run->cursor < run_length(run) && session->scene->onward == NONE && !session->picked) {
        run_next(call); // the run waits here
        return;
    }
    const uint32_t transition = take_transition(call);
    const bool timed = call_has_more(call);
    if (timed)
        call_take_choice(call, (const char *[]){"after"}, 1);
    const struct rational delay = timed ? call_take_time(call) : rational_whole(0);
    const uint32_t trunks = session->trunks.count;
    call_end(call);
    session_fire(session, transition, timed ? &delay : NULL);
    note_branch(call, trunks);
    report_position(call->shell);
}

void run_pick(struct call *call) {
    const uint32_t transition = take_transition(call);
    call_end(call);
    call->session->selected = transition;
    call->session->picked = true;
    if (!call->shell->on_screen)
        report_view(call->shell, VIEW_TRANSITIONS);
}

static void note_missing_reals(struct session *session) {
    if (network_has_reals(session->network))
        log_say(&session->log, STYLE_DIM, "doubles and real clock rates are left out; 'mode stochastic' has them");
}

void run_wait(struct call *call) {
    struct session *session = call->session;
    const struct rational delay = call_take_time(call);
    const uint32_t trunks = session->trunks.count;
    call_end(call);
    session_wait(session, delay);
    if (session->mode != MODE_CONCRETE && !run_is_stochastic(&session->run)) {
        session_set_mode(session, MODE_CONCRETE);
        log_say(&session->log, STYLE_DIM, "now in concrete mode; 'mode symbolic' goes back to zones");
        note_missing_reals(session);
    }
    note_branch(call, trunks);
    report_position(call->shell);
}

static void start_again(struct session *session, bool stochastic, uint32_t start) {
    session_show(session, stochastic ? stochastic_run_begin(session->world, session_stream(session))
                                     : run_begin(session->world, start));
    session->trunks.count = 0;
}

// With doubles or real rates, the concrete values are those of a stochastic run. But steps that were taken are not
// given up for them unasked.
void run_mode(struct call *call) {
    enum { STOCHASTIC = MODE_CONCRETE + 1 };
    static const char *const names[] = {[MODE_SYMBOLIC] = "symbolic", [MODE_CONCRETE] = "concrete", "stochastic"};
    static const char *const meanings[] = {
        [MODE_SYMBOLIC] = "clocks range over a zone",
        [MODE_CONCRETE] = "clocks have exact values, and 'wait 3' lets time pass",
        [STOCHASTIC] = "clocks and doubles have real values, and 'random' draws by the model's distributions"};
    struct session *session = call->session;
    const bool was_stochastic = run_is_stochastic(&session->run);
    const bool has_steps = run_length(&session->run) > 0;
    const bool has_reals = network_has_reals(session->network);
    uint32_t mode = call_has_more(call) ? call_take_choice(call, names, COUNT_OF(names))
                                        : !was_stochastic && session->mode == MODE_SYMBOLIC;
    call_end(call);
    if (mode == MODE_CONCRETE && has_reals && (was_stochastic || !has_steps))
        mode = STOCHASTIC;
    const bool changes_kind = was_stochastic != (mode == STOCHASTIC);
    if (changes_kind)
        start_again(session, mode == STOCHASTIC, 0);
    if (mode != STOCHASTIC)
        session_set_mode(session, mode);
    log_say(&session->log, STYLE_PLAIN, "%s mode: %s", names[mode], meanings[mode]);
    if (changes_kind && has_steps)
        log_say(&session->log, STYLE_DIM, "this is a new run; 'undo' brings back the other");
    else if (mode == MODE_CONCRETE)
        note_missing_reals(session);
    if (!call->shell->on_screen)
        report_view(call->shell, VIEW_TRANSITIONS);
}

void run_reset(struct call *call) {
    struct session *session = call->session;
    const bool stochastic = run_is_stochastic(&session->run);
    const uint32_t start =
        call_has_more(call) ? call_take_number(call, 1, stochastic ? 1 : world_start_count(session->world)) - 1 : 0;
    call_end(call);
    start_again(session, stochastic, start);
    report_position(call->shell);
}

static void report_version(struct call *call) {
    struct session *session = call->session;
    call->shell->playing = false;
    call->shell->wish = WISH_NO_ERRORS;
    log_say(&session->log, STYLE_PLAIN, "back in %s%s%s", session->setup.model_path,
            session->setup.overrides.count ? " with " : "", string_join(call->pool, &session->setup.overrides, " "));
}

void run_undo(struct call *call) {
    call_end(call);
    const char *restored = session_undo_removal(call->session);
    if (restored) {
        log_say(&call->session->log, STYLE_PLAIN, "brought back %s", restored);
        return;
    }
    if (!session_undo(call->session)) {
        if (!session_undo_load(call->session))
            call_refuse(call, "'back' moves within the run", "there is nothing to undo");
        report_version(call);
    }
    call->session->changes--;
    report_position(call->shell);
}

void run_redo(struct call *call) {
    call_end(call);
    const char *removed = session_redo_removal(call->session);
    if (removed) {
        log_say(&call->session->log, STYLE_PLAIN, "removed %s", removed);
        return;
    }
    if (!session_redo(call->session)) {
        if (!session_redo_load(call->session))
            call_refuse(call, "'next' moves within the run", "there is nothing to redo");
        report_version(call);
    }
    call->session->changes++;
    report_position(call->shell);
}

void report_halt(struct shell *shell, const struct halting *halting) {
    struct log *log = &shell->session->log;
    const char *steps = string_format(shell->scratch, "%u step%s", halting->steps, halting->steps == 1 ? "" : "s");
    if (halting->reason == HALT_FAULT) {
        log_diagnostic(log, &halting->fault);
        shell->failed = true;
    } else if (halting->reason == HALT_BREAKPOINT) {
        log_say(log, STYLE_CHANGED, "breakpoint %s, after %s", halting->breakpoint->text->text, steps);
    } else if (halting->reason != HALT_COUNT) {
        static const char *const reasons[] = {[HALT_CONDITION] = "the condition holds",
                                              [HALT_STUCK] = "nothing can move",
                                              [HALT_INTERRUPT] = "interrupted"};
        log_say(log, STYLE_CHANGED, "%s after %s", reasons[halting->reason], steps);
    }
    report_position(shell);
}

void run_random(struct call *call) {
    const uint32_t trunks = call->session->trunks.count;
    const struct halting halting = session_random(call->session, call_take_count(call, RANDOM_STEPS), NULL);
    note_branch(call, trunks);
    report_halt(call->shell, &halting);
}

struct search_by_chance {
    struct call *call;
    const struct query *condition;
};

static void search_by_chance(void *argument) {
    const struct search_by_chance *search = argument;
    struct call *call = search->call;
    const struct halting halting = session_random(call->session, STEPS_UNTIL_GIVING_UP, search->condition);
    if (halting.reason == HALT_COUNT || halting.reason == HALT_STUCK)
        log_say(&call->session->log, STYLE_CHANGED, "the condition did not come true by chance%s",
                run_is_stochastic(&call->session->run) ? "" : "; 'undo', then 'goto' searches for a way");
    report_halt(call->shell, &halting);
}

void run_until(struct call *call) {
    struct query *condition = call_take_condition(call);
    with_query(call, condition, search_by_chance, &(struct search_by_chance){call, condition});
}

void run_seed(struct call *call) {
    const uint32_t seed = call_take_number(call, 0, UINT32_MAX);
    call_end(call);
    call->session->random.state = call->session->setup.verify.seed = seed;
}
