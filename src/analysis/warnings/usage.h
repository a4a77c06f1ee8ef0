// What the text of a model does with its names. A reader notes it before constants are folded, so that text which a
// constant disables still counts. Each function accepts NULL for the usage, and then does nothing.
#ifndef ZONESTEP_ANALYSIS_WARNINGS_USAGE_H
#define ZONESTEP_ANALYSIS_WARNINGS_USAGE_H

#include "model/scope.h"

// Slots, clocks and channels are numbered apart.
enum numbering { NUMBERING_SLOTS, NUMBERING_CLOCKS, NUMBERING_CHANNELS, NUMBERING_COUNT };

// One for each instance of its template.
struct declared {
    struct span name;
    const struct type *type;
    uint32_t first; // slot, clock or channel
    bool is_local;  // to a function
};

struct usage {
    struct pool *pool;
    VECTOR(struct declared) declarations;
    VECTOR(int32_t) mentions[NUMBERING_COUNT]; // by number; only the sum over a declaration has a meaning
    struct interner entered;                   // the locations that an edge leads to from another, as written
    struct interner excused;                   // the names in queries, and in text that is no part of the network
    bool is_paused;                            // declarations and mentions do not count
};

struct usage *usage_create(struct pool *pool);
enum numbering numbering_of(const struct type *type);

void usage_declare(struct usage *usage, struct declared declared);
void usage_mention(struct usage *usage, const struct symbol *variable);

// Takes back the mention of a clock that is only set or passed on. Does nothing for any other type.
void usage_discount(struct usage *usage, const struct type *type, const struct term *number);

void usage_enter(struct usage *usage, uint32_t location);
void usage_excuse(struct usage *usage, struct span text);

bool usage_is_mentioned(const struct usage *usage, const struct declared *declared);

#endif
