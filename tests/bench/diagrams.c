// Three workloads for decision diagrams, on Zonestep's module or, with -DBUDDY, on BuDDy. Both keep their diagrams in
// numbered registers and use the same order of variables. Usage: diagrams queens|product|scheduler SIZE
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REGISTERS = 4096 };
enum operation { AND, OR, XOR, EXCEPT };

#ifdef BUDDY
#include <bdd.h>

static BDD registers[REGISTERS];
static bddPair *to_old;

// Its tables grow as Zonestep's do: by doubling, with a cache of half as many entries.
static void start(int levels) {
    bdd_init(1 << 17, 1 << 16);
    bdd_setmaxincrease(1 << 28);
    bdd_setcacheratio(2);
    bdd_gbc_hook(NULL);
    bdd_setvarnum(levels);
    to_old = bdd_newpair();
    for (int level = 0; level + 1 < levels; level += 2)
        bdd_setpair(to_old, level + 1, level);
}

static void put(int to, BDD value) {
    bdd_addref(value);
    bdd_delref(registers[to]);
    registers[to] = value;
}

static void put_literal(int to, int level, bool truth) {
    put(to, truth ? bdd_ithvar(level) : bdd_nithvar(level));
}

static void apply(int to, enum operation operation, int a, int b) {
    static const int operators[] = {bddop_and, bddop_or, bddop_xor, bddop_diff};
    put(to, bdd_apply(registers[a], registers[b], operators[operation]));
}

static void put_image(int to, int set, int pairs, int written) {
    put(to, bdd_relprod(registers[set], registers[pairs], registers[written]));
    put(to, bdd_replace(registers[to], to_old));
}

static double count(int set, int cube) {
    return bdd_satcountset(registers[set], registers[cube]);
}
#else
#include "engine/diagram/dd/counting.h"
#include "engine/diagram/dd/operations.h"

static dd_t registers[REGISTERS];
static struct dd_manager manager;

static void start(int levels) {
    (void)levels;
    dd_manager_init(&manager, pool_create());
}

static void put(int to, dd_t value) {
    registers[to] = value;
    if (!dd_should_collect(&manager))
        return;
    for (int i = 0; i < REGISTERS; i++)
        dd_mark(&manager, registers[i]);
    dd_collect(&manager);
}

static void put_literal(int to, int level, bool truth) {
    put(to, dd_flip(dd_variable(&manager, (uint32_t)level), !truth));
}

static void apply(int to, enum operation operation, int a, int b) {
    static dd_t (*const operators[])(struct dd_manager *, dd_t, dd_t) = {dd_and, dd_or, dd_xor, dd_except};
    put(to, operators[operation](&manager, registers[a], registers[b]));
}

static void put_image(int to, int set, int pairs, int written) {
    put(to, dd_image(&manager, registers[set], (struct dd_relation){registers[pairs], registers[written]}));
}

static double count(int set, int cube) {
    return strtod(dd_count(&manager, registers[set], registers[cube], manager.pool), NULL);
}
#endif

// In both, false is 0 and true is 1.
enum { RESULT, CUBE, LITERAL, A, B, C, FIRST_FREE };

static void require(int to, int level, bool truth) {
    put_literal(LITERAL, level, truth);
    apply(to, AND, to, LITERAL);
}

static void begin(int levels, int stride) {
    start(levels);
    put(CUBE, 1);
    for (int level = levels - stride; level >= 0; level -= stride)
        require(CUBE, level, true);
}

static bool attacks(int size, int one, int other) {
    const int rows = abs(one / size - other / size);
    const int columns = abs(one % size - other % size);
    return rows == 0 || columns == 0 || rows == columns;
}

// The placements of so many queens.
static void queens(int size) {
    begin(size * size, 1);
    put(RESULT, 1);
    for (int row = 0; row < size; row++) {
        put(A, 0);
        for (int square = row * size; square < (row + 1) * size; square++) {
            put(B, 1);
            for (int other = size * size; other-- > 0;)
                if (attacks(size, square, other))
                    require(B, other, other == square);
            apply(A, OR, A, B);
        }
        apply(RESULT, AND, RESULT, A);
    }
}

// The middle bit of the product of two numbers of so many bits.
static void product(int size) {
    begin(2 * size, 1);
    for (int shift = 0; shift < size; shift++) {
        put(C, 0);
        for (int bit = shift; bit < size; bit++) {
            put_literal(A, 2 * shift, true);
            require(A, 2 * (bit - shift) + 1, true);
            apply(B, XOR, FIRST_FREE + bit, A);
            apply(A, AND, FIRST_FREE + bit, A);
            apply(FIRST_FREE + bit, XOR, B, C);
            apply(C, AND, B, C);
            apply(C, OR, A, C);
        }
    }
    put(RESULT, registers[FIRST_FREE + size - 1]);
}

// Lets move number `move` flip a bit of the state to `value`.
static void add_change(int move, int bit, bool value) {
    require(FIRST_FREE + 2 * move, 2 * bit, !value);
    require(FIRST_FREE + 2 * move, 2 * bit + 1, value);
    require(FIRST_FREE + 2 * move + 1, 2 * bit, true);
}

// The reachable states of Milner's scheduler with so many tasks, breadth first. A task has three bits: it has the
// token, it has started with that, and it is busy.
static void scheduler(int size) {
    begin(6 * size, 2);
    put(RESULT, 1);
    for (int i = 0; i < 6 * size; i++)
        put(FIRST_FREE + i, 1);
    for (int bit = 0; bit < 3 * size; bit += 3) {
        for (int own = 0; own < 3; own++) {
            add_change(bit, bit + own, own > 0);
            require(RESULT, 2 * (bit + own), bit + own == 0);
        }
        add_change(bit + 1, bit + 1, false);
        add_change(bit + 1, (bit + 3) % (3 * size), true);
        add_change(bit + 2, bit + 2, false);
    }
    for (put(A, registers[RESULT]); registers[A] != 0; apply(RESULT, OR, RESULT, A)) {
        put(B, 0);
        for (int move = 0; move < 3 * size; move++) {
            put_image(C, A, FIRST_FREE + 2 * move, FIRST_FREE + 2 * move + 1);
            apply(B, OR, B, C);
        }
        apply(A, EXCEPT, B, RESULT);
    }
}

int main(int argument_count, char **arguments) {
    const int size = argument_count == 3 ? (int)strtol(arguments[2], NULL, 10) : 0;
    if (size < 2 || FIRST_FREE + 6 * size > REGISTERS)
        return EXIT_FAILURE;
    (strcmp(arguments[1], "queens") == 0 ? queens : strcmp(arguments[1], "product") == 0 ? product : scheduler)(size);
    printf("%.6g\n", count(RESULT, CUBE));
    return EXIT_SUCCESS;
}
