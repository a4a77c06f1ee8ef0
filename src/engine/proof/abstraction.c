#include "engine/proof/abstraction.h"

#include "certify/truth.h"

static const struct formula *either(struct pool *pool, const struct formula *a, const struct formula *b) {
    return a && b ? formula_binary(pool, FORMULA_OR, a, b) : a ? a : b;
}

// The disjunction of the state formulas that a run needs to be true, so that their ceilings can be one-sided.
static const struct formula *needed_by(struct pool *pool, const struct formula *formula, bool positive) {
    if (!formula)
        return NULL;
    formula = formula_skip_negations(formula, &positive);
    if (!formula->temporal)
        return positive ? formula : formula_not(pool, formula);
    return either(pool, needed_by(pool, formula->left, positive), needed_by(pool, formula->right, positive));
}

// A deadlock, or a process that cannot move, shows that a guard is false.
static bool observes_both_sides(const struct induction *induction) {
    for (uint32_t i = 0; i < induction->claim.parts.count; i++) {
        const struct formula *formula = induction->claim.parts.items[i].formula;
        if (induction->certificate->rankings.items[i].used && (formula->runs != RUNS_DIVERGENT || formula->fairness))
            return true;
    }
    return false;
}

void abstraction_init(struct abstraction *abstraction, const struct task *task, const struct induction *induction) {
    struct pool *pool = task->pool;
    const uint32_t count = induction->claim.parts.count;
    *abstraction = (struct abstraction){induction,
                                        {.pool = pool},
                                        {.pool = pool},
                                        .ceilings = NEW_ARRAY(pool, const struct ceilings *, count),
                                        .list_keys = {.pool = pool},
                                        .lower = NEW_ARRAY(pool, int32_t, induction->clock_count),
                                        .upper = NEW_ARRAY(pool, int32_t, induction->clock_count)};
    situation_init(&abstraction->situation, &abstraction->scratch, task->network, task->program);
    const bool two_sided = observes_both_sides(induction);
    for (uint32_t i = 0; i < count; i++) {
        const struct formula *formula = induction->claim.parts.items[i].formula;
        const int32_t tick = induction->certificate->rankings.items[i].tick;
        abstraction->ceilings[i] = task_ceilings(
            task, (struct observation){two_sided ? formula : needed_by(pool, formula, true), induction->clock_count,
                                       two_sided, .extra = {tick ? induction->clock_count - 1 : 0, tick, tick}});
    }
}

// A clock of the formula does not exist outside its scope.
static void raise_ceilings(struct abstraction *abstraction, const ceiling_vector *ceilings) {
    const struct induction *induction = abstraction->induction;
    const uint32_t own = induction->query->network->clocks.count;
    const uint64_t frozen = induction->claim.parts.items[abstraction->part].frozen;
    FOR_EACH (ceiling, ceilings) {
        const uint32_t clock = ceiling->clock;
        if (clock >= own && clock < induction->query->clock_count && !(frozen >> (clock - own) & 1U))
            continue;
        abstraction->lower[clock] = max32(abstraction->lower[clock], ceiling->lower);
        abstraction->upper[clock] = max32(abstraction->upper[clock], ceiling->upper);
    }
}

void abstraction_load(struct abstraction *abstraction, struct interned key) {
    struct situation *situation = &abstraction->situation;
    abstraction->part = induction_decode(abstraction->induction, key, situation->values);
    situation_load(situation, situation->values);
    const struct ceilings *ceilings = abstraction->ceilings[abstraction->part];
    for (uint32_t clock = 1; clock < ceilings->clock_count; clock++)
        abstraction->lower[clock] = abstraction->upper[clock] = NO_CEILING;
    raise_ceilings(abstraction, &ceilings->global);
    for (uint32_t process = 0; process < situation->network->processes.count; process++)
        raise_ceilings(abstraction,
                       ceilings_of(ceilings, situation->network, process, situation->machine.memory.items));
}

const struct clock_list *abstraction_clocks(struct abstraction *abstraction) {
    const uint32_t count = abstraction->induction->clock_count;
    bool *listed = scratch_take(&abstraction->scratch, count);
    for (uint32_t clock = 0; clock < count; clock++)
        listed[clock] = max32(abstraction->lower[clock], abstraction->upper[clock]) != NO_CEILING;
    const uint32_t number = interner_add(&abstraction->list_keys, listed, count);
    if (number == abstraction->lists.count)
        PUSH(abstraction->lasting.pool, &abstraction->lists, clock_list_make(&abstraction->lasting, listed, count));
    return abstraction->lists.items[number];
}

// Whether a clock is above a ceiling throughout the zone. It always is above a missing one.
static bool is_above(const struct dbm *zone, uint32_t place, int32_t ceiling) {
    return place && (ceiling == NO_CEILING || dbm_at(zone, 0, place) < bound_make(-ceiling_value(ceiling), false));
}

// Extra+ with lower and upper bounds, of Behrmann, Bouyer, Larsen and Pelánek.
static const struct dbm *extrapolate(struct abstraction *abstraction, const struct dbm *zone) {
    const struct clock_list *over = zone->over;
    struct dbm *wide = dbm_create(&abstraction->scratch, over);
    for (uint32_t i = 0; i < over->count; i++) {
        const int32_t lower = abstraction->lower[over->clocks[i]];
        for (uint32_t j = 0; !is_above(zone, i, lower) && j < over->count; j++) {
            const int32_t upper = abstraction->upper[over->clocks[j]];
            if (i == j || (i && dbm_at(zone, i, j) > bound_make(ceiling_value(lower), false)))
                continue;
            if (!is_above(zone, j, upper))
                wide->bounds[i * over->count + j] = dbm_at(zone, i, j);
            else if (i == 0 && upper != NO_CEILING)
                wide->bounds[j] = bound_make(-ceiling_value(upper), true);
        }
    }
    return dbm_close(wide);
}

// The sides that a zone has taken of the cuts so far.
struct side {
    struct constraint constraint;
    const struct side *earlier;
};

static const struct dbms *split(struct abstraction *abstraction, const struct dbm *zone, uint32_t next,
                                const struct side *sides, const struct dbms *list) {
    struct scratch *scratch = &abstraction->scratch;
    const struct ceilings *ceilings = abstraction->ceilings[abstraction->part];
    if (next == ceilings->diagonals.count) {
        zone = extrapolate(abstraction, zone);
        for (; sides; sides = sides->earlier)
            zone = dbm_and(scratch, zone, sides->constraint);
        return dbms_add(scratch, list, zone);
    }
    const struct diagonal *diagonal = &ceilings->diagonals.items[next];
    if (!zone->over->places[diagonal->left] || !zone->over->places[diagonal->right])
        return split(abstraction, zone, next + 1, sides, list);
    struct side above = {constraint_make(0, 0, BOUND_ZERO), sides};
    for (uint32_t cut = 0; zone && cut < diagonal->cuts.count; cut++) {
        const struct side below = {constraint_make(diagonal->left, diagonal->right, diagonal->cuts.items[cut]), &above};
        const struct dbm *slice = dbm_and(scratch, zone, below.constraint);
        list = slice ? split(abstraction, slice, next + 1, &below, list) : list;
        above.constraint = constraint_negate(below.constraint);
        zone = dbm_and(scratch, zone, above.constraint);
    }
    return zone ? split(abstraction, zone, next + 1, &above, list) : list;
}

// Time is added only if the part's runs may go all the way. Otherwise the checker finds out how far.
const struct dbms *abstraction_widen(struct abstraction *abstraction, const struct dbm *zone, bool splits) {
    const struct formula *allowed = abstraction->induction->claim.parts.items[abstraction->part].allowed;
    const struct dbm *future = situation_future(&abstraction->situation, zone);
    if (!allowed || !allowed->timed || !truth_in(&abstraction->situation, allowed, future).where[false])
        zone = future;
    return splits ? split(abstraction, zone, 0, NULL, NULL)
                  : dbms_add(&abstraction->scratch, NULL, extrapolate(abstraction, zone));
}
