#include "certify/checker.h"

#include "certify/induction.h"

struct checking {
    struct induction induction;
    uint32_t rank;    // of the zone that is followed
    demands_t demand; // the one that this rank stands for
};

static uint32_t lacks(struct induction *induction, struct interned key) {
    (void)key;
    pool_fail(induction->scratch.pool, FAULT_UNDECIDED, "a state that can be reached is not listed");
}

static bool has_rank_for(const struct checking *checking, struct obligation obligation, uint32_t rank) {
    return !obligation.ranked || rank < checking->rank ||
           (rank == checking->rank && !(obligation.met & checking->demand));
}

// Nearly always, one zone is enough.
static void oblige(struct induction *induction, struct obligation obligation) {
    const struct checking *checking = induction->context;
    const struct listed_state *state = &induction->certificate->states.items[obligation.state];
    FOR_EACH (listed, &state->zones)
        if (has_rank_for(checking, obligation, listed->rank) && dbm_includes(listed->zone, obligation.zone))
            return;
    const struct dbms *missing = dbms_add(&induction->scratch, NULL, obligation.zone);
    FOR_EACH (listed, &state->zones)
        if (has_rank_for(checking, obligation, listed->rank))
            missing = dbms_subtract(&induction->scratch, missing, listed->zone);
    if (missing)
        pool_fail(induction->scratch.pool, FAULT_UNDECIDED, "clock values that can be reached are not listed%s",
                  obligation.ranked ? ", or their rank is too high" : "");
}

// A part about endless runs needs a ranking, unless it has a time bound. One about a goal has none.
static void check_shape(const struct induction *induction) {
    const struct certificate *certificate = induction->certificate;
    bool fits = certificate->rankings.count == induction->claim.parts.count;
    for (uint32_t i = 0; fits && i < certificate->rankings.count; i++) {
        const struct formula *formula = induction->claim.parts.items[i].formula;
        const struct ranking ranking = certificate->rankings.items[i];
        fits = ranking.used ? formula->kind == FORMULA_ALWAYS && (formula->runs == RUNS_DIVERGENT || !ranking.tick)
                            : formula->right && !ranking.tick;
    }
    FOR_EACH (state, &certificate->states) {
        fits &= state->clocks->total == induction->clock_count;
        for (uint32_t place = 1; fits && place < state->clocks->count; place++)
            fits = induction_can_follow(induction->query->network, state->clocks->clocks[place]);
    }
    FOR_EACH (key, &certificate->keys.keys)
        induction_decode(induction, *key, induction->situation.values);
    if (!fits)
        pool_fail(induction->scratch.pool, FAULT_UNDECIDED, "the certificate does not fit the model and the query");
}

static void check_state(struct checking *checking, uint32_t state) {
    struct induction *induction = &checking->induction;
    const uint32_t part = induction_part_of(induction, state);
    FOR_EACH (listed, &induction->certificate->states.items[state].zones) {
        checking->rank = listed->rank;
        checking->demand = (demands_t)1 << listed->rank % induction_demand_count(&induction->claim.parts.items[part]);
        if (induction_follow(induction, state, listed->zone) & checking->demand)
            pool_fail(induction->scratch.pool, FAULT_UNDECIDED, "a listed state can wait for ever before the response");
    }
}

static void check_all(void *argument) {
    struct checking *checking = argument;
    induction_start(&checking->induction);
    for (uint32_t state = 0; state < checking->induction.certificate->states.count; state++)
        check_state(checking, state);
}

static void hint_at_state(struct situation *situation, struct diagnostic *fault) {
    const struct network *network = situation->network;
    struct text text = {.pool = situation->machine.pool};
    machine_undo(&situation->machine);
    for (uint32_t process = 0; process < network->processes.count; process++) {
        text_separate(&text, ", ");
        text_add(&text, "%s.%s", network->processes.items[process].name, situation_location(situation, process)->name);
    }
    diagnostic_hint(fault, "the check failed at %s", text_string(&text));
}

void certificate_check(struct pool *pool, const struct query *query, struct certificate *certificate) {
    const struct symmetry *symmetry =
        certificate->members
            ? symmetry_find(pool, query->network, &query->program, query->formula, MOST_SYMMETRY_WORK).symmetry
            : NULL;
    if (certificate->members != (symmetry ? symmetry->count : 0))
        pool_fail(pool, FAULT_UNDECIDED, "the certificate relies on a symmetry of %u, which the model does not have",
                  certificate->members);
    struct checking checking = {.rank = 0};
    struct induction *induction = &checking.induction;
    induction_init(induction, pool, query, certificate, symmetry);
    induction->lacks = lacks;
    induction->oblige = oblige;
    induction->context = &checking;
    check_shape(induction);
    struct diagnostic fault;
    if (pool_try(pool, check_all, &checking, &fault))
        return;
    if (fault.kind == FAULT_UNDECIDED || fault.kind == FAULT_RUNTIME)
        hint_at_state(&induction->situation, &fault);
    pool_raise(pool, &fault);
}
