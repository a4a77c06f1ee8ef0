#include "read/uppaal/automaton.h"

#include "base/text.h"
#include "model/combination.h"

static const struct term *elaborate_channel(struct elaborator *elaborator, const struct syntax *syntax) {
    elaborator->pure = "a synchronisation";
    const struct value channel = elaborate_value(elaborator, syntax);
    elaborator->pure = NULL;
    if (channel.type->kind != TYPE_CHANNEL)
        fail_at(elaborator->pool, syntax->span,
                type_base(channel.type)->kind == TYPE_CHANNEL ? "add an index" : "declare it with 'chan'",
                "expected a channel, but this is %s", type_description(channel.type));
    return channel.term;
}

// Adds the edge for the selected values that are now in scope, unless its guard is plainly false and `keep` is not set.
static bool add_selected_edge(struct elaborator *elaborator, const struct edge_syntax *syntax, struct edge edge,
                              bool keep) {
    const struct term *guard = syntax->guard ? elaborate_condition(elaborator, syntax->guard, "a guard") : NULL;
    const bool never = guard && term_is_constant(guard) && !guard->value;
    if (never && !keep)
        return false;
    elaborator->dead += never;
    edge.channel = syntax->channel ? elaborate_channel(elaborator, syntax->channel) : NULL;
    edge.update = syntax->update ? elaborate_statement(elaborator, syntax->update) : NULL;
    elaborator->dead -= never;
    build_edge(elaborator->builder, edge, guard);
    return true;
}

static void add_edge(struct elaborator *elaborator, const struct edge_syntax *syntax, uint32_t first_location) {
    struct pool *pool = elaborator->pool;
    const uint32_t count = syntax->selections.count;
    struct edge edge = {
        .source = first_location + syntax->source,
        .target = first_location + syntax->target,
        .role = syntax->role,
        .span = syntax->span,
        .sync_span = syntax->sync_span,
        .guard_span = syntax->guard ? syntax->guard->span : (struct span){0},
        .update_span = syntax->update ? syntax->update->span : (struct span){0},
    };
    edge.ordinal = build_ordinal(elaborator->builder, edge.source, edge.target);
    struct range *ranges = NEW_ARRAY(pool, struct range, count);
    int32_t *values = NEW_ARRAY(pool, int32_t, count);
    bool more = true;
    for (uint32_t i = 0; i < count; i++) {
        ranges[i] = elaborate_domain(elaborator, syntax->selections.items[i]->a);
        values[i] = ranges[i].low;
        more &= ranges[i].low <= ranges[i].high;
    }
    elaborator_enter(elaborator);
    FOR_EACH (selection, &syntax->selections)
        elaborator_bind(elaborator, (*selection)->span, (*selection)->name, 0);
    for (bool added = false; more;) {
        struct text selection = {.pool = pool};
        for (uint32_t i = 0; i < count; i++) {
            elaborator->scope->symbols.items[i]->value = values[i];
            text_add(&selection, "%s%s=%d", i ? ", " : "", syntax->selections.items[i]->name, values[i]);
        }
        edge.selection = text_string(&selection);
        more = next_combination(values, ranges, count);
        // One instance stays even if none can fire, so that the edge can be shown and explained.
        added |= add_selected_edge(elaborator, syntax, edge, !more && !added);
    }
    elaborator_leave(elaborator);
}

uint32_t automaton_build(struct elaborator *elaborator, const struct template *template, const char *name) {
    struct builder *builder = elaborator->builder;
    struct scope *scope = elaborator->scope;
    if (template->initial == NONE)
        fail_at(elaborator->pool, template->span, "mark one of its locations as initial",
                "'%s' has no initial location", template->name);
    const uint32_t process = build_process(builder, template->span, name, scope);
    FOR_EACH (declaration, &template->declarations)
        elaborate_declaration(elaborator, *declaration);
    // Labels cannot name locations, which may therefore share names with global variables and channels.
    elaborator_enter(elaborator);
    elaborator->scope->inherited = scope->symbols.count;
    const uint32_t first_location = builder->network->locations.count;
    FOR_EACH (location, &template->locations) {
        const struct term *invariant =
            location->invariant ? elaborate_condition(elaborator, location->invariant, "an invariant") : NULL;
        const bool nameable = location->named || !scope_find(scope, location->location.name);
        build_location(builder, process, nameable ? scope : NULL, location->location, invariant);
    }
    build_initial_location(builder, first_location + template->initial);
    FOR_EACH (edge, &template->edges)
        add_edge(elaborator, edge, first_location);
    elaborator_leave(elaborator);
    return process;
}
