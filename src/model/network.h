// The one form of a network of timed automata, whatever language it came in. A reader fills it in through
// read/build.h; after that it never changes, and any number of threads may share it.
#ifndef ZONESTEP_MODEL_NETWORK_H
#define ZONESTEP_MODEL_NETWORK_H

#include "code/compile.h"
#include "model/scope.h"
#include "model/state_words.h"

enum { MOST_PROCESSES = 10000, MOST_CLOCKS = 2000, MOST_CHANNELS = 1 << 20, MOST_EDGES = 2000000 };

// See model/annotations.h.
struct annotations;
struct branch;

struct drawing;
struct excerpt;
struct forgetting;
struct transcript;

enum urgency { URGENCY_NONE, URGENCY_URGENT, URGENCY_COMMITTED };

struct location {
    const char *name;
    struct span span;
    uint32_t process;
    enum urgency urgency;
    struct condition invariant;
    const struct term *exit_rate; // real, for statistical queries; may be NULL
    bool placed;                  // the model says where to draw it
    int32_t x, y;

    // Derived.
    index_vector edges;       // all that leave it
    index_vector initiatives; // those that can start a step: internal and sending ones
    index_vector rendezvous;  // those whose leading party can take part from here
};

enum role {
    ROLE_INTERNAL,
    ROLE_SEND,
    ROLE_RECEIVE,
    ROLE_PARTY, // fires only in a rendezvous that names its event
};

// One edge for each combination of selected values.
struct edge {
    uint32_t process, source, target; // locations are numbered across the network
    enum role role;
    uint32_t event; // for ROLE_PARTY
    struct condition guard;
    const struct term *channel, *update; // may be NULL
    const char *label;                   // shown for an edge without a channel; may be NULL
    const name_vector *events;           // what a comparison observes of it; NULL for its channel or label
    const char *selection;               // "i=1, j=2", or ""
    uint32_t ordinal;                    // tells apart, from 1, the edges written between the same two locations
    bool uncontrollable;                 // in a game
    const struct branch *branch;         // if it passes a branch point; else NULL
    const uint32_t *route;               // with a drawing: the arcs that it follows, and then NONE
    struct span span, guard_span, sync_span, update_span;

    // Derived.
    uint32_t fixed_channel, channel_entry; // one is NONE
    uint32_t update_entry;                 // or NONE
};

struct channel {
    const char *name;
    bool urgent, broadcast;
    int32_t priority;       // 0 is the default
    index_vector receivers; // derived: the edges that may receive on it, by process
};

struct party {
    uint32_t process, event;
    bool optional;         // takes part exactly when it can
    const uint32_t *first; // derived: its edges from the process's i-th location are edges[first[i]] to
    const uint32_t *edges; // edges[first[i + 1] - 1]
};

// A synchronisation of any number of processes, whose updates run in the order of the parties.
struct rendezvous {
    VECTOR(struct party) parties;
};

// A mode is a combination of values of some variables that only one process writes. Its local states are numbered by
// location and then by each variable's value.
struct mode_variable {
    uint32_t slot;
    int32_t low;
    uint32_t count;
};

struct mode_step {
    uint32_t source, target, edge; // the target is NONE if the update fails
};

struct modes {
    uint32_t count;
    VECTOR(struct mode_variable) variables;
    VECTOR(struct mode_step) steps; // all whose guards may hold
};

struct process {
    const char *name;
    uint32_t slot; // holds the number of its location
    uint32_t first_location, location_count;
    uint32_t first_edge, edge_count;
    int32_t priority;
    const struct scope *scope;
    const struct drawing *drawing; // may be NULL
    const struct modes *modes;     // derived; may be NULL
};

struct packing {
    uint32_t slot, word, shift, mask;
    int32_t base;
};

// Initial states that share their locations and variables.
struct start {
    const int32_t *values;         // by slot; NULL for the slots' own initial values
    const struct term *clock_term; // NULL when all clocks are zero
    struct condition clocks;

    // Derived.
    const state_word *state;
    bool is_single; // each clock has one value
};

// The value, integer or real, at which a clock starts instead of 0.
struct clock_start {
    uint32_t clock;
    const struct term *value;
};

// An initial value that is written as a name.
struct named_start {
    uint32_t slot;
    const struct term *constant;
};

// A constant that -D can override.
struct parameter {
    const char *name;
    int32_t value;
    bool overridden;
};

// A query as written, before it is parsed.
struct query_text {
    struct span span;
    const char *name;     // or NULL
    const char *expected; // a verdict or a bound; NULL for the default
    const char *comment;  // what its author says of it, on one line; or NULL

    // For a query that is a test in a script.
    const char *printed[2]; // lines to print if it is violated, and if it is satisfied; may be NULL
    uint32_t follows;       // if not 0, it is asked only when the query of this number has the answer `follows_if`
    bool follows_if;
    bool backward; // it asks for the backward engine
};

typedef VECTOR(struct query_text) query_text_vector;

struct network {
    struct pool *pool; // a root, which owns the network
    const struct source *source;
    const char *language;
    struct program program;
    struct scope *scope;
    VECTOR(struct process) processes;
    VECTOR(struct location) locations;
    VECTOR(struct edge) edges;
    VECTOR(struct channel) channels;
    VECTOR(struct rendezvous) rendezvous;
    VECTOR(struct start) starts;
    name_vector clocks;     // with clock 0
    index_vector variables; // the state slots other than locations and doubles
    index_vector reals;     // the first slot of each double in the state
    index_vector hybrid_clocks;
    VECTOR(struct clock_start) clock_starts; // only without any `starts`
    VECTOR(struct named_start) named_starts;
    const struct annotations *annotations; // may be NULL
    const struct transcript *transcript;   // may be NULL
    const struct excerpt *excerpt;         // if it is only a part of its file; else NULL
    VECTOR(struct parameter) parameters;
    query_text_vector queries;
    VECTOR(struct diagnostic) warnings;

    // Derived.
    bool has_priorities, has_urgent_channels, has_rates;
    const struct term **real_values;     // by clock: a term that sets it to what is no integer, or NULL
    const struct forgetting *forgetting; // what no step can observe; may be NULL
    uint32_t state_words;
    VECTOR(struct packing) packings; // by word
    uint32_t *first_packing;         // of each word, and one past the last
    uint32_t *packing_of;            // by slot; NONE for a slot that never changes
};

void network_destroy(struct network *network); // accepts NULL

enum { MOST_WARNINGS = 100 };

// For a network that is being made. A repeated warning is dropped, as are all past the limit. `hint` may be NULL.
void network_warn(struct network *network, struct span span, const char *hint, const char *format, ...) PRINTF_LIKE(4);
void network_warn_list(struct network *network, struct span span, const char *hint, const char *format,
                       va_list arguments);

// The value of a state slot in a discrete state.
int32_t state_value(const struct network *network, const state_word *state, uint32_t slot);
uint32_t state_location(const struct network *network, const state_word *state, uint32_t process);

static inline bool state_equal(const struct network *network, const state_word *a, const state_word *b) {
    return state_words_equal(network->state_words, a, b);
}

static inline void state_put(const struct network *network, state_word *state, uint32_t slot, int32_t value) {
    if (network->packing_of[slot] == NONE)
        return;
    const struct packing *packing = &network->packings.items[network->packing_of[slot]];
    const state_word others = state[packing->word] & ~(packing->mask << packing->shift);
    state[packing->word] = others | ((uint32_t)value - (uint32_t)packing->base) << packing->shift;
}

static inline int32_t packing_value(const struct packing *packing, state_word word) {
    return (int32_t)((word >> packing->shift & packing->mask) + (uint32_t)packing->base);
}

static inline uint32_t party_edge_count(const struct network *network, const struct party *party) {
    return party->first[network->processes.items[party->process].location_count];
}

// Whether two edges differ at most in their selected values.
static inline bool edge_same_as_written(const struct edge *a, const struct edge *b) {
    return a->source == b->source && a->target == b->target && a->ordinal == b->ordinal;
}

// Whether some clock is set to a value that is no integer.
bool network_has_real_clock_values(const struct network *network);

// These return NONE for an unknown name.
uint32_t network_find_process(const struct network *network, const char *name);
uint32_t network_find_location(const struct network *network, uint32_t process, const char *name);
uint32_t network_find_clock(const struct network *network, const char *name);
uint32_t network_find_edge(const struct network *network, uint32_t source, uint32_t target, uint32_t ordinal,
                           const char *selection);

#endif
