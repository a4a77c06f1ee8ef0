// Random networks.
#include "generate.h"

#include <string.h>

// A hazard after a clock constraint. The location's invariant makes one that always protects it.
static struct code *generate_timed_hazard(const struct scope *scope, struct code *invariant) {
    struct code *hazard = generate_risky_test(scope).hazard;
    const bool by_invariant = invariant && invariant->kind == CODE_CONSTRAINT && one_in(scope, 2);
    if (by_invariant)
        return operation(scope, CODE_OR, invariant, hazard);
    return protect(scope, generate_constraint(scope), hazard);
}

static struct code *generate_guard(const struct scope *outer, struct code *invariant, bool timeless) {
    const struct scope scope = with_hazards(outer, FEATURE_GUARD_ERRORS);
    const int odds[] = {2, 4, has_feature(&scope, FEATURE_DISJUNCTIONS) ? 2 : 1000};
    struct code *atoms[3] = {0};
    for (int i = 0; i < 3; i++)
        if (one_in(&scope, odds[i]))
            atoms[i] = timeless || one_in(&scope, 3) ? generate_test(&scope, 1) : generate_constraint(&scope);
    if (scope.has_hazards && !timeless && one_in(&scope, 3))
        atoms[roll(&scope, 2)] = generate_timed_hazard(&scope, invariant);
    if (atoms[2] && one_in(&scope, 3))
        return join(&scope, one_in(&scope, 4) ? CODE_IMPLY : CODE_OR, join(&scope, CODE_AND, atoms[0], atoms[1]),
                    atoms[2]);
    return join(&scope, CODE_AND, atoms[0], join(&scope, CODE_OR, atoms[1], atoms[2]));
}

static struct code *generate_resets(const struct scope *scope) {
    struct code *resets = NULL;
    for (int i = 0; i < scope->count; i++) {
        const struct variable *clock = scope->variables[i];
        if (clock->sort != SORT_CLOCK || (clock->by_identity && !pick_variable(scope, SORT_IDENTITY, USE_READ)))
            continue;
        for (int j = 0; j < (clock->by_identity ? 1 : variable_size(clock)); j++)
            if (roll(scope, 5) < 2)
                resets =
                    join(scope, CODE_SEQUENCE, resets, generate_clock_update(scope, generate_place(scope, clock, 1)));
    }
    return resets;
}

// The guard may get the condition that makes a hazard safe.
static struct code *generate_update(const struct scope *outer, struct code **guard) {
    const struct scope scope = with_hazards(outer, FEATURE_UPDATE_ERRORS);
    struct code *update = NULL;
    if (scope.has_hazards && one_in(&scope, 2)) {
        const struct risk risk = generate_risky_statement(&scope);
        update = risk.hazard;
        if (one_in(&scope, 3))
            *guard = join(&scope, CODE_AND, *guard, risk.safe);
    }
    struct code *resets = generate_resets(&scope);
    for (int odds = 2; one_in(&scope, odds); odds += 3)
        update = join(&scope, CODE_SEQUENCE, update, generate_assignment(&scope));
    return one_in(&scope, 2) ? join(&scope, CODE_SEQUENCE, resets, update)
                             : join(&scope, CODE_SEQUENCE, update, resets);
}

static void add_channel(const struct scope *scope, struct oracle_edge *edge) {
    const struct variable *channel = pick_variable(scope, SORT_CHANNEL, USE_READ);
    edge->sends = one_in(scope, 2);
    edge->channel = generate_place(scope, channel, 1);
    if (channel->length && has_feature(scope, FEATURE_CHANNEL_ERRORS) && one_in(scope, 2)) {
        const struct risk risk = generate_risky_place(scope, channel);
        edge->channel = risk.hazard;
        edge->guard = one_in(scope, 3) ? risk.safe : NULL;
    }
}

// Every sender writes the scratch variable, so any receiver may read it.
static void pass_value(const struct scope *scope, struct oracle_edge *edge) {
    struct code *scratch = name_of(scope, scope->generator->scratch);
    struct code *place = generate_place(scope, pick_variable(scope, SORT_NUMBER, USE_WRITE), 0);
    if (edge->sends)
        edge->update = join(scope, CODE_SEQUENCE, operation(scope, CODE_ASSIGN, scratch, place), edge->update);
    else if (one_in(scope, 2))
        edge->update = join(scope, CODE_SEQUENCE, operation(scope, CODE_ASSIGN, place, scratch), edge->update);
}

// It fails only while the window is open, when a committed location mostly forbids the edge.
static void add_window_hazard(const struct scope *scope, struct oracle_edge *edge) {
    struct code *window = name_of(scope, scope->generator->window);
    struct code *quotient = operation(scope, CODE_DIVIDE, constant(scope, MAX_VALUE),
                                      operation(scope, CODE_SUBTRACT, constant(scope, MAX_VALUE), window));
    struct code *place = generate_place(scope, pick_variable(scope, SORT_NUMBER, USE_WRITE), 0);
    quotient->harmless = constant(scope, 1);
    if (has_feature(scope, FEATURE_GUARD_ERRORS) && !one_in(scope, 3))
        edge->guard = join(scope, CODE_AND, operation(scope, CODE_GREATER, quotient, constant(scope, 0)), edge->guard);
    else if (has_feature(scope, FEATURE_UPDATE_ERRORS))
        edge->update = join(scope, CODE_SEQUENCE, operation(scope, CODE_ASSIGN, place, quotient), edge->update);
}

static void mark_window(const struct scope *scope, const struct template *template, struct oracle_edge *edge) {
    for (int i = 0; i < edge->branch_count; i++) {
        const bool enters = template->kinds[edge->branches[i].target] == LOCATION_COMMITTED;
        struct code **update = edge->branch_count > 1 ? &edge->branches[i].update : &edge->update;
        if (enters || template->kinds[edge->source] == LOCATION_COMMITTED)
            *update = join(scope, CODE_SEQUENCE, *update,
                           operation(scope, CODE_ASSIGN, name_of(scope, scope->generator->window),
                                     constant(scope, enters ? MAX_VALUE : 0)));
    }
}

static void add_branches(const struct scope *scope, const struct template *template, struct oracle_edge *edge) {
    edge->branch_count = 2 + one_in(scope, 3);
    for (int i = 0; i < edge->branch_count; i++) {
        struct code *unused_guard = NULL;
        edge->branches[i].target = i ? roll(scope, template->location_count) : edge->branches[0].target;
        edge->branches[i].update = generate_update(scope, &unused_guard);
        edge->branches[i].weight = one_in(scope, 4) ? NULL : generate_number(scope, 0);
    }
}

// The first edges mostly join the locations into a ring.
static void generate_edge(const struct scope *outer, struct template *template, int index) {
    struct scope scope = *outer;
    struct oracle_edge *edge = &template->edges[index];
    const int locations = template->location_count;
    const bool symmetric = scope.generator->model.identity_count;
    edge->source = index < locations ? index : roll(&scope, locations);
    edge->branch_count = 1;
    edge->branches[0].target =
        index < locations && !one_in(&scope, 4) ? (index + 1) % locations : roll(&scope, locations);
    if ((has_feature(&scope, FEATURE_SELECT) || (symmetric && template->instance_count == 1)) && one_in(&scope, 3))
        edge->selected = add_binder(&scope, symmetric && !one_in(&scope, 4) ? SORT_IDENTITY : SORT_NUMBER);
    if (scope.generator->model.process_count > 1 ? roll(&scope, 5) < 2 : one_in(&scope, 6))
        add_channel(&scope, edge);
    const bool timeless = edge->channel && edge->channel->variable->urgent;
    edge->guard =
        join(&scope, CODE_AND, edge->guard, generate_guard(&scope, template->invariants[edge->source], timeless));
    edge->update = generate_update(&scope, &edge->guard);
    if (edge->channel && scope.generator->scratch)
        pass_value(&scope, edge);
    if (has_feature(&scope, FEATURE_BRANCH_POINTS) && one_in(&scope, 3))
        add_branches(outer, template, edge);
    if (scope.generator->window && one_in(&scope, 2))
        add_window_hazard(&scope, edge);
    if (scope.generator->window)
        mark_window(&scope, template, edge);
}

// It has no choice between clock constraints, and the first location's is likely to hold at the start.
static struct code *generate_invariant(const struct scope *outer, bool initial) {
    const struct scope scope = with_hazards(outer, FEATURE_INVARIANT_ERRORS);
    if (one_in(&scope, 2))
        return NULL;
    if (!initial && one_in(&scope, 12))
        return generate_test(&scope, 1);
    struct code *invariant = generate_constraint(&scope);
    if (invariant->kind != CODE_CONSTRAINT)
        return NULL;
    if (initial || !one_in(&scope, 8)) {
        invariant->value = one_in(&scope, 4) ? CODE_LESS : CODE_AT_MOST;
        invariant->parts[2] =
            invariant->parts[1] ? constant(&scope, 1 + roll(&scope, DIFFERENCE_CEILING)) : generate_bound(&scope, 1);
    }
    if (scope.has_hazards && !initial && one_in(&scope, 2))
        return operation(&scope, CODE_AND, invariant, generate_risky_test(&scope).hazard);
    if (has_feature(&scope, FEATURE_VARIABLE_BOUNDS) && one_in(&scope, 5))
        return operation(&scope, CODE_IMPLY, generate_test(&scope, 1), invariant);
    return invariant;
}

static void generate_template(const struct scope *global, struct template *template) {
    struct scope scope = *global;
    const bool symmetric = scope.generator->model.identity_count;
    declare_locals(&scope, template);
    template->location_count = 2 + roll(&scope, symmetric ? 2 : MAX_LOCATIONS - 1);
    template->edge_count = template->location_count + roll(&scope, symmetric ? 3 : 4);
    for (int location = 0; location < template->location_count; location++) {
        template->invariants[location] = generate_invariant(&scope, location == 0);
        if (has_feature(&scope, FEATURE_URGENCY) && one_in(&scope, 8))
            template->kinds[location] = LOCATION_URGENT;
        if (has_feature(&scope, FEATURE_COMMITMENT) && one_in(&scope, location ? 3 : 12))
            template->kinds[location] = LOCATION_COMMITTED;
    }
    for (int edge = 0; edge < template->edge_count; edge++)
        generate_edge(&scope, template, edge);
}

// A symmetric network has one template with many instances, and perhaps one other process.
static void add_processes(const struct scope *scope) {
    struct oracle_model *model = &scope->generator->model;
    model->identity_count = has_feature(scope, FEATURE_SYMMETRY) ? 3 + one_in(scope, 6) : 0;
    model->template_count = model->identity_count ? 1 + one_in(scope, 3) : 1 + roll(scope, MAX_TEMPLATES);
    const int replicated = model->identity_count ? roll(scope, model->template_count) : -1;
    for (int i = 0; i < model->template_count; i++) {
        struct template *template = &model->templates[i];
        snprintf(template->name, sizeof template->name, "P%d", i);
        template->priority =
            i ? template[-1].priority + (has_feature(scope, FEATURE_PRIORITIES) && one_in(scope, 2)) : 0;
        template->first_process = model->process_count;
        template->instance_count = i == replicated ? model->identity_count : 1;
        for (int instance = 0; instance < template->instance_count; instance++)
            model->template_of[model->process_count++] = template;
    }
}

#define FEATURE_ODDS(identifier, name, odds) odds,

void generate_model(struct generator *generator, uint64_t seed, uint32_t allowed) {
    static const int odds[] = {EACH_FEATURE(FEATURE_ODDS)};
    struct scope scope = {.generator = generator};
    generator->state = seed * 0x9E3779B97F4A7C15U + 1;
    generator->features = 0;
    generator->code_count = 0;
    generator->scratch = generator->window = NULL;
    memset(&generator->model, 0, sizeof generator->model);
    for (int feature = 0; feature < FEATURE_COUNT; feature++)
        if (one_in(&scope, odds[feature]) && (feature <= FEATURE_ERRORS || has_feature(&scope, FEATURE_ERRORS)))
            generator->features |= allowed & 1U << feature;
    add_processes(&scope);
    declare_globals(&scope);
    for (int i = has_feature(&scope, FEATURE_FUNCTIONS) ? roll(&scope, MAX_FUNCTIONS - 1) : MAX_FUNCTIONS;
         i < MAX_FUNCTIONS; i++)
        generate_function(&scope);
    for (int i = 0; i < generator->model.template_count; i++)
        generate_template(&scope, &generator->model.templates[i]);
}
