// The statements that every target language has, and what they read and write.
#ifndef ZONESTEP_WRITE_LOWER_STATEMENT_H
#define ZONESTEP_WRITE_LOWER_STATEMENT_H

#include "write/lower/expression.h"

enum statement_kind {
    STATEMENT_ASSIGN, // `target` = `value`
    STATEMENT_CLOCK,  // `clock` = `source` + `value`
    STATEMENT_IF,     // `body` if `value` holds, else `otherwise`
    STATEMENT_WHILE,
};

struct sequence;

struct statement {
    enum statement_kind kind;
    const struct expression *target, *value;
    uint32_t clock, source;
    struct sequence *body, *otherwise;
};

struct sequence {
    VECTOR(struct statement) statements;
};

struct update {
    struct sequence code;
    name_vector locals; // NULL for one that is not used
};

void add_assignment(struct pool *pool, struct sequence *code, const struct expression *target,
                    const struct expression *value);

// Appends an "if" or a "while" with no statements yet, and returns it.
struct statement add_compound(struct pool *pool, struct sequence *code, enum statement_kind kind,
                              const struct expression *test);

// Removes the assignments to locals that nothing reads, and then the branches that are empty.
void update_prune(struct pool *pool, struct update *update);

// Sets of variables, clocks among them. Start from {.pool = pool} in both.
struct accesses {
    struct interner reads, writes;
    bool may_fail; // or never end
};

void note_reads(struct accesses *accesses, const struct expression *expression); // accepts NULL
void note_statement(struct accesses *accesses, const struct statement *statement);
void note_sequence(struct accesses *accesses, const struct sequence *code); // accepts NULL

static inline struct accesses no_accesses(struct pool *pool) {
    return (struct accesses){{.pool = pool}, {.pool = pool}, false};
}

static inline void set_add(struct interner *set, uint32_t member) {
    interner_add(set, &member, sizeof member);
}

static inline bool set_has(const struct interner *set, uint32_t member) {
    return interner_find(set, &member, sizeof member) != NONE;
}

bool sets_meet(const struct interner *a, const struct interner *b);

#endif
