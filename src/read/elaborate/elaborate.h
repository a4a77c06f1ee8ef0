// Elaboration: resolves the names in syntax trees, checks their types and turns them into terms.
#ifndef ZONESTEP_READ_ELABORATE_ELABORATE_H
#define ZONESTEP_READ_ELABORATE_ELABORATE_H

#include "code/machine.h"
#include "read/build.h"
#include "read/syntax/lexer.h"
#include "read/syntax/tree.h"

// Syntax nodes that one model or query may expand to, through templates, selections and quantifiers.
enum { MOST_EXPANSION = 10000000 };

#define SPAWNING "processes that are spawned or exit"

struct function_parameter {
    const struct type *type;
    uint32_t slot;                     // its first slot; for a reference, the slot that holds the address
    uint32_t embedded[EMBEDDED_KINDS]; // for a reference, the slots that hold `embedded` of the argument
    bool by_reference, written;
};

struct function {
    struct routine routine;
    const struct type *result;
    uint32_t result_slot;
    VECTOR(struct function_parameter) parameters;
    bool reads_state, writes_state;
    bool is_broken; // a statement in it has an error
};

enum category {
    VALUE_PLAIN,      // `term` is the value
    VALUE_PLACE,      // `term` is the number of its first slot, clock or channel
    VALUE_DIFFERENCE, // clock `plus` - clock `minus` + `term`; either clock may be NULL
};

struct value {
    enum category category;
    const struct type *type;
    const struct term *term, *plus, *minus;
    bool read_only;
    bool local;                           // a place within the current function
    struct function_parameter *parameter; // the reference through which the place was reached
    struct span span;
    const struct term *embedded[EMBEDDED_KINDS]; // of a place: the first clock and channel in its structs, or NULL
    const struct value *alternatives;            // of a place that "?:" picks: the two that it may be; else NULL
};

typedef VECTOR(struct value) value_vector;

// What is being read, where that decides how clocks may be used.
enum label { LABEL_OTHER, LABEL_GUARD, LABEL_INVARIANT };

struct elaborator {
    struct pool *pool;
    struct program *program;
    struct builder *builder; // NULL in a query
    struct scope *scope;
    const char *prefix;        // "P." for the names that a process declares, else ""
    struct function *function; // the one being defined
    const char *pure;          // as in "a guard", while the state must not change; else NULL
    uint32_t variable_reads;   // grows whenever something that is not constant is named
    uint32_t writes;           // grows with every assignment, and every call that changes the state
    enum label label;
    bool loosely_typed; // the label has a clock comparison that UPPAAL takes for one of doubles, and so allows anywhere
    uint32_t dead;      // above 0 within an operand that will never be evaluated
    uint32_t expansion, macro_depth;
    enum dialect dialect;
    bool is_statistical;         // the query is, so that clocks are numbers in it
    bool reads_old_values;       // variables have the values from before the step
    const struct term *obstacle; // something unsupported that the initial state depends on, or NULL
    bool obstructs_runs;         // it is more than initial values, which a stochastic run can work out
    struct machine machine;      // evaluates constants
};

void elaborator_init(struct elaborator *elaborator, struct program *program, struct builder *builder,
                     struct scope *scope);
void elaborator_enter(struct elaborator *elaborator);
void elaborator_leave(struct elaborator *elaborator);

// Adds a named constant to the current scope.
struct symbol *elaborator_bind(struct elaborator *elaborator, struct span span, const char *name, int32_t value);

// Whether the text is an UPPAAL model's, and not a query or in another language.
bool elaborator_in_uppaal_model(const struct elaborator *elaborator);

// Warns, in an UPPAAL model, of something that is read here but that UPPAAL refuses. `what` is as in "a trailing
// comma".
void elaborator_note_departure(struct elaborator *elaborator, struct span span, const char *hint, const char *what);

// Warns if an integer, or a member of another scalar set, stands for a member of `set`, which may be NULL.
void elaborator_check_scalar_set(struct elaborator *elaborator, const void *set, struct value value);

// term_unsupported(), which also counts as something that is not constant.
const struct term *elaborate_unsupported(struct elaborator *elaborator, struct span span, const char *what);

// attempt.c
struct recovery *elaborator_recovery(const struct elaborator *elaborator); // may be NULL

// recovery_try(), after which the elaborator is where it was.
bool elaborator_try(struct elaborator *elaborator, const void *part, void (*body)(void *), void *argument);

// Declares a name whose every use fails in silence.
void elaborator_add_broken(struct elaborator *elaborator, const struct syntax *declaration);

// After an error the term is 0, so that what it guards is read as dead code, and a declared name is broken.
typedef const struct term *elaboration(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *elaborate_or_skip(struct elaborator *elaborator, elaboration *elaborate,
                                     const struct syntax *syntax);

// mistakes.c: these do nothing without a usage
struct usage *elaborator_usage(const struct elaborator *elaborator); // may be NULL

// Notes the names in syntax that is never elaborated, such as the body of an empty loop. Accepts NULL.
void elaborator_pass_over(struct elaborator *elaborator, const struct syntax *syntax);

// Warn of "=" where a truth value is wanted, and of "==" whose value is dropped.
void elaborator_check_test(struct elaborator *elaborator, const struct syntax *test);
void elaborator_check_effect(struct elaborator *elaborator, const struct syntax *statement, struct value value);

// parts.c: the elements and fields of arrays and structs
struct value value_field(struct elaborator *elaborator, struct span span, struct value record,
                         const struct field *field);
struct value value_element(struct elaborator *elaborator, struct span span, struct value array,
                           const struct term *index);

// One of two values of the same category and shape.
struct value value_either(struct elaborator *elaborator, struct span span, const struct term *test, struct value then,
                          struct value otherwise);

// Appends the leaves of a value: those of its parts that are neither arrays nor structs, in order.
void value_leaves(struct elaborator *elaborator, struct value value, value_vector *leaves);

// Appends a term for each leaf of a value of integers and Booleans.
void elaborate_scalars(struct elaborator *elaborator, const struct type *type, struct value source,
                       term_vector *values);

// Raises unless the leaves of `source` fit those of a `type`.
void elaborate_check_shape(struct elaborator *elaborator, const struct type *type, struct value source);

// names.c
const struct symbol *elaborate_symbol(struct elaborator *elaborator, const struct syntax *name);
struct value elaborate_access(struct elaborator *elaborator, const struct syntax *syntax); // name, index or member

// The symbol that "f", "P.f", "P(1)" or "P(1).f" stands for, or NULL for any other expression.
const struct symbol *elaborate_callee(struct elaborator *elaborator, const struct syntax *syntax);

// expression.c
struct value elaborate_value(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *elaborate_integer(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *value_integer(struct elaborator *elaborator, struct value value);
const struct term *value_scalar(struct elaborator *elaborator, struct value value);             // may constrain clocks
const struct term *elaborate_truth(struct elaborator *elaborator, const struct syntax *syntax); // likewise
struct value value_plain(const struct type *type, const struct term *term, struct span span);

// May constrain clocks, and must not change the state; `what` is as in "a guard".
const struct term *elaborate_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what);

// The condition of a statement or of "?:", in which a clock is read as a number.
const struct term *elaborate_test(struct elaborator *elaborator, const struct syntax *syntax);

// logic.c
struct value elaborate_logic(struct elaborator *elaborator, const struct syntax *syntax); // and, or, imply
struct value elaborate_negation(struct elaborator *elaborator, const struct syntax *syntax);
struct value elaborate_conditional(struct elaborator *elaborator, const struct syntax *syntax);
struct value elaborate_quantifier(struct elaborator *elaborator, const struct syntax *syntax);

// Runs the statement of the first test that holds. There is one statement more than there are tests.
const struct term *elaborate_choice(struct elaborator *elaborator, struct span span, const term_vector *tests,
                                    const term_vector *statements);

// real.c: doubles, and clocks read as numbers
bool value_is_real(struct value value);
const struct term *value_real(struct elaborator *elaborator, struct value value);
struct value elaborate_real_literal(struct elaborator *elaborator, const struct syntax *literal);
struct value elaborate_real_operation(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                      struct value left, struct value right);

// The same condition, with its clocks read as numbers.
const struct term *elaborate_untimed(struct elaborator *elaborator, const struct term *condition);

// These return false if UPPAAL has no mathematical constant or function of that name.
bool elaborate_built_in_constant(struct elaborator *elaborator, const struct syntax *name, struct value *value);
bool elaborate_built_in_call(struct elaborator *elaborator, const struct syntax *call, struct value *value);
bool is_built_in(const char *name);

// dialects.c
struct value elaborate_macro(struct elaborator *elaborator, const struct symbol *symbol, const struct syntax *use);
bool is_state_test(const struct elaborator *elaborator, const struct syntax *syntax); // STATE(a) = s
struct value elaborate_state_test(struct elaborator *elaborator, const struct syntax *syntax);

// operators.c
struct value elaborate_binary(struct elaborator *elaborator, const struct syntax *syntax);
struct value elaborate_operation(struct elaborator *elaborator, struct span span, enum term_kind operation,
                                 struct value left, struct value right);
bool value_has_clock(struct value value);
struct value value_as_difference(struct elaborator *elaborator, struct value value);

// assignment.c
struct value elaborate_assignment(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *elaborate_store(struct elaborator *elaborator, struct span span, struct value target,
                                   struct value source);

// As elaborate_value(), but an assignment or a prefix increment stands for the variable that it changes.
struct value elaborate_place(struct elaborator *elaborator, const struct syntax *syntax);

// Appends a step that copies a value into new scratch slots, and returns those.
struct value elaborate_copy(struct elaborator *elaborator, const struct type *type, struct value source,
                            term_vector *steps);
void elaborate_note_write(struct elaborator *elaborator, struct value target);
struct value value_at_slot(struct elaborator *elaborator, struct span span, const struct type *type, uint32_t slot);

// call.c
struct value elaborate_call(struct elaborator *elaborator, const struct syntax *call);
void elaborate_check_arity(struct elaborator *elaborator, const struct syntax *call, uint32_t expected);
void elaborate_check_reference(struct elaborator *elaborator, const struct type *wanted, struct value given);

// types.c
int32_t elaborate_constant(struct elaborator *elaborator, const struct syntax *syntax);
int32_t elaborate_evaluate(struct elaborator *elaborator, const struct term *term); // on the initial values
const struct type *elaborate_type(struct elaborator *elaborator, const struct syntax *syntax);
const struct type *elaborate_declared_type(struct elaborator *elaborator, const struct syntax *declaration);
struct range elaborate_domain(struct elaborator *elaborator, const struct syntax *type); // may be empty

// The type of a name that ranges over a domain.
const struct type *elaborate_bound_type(struct elaborator *elaborator, const struct syntax *type);

// declaration.c: a variable, typedef or function outside functions
void elaborate_declaration(struct elaborator *elaborator, const struct syntax *declaration);

// Appends a value for each leaf of the type.
void elaborate_initialiser(struct elaborator *elaborator, const struct type *type, const struct syntax *initialiser,
                           value_vector *leaves);

// Adds a variable or constant with a value for each of its leaves, or with none for the usual values.
void elaborate_define(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type,
                      const value_vector *leaves);

// function.c
void elaborate_function(struct elaborator *elaborator, const struct syntax *definition);

// statement.c
struct value elaborate_local(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type);
const struct term *elaborate_statement(struct elaborator *elaborator, const struct syntax *statement);
const struct term *elaborate_update_list(struct elaborator *elaborator, const struct syntax *list);

#endif
