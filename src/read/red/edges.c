// A rule becomes an edge for each choice of values, of partners and, where it branches, of the target mode.
#include "base/text.h"
#include "code/combination.h"
#include "read/red/reader.h"

#include <string.h>

struct expansion {
    struct red_reader *reader;
    const struct red_rule *rule;
    uint32_t process;
    VECTOR(struct range) ranges; // of the choices, then of the partners
    int32_t *values;
    index_vector ends; // for each partner, the sync that it is for
};

static uint32_t synchronizer_of(struct red_reader *reader, const struct red_sync *sync) {
    return red_number_of(reader, reader->synchronizers, sync->name, "synchronizer");
}

static int32_t count_of(struct red_reader *reader, const struct red_sync *sync) {
    const int32_t count = sync->count ? elaborate_constant(&reader->elaborator, sync->count) : 1;
    if (count < 0 || count > MOST_PROCESSES)
        fail_at(reader->pool, sync->count->span, "give the number of partners", "%d is not a count", count);
    return count;
}

static void plan(struct expansion *expansion) {
    struct red_reader *reader = expansion->reader;
    const struct red_rule *rule = expansion->rule;
    FOR_EACH (choice, &rule->choices) {
        if (value_has_clock(elaborate_value(&reader->elaborator, (*choice)->b)))
            refuse_at(reader->pool, (*choice)->span, "set the clock to one value",
                      "setting a clock to any value of an interval is not supported");
        PUSH(reader->pool, &expansion->ranges, elaborate_domain(&reader->elaborator, (*choice)->a));
    }
    for (uint32_t i = 0; i < rule->syncs.count; i++) {
        for (int32_t left = count_of(reader, &rule->syncs.items[i]);
             left > 0 && reader->addressed[synchronizer_of(reader, &rule->syncs.items[i])]; left--) {
            PUSH(reader->pool, &expansion->ranges, (struct range){1, (int32_t)reader->count});
            PUSH(reader->pool, &expansion->ends, i);
        }
    }
    expansion->values = NEW_ARRAY(reader->pool, int32_t, expansion->ranges.count);
    for (uint32_t i = 0; i < expansion->ranges.count; i++)
        expansion->values[i] = expansion->ranges.items[i].low;
}

static void add_surplus(struct expansion *expansion, surplus_vector *surpluses, const struct red_sync *sync,
                        int32_t partner, int32_t amount) {
    struct red_reader *reader = expansion->reader;
    const int32_t self = partner ? (int32_t)expansion->process + 1 : 0;
    const int32_t key[] = {(int32_t)synchronizer_of(reader, sync), sync->sends ? self : partner,
                           sync->sends ? partner : self};
    const uint32_t wire = interner_add(&reader->wires, key, sizeof key);
    uint32_t at = 0;
    while (at < surpluses->count && surpluses->items[at].synchronizer < wire)
        at++;
    if (at == surpluses->count || surpluses->items[at].synchronizer != wire) {
        RESERVE(reader->pool, surpluses, 1);
        memmove(surpluses->items + at + 1, surpluses->items + at, (surpluses->count++ - at) * sizeof *surpluses->items);
        surpluses->items[at] = (struct surplus){wire, 0};
    }
    surpluses->items[at].amount += sync->sends ? amount : -amount;
    if (surpluses->items[at].amount == 0)
        memmove(surpluses->items + at, surpluses->items + at + 1, (--surpluses->count - at) * sizeof *surpluses->items);
}

// Returns NONE for a rule that is balanced by itself.
static uint32_t find_offer(struct expansion *expansion) {
    struct red_reader *reader = expansion->reader;
    const struct red_rule *rule = expansion->rule;
    surplus_vector surpluses = {0};
    FOR_EACH (sync, &rule->syncs)
        if (!reader->addressed[synchronizer_of(reader, sync)])
            add_surplus(expansion, &surpluses, sync, 0, count_of(reader, sync));
    for (uint32_t i = 0; i < expansion->ends.count; i++)
        add_surplus(expansion, &surpluses, &rule->syncs.items[expansion->ends.items[i]],
                    expansion->values[rule->choices.count + i], 1);
    if (surpluses.count == 0)
        return NONE;
    PUSH(reader->pool, &surpluses, (struct surplus){expansion->process, 0}); // only for the key
    const uint32_t index =
        interner_add(&reader->offer_keys, surpluses.items, surpluses.count-- * sizeof *surpluses.items);
    if (index == reader->offers.count)
        PUSH(reader->pool, &reader->offers, (struct offer){expansion->process, surpluses, .span = rule->sync_span});
    FOR_EACH (target, &rule->written)
        if ((*target)->kind == SYNTAX_NAME && !scope_member(reader->scopes[expansion->process], (*target)->name))
            PUSH(reader->pool, &reader->offers.items[index].written, (*target)->name);
    return index;
}

// Binds the chosen values. Returns the guard, with the demand that each named partner is the chosen one.
static const struct term *bind_and_guard(struct expansion *expansion, struct text *selection) {
    struct elaborator *elaborator = &expansion->reader->elaborator;
    const struct red_rule *rule = expansion->rule;
    struct pool *pool = elaborator->pool;
    term_vector conjuncts = {0};
    for (uint32_t i = 0; i < expansion->ranges.count; i++) {
        const struct red_sync *sync =
            i < rule->choices.count ? NULL : &rule->syncs.items[expansion->ends.items[i - rule->choices.count]];
        const struct syntax *name = !sync ? rule->choices.items[i] : sync->binds ? sync->partner : NULL;
        text_separate(selection, ", ");
        text_add(selection, "%s%s%d", sync ? sync->name->name : span_text(pool, name->b->span), sync ? "@" : "=",
                 expansion->values[i]);
        if (name && !scope_member(elaborator->scope, name->name))
            elaborator_bind(elaborator, name->span, name->name, expansion->values[i]);
        else if (sync && sync->partner)
            PUSH(pool, &conjuncts,
                 elaborate_condition(elaborator,
                                     syntax_binary(pool, TERM_EQUAL, sync->partner,
                                                   syntax_number(pool, sync->partner->span, expansion->values[i])),
                                     "an address"));
    }
    const struct term *addressed = term_join(pool, rule->sync_span, TERM_AND, &conjuncts);
    if (term_is_constant(addressed) && !addressed->value)
        return NULL;
    return term_binary(pool, rule->guard->span, TERM_AND, addressed,
                       elaborate_condition(elaborator, rule->guard, "a guard"));
}

// Where the statements decide the target, an edge for each ends with an assignment that is out of range, and so
// disables it, unless they chose that target.
static const struct term *elaborate_update(struct elaborator *elaborator, const struct red_rule *rule,
                                           uint32_t target) {
    struct pool *pool = elaborator->pool;
    const struct span span = rule->body->span;
    if (!rule->branches)
        return elaborate_statement(elaborator, rule->body);
    const struct term *chosen = term_slot(pool, span, program_add_scratch(elaborator->program, span));
    const uint32_t only_zero = build_slots(elaborator->program, span, "a check", type_range(pool, (struct range){0, 0}),
                                           STORAGE_SCRATCH, NULL);
    scope_add(elaborator->scope, (struct symbol){.name = RED_TARGET,
                                                 .kind = SYMBOL_VARIABLE,
                                                 .value = chosen->a->value,
                                                 .type = &type_wide_integer,
                                                 .span = span});
    term_vector steps = {0};
    PUSH(pool, &steps,
         term_binary(pool, span, TERM_ASSIGN, chosen->a, term_constant(pool, span, (int32_t)rule->sure_target)));
    PUSH(pool, &steps, elaborate_statement(elaborator, rule->body));
    PUSH(pool, &steps,
         term_binary(pool, span, TERM_ASSIGN, term_constant(pool, span, (int32_t)only_zero),
                     term_binary(pool, span, TERM_UNEQUAL, chosen, term_constant(pool, span, (int32_t)target))));
    return term_join(pool, span, TERM_SEQUENCE, &steps);
}

// Tells an edge from all others of its process, but for the choice of partners. Those differ between the two sides.
static const name_vector *identity_of(const struct expansion *expansion, const struct edge *edge) {
    const struct network *network = expansion->reader->builder->network;
    struct text text = {.pool = expansion->reader->pool};
    text_add(&text, "%s: %s -> %s #%u", network->processes.items[expansion->process].name,
             network->locations.items[edge->source].name, network->locations.items[edge->target].name, edge->ordinal);
    for (uint32_t i = 0; i < expansion->rule->choices.count; i++)
        text_add(&text, " %d", expansion->values[i]);
    name_vector *events = NEW(text.pool, name_vector);
    PUSH(text.pool, events, text_string(&text));
    return events;
}

static void add_edge(struct expansion *expansion, struct edge edge, uint32_t target) {
    struct elaborator *elaborator = &expansion->reader->elaborator;
    struct text selection = {.pool = elaborator->pool};
    elaborator_enter(elaborator);
    const struct term *guard = bind_and_guard(expansion, &selection);
    if (guard) {
        const bool is_dead = term_is_constant(guard) && !guard->value;
        elaborator->dead += is_dead;
        edge.update = elaborate_update(elaborator, expansion->rule, target);
        elaborator->dead -= is_dead;
        edge.selection = text_string(&selection);
        edge.events =
            red_is_environment(expansion->reader, expansion->process) ? identity_of(expansion, &edge) : edge.events;
        edge.event = find_offer(expansion);
        edge.role = edge.event == NONE ? ROLE_INTERNAL : ROLE_PARTY;
        build_edge(expansion->reader->builder, edge, guard);
    }
    elaborator_leave(elaborator);
}

void red_add_edges(struct red_reader *reader, uint32_t process, uint32_t mode, const struct red_rule *rule) {
    const uint32_t *locations = reader->locations + (size_t)process * reader->model->modes.count;
    struct expansion expansion = {.reader = reader, .rule = rule, .process = process};
    const name_vector *events = red_events(reader, rule);
    plan(&expansion);
    FOR_EACH (range, &expansion.ranges)
        if (range->low > range->high)
            return;
    for (uint32_t target = rule->sure_target; target <= rule->targets.count; target++) {
        struct edge edge = {.source = locations[mode],
                            .events = events,
                            .span = rule->span,
                            .guard_span = rule->guard->span,
                            .sync_span = rule->sync_span,
                            .update_span = rule->written.count ? rule->body->span : (struct span){0},
                            .label = rule->syncs.count ? rule->syncs.items[0].name->name : NULL};
        edge.target =
            locations[target ? red_number_of(reader, reader->modes, rule->targets.items[target - 1], "mode") : mode];
        edge.ordinal = build_ordinal(reader->builder, edge.source, edge.target);
        do
            add_edge(&expansion, edge, target);
        while (next_combination(expansion.values, expansion.ranges.items, expansion.ranges.count));
    }
}
