#include "read/recovery.h"

#include <string.h>

// An error costs a pass over the file, to find its line. A consequence costs next to nothing.
enum { MOST_LOCATED = 300, MOST_FAILURES = 10000000 };

void recovery_init(struct recovery *recovery, struct pool *pool, struct faults *faults) {
    *recovery = (struct recovery){pool, faults, .doubted = {.pool = pool}, .failed = {.pool = pool}};
}

// Whatever came after a limit would meet it again.
static bool is_final(const struct diagnostic *fault) {
    return diagnostic_is_limit(fault) || strstr(fault->message, "more than the limit of") ||
           strstr(fault->message, "deeper than the limit of") || strstr(fault->message, "chained past the limit of");
}

static void count_failure(struct recovery *recovery, const struct diagnostic *fault) {
    recovery->located += fault->line > 0;
    if (++recovery->failures > MOST_FAILURES || recovery->located > MOST_LOCATED || is_final(fault))
        pool_raise(recovery->pool, fault);
}

bool recovery_catch(struct recovery *recovery, void (*body)(void *), void *argument, struct diagnostic *fault) {
    if (!recovery)
        body(argument);
    if (!recovery || pool_try(recovery->pool, body, argument, fault))
        return true;
    count_failure(recovery, fault);
    return false;
}

static uint64_t position_of(const struct diagnostic *fault) {
    return (uint64_t)fault->line << 32 | fault->column;
}

void recovery_note(struct recovery *recovery, const struct diagnostic *fault) {
    struct faults *faults = recovery->faults;
    uint32_t at = 0;
    while (at < faults->count && position_of(&faults->items[at]) < position_of(fault))
        at++;
    if (fault->kind == FAULT_WARNING || (at < faults->count && position_of(&faults->items[at]) == position_of(fault)))
        return;
    if (faults->count == MOST_FAULTS)
        faults->has_more = true;
    else
        faults->count++;
    if (at == MOST_FAULTS)
        return;
    memmove(&faults->items[at + 1], &faults->items[at], (faults->count - 1 - at) * sizeof *fault);
    faults->items[at] = *fault;
}

bool recovery_try(struct recovery *recovery, const void *part, void (*body)(void *), void *argument) {
    struct diagnostic fault;
    if (recovery && part && interner_find_address(&recovery->failed, part) != NONE) {
        recovery->failures++;
        return false;
    }
    if (recovery_catch(recovery, body, argument, &fault))
        return true;
    recovery_note(recovery, &fault);
    interner_add_address(&recovery->failed, part);
    return false;
}

void recovery_fail_at(struct recovery *recovery, struct pool *pool, struct span span, const char *hint,
                      const char *format, ...) {
    struct diagnostic fault;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&fault, FAULT_INPUT, format, arguments);
    va_end(arguments);
    span_locate(span, &fault);
    diagnostic_hint(&fault, "%s", hint);
    if (!recovery)
        pool_raise(pool, &fault);
    count_failure(recovery, &fault);
    recovery_note(recovery, &fault);
}

void recovery_doubt(struct recovery *recovery, const char *name) {
    if (recovery)
        interner_add(&recovery->doubted, name, strlen(name));
}

void recovery_doubt_words(struct recovery *recovery, struct span text) {
    if (recovery)
        span_intern_words(text, "_$#.", &recovery->doubted);
}

bool recovery_doubts(const struct recovery *recovery, const char *name) {
    return recovery && interner_find(&recovery->doubted, name, strlen(name)) != NONE;
}

// No real error is of this kind, which is how recovery_note() tells them apart.
void recovery_abandon(struct pool *pool) {
    pool_fail(pool, FAULT_WARNING, "this follows from an earlier error");
}

void recovery_excuse(const struct recovery *recovery, const char *unknown_name) {
    if (recovery_doubts(recovery, unknown_name))
        recovery_abandon(recovery->pool);
}

void recovery_require_sound(const struct recovery *recovery) {
    if (recovery_failures(recovery) > 0)
        recovery_abandon(recovery->pool);
}
