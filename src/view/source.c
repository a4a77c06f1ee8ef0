#include "view/source.h"

#include "model/transcript.h"
#include "view/views.h"

#include <string.h>

struct span source_place(const struct session *session) {
    const struct network *network = session->network;
    const struct transition *selection = session_selection(session);
    const uint32_t process = session_drawn_process(session);
    for (uint32_t i = 0; selection && i < selection->edge_count; i++)
        if (network->edges.items[selection->edges[i]].process == process)
            return span_in_file(network->edges.items[selection->edges[i]].span);
    return span_in_file(network->locations.items[state_location(network, session->scene->moment->state, process)].span);
}

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high) {
    return (uint32_t)max64(low, min64(value, high));
}

static void draw_file(struct page *page, const struct source *source, struct span place) {
    const char *text = source->text;
    for (uint32_t start = 0, number = 1; start < source->length; number++) {
        const uint32_t end = start + (uint32_t)strcspn(text + start, "\n");
        const uint32_t first = clamp(place.offset, start, end);
        const uint32_t last = clamp(place.offset + place.length, start, end);
        const bool visible = page_row(page);
        if (place.offset >= start && place.offset <= end) {
            page_focus(page);
            page->note = string_format(page->pool, "line %u", number);
        }
        if (visible) {
            page_add(page, first < last ? STYLE_CHANGED : STYLE_DIM, "%s%3u ", first < last ? "▶" : " ", number);
            page_add(page, STYLE_PLAIN, "%.*s", (int)(first - start), text + start);
            page_add(page, STYLE_CHANGED, "%.*s", (int)(last - first), text + first);
            page_add(page, STYLE_PLAIN, "%.*s", (int)(end - last), text + last);
        }
        start = end + 1;
    }
}

static void draw_transcript(struct page *page, const struct transcript *transcript, struct span place) {
    int width = 3;
    for (uint32_t rest = transcript->lines.count ? LAST(&transcript->lines).number / 1000 : 0; rest > 0; rest /= 10)
        width++;
    FOR_EACH (line, &transcript->lines) {
        const bool is_marked = line->owner == place.offset;
        const bool visible = page_row(page);
        if (is_marked && !page->note) {
            page_focus(page);
            page->note = string_format(page->pool, "line %u", line->number);
        }
        if (visible) { // with a precision of 0, the number 0 is blank
            page_add(page, is_marked ? STYLE_CHANGED : STYLE_DIM, "%s%*.0u ", is_marked ? "▶" : " ", width,
                     line->number);
            page_add(page, is_marked ? STYLE_CHANGED : STYLE_PLAIN, "%s", line->text);
        }
    }
}

void draw_source(struct page *page, const struct session *session) {
    const struct network *network = session->network;
    if (network->transcript)
        draw_transcript(page, network->transcript, source_place(session));
    else
        draw_file(page, network->source, source_place(session));
}
