// Types and names. Every reader enters its model's names here, which is why one query language serves them all.
#ifndef ZONESTEP_MODEL_SCOPE_H
#define ZONESTEP_MODEL_SCOPE_H

#include "base/spelling.h"
#include "model/program.h"

enum type_kind { TYPE_VOID, TYPE_INTEGER, TYPE_BOOLEAN, TYPE_CLOCK, TYPE_CHANNEL, TYPE_ARRAY, TYPE_RECORD };

struct field {
    const char *name;
    const struct type *type;
    uint32_t offset;
};

struct type {
    enum type_kind kind;
    struct range range; // the values of a scalar, or the indices of an array
    uint32_t size;      // in slots, clocks or channels
    uint32_t depth;     // of arrays and structs
    bool bounded;       // the range was given, so it can be enumerated
    bool constant;
    bool urgent, broadcast;
    const struct type *element;
    VECTOR(struct field) fields;
};

extern const struct type type_void, type_integer, type_wide_integer, type_boolean, type_clock;

const struct type *type_range(struct pool *pool, struct range range);
const struct type *type_array(struct pool *pool, struct span span, const struct type *element, struct range indices);

// The depth of an array or struct with a part of this type. Raises past the limit.
uint32_t type_depth_around(struct pool *pool, struct span span, const struct type *part);

// The element type below all array dimensions.
const struct type *type_base(const struct type *type);
bool type_is_scalar(const struct type *type);

// Whether values of one type fit the other, apart from their ranges.
bool type_same_shape(const struct type *a, const struct type *b);

// "an integer", "an array" and so on.
const char *type_description(const struct type *type);

enum symbol_kind {
    SYMBOL_CONSTANT,  // `value`
    SYMBOL_VARIABLE,  // data, clocks or channels, as the type says, from number `value` on
    SYMBOL_REFERENCE, // the same, with the first number held in slot `value`
    SYMBOL_TYPE,
    SYMBOL_FUNCTION,  // `definition` belongs to the reader
    SYMBOL_TEMPLATE,  // likewise; once in the system, it has `members` or a `family`
    SYMBOL_MACRO,     // likewise: an expression that is read where it is used
    SYMBOL_LABEL,     // likewise: what edges synchronise on
    SYMBOL_PROCESS,   // has `members`; `value` is its number, or negative for a group of processes
    SYMBOL_CONDITION, // `term`, or a `family`: a location or a label
};

// One member for each combination of arguments, the last varying fastest: the processes P(0), P(1), ... or the
// conditions mode[1], mode[2], ...
struct family {
    VECTOR(struct range) arguments;
    VECTOR(const struct symbol *) members;
};

struct symbol {
    const char *name;
    enum symbol_kind kind;
    int32_t value;
    const struct type *type;
    const struct term *term;
    const struct scope *members;
    const struct family *family;
    void *definition;
    bool read_only;
    struct span span;
};

struct scope {
    const struct scope *parent;
    uint32_t inherited; // how many of the parent's symbols are visible: those declared earlier
    struct interner names;
    VECTOR(struct symbol *) symbols;
};

struct scope *scope_create(struct pool *pool, const struct scope *parent);

// Raises if the scope has the name already.
struct symbol *scope_add(struct scope *scope, struct symbol symbol);

// Looks in the scope alone, or in its ancestors too. Returns NULL if the name is not there.
struct symbol *scope_member(const struct scope *scope, const char *name);
struct symbol *scope_find(const struct scope *scope, const char *name);

// Offers the scope's own names.
void scope_offer_names(const struct scope *scope, struct spelling *spelling);

#endif
