// The generator's dice, variables and nodes.
#include "generate.h"

#include <assert.h>

int roll(const struct scope *scope, int sides) {
    uint64_t *state = &scope->generator->state;
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (int)(((*state >> 33) ^ (*state >> 49)) % (uint64_t)sides);
}

bool one_in(const struct scope *scope, int odds) {
    return roll(scope, odds) == 0;
}

bool has_feature(const struct scope *scope, enum feature feature) {
    return scope->generator->features >> feature & 1;
}

struct scope with_hazards(const struct scope *scope, enum feature feature) {
    struct scope inner = *scope;
    inner.has_hazards = has_feature(scope, feature);
    return inner;
}

void make_visible(struct scope *scope, const struct variable *variable) {
    assert(scope->count < MAX_VISIBLE);
    scope->variables[scope->count++] = variable;
}

struct variable *new_variable(const struct scope *scope, const char *prefix, struct variable variable) {
    struct oracle_model *model = &scope->generator->model;
    int *used = variable.sort == SORT_CLOCK     ? &model->clock_count
                : variable.sort == SORT_CHANNEL ? &model->channel_count
                                                : &model->cell_count;
    snprintf(variable.name, sizeof variable.name, "%s%d", prefix, model->variable_count);
    variable.address = variable.storage == STORAGE_DECLARED ? *used : MAX_CELLS + model->variable_count;
    if (variable.storage == STORAGE_DECLARED)
        *used += variable_size(&variable) * (variable.owner ? variable.owner->instance_count : 1);
    assert(model->variable_count < MAX_VARIABLES && model->cell_count <= MAX_CELLS && model->clock_count <= MAX_CLOCKS);
    model->variables[model->variable_count] = variable;
    return &model->variables[model->variable_count++];
}

const struct variable *add_binder(struct scope *scope, enum sort sort) {
    const struct variable *binder =
        new_variable(scope, "i", (struct variable){.sort = sort, .storage = STORAGE_LOCAL, .read_only = true});
    make_visible(scope, binder);
    return binder;
}

static bool serves(const struct scope *scope, const struct variable *variable, enum usage usage) {
    const bool writable = !variable->is_constant && !variable->read_only;
    const bool numbered = variable->length && !variable->by_identity;
    if (usage == USE_READ || usage == USE_ARRAY)
        return usage == USE_READ || numbered;
    if (usage == USE_WRITE)
        return writable && (variable->storage == STORAGE_LOCAL || !scope->function || !scope->function->is_pure);
    return writable && !variable->is_meta && (usage == USE_REFERENCE || variable->is_record);
}

const struct variable *pick_variable(const struct scope *scope, enum sort sort, enum usage usage) {
    const struct variable *fitting[MAX_VISIBLE];
    int count = 0;
    bool has_identity = scope->pins;
    for (int i = 0; i < scope->count; i++)
        has_identity |= scope->variables[i]->sort == SORT_IDENTITY;
    for (int i = 0; i < scope->count; i++) {
        const struct variable *variable = scope->variables[i];
        const bool needs_identity =
            variable->by_identity || (scope->in_query && variable->owner && variable->owner->instance_count > 1);
        if (variable->sort == sort && serves(scope, variable, usage) && (has_identity || !needs_identity))
            fitting[count++] = variable;
    }
    return count ? fitting[roll(scope, count)] : NULL;
}

struct code *new_code(const struct scope *scope, struct code code) {
    struct generator *generator = scope->generator;
    assert(generator->code_count < MAX_CODES);
    generator->codes[generator->code_count] = code;
    return &generator->codes[generator->code_count++];
}

struct code *constant(const struct scope *scope, int value) {
    return new_code(scope, (struct code){.kind = CODE_CONSTANT, .value = value});
}

struct code *name_of(const struct scope *scope, const struct variable *variable) {
    return new_code(scope, (struct code){.kind = CODE_PLACE, .variable = variable});
}

struct code *operation(const struct scope *scope, enum code_kind kind, struct code *left, struct code *right) {
    return new_code(scope, (struct code){.kind = kind, .parts = {left, right}});
}

struct code *join(const struct scope *scope, enum code_kind kind, struct code *left, struct code *right) {
    return left && right ? operation(scope, kind, left, right) : left ? left : right;
}
