#include "view/picture/grid/wording.h"

#include "base/utf8.h"
#include "view/page.h"

// In columns.
enum { WIDE = 34, NARROW = 14, LONGEST_LINE = 60, SHORTENED = 18, SHORTEST = 9 };

enum { MOST_LINES = 8 };

struct parts {
    struct worded_line items[LABEL_KIND_COUNT];
    uint32_t count;
};

static void add_line(struct pool *pool, struct wording *wording, struct worded_line line) {
    PUSH(pool, &wording->lines, line);
    wording->width = max32(wording->width, (int32_t)text_width(line.text));
}

struct wording wording_of_line(struct pool *pool, const char *text) {
    struct wording wording = {.worth = 100};
    add_line(pool, &wording, (struct worded_line){text, false});
    return wording;
}

static void offer(struct pool *pool, wording_vector *wordings, struct wording wording) {
    if (wording.lines.count == 0 || wording.lines.count > MOST_LINES || wording.width > LONGEST_LINE)
        return;
    FOR_EACH (known, wordings)
        if (known->width <= wording.width && known->lines.count <= wording.lines.count)
            return;
    PUSH(pool, wordings, wording);
}

static void offer_stacked(struct pool *pool, wording_vector *wordings, const struct parts *parts, uint32_t width,
                          int32_t worth) {
    struct wording wording = {.worth = worth};
    for (const struct worded_line *part = parts->items; part < parts->items + parts->count; part++) {
        name_vector lines = {0};
        wrap_text(pool, part->text, width, &lines);
        FOR_EACH (line, &lines)
            add_line(pool, &wording, (struct worded_line){*line, part->is_sync});
    }
    offer(pool, wordings, wording);
}

// Puts the first `count` parts on one line, and the others on a second.
static void offer_joined(struct pool *pool, wording_vector *wordings, const struct parts *parts, uint32_t count,
                         int32_t worth) {
    struct wording wording = {.worth = worth};
    struct text line = {.pool = pool};
    for (uint32_t i = 0; i < parts->count; i++) {
        text_separate(&line, "; ");
        text_add(&line, "%s", parts->items[i].text);
        if (i + 1 != count && i + 1 != parts->count)
            continue;
        add_line(pool, &wording, (struct worded_line){text_string(&line), parts->items[i].is_sync});
        line = (struct text){.pool = pool};
    }
    offer(pool, wordings, wording);
}

static void offer_shapes(struct pool *pool, wording_vector *wordings, const struct parts *parts, int32_t worth) {
    offer_stacked(pool, wordings, parts, WIDE, worth);
    offer_stacked(pool, wordings, parts, NARROW, worth);
    offer_joined(pool, wordings, parts, parts->count - 1, worth);
    offer_joined(pool, wordings, parts, parts->count, worth);
}

static const char *with_ellipsis(struct pool *pool, const char *text, uint32_t most) {
    uint32_t length = 0;
    for (uint32_t count = 0, character = 0; text[length] && count < most; count++)
        length += (uint32_t)max64(1, utf8_decode(text + length, &character));
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return string_format(pool, "%.*s…", (int)length, text);
}

static void offer_shortened(struct pool *pool, wording_vector *wordings, struct worded_line part, uint32_t most,
                            int32_t worth) {
    struct wording wording = {.worth = worth};
    add_line(pool, &wording, (struct worded_line){with_ellipsis(pool, part.text, most), part.is_sync});
    offer(pool, wordings, wording);
}

static struct parts parts_of(struct pool *pool, const struct diagram_arc *arc, enum label_kind first,
                             enum label_kind last) {
    struct parts parts = {.count = 0};
    for (enum label_kind kind = first; kind <= last; kind++)
        if (arc->labels[kind].lines.count)
            parts.items[parts.count++] =
                (struct worded_line){string_join(pool, &arc->labels[kind].lines, " "), kind == LABEL_KIND_SYNC};
    return parts;
}

// The guard and the synchronisation say when an edge is taken, so they are the last to go.
static wording_vector word_arc(struct pool *pool, const struct diagram_arc *arc) {
    wording_vector wordings = {0};
    const struct parts all = parts_of(pool, arc, LABEL_KIND_SELECT, LABEL_KIND_WEIGHT);
    struct parts conditions = parts_of(pool, arc, LABEL_KIND_GUARD, LABEL_KIND_SYNC);
    if (all.count == 0)
        return wordings;
    const struct worded_line main =
        conditions.count ? conditions.items[conditions.count - 1] : all.items[all.count - 1];
    offer_shapes(pool, &wordings, &all, 100);
    if (conditions.count && conditions.count < all.count) {
        conditions.items[conditions.count - 1].text = with_ellipsis(pool, main.text, NONE);
        offer_shapes(pool, &wordings, &conditions, 75);
    }
    offer_shortened(pool, &wordings, main, SHORTENED, 55);
    offer_shortened(pool, &wordings, main, SHORTEST, 35);
    return wordings;
}

static wording_vector word_text(struct pool *pool, const char *text) {
    wording_vector wordings = {0};
    const struct parts parts = {{{text, false}}, 1};
    offer_shapes(pool, &wordings, &parts, 100);
    offer_shortened(pool, &wordings, parts.items[0], SHORTEST, 35);
    return wordings;
}

struct wordings wordings_of(struct pool *pool, const struct diagram *diagram) {
    const struct wordings wordings = {NEW_ARRAY(pool, wording_vector, diagram->arcs.count),
                                      NEW_ARRAY(pool, wording_vector, diagram->nodes.count),
                                      NEW_ARRAY(pool, wording_vector, diagram->nodes.count)};
    for (uint32_t i = 0; i < diagram->arcs.count; i++)
        wordings.arcs[i] = word_arc(pool, &diagram->arcs.items[i]);
    for (uint32_t i = 0; i < diagram->nodes.count; i++) {
        const struct diagram_node *node = &diagram->nodes.items[i];
        if (node->name[0])
            wordings.names[i] = word_text(pool, node->name);
        if (node->detail.lines.count)
            wordings.invariants[i] =
                word_text(pool, string_format(pool, "{%s}", string_join(pool, &node->detail.lines, " ")));
    }
    return wordings;
}
