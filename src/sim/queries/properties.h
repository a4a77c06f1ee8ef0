// The simulator's list of queries with their verdicts. A query that was typed belongs to its model: it is put aside
// while another is open.
#ifndef ZONESTEP_SIM_QUERIES_PROPERTIES_H
#define ZONESTEP_SIM_QUERIES_PROPERTIES_H

#include "base/text.h"
#include "sim/files/model_files.h"
#include "sim/run.h"
#include "verify/sanity.h"

struct match;
struct solver;

enum property_kind {
    PROPERTY_LOADED, // from the model or its query file
    PROPERTY_TYPED,
    PROPERTY_HERE, // checked from the end of `stem`
    PROPERTY_GOTO, // likewise; its trace is walked as soon as it is found
    PROPERTY_COMPARISON,
    PROPERTY_SANITY,
};

enum property_status { STATUS_UNCHECKED, STATUS_QUEUED, STATUS_RUNNING, STATUS_ANSWERED };

// The attempt to prove a verdict by a certificate.
struct certification {
    bool is_latest;       // it is what was asked for last, and not a check
    const char *path;     // to save the certificate at, or NULL
    struct result result; // without a pool until there is one
    struct text file;     // in that
};

struct property {
    enum property_kind kind;
    struct query_text text;
    const char *formula;            // the text, tidied
    const char *model, *model_name; // the identity of the file that it is about, and what opens that
    const char *file;               // the model's query file, once a typed one has been written there
    bool saved;                     // a typed one has been written to a file, or came from the command line
    enum sanity_check check;
    const struct comparison_query *comparison; // of that kind
    struct run stem;
    const struct network *variant; // the network started at the end of `stem`

    enum property_status status;
    struct result result;               // the last one, if `has_result`
    const struct solver *game;          // of a comparison that is violated, in the result; else NULL
    struct certification certification; // of that result
    bool has_result;
    bool stale; // the result is for an earlier version of the model, and has lost its trace
    char stale_bound[32];
    bool avoids_goal; // it asks for Pr[...]([] p)

    // Of a statistical result that has sampled runs, and is no error; else NULL. They outlast a change of the model.
    const char *estimate_value, *estimate_basis; // "0.4" and "0.39 to 0.41 (95%), 9000 runs"

    bool in_batch; // it was asked for since the queue was last empty
};

typedef VECTOR(struct property *) property_vector;

// The game that the user plays; all NULL if there is none. See sim/queries/match.h.
struct open_game {
    const struct property *property;
    struct pool *pool;
    struct match *match;
};

// Start from {.pool = pool}.
struct properties {
    struct pool *pool;
    const char *model, *model_name;
    const char *file; // that the loaded ones are from, or NULL
    property_vector items, aside;
    struct property *latest; // the last one to get a run
    uint32_t selected;
    struct open_game open;
};

// Whether it was decided, and not as its query file expects.
bool property_surprises(const struct property *property);

static inline bool property_is_unsaved(const struct property *property) {
    return property->kind == PROPERTY_TYPED && !property->saved;
}

static inline bool property_is_certified(const struct property *property) {
    return property->certification.result.pool && property->certification.result.verdict == VERDICT_SATISFIED;
}

// The number of the sampled run that met an error in the model, or 0.
uint64_t property_faulty_run(const struct property *property);

// Whether 'replay' has something to open: its trace, its game, or a sampled run.
bool property_has_run(const struct property *property);

// The findings before it are not worth showing: of a game, only the last move and its failure are.
uint32_t property_first_finding(const struct property *property);

// Writes the texts of its estimate.
void property_describe_estimate(struct pool *pool, struct property *property);

struct property *properties_selection(const struct properties *properties); // NULL if there are none
void properties_select(struct properties *properties, const struct property *property);

struct property *properties_add(struct properties *properties, enum property_kind kind, struct query_text text);
void properties_remove(struct properties *properties, struct property *property); // one that is not running

void properties_close_match(struct properties *properties); // if one is open

// Frees a property's result and certificate, and closes its game.
void properties_drop_result(struct properties *properties, struct property *property);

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
