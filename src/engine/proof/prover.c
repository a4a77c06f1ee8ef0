#include "engine/proof/prover.h"

#include "engine/proof/ranks.h"

// Hulls give the smallest certificate, but can wander through states that do not exist. So they take turns
// with an exact search.
enum { ZONES_IN_A_TURN = 20000, HULL_TURNS_FOR_AN_EXACT_ONE = 8 };

// After the first, each is tried when the one before has failed.
static const struct design {
    const char *name;
    enum covering covering;
    bool ranks_bounds; // a time bound may be passed, where time cannot diverge afterwards
    bool ticks;        // steps may go on for ever within a bounded time
} designs[] = {
    {"hulls", COVERING_HULLS, false, false},
    {"inclusion", COVERING_INCLUSION, false, false},
    {"equality", COVERING_EQUALITY, false, false},
    {"equality, with a clock for progress", COVERING_EQUALITY, true, true},
};

struct attempt {
    struct task task; // with a pool of its own
    const struct query *query;
    bool satisfied;
    const struct design *design;
    struct invariant_search *search; // NULL before its first turn
    uint64_t limit;
    bool done;
};

// A tick that is longer than any constant seldom splits a zone.
static int32_t tick_for(const struct task *task, const struct query *query) {
    const struct observation observation = {query->formula, task->clock_count, .two_sided = true};
    return (int32_t)min64(1 + ceilings_largest(task_ceilings(task, observation), task->network),
                          LARGEST_CLOCK_CONSTANT);
}

static void begin(struct attempt *attempt) {
    const struct task *task = &attempt->task;
    const struct claim claim = claim_of(task->pool, attempt->query, attempt->satisfied);
    struct certificate *certificate = NEW(task->pool, struct certificate);
    *certificate = (struct certificate){attempt->satisfied, task->symmetry ? task->symmetry->count : 0,
                                        .keys = {.pool = task->pool}};
    FOR_EACH (part, &claim.parts) {
        const struct formula *formula = part->formula;
        const bool used = formula->kind == FORMULA_ALWAYS && (!formula->right || attempt->design->ranks_bounds);
        const bool ticks = used && attempt->design->ticks && formula->runs == RUNS_DIVERGENT;
        PUSH(task->pool, &certificate->rankings, (struct ranking){used, ticks ? tick_for(task, attempt->query) : 0});
    }
    attempt->search = NEW(task->pool, struct invariant_search);
    invariant_search_init(attempt->search, task, attempt->query, certificate, attempt->design->covering);
}

static void run_turn(void *argument) {
    struct attempt *attempt = argument;
    if (!attempt->search)
        begin(attempt);
    attempt->done = invariant_search_run(attempt->search, attempt->limit);
    if (attempt->done)
        ranks_assign(attempt->search);
}

// Returns false, and frees the attempt, if its design has failed.
static bool take_turn(const struct task *task, struct attempt *attempt, uint64_t zones, struct diagnostic *fault) {
    attempt->task = attempt->search ? attempt->task : task_branch(task);
    attempt->limit += zones * COMPARISONS_IN_A_VISIT;
    if (pool_try(task->pool, run_turn, attempt, fault))
        return true;
    const bool is_hulls = attempt->design->covering == COVERING_HULLS;
    if (fault->kind != FAULT_UNDECIDED && fault->kind != FAULT_RUNTIME &&
        !(is_hulls && (fault->kind == FAULT_UNSUPPORTED || fault->kind == FAULT_MEMORY)))
        pool_raise(task->pool, fault);
    task_log(task, "no certificate by %s: %s", attempt->design->name, fault->message);
    pool_destroy(attempt->task.pool);
    *attempt = (struct attempt){.query = attempt->query, .satisfied = attempt->satisfied, .design = attempt->design};
    return false;
}

// The last two designs differ from the one before only in parts about endless runs.
static bool is_worth_trying(const struct design *design, const struct claim *claim) {
    bool differs = design->covering != COVERING_EQUALITY;
    FOR_EACH (part, &claim->parts)
        differs |=
            part->formula->kind == FORMULA_ALWAYS &&
            (design->ticks ? part->formula->right || part->formula->runs == RUNS_DIVERGENT : !part->formula->right);
    return differs;
}

_Noreturn static void give_up(const struct task *task, const struct query *query, bool satisfied,
                              const struct diagnostic *last) {
    if (satisfied == query->inverted && !task_has_one_start(task))
        pool_fail(task->pool, FAULT_UNDECIDED, "it would have to fail in every initial state, which was not shown");
    pool_fail(task->pool, FAULT_UNDECIDED, "the search for one failed: %s", last->message);
}

struct certificate *prover_run(const struct task *task, const struct query *query, bool satisfied) {
    const struct claim claim = claim_of(task->pool, query, satisfied);
    struct attempt hulls = {.query = query, .satisfied = satisfied, .design = designs};
    struct attempt exact = {.query = query, .satisfied = satisfied, .design = designs + 1};
    bool has_hulls = !(task->options.without & REDUCTION_HULLS);
    struct diagnostic fault;
    while (!exact.done) {
        has_hulls = has_hulls && take_turn(task, &hulls, HULL_TURNS_FOR_AN_EXACT_ONE * ZONES_IN_A_TURN, &fault);
        if (hulls.done)
            break;
        if (take_turn(task, &exact, ZONES_IN_A_TURN, &fault))
            continue;
        do {
            if (++exact.design == designs + COUNT_OF(designs))
                give_up(task, query, satisfied, &fault);
        } while (!is_worth_trying(exact.design, &claim));
    }
    const struct attempt *winner = hulls.done ? &hulls : &exact;
    pool_destroy((hulls.done ? exact : hulls).task.pool);
    task_log(task, "a certificate by %s", winner->design->name);
    return winner->search->induction.certificate;
}
