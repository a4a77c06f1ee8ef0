// UPPAAL's statistical queries: Pr, E[...] and simulate.
#include "base/text.h"
#include "code/real.h"
#include "read/query/query.h"
#include "read/syntax/expression.h"

#include <math.h>

// More could not be counted, nor waited for.
static const double largest_limit = 1e15;

struct reader {
    struct translator *translator;
    struct elaborator *elaborator;
    struct parser *parser;
    struct statistical_query *query;
};

static const struct syntax *parse_state_expression(const struct reader *reader, enum precedence least) {
    const struct syntax *syntax = parse_operators(reader->parser, least);
    if (syntax->flags & FLAG_MODAL)
        refuse_at(reader->parser->pool, syntax->span, "test locations, variables and clocks",
                  "'deadlock' and temporal operators are not supported within a statistical query");
    return syntax;
}

static struct gauge gauge_of(const struct reader *reader, const struct syntax *syntax) {
    struct elaborator *elaborator = reader->elaborator;
    elaborator->pure = "a query";
    struct value value = elaborate_value(elaborator, syntax);
    if (value.category == VALUE_PLAIN && value.term && value.term->timed)
        value.term = elaborate_untimed(elaborator, value.term);
    const struct term *term = value_real(elaborator, value);
    return (struct gauge){span_text(elaborator->pool, syntax->span), term, compile_real(elaborator->program, term)};
}

static double take_number(const struct reader *reader, const char *what, double least, double most) {
    const struct syntax *syntax = parse_state_expression(reader, PRECEDENCE_SHIFT);
    const struct term *term = value_real(reader->elaborator, elaborate_value(reader->elaborator, syntax));
    if (term->kind != TERM_REAL_CONSTANT && term->kind != TERM_TO_REAL)
        fail_at(reader->parser->pool, syntax->span, "use numbers and names that are declared 'const'",
                "%s must be a constant", what);
    const double number = term->kind == TERM_TO_REAL ? elaborate_constant(reader->elaborator, syntax) : term->number;
    if (!(number >= least && number <= most))
        fail_at(reader->parser->pool, syntax->span,
                string_format(reader->parser->pool, "give one from %g to %g", least, most), "%s cannot be %g", what,
                number);
    return number;
}

static uint64_t take_run_count(const struct reader *reader) {
    return (uint64_t)take_number(reader, "the number of runs", 1, largest_limit);
}

static struct condition condition_of(const struct reader *reader, const struct syntax *syntax, bool negated) {
    const struct term *term = elaborate_condition(reader->elaborator, syntax, "a query");
    return compile_condition(reader->elaborator->program,
                             negated ? term_not(reader->parser->pool, syntax->span, term) : term);
}

static void parse_clock_bound(const struct reader *reader, struct experiment *experiment) {
    struct pool *pool = reader->parser->pool;
    const struct syntax *syntax = parse_state_expression(reader, PRECEDENCE_SHIFT);
    const struct value clock = elaborate_value(reader->elaborator, syntax);
    if (clock.type->kind != TYPE_CLOCK || clock.category != VALUE_PLACE)
        fail_at(pool, syntax->span, "write [<=TIME], [#<=STEPS] or [CLOCK<=VALUE]", "only a clock can bound a run");
    parser_expect(reader->parser, "<=");
    experiment->bound = RUN_BOUND_CLOCK;
    experiment->bounded = gauge_of(reader, syntax);
    experiment->bound_name = experiment->bounded.name;
    experiment->limit = take_number(reader, "the bound", 0, LARGEST_CLOCK_CONSTANT);
    experiment->ends[END_OF_BOUND] = compile_condition(
        reader->elaborator->program,
        term_clock_comparison(pool, syntax->span, TERM_GREATER, clock.term, term_constant(pool, syntax->span, 0),
                              real_constant(pool, syntax->span, experiment->limit)));
}

// "[<=10]", "[#<=10]" or "[x<=10]", perhaps with "; RUNS".
static void parse_bound(const struct reader *reader, struct experiment *experiment) {
    struct parser *parser = reader->parser;
    const struct token *first = parser_peek(parser, 0);
    parser_expect(parser, "[");
    if (parser_sees(parser, "#") || parser_sees(parser, "<=")) {
        experiment->bound = parser_accept(parser, "#") ? RUN_BOUND_STEPS : RUN_BOUND_TIME;
        experiment->bound_name = experiment->bound == RUN_BOUND_STEPS ? "steps" : "time";
        parser_expect(parser, "<=");
        experiment->limit = take_number(reader, "the bound", 0, largest_limit);
    } else {
        parse_clock_bound(reader, experiment);
    }
    if (parser_accept(parser, ";"))
        experiment->runs = take_run_count(reader);
    parser_expect(parser, "]");
    experiment->span = parser_since(parser, first);
}

// "(<> p)", "([] p)" or "(p U q)".
static void parse_path(const struct reader *reader, struct experiment *experiment) {
    struct parser *parser = reader->parser;
    parser_expect(parser, "(");
    experiment->avoids_goal = parser_sees(parser, "[") && parser_is(parser, 1, "]");
    if (experiment->avoids_goal) {
        parser->at += 2;
    } else if (!parser_accept(parser, "<>")) {
        experiment->ends[END_BEFORE_GOAL] =
            condition_of(reader, parse_state_expression(reader, PRECEDENCE_ASSIGNMENT), true);
        if (!parser_accept(parser, "U"))
            fail_at(parser->pool, parser_peek(parser, 0)->span, "write (<> p), ([] p) or (p U q)", "expected 'U'");
    }
    if (parser_sees(parser, "["))
        refuse_at(parser->pool, parser_peek(parser, 0)->span, "bound the whole run, as in Pr[<=10](<> p)",
                  "statistical queries in metric temporal logic (MITL) are not supported");
    experiment->ends[END_IN_GOAL] =
        condition_of(reader, parse_state_expression(reader, PRECEDENCE_ASSIGNMENT), experiment->avoids_goal);
    parser_expect(parser, ")");
}

static void parse_probability(const struct reader *reader) {
    struct parser *parser = reader->parser;
    struct statistical_query *query = reader->query;
    parse_bound(reader, &query->experiments[0]);
    parse_path(reader, &query->experiments[0]);
    if (!token_is_among(parser_peek(parser, 0), "<= >= < >"))
        return;
    query->is_strict = token_is_among(parser_peek(parser, 0), "< >");
    query->at_most = parser_next(parser)->text[0] == '<';
    query->statistic = parser_sees(parser, "Pr") && parser_is(parser, 1, "[") ? STATISTIC_COMPARISON : STATISTIC_TEST;
    if (query->statistic == STATISTIC_TEST) {
        query->threshold = take_number(reader, "a probability", 0, 1);
    } else {
        parser_next(parser);
        parse_bound(reader, &query->experiments[1]);
        parse_path(reader, &query->experiments[1]);
    }
    for (const struct experiment *side = query->experiments; side < query->experiments + 2; side++)
        if (side->runs)
            fail_at(parser->pool, side->span, "leave it out; the test stops when it is sure enough",
                    "a test takes no number of runs");
}

static void parse_expectation(const struct reader *reader) {
    struct parser *parser = reader->parser;
    struct experiment *experiment = &reader->query->experiments[0];
    parse_bound(reader, experiment);
    parser_expect(parser, "(");
    if (!token_is_among(parser_peek(parser, 0), "max min"))
        parser_fail(parser, "'max:' or 'min:'", "max min");
    reader->query->statistic = token_is_among(parser_next(parser), "max") ? STATISTIC_MAXIMUM : STATISTIC_MINIMUM;
    parser_expect(parser, ":");
    const struct gauge gauge = gauge_of(reader, parse_state_expression(reader, PRECEDENCE_ASSIGNMENT));
    PUSH(parser->pool, &experiment->gauges, gauge);
    parser_expect(parser, ")");
}

static void parse_simulation(const struct reader *reader) {
    struct parser *parser = reader->parser;
    struct experiment *experiment = &reader->query->experiments[0];
    reader->query->statistic = STATISTIC_TRAJECTORIES;
    experiment->outlasts_goal = true;
    experiment->runs =
        parser_peek(parser, 0)->kind == TOKEN_NUMBER ? (uint64_t)max64(1, parser_next(parser)->value) : 1;
    parse_bound(reader, experiment);
    parser_expect(parser, "{");
    do {
        const struct gauge gauge = gauge_of(reader, parse_state_expression(reader, PRECEDENCE_ASSIGNMENT));
        PUSH(parser->pool, &experiment->gauges, gauge);
    } while (parser_accept(parser, ","));
    parser_expect(parser, "}");
    if (!parser_accept(parser, ":"))
        return;
    if (parser_is(parser, 1, ":")) {
        reader->query->wanted = take_run_count(reader);
        parser_expect(parser, ":");
    }
    experiment->ends[END_IN_GOAL] = condition_of(reader, parse_state_expression(reader, PRECEDENCE_ASSIGNMENT), false);
}

void parse_statistical_query(struct translator *translator, struct parser *parser) {
    const struct reader reader = {translator, &translator->elaborator, parser,
                                  NEW(parser->pool, struct statistical_query)};
    const struct token *first = parser_next(parser);
    translator->elaborator.is_statistical = true;
    if (token_is_among(first, "Pr"))
        parse_probability(&reader);
    else if (token_is_among(first, "E"))
        parse_expectation(&reader);
    else
        parse_simulation(&reader);
    parser_accept(parser, "?"); // UPPAAL 4.1 ended an estimate so
    parser_accept(parser, ";");
    parser_expect_end(parser);
    translator->query->kind = QUERY_STATISTICAL;
    translator->query->formula = formula_true(parser->pool);
    translator->query->statistical = reader.query;
}
