#include "write/lower/flow.h"

#include "analysis/ranges.h"

void flow_init(struct flow *flow, struct variables *variables, const struct program *program, struct update *update,
               struct span span) {
    struct pool *pool = variables->pool;
    *flow = (struct flow){pool,
                          variables,
                          program,
                          update,
                          .here = {.code = update ? &update->code : NULL, .is_open = true},
                          .local_slots = {.pool = pool},
                          .local_names = {.pool = pool},
                          .span = span};
}

const struct expression *flow_checked(const struct flow *flow, const struct expression *expression) {
    enum { MOST_OPERATIONS = 10000000, COST_OF_A_STATEMENT = 4 };
    flow->variables->operations += expression->size + COST_OF_A_STATEMENT;
    if (flow->variables->operations > MOST_OPERATIONS)
        refuse_at(flow->pool, flow->span, "use smaller arrays, or give all their elements one initial value",
                  "with functions inlined, the copy passes the limit of %d operations here", MOST_OPERATIONS);
    if (expression->size > LARGEST_EXPRESSION)
        refuse_at(flow->pool, flow->span, "compute it in an update, and keep it in a variable",
                  "without its functions and tables, this has more than the limit of %d operations",
                  LARGEST_EXPRESSION);
    return expression;
}

static struct binding *binding_in(const struct way *way, uint32_t slot) {
    FOR_EACH (binding, &way->bindings)
        if (binding->slot == slot)
            return binding;
    return NULL;
}

static void bind_in(struct pool *pool, struct way *way, uint32_t slot, const struct expression *value) {
    struct binding *binding = binding_in(way, slot);
    if (binding)
        binding->value = value;
    else
        PUSH(pool, &way->bindings, (struct binding){slot, value});
}

const struct expression *flow_read(const struct flow *flow, uint32_t slot) {
    const struct binding *binding = binding_in(&flow->here, slot);
    return binding ? binding->value : make_constant(flow->pool, 0);
}

static const struct expression *local_value(struct pool *pool, uint32_t local, struct range range) {
    return make_expression(pool, (struct expression){EXPRESSION_LOCAL, .value = (int32_t)local, .range = range});
}

static const struct expression *new_local(struct flow *flow, const char *name, struct range range) {
    PUSH(flow->pool, &flow->update->locals, inner_name(flow->variables, name, &flow->local_names, false));
    return local_value(flow->pool, flow->update->locals.count - 1, range);
}

static const struct expression *local_of_slot(struct flow *flow, uint32_t slot, struct range range) {
    const uint32_t index = interner_add(&flow->local_slots, &slot, sizeof slot);
    if (index == flow->locals.count) {
        const char *name = slot == CHOSEN_SLOT ? NULL : flow->program->slots.items[slot].name;
        name = name && string_starts_with(name, "the ") ? name + strlen("the ") : name;
        PUSH(flow->pool, &flow->locals, (uint32_t)new_local(flow, name ? name : "value", range)->value);
    }
    return local_value(flow->pool, flow->locals.items[index], range);
}

static void assign_local(const struct flow *flow, struct sequence *code, const struct expression *local,
                         const struct expression *value) {
    if (!expression_equal(local, value))
        add_assignment(flow->pool, code, local, flow_checked(flow, value));
}

const struct expression *flow_keep(struct flow *flow, const struct expression *value) {
    if (!flow->update || !value || is_constant(value))
        return value;
    if (value->is_address) {
        struct expression address = *value;
        address.a = flow_keep(flow, value->a);
        address.b = flow_keep(flow, value->b);
        address.c = flow_keep(flow, value->c);
        return make_expression(flow->pool, address);
    }
    const struct expression *local = new_local(flow, "kept", value->range);
    assign_local(flow, flow->here.code, local, value);
    return local;
}

void flow_bind(struct flow *flow, uint32_t slot, const struct expression *value) {
    if (flow->update && !is_constant(value) && !value->is_address) {
        const struct expression *local = local_of_slot(flow, slot, value->range);
        assign_local(flow, flow->here.code, local, value);
        bind_in(flow->pool, &flow->here, slot, local);
    } else {
        bind_in(flow->pool, &flow->here, slot, flow_keep(flow, value));
    }
}

void flow_generalise(struct flow *flow, uint32_t slot) {
    const struct expression *value = flow_read(flow, slot);
    const struct range range = slot == CHOSEN_SLOT ? range_everything() : range_of_slot(flow->program, slot);
    const struct expression *local = local_of_slot(flow, slot, range.low <= range.high ? range : range_everything());
    if (value->is_address)
        return;
    assign_local(flow, flow->here.code, local, value);
    bind_in(flow->pool, &flow->here, slot, local);
}

struct way flow_copy_way(const struct flow *flow) {
    struct way way = flow->here;
    UNSHARE(flow->pool, &way.bindings);
    return way;
}

// A way that has not set the slot will not read it either, and nor will any once it has held different addresses.
static const struct expression *merged_value(struct flow *flow, const struct way *ways, uint32_t count, uint32_t slot) {
    const struct expression *value = NULL;
    struct range range = {INT32_MAX, INT32_MIN};
    bool differs = false;
    for (uint32_t i = count; i-- > 0;) {
        const struct binding *binding = binding_in(&ways[i], slot);
        if (!binding || (flow->update && value && (value->is_address || binding->value->is_address)))
            continue;
        differs |= value && value != binding->value && !(is_constant(value) && expression_equal(value, binding->value));
        range = range_join(range, binding->value->range);
        value = differs && !flow->update ? make_choice(flow->pool, ways[i].condition, binding->value, value)
                                         : binding->value;
    }
    if (!differs || !flow->update)
        return value;
    value = local_of_slot(flow, slot, range);
    for (uint32_t i = 0; i < count; i++)
        if (binding_in(&ways[i], slot) && !binding_in(&ways[i], slot)->value->is_address)
            assign_local(flow, ways[i].code, value, binding_in(&ways[i], slot)->value);
    return value;
}

// Goes on in the code of `from`, with the bindings of whichever way was taken.
static void merge(struct flow *flow, struct way *ways, uint32_t count, const struct way *from) {
    struct way merged = {.code = from->code, .condition = from->condition, .is_open = count > 0};
    for (uint32_t i = 0; i < count; i++)
        FOR_EACH (binding, &ways[i].bindings)
            if (!binding_in(&merged, binding->slot))
                bind_in(flow->pool, &merged, binding->slot, merged_value(flow, ways, count, binding->slot));
    for (uint32_t i = 0; i < count; i++)
        RELEASE(flow->pool, &ways[i].bindings);
    flow->here = merged;
}

struct fork flow_begin_fork(struct flow *flow, const struct expression *test) {
    struct fork fork = {flow_copy_way(flow), .statement.value = test, .exit_count = flow->frame->exits.count};
    if (flow->update)
        fork.statement = add_compound(flow->pool, flow->here.code, STATEMENT_IF, flow_checked(flow, test));
    flow->here.code = fork.statement.body;
    flow->here.condition = make_and(flow->pool, fork.before.condition, test);
    return fork;
}

void flow_otherwise(struct flow *flow, struct fork *fork) {
    fork->first = flow->here;
    fork->first.condition = fork->statement.value;
    flow->here = fork->before;
    flow->here.code = fork->statement.otherwise;
    flow->here.condition = make_and(flow->pool, fork->before.condition, make_not(flow->pool, fork->statement.value));
}

void flow_continue_unless_left(struct flow *flow) {
    if (flow->update)
        flow->here.code =
            add_compound(flow->pool, flow->here.code, STATEMENT_IF, make_not(flow->pool, flow->frame->has_left)).body;
}

void flow_end_fork(struct flow *flow, struct fork *fork) {
    if (fork->first.is_open && flow->here.is_open) {
        merge(flow, (struct way[]){fork->first, flow->here}, 2, &fork->before);
        if (flow->frame->exits.count > fork->exit_count)
            flow_continue_unless_left(flow);
        return;
    }
    flow->here = fork->first.is_open ? fork->first : flow->here;
    flow->here.condition = fork->before.condition;
}

void flow_enter(struct flow *flow, struct frame_of_call *frame) {
    *frame = (struct frame_of_call){.entry = flow->here, .caller = flow->frame};
    flow->frame = frame;
    flow->here.condition = make_constant(flow->pool, 1);
    if (!flow->update)
        return;
    frame->has_left = new_local(flow, "has_left", (struct range){0, 1});
    assign_local(flow, flow->here.code, frame->has_left, make_constant(flow->pool, 0));
}

const struct expression *flow_return(struct flow *flow) {
    struct frame_of_call *frame = flow->frame;
    const struct expression *failure = make_constant(flow->pool, 0);
    uint32_t count = 0;
    if (flow->here.is_open)
        PUSH(flow->pool, &frame->exits, flow->here);
    for (uint32_t i = frame->exits.count; i-- > 0;) {
        const struct way *exit = &frame->exits.items[i];
        // Where the last exit has a condition, that must hold.
        if (i + 1 == frame->exits.count)
            failure = make_constant(flow->pool, exit->fails);
        else if (exit->fails || !is_false(failure))
            failure = make_choice(flow->pool, exit->condition, make_constant(flow->pool, exit->fails), failure);
    }
    FOR_EACH (exit, &frame->exits)
        if (!exit->fails)
            frame->exits.items[count++] = *exit;
    merge(flow, frame->exits.items, count, &frame->entry);
    flow->here.is_open |= !flow->update;
    flow->frame = frame->caller;
    RELEASE(flow->pool, &frame->exits);
    return failure;
}

void flow_leave(struct flow *flow) {
    if (flow->update)
        assign_local(flow, flow->here.code, flow->frame->has_left, make_constant(flow->pool, 1));
    PUSH(flow->pool, &flow->frame->exits, flow_copy_way(flow));
    flow->here.is_open = false;
}

void flow_fail_if(struct flow *flow, const struct expression *condition) {
    struct pool *pool = flow->pool;
    if (is_false(condition) || !flow->here.is_open)
        return;
    if (flow->update) {
        struct sequence *code = flow->here.code;
        if (!is_true(condition))
            code = add_compound(pool, code, STATEMENT_IF, flow_checked(flow, condition)).body;
        add_assignment(pool, code, flow->variables->error, make_constant(pool, 0));
    } else {
        PUSH(pool, &flow->frame->exits,
             (struct way){.condition = make_and(pool, flow->here.condition, condition), .fails = true});
    }
    flow->here.is_open = !is_true(condition);
}

// The languages in which a step can be disabled have no functions, so to leave the frame is to leave the update.
void flow_block_if(struct flow *flow, const struct expression *condition) {
    if (is_false(condition) || !flow->here.is_open)
        return;
    struct fork fork = flow_begin_fork(flow, condition);
    add_assignment(flow->pool, flow->here.code, variable_value(flow->variables, flow->variables->blocked, NULL),
                   make_constant(flow->pool, 1));
    flow_leave(flow);
    flow_otherwise(flow, &fork);
    flow_end_fork(flow, &fork);
}
