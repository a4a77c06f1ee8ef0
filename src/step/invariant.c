// The invariant of a state: its clock constraints, and the rates of its clocks.
#include "step/stepper.h"

static void take_alternative(struct stepper *stepper, constraint_vector *constraints) {
    FOR_EACH (constraint, &stepper->machine.constraints)
        PUSH(stepper->pool, constraints, *constraint);
    FOR_EACH (rate, &stepper->machine.rates)
        PUSH(stepper->pool, &stepper->rates, *rate);
}

// An invariant with alternatives is convex only if at most one of them holds, or one holds at any time.
static enum outcome add_dynamic_invariant(struct stepper *stepper, const struct condition *invariant,
                                          constraint_vector *constraints) {
    struct machine *machine = &stepper->machine;
    const uint32_t start = constraints->count;
    uint32_t holding = 0;
    bool timeless = false;
    bool faulty = false;
    do {
        machine->constraints.count = machine->rates.count = 0;
        const enum outcome outcome = faulty ? OUTCOME_FALSE : machine_run(machine, invariant->entry);
        if (outcome == OUTCOME_FALSE)
            continue;
        faulty = outcome == OUTCOME_FAULT;
        holding++;
        timeless |= machine->constraints.count == 0 && !faulty;
        take_alternative(stepper, constraints);
    } while (machine_next_alternative(machine));
    if (faulty && invariant->ordered_entry != NONE)
        refuse_at(stepper->pool, invariant->term->span, "put the test of the data before the clock constraint",
                  "this invariant cannot be evaluated at some clock values, which is not supported");
    if (timeless)
        constraints->count = start;
    else if (holding > 1)
        refuse_at(stepper->pool, invariant->term->span, "split the location, one for each alternative",
                  "an invariant with a choice between clock constraints is not supported");
    return faulty ? OUTCOME_FAULT : holding ? OUTCOME_TRUE : OUTCOME_FALSE;
}

enum outcome stepper_check_rates(struct stepper *stepper, const uint16_t *places) {
    FOR_EACH (rate, &stepper->rates) {
        if (!(places ? places[rate->clock] : stepper->network->program.tested_clocks[rate->clock]))
            continue;
        const bool is_usual = rate->rate == 0 || rate->rate == 1;
        const bool is_contested = rate->rate == 1 && stepper->stopped[rate->clock];
        if ((!is_usual || is_contested) && stepper_allows_delay(stepper)) {
            stepper->machine.fault = (struct evaluation_fault){rate->instruction, rate->rate, is_contested};
            return OUTCOME_FAULT;
        }
    }
    return OUTCOME_TRUE;
}

// A clock with another rate than 0 or 1 must not be tested, so it may as well stand still.
static enum outcome stop_clocks(struct stepper *stepper) {
    memset(stepper->stopped, false, stepper->network->clocks.count);
    FOR_EACH (rate, &stepper->rates)
        stepper->stopped[rate->clock] |= rate->rate != 1;
    return stepper_check_rates(stepper, NULL);
}

enum outcome stepper_invariant(struct stepper *stepper, constraint_vector *constraints) {
    stepper->rates.count = 0;
    for (uint32_t process = 0; process < stepper->network->processes.count; process++) {
        const struct condition *invariant = &stepper_location(stepper, process)->invariant;
        FOR_EACH (constraint, &invariant->fixed)
            PUSH(stepper->pool, constraints, *constraint);
        const enum outcome outcome =
            invariant->entry == NONE ? OUTCOME_TRUE : add_dynamic_invariant(stepper, invariant, constraints);
        if (outcome != OUTCOME_TRUE)
            return outcome;
    }
    return stepper->stopped ? stop_clocks(stepper) : OUTCOME_TRUE;
}
