// Random variables, clocks and channels. A symmetric network has few, since its states multiply by each instance's.
#include "generate.h"

enum { CHANNELS = 3 };

// All the instances, and all the cells that belong to them, start alike.
static struct variable *declare(struct scope *scope, const char *prefix, struct variable form) {
    struct oracle_model *model = &scope->generator->model;
    struct variable *variable = new_variable(scope, prefix, form);
    const int size = variable_size(variable) * (form.owner ? form.owner->instance_count : 1);
    const bool starts_late = form.sort == SORT_CLOCK && !form.length && has_feature(scope, FEATURE_INITIALISED_CLOCKS);
    int value = form.sort == SORT_POINTER ? NOBODY : roll(scope, MAX_VALUE + 1);
    if (starts_late && (model->has_differences || value > model->ceiling))
        value = 1;
    for (int i = 0; starts_late && i < size; i++)
        model->initial_clocks[variable->address + i] = (int8_t)value;
    for (int i = 0; form.sort < SORT_CLOCK && i < size; i++) {
        model->initial_cells[variable->address + i] = (int8_t)value;
        value = form.owner || form.by_identity ? value : roll(scope, MAX_VALUE + 1);
    }
    make_visible(scope, variable);
    return variable;
}

static struct variable per_identity(const struct scope *scope, enum sort sort) {
    return (struct variable){.sort = sort, .length = scope->generator->model.identity_count, .by_identity = true};
}

// If a symmetric network gets none here, its template has one.
static void declare_clocks(struct scope *scope) {
    struct oracle_model *model = &scope->generator->model;
    int count = one_in(scope, 8) ? 1 : 2 + one_in(scope, 3);
    model->ceiling = CEILING;
    if (model->identity_count == 3 && !one_in(scope, 4)) {
        model->ceiling = 1 + one_in(scope, 3);
        if (has_feature(scope, FEATURE_ARRAYS) && one_in(scope, 2))
            declare(scope, "x", per_identity(scope, SORT_CLOCK));
        return;
    }
    count = model->identity_count ? 1 + one_in(scope, 3) : count;
    model->has_differences = has_feature(scope, FEATURE_DIFFERENCES) && count > 1;
    if (count > 1 && has_feature(scope, FEATURE_ARRAYS) && one_in(scope, 3))
        declare(scope, "x", (struct variable){.sort = SORT_CLOCK, .length = count});
    while (model->clock_count < count)
        declare(scope, "x", (struct variable){.sort = SORT_CLOCK});
}

static void declare_channels(struct scope *scope) {
    const bool has_array = has_feature(scope, FEATURE_ARRAYS) || has_feature(scope, FEATURE_CHANNEL_ERRORS);
    for (int i = has_array ? 1 : 0; i < CHANNELS; i++) {
        struct variable channel = {.sort = SORT_CHANNEL, .length = has_array && i == 1 ? MAX_VALUE + 1 : 0};
        if (channel.length && scope->generator->model.identity_count)
            channel = per_identity(scope, SORT_CHANNEL);
        channel.broadcast = one_in(scope, 2);
        channel.urgent = has_feature(scope, FEATURE_URGENCY) && one_in(scope, 3);
        channel.priority = has_feature(scope, FEATURE_PRIORITIES) ? roll(scope, 3) - 1 : 0;
        declare(scope, "c", channel);
    }
}

static void declare_data(struct scope *scope) {
    const bool symmetric = scope->generator->model.identity_count;
    declare(scope, "v", (struct variable){0});
    if (symmetric && !one_in(scope, 3))
        declare(scope, "owner", (struct variable){.sort = SORT_POINTER});
    if (has_feature(scope, FEATURE_ARRAYS) && !one_in(scope, 4))
        declare(scope, "a", symmetric ? per_identity(scope, SORT_NUMBER) : (struct variable){.length = MAX_VALUE + 1});
    if (has_feature(scope, FEATURE_ARRAYS) && one_in(scope, 2))
        declare(scope, "table", (struct variable){.length = MAX_VALUE + 1, .is_constant = true});
    if (has_feature(scope, FEATURE_STRUCTS)) {
        struct variable record = {.length = has_feature(scope, FEATURE_ARRAYS) ? 2 : 0};
        if (record.length && symmetric)
            record = per_identity(scope, SORT_NUMBER);
        record.is_record = true;
        declare(scope, "s", record);
    }
}

void declare_globals(struct scope *scope) {
    struct generator *generator = scope->generator;
    declare_clocks(scope);
    declare_channels(scope);
    declare_data(scope);
    if (has_feature(scope, FEATURE_META)) {
        generator->scratch = new_variable(scope, "t", (struct variable){.is_meta = true, .read_only = true});
        if (one_in(scope, 2))
            declare(scope, "m", (struct variable){.is_meta = true});
    }
    if (has_feature(scope, FEATURE_COMMITMENT) && has_feature(scope, FEATURE_ERRORS))
        generator->window = new_variable(scope, "w", (struct variable){.read_only = true});
}

static void declare_alias(struct scope *scope, const struct template *template) {
    const enum sort sort = one_in(scope, 4) ? SORT_CLOCK : SORT_NUMBER;
    const struct variable *target = pick_variable(scope, sort, USE_REFERENCE);
    if (!target)
        return;
    struct code *argument = generate_place(scope, target, 0);
    struct variable *alias = new_variable(
        scope, "r", (struct variable){.sort = sort, .storage = STORAGE_ALIAS, .owner = template, .argument = argument});
    alias->address =
        target->address + argument->value + (target->length ? argument->parts[0]->value * element_size(target) : 0);
    make_visible(scope, alias);
}

void declare_locals(struct scope *scope, const struct template *template) {
    if (template->instance_count == 1) {
        if (has_feature(scope, FEATURE_REFERENCES) && one_in(scope, 2))
            declare_alias(scope, template);
        if (one_in(scope, 8))
            declare(scope, "u", (struct variable){.owner = template});
        return;
    }
    const struct variable identity = {
        .sort = SORT_IDENTITY, .storage = STORAGE_INSTANCE, .is_constant = true, .owner = template};
    make_visible(scope, new_variable(scope, "id", identity));
    if (scope->generator->model.clock_count == 0)
        declare(scope, "x", (struct variable){.sort = SORT_CLOCK, .owner = template});
    if (one_in(scope, 3))
        declare(scope, "u", (struct variable){.owner = template});
    if (one_in(scope, 8))
        declare(scope, "peer", (struct variable){.sort = SORT_POINTER, .owner = template});
}
