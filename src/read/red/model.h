// A RED model as parsed. All processes share its modes.
#ifndef ZONESTEP_READ_RED_MODEL_H
#define ZONESTEP_READ_RED_MODEL_H

#include "read/syntax/parser.h"

enum red_kind { RED_DISCRETE, RED_BOOLEAN, RED_CLOCK, RED_SYNCHRONIZER };

struct red_variable {
    const struct syntax *name, *range;
    enum red_kind kind;
    bool local;
};

// "!e", "?(2)e", "!e@(3)" or "?e@q".
struct red_sync {
    const struct syntax *name, *count, *partner;
    bool sends, binds; // with `binds`, `partner` is a new name for the partner's index
};

// Its statements are SYNTAX_ASSIGN, SYNTAX_BLOCK, SYNTAX_IF and SYNTAX_LOOP. "v in [a, b]" assigns one of `choices`,
// and "goto m" assigns m's number in `targets` to RED_TARGET.
struct red_rule {
    VECTOR(struct red_sync) syncs;
    const struct syntax *guard, *body;
    syntax_vector choices; // SYNTAX_VARIABLE, each with a range
    syntax_vector targets; // names
    syntax_vector written; // names
    bool branches;         // a goto is inside an "if" or a loop
    uint32_t sure_target;  // the last of `targets` before that, from 1; 0 to stay in the mode
    struct span span, sync_span;
};

// The words that start a part of the file after the process count.
#define RED_ITEM_WORDS "global local inline mode urgent initially"

#define RED_TARGET "#target"

struct red_mode {
    const struct syntax *name, *invariant;
    bool urgent;
    VECTOR(struct red_rule) rules;
};

struct red_model {
    syntax_vector macros; // SYNTAX_FUNCTION, with `value` set for a #define
    const struct syntax *count, *initially;
    syntax_vector process_names;
    VECTOR(struct red_variable) variables;
    VECTOR(struct red_mode) modes;
    struct span task;
};

struct red_model red_parse(struct pool *pool, const struct source *source, struct recovery *recovery);

// rule.c
struct red_rule red_parse_rule(struct parser *parser);
void red_skip_drawing(struct parser *parser);
void red_refuse_extension(const struct parser *parser);

#endif
