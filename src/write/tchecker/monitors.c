// A monitor has a location for each of some conditions, of which exactly one holds in any state, and has that condition
// as its invariant. It takes part in each step that may change them, with an edge from each location to each.
#include "write/lower/clauses.h"
#include "write/tchecker/passes.h"

enum { MOST_CASES = 100 };

struct monitored_case {
    const struct expression *condition, *bounds;
    enum urgency urgency;
    const char *name;
};

typedef VECTOR(struct monitored_case) case_vector;

// The value in the initial state.
static const struct expression *initially(const struct flat *flat, const struct expression *expression) {
    struct pool *pool = flat->pool;
    if (is_constant(expression))
        return expression;
    if (expression->kind == EXPRESSION_VARIABLE)
        return make_constant(pool, flat->variables.all.items[expression->value].initial);
    const struct expression *a = initially(flat, expression->a);
    if (expression->kind == EXPRESSION_NOT)
        return make_not(pool, a);
    if (expression->kind == EXPRESSION_CHOICE)
        return initially(flat, is_true(a) ? expression->b : expression->c);
    return make_binary(pool, expression->operation, a, initially(flat, expression->b));
}

static void add_monitor(struct flat *flat, const char *name, const char *purpose, const case_vector *cases,
                        struct span span) {
    const uint32_t monitor = flat_add_helper(flat, name, purpose);
    struct flat_process *process = &flat->processes.items[monitor];
    const uint32_t event = flat_add_event(flat, string_format(flat->pool, "%s_follows", process->name));
    struct accesses accesses = no_accesses(flat->pool);
    struct interner names = {.pool = flat->pool};
    FOR_EACH (one, cases) {
        if (one->condition->size > LARGEST_EXPRESSION)
            refuse_at(flat->pool, span, "simplify the conditions",
                      "the process that would stand for this has more than the limit of %d operations",
                      LARGEST_EXPRESSION);
        const uint32_t location =
            flat_add_location(flat, monitor, inner_name(&flat->variables, one->name, &names, true), one->urgency);
        process->locations.items[location].invariant = make_and(flat->pool, one->condition, one->bounds);
        process->initial = is_true(initially(flat, one->condition)) ? location : process->initial;
        note_reads(&accesses, one->condition);
        for (uint32_t source = 0; source < cases->count; source++)
            flat_add_edge(flat, monitor, (struct flat_edge){source, location, event, .span = span});
    }
    flat_attach(flat, monitor, event, &accesses.reads);
}

static const struct expression *conjunction_of(struct pool *pool, const expression_vector *conjuncts) {
    const struct expression *all = make_constant(pool, 1);
    FOR_EACH (conjunct, conjuncts)
        all = make_and(pool, all, *conjunct);
    return all;
}

// Adds a case for each set of premises that may hold together, from the implication `next` on.
static void add_cases(struct pool *pool, const implication_vector *implications, uint32_t next,
                      struct monitored_case one, case_vector *cases) {
    if (is_false(one.condition) || cases->count > MOST_CASES)
        return;
    if (next == implications->count) {
        if (!is_true(one.bounds))
            PUSH(pool, cases, one);
        return;
    }
    const struct implication *implication = &implications->items[next];
    struct monitored_case with = one;
    with.condition = make_and(pool, one.condition, implication->premise);
    with.bounds = make_and(pool, one.bounds, conjunction_of(pool, &implication->conjuncts));
    one.condition = make_and(pool, one.condition, make_not(pool, implication->premise));
    add_cases(pool, implications, next + 1, with, cases);
    add_cases(pool, implications, next + 1, one, cases);
}

static void monitor_invariants(struct flat *flat, uint32_t index) {
    struct pool *pool = flat->pool;
    const struct flat_process *process = &flat->processes.items[index];
    const struct expression *yes = make_constant(pool, 1);
    struct monitored_case unbounded = {yes, yes, .name = "unbounded"};
    case_vector cases = {0};
    struct span span = {0};
    for (uint32_t i = 0; i < process->locations.count; i++) {
        struct flat_location *location = &process->locations.items[i];
        const implication_vector implications = invariant_implications(pool, location->invariant, location->span);
        location->invariant = conjunction_of(pool, &implications.items[0].conjuncts);
        span = implications.count > 1 ? location->span : span;
        add_cases(pool, &implications, 1, (struct monitored_case){flat_at(flat, index, i), yes, .name = location->name},
                  &cases);
        if (cases.count > MOST_CASES)
            refuse_at(pool, span, "split the location",
                      "the invariants of '%s' bound its clocks in more than the limit of %d ways that depend on data",
                      process->name, MOST_CASES);
    }
    if (cases.count == 0)
        return;
    FOR_EACH (one, &cases)
        unbounded.condition = make_and(pool, unbounded.condition, make_not(pool, one->condition));
    PUSH(pool, &cases, unbounded);
    add_monitor(
        flat, string_format(pool, "%s_bounds", process->name),
        string_format(pool, "Has the clock constraints of the invariants of %s that depend on data.", process->name),
        &cases, span);
}

void add_monitors(struct flat *flat) {
    const struct expression *yes = make_constant(flat->pool, 1);
    struct monitored_case cases[] = {{make_not(flat->pool, flat->urgent), yes, URGENCY_NONE, "calm"},
                                     {flat->urgent, yes, URGENCY_URGENT, "pressing"}};
    for (uint32_t process = 0; process < flat->network->processes.count; process++)
        monitor_invariants(flat, process);
    if (flat->urgent->timed)
        refuse_at(flat->pool, flat->urgent_span, "move the clock constraint to another edge",
                  "a clock guard on an urgent channel cannot be converted");
    if (!is_false(flat->urgent))
        add_monitor(flat, "Urgency", "Stops time while an urgent channel is ready.",
                    &(case_vector){cases, COUNT_OF(cases), COUNT_OF(cases)}, flat->urgent_span);
}
