// Writes every path operator, with its time bound and fairness, in terms of existential until and always.
#include "base/text.h"
#include "read/query/query.h"

struct rewriting {
    struct translator *translator;
    struct pool *pool;
    const struct path *path;
    const struct fairness *fairness;
    const struct formula *started, *unexpired; // the two sides of the time bound; NULL where it has none
};

static const struct formula *both(struct pool *pool, const struct formula *left, const struct formula *right) {
    if (!left || !right)
        return left ? left : right;
    return formula_binary(pool, FORMULA_AND, left, right);
}

static int32_t bound_constant(struct rewriting *rewriting, const struct syntax *syntax) {
    const int32_t value = elaborate_constant(&rewriting->translator->elaborator, syntax);
    if (value < 0 || value > LARGEST_CLOCK_CONSTANT)
        fail_at(rewriting->pool, syntax->span,
                string_format(rewriting->pool, "it must be from 0 to %d", LARGEST_CLOCK_CONSTANT),
                "the time bound is %d", value);
    return value;
}

static void translate_bound(struct rewriting *rewriting, const struct syntax *syntax, uint32_t clock) {
    struct pool *pool = rewriting->pool;
    const struct time_bound *bound = &rewriting->path->bound;
    if (bound->low)
        rewriting->started = formula_constraint(
            pool, constraint_make(0, clock, bound_make(-bound_constant(rewriting, bound->low), bound->low_strict)));
    if (bound->high)
        rewriting->unexpired = formula_constraint(
            pool, constraint_make(clock, 0, bound_make(bound_constant(rewriting, bound->high), bound->high_strict)));
    if (!bound->sought)
        return;
    if (rewriting->translator->negative || rewriting->path->modality == MODALITY_ALWAYS)
        refuse_at(pool, syntax->span, "use it on AF, EF or U, outside negations and premises",
                  "'?' asks for a bound that makes the query harder to satisfy as it grows");
    rewriting->translator->sought++;
    rewriting->unexpired = formula_make(pool, (struct formula){.kind = FORMULA_SOUGHT, .clock = clock});
}

static void schedule(struct rewriting *rewriting, const struct syntax *name, index_vector *processes) {
    struct elaborator *elaborator = &rewriting->translator->elaborator;
    if (name->kind == SYNTAX_NAME && string_equal(name->name, "all") && !scope_find(elaborator->scope, "all")) {
        for (uint32_t process = 0; process < rewriting->translator->query->network->processes.count; process++)
            PUSH(rewriting->pool, processes, process);
        return;
    }
    const struct symbol *symbol = elaborate_callee(elaborator, name);
    if (!symbol || (symbol->kind != SYMBOL_PROCESS && symbol->kind != SYMBOL_TEMPLATE) ||
        !(symbol->members || symbol->family) || symbol->value < 0)
        fail_at(rewriting->pool, name->span, "name a process, a template for all its processes, or 'all'",
                "this is not a process");
    if (!symbol->family) {
        PUSH(rewriting->pool, processes, (uint32_t)symbol->value);
        return;
    }
    FOR_EACH (member, &symbol->family->members)
        PUSH(rewriting->pool, processes, (uint32_t)(*member)->value);
}

static void add_condition(struct rewriting *rewriting, struct fairness *fairness, const struct syntax *syntax,
                          bool often) {
    struct elaborator *elaborator = &rewriting->translator->elaborator;
    if (syntax->kind == SYNTAX_QUANTIFIER && syntax->operation == TERM_SEQUENCE) {
        const struct range domain = elaborate_domain(elaborator, syntax->a);
        elaborator_enter(elaborator);
        struct symbol *bound = elaborator_bind(elaborator, syntax->span, syntax->name, 0);
        for (int64_t value = domain.low; value <= domain.high; value++) {
            bound->value = (int32_t)value;
            add_condition(rewriting, fairness, syntax->b, often);
        }
        elaborator_leave(elaborator);
        return;
    }
    const uint32_t sought = rewriting->translator->sought;
    const struct formula *condition = translate_formula(rewriting->translator, syntax);
    if (sought != rewriting->translator->sought)
        refuse_at(rewriting->pool, syntax->span, "give the bound a value",
                  "'?' cannot be used in a fairness condition");
    if (often)
        PUSH(rewriting->pool, &fairness->often, condition);
    else
        fairness->finally = both(rewriting->pool, fairness->finally, condition);
}

static const struct fairness *translate_fairness(struct rewriting *rewriting) {
    const struct assumptions *assumptions = &rewriting->path->assumptions;
    if (!assumptions->present)
        return NULL;
    struct fairness *fairness = NEW(rewriting->pool, struct fairness);
    FOR_EACH (condition, &assumptions->often)
        add_condition(rewriting, fairness, *condition, true);
    FOR_EACH (condition, &assumptions->finally)
        add_condition(rewriting, fairness, *condition, false);
    FOR_EACH (name, &assumptions->scheduled)
        schedule(rewriting, *name, &fairness->scheduled);
    return fairness;
}

static const struct formula *always(const struct rewriting *rewriting, const struct formula *kept,
                                    const struct formula *horizon) {
    return formula_make(rewriting->pool,
                        (struct formula){.kind = FORMULA_ALWAYS,
                                         .left = kept,
                                         .right = horizon,
                                         .runs = rewriting->path->maximal ? RUNS_MAXIMAL : RUNS_DIVERGENT,
                                         .fairness = rewriting->fairness});
}

// Under fairness, the run must be able to go on fairly from the goal.
static const struct formula *until(const struct rewriting *rewriting, const struct formula *kept,
                                   const struct formula *goal) {
    struct pool *pool = rewriting->pool;
    if (!rewriting->fairness)
        return formula_binary(pool, FORMULA_UNTIL, kept, goal);
    return formula_binary(pool, FORMULA_UNTIL,
                          formula_is_true(kept) ? kept : formula_binary(pool, FORMULA_OR, kept, goal),
                          both(pool, goal, always(rewriting, formula_true(pool), NULL)));
}

static const struct formula *in_time(const struct rewriting *rewriting, const struct formula *formula) {
    return both(rewriting->pool, formula, both(rewriting->pool, rewriting->started, rewriting->unexpired));
}

// Some run keeps `kept` true for as long as the time bound applies.
static const struct formula *always_in_time(const struct rewriting *rewriting, const struct formula *kept) {
    struct pool *pool = rewriting->pool;
    if (rewriting->started)
        kept = formula_binary(pool, FORMULA_OR, kept, formula_not(pool, rewriting->started));
    if (!rewriting->unexpired)
        return always(rewriting, kept, NULL);
    static const char note[] = "the time bound has passed";
    const struct span span = {source_from_string(pool, "", note), 0, sizeof note - 1};
    return always(rewriting, kept, formula_with_span(pool, formula_not(pool, rewriting->unexpired), span));
}

static const struct formula *rewrite(const struct rewriting *rewriting, const struct formula *p,
                                     const struct formula *q) {
    struct pool *pool = rewriting->pool;
    const bool universal = rewriting->path->universal;
    if (rewriting->path->modality == MODALITY_UNTIL && !universal)
        return until(rewriting, p, in_time(rewriting, q));
    if (rewriting->path->modality == MODALITY_UNTIL) {
        const struct formula *pending = formula_not(pool, in_time(rewriting, q));
        const struct formula *broken = until(rewriting, pending, both(pool, formula_not(pool, p), pending));
        return both(pool, formula_not(pool, broken),
                    formula_not(pool, always_in_time(rewriting, formula_not(pool, q))));
    }
    const struct formula *operand = universal ? formula_not(pool, p) : p;
    const bool is_always = (rewriting->path->modality == MODALITY_ALWAYS) != universal;
    const struct formula *existential = is_always ? always_in_time(rewriting, operand)
                                                  : until(rewriting, formula_true(pool), in_time(rewriting, operand));
    return universal ? formula_not(pool, existential) : existential;
}

const struct formula *translate_path(struct translator *translator, const struct syntax *syntax) {
    const struct path *path = syntax->path;
    struct rewriting rewriting = {.translator = translator, .pool = translator->query->pool, .path = path};
    const bool bounded = path->bound.low || path->bound.high || path->bound.sought;

    const uint32_t clock = bounded ? translate_new_clock(translator, syntax->span) : 0;
    const struct formula *p = translate_formula(translator, syntax->a);
    const struct formula *q = syntax->b ? translate_formula(translator, syntax->b) : p;
    rewriting.fairness = translate_fairness(&rewriting);
    if (!bounded)
        return rewrite(&rewriting, p, q);
    translate_bound(&rewriting, syntax, clock);
    translator->clocks_in_use--;
    // The clock starts inside any negation, so that the whole is plainly existential or universal.
    bool positive = true;
    const struct formula *body = rewrite(&rewriting, p, q);
    const struct formula *core = formula_skip_negations(body, &positive);
    const struct formula *frozen = formula_make(
        rewriting.pool,
        (struct formula){.kind = FORMULA_FREEZE, .left = core, .clock = clock, .sought = path->bound.sought});
    return positive ? frozen : formula_not(rewriting.pool, frozen);
}
