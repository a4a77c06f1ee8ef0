// Native code against the interpreter, on the same memory: outcome, fault, journal, reads and rounds must all agree.
#include "../support.h"

#include "code/machine.h"

#include <string.h>

#define DECLARATIONS                                                                                                   \
    "typedef int[-2147483647 - 1, 2147483647] wide; wide a, b, r; int[-3, 3] small, row[3]; int[0, 9] grid[2][3]; "    \
    "int[-2, 2] offset[int[-1, 1]]; const int table[3] = {5, -6, 7}; struct { int[0, 3] p; bool q; } s, t; "           \
    "double real; clock x; "                                                                                           \
    "void bump(int[-3, 3] &v) { v++; } "                                                                               \
    "wide total(wide n) { wide sum = 0; for (i : int[0, 2]) { if (row[i] == n) return sum; sum += row[i]; } "          \
    "return -sum; } "                                                                                                  \
    "wide spin(wide n) { wide k = 0; while (k < n) k++; return k; } "                                                  \
    "wide partial(wide n) { if (n > 0) return 1; } "

static const char *const updates[] = {
    "r = a + b",
    "r = a - b",
    "r = a * b",
    "r = a / b",
    "r = a % b",
    "r = a << b",
    "r = a >> b",
    "r = a ** (b % 4)",
    "r = a <? b",
    "r = a >? b",
    "r = a & b",
    "r = a | b",
    "r = a ^ b",
    "r = a * a",
    "r = -a",
    "r = 3 - a",
    "r = a / -1, r = r % 7",
    "r = (a == b) + 2 * (a != b) + 4 * (a < b) + 8 * (a <= b) + 16 * (a > b) + 32 * (a >= b)",
    "r = a < b && b != 0 || !a ? 1 : a >= 2 ? b : 3",
    "small = a",
    "small = small + 1, small = small + 1",
    "row[a] = b",
    "r = row[a] + table[b]",
    "grid[a][b]++, r = grid[b][a]",
    "offset[a] = offset[b] - 1",
    "bump(row[a]), bump(small), r = small",
    "r = total(a) + total(b)",
    "r = partial(a)",
    "s.p = a, t = s, r = t.p",
    "x = a, r = b",
    "real = a * 0.5, r = fint(real) + 1",
    "r = spin((a & 1) * 70000), r += spin(b & 3)",
};

static const int32_t values[] = {INT32_MIN, INT32_MIN + 1, -46341,   -4, -2, -1, 0, 1, 2, 3, 4, 30, 31,
                                 32,        46341,         INT32_MAX};

static uint32_t slot_named(const struct network *network, const char *name) {
    for (uint32_t slot = 0; slot < network->program.slots.count; slot++)
        if (network->program.slots.items[slot].name && string_equal(network->program.slots.items[slot].name, name))
            return slot;
    ck_abort_msg("no slot %s", name);
}

static bool same_items(const void *a, uint32_t a_count, const void *b, uint32_t b_count, size_t size) {
    return a_count == b_count && (a_count == 0 || memcmp(a, b, a_count * size) == 0);
}

#define SAME(a, b, vector)                                                                                             \
    same_items((a)->vector.items, (a)->vector.count, (b)->vector.items, (b)->vector.count, ITEM_SIZE(&(a)->vector))

static bool same_state(const struct machine *a, const struct machine *b) {
    for (uint32_t slot = 0; slot < a->memory.count; slot++)
        if (a->program->slots.items[slot].storage != STORAGE_SCRATCH && a->memory.items[slot] != b->memory.items[slot])
            return false;
    return SAME(a, b, journal) && SAME(a, b, updates) && SAME(a, b, reads.slots) && a->rounds == b->rounds;
}

static enum outcome run_both(struct machine machines[2], uint32_t entry, bool logs) {
    enum outcome outcomes[2];
    for (uint32_t i = 0; i < 2; i++) {
        if (logs)
            read_log_begin(&machines[i].reads, pool, machines[i].program);
        outcomes[i] = machine_run(&machines[i], entry);
        machines[i].reads.active = false;
    }
    ck_assert(outcomes[0] == outcomes[1] && same_state(&machines[0], &machines[1]) &&
              memcmp(&machines[0].fault, &machines[1].fault, sizeof machines->fault) == 0);
    machine_undo(&machines[0]);
    machine_undo(&machines[1]);
    return outcomes[0];
}

static const struct network *start_machines(const char *update, struct machine machines[2]) {
    const struct network *network = network_from_text(string_format(
        pool, "%s process P() { state l; init l; trans l -> l { assign %s; }; } system P;", DECLARATIONS, update));
    machine_init(&machines[0], pool, &network->program);
    machine_init(&machines[1], pool, &network->program);
    machine_allow_native(&machines[1], true);
    return network;
}

START_TEST(native_code_does_what_the_interpreter_does) {
    struct machine machines[2];
    const struct network *network = start_machines(updates[_i], machines);
    const uint32_t slots[] = {slot_named(network, "a"), slot_named(network, "b"), slot_named(network, "small"),
                              slot_named(network, "row[1]")};
    uint32_t completed = 0;
    for (uint32_t round = 0; round < 2 * COUNT_OF(values) * COUNT_OF(values); round++) {
        const int32_t chosen[] = {values[round / 2 % COUNT_OF(values)], values[round / 2 / COUNT_OF(values)],
                                  (int32_t)(round / 2 % 7) - 3, (int32_t)(round / 2 % 5) - 1};
        for (uint32_t i = 0; i < COUNT_OF(slots); i++)
            machines[0].memory.items[slots[i]] = machines[1].memory.items[slots[i]] = chosen[i];
        completed += run_both(machines, network->edges.items[0].update_entry, round % 2) == OUTCOME_TRUE;
    }
    ck_assert_uint_gt(completed, 0);
#ifdef __x86_64__
    ck_assert(machines[1].native[false].code && machines[1].native[true].code);
#endif
}
END_TEST

START_TEST(an_endless_loop_stops_at_the_same_round) {
    struct machine machines[2];
    const struct network *network = start_machines("r = spin(2147483647)", machines);
    ck_assert_int_eq(run_both(machines, network->edges.items[0].update_entry, false), OUTCOME_FAULT);
    ck_assert_uint_eq(machines[1].rounds, MOST_EVALUATION_STEPS);
}
END_TEST

void add_native_tests(TCase *tests) {
    tcase_add_loop_test(tests, native_code_does_what_the_interpreter_does, 0, COUNT_OF(updates));
    tcase_add_test(tests, an_endless_loop_stops_at_the_same_round);
}
