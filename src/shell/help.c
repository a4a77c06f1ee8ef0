// Help, made from the table of commands.
#include "shell/commands.h"

#include "shell/shell.h"

#include <string.h>

enum { USAGE_WIDTH = 29 };

static const char *usage_of(struct pool *pool, const struct command *command) {
    struct text usage = {.pool = pool};
    text_add(&usage, "%s", command->name);
    if (command->alias)
        text_add(&usage, ", %s", command->alias);
    if (command->abbreviation)
        text_add(&usage, ", %s", command->abbreviation);
    return string_format(pool, "%s %s", text_string(&usage), command->arguments);
}

void draw_help_entry(struct page *page, const char *usage, const char *summary) {
    const bool fits = text_width(usage) + 3 <= USAGE_WIDTH;
    page_row(page);
    page_add(page, STYLE_ACCENT, "  %s", usage);
    page_hanging_paragraph(page, STYLE_PLAIN, USAGE_WIDTH, summary, fits);
}

void draw_command_help(struct page *page) {
    for (const struct command *command = commands; command < commands + command_count; command++) {
        if (command->run) {
            draw_help_entry(page, usage_of(page->pool, command), command->summary);
        } else {
            page_row(page);
            page_add(page, STYLE_STRONG, "%s", command->name);
        }
    }
    name_vector names = {0};
    for (uint32_t view = 0; view < VIEW_COUNT; view++)
        PUSH(page->pool, &names, views[view].name);
    page_paragraph(page, STYLE_STRONG, 0, "Views");
    page_paragraph(page, STYLE_PLAIN, 2, string_join(page->pool, &names, ", "));
    page_paragraph(page, STYLE_STRONG, 0, "Formulas");
    page_paragraph(page, STYLE_PLAIN, 2,
                   "EF p, AG p, AF p, EG p, E[p U q], A[p U q], AF[<=5] p, AF[<=?] p, z.(p), deadlock, "
                   "E<> p, A[] p, E[] p, A<> p, p --> q, sup{p}: e, inf{p}: e, bounds{p}: e, "
                   "AF{often p, finally q, fair P} r");
    page_paragraph(page, STYLE_STRONG, 0, "Statistical formulas, with a bound [<=TIME], [#<=STEPS] or [CLOCK<=VALUE]");
    page_paragraph(page, STYLE_PLAIN, 2,
                   "Pr[<=9](<> p), Pr[<=9]([] p), Pr[<=9; RUNS](p U q), Pr[<=9](<> p) >= 0.3, "
                   "Pr[<=9](<> p) >= Pr[<=9](<> q), E[<=9; RUNS](max: e), E[<=9; RUNS](min: e), "
                   "simulate [<=9; RUNS] {e, f}, simulate [<=9; RUNS] {e} : COUNT : p");
}

static void draw_help(struct page *page, const struct session *session) {
    (void)session;
    draw_command_help(page);
}

void run_help(struct call *call) {
    if (!call_has_more(call)) {
        call->shell->wish = WISH_HELP;
        if (!call->shell->on_screen)
            report_page(call->shell, draw_help);
        return;
    }
    const struct span word = call_take_rest(call);
    struct spelling spelling = {.word = span_text(call->pool, word)};
    const struct command *command = command_find(spelling.word);
    for (uint32_t i = 0; i < command_count; i++)
        if (commands[i].run)
            spelling_offer(&spelling, commands[i].name);
    if (!command)
        fail_at(call->pool, word, spelling_hint(call->pool, &spelling, "'help' lists them"), "there is no command '%s'",
                spelling.word);
    log_say(&call->session->log, STYLE_PLAIN, "%s\n  %s", usage_of(call->pool, command), command->summary);
}

void shell_greet(struct shell *shell) {
    struct session *session = shell->session;
    const uint32_t starts = run_is_stochastic(&session->run) ? 1 : world_start_count(session->world);
    if (run_is_stochastic(&session->run))
        log_say(&session->log, STYLE_CHANGED,
                "Zones cannot hold this model, so the run is stochastic: 'random' draws a step.");
    if (starts > 1)
        log_say(&session->log, STYLE_CHANGED, "The model has %u initial states; 'reset 2' starts in the second.",
                starts);
    if (shell->on_screen && session->network->warnings.count == 0)
        log_say(&session->log, STYLE_PLAIN,
                "Enter takes the selected transition, a number takes another, Left goes back.");
    else if (shell->interactive && !shell->on_screen)
        log_say(&session->log, STYLE_PLAIN, "'show' prints the state, and a number takes a transition.");
    report_warnings(shell);
    report_unread_queries(shell);
    if (shell->interactive)
        log_say(&session->log, STYLE_PLAIN,
                session->properties.items.count
                    ? "Type a formula, or 'check' for all queries, then 'replay'. '?' is help."
                    : "Type a formula such as A[] not deadlock, then 'replay'. '?' is help.");
}
