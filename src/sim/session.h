// All the state of the simulator. A change either happens whole or raises on the session's pool and changes nothing.
#ifndef ZONESTEP_SIM_SESSION_H
#define ZONESTEP_SIM_SESSION_H

#include "base/random.h"
#include "sim/log.h"
#include "sim/properties.h"
#include "sim/scene.h"
#include "sim/viewport.h"

#include <time.h>

// An expression that is shown all the time, or a condition at which running stops.
struct watch {
    const struct source *text;
    struct query *probe; // NULL if it does not fit the model any more
};

typedef VECTOR(struct watch) watch_vector;
typedef VECTOR(struct run) run_vector;

struct session_setup {
    const char *model_path, *query_path; // the second may be NULL
    name_vector overrides;
    struct verify_options verify; // its budget interrupts commands
    double timeout;
    size_t memory;
};

struct session {
    struct pool *pool; // a root
    struct session_setup setup;
    struct log log;
    struct network *network;
    struct timespec model_time; // when the file was last changed, as read
    struct world *world;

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
    watch_vector watches, breakpoints;
    struct random random;
    struct properties properties;
};

// Takes over the network, also on failure, when it returns NULL.
struct session *session_create(struct network *network, const struct session_setup *setup,
                               const query_text_vector *queries, struct diagnostic *fault);
void session_destroy(struct session *session); // accepts NULL

// Reads the model again with the given setup. Keeps as much of the run as still fits, and marks verdicts as stale.
void session_load(struct session *session, struct session_setup setup);
bool session_model_changed(const struct session *session);

// Shows a run, which the session takes over. The one before it can be had back by session_undo().
void session_show(struct session *session, struct run run);
void session_set_mode(struct session *session, enum mode mode);
void session_jump(struct session *session, uint32_t step);
bool session_undo(struct session *session);
bool session_redo(struct session *session);

// A copy of the run up to the cursor, to be extended and given to session_branch().
struct run session_stem(struct session *session);

// Like session_show(), and remembers the old run as a trunk if it went on beyond the cursor.
void session_branch(struct session *session, struct run run);

const struct transition *session_selection(const struct session *session); // NULL if there is no transition
uint32_t session_drawn_process(const struct session *session);

void watches_remove(watch_vector *watches, uint32_t first, uint32_t count);

// Compiles an expression. The caller destroys the result.
struct query *session_probe(struct session *session, struct span text);

#endif
