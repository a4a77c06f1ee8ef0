#include "read/uppaal/automaton.h"

static const struct term *elaborate_invariant(struct elaborator *elaborator, const struct syntax *invariant) {
    elaborator->label = LABEL_INVARIANT;
    const struct term *term = invariant ? elaborate_condition(elaborator, invariant, "an invariant") : NULL;
    elaborator->label = LABEL_OTHER;
    return term;
}

static const struct term *elaborate_exit_rate(struct elaborator *elaborator, const struct location_syntax *location) {
    elaborator->pure = "a rate";
    struct value rate = elaborate_value(elaborator, location->rate);
    if (location->rate_divisor)
        rate = elaborate_real_operation(elaborator, span_join(rate.span, location->rate_divisor->span), TERM_DIVIDE,
                                        rate, elaborate_value(elaborator, location->rate_divisor));
    elaborator->pure = NULL;
    return value_real(elaborator, rate);
}

// Returns the network's number for each location, and NONE for each branch point.
static uint32_t *add_locations(struct elaborator *elaborator, const struct template *template, uint32_t process,
                               struct scope *scope) {
    uint32_t *numbers = NEW_ARRAY(elaborator->pool, uint32_t, template->locations.count);
    for (uint32_t i = 0; i < template->locations.count; i++) {
        const struct location_syntax *syntax = &template->locations.items[i];
        numbers[i] = NONE;
        if (syntax->is_branch_point)
            continue;
        struct location location = syntax->location;
        location.exit_rate = syntax->rate ? elaborate_exit_rate(elaborator, syntax) : NULL;
        const struct term *invariant = elaborate_invariant(elaborator, syntax->invariant);
        const bool nameable = syntax->named || !scope_find(scope, location.name);
        numbers[i] = build_location(elaborator->builder, process, nameable ? scope : NULL, location, invariant);
    }
    return numbers;
}

// "P.location" counts the locations of the process from 0.
static const struct symbol *location_index(struct pool *pool, struct span span, const struct process *process) {
    const struct term *index = term_binary(pool, span, TERM_SUBTRACT, term_slot(pool, span, process->slot),
                                           term_constant(pool, span, (int32_t)process->first_location));
    const struct symbol symbol = {"location", SYMBOL_CONDITION, .type = &type_wide_integer, .term = index,
                                  .span = span};
    return pool_copy(pool, &symbol, sizeof symbol);
}

uint32_t automaton_build(struct automaton_context *context, const struct template *template, const char *name) {
    struct elaborator *elaborator = context->elaborator;
    struct builder *builder = elaborator->builder;
    struct scope *scope = elaborator->scope;
    if (template->initial == NONE || template->locations.items[template->initial].is_branch_point)
        fail_at(elaborator->pool, template->span, "mark one of its locations as initial",
                "'%s' has no initial location", template->name);
    const uint32_t process = build_process(builder, template->span, name, scope);
    builder->network->processes.items[process].drawing = template->drawing;
    FOR_EACH (declaration, &template->declarations)
        elaborate_declaration(elaborator, *declaration);
    // Labels cannot name locations, which may therefore share names with global variables and channels.
    elaborator_enter(elaborator);
    elaborator->scope->inherited = scope->symbols.count;
    const uint32_t *numbers = add_locations(elaborator, template, process, scope);
    build_initial_location(builder, numbers[template->initial]);
    scope->location = location_index(elaborator->pool, template->span, &builder->network->processes.items[process]);
    automaton_add_edges(context, template, numbers);
    elaborator_leave(elaborator);
    return process;
}
