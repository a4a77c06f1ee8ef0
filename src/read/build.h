// How a reader fills in a network. Locations and edges are added process by process.
#ifndef ZONESTEP_READ_BUILD_H
#define ZONESTEP_READ_BUILD_H

#include "analysis/warnings/usage.h"
#include "model/comparison.h"
#include "read/recovery.h"

// Values for constants, as NAME=VALUE.
struct overrides {
    const char *const *items;
    uint32_t count;
};

struct builder {
    struct pool *pool;
    struct network *network;
    struct overrides overrides;
    struct interner edge_pairs; // with edge_counts, numbers the edges between two locations
    index_vector edge_counts;
    struct recovery *recovery; // may be NULL
    struct usage *usage;       // NULL unless warnings of likely mistakes are wanted
    bool wants_transcript;
    const struct operand *operand; // for a side of a comparison, whose overrides may be for the other; else NULL
};

void builder_init(struct builder *builder, struct pool *pool, const struct source *source, struct overrides overrides);

// Returns the value of a named constant: `value`, unless it is overridden.
int32_t build_parameter(struct builder *builder, const char *name, int32_t value);
bool build_is_overridden(const struct builder *builder, const char *name);

// Raises unless one of the networks has the constant that an override names.
void check_override(struct pool *pool, const struct network *const *networks, uint32_t count, const char *override);

// Adds the slots, clocks or channels of a variable, named as in "P.a[1].b", and returns the number of the first.
// `initial` has a value for each slot, or is NULL for zeros. Clocks and channels in structs get the next free numbers.
uint32_t build_variable(struct builder *builder, struct span span, const char *name, const struct type *type,
                        enum storage storage, const int32_t *initial);

// Adds only slots, so it also serves the program of a query.
uint32_t build_slots(struct program *program, struct span span, const char *name, const struct type *type,
                     enum storage storage, const int32_t *initial);

// Brackets text whose names are no use of them, such as an initial condition.
void build_pause_usage(struct builder *builder, bool is_paused);

// Adds a process, and makes its name and the members of `scope` visible to queries.
uint32_t build_process(struct builder *builder, struct span span, const char *name, struct scope *scope);

// The condition that a process is in a location, which need not be added yet.
const struct term *build_location_test(struct builder *builder, struct span span, uint32_t process, uint32_t location);

// Adds a location to a process, and its name to `scope` unless that is NULL. A NULL invariant is true.
uint32_t build_location(struct builder *builder, uint32_t process, struct scope *scope, struct location location,
                        const struct term *invariant);
void build_initial_location(struct builder *builder, uint32_t location);

// The next ordinal for an edge as written.
uint32_t build_ordinal(struct builder *builder, uint32_t source, uint32_t target);

// A NULL guard is true.
void build_edge(struct builder *builder, struct edge edge, const struct term *guard);

void build_warning(struct builder *builder, struct span span, const char *hint, const char *format, ...) PRINTF_LIKE(4);

// Checks the whole and derives the rest. Without any start, the network starts with its initial values and zero clocks.
struct network *build_finish(struct builder *builder);

#endif
