// The variables. If they do not all fit, those that the last step changed come first, then those that the query reads,
// and the rest are folded by process, struct and array.
#include "sim/probe.h"
#include "view/views.h"

#include <string.h>

enum { VALUE_WIDTH = 6 };

struct listing {
    struct page *page;
    const struct session *session;
    index_vector slots;
    uint32_t names; // the width of their column
};

// Some of the network's variables, whose names all start with the same `prefix` bytes.
struct group {
    uint32_t first, end;
    size_t prefix;
};

struct watch_drawing {
    struct page *page;
    const struct session *session;
    const struct watch *watch;
};

static void draw_watch_value(void *argument) {
    const struct watch_drawing *drawing = argument;
    const struct session *session = drawing->session;
    const struct watch *watch = drawing->watch;
    struct pool *pool = drawing->page->pool;
    page_add(drawing->page, STYLE_STRONG, "%s",
             session->scene->moment->snapshot
                 ? snapshot_probe_text(pool, watch->probe, (struct span){watch->text, 0, watch->text->length},
                                       session->scene->moment)
                 : probe_text(pool, watch->probe, session->scene, session->mode));
}

void draw_watches(struct page *page, const struct session *session) {
    FOR_EACH (watch, &session->watches) {
        struct diagnostic fault;
        diagnostic_set(&fault, FAULT_INPUT, "does not fit the model");
        page_header_row(page);
        page_add(page, STYLE_ACCENT, "▶%s: ", watch->text->text);
        if ((!watch->probe && !run_is_stochastic(&session->run)) ||
            !pool_try(page->pool, draw_watch_value, &(struct watch_drawing){page, session, watch}, &fault))
            page_add(page, STYLE_BAD, "%s", fault.message);
    }
}

static uint32_t slot_of(const struct listing *listing, uint32_t variable) {
    return listing->slots.items[variable];
}

static const char *name_of(const struct listing *listing, uint32_t variable) {
    return listing->session->network->program.slots.items[slot_of(listing, variable)].name;
}

static const char *value_in(const struct listing *listing, const struct moment *moment, uint32_t variable) {
    return moment_value_text(listing->page->pool, listing->session->network, moment, slot_of(listing, variable));
}

static bool has_changed(const struct listing *listing, uint32_t variable) {
    const struct network *network = listing->session->network;
    const struct scene *scene = listing->session->scene;
    const uint32_t slot = slot_of(listing, variable);
    return scene->before && moments_differ(network, scene->before, scene->moment, slot);
}

static bool is_read_by_query(const struct listing *listing, uint32_t variable) {
    const struct session *session = listing->session;
    const uint32_t slot = slot_of(listing, variable);
    if (session->run.explanation)
        return explanation_watches(session->run.explanation, slot);
    if (!session->checks.read || session->network->packing_of[slot] == NONE)
        return false;
    const struct packing *packing = &session->network->packings.items[session->network->packing_of[slot]];
    return session->checks.read[packing->word] >> packing->shift & packing->mask;
}

static bool is_any(const struct listing *listing, struct group group, bool (*is)(const struct listing *, uint32_t)) {
    for (uint32_t variable = group.first; variable < group.end; variable++)
        if (is(listing, variable))
            return true;
    return false;
}

// Without the first `skipped` bytes of its name, which the row of its group shows.
static void draw_variable(const struct listing *listing, uint32_t variable, size_t skipped, uint32_t depth) {
    struct page *page = listing->page;
    const struct scene *scene = listing->session->scene;
    if (!page_row(page))
        return;
    const bool changed = has_changed(listing, variable);
    const char *name = name_of(listing, variable);
    const char *value = value_in(listing, scene->moment, variable);
    page_command(page, "watch %s", name);
    page_add(page, STYLE_CHANGED, "%s%*s", changed ? "*" : " ", (int)depth, "");
    draw_name(page,
              changed                               ? STYLE_CHANGED
              : is_read_by_query(listing, variable) ? STYLE_STRONG
                                                    : STYLE_PLAIN,
              name + skipped, listing->names + 1, text_width(value));
    page_add(page, changed ? STYLE_CHANGED : STYLE_ACCENT, " %s", value);
    const char *old = changed ? value_in(listing, scene->before, variable) : NULL;
    if (old && page->column + text_width(" was ") + text_width(old) <= page->width)
        page_add(page, STYLE_DIM, " was %s", old);
}

// The part of `outer` that starts at `first` and agrees in the next piece of the name, such as "P(1)", ".s" or "[2]".
static struct group next_group(const struct listing *listing, struct group outer, uint32_t first) {
    const char *name = name_of(listing, first);
    const size_t start = outer.prefix + (name[outer.prefix] != '\0');
    struct group group = {first, first + 1, start + strcspn(name + start, ".[")};
    while (name[group.prefix] && group.end < outer.end &&
           strncmp(name_of(listing, group.end), name, group.prefix + 1) == 0)
        group.end++;
    return group;
}

static bool is_expanded(const struct listing *listing, struct group group) {
    FOR_EACH (name, &listing->session->expanded)
        if (!(*name)[0] ||
            (strncmp(*name, name_of(listing, group.first), group.prefix) == 0 && strchr(".[", (*name)[group.prefix])))
            return true;
    return false;
}

// An array's values stand alone, and a member's after its name. They stop where the row does.
static void draw_values(const struct listing *listing, struct group group) {
    struct page *page = listing->page;
    for (uint32_t variable = group.first; variable < group.end && page->column <= page->width; variable++) {
        const char *rest = name_of(listing, variable) + group.prefix;
        page_add(page, STYLE_DIM, rest[0] == '.' ? " %s=" : " ", rest + 1);
        page_add(page, has_changed(listing, variable) ? STYLE_CHANGED : STYLE_ACCENT, "%s",
                 value_in(listing, listing->session->scene->moment, variable));
    }
}

static void draw_group(const struct listing *listing, struct group group, size_t skipped, uint32_t depth) {
    struct page *page = listing->page;
    const char *name = name_of(listing, group.first);
    if (group.end == group.first + 1) {
        draw_variable(listing, group.first, skipped, depth);
        return;
    }
    const bool expanded = is_expanded(listing, group);
    if (page_row(page)) {
        page_command(page, "expand %.*s", (int)group.prefix, name);
        page_add(page, STYLE_DIM, "%*s%s", (int)depth, "", expanded ? "-" : "+");
        page_add(page, is_any(listing, group, is_read_by_query) ? STYLE_STRONG : STYLE_PLAIN, "%.*s",
                 (int)(group.prefix - skipped), name + skipped);
        if (!expanded)
            draw_values(listing, group);
    }
    for (uint32_t first = group.first; expanded && first < group.end;) {
        const struct group part = next_group(listing, group, first);
        draw_group(listing, part, group.prefix, depth + 1);
        first = part.end;
    }
}

static void draw_groups(const struct listing *listing, struct group all, bool read_by_query) {
    for (uint32_t first = 0; first < all.end;) {
        const struct group group = next_group(listing, all, first);
        const bool is_shown_above = group.end == first + 1 && has_changed(listing, first);
        if (!is_shown_above && is_any(listing, group, is_read_by_query) == read_by_query)
            draw_group(listing, group, 0, 0);
        first = group.end;
    }
}

void draw_variables(struct page *page, const struct session *session) {
    struct listing listing = {page, session, moment_variables(page->pool, session->network, session->scene->moment), 0};
    const struct group all = {0, listing.slots.count, 0};
    draw_watches(page, session);
    const bool fits = all.end + page->header.count <= page->height;
    for (uint32_t variable = 0; variable < all.end; variable++)
        if (fits || !strpbrk(name_of(&listing, variable), ".["))
            listing.names = (uint32_t)max64(listing.names, text_width(name_of(&listing, variable)));
    listing.names = name_column(page, listing.names, VALUE_WIDTH);
    for (uint32_t variable = 0; variable < all.end; variable++)
        if (fits || has_changed(&listing, variable))
            draw_variable(&listing, variable, 0, 0);
    if (!fits) {
        draw_groups(&listing, all, true);
        draw_groups(&listing, all, false);
    }
    if (all.end == 0)
        page_paragraph(page, STYLE_DIM, 1, "none");
    page->focus = 0;
}
