// The properties and their verdicts.
#include "view/views.h"

// From this size on, each property shows its comment, formula and figures too.
enum { DETAILED_WIDTH = 60, DETAILED_HEIGHT = 14, WORD_WIDTH = 10, LONGEST_REMARK = 24 };

const char *property_word(const struct property *property) {
    if (property->status == STATUS_QUEUED || property->status == STATUS_RUNNING)
        return property->status == STATUS_QUEUED ? "queued" : "checking";
    if (!property->has_result)
        return "-";
    if (property->kind == PROPERTY_SANITY && property->result.verdict <= VERDICT_VIOLATED)
        return property->result.verdict == VERDICT_VIOLATED ? "problem" : "ok";
    if (property->kind == PROPERTY_GOTO && property->result.verdict <= VERDICT_VIOLATED)
        return property->result.verdict == VERDICT_VIOLATED ? "reachable" : "no way";
    return property->result.verdict == VERDICT_BOUND ? property->result.bound : verdict_name(property->result.verdict);
}

const char *property_title(const struct property *property) {
    if (property->kind == PROPERTY_SANITY && property->status == STATUS_ANSWERED)
        return sanity_check_outcome(property->check, property->result.verdict);
    return property->text.name ? property->text.name : property->formula;
}

enum style property_style(const struct property *property) {
    static const enum style styles[] = {
        [VERDICT_SATISFIED] = STYLE_GOOD, [VERDICT_VIOLATED] = STYLE_BAD,        [VERDICT_BOUND] = STYLE_ACCENT,
        [VERDICT_ERROR] = STYLE_BAD,      [VERDICT_UNSUPPORTED] = STYLE_CHANGED, [VERDICT_UNKNOWN] = STYLE_CHANGED,
    };
    if (property->status != STATUS_ANSWERED || property->stale)
        return property->status == STATUS_RUNNING ? STYLE_CHANGED : STYLE_DIM;
    return property->kind == PROPERTY_GOTO ? STYLE_ACCENT : styles[property->result.verdict];
}

static const char *remark(struct pool *pool, const struct checks *checks, const struct property *property) {
    const struct result *result = &property->result;
    if (property->status == STATUS_RUNNING) {
        char *progress = pool_allocate(pool, BUDGET_TEXT_SIZE);
        budget_describe(&checks->budget, progress);
        return progress;
    }
    if (property->stale)
        return "out of date";
    if (property->status != STATUS_ANSWERED)
        return property->text.expected ? string_format(pool, "expect %s", property->text.expected) : "";
    return string_format(pool, "%s%s%s%s%.2f s", property_is_unsaved(property) ? "unsaved, " : "",
                         property_surprises(property) ? "UNEXPECTED, " : "", result->warnings.count ? "warning, " : "",
                         result->trace ? "trace, " : "", result->seconds);
}

static void draw_details(struct page *page, const struct property *property) {
    const uint32_t indent = WORD_WIDTH + 5;
    if (property->text.comment)
        page_paragraph(page, STYLE_PLAIN, indent, property->text.comment);
    if (property->text.name || text_width(property->formula) + indent + LONGEST_REMARK > page->width)
        page_paragraph(page, STYLE_DIM, indent, property->formula);
    FOR_EACH (finding, &property->result.findings)
        page_paragraph(page, STYLE_PLAIN, indent, *finding);
    FOR_EACH (warning, &property->result.warnings)
        page_paragraph(page, STYLE_CHANGED, indent, *warning);
    if (property->has_result && property->result.verdict >= VERDICT_ERROR)
        page_paragraph(page, STYLE_CHANGED, indent, property->result.fault.message);
}

void draw_queries(struct page *page, const struct session *session) {
    static const char *const prefixes[] = {
        [PROPERTY_HERE] = "here ", [PROPERTY_GOTO] = "goto ", [PROPERTY_SANITY] = NULL};
    const struct properties *properties = &session->properties;
    const bool detailed =
        page->width >= DETAILED_WIDTH && page->height >= min64(DETAILED_HEIGHT, properties->items.count + 4);
    int words = detailed ? WORD_WIDTH : 1;
    FOR_EACH (property, &properties->items)
        words = max32(words, min32(WORD_WIDTH, (int)text_width(property_word(*property))));
    for (uint32_t i = 0; i < properties->items.count; i++) {
        const struct property *property = properties->items.items[i];
        page_row(page);
        if (i == properties->selected)
            page_focus(page);
        page_command(page, property->result.trace ? "replay %u" : "check %u", i + 1);
        page_add(page, STYLE_STRONG, "%s%2u ", i == properties->selected ? "▶" : " ", i + 1);
        page_add(page, property_style(property), "%-*s ", words, property_word(property));
        page_add(page, STYLE_PLAIN, "%s%s", prefixes[property->kind] ? prefixes[property->kind] : "",
                 property_title(property));
        if (page->width >= DETAILED_WIDTH || property->stale)
            page_right(page, STYLE_DIM, remark(page->pool, &session->checks, property));
        if (detailed)
            draw_details(page, property);
    }
    const char *summary = properties_summary(page->pool, properties, false);
    if (summary && page->width >= DETAILED_WIDTH) {
        page_header_row(page);
        page_add(page, STYLE_STRONG, " %s", summary);
    }
    if (properties->items.count == 0)
        page_paragraph(page, STYLE_DIM, 1, "Type one at the prompt, such as A[] not deadlock");
}
