// Expressions and statements as text.
#ifndef ZONESTEP_WRITE_LOWER_PRINTING_H
#define ZONESTEP_WRITE_LOWER_PRINTING_H

#include "write/lower/variables.h"

enum notation { NOTATION_UPPAAL, NOTATION_TCHECKER, NOTATION_QUERY };

struct printer {
    struct text text;
    enum notation notation;
    struct variables *variables; // notes those that are printed as needed
    const struct update *update; // has the names of the locals

    // For a query, by process.
    const name_vector *processes, *locations;
    const name_vector *own_clocks; // of the formula, which are numbered after the model's
};

void print_value(struct printer *printer, const struct expression *value);

// As an operand of "&&".
void print_conjunct(struct printer *printer, const struct expression *condition);
void print_conjunction(struct printer *printer, const expression_vector *conjuncts);
void print_condition(struct printer *printer, const struct expression *condition);

// An assignment to a variable or a clock, without a terminator.
void print_assignment(struct printer *printer, const struct statement *statement);

// Returns the text, and starts another. NULL if it is empty.
const char *printer_take(struct printer *printer);

#endif
