// The run, one step to a row, with the marks of a counterexample; and its explanation.
#include "view/trace.h"

#include "sim/probe.h"
#include "step/describe.h"

enum { NARROWEST_EDGES = 24, MOST_FOLDED_NAMES = 4 };

enum use { USE_ANY, USE_WATCHED, USE_OTHER }; // by the query

static const char *changes_of(struct pool *pool, const struct session *session, uint32_t step, enum use use) {
    const struct network *network = session->network;
    const struct run *run = &session->run;
    const struct moment *moment = run_moment(run, step);
    const index_vector slots = moment_variables(pool, network, moment);
    struct text text = {.pool = pool};
    FOR_EACH (slot, &slots) {
        if (!moments_differ(network, run_moment(run, step - 1), moment, *slot))
            continue;
        const bool is_watched = run->explanation && explanation_watches(run->explanation, *slot);
        if (use != USE_ANY && is_watched != (use == USE_WATCHED))
            continue;
        text_separate(&text, ", ");
        text_add(&text, "%s = %s", network->program.slots.items[*slot].name,
                 moment_value_text(pool, network, moment, *slot));
    }
    return text_string(&text);
}

static const char *pause_text(struct pool *pool, const struct run *run, uint32_t step) {
    if (step == 0)
        return "start";
    return string_format(
        pool, "wait %s",
        rational_text(pool, rational_subtract(pool, run->steps.items[step].time, run->steps.items[step - 1].time)));
}

const char *step_text(struct pool *pool, const struct session *session, uint32_t step) {
    const struct moment *moment = run_moment(&session->run, step);
    if (moment->edge_count == 0)
        return pause_text(pool, &session->run, step);
    const char *changes = changes_of(pool, session, step, USE_ANY);
    return string_format(pool, changes[0] ? "%s%s%s  {%s}" : "%s%s%s%s", moment->label, moment->label[0] ? ": " : "",
                         describe_edges(pool, session->network, moment->edges, moment->edge_count), changes);
}

// A folded run has the innermost mark of each step only, and none at the start, which just repeats the query.
void draw_marks(struct page *page, const struct run *run, uint32_t step, uint32_t indent) {
    const bool folded = run->folding == FOLDING_KEY && run_is_explained(run);
    FOR_EACH (mark, &run->marks) {
        if (mark->state != step || (folded && (step == 0 || (mark + 1 != mark_end && mark[1].state == step))))
            continue;
        page_row(page);
        page_command(page, "jump %u", step);
        page_move(page, indent);
        page_hanging_paragraph(page, mark->holds ? STYLE_GOOD : STYLE_BAD, indent,
                               string_format(page->pool, "%s: %s", mark->holds ? "✓ holds" : "✗ fails", mark->text),
                               true);
    }
}

void draw_parting(struct page *page, const struct run *run, uint32_t step, uint32_t indent) {
    if (run->parting && step == run->parting)
        page_paragraph(page, STYLE_GOOD, indent, "from here on this run differs from the counterexample");
}

uint32_t draw_fold(struct page *page, const struct session *session, uint32_t first, uint32_t indent) {
    const struct network *network = session->network;
    const struct run *run = &session->run;
    uint32_t last = first;
    while (last < run_length(run) && !run_shows(run, last + 1))
        last++;
    if (!page_row(page))
        return last;
    bool *named = NEW_ARRAY(page->pool, bool, network->processes.count);
    struct text names = {.pool = page->pool};
    for (uint32_t step = first, count = 0; step <= last && count <= MOST_FOLDED_NAMES; step++) {
        const struct moment *moment = run_moment(run, step);
        const uint32_t process = moment->edge_count ? network->edges.items[moment->edges[0]].process : NONE;
        if (process == NONE || named[process])
            continue;
        named[process] = true;
        text_add(&names, count ? ", %s" : " by %s",
                 count < MOST_FOLDED_NAMES ? network->processes.items[process].name : "…");
        count++;
    }
    page_command(page, "jump %u", first);
    page_move(page, indent);
    page_add(page, STYLE_DIM, "… %u step%s%s", last - first + 1, last > first ? "s" : "", text_string(&names));
    return last;
}

void draw_ending(struct page *page, const struct run *run, uint32_t indent) {
    if (run->ending != ENDING_STOP)
        page_paragraph(
            page, STYLE_CHANGED, indent,
            ending_description(page->pool, &(struct trace){.ending = run->ending, .loop_start = run->loop_start}));
}

// Where all edges do not fit, the first stands for the rest.
static const char *edges_within(struct pool *pool, const struct network *network, const struct moment *moment,
                                int64_t room) {
    const char *all = describe_edges(pool, network, moment->edges, moment->edge_count);
    if (moment->edge_count == 1 || text_width(all) <= room)
        return all;
    const char *first = describe_edge(pool, network, moment->edges[0]);
    const char *second = network->processes.items[network->edges.items[moment->edges[1]].process].name;
    if (moment->edge_count == 2)
        return string_format(pool, "%s, with %s", first, second);
    return string_format(pool, "%s, with %u others", first, moment->edge_count - 1);
}

// What the query reads comes first and is never cut: the edges give way, or it gets rows of its own if `may_wrap`.
static void draw_transition(struct page *page, const struct session *session, uint32_t step, uint32_t indent,
                            bool may_wrap) {
    const struct run *run = &session->run;
    const struct moment *moment = run_moment(run, step);
    const enum style style = step > run->cursor ? STYLE_DIM : STYLE_PLAIN;
    const char *watched = changes_of(page->pool, session, step, USE_WATCHED);
    const char *others = changes_of(page->pool, session, step, USE_OTHER);
    const int64_t room = (int64_t)page->width - indent - text_width(moment->label) - 1;
    const int64_t left = room - text_width(watched) - 2;
    const char *edges =
        edges_within(page->pool, session->network, moment, watched[0] ? left : left - text_width(others));
    const bool wraps = may_wrap && watched[0] && text_width(edges) > left;
    page_add(page, STYLE_ACCENT, "%s%s", moment->label, moment->label[0] ? " " : "");
    page_field(page, style,
               (uint32_t)min64(text_width(edges), watched[0] && !wraps ? max64(left, NARROWEST_EDGES) : INT32_MAX),
               edges);
    if (!wraps) {
        page_add(page, STYLE_STRONG, "  %s", watched);
        page_add(page, STYLE_CHANGED, "%s%s", watched[0] && others[0] ? ", " : "", others);
    }
    if (step == run->cursor)
        page_highlight(page, STYLE_SELECTED);
    if (wraps)
        page_paragraph(page, STYLE_STRONG, indent + 2, watched);
}

struct margin {
    int digits, times;
};

// Rows outside the window must be counted, so only the few steps that always matter may take more than one.
static void draw_step(struct page *page, const struct session *session, uint32_t step, struct margin margin) {
    const struct run *run = &session->run;
    const bool is_key = run_is_explained(run) && explanation_bearing(run->explanation, step) == BEARING_KEY;
    const bool is_current = step == run->cursor;
    if (!page_row(page) && !is_key && !is_current)
        return;
    if (is_current)
        page_focus(page);
    page_command(page, "jump %u", step);
    page_add(page, STYLE_STRONG, "%s%*u", is_current ? "▶" : " ", margin.digits, step);
    page_add(page, STYLE_CHANGED, run_loops_at(run, step) ? "↺" : " ");
    page_add(page, STYLE_DIM, "t=%-*s ", margin.times, rational_text(page->pool, run->steps.items[step].time));
    if (run_moment(run, step)->edge_count) {
        draw_transition(page, session, step, (uint32_t)(margin.digits + margin.times) + 5, is_key || is_current);
        return;
    }
    page_add(page, STYLE_DIM, "%s", pause_text(page->pool, run, step));
    if (is_current)
        page_highlight(page, STYLE_SELECTED);
}

static const char *folding_note(const struct run *run) {
    static const char *const notes[] = {
        [FOLDING_NONE] = "", [FOLDING_SLICE] = ", the slice", [FOLDING_KEY] = ", folded"};
    return run->parting ? ", the good run" : run->explanation ? notes[run->folding] : "";
}

void draw_trace(struct page *page, const struct session *session) {
    const struct run *run = &session->run;
    const struct margin margin = {(int)text_width(string_format(page->pool, "%u", run_length(run))),
                                  (int)text_width(rational_text(page->pool, LAST(&run->steps).time))};
    const uint32_t indent = (uint32_t)margin.digits + 2;
    for (uint32_t step = 0; step < run->steps.count; step++) {
        if (!run_shows(run, step)) {
            step = draw_fold(page, session, step, indent);
            continue;
        }
        draw_parting(page, run, step, indent);
        draw_step(page, session, step, margin);
        draw_marks(page, run, step, indent);
    }
    draw_parting(page, run, run->steps.count, indent);
    draw_ending(page, run, indent);
    page->note = string_format(page->pool, "step %u of %u%s%s", run->cursor, run_length(run),
                               session->trunks.count ? ", a branch" : "", folding_note(run));
}

void draw_explanation(struct page *page, const struct session *session) {
    static const enum style styles[] = {
        [SENTENCE_EXPECTED] = STYLE_STRONG, [SENTENCE_OUTCOME] = STYLE_PLAIN, [SENTENCE_BLOCKAGE] = STYLE_PLAIN,
        [SENTENCE_STEP] = STYLE_PLAIN,      [SENTENCE_TURN] = STYLE_BAD,      [SENTENCE_GOOD_RUN] = STYLE_GOOD,
        [SENTENCE_SLICE] = STYLE_DIM,
    };
    const struct run *run = &session->run;
    if (!run->explanation) {
        page_paragraph(page, STYLE_DIM, 1, "this run has no explanation; check a query, then 'replay'");
        return;
    }
    FOR_EACH (sentence, explanation_sentences(run->explanation)) {
        const bool is_current = sentence->kind == SENTENCE_STEP && sentence->step == run->cursor && !run->parting;
        page_row(page);
        if (sentence->step <= run_length(run) && !run->parting)
            page_command(page, "jump %u", sentence->step);
        page_add(page, STYLE_STRONG, "%s", is_current ? "▶" : sentence_is_detail(sentence) ? "-" : "");
        page_move(page, sentence_is_detail(sentence) ? 2 : 0);
        page_hanging_paragraph(page, is_current ? STYLE_CHANGED : styles[sentence->kind],
                               sentence_is_detail(sentence) ? 2 : 0, sentence->text, true);
    }
    page->note = run->parting ? "of the counterexample" : NULL;
}
