// Which panes each screen has, and where.
#include "tui/interface.h"

// A screen is a stack of bands, each a row of columns, each a stack of one or two panes. Sizes are shares.
struct column {
    uint8_t share, kind;
    uint8_t lower_share, lower_kind; // of 10; 0 for no second pane
};

struct band {
    uint8_t share;
    struct column columns[4];
};

struct layout {
    struct band bands[3];
};

enum { LARGE_WIDTH = 130, LARGE_HEIGHT = 30 };

static const struct screen {
    const char *title;
    struct layout small, large; // the second may be left out
} screens[SCREEN_COUNT] = {
    [SCREEN_HELP] = {"Help", {{{1, {{1, PANE_HELP, 0, 0}}}}}, {{{0}}}},
    [SCREEN_STEP] =
        {"Step",
         {{{10, {{27, VIEW_PROCESSES, 0, 0}, {23, VIEW_VARIABLES, 0, 0}, {30, VIEW_CLOCKS, 3, VIEW_ZONE}}},
           {5, {{1, VIEW_TRANSITIONS, 0, 0}}},
           {4, {{53, VIEW_TRACE, 0, 0}, {27, VIEW_QUERIES, 0, 0}}}}},
         {{{13,
            {{21, VIEW_PROCESSES, 0, 0}, {21, VIEW_VARIABLES, 0, 0}, {30, VIEW_CLOCKS, 0, 0}, {28, VIEW_ZONE, 0, 0}}},
           {8, {{1, VIEW_TRANSITIONS, 0, 0}}},
           {16, {{54, VIEW_AUTOMATON, 0, 0}, {46, VIEW_TRACE, 5, VIEW_QUERIES}}}}}},
    [SCREEN_REPLAY] = {"Replay",
                       {{{11, {{1, VIEW_TRACE, 0, 0}}},
                         {8, {{27, VIEW_PROCESSES, 0, 0}, {25, VIEW_VARIABLES, 0, 0}, {28, VIEW_CLOCKS, 0, 0}}}}},
                       {{{22, {{1, VIEW_TRACE, 0, 0}}},
                         {11,
                          {{21, VIEW_PROCESSES, 0, 0},
                           {24, VIEW_VARIABLES, 0, 0},
                           {30, VIEW_CLOCKS, 0, 0},
                           {25, VIEW_QUERIES, 0, 0}}},
                         {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}}},
    [SCREEN_ZONE] = {"Zone",
                     {{{14, {{48, VIEW_PLOT, 0, 0}, {32, VIEW_CLOCKS, 5, VIEW_ZONE}}},
                       {5, {{1, VIEW_TRANSITIONS, 0, 0}}}}},
                     {{{21, {{6, VIEW_PLOT, 0, 0}, {4, VIEW_CLOCKS, 5, VIEW_ZONE}}},
                       {10, {{1, VIEW_MATRIX, 0, 0}}},
                       {6, {{1, VIEW_TRANSITIONS, 0, 0}}}}}},
    [SCREEN_CHART] = {"Chart", {{{12, {{1, VIEW_CHART, 0, 0}}}, {7, {{1, VIEW_TIMELINE, 0, 0}}}}}, {{{0}}}},
    [SCREEN_MODEL] =
        {"Model",
         {{{11, {{1, VIEW_AUTOMATON, 0, 0}}}, {4, {{1, VIEW_SOURCE, 0, 0}}}, {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}},
         {{{30, {{1, VIEW_AUTOMATON, 0, 0}, {1, VIEW_SOURCE, 0, 0}}}, {7, {{1, VIEW_TRANSITIONS, 0, 0}}}}}},
    [SCREEN_QUERIES] = {"Queries", {{{1, {{1, VIEW_QUERIES, 0, 0}}}}}, {{{0}}}},
    [SCREEN_OUTPUT] = {"Output", {{{1, {{1, PANE_OUTPUT, 0, 0}}}}}, {{{0}}}},
    [SCREEN_VARIABLES] = {NULL,
                          {{{15, {{1, VIEW_PROCESSES, 0, 0}, {2, VIEW_VARIABLES, 0, 0}}},
                            {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}},
                          {{{0}}}},
    [SCREEN_EDGES] = {NULL, {{{15, {{1, VIEW_EDGES, 0, 0}}}, {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}}, {{{0}}}},
    [SCREEN_PROBLEMS] = {NULL, {{{1, {{1, VIEW_PROBLEMS, 0, 0}}}}}, {{{0}}}},
    [SCREEN_GAME] = {NULL,
                     {{{7, {{1, VIEW_STATE, 0, 0}}}, {8, {{1, VIEW_TRACE, 0, 0}}}, {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}},
                     {{{17, {{1, VIEW_AUTOMATON, 0, 0}}},
                       {7, {{1, VIEW_STATE, 0, 0}}},
                       {13, {{62, VIEW_TRACE, 0, 0}, {38, VIEW_TRANSITIONS, 0, 0}}}}}},
    [SCREEN_STATE] = {NULL, {{{15, {{1, VIEW_STATE, 0, 0}}}, {4, {{1, VIEW_TRANSITIONS, 0, 0}}}}}, {{{0}}}},
    [SCREEN_EXPLAINED] = {NULL,
                          {{{12, {{1, VIEW_EXPLANATION, 0, 0}}}, {7, {{1, VIEW_TRACE, 0, 0}}}}},
                          {{{14, {{1, VIEW_EXPLANATION, 0, 0}}},
                            {12, {{62, VIEW_TRACE, 0, 0}, {17, VIEW_VARIABLES, 0, 0}, {21, VIEW_CLOCKS, 0, 0}}},
                            {16, {{1, VIEW_AUTOMATON, 0, 0}}}}}},
    [SCREEN_DISTRIBUTION] = {NULL,
                             {{{6, {{1, VIEW_QUERIES, 0, 0}}},
                               {13, {{1, VIEW_HISTOGRAM, 0, 0}, {1, VIEW_CUMULATIVE, 0, 0}}}}},
                             {{{0}}}},
    [SCREEN_TRAJECTORIES] = {NULL, {{{6, {{1, VIEW_QUERIES, 0, 0}}}, {13, {{1, VIEW_TRAJECTORIES, 0, 0}}}}}, {{{0}}}},
    [SCREEN_MATRIX] = {NULL, {{{14, {{1, VIEW_MATRIX, 0, 0}}}, {5, {{1, VIEW_TRANSITIONS, 0, 0}}}}}, {{{0}}}},
};

// Where a view has the most room.
static const enum screen_name homes[PANE_KIND_COUNT] = {
    [VIEW_PROCESSES] = SCREEN_STEP,
    [VIEW_TRANSITIONS] = SCREEN_STEP,
    [VIEW_VARIABLES] = SCREEN_VARIABLES,
    [VIEW_CLOCKS] = SCREEN_ZONE,
    [VIEW_ZONE] = SCREEN_ZONE,
    [VIEW_MATRIX] = SCREEN_MATRIX,
    [VIEW_PLOT] = SCREEN_ZONE,
    [VIEW_STATE] = SCREEN_STATE,
    [VIEW_TRACE] = SCREEN_REPLAY,
    [VIEW_CHART] = SCREEN_CHART,
    [VIEW_TIMELINE] = SCREEN_CHART,
    [VIEW_AUTOMATON] = SCREEN_MODEL,
    [VIEW_SOURCE] = SCREEN_MODEL,
    [VIEW_QUERIES] = SCREEN_QUERIES,
    [PANE_HELP] = SCREEN_HELP,
    [PANE_OUTPUT] = SCREEN_OUTPUT,
    [VIEW_EXPLANATION] = SCREEN_REPLAY,
    [VIEW_PROBLEMS] = SCREEN_PROBLEMS,
    [VIEW_EDGES] = SCREEN_EDGES,
    [VIEW_HISTOGRAM] = SCREEN_DISTRIBUTION,
    [VIEW_CUMULATIVE] = SCREEN_DISTRIBUTION,
    [VIEW_TRAJECTORIES] = SCREEN_TRAJECTORIES,
};

bool screen_is_overlay(enum screen_name screen) {
    return screen == SCREEN_HELP || screen == SCREEN_OUTPUT || screen == SCREEN_PROBLEMS;
}

const char *screen_title(enum screen_name screen) {
    return screens[screen].title;
}

static void add_pane(struct interface *interface, uint32_t kind, struct box box) {
    if (box.height > 0 && box.width > 0)
        interface->panes[interface->pane_count++] = (struct pane){.kind = kind, .box = box};
}

static int portion(int size, int shares, int total) {
    return (2 * size * shares + total) / (2 * total);
}

// One character between columns is left for a rule.
static void lay_out_band(struct interface *interface, const struct band *band, struct box area) {
    int total = 0;
    for (uint32_t i = 0; i < COUNT_OF(band->columns); i++)
        total += band->columns[i].share;
    for (int i = 0, used = 0; used < total; used += band->columns[i++].share) {
        const struct column *column = &band->columns[i];
        const int left = portion(area.width + 1, used, total);
        const int width = portion(area.width + 1, used + column->share, total) - left - 1;
        const int lower = portion(area.height, column->lower_share, 10);
        add_pane(interface, column->kind, (struct box){area.top, left, area.height - lower, width});
        add_pane(interface, column->lower_kind, (struct box){area.top + area.height - lower, left, lower, width});
    }
}

static enum screen_name shown_screen(const struct interface *interface) {
    const struct session *session = interface->shell->session;
    const bool has_game = session->properties.open.match;
    if (has_game && (interface->screen == SCREEN_STEP || interface->screen == SCREEN_REPLAY))
        return SCREEN_GAME;
    if (session->lacks_model && !has_game && interface->screen != SCREEN_HELP && interface->screen != SCREEN_OUTPUT)
        return SCREEN_PROBLEMS;
    const struct property *property = properties_selection(&session->properties);
    const struct estimate *estimate = property ? property->result.estimate : NULL;
    if (interface->screen == SCREEN_QUERIES && estimate && estimate->sampled_runs)
        return estimate->statistic == STATISTIC_TRAJECTORIES ? SCREEN_TRAJECTORIES : SCREEN_DISTRIBUTION;
    return interface->screen == SCREEN_REPLAY && session->run.explanation ? SCREEN_EXPLAINED : interface->screen;
}

// An explanation takes only the rows that it needs, and few while a run is unfolded to be read. The queries
// leave to the plots below them what they can.
static int height_of_band(struct interface *interface, const struct band *band, struct box share) {
    const uint32_t queries = interface->shell->session->properties.items.count;
    if (band->columns[0].kind == VIEW_QUERIES && band[1].share)
        return (int)min64(share.height, share.width < LARGE_WIDTH ? 1 + (queries > 1) + max64(1, queries)
                                                                  : pane_rows_needed(interface, VIEW_QUERIES, share));
    if (band->columns[0].kind != VIEW_EXPLANATION)
        return share.height;
    const bool gives_way = interface->shell->session->run.folding == FOLDING_NONE &&
                           interface->focus != VIEW_EXPLANATION && share.width < LARGE_WIDTH;
    return (int)min64(gives_way ? share.height / 2 : share.height,
                      pane_rows_needed(interface, VIEW_EXPLANATION, share));
}

void layout_panes(struct interface *interface, struct box area) {
    const struct screen *screen = &screens[shown_screen(interface)];
    const bool large = area.width >= LARGE_WIDTH && area.height >= LARGE_HEIGHT && screen->large.bands[0].share;
    const struct band *bands = large ? screen->large.bands : screen->small.bands;
    int shares = bands[0].share + bands[1].share + bands[2].share;
    interface->pane_count = 0;
    for (int i = 0, top = area.top; shares > 0; shares -= bands[i++].share) {
        struct box box = {top, 0, portion(area.top + area.height - top, bands[i].share, shares), area.width};
        box.height = height_of_band(interface, &bands[i], box);
        lay_out_band(interface, &bands[i], box);
        top += box.height;
    }
    if (interface->focus != NONE && !interface_find_pane(interface, interface->focus))
        interface->focus = interface->pane_count ? interface->panes[0].kind : NONE;
    if (interface->zoomed && interface->focus != NONE) {
        interface->pane_count = 0;
        add_pane(interface, interface->focus, area);
    }
}

void interface_show_screen(struct interface *interface, enum screen_name screen) {
    if (!screen_is_overlay(interface->screen))
        interface->previous_screen = interface->screen;
    interface->screen = screen;
    interface->zoomed = false;
    for (uint32_t kind = 0; kind < PANE_KIND_COUNT; kind++)
        interface->scrolling[kind].followed = NONE;
}

void interface_choose_screen(struct interface *interface, enum screen_name screen) {
    interface_show_screen(interface, screen);
    interface->output_start = interface->shell->session->log.total;
}

void interface_show_pane(struct interface *interface, uint32_t kind) {
    if (interface->focus != kind)
        interface_show_screen(interface, homes[kind]);
}

struct pane *interface_find_pane(struct interface *interface, uint32_t kind) {
    for (uint32_t i = 0; i < interface->pane_count; i++)
        if (interface->panes[i].kind == kind)
            return &interface->panes[i];
    return NULL;
}
