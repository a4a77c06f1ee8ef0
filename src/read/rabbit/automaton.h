// Makes a process from a Rabbit automaton, in the scope of its module's instance.
#ifndef ZONESTEP_READ_RABBIT_AUTOMATON_H
#define ZONESTEP_READ_RABBIT_AUTOMATON_H

#include "read/rabbit/model.h"

// A label joins all the automata that have a transition with it. Its symbol is a SYMBOL_LABEL with this definition.
struct rabbit_label {
    const char *name;
    uint32_t rendezvous; // NONE until it is used
    bool is_observed;    // it is in the interface of the top module
};

// Adds the process and its states, so that every module can name them. Returns the process.
uint32_t rabbit_declare_automaton(struct elaborator *elaborator, const struct rabbit_automaton *automaton,
                                  const char *name, bool is_instance);

void rabbit_add_transitions(struct elaborator *elaborator, const struct rabbit_automaton *automaton, uint32_t process);

#endif
