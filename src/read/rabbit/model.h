// A Rabbit model as parsed.
#ifndef ZONESTEP_READ_RABBIT_MODEL_H
#define ZONESTEP_READ_RABBIT_MODEL_H

#include "read/elaborate/elaborate.h"
#include "read/syntax/parser.h"

enum rabbit_type { RABBIT_CLOCK, RABBIT_DISCRETE, RABBIT_CONSTANT, RABBIT_SYNC };

struct rabbit_variable {
    const struct syntax *name, *value, *size; // the last two may be NULL
    enum rabbit_type type;
    bool local;
};

struct rabbit_transition {
    const struct syntax *guard, *label, *update, *target; // each but the last may be NULL
    syntax_vector resets;
    struct span span, sync_span, update_span;
};

struct rabbit_state {
    const struct syntax *name, *invariant;
    bool is_target;
    VECTOR(struct rabbit_transition) transitions;
};

struct rabbit_automaton {
    const struct syntax *name;
    VECTOR(struct rabbit_state) states;
};

struct rabbit_instance {
    const struct syntax *name, *module;
    syntax_vector formals, actuals;
};

struct rabbit_module {
    const struct syntax *name;
    bool is_root;
    VECTOR(struct rabbit_variable) variables;
    syntax_vector initial; // conditions, each with a list of alternatives
    VECTOR(struct rabbit_automaton) automata;
    VECTOR(struct rabbit_instance) instances;
};

struct rabbit_model {
    VECTOR(struct rabbit_module) modules;
    const struct syntax *checked;   // the module that the analysis names, or NULL
    const struct token *refinement; // starts a REFINEMENT CHECK, or is NULL
    index_vector analyses;          // the tokens at which they start
};

// parse.c. Skips the analyses.
struct rabbit_model rabbit_parse(struct parser *parser);

// analysis.c: adds the queries of the analysis at the parser's position.
void rabbit_read_analysis(struct parser *parser, struct elaborator *elaborator);

// automaton.c: a condition, with a warning for each strict clock constraint in it.
const struct term *rabbit_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what);

#endif
