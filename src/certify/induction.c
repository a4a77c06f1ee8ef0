#include "certify/induction.h"

#include "certify/steps.h"
#include "certify/truth.h"

enum { MOST_DEMANDS = 64, DEMAND_OF_TIME = 1 };

void induction_init(struct induction *induction, struct pool *pool, const struct query *query,
                    struct certificate *certificate, const struct symmetry *symmetry) {
    const struct network *network = query->network;
    struct situation *situation = &induction->situation;
    *induction = (struct induction){query,
                                    claim_of(pool, query, certificate->satisfied),
                                    certificate,
                                    {.pool = pool},
                                    .clock_count = query->clock_count + 1};
    situation_init(situation, &induction->scratch, network, &query->program);
    induction->orbits = symmetry ? orbits_create(situation, symmetry) : NULL;
    induction->ranges = NEW_ARRAY(pool, struct range, situation->slots.count);
    for (uint32_t i = 0; i < situation->slots.count; i++) {
        const struct slot *slot = &network->program.slots.items[situation->slots.items[i]];
        induction->ranges[i] = slot->real ? range_everything() : slot->range;
    }
    FOR_EACH (process, &network->processes)
        induction->ranges[situation->index_of[process->slot]] = (struct range){0, (int32_t)process->location_count - 1};
}

uint32_t induction_part_of(const struct induction *induction, uint32_t state) {
    const struct interned key = induction->certificate->keys.keys.items[state];
    struct number_reader reader = {induction->scratch.pool, key.bytes, (const uint8_t *)key.bytes + key.length};
    return (uint32_t)number_read(&reader, 0, (int64_t)induction->claim.parts.count - 1);
}

uint32_t induction_decode(const struct induction *induction, struct interned key, int32_t *values) {
    struct number_reader reader = {induction->scratch.pool, key.bytes, (const uint8_t *)key.bytes + key.length};
    const uint32_t part = (uint32_t)number_read(&reader, 0, (int64_t)induction->claim.parts.count - 1);
    for (uint32_t i = 0; i < induction->situation.slots.count; i++)
        values[i] = (int32_t)number_read(&reader, induction->ranges[i].low, induction->ranges[i].high);
    if (reader.next != reader.end)
        number_fail(&reader);
    return part;
}

bool induction_can_follow(const struct network *network, uint32_t clock) {
    return clock >= network->clocks.count || !network->real_values[clock] || network->program.tested_clocks[clock];
}

_Noreturn static void fail(const struct induction *induction, const char *reason) {
    pool_fail(induction->scratch.pool, FAULT_UNDECIDED, "%s", reason);
}

// The points of `zone`, after an assignment and in the state `values`, must be listed in a part. Changes both arrays.
static void arrive(struct induction *induction, uint32_t part, int32_t *values, struct clock_update *assignment,
                   struct obligation obligation) {
    struct scratch *scratch = &induction->scratch;
    const uint32_t count = induction->situation.slots.count;
    if (induction->orbits)
        orbits_sort_state(induction->orbits, values, assignment);
    uint8_t *key = scratch_take(scratch, (1 + (size_t)count) * LONGEST_NUMBER / 2);
    uint8_t *end = number_write(key, part);
    for (uint32_t i = 0; i < count; i++)
        end = number_write(end, values[i]);
    obligation.state = interner_find(&induction->certificate->keys, key, (size_t)(end - key));
    if (obligation.state == NONE)
        obligation.state = induction->lacks(induction, (struct interned){key, (uint32_t)(end - key), 0});
    const struct clock_list *clocks = induction->certificate->states.items[obligation.state].clocks;
    obligation.zone = dbm_image(scratch, obligation.zone, clocks, assignment);
    if (induction->orbits)
        obligation.zone = orbits_sort_zone(induction->orbits, values, obligation.zone);
    induction->oblige(induction, obligation);
}

static void arrive_after(struct induction *induction, uint32_t part, const int32_t *target,
                         const struct enabled_step *step, bool restarts_progress, struct obligation obligation) {
    const size_t size = induction->situation.slots.count * sizeof *target;
    struct clock_update *assignment = assignment_keeping_all(&induction->scratch, induction->clock_count);
    for (uint32_t i = 0; step && i < step->update_count; i++)
        assignment[step->updates[i].clock] = step->updates[i];
    if (restarts_progress)
        assignment[induction->clock_count - 1].source = 0;
    if (obligation.zone)
        arrive(induction, part, memcpy(scratch_take(&induction->scratch, size), target, size), assignment, obligation);
}

static const struct dbms *allowed_in(struct induction *induction, const struct claim_part *part,
                                     const struct dbm *zone) {
    return part->allowed ? truth_in(&induction->situation, part->allowed, zone).where[true]
                         : dbms_add(&induction->scratch, NULL, zone);
}

static const struct dbm *with_new_clock(struct induction *induction, const struct dbm *zone, uint32_t new_clock) {
    struct scratch *scratch = &induction->scratch;
    struct clock_update *assignment = assignment_keeping_all(scratch, induction->clock_count);
    bool *listed = scratch_take(scratch, induction->clock_count);
    for (uint32_t clock = 0; clock < induction->clock_count; clock++)
        listed[clock] = clock == new_clock || zone->over->places[clock];
    assignment[new_clock].source = 0;
    return dbm_image(scratch, zone, clock_list_make(scratch, listed, induction->clock_count), assignment);
}

// Shows that a formula, or its negation unless `positive`, is false throughout a zone of the loaded state.
static void deny(struct induction *induction, const struct formula *formula, bool positive, const struct dbm *zone) {
    formula = formula_skip_negations(formula, &positive);
    if (!formula->temporal) {
        if (truth_in(&induction->situation, formula, zone).where[positive])
            fail(induction, "a listed state contradicts the verdict");
    } else if (formula->kind == FORMULA_FREEZE) {
        deny(induction, formula->left, positive, with_new_clock(induction, zone, formula->clock));
    } else if (formula->kind == FORMULA_UNTIL || formula->kind == FORMULA_ALWAYS) {
        const uint32_t part = claim_find_part(&induction->claim, formula);
        FOR_EACH_DBM (cell, allowed_in(induction, &induction->claim.parts.items[part], zone))
            arrive_after(induction, part, induction->situation.values, NULL, true,
                         (struct obligation){.zone = cell->first});
    } else if ((formula->kind == FORMULA_OR) == positive) {
        deny(induction, formula->left, positive, zone);
        deny(induction, formula->right, positive, zone);
    } else {
        const struct formula *premise = formula->left->temporal ? formula->right : formula->left;
        FOR_EACH_DBM (cell, truth_in(&induction->situation, premise, zone).where[positive])
            deny(induction, formula->left->temporal ? formula->left : formula->right, positive, cell->first);
    }
}

// The zones in which a network starts in the loaded state.
static const struct dbms *initial_zones(struct induction *induction, const struct start *start) {
    const struct network *network = induction->query->network;
    struct scratch *scratch = &induction->scratch;
    struct machine *machine = &induction->situation.machine;
    bool *listed = scratch_take(scratch, induction->clock_count);
    for (uint32_t clock = 0; clock < induction->clock_count; clock++)
        listed[clock] = clock < network->clocks.count;
    struct dbm *all = dbm_create(scratch, clock_list_make(scratch, listed, induction->clock_count));
    for (size_t i = 0; !start->clock_term && i < (size_t)all->over->count * all->over->count; i++)
        all->bounds[i] = BOUND_ZERO;
    for (uint32_t clock = 0; clock < network->clocks.count; clock++)
        listed[clock] = induction_can_follow(network, clock);
    const struct clock_list *followed = clock_list_make(scratch, listed, induction->clock_count);
    const struct dbms *zones = NULL;
    do {
        machine->constraints.count = 0;
        if (start->clock_term && start->clocks.entry != NONE && !machine_evaluate(machine, start->clocks.entry))
            continue;
        const struct dbm *zone = dbm_and_all(scratch, all, start->clocks.fixed.items, start->clocks.fixed.count);
        zone = dbm_and_all(scratch, zone, machine->constraints.items, machine->constraints.count);
        zone = dbm_image(scratch, zone, followed, assignment_keeping_all(scratch, induction->clock_count));
        zones = dbms_add(scratch, zones, situation_valid_part(&induction->situation, zone));
    } while (machine_next_alternative(machine));
    return zones;
}

void induction_start(struct induction *induction) {
    const struct network *network = induction->query->network;
    struct situation *situation = &induction->situation;
    bool has_start = false;
    FOR_EACH (start, &network->starts) {
        for (uint32_t i = 0; i < situation->slots.count; i++)
            situation->values[i] = state_value(network, start->state, situation->slots.items[i]) - situation->bases[i];
        situation_load(situation, situation->values);
        FOR_EACH_DBM (cell, initial_zones(induction, start)) {
            deny(induction, induction->claim.denied, true, cell->first);
            has_start = true;
        }
        scratch_clear(&induction->scratch);
    }
    if (!has_start)
        fail(induction, "the model has no initial state");
}

// Where deadlocks and Zeno runs count, only demand 0 does, and every step meets it.
static const struct fairness *fairness_of(const struct claim_part *part) {
    return part->formula->runs == RUNS_DIVERGENT ? part->formula->fairness : NULL;
}

// To leave a demand out only adds runs.
uint32_t induction_demand_count(const struct claim_part *part) {
    const struct fairness *fairness = fairness_of(part);
    return fairness ? (uint32_t)min64(1 + fairness->often.count + fairness->scheduled.count, MOST_DEMANDS) : 1;
}

// The points of a zone that meet a demand of fairness, from 0, without a step.
static const struct dbms *meeting(struct induction *induction, const struct fairness *fairness, uint32_t demand,
                                  const struct dbm *zone) {
    const struct dbms *points = dbms_add(&induction->scratch, NULL, zone);
    if (demand < fairness->often.count) {
        const struct formula *often = fairness->often.items[demand];
        return often->temporal ? points : truth_in(&induction->situation, often, zone).where[true];
    }
    const uint32_t process = fairness->scheduled.items[demand - fairness->often.count];
    for (const struct enabled_step *step = steps_from(&induction->situation, zone, NULL); step; step = step->next)
        FOR_EACH_DBM (cell, step_involves(step, process) ? step->from : NULL)
            points = dbms_subtract(&induction->scratch, points, cell->first);
    return points;
}

static bool is_endless(const struct dbm *zone) {
    for (uint32_t place = 1; place < zone->over->count; place++)
        if (dbm_at(zone, place, 0) != BOUND_INFINITY)
            return false;
    return true;
}

// The demands that waiting in a zone may meet at some time, and again and again.
struct waiting_demands {
    demands_t once, for_good;
};

static struct waiting_demands met_by_waiting(struct induction *induction, const struct claim_part *part,
                                             const struct dbm *zone) {
    struct waiting_demands met = {0, DEMAND_OF_TIME};
    for (uint32_t demand = 1; demand < induction_demand_count(part); demand++) {
        FOR_EACH_DBM (cell, meeting(induction, fairness_of(part), demand - 1, zone)) {
            met.once |= (demands_t)1 << demand;
            met.for_good |= (demands_t)is_endless(cell->first) << demand;
        }
    }
    return met;
}

static demands_t met_by_step(const struct claim_part *part, const struct enabled_step *step) {
    const struct fairness *fairness = fairness_of(part);
    demands_t met = 0;
    for (uint32_t demand = 1 + (fairness ? fairness->often.count : 0); demand < induction_demand_count(part); demand++)
        met |= (demands_t)step_involves(step, fairness->scheduled.items[demand - 1 - fairness->often.count]) << demand;
    return met;
}

static void take_steps(struct induction *induction, uint32_t index, const struct dbm *zone, demands_t met_before) {
    struct scratch *scratch = &induction->scratch;
    const struct ranking ranking = induction->certificate->rankings.items[index];
    const struct constraint early = constraint_make(induction->clock_count - 1, 0, bound_make(ranking.tick, true));
    const bool *mirrored =
        induction->orbits ? orbits_mirrored(induction->orbits, induction->situation.values, zone) : NULL;
    for (const struct enabled_step *step = steps_from(&induction->situation, zone, mirrored); step; step = step->next) {
        const demands_t met = met_before | met_by_step(&induction->claim.parts.items[index], step);
        FOR_EACH_DBM (cell, step->from) {
            const struct dbm *late =
                ranking.tick ? dbm_and(scratch, cell->first, constraint_negate(early)) : cell->first;
            arrive_after(induction, index, step->target, step, true,
                         (struct obligation){NONE, late, ranking.used, met | DEMAND_OF_TIME});
            if (ranking.tick)
                arrive_after(induction, index, step->target, step, false,
                             (struct obligation){NONE, dbm_and(scratch, cell->first, early), true, met});
        }
    }
}

// Whether a run can end, by waiting for ever, at some point of a zone that has no forbidden point ahead of it.
static bool can_rest(struct induction *induction, const struct claim_part *part, const struct dbm *zone,
                     const struct dbms *forbidden) {
    struct situation *situation = &induction->situation;
    const bool for_ever = situation_can_wait_for_ever(situation);
    if (situation_stopped(situation, zone))
        pool_fail(induction->scratch.pool, FAULT_UNSUPPORTED, "there is no ranking where a clock is stopped");
    if (!for_ever && part->formula->runs == RUNS_DIVERGENT)
        return false;
    const struct dbms *resting =
        for_ever ? dbms_add(&induction->scratch, NULL, zone) : steps_deadlocked(situation, zone);
    FOR_EACH_DBM (cell, forbidden)
        resting = dbms_subtract(&induction->scratch, resting, dbm_past(&induction->scratch, cell->first));
    if (resting && !for_ever)
        fail(induction, "a listed state has a deadlock before the response");
    return resting;
}

// The zone is convex and allowed throughout. So each forbidden point of its future lies after it, and hides the rest.
static demands_t follow_allowed(struct induction *induction, uint32_t index, const struct dbm *zone) {
    struct scratch *scratch = &induction->scratch;
    struct situation *situation = &induction->situation;
    const struct claim_part *part = &induction->claim.parts.items[index];
    const bool ranked = induction->certificate->rankings.items[index].used;
    const struct dbm *future = situation_future(situation, zone);
    const struct dbms *forbidden =
        part->allowed && part->allowed->timed ? truth_in(situation, part->allowed, future).where[false] : NULL;
    const struct dbms *reached = dbms_add(scratch, NULL, future);
    FOR_EACH_DBM (cell, forbidden)
        reached =
            dbms_subtract(scratch, reached,
                          situation_stopped(situation, zone) ? cell->first : dbm_future(scratch, cell->first, NULL));
    const struct waiting_demands met = ranked ? met_by_waiting(induction, part, future) : (struct waiting_demands){0};
    bool rests = false;
    FOR_EACH_DBM (cell, reached) {
        if (ranked)
            rests |= can_rest(induction, part, cell->first, forbidden);
        else
            deny(induction, part->formula->right, true, cell->first);
        take_steps(induction, index, cell->first, met.once);
    }
    return rests ? met.for_good : 0;
}

demands_t induction_follow(struct induction *induction, uint32_t state, const struct dbm *zone) {
    struct situation *situation = &induction->situation;
    pool_poll(induction->scratch.pool);
    const uint32_t part =
        induction_decode(induction, induction->certificate->keys.keys.items[state], situation->values);
    situation_load(situation, situation->values);
    demands_t met = 0;
    FOR_EACH_DBM (cell,
                  allowed_in(induction, &induction->claim.parts.items[part], situation_valid_part(situation, zone)))
        met |= follow_allowed(induction, part, cell->first);
    scratch_clear(&induction->scratch);
    return met;
}
