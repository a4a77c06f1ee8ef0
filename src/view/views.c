#include "view/views.h"

const struct view views[VIEW_COUNT] = {
    [VIEW_PROCESSES] = {"processes", "Processes", draw_processes},
    [VIEW_TRANSITIONS] = {"transitions", "Transitions", draw_transitions},
    [VIEW_VARIABLES] = {"variables", "Variables", draw_variables},
    [VIEW_CLOCKS] = {"clocks", "Clocks", draw_clocks},
    [VIEW_ZONE] = {"zone", "Zone", draw_zone},
    [VIEW_MATRIX] = {"matrix", "Matrix", draw_matrix},
    [VIEW_PLOT] = {"plot", "Plot", draw_plot},
    [VIEW_TRACE] = {"trace", "Trace", draw_trace},
    [VIEW_CHART] = {"chart", "Sequence chart", draw_chart},
    [VIEW_TIMELINE] = {"timeline", "Timeline", draw_timeline},
    [VIEW_AUTOMATON] = {"automaton", "Automaton", draw_automaton},
    [VIEW_EDGES] = {"edges", "Edges", draw_edge_list},
    [VIEW_SOURCE] = {"source", "Source", draw_source},
    [VIEW_QUERIES] = {"queries", "Queries", draw_queries},
    [VIEW_EXPLANATION] = {"explanation", "Explanation", draw_explanation},
    [VIEW_PROBLEMS] = {"problems", "Problems", draw_problems},
};
