// Syntax trees for expressions, types, declarations and statements, shared by all the languages and by queries.
#ifndef ZONESTEP_READ_SYNTAX_TREE_H
#define ZONESTEP_READ_SYNTAX_TREE_H

#include "code/term.h"

// Children are a, b, c and d.
enum syntax_kind {
    SYNTAX_NUMBER,
    SYNTAX_BOOLEAN,
    SYNTAX_REAL,    // written as `name`
    SYNTAX_STRING,  // likewise, with its quotes
    SYNTAX_DYNAMIC, // spawns or counts processes
    SYNTAX_NAME,
    SYNTAX_INDEX,  // a[b], or RED's a@(b)
    SYNTAX_MEMBER, // a.b, where b is a name
    SYNTAX_CALL,   // a(list)
    SYNTAX_PRIMED, // a': a new value to Rabbit, a rate to UPPAAL
    SYNTAX_NOT,
    SYNTAX_BINARY, // a operation b
    SYNTAX_IMPLY,
    SYNTAX_XOR,
    SYNTAX_POWER,
    SYNTAX_CONDITIONAL,
    SYNTAX_ASSIGN,     // a = b, or a = a operation b; `value` is what to add to get a postfix operator's result
    SYNTAX_QUANTIFIER, // b for each `name` of type a, joined by `operation`
    SYNTAX_LIST,       // an initialiser, or expressions to run in turn
    SYNTAX_FIELD,      // "name: a" in an initialiser

    SYNTAX_DEADLOCK,
    SYNTAX_PATH,   // `path` over a, or over a until b
    SYNTAX_FREEZE, // name.(a)
    SYNTAX_LEADS_TO,

    SYNTAX_TYPE_NAME, // a built-in type or a typedef
    SYNTAX_TYPE_RANGE,
    SYNTAX_TYPE_SCALAR,
    SYNTAX_TYPE_STRUCT,

    SYNTAX_VARIABLE, // `name` of type a, with dimensions `list` and initialiser b
    SYNTAX_TYPEDEF,
    SYNTAX_FUNCTION, // returns type a, takes `list`, runs b; without b it is external

    SYNTAX_BLOCK,
    SYNTAX_IF,
    SYNTAX_LOOP, // c once, then b and d while a; b first if `value` is set
    SYNTAX_EACH, // b for each `name` of type a
    SYNTAX_RETURN,
    SYNTAX_ASSERT,
    SYNTAX_BROKEN, // a statement with a syntax error
};

enum syntax_flag {
    FLAG_CONSTANT = 1 << 0,
    FLAG_URGENT = 1 << 1,
    FLAG_BROADCAST = 1 << 2,
    FLAG_REFERENCE = 1 << 3,
    FLAG_MODAL = 1 << 4, // contains a kind from SYNTAX_DEADLOCK to SYNTAX_LEADS_TO
    FLAG_BRACKETED = 1 << 5,
    FLAG_ENDS_IN_NOT = 1 << 6, // its last operand follows the word "not"
    FLAG_WORD = 1 << 7,        // the operator is a word
    FLAG_META = 1 << 8,
    FLAG_HYBRID = 1 << 9,

    // A link of a flat chain, as in "a + b + c" or "else if". The rest of the chain, which is child a of a
    // SYNTAX_BINARY and child c of the others, adds nothing to the depth, so it must be walked with a loop.
    FLAG_LINK = 1 << 10,
};

typedef VECTOR(const struct syntax *) syntax_vector;

enum modality { MODALITY_EVENTUALLY, MODALITY_ALWAYS, MODALITY_UNTIL };

struct time_bound {
    const struct syntax *low, *high; // either may be NULL
    bool low_strict, high_strict, sought;
};

// Each item is a formula, or for `scheduled` a process; a SYNTAX_QUANTIFIER around one repeats it.
struct assumptions {
    syntax_vector often, finally, scheduled;
    bool present;
};

struct path {
    bool universal;
    bool maximal; // UPPAAL's E[] and A<>
    enum modality modality;
    struct time_bound bound;
    struct assumptions assumptions;
};

struct syntax {
    enum syntax_kind kind;
    enum term_kind operation;
    uint32_t flags, depth;
    int32_t value;
    const char *name;
    const struct syntax *a, *b, *c, *d;
    syntax_vector list;
    const struct path *path;
    struct span span;
};

struct syntax *syntax_make(struct pool *pool, struct syntax pattern);
const struct syntax *syntax_number(struct pool *pool, struct span span, int32_t value);
const struct syntax *syntax_binary(struct pool *pool, enum term_kind operation, const struct syntax *a,
                                   const struct syntax *b);

// Sets FLAG_LINK if a SYNTAX_BINARY goes on with the arithmetic, the "and" or the "or" of its left operand.
void syntax_link_binary(struct syntax *binary);

// Builds "if a b else if ..." or "a ? b : ..." from arms that still lack child c. `last` may be NULL.
typedef VECTOR(struct syntax) arm_vector;
const struct syntax *syntax_link_arms(struct pool *pool, const arm_vector *arms, const struct syntax *last);

// The links of the chain that starts at `syntax`, from the outermost to the one without FLAG_LINK.
syntax_vector syntax_links(struct pool *pool, const struct syntax *syntax);

// The expression in a list of one, whose value is used and not dropped; else the syntax itself.
static inline const struct syntax *syntax_alone(const struct syntax *syntax) {
    return syntax->kind == SYNTAX_LIST && syntax->list.count == 1 ? syntax->list.items[0] : syntax;
}

#endif
