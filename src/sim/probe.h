// The values of expressions in a scene.
#ifndef ZONESTEP_SIM_PROBE_H
#define ZONESTEP_SIM_PROBE_H

#include "sim/scene.h"

// As read_probe(), but it raises; and in a stochastic run it gives NULL for an expression that only such a run can
// evaluate.
struct query *probe_read(struct pool *pool, const struct network *network, struct span text, bool is_stochastic);

// Whether probe_meets() can take it.
bool probe_is_condition(const struct query *probe);

// `probe` is from read_probe(). Gives "3", "true", "[0, 5)" or, for an array, each element with its name.
const char *probe_text(struct pool *pool, const struct query *probe, const struct scene *scene, enum mode mode);

// The same for an expression in a stochastic run, where it may have doubles. `probe` is its own, or NULL if it has
// none.
const char *snapshot_probe_text(struct pool *pool, const struct query *probe, struct span text,
                                const struct moment *moment);

// The slots of the variables to show: in a stochastic run, the doubles come last.
index_vector moment_variables(struct pool *pool, const struct network *network, const struct moment *moment);
double moment_value(const struct network *network, const struct moment *moment, uint32_t slot);
const char *moment_value_text(struct pool *pool, const struct network *network, const struct moment *moment,
                              uint32_t slot);
bool moments_differ(const struct network *network, const struct moment *a, const struct moment *b, uint32_t slot);

// Whether a probe that is a condition or an integer holds at some point of a zone, or in the moment's snapshot.
bool probe_meets(struct pool *pool, const struct query *probe, const struct moment *moment, const struct zone *zone);

// The values of clock `left` minus clock `right` in a zone, as in "[0, 5)".
const char *interval_text(struct pool *pool, const struct zone *zone, uint32_t left, uint32_t right);
const char *window_text(struct pool *pool, const struct window *window);

#endif
