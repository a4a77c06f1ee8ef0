// Random formulas, extrema and tightest bounds.
#include "generate.h"

#include <assert.h>

struct context {
    struct scope scope;
    int clocks, most_clocks; // the model's included
};

static struct oracle_formula *new_formula(const struct scope *scope, enum formula_operator kind,
                                          struct oracle_formula *left, struct oracle_formula *right) {
    struct generator *generator = scope->generator;
    assert(generator->formula_count < MAX_FORMULAS);
    generator->formulas[generator->formula_count] =
        (struct oracle_formula){.kind = kind, .left = left, .right = right, .low = NO_BOUND, .high = NO_BOUND};
    return &generator->formulas[generator->formula_count++];
}

static struct oracle_formula *new_atom(const struct scope *scope, struct code *code) {
    struct oracle_formula *atom = new_formula(scope, ATOM, NULL, NULL);
    atom->atom = code;
    return atom;
}

static struct code *generate_plain_atom(const struct scope *scope, bool timeless) {
    const struct oracle_model *model = &scope->generator->model;
    const struct template *template = model->template_of[roll(scope, model->process_count)];
    const bool can_name = template->instance_count == 1 || scope->pins || pick_variable(scope, SORT_IDENTITY, USE_READ);
    const int kind = roll(scope, timeless ? 7 : 11);
    if (kind >= 7 && scope->has_hazards && one_in(scope, 3)) {
        struct code *constraint = generate_constraint(scope);
        return protect(scope, constraint, generate_risky_test(scope).hazard);
    }
    if (kind >= 7)
        return generate_constraint(scope);
    if (kind >= 4 || !can_name)
        return generate_test(scope, 1);
    struct code at = {.kind = CODE_AT, .value = roll(scope, template->location_count), .template = template};
    at.parts[0] = template->instance_count > 1 ? generate_identity(scope) : constant(scope, 0);
    return new_code(scope, at);
}

// One or two quantifiers over the instances. Two of them range over distinct instances.
static struct code *generate_symmetric_atom(const struct scope *scope, const struct variable *outer, bool timeless) {
    struct scope inner = *scope;
    struct code quantifier = {.kind = one_in(scope, 2) ? CODE_FORALL : CODE_EXISTS};
    quantifier.variable = add_binder(&inner, SORT_IDENTITY);
    struct code *body = generate_plain_atom(&inner, timeless);
    if (one_in(scope, 2)) {
        struct code *second = !outer && one_in(scope, 3)
                                  ? generate_symmetric_atom(&inner, quantifier.variable, timeless)
                                  : generate_plain_atom(&inner, timeless);
        body = operation(scope, (enum code_kind)(CODE_AND + roll(scope, 3)), body, second);
    }
    if (outer)
        body =
            operation(scope, quantifier.kind == CODE_FORALL ? CODE_IMPLY : CODE_AND,
                      operation(scope, CODE_UNEQUAL, name_of(scope, outer), name_of(scope, quantifier.variable)), body);
    quantifier.parts[0] = body;
    return new_code(scope, quantifier);
}

static struct oracle_formula *generate_leaf(const struct scope *scope, bool timeless) {
    if (!timeless && one_in(scope, 20))
        return new_formula(scope, DEADLOCK, NULL, NULL);
    if (scope->generator->model.identity_count && !scope->pins && !one_in(scope, 4))
        return new_atom(scope, generate_symmetric_atom(scope, NULL, timeless));
    return new_atom(scope, generate_plain_atom(scope, timeless));
}

static struct oracle_formula *generate_state(const struct scope *scope, bool timeless) {
    struct oracle_formula *leaf = generate_leaf(scope, timeless);
    if (one_in(scope, 4))
        return new_formula(scope, NOT, leaf, NULL);
    if (one_in(scope, 2))
        return leaf;
    struct oracle_formula *other = generate_leaf(scope, timeless);
    return new_formula(scope, (enum formula_operator)(AND + roll(scope, 3)), leaf, other);
}

static void add_bound(const struct scope *scope, struct oracle_formula *path) {
    const int form = roll(scope, 7);
    const int value = roll(scope, scope->generator->model.ceiling + 1);
    path->bounded = true;
    path->high = form == 3 || form == 4 ? NO_BOUND : value;
    path->low = form < 3 ? NO_BOUND : form == 5 ? roll(scope, value + 1) : value;
    path->high_strict = form == 2;
    path->low_strict = form == 4;
}

static struct oracle_formula *generate_nested(struct context context, int depth);

static void add_fairness(const struct context *context, struct oracle_formula *path) {
    const struct scope *scope = &context->scope;
    const struct oracle_model *model = &scope->generator->model;
    const int all = (1 << model->process_count) - 1;
    for (int i = 0; i < 2; i++)
        path->often[i] = one_in(scope, 2) ? generate_nested(*context, one_in(scope, 6)) : NULL;
    path->finally = one_in(scope, 4) ? generate_state(scope, false) : NULL;
    if (one_in(scope, 2))
        path->scheduled = (unsigned)(model->identity_count && !scope->pins ? all : roll(scope, all + 1));
}

static enum formula_operator any_path(const struct scope *scope) {
    return (enum formula_operator)(EF + roll(scope, LEADS_TO - EF + 1));
}

static struct oracle_formula *generate_path(struct context context, enum formula_operator kind, int depth,
                                            bool timeless) {
    const struct scope *scope = &context.scope;
    struct oracle_formula *path = new_formula(scope, kind, NULL, NULL);
    if (kind <= AU && context.clocks < context.most_clocks && one_in(scope, 2)) {
        add_bound(scope, path);
        context.clocks++;
    }
    path->left = depth ? generate_nested(context, depth) : generate_state(scope, timeless);
    if (kind == EU || kind == AU || kind == LEADS_TO)
        path->right = depth ? generate_nested(context, depth) : generate_state(scope, timeless);
    if (kind <= AU && one_in(scope, 4))
        add_fairness(&context, path);
    return path;
}

static struct oracle_formula *generate_freeze(struct context context, int depth) {
    struct oracle_formula *freeze = new_formula(&context.scope, FREEZE, NULL, NULL);
    struct variable *clock =
        new_variable(&context.scope, "z", (struct variable){.sort = SORT_CLOCK, .storage = STORAGE_LOCAL});
    clock->address = context.clocks++;
    for (int weight = 0; weight < 4; weight++)
        make_visible(&context.scope, clock);
    freeze->clock = clock;
    freeze->left = generate_nested(context, depth);
    return freeze;
}

// A premise that makes a hazard safe now, before a temporal operand that starts with it.
static struct oracle_formula *generate_protected_path(const struct context *context) {
    const struct scope *scope = &context->scope;
    const struct risk risk = generate_risky_test(scope);
    struct oracle_formula *path = generate_path(*context, any_path(scope), 0, true);
    struct oracle_formula *premise = one_in(scope, 2) ? new_atom(scope, risk.safe) : generate_state(scope, false);
    const enum formula_operator kind = (enum formula_operator)(AND + roll(scope, 3));
    if (one_in(scope, 2))
        path->left = new_atom(scope, risk.hazard);
    else
        path = new_formula(scope, one_in(scope, 2) ? AND : OR, new_atom(scope, risk.hazard), path);
    return new_formula(scope, kind, kind == OR ? new_formula(scope, NOT, premise, NULL) : premise, path);
}

static struct oracle_formula *generate_nested(struct context context, int depth) {
    const struct scope *scope = &context.scope;
    if (depth == 0 || one_in(scope, 8))
        return generate_state(scope, false);
    if (context.clocks < context.most_clocks && one_in(scope, 8))
        return generate_freeze(context, depth);
    if (scope->has_hazards && one_in(scope, 3))
        return generate_protected_path(&context);
    if (!one_in(scope, 4))
        return generate_path(context, any_path(scope), depth - 1, false);
    struct oracle_formula *left = generate_nested(context, one_in(scope, 2) ? roll(scope, depth + 1) : 0);
    const enum formula_operator kind = (enum formula_operator)(AND + roll(scope, 3));
    return new_formula(scope, kind, left, generate_nested(context, depth));
}

static struct oracle_formula *with_premise(const struct scope *scope, struct oracle_formula *response) {
    return new_formula(scope, AG, new_formula(scope, IMPLY, generate_state(scope, false), response), NULL);
}

// Over half of the formulas have a shape for which the product has a forward route.
static struct oracle_formula *generate_formula(const struct context *context) {
    const struct scope *scope = &context->scope;
    const int shape = roll(scope, 10);
    if (shape < 2)
        return generate_path(*context, any_path(scope), 0, shape);
    if (shape < 4)
        return new_formula(scope, shape == 2 ? EF : AG, generate_state(scope, false), NULL);
    if (shape > 5)
        return generate_nested(*context, 1 + roll(scope, 3));
    static const enum formula_operator responses[] = {AF, AF, AF, INEVITABLY, EF};
    const enum formula_operator response = responses[roll(scope, 5)];
    return with_premise(scope, generate_path(*context, response, 0, shape == 4));
}

static struct scope query_scope(struct generator *generator) {
    const struct oracle_model *model = &generator->model;
    struct scope scope = {.generator = generator, .in_query = true};
    for (const struct variable *item = model->variables; item < model->variables + model->variable_count; item++)
        if (item->storage == STORAGE_DECLARED && item != generator->scratch)
            make_visible(&scope, item);
    scope.has_hazards = has_feature(&scope, FEATURE_QUERY_ERRORS) && !one_in(&scope, 4);
    scope.pins = model->identity_count && one_in(&scope, 6);
    return scope;
}

static struct oracle_formula *generate_tightest(const struct scope *scope) {
    static const enum formula_operator kinds[] = {EF, AF, AF, EU, AU};
    struct oracle_formula *response = new_formula(scope, kinds[roll(scope, 5)], NULL, NULL);
    response->left = generate_state(scope, false);
    response->right = response->kind >= EU ? generate_state(scope, false) : NULL;
    response->high = TIGHTEST_BOUND;
    if (one_in(scope, 4))
        return response;
    if (one_in(scope, 3))
        return new_formula(scope, EF, new_formula(scope, AND, generate_state(scope, false), response), NULL);
    return with_premise(scope, response);
}

static struct code *generate_measure(const struct scope *scope) {
    if (one_in(scope, 4))
        return generate_number(scope, 1);
    const struct variable *clock = pick_variable(scope, SORT_CLOCK, USE_READ);
    if (clock->length > MAX_VALUE && scope->has_hazards && one_in(scope, 2))
        return generate_risky_place(scope, clock).hazard;
    return generate_place(scope, clock, 2);
}

struct question generate_question(struct generator *generator, enum question_kind kind, int spare_clocks) {
    const int clocks = generator->model.clock_count;
    struct context context = {query_scope(generator), clocks,
                              clocks + spare_clocks < MAX_CLOCKS ? clocks + spare_clocks : MAX_CLOCKS};
    struct scope *scope = &context.scope;
    generator->formula_count = 0;
    if (kind == QUESTION_FORMULA || (kind == QUESTION_TIGHTEST && context.most_clocks == clocks))
        return (struct question){.kind = QUESTION_FORMULA, .formula = generate_formula(&context)};
    if (kind == QUESTION_TIGHTEST)
        return (struct question){.kind = kind, .formula = generate_tightest(scope)};
    struct oracle_formula *condition = generate_state(scope, false);
    scope->pins = generator->model.identity_count;
    return (struct question){kind, condition, generate_measure(scope)};
}
