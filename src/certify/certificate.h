// A certificate in memory: for each part of a claim, some discrete states with their zones.
#ifndef ZONESTEP_CERTIFY_CERTIFICATE_H
#define ZONESTEP_CERTIFY_CERTIFICATE_H

#include "base/text.h"
#include "certify/dbm.h"

struct listed_zone {
    const struct dbm *zone;
    uint32_t rank;
};

struct listed_state {
    const struct clock_list *clocks; // of all its zones
    VECTOR(struct listed_zone) zones;
};

// How a part shows that no run goes on for ever; see induction.h.
struct ranking {
    bool used;
    int32_t tick; // the time after which a step counts as progress; 0 if every step does
};

struct certificate {
    bool satisfied;                  // the verdict that it proves
    uint32_t members;                // of the symmetry that it relies on, or 0
    VECTOR(struct ranking) rankings; // by part
    struct interner keys;            // of the states: the number of the part, and then the values
    VECTOR(struct listed_state) states;
};

// Numbers take seven bits a byte, the lowest first and with the sign in bit 0. One of 32 bits takes half of this.
enum { LONGEST_NUMBER = 10 };

struct number_reader {
    struct pool *pool;
    const uint8_t *next, *end;
};

// Returns the end.
static inline uint8_t *number_write(uint8_t *bytes, int64_t number) {
    uint64_t bits = number < 0 ? 2 * (uint64_t)~number + 1 : 2 * (uint64_t)number;
    for (; bits >= 0x80; bits >>= 7)
        *bytes++ = (uint8_t)(bits | 0x80);
    *bytes = (uint8_t)bits;
    return bytes + 1;
}

_Noreturn static inline void number_fail(const struct number_reader *reader) {
    pool_fail(reader->pool, FAULT_UNDECIDED,
              "the certificate's states do not fit the model's clocks, variables and locations");
}

// Fails if there is none within the range.
static inline int64_t number_read(struct number_reader *reader, int64_t low, int64_t high) {
    uint64_t bits = 0;
    for (uint32_t shift = 0; shift < 64 && reader->next != reader->end; shift += 7) {
        bits |= (uint64_t)(*reader->next & 0x7F) << shift;
        if (*reader->next++ & 0x80)
            continue;
        const int64_t number = (int64_t)(bits & 1 ? ~(bits >> 1) : bits >> 1);
        if (number >= low && number <= high)
            return number;
        break;
    }
    number_fail(reader);
}

#endif
