// The commands that set how statistical queries are answered, and show their plots.
#include "shell/commands.h"
#include "view/plots/files.h"
#include "view/statistics.h"

#include <stdlib.h>

// "usual" gives 0.
static double take_setting(struct call *call, bool is_error) {
    const struct span word = call_take_word(call);
    const char *text = span_text(call->pool, word);
    char *end = NULL;
    const double number = strtod(text, &end);
    if (string_equal(text, "usual"))
        return 0;
    if (*end || number == 0 || !precision_is_valid(is_error ? number : 0, is_error ? 0 : number))
        fail_at(call->pool, word,
                is_error ? "give a number from 0.000001 to 0.5, or 'usual'"
                         : "give a number from 0.5 to below 1, such as 0.99, or 'usual'",
                "'%s' is not a value for the %s", text, is_error ? "error" : "confidence");
    return number;
}

static const char *setting_text(struct pool *pool, double number) {
    return number > 0 ? string_format(pool, "%.12g", number) : "usual";
}

void run_precision(struct call *call) {
    enum { ERROR, CONFIDENCE, RARE, PLAIN };
    static const char *const words[] = {[ERROR] = "error", [CONFIDENCE] = "confidence", [RARE] = "rare", "plain"};
    struct verify_options options = call->session->setup.verify;
    while (call_has_more(call)) {
        const uint32_t word = call_take_choice(call, words, COUNT_OF(words));
        if (word == ERROR)
            options.error = take_setting(call, true);
        else if (word == CONFIDENCE)
            options.confidence = take_setting(call, false);
        else
            options.rare = word == RARE;
    }
    call->session->setup.verify = options;
    log_say(&call->session->log, STYLE_PLAIN, "error %s, confidence %s, %s, seed %llu",
            setting_text(call->pool, options.error), setting_text(call->pool, options.confidence),
            words[options.rare ? RARE : PLAIN], (unsigned long long)options.seed);
}

struct property *call_take_estimated(struct call *call) {
    struct property *property = call_take_property(call);
    if (!property->result.estimate)
        call_refuse(call,
                    property->estimate_value ? "the model has changed; check it again"
                                             : "check a statistical query, such as Pr[<=10](<> P.done)",
                    "that query has no sampled runs");
    return property;
}

void run_plots(struct call *call) {
    const struct property *property = call_take_estimated(call);
    properties_select(&call->session->properties, property);
    if (call->shell->on_screen) {
        call->shell->wish = VIEW_QUERIES;
    } else if (property->result.estimate->statistic == STATISTIC_TRAJECTORIES) {
        report_view(call->shell, VIEW_TRAJECTORIES);
    } else {
        report_view(call->shell, VIEW_HISTOGRAM);
        report_view(call->shell, VIEW_CUMULATIVE);
    }
}

void export_plot(struct call *call, enum plot_kind kind, const char *path) {
    const struct property *property = properties_selection(&call->session->properties);
    const char *lack = why_not_plotted(property, kind);
    if (lack)
        call_refuse(call, lack, "the selected query has no such plot");
    struct plot plot = estimate_plot(call->pool, plot_subject_of(property), kind, DETAIL_OF_A_FILE);
    plots_write(call->pool, &(plot_vector){&plot, 1, 1}, path);
}
