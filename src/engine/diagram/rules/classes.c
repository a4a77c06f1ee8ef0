#include "engine/diagram/rules/classes.h"

#include <stdlib.h>

// Each property of a frame is the largest value that any process asks for. So states agree on it if they agree on
// which of its values are reached, and many combinations of locations share a class.
enum property { PROPERTY_URGENCY, PROPERTY_LOWER, PROPERTY_UPPER, PROPERTY_INVARIANT };

struct demand {
    uint64_t property; // with its clocks
    int64_t value;
    dd_t states;
};

struct survey {
    struct rules *rules;
    struct pool *pool;
    VECTOR(struct demand) demands;
};

static void add_demand(struct survey *survey, enum property property, uint32_t left, uint32_t right, int64_t value,
                       dd_t states) {
    dd_spend(survey->rules->manager, 1);
    PUSH(survey->pool, &survey->demands, (struct demand){(uint64_t)property << 32 | left << 16 | right, value, states});
}

static void add_ceilings(struct survey *survey, const ceiling_vector *ceilings, dd_t states) {
    FOR_EACH (ceiling, ceilings) {
        if (ceiling->lower != NO_CEILING)
            add_demand(survey, PROPERTY_LOWER, ceiling->clock, 0, ceiling->lower, states);
        if (ceiling->upper != NO_CEILING)
            add_demand(survey, PROPERTY_UPPER, ceiling->clock, 0, ceiling->upper, states);
    }
}

// Local states are numbered as in ceilings_of().
static void add_modal_ceilings(struct survey *survey, const struct process *process, const ceiling_vector *ceilings) {
    struct execution *execution = survey->rules->execution;
    uint32_t count = process->location_count;
    FOR_EACH (variable, &process->modes->variables)
        count *= variable->count;
    execution_begin(execution, DD_TRUE);
    for (uint32_t local = 0; local < count; local++) {
        dd_t states = DD_TRUE;
        uint32_t rest = local;
        for (uint32_t i = process->modes->variables.count; i-- > 0;) {
            const struct mode_variable *variable = &process->modes->variables.items[i];
            const int32_t value = variable->low + (int32_t)(rest % variable->count);
            states = dd_and(survey->rules->manager, states,
                            word_within(execution->space, execution_load(execution, variable->slot), value, value));
            rest /= variable->count;
        }
        const dd_t at = encoding_at_location(survey->rules->encoding, process->first_location + rest);
        add_ceilings(survey, &ceilings[local], dd_and(survey->rules->manager, states, at));
    }
}

// Returns the states at the location in which the data allows the invariant, and adds to `*faulty`.
static dd_t add_invariant(struct survey *survey, const struct condition *invariant, dd_t at, dd_t *faulty) {
    struct dd_manager *manager = survey->rules->manager;
    const struct truth truth = cases_of_condition(survey->rules->execution, survey->pool, invariant);
    dd_t holds = DD_FALSE;
    FOR_EACH (each, &truth.holds) {
        if (dd_meets(manager, holds, each->states))
            obstacle_raise(survey->pool,
                           (struct obstacle){"an invariant with a choice of clock constraints", invariant->term->span});
        holds = dd_or(manager, holds, each->states);
        FOR_EACH (constraint, &each->constraints)
            add_demand(survey, PROPERTY_INVARIANT, constraint->left, constraint->right, -constraint->bound,
                       dd_and(manager, at, each->states));
    }
    *faulty = dd_or(manager, *faulty, dd_and(manager, at, cases_states(manager, &truth.fails)));
    return dd_and(manager, at, holds);
}

// The invariants of later processes are evaluated only if the earlier ones hold.
static void add_process(struct classes *classes, struct survey *survey, uint32_t index) {
    struct rules *rules = classes->rules;
    const struct process *process = &rules->network->processes.items[index];
    const struct ceilings *ceilings = classes->frames->ceilings;
    dd_t valid = DD_FALSE;
    dd_t faulty = DD_FALSE;
    for (uint32_t i = process->first_location; i < process->first_location + process->location_count; i++) {
        const struct location *location = &rules->network->locations.items[i];
        const dd_t at = encoding_at_location(rules->encoding, i);
        valid = dd_or(rules->manager, valid, add_invariant(survey, &location->invariant, at, &faulty));
        if (location->urgency != URGENCY_NONE)
            add_demand(survey, PROPERTY_URGENCY, 0, 0, location->urgency, at);
        if (!ceilings->modal[index])
            add_ceilings(survey, &ceilings->local[i], at);
    }
    if (ceilings->modal[index])
        add_modal_ceilings(survey, process, ceilings->modal[index]);
    classes->faulty = dd_or(rules->manager, classes->faulty, dd_and(rules->manager, classes->valid, faulty));
    classes->valid = dd_and(rules->manager, classes->valid, dd_except(rules->manager, valid, faulty));
}

// By property, and then the largest value first.
static int compare_demands(const void *a, const void *b) {
    const struct demand *first = a;
    const struct demand *second = b;
    if (first->property != second->property)
        return first->property < second->property ? -1 : 1;
    return (first->value < second->value) - (first->value > second->value);
}

static void list_predicates(struct classes *classes, struct survey *survey) {
    struct rules *rules = classes->rules;
    struct interner known = {.pool = survey->pool};
    dd_t reached = DD_FALSE;
    qsort(survey->demands.items, survey->demands.count, sizeof *survey->demands.items, compare_demands);
    FOR_EACH (demand, &survey->demands) {
        const bool ends_property = demand == &LAST(&survey->demands) || demand[1].property != demand->property;
        reached = dd_or(rules->manager, reached, demand->states);
        if ((ends_property || demand[1].value != demand->value) && !dd_is_constant(reached) &&
            interner_add(&known, &reached, sizeof reached) == classes->predicates.count)
            PUSH(rules->pool, &classes->predicates, rules_keep(rules, reached));
        reached = ends_property ? DD_FALSE : reached;
    }
}

void classes_init(struct classes *classes, struct seats *seats, struct frames *frames, struct stepper *stepper) {
    struct rules *rules = seats->rules;
    struct survey survey = {rules, .pool = pool_child(rules->pool)};
    *classes = (struct classes){rules, frames, stepper, .valid = DD_TRUE, .keys = {.pool = rules->pool}};
    add_demand(&survey, PROPERTY_URGENCY, 0, 0, URGENCY_URGENT, seats_urgent_states(seats));
    add_ceilings(&survey, &frames->ceilings->global, DD_TRUE);
    for (uint32_t process = 0; process < rules->network->processes.count; process++)
        add_process(classes, &survey, process);
    list_predicates(classes, &survey);
    rules_keep(rules, classes->valid);
    rules_keep(rules, classes->faulty);
    classes->key = NEW_ARRAY(rules->pool, bool, classes->predicates.count);
    pool_destroy(survey.pool);
}

// For the state that was picked.
static struct state_class make_class(struct classes *classes) {
    enum { WORK_OF_A_FRAME = 50 };
    struct rules *rules = classes->rules;
    struct state_class class = {.states = DD_TRUE};
    dd_spend(rules->manager, WORK_OF_A_FRAME);
    for (uint32_t i = classes->predicates.count; i-- > 0;)
        class.states = dd_and(rules->manager, class.states, dd_flip(classes->predicates.items[i], !classes->key[i]));
    class.states = rules_keep(rules, dd_and(rules->manager, class.states, classes->valid));
    stepper_load(classes->stepper, encoding_point_state(rules->encoding, rules->pool));
    if (frames_find(classes->frames, classes->stepper, &class.frame) != OUTCOME_TRUE)
        pool_fail(rules->pool, FAULT_INTERNAL, "the diagrams and the machine disagree on an invariant");
    return class;
}

struct state_class classes_pick(struct classes *classes, dd_t set) {
    struct rules *rules = classes->rules;
    const bool *point = rules->encoding->point;
    encoding_pick(rules->encoding, set);
    if (dd_evaluate(rules->manager, classes->faulty, point))
        return (struct state_class){classes->faulty, NULL, true};
    if (!dd_evaluate(rules->manager, classes->valid, point))
        return (struct state_class){dd_not(dd_or(rules->manager, classes->valid, classes->faulty)), NULL, false};
    dd_spend(rules->manager, classes->predicates.count / 4);
    for (uint32_t i = 0; i < classes->predicates.count; i++)
        classes->key[i] = dd_evaluate(rules->manager, classes->predicates.items[i], point);
    const uint32_t number = interner_add(&classes->keys, classes->key, classes->predicates.count);
    if (number == classes->all.count)
        PUSH(rules->pool, &classes->all, make_class(classes));
    return classes->all.items[number];
}
