// Reading on after an error. A model is first read without a recovery, and the first error ends that. Only then is it
// read again with one, to find the other errors; no network comes of that reading.
//
// All of these accept NULL for the recovery, and then let every error raise.
#ifndef ZONESTEP_READ_RECOVERY_H
#define ZONESTEP_READ_RECOVERY_H

#include "base/interner.h"
#include "base/source.h"

struct recovery {
    struct pool *pool;
    struct faults *faults;
    uint32_t failures;       // of parts of the model, also those that only follow from an earlier one
    uint32_t located;        // the failures that had a position
    struct interner doubted; // the names that a failed part may have been meant to declare
    struct interner failed;  // the addresses of failed parts
};

void recovery_init(struct recovery *recovery, struct pool *pool, struct faults *faults);

// Runs `body`, and returns false with its error in `fault`. An error that nothing can follow, such as a limit on the
// size of the model, is passed on.
bool recovery_catch(struct recovery *recovery, void (*body)(void *), void *argument, struct diagnostic *fault);

// Adds an error to the list, unless it is a consequence or its position has one already.
void recovery_note(struct recovery *recovery, const struct diagnostic *fault);

// Both in one. A `part` that has failed is not tried again, so that its template's other instances add nothing. It
// may be NULL.
bool recovery_try(struct recovery *recovery, const void *part, void (*body)(void *), void *argument);

// Like fail_at(), but returns if there is a recovery.
void recovery_fail_at(struct recovery *recovery, struct pool *pool, struct span span, const char *hint,
                      const char *format, ...) PRINTF_LIKE(5);

static inline uint32_t recovery_failures(const struct recovery *recovery) {
    return recovery ? recovery->failures : 0;
}

void recovery_doubt(struct recovery *recovery, const char *name);
void recovery_doubt_words(struct recovery *recovery, struct span text);
bool recovery_doubts(const struct recovery *recovery, const char *name);

// Fails the current part as a consequence of an earlier error: always; if the name is doubted; if any part has failed.
_Noreturn void recovery_abandon(struct pool *pool);
void recovery_excuse(const struct recovery *recovery, const char *unknown_name);
void recovery_require_sound(const struct recovery *recovery);

#endif
