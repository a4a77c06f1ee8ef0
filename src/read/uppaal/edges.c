// From the edges of a template to those of a process: one for each route through branch points to a location, and for
// each combination of the values that are selected along it.
#include "base/text.h"
#include "code/combination.h"
#include "model/annotations.h"
#include "read/interference.h"
#include "read/uppaal/automaton.h"

#include <string.h>

enum { LONGEST_ROUTE = 100 };

struct routing {
    struct automaton_context *context;
    const struct template *template;
    const uint32_t *numbers;
    struct scope *scope;   // of the process
    index_vector *leaving; // by branch point: the template's edges from it
    index_vector route;    // an edge from a location, and then one from each branch point
    bool added;            // the route has an edge already
};

// An edge of the network, as far as its route has been read.
struct partial_edge {
    struct edge edge;
    const struct term *guard, *last_update;
    const char *key; // tells this beginning of a route, with its selections, from all others
    bool broadcast, urgent;
    bool is_last; // no other selection follows
};

static const struct edge_syntax *edge_at(const struct routing *routing, uint32_t position) {
    return &routing->template->edges.items[routing->route.items[position]];
}

static bool is_false(const struct term *guard) {
    return guard && term_is_constant(guard) && !guard->value;
}

// Either may be NULL.
static const struct term *join(struct pool *pool, enum term_kind kind, const struct term *a, const struct term *b) {
    return a && b ? term_binary(pool, a->span, kind, a, b) : (a ? a : b);
}

static void restrict_to_unsupported(struct pool *pool, struct partial_edge *partial, struct span span,
                                    const char *what) {
    partial->guard = join(pool, TERM_AND, partial->guard, term_unsupported(pool, span, what));
}

static void add_channel(struct elaborator *elaborator, const struct edge_syntax *syntax, struct partial_edge *partial) {
    elaborator->pure = "a synchronisation";
    const struct value channel = elaborate_value(elaborator, syntax->channel);
    elaborator->pure = NULL;
    if (channel.type->kind != TYPE_CHANNEL)
        fail_at(elaborator->pool, channel.span,
                type_base(channel.type)->kind == TYPE_CHANNEL ? "add an index" : "declare it with 'chan'",
                "expected a channel, but this is %s", type_description(channel.type));
    if (partial->edge.channel) {
        restrict_to_unsupported(elaborator->pool, partial, syntax->sync_span,
                                "a second synchronisation on the way through a branch point");
        return;
    }
    if (update_may_change(elaborator->program, partial->edge.update, channel.term)) {
        restrict_to_unsupported(elaborator->pool, partial, syntax->sync_span,
                                "a channel of a branch that depends on the update before the branch point");
        return;
    }
    if (syntax->role == ROLE_PARTY) {
        build_warning(elaborator->builder, syntax->sync_span, "add '!' or '?'", "this edge neither sends nor receives");
        restrict_to_unsupported(elaborator->pool, partial, syntax->sync_span, "a synchronisation without '!' or '?'");
        return;
    }
    const struct channel kind =
        term_is_constant(channel.term)
            ? elaborator->builder->network->channels.items[channel.term->value]
            : (struct channel){.urgent = channel.type->urgent, .broadcast = channel.type->broadcast};
    partial->urgent = kind.urgent;
    partial->broadcast = kind.broadcast;
    partial->edge.channel = channel.term;
    partial->edge.role = syntax->role;
    partial->edge.sync_span = syntax->sync_span;
}

// The sender's update runs first and the receiver's last, but which receiver of a broadcast is the last varies.
static const struct term *whole_update(const struct automaton_context *context, const struct partial_edge *partial) {
    struct pool *pool = context->elaborator->pool;
    const enum role role = partial->edge.role;
    const struct term *update = partial->edge.update;
    if (role != ROLE_RECEIVE)
        update = join(pool, TERM_SEQUENCE, context->before_update, update);
    if (role == ROLE_RECEIVE && partial->broadcast)
        return update && context->after_update
                   ? term_unsupported(pool, update->span, "'after_update' after a broadcast to an edge with an update")
                   : update;
    return role != ROLE_SEND || partial->broadcast ? join(pool, TERM_SEQUENCE, update, context->after_update) : update;
}

static struct span first_guard(const struct routing *routing) {
    uint32_t position = 0;
    while (!edge_at(routing, position)->guard)
        position++;
    return edge_at(routing, position)->guard->span;
}

static void finish_edge(struct routing *routing, struct partial_edge partial) {
    struct elaborator *elaborator = routing->context->elaborator;
    const struct edge_syntax *last = edge_at(routing, routing->route.count - 1);
    if (routing->numbers[last->target] == NONE)
        restrict_to_unsupported(elaborator->pool, &partial, last->span,
                                "an edge to a branch point that leads to no location, or in a circle");
    if (partial.urgent && partial.guard && partial.guard->timed) {
        build_warning(elaborator->builder, first_guard(routing), "test the clock on an earlier edge, or drop 'urgent'",
                      "an edge on an urgent channel has a clock guard, which only statistical queries allow");
        partial.guard = elaborate_untimed(elaborator, partial.guard);
    }
    partial.edge.update = whole_update(routing->context, &partial);
    build_edge(elaborator->builder, partial.edge, partial.guard);
    routing->added = true;
}

static const struct branch *make_branch(struct routing *routing, const struct edge_syntax *syntax,
                                        const struct partial_edge *partial, const char *earlier_key) {
    struct elaborator *elaborator = routing->context->elaborator;
    struct interner *draws = &routing->context->draws;
    struct branch branch = {.earlier = partial->edge.branch, .lead_in = partial->last_update};
    branch.choice = interner_add(draws, earlier_key, strlen(earlier_key));
    branch.alternative = interner_add(draws, partial->key, strlen(partial->key));
    elaborator->pure = "a weight";
    const struct value one = value_plain(&type_integer, term_constant(elaborator->pool, syntax->span, 1), syntax->span);
    branch.weight = value_real(elaborator, syntax->weight ? elaborate_value(elaborator, syntax->weight) : one);
    elaborator->pure = NULL;
    return pool_copy(elaborator->pool, &branch, sizeof branch);
}

static void read_selections(struct routing *routing, uint32_t position, const struct partial_edge *partial);

struct synchronisation {
    struct elaborator *elaborator;
    const struct edge_syntax *syntax;
    struct partial_edge *partial;
};

static void read_synchronisation(void *argument) {
    const struct synchronisation *label = argument;
    add_channel(label->elaborator, label->syntax, label->partial);
}

// Reads the labels of one edge of the route, for the selected values that are now in scope.
static void read_labels(struct routing *routing, uint32_t position, struct partial_edge partial,
                        const char *earlier_key) {
    struct elaborator *elaborator = routing->context->elaborator;
    struct pool *pool = elaborator->pool;
    const struct edge_syntax *syntax = edge_at(routing, position);
    elaborator->label = LABEL_GUARD;
    const struct term *guard = syntax->guard ? elaborate_condition(elaborator, syntax->guard, "a guard") : NULL;
    elaborator->label = LABEL_OTHER;
    // One instance stays even if none can fire, so that the edge can be shown and explained.
    if (is_false(guard) && (routing->added || !partial.is_last))
        return;
    // The route is one step, so a branch's guard and channel are those of the whole step. The reference does not say
    // whether they see the updates before them, so they are supported only where that makes no difference.
    if (guard && update_may_change(elaborator->program, partial.edge.update, guard))
        restrict_to_unsupported(pool, &partial, guard->span,
                                "a guard of a branch that depends on the update before the branch point");
    else
        partial.guard = is_false(guard) ? guard : join(pool, TERM_AND, partial.guard, guard);
    elaborator->dead += is_false(guard);
    if (position > 0)
        partial.edge.branch = make_branch(routing, syntax, &partial, earlier_key);
    if (syntax->channel)
        elaborator_try(elaborator, syntax->channel, read_synchronisation,
                       &(struct synchronisation){elaborator, syntax, &partial});
    partial.last_update = syntax->update ? elaborate_update_list(elaborator, syntax->update) : NULL;
    partial.edge.update = join(pool, TERM_SEQUENCE, partial.edge.update, partial.last_update);
    if (position + 1 < routing->route.count)
        read_selections(routing, position + 1, &partial);
    else
        finish_edge(routing, partial);
    elaborator->dead -= is_false(guard);
}

static void pass_over_labels(const struct routing *routing, uint32_t position) {
    for (; position < routing->route.count; position++)
        edge_pass_over(edge_at(routing, position), routing->context->elaborator);
}

static void read_selections(struct routing *routing, uint32_t position, const struct partial_edge *partial) {
    struct elaborator *elaborator = routing->context->elaborator;
    struct pool *pool = elaborator->pool;
    struct scope *outer = elaborator->scope;
    const syntax_vector *selections = &edge_at(routing, position)->selections;
    struct range *ranges = NEW_ARRAY(pool, struct range, selections->count);
    int32_t *values = NEW_ARRAY(pool, int32_t, selections->count);
    bool more = true;
    elaborator->scope = routing->scope;
    for (uint32_t i = 0; i < selections->count; i++) {
        ranges[i] = elaborate_domain(elaborator, selections->items[i]->a);
        values[i] = ranges[i].low;
        more &= ranges[i].low <= ranges[i].high;
    }
    elaborator_enter(elaborator);
    FOR_EACH (selection, selections) {
        const struct type *type = elaborate_bound_type(elaborator, (*selection)->a);
        elaborator_bind(elaborator, (*selection)->span, (*selection)->name, 0)->type = type;
    }
    if (!more)
        pass_over_labels(routing, position);
    while (more) {
        struct partial_edge next = *partial;
        struct text selection = {.pool = pool};
        text_add(&selection, "%s", partial->edge.selection);
        for (uint32_t i = 0; i < selections->count; i++) {
            elaborator->scope->symbols.items[i]->value = values[i];
            text_separate(&selection, ", ");
            text_add(&selection, "%s=%d", selections->items[i]->name, values[i]);
        }
        more = next_combination(values, ranges, selections->count);
        next.edge.selection = text_string(&selection);
        next.is_last &= !more;
        if (routing->route.count > 1)
            next.key =
                string_format(pool, "%s/%u %s", partial->key, routing->route.items[position], next.edge.selection);
        read_labels(routing, position, next, partial->key);
    }
    elaborator->scope = outer;
}

// The text of the guards or the updates along the route, which are in several places if there are several.
static struct span label_span(const struct routing *routing, enum label_kind kind) {
    struct pool *pool = routing->context->elaborator->pool;
    struct span span = {0};
    for (uint32_t i = 0; i < routing->route.count; i++) {
        const bool is_guard = kind == LABEL_KIND_GUARD;
        const struct syntax *label = is_guard ? edge_at(routing, i)->guard : edge_at(routing, i)->update;
        if (label && span.source) {
            const char *text = string_format(pool, is_guard ? "(%s) && (%s)" : "%s, %s", span_text(pool, span),
                                             span_text(pool, label->span));
            span = (struct span){source_from_string(pool, span.source->name, text), 0, (uint32_t)strlen(text)};
        } else if (label) {
            span = label->span;
        }
    }
    return span;
}

static const uint32_t *keep_route(const struct routing *routing) {
    uint32_t *route = NEW_ARRAY(routing->context->elaborator->pool, uint32_t, routing->route.count + 1);
    memcpy(route, routing->route.items, routing->route.count * sizeof *route);
    route[routing->route.count] = NONE;
    return route;
}

static void add_route(void *argument) {
    struct routing *routing = argument;
    struct elaborator *elaborator = routing->context->elaborator;
    const struct edge_syntax *first = edge_at(routing, 0);
    const uint32_t source = routing->numbers[first->source];
    const uint32_t target = routing->numbers[edge_at(routing, routing->route.count - 1)->target];
    struct partial_edge partial = {
        .edge = {.source = source,
                 .target = target == NONE ? source : target,
                 .selection = "",
                 .uncontrollable = first->uncontrollable,
                 .route = keep_route(routing),
                 .span = first->span,
                 .guard_span = label_span(routing, LABEL_KIND_GUARD),
                 .update_span = label_span(routing, LABEL_KIND_UPDATE)},
        .key = string_format(elaborator->pool, "%u", source),
        .is_last = true,
    };
    partial.edge.ordinal = build_ordinal(elaborator->builder, source, partial.edge.target);
    routing->added = false;
    read_selections(routing, 0, &partial);
}

static bool has_passed(const struct routing *routing, uint32_t point) {
    for (uint32_t i = 0; i < routing->route.count; i++)
        if (edge_at(routing, i)->source == point)
            return true;
    return false;
}

static void follow(struct routing *routing, uint32_t edge) {
    struct elaborator *elaborator = routing->context->elaborator;
    const struct edge_syntax *syntax = &routing->template->edges.items[edge];
    if (routing->route.count == LONGEST_ROUTE || ++elaborator->expansion > MOST_EXPANSION)
        fail_at(elaborator->pool, syntax->span, "put a committed location between them",
                "the branch points here are chained past the limit of %d, or in too many ways", LONGEST_ROUTE);
    PUSH(elaborator->pool, &routing->route, edge);
    if (routing->leaving[syntax->target].count == 0 || has_passed(routing, syntax->target))
        elaborator_try(elaborator, syntax, add_route, routing);
    else
        FOR_EACH (next, &routing->leaving[syntax->target])
            follow(routing, *next);
    routing->route.count--;
}

void automaton_add_edges(struct automaton_context *context, const struct template *template, const uint32_t *numbers) {
    struct pool *pool = context->elaborator->pool;
    struct routing routing = {context, template, numbers, context->elaborator->scope,
                              .leaving = NEW_ARRAY(pool, index_vector, template->locations.count)};
    for (uint32_t i = 0; i < template->edges.count; i++)
        if (numbers[template->edges.items[i].source] == NONE)
            PUSH(pool, &routing.leaving[template->edges.items[i].source], i);
    for (uint32_t i = 0; i < template->edges.count; i++)
        if (numbers[template->edges.items[i].source] != NONE)
            follow(&routing, i);
}
