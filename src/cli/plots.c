#include "cli/plots.h"

#include "api/handles.h"
#include "cli/report.h"
#include "io/output.h"
#include "read/read.h"
#include "view/plots/files.h"

// One that cannot be read gets its own message later.
static bool may_be_statistical(const struct invocation *invocation, const struct query_text *text) {
    struct diagnostic ignored;
    struct query *query = read_query(invocation->network, text->span, &ignored);
    const bool may_be = !query || query->statistical;
    query_destroy(query);
    return may_be;
}

void check_plot_paths(const struct invocation *invocation, const query_text_vector *queries, bool one_for_each) {
    const char *path = invocation->options.plot_path;
    const struct open_files open = {invocation->model_path, invocation->query_path};
    uint32_t statistical = 0;
    if (!path)
        return;
    output_check(invocation->pool, path, open);
    plots_check_path(invocation->pool, path);
    for (uint32_t i = 0; i < queries->count; i++)
        if (may_be_statistical(invocation, &queries->items[i]) && statistical++ > 0 && one_for_each)
            output_check(invocation->pool, numbered_path(invocation->pool, path, i + 1), open);
    if (statistical == 0)
        fail_at(invocation->pool, (struct span){0}, "ask one, such as Pr[<=10](<> P.done)",
                "--plot needs a statistical query");
}

struct plot_subject latest_plot_subject(const struct invocation *invocation, const struct query_text *text) {
    const struct result *result = &invocation->result->result;
    if (!invocation->options.plot_path || !result->estimate || result->verdict >= VERDICT_ERROR)
        return (struct plot_subject){0};
    struct plot_subject subject = {result->estimate,
                                   text->name ? text->name : query_text_tidy(invocation->pool, text->span), false};
    struct diagnostic fault;
    struct query *query = read_query(invocation->network, text->span, &fault);
    if (!query)
        pool_raise(invocation->pool, &fault);
    subject.avoids_goal = query->statistical->experiments[0].avoids_goal;
    query_destroy(query);
    return subject;
}

void save_plots(struct invocation *invocation, const plot_vector *plots, uint32_t number) {
    const char *path = invocation->options.plot_path;
    if (path && plots->count == 0) {
        fflush(stdout);
        fprintf(stderr, "zonestep: there is nothing to plot\n");
    }
    if (plots->count == 0)
        return;
    if (invocation->plots_saved++ > 0)
        path = numbered_path(invocation->pool, path, number);
    plots_write(invocation->pool, plots, path);
    if (!invocation->options.json)
        printf("%*splot saved in %s\n", invocation->options.command == COMMAND_VERIFY ? 12 : 0, "", path);
}
