// Growable arrays in a pool. A zeroed vector is empty; growth moves the items.
#ifndef ZONESTEP_BASE_VECTOR_H
#define ZONESTEP_BASE_VECTOR_H

#include "base/pool.h"

#define VECTOR(type)                                                                                                   \
    struct {                                                                                                           \
        type *items;                                                                                                   \
        uint32_t count, capacity;                                                                                      \
    }

typedef VECTOR(uint32_t) index_vector;
typedef VECTOR(const char *) name_vector;

// Stands for "no index".
#define NONE UINT32_MAX

#define COUNT_OF(array) ((uint32_t)(sizeof(array) / sizeof *(array)))
#define ITEM_SIZE(vector) sizeof(__typeof__(*(vector)->items))

// Makes room for `more` further items.
#define RESERVE(pool, vector, more)                                                                                    \
    ((size_t)(vector)->count + (more) > (vector)->capacity                                                             \
         ? (void)((vector)->items = vector_grow(pool, (vector)->items, &(vector)->capacity,                            \
                                                (size_t)(vector)->count + (more), ITEM_SIZE(vector)))                  \
         : (void)0)

// Appends an item, whose expression must not itself grow the vector.
#define PUSH(pool, vector, ...)                                                                                        \
    (RESERVE(pool, vector, 1), (vector)->items[(vector)->count] = (__VA_ARGS__), (void)(vector)->count++)

#define LAST(vector) ((vector)->items[(vector)->count - 1])

// Visits the items of a vector that does not grow meanwhile.
#define FOR_EACH(item, vector)                                                                                         \
    for (__typeof__(*(vector)->items) *item = (vector)->items, *const item##_end = item ? item + (vector)->count       \
                                                                                        : item;                        \
         item != item##_end; item++)

#define RELEASE(pool, vector)                                                                                          \
    (pool_release(pool, (void *)(vector)->items, (vector)->capacity * ITEM_SIZE(vector)), (vector)->items = NULL,      \
     (void)((vector)->count = (vector)->capacity = 0))

// Gives `vector` its own copy of the items that it shares with another.
#define UNSHARE(pool, vector)                                                                                          \
    ((vector)->items = COPY_ARRAY(pool, (vector)->items, (vector)->count), (void)((vector)->capacity = (vector)->count))

void *vector_grow(struct pool *pool, void *items, uint32_t *capacity, size_t needed, size_t item_size)
    __attribute__((returns_nonnull));

void sort_indices(uint32_t *items, uint32_t count);

static inline int64_t min64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int32_t min32(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t max32(int32_t a, int32_t b) {
    return a > b ? a : b;
}

#endif
