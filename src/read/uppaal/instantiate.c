// From global declarations, instantiations and the system line to processes.
#include "base/text.h"
#include "model/combination.h"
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
};

struct instantiation {
    struct elaborator elaborator;
    struct scope *global;
    bool old_syntax;
};

static void enter_definition(struct instantiation *state, const struct defined_template *defined) {
    state->elaborator.scope = scope_create(state->elaborator.pool, state->global);
    state->elaborator.scope->inherited = defined->visible;
}

static void bind_reference(struct elaborator *elaborator, const struct syntax *parameter, const struct type *type,
                           struct value argument) {
    elaborate_check_reference(elaborator, type, argument);
    const int32_t first = elaborate_evaluate(elaborator, argument.term);
    scope_add(elaborator->scope, (struct symbol){.name = parameter->name,
                                                 .kind = SYMBOL_VARIABLE,
                                                 .value = first,
                                                 .type = type,
                                                 .read_only = type->constant,
                                                 .span = parameter->span});
}

static void bind_parameter(struct instantiation *state, const struct template *template, const struct syntax *parameter,
                           struct value argument) {
    struct elaborator *elaborator = &state->elaborator;
    struct type type = *elaborate_declared_type(elaborator, parameter);
    const enum type_kind base = type_base(&type)->kind;
    // In UPPAAL 3 every parameter that is not a constant is a reference.
    const bool implied = state->old_syntax && !type.constant && argument.category == VALUE_PLACE && !argument.read_only;
    const bool declared = (parameter->flags & FLAG_REFERENCE) && !(type.constant && argument.category == VALUE_PLAIN);
    if (declared || implied || base == TYPE_CLOCK || base == TYPE_CHANNEL) {
        bind_reference(elaborator, parameter, pool_copy(elaborator->pool, &type, sizeof type), argument);
        return;
    }
    type.constant |= template->instance_of != NULL; // it is only passed on
    term_vector values = {0};
    elaborate_scalars(elaborator, &type, argument, &values);
    struct syntax at_argument = *parameter;
    at_argument.span = scope_member(elaborator->scope, parameter->name) ? parameter->span : argument.span;
    elaborate_define(elaborator, &at_argument, pool_copy(elaborator->pool, &type, sizeof type), &values);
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

static uint32_t instantiate(struct instantiation *state, const struct defined_template *defined,
                            const struct value *arguments, const char *name) {
    struct elaborator *elaborator = &state->elaborator;
    elaborator->prefix = string_format(elaborator->pool, "%s.", name);
    for (;;) {
        const struct template *template = defined->template;
        enter_definition(state, defined);
        for (uint32_t i = 0; i < template->parameters.count; i++)
            bind_parameter(state, template, template->parameters.items[i], arguments[i]);
        const struct syntax *call = template->instance_of;
        if (!call)
            return automaton_build(elaborator, template, name);
        defined = find_template(elaborator, call->a)->definition;
        elaborate_check_arity(elaborator, call, defined->template->parameters.count);
        struct value *passed = NEW_ARRAY(elaborator->pool, struct value, call->list.count);
        elaborator->pure = "an argument of a template";
        for (uint32_t i = 0; i < call->list.count; i++)
            passed[i] = elaborate_value(elaborator, call->list.items[i]);
        elaborator->pure = NULL;
        arguments = passed;
    }
}

// The values of the parameters that the system line leaves free.
static struct family *free_parameters(struct instantiation *state, const struct defined_template *defined,
                                      const struct syntax *listed) {
    struct elaborator *elaborator = &state->elaborator;
    struct family *family = NEW(elaborator->pool, struct family);
    enter_definition(state, defined);
    FOR_EACH (parameter, &defined->template->parameters) {
        const struct type *type = elaborate_declared_type(elaborator, *parameter);
        if (!type_is_scalar(type) || !type->bounded || ((*parameter)->flags & FLAG_REFERENCE))
            fail_at(
                elaborator->pool, listed->span,
                string_format(elaborator->pool, "give it a range, or write 'P1 = %s(...);' and list P1", listed->name),
                "the parameter '%s' of '%s' has no value", (*parameter)->name, listed->name);
        PUSH(elaborator->pool, &family->arguments, type->range);
    }
    return family;
}

static void add_to_system(struct instantiation *state, const struct ranked *entry) {
    struct pool *pool = state->elaborator.pool;
    state->elaborator.scope = state->global;
    struct symbol *symbol = find_template(&state->elaborator, entry->name);
    if (symbol->members || symbol->family)
        fail_at(pool, entry->name->span, "make a second instance under another name", "'%s' is in the system twice",
                symbol->name);
    struct family *family = free_parameters(state, symbol->definition, entry->name);
    const uint32_t count = family->arguments.count;
    int32_t *values = NEW_ARRAY(pool, int32_t, count);
    struct value *arguments = NEW_ARRAY(pool, struct value, count);
    for (uint32_t i = 0; i < count; i++)
        values[i] = family->arguments.items[i].low;
    do {
        struct text name = {.pool = pool};
        text_add(&name, "%s", symbol->name);
        for (uint32_t i = 0; i < count; i++) {
            text_add(&name, "%s%d%s", i ? "," : "(", values[i], i + 1 == count ? ")" : "");
            arguments[i] =
                value_plain(&type_wide_integer, term_constant(pool, entry->name->span, values[i]), entry->name->span);
        }
        const uint32_t process = instantiate(state, symbol->definition, arguments, text_string(&name));
        state->elaborator.builder->network->processes.items[process].priority = entry->level;
        PUSH(pool, &family->members, scope_member(state->global, text_string(&name)));
    } while (next_combination(values, family->arguments.items, count));
    symbol->family = count ? family : NULL;
}

static void rank_channels(struct elaborator *elaborator, const ranked_vector *ranking) {
    int32_t default_level = 0; // the lowest, unless the list says otherwise
    FOR_EACH (entry, ranking)
        default_level = entry->name ? default_level : entry->level;
    FOR_EACH (entry, ranking) {
        if (!entry->name)
            continue;
        const struct value channels = elaborate_value(elaborator, entry->name);
        if (type_base(channels.type)->kind != TYPE_CHANNEL || !term_is_constant(channels.term))
            fail_at(elaborator->pool, entry->name->span, "list channels, with constant indices",
                    "this is not a channel");
        for (uint32_t i = 0; i < channels.type->size; i++)
            elaborator->builder->network->channels.items[(uint32_t)channels.term->value + i].priority =
                entry->level - default_level;
    }
}

static void add_items(struct instantiation *state, const struct document *document) {
    struct elaborator *elaborator = &state->elaborator;
    FOR_EACH (item, &document->items) {
        if (item->declaration) {
            elaborate_declaration(elaborator, item->declaration);
        } else if (item->channel_priorities) {
            rank_channels(elaborator, item->channel_priorities);
        } else {
            const struct defined_template defined = {item->template, elaborator->scope->symbols.count};
            if (item->template->instance_of)
                find_template(elaborator, item->template->instance_of->a);
            scope_add(elaborator->scope,
                      (struct symbol){.name = item->template->name,
                                      .kind = SYMBOL_TEMPLATE,
                                      .definition = pool_copy(elaborator->pool, &defined, sizeof defined),
                                      .span = item->template->span});
        }
    }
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

void document_build(const struct document *document, struct builder *builder) {
    struct instantiation state = {.global = builder->network->scope, .old_syntax = document->parser.old_syntax};
    elaborator_init(&state.elaborator, &builder->network->program, builder, state.global);
    state.global->parent = build_prelude(&state);
    state.elaborator.scope = state.global;
    FOR_EACH (span, &document->parser.ambiguous)
        build_warning(builder, *span, AMBIGUITY_HINT, AMBIGUITY_MESSAGE);
    add_items(&state, document);
    if (document->system.count == 0)
        fail_at(builder->pool, parser_peek(&document->parser, 0)->span,
                "end the model with a line such as 'system P, Q;'", "the model has no system line");
    FOR_EACH (query, &document->queries)
        PUSH(builder->pool, &builder->network->queries, *query);
    FOR_EACH (entry, &document->system)
        add_to_system(&state, entry);
}
