#include "read/rabbit/automaton.h"

#include "base/text.h"

static void warn_of_strictness(struct builder *builder, const struct term *term) {
    if (!term || !term->timed)
        return;
    if (term->kind == TERM_CLOCK_BOUND && term->value)
        build_warning(
            builder, term->span,
            "time is dense here, so values between two integers count; with <= and >= only, the two agree",
            "Rabbit counts time in integers, and may answer differently because this clock constraint is strict");
    warn_of_strictness(builder, term->a);
    warn_of_strictness(builder, term->b);
    warn_of_strictness(builder, term->c);
}

const struct term *rabbit_condition(struct elaborator *elaborator, const struct syntax *syntax, const char *what) {
    const struct term *term = elaborate_condition(elaborator, syntax, what);
    warn_of_strictness(elaborator->builder, term);
    return term;
}

// An instance that is one automaton has its states as members, besides its variables, which come first.
uint32_t rabbit_declare_automaton(struct elaborator *elaborator, const struct rabbit_automaton *automaton,
                                  const char *name, bool is_instance) {
    struct scope *scope = elaborator->scope;
    struct scope *states = scope_create(elaborator->pool, NULL);
    const uint32_t process =
        build_process(elaborator->builder, automaton->name->span, name, is_instance ? scope : states);
    FOR_EACH (state, &automaton->states) {
        const struct term *invariant =
            state->invariant ? rabbit_condition(elaborator, state->invariant, "an invariant") : NULL;
        build_location(elaborator->builder, process, states,
                       (struct location){.name = state->name->name, .span = state->name->span}, invariant);
    }
    struct symbol *own = scope_member(scope, automaton->name->name);
    if (!own)
        own = scope_add(scope, (struct symbol){automaton->name->name, SYMBOL_PROCESS, (int32_t)process,
                                               .span = automaton->name->span});
    own->members = states;
    FOR_EACH (state, &states->symbols)
        if (is_instance && !scope_member(scope, (*state)->name))
            scope_add(scope, **state);
    return process;
}

static bool has_prime(const struct syntax *syntax) {
    return syntax &&
           (syntax->kind == SYNTAX_PRIMED || has_prime(syntax->a) || has_prime(syntax->b) || has_prime(syntax->c));
}

// All values are read as they were before the step, and two different new values for one variable disable it.
static const struct term *simultaneous_store(struct elaborator *elaborator, struct span span,
                                             const struct syntax *variable, const struct syntax *value) {
    const struct value target = elaborate_value(elaborator, variable);
    elaborate_note_write(elaborator, target);
    usage_discount(elaborator_usage(elaborator), target.type, target.term);
    elaborator->reads_old_values = true;
    struct term store = *elaborate_store(elaborator, span, target, elaborate_value(elaborator, value));
    elaborator->reads_old_values = false;
    store.value = true;
    return term_make(elaborator->pool, store);
}

// A conjunct without a prime is one more guard.
static void split_update(struct elaborator *elaborator, const struct syntax *update, term_vector *guards,
                         term_vector *stores) {
    const bool is_binary = update->kind == SYNTAX_BINARY;
    if (!has_prime(update)) {
        PUSH(elaborator->pool, guards, rabbit_condition(elaborator, update, "a guard"));
    } else if (is_binary && update->operation == TERM_AND) {
        split_update(elaborator, update->a, guards, stores);
        split_update(elaborator, update->b, guards, stores);
    } else {
        const struct syntax *primed = is_binary && update->b->kind == SYNTAX_PRIMED ? update->b : update->a;
        const struct syntax *value = primed == update->a ? update->b : update->a;
        if (!is_binary || update->operation != TERM_EQUAL || primed->kind != SYNTAX_PRIMED || has_prime(value))
            refuse_at(elaborator->pool, update->span, "write a transition for each choice",
                      "only updates of the form v' = value, joined by AND, are supported");
        PUSH(elaborator->pool, stores, simultaneous_store(elaborator, update->span, primed->a, value));
    }
}

static uint32_t join_label(struct elaborator *elaborator, const struct syntax *name, uint32_t process) {
    struct network *network = elaborator->builder->network;
    const struct symbol *symbol = elaborate_symbol(elaborator, name);
    if (symbol->kind != SYMBOL_LABEL)
        fail_at(elaborator->pool, name->span, "declare it with ': SYNC;'", "'%s' is not a label", name->name);
    struct rabbit_label *label = symbol->definition;
    if (label->rendezvous == NONE) {
        label->rendezvous = network->rendezvous.count;
        PUSH(elaborator->pool, &network->rendezvous, (struct rendezvous){0});
    }
    struct rendezvous *rendezvous = &network->rendezvous.items[label->rendezvous];
    if (rendezvous->parties.count == 0 || LAST(&rendezvous->parties).process != process)
        PUSH(elaborator->pool, &rendezvous->parties, (struct party){.process = process, .event = label->rendezvous});
    return label->rendezvous;
}

static uint32_t state_named(struct elaborator *elaborator, const struct rabbit_automaton *automaton,
                            const struct syntax *name) {
    const struct scope *states = scope_member(elaborator->scope, automaton->name->name)->members;
    const struct symbol *state = scope_member(states, name->name);
    struct spelling spelling = {.word = name->name};
    if (state)
        return (uint32_t)state->value;
    recovery_excuse(elaborator_recovery(elaborator), name->name);
    scope_offer_names(states, &spelling);
    fail_at(elaborator->pool, name->span, spelling_hint(elaborator->pool, &spelling, "declare it with STATE"),
            "'%s' has no state '%s'", automaton->name->name, name->name);
}

static void add_transition(struct elaborator *elaborator, const struct rabbit_transition *transition, struct edge edge,
                           uint32_t process) {
    struct pool *pool = elaborator->pool;
    term_vector guards = {0};
    term_vector stores = {0};
    if (transition->guard)
        PUSH(pool, &guards, rabbit_condition(elaborator, transition->guard, "a guard"));
    if (transition->update)
        split_update(elaborator, transition->update, &guards, &stores);
    FOR_EACH (clock, &transition->resets)
        PUSH(pool, &stores,
             simultaneous_store(elaborator, (*clock)->span, *clock, syntax_number(pool, (*clock)->span, 0)));
    if (transition->label) {
        edge.role = ROLE_PARTY;
        edge.event = join_label(elaborator, transition->label, process);
        const struct rabbit_label *label = elaborate_symbol(elaborator, transition->label)->definition;
        edge.label = label->name;
        edge.events = label->is_observed ? NULL : NEW(pool, name_vector);
    }
    edge.update = term_join(pool, transition->span, TERM_SEQUENCE, &stores);
    edge.ordinal = build_ordinal(elaborator->builder, edge.source, edge.target);
    build_edge(elaborator->builder, edge, term_join(pool, edge.guard_span, TERM_AND, &guards));
}

struct new_edge {
    struct elaborator *elaborator;
    const struct rabbit_automaton *automaton;
    const struct rabbit_state *source;
    const struct rabbit_transition *transition;
    uint32_t process;
};

static void add_edge(void *argument) {
    const struct new_edge *new = argument;
    const struct rabbit_transition *transition = new->transition;
    const struct edge edge = {
        .source = state_named(new->elaborator, new->automaton, new->source->name),
        .target = state_named(new->elaborator, new->automaton, transition->target),
        .span = transition->span,
        .guard_span = transition->guard ? transition->guard->span : (struct span){0},
        .sync_span = transition->sync_span,
        .update_span = transition->update_span,
    };
    add_transition(new->elaborator, transition, edge, new->process);
}

void rabbit_add_transitions(struct elaborator *elaborator, const struct rabbit_automaton *automaton, uint32_t process) {
    FOR_EACH (state, &automaton->states)
        FOR_EACH (transition, &state->transitions)
            elaborator_try(elaborator, transition, add_edge,
                           &(struct new_edge){elaborator, automaton, state, transition, process});
}
