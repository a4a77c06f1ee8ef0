// A plain region-graph model checker. A step whose evaluation fails is left out of the graph, and noted.
#ifndef ZONESTEP_TESTS_ORACLE_ORACLE_H
#define ZONESTEP_TESTS_ORACLE_ORACLE_H

#include "model.h"

// regions.c. Graph d has d clocks of the formula's besides the model's. One more, the ticking clock, goes back to 0 by
// itself whenever it reaches 1.
enum { TICKING = MAX_CLOCKS };
struct region {
    int8_t locations[MAX_PROCESSES], cells[MAX_CELLS];
    int8_t wholes[MAX_CLOCKS + 1];              // CEILING + 1 for any value above the model's ceiling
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
    struct region *regions; // the first is the initial state
    int *first_link, *table;
    struct link *links;
    struct code *error; // the first hazard that fails in a reachable step, or NULL
    bool averts_error;  // one would, but for a committed location

    struct region_graph *next;
};

// Returns NULL if the initial state breaks its invariant, or if there are more than `most_regions`.
struct region_graph *build_graph(const struct oracle_model *model, int most_regions, bool stop_at_error);
struct region_graph *next_graph(const struct oracle_model *model, struct region_graph *graph);

// Like the next graph, but its new clock starts just above 0 or, if `late`, just below 1: nearer than any other clock
// is to a whole number. The caller frees it.
struct region_graph *shifted_graph(const struct oracle_model *model, const struct region_graph *graph, bool late);
void free_graph(struct region_graph *graph);
int doubled_value(const struct region *region, int clock);
void set_clock(const struct oracle_model *model, struct region *region, int clock, int value);
void copy_clock(const struct oracle_model *model, struct region *region, int clock, int from);

// interpret.c. Evaluation goes from left to right and short-circuits, as in C. Once `error` is set, nothing more runs.
struct interpreter {
    const struct oracle_model *model;
    struct region *region;
    int instance;
    struct code *error;
    bool returning;
    int result;
};

// The value of a clock's place is that clock's number.
int evaluate(struct interpreter *interpreter, struct code *code);
int address_of(struct interpreter *interpreter, struct code *place);
void bind_variable(const struct variable *variable, int value);

// steps.c
enum { MAX_STEPS = 4096 };

struct step {
    struct region target;
    unsigned movers;
    int priority;
};

struct steps {
    struct step items[MAX_STEPS];
    int count;
    bool urgent, averts_error;
    struct code *error;
};

void find_steps(const struct oracle_model *model, struct region *source, struct steps *steps);

// False if one fails, which is then noted in `error`.
bool invariants_hold(const struct oracle_model *model, struct region *region, struct code **error);

// check.c: the truth in each region; the caller frees it. Atoms that fail are read so as to make the formula true if
// `generous`, and else false, so every other reading lies between those two.
bool *oracle_check(const struct oracle_model *model, struct region_graph *graph, const struct oracle_formula *formula,
                   bool generous);

bool holds_initially(const struct oracle_model *model, struct region_graph *graph, const struct oracle_formula *formula,
                     bool generous);

// Whether a run can stay in `kept` for as long as one likes, and then reach `goal` within it. Consumes both.
bool lingers_before(const struct region_graph *graph, bool *kept, bool *goal);

// errors.c. `needed` says in which regions the value is needed; these return a hazard that then fails, or NULL.
struct code *formula_error(const struct oracle_model *model, struct region_graph *graph,
                           const struct oracle_formula *formula, const bool *needed);
struct code *question_error(const struct oracle_model *model, struct region_graph *graph,
                            const struct question *question);

// Whether an atom fails in some reachable region, be it needed there or not.
bool fails_somewhere(const struct oracle_model *model, struct region_graph *graph,
                     const struct oracle_formula *formula);
bool model_has_hazard(const struct oracle_model *model);
bool formula_has_hazard(const struct oracle_formula *formula);

// measure.c and tightest.c. A bound that the model's ceiling hides is written as "large". So is "unbounded" where
// clocks are copied, as the regions then cannot tell the two apart.
enum { ANSWER_SIZE = 64 };

void find_measure(const struct oracle_model *model, struct region_graph *graph, const struct question *question,
                  bool generous, char *answer);
void find_tightest(const struct oracle_model *model, struct region_graph *graph, struct oracle_formula *formula,
                   bool generous, char *answer);

// Writes a bound of the product's as those two would.
void blur_bound(const struct oracle_model *model, const struct question *question, const char *bound, char *answer);

// expect.c
struct expectation {
    char answer[ANSWER_SIZE]; // with failing steps disabled; empty if it depends on how failing atoms are read
    bool may_fail;            // an error is reachable
    bool has_run;             // one run shows the answer, so there must be a trace
    bool has_certificate;     // the answer is of a kind that must get one, unless an error is reachable
    bool may_give_up;         // there may be infinitely many intervals
};

bool is_state_formula(const struct oracle_formula *formula);

struct expectation expect(const struct oracle_model *model, struct region_graph *graph,
                          const struct question *question);

#endif
