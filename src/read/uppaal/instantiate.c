// From global declarations, instantiations and the system line to processes.
#include "base/text.h"
#include "code/combination.h"
#include "model/annotations.h"
#include "read/uppaal/automaton.h"

#include <string.h>

static const char prelude[] =
    "const int INT8_MIN = -128, INT8_MAX = 127, UINT8_MAX = 255, INT16_MIN = -32768, INT16_MAX = 32767,"
    " UINT16_MAX = 65535, INT32_MIN = -2147483648, INT32_MAX = 2147483647;\n"
    "typedef int[INT8_MIN, INT8_MAX] int8_t; typedef int[0, UINT8_MAX] uint8_t;\n"
    "typedef int[INT16_MIN, INT16_MAX] int16_t; typedef int[0, UINT16_MAX] uint16_t;\n"
    "typedef int[INT32_MIN, INT32_MAX] int32_t;\n"
    "int abs(const int value) { return value >? -value; }\n";

// A template, and how many global names were declared before it.
struct defined_template {
    const struct template *template;
    uint32_t visible;
    bool is_instantiated;
};

struct instantiation {
    struct elaborator elaborator;
    struct scope *global;
    struct automaton_context context;
    bool fits_version_3; // the text has no form that only version 4 has
};

struct argument {
    struct value value;
    bool varies; // it names a variable
};

static void enter_definition(struct instantiation *state, const struct defined_template *defined) {
    state->elaborator.scope = scope_create(state->elaborator.pool, state->global);
    state->elaborator.scope->inherited = defined->visible;
}

static void bind_reference(struct elaborator *elaborator, const struct syntax *parameter, const struct type *type,
                           struct argument argument) {
    const struct value place = argument.value;
    elaborate_check_reference(elaborator, type, place);
    if (type->constant ? argument.varies : !term_is_constant(place.term))
        elaborator_note_departure(elaborator, place.span, "use constants in it",
                                  type->constant ? "a variable for a constant reference of a template"
                                                 : "a variable index in a reference argument");
    struct symbol symbol = {parameter->name,
                            SYMBOL_VARIABLE,
                            elaborate_evaluate(elaborator, place.term),
                            type,
                            .read_only = type->constant,
                            .span = parameter->span};
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++)
        symbol.embedded[kind] = place.embedded[kind] ? elaborate_evaluate(elaborator, place.embedded[kind]) : 0;
    scope_add(elaborator->scope, symbol);
    usage_discount(elaborator_usage(elaborator), type, place.term);
}

// In UPPAAL 3 every parameter that is not a constant is a reference. UPPAAL 4 would refuse a variable for it.
static bool is_reference(struct instantiation *state, const struct syntax *parameter, const struct type *type,
                         struct value argument) {
    const bool is_place = argument.category == VALUE_PLACE;
    if (parameter->flags & FLAG_REFERENCE)
        return !type->constant || (is_place && type_same_shape(type, argument.type));
    if (type->constant || !is_place || argument.read_only)
        return false;
    if (!type_is_data(type) && !state->fits_version_3 && !parameter->value)
        elaborator_note_departure(&state->elaborator, parameter->span, "write '&' before its name",
                                  "a clock or channel parameter that is no reference");
    return state->fits_version_3 || parameter->value || !type_is_data(type);
}

static void warn_of_passing_on(struct elaborator *elaborator, const struct syntax *call,
                               const struct syntax *parameter) {
    FOR_EACH (argument, &call->list)
        if ((*argument)->kind == SYNTAX_NAME && string_equal((*argument)->name, parameter->name))
            elaborator_note_departure(elaborator, parameter->span, "declare it 'const'",
                                      "passing on a value parameter that is not constant");
}

static void bind_parameter(struct instantiation *state, const struct template *template, const struct syntax *parameter,
                           struct argument argument) {
    struct elaborator *elaborator = &state->elaborator;
    struct type *type = pool_copy(elaborator->pool, elaborate_declared_type(elaborator, parameter), sizeof *type);
    if (is_reference(state, parameter, type, argument.value)) {
        bind_reference(elaborator, parameter, type, argument);
        return;
    }
    if (argument.varies)
        elaborator_note_departure(elaborator, argument.value.span, "pass a constant, or write '&' before the parameter",
                                  "a variable as the value of a template's parameter");
    if (template->instance_of && !type->constant)
        warn_of_passing_on(elaborator, template->instance_of, parameter);
    type->constant |= template->instance_of != NULL; // it is only passed on
    value_vector leaves = {0};
    elaborate_check_shape(elaborator, type, argument.value);
    value_leaves(elaborator, argument.value, &leaves);
    struct syntax at_argument = *parameter;
    at_argument.span = scope_member(elaborator->scope, parameter->name) ? parameter->span : argument.value.span;
    build_pause_usage(elaborator->builder, true);
    elaborate_define(elaborator, &at_argument, type, &leaves);
    build_pause_usage(elaborator->builder, false);
}

static struct symbol *find_template(struct elaborator *elaborator, const struct syntax *name) {
    if (!name || name->kind != SYNTAX_NAME)
        fail_at(elaborator->pool, name ? name->span : (struct span){0}, "name the instance first, as in 'P1 = P(1);'",
                "the system line lists names only");
    struct symbol *symbol = (struct symbol *)elaborate_symbol(elaborator, name);
    if (symbol->kind != SYMBOL_TEMPLATE)
        fail_at(elaborator->pool, name->span, "declare it with 'process'", "'%s' is not a template", name->name);
    return symbol;
}

static uint32_t instantiate(struct instantiation *state, struct defined_template *defined,
                            const struct argument *arguments, const char *name) {
    struct elaborator *elaborator = &state->elaborator;
    elaborator->prefix = string_format(elaborator->pool, "%s.", name);
    for (;;) {
        const struct template *template = defined->template;
        if (template->lacks_parameters)
            recovery_abandon(elaborator->pool);
        enter_definition(state, defined);
        for (uint32_t i = 0; i < template->parameters.count; i++)
            bind_parameter(state, template, template->parameters.items[i], arguments[i]);
        const struct syntax *call = template->instance_of;
        defined->is_instantiated = true;
        if (!call)
            return automaton_build(&state->context, template, name);
        defined = find_template(elaborator, call->a)->definition;
        if (defined->template->lacks_parameters)
            recovery_abandon(elaborator->pool);
        elaborate_check_arity(elaborator, call, defined->template->parameters.count);
        struct argument *passed = NEW_ARRAY(elaborator->pool, struct argument, call->list.count);
        elaborator->pure = "an argument of a template";
        for (uint32_t i = 0; i < call->list.count; i++) {
            const uint32_t reads = elaborator->variable_reads;
            passed[i].value = elaborate_value(elaborator, call->list.items[i]);
            passed[i].varies = reads != elaborator->variable_reads;
        }
        elaborator->pure = NULL;
        arguments = passed;
    }
}

// The values of the parameters that the system line leaves free.
static struct family *free_parameters(struct instantiation *state, const struct defined_template *defined,
                                      const struct syntax *listed) {
    struct elaborator *elaborator = &state->elaborator;
    struct family *family = NEW(elaborator->pool, struct family);
    if (defined->template->lacks_parameters)
        recovery_abandon(elaborator->pool);
    enter_definition(state, defined);
    FOR_EACH (parameter, &defined->template->parameters) {
        const struct type *type = elaborate_declared_type(elaborator, *parameter);
        if (!type_is_scalar(type) || !type->bounded || ((*parameter)->flags & FLAG_REFERENCE))
            fail_at(
                elaborator->pool, listed->span,
                string_format(elaborator->pool, "give it a range, or write 'P1 = %s(...);' and list P1", listed->name),
                "the parameter '%s' of '%s' has no value", (*parameter)->name, listed->name);
        if (type->kind == TYPE_BOOLEAN)
            elaborator_note_departure(elaborator, (*parameter)->span, "write int[0,1]",
                                      "a free parameter of type 'bool'");
        PUSH(elaborator->pool, &family->arguments, type->range);
    }
    template_warn_of_free_sizes(defined->template, elaborator);
    return family;
}

// A part of the document, for elaborator_try().
struct part {
    struct instantiation *state;
    const void *syntax;
};

static bool try_part(struct instantiation *state, void (*add)(void *), const void *syntax) {
    return elaborator_try(&state->elaborator, NULL, add, &(struct part){state, syntax});
}

static void add_to_system(void *argument) {
    struct instantiation *state = ((const struct part *)argument)->state;
    const struct ranked *entry = ((const struct part *)argument)->syntax;
    struct pool *pool = state->elaborator.pool;
    state->elaborator.scope = state->global;
    struct symbol *symbol = find_template(&state->elaborator, entry->name);
    if (symbol->members || symbol->family)
        fail_at(pool, entry->name->span, "make a second instance under another name", "'%s' is in the system twice",
                symbol->name);
    struct family *family = free_parameters(state, symbol->definition, entry->name);
    const uint32_t count = family->arguments.count;
    int32_t *values = NEW_ARRAY(pool, int32_t, count);
    struct argument *arguments = NEW_ARRAY(pool, struct argument, count);
    for (uint32_t i = 0; i < count; i++)
        values[i] = family->arguments.items[i].low;
    do {
        struct text name = {.pool = pool};
        text_add(&name, "%s", symbol->name);
        for (uint32_t i = 0; i < count; i++) {
            text_add(&name, "%s%d%s", i ? "," : "(", values[i], i + 1 == count ? ")" : "");
            arguments[i].value =
                value_plain(&type_wide_integer, term_constant(pool, entry->name->span, values[i]), entry->name->span);
        }
        const uint32_t process = instantiate(state, symbol->definition, arguments, text_string(&name));
        state->elaborator.builder->network->processes.items[process].priority = entry->level;
        PUSH(pool, &family->members, scope_member(state->global, text_string(&name)));
    } while (next_combination(values, family->arguments.items, count));
    symbol->family = count ? family : NULL;
}

// A channel or an array of them.
static struct value elaborate_channels(struct elaborator *elaborator, const struct syntax *name) {
    const struct value channels = elaborate_value(elaborator, name);
    if (type_base(channels.type)->kind != TYPE_CHANNEL || !term_is_constant(channels.term))
        fail_at(elaborator->pool, name->span, "list channels, with constant indices", "this is not a channel");
    return channels;
}

static void rank_channels(struct elaborator *elaborator, const ranked_vector *ranking) {
    int32_t default_level = 0; // the lowest, unless the list says otherwise
    FOR_EACH (entry, ranking)
        default_level = entry->name ? default_level : entry->level;
    FOR_EACH (entry, ranking) {
        if (!entry->name)
            continue;
        const struct value channels = elaborate_channels(elaborator, entry->name);
        for (uint32_t i = 0; i < channels.type->size; i++)
            elaborator->builder->network->channels.items[(uint32_t)channels.term->value + i].priority =
                entry->level - default_level;
    }
}

static void add_template(struct elaborator *elaborator, const struct template *template) {
    const struct defined_template defined = {template, elaborator->scope->symbols.count, false};
    if (template->instance_of)
        find_template(elaborator, template->instance_of->a);
    struct symbol *symbol = scope_member(elaborator->scope, template->name);
    const struct defined_template *earlier = symbol && symbol->kind == SYMBOL_TEMPLATE ? symbol->definition : NULL;
    if (!earlier || !earlier->template->announced)
        symbol = scope_add(elaborator->scope,
                           (struct symbol){.name = template->name, .kind = SYMBOL_TEMPLATE, .span = template->span});
    symbol->definition = pool_copy(elaborator->pool, &defined, sizeof defined);
}

static void add_item(void *argument) {
    struct elaborator *elaborator = &((const struct part *)argument)->state->elaborator;
    const struct item *item = ((const struct part *)argument)->syntax;
    if (item->declaration)
        elaborate_declaration(elaborator, item->declaration);
    else if (item->channel_priorities)
        rank_channels(elaborator, item->channel_priorities);
    else
        add_template(elaborator, item->template);
}

static void add_items(struct instantiation *state, const struct document *document) {
    FOR_EACH (item, &document->items)
        if (!try_part(state, add_item, item) && item->template)
            recovery_doubt(elaborator_recovery(&state->elaborator), item->template->name);
}

// Finds the errors of a template that has no instance, as far as they can be told without its arguments.
static void check_alone(void *argument) {
    struct instantiation *state = ((const struct part *)argument)->state;
    const struct defined_template *defined = ((const struct part *)argument)->syntax;
    struct elaborator *elaborator = &state->elaborator;
    enter_definition(state, defined);
    FOR_EACH (parameter, &defined->template->parameters)
        elaborator_add_broken(elaborator, *parameter);
    elaborator->dead++;
    elaborator->prefix = "";
    automaton_build(&state->context, defined->template,
                    string_format(elaborator->pool, "%s()", defined->template->name));
    elaborator->dead--;
}

// A template outside the system may have errors, so this is only for those that an error may have kept out of it.
static void check_stranded_templates(struct instantiation *state, bool has_system) {
    const struct recovery *recovery = elaborator_recovery(&state->elaborator);
    for (uint32_t i = 0; recovery && i < state->global->symbols.count; i++) {
        const struct symbol *symbol = state->global->symbols.items[i];
        const struct defined_template *defined = symbol->kind == SYMBOL_TEMPLATE ? symbol->definition : NULL;
        if (defined && !defined->is_instantiated && defined->template->locations.count > 0 &&
            (!has_system || defined->template->lacks_parameters || recovery_doubts(recovery, symbol->name)))
            try_part(state, check_alone, defined);
    }
}

// Doubts the template that an entry of the system line leads to.
static void doubt_entry(struct instantiation *state, const struct syntax *name) {
    for (uint32_t visible = NONE; name && name->kind == SYNTAX_NAME;) {
        const struct symbol *symbol = scope_member(state->global, name->name);
        const struct defined_template *defined = symbol && symbol->kind == SYMBOL_TEMPLATE ? symbol->definition : NULL;
        if (!defined || defined->visible >= visible)
            return;
        recovery_doubt(elaborator_recovery(&state->elaborator), name->name);
        visible = defined->visible;
        name = defined->template->instance_of ? defined->template->instance_of->a : NULL;
    }
}

static void add_system(struct instantiation *state, const struct document *document) {
    FOR_EACH (entry, &document->system)
        if (!try_part(state, add_to_system, entry))
            doubt_entry(state, entry->name);
    check_stranded_templates(state, document->system.count > 0);
    FOR_EACH (symbol, &state->global->symbols) {
        const struct defined_template *defined = (*symbol)->kind == SYMBOL_TEMPLATE ? (*symbol)->definition : NULL;
        if (defined && !defined->is_instantiated)
            template_pass_over(defined->template, &state->elaborator);
    }
}

static void add_interface(struct elaborator *elaborator, const struct interface_syntax *syntax) {
    struct interface interface = {.process = syntax->process, .span = syntax->span};
    FOR_EACH (action, &syntax->actions) {
        const struct value channels = elaborate_channels(elaborator, action->channel);
        PUSH(elaborator->pool, &interface.actions,
             (struct interface_action){(uint32_t)channels.term->value, channels.type->size, action->role});
    }
    PUSH(elaborator->pool, &annotations_of(elaborator->builder->network)->interfaces, interface);
}

static struct scope *build_prelude(struct instantiation *state) {
    struct pool *pool = state->elaborator.pool;
    struct document document = {.parser = {.pool = pool}};
    state->elaborator.scope = scope_create(pool, NULL);
    parser_open(&document.parser, (struct span){source_from_string(pool, "built-in", prelude), 0, sizeof prelude - 1});
    parse_global_items(&document);
    add_items(state, &document);
    return state->elaborator.scope;
}

// Makes every initial state fail on a term, so that the model loads but no search is made.
static void obstruct(struct network *network, const struct term *obstacle, bool obstructs_runs) {
    const struct process *process = &network->processes.items[0];
    struct location *initial = &network->locations.items[network->program.slots.items[process->slot].initial];
    if (!obstructs_runs) {
        annotations_of(network)->obstructed = (uint32_t)(initial - network->locations.items);
        annotations_of(network)->own_invariant =
            pool_copy(network->pool, &initial->invariant, sizeof initial->invariant);
    }
    initial->invariant = compile_condition(
        &network->program, term_binary(network->pool, obstacle->span, TERM_AND, obstacle, initial->invariant.term));
}

// An error may have made the parser pass over it.
static bool lacks_system_line(const struct document *document) {
    const struct parser *parser = &document->parser;
    return document->system.count == 0 && !recovery_doubts(parser->recovery, "system") &&
           parser->quiet_until <= parser->at;
}

void document_build(const struct document *document, struct builder *builder) {
    struct instantiation state = {.global = builder->network->scope,
                                  .fits_version_3 = !document->parser.only_in[VERSION_4].what};
    struct elaborator *elaborator = &state.elaborator;
    state.context = (struct automaton_context){.elaborator = elaborator, .draws = {.pool = builder->pool}};
    elaborator_init(elaborator, &builder->network->program, builder, state.global);
    state.global->parent = build_prelude(&state);
    elaborator->scope = state.global;
    document_warn_of_syntax(document, elaborator);
    add_items(&state, document);
    if (lacks_system_line(document))
        recovery_fail_at(builder->recovery, builder->pool, parser_peek(&document->parser, 0)->span,
                         "end the model with a line such as 'system P, Q;'", "the model has no system line");
    if (document->before_update)
        state.context.before_update = elaborate_update_list(elaborator, document->before_update);
    if (document->after_update)
        state.context.after_update = elaborate_update_list(elaborator, document->after_update);
    FOR_EACH (interface, &document->interfaces)
        add_interface(elaborator, interface);
    FOR_EACH (query, &document->queries)
        PUSH(builder->pool, &builder->network->queries, *query);
    add_system(&state, document);
    recovery_require_sound(builder->recovery);
    document_warn_of_names(document, elaborator);
    run_hooks(elaborator);
    if (elaborator->obstacle)
        obstruct(builder->network, elaborator->obstacle, elaborator->obstructs_runs);
}
