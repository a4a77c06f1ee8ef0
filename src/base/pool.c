#include "base/pool.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

// Small requests are cut from chunks and recycled by size. Under AddressSanitizer each gets a block of its own, so
// that overruns show.
#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier): GCC 12 lacks it
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
enum { LARGEST_SMALL = 0 };
#else
enum { LARGEST_SMALL = 4096 };
#endif

enum { GRAIN = 16, FIRST_CHUNK = 8192, LARGEST_CHUNK = 1 << 18, POLLS_PER_CLOCK_READING = 64 };

struct block {
    struct block *next, *previous;
    size_t size, padding;
};

struct handler {
    jmp_buf jump;
    struct diagnostic *fault;
};

struct duty {
    struct duty *next;
    void (*clean_up)(void *);
    void *argument;
};

struct pool {
    struct pool *root, *parent, *first_child, *sibling;
    struct duty *duties;
    struct block blocks; // head of a circular list
    char *spare;
    size_t spare_size, chunk_size;
    void *recycled[LARGEST_SMALL / GRAIN + 1];

    // Used in the root only.
    struct handler *handler;
    struct budget *budget, unlimited;
    size_t charged;
    uint64_t polls, last_poll; // the second is 0 outside pool_try_within()
};

struct pool *pool_create(void) {
    struct pool *pool = calloc(1, sizeof *pool);
    if (!pool)
        return NULL;
    pool->root = pool;
    pool->blocks.next = pool->blocks.previous = &pool->blocks;
    pool->chunk_size = FIRST_CHUNK;
    pool->budget = &pool->unlimited;
    return pool;
}

struct pool *pool_child(struct pool *parent) {
    struct pool *pool = pool_create();
    if (!pool)
        pool_fail(parent, FAULT_MEMORY, "out of memory");
    pool->root = parent->root;
    pool->parent = parent;
    pool->sibling = parent->first_child;
    parent->first_child = pool;
    return pool;
}

static void free_block(struct pool *pool, struct block *block) {
    pool->root->charged -= block->size;
    pool->root->budget->memory_used -= block->size;
    free(block);
}

void pool_on_destroy(struct pool *pool, void (*clean_up)(void *), void *argument) {
    pool->duties = pool_copy(pool, &(struct duty){pool->duties, clean_up, argument}, sizeof(struct duty));
}

static void free_tree(struct pool *pool) {
    for (const struct duty *duty = pool->duties; duty; duty = duty->next)
        duty->clean_up(duty->argument);
    for (struct pool *child = pool->first_child, *next = NULL; child; child = next) {
        next = child->sibling;
        free_tree(child);
    }
    for (struct block *block = pool->blocks.next, *next = NULL; block != &pool->blocks; block = next) {
        next = block->next;
        free_block(pool, block);
    }
    free(pool);
}

void pool_destroy(struct pool *pool) {
    if (!pool)
        return;
    if (pool->parent) {
        struct pool **link = &pool->parent->first_child;
        while (*link != pool)
            link = &(*link)->sibling;
        *link = pool->sibling;
    }
    free_tree(pool);
}

void pool_set_budget(struct pool *pool, struct budget *budget) {
    struct pool *root = pool->root;
    root->budget->memory_used -= root->charged;
    root->budget = budget ? budget : &root->unlimited;
    root->budget->memory_used += root->charged;
}

struct budget *pool_budget(const struct pool *pool) {
    return pool->root->budget;
}

// A search jumps all over its large blocks, so they ask for huge pages.
static void *obtain(size_t size) {
    void *memory = NULL;
    if (size < POOL_HUGE_BLOCK)
        return malloc(size);
    if (posix_memalign(&memory, POOL_HUGE_BLOCK, size) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(memory, size / POOL_HUGE_BLOCK * POOL_HUGE_BLOCK, MADV_HUGEPAGE);
#endif
    return memory;
}

static void *new_block(struct pool *pool, size_t size) {
    struct budget *budget = pool->root->budget;
    if (budget->memory_limit && budget->memory_used + size > budget->memory_limit)
        pool_fail(pool, FAULT_MEMORY, "the memory limit of %.4g MiB was reached",
                  (double)budget->memory_limit / (1 << 20));
    struct block *block = size < SIZE_MAX / 2 ? obtain(sizeof *block + size) : NULL;
    if (!block)
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    *block = (struct block){.next = pool->blocks.next, .previous = &pool->blocks, .size = size};
    block->next->previous = block;
    pool->blocks.next = block;
    pool->root->charged += size;
    budget->memory_used += size;
    return block + 1;
}

// One call maps the pages several times as fast as touching them one by one does.
static void *populated(void *memory, size_t size) {
#ifdef MADV_POPULATE_WRITE
    enum { PAGE = 4096, FEWEST_PAGES = 16 };
    const size_t skipped = -(uintptr_t)memory % PAGE;
    if (size >= FEWEST_PAGES * PAGE && size < POOL_HUGE_BLOCK)
        madvise((char *)memory + skipped, (size - skipped) / PAGE * PAGE, MADV_POPULATE_WRITE);
#endif
    return memory;
}

static bool is_small(size_t size) {
    return size < (size_t)LARGEST_SMALL + 1;
}

void *pool_take(struct pool *pool, size_t size) {
    size = size ? size : 1;
    if (!is_small(size))
        return new_block(pool, size);
    const size_t grains = (size + GRAIN - 1) / GRAIN;
    void **recycled = pool->recycled[grains];
    if (recycled) {
        pool->recycled[grains] = *recycled;
        return recycled;
    }
    if (pool->spare_size < grains * GRAIN) {
        pool->spare = populated(new_block(pool, pool->chunk_size), pool->chunk_size);
        pool->spare_size = pool->chunk_size;
        pool->chunk_size *= pool->chunk_size < LARGEST_CHUNK ? 2 : 1;
    }
    void *memory = pool->spare;
    pool->spare += grains * GRAIN;
    pool->spare_size -= grains * GRAIN;
    return memory;
}

void *pool_take_at_once(struct pool *pool, size_t size) {
    return populated(pool_take(pool, size), size);
}

void *pool_allocate(struct pool *pool, size_t size) {
    return memset(pool_take_at_once(pool, size), 0, size);
}

void *pool_copy(struct pool *pool, const void *data, size_t size) {
    void *copy = pool_take(pool, size);
    return size ? memcpy(copy, data, size) : copy;
}

void pool_release(struct pool *pool, void *memory, size_t size) {
    if (!memory)
        return;
    size = size ? size : 1;
    if (is_small(size)) {
        void **list = &pool->recycled[(size + GRAIN - 1) / GRAIN];
        *(void **)memory = *list;
        *list = memory;
        return;
    }
    struct block *block = (struct block *)memory - 1;
    block->previous->next = block->next;
    block->next->previous = block->previous;
    free_block(pool, block);
}

bool pool_try(struct pool *pool, void (*body)(void *), void *argument, struct diagnostic *fault) {
    struct pool *const root = pool->root;
    struct handler *const outer = root->handler;
    struct handler handler = {.fault = fault};
    root->handler = &handler;
    if (setjmp(handler.jump)) {
        root->handler = outer;
        return false;
    }
    body(argument);
    root->handler = outer;
    return true;
}

bool pool_try_within(struct pool *pool, uint64_t polls, void (*body)(void *), void *argument) {
    struct pool *const root = pool->root;
    struct diagnostic fault;
    root->last_poll = root->polls + polls;
    const bool completed = pool_try(pool, body, argument, &fault);
    const bool abandoned = !completed && root->polls == root->last_poll && fault.kind == FAULT_UNDECIDED;
    root->last_poll = 0;
    if (!completed && !abandoned)
        pool_raise(pool, &fault);
    return completed;
}

bool pool_build(struct pool **pool, void (*body)(void *), void *argument, struct diagnostic *fault) {
    *pool = pool_create();
    if (!*pool) {
        diagnostic_set(fault, FAULT_MEMORY, "out of memory");
        return false;
    }
    if (pool_try(*pool, body, argument, fault))
        return true;
    pool_destroy(*pool);
    *pool = NULL;
    return false;
}

void pool_raise(struct pool *pool, const struct diagnostic *fault) {
    struct handler *handler = pool->root->handler;
    memmove(handler->fault, fault, sizeof *fault);
    longjmp(handler->jump, 1);
}

void pool_fail(struct pool *pool, enum fault_kind kind, const char *format, ...) {
    struct diagnostic fault;
    va_list arguments;
    va_start(arguments, format);
    diagnostic_set_list(&fault, kind, format, arguments);
    va_end(arguments);
    pool_raise(pool, &fault);
}

void pool_poll(struct pool *pool) {
    struct pool *root = pool->root;
    const struct budget *budget = root->budget;
    if (atomic_load_explicit(&budget->interrupted, memory_order_relaxed))
        pool_fail(pool, FAULT_INTERRUPT, "interrupted");
    if (root->polls++ % POLLS_PER_CLOCK_READING == 0 && budget->deadline > 0 && budget_now() > budget->deadline)
        pool_fail(pool, FAULT_TIMEOUT, "the time limit was reached");
    if (root->polls == root->last_poll)
        pool_fail(pool, FAULT_UNDECIDED, "the attempt took too long");
}
