// The run as a message sequence chart. A step is a row of arrows from its first process to the others, and a row with
// the locations that they enter.
#include "view/lifelines.h"
#include "view/views.h"

enum { NARROWEST_LANE = 7, WIDEST_LANE = 22 };

struct chart {
    struct page *page;
    const struct session *session;
    struct lifelines lifelines;
    uint32_t margin, lane;
};

static uint32_t centre_of(const struct chart *chart, uint32_t process) {
    return chart->margin + chart->lifelines.places[process] * chart->lane + chart->lane / 2;
}

static void write_centred(struct chart *chart, uint32_t centre, uint32_t room, enum style style, const char *text) {
    const uint32_t width = (uint32_t)min64(text_width(text), room);
    const int64_t end = max64(chart->page->width, chart->margin + chart->lifelines.processes.count * chart->lane);
    page_move(chart->page, (uint32_t)max64(chart->margin, min64((int64_t)centre - width / 2, end - width)));
    page_field(chart->page, style, width, text);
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

// A name may reach into the lanes of processes that do not move.
static void draw_locations(struct chart *chart, const struct moment *moment, bool everyone, enum style style) {
    const struct network *network = chart->session->network;
    const uint32_t count = everyone ? chart->lifelines.processes.count : moment->edge_count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t process = everyone ? chart->lifelines.processes.items[i] : process_of(chart, moment, i);
        const uint32_t centre = centre_of(chart, process);
        uint32_t room = everyone ? chart->lane - 1 : 3 * chart->lane;
        for (uint32_t j = 0; !everyone && j < count; j++) {
            const uint32_t other = centre_of(chart, process_of(chart, moment, j));
            room = j == i ? room : (uint32_t)min64(room, (other > centre ? other - centre : centre - other) - 1);
        }
        write_centred(chart, centre, room, style,
                      network->locations.items[state_location(network, moment->state, process)].name);
    }
}

static void draw_margin(struct chart *chart, uint32_t step) {
    const struct run *run = &chart->session->run;
    struct page *page = chart->page;
    page_move(page, 0);
    page_add(page, step == run->cursor ? STYLE_SELECTED : STYLE_STRONG, "%s%u", step == run->cursor ? "▶" : " ", step);
    page_add(page, STYLE_DIM, " t=%s", rational_text(page->pool, run->steps.items[step].time));
}

static void draw_step(struct chart *chart, uint32_t step) {
    const struct run *run = &chart->session->run;
    const struct moment *moment = run_moment(run, step);
    const bool has_arrows = moment->edge_count > 1 || moment->label[0];
    if (has_arrows && begin_row(chart, step)) {
        draw_arrows(chart, moment);
        draw_margin(chart, step);
    }
    if (begin_row(chart, step)) {
        draw_locations(chart, moment, step == 0,
                       step == run->cursor  ? STYLE_CHANGED
                       : step > run->cursor ? STYLE_DIM
                                            : STYLE_PLAIN);
        if (!has_arrows)
            draw_margin(chart, step);
    }
    if (step == run->cursor)
        page_focus(chart->page);
    draw_marks(chart->page, run, step, 1);
}

void draw_chart(struct page *page, const struct session *session) {
    const struct network *network = session->network;
    const struct run *run = &session->run;
    struct chart chart = {.page = page, .session = session};
    chart.margin = text_width(
        string_format(page->pool, " %u t=%s  ", run_length(run), rational_text(page->pool, LAST(&run->steps).time)));
    const uint32_t room = (uint32_t)max64(NARROWEST_LANE, (int64_t)page->width - chart.margin);
    chart.lifelines = lifelines_choose(page->pool, network, run, room / NARROWEST_LANE);
    const uint32_t count = chart.lifelines.processes.count;
    chart.lane = (uint32_t)max64(NARROWEST_LANE, min64(room / count, WIDEST_LANE));
    page->note = count < network->processes.count ? "processes that never move are left out" : NULL;
    page_header_row(page);
    FOR_EACH (process, &chart.lifelines.processes)
        write_centred(&chart, centre_of(&chart, *process), chart.lane - 1, STYLE_STRONG,
                      network->processes.items[*process].name);
    for (uint32_t step = 0; step < run->steps.count; step++)
        draw_step(&chart, step);
    draw_ending(page, run, 1);
}
