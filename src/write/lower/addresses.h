// Addresses that depend on the state: of a slot, a clock or a channel. No target has them, so they become indices of
// arrays, or choices between fixed addresses.
#ifndef ZONESTEP_WRITE_LOWER_ADDRESSES_H
#define ZONESTEP_WRITE_LOWER_ADDRESSES_H

#include "write/lower/variables.h"

struct address {
    const struct expression *base;
    int32_t offset;
    struct span span;
};

// The element that an address names and one slot of its array, if that stays an array in the copy; else NULL.
const struct expression *address_element(const struct variables *variables, struct address address, uint32_t *slot);

// Any value as a plain number. A checked index, as in "P(i).cs", has the form of an address.
const struct expression *address_as_number(const struct variables *variables, const struct expression *value);

// Gives `entry(context, k)` where the address is k, and an error where an index is out of range.
const struct expression *address_table(const struct variables *variables, struct address address, table_entry *entry,
                                       void *context);

struct address_case {
    const struct expression *condition;
    uint32_t address; // NONE for an index out of range
};

typedef VECTOR(struct address_case) address_case_vector;

// Exactly one of the conditions holds.
address_case_vector address_cases(const struct variables *variables, struct address address);

#endif
