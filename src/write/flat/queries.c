#include "write/flat/queries.h"

#include "read/read.h"
#include "write/flat/starts.h"
#include "write/lower/lower.h"
#include "write/lower/printing.h"

static void warn_of_lost_query(struct pool *pool, struct copy *copy, const struct query_text *query,
                               const char *reason) {
    copy_warn(pool, copy, query->span, reason, "the copy leaves out the query '%.200s'",
              query_text_tidy(pool, query->span));
}

bool query_try(struct flat *flat, const struct flat_query *query, void (*body)(void *), void *argument) {
    struct diagnostic fault;
    if (pool_try(flat->pool, body, argument, &fault))
        return true;
    if (fault.kind != FAULT_UNSUPPORTED)
        pool_raise(flat->pool, &fault);
    warn_of_lost_query(flat->pool, flat->copy, &query->source, fault.message);
    return false;
}

static void destroy_query(void *query) {
    query_destroy(query);
}

flat_query_vector queries_read(struct flat *flat, const query_text_vector *texts) {
    flat_query_vector queries = {0};
    FOR_EACH (text, texts) {
        struct diagnostic fault;
        RESERVE(flat->pool, &queries, 1);
        struct query *query = read_query(flat->network, text->span, &fault);
        if (!query) {
            warn_of_lost_query(flat->pool, flat->copy, text, fault.message);
            continue;
        }
        pool_on_destroy(flat->pool, destroy_query, query);
        PUSH(flat->pool, &queries, (struct flat_query){query, *text});
    }
    return queries;
}

struct translation {
    struct flat *flat;
    const struct query *query;
    struct printer printer;
    name_vector own_clocks;
    const char *started; // the condition that the initial state has been chosen, or NULL
};

// A formula or its negation.
struct literal {
    const struct formula *formula;
    bool positive;
};

static void add_formula(struct translation *translation, struct literal literal, bool is_operand);

static struct literal literal_of(const struct formula *formula, bool positive) {
    formula = formula_skip_negations(formula, &positive);
    return (struct literal){formula, positive};
}

PRINTF_LIKE(2) static void add(struct translation *translation, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&translation->printer.text, format, arguments);
    va_end(arguments);
}

static _Noreturn void give_up(const struct translation *translation, const char *reason) {
    pool_fail(translation->flat->pool, FAULT_UNSUPPORTED, "%s", reason);
}

static const struct expression *lowered(const struct translation *translation, const struct term *term) {
    return lower_condition(&translation->flat->variables, &translation->query->program, term);
}

static void add_fairness(struct translation *translation, const struct fairness *fairness) {
    const char *separator = "{";
    FOR_EACH (often, &fairness->often) {
        add(translation, "%soften ", separator);
        add_formula(translation, literal_of(*often, true), true);
        separator = ", ";
    }
    FOR_EACH (index, &fairness->scheduled) {
        const struct flat_process *process = &translation->flat->processes.items[*index];
        if (process->has_idle_moves)
            give_up(translation, "in the copy a process takes part in the broadcasts that it ignores, which would "
                                 "make every run fair to it");
        add(translation, "%sfair %s", separator, process->name);
        separator = ", ";
    }
    add(translation, "%s", fairness->finally || separator[0] == '{' ? separator : "");
    if (fairness->finally) {
        add(translation, "finally ");
        add_formula(translation, literal_of(fairness->finally, true), true);
    }
    add(translation, "%s}", !fairness->finally && separator[0] == '{' ? "often true" : "");
}

// The horizon of a path is its upper time bound, whose clock starts with the path.
static void add_horizon(struct translation *translation, const struct formula *horizon) {
    const struct formula *unexpired = literal_of(horizon, true).formula;
    if (unexpired->kind == FORMULA_SOUGHT)
        add(translation, "[<=?]");
    else
        add(translation, "[%s%d]", unexpired->condition.term->value ? "<" : "<=", unexpired->condition.term->c->value);
}

static void add_always(struct translation *translation, struct literal literal) {
    const struct formula *formula = literal.formula;
    static const char *const operators[2][2] = {{"AF", "EG"}, {"A<>", "E[]"}};
    if (literal.positive && formula->right && formula_contains(formula->right, FORMULA_SOUGHT)) {
        add(translation, "not "); // only AF may have a '?'
        literal.positive = false;
    }
    add(translation, "%s", operators[formula->runs == RUNS_MAXIMAL][literal.positive]);
    if (formula->right)
        add_horizon(translation, formula->right);
    if (formula->fairness)
        add_fairness(translation, formula->fairness);
    add(translation, " ");
    add_formula(translation, literal_of(formula->left, literal.positive), true);
}

static void add_until(struct translation *translation, struct literal literal) {
    const struct formula *goal = literal.formula->right;
    const bool is_sought = goal->kind == FORMULA_AND && goal->right->kind == FORMULA_SOUGHT;
    goal = is_sought ? goal->left : goal;
    if (formula_is_true(literal.formula->left) && (literal.positive || !is_sought)) {
        add(translation, "%s%s ", literal.positive ? "EF" : "AG", is_sought ? "[<=?]" : "");
        add_formula(translation, literal_of(goal, literal.positive), true);
        return;
    }
    add(translation, "%sE[", literal.positive ? "" : "not ");
    add_formula(translation, literal_of(literal.formula->left, true), true);
    add(translation, " U%s ", is_sought ? "[<=?]" : "");
    add_formula(translation, literal_of(goal, true), true);
    add(translation, "]");
}

static bool reads_clock(const struct term *term, uint32_t clock) {
    if (!term || !term->timed)
        return false;
    if (term->kind == TERM_CLOCK_BOUND)
        return (term_is_constant(term->a) && (uint32_t)term->a->value == clock) ||
               (term_is_constant(term->b) && (uint32_t)term->b->value == clock);
    return reads_clock(term->a, clock) || reads_clock(term->b, clock) || reads_clock(term->c, clock);
}

// Other than in a horizon.
static bool mentions_clock(const struct formula *formula, uint32_t clock) {
    if (!formula || (formula->kind == FORMULA_FREEZE && formula->clock == clock))
        return false;
    return (formula->kind == FORMULA_ATOM && reads_clock(formula->condition.term, clock)) || formula->fairness ||
           mentions_clock(formula->left, clock) ||
           (formula->kind != FORMULA_ALWAYS && mentions_clock(formula->right, clock));
}

static void add_freeze(struct translation *translation, struct literal literal, bool is_operand) {
    const uint32_t clock = literal.formula->clock;
    const bool is_needed = mentions_clock(literal.formula->left, clock);
    if (is_needed)
        add(translation, "%s.(", translation->own_clocks.items[clock - translation->flat->network->clocks.count]);
    add_formula(translation, literal_of(literal.formula->left, literal.positive), is_operand && !is_needed);
    add(translation, "%s", is_needed ? ")" : "");
}

static bool is_conjunction(struct literal literal) {
    return (literal.formula->kind == FORMULA_AND) == literal.positive;
}

static void add_connective(struct translation *translation, struct literal literal) {
    for (uint32_t i = 0; i < 2; i++) {
        const struct literal operand = literal_of(i ? literal.formula->right : literal.formula->left, literal.positive);
        const bool continues = (operand.formula->kind == FORMULA_AND || operand.formula->kind == FORMULA_OR) &&
                               is_conjunction(operand) == is_conjunction(literal);
        add(translation, "%s", i == 0 ? "" : is_conjunction(literal) ? " and " : " or ");
        add_formula(translation, operand, !continues);
    }
}

static void add_formula(struct translation *translation, struct literal literal, bool is_operand) {
    const enum formula_kind kind = literal.formula->kind;
    const bool needs_brackets =
        is_operand && (kind == FORMULA_AND || kind == FORMULA_OR || kind == FORMULA_UNTIL || kind == FORMULA_ALWAYS);
    add(translation, "%s", needs_brackets ? "(" : "");
    if (kind == FORMULA_ATOM) {
        const struct expression *atom = lowered(translation, literal.formula->condition.term);
        print_conjunct(&translation->printer, literal.positive ? atom : make_not(translation->flat->pool, atom));
    } else if (kind == FORMULA_DEADLOCK) {
        add(translation, "%sdeadlock", literal.positive ? "" : "not ");
    } else if (kind == FORMULA_AND || kind == FORMULA_OR) {
        add_connective(translation, literal);
    } else if (kind == FORMULA_FREEZE) {
        add_freeze(translation, literal, is_operand);
    } else if (kind == FORMULA_UNTIL || kind == FORMULA_ALWAYS) {
        (kind == FORMULA_UNTIL ? add_until : add_always)(translation, literal);
    } else {
        give_up(translation, "only the '?' of AF, EF and E[p U q] can be converted");
    }
    add(translation, "%s", needs_brackets ? ")" : "");
}

// `sign` joins the formula to the condition that the model has started.
static void add_once_started(struct translation *translation, const char *sign, struct literal literal) {
    if (translation->started)
        add(translation, "%s %s ", translation->started, sign);
    add_formula(translation, literal, translation->started);
}

// Returns false unless "not E<> not `invariant`" is "p --> q" for state formulas.
static bool add_leads_to(struct translation *translation, struct literal invariant) {
    if (!invariant.positive || invariant.formula->kind != FORMULA_OR)
        return false;
    const struct literal response = literal_of(invariant.formula->right, true);
    if (response.positive || response.formula->kind != FORMULA_ALWAYS || response.formula->runs != RUNS_MAXIMAL ||
        response.formula->right || response.formula->fairness || response.formula->left->temporal ||
        invariant.formula->left->temporal)
        return false;
    add_once_started(translation, "and", literal_of(invariant.formula->left, false));
    add(translation, " --> ");
    add_formula(translation, literal_of(response.formula->left, false), false);
    return true;
}

// A query asks about all initial states, or if it is inverted about some. The forms of UPPAAL do as much of themselves,
// when they start before the choice of one.
static void add_query(struct translation *translation) {
    const struct query *query = translation->query;
    const struct literal whole = literal_of(query->formula, !query->inverted);
    const struct formula *core = whole.formula;
    const bool fits =
        !translation->started || whole.positive == query->inverted || translation->flat->network->starts.count == 1;
    if (fits && core->kind == FORMULA_UNTIL && formula_is_true(core->left)) {
        if (!whole.positive && add_leads_to(translation, literal_of(core->right, false)))
            return;
        add(translation, whole.positive ? "E<> " : "A[] ");
        add_once_started(translation, whole.positive ? "and" : "imply", literal_of(core->right, whole.positive));
    } else if (fits && core->kind == FORMULA_ALWAYS && core->runs == RUNS_MAXIMAL && !core->right && !core->fairness) {
        add(translation, whole.positive ? "E[] " : "A<> ");
        add_once_started(translation, whole.positive ? "imply" : "and", literal_of(core->left, whole.positive));
    } else if (translation->started) {
        add(translation, "%sE[not %s U ", query->inverted ? "" : "not ", translation->started);
        add_once_started(translation, "and", literal_of(query->formula, false));
        add(translation, "]");
    } else {
        add_formula(translation, whole, false);
    }
}

static void add_measures(struct translation *translation) {
    const struct query *query = translation->query;
    add(translation, query->kind == QUERY_SUPREMUM ? "sup{" : query->kind == QUERY_INFIMUM ? "inf{" : "bounds{");
    add_once_started(translation, "and", literal_of(query->formula, true));
    FOR_EACH (measure, &query->measures) {
        add(translation, measure == query->measures.items ? "}: " : ", ");
        if (measure->clock == NONE)
            give_up(translation, "the copy has no arrays of clocks");
        if (measure->clock)
            add(translation, "%s", translation->flat->variables.all.items[measure->clock].name);
        else
            print_value(&translation->printer, lowered(translation, measure->term));
    }
}

static void translate(void *argument) {
    struct translation *translation = argument;
    const struct query *query = translation->query;
    while (translation->own_clocks.count < query->clock_count - query->network->clocks.count)
        PUSH(translation->flat->pool, &translation->own_clocks, global_name(&translation->flat->variables, "z"));
    if (query->kind == QUERY_STATISTICAL)
        give_up(translation, "the copy has the same runs, but may draw them with other probabilities");
    if (query->kind == QUERY_COMPARISON)
        give_up(translation, "only RED's language has simulation tasks");
    if (query->kind == QUERY_FORMULA || query->kind == QUERY_TIGHTEST)
        add_query(translation);
    else
        add_measures(translation);
}

copied_query_vector queries_translate(struct flat *flat, const flat_query_vector *queries) {
    struct pool *pool = flat->pool;
    name_vector processes = {0};
    name_vector *locations = NEW_ARRAY(pool, name_vector, flat->processes.count);
    struct translation translation = {
        flat,
        .printer = {
            {.pool = pool}, NOTATION_QUERY, &flat->variables, NULL, &processes, locations, &translation.own_clocks}};
    copied_query_vector copies = {0};
    FOR_EACH (process, &flat->processes) {
        FOR_EACH (location, &process->locations)
            PUSH(pool, &locations[processes.count], location->name);
        PUSH(pool, &processes, process->name);
    }
    if (flat->starter < processes.count && locations[flat->starter].count > STARTER_DONE)
        translation.started =
            string_format(pool, "%s.%s", processes.items[flat->starter], locations[flat->starter].items[STARTER_DONE]);
    FOR_EACH (query, queries) {
        translation.query = query->query;
        const bool is_translated = query_try(flat, query, translate, &translation);
        const char *formula = printer_take(&translation.printer);
        if (is_translated)
            PUSH(pool, &copies, (struct copied_query){formula, query->source});
    }
    return copies;
}
