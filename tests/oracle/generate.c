// Random networks and formulas. Each network has a random subset of the features, so that they also occur alone.
#include "oracle.h"

#include <stdlib.h>

int roll(struct dice *dice, int sides) {
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    return (int)(((dice->state >> 33) ^ (dice->state >> 49)) % (uint64_t)sides);
}

static bool one_in(struct dice *dice, int odds) {
    return roll(dice, odds) == 0;
}

struct features {
    bool variable_bounds, urgency, priorities, disjunctions, updates;
};

static struct atom clock_atom(struct dice *dice, int clocks, int model_clocks, bool differences, bool variable_bounds) {
    struct atom atom = {ATOM_CLOCK, (enum relation)roll(dice, 5), roll(dice, clocks),
                        0,          roll(dice, CEILING + 1),      false};
    if (differences && model_clocks > 1 && one_in(dice, 3)) {
        atom.kind = ATOM_DIFFERENCE;
        atom.first = roll(dice, model_clocks);
        atom.second = (atom.first + 1 + roll(dice, model_clocks - 1)) % model_clocks;
        atom.constant = roll(dice, 2 * DIFFERENCE_CEILING + 1) - DIFFERENCE_CEILING;
    }
    if (variable_bounds && one_in(dice, 3)) {
        atom.plus_variable = true;
        atom.constant = roll(dice, 2) - (atom.kind == ATOM_DIFFERENCE);
    }
    return atom;
}

static struct atom variable_atom(struct dice *dice) {
    return (struct atom){ATOM_VARIABLE, (enum relation)roll(dice, 6), 0, 0, roll(dice, MAX_VALUE + 1), false};
}

static struct guard generate_guard(struct dice *dice, const struct oracle_model *model, struct features features,
                                   bool timeless) {
    struct guard guard = {0};
    const int odds[] = {2, 4, features.disjunctions ? 2 : 1000};
    for (int i = 0; i < 3; i++) {
        if (!one_in(dice, odds[i]))
            continue;
        guard.atoms[i] = timeless || one_in(dice, 5) ? variable_atom(dice)
                                                     : clock_atom(dice, model->clock_count, model->clock_count,
                                                                  model->has_differences, features.variable_bounds);
    }
    return guard;
}

static struct oracle_edge generate_edge(struct dice *dice, const struct oracle_model *model, struct features features,
                                        int locations, int index) {
    struct oracle_edge edge = {.source = index < locations ? index : roll(dice, locations), .sends = one_in(dice, 2)};
    edge.target = index < locations && !one_in(dice, 4) ? (index + 1) % locations : roll(dice, locations);
    edge.channel = one_in(dice, 3) ? roll(dice, MAX_CHANNELS) : -1;
    edge.guard = generate_guard(dice, model, features, edge.channel >= 0 && model->urgent[edge.channel]);
    for (int clock = 0; clock < model->clock_count; clock++) {
        edge.clock_updates[clock] = one_in(dice, 3) ? 0 : KEEP;
        if (features.updates && one_in(dice, 6))
            edge.clock_updates[clock] = 1 + roll(dice, 2);
    }
    edge.variable_update = one_in(dice, 3) ? roll(dice, INCREMENT + 1) : KEEP;
    return edge;
}

// The first location's invariant must hold at the start.
static struct atom generate_invariant(struct dice *dice, const struct oracle_model *model, struct features features,
                                      bool initial) {
    if (one_in(dice, 2))
        return (struct atom){0};
    if (!initial && one_in(dice, 12))
        return variable_atom(dice);
    struct atom atom = clock_atom(dice, model->clock_count, model->clock_count,
                                  model->has_differences && one_in(dice, 3), features.variable_bounds);
    if (!initial && one_in(dice, 10))
        return atom;
    atom.relation = one_in(dice, 4) ? LESS : AT_MOST;
    atom.constant = atom.constant < 1 ? 1 : atom.constant;
    atom.plus_variable &= atom.kind == ATOM_CLOCK;
    return atom;
}

void generate_model(struct dice *dice, struct oracle_model *model) {
    const struct features features = {one_in(dice, 3), one_in(dice, 2), one_in(dice, 4), one_in(dice, 4),
                                      one_in(dice, 3)};
    *model = (struct oracle_model){.process_count = 1 + roll(dice, MAX_PROCESSES), .has_differences = one_in(dice, 3)};
    model->clock_count = one_in(dice, 8) ? 1 : 2 + one_in(dice, 3);
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        model->broadcast[channel] = one_in(dice, 2);
        model->urgent[channel] = features.urgency && one_in(dice, 3);
        model->channel_priorities[channel] = features.priorities ? roll(dice, 3) - 1 : 0;
    }
    for (int i = 0; i < model->process_count; i++) {
        struct oracle_process *process = &model->processes[i];
        process->location_count = 2 + roll(dice, MAX_LOCATIONS - 1);
        process->edge_count = process->location_count + roll(dice, 4);
        process->priority = i ? process[-1].priority + (features.priorities && one_in(dice, 2)) : 0;
        for (int location = 0; location < process->location_count; location++) {
            process->invariants[location] = generate_invariant(dice, model, features, location == 0);
            process->urgencies[location] = features.urgency && one_in(dice, 6) ? 1 + roll(dice, 2) : 0;
        }
        for (int edge = 0; edge < process->edge_count; edge++)
            process->edges[edge] = generate_edge(dice, model, features, process->location_count, edge);
    }
}

struct oracle_formula *new_formula(enum formula_operator kind, struct oracle_formula *left,
                                   struct oracle_formula *right) {
    struct oracle_formula *formula = calloc(1, sizeof *formula);
    *formula = (struct oracle_formula){.kind = kind, .left = left, .right = right, .low = -1, .high = -1};
    return formula;
}

void free_formula(struct oracle_formula *formula) {
    if (!formula)
        return;
    struct oracle_formula *parts[] = {formula->left, formula->right, formula->often[0], formula->often[1],
                                      formula->finally};
    for (int i = 0; i < 5; i++)
        free_formula(parts[i]);
    free(formula);
}

struct context {
    struct dice *dice;
    const struct oracle_model *model;
    int clocks;  // in use, the model's included
    int freezes; // a bit for each that the formula may name
};

static struct oracle_formula *generate_leaf(struct context context, bool timeless) {
    struct dice *dice = context.dice;
    const struct oracle_model *model = context.model;
    struct oracle_formula *leaf = new_formula(ATOM, NULL, NULL);
    const int kind = roll(dice, timeless ? 6 : 10);
    const int process = roll(dice, model->process_count);
    if (kind < 4)
        leaf->atom = (struct atom){
            ATOM_LOCATION, EQUAL, process, 0, roll(dice, model->processes[process].location_count), false};
    else if (kind < 6)
        leaf->atom = variable_atom(dice);
    else if (kind == 6 && one_in(dice, 2))
        leaf->kind = DEADLOCK;
    else
        leaf->atom = clock_atom(dice, model->clock_count, model->clock_count, model->has_differences, true);
    for (int clock = 0; leaf->atom.kind == ATOM_CLOCK && clock < MAX_CLOCKS; clock++)
        if ((context.freezes >> clock & 1) && !one_in(dice, 3))
            leaf->atom.first = clock;
    return leaf;
}

static struct oracle_formula *generate_state(struct context context, bool timeless) {
    struct oracle_formula *leaf = generate_leaf(context, timeless);
    if (one_in(context.dice, 4))
        return new_formula(NOT, leaf, NULL);
    if (one_in(context.dice, 2))
        return leaf;
    struct oracle_formula *other = generate_leaf(context, timeless);
    return new_formula(one_in(context.dice, 2) ? AND : OR, leaf, other);
}

struct oracle_formula *generate_condition(struct dice *dice, const struct oracle_model *model) {
    return generate_state((struct context){dice, model, model->clock_count, 0}, false);
}

static void add_bound(struct dice *dice, struct oracle_formula *path) {
    const int form = roll(dice, 7);
    const int value = roll(dice, CEILING + 1);
    path->bounded = true;
    path->high = form == 3 || form == 4 ? -1 : value;
    path->low = form < 3 ? -1 : form == 5 ? roll(dice, value + 1) : value;
    path->high_strict = form == 2;
    path->low_strict = form == 4;
}

static struct oracle_formula *generate_nested(struct context context, int depth);

static void add_fairness(struct context context, struct oracle_formula *path) {
    for (int i = 0; i < 2; i++)
        path->often[i] = one_in(context.dice, 2) ? generate_nested(context, one_in(context.dice, 6)) : NULL;
    path->finally = one_in(context.dice, 4) ? generate_state(context, false) : NULL;
    path->scheduled = one_in(context.dice, 2) ? (unsigned)roll(context.dice, 1 << context.model->process_count) : 0;
}

static struct oracle_formula *generate_path(struct context context, enum formula_operator kind, int depth,
                                            bool timeless) {
    struct oracle_formula *path = new_formula(kind, NULL, NULL);
    if (kind <= AU && context.clocks < MAX_CLOCKS && one_in(context.dice, 2)) {
        add_bound(context.dice, path);
        context.clocks++;
    }
    path->left = depth ? generate_nested(context, depth) : generate_state(context, timeless);
    if (kind == EU || kind == AU || kind == LEADS_TO)
        path->right = depth ? generate_nested(context, depth) : generate_state(context, timeless);
    if (kind <= AU && one_in(context.dice, 4))
        add_fairness(context, path);
    return path;
}

static struct oracle_formula *generate_nested(struct context context, int depth) {
    struct dice *dice = context.dice;
    if (depth == 0 || one_in(dice, 8))
        return generate_state(context, false);
    if (context.clocks < MAX_CLOCKS && one_in(dice, 8)) {
        context.freezes |= 1 << context.clocks++;
        return new_formula(FREEZE, generate_nested(context, depth), NULL);
    }
    if (!one_in(dice, 4))
        return generate_path(context, (enum formula_operator)(EF + roll(dice, LEADS_TO - EF + 1)), depth - 1, false);
    struct oracle_formula *left = generate_nested(context, roll(dice, depth + 1) * one_in(dice, 2));
    const enum formula_operator kind = (enum formula_operator)(AND + roll(dice, 3));
    return new_formula(kind, left, generate_nested(context, depth));
}

// Half of the formulas have a shape for which the product has a forward route.
struct oracle_formula *generate_formula(struct dice *dice, const struct oracle_model *model) {
    const struct context context = {dice, model, model->clock_count, 0};
    const int shape = roll(dice, 8);
    if (shape < 2)
        return generate_path(context, (enum formula_operator)(EF + roll(dice, LEADS_TO - EF + 1)), 0, shape);
    if (shape == 2)
        return new_formula(one_in(dice, 2) ? EF : AG, generate_state(context, false), NULL);
    if (shape > 3)
        return generate_nested(context, 1 + roll(dice, 3));
    struct oracle_formula *premise = generate_state(context, false);
    struct oracle_formula *response = generate_path(context, one_in(dice, 4) ? INEVITABLY : AF, 0, true);
    return new_formula(AG, new_formula(IMPLY, premise, response), NULL);
}
