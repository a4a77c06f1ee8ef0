// The checker against certificates that are wrong in one place, and against the engines on random networks.
#include "../random_model.h"

#include "certify/checker.h"
#include "engine/proof/prover.h"
#include "verify/certification.h"

// All its bounds are below the ceilings, so extrapolation leaves no slack in its zones.
static const char relay[] = "clock x, y; process P() { state a { x <= 3 }, b { x <= 4 }, c { x <= 2 }, d, bad; init a;"
                            "trans a -> b { guard x >= 1; assign x = 0; }, b -> c { guard x >= %d; assign x = 0; },"
                            "c -> d { guard x >= 1; }, c -> bad { guard y < 3; },"
                            "c -> bad { guard x == 20 && y == 20; }; } system P;";

struct proof {
    struct query *query;
    struct certificate *certificate;
};

static void destroy_query(void *query) {
    query_destroy(query);
}

static struct query *query_of(const struct network *network, const char *text) {
    const struct source *source = source_from_string(pool, "query", text);
    struct diagnostic fault;
    struct query *query = read_query(network, (struct span){source, 0, source->length}, &fault);
    ck_assert_msg(query, "%s", fault.message);
    pool_on_destroy(pool, destroy_query, query);
    return query;
}

static struct proof prove(const struct network *network, const char *text, uint32_t without) {
    struct query *query = query_of(network, text);
    struct result result = {.pool = pool};
    struct task task = {pool, network, &query->program, query->clock_count, {.without = without}, .result = &result};
    task_use_symmetry(&task, query->formula);
    return (struct proof){query, prover_run(&task, query, true)};
}

static void check(void *argument) {
    const struct proof *proof = argument;
    certificate_check(pool, proof->query, proof->certificate);
}

// NULL if it is accepted.
static const char *objection_to(struct proof proof) {
    struct diagnostic fault;
    return pool_try(pool, check, &proof, &fault) ? NULL : string_keep(pool, fault.message);
}

static void assert_objection(struct proof proof, const char *words) {
    const char *objection = objection_to(proof);
    ck_assert_msg(objection && strstr(objection, words), "%s", objection ? objection : "accepted");
}

static const struct {
    const char *model, *query;
    uint32_t without;
} proofs[] = {
    {"models/fischer.xta", "A[] (sum (i : id_t) P(i).critical) <= 1", 0},
    {"models/fischer.xta", "A[] not deadlock", REDUCTION_HULLS},
    {"models/csmacd.xta", "AG (Bus.jammed imply AF[<=SIGMA] Bus.idle)", REDUCTION_SYMMETRY},
    {"models/train-gate.xta", "Train(0).near --> Train(0).crossing", 0},
};

START_TEST(every_zone_is_needed) {
    const struct proof proof = prove(network_from_file(proofs[_i].model, NULL), proofs[_i].query, proofs[_i].without);
    ck_assert_ptr_null(objection_to(proof));
    uint32_t dropped = 0;
    FOR_EACH (state, &proof.certificate->states) {
        for (uint32_t i = 0; i < state->zones.count; i++, dropped++) {
            const struct listed_zone zone = state->zones.items[i];
            state->zones.items[i] = state->zones.items[--state->zones.count];
            assert_objection(proof, "not listed");
            state->zones.items[state->zones.count++] = state->zones.items[i];
            state->zones.items[i] = zone;
        }
    }
    ck_assert_uint_gt(dropped, 20);
}
END_TEST

// Column 0 is left alone: the checker lets time pass by itself.
START_TEST(a_tightened_zone_is_rejected) {
    const struct proof proof = prove(network_from_text(string_format(pool, relay, 2)), "A[] not P.bad", 0);
    struct scratch scratch = {.pool = pool};
    uint32_t tightened = 0;
    ck_assert_ptr_null(objection_to(proof));
    FOR_EACH (state, &proof.certificate->states) {
        const struct dbm *zone = state->zones.items[0].zone;
        const uint32_t size = zone->over->count;
        for (uint32_t entry = 0; entry < size * size; entry++) {
            if (entry % size == 0 || entry % size == entry / size || zone->bounds[entry] == BOUND_INFINITY)
                continue;
            const uint16_t *clocks = zone->over->clocks;
            state->zones.items[0].zone = dbm_and(
                &scratch, zone, constraint_make(clocks[entry / size], clocks[entry % size], zone->bounds[entry] - 1));
            assert_objection(proof, "not listed");
            tightened++;
        }
        state->zones.items[0].zone = zone;
    }
    ck_assert_uint_ge(tightened, 12);
}
END_TEST

START_TEST(a_changed_guard_is_rejected) {
    struct proof proof = prove(network_from_text(string_format(pool, relay, 2)), "A[] not P.bad", 0);
    proof.query = query_of(network_from_text(string_format(pool, relay, 1)), "A[] not P.bad");
    assert_objection(proof, "not listed");
    proof.query = query_of(network_from_text(string_format(pool, relay, 3)), "A[] not P.bad");
    ck_assert_ptr_null(objection_to(proof));
    proof.query = query_of(proof.query->network, "A[] not P.d");
    assert_objection(proof, "contradicts the verdict");
}
END_TEST

static const char retry[] = "clock x; int[0, 3] n; process P() { state a %s, done; init a;"
                            "trans a -> a { %s }, a -> done { guard x >= 1; }; } system P;";

static const struct network *retrying(const char *invariant, const char *loop) {
    return network_from_text(string_format(pool, retry, invariant, loop));
}

START_TEST(ranks_must_fall) {
    const struct proof proof = prove(retrying("{ x <= 2 }", "guard n < 3; assign n++, x = 0;"), "A<> P.done", 0);
    ck_assert_ptr_null(objection_to(proof));
    FOR_EACH (state, &proof.certificate->states)
        state->zones.items[0].rank = 7;
    assert_objection(proof, "rank is too high");
    proof.certificate->rankings.items[0].used = false;
    assert_objection(proof, "does not fit");
}
END_TEST

START_TEST(a_ranking_allows_no_rest) {
    struct proof proof = prove(retrying("{ x <= 2 }", "guard false;"), "A<> P.done", 0);
    proof.query = query_of(retrying("", "guard false;"), "A<> P.done");
    assert_objection(proof, "wait for ever");
    proof.query = query_of(retrying("{ x < 1 }", "guard false;"), "A<> P.done");
    assert_objection(proof, "deadlock");
}
END_TEST

START_TEST(zeno_loops_count_only_for_maximal_runs) {
    const struct network *network = retrying("{ x <= 2 }", "");
    struct proof proof = prove(network, "AF P.done", 0);
    ck_assert_int_gt(proof.certificate->rankings.items[0].tick, 0);
    ck_assert_ptr_null(objection_to(proof));
    proof.query = query_of(network, "A<> P.done");
    assert_objection(proof, "does not fit");
    proof.query = query_of(retrying("{ x <= 2 }", "assign x = 0;"), "AF P.done");
    ck_assert_ptr_nonnull(objection_to(proof));
}
END_TEST

START_TEST(fairness_is_a_demand_of_its_own) {
    const struct network *network =
        network_from_text("process P() { state a, b; init a; trans a -> b { }; }"
                          "process Q() { state a; init a; trans a -> a { }; } system P, Q;");
    struct proof proof = prove(network, "AF{fair P} P.b", 0);
    ck_assert_ptr_null(objection_to(proof));
    proof.query = query_of(network, "AF{fair Q} P.b");
    ck_assert_ptr_nonnull(objection_to(proof));
    proof.query = query_of(network, "AF P.b");
    ck_assert_ptr_nonnull(objection_to(proof));
}
END_TEST

START_TEST(a_symmetry_is_proved_again) {
    struct proof proof = prove(network_from_file("models/fischer.xta", NULL), proofs[0].query, 0);
    ck_assert_uint_eq(proof.certificate->members, 4);
    proof.query = query_of(proof.query->network, "A[] not P(1).critical");
    assert_objection(proof, "symmetry of 4");
}
END_TEST

// Nearly symmetric networks are where a wrong renaming would show.
START_TEST(only_the_true_verdict_is_certified) {
    uint32_t certified = 0;
    for (uint32_t seed = 0; seed < random_models_wanted(); seed++) {
        struct random random = {seed + 1};
        const struct network *network = network_from_text(random_model(&random, seed % 3 == 0));
        const char *text = random_query(&random);
        struct result answer = ask(network, text, (struct verify_options){.threads = 1, .no_trace = true});
        for (int satisfied = 0; answer.verdict <= VERDICT_VIOLATED && satisfied < 2; satisfied++) {
            struct result result;
            struct text file;
            certification_make(query_of(network, text), satisfied, (struct verify_options){0}, &result, &file);
            const bool is_true = satisfied == (answer.verdict == VERDICT_SATISFIED);
            ck_assert_msg(is_true || result.verdict != VERDICT_SATISFIED, "seed %u: %s", seed, text);
            ck_assert_msg(!is_true || result.verdict != VERDICT_UNKNOWN || strchr(text, '{'), "seed %u: %s: %s", seed,
                          text, result.fault.message);
            certified += result.verdict == VERDICT_SATISFIED;
            result_clear(&result);
        }
        result_clear(&answer);
    }
    ck_assert_uint_gt(certified, 0);
}
END_TEST

void add_certificate_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_zone_is_needed, 0, COUNT_OF(proofs));
    tcase_add_test(tests, a_tightened_zone_is_rejected);
    tcase_add_test(tests, a_changed_guard_is_rejected);
    tcase_add_test(tests, ranks_must_fall);
    tcase_add_test(tests, a_ranking_allows_no_rest);
    tcase_add_test(tests, zeno_loops_count_only_for_maximal_runs);
    tcase_add_test(tests, fairness_is_a_demand_of_its_own);
    tcase_add_test(tests, a_symmetry_is_proved_again);
    tcase_add_test(tests, only_the_true_verdict_is_certified);
}
