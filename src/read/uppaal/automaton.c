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

struct new_location {
    struct elaborator *elaborator;
    const struct location_syntax *syntax;
    uint32_t process;
    struct scope *scope;
};

static void add_location(void *argument) {
    const struct new_location *new = argument;
    struct elaborator *elaborator = new->elaborator;
    struct location location = new->syntax->location;
    location.exit_rate = new->syntax->rate ? elaborate_exit_rate(elaborator, new->syntax) : NULL;
    const struct term *invariant = elaborate_invariant(elaborator, new->syntax->invariant);
    const bool nameable = new->syntax->named || !scope_find(new->scope, location.name);
    build_location(elaborator->builder, new->process, nameable ? new->scope : NULL, location, invariant);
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
        numbers[i] = elaborator->builder->network->locations.count;
        if (!elaborator_try(elaborator, syntax, add_location,
                            &(struct new_location){elaborator, syntax, process, scope}))
            numbers[i] = build_location(elaborator->builder, process, NULL, syntax->location, NULL);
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
    const bool has_initial = template->initial != NONE && !template->locations.items[template->initial].is_branch_point;
    if (!has_initial)
        recovery_fail_at(builder->recovery, elaborator->pool, template->span, "mark one of its locations as initial",
                         "'%s' has no initial location", template->name);
    const uint32_t process = build_process(builder, template->span, name, scope);
    builder->network->processes.items[process].drawing = template->drawing;
    FOR_EACH (declaration, &template->declarations)
        elaborate_declaration(elaborator, *declaration);
    // Labels cannot name locations, which may therefore share names with global variables and channels.
    elaborator_enter(elaborator);
    elaborator->scope->inherited = scope->symbols.count;
    const uint32_t *numbers = add_locations(elaborator, template, process, scope);
    if (has_initial)
        build_initial_location(builder, numbers[template->initial]);
    scope->location = location_index(elaborator->pool, template->span, &builder->network->processes.items[process]);
    automaton_add_edges(context, template, numbers);
    elaborator_leave(elaborator);
    return process;
}
