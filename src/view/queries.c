// The properties and their verdicts.
#include "view/views.h"

#include <string.h>

// From this size on, each property shows its comment, formula and figures too.
enum { DETAILED_WIDTH = 60, DETAILED_HEIGHT = 14, WORD_WIDTH = 10, LONGEST_REMARK = 24 };

const char *property_word(const struct property *property) {
    if (property->status == STATUS_QUEUED || property->status == STATUS_RUNNING)
        return property->status == STATUS_QUEUED   ? "queued"
               : property->certification.is_latest ? "certifying"
                                                   : "checking";
    if (!property->has_result)
        return "-";
    if (property->kind == PROPERTY_SANITY && property->result.verdict <= VERDICT_VIOLATED)
        return property->result.verdict == VERDICT_VIOLATED ? "problem" : "ok";
    if (property->kind == PROPERTY_GOTO && property->result.verdict <= VERDICT_VIOLATED)
        return property->result.verdict == VERDICT_VIOLATED ? "reachable" : "no way";
    if (property->result.verdict == VERDICT_ESTIMATE && property->estimate_value)
        return property->estimate_value;
    return property->result.verdict == VERDICT_BOUND ? property->result.bound : verdict_name(property->result.verdict);
}

const char *property_title(const struct property *property) {
    if (property->kind == PROPERTY_SANITY && property->status == STATUS_ANSWERED)
        return sanity_check_outcome(property->check, property->result.verdict);
    return property->text.name ? property->text.name : property->formula;
}

enum style property_style(const struct property *property) {
    static const enum style styles[] = {
        [VERDICT_SATISFIED] = STYLE_GOOD,  [VERDICT_VIOLATED] = STYLE_BAD,        [VERDICT_BOUND] = STYLE_ACCENT,
        [VERDICT_ERROR] = STYLE_BAD,       [VERDICT_UNSUPPORTED] = STYLE_CHANGED, [VERDICT_UNKNOWN] = STYLE_CHANGED,
        [VERDICT_ESTIMATE] = STYLE_ACCENT,
    };
    if (property->status != STATUS_ANSWERED || property->stale)
        return property->status == STATUS_RUNNING ? STYLE_CHANGED : STYLE_DIM;
    return property->kind == PROPERTY_GOTO ? STYLE_ACCENT : styles[property->result.verdict];
}

const char *property_estimate_text(struct pool *pool, const struct property *property) {
    if (property->result.verdict == VERDICT_ESTIMATE)
        return property->estimate_basis;
    return string_format(pool, "%s %s, %s", property->result.verdict == VERDICT_UNKNOWN ? "so far" : "about",
                         property->estimate_value, property->estimate_basis);
}

// An estimate needs the room more than the rate of runs does.
static const char *progress_text(struct pool *pool, const struct budget *budget) {
    char *progress = pool_allocate(pool, BUDGET_TEXT_SIZE);
    const bool samples = budget->runs;
    budget_describe(budget, progress);
    char *rate = strrchr(progress, ',');
    if (samples && rate)
        *rate = '\0';
    return progress;
}

static const char *remark(struct pool *pool, const struct checks *checks, const struct property *property) {
    const struct result *result = &property->result;
    if (property->status == STATUS_RUNNING)
        return progress_text(pool, &checks->budget);
    if (property->stale)
        return "out of date";
    if (property->status != STATUS_ANSWERED)
        return property->text.expected ? string_format(pool, "expect %s", property->text.expected) : "";
    if (property->estimate_value)
        return string_format(pool, "%s%s%s", property_surprises(property) ? "UNEXPECTED, " : "",
                             result->warnings.count ? "warning, " : "", property_estimate_text(pool, property));
    return string_format(pool, "%s%s%s%s%s%.2f s", property_is_certified(property) ? "certified, " : "",
                         property_is_unsaved(property) ? "unsaved, " : "",
                         property_surprises(property) ? "UNEXPECTED, " : "", result->warnings.count ? "warning, " : "",
                         result->trace    ? "trace, "
                         : property->game ? "game, "
                                          : "",
                         result->seconds);
}

// Figures are of no use when cut, so the formula gives way to them, and then the number of runs.
static void draw_remark(struct page *page, const struct checks *checks, const struct property *property) {
    const char *text = remark(page->pool, checks, property);
    const bool has_figures =
        property->status == STATUS_RUNNING ? checks->budget.runs : property->estimate_value != NULL;
    const uint32_t room = page->width * 2 / 3;
    const char *last = strrchr(text, ',');
    if (has_figures && last && text_width(text) > room)
        text = string_copy(page->pool, text, (size_t)(last - text));
    if (has_figures)
        page_right_within(page, STYLE_DIM, text, room);
    else
        page_right(page, STYLE_DIM, text);
}

static const char *command_for(const struct property *property, bool is_selected) {
    if (property->result.estimate && !is_selected)
        return "plots";
    return property_has_run(property) ? "replay" : "check";
}

static void draw_details(struct page *page, const struct property *property) {
    const uint32_t indent = WORD_WIDTH + 5;
    if (property->text.comment)
        page_paragraph(page, STYLE_PLAIN, indent, property->text.comment);
    if (property->text.name || text_width(property->formula) + indent + LONGEST_REMARK > page->width)
        page_paragraph(page, STYLE_DIM, indent, property->formula);
    if (property->stale && property->estimate_value)
        page_paragraph(page, STYLE_DIM, indent, property_estimate_text(page->pool, property));
    const name_vector *findings = &property->result.findings;
    for (uint32_t i = property_first_finding(property); i < findings->count; i++)
        page_paragraph(page, STYLE_PLAIN, indent, findings->items[i]);
    for (uint32_t i = 0; property_is_certified(property) && i < property->certification.result.findings.count; i++)
        page_paragraph(page, STYLE_GOOD, indent, property->certification.result.findings.items[i]);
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
    bool has_marks = false;
    FOR_EACH (property, &properties->items) {
        words = max32(words, min32(WORD_WIDTH, (int)text_width(property_word(*property))));
        has_marks |= property_is_certified(*property);
    }
    for (uint32_t i = 0; i < properties->items.count; i++) {
        const struct property *property = properties->items.items[i];
        page_row(page);
        if (i == properties->selected)
            page_focus(page);
        page_command(page, "%s %u", command_for(property, i == properties->selected), i + 1);
        page_add(page, STYLE_STRONG, "%s%2u ", i == properties->selected ? "▶" : " ", i + 1);
        page_add(page, property_style(property), "%-*s%s", words, property_word(property),
                 property_is_certified(property) ? "✓" : " ");
        page_move(page, page->column + has_marks);
        page_add(page, STYLE_PLAIN, "%s%s", prefixes[property->kind] ? prefixes[property->kind] : "",
                 property_title(property));
        if (page->width >= DETAILED_WIDTH || property->stale)
            draw_remark(page, &session->checks, property);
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
