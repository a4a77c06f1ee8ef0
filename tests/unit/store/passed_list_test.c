// The passed list, with its sketches and boxes, against a plain list in which each zone is compared with all.
#include "../support.h"

#include "store/passed_list.h"

enum { CLOCKS = 4, INSERTIONS = 9000 };

struct fixture {
    struct passed_list passed;
    struct writer *writer;
    const struct frame *frame;
    const state_word *state;
    struct lookup lookup;
    struct encoder encoder;
    VECTOR(const uint8_t *) plain;
};

static void set_up(struct fixture *fixture, int32_t ceiling) {
    const struct network *network =
        network_from_text(string_format(pool,
                                        "const int C = %d; clock x, y, z; process P() { state s; init s; trans s -> s "
                                        "{ guard x == C && y == C && z == C; }; } system P;",
                                        ceiling));
    struct frames *frames = NEW(pool, struct frames);
    struct stepper stepper;
    *fixture = (struct fixture){.state = network->starts.items[0].state, .encoder = {.pool = pool}};
    passed_init(&fixture->passed, pool, network, POLICY_COVERING, false);
    fixture->writer = passed_add_writer(&fixture->passed, pool, pool);
    frames_init(frames, pool, network,
                ceilings_compute(pool, network, &network->program, (struct observation){.clock_count = CLOCKS}));
    frames_keep_in(frames, &fixture->writer->blobs);
    stepper_init(&stepper, pool, network, &network->program);
    stepper_load(&stepper, fixture->state);
    ck_assert_int_eq(frames_find(frames, &stepper, &fixture->frame), OUTCOME_TRUE);
    fixture->lookup = discrete_find(&fixture->passed.records, fixture->state);
}

// Most are small and apart. A few are large, and cover some of those.
static struct zone *random_box(struct random *random, int32_t ceiling) {
    struct zone *zone = zone_create(pool, CLOCKS);
    const uint32_t most_width = random_below(random, 100) ? 1 + (uint32_t)ceiling / 60 : (uint32_t)ceiling / 4;
    for (uint32_t clock = 1; clock < CLOCKS; clock++) {
        const int64_t low = random_below(random, (uint32_t)ceiling);
        zone_constrain(zone, constraint_make(0, clock, bound_make(-low, false)));
        zone_constrain(zone, constraint_make(clock, 0, bound_make(low + random_below(random, most_width), false)));
    }
    return zone;
}

static bool insert_plainly(struct fixture *fixture, const uint8_t *code) {
    for (uint32_t i = fixture->plain.count; i-- > 0;) {
        const enum order order = code_compare(fixture->frame, code, fixture->plain.items[i]);
        if (order & ORDER_BELOW)
            return false;
        if (order == ORDER_ABOVE)
            fixture->plain.items[i] = fixture->plain.items[--fixture->plain.count];
    }
    PUSH(pool, &fixture->plain, pool_copy(pool, code, code_size(fixture->frame)));
    return true;
}

static bool insert(struct fixture *fixture, const uint8_t *code) {
    struct coded_zone zone = {fixture->frame, code, 0};
    if (!fixture->lookup.record)
        passed_add_record(&fixture->passed, fixture->writer, fixture->state, fixture->frame->parts.layout, &zone,
                          &fixture->lookup);
    return passed_insert(&fixture->passed, fixture->writer, fixture->lookup.record, &zone, 0).node;
}

START_TEST(a_long_list_covers_as_a_plain_one_does) {
    static const int32_t ceilings[] = {60, 600, 60000}; // for entries of 1, 2 and 4 bytes
    struct fixture fixture;
    struct random random = {_i};
    uint32_t covered = 0;
    uint32_t differences = 0;
    set_up(&fixture, ceilings[_i]);
    for (uint32_t i = 0; i < INSERTIONS; i++) {
        encoder_run(&fixture.encoder, fixture.frame, random_box(&random, ceilings[_i]));
        const bool is_new = insert_plainly(&fixture, fixture.encoder.codes.items);
        differences += insert(&fixture, fixture.encoder.codes.items) != is_new ||
                       passed_node_count(&fixture.passed) != fixture.plain.count;
        covered += !is_new;
    }
    ck_assert_uint_eq(differences, 0);
    ck_assert_uint_gt(covered, 100);
    ck_assert_uint_gt(fixture.plain.count, 4096);
    ck_assert_uint_lt(fixture.plain.count + covered, INSERTIONS - 100);
}
END_TEST

void add_store_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_long_list_covers_as_a_plain_one_does, 0, 3);
}
