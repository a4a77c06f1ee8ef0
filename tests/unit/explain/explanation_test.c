// The sentences of explanations, on models small enough to work out by hand.
#include "../support.h"

#include "explain/explanation.h"

#include <string.h>

static void clear_result(void *result) {
    result_clear(result);
}

static const struct trace *trace_for(const struct network *network, const char *query) {
    struct result *result = NEW(pool, struct result);
    *result = ask(network, query, (struct verify_options){.threads = 1});
    pool_on_destroy(pool, clear_result, result);
    ck_assert_ptr_nonnull(result->trace);
    return result->trace;
}

static struct explanation *explain(const struct network *network, const char *query) {
    struct explanation *explanation = explanation_create(pool, trace_for(network, query));
    ck_assert_ptr_nonnull(explanation);
    explanation_search(explanation, NULL, 0);
    return explanation;
}

#define ONE(declarations, states, edges)                                                                               \
    declarations " process P() { clock x, y; state " states "; init a; trans " edges "; } system P;"

static const struct example {
    const char *model, *query, *text;
} examples[] = {
    {ONE("const int K = 3;", "a, b, c", "a -> b { guard x >= 1; }, b -> c { guard x >= K; }"), "A[] not P.c",
     "Expected: always 'not P.c'.\n"
     "But at step 2 (t=3) P is in c.\n"
     "  Step 1 (t=1): P waits 1 for 'x >= 1', then goes to b.\n"
     "  Step 2 (t=3): P waits 2 for 'x >= K' (x >= 3), then goes to c.\n"},

    // The first step must be late for the sake of the second.
    {ONE("", "a, b, c", "a -> b { assign y = 0; }, b -> c { guard x >= 5 && y <= 2; }"), "E<> P.c",
     "A witness of 'E<> P.c'.\n"
     "At step 2 (t=5) P is in c.\n"
     "  Step 1 (t=3): P waits 3 so that 'y <= 2' holds at step 2, then goes to b.\n"
     "  Step 2 (t=5): P waits 2 for 'x >= 5', then goes to c.\n"},

    // The clock could meet its part of the guard, so the variable is at fault.
    {ONE("bool open = true;", "a, b { x <= 4 }, c",
         "a -> b { assign open = false, x = 0; }, b -> c { guard x == 4 && open; }"),
     "A[] not deadlock",
     "Expected: no deadlock.\n"
     "From step 1 (t=0) on, no transition is ever possible.\n"
     "  Time stops at t=4: P is in b, under 'x <= 4'.\n"
     "  P in b: cannot meet 'open' (open = false).\n"
     "  Step 1 (t=0): P goes to b; now open = false.\n"},

    {ONE("", "a { x <= 9 }, b", "a -> b { }"), "AF[<=5] P.b",
     "Expected: 'P.b' within 5 on every run.\n"
     "But it does not come by t=5: P is in a.\n"
     "  Step 1 (t=6): P has spent 6 in a, as 'x <= 9' allows.\n"
     "Point of no return: the wait at step 1.\n"
     "Nearest good run, from step 1: P goes to b at t=0.\n"},

    {ONE("", "a, b", "a -> b { guard x >= 2; }"), "A<> P.b",
     "Expected: 'P.b' sooner or later on every run.\n"
     "But it never comes: P is in a.\n"
     "From the start on, the run waits for ever: nothing forces a step.\n"
     "It could still come: on a good run P goes to b at t=2.\n"},

    {ONE("int[0, 3] n;", "a", "a -> a { assign n++; }"), "A[] n >= 0",
     "After step 3 (t=0) there is an error if P loops in a: 4 is outside the range [0,3] of n.\n"
     "At that point n = 3.\n"
     "  Step 3 (t=0): P loops in a (3 such steps so far); now n = 3.\n"},

    {ONE("", "a { x <= 2 }, b { x <= 2 }, c", "a -> b { }, b -> c { }"), "A[] not P.c",
     "Expected: always 'not P.c'.\n"
     "But at step 2 (t=0) P is in c.\n"
     "  Step 2 (t=0): P goes to c.\n"
     "Every run violates the query.\n"},
};

START_TEST(an_explanation_has_these_sentences) {
    const struct example *example = &examples[_i];
    ck_assert_str_eq(explanation_text(pool, explain(network_from_text(example->model), example->query)), example->text);
}
END_TEST

static const struct told_part {
    const char *model, *query, *part;
    bool present;
} excerpts[] = {
    // Time diverges on no run here, but the run that ends in `c` avoids `bad`.
    {ONE("", "a { x <= 1 }, b { x <= 1 }, c { x <= 1 }, bad { x <= 1 }", "a -> b { }, a -> c { }, b -> bad { }"),
     "A[] not P.bad", "Point of no return: step 1.\nNearest good run, from step 1: P goes to c", true},
    {ONE("", "a { x <= 1 }, bad", "a -> a { }, a -> bad { }, bad -> bad { }"), "A[] not (P.bad and P.x > 1)",
     "Every run on which time goes on violates the query.", true},

    // The guard fails for one selected value only.
    {ONE("chan c[2];", "a, b", "a -> b { select i : int[0, 1]; guard i == 0 || x < 0; sync c[i]!; }"),
     "A[] not deadlock", "with i=1; no receiver for c[0].", true},
    {ONE("chan c[2];", "a, b", "a -> b { select i : int[0, 1]; sync c[i]!; }"), "A[] not deadlock",
     "P in a: no receiver for c[i].", true},

    // Step 2 has no lower bound, so its upper bound is no reason for the wait before step 1.
    {ONE("", "a, b, c", "a -> b { assign y = 0; }, b -> c { guard y <= 2; }"), "E<> P.c and P.x >= 9 and P.y == 0",
     "so that", false},

    // Before the premise holds, the response is an invalid evaluation.
    {ONE("int v[2], i = -1;", "a, b", "a -> b { assign i = 0; }"), "AG (i >= 0 imply AF v[i] == 1)",
     "At step 1 (t=0) the premise holds: i = 0.", true},
    {ONE("", "a, b", "a -> b { }"), "E<> P.b", "deadlock", false},
};

START_TEST(an_explanation_says_only_what_is_so) {
    const struct told_part *excerpt = &excerpts[_i];
    const char *text = explanation_text(pool, explain(network_from_text(excerpt->model), excerpt->query));
    ck_assert_msg((strstr(text, excerpt->part) != NULL) == excerpt->present, "%s", text);
}
END_TEST

static const struct trace *late_completion(void) {
    return trace_for(network_from_file("models/t2pc.xta", NULL),
                     "AG ((forall (i : site_t) vote[i] == YES) imply AF outcome == COMMIT)");
}

START_TEST(the_key_steps_are_the_votes_the_late_completion_and_the_abort) {
    const struct trace *trace = late_completion();
    struct explanation *explanation = explanation_create(pool, trace);
    explanation_search(explanation, NULL, 0);
    struct text keys = {.pool = pool};
    for (uint32_t step = 1; step <= trace->steps.count; step++)
        if (explanation_bearing(explanation, step) == BEARING_KEY)
            text_add(&keys, " %u", step);
    ck_assert_str_eq(text_string(&keys), " 4 9 13 19 20 21");
    ck_assert_uint_eq(explanation_focus(explanation), 21);
    uint32_t parting = 0;
    ck_assert_ptr_nonnull(explanation_good_run(explanation, &parting));
    ck_assert_uint_eq(parting, 20);
    struct text watched = {.pool = pool};
    FOR_EACH (slot, &trace->network->variables)
        if (explanation_watches(explanation, *slot))
            text_add(&watched, " %s", trace->network->program.slots.items[*slot].name);
    ck_assert_str_eq(text_string(&watched), " vote[0] vote[1] vote[2] outcome");
}
END_TEST

START_TEST(an_interrupt_ends_the_work_and_a_later_search_makes_up_for_it) {
    const struct trace *trace = late_completion();
    struct budget budget = {.interrupted = true};
    pool_set_budget(pool, &budget);
    ck_assert_ptr_null(explanation_create(pool, trace));
    pool_set_budget(pool, NULL);
    struct explanation *explanation = explanation_create(pool, trace);
    uint32_t parting = 0;
    explanation_search(explanation, &budget, 0);
    ck_assert_ptr_null(explanation_good_run(explanation, &parting));
    ck_assert_ptr_nonnull(strstr(explanation_text(pool, explanation), "cut short"));
    explanation_search(explanation, NULL, 0);
    ck_assert_ptr_nonnull(explanation_good_run(explanation, &parting));
}
END_TEST

START_TEST(a_search_keeps_to_a_deadline_that_has_passed) {
    struct explanation *explanation = explanation_create(pool, late_completion());
    uint32_t parting = 0;
    explanation_search(explanation, &(struct budget){.deadline = budget_now() / 2}, EXPLANATION_SECONDS);
    ck_assert_ptr_null(explanation_good_run(explanation, &parting));
}
END_TEST

START_TEST(a_trace_that_does_not_show_its_verdict_has_no_explanation) {
    struct trace trace = *late_completion();
    trace.query = "A[] outcome != 7";
    ck_assert_ptr_null(explanation_create(pool, &trace));
}
END_TEST

void add_explanation_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_explanation_has_these_sentences, 0, COUNT_OF(examples));
    tcase_add_loop_test(tests, an_explanation_says_only_what_is_so, 0, COUNT_OF(excerpts));
    tcase_add_test(tests, the_key_steps_are_the_votes_the_late_completion_and_the_abort);
    tcase_add_test(tests, an_interrupt_ends_the_work_and_a_later_search_makes_up_for_it);
    tcase_add_test(tests, a_search_keeps_to_a_deadline_that_has_passed);
    tcase_add_test(tests, a_trace_that_does_not_show_its_verdict_has_no_explanation);
}
