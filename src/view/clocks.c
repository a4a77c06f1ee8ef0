// The zone as intervals, as constraints and as a matrix.
#include "sim/probe.h"
#include "sim/stochastic/values.h"
#include "step/describe.h"
#include "view/views.h"

#include <inttypes.h>
#include <string.h>

enum { SHORTEST_BAR = 6 };

struct bar {
    uint32_t start, width;
    double scale; // columns for each unit of time
};

static uint32_t bar_column(const struct bar *bar, double value) {
    return bar->start + (uint32_t)min64((int64_t)(value * bar->scale + 0.5), bar->width - 1);
}

static void draw_bar(struct page *page, const struct session *session, const struct bar *bar, uint32_t clock) {
    const struct zone *zone = session->scene->zone;
    const bound_t lower = zone_at(zone, 0, clock);
    const bound_t upper = zone_at(zone, clock, 0);
    const uint32_t first = bar_column(bar, (double)-bound_value(lower));
    const uint32_t last = bar_column(bar, (double)bound_value(upper));
    page_fill(page, bar->start, bar->start + bar->width, U'·', STYLE_DIM);
    page_fill(page, first, last, U'━', STYLE_ACCENT);
    page_put(page, first, bound_is_strict(lower) ? U'○' : U'●', STYLE_ACCENT);
    page_put(page, last, upper == BOUND_INFINITY ? U'▶' : bound_is_strict(upper) ? U'○' : U'●', STYLE_ACCENT);
    if (session->mode == MODE_CONCRETE)
        page_put(page, bar_column(bar, rational_to_double(session->scene->runner.clocks[clock])), U'◆', STYLE_CHANGED);
}

static double largest_shown(const struct session *session) {
    const struct zone *zone = session->scene->zone;
    double largest = 1;
    for (uint32_t clock = 1; clock < zone->dimension; clock++) {
        const bound_t upper = zone_at(zone, clock, 0);
        const double end = upper == BOUND_INFINITY ? 1.25 * rational_to_double(session->scene->runner.clocks[clock])
                                                   : (double)bound_value(upper);
        largest = end > largest ? end : largest;
    }
    return largest;
}

static bool was_set(const struct moment *moment, uint32_t clock) {
    for (uint32_t i = 0; i < moment->update_count; i++)
        if (moment->updates[i].clock == clock)
            return true;
    return false;
}

bool draw_lack_of_zone(struct page *page, const struct session *session) {
    if (!session->scene->zone)
        page_paragraph(page, STYLE_DIM, 1, "a stochastic run has no zone");
    return !session->scene->zone;
}

static void draw_real_clocks(struct page *page, const struct session *session) {
    enum { VALUE_WIDTH = 11 };
    const struct snapshot *snapshot = session->scene->moment->snapshot;
    const struct clock_line *lines = session->scene->lines;
    const name_vector *clocks = &session->network->clocks;
    uint32_t names = 0;
    FOR_EACH (name, clocks)
        names = (uint32_t)max64(names, text_width(*name));
    for (uint32_t clock = 1; clock < clocks->count; clock++) {
        const double value = snapshot->state.clocks[clock].value / snapshot->race->concrete.ticks_in_unit;
        if (!page_row(page))
            continue;
        page_move(page, 1);
        draw_name(page, STYLE_PLAIN, clocks->items[clock], 1 + name_column(page, names, VALUE_WIDTH), VALUE_WIDTH);
        page_add(page, STYLE_ACCENT, " = %s", real_text(page->pool, value));
        if (lines && lines[clock].integrated)
            page_add(page, STYLE_DIM, ", ODE");
        else if (lines && lines[clock].rate != 1)
            page_add(page, STYLE_DIM, ", rate %.4g", lines[clock].rate);
    }
}

static void draw_clock_intervals(struct page *page, const struct session *session) {
    const struct scene *scene = session->scene;
    const name_vector *clocks = &session->network->clocks;
    const char **texts = NEW_ARRAY(page->pool, const char *, clocks->count);
    uint32_t names = 0;
    uint32_t values = 0;
    for (uint32_t clock = 1; clock < clocks->count; clock++) {
        texts[clock] = session->mode == MODE_CONCRETE
                           ? string_format(page->pool, "= %s", rational_text(page->pool, scene->runner.clocks[clock]))
                           : interval_text(page->pool, scene->zone, clock, 0);
        names = (uint32_t)max64(names, text_width(clocks->items[clock]));
        values = (uint32_t)max64(values, text_width(texts[clock]));
    }
    names = name_column(page, names, values);
    struct bar bar = {names + values + 3, (uint32_t)max64(0, (int64_t)min64(page->width, 120) - names - values - 3), 0};
    bar.scale = ((double)bar.width - 2) / largest_shown(session);
    for (uint32_t clock = 1; clock < clocks->count; clock++) {
        if (!page_row(page))
            continue;
        page_add(page, STYLE_CHANGED, was_set(scene->moment, clock) ? "*" : " ");
        draw_name(page, was_set(scene->moment, clock) ? STYLE_CHANGED : STYLE_PLAIN, clocks->items[clock], 1 + names,
                  bar.width >= SHORTEST_BAR ? page->width : text_width(texts[clock]));
        page_add(page, STYLE_ACCENT, " %s", texts[clock]);
        if (bar.width >= SHORTEST_BAR)
            draw_bar(page, session, &bar, clock);
    }
}

void draw_clocks(struct page *page, const struct session *session) {
    (run_is_stochastic(&session->run) ? draw_real_clocks : draw_clock_intervals)(page, session);
    if (session->network->clocks.count == 1)
        page_paragraph(page, STYLE_DIM, 1, "none");
}

// Clocks that are all equal read best as one chain.
static void chain_equal_clocks(struct page *page, const struct network *network, constraint_vector *constraints,
                               name_vector *texts) {
    struct text *chains = NEW_ARRAY(page->pool, struct text, network->clocks.count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < constraints->count; i++) {
        const struct constraint first = constraints->items[i];
        const struct constraint second = constraints->items[i + 1 < constraints->count ? i + 1 : i];
        if (first.bound != BOUND_ZERO || second.bound != BOUND_ZERO || first.left != second.right ||
            first.right != second.left) {
            constraints->items[kept++] = first;
            continue;
        }
        chains[first.right].pool = page->pool;
        text_add(&chains[first.right], "%s == ", network->clocks.items[first.left]);
        i++;
    }
    constraints->count = kept;
    for (uint32_t clock = 0; clock < network->clocks.count; clock++)
        if (chains[clock].bytes.count)
            PUSH(page->pool, texts,
                 string_format(page->pool, "%s%s", text_string(&chains[clock]), network->clocks.items[clock]));
}

void draw_zone(struct page *page, const struct session *session) {
    constraint_vector constraints = {0};
    name_vector chains = {0};
    name_vector texts = {0};
    if (draw_lack_of_zone(page, session))
        return;
    zone_minimal_constraints(session->scene->zone, page->pool, &constraints);
    chain_equal_clocks(page, session->network, &constraints, &chains);
    describe_conjunction(page->pool, session->network, (struct constraints){constraints.items, constraints.count},
                         &texts);
    FOR_EACH (chain, &chains)
        PUSH(page->pool, &texts, *chain);
    FOR_EACH (text, &texts) {
        const int first_word = (int)strcspn(*text, " "); // it hangs out, to show where a constraint starts
        page_row(page);
        page_add(page, STYLE_PLAIN, " %.*s ", first_word, *text);
        page_hanging_paragraph(page, STYLE_PLAIN, 3, *text + first_word + 1, true);
    }
    if (texts.count == 0)
        page_paragraph(page, STYLE_DIM, 1, "no constraint");
    page->note = session->scene->moment->frame->delays ? NULL : "time is stopped";
}

void draw_matrix(struct page *page, const struct session *session) {
    enum { NAME_WIDTH = 12, CELL_WIDTH = 8 };
    const struct zone *zone = session->scene->zone;
    const name_vector *clocks = &session->network->clocks;
    if (draw_lack_of_zone(page, session))
        return;
    page->note = "row - column";
    page_header_row(page);
    for (uint32_t j = 0; j < zone->dimension; j++) {
        page_move(page, NAME_WIDTH + 1 + j * (CELL_WIDTH + 1));
        page_field(page, STYLE_STRONG, CELL_WIDTH, clocks->items[j]);
    }
    for (uint32_t i = 0; i < zone->dimension; i++) {
        if (!page_row(page))
            continue;
        page_field(page, STYLE_STRONG, NAME_WIDTH, clocks->items[i]);
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const bound_t bound = zone_at(zone, i, j);
            page_move(page, NAME_WIDTH + 1 + j * (CELL_WIDTH + 1));
            if (i == j || bound == BOUND_INFINITY)
                page_add(page, STYLE_DIM, i == j ? "·" : "inf");
            else
                page_add(page, STYLE_PLAIN, "%s%" PRId64, bound_is_strict(bound) ? "<" : "<=", bound_value(bound));
        }
    }
}
