// The one form of a query. Every temporal operator is written in terms of two: until and always, both existential.
#ifndef ZONESTEP_MODEL_FORMULA_H
#define ZONESTEP_MODEL_FORMULA_H

#include "model/comparison.h"
#include "model/statistical_query.h"

enum { MOST_FORMULA_CLOCKS = 32 };

// Operands are `left` and `right`.
enum formula_kind {
    FORMULA_ATOM,  // `condition`: on data alone, or one clock constraint
    FORMULA_FAILS, // the code of `condition` is an invalid evaluation
    FORMULA_DEADLOCK,
    FORMULA_SOUGHT, // `clock` is within the bound that the query asks for; replaced before an engine runs
    FORMULA_NOT,
    FORMULA_AND,
    FORMULA_OR,
    FORMULA_FREEZE, // left, once `clock` is set to 0
    FORMULA_UNTIL,  // some run reaches right, with left or right true until then
    FORMULA_ALWAYS, // some run keeps left true, or does so until the horizon `right`, which then stays true
};

// The runs that FORMULA_ALWAYS ranges over.
enum runs {
    RUNS_DIVERGENT, // time passes every bound
    RUNS_MAXIMAL,   // cannot be extended: divergent, with endless steps, or deadlocked
    RUNS_ENDLESS,   // with endless steps
};

// Restricts a path quantifier to the divergent runs that meet all of these.
struct fairness {
    VECTOR(const struct formula *) often; // true again and again
    const struct formula *finally;        // true from some time on; may be NULL
    index_vector scheduled;               // processes that again and again move, or are unable to
};

struct formula {
    enum formula_kind kind;
    bool temporal;  // contains an operator from FORMULA_FREEZE on
    bool timed;     // its truth can depend on clocks
    uint32_t kinds; // a bit for each kind in it, fairness conditions included
    const struct formula *left, *right;
    struct condition condition;
    uint32_t clock;
    bool sought; // a FORMULA_FREEZE whose clock serves only a FORMULA_SOUGHT
    enum runs runs;
    const struct fairness *fairness; // may be NULL
    struct span span;                // the text that the user wrote for exactly this formula, if any
};

enum query_kind {
    QUERY_FORMULA,
    QUERY_TIGHTEST, // the least bound for FORMULA_SOUGHT under which the formula holds
    QUERY_SUPREMUM, // of the measures, over the reachable states in which the formula holds
    QUERY_INFIMUM,
    QUERY_BOUNDS, // likewise, all the intervals of their values
    QUERY_STATISTICAL,
    QUERY_COMPARISON,
};

// What sup, inf or bounds measures, or the simulator shows: a clock, or an integer.
struct measure {
    uint32_t clock;                // 0 for an integer, and NONE if it depends on the state
    const struct term *term;       // the integer, for a query
    const struct term *clock_term; // gives the clock in that case
    uint32_t entry;                // the code for that, or for the integer
    struct span span;

    // Only for showing.
    uint32_t minus; // a clock to subtract
    uint32_t slot;  // one whose way of showing values applies, or NONE
    const char *name;
};

struct query {
    struct pool *pool; // a root, which owns the query
    const struct network *network;
    struct program program;
    enum query_kind kind;
    const struct formula *formula;
    bool inverted;                 // the query is satisfied when the formula is not
    const struct formula *premise; // p, in AG (p imply q) and p --> q; else NULL
    VECTOR(struct measure) measures;
    const struct statistical_query *statistical; // for QUERY_STATISTICAL
    struct comparison_query *comparison;         // for QUERY_COMPARISON
    uint32_t clock_count;                        // the network's, then the formula's own
    const char *text;
    VECTOR(struct diagnostic) warnings;
};

// Starts a query with no formula, in a root pool.
struct query *query_create(struct pool *pool, const struct network *network);
void query_destroy(struct query *query); // accepts NULL

// A query's text on one line, without comments and continuation marks.
const char *query_text_tidy(struct pool *pool, struct span text);

const struct formula *formula_make(struct pool *pool, struct formula pattern);
const struct formula *formula_not(struct pool *pool, const struct formula *operand);
const struct formula *formula_binary(struct pool *pool, enum formula_kind kind, const struct formula *left,
                                     const struct formula *right);
const struct formula *formula_freeze(struct pool *pool, uint32_t clock, const struct formula *operand);
const struct formula *formula_always(struct pool *pool, enum runs runs, const struct formula *operand);
const struct formula *formula_eventually(struct pool *pool, const struct formula *goal);
const struct formula *formula_true(struct pool *pool);
const struct formula *formula_constraint(struct pool *pool, struct constraint constraint);
const struct formula *formula_with_span(struct pool *pool, const struct formula *formula, struct span span);

// Compiles a condition. What concerns data alone becomes one atom.
const struct formula *formula_from_term(struct program *program, const struct term *term);

bool formula_is_true(const struct formula *formula);
bool formula_fairness_is_temporal(const struct fairness *fairness);

// Appends each atom once, those of fairness conditions and of kind FORMULA_FAILS included.
typedef VECTOR(const struct formula *) formula_vector;
void formula_list_atoms(struct pool *pool, const struct formula *formula, formula_vector *atoms);
term_vector formula_terms(struct pool *pool, const struct formula *formula); // of its atoms

// Skips negations, flipping `*positive` for each.
const struct formula *formula_skip_negations(const struct formula *formula, bool *positive);

// The state formula p, if the formula is EF p with or without a time bound; else NULL.
const struct formula *formula_reachability_goal(const struct formula *formula);

static inline bool formula_contains(const struct formula *formula, enum formula_kind kind) {
    return formula->kinds >> kind & 1U;
}

// Copies the parts of a formula that contain `kind`, from the leaves up, and passes each copy through `change`.
struct rewriter {
    struct pool *pool;
    enum formula_kind kind;
    const struct formula *(*change)(const struct rewriter *, const struct formula *old, const struct formula *copy);
    const void *context;
};

const struct formula *formula_rewrite(const struct rewriter *rewriter, const struct formula *formula);

#endif
