#include "write/flat/starts.h"

#include "write/lower/clauses.h"
#include "write/lower/lower.h"

enum { MOST_CHOICES = 2000 };

bool starts_need_helper(const struct network *network) {
    return network->starts.count > 1 || network->starts.items[0].clock_term;
}

static struct span span_of_start(const struct network *network, const struct start *start) {
    if (network->clock_starts.count)
        return network->clock_starts.items[0].value->span;
    return start->clock_term && start->clock_term->span.source ? start->clock_term->span
                                                               : network->locations.items[0].span;
}

// Narrows the values of a clock by a constraint of the start, if that is on this clock alone.
static void narrow(struct range *values, const struct expression *bound) {
    if (bound->kind != EXPRESSION_BOUND || !is_constant(bound->a) || bound->operation != TERM_LESS_EQUAL)
        return;
    if (!bound->other)
        values[bound->value].high = min32(values[bound->value].high, bound->a->value);
    if (!bound->value)
        values[bound->other].low = max32(values[bound->other].low, -bound->a->value);
}

// Adds the assignments that give the clocks their values. Returns false if the conjunction has no solution.
static bool set_clocks(struct flat *flat, const expression_vector *conjunction, struct span span,
                       struct sequence *code) {
    const name_vector *clocks = &flat->network->clocks;
    struct range *values = NEW_ARRAY(flat->pool, struct range, clocks->count);
    for (uint32_t clock = 1; clock < clocks->count; clock++)
        values[clock].high = INT32_MAX;
    FOR_EACH (bound, conjunction)
        narrow(values, *bound);
    for (uint32_t clock = 1; clock < clocks->count; clock++) {
        if (values[clock].low < values[clock].high)
            refuse_at(flat->pool, span, "give the clock one value",
                      "the clock '%s' can start with any of many values, which only RED and Rabbit can express",
                      clocks->items[clock]);
        if (values[clock].low)
            PUSH(flat->pool, &code->statements,
                 (struct statement){STATEMENT_CLOCK, .value = make_constant(flat->pool, values[clock].low), clock});
    }
    FOR_EACH (next, conjunction) {
        const struct expression *bound = *next;
        if (bound->kind != EXPRESSION_BOUND || !is_constant(bound->a))
            refuse_at(flat->pool, span, "give each clock a number", "this initial condition cannot be converted");
        if (values[bound->value].low - values[bound->other].low + (bound->operation == TERM_LESS) > bound->a->value)
            return false;
    }
    return true;
}

static void add_choice(struct flat *flat, const struct start *start, struct update *update) {
    const struct network *network = flat->network;
    const uint32_t event = flat_add_event(flat, "start");
    struct flat_sync sync = {.is_always_ready = true};
    FOR_EACH (slot, &network->variables) {
        const struct expression *target = variable_of_slot(&flat->variables, *slot);
        const int32_t value = state_value(network, start->state, *slot);
        if (value != flat->variables.all.items[target->value].initial)
            add_assignment(flat->pool, &update->code, target, make_constant(flat->pool, value));
    }
    flat_add_edge(flat, flat->starter, (struct flat_edge){STARTER_CHOOSING, STARTER_DONE, event, .update = update});
    flat_add_party(flat, &sync, flat->starter, event, false);
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const uint32_t target =
            state_location(network, start->state, process) - network->processes.items[process].first_location;
        flat_add_edge(flat, process,
                      (struct flat_edge){flat->processes.items[process].initial, target, .event = event});
        flat_add_party(flat, &sync, process, event, false);
    }
    PUSH(flat->pool, &flat->syncs, sync);
}

void starts_add_helper(struct flat *flat) {
    const struct network *network = flat->network;
    struct interner names = {.pool = flat->pool};
    if (network->starts.count > MOST_CHOICES)
        refuse_at(flat->pool, span_of_start(network, network->starts.items), "give more of the variables a value",
                  "the model has %u initial states, and the limit for a copy is %d", network->starts.count,
                  MOST_CHOICES);
    flat->starter = flat_add_helper(flat, "Start", "Chooses one of the model's initial states.");
    flat_add_location(flat, flat->starter, inner_name(&flat->variables, "choosing", &names, false), URGENCY_COMMITTED);
    flat_add_location(flat, flat->starter, inner_name(&flat->variables, "done", &names, false), URGENCY_NONE);
    FOR_EACH (start, &network->starts) {
        if (!start->clock_term) {
            add_choice(flat, start, NEW(flat->pool, struct update));
            continue;
        }
        const struct span span = span_of_start(network, start);
        const conjunction_vector alternatives = guard_alternatives(
            flat->pool, lower_condition(&flat->variables, &network->program, start->clock_term), span);
        FOR_EACH (conjunction, &alternatives) {
            struct update *update = NEW(flat->pool, struct update);
            if (set_clocks(flat, conjunction, span, &update->code))
                add_choice(flat, start, update);
        }
    }
}
