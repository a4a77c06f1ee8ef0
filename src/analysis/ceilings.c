#include "analysis/ceilings.h"

#include "analysis/clock_use.h"
#include "analysis/premises.h"
#include "analysis/ranges.h"

#include <stdlib.h>

enum { CUTS_WORTH_A_GUESS = 256 };

struct analysis {
    struct pool *pool;
    const struct network *network;
    struct clock_scan scan;
    struct ceilings *ceilings;
    struct interner noted;         // subformulas with their polarity
    clock_use_vector *assignments; // by edge
    ceiling_vector *guards;        // by edge
    index_vector premises;         // the locations that the subformula at hand matters in, each on its own
    bool uses_premises;
    int32_t *largest_set;   // by clock: the most that it is set to
    ceiling_vector overall; // over all locations
    struct interner pairs;  // numbers the diagonals
    uint32_t cut_count;
};

bool ceiling_raise(struct pool *pool, ceiling_vector *ceilings, struct ceiling raised) {
    FOR_EACH (held, ceilings) {
        if (held->clock != raised.clock)
            continue;
        const bool changed = raised.lower > held->lower || raised.upper > held->upper;
        *held = (struct ceiling){held->clock, max32(held->lower, raised.lower), max32(held->upper, raised.upper)};
        return changed;
    }
    PUSH(pool, ceilings, raised);
    return true;
}

static void note_ceiling(struct analysis *analysis, ceiling_vector *ceilings, struct ceiling ceiling, bool two_sided) {
    if (ceiling.clock == 0)
        return;
    if (two_sided || (analysis->ceilings->two_sided && ceiling.clock < analysis->network->clocks.count))
        ceiling.lower = ceiling.upper = max32(ceiling.lower, ceiling.upper);
    ceiling_raise(analysis->pool, ceilings, ceiling);
    struct ceiling *overall = &analysis->overall.items[ceiling.clock];
    *overall =
        (struct ceiling){ceiling.clock, max32(overall->lower, ceiling.lower), max32(overall->upper, ceiling.upper)};
}

static void note_cut(struct analysis *analysis, struct span span, struct constraint cut) {
    if (++analysis->cut_count > MOST_DIAGONAL_CUTS)
        refuse_at(analysis->pool, span, "declare a tighter range for the variables in the bound",
                  "clock differences are compared with more than the limit of %d values", MOST_DIAGONAL_CUTS);
    if (cut.left > cut.right)
        cut = constraint_negate(cut);
    const uint32_t pair[] = {cut.left, cut.right};
    const uint32_t index = interner_add(&analysis->pairs, pair, sizeof pair);
    if (index == analysis->ceilings->diagonals.count)
        PUSH(analysis->pool, &analysis->ceilings->diagonals, (struct diagonal){.left = cut.left, .right = cut.right});
    struct diagonal *diagonal = &analysis->ceilings->diagonals.items[index];
    FOR_EACH (known, &diagonal->cuts) {
        if (*known == cut.bound) {
            analysis->cut_count--;
            return;
        }
    }
    PUSH(analysis->pool, &diagonal->cuts, cut.bound);
}

// Once one clock of a difference is set, the difference is a plain bound on the other.
static void note_difference(struct analysis *analysis, ceiling_vector *ceilings, const struct clock_use *use,
                            uint32_t left, uint32_t right) {
    for (int32_t value = use->values.low; value <= use->values.high; value++)
        note_cut(analysis, use->span, constraint_make(left, right, bound_make(value, use->strict)));
    const int32_t left_ceiling = ceiling_for(max32(0, use->values.high + analysis->largest_set[right]));
    const int32_t right_ceiling = ceiling_for(max32(0, analysis->largest_set[left] - use->values.low));
    note_ceiling(analysis, ceilings, (struct ceiling){left, left_ceiling, left_ceiling}, true);
    note_ceiling(analysis, ceilings, (struct ceiling){right, right_ceiling, right_ceiling}, true);
}

static void note_guessed_difference(struct analysis *analysis, ceiling_vector *ceilings, const struct clock_use *use,
                                    uint32_t left, uint32_t right) {
    struct difference_guess *guess = term_is_constant(use->term->c) ? NULL : analysis->scan.program->guess;
    if (guess && guess->magnitudes.count == 0 && use->values.high - use->values.low > CUTS_WORTH_A_GUESS)
        difference_miss(analysis->pool, guess, 0);
    if (!guess || guess->magnitudes.count == 0) {
        note_difference(analysis, ceilings, use, left, right);
        return;
    }
    FOR_EACH (range, &guess->magnitudes) {
        const struct range signed_ranges[] = {*range, {-range->high, -range->low}};
        for (uint32_t i = 0; i < COUNT_OF(signed_ranges); i++) {
            struct clock_use part = *use;
            part.values = (struct range){max32(use->values.low, signed_ranges[i].low),
                                         min32(use->values.high, signed_ranges[i].high)};
            if (part.values.low <= part.values.high)
                note_difference(analysis, ceilings, &part, left, right);
        }
    }
    // Both clocks must stay active, even if no value is foreseen.
    note_ceiling(analysis, ceilings, (struct ceiling){left, 0, 0}, true);
    note_ceiling(analysis, ceilings, (struct ceiling){right, 0, 0}, true);
}

enum polarity { POLARITY_POSITIVE = 1, POLARITY_NEGATIVE = 2, POLARITY_BOTH = 3 };

static void note_comparison(struct analysis *analysis, ceiling_vector *ceilings, const struct clock_use *use,
                            enum polarity polarity) {
    for (uint32_t left = (uint32_t)use->left.low; left <= (uint32_t)use->left.high; left++) {
        for (uint32_t right = (uint32_t)use->right.low; right <= (uint32_t)use->right.high; right++) {
            if (left && right && left != right) {
                note_guessed_difference(analysis, ceilings, use, left, right);
                continue;
            }
            const int32_t value = max32(0, right ? -use->values.low : use->values.high);
            const bool is_upper = (right == 0) == (polarity == POLARITY_POSITIVE);
            const struct ceiling ceiling = {left | right, is_upper ? NO_CEILING : value, is_upper ? value : NO_CEILING};
            note_ceiling(analysis, ceilings, ceiling, polarity == POLARITY_BOTH);
        }
    }
}

static void note_condition(struct analysis *analysis, ceiling_vector *ceilings, const struct term *term,
                           enum polarity polarity) {
    clock_use_vector uses = {0};
    clock_comparisons(&analysis->scan, term, &uses);
    FOR_EACH (use, &uses)
        note_comparison(analysis, ceilings, use, polarity);
    RELEASE(analysis->pool, &uses);
}

static bool surely_sets(const clock_use_vector *assignments, uint32_t clock) {
    FOR_EACH (use, assignments)
        if (use->certain && use->left.low == (int32_t)clock)
            return true;
    return false;
}

// A constraint that matters only in some location is like a guard there. That pays if its process sets the clock.
static ceiling_vector *home_of(struct analysis *analysis, const struct condition *atom) {
    const struct network *network = analysis->network;
    const uint32_t clock = atom->fixed.count ? atom->fixed.items[0].left | atom->fixed.items[0].right : 0;
    FOR_EACH (location, &analysis->premises) {
        const struct process *process = &network->processes.items[network->locations.items[*location].process];
        for (uint32_t edge = process->first_edge; edge < process->first_edge + process->edge_count; edge++)
            if (surely_sets(&analysis->assignments[edge], clock))
                return &analysis->ceilings->local[*location];
    }
    return &analysis->ceilings->global;
}

// An upper bound from formula_constraint() can be too large for its term to say.
static void note_atom(struct analysis *analysis, const struct condition *atom, enum polarity polarity) {
    ceiling_vector *home = home_of(analysis, atom);
    note_condition(analysis, home, atom->term, polarity);
    FOR_EACH (fixed, &atom->fixed) {
        const int32_t ceiling = ceiling_for(max64(0, bound_value(fixed->bound)));
        if (ceiling > LARGEST_CLOCK_CONSTANT)
            note_ceiling(analysis, home, (struct ceiling){fixed->left, ceiling, ceiling}, true);
    }
}

static void note_formula(struct analysis *analysis, const struct formula *formula, enum polarity polarity) {
    if (!formula || !formula->timed)
        return;
    const uintptr_t key[] = {(uintptr_t)formula, polarity};
    const uint32_t count = analysis->noted.keys.count;
    if (!analysis->uses_premises && interner_add(&analysis->noted, key, sizeof key) < count)
        return;
    if (formula->kind == FORMULA_ATOM)
        note_atom(analysis, &formula->condition, polarity);
    if (formula->kind == FORMULA_NOT && polarity != POLARITY_BOTH)
        polarity = polarity == POLARITY_POSITIVE ? POLARITY_NEGATIVE : POLARITY_POSITIVE;
    note_formula(analysis, formula->left, polarity);
    const uint32_t premises = analysis->premises.count;
    if (analysis->uses_premises && formula->kind == (polarity == POLARITY_POSITIVE ? FORMULA_AND : FORMULA_OR))
        premises_add(analysis->pool, analysis->network, formula->left, polarity == POLARITY_POSITIVE,
                     &analysis->premises);
    note_formula(analysis, formula->right, polarity);
    analysis->premises.count = premises;
    if (!formula->fairness)
        return;
    FOR_EACH (often, &formula->fairness->often)
        note_formula(analysis, *often, POLARITY_BOTH);
    note_formula(analysis, formula->fairness->finally, POLARITY_BOTH);
}

// An edge that must take part when it can also matters where its guard is false.
static bool *find_obligatory_edges(const struct analysis *analysis) {
    const struct network *network = analysis->network;
    bool *obligatory = NEW_ARRAY(analysis->pool, bool, network->edges.count);
    FOR_EACH (channel, &network->channels)
        FOR_EACH (edge, &channel->receivers)
            obligatory[*edge] |= channel->broadcast;
    FOR_EACH (rendezvous, &network->rendezvous)
        FOR_EACH (party, &rendezvous->parties)
            for (uint32_t i = 0; i < party_edge_count(network, party); i++)
                obligatory[party->edges[i]] |= party->optional;
    return obligatory;
}

static void note_network(struct analysis *analysis) {
    const struct network *network = analysis->network;
    ceiling_vector *local = analysis->ceilings->local;
    for (uint32_t i = 0; i < network->locations.count; i++)
        note_condition(analysis, &local[i], network->locations.items[i].invariant.term, POLARITY_POSITIVE);
    const bool *obligatory = find_obligatory_edges(analysis);
    for (uint32_t i = 0; i < network->edges.count; i++) {
        const struct condition *guard = &network->edges.items[i].guard;
        const bool may_be_negated =
            obligatory[i] || (guard->ordered_entry != NONE && term_may_fail(&network->program, guard->term));
        note_condition(analysis, &analysis->guards[i], guard->term, may_be_negated ? POLARITY_BOTH : POLARITY_POSITIVE);
    }
}

static void scan_assignments(struct analysis *analysis) {
    for (uint32_t edge = 0; edge < analysis->network->edges.count; edge++) {
        clock_assignments(&analysis->scan, analysis->network->edges.items[edge].update, &analysis->assignments[edge]);
        FOR_EACH (use, &analysis->assignments[edge])
            for (int32_t clock = use->left.low; clock <= use->left.high; clock++)
                analysis->largest_set[clock] = max32(analysis->largest_set[clock], use->values.high);
    }
}

// After `to = from`, a difference that involves `to` has the value of the same difference with `from`.
static void inherit_differences(struct analysis *analysis, const struct clock_use *copy, uint32_t to, uint32_t from) {
    for (uint32_t i = 0; i < analysis->ceilings->diagonals.count; i++) {
        const struct diagonal diagonal = analysis->ceilings->diagonals.items[i];
        if (diagonal.left != to && diagonal.right != to)
            continue;
        if (copy->values.high > 0)
            refuse_at(analysis->pool, copy->span, "together they make reachability undecidable",
                      "a clock that is set to another clock plus a value is also used in a clock difference");
        const uint32_t left = diagonal.left == to ? from : diagonal.left;
        const uint32_t right = diagonal.right == to ? from : diagonal.right;
        for (uint32_t cut = 0; cut < diagonal.cuts.count && left != right && from != to; cut++) {
            const bound_t bound = diagonal.cuts.items[cut];
            const struct clock_use use = {.values = {(int32_t)bound_value(bound), (int32_t)bound_value(bound)},
                                          .strict = bound_is_strict(bound),
                                          .span = copy->span};
            note_difference(analysis, &analysis->ceilings->global, &use, left, right);
        }
    }
}

static bool has_ceiling(const struct analysis *analysis, uint32_t clock) {
    return max32(analysis->overall.items[clock].lower, analysis->overall.items[clock].upper) != NO_CEILING;
}

// A copy that nothing reads, such as a cost that is added to, does not keep its source active.
static void note_copy(struct analysis *analysis, const struct edge *edge, const struct clock_use *copy) {
    for (uint32_t from = (uint32_t)max32(1, copy->right.low); from <= (uint32_t)copy->right.high; from++) {
        for (uint32_t to = (uint32_t)copy->left.low; to <= (uint32_t)copy->left.high; to++) {
            if (!has_ceiling(analysis, to))
                continue;
            const struct ceiling needed = analysis->overall.items[to];
            const struct ceiling inherited = {from, max32(0, needed.lower), needed.upper};
            note_ceiling(analysis, &analysis->ceilings->local[edge->source], inherited, false);
            inherit_differences(analysis, copy, to, from);
        }
    }
}

// A number that grows whenever a ceiling or the set of cuts does.
static int64_t progress(const struct analysis *analysis) {
    int64_t sum = analysis->cut_count;
    FOR_EACH (ceiling, &analysis->overall)
        sum += (int64_t)ceiling->lower + ceiling->upper;
    return sum;
}

// A clock that is copied inherits all that its copy can meet anywhere.
static void note_copies(struct analysis *analysis) {
    int64_t before = 0;
    do {
        before = progress(analysis);
        for (uint32_t edge = 0; edge < analysis->network->edges.count; edge++)
            FOR_EACH (use, &analysis->assignments[edge])
                note_copy(analysis, &analysis->network->edges.items[edge], use);
    } while (progress(analysis) != before);
}

static const struct term *find_stopwatch(const struct analysis *analysis) {
    clock_use_vector rates = {0};
    for (uint32_t i = 0; analysis->network->has_rates && i < analysis->network->locations.count; i++)
        clock_rates(&analysis->scan, analysis->network->locations.items[i].invariant.term, &rates);
    FOR_EACH (use, &rates)
        for (int32_t clock = use->left.low; !use->real && use->values.low <= 0 && clock <= use->left.high; clock++)
            if (has_ceiling(analysis, (uint32_t)clock))
                return use->term;
    return NULL;
}

// The machine lets a clock that no guard or invariant tests be set to anything, so a query cannot read such a clock.
static void check_real_values(const struct analysis *analysis) {
    const struct network *network = analysis->network;
    for (uint32_t clock = 1; clock < network->clocks.count; clock++) {
        if (network->real_values[clock] && !network->program.tested_clocks[clock] && has_ceiling(analysis, clock))
            refuse_at(analysis->pool, network->real_values[clock]->span, "set the clock to integers only",
                      "the query reads %s, which is set to a floating-point value here", network->clocks.items[clock]);
    }
}

// Carries ceilings from each step's guard and target back to its source.
static void propagate(struct analysis *analysis, const struct modes *modes, ceiling_vector *local) {
    FOR_EACH (step, &modes->steps)
        FOR_EACH (ceiling, &analysis->guards[step->edge])
            ceiling_raise(analysis->pool, &local[step->source], *ceiling);
    bool changed = true;
    for (uint32_t round = 0; changed; round++) {
        changed = false;
        for (uint32_t i = 0; i < modes->steps.count; i++) {
            const struct mode_step *step = &modes->steps.items[round % 2 ? i : modes->steps.count - 1 - i];
            if (step->target == NONE || step->source == step->target)
                continue;
            FOR_EACH (ceiling, &local[step->target])
                if (!surely_sets(&analysis->assignments[step->edge], ceiling->clock))
                    changed |= ceiling_raise(analysis->pool, &local[step->source], *ceiling);
        }
    }
}

static ceiling_vector *propagate_by_mode(struct analysis *analysis, const struct process *process) {
    const uint32_t count = process->location_count * process->modes->count;
    ceiling_vector *local = NEW_ARRAY(analysis->pool, ceiling_vector, count);
    for (uint32_t state = 0; state < count; state++) {
        local[state] = analysis->ceilings->local[process->first_location + state / process->modes->count];
        UNSHARE(analysis->pool, &local[state]);
    }
    propagate(analysis, process->modes, local);
    return local;
}

static void propagate_by_location(struct analysis *analysis, const struct process *process) {
    struct modes single = {.count = 1};
    for (uint32_t index = process->first_edge; index < process->first_edge + process->edge_count; index++) {
        const struct edge *edge = &analysis->network->edges.items[index];
        if (!condition_is_false(&edge->guard))
            PUSH(analysis->pool, &single.steps, (struct mode_step){edge->source, edge->target, index});
    }
    propagate(analysis, &single, analysis->ceilings->local);
    RELEASE(analysis->pool, &single.steps);
}

static void note_extra(struct analysis *analysis, struct observation observation) {
    struct ceiling extra = observation.extra;
    do
        note_ceiling(analysis, &analysis->ceilings->global, extra, false);
    while (extra.clock++ < observation.extra_last);
}

static int compare_bounds(const void *a, const void *b) {
    return (*(const bound_t *)a > *(const bound_t *)b) - (*(const bound_t *)a < *(const bound_t *)b);
}

struct ceilings *ceilings_compute(struct pool *pool, const struct network *network, const struct program *program,
                                  struct observation observation) {
    const struct formula *formula = observation.formula;
    struct ceilings *ceilings = NEW(pool, struct ceilings);
    ceilings->clock_count = observation.clock_count;
    ceilings->local = NEW_ARRAY(pool, ceiling_vector, network->locations.count);
    ceilings->modal = NEW_ARRAY(pool, ceiling_vector *, network->processes.count);
    // A priority, like `deadlock`, observes that an edge is disabled.
    ceilings->two_sided = observation.two_sided || network->has_priorities ||
                          (formula && (formula->temporal || formula_contains(formula, FORMULA_DEADLOCK)));
    struct analysis analysis = {
        pool,
        network,
        {pool, program, network->clocks.count},
        ceilings,
        {.pool = pool},
        .assignments = NEW_ARRAY(pool, clock_use_vector, network->edges.count),
        .guards = NEW_ARRAY(pool, ceiling_vector, network->edges.count),
        .uses_premises = formula && !formula->temporal && !observation.unguarded && !observation.two_sided,
        .largest_set = NEW_ARRAY(pool, int32_t, observation.clock_count),
        .pairs = {.pool = pool},
    };
    analysis.overall = (ceiling_vector){NEW_ARRAY(pool, struct ceiling, observation.clock_count),
                                        observation.clock_count, observation.clock_count};
    for (uint32_t clock = 0; clock < observation.clock_count; clock++)
        analysis.overall.items[clock] = (struct ceiling){clock, NO_CEILING, NO_CEILING};
    scan_assignments(&analysis);
    note_network(&analysis);
    note_formula(&analysis, formula, formula && formula->temporal ? POLARITY_BOTH : POLARITY_POSITIVE);
    note_extra(&analysis, observation);
    note_copies(&analysis);
    check_real_values(&analysis);
    ceilings->stopwatch = find_stopwatch(&analysis);
    for (uint32_t index = 0; index < network->processes.count; index++) {
        const struct process *process = &network->processes.items[index];
        if (process->modes && !observation.unguarded)
            ceilings->modal[index] = propagate_by_mode(&analysis, process);
        propagate_by_location(&analysis, process);
    }
    FOR_EACH (diagonal, &ceilings->diagonals)
        qsort(diagonal->cuts.items, diagonal->cuts.count, sizeof(bound_t), compare_bounds);
    return ceilings;
}

static int32_t largest_of(const ceiling_vector *ceilings) {
    int32_t largest = 0;
    FOR_EACH (ceiling, ceilings)
        largest = max32(largest, max32(ceiling->lower, ceiling->upper));
    return largest;
}

int64_t ceilings_largest(const struct ceilings *ceilings, const struct network *network) {
    int32_t largest = largest_of(&ceilings->global);
    for (uint32_t location = 0; location < network->locations.count; location++)
        largest = max32(largest, largest_of(&ceilings->local[location]));
    return ceiling_value(largest);
}
