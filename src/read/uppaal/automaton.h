// Makes one process from a template whose parameters are bound in the elaborator's scope.
#ifndef ZONESTEP_READ_UPPAAL_AUTOMATON_H
#define ZONESTEP_READ_UPPAAL_AUTOMATON_H

#include "read/elaborate/elaborate.h"
#include "read/uppaal/document.h"

// What all processes of a model share.
struct automaton_context {
    struct elaborator *elaborator;
    const struct term *before_update, *after_update; // of every step; may be NULL
    struct interner draws;                           // numbers the choices and alternatives at branch points
};

// Returns the number of the process.
uint32_t automaton_build(struct automaton_context *context, const struct template *template, const char *name);

// edges.c. `numbers` has the network's number for each of the template's locations.
void automaton_add_edges(struct automaton_context *context, const struct template *template, const uint32_t *numbers);

#endif
