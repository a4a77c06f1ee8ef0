// Decision diagrams against truth tables: a function of six variables is the 64 bits of its values.
#include "../../support.h"

#include "engine/diagram/dd/counting.h"
#include "engine/diagram/dd/operations.h"

enum { VARIABLES = 6, ROWS = 64, ROUNDS = 300 };

static struct dd_manager manager;

// Bit `level` of a row is the value of that variable. Those before `level` are fixed as in `row`.
static dd_t build_from(uint64_t table, uint32_t level, uint32_t row) {
    if (level == VARIABLES)
        return table >> row & 1;
    const dd_t low = build_from(table, level + 1, row);
    return dd_make(&manager, level, low, build_from(table, level + 1, row | 1U << level));
}

static dd_t build(uint64_t table) {
    return build_from(table, 0, 0);
}

static uint64_t table_of(dd_t f) {
    uint64_t table = 0;
    for (uint32_t row = 0; row < ROWS; row++) {
        bool values[VARIABLES];
        for (uint32_t level = 0; level < VARIABLES; level++)
            values[level] = row >> level & 1;
        table |= (uint64_t)dd_evaluate(&manager, f, values) << row;
    }
    return table;
}

static dd_t cube_of(uint32_t levels) {
    dd_t cube = DD_TRUE;
    for (uint32_t level = 0; levels >> level; level++)
        cube = dd_and(&manager, cube, levels >> level & 1 ? dd_variable(&manager, level) : DD_TRUE);
    return cube;
}

static uint64_t quantify(uint64_t table, uint32_t levels) {
    uint64_t result = 0;
    for (uint32_t row = 0; row < ROWS; row++)
        for (uint32_t other = 0; other < ROWS; other++)
            result |= ((row ^ other) & ~levels ? 0 : table >> other & 1) << row;
    return result;
}

// Sparse or dense, and often free of some variables.
static uint64_t random_table(struct random *random) {
    uint64_t table = UINT64_MAX;
    for (uint32_t i = random_below(random, 6); i > 0; i--)
        table &= random_next(random);
    const uint32_t levels = random_below(random, ROWS);
    table = quantify(table, levels & random_below(random, ROWS));
    return random_below(random, 2) ? table : ~table;
}

static uint64_t sparse_table(struct random *random) {
    const uint64_t table = random_table(random);
    return table & random_table(random);
}

START_TEST(operations_give_the_one_diagram_of_their_table) {
    struct random random = {1};
    dd_manager_init(&manager, pool);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint64_t a = random_table(&random);
        const uint64_t b = random_table(&random);
        const uint64_t c = random_table(&random);
        const uint32_t levels = random_below(&random, ROWS);
        const uint32_t first = random_below(&random, VARIABLES - 1);
        ck_assert_uint_eq(table_of(build(a)), a);
        ck_assert_uint_eq(dd_not(build(a)), build(~a));
        ck_assert_uint_eq(dd_and(&manager, build(a), build(b)), build(a & b));
        ck_assert_uint_eq(dd_or(&manager, build(a), build(b)), build(a | b));
        ck_assert_uint_eq(dd_xor(&manager, build(a), build(b)), build(a ^ b));
        ck_assert_uint_eq(dd_if(&manager, build(a), build(b), build(c)), build((a & b) | (~a & c)));
        ck_assert_int_eq(dd_meets(&manager, build(a), build(b)), (a & b) != 0);
        ck_assert_uint_eq(dd_exists(&manager, build(a), cube_of(levels)), build(quantify(a, levels)));
        ck_assert_uint_eq(dd_project(&manager, build(a), first, first + 1), build(quantify(a, ~(3U << first))));
        ck_assert_str_eq(dd_count(&manager, build(a), cube_of(ROWS - 1), pool),
                         string_format(pool, "%d", __builtin_popcountll(a)));
        bool values[VARIABLES] = {true, false, true};
        dd_pick(&manager, build(a), values);
        ck_assert_int_eq(dd_evaluate(&manager, build(a), values), a != 0);
    }
}
END_TEST

START_TEST(an_image_changes_only_the_written_variables) {
    enum { OLD = 0x15, NEW = 0x2A };
    struct random random = {2};
    dd_manager_init(&manager, pool);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint32_t written = random_below(&random, ROWS) & OLD;
        const uint64_t set = quantify(sparse_table(&random), NEW);
        const uint64_t pairs = quantify(sparse_table(&random), NEW & ~(written << 1));
        uint64_t image = 0;
        uint64_t preimage = 0;
        for (uint32_t row = 0; row < ROWS; row++) {
            const uint32_t target = (row & OLD & ~written) | (row >> 1 & written);
            image |= ((pairs & set) >> row & 1) << target;
            preimage |= (pairs >> row & set >> target & 1) << row;
        }
        const struct dd_relation relation = {build(pairs), cube_of(written)};
        ck_assert_uint_eq(dd_image(&manager, build(set), relation), build(quantify(image, NEW)));
        ck_assert_uint_eq(dd_preimage(&manager, build(set), relation), build(quantify(preimage, NEW)));
    }
}
END_TEST

START_TEST(a_collection_keeps_what_is_marked_and_reuses_the_rest) {
    struct random random = {3};
    uint64_t tables[8] = {0};
    dd_t kept[8] = {0};
    dd_manager_init(&manager, pool);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint32_t one = random_below(&random, COUNT_OF(kept));
        const uint32_t other = random_below(&random, COUNT_OF(kept));
        const uint64_t table = random_next(&random);
        kept[one] = dd_xor(&manager, kept[other], build(table));
        tables[one] = tables[other] ^ table;
        for (uint32_t i = 0; i < COUNT_OF(kept); i++)
            dd_mark(&manager, kept[i]);
        dd_collect(&manager);
        for (uint32_t i = 0; i < COUNT_OF(kept); i++)
            ck_assert_uint_eq(kept[i], build(tables[i]));
    }
    ck_assert_uint_lt(manager.end, 300);
}
END_TEST

// The first half of the variables equals the second, which takes 2^half nodes in this order.
static dd_t halves_equal(uint32_t half) {
    dd_t equal = DD_TRUE;
    for (uint32_t level = 0; level < half; level++)
        equal = dd_except(&manager, equal,
                          dd_xor(&manager, dd_variable(&manager, level), dd_variable(&manager, half + level)));
    return equal;
}

START_TEST(counts_are_exact_past_64_bits) {
    dd_t all = DD_TRUE;
    dd_manager_init(&manager, pool);
    for (uint32_t level = 200; level-- > 0;)
        all = dd_make(&manager, level, DD_FALSE, all);
    dd_t equal = halves_equal(12);
    ck_assert_str_eq(dd_count(&manager, DD_FALSE, all, pool), "0");
    ck_assert_str_eq(dd_count(&manager, all, all, pool), "1");
    ck_assert_str_eq(dd_count(&manager, dd_not(all), all, pool),
                     "1606938044258990275541962092341162602522202993782792835301375");
    ck_assert_str_eq(dd_count(&manager, equal, all, pool), "392318858461667547739736838950479151006397215279002157056");
    ck_assert_double_eq_tol(dd_estimate(&manager, &(dd_vector){&equal, 1, 1}, all) / 0x1p188, 1, 0.01);
}
END_TEST

static void build_too_much(void *argument) {
    (void)argument;
    halves_equal(40);
}

START_TEST(one_long_operation_heeds_each_limit) {
    static const enum fault_kind kinds[] = {FAULT_MEMORY, FAULT_TIMEOUT, FAULT_INTERRUPT, FAULT_UNDECIDED};
    struct budget budget = {.memory_limit = _i == 0 ? 1 << 20 : 0, .interrupted = _i == 2};
    struct diagnostic fault;
    budget_start(&budget, _i == 1 ? 0.001 : 0);
    dd_manager_init(&manager, pool);
    manager.most_work = _i == 3 ? 10000 : 0;
    pool_set_budget(pool, &budget);
    ck_assert(!pool_try(pool, build_too_much, NULL, &fault));
    pool_set_budget(pool, NULL);
    ck_assert_int_eq(fault.kind, kinds[_i]);
}
END_TEST

void add_dd_tests(TCase *tests) {
    tcase_add_test(tests, operations_give_the_one_diagram_of_their_table);
    tcase_add_test(tests, an_image_changes_only_the_written_variables);
    tcase_add_test(tests, a_collection_keeps_what_is_marked_and_reuses_the_rest);
    tcase_add_test(tests, counts_are_exact_past_64_bits);
    tcase_add_loop_test(tests, one_long_operation_heeds_each_limit, 0, 4);
}
