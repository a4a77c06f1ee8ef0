// The processes and the enabled transitions. A star marks what the last step changed.
#include "sim/probe.h"
#include "step/describe.h"
#include "view/views.h"

static bool took_part(const struct session *session, uint32_t process) {
    const struct moment *moment = session->scene->moment;
    for (uint32_t i = 0; i < moment->edge_count; i++)
        if (session->network->edges.items[moment->edges[i]].process == process)
            return true;
    return false;
}

uint32_t name_column(const struct page *page, uint32_t longest_name, uint32_t longest_value) {
    const int64_t room = (int64_t)page->width - 2;
    return (uint32_t)max64(4, min64(longest_name, room - min64(longest_value, room / 2)));
}

void draw_name(struct page *page, enum style style, const char *name, uint32_t end, uint32_t value_width) {
    const int64_t aligned = max64(1, (int64_t)end - page->column);
    const int64_t room = (int64_t)page->width - page->column - 1 - value_width;
    const int64_t whole = text_width(name);
    page_field(page, style, (uint32_t)(whole <= room ? min64(max64(whole, aligned), room) : max64(aligned, room)),
               name);
}

void draw_processes(struct page *page, const struct session *session) {
    static const char *const urgencies[] = {"", " (urgent)", " (committed)"};
    const struct network *network = session->network;
    uint32_t longest_name = 0;
    uint32_t longest_location = 0;
    FOR_EACH (process, &network->processes)
        longest_name = (uint32_t)max64(longest_name, text_width(process->name));
    FOR_EACH (location, &network->locations)
        longest_location = (uint32_t)max64(longest_location, text_width(location->name));
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const struct location *location =
            &network->locations.items[state_location(network, session->scene->moment->state, process)];
        const bool moved = took_part(session, process);
        page_row(page);
        if (moved && page->focus == NONE)
            page_focus(page);
        page_command(page, "process %s", network->processes.items[process].name);
        page_add(page, STYLE_CHANGED, moved ? "*" : " ");
        draw_name(page, STYLE_PLAIN, network->processes.items[process].name,
                  1 + name_column(page, longest_name, longest_location), text_width(location->name));
        page_add(page, moved ? STYLE_CHANGED : STYLE_ACCENT, " %s", location->name);
        page_add(page, STYLE_DIM, "%s", urgencies[location->urgency]);
    }
}

// Goes on in the current row if there is room.
static void add_item(struct page *page, bool has_changed, const char *text, uint32_t *column) {
    const uint32_t width = text_width(text) + 2;
    if (*column == 0 || *column + width > page->width) {
        page_row(page);
        *column = 0;
    }
    page_add(page, has_changed ? STYLE_CHANGED : STYLE_PLAIN, "%s%s ", has_changed ? "*" : " ", text);
    *column += width;
}

static void add_variables(struct page *page, const struct session *session, bool changed, uint32_t *column) {
    const struct network *network = session->network;
    const struct scene *scene = session->scene;
    const index_vector slots = moment_variables(page->pool, network, scene->moment);
    FOR_EACH (slot, &slots)
        if (changed == (scene->before && moments_differ(network, scene->before, scene->moment, *slot)))
            add_item(page, changed,
                     string_format(page->pool, "%s=%s", network->program.slots.items[*slot].name,
                                   moment_value_text(page->pool, network, scene->moment, *slot)),
                     column);
}

// All in little room: the locations, the clocks, and the variables that changed
// before the others.
void draw_state(struct page *page, const struct session *session) {
    const struct network *network = session->network;
    const struct scene *scene = session->scene;
    uint32_t column = 0;
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (!network_lacks_process(network, process))
            add_item(page, took_part(session, process),
                     describe_location(page->pool, network, state_location(network, scene->moment->state, process)),
                     &column);
    column = 0;
    for (uint32_t clock = 1; scene->zone && clock < network->clocks.count; clock++)
        add_item(page, false,
                 session->mode == MODE_CONCRETE ? string_format(page->pool, "%s=%s", network->clocks.items[clock],
                                                                rational_text(page->pool, scene->runner.clocks[clock]))
                                                : string_format(page->pool, "%s in %s", network->clocks.items[clock],
                                                                interval_text(page->pool, scene->zone, clock, 0)),
                 &column);
    column = 0;
    add_variables(page, session, true, &column);
    add_variables(page, session, false, &column);
}

static const char *timing_text(struct page *page, const struct session *session, const struct transition *transition) {
    if (transition->faulty)
        return "ERROR if taken";
    if (session->mode == MODE_CONCRETE || run_is_stochastic(&session->run))
        return string_format(page->pool, "after %s", window_text(page->pool, &transition->window));
    const char *condition = condition_text(page->pool, session->network, transition->enabling, session->scene->zone);
    return condition[0] ? string_format(page->pool, "when %s", condition) : "";
}

void draw_transitions(struct page *page, const struct session *session) {
    const struct scene *scene = session->scene;
    uint32_t labels = 0;
    FOR_EACH (transition, &scene->transitions)
        labels = (uint32_t)max64(labels, min64(text_width(transition->label), page->width / 4));
    if (session->stuck) {
        page_header_row(page);
        page_add(page, STYLE_BAD, "! %s", session->stuck);
    }
    for (uint32_t i = 0; i < scene->transitions.count; i++) {
        const struct transition *transition = &scene->transitions.items[i];
        const bool visible = page_row(page);
        if (i == session->selected)
            page_focus(page);
        if (!visible)
            continue;
        page_command(page, i == session->selected ? "step %u" : "pick %u", i + 1);
        page_add(page, STYLE_STRONG, "%s%2u ", i == session->selected ? "▶" : " ", i + 1);
        page_field(page, STYLE_ACCENT, labels, transition->label);
        page_add(page, STYLE_PLAIN, "%s%s", labels ? " " : "",
                 describe_edges(page->pool, session->network, transition->edges, transition->edge_count));
        page_right(page, transition->faulty ? STYLE_BAD : STYLE_CHANGED, timing_text(page, session, transition));
        if (i == session->selected)
            page_highlight(page, STYLE_SELECTED);
    }
    page->note = string_format(page->pool, scene->onward == NONE ? "%u enabled" : "%u enabled, the run takes %u",
                               scene->transitions.count, scene->onward + 1);
}
