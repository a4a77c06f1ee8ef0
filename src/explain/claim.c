#include "explain/claim.h"

#include "base/text.h"

static struct fact without_negations(struct fact fact) {
    fact.formula = formula_skip_negations(fact.formula, &fact.truth);
    return fact;
}

// Also skips the starts of clocks, and lists them.
static struct fact core_of(struct pool *pool, struct fact fact, index_vector *frozen) {
    for (fact = without_negations(fact); fact.formula->kind == FORMULA_FREEZE; fact = without_negations(fact)) {
        PUSH(pool, frozen, fact.formula->clock);
        fact.formula = fact.formula->left;
    }
    return fact;
}

static bool is_connective(const struct formula *formula) {
    return formula->kind == FORMULA_AND || formula->kind == FORMULA_OR;
}

static bool needs_both(struct fact fact) {
    return is_connective(fact.formula) && (fact.formula->kind == FORMULA_AND) == fact.truth;
}

static bool uses_own_clock(struct pool *pool, const struct network *network, const struct formula *formula) {
    formula_vector atoms = {0};
    formula_list_atoms(pool, formula, &atoms);
    FOR_EACH (atom, &atoms) {
        const struct term *term = (*atom)->condition.term;
        if (term->kind == TERM_CLOCK_BOUND &&
            ((term_is_constant(term->a) && !cell_is_clock(network, (uint32_t)term->a->value)) ||
             (term_is_constant(term->b) && !cell_is_clock(network, (uint32_t)term->b->value))))
            return true;
    }
    return false;
}

static bool take_always(struct observer *observer, struct claim *claim, struct fact fact) {
    struct pool *pool = observer->playback->pool;
    index_vector frozen = {0};
    fact = core_of(pool, fact, &frozen);
    const struct formula *always = fact.formula;
    if (claim->kept.formula || always->kind != FORMULA_ALWAYS || !fact.truth || always->left->temporal)
        return false;
    if (always->right) {
        const struct fact expired = without_negations((struct fact){always->right, true});
        if (expired.truth || expired.formula->kind != FORMULA_ATOM || expired.formula->condition.fixed.count != 1)
            return false;
        claim->bound = expired.formula->condition.fixed.items[0];
    }
    claim->kept = without_negations((struct fact){always->left, true});
    claim->fair = always->fairness != NULL;
    claim->frozen = frozen;
    claim->plain &= !claim->fair && !uses_own_clock(pool, observer->playback->network, always->left);
    return true;
}

static void take_conjuncts(struct observer *observer, struct claim *claim, struct fact whole) {
    struct pool *pool = observer->playback->pool;
    const struct fact fact = without_negations(whole);
    if (needs_both(fact) && (fact.formula->temporal || !fact.formula->span.source)) {
        take_conjuncts(observer, claim, (struct fact){fact.formula->left, fact.truth});
        take_conjuncts(observer, claim, (struct fact){fact.formula->right, fact.truth});
    } else if (!fact.formula->temporal) {
        PUSH(pool, &claim->facts, fact);
    } else if (!take_always(observer, claim, whole)) {
        while (!whole.formula->span.source && whole.formula->kind == FORMULA_NOT)
            whole = (struct fact){whole.formula->left, !whole.truth};
        PUSH(pool, &claim->nested, whole);
    }
}

// The delays that a trace spends in a state.
static struct window stay_in(struct playback *playback, uint32_t state) {
    struct window delays = window_all();
    if (state < playback_length(playback))
        window_end_at(&delays, playback_at(playback, state + 1)->step.delay, false);
    else if (playback->trace->ending == ENDING_DEADLOCK)
        delays = runner_delay_window(playback_visit(playback, state, rational_whole(0)));
    else if (playback->trace->ending != ENDING_WAIT)
        window_end_at(&delays, rational_whole(0), false);
    return delays;
}

static bool check_kept(struct observer *observer, struct claim *claim) {
    struct playback *playback = observer->playback;
    const struct trace *trace = playback->trace;
    for (claim->end = claim->reached;; claim->end++) {
        struct window delays = stay_in(playback, claim->end);
        observer_visit(observer, claim->end);
        if (claim->bound.left)
            valuation_narrow(playback->pool, observer->clocks, claim->bound, &delays);
        if (window_is_empty(&delays))
            return true;
        if (!observer_sees_during(observer, claim->kept, delays))
            return false;
        if (claim->end == playback_length(playback))
            break;
    }
    claim->needs_ending = true;
    if (ending_loops(trace->ending))
        return claim->reached <= trace->loop_start;
    return trace->ending == ENDING_WAIT || trace->ending == ENDING_DEADLOCK;
}

// The last delay may lead from the one condition into the other.
static bool check_before(struct observer *observer, const struct claim *claim) {
    for (uint32_t state = 0; claim->before.formula && state < claim->reached; state++) {
        const struct formula *either = claim->before.formula;
        if (!claim->target->temporal)
            either = formula_binary(observer->playback->pool, FORMULA_OR, either, claim->target);
        const struct window delays = stay_in(observer->playback, state);
        observer_visit(observer, state);
        if (!observer_sees_during(observer, (struct fact){either, true}, delays))
            return false;
    }
    return true;
}

static bool sees_facts(struct observer *observer, const struct claim *claim) {
    FOR_EACH (fact, &claim->facts)
        if (!observer_sees(observer, *fact))
            return false;
    return true;
}

bool claim_check(struct observer *observer, struct claim *claim) {
    FOR_EACH (clock, &claim->frozen)
        observer->origins[*clock] = playback_at(observer->playback, claim->reached)->time;
    observer_visit(observer, claim->reached);
    if (!sees_facts(observer, claim))
        return false;
    claim->needs_ending = claim->nested.count > 0;
    claim->end = claim->nested.count ? playback_length(observer->playback) : claim->reached;
    return check_before(observer, claim) && (!claim->kept.formula || check_kept(observer, claim));
}

static bool is_marked(const struct playback *playback, uint32_t state, struct fact fact) {
    const char *text = fact.formula->span.source ? span_text(playback->pool, fact.formula->span) : "";
    FOR_EACH (mark, &playback->trace->marks)
        if (mark->state == state && mark->holds == fact.truth && string_equal(mark->text, text))
            return true;
    return false;
}

static bool is_shown_at(struct observer *observer, struct claim *claim, uint32_t state) {
    claim->reached = state;
    FOR_EACH (fact, &claim->nested)
        if (!is_marked(observer->playback, state, *fact))
            return false;
    return claim_check(observer, claim);
}

// The engines mark the state in which the facts hold, unless it is the last.
static bool locate(struct observer *observer, struct claim *claim) {
    const struct playback *playback = observer->playback;
    uint32_t tried = 0;
    const bool at_start = is_shown_at(observer, claim, 0);
    if (at_start || !claim->target)
        return at_start;
    FOR_EACH (mark, &playback->trace->marks) {
        if (mark->state != tried && is_shown_at(observer, claim, mark->state))
            return true;
        tried = mark->state;
    }
    return is_shown_at(observer, claim, playback_length(playback));
}

struct premise_search {
    struct observer *observer;
    struct claim claim;
};

// Leaves out the end of a delay alone, which is the next state.
static bool premise_may_hold_in(struct observer *observer, const struct claim *claim, uint32_t state,
                                struct window delays) {
    delays.high_open |= playback_at(observer->playback, state + 1)->step.edge_count == 0;
    FOR_EACH (fact, &claim->facts)
        if (observer_sees_during(observer, (struct fact){fact->formula, !fact->truth}, delays))
            return false;
    return true;
}

static void find_first_premise(void *argument) {
    struct premise_search *search = argument;
    struct observer *observer = search->observer;
    struct claim *claim = &search->claim;
    for (uint32_t state = claim->reached; state-- > 0;) {
        const struct window delays = stay_in(observer->playback, state);
        observer_visit(observer, state);
        const bool lasts = observer_sees_during(observer, claim->kept, delays);
        if ((lasts || claim->kept.formula->timed) && premise_may_hold_in(observer, claim, state, delays))
            claim->opened = state;
        if (!lasts)
            return;
        if (sees_facts(observer, claim))
            claim->reached = state;
    }
}

// An engine may mark a later state than the first in which a premise holds and goes unanswered.
static void move_to_first_premise(struct observer *observer, struct claim *claim) {
    claim->opened = claim->reached;
    if (!claim->kept.formula || claim->nested.count || !claim->plain)
        return;
    struct premise_search search = {observer, *claim};
    struct diagnostic fault; // before its premise holds, a response may be an invalid evaluation
    if (!pool_try(observer->playback->pool, find_first_premise, &search, &fault) && diagnostic_is_limit(&fault))
        pool_raise(observer->playback->pool, &fault);
    claim->opened = search.claim.opened;
    if (search.claim.reached == claim->reached)
        return;
    if (claim_check(observer, &search.claim))
        *claim = search.claim;
    else
        claim_check(observer, claim); // sets the observer's clocks back
}

static bool find_for(struct observer *observer, struct fact whole, struct claim start, struct claim *claim) {
    struct pool *pool = observer->playback->pool;
    index_vector frozen = {0};
    const struct fact core = core_of(pool, whole, &frozen);
    const struct formula *formula = core.formula;
    *claim = start;
    if (formula->temporal && is_connective(formula) && !needs_both(core)) {
        start.plain = false;
        if (find_for(observer, (struct fact){formula->left, core.truth}, start, claim) ||
            find_for(observer, (struct fact){formula->right, core.truth}, start, claim))
            return true;
        *claim = start;
    }
    if (formula->kind == FORMULA_UNTIL && core.truth && !formula->left->temporal) {
        claim->target = formula->right;
        claim->before = (struct fact){formula_is_true(formula->left) ? NULL : formula->left, true};
        claim->plain &= !claim->before.formula && frozen.count == 0;
        take_conjuncts(observer, claim, (struct fact){formula->right, true});
        if (locate(observer, claim)) {
            move_to_first_premise(observer, claim);
            return true;
        }
        *claim = start;
    }
    take_conjuncts(observer, claim, whole);
    claim->plain &= claim->facts.count == 0 && claim->nested.count == 0;
    return locate(observer, claim);
}

bool claim_find(struct observer *observer, struct claim *claim) {
    const struct query *query = observer->query;
    const struct trace *trace = observer->playback->trace;
    const uint32_t last = playback_length(observer->playback);
    *claim = (struct claim){.reached = last, .end = last, .needs_ending = true};
    if (trace->ending == ENDING_ERROR)
        return playback_faulty_move(observer->playback) != NULL;
    if (!query || query->kind != QUERY_FORMULA || !trace->verdict)
        return false;
    const bool refutes = string_equal(trace->verdict, "violated");
    return (refutes || string_equal(trace->verdict, "satisfied")) &&
           find_for(observer, (struct fact){query->formula, refutes == query->inverted},
                    (struct claim){.refutes = refutes, .plain = true}, claim);
}

struct rational claim_deadline(const struct playback *playback, const struct claim *claim) {
    return rational_add(playback->pool, playback_at(playback, claim->reached)->time,
                        rational_whole(bound_value(claim->bound.bound)));
}

uint32_t claim_last_kept(struct observer *observer, const struct claim *claim) {
    observer_visit(observer, claim->end);
    const bool late =
        claim->bound.left && !valuation_satisfies(observer->playback->pool, observer->clocks, claim->bound);
    return claim->end - (late && claim->end > claim->reached);
}

const struct move *playback_faulty_move(struct playback *playback) {
    struct runner *runner = playback_visit(playback, playback_length(playback), rational_whole(0));
    struct stepper *stepper = &runner->stepper;
    if (!runner_meets_fault(runner))
        return NULL;
    FOR_EACH (move, &stepper->moves) {
        runner->constraints.count = 0;
        if (stepper_enabling(stepper, move, &runner->constraints) == OUTCOME_FAULT)
            return move;
    }
    return NULL;
}

void claim_justify(struct observer *observer, const struct claim *claim, uint32_t state) {
    struct playback *playback = observer->playback;
    const bool is_last = state == playback_length(playback);
    observer_visit(observer, state);
    if (claim->before.formula && state < claim->reached)
        observer_justify(observer, claim->before.formula);
    for (uint32_t i = 0; state == claim->reached && i < claim->facts.count; i++)
        observer_justify(observer, claim->facts.items[i].formula);
    for (uint32_t i = 0; (state == claim->reached || is_last) && i < claim->nested.count; i++)
        observer_justify(observer, claim->nested.items[i].formula);
    if (claim->kept.formula && state >= claim->reached && state <= claim->end)
        observer_justify(observer, claim->kept.formula);
    if (is_last && claim->needs_ending && playback->trace->ending == ENDING_DEADLOCK)
        observer_justify(observer, &(struct formula){.kind = FORMULA_DEADLOCK});
    const struct move *move =
        is_last && playback->trace->ending == ENDING_ERROR ? playback_faulty_move(playback) : NULL;
    if (move)
        reads_add_transition(&observer->reads, move_edges(&playback->runner.stepper, move), move->edge_count);
}
