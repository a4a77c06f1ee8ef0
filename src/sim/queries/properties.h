// The simulator's list of queries with their verdicts. A query that was typed belongs to its model: it is put aside
// while another is open.
#ifndef ZONESTEP_SIM_QUERIES_PROPERTIES_H
#define ZONESTEP_SIM_QUERIES_PROPERTIES_H

#include "sim/files/model_files.h"
#include "sim/run.h"
#include "verify/sanity.h"

enum property_kind {
    PROPERTY_LOADED, // from the model or its query file
    PROPERTY_TYPED,
    PROPERTY_HERE, // checked from the end of `stem`
    PROPERTY_GOTO, // likewise; its trace is walked as soon as it is found
    PROPERTY_SANITY,
};

enum property_status { STATUS_UNCHECKED, STATUS_QUEUED, STATUS_RUNNING, STATUS_ANSWERED };

struct property {
    enum property_kind kind;
    struct query_text text;
    const char *formula;            // the text, tidied
    const char *model, *model_name; // the identity of the file that it is about, and what opens that
    const char *file;               // the model's query file, once a typed one has been written there
    bool saved;                     // a typed one has been written to a file, or came from the command line
    enum sanity_check check;
    struct run stem;
    const struct network *variant; // the network started at the end of `stem`

    enum property_status status;
    struct result result; // the last one, if `has_result`
    bool has_result;
    bool stale; // the result is for an earlier version of the model, and has lost its trace
    char stale_bound[32];
    bool avoids_goal; // it asks for Pr[...]([] p)

    // Of a statistical result that has sampled runs, and is no error; else NULL. They outlast a change of the model.
    const char *estimate_value, *estimate_basis; // "0.4" and "0.39 to 0.41 (95%), 9000 runs"

    bool in_batch; // it was asked for since the queue was last empty
};

typedef VECTOR(struct property *) property_vector;

// Start from {.pool = pool}.
struct properties {
    struct pool *pool;
    const char *model, *model_name;
    const char *file; // that the loaded ones are from, or NULL
    property_vector items, aside;
    struct property *latest; // the last one to get a run
    uint32_t selected;
};

// Whether it was decided, and not as its query file expects.
bool property_surprises(const struct property *property);

static inline bool property_is_unsaved(const struct property *property) {
    return property->kind == PROPERTY_TYPED && !property->saved;
}

// The number of the sampled run that met an error in the model, or 0.
uint64_t property_faulty_run(const struct property *property);

// Whether 'replay' has something to open: its trace, or a sampled run.
bool property_has_run(const struct property *property);

// Writes the texts of its estimate.
void property_describe_estimate(struct pool *pool, struct property *property);

struct property *properties_selection(const struct properties *properties); // NULL if there are none
void properties_select(struct properties *properties, const struct property *property);

struct property *properties_add(struct properties *properties, enum property_kind kind, struct query_text text);
void properties_remove(struct properties *properties, struct property *property); // one that is not running

// These return NULL if there is none. The second finds only a loaded or a typed one.
struct property *properties_find_name(const struct properties *properties, const char *name);
struct property *properties_find_formula(const struct properties *properties, const char *formula);

// Frees all that refers to the network. No check may be running.
void properties_outdate(struct properties *properties);

// Replaces the loaded properties, which must be outdated. Those whose model and formula stay keep their verdicts.
void properties_load(struct properties *properties, const struct session_setup *setup, const char *file,
                     const query_text_vector *queries);

// "9 queries: 6 satisfied, 3 violated, all as expected (0.09 s)", of the latest batch or of all that have a current
// verdict; NULL for fewer than two.
const char *properties_summary(struct pool *pool, const struct properties *properties, bool only_batch);

#endif
