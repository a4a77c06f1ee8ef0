// A flat model: processes without parameters, global variables, no functions, and one kind of synchronisation. It is
// what a network becomes on its way to another language. Each later pass removes something that its target lacks.
#ifndef ZONESTEP_WRITE_FLAT_FLAT_H
#define ZONESTEP_WRITE_FLAT_FLAT_H

#include "write/lower/variables.h"

enum { MOST_FLAT_EDGES = 500000 };

struct flat_location {
    const char *name;
    enum urgency urgency;
    const struct expression *invariant;
    struct span span;
    name_vector labels; // that it has in a TChecker model
};

struct flat_edge {
    uint32_t source, target; // counted within the process
    uint32_t event;          // NONE if it fires on its own; else it fires only in a synchronisation that names this
    const char *label;       // may be NULL
    const struct expression *guard;
    const struct update *update;
    const struct term *source_update; // may be NULL
    struct span span;
    bool is_idle; // a loop that stands for not taking part
};

typedef VECTOR(struct flat_edge) flat_edge_vector;

struct flat_process {
    const char *name;
    const char *purpose; // of a helper, which the model does not have; else NULL
    VECTOR(struct flat_location) locations;
    flat_edge_vector edges;
    uint32_t initial;
    bool has_idle_moves; // it takes part in steps in which it would not move in the model
};

struct flat_party {
    uint32_t process, event;
    bool optional;
};

// As struct rendezvous.
struct flat_sync {
    VECTOR(struct flat_party) parties;
    bool is_always_ready; // the others can take part whenever the first can
};

struct flat {
    struct pool *pool;
    const struct network *network;
    struct copy *copy;
    struct variables variables;
    VECTOR(struct flat_process) processes; // the network's, and then the helpers
    VECTOR(struct flat_sync) syncs;
    name_vector events;              // each is yet to be made a name in the copy
    uint32_t starter;                // the helper that chooses the initial state, or NONE
    const struct expression *urgent; // when an urgent channel stops time
    struct span urgent_span;
    uint32_t edge_count;
};

uint32_t flat_add_event(struct flat *flat, const char *name);
uint32_t flat_add_helper(struct flat *flat, const char *name, const char *purpose);
uint32_t flat_add_location(struct flat *flat, uint32_t process, const char *name, enum urgency urgency);

// A guard that is NULL is true, and an update that is NULL is empty.
void flat_add_edge(struct flat *flat, uint32_t process, struct flat_edge edge);
struct flat_sync *flat_add_sync(struct flat *flat, uint32_t process, uint32_t event); // with its first party
void flat_add_party(struct flat *flat, struct flat_sync *sync, uint32_t process, uint32_t event, bool optional);

// The conditions that one of the network's processes is in a location, and that it has an enabled edge for an event.
const struct expression *flat_at(const struct flat *flat, uint32_t process, uint32_t location);
const struct expression *flat_enabled(const struct flat *flat, uint32_t process, const struct flat_edge *edge);
const struct expression *flat_ready(const struct flat *flat, const struct flat_party *party);

// Of an edge's update, or of those of a party. To move is to write the variable of the location.
void flat_note_edge(const struct flat *flat, struct accesses *accesses, uint32_t process, const struct flat_edge *edge);
struct accesses flat_party_accesses(const struct flat *flat, const struct flat_party *party);

// Adds a helper's event, last, to each step that may write one of the variables.
void flat_attach(struct flat *flat, uint32_t helper, uint32_t event, const struct interner *variables);

// Drops the edges and synchronisations that lack a partner.
void flat_drop_unmatched(struct flat *flat);

#endif
