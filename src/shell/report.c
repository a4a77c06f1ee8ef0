// What commands say.
#include "shell/commands.h"
#include "sim/counted.h"
#include "sim/probe.h"

#include <inttypes.h>

// The size of a view that is printed.
enum { PRINTED_WIDTH = 120, PRINTED_HEIGHT = 20, MOST_FINDINGS_SHOWN = 12 };

static void print_rows(struct shell *shell, const row_vector *rows) {
    FOR_EACH (row, rows)
        log_say(&shell->session->log, STYLE_PLAIN, "%s", row_text(shell->scratch, row));
}

static struct page blank_page(const struct shell *shell, uint32_t height) {
    return (struct page){shell->scratch, PRINTED_WIDTH, height, 0, UINT32_MAX, shell->unicode, .focus = NONE};
}

static void print_page(struct shell *shell, const char *title, const struct page *page) {
    struct page heading = {shell->scratch, PRINTED_WIDTH, 1, 0, 1, shell->unicode, .focus = NONE};
    page_row(&heading);
    page_add(&heading, STYLE_STRONG, page->note ? "%s (%s):" : "%s:", title, page->note);
    if (title[0])
        print_rows(shell, &heading.rows);
    print_rows(shell, &page->header);
    print_rows(shell, &page->rows);
}

void report_page(struct shell *shell, void (*draw)(struct page *, const struct session *)) {
    struct page page = blank_page(shell, INT32_MAX);
    draw(&page, shell->session);
    print_page(shell, "", &page);
}

void report_view(struct shell *shell, enum view_name view) {
    if (shell->on_screen) {
        shell->wish = view;
        return;
    }
    struct page page = blank_page(shell, views[view].fills_page ? PRINTED_HEIGHT : INT32_MAX);
    view_draw(&page, shell->session, view);
    print_page(shell, view_title(shell->session, view), &page);
}

void report_position(struct shell *shell) {
    struct session *session = shell->session;
    const struct run *run = &session->run;
    properties_close_match(&session->properties);
    shell->moved = true;
    log_say(&session->log, STYLE_PLAIN, "step %u of %u, t=%s: %s", run->cursor, run_length(run),
            rational_text(shell->scratch, run->steps.items[run->cursor].time),
            step_text(shell->scratch, session, run->cursor));
    FOR_EACH (mark, &run->marks) // a screen has room for the innermost one only
        if (mark->state == run->cursor && (!shell->on_screen || mark + 1 == mark_end || mark[1].state != mark->state))
            log_say(&session->log, mark->holds ? STYLE_GOOD : STYLE_BAD, "%s here: %s", mark->holds ? "holds" : "fails",
                    mark->text);
    if (run->cursor == run_length(run) && run->ending != ENDING_STOP)
        log_say(
            &session->log, STYLE_CHANGED, "end of the trace: %s",
            ending_description(shell->scratch, &(struct trace){.ending = run->ending, .loop_start = run->loop_start}));
    if (shell->on_screen)
        return;
    if (session->watches.count)
        report_page(shell, draw_watches);
    report_view(shell, VIEW_TRANSITIONS);
}

static void report_findings(struct shell *shell, const struct property *property) {
    const struct result *result = &property->result;
    const uint32_t first = property_first_finding(property);
    struct log *log = &shell->session->log;
    const uint32_t shown =
        (uint32_t)min64(result->findings.count, shell->on_screen ? first + MOST_FINDINGS_SHOWN : INT32_MAX);
    for (uint32_t i = first; i < shown; i++)
        log_say(log, STYLE_PLAIN, "  %s", result->findings.items[i]);
    if (shown < result->findings.count)
        log_say(log, STYLE_DIM, "  and %u more, which the Queries view lists", result->findings.count - shown);
    FOR_EACH (warning, &result->warnings)
        log_say(log, STYLE_CHANGED, "  warning: %s", *warning);
}

const char *report_count(const struct shell *shell, uint64_t count, const char *noun) {
    return counted_for(shell->scratch, shell->interactive, count, noun);
}

void report_summary(struct shell *shell) {
    const char *summary = properties_summary(shell->scratch, &shell->session->properties, true);
    if (summary)
        log_say(&shell->session->log, STYLE_STRONG, "%s", summary);
}

static void report_what_opens(struct shell *shell, const struct property *property) {
    struct log *log = &shell->session->log;
    const struct result *result = &property->result;
    if (result->estimate && result->verdict == VERDICT_ERROR && property_has_run(property)) {
        log_say(log, STYLE_DIM, "  'replay' opens the faulty run");
    } else if (result->estimate && result->estimate->sampled_runs) {
        log_say(log, STYLE_DIM, "  %s'replay' opens a run, and 'sample %s' another",
                shell->on_screen ? "" : "'plots' draws it, ",
                result->estimate->notable[NOTABLE_MISS] ? "miss" : "highest");
        properties_select(&shell->session->properties, property);
        shell->wish = shell->on_screen ? VIEW_QUERIES : shell->wish;
    } else if (property->game) {
        log_say(log, STYLE_DIM, "  'replay' opens the game, in which you try to answer each move");
    } else if (result->trace && property->kind != PROPERTY_GOTO) {
        log_say(log, STYLE_DIM, "  'replay' opens the %s of %s",
                result->verdict == VERDICT_VIOLATED ? "counterexample" : "trace",
                report_count(shell, result->trace->steps.count, "step"));
    }
}

void report_property(struct shell *shell, const struct property *property) {
    struct log *log = &shell->session->log;
    const struct result *result = &property->result;
    const char *basis = property->estimate_value ? property_estimate_text(shell->scratch, property)
                        : result->estimate       ? report_count(shell, result->estimate->runs, "run")
                                                 : report_count(shell, result->stored, "zone");
    log_say(log, property_style(property), "%s%s: %s (%s, %.2f s)", property_word(property),
            property_surprises(property) ? string_format(shell->scratch, ", but expected %s", property->text.expected)
                                         : "",
            property_title(property), basis, result->seconds);
    report_findings(shell, property);
    const bool has_said_all = property->estimate_value && result->fault.kind == FAULT_INTERRUPT; // by "so far"
    if (result->verdict >= VERDICT_ERROR && !has_said_all)
        log_diagnostic(log, &result->fault);
    shell->failed |= result->verdict == VERDICT_ERROR;
    if (!checks_busy(&shell->session->checks))
        report_what_opens(shell, property);
}
