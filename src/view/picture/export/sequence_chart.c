#include "sim/explaining.h"
#include "step/describe.h"
#include "view/lifelines.h"
#include "view/page.h"
#include "view/picture/export/escaping.h"
#include "view/picture/export/export.h"

// In pixels.
enum { MARGIN = 110, LANE = 140, TOP = 56, STEP_HEIGHT = 46, NOTE_HEIGHT = 20, CHARACTER_WIDTH = 8, MOST_LANES = 30 };

// In characters.
enum { SENTENCE_WIDTH = 120 };

struct picture {
    struct pool *pool;
    const struct session *session;
    const struct explanation *explanation; // may be NULL
    struct lifelines lifelines;
    struct text body;
    uint32_t y, width;
};

static void add_text(struct picture *picture, const char *class, uint32_t x, uint32_t y, const char *text) {
    const bool centred = string_equal(class, "name") || string_equal(class, "label") || string_equal(class, "state");
    picture->width =
        (uint32_t)max64(picture->width, x + (text_width(text) * CHARACTER_WIDTH >> centred) + CHARACTER_WIDTH);
    text_add(&picture->body, "<text class=\"%s\" x=\"%u\" y=\"%u\">%s</text>\n", class, x, y,
             escape_for_xml(picture->pool, text));
}

static uint32_t lane_of(const struct picture *picture, uint32_t process) {
    return MARGIN + picture->lifelines.places[process] * LANE + LANE / 2;
}

static void add_location(struct picture *picture, const struct moment *moment, uint32_t process) {
    const struct network *network = picture->session->network;
    const char *name = network->locations.items[state_location(network, moment->state, process)].name;
    const uint32_t width = (text_width(name) + 1) * CHARACTER_WIDTH;
    text_add(&picture->body, "<rect x=\"%d\" y=\"%u\" width=\"%u\" height=\"18\" rx=\"8\"/>\n",
             (int)lane_of(picture, process) - (int)width / 2, picture->y + 6, width);
    add_text(picture, "state", lane_of(picture, process), picture->y + 19, name);
}

static void add_transition(struct picture *picture, const struct moment *moment) {
    const struct edge *edges = picture->session->network->edges.items;
    const uint32_t from = lane_of(picture, edges[moment->edges[0]].process);
    for (uint32_t i = 0; i < moment->edge_count; i++) {
        const uint32_t to = lane_of(picture, edges[moment->edges[i]].process);
        if (i > 0)
            text_add(&picture->body, "<path class=\"arrow\" d=\"M%u %u H%u\"/>\n", from, picture->y, to);
        if (i == (moment->edge_count > 1) && moment->label[0])
            add_text(picture, "label", to < from ? from - LANE / 2 : from + LANE / 2, picture->y - 5, moment->label);
        add_location(picture, moment, edges[moment->edges[i]].process);
    }
    if (edges[moment->edges[0]].role == ROLE_SEND)
        text_add(&picture->body, "<circle class=\"sender\" cx=\"%u\" cy=\"%u\" r=\"4\"/>\n", from, picture->y);
}

static void add_note(struct picture *picture, const char *class, const char *text) {
    add_text(picture, class, MARGIN, picture->y, text);
    picture->y += NOTE_HEIGHT;
}

// Breaks the sentences into lines as a view would.
static void add_explanation(struct picture *picture) {
    FOR_EACH (sentence, explanation_sentences(picture->explanation)) {
        struct page page = {picture->pool, SENTENCE_WIDTH, 1, 0, UINT32_MAX, true, .focus = NONE};
        page_paragraph(&page, STYLE_PLAIN, 0, sentence->text);
        FOR_EACH (row, &page.rows) {
            add_text(picture,
                     sentence->kind == SENTENCE_TURN       ? "fails"
                     : sentence->kind == SENTENCE_GOOD_RUN ? "holds"
                                                           : "sentence",
                     (sentence_is_detail(sentence) ? 3 : 1) * CHARACTER_WIDTH, picture->y + NOTE_HEIGHT,
                     row_text(picture->pool, row));
            picture->y += NOTE_HEIGHT;
        }
    }
    picture->y += NOTE_HEIGHT / 2;
}

static void add_step(struct picture *picture, uint32_t step) {
    struct pool *pool = picture->pool;
    const struct run *run = &picture->session->run;
    const struct moment *moment = run_moment(run, step);
    const bool is_key =
        picture->explanation && step > 0 && explanation_bearing(picture->explanation, step) == BEARING_KEY;
    add_text(picture, is_key ? "key" : "time", 8, picture->y + 4,
             string_format(pool, "%u%s t=%s", step, run_loops_at(run, step) ? "↺" : "",
                           rational_text(pool, run->steps.items[step].time)));
    for (uint32_t i = 0; step == 0 && i < picture->lifelines.processes.count; i++)
        add_location(picture, moment, picture->lifelines.processes.items[i]);
    if (moment->edge_count)
        add_transition(picture, moment);
    if (step > 0)
        add_text(picture, "time", MARGIN + picture->lifelines.processes.count * LANE, picture->y + 19,
                 describe_changes(pool, picture->session->network, run_moment(run, step - 1)->state, moment->state));
    picture->y += STEP_HEIGHT;
    FOR_EACH (mark, &run->marks)
        if (mark->state == step)
            add_note(picture, mark->holds ? "holds" : "fails",
                     string_format(pool, "%s: %s", mark->holds ? "holds" : "fails", mark->text));
}

const char *export_svg(struct pool *pool, const struct session *session) {
    const struct run *run = &session->run;
    struct run unfolded = *run;
    unfolded.folding = FOLDING_NONE;
    struct picture picture = {.pool = pool,
                              .session = session,
                              .explanation = session_explanation(pool, session),
                              .lifelines = lifelines_choose(pool, session->network, &unfolded, MOST_LANES, NONE),
                              .body = {.pool = pool}};
    struct text lines = {.pool = pool};
    if (picture.explanation)
        add_explanation(&picture);
    const uint32_t heading = picture.y + TOP / 2;
    picture.y += TOP;
    for (uint32_t step = 0; step < run->steps.count; step++)
        add_step(&picture, step);
    add_note(&picture, "time",
             ending_description(pool, &(struct trace){.ending = run->ending, .loop_start = run->loop_start}));
    FOR_EACH (process, &picture.lifelines.processes) {
        add_text(&picture, "name", lane_of(&picture, *process), heading,
                 session->network->processes.items[*process].name);
        text_add(&lines, "<path class=\"life\" d=\"M%u %u V%u\"/>\n", lane_of(&picture, *process), heading + 8,
                 picture.y - STEP_HEIGHT);
    }
    return string_format(pool,
                         "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%u\" height=\"%u\" "
                         "font-family=\"monospace\" font-size=\"13\">\n"
                         "<style>rect{fill:#eef4fb;stroke:#47a} .page{fill:#fff;stroke:none} .life{stroke:#bbb} "
                         ".arrow{stroke:#247;marker-end:url(#head)} .sender{fill:#247}\n"
                         ".name,.label,.state{text-anchor:middle} .name,.key{font-weight:bold} .time{fill:#555} "
                         ".holds{fill:#172} .fails{fill:#b12}</style>\n"
                         "<marker id=\"head\" markerWidth=\"9\" markerHeight=\"8\" refX=\"9\" refY=\"4\" "
                         "orient=\"auto\"><path d=\"M0 0L9 4L0 8z\" fill=\"#247\"/></marker>\n"
                         "<rect class=\"page\" width=\"100%%\" height=\"100%%\"/>\n%s%s</svg>\n",
                         picture.width, picture.y, text_string(&lines), text_string(&picture.body));
}
