// A run on all states at once against the machine on single states, and the whole engine against the forward one.
#include "../../random_model.h"

#include "engine/diagram/rules/execution.h"
#include "step/stepper.h"

#define DECLARATIONS                                                                                                   \
    "typedef int[-2147483647 - 1, 2147483647] wide; int[-9, 9] a; int[-4, 3] b; wide r; int[5, 40] k = 5; "            \
    "int[-3, 3] row[3]; int[0, 2] grid[2][2]; const int table[3] = {5, -6, 7}; "                                       \
    "struct { int[0, 3] p; bool q; } s[2]; clock x[3]; "                                                               \
    "void bump(int[-3, 3] &v) { v++; } "                                                                               \
    "wide total(wide n) { wide sum = 0; for (i : int[0, 2]) { if (row[i] == n) return sum; sum += row[i]; } "          \
    "return -sum; } "                                                                                                  \
    "wide halvings(wide n) { wide count = 0; do { n /= 2; count++; } while (n != 0); return count; } "                 \
    "wide partial(wide n) { if (n > 0) return 1; } "

// So that every variable can change.
#define SCRAMBLE "a = r, b = r, k = r, row[r] = r, grid[r][r] = r, s[r].p = r, s[r].q = r, r = r + 1, r = r - 2"

static const char *const updates[] = {
    "r = a + b - k",
    "r = a * b",
    "r = a / b",
    "r = a % b",
    "r = a << b",
    "r = b << k",
    "r = a >> b + 4 * row[0]",
    "r = a ** b",
    "r = b ** k",
    "r = (a <? b) - (b >? row[1])",
    "r = (a & b) + 32 * (a | b) + 1024 * (a ^ b)",
    "r = a * 268435456",
    "r = a + 2147483645",
    "r = (a - 2147483647 - 1) / b",
    "r = (a - 2147483647 - 1) % b",
    "r = (a == b) + 2 * (a != b) + 4 * (a < b) + 8 * (a <= b) + 16 * (a > b) + 32 * (a >= b)",
    "r = b != 0 && a / b > 1 || !a ? 1 : a >= 2 ? b : 3",
    "a > 0 && b++ > 0 || k++ > 20",
    "b = a, k = k + b",
    "r = b++ + b-- * b",
    "row[a] = b",
    "row[b] = row[row[0]], r = table[b]",
    "grid[row[0] & 1][b] = grid[1][a & 1] + 1",
    "s[a & 1] = s[b], s[0].q = b",
    "bump(row[b]), bump(row[1])",
    "r = total(b) + (a > 0 ? total(1) : 0)",
    "r = halvings(a) * halvings(k)",
    "r = partial(a)",
    "x[b] = a",
    "x[a & 1] = 1, x[b & 1] = k, x[2] = x[0]",
};

static int32_t value_at(const struct encoding *encoding, struct word word) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < 32; i++)
        bits |= (uint32_t)dd_evaluate(encoding->manager, word_bit(word, i), encoding->point) << i;
    return (int32_t)bits;
}

// Mostly small values, as indices need.
static state_word *random_state(const struct network *network, struct random *random) {
    state_word *state = NEW_ARRAY(pool, state_word, network->state_words);
    FOR_EACH (packing, &network->packings) {
        const struct range range = network->program.slots.items[packing->slot].range;
        const int32_t reach = random_below(random, 2) ? 2 : 40;
        const int32_t low = max32(range.low, -reach);
        const int32_t high = max32(low, min32(range.high, reach));
        state_put(network, state, packing->slot, low + (int32_t)random_below(random, (uint32_t)(high - low + 1)));
    }
    return state;
}

static void compare_clock_updates(const struct execution *execution, const struct machine *machine) {
    uint32_t matches = 0;
    FOR_EACH (each, &execution->clock_cases) {
        if (!dd_evaluate(execution->space.manager, each->where, execution->encoding->point))
            continue;
        matches++;
        ck_assert_uint_eq(each->updates.count, machine->updates.count);
        for (uint32_t i = 0; i < each->updates.count; i++)
            ck_assert_mem_eq(&each->updates.items[i], &machine->updates.items[i], sizeof(struct clock_update));
    }
    ck_assert_uint_eq(matches, 1);
}

START_TEST(an_update_does_to_each_state_what_the_machine_does) {
    enum { STATES = 200 };
    const struct network *network =
        network_from_text(string_format(pool,
                                        DECLARATIONS "process P() { state l; init l; trans l -> l { assign %s; }, "
                                                     "l -> l { assign " SCRAMBLE "; }; } system P;",
                                        updates[_i]));
    const struct edge *edge = &network->edges.items[0];
    struct random random = {(uint64_t)_i};
    const state_word *states[STATES];
    struct dd_manager manager;
    struct encoding encoding;
    struct execution execution;
    struct stepper stepper;
    uint32_t valid = 0;
    dd_manager_init(&manager, pool);
    encoding_init(&encoding, &manager, network);
    for (uint32_t i = 0; i < STATES; i++) {
        encoding_set_point(&encoding, states[i] = random_state(network, &random));
        ck_assert(state_equal(network, states[i], encoding_point_state(&encoding, pool)));
        encoding_widen(&encoding, encoding_point_set(&encoding));
    }
    execution_init(&execution, &encoding, &network->program);
    execution_begin(&execution, DD_TRUE);
    execute(&execution, edge->update);
    stepper_init(&stepper, pool, network, &network->program);
    for (uint32_t i = 0; i < STATES; i++) {
        encoding_set_point(&encoding, states[i]);
        stepper_load(&stepper, states[i]);
        const bool fails = machine_run(&stepper.machine, edge->update_entry) == OUTCOME_FAULT;
        ck_assert_msg(dd_evaluate(&manager, execution.fails, encoding.point) == fails, "%s", updates[_i]);
        if (fails)
            continue;
        valid++;
        compare_clock_updates(&execution, &stepper.machine);
        FOR_EACH (slot, &network->variables)
            ck_assert_msg(value_at(&encoding, execution_load(&execution, *slot)) == stepper.machine.memory.items[*slot],
                          "%s", updates[_i]);
    }
    ck_assert_uint_gt(valid, 0);
    ck_assert_ptr_null(execution.obstacle.what);
}
END_TEST

START_TEST(random_networks_have_as_many_states_as_in_the_forward_engine) {
    const uint32_t wanted = random_models_wanted() / 4 + 1;
    for (uint32_t seed = 0; seed < wanted; seed++) {
        struct random random = {seed};
        const char *text = seed % 2 ? random_loose_model(&random) : random_model(&random, true);
        const struct network *network = network_from_text(text);
        struct result listed;
        struct result symbolic;
        verify_explore(network, (struct verify_options){.threads = 1}, &listed);
        verify_explore(network, (struct verify_options){.engine = ENGINE_DIAGRAM, .threads = 1}, &symbolic);
        ck_assert_msg(listed.verdict == symbolic.verdict, "seed %u: %s", seed, text);
        ck_assert_msg(listed.verdict != VERDICT_SATISFIED || listed.discrete == symbolic.discrete, "seed %u: %s", seed,
                      text);
        ck_assert_msg(symbolic.engine == ENGINE_DIAGRAM || network->has_priorities || network->has_rates, "seed %u: %s",
                      seed, symbolic.warnings.items[0]);
        result_clear(&listed);
        result_clear(&symbolic);
    }
}
END_TEST

void add_diagram_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_update_does_to_each_state_what_the_machine_does, 0, COUNT_OF(updates));
    tcase_add_test(tests, random_networks_have_as_many_states_as_in_the_forward_engine);
}
