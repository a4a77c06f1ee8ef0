// The commands that open a trace and explain it.
#include "sim/explaining.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/convert.h"

// Opening a replay must feel immediate. A turning point that takes longer is left to 'explain'.
static const double opening_seconds = 1;

void shell_replay(struct shell *shell, const struct trace *trace) {
    struct session *session = shell->session;
    session_show(session, run_from_trace(session->world, trace));
    session->run.saved = true;
    session->trunks.count = 0;
    announce_replay(shell);
}

// A script goes through the steps by their numbers, so only a screen opens folded and at the decisive step.
void announce_replay(struct shell *shell) {
    struct session *session = shell->session;
    const bool explained = shell->on_screen ? session_open_explanation(session, opening_seconds)
                                            : session_explain(session, EXPLANATION_SECONDS);
    const char *steps = report_count(shell, run_length(&session->run), "step");
    properties_close_match(&session->properties);
    shell->wish = WISH_REPLAY;
    shell->moved = true;
    if (explained && shell->on_screen)
        log_say(&session->log, STYLE_DIM, "replaying %s: Left and Right move, Ctrl-O unfolds, 'play' animates", steps);
    else
        log_say(&session->log, STYLE_STRONG, "replaying %s: next, prev, first, last, %splay", steps,
                session->run.marks.count ? "mark, " : "");
    if (!shell->on_screen)
        report_view(shell, VIEW_TRACE);
    if (!shell->on_screen && explained)
        report_view(shell, VIEW_EXPLANATION);
}

static void require_explanation(struct call *call, double seconds) {
    call_end(call);
    if (!session_explain(call->session, seconds))
        call_refuse(call,
                    call->session->trunks.count ? "'return' goes back to the run that this one left"
                                                : "a counterexample or a witness has one; check a query, then 'replay'",
                    "this run has no explanation");
}

void run_explain(struct call *call) {
    require_explanation(call, EXPLANATION_SECONDS);
    report_view(call->shell, VIEW_EXPLANATION);
}

void run_fold(struct call *call) {
    static const char *const names[] = {[FOLDING_NONE] = "none", [FOLDING_SLICE] = "slice", [FOLDING_KEY] = "key"};
    static const char *const shown[] = {[FOLDING_NONE] = "all steps",
                                        [FOLDING_SLICE] = "the steps that the verdict needs",
                                        [FOLDING_KEY] = "the steps that the explanation tells"};
    struct session *session = call->session;
    const enum folding other = session->run.folding == FOLDING_NONE ? FOLDING_KEY : FOLDING_NONE;
    const enum folding folding = call_has_more(call) ? call_take_choice(call, names, COUNT_OF(names)) : other;
    call_end(call);
    if (!session->run.explanation)
        require_explanation(call, opening_seconds);
    if (!session_fold(session, folding))
        call_refuse(call, "'good' goes back to the counterexample", "the good run has no folds");
    call->shell->moved = true;
    log_say(&session->log, STYLE_DIM, "showing %s", shown[folding]);
    if (!call->shell->on_screen)
        report_view(call->shell, VIEW_TRACE);
}

void run_good(struct call *call) {
    struct session *session = call->session;
    require_explanation(call, EXPLANATION_SECONDS);
    if (!session_switch_run(session))
        call_refuse(call, "'explain' says what is known", "no run near this one was found to satisfy the query");
    call->shell->wish = WISH_REPLAY;
    log_say(&session->log, session->run.parting ? STYLE_GOOD : STYLE_BAD,
            session->run.parting ? "the good run, where the two part; 'good' goes back to the counterexample"
                                 : "the counterexample, where the two part");
    report_position(call->shell);
}
