#include "view/statistics.h"

#include "view/plots/drawing.h"
#include "view/views.h"

// More would hold up each drawing of the screen.
enum { MOST_POINTS = 100000 };

struct plot_subject plot_subject_of(const struct property *property) {
    return (struct plot_subject){property->result.estimate, property_title(property), property->avoids_goal};
}

const char *why_not_plotted(const struct property *property, enum plot_kind kind) {
    if (property && estimate_has_plot(property->result.estimate, kind))
        return NULL;
    if (property && property->stale && property->estimate_value)
        return "the model has changed; check the query again";
    if (kind == PLOT_TRAJECTORIES)
        return "trajectories come from a query such as simulate [<=10; 5] {x}, if a run passes its filter";
    if (!property || !property->result.estimate)
        return "check a statistical query, such as Pr[<=10](<> P.done), or select one with 'plots N'";
    if (!property->result.estimate->sampled_runs)
        return "no whole run was sampled";
    return property->avoids_goal ? "the condition held in every run" : "no run reached the goal";
}

static void draw_kind(struct page *page, const struct session *session, enum plot_kind kind) {
    const struct property *property = properties_selection(&session->properties);
    const char *lack = why_not_plotted(property, kind);
    if (lack) {
        page_paragraph(page, STYLE_DIM, 1, lack);
        return;
    }
    const struct plot plot = estimate_plot(page->pool, plot_subject_of(property), kind,
                                           (struct plot_detail){page_bar_room(page), MOST_POINTS});
    page_draw_plot(page, &plot);
    page->note = string_format(page->pool, kind == PLOT_TRAJECTORIES ? "query %u, %s" : "query %u",
                               session->properties.selected + 1, plot.caption);
}

void draw_histogram(struct page *page, const struct session *session) {
    draw_kind(page, session, PLOT_HISTOGRAM);
}

void draw_cumulative(struct page *page, const struct session *session) {
    draw_kind(page, session, PLOT_CUMULATIVE);
}

void draw_trajectories(struct page *page, const struct session *session) {
    draw_kind(page, session, PLOT_TRAJECTORIES);
}
