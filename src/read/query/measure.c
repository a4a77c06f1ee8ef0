// The queries that measure clocks and integers: sup, inf and bounds.
#include "read/query/query.h"
#include "read/syntax/expression.h"

static struct measure translate_measure(struct translator *translator, const struct syntax *syntax) {
    struct elaborator *elaborator = &translator->elaborator;
    elaborator->pure = "a query";
    const struct value value = elaborate_value(elaborator, syntax);
    if (!value_has_clock(value)) {
        const struct term *term = value_integer(elaborator, value);
        return (struct measure){.term = term, .entry = compile_value(elaborator->program, term), .span = syntax->span};
    }
    if (value.category != VALUE_PLACE)
        refuse_at(elaborator->pool, syntax->span, "measure one clock, or an integer",
                  "sup, inf and bounds of a clock expression are not supported");
    if (!term_is_constant(value.term))
        return (struct measure){.clock = NONE,
                                .clock_term = value.term,
                                .entry = compile_value(elaborator->program, value.term),
                                .span = syntax->span};
    return (struct measure){.clock = (uint32_t)value.term->value, .entry = NONE, .span = syntax->span};
}

bool sees_measuring_query(const struct parser *parser) {
    return token_is_among(parser_peek(parser, 0), "sup inf bounds") && token_is_among(parser_peek(parser, 1), ": {");
}

void parse_measuring_query(struct translator *translator, struct parser *parser) {
    struct query *query = translator->query;
    const struct token *word = parser_next(parser);
    query->kind = token_is_among(word, "sup") ? QUERY_SUPREMUM : QUERY_INFIMUM;
    if (token_is_among(word, "bounds"))
        query->kind = QUERY_BOUNDS;
    query->formula = formula_true(query->pool);
    if (parser_accept(parser, "{")) {
        query->formula = translate_formula(translator, resolve_numerals(translator, parse_expression(parser)));
        parser_expect(parser, "}");
    }
    if (query->formula->temporal)
        refuse_at(query->pool, query->formula->span, "use a condition on one state",
                  "the condition of %s cannot be temporal", word->text);
    parser_expect(parser, ":");
    const struct syntax *measures = parse_expression_list(parser);
    parser_expect_end(parser);
    FOR_EACH (measure, &measures->list)
        PUSH(query->pool, &query->measures, translate_measure(translator, *measure));
}
