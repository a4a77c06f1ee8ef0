#include "view/views.h"

const struct view views[VIEW_COUNT] = {
    [VIEW_PROCESSES] = {"processes", "Processes", .draw = draw_processes},
    [VIEW_TRANSITIONS] = {"transitions", "Transitions", .draw = draw_transitions},
    [VIEW_VARIABLES] = {"variables", "Variables", .draw = draw_variables},
    [VIEW_CLOCKS] = {"clocks", "Clocks", .draw = draw_clocks},
    [VIEW_ZONE] = {"zone", "Zone", .draw = draw_zone},
    [VIEW_MATRIX] = {"matrix", "Matrix", .draw = draw_matrix},
    [VIEW_PLOT] = {"plot", "Plot", .draw = draw_plot, .fills_page = true},
    [VIEW_TRACE] = {"trace", "Trace", .draw = draw_trace},
    [VIEW_CHART] = {"chart", "Sequence chart", .draw = draw_chart},
    [VIEW_TIMELINE] = {"timeline", "Timeline", .draw = draw_timeline},
    [VIEW_AUTOMATON] = {"automaton", "Automaton", .draw = draw_automaton},
    [VIEW_EDGES] = {"edges", "Edges", .draw = draw_edge_list},
    [VIEW_SOURCE] = {"source", "Source", .draw = draw_source},
    [VIEW_QUERIES] = {"queries", "Queries", .draw = draw_queries},
    [VIEW_EXPLANATION] = {"explanation", "Explanation", .draw = draw_explanation},
    [VIEW_PROBLEMS] = {"problems", "Problems", .draw = draw_problems},
    [VIEW_HISTOGRAM] = {"histogram", "Histogram", .draw = draw_histogram, .fills_page = true},
    [VIEW_CUMULATIVE] = {"cumulative", "Cumulative", .draw = draw_cumulative, .fills_page = true},
    [VIEW_TRAJECTORIES] = {"trajectories", "Trajectories", .draw = draw_trajectories, .fills_page = true},
};
