// Stepping through a model, as the interactive program does.
#ifndef ZONESTEP_SIMULATOR_H
#define ZONESTEP_SIMULATOR_H

#include <zonestep/zone.h>

#ifdef __cplusplus
extern "C" {
#endif

// A simulator has one run and a position in it. A step from an earlier position drops the rest of the run. A call that
// fails changes nothing, unless it says so. Texts and arrays belong to the simulator, and last until the next call that
// takes it without `const`.
typedef struct zonestep_simulator zonestep_simulator;

// Starts in the first initial state, in symbolic mode; or in stochastic mode if zones cannot follow the model.
zonestep_simulator *zonestep_simulator_new(const zonestep_model *model, char **error);
void zonestep_simulator_free(zonestep_simulator *simulator);

enum zonestep_mode {
    ZONESTEP_SYMBOLIC,   // offers the transitions of a whole zone, and delays earlier steps if one needs that
    ZONESTEP_CONCRETE,   // offers those that the exact clock values can wait for
    ZONESTEP_STOCHASTIC, // has doubles and real clock rates, and draws by the model's distributions; it has no zones
};

// The run stays, but a change to or from stochastic mode starts a new one.
bool zonestep_simulator_set_mode(zonestep_simulator *simulator, enum zonestep_mode mode, char **error);
enum zonestep_mode zonestep_simulator_mode(const zonestep_simulator *simulator);
void zonestep_simulator_set_seed(zonestep_simulator *simulator, uint64_t seed);

// Starts a new run, and frees the memory of the old one. Fails if the model has no initial state of that number.
bool zonestep_simulator_reset(zonestep_simulator *simulator, size_t start, char **error);

// ---- The state at the position

size_t zonestep_simulator_location(const zonestep_simulator *simulator, size_t process); // ZONESTEP_NONE past the last
struct zonestep_time zonestep_simulator_time(const zonestep_simulator *simulator);

// Both return false past the last. So they do for a double outside stochastic mode, and for a clock in it.
bool zonestep_simulator_variable(const zonestep_simulator *simulator, size_t variable, double *value);
bool zonestep_simulator_clock(const zonestep_simulator *simulator, size_t clock, struct zonestep_time *value);

// The value of an expression, as in "3", "true", "[0, 5)" or "true where x > 2".
const char *zonestep_simulator_evaluate(zonestep_simulator *simulator, const char *expression, char **error);

// All the clock values that the transitions so far, and a delay after them, can lead to. The caller frees the zone.
zonestep_zone *zonestep_simulator_zone(const zonestep_simulator *simulator, char **error);

// Says which clock values are deadlocked, and whether time stops there. NULL if none is found within half a second.
const char *zonestep_simulator_deadlock(const zonestep_simulator *simulator);

// What blocks an edge of the model, in a sentence; "" if nothing does.
const char *zonestep_simulator_why(zonestep_simulator *simulator, size_t edge, char **error);

// ---- What can happen next

// The delays from `low` up to `high`.
struct zonestep_delays {
    struct zonestep_time low, high;
    bool is_low_open, is_high_open;
    bool is_endless; // there is no `high`
    bool is_empty;   // in symbolic mode: only with other delays before
};

struct zonestep_transition {
    const char *text;      // as in "P: idle -> busy, Q: wait -> done"
    const char *label;     // its channel or event, or ""
    const uint32_t *edges; // for zonestep_model_edge(); in stochastic mode only the one that starts the step
    size_t edge_count;
    struct zonestep_delays delays; // after which it can be taken, from the exact clock values
    bool is_faulty;                // taking it is an invalid evaluation
};

size_t zonestep_simulator_transition_count(const zonestep_simulator *simulator);
bool zonestep_simulator_transition(const zonestep_simulator *simulator, size_t index,
                                   struct zonestep_transition *transition, char **error);

// The part of zonestep_simulator_zone() in which a transition can be taken. The caller frees it.
zonestep_zone *zonestep_simulator_enabled_zone(const zonestep_simulator *simulator, size_t index, char **error);

// ---- Extending the run

// Takes a transition after `delay`. If that is NULL, it is taken as early as can be; or, if it is the run's next step,
// only the position moves.
bool zonestep_simulator_take(zonestep_simulator *simulator, size_t index, const struct zonestep_time *delay,
                             char **error);
bool zonestep_simulator_wait(zonestep_simulator *simulator, struct zonestep_time delay, char **error);

// Takes up to `count` random steps. Stops early where nothing can move, or where the condition `until`, which may be
// NULL, can hold. If it meets an error in the model it fails, and keeps the steps before.
bool zonestep_simulator_random(zonestep_simulator *simulator, size_t count, const char *until, char **error);

// Finds a way from the position to where a formula holds, and takes it. Fails if there is none. `options` may be NULL.
bool zonestep_simulator_reach(zonestep_simulator *simulator, const char *formula, zonestep_options *options,
                              char **error);

// As zonestep_verify(), but from the position. The result has no trace: with `follow`, a counterexample or a witness
// becomes the rest of the run instead, and the position stays.
zonestep_result *zonestep_simulator_verify(zonestep_simulator *simulator, const char *query, bool follow,
                                           zonestep_options *options, char **error);

// ---- The run as a whole

size_t zonestep_simulator_length(const zonestep_simulator *simulator);
size_t zonestep_simulator_position(const zonestep_simulator *simulator);
bool zonestep_simulator_jump(zonestep_simulator *simulator, size_t position, char **error);

// A copy, which the caller frees. Fails in stochastic mode.
zonestep_run *zonestep_simulator_run(const zonestep_simulator *simulator, char **error);

// These replace the run, and start at its beginning: by a copy of one of the same model, or by the run that a
// statistical query samples under a seed and a number from 1. The mode of that one is concrete if it can be.
bool zonestep_simulator_replay(zonestep_simulator *simulator, const zonestep_run *run, char **error);
bool zonestep_simulator_sample(zonestep_simulator *simulator, const char *query, uint64_t seed, uint64_t number,
                               char **error);

#ifdef __cplusplus
}
#endif

#endif
