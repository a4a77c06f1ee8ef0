#include "read/build.h"

#include "analysis/derive.h"
#include "base/text.h"

#include <string.h>

void builder_init(struct builder *builder, struct pool *pool, const struct source *source, struct overrides overrides) {
    struct network *network = NEW(pool, struct network);
    *network = (struct network){.pool = pool, .source = source, .scope = scope_create(pool, NULL)};
    program_init(&network->program, pool);
    PUSH(pool, &network->clocks, "0");
    *builder = (struct builder){pool, network, overrides, .edge_pairs = {.pool = pool}};
}

static const char *override_name(struct pool *pool, const char *override) {
    return string_tidy(pool, override, strcspn(override, "="));
}

static int32_t override_value(struct pool *pool, const char *override) {
    const char *equals = strchr(override, '=');
    const char *text = equals ? string_tidy(pool, equals + 1, strlen(equals + 1)) : "";
    int64_t value = string_equal(text, "true");
    if (!value && !string_equal(text, "false") && !string_to_integer(text, INT32_MIN, INT32_MAX, &value))
        fail_at(pool, (struct span){0}, "write NAME=VALUE, with an integer, true or false",
                "'%s' does not give a constant a value", override);
    return (int32_t)value;
}

int32_t build_parameter(struct builder *builder, const char *name, int32_t value) {
    struct parameter parameter = {name, value, false};
    FOR_EACH (override, &builder->overrides)
        if (string_equal(override_name(builder->pool, *override), name))
            parameter = (struct parameter){name, override_value(builder->pool, *override), true};
    PUSH(builder->pool, &builder->network->parameters, parameter);
    return parameter.value;
}

bool build_is_overridden(const struct builder *builder, const char *name) {
    FOR_EACH (override, &builder->overrides)
        if (string_equal(override_name(builder->pool, *override), name))
            return true;
    return false;
}

void check_override(struct pool *pool, const struct network *const *networks, uint32_t count, const char *override) {
    struct spelling spelling = {.word = override_name(pool, override)};
    override_value(pool, override);
    for (uint32_t i = 0; i < count; i++) {
        FOR_EACH (parameter, &networks[i]->parameters) {
            if (string_equal(parameter->name, spelling.word))
                return;
            spelling_offer(&spelling, parameter->name);
        }
    }
    fail_at(pool, (struct span){0},
            spelling_hint(pool, &spelling, "only a global integer or Boolean constant can be overridden"),
            count > 1 ? "%s has no constant '%s', nor has the other model" : "%s has no constant '%s'",
            networks[0]->source->name, spelling.word);
}

struct declaration {
    struct network *network; // NULL when only slots are added
    struct program *program;
    struct span span;
    enum storage storage;
    const int32_t *initial;
    bool meta; // within a meta array or struct
};

static void declare_real(struct declaration *declaration, const char *name, const struct type *type) {
    const struct slot slot = {.storage = declaration->storage, .name = name, .meta = declaration->meta};
    const double initial = declaration->initial ? real_from_slots(declaration->initial) : 0;
    const uint32_t first = program_add_real(declaration->program, declaration->span, slot, initial);
    if (declaration->initial)
        declaration->initial += type->size;
    if (declaration->network && declaration->storage == STORAGE_STATE)
        PUSH(declaration->program->pool, &declaration->network->reals, first);
}

static void declare_slot(struct declaration *declaration, const char *name, const struct type *type) {
    struct pool *pool = declaration->program->pool;
    const struct range range = type->range;
    const int32_t usual = range.low <= 0 && range.high >= 0 ? 0 : range.low;
    const int32_t initial = declaration->initial ? *declaration->initial++ : usual;
    if (initial < range.low || initial > range.high)
        fail_at(pool, declaration->span, "give it an initial value in its range",
                "%s starts at %d, outside its range [%d,%d]", name, initial, range.low, range.high);
    const struct slot slot = {
        range, initial, 0, declaration->storage, type->kind == TYPE_BOOLEAN, name, .meta = declaration->meta};
    const uint32_t index = program_add_slot(declaration->program, declaration->span, slot);
    if (declaration->network && declaration->storage == STORAGE_STATE)
        PUSH(pool, &declaration->network->variables, index);
}

static void check_limit(struct pool *pool, struct span span, uint32_t count, uint32_t limit, const char *what) {
    if (count >= limit)
        fail_at(pool, span, "make the model smaller", "the model has more than the limit of %u %s", limit, what);
}

static void declare(struct declaration *declaration, const char *name, const struct type *type) {
    struct pool *pool = declaration->program->pool;
    struct network *network = declaration->network;
    const bool meta = declaration->meta;
    declaration->meta |= type->meta && declaration->storage == STORAGE_STATE;
    if (type->kind == TYPE_ARRAY) {
        for (int64_t index = type->range.low; index <= type->range.high; index++)
            declare(declaration, string_format(pool, "%s[%d]", name, (int32_t)index), type->element);
    } else if (type->kind == TYPE_RECORD) {
        FOR_EACH (field, &type->fields)
            declare(declaration, string_format(pool, "%s.%s", name, field->name), field->type);
    } else if (network && type->kind == TYPE_CLOCK) {
        check_limit(pool, declaration->span, network->clocks.count - 1, MOST_CLOCKS, "clocks");
        if (type->hybrid)
            PUSH(pool, &network->hybrid_clocks, network->clocks.count);
        PUSH(pool, &network->clocks, name);
    } else if (network && type->kind == TYPE_CHANNEL) {
        check_limit(pool, declaration->span, network->channels.count, MOST_CHANNELS, "channels");
        PUSH(pool, &network->channels,
             (struct channel){.name = name, .urgent = type->urgent, .broadcast = type->broadcast});
    } else if (type->kind == TYPE_REAL) {
        declare_real(declaration, name, type);
    } else {
        declare_slot(declaration, name, type);
    }
    declaration->meta = meta;
}

static uint32_t declare_slots(struct declaration declaration, const char *name, const struct type *type) {
    const uint32_t first = declaration.program->slots.count;
    if (type->size > 0)
        program_begin_block(declaration.program);
    declare(&declaration, name, type);
    return first;
}

uint32_t build_slots(struct program *program, struct span span, const char *name, const struct type *type,
                     enum storage storage, const int32_t *initial) {
    return declare_slots((struct declaration){NULL, program, span, storage, initial, false}, name, type);
}

static void warn_of_unusual_start(struct builder *builder, struct span span, uint32_t first) {
    const struct program *program = &builder->network->program;
    for (const struct slot *slot = program->slots.items + first; slot < program->slots.items + program->slots.count;
         slot++) {
        if (slot->initial) {
            build_warning(builder, span, "give it an initial value", "0 is outside the range here, so it starts at %d",
                          slot->initial);
            return;
        }
    }
}

uint32_t build_variable(struct builder *builder, struct span span, const char *name, const struct type *type,
                        enum storage storage, const int32_t *initial) {
    struct network *network = builder->network;
    struct declaration declaration = {network, &network->program, span, storage, initial, false};
    const enum type_kind kind = type_base(type)->kind;
    if (kind != TYPE_CLOCK && kind != TYPE_CHANNEL) {
        const uint32_t slot = declare_slots(declaration, name, type);
        if (!initial)
            warn_of_unusual_start(builder, span, slot);
        if (storage == STORAGE_STATE)
            usage_declare(builder->usage, (struct declared){span, type, slot, false});
        return slot;
    }
    const uint32_t first = kind == TYPE_CLOCK ? network->clocks.count : network->channels.count;
    declare(&declaration, name, type);
    usage_declare(builder->usage, (struct declared){span, type, first, false});
    return first;
}

void build_pause_usage(struct builder *builder, bool is_paused) {
    if (builder->usage)
        builder->usage->is_paused = is_paused;
}

uint32_t build_process(struct builder *builder, struct span span, const char *name, struct scope *scope) {
    struct network *network = builder->network;
    check_limit(builder->pool, span, network->processes.count, MOST_PROCESSES, "processes");
    program_begin_block(&network->program);
    const struct slot slot = {.range = {0, INT32_MAX}, .storage = STORAGE_STATE, .name = name};
    PUSH(builder->pool, &network->processes,
         (struct process){.name = name, .slot = program_add_slot(&network->program, span, slot), .scope = scope});
    const uint32_t process = network->processes.count - 1;
    struct symbol *symbol = scope_member(network->scope, name);
    if (!symbol)
        symbol = scope_add(network->scope, (struct symbol){.name = name, .kind = SYMBOL_PROCESS, .span = span});
    // A template without parameters, or a variable, may have the same name; it keeps its own meaning too.
    if (symbol->kind == SYMBOL_PROCESS || symbol->kind == SYMBOL_TEMPLATE)
        symbol->value = (int32_t)process;
    symbol->members = scope;
    return process;
}

const struct term *build_location_test(struct builder *builder, struct span span, uint32_t process, uint32_t location) {
    struct pool *pool = builder->pool;
    return term_binary(pool, span, TERM_EQUAL, term_slot(pool, span, builder->network->processes.items[process].slot),
                       term_constant(pool, span, (int32_t)location));
}

static struct condition compile_or_true(struct builder *builder, struct span span, const struct term *term) {
    return compile_condition(&builder->network->program, term ? term : term_constant(builder->pool, span, 1));
}

uint32_t build_location(struct builder *builder, uint32_t process, struct scope *scope, struct location location,
                        const struct term *invariant) {
    struct network *network = builder->network;
    const uint32_t index = network->locations.count;
    check_limit(builder->pool, location.span, index, MOST_EDGES, "locations");
    location.process = process;
    location.invariant = compile_or_true(builder, location.span, invariant);
    PUSH(builder->pool, &network->locations, location);
    struct process *owner = &network->processes.items[process];
    if (owner->location_count++ == 0) {
        owner->first_location = index;
        build_initial_location(builder, index);
    }
    if (scope)
        scope_add(scope, (struct symbol){.name = location.name,
                                         .kind = SYMBOL_CONDITION,
                                         .value = (int32_t)index,
                                         .term = build_location_test(builder, location.span, process, index),
                                         .span = location.span});
    return index;
}

void build_initial_location(struct builder *builder, uint32_t location) {
    struct network *network = builder->network;
    const struct process *process = &network->processes.items[network->locations.items[location].process];
    network->program.slots.items[process->slot].initial = (int32_t)location;
}

uint32_t build_ordinal(struct builder *builder, uint32_t source, uint32_t target) {
    const uint32_t pair[] = {source, target};
    if (source != target)
        usage_enter(builder->usage, target);
    const uint32_t index = interner_add(&builder->edge_pairs, pair, sizeof pair);
    if (index == builder->edge_counts.count)
        PUSH(builder->pool, &builder->edge_counts, 0);
    return ++builder->edge_counts.items[index];
}

void build_edge(struct builder *builder, struct edge edge, const struct term *guard) {
    struct network *network = builder->network;
    check_limit(builder->pool, edge.span, network->edges.count, MOST_EDGES, "edges");
    edge.process = network->locations.items[edge.source].process;
    edge.selection = edge.selection ? edge.selection : "";
    edge.guard = compile_or_true(builder, edge.span, guard);
    const bool fixed = edge.channel && term_is_constant(edge.channel);
    edge.fixed_channel = fixed ? (uint32_t)edge.channel->value : NONE;
    edge.channel_entry = edge.channel && !fixed ? compile_value(&network->program, edge.channel) : NONE;
    if (edge.update && (term_is_constant(edge.update) || condition_is_false(&edge.guard)))
        edge.update = NULL;
    edge.update_entry = edge.update ? compile_value(&network->program, edge.update) : NONE;
    struct process *owner = &network->processes.items[edge.process];
    if (owner->edge_count++ == 0)
        owner->first_edge = network->edges.count;
    PUSH(builder->pool, &network->edges, edge);
}

void build_warning(struct builder *builder, struct span span, const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!builder->recovery)
        network_warn_list(builder->network, span, hint, format, arguments);
    va_end(arguments);
}

struct network *build_finish(struct builder *builder) {
    struct network *network = builder->network;
    for (uint32_t i = 0; !builder->operand && i < builder->overrides.count; i++)
        check_override(builder->pool, (const struct network *[]){network}, 1, builder->overrides.items[i]);
    if (network->starts.count == 0)
        PUSH(builder->pool, &network->starts, (struct start){0});
    FOR_EACH (start, &network->starts)
        start->clocks = compile_or_true(builder, (struct span){0}, start->clock_term);
    derive_tables(network);
    return network;
}
