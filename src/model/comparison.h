// What a comparison of two models asks. docs/compare.md defines the relations.
#ifndef ZONESTEP_MODEL_COMPARISON_H
#define ZONESTEP_MODEL_COMPARISON_H

#include "model/network.h"

struct relation {
    bool is_mutual; // a bisimulation: either side may move first
    bool is_weak;   // steps without events need no answer, and may be part of any
    name_vector hidden;
};

enum { RELATION_COUNT = 4 };

// "simulation" and so on, in the order of the public API.
extern const char *const relation_names[RELATION_COUNT];
struct relation relation_numbered(uint32_t number, name_vector hidden);

// Whose a process is, in RED's simulation tasks.
enum player { PLAYER_MODEL, PLAYER_SPECIFICATION, PLAYER_ENVIRONMENT };

// One side of a comparison: a file, or a part of one.
struct operand {
    const char *path;
    const char *text;           // its content, or NULL if that must be read
    const char *module;         // of Rabbit, to take for the top one; or NULL
    const enum player *players; // by process of RED, or NULL
    enum player player;         // with those: the one to keep beside the environment
};

// What a network has of an operand that is only a part of its file.
struct excerpt {
    const char *name;
    const bool *is_absent;                    // by process: it does nothing on this side. May be NULL
    index_vector common_slots, common_clocks; // these start alike on both sides
};

static inline bool network_lacks_process(const struct network *network, uint32_t process) {
    return network->excerpt && network->excerpt->is_absent && network->excerpt->is_absent[process];
}

struct comparison_query {
    struct relation relation;
    struct operand operands[2];
    name_vector overrides;        // each for whichever operands have that constant
    const struct network *origin; // its overridden constants apply too; may be NULL

    // Reads both operands, which then last as long as `owner`. Raises on that.
    void (*read)(struct pool *owner, const struct comparison_query *comparison, const struct network *networks[2]);
};

#endif
