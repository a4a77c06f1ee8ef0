// The views of a session. They are pages of text, the same on a screen and on standard output.
#ifndef ZONESTEP_VIEW_VIEWS_H
#define ZONESTEP_VIEW_VIEWS_H

#include "sim/session.h"
#include "view/page.h"

enum view_name {
    VIEW_PROCESSES,
    VIEW_TRANSITIONS,
    VIEW_VARIABLES,
    VIEW_CLOCKS,
    VIEW_ZONE,
    VIEW_MATRIX,
    VIEW_PLOT,
    VIEW_STATE,
    VIEW_TRACE,
    VIEW_CHART,
    VIEW_TIMELINE,
    VIEW_AUTOMATON,
    VIEW_EDGES,
    VIEW_SOURCE,
    VIEW_QUERIES,
    VIEW_EXPLANATION,
    VIEW_PROBLEMS,
    VIEW_HISTOGRAM,
    VIEW_CUMULATIVE,
    VIEW_TRAJECTORIES,
    VIEW_COUNT,
};

struct view {
    const char *name, *title;
    void (*draw)(struct page *page, const struct session *session);
    bool fills_page; // whatever its height
    bool is_of_run;  // in a game it shows each model
    struct {
        const char *title;
        void (*draw)(struct page *page, const struct session *session);
    } in_game; // what takes its place then; may be all NULL
};

extern const struct view views[VIEW_COUNT];

// These heed an open game.
const char *view_title(const struct session *session, enum view_name view);
void view_draw(struct page *page, const struct session *session, enum view_name view);

void draw_state(struct page *page, const struct session *session);
void draw_processes(struct page *page, const struct session *session);
void draw_transitions(struct page *page, const struct session *session);
void draw_variables(struct page *page, const struct session *session);
void draw_clocks(struct page *page, const struct session *session);
void draw_zone(struct page *page, const struct session *session);
void draw_matrix(struct page *page, const struct session *session);
void draw_plot(struct page *page, const struct session *session);
void draw_trace(struct page *page, const struct session *session);
void draw_chart(struct page *page, const struct session *session);
void draw_timeline(struct page *page, const struct session *session);
void draw_automaton(struct page *page, const struct session *session);
void draw_edge_list(struct page *page, const struct session *session);
void draw_source(struct page *page, const struct session *session);
void draw_queries(struct page *page, const struct session *session);
void draw_explanation(struct page *page, const struct session *session);
void draw_problems(struct page *page, const struct session *session);
void draw_histogram(struct page *page, const struct session *session);
void draw_cumulative(struct page *page, const struct session *session);
void draw_trajectories(struct page *page, const struct session *session);

// state.c: the width for names that leaves the values their room, or half of it if they want more. A name is padded up
// to column `end`, and runs over it as far as its own value leaves room.
uint32_t name_column(const struct page *page, uint32_t longest_name, uint32_t longest_value);
void draw_name(struct page *page, enum style style, const char *name, uint32_t end, uint32_t value_width);

// clocks.c: says so, and returns true, in a stochastic run.
bool draw_lack_of_zone(struct page *page, const struct session *session);

// variables.c: their header.
void draw_watches(struct page *page, const struct session *session);

// trace.c: a step of the run in one line, with all of its edges; and the rows for the marks of a step.
const char *step_text(struct pool *pool, const struct session *session, uint32_t step);
void draw_marks(struct page *page, const struct run *run, uint32_t step, uint32_t indent);
void draw_ending(struct page *page, const struct run *run, uint32_t indent);

// queries.c: the verdict or state of a property in a word, and its style.
const char *property_word(const struct property *property);
const char *property_title(const struct property *property); // its name or formula, or what a sanity check found
enum style property_style(const struct property *property);
const char *property_estimate_text(struct pool *pool, const struct property *property); // what its word leaves out

// picture/edge_list.c: "[guard] sync / update".
const char *edge_annotation(struct pool *pool, const struct edge *edge);
void draw_edges_of(struct page *page, const struct session *session, uint32_t process); // as draw_edge_list() does

#endif
