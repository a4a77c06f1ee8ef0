// What a race keeps from step to step, against working it all out again.
#include "../random_model.h"
#include "step/stochastic/firing.h"
#include "step/stochastic/flow.h"
#include "step/stochastic/periods.h"
#include "step/stochastic/preparation.h"
#include "step/stochastic/states.h"

static void assert_up_to_date(struct race *race, uint32_t process) {
    const struct contender *contender = &race->contenders[process];
    opening_vector fresh = {0};
    uint32_t matched = 0;
    ck_assert(find_limit(race, process) == contender->limit);
    find_openings(race, process, &fresh);
    FOR_EACH (kept, &contender->openings) {
        if (kept->period.last < race->concrete.now)
            continue;
        ck_assert_msg(matched < fresh.count, "%s", race->network->source->text);
        const struct opening *opening = &fresh.items[matched++];
        ck_assert_msg(opening->edge == kept->edge && opening->channel == kept->channel &&
                          opening->period.first == later(kept->period.first, race->concrete.now) &&
                          opening->period.last == kept->period.last && opening->partner_limit == kept->partner_limit,
                      "%s", race->network->source->text);
    }
    ck_assert_msg(matched == fresh.count, "%s", race->network->source->text);
}

static void take_steps(void *argument) {
    struct race *race = argument;
    for (uint32_t turn = 0; turn < 40 && agenda_first_time(&race->agenda) < INFINITY; turn++) {
        flow_towards(race, agenda_first_time(&race->agenda));
        fire_winner(race);
        for (uint32_t process = 0; process < race->network->processes.count; process++)
            assert_up_to_date(race, process);
    }
}

START_TEST(no_process_misses_a_change) {
    uint64_t steps = 0;
    for (uint64_t seed = 0; seed < random_models_wanted(); seed++) {
        struct random random = {seed};
        const struct network *network =
            network_with_rates(_i ? random_loose_model(&random) : random_model(&random, seed % 2));
        if (network->has_priorities)
            continue;
        struct race *race = race_create(pool, race_model_create(pool, network, &network->program, NULL), 0, false);
        for (uint64_t run = 0; run < 3; run++) {
            struct diagnostic fault;
            race_start(race, (struct stream){seed, 0, run});
            ck_assert(pool_try(pool, take_steps, race, &fault) || fault.kind == FAULT_RUNTIME);
            steps += race->steps;
        }
    }
    ck_assert_uint_gt(steps, (uint64_t)3 * random_models_wanted());
}
END_TEST

void add_race_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_process_misses_a_change, 0, 2);
}
