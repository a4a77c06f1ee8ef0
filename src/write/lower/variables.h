// The variables and clocks of a copy, which are all global, and the names of everything in it.
//
// An array whose elements share their range and initial value stays one, with a single dimension. Any other array or
// struct becomes a variable for each element.
#ifndef ZONESTEP_WRITE_LOWER_VARIABLES_H
#define ZONESTEP_WRITE_LOWER_VARIABLES_H

#include "write/copy.h"
#include "write/lower/statement.h"

struct variable {
    const char *name;
    uint32_t length; // 0 if it is no array
    struct range range;
    int32_t initial;
    bool is_clock, is_boolean;

    // For one that the model does not have: why the copy might, and whether it does.
    const char *purpose;
    bool is_needed;
    uint32_t process; // whose location it holds, counted from 0; else NONE
};

struct variables {
    struct pool *pool;
    const struct network *network;
    struct copy *copy;
    enum copy_language language;
    bool drops_reals; // doubles, and the rates of clocks that nothing tests, are left out rather than refused
    VECTOR(struct variable) all;    // the clocks come first, with their own numbers
    uint32_t *of_slot, *element;    // by slot of the network; NONE if it has no variable
    uint32_t *of_process;           // the one that holds its location
    uint32_t blocked;               // is set to disable a step, since an invariant then fails
    const struct expression *error; // an invalid evaluation
    struct interner names, inner_names;
    uint64_t operations; // that have been made for the copy so far
};

// Starts from the network's first initial state.
void variables_init(struct variables *variables, struct pool *pool, const struct network *network,
                    const struct copy_request *request, struct copy *copy);

// Adds `blocked` and `error`, once all that the model has is named.
void variables_add_own(struct variables *variables);

// Gives a process, which has been named, the variable that holds its location.
void variables_add_location(struct variables *variables, uint32_t process, const char *name, uint32_t location_count,
                            uint32_t initial);

// Each returns an identifier like `wanted` that the target allows: one that is new in the whole copy, or one for a
// location or a local that is new among `neighbours`.
const char *global_name(struct variables *variables, const char *wanted);
const char *inner_name(struct variables *variables, const char *wanted, struct interner *neighbours, bool may_hide);

// Warns if the user's name for something has changed, other than by losing its punctuation.
void warn_of_new_name(struct variables *variables, struct span span, const char *old, const char *new);

// Where something of this name was declared, or else the start of the model.
struct span declaration_of(const struct network *network, const char *name);

// `index` is NULL for a variable that is no array.
const struct expression *variable_value(const struct variables *variables, uint32_t variable,
                                        const struct expression *index);

// The place that holds a slot of the state.
const struct expression *variable_of_slot(const struct variables *variables, uint32_t slot);

#endif
