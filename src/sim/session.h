// All the state of the simulator. A change either happens whole or raises on the session's pool and changes nothing.
#ifndef ZONESTEP_SIM_SESSION_H
#define ZONESTEP_SIM_SESSION_H

#include "base/random.h"
#include "read/read.h"
#include "sim/files/model_files.h"
#include "sim/log.h"
#include "sim/queries/checks.h"
#include "sim/scene.h"
#include "sim/viewport.h"

// An expression that is shown all the time, or a condition at which running stops.
struct watch {
    const struct source *text;
    struct query *probe; // NULL if it does not fit the model any more
};

typedef VECTOR(struct watch) watch_vector;
typedef VECTOR(struct run) run_vector;

// A model as it was loaded, with its run. The fields are those of the session.
struct model_version {
    struct session_setup setup;
    struct network *network;
    struct world *world;
    struct run run;
    query_text_vector queries;
    uint64_t digest;
    bool lacks_model;
    run_vector past, future, trunks;
    watch_vector watches, breakpoints; // without probes; empty if they went on to another version of the model
    bool is_continued;                 // the next version took over the whole run
};

// A query that was taken off the list.
struct removal {
    struct property *property;
    uint32_t position;
    int64_t changes; // the session's at that time
};

typedef VECTOR(struct removal) removal_vector;

typedef VECTOR(struct model_version) version_vector;

struct session {
    struct pool *pool; // a root
    struct session_setup setup;
    struct log log;
    struct network *network;
    struct world *world;
    query_text_vector queries;    // as loaded
    uint64_t digest, tried_stamp; // of the files as loaded, and as last read
    struct faults faults;         // that the files had then
    uint64_t matched_stamp;       // at which they last had the digest, or 0
    bool lacks_model;             // no version has loaded yet, and the network is an idle one
    version_vector earlier_versions, later_versions;
    removal_vector removals, undone_removals;
    int64_t changes; // to the run or the model, less those undone; it gives removals their turn in undo

    struct run run;
    run_vector past, future; // for undo and redo
    run_vector trunks;       // the runs that were branched off from, the latest last
    enum mode mode;
    struct scene *scene;
    const char *stuck; // what the scene has of deadlocks, or NULL
    uint32_t selected; // among the scene's transitions
    bool picked;       // by the user

    struct viewport viewport;
    uint32_t plot_clocks[2]; // or 0 to choose
    name_vector expanded;    // the groups of variables that are shown in full; "" stands for all
    watch_vector watches, breakpoints;
    struct random random;
    struct properties properties;
    struct checks checks;
};

// Builds the scene at a run's cursor, and then replaces the present one.
void session_set_scene(struct session *session, struct world *world, const struct run *run, enum mode mode);

// Shows a run, which the session takes over. The one before it can be had back by session_undo().
void session_show(struct session *session, struct run run);
void session_set_mode(struct session *session, enum mode mode);
void session_jump(struct session *session, uint32_t step);
bool session_undo(struct session *session);
bool session_redo(struct session *session);
void session_forget_redo(struct session *session);

void version_destroy(const struct model_version *version);

// New random numbers for a stochastic run, which the seed decides.
struct stream session_stream(struct session *session);

// A copy of the run up to the cursor, to be extended and given to session_branch().
struct run session_stem(struct session *session);

// Like session_show(), and remembers the old run as a trunk if it went on beyond the cursor.
void session_branch(struct session *session, struct run run);

const struct transition *session_selection(const struct session *session); // NULL if there is no transition
uint32_t session_drawn_process(const struct session *session);

// The errors of the files, or else the model's warnings.
uint32_t session_problem_count(const struct session *session);
const struct diagnostic *session_problem(const struct session *session, uint32_t index);

void watches_remove(watch_vector *watches, uint32_t first, uint32_t count);

// Compiles an expression. The caller destroys the result.
struct query *session_probe(struct session *session, struct span text);

#endif
