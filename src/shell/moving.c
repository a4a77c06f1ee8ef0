// The commands that move the cursor along the run.
#include "shell/commands.h"

static void go_to(struct call *call, uint32_t step) {
    call_end(call);
    session_jump(call->session, step);
    report_position(call->shell);
}

void run_first(struct call *call) {
    go_to(call, 0);
}

void run_last(struct call *call) {
    go_to(call, run_length(&call->session->run));
}

void run_jump(struct call *call) {
    go_to(call, call_take_number(call, 0, run_length(&call->session->run)));
}

// A fold at the end of the run is passed over too.
static uint32_t steps_to_next_shown(const struct run *run) {
    const uint32_t next = run_next_shown(run, true);
    return (next > run->cursor ? next : run_length(run)) - run->cursor;
}

// After the last step of a loop comes its first again.
void run_next(struct call *call) {
    const struct run *run = &call->session->run;
    const uint32_t count = call_take_count(call, steps_to_next_shown(run));
    if (run->cursor < run_length(run))
        go_to(call, (uint32_t)min64(run->cursor + count, run_length(run)));
    else if (run_loops_at(run, run->cursor))
        go_to(call, run->loop_start + 1);
    else
        log_say(&call->session->log, STYLE_DIM, "this is the end of the run; 'step' takes a new transition");
}

void run_previous(struct call *call) {
    const struct run *run = &call->session->run;
    const uint32_t count = call_take_count(call, run->cursor - run_next_shown(run, false));
    if (run->cursor > 0)
        go_to(call, (uint32_t)max64(0, (int64_t)run->cursor - count));
    else
        log_say(&call->session->log, STYLE_DIM, "this is the start of the run");
}

void run_mark(struct call *call) {
    const struct run *run = &call->session->run;
    if (run->marks.count == 0)
        call_refuse(call, "a counterexample has them; check a query, then 'replay'", "this run has no marks");
    uint32_t step = run->marks.items[0].state;
    for (uint32_t i = run->marks.count; i-- > 0 && run->marks.items[i].state > run->cursor;)
        step = run->marks.items[i].state;
    go_to(call, step);
}

void run_continue(struct call *call) {
    call_end(call);
    const struct halting halting = session_follow(call->session, LONGEST_RUN, NULL);
    report_halt(call->shell, &halting);
}

void play_one_step(struct shell *shell) {
    const struct halting halting = session_follow(shell->session, steps_to_next_shown(&shell->session->run), NULL);
    shell->playing = halting.reason == HALT_COUNT && shell->session->run.cursor < run_length(&shell->session->run);
    report_halt(shell, &halting);
}

static bool is_at_verdict(const struct run *run) {
    return run->folding != FOLDING_NONE && run_is_explained(run) && run->cursor >= explanation_focus(run->explanation);
}

void run_play(struct call *call) {
    struct session *session = call->session;
    call_end(call);
    if (run_length(&session->run) == 0)
        call_refuse(call, "take some steps, or 'replay' a trace", "there is no run to play");
    if (run_next_shown(&session->run, true) == session->run.cursor || is_at_verdict(&session->run))
        session_jump(session, 0);
    call->shell->playing = true;
}

void run_pause(struct call *call) {
    call_end(call);
    call->shell->playing = false;
}

void run_return(struct call *call) {
    struct session *session = call->session;
    call_end(call);
    if (session->trunks.count == 0)
        call_refuse(call, "a branch starts when you go back and take another transition", "this run is not a branch");
    session_show(session, LAST(&session->trunks));
    session->trunks.count--;
    report_position(call->shell);
}

void run_where(struct call *call) {
    call_end(call);
    report_view(call->shell, VIEW_TRACE);
}
