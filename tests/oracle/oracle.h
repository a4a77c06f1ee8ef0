// A plain region-graph model checker, with its own form of models and formulas. It includes nothing of the product, so
// that the two cannot share a mistake.
#ifndef ZONESTEP_TESTS_ORACLE_ORACLE_H
#define ZONESTEP_TESTS_ORACLE_ORACLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_PROCESSES = 3, MAX_LOCATIONS = 4, MAX_EDGES = 7, MAX_CLOCKS = 4, MAX_CHANNELS = 3, MAX_VALUE = 2 };

// No clock is compared with more than CEILING, and no difference with more than DIFFERENCE_CEILING.
enum { CEILING = 3, DIFFERENCE_CEILING = 2 };

enum relation { LESS, AT_MOST, EQUAL, AT_LEAST, GREATER, UNEQUAL };
enum atom_kind { ATOM_NONE, ATOM_CLOCK, ATOM_DIFFERENCE, ATOM_VARIABLE, ATOM_LOCATION };

// The bound of a clock or difference is `constant`, plus the variable if `plus_variable`.
struct atom {
    enum atom_kind kind;
    enum relation relation;
    int first, second, constant;
    bool plus_variable;
};

// atoms[0] and (atoms[1] or atoms[2]), leaving out those that are ATOM_NONE.
struct guard {
    struct atom atoms[3];
};

enum { KEEP = -1, COPY_OTHER = 2, INCREMENT = 3 };

struct oracle_edge {
    int source, target, channel; // the channel is -1 for none
    bool sends;
    struct guard guard;
    int clock_updates[MAX_CLOCKS]; // KEEP, 0, 1, or COPY_OTHER for the next clock's value
    int variable_update;           // KEEP, a value, or INCREMENT modulo the range
};

struct oracle_process {
    int location_count, edge_count, priority;
    struct atom invariants[MAX_LOCATIONS];
    int urgencies[MAX_LOCATIONS]; // 1 urgent, 2 committed
    struct oracle_edge edges[MAX_EDGES];
};

struct oracle_model {
    int process_count, clock_count;
    bool has_differences;
    struct oracle_process processes[MAX_PROCESSES];
    bool broadcast[MAX_CHANNELS], urgent[MAX_CHANNELS];
    int channel_priorities[MAX_CHANNELS]; // -1, 0 or 1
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

struct oracle_formula {
    enum formula_operator kind;
    struct atom atom;
    struct oracle_formula *left, *right;
    struct oracle_formula *often[2], *finally;
    unsigned scheduled; // a bit for each process
    bool bounded;
    int low, high; // -1 where there is none
    bool low_strict, high_strict;
};

// generate.c
struct dice {
    uint64_t state;
};

int roll(struct dice *dice, int sides);
void generate_model(struct dice *dice, struct oracle_model *model);
struct oracle_formula *generate_formula(struct dice *dice, const struct oracle_model *model);
struct oracle_formula *generate_condition(struct dice *dice, const struct oracle_model *model);
struct oracle_formula *new_formula(enum formula_operator kind, struct oracle_formula *left,
                                   struct oracle_formula *right);
void free_formula(struct oracle_formula *formula);

// print.c
void print_model(FILE *file, const struct oracle_model *model);
void print_formula(FILE *file, const struct oracle_model *model, const struct oracle_formula *formula, int depth);

// regions.c. Graph d has d clocks of the formula's besides the model's. One more, the ticking clock, goes back to 0 by
// itself whenever it reaches 1.
enum { TICKING = MAX_CLOCKS };
struct region {
    int8_t locations[MAX_PROCESSES], variable;
    int8_t wholes[MAX_CLOCKS + 1];              // CEILING + 1 for any value above the ceiling
    int8_t ranks[MAX_CLOCKS + 1];               // 0 for a whole number, else the order of the fraction
    int8_t differences[MAX_CLOCKS][MAX_CLOCKS]; // twice the difference; odd between whole numbers; clamped
};

struct link {
    int target;
    unsigned movers; // 0 for the passing of time
    bool ticks;      // the ticking clock passes a whole number
};

struct region_graph {
    int clock_count, count, capacity, link_count, link_capacity;
    struct region *regions;
    int *first_link, *table;
    struct link *links;

    struct region_graph *next;
};

struct region_graph *build_graph(const struct oracle_model *model);
struct region_graph *next_graph(const struct oracle_model *model, struct region_graph *graph);
void free_graph(struct region_graph *graph);
bool atom_holds(const struct region *region, const struct atom *atom);
int doubled_value(const struct region *region, int clock);

// check.c: the truth in each region; the caller frees it. Region 0 of the first graph is the initial state.
bool *oracle_check(const struct oracle_model *model, struct region_graph *graph, const struct oracle_formula *formula);

#endif
