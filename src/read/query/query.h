// The query language, which is the same for models of every language.
#ifndef ZONESTEP_READ_QUERY_QUERY_H
#define ZONESTEP_READ_QUERY_QUERY_H

#include "model/formula.h"
#include "read/elaborate/elaborate.h"
#include "read/syntax/parser.h"

enum query_use { USE_QUERY, USE_PROBE, USE_DESTINATION };

// query.c: fills in a new query.
void query_parse(struct query *query, struct span text, enum dialect dialect, enum query_use use);
void query_warn(struct query *query, struct span span, const char *message, const char *hint);

// file.c: splits text into queries, one a line, with their "//@" annotations and "EXPECT:" comments.
void query_split(struct pool *pool, struct span text, query_text_vector *queries);

// The same for a RED model, whose tasks run to a semicolon.
void query_split_tasks(struct pool *pool, struct span text, query_text_vector *queries);

// Applies the annotations in a text that is all comment, and keeps the rest as the query's comment.
void query_annotate(struct pool *pool, struct span comment, struct query_text *query);

// Whether a line looks like the start of a query, and not like the rest of one.
bool query_starts_line(const char *line);

// operators.c and red_operators.c: parse a temporal operator, or return NULL.
const struct syntax *parse_modal_operator(struct parser *parser);
const struct syntax *parse_red_operator(struct parser *parser);

bool token_ends_operand(const struct token *token);

// Whether the square brackets that open after the next token directly hold `separator` after an operand.
bool brackets_hold(const struct parser *parser, const char *separator);

// Parses a comparison sign and its bound, as in "<= 5". False if there is no sign.
bool parse_compared_bound(struct parser *parser, struct time_bound *bound);
const struct syntax *path_syntax(struct parser *parser, const struct token *first, struct path path,
                                 const struct syntax *a, const struct syntax *b);

// unsupported.c: raises if the query is of a kind that Zonestep cannot answer, such as a game.
void refuse_unsupported_query(const struct parser *parser);

bool sees_statistical_query(const struct parser *parser);

// translate.c
struct translator {
    struct elaborator elaborator;
    struct query *query;
    uint32_t clocks_in_use; // of the formula's own
    bool negative;          // under an odd number of negations
    uint32_t sought;        // how many bounds are asked for
};

const struct formula *translate_formula(struct translator *translator, const struct syntax *syntax);
uint32_t translate_new_clock(struct translator *translator, struct span span);

// names.c, for TChecker. Where an operand starts, turns the tokens of one of the model's names into a plain word.
void resolve_name(struct translator *translator, struct parser *parser);

// Replaces each numeral that stands for a truth value by the label that is spelt so, if there is one. Accepts NULL.
const struct syntax *resolve_numerals(struct translator *translator, const struct syntax *formula);

// measure.c: sup, inf and bounds.
bool sees_measuring_query(const struct parser *parser);
void parse_measuring_query(struct translator *translator, struct parser *parser);

// statistical.c
void parse_statistical_query(struct translator *translator, struct parser *parser);

// roles.c. The second parses what follows "check branching" in RED.
void query_set_comparison(struct query *query, struct comparison_query comparison);
void parse_simulation_task(struct translator *translator, struct parser *parser);

// probe.c
void translate_probe(struct translator *translator, const struct syntax *syntax);

// path.c
const struct formula *translate_path(struct translator *translator, const struct syntax *syntax);

#endif
