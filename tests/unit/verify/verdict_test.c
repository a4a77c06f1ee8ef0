// Small models, each of which trips one tempting shortcut. The verdicts were worked out from the semantics.
#include "../support.h"

#include <string.h>

#define ONE(declarations, body) declarations " process P() { " body " } system P;"

#define STRICT                                                                                                         \
    ONE("clock x;", "state a { x <= 2 }, b, c; init a; trans a -> b { guard x > 2; }, a -> c { guard x >= 2; };")
// Each round gives a zone inside the one before, and yet there are at most three.
#define SHRINKING                                                                                                      \
    ONE("clock x, y;", "state a { x <= 3 && y <= 1 }, b; init a; "                                                     \
                       "trans a -> a { guard y == 1; assign y = 0; }, a -> b { guard x == 3; };")
// The loop leads to a zone that the first covers, and can be taken for ever.
#define COVERED_LOOP                                                                                                   \
    ONE("clock x;", "state a { x <= 1 }, b { x <= 1 }, c; init a; "                                                    \
                    "trans a -> b { }, b -> a { guard x == 1; assign x = 0; }, a -> c { };")
// With a lower ceiling alone, extrapolation adds small values of y, which would be stuck, and a large value
// covers a small one that is.
#define STUCK_LOW(entries)                                                                                             \
    ONE("clock x, y;", "state s { y <= 2 }, t { x <= 0 }, a { x <= 0 }, b; init s; trans " entries                     \
                       ", t -> a { }, a -> b { guard y >= 1; }, b -> b { };")
#define ENTRY(value) "s -> t { guard y == " #value "; assign x = 0; }"
// The update is an error, but only at clock values that a lies within and never has.
#define FAULT_OUT_OF_REACH                                                                                             \
    ONE("clock x; int[0, 1] n;",                                                                                       \
        "state s { x <= 2 }, a { x <= 3 }, b { x <= 9 && n < 1 }, c; init s; trans s -> a { guard x == 2; }, "         \
        "a -> b { guard x < 1; assign n = 2; }, a -> c { };")
#define ZENO ONE("clock x;", "state a { x <= 1 }, b; init a; trans a -> a { }, a -> b { };")
#define TIMELOCK ONE("clock x;", "state a { x <= 5 }, b; init a;")
#define DIAGONAL                                                                                                       \
    ONE("clock x, y;", "state a { y <= 1 }, b, c; init a; trans a -> a { guard y == 1; assign y = 0; }, "              \
                       "a -> b { guard x - y > 2 && x - y < 3; }, a -> c { guard x - y == 7; };")
#define MODAL                                                                                                          \
    ONE("clock x; int[0, 2] step;",                                                                                    \
        "state a, late; init a; trans a -> a { guard step == 0; assign step = 1, x = 0; }, "                           \
        "a -> a { guard step == 1 && x < 1; assign step = 2; }, a -> late { guard step == 2 && x > 4; };")
#define TWO                                                                                                            \
    "clock x; process A() { state a, done; init a; trans a -> done { }; } "                                            \
    "process B() { state b { x <= 1 }; init b; trans b -> b { guard x == 1; assign x = 0; }; } system A, B;"

static const struct row {
    const char *model, *query, *answer, *warning;
} rows[] = {
    {STRICT, "E<> P.b", "violated", NULL},
    {STRICT, "E<> P.c", "satisfied", NULL},
    {STRICT, "AF[<2] P.c", "violated", NULL},
    {STRICT, "AF[<=?] P.c", "<=2", NULL},
    {STRICT, "AG (P.a imply AF[<0] P.a)", "violated", NULL},
    {STRICT, "AG (P.b imply AF P.a)", "satisfied", "vacuous"},
    {STRICT, "inf{P.c}: x", ">=2", NULL},
    {STRICT, "sup{P.c}: x", "unbounded", NULL},
    {SHRINKING, "P.a --> P.b", "satisfied", NULL},
    {COVERED_LOOP, "AF P.c", "violated", NULL},
    {COVERED_LOOP, "P.a --> P.c", "violated", NULL},
    {STUCK_LOW(ENTRY(2)), "A[] not deadlock", "satisfied", NULL},
    {STUCK_LOW(ENTRY(2) "," ENTRY(0)), "A[] not deadlock", "violated", NULL},
    {STUCK_LOW(ENTRY(2)), "A<> P.b", "satisfied", NULL},
    {STUCK_LOW(ENTRY(2) "," ENTRY(0)), "P.t --> P.b", "violated", "deadlock"},
    {STUCK_LOW(ENTRY(2) "," ENTRY(0)), "AF P.b", "satisfied", "timelock"},
    {FAULT_OUT_OF_REACH, "P.a --> P.c", "satisfied", NULL},
    {ZENO, "AF P.b", "satisfied", NULL},
    {ZENO, "A<> P.b", "violated", "Zeno"},
    {TIMELOCK, "AF P.b", "satisfied", "timelock"},
    {TIMELOCK, "AF[<=2] P.b", "satisfied", "timelock"},
    {TIMELOCK, "A<> P.b", "violated", "deadlock"},
    {DIAGONAL, "E<> P.b", "violated", NULL},
    {DIAGONAL, "E<> P.c", "satisfied", NULL},
    {MODAL, "EF[<=4] P.late", "violated", NULL},
    {MODAL, "E<> P.late", "satisfied", NULL},
    {MODAL, "E<> P.late and x <= 4", "violated", NULL},
    {TWO, "AF A.done", "violated", NULL},
    {TWO, "AF{fair A} A.done", "satisfied", NULL},
    {TWO, "AF{fair A}[<=?] A.done", "unbounded", NULL},
    {ONE("clock x;", "state a { x < 0 }; init a;"), "AF false", "error", NULL},
    {ONE("int AG[2], E, U;", "state a; init a;"), "AG[0,3] E[AG[1] == 0 U E == U]", "satisfied", NULL},
    {TWO, "EG{often x == 1, finally A.done} true", "satisfied", NULL},
    {ONE("int[0, 1] n;", "state a; init a; trans a -> a { assign n++; };"), "A[] true", "error", NULL},
};

START_TEST(every_engine_gives_the_verdict) {
    const struct row *row = &rows[_i];
    const struct network *network = network_from_text(row->model);
    // First without traces, so that a wrong verdict is not hidden by the search for a run that does not exist.
    for (int round = 0; round < 2 * (ENGINE_BACKWARD + 1); round++) {
        const enum engine engine = (enum engine)(round % (ENGINE_BACKWARD + 1));
        const bool traces = round > ENGINE_BACKWARD;
        struct result result = ask(network, row->query, (struct verify_options){.engine = engine, .no_trace = !traces});
        ck_assert_msg(string_equal(answer_text(&result), row->answer), "%s, %s: %s %s", row->query, engine_name(engine),
                      answer_text(&result), result.fault.message);
        const char *warnings = string_join(pool, &result.warnings, "; ");
        ck_assert_msg(!traces || !row->warning || strstr(warnings, row->warning), "%s: warned of '%s'", row->query,
                      warnings);
        result_clear(&result);
    }
}
END_TEST

START_TEST(shortest_and_fastest_traces_differ) {
    const struct network *network = network_from_text(ONE(
        "clock x;", "state a, b, c; init a; trans a -> c { guard x >= 9; }, a -> b { guard x >= 1; }, b -> c { };"));
    struct result shortest = ask(network, "E<> P.c", (struct verify_options){.trace_choice = TRACE_SHORTEST});
    struct result fastest = ask(network, "E<> P.c", (struct verify_options){.trace_choice = TRACE_FASTEST});
    ck_assert_uint_eq(shortest.trace->steps.count, 1);
    ck_assert_int_eq(shortest.trace->steps.items[0].delay.numerator, 9);
    ck_assert_uint_eq(fastest.trace->steps.count, 2);
    ck_assert_int_eq(fastest.trace->steps.items[0].delay.numerator, 1);
    result_clear(&shortest);
    result_clear(&fastest);
}
END_TEST

START_TEST(a_loop_does_not_wait_for_periods_to_coincide) {
    const struct network *network =
        network_from_text("process P(const int[0, 1] id) { clock x; state a { x <= 29 + 2 * id }; init a; "
                          "trans a -> a { guard x >= 1; assign x = 0; }; } system P;");
    struct result result = ask(network, "EG true", (struct verify_options){0});
    ck_assert_int_eq(result.trace->ending, ENDING_LOOP);
    ck_assert_uint_le(result.trace->steps.count, 4);
    result_clear(&result);
}
END_TEST

static void validate(void *trace) {
    trace_validate(pool, trace);
}

START_TEST(validation_rejects_a_wrong_delay_or_ending) {
    struct result result = ask(network_from_text(STRICT), "E<> P.c", (struct verify_options){0});
    struct diagnostic fault;
    ck_assert(pool_try(pool, validate, result.trace, &fault));
    result.trace->ending = ENDING_LOOP;
    ck_assert(!pool_try(pool, validate, result.trace, &fault));
    result.trace->ending = ENDING_STOP;
    result.trace->steps.items[0].delay = (struct rational){3, 2};
    ck_assert(!pool_try(pool, validate, result.trace, &fault));
    ck_assert_ptr_nonnull(strstr(fault.message, "step 1"));
    result_clear(&result);
}
END_TEST

void add_verdict_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_engine_gives_the_verdict, 0, COUNT_OF(rows));
    tcase_add_test(tests, shortest_and_fastest_traces_differ);
    tcase_add_test(tests, a_loop_does_not_wait_for_periods_to_coincide);
    tcase_add_test(tests, validation_rejects_a_wrong_delay_or_ending);
}
