// Writes the x86-64 instructions that code/native.c needs. Values are in eax and ecx, and slots lie from rdi on.
#ifndef ZONESTEP_CODE_X86_H
#define ZONESTEP_CODE_X86_H

#include "base/vector.h"

#include <string.h>

// Start from {.pool = pool}.
struct x86 {
    struct pool *pool;
    VECTOR(uint8_t) bytes;
};

// These are numbered as the processor does.
enum x86_register { EAX, ECX };
enum x86_operation { X86_ADD = 0, X86_OR = 1, X86_AND = 4, X86_SUB = 5, X86_XOR = 6, X86_CMP = 7 };
enum x86_condition {
    IF_OVERFLOW = 0x0,
    IF_EQUAL = 0x4,
    IF_UNEQUAL = 0x5,
    IF_NOT_ABOVE = 0x6, // unsigned, like the next
    IF_ABOVE = 0x7,
    IF_LESS = 0xC,
    IF_NOT_LESS = 0xD,
    IF_NOT_GREATER = 0xE,
    IF_GREATER = 0xF,
};

static inline void x86_put(struct x86 *x86, const void *bytes, uint32_t size) {
    RESERVE(x86->pool, &x86->bytes, size);
    // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): RESERVE has made room
    memcpy(x86->bytes.items + x86->bytes.count, bytes, size);
    x86->bytes.count += size;
}

#define X86(x86, ...) x86_put(x86, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

// An instruction that ends in 32 bits: a number or an offset.
#define X86_WITH(x86, word, ...) (X86(x86, __VA_ARGS__), x86_put(x86, &(uint32_t){(uint32_t)(word)}, sizeof(uint32_t)))

static inline void x86_load(struct x86 *x86, enum x86_register to, uint32_t slot) {
    X86_WITH(x86, 4 * slot, 0x8B, (uint8_t)(0x87 | to << 3));
}

static inline void x86_load_number(struct x86 *x86, enum x86_register to, int32_t number) {
    X86_WITH(x86, number, (uint8_t)(0xB8 | to));
}

// These three have eax as their other operand.
static inline void x86_store(struct x86 *x86, uint32_t slot) {
    X86_WITH(x86, 4 * slot, 0x89, 0x87);
}

static inline void x86_apply(struct x86 *x86, enum x86_operation operation, uint32_t slot) {
    X86_WITH(x86, 4 * slot, (uint8_t)(operation << 3 | 3), 0x87);
}

static inline void x86_apply_number(struct x86 *x86, enum x86_operation operation, int32_t number) {
    X86_WITH(x86, number, (uint8_t)(operation << 3 | 5));
}

// Aims the jump or call that ends at `end`.
static inline void x86_aim(struct x86 *x86, uint32_t end, uint32_t target) {
    memcpy(x86->bytes.items + end - sizeof target, &(uint32_t){target - end}, sizeof target);
}

static inline void x86_jump(struct x86 *x86, uint32_t target) {
    X86_WITH(x86, 0, 0xE9);
    x86_aim(x86, x86->bytes.count, target);
}

static inline void x86_jump_if(struct x86 *x86, enum x86_condition condition, uint32_t target) {
    X86_WITH(x86, 0, 0x0F, (uint8_t)(0x80 | condition));
    x86_aim(x86, x86->bytes.count, target);
}

static inline void x86_call(struct x86 *x86, uint32_t target) {
    X86_WITH(x86, 0, 0xE8);
    x86_aim(x86, x86->bytes.count, target);
}

#endif
