// The run as a message sequence chart. A step is a row of arrows from its first process to the others, and a row with
// the locations that they enter.
#include "view/lifelines.h"
#include "view/trace.h"

// A chart leaves out idle processes to give the others ROOMY_LANE columns, and moving ones to give them NARROWEST_LANE.
enum { NARROWEST_LANE = 7, ROOMY_LANE = 12, WIDEST_LANE = 22, LONGEST_NAME = 32 };

struct chart {
    struct page *page;
    const struct session *session;
    struct lifelines lifelines;
    uint32_t margin, lane;
    const char **names; // by place: those that are still to be written, or NULL
};

static uint32_t centre_of(const struct chart *chart, uint32_t process) {
    return chart->margin + chart->lifelines.places[process] * chart->lane + chart->lane / 2;
}

// Writes those of the names that do not run into each other, each centred on its lifeline. True if some are left.
static bool write_names(struct chart *chart, enum style style) {
    const uint32_t count = chart->lifelines.processes.count;
    const int64_t end = max64(chart->page->width, chart->margin + count * chart->lane);
    int64_t free = 0;
    bool more = false;
    for (uint32_t place = 0; place < count; place++) {
        if (!chart->names[place])
            continue;
        const uint32_t width = (uint32_t)min64(text_width(chart->names[place]), LONGEST_NAME);
        const int64_t centre = centre_of(chart, chart->lifelines.processes.items[place]);
        const int64_t start = max64(chart->margin, min64(centre - width / 2, end - width));
        more |= start < free;
        if (start < free)
            continue;
        page_move(chart->page, (uint32_t)start);
        if (chart->page->current)
            page_field(chart->page, style, width, chart->names[place]);
        chart->names[place] = NULL;
        free = start + width + 1;
    }
    return more;
}

static bool begin_row(struct chart *chart, uint32_t step) {
    if (!page_row(chart->page))
        return false;
    page_command(chart->page, "jump %u", step);
    FOR_EACH (process, &chart->lifelines.processes)
        page_put(chart->page, centre_of(chart, *process), U'│', STYLE_DIM);
    page_put(chart->page, chart->margin - 1, run_loops_at(&chart->session->run, step) ? U'↺' : ' ', STYLE_CHANGED);
    return true;
}

static uint32_t process_of(const struct chart *chart, const struct moment *moment, uint32_t edge) {
    return chart->session->network->edges.items[moment->edges[edge]].process;
}

// The label goes on the longest stretch of arrow if it fits there, and else beside the arrows.
static void draw_label(struct chart *chart, const struct moment *moment, uint32_t left, uint32_t right) {
    struct page *page = chart->page;
    const uint32_t length = text_width(moment->label);
    uint32_t best_start = left;
    uint32_t best_length = 0;
    for (uint32_t column = left, run = 0; column <= right && column < page->current->cells.count; column++) {
        const uint32_t character = page->current->cells.items[column].character;
        run = character == U'─' || character == '-' ? run + 1 : 0;
        best_start = run > best_length ? column + 1 - run : best_start;
        best_length = (uint32_t)max64(best_length, run);
    }
    if (length <= best_length)
        page_move(page, best_start + (best_length - length) / 2);
    else
        page_move(page, right + 2 + length <= page->width || left < chart->margin + length + 1 ? right + 2
                                                                                               : left - length - 1);
    page_add(page, STYLE_STRONG, "%s", moment->label);
}

static void draw_arrows(struct chart *chart, const struct moment *moment) {
    const uint32_t sender = centre_of(chart, process_of(chart, moment, 0));
    uint32_t left = sender;
    uint32_t right = sender;
    for (uint32_t i = 1; i < moment->edge_count; i++) {
        left = (uint32_t)min64(left, centre_of(chart, process_of(chart, moment, i)));
        right = (uint32_t)max64(right, centre_of(chart, process_of(chart, moment, i)));
    }
    page_fill(chart->page, left, right, U'─', STYLE_ACCENT);
    page_put(chart->page, sender, U'●', STYLE_ACCENT);
    for (uint32_t i = 1; i < moment->edge_count; i++) {
        const uint32_t receiver = centre_of(chart, process_of(chart, moment, i));
        page_put(chart->page, receiver, receiver < sender ? U'◀' : U'▶', STYLE_ACCENT);
    }
    draw_label(chart, moment, left, right);
}

// False if a process of the step has no lifeline.
static bool name_locations(struct chart *chart, const struct moment *moment, bool everyone) {
    const struct network *network = chart->session->network;
    for (uint32_t i = 0; i < moment->edge_count; i++)
        if (chart->lifelines.places[process_of(chart, moment, i)] == NONE)
            return false;
    for (uint32_t i = 0; i < (everyone ? chart->lifelines.processes.count : moment->edge_count); i++) {
        const uint32_t process = everyone ? chart->lifelines.processes.items[i] : process_of(chart, moment, i);
        chart->names[chart->lifelines.places[process]] =
            network->locations.items[state_location(network, moment->state, process)].name;
    }
    return true;
}

static void draw_margin(struct chart *chart, uint32_t step) {
    const struct run *run = &chart->session->run;
    struct page *page = chart->page;
    page_move(page, 0);
    page_add(page, step == run->cursor ? STYLE_SELECTED : STYLE_STRONG, "%s%u", step == run->cursor ? "▶" : " ", step);
    page_add(page, STYLE_DIM, " t=%s", rational_text(page->pool, run->steps.items[step].time));
}

static void draw_in_words(struct chart *chart, uint32_t step, enum style style) {
    if (!begin_row(chart, step))
        return;
    draw_margin(chart, step);
    page_move(chart->page, chart->margin);
    page_add(chart->page, style, "%s ", step_text(chart->page->pool, chart->session, step));
}

static void draw_step(struct chart *chart, uint32_t step) {
    const struct run *run = &chart->session->run;
    const struct moment *moment = run_moment(run, step);
    const enum style style = step == run->cursor ? STYLE_CHANGED : step > run->cursor ? STYLE_DIM : STYLE_PLAIN;
    if ((step > 0 && moment->edge_count == 0) || !name_locations(chart, moment, step == 0)) {
        draw_in_words(chart, step, step == run->cursor ? style : STYLE_DIM);
        return;
    }
    bool numbered = moment->edge_count > 1 || moment->label[0];
    if (numbered && begin_row(chart, step)) {
        draw_arrows(chart, moment);
        draw_margin(chart, step);
    }
    for (bool more = true; more; numbered = true) {
        if (begin_row(chart, step) && !numbered)
            draw_margin(chart, step);
        more = write_names(chart, style);
    }
}

static void draw_heading(struct chart *chart) {
    const struct network *network = chart->session->network;
    FOR_EACH (process, &chart->lifelines.processes)
        chart->names[chart->lifelines.places[*process]] = network->processes.items[*process].name;
    do
        page_header_row(chart->page);
    while (write_names(chart, STYLE_STRONG));
    if (chart->lifelines.partial)
        chart->page->note = "the processes near this step";
    else if (chart->lifelines.processes.count < network->processes.count)
        chart->page->note = "processes that do not move are left out";
}

void draw_chart(struct page *page, const struct session *session) {
    const struct run *run = &session->run;
    struct chart chart = {.page = page, .session = session};
    chart.margin = text_width(
        string_format(page->pool, " %u t=%s  ", run_length(run), rational_text(page->pool, LAST(&run->steps).time)));
    const uint32_t room = (uint32_t)max64(NARROWEST_LANE, (int64_t)page->width - chart.margin);
    chart.lifelines = lifelines_choose(page->pool, session->network, run, room / ROOMY_LANE, room / NARROWEST_LANE);
    chart.lane = (uint32_t)max64(NARROWEST_LANE, min64(room / chart.lifelines.processes.count, WIDEST_LANE));
    chart.names = NEW_ARRAY(page->pool, const char *, chart.lifelines.processes.count);
    draw_heading(&chart);
    for (uint32_t step = 0; step < run->steps.count; step++) {
        if (!run_shows(run, step)) {
            step = draw_fold(page, session, step, 1);
            continue;
        }
        draw_parting(page, run, step, 1);
        draw_step(&chart, step);
        if (step == run->cursor)
            page_focus(page);
        draw_marks(page, run, step, 1);
    }
    draw_ending(page, run, 1);
}
