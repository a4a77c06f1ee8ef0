// Random networks and questions. Each network has a random subset of the features, so that they also occur alone.
#ifndef ZONESTEP_TESTS_ORACLE_GENERATE_H
#define ZONESTEP_TESTS_ORACLE_GENERATE_H

#include "model.h"

// The identifier, the name on the command line, and one network in how many has it. ERRORS lets the rest occur.
#define EACH_FEATURE(FEATURE)                                                                                          \
    FEATURE(SYMMETRY, "symmetry", 3)                                                                                   \
    FEATURE(DIFFERENCES, "differences", 3)                                                                             \
    FEATURE(VARIABLE_BOUNDS, "variable-bounds", 3)                                                                     \
    FEATURE(CLOCK_UPDATES, "clock-updates", 3)                                                                         \
    FEATURE(INITIALISED_CLOCKS, "initialised-clocks", 5)                                                               \
    FEATURE(URGENCY, "urgency", 3)                                                                                     \
    FEATURE(COMMITMENT, "commitment", 3)                                                                               \
    FEATURE(PRIORITIES, "priorities", 5)                                                                               \
    FEATURE(DISJUNCTIONS, "disjunctions", 3)                                                                           \
    FEATURE(ARRAYS, "arrays", 2)                                                                                       \
    FEATURE(STRUCTS, "structs", 4)                                                                                     \
    FEATURE(FUNCTIONS, "functions", 2)                                                                                 \
    FEATURE(REFERENCES, "references", 2)                                                                               \
    FEATURE(SELECT, "select", 3)                                                                                       \
    FEATURE(BRANCH_POINTS, "branch-points", 4)                                                                         \
    FEATURE(META, "meta", 4)                                                                                           \
    FEATURE(ERRORS, "errors", 2)                                                                                       \
    FEATURE(ASSERT, "assert", 1)                                                                                       \
    FEATURE(GUARD_ERRORS, "guard-errors", 2)                                                                           \
    FEATURE(INVARIANT_ERRORS, "invariant-errors", 2)                                                                   \
    FEATURE(UPDATE_ERRORS, "update-errors", 2)                                                                         \
    FEATURE(CHANNEL_ERRORS, "channel-errors", 2)                                                                       \
    FEATURE(FUNCTION_ERRORS, "function-errors", 2)                                                                     \
    FEATURE(QUERY_ERRORS, "query-errors", 2)

#define FEATURE_IDENTIFIER(identifier, name, odds) FEATURE_##identifier,
enum feature { EACH_FEATURE(FEATURE_IDENTIFIER) FEATURE_COUNT };

enum { MAX_CODES = 32768, MAX_FORMULAS = 1024, MAX_VISIBLE = 48 };

// Owns all that it generates.
struct generator {
    uint64_t state;
    uint32_t features; // a bit for each
    struct oracle_model model;
    const struct variable *scratch; // a meta variable that each transition writes before it reads it, or NULL
    const struct variable *window;  // MAX_VALUE from entering a committed location to leaving one, or NULL
    int code_count, formula_count;
    struct code codes[MAX_CODES];
    struct oracle_formula formulas[MAX_FORMULAS];
};

// What a piece of code may use. An inner scope is a copy.
struct scope {
    struct generator *generator;
    const struct variable *variables[MAX_VISIBLE];
    int count;
    const struct function *function; // that the code is part of, or NULL
    bool has_hazards, in_query;
    bool pins; // a constant may serve as an identity
};

// scope.c
int roll(const struct scope *scope, int sides);
bool one_in(const struct scope *scope, int odds);
bool has_feature(const struct scope *scope, enum feature feature);
struct scope with_hazards(const struct scope *scope, enum feature feature);
void make_visible(struct scope *scope, const struct variable *variable);

// Gives the variable an address, and a name made of its prefix and a number.
struct variable *new_variable(const struct scope *scope, const char *prefix, struct variable variable);

// A visible read-only variable for a select, a loop or a quantifier.
const struct variable *add_binder(struct scope *scope, enum sort sort);

enum usage { USE_READ, USE_WRITE, USE_REFERENCE, USE_RECORD, USE_ARRAY };

// Returns NULL if no visible variable will serve.
const struct variable *pick_variable(const struct scope *scope, enum sort sort, enum usage usage);

struct code *new_code(const struct scope *scope, struct code code);
struct code *constant(const struct scope *scope, int value);
struct code *name_of(const struct scope *scope, const struct variable *variable);
struct code *operation(const struct scope *scope, enum code_kind kind, struct code *left, struct code *right);

// The same, but gives one operand alone if the other is NULL.
struct code *join(const struct scope *scope, enum code_kind kind, struct code *left, struct code *right);

// generate_expression.c. `depth` limits the nesting.
struct code *generate_place(const struct scope *scope, const struct variable *variable, int depth);
struct code *generate_identity(const struct scope *scope);
struct code *generate_pointer(const struct scope *scope);
struct code *generate_number(const struct scope *scope, int depth);
struct code *generate_test(const struct scope *scope, int depth);
struct code *generate_call(const struct scope *scope, bool pure, int depth); // NULL if none fits
struct code *generate_constraint(const struct scope *scope);                 // a test, if no clock is visible
struct code *generate_bound(const struct scope *scope, int least);

// generate_hazard.c
struct risk {
    struct code *hazard;
    struct code *safe; // a condition under which it does not fail
};

struct risk generate_risky_number(const struct scope *scope);
struct risk generate_risky_test(const struct scope *scope);
struct risk generate_risky_place(const struct scope *scope, const struct variable *array);
struct risk generate_risky_statement(const struct scope *scope);

// A condition that evaluates `protected` only where `safe` holds.
struct code *protect(const struct scope *scope, struct code *safe, struct code *protected);

// generate_statement.c. Any statement may come out as NULL.
struct code *generate_clock_update(const struct scope *scope, struct code *clock);
struct code *generate_assignment(const struct scope *scope);
void generate_function(const struct scope *scope);

// generate_declarations.c. These make what they declare visible.
void declare_globals(struct scope *scope);
void declare_locals(struct scope *scope, const struct template *template);

// generate_model.c. Features that are not `allowed` stay off.
void generate_model(struct generator *generator, uint64_t seed, uint32_t allowed);

// generate_question.c. The question lasts until the next one, and has at most `spare_clocks` clocks of its own.
struct question generate_question(struct generator *generator, enum question_kind kind, int spare_clocks);

#endif
