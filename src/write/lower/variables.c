#include "write/lower/variables.h"

#include "analysis/ranges.h"
#include "write/words.h"

#include <string.h>

// "P(-1).a[2]" becomes "P_m1_a_2".
static const char *identifier_like(struct pool *pool, const char *wanted) {
    struct text name = {.pool = pool};
    bool has_gap = false;
    for (const char *next = wanted; *next; next++) {
        const bool is_sign = *next == '-' && next > wanted && !is_identifier_character(next[-1]);
        if (is_sign || is_identifier_character(*next))
            text_add(&name, "%s%c", has_gap && name.bytes.count ? "_" : "", is_sign ? 'm' : *next);
        has_gap = !is_sign && !is_identifier_character(*next);
    }
    return is_identifier(text_string(&name)) ? text_string(&name) : string_format(pool, "_%s", text_string(&name));
}

static bool has_name(const struct interner *names, const char *name) {
    return names && interner_find(names, name, strlen(name)) != NONE;
}

// `others` may be NULL.
static const char *new_name(struct variables *variables, const char *wanted, struct interner *own,
                            const struct interner *others, bool stands_alone) {
    const char *stem = identifier_like(variables->pool, wanted);
    const char *name = stem;
    const bool is_reserved = (variables->language == COPY_TCHECKER ? tchecker_reserves : uppaal_reserves)(stem) ||
                             (stands_alone && queries_reserve(stem));
    if (is_reserved)
        name = string_format(variables->pool, "%s_", stem);
    for (uint32_t number = 2; has_name(own, name) || has_name(others, name); number++)
        name = string_format(variables->pool, "%s_%u", stem, number);
    interner_add(own, name, strlen(name));
    return name;
}

const char *global_name(struct variables *variables, const char *wanted) {
    return new_name(variables, wanted, &variables->names, &variables->inner_names, true);
}

const char *inner_name(struct variables *variables, const char *wanted, struct interner *neighbours, bool may_hide) {
    const char *name = new_name(variables, wanted, neighbours, may_hide ? NULL : &variables->names, !may_hide);
    if (!may_hide)
        interner_add(&variables->inner_names, name, strlen(name));
    return name;
}

void warn_of_new_name(struct variables *variables, struct span span, const char *old, const char *new) {
    if (!string_equal(identifier_like(variables->pool, old), new))
        copy_warn(variables->pool, variables->copy, span, NULL, "'%s' is '%s' in the copy, where its name is taken",
                  old, new);
}

struct span declaration_of(const struct network *network, const char *name) {
    const struct scope *scope = network->scope;
    FOR_EACH (process, &network->processes) {
        if (string_starts_with(name, process->name) && name[strlen(process->name)] == '.') {
            scope = process->scope;
            name += strlen(process->name) + 1;
            break;
        }
    }
    const size_t length = strcspn(name, "[(.");
    FOR_EACH (symbol, &scope->symbols)
        if (strncmp((*symbol)->name, name, length) == 0 && !(*symbol)->name[length])
            return (*symbol)->span;
    return (struct span){network->source, 0, 0};
}

static uint32_t add_variable(struct variables *variables, struct variable variable) {
    const char *wanted = variable.name;
    variable.name = global_name(variables, wanted);
    variable.process = NONE;
    variable.is_needed = !variable.purpose;
    if (!variable.purpose && !string_equal(wanted, variable.name))
        warn_of_new_name(variables, declaration_of(variables->network, wanted), wanted, variable.name);
    PUSH(variables->pool, &variables->all, variable);
    return variables->all.count - 1;
}

static int32_t first_value(const struct network *network, uint32_t slot) {
    const int32_t *values = network->starts.items[0].values;
    return values ? values[slot] : network->program.slots.items[slot].initial;
}

// The length of the name of the array that starts at a slot, or 0 if that cannot stay one.
static size_t array_name_length(const struct network *network, uint32_t first) {
    const struct slot *slots = &network->program.slots.items[first];
    const struct block *block = &network->program.blocks.items[slots->block];
    size_t length = strlen(slots->name);
    while (length > 3 && string_starts_with(slots->name + length - 3, "[0]"))
        length -= 3;
    for (uint32_t i = 0; block->first == first && i < block->count; i++)
        if (slots[i].real || slots[i].range.low != slots->range.low || slots[i].range.high != slots->range.high ||
            first_value(network, first + i) != first_value(network, first) ||
            strncmp(slots[i].name, slots->name, length) != 0 || strchr(slots[i].name + length, '.'))
            return 0;
    return block->first == first && block->count > 1 && slots->name[length] ? length : 0;
}

static void add_slot(struct variables *variables, uint32_t first) {
    const struct program *program = &variables->network->program;
    const struct slot *slot = &program->slots.items[first];
    const size_t name_length = array_name_length(variables->network, first);
    const struct variable variable = {name_length ? string_copy(variables->pool, slot->name, name_length) : slot->name,
                                      name_length ? program->blocks.items[slot->block].count : 0, slot->range,
                                      first_value(variables->network, first), .is_boolean = slot->boolean};
    const uint32_t index = add_variable(variables, variable);
    for (uint32_t i = 0; i == 0 || i < variable.length; i++) {
        variables->of_slot[first + i] = index;
        variables->element[first + i] = i;
    }
}

void variables_init(struct variables *variables, struct pool *pool, const struct network *network,
                    const struct copy_request *request, struct copy *copy) {
    const uint32_t slot_count = network->program.slots.count;
    *variables = (struct variables){pool,
                                    network,
                                    copy,
                                    request->language,
                                    request->observer,
                                    .of_slot = NEW_ARRAY(pool, uint32_t, slot_count),
                                    .element = NEW_ARRAY(pool, uint32_t, slot_count),
                                    .of_process = NEW_ARRAY(pool, uint32_t, network->processes.count),
                                    .names = {.pool = pool},
                                    .inner_names = {.pool = pool}};
    memset(variables->of_slot, 0xFF, slot_count * sizeof *variables->of_slot);
    PUSH(pool, &variables->all, (struct variable){"0", .is_clock = true, .process = NONE});
    for (uint32_t clock = 1; clock < network->clocks.count; clock++)
        add_variable(variables, (struct variable){network->clocks.items[clock], .is_clock = true});
    FOR_EACH (slot, &network->variables)
        if (variables->of_slot[*slot] == NONE)
            add_slot(variables, *slot);
}

void variables_add_own(struct variables *variables) {
    struct pool *pool = variables->pool;
    variables->blocked = add_variable(
        variables,
        (struct variable){"blocked", .range = {0, 1},
                          .purpose = "A step that would leave a range sets this, which no invariant allows."});
    const uint32_t error = add_variable(
        variables,
        (struct variable){"error", 2, .purpose = "An index past the end of this stands for an invalid evaluation."});
    variables->error = variable_value(variables, error, make_constant(pool, 2));
}

void variables_add_location(struct variables *variables, uint32_t process, const char *name, uint32_t location_count,
                            uint32_t initial) {
    const struct variable variable = {
        string_format(variables->pool, "%s_at", name), .range = {0, (int32_t)location_count - 1},
        .initial = (int32_t)initial,
        .purpose = string_format(variables->pool, "The location of %s, counted from 0, for others to read.", name)};
    variables->of_process[process] = add_variable(variables, variable);
    variables->of_slot[variables->network->processes.items[process].slot] = variables->of_process[process];
    LAST(&variables->all).process = process;
}

const struct expression *variable_value(const struct variables *variables, uint32_t variable,
                                        const struct expression *index) {
    const struct variable *declared = &variables->all.items[variable];
    const bool may_fail = index && (index->range.low < 0 || index->range.high >= (int32_t)declared->length);
    return make_expression(variables->pool,
                           (struct expression){EXPRESSION_VARIABLE, .value = (int32_t)variable,
                                               .range = declared->range, .may_fail = may_fail, .a = index});
}

const struct expression *variable_of_slot(const struct variables *variables, uint32_t slot) {
    const uint32_t variable = variables->of_slot[slot];
    const bool is_array = variables->all.items[variable].length > 0;
    return variable_value(variables, variable,
                          is_array ? make_constant(variables->pool, (int32_t)variables->element[slot]) : NULL);
}
