// Types and names. Every reader enters its model's names here, which is why one query language serves them all.
#ifndef ZONESTEP_MODEL_SCOPE_H
#define ZONESTEP_MODEL_SCOPE_H

#include "base/spelling.h"
#include "code/program.h"

enum type_kind {
    TYPE_VOID,
    TYPE_INTEGER,
    TYPE_BOOLEAN,
    TYPE_REAL,
    TYPE_STRING, // held as its number among the model's strings
    TYPE_CLOCK,
    TYPE_CHANNEL,
    TYPE_ARRAY,
    TYPE_RECORD,
};

// The clocks and channels inside structs take no slots. They are numbered like any others, so a struct has a size, and
// a field an offset, for each of the two.
enum embedded { EMBEDDED_CLOCKS, EMBEDDED_CHANNELS, EMBEDDED_KINDS };

struct field {
    const char *name;
    const struct type *type;
    uint32_t offset;
    uint32_t embedded[EMBEDDED_KINDS];
};

struct type {
    enum type_kind kind;
    struct range range; // the values of a scalar, or the indices of an array
    uint32_t size;      // in slots, clocks or channels
    uint32_t depth;     // of arrays and structs
    bool bounded;       // the range was given, so it can be enumerated
    bool constant, meta;
    bool urgent, broadcast, hybrid;
    uint32_t embedded[EMBEDDED_KINDS];
    const void *scalar_set; // tells apart the scalar set of its values or indices; NULL for plain integers
    const struct type *element;
    VECTOR(struct field) fields;
};

extern const struct type type_void, type_integer, type_wide_integer, type_boolean, type_real, type_string, type_clock;

const struct type *type_range(struct pool *pool, struct range range);
const struct type *type_array(struct pool *pool, struct span span, const struct type *element, struct range indices);

// Appends a field to a struct that is being made.
void type_add_field(struct pool *pool, struct span span, struct type *record, const char *name,
                    const struct type *type);

// The same type with doubles in the place of clocks, which is how a function holds a clock's value.
const struct type *type_without_clocks(struct pool *pool, struct span span, const struct type *type);

// The depth of an array or struct with a part of this type. Raises past the limit.
uint32_t type_depth_around(struct pool *pool, struct span span, const struct type *part);

// The element type below all array dimensions.
const struct type *type_base(const struct type *type);
bool type_is_scalar(const struct type *type); // an integer or a Boolean
bool type_is_aggregate(const struct type *type);
uint32_t type_length(const struct type *aggregate); // its number of elements or fields

// How many clocks or channels it has, alone or in structs, and whether it has none of either.
uint32_t type_count(const struct type *type, enum embedded kind);
bool type_is_data(const struct type *type);

// Whether values of one type fit the other, apart from their ranges.
bool type_same_shape(const struct type *a, const struct type *b);

// Whether UPPAAL takes them for one type: the ranges and the names of fields are the same too.
bool type_equivalent(const struct type *a, const struct type *b);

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
    SYMBOL_BROKEN,    // its declaration has an error; no finished network has one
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
    int32_t embedded[EMBEDDED_KINDS]; // like `value`, for the clocks and channels in structs
};

struct scope {
    const struct scope *parent;
    uint32_t inherited; // how many of the parent's symbols are visible: those declared earlier
    struct interner names;
    VECTOR(struct symbol *) symbols;
    const struct symbol *location; // of a process: "P.location", unless it has a member of that name; may be NULL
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
