// What the parts of the RED reader share while they build a network.
#ifndef ZONESTEP_READ_RED_READER_H
#define ZONESTEP_READ_RED_READER_H

#include "read/elaborate/elaborate.h"
#include "read/red/balance.h"
#include "read/red/model.h"

struct red_reader {
    struct pool *pool;
    struct builder *builder;
    const struct red_model *model;
    struct elaborator elaborator;
    bool is_trial;                       // only the starts are wanted
    uint32_t count;                      // of processes
    struct scope *modes, *synchronizers; // number their names
    struct scope **scopes;               // by process
    uint32_t *locations;                 // by process and mode; NONE for a mode that the process never enters
    bool *addressed;                     // by synchronizer: some rule names its partner
    struct interner wires;               // a synchronizer, and if it is addressed, its sender and receiver
    struct interner offer_keys;
    offer_vector offers;
};

uint32_t red_number_of(struct red_reader *reader, const struct scope *scope, const struct syntax *name,
                       const char *what);

// sides.c
bool red_is_absent(const struct red_reader *reader, uint32_t process);
bool red_is_environment(const struct red_reader *reader, uint32_t process);
void red_describe_side(struct red_reader *reader); // does nothing for a whole file

// The synchronizers of a rule; but none in a simulation task, which observes the rules of the environment instead.
const name_vector *red_events(struct red_reader *reader, const struct red_rule *rule);

// edges.c: adds the edges of one rule of one process.
void red_add_edges(struct red_reader *reader, uint32_t process, uint32_t mode, const struct red_rule *rule);

#endif
