#include "view/views.h"

#include "view/game.h"

const struct view views[VIEW_COUNT] = {
    [VIEW_PROCESSES] = {"processes", "Processes", draw_processes, .is_of_run = true},
    [VIEW_TRANSITIONS] = {"transitions", "Transitions", draw_transitions, .in_game = {"Your answers", draw_answers}},
    [VIEW_VARIABLES] = {"variables", "Variables", draw_variables, .is_of_run = true},
    [VIEW_CLOCKS] = {"clocks", "Clocks", draw_clocks, .is_of_run = true},
    [VIEW_ZONE] = {"zone", "Zone", draw_zone, .is_of_run = true},
    [VIEW_MATRIX] = {"matrix", "Matrix", draw_matrix, .is_of_run = true},
    [VIEW_PLOT] = {"plot", "Plot", draw_plot, .fills_page = true, .is_of_run = true},
    [VIEW_STATE] = {"state", "State", draw_state, .is_of_run = true},
    [VIEW_TRACE] = {"trace", "Trace", draw_trace, .in_game = {"Play", draw_play}},
    [VIEW_CHART] = {"chart", "Sequence chart", draw_chart, .is_of_run = true},
    [VIEW_TIMELINE] = {"timeline", "Timeline", draw_timeline, .is_of_run = true},
    [VIEW_AUTOMATON] = {"automaton", "Automaton", draw_automaton, .is_of_run = true},
    [VIEW_EDGES] = {"edges", "Edges", draw_edge_list, .is_of_run = true},
    [VIEW_SOURCE] = {"source", "Source", draw_source, .is_of_run = true},
    [VIEW_QUERIES] = {"queries", "Queries", .draw = draw_queries},
    [VIEW_EXPLANATION] = {"explanation", "Explanation", draw_explanation, .in_game = {"Play", draw_play}},
    [VIEW_PROBLEMS] = {"problems", "Problems", .draw = draw_problems},
    [VIEW_HISTOGRAM] = {"histogram", "Histogram", draw_histogram, .fills_page = true},
    [VIEW_CUMULATIVE] = {"cumulative", "Cumulative", draw_cumulative, .fills_page = true},
    [VIEW_TRAJECTORIES] = {"trajectories", "Trajectories", draw_trajectories, .fills_page = true},
};

const char *view_title(const struct session *session, enum view_name view) {
    return session->properties.open.match && views[view].in_game.title ? views[view].in_game.title : views[view].title;
}

void view_draw(struct page *page, const struct session *session, enum view_name view) {
    if (session->properties.open.match && views[view].in_game.draw)
        views[view].in_game.draw(page, session);
    else if (session->properties.open.match && views[view].is_of_run)
        draw_side_by_side(page, session, views[view].draw);
    else
        views[view].draw(page, session);
}
