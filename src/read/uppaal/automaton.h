// Makes one process from a template whose parameters are bound in the elaborator's scope.
#ifndef ZONESTEP_READ_UPPAAL_AUTOMATON_H
#define ZONESTEP_READ_UPPAAL_AUTOMATON_H

#include "read/elaborate/elaborate.h"
#include "read/uppaal/document.h"

// Returns the number of the process.
uint32_t automaton_build(struct elaborator *elaborator, const struct template *template, const char *name);

#endif
