#include "sim/explaining.h"

#include "sim/convert.h"

bool session_explain(struct session *session, double seconds) {
    struct run *run = &session->run;
    struct pool *pool = session->world->pool;
    if (!run->explanation && (run->query || run->ending == ENDING_ERROR))
        run->explanation = explanation_create(pool, run_to_trace(pool, session->world, run));
    if (run->explanation)
        explanation_search(run->explanation, session->setup.verify.budget, seconds);
    return run->explanation != NULL;
}

bool session_open_explanation(struct session *session, double seconds) {
    if (!session_explain(session, seconds))
        return false;
    if (session_fold(session, FOLDING_KEY))
        session_jump(session, explanation_focus(session->run.explanation));
    return true;
}

bool session_fold(struct session *session, enum folding folding) {
    if (!run_is_explained(&session->run))
        return false;
    session->run.folding = folding;
    return true;
}

bool session_switch_run(struct session *session) {
    const struct run *shown = &session->run;
    uint32_t parting = 0;
    const struct trace *good = shown->explanation ? explanation_good_run(shown->explanation, &parting) : NULL;
    if (!good)
        return false;
    struct run run = run_from_trace(session->world, shown->parting ? explanation_trace(shown->explanation) : good);
    run.explanation = shown->explanation;
    run.folding = shown->folding;
    run.parting = shown->parting ? 0 : parting;
    run.cursor = (uint32_t)min64(parting, run_length(&run));
    session_show(session, run);
    return true;
}

const struct explanation *session_explanation(struct pool *pool, const struct session *session) {
    const struct run *run = &session->run;
    struct explanation *explanation = run_is_explained(run) ? run->explanation : NULL;
    if (!explanation && (run->query || run->ending == ENDING_ERROR))
        explanation = explanation_create(pool, run_to_trace(pool, session->world, run));
    if (explanation)
        explanation_search(explanation, session->setup.verify.budget, EXPLANATION_SECONDS);
    return explanation;
}

const char *session_listing(struct pool *pool, const struct session *session) {
    return explained_listing(pool, run_to_trace(pool, session->world, &session->run),
                             session_explanation(pool, session));
}
