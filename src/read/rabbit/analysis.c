// Rabbit's analysis language. Regions are kept as formulas, and each test for emptiness becomes a query that knows
// what to print for either answer.
#include "base/text.h"
#include "model/formula.h"
#include "read/rabbit/model.h"
#include "read/syntax/expression.h"

#include <string.h>

enum { LONGEST_FORMULA = 1 << 20 };

enum anchor { ANCHOR_NONE, ANCHOR_INITIAL, ANCHOR_REACHED };

// The states that satisfy `formula`, among all, among the initial ones, or among those that are reached from initial
// ones that satisfy `origin`. NULL is true.
struct region {
    enum anchor anchor;
    const char *formula, *origin;
    bool backward, defined;
};

struct analysis {
    struct pool *pool;
    struct parser *parser;
    struct elaborator *elaborator;
    query_text_vector *queries;
    struct interner names;
    VECTOR(struct region) regions;
};

_Noreturn static void beyond_reach(const struct analysis *analysis, const struct token *token) {
    refuse_at(
        analysis->pool, token->span,
        "test whether a condition meets what is reached from INITIALREGION, or what reaches it meets INITIALREGION",
        "this use of '%s' is not supported", token->text);
}

static const char *joined(const struct analysis *analysis, const char *left, const char *sign, const char *right) {
    if (!left || !right)
        return string_equal(sign, "or") ? NULL : left ? left : right;
    if (strlen(left) + strlen(right) > LONGEST_FORMULA)
        beyond_reach(analysis, parser_peek(analysis->parser, 0));
    return string_format(analysis->pool, "(%s %s %s)", left, sign, right);
}

static const char *negation(const struct analysis *analysis, const char *formula) {
    return formula ? string_format(analysis->pool, "(not %s)", formula) : "false";
}

static uint32_t region_named(const struct analysis *analysis, const struct token *token) {
    return interner_find(&analysis->names, token->text, strlen(token->text));
}

// Whether the brackets that open here hold more than a condition on states.
static bool brackets_hold_region(const struct analysis *analysis) {
    for (uint32_t ahead = 1, depth = 1; depth > 0 && parser_peek(analysis->parser, ahead)->kind != TOKEN_END; ahead++) {
        const struct token *token = parser_peek(analysis->parser, ahead);
        depth += token_is_among(token, "(");
        depth -= token_is_among(token, ")");
        if (region_named(analysis, token) != NONE ||
            token_is_among(token, "INITIALREGION REACH INTERSECT UNION DIFFERENCE COMPLEMENT"))
            return true;
    }
    return false;
}

static struct region parse_region(struct analysis *analysis);

static struct region parse_reach(struct analysis *analysis, const struct token *first) {
    struct parser *parser = analysis->parser;
    parser_expect(parser, "FROM");
    const struct region from = parse_region(analysis);
    const bool backward = parser_accept(parser, "BACKWARD");
    if (!backward && !parser_accept(parser, "FORWARD"))
        parser_fail(parser, "FORWARD or BACKWARD", "FORWARD BACKWARD");
    if (parser_sees(parser, "IN") || from.anchor == ANCHOR_REACHED || (from.anchor == ANCHOR_NONE && !backward))
        beyond_reach(analysis, parser_sees(parser, "IN") ? parser_peek(parser, 0) : first);
    if (from.anchor == ANCHOR_NONE)
        return (struct region){ANCHOR_NONE,
                               string_format(analysis->pool, "(EF %s)", from.formula ? from.formula : "true"), NULL,
                               true, true};
    if (backward)
        build_warning(analysis->elaborator->builder, parser_since(parser, first),
                      "for what reaches a region, write REACH FROM that region BACKWARD",
                      "this is taken to mean the states reached from the initial ones, decided by the backward engine");
    return (struct region){ANCHOR_REACHED, NULL, from.formula, backward, true};
}

static struct region parse_operand(struct analysis *analysis) {
    struct parser *parser = analysis->parser;
    const struct token *first = parser_peek(parser, 0);
    const uint32_t variable = parser_is(parser, 1, ".") ? NONE : region_named(analysis, first);
    if (token_is_among(first, "PRE POST") && parser_is(parser, 1, "("))
        beyond_reach(analysis, first);
    if (parser_accept(parser, "INITIALREGION"))
        return (struct region){.anchor = ANCHOR_INITIAL, .defined = true};
    if (parser_accept(parser, "REACH"))
        return parse_reach(analysis, first);
    if (variable != NONE && !analysis->regions.items[variable].defined)
        fail_at(analysis->pool, first->span, "assign it first, outside any IF",
                "the region '%s' has no sure value here", first->text);
    if (variable != NONE && parser_next(parser))
        return analysis->regions.items[variable];
    const bool complement = parser_accept(parser, "COMPLEMENT");
    if (!complement && !(parser_sees(parser, "(") && brackets_hold_region(analysis))) {
        const struct syntax *condition = parse_operators(parser, PRECEDENCE_BIT_OR);
        rabbit_condition(analysis->elaborator, condition, "a region");
        return (struct region){.formula =
                                   string_format(analysis->pool, condition->flags & FLAG_BRACKETED ? "%s" : "(%s)",
                                                 query_text_tidy(analysis->pool, condition->span)),
                               .defined = true};
    }
    parser_expect(parser, "(");
    struct region inner = parse_region(analysis);
    parser_expect(parser, ")");
    if (complement && inner.anchor != ANCHOR_NONE)
        beyond_reach(analysis, first);
    inner.formula = complement ? negation(analysis, inner.formula) : inner.formula;
    return inner;
}

static struct region parse_intersection(struct analysis *analysis) {
    struct region left = parse_operand(analysis);
    while (token_is_among(parser_peek(analysis->parser, 0), "INTERSECT AND DIFFERENCE")) {
        const struct token *sign = parser_next(analysis->parser);
        const struct region right = parse_operand(analysis);
        const bool difference = token_is_among(sign, "DIFFERENCE");
        if (right.anchor != ANCHOR_NONE && (left.anchor != ANCHOR_NONE || difference))
            beyond_reach(analysis, sign);
        const struct region *anchored = right.anchor == ANCHOR_NONE ? &left : &right;
        left = (struct region){
            anchored->anchor,
            joined(analysis, left.formula, "and", difference ? negation(analysis, right.formula) : right.formula),
            anchored->origin, left.backward || right.backward, true};
    }
    return left;
}

static struct region parse_region(struct analysis *analysis) {
    parser_descend(analysis->parser);
    struct region left = parse_intersection(analysis);
    while (token_is_among(parser_peek(analysis->parser, 0), "UNION OR")) {
        const struct token *sign = parser_next(analysis->parser);
        const struct region right = parse_intersection(analysis);
        if (left.anchor != right.anchor || left.origin != right.origin)
            beyond_reach(analysis, sign);
        left.formula = joined(analysis, left.formula, "or", right.formula);
    }
    parser_ascend(analysis->parser);
    return left;
}

// Adds the query that a region is empty.
static void add_emptiness(struct analysis *analysis, const struct token *test, struct region region,
                          struct query_text query) {
    if (region.anchor == ANCHOR_NONE)
        beyond_reach(analysis, test);
    const char *text = string_format(analysis->pool, "%snot %s", region.anchor == ANCHOR_REACHED ? "AG " : "",
                                     region.formula ? region.formula : "true");
    const struct source *source =
        source_from_string(analysis->pool, "analysis",
                           region.origin ? string_format(analysis->pool, "%s imply %s", region.origin, text) : text);
    query.span = (struct span){source, 0, source->length};
    query.backward = region.backward;
    PUSH(analysis->pool, analysis->queries, query);
}

static const char *parse_commands(struct analysis *analysis, struct query_text condition);

static void append_printed(struct analysis *analysis, const char **printed, const char *before, const char *after) {
    *printed = string_format(analysis->pool, "%s%s%s", before, *printed ? *printed : "", after);
}

// What a branch assigns is not known after it.
static void parse_branch(struct analysis *analysis, uint32_t query, bool satisfied) {
    const struct region *before = COPY_ARRAY(analysis->pool, analysis->regions.items, analysis->regions.count);
    parser_expect(analysis->parser, "{");
    const char *printed = parse_commands(analysis, (struct query_text){.follows = query + 1, .follows_if = satisfied});
    append_printed(analysis, &analysis->queries->items[query].printed[satisfied], "", printed);
    for (uint32_t i = 0; i < analysis->regions.count; i++) {
        struct region *region = &analysis->regions.items[i];
        region->defined = before[i].defined && region->formula == before[i].formula &&
                          region->anchor == before[i].anchor && region->origin == before[i].origin;
    }
}

static void parse_if(struct analysis *analysis, struct query_text condition) {
    struct parser *parser = analysis->parser;
    parser_expect(parser, "(");
    const bool negated = parser_accept(parser, "NOT");
    const bool bracketed = negated && parser_accept(parser, "(");
    const struct token *test = parser_peek(parser, 0);
    if (!parser_accept(parser, "EMPTY"))
        beyond_reach(analysis, test);
    parser_expect(parser, "(");
    add_emptiness(analysis, test, parse_region(analysis), condition);
    for (uint32_t closing = 0; closing < 2U + bracketed; closing++)
        parser_expect(parser, ")");
    const uint32_t query = analysis->queries->count - 1;
    parse_branch(analysis, query, !negated);
    if (parser_accept(parser, "ELSE"))
        parse_branch(analysis, query, negated);
}

static void parse_print(struct analysis *analysis, struct text *printed) {
    while (!parser_accept(analysis->parser, ";")) {
        const struct token *token = parser_next(analysis->parser);
        if (token->kind == TOKEN_STRING)
            text_add(printed, "%s", string_tidy(analysis->pool, token->text + 1, strlen(token->text) - 2));
        else if (!token_is_among(token, "ENDL ,"))
            refuse_at(analysis->pool, token->span, "print text in quotes; the simulator shows states",
                      "only text can be printed");
    }
    text_add(printed, "\n");
}

static void parse_assignment(struct analysis *analysis) {
    const struct token *name = parser_peek(analysis->parser, 0);
    const uint32_t variable = region_named(analysis, name);
    if (parser_sees(analysis->parser, "WHILE"))
        beyond_reach(analysis, name);
    if (variable == NONE)
        parser_fail(analysis->parser, "IF, PRINT, '}' or a region that VAR declares", "IF PRINT");
    parser_next(analysis->parser);
    parser_expect(analysis->parser, ":=");
    const struct region region = parse_region(analysis);
    analysis->regions.items[variable] = region;
    parser_expect(analysis->parser, ";");
}

// Text is printed with the next query of its block, or else the last. Returns that of a block without queries.
static const char *parse_commands(struct analysis *analysis, struct query_text condition) {
    struct text printed = {.pool = analysis->pool};
    uint32_t last = NONE;
    parser_descend(analysis->parser);
    while (!parser_accept(analysis->parser, "}")) {
        if (parser_accept(analysis->parser, "PRINT")) {
            parse_print(analysis, &printed);
        } else if (parser_accept(analysis->parser, "IF")) {
            last = analysis->queries->count;
            condition.printed[0] = condition.printed[1] = text_string(&printed);
            printed = (struct text){.pool = analysis->pool};
            parse_if(analysis, condition);
        } else {
            parse_assignment(analysis);
        }
    }
    parser_ascend(analysis->parser);
    for (uint32_t answer = 0; last != NONE && answer < 2; answer++)
        append_printed(analysis, &analysis->queries->items[last].printed[answer], "", text_string(&printed));
    return last == NONE ? text_string(&printed) : "";
}

void rabbit_read_analysis(struct parser *parser, struct elaborator *elaborator) {
    struct analysis analysis = {parser->pool, parser, elaborator, &elaborator->builder->network->queries,
                                .names = {.pool = parser->pool}};
    while (!parser_accept(parser, "COMMANDS")) {
        parser_accept(parser, "VAR");
        do {
            const struct token *name = parser_word(parser, "the name of a region, or COMMANDS");
            if (interner_add(&analysis.names, name->text, strlen(name->text)) == analysis.regions.count)
                PUSH(parser->pool, &analysis.regions, (struct region){0});
        } while (parser_accept(parser, ","));
        parser_expect(parser, ":");
        parser_expect(parser, "REGION");
        parser_expect(parser, ";");
    }
    parse_commands(&analysis, (struct query_text){0});
}
