#include "write/lower/memory.h"

#include "analysis/ranges.h"

static const struct expression *load_slot(void *context, int32_t address) {
    const struct flow *flow = context;
    const struct variables *variables = flow->variables;
    const uint32_t index = (uint32_t)address;
    const struct slot *slot = &flow->program->slots.items[index];
    if (slot->real) // in a struct that is copied
        return make_constant(flow->pool, 0);
    if (slot->storage == STORAGE_CONSTANT)
        return make_constant(flow->pool, slot->initial);
    if (slot->storage == STORAGE_SCRATCH)
        return flow_read(flow, index);
    const uint32_t process = variables->all.items[variables->of_slot[index]].process;
    if (process != NONE)
        return make_with_number(flow->pool, TERM_ADD, variable_of_slot(variables, index),
                                (int32_t)variables->network->processes.items[process].first_location);
    return make_narrowed(flow->pool, variable_of_slot(variables, index), range_of_slot(flow->program, index));
}

const struct expression *memory_load(struct flow *flow, struct address address) {
    uint32_t slot = 0;
    const struct expression *element = address_element(flow->variables, address, &slot);
    if (element)
        return make_narrowed(flow->pool, element, range_of_slot(flow->program, slot));
    return address_table(flow->variables, address, load_slot, flow);
}

static const struct expression *checked_value(struct flow *flow, uint32_t slot, const struct expression *value) {
    const struct range range = flow->program->slots.items[slot].range;
    if (value->is_address)
        return value;
    const struct expression *outside = make_not(flow->pool, make_in_range(flow->pool, value, range));
    (flow->program->range_disables && flow->update ? flow_block_if : flow_fail_if)(flow, outside);
    return make_narrowed(flow->pool, value, range);
}

// `target` is NULL for the slot itself.
static void store_slot(struct flow *flow, uint32_t slot, const struct expression *target,
                       const struct expression *value, struct span span) {
    value = checked_value(flow, slot, value);
    if (!flow->here.is_open || flow->program->slots.items[slot].real)
        return;
    if (flow->program->slots.items[slot].storage == STORAGE_SCRATCH)
        flow_bind(flow, slot, value);
    else if (!flow->update)
        refuse_at(flow->pool, span, "assign it in an update", "a condition that changes '%s' cannot be converted",
                  flow->program->slots.items[slot].name);
    else
        add_assignment(flow->pool, flow->here.code,
                       flow_checked(flow, target ? target : variable_of_slot(flow->variables, slot)),
                       flow_checked(flow, value));
}

struct store {
    const struct expression *value;
    struct span span;
    const struct address *source; // of a clock
    uint32_t clock;
};

typedef void case_action(struct flow *flow, uint32_t address, struct store store);

// The cases follow one another, so what one assigns must not change the conditions of the others.
static void for_each_case(struct flow *flow, struct address address, case_action *act, struct store store) {
    if (is_constant(address.base)) {
        act(flow, (uint32_t)(address.base->value + address.offset), store);
        return;
    }
    if (address.base->is_address)
        address.base = flow_keep(flow, address.base);
    const address_case_vector cases = address_cases(flow->variables, address);
    FOR_EACH (one, &cases)
        one->condition = address.base->is_address ? one->condition : flow_keep(flow, one->condition);
    store.value = store.value->size > 1 ? flow_keep(flow, store.value) : store.value;
    for (uint32_t i = 0; i < cases.count && flow->here.is_open; i++) {
        if (cases.items[i].address == NONE) {
            flow_fail_if(flow, cases.items[i].condition);
            continue;
        }
        struct fork fork = flow_begin_fork(flow, cases.items[i].condition);
        act(flow, cases.items[i].address, store);
        flow_otherwise(flow, &fork);
        flow_end_fork(flow, &fork);
    }
}

static void store_case(struct flow *flow, uint32_t slot, struct store store) {
    store_slot(flow, slot, NULL, store.value, store.span);
}

void memory_store(struct flow *flow, struct address address, const struct expression *value) {
    uint32_t slot = 0;
    const struct expression *element = address_element(flow->variables, address, &slot);
    if (element)
        store_slot(flow, slot, element, value, address.span);
    else
        for_each_case(flow, address, store_case, (struct store){value, address.span, .source = NULL});
}

static void set_from_source(struct flow *flow, uint32_t source, struct store store) {
    PUSH(flow->pool, &flow->here.code->statements,
         (struct statement){STATEMENT_CLOCK, .value = flow_checked(flow, store.value), store.clock, source});
}

static void set_clock(struct flow *flow, uint32_t clock, struct store store) {
    store.clock = clock;
    for_each_case(flow, *store.source, set_from_source, store);
}

void memory_set_clock(struct flow *flow, struct address clock, struct address source, const struct expression *offset) {
    if (!flow->update)
        refuse_at(flow->pool, clock.span, "set it in an update", "a condition that sets a clock cannot be converted");
    for_each_case(flow, clock, set_clock, (struct store){offset, clock.span, .source = &source});
}

void simultaneous_store(struct flow *flow, struct simultaneous *all, uint32_t slot, const struct expression *value) {
    const struct expression *target = variable_of_slot(flow->variables, slot);
    FOR_EACH (earlier, &all->assignments.statements) {
        if (expression_equal(earlier->target, target)) {
            flow_block_if(flow, make_binary(flow->pool, TERM_UNEQUAL, earlier->value, value));
            return;
        }
    }
    add_assignment(flow->pool, &all->assignments, target, checked_value(flow, slot, flow_checked(flow, value)));
}

void simultaneous_set_clock(struct flow *flow, struct simultaneous *all, struct statement set, struct span span) {
    FOR_EACH (earlier, &all->assignments.statements) {
        if (earlier->kind == STATEMENT_CLOCK && earlier->clock == set.clock) {
            flow_block_if(flow, earlier->source != set.source
                                    ? make_constant(flow->pool, 1)
                                    : make_binary(flow->pool, TERM_UNEQUAL, earlier->value, set.value));
            return;
        }
    }
    uint32_t place = all->assignments.statements.count;
    for (uint32_t i = place; set.source && i-- > 0;)
        place = all->assignments.statements.items[i].clock == set.source ? i : place;
    PUSH(flow->pool, &all->assignments.statements, set);
    // A copy must come before its source changes, and after its own clock has been copied.
    for (uint32_t i = all->assignments.statements.count - 1; i > place; i--) {
        struct statement *later = &all->assignments.statements.items[i];
        *later = later[-1];
        later[-1] = set;
        if (later->source == set.clock)
            refuse_at(flow->pool, span, "copy one of them in a step of its own",
                      "clocks that are copied to each other at once cannot be converted");
    }
}

void simultaneous_finish(struct flow *flow, const struct simultaneous *all) {
    struct accesses earlier = no_accesses(flow->pool);
    FOR_EACH (assignment, &all->assignments.statements) {
        struct accesses own = no_accesses(flow->pool);
        note_reads(&own, assignment->value);
        if (sets_meet(&own.reads, &earlier.writes))
            assignment->value = flow_keep(flow, assignment->value);
        note_statement(&earlier, assignment);
    }
    FOR_EACH (assignment, &all->assignments.statements)
        PUSH(flow->pool, &flow->here.code->statements, *assignment);
}
