// Memory and failure. A pool owns all that is allocated from it, and its child pools. Allocation never returns NULL:
// like any other failure it raises a diagnostic, which returns control to the innermost pool_try() on the same tree
// of pools. Whoever called that destroys the pool, so the code in between needs no clean-up.
//
// A tree of pools belongs to one thread at a time.
#ifndef ZONESTEP_BASE_POOL_H
#define ZONESTEP_BASE_POOL_H

#include "base/budget.h"
#include "base/diagnostic.h"

struct pool;

// A request of this size or more gets the fastest kind of memory.
enum { POOL_HUGE_BLOCK = 2 << 20 };

enum { CACHE_LINE = 64 };

// Makes the root of a tree. Returns NULL when memory is out.
struct pool *pool_create(void);
struct pool *pool_child(struct pool *parent);
void pool_destroy(struct pool *pool); // accepts NULL

// Has `clean_up` called when the pool is destroyed, while its memory is still there.
void pool_on_destroy(struct pool *pool, void (*clean_up)(void *), void *argument);

// Charges the tree to `budget` from now on, or to none.
void pool_set_budget(struct pool *pool, struct budget *budget);
struct budget *pool_budget(const struct pool *pool); // never NULL

// Returns memory aligned to 16 bytes; pool_allocate() clears it.
void *pool_allocate(struct pool *pool, size_t size) __attribute__((returns_nonnull));
void *pool_take(struct pool *pool, size_t size) __attribute__((returns_nonnull));
void *pool_take_at_once(struct pool *pool, size_t size) __attribute__((returns_nonnull)); // all will soon be used
void *pool_copy(struct pool *pool, const void *data, size_t size) __attribute__((returns_nonnull));

// Hands memory back early. `size` is the size asked for. Accepts NULL.
void pool_release(struct pool *pool, void *memory, size_t size);

#define NEW(pool, type) ((type *)pool_allocate(pool, sizeof(type)))
#define NEW_ARRAY(pool, type, count) ((type *)pool_allocate(pool, sizeof(type) * (size_t)(count)))
#define COPY_ARRAY(pool, items, count) pool_copy(pool, items, sizeof(__typeof__(*(items))) * (size_t)(count))

// Runs `body`. Returns false, with the cause in `fault`, if it raised.
bool pool_try(struct pool *pool, void (*body)(void *), void *argument, struct diagnostic *fault);

// Runs `body`, but abandons it and returns false once it has called pool_poll() that many times. Unlike a time limit,
// that gives the same result on every machine. A fault is passed on. Calls do not nest.
bool pool_try_within(struct pool *pool, uint64_t polls, void (*body)(void *), void *argument);

// Runs `body` after making a new tree in `*pool`. On failure the tree is destroyed and `*pool` is NULL.
bool pool_build(struct pool **pool, void (*body)(void *), void *argument, struct diagnostic *fault);

_Noreturn void pool_raise(struct pool *pool, const struct diagnostic *fault);
_Noreturn void pool_fail(struct pool *pool, enum fault_kind kind, const char *format, ...) PRINTF_LIKE(3);

// Raises if the budget is interrupted or past its deadline. Cheap enough for inner loops.
void pool_poll(struct pool *pool);

#endif
