// What is found to be symmetric, and what must not be.
#include "../support.h"

#define FOUR(declarations, edge)                                                                                       \
    "typedef int[1, 4] id_t; int[0, 4] owner, count; bool flag[id_t]; broadcast chan all; " declarations               \
    " process P(const id_t id) { clock x; state a, b; init a; trans b -> a { sync all!; }, a -> b { " edge " }; } "    \
    "system P;"

static const struct row {
    const char *model, *query;
    uint32_t members;
} rows[] = {
    {FOUR("", "guard owner == 0; assign owner = id;"), "A[] not deadlock", 4},
    {FOUR("", "guard owner == 0; assign owner = id;"), "E<> P(2).b", 3},
    {FOUR("", "guard owner == 0; assign owner = id;"), "E<> owner == 2", 3},
    {FOUR("", "guard owner == 0; assign owner = id;"), "E<> owner > 2", 0},
    {FOUR("", "guard owner < id; assign owner = id;"), "A[] not deadlock", 0},
    {FOUR("", "guard x > id;"), "A[] not deadlock", 0},
    {FOUR("", "guard id == 4 || x > 1;"), "A[] not deadlock", 3},
    {FOUR("", "guard !flag[id]; assign flag[id % 4 + 1] = true;"), "A[] not deadlock", 0},
    {FOUR("", "sync all?; assign flag[id] = true, count = 1;"), "A[] not deadlock", 4},
    {FOUR("", "sync all?; assign owner = id;"), "A[] not deadlock", 0}, // the last receiver wins
    {FOUR("void clear() { for (i : id_t) flag[i] = false; }", "assign clear(), flag[id] = true;"), "E<> flag[1]", 3},
    {FOUR("int sum_up() { int n = 0; for (i : id_t) if (flag[i]) n++; return n; }",
          "guard sum_up() < 2; assign flag[id] = true;"),
     "A[] not deadlock", 4},
    {FOUR("bool none() { for (i : id_t) if (flag[i]) return false; return true; }",
          "guard none(); assign flag[id] = true;"),
     "A[] not deadlock", 4},
    {FOUR("int first() { for (i : id_t) if (flag[i]) return i; return 0; }",
          "assign flag[id] = true, owner = first();"),
     "A[] not deadlock", 0},
    {FOUR("", ""), "AG ((exists (i : id_t) P(i).b) imply AF AG (forall (i : id_t) P(i).a))", 4},
    {FOUR("", ""), "forall (i : id_t) AG EF P(i).b", 0},
    {FOUR("", ""), "AF{fair P(1)} (exists (i : id_t) P(i).b)", 3},
    {FOUR("", "assign flag[id] = true;"), "sup: sum (i : id_t) flag[i]", 4},
    {FOUR("", "assign flag[id] = true;"), "inf{P(1).b}: P(1).x", 3},
    {FOUR("", "assign flag[id] = true;"), "sup: flag[2] - 5", 3},
    {FOUR("", "guard owner == 0; assign owner = id;"), "sup: owner", 0},
};

START_TEST(members_are_counted) {
    struct result result = ask(network_from_text(rows[_i].model), rows[_i].query, (struct verify_options){0});
    ck_assert_int_lt(result.verdict, VERDICT_ERROR);
    ck_assert_uint_eq(result.symmetric_members, rows[_i].members);
    result_clear(&result);
}
END_TEST

static const struct bundled {
    const char *model, *query;
} bundled[] = {
    {"models/t2pc.xta", "AG ((forall (i : site_t) vote[i] == YES) imply AF outcome == COMMIT)"},
    {"models/t2pc.xta", "AF AG (forall (i : part_t) decision[i] == decision[0])"},
    {"models/t2pc.d", "AG (announced == 1 imply AF acks == N)"},
};

// A trace is validated on the real processes before it is given.
START_TEST(a_whole_site_is_a_member_and_traces_name_real_processes) {
    struct result result =
        ask(network_from_file(bundled[_i].model, "N=3"), bundled[_i].query, (struct verify_options){0});
    ck_assert_int_eq(result.verdict, VERDICT_VIOLATED);
    ck_assert_uint_eq(result.symmetric_members, 3);
    ck_assert_ptr_nonnull(result.trace);
    result_clear(&result);
}
END_TEST

void add_symmetry_tests(TCase *tests) {
    tcase_add_loop_test(tests, members_are_counted, 0, COUNT_OF(rows));
    tcase_add_loop_test(tests, a_whole_site_is_a_member_and_traces_name_real_processes, 0, COUNT_OF(bundled));
}
