// Elaboration: resolves the names in syntax trees, checks their types and turns them into terms.
#ifndef ZONESTEP_READ_ELABORATE_ELABORATE_H
#define ZONESTEP_READ_ELABORATE_ELABORATE_H

#include "model/build.h"
#include "model/machine.h"
#include "read/syntax/lexer.h"
#include "read/syntax/tree.h"

// Syntax nodes that one model or query may expand to, through templates, selections and quantifiers.
enum { MOST_EXPANSION = 10000000 };

struct function_parameter {
    const struct type *type;
    uint32_t slot; // its first slot; for a reference, the slot that holds the address
    bool by_reference, written;
};

struct function {
    struct routine routine;
    const struct type *result;
    uint32_t result_slot;
    VECTOR(struct function_parameter) parameters;
    bool reads_state, writes_state;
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
};

struct elaborator {
    struct pool *pool;
    struct program *program;
    struct builder *builder; // NULL in a query
    struct scope *scope;
    const char *prefix;        // "P." for the names that a process declares, else ""
    struct function *function; // the one being defined
    const char *pure;          // as in "a guard", while the state must not change; else NULL
    uint32_t variable_reads;   // grows whenever something that is not constant is named
    uint32_t dead;             // above 0 within an operand that will never be evaluated
    uint32_t expansion, macro_depth;
    enum dialect dialect;
    bool reads_old_values;  // variables have the values from before the step
    struct machine machine; // evaluates constants
};

void elaborator_init(struct elaborator *elaborator, struct program *program, struct builder *builder,
                     struct scope *scope);
void elaborator_enter(struct elaborator *elaborator);
void elaborator_leave(struct elaborator *elaborator);

// Adds a named constant to the current scope.
struct symbol *elaborator_bind(struct elaborator *elaborator, struct span span, const char *name, int32_t value);

// names.c
const struct symbol *elaborate_symbol(struct elaborator *elaborator, const struct syntax *name);
struct value elaborate_access(struct elaborator *elaborator, const struct syntax *syntax); // name, index or member

// The symbol that "f", "P.f", "P(1)" or "P(1).f" stands for, or NULL for any other expression.
const struct symbol *elaborate_callee(struct elaborator *elaborator, const struct syntax *syntax);

// expression.c
struct value elaborate_value(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *elaborate_integer(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *value_integer(struct elaborator *elaborator, struct value value);
struct value value_plain(const struct type *type, const struct term *term, struct span span);

// May constrain clocks, and must not change the state; `what` is as in "a guard".
const struct term *elaborate_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what);

// dialects.c
struct value elaborate_macro(struct elaborator *elaborator, const struct symbol *symbol, const struct syntax *use);
bool is_state_test(const struct elaborator *elaborator, const struct syntax *syntax); // STATE(a) = s
struct value elaborate_state_test(struct elaborator *elaborator, const struct syntax *syntax);

// operators.c
struct value elaborate_binary(struct elaborator *elaborator, const struct syntax *syntax);
bool value_has_clock(struct value value);
struct value value_as_difference(struct elaborator *elaborator, struct value value);

// assignment.c
struct value elaborate_assignment(struct elaborator *elaborator, const struct syntax *syntax);
const struct term *elaborate_store(struct elaborator *elaborator, struct span span, struct value target,
                                   struct value source);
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

// declaration.c: a variable, typedef or function outside functions
void elaborate_declaration(struct elaborator *elaborator, const struct syntax *declaration);
void elaborate_initialiser(struct elaborator *elaborator, const struct type *type, const struct syntax *initialiser,
                           term_vector *values);
void elaborate_scalars(struct elaborator *elaborator, const struct type *type, struct value source,
                       term_vector *values);

// Adds a variable or constant with one term for each of its slots, or none for the usual values.
void elaborate_define(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type,
                      const term_vector *values);

// statement.c
void elaborate_function(struct elaborator *elaborator, const struct syntax *definition);
const struct term *elaborate_statement(struct elaborator *elaborator, const struct syntax *statement);

#endif
