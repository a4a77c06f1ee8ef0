// The oracle's own form of networks and formulas. The oracle includes nothing of the product, so that the two cannot
// share a mistake; only product.c does, to ask it.
#ifndef ZONESTEP_TESTS_ORACLE_MODEL_H
#define ZONESTEP_TESTS_ORACLE_MODEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_TEMPLATES = 3, MAX_PROCESSES = 5, MAX_LOCATIONS = 4, MAX_EDGES = 7, MAX_BRANCHES = 3, MAX_CLOCKS = 4 };
enum { MAX_CELLS = 40, MAX_VARIABLES = 1024, MAX_FUNCTIONS = 4, MAX_PARTS = 3, NAME_SIZE = 16 };

// Every number lies in 0..MAX_VALUE. No clock is compared with more than its model's ceiling, which is at most CEILING,
// and no difference with more than DIFFERENCE_CEILING.
enum { MAX_VALUE = 2, CEILING = 3, DIFFERENCE_CEILING = 2 };

// An identity is the number of an instance of the symmetric template. A pointer is an identity or NOBODY.
enum sort { SORT_NUMBER, SORT_IDENTITY, SORT_POINTER, SORT_CLOCK, SORT_CHANNEL };
enum { NOBODY = -1 };

enum storage {
    STORAGE_DECLARED,  // globally or in a template
    STORAGE_LOCAL,     // in a function, a select or a quantifier; there is no recursion, so one address will do
    STORAGE_REFERENCE, // a function's parameter, which holds an address
    STORAGE_ALIAS,     // a template's reference parameter, at the address of its argument
    STORAGE_INSTANCE,  // the symmetric template's parameter
};

enum { RECORD_FIELDS = 2, WHOLE_RECORD = -1 };

// Cells, clocks and channels are each numbered from 0. The addresses of local variables follow those of the cells.
struct variable {
    char name[NAME_SIZE];
    enum sort sort;
    enum storage storage;
    int address, length; // the length is 0 unless it is an array
    bool by_identity, is_record, is_meta, is_constant, read_only;
    bool broadcast, urgent;
    int priority;                 // of a channel: -1, 0 or 1
    const struct template *owner; // each instance of which has a copy
    struct code *argument;        // of an alias
    bool omitted;                 // from the text
};

// The comments list the parts; those in brackets may be NULL.
enum code_kind {
    CODE_LESS,
    CODE_AT_MOST,
    CODE_EQUAL,
    CODE_AT_LEAST,
    CODE_GREATER,
    CODE_UNEQUAL,
    CODE_ADD,
    CODE_SUBTRACT,
    CODE_MULTIPLY,
    CODE_DIVIDE,
    CODE_REMAINDER,
    CODE_AND,
    CODE_OR,
    CODE_IMPLY,
    CODE_NOT,
    CODE_CHOICE,
    CODE_CONSTANT,
    CODE_PLACE,      // [index], [instance, in a query]; the value is the field
    CODE_AT,         // instance; the value is the location
    CODE_CONSTRAINT, // clock, [clock to subtract], bound; the value is the relation
    CODE_FORALL,     // body
    CODE_EXISTS,
    CODE_SUM,
    CODE_CALL,      // arguments
    CODE_ASSIGN,    // place, value
    CODE_INCREMENT, // place; the value is 1 or -1
    CODE_ASSERT,    // only in a function
    CODE_SEQUENCE,  // [first], [second]
    CODE_IF,        // condition, [then], [else]
    CODE_LOOP,      // [body], [limit]; the value is an enum loop_form
    CODE_RETURN,    // [value]
};

enum loop_form { LOOP_OVER_TYPE, LOOP_FOR, LOOP_WHILE };

// An expression or a statement. Expressions have no side effects. NULL is a true condition, or an empty statement.
struct code {
    enum code_kind kind;
    int value;
    struct code *parts[MAX_PARTS];
    const struct variable *variable; // of a place, or the one that is bound
    const struct function *function;
    const struct template *template;
    struct code *harmless; // only in a hazard, which is a node that can fail: a replacement that cannot
};

struct function {
    char name[NAME_SIZE];
    bool is_pure; // it returns a number; the others return nothing
    int parameter_count;
    const struct variable *parameters[MAX_PARTS], *local;
    struct code *initialiser, *body, *result;
    bool omitted;
};

struct branch {
    int target;
    struct code *update, *weight;
};

// With several branches, the edge leads to a branch point. With one, that only gives the target.
struct oracle_edge {
    int source, branch_count;
    const struct variable *selected;
    struct code *guard, *channel, *update;
    bool sends, omitted;
    struct branch branches[MAX_BRANCHES];
};

enum location_kind { LOCATION_ORDINARY, LOCATION_URGENT, LOCATION_COMMITTED };

struct template {
    char name[NAME_SIZE];
    int first_process, instance_count, location_count, edge_count, priority;
    struct code *invariants[MAX_LOCATIONS];
    enum location_kind kinds[MAX_LOCATIONS];
    struct oracle_edge edges[MAX_EDGES];
};

struct oracle_model {
    int template_count, process_count, clock_count, cell_count, channel_count, variable_count, function_count;
    int identity_count, ceiling;
    bool has_differences, has_copies; // of clocks
    struct template templates[MAX_TEMPLATES];
    const struct template *template_of[MAX_PROCESSES];
    struct variable variables[MAX_VARIABLES];
    struct function functions[MAX_FUNCTIONS];
    int8_t initial_cells[MAX_CELLS], initial_clocks[MAX_CLOCKS];
};

enum formula_operator {
    ATOM,
    DEADLOCK,
    NOT,
    AND,
    OR,
    IMPLY,
    FREEZE,
    EF,
    AG,
    AF,
    EG,
    EU,
    AU,
    MAYBE_ALWAYS,
    INEVITABLY,
    LEADS_TO
};

enum { NO_BOUND = -1, TIGHTEST_BOUND = -2 };

struct oracle_formula {
    enum formula_operator kind;
    struct code *atom;
    const struct variable *clock; // that FREEZE starts
    struct oracle_formula *left, *right;
    struct oracle_formula *often[2], *finally;
    unsigned scheduled; // a bit for each process
    bool bounded;
    int low, high;
    bool low_strict, high_strict;
};

enum question_kind { QUESTION_FORMULA, QUESTION_SUPREMUM, QUESTION_INFIMUM, QUESTION_INTERVALS, QUESTION_TIGHTEST };

// The measure is a clock or a number, taken where the formula holds. The tightest bound is that of the operator q in q
// itself, AG (p imply q) or EF (p and q).
struct question {
    enum question_kind kind;
    struct oracle_formula *formula;
    struct code *measure;
};

static inline int element_size(const struct variable *variable) {
    return variable->is_record ? RECORD_FIELDS : 1;
}

static inline int variable_size(const struct variable *variable) {
    return element_size(variable) * (variable->length ? variable->length : 1);
}

// How many values a bound variable takes.
static inline int value_count(const struct oracle_model *model, const struct variable *variable) {
    return variable->sort == SORT_IDENTITY ? model->identity_count : MAX_VALUE + 1;
}

static inline bool is_clock(const struct code *code) {
    return code->kind == CODE_PLACE && code->variable->sort == SORT_CLOCK;
}

// print_code.c and print.c: the same in the product's languages.
void print_expression(FILE *file, const struct code *code);
void print_update(FILE *file, const struct code *code);
void print_function(FILE *file, const struct function *function);
void print_declarator(FILE *file, const struct variable *variable);
const char *type_name(const struct variable *variable);
void print_model(FILE *file, const struct oracle_model *model);
void print_question(FILE *file, const struct oracle_model *model, const struct question *question);

#endif
