// Declarations outside functions, and initialisers.
#include "base/text.h"
#include "code/real.h"
#include "model/annotations.h"
#include "read/elaborate/elaborate.h"

#include <ctype.h>

// The initialisers of a struct's fields, in the order of the fields. One without a name follows the one before it.
static const struct syntax *const *order_parts(struct elaborator *elaborator, const struct type *type,
                                               const struct syntax *list) {
    struct pool *pool = elaborator->pool;
    const struct syntax **parts = NEW_ARRAY(pool, const struct syntax *, list->list.count);
    uint32_t index = 0;
    FOR_EACH (item, &list->list) {
        const struct syntax *part = *item;
        if (part->kind == SYNTAX_FIELD) {
            for (index = 0; index < type->fields.count && !string_equal(type->fields.items[index].name, part->name);)
                index++;
            if (index == type->fields.count)
                fail_at(pool, part->span, "name a field of the struct", "there is no field '%s' here", part->name);
        }
        if (index == list->list.count || parts[index])
            fail_at(pool, part->span, "give each field one value", "this value has no field left to go to");
        parts[index++] = part->kind == SYNTAX_FIELD ? part->a : part;
    }
    return parts;
}

void elaborate_initialiser(struct elaborator *elaborator, const struct type *type, const struct syntax *initialiser,
                           value_vector *leaves) {
    if (initialiser->kind != SYNTAX_LIST) {
        const struct value source = elaborate_value(elaborator, initialiser);
        elaborate_check_shape(elaborator, type, source);
        value_leaves(elaborator, source, leaves);
        return;
    }
    const uint32_t count = type_length(type);
    if (initialiser->list.count != count)
        fail_at(elaborator->pool, initialiser->span, count ? "give one value for each element" : "remove the braces",
                "expected %u value%s here, but found a list of %u", count ? count : 1, count > 1 ? "s" : "",
                initialiser->list.count);
    const struct syntax *const *parts = order_parts(elaborator, type, initialiser);
    for (uint32_t i = 0; i < count; i++)
        elaborate_initialiser(elaborator, type->kind == TYPE_ARRAY ? type->element : type->fields.items[i].type,
                              parts[i], leaves);
}

// The first values of a variable, as they are worked out leaf by leaf.
struct starting {
    const struct value *leaf; // the next
    VECTOR(int32_t) slots;
    uint32_t clock;                 // the number of the next
    VECTOR(struct open_start) open; // counted from the first slot
};

static bool may_read_state(const struct program *program, const struct term *term) {
    if (!term)
        return false;
    const struct term *address = term->kind == TERM_LOAD ? term->a : term->kind == TERM_COPY ? term->b : NULL;
    while (address && address->kind == TERM_INDEX)
        address = address->a;
    if (address && (!term_is_constant(address) || program->slots.items[address->value].storage == STORAGE_STATE))
        return true;
    return (term->kind == TERM_CALL && may_read_state(program, term->routine->body)) ||
           may_read_state(program, term->a) || may_read_state(program, term->b) || may_read_state(program, term->c);
}

// Evaluates a term into `slots`, or returns false if only a run can tell its value. A double is then unknown. For an
// integer the slot stays as it is, and no symbolic query can be answered.
static bool evaluate_start(struct elaborator *elaborator, const struct term *term, int32_t slots[2]) {
    struct machine *machine = &elaborator->machine;
    if (term_is_constant(term) || term->kind == TERM_REAL_CONSTANT) {
        slots[0] = term->value;
        if (term->real)
            real_to_slots(term->number, slots);
        return true;
    }
    if (elaborator->obstacle && may_read_state(elaborator->program, term)) { // which may be an open start
        if (term->real)
            real_to_slots(real_unknown(), slots);
        return false;
    }
    term_vector steps = {0};
    const struct type *type = term->real ? &type_real : &type_wide_integer;
    const struct value kept = elaborate_copy(elaborator, type, value_plain(type, term, term->span), &steps);
    const uint32_t entry = compile_value(elaborator->program, steps.items[0]);
    machine_catch_up(machine);
    if (machine_run(machine, entry) != OUTCOME_FAULT) {
        memcpy(slots, &machine->memory.items[kept.term->value], type->size * sizeof *slots);
        return !term->real || !real_is_unknown(real_from_slots(slots));
    }
    if (!evaluation_fault_is_unsupported(elaborator->program, machine->fault))
        machine_raise(machine, machine->fault);
    if (term->real)
        real_to_slots(real_unknown(), slots);
    else
        elaborator->obstacle =
            term_unsupported(elaborator->pool, term->span, "an initial value that is random or external");
    return false;
}

static void start_clock(struct elaborator *elaborator, uint32_t clock, struct value leaf) {
    struct pool *pool = elaborator->pool;
    int32_t slots[2] = {0};
    const bool whole = type_is_scalar(leaf.type);
    const struct term *value = whole ? value_integer(elaborator, leaf) : value_real(elaborator, leaf);
    const bool known = evaluate_start(elaborator, value, slots);
    const double start = whole ? slots[0] : real_from_slots(slots);
    if (known)
        value = whole ? term_constant(pool, leaf.span, slots[0]) : real_constant(pool, leaf.span, start);
    if (!known || start != 0)
        PUSH(pool, &elaborator->builder->network->clock_starts,
             (struct clock_start){clock, known ? value : real_from_integer(pool, value)});
}

static void start_leaf(struct elaborator *elaborator, const struct type *type, struct starting *starting) {
    struct pool *pool = elaborator->pool;
    struct value leaf = *starting->leaf++;
    if (type->kind == TYPE_CHANNEL)
        fail_at(pool, leaf.span, "remove the initialiser", "a channel has no value");
    if (type->kind == TYPE_CLOCK) {
        start_clock(elaborator, starting->clock++, leaf);
        return;
    }
    if (type->kind == TYPE_STRING && leaf.type->kind != TYPE_STRING)
        fail_at(pool, leaf.span, "put it in double quotes", "expected a string, but this is %s",
                type_description(leaf.type));
    leaf.type = type->kind == TYPE_STRING ? &type_wide_integer : leaf.type;
    int32_t slots[2] = {min32(max32(type->range.low, 1), type->range.high)};
    const struct term *value = type->kind == TYPE_REAL ? value_real(elaborator, leaf) : value_integer(elaborator, leaf);
    if (!evaluate_start(elaborator, value, slots))
        PUSH(pool, &starting->open, (struct open_start){starting->slots.count, value});
    for (uint32_t i = 0; i < type->size; i++)
        PUSH(pool, &starting->slots, type->kind == TYPE_BOOLEAN ? slots[i] != 0 : slots[i]);
}

static void start_leaves(struct elaborator *elaborator, const struct type *type, struct starting *starting) {
    if (!type_is_aggregate(type))
        start_leaf(elaborator, type, starting);
    for (uint32_t i = 0; i < type_length(type); i++)
        start_leaves(elaborator, type->kind == TYPE_ARRAY ? type->element : type->fields.items[i].type, starting);
}

static void define_constant(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type,
                            int32_t value) {
    if (elaborator->builder && elaborator->scope == elaborator->builder->network->scope)
        value = build_parameter(elaborator->builder, declaration->name, value);
    if (value < type->range.low || value > type->range.high)
        fail_at(elaborator->pool, declaration->span, "give it a value in its range",
                "%s is %d, outside its range [%d,%d]", declaration->name, value, type->range.low, type->range.high);
    elaborator_bind(elaborator, declaration->span, declaration->name, value)->type = type;
}

// For analysis/value_names.h, to which all the slots of a variable are alike.
static void note_named_starts(struct network *network, uint32_t slot, const value_vector *leaves) {
    const struct term *last = NULL;
    FOR_EACH (leaf, leaves) {
        const struct term *term = leaf->term;
        if (leaf->category != VALUE_PLAIN || !term_is_constant(term) || !term->span.source ||
            !isalpha((unsigned char)term->span.source->text[term->span.offset]) || (last && last->value == term->value))
            continue;
        PUSH(network->pool, &network->named_starts, (struct named_start){slot, term});
        last = term;
    }
}

void elaborate_define(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type,
                      const value_vector *leaves) {
    struct pool *pool = elaborator->pool;
    struct network *network = elaborator->builder->network;
    struct starting starting = {.leaf = leaves->items, .clock = network->clocks.count};
    if (leaves->count > 0)
        start_leaves(elaborator, type, &starting);
    else if (type->constant)
        fail_at(pool, declaration->span, "add '= value'", "the constant '%s' has no value", declaration->name);
    const bool constant = type->constant && starting.open.count == 0;
    if (constant && type_is_scalar(type) && starting.slots.count) {
        define_constant(elaborator, declaration, type, starting.slots.items[0]);
        return;
    }
    struct symbol symbol = {declaration->name,
                            SYMBOL_VARIABLE,
                            .type = type,
                            .read_only = type->constant,
                            .span = declaration->span,
                            .embedded = {(int32_t)network->clocks.count, (int32_t)network->channels.count}};
    const char *name = string_format(pool, "%s%s", elaborator->prefix, declaration->name);
    const enum storage storage = constant ? STORAGE_CONSTANT : STORAGE_STATE;
    symbol.value =
        (int32_t)build_variable(elaborator->builder, declaration->span, name, type, storage, starting.slots.items);
    scope_add(elaborator->scope, symbol);
    if (!constant && type_base(type)->kind == TYPE_INTEGER)
        note_named_starts(network, (uint32_t)symbol.value, leaves);
    FOR_EACH (open, &starting.open)
        PUSH(pool, &annotations_of(network)->open_starts,
             (struct open_start){(uint32_t)symbol.value + open->slot, open->value});
    RELEASE(pool, &starting.slots);
}

static void declare_variable(struct elaborator *elaborator, const struct syntax *declaration) {
    const struct type *type = elaborate_declared_type(elaborator, declaration);
    const uint32_t reads = elaborator->variable_reads;
    value_vector leaves = {0};
    if (declaration->b) {
        elaborator->pure = "an initialiser";
        elaborate_initialiser(elaborator, type, declaration->b, &leaves);
        elaborator->pure = NULL;
        const struct annotations *annotations = elaborator->builder->network->annotations;
        const bool open = annotations && annotations->open_starts.count > 0; // such constants count as variables
        if (reads != elaborator->variable_reads && !open)
            elaborator_note_departure(elaborator, declaration->b->span,
                                      "use numbers and names that are declared 'const'",
                                      "an initialiser that reads a variable");
    }
    elaborate_define(elaborator, declaration, type, &leaves);
    RELEASE(elaborator->pool, &leaves);
}

// A range may be empty as long as nothing uses its name, as when a constant asks for no faulty processes.
static const struct type *type_to_name(struct elaborator *elaborator, const struct syntax *declaration) {
    const bool is_range = declaration->a->kind == SYNTAX_TYPE_RANGE && declaration->list.count == 0;
    const struct range range = is_range ? elaborate_domain(elaborator, declaration->a) : (struct range){0};
    return range.low > range.high ? type_range(elaborator->pool, range)
                                  : elaborate_declared_type(elaborator, declaration);
}

static const struct term *declare(struct elaborator *elaborator, const struct syntax *declaration) {
    if (declaration->kind == SYNTAX_FUNCTION)
        elaborate_function(elaborator, declaration);
    else if (declaration->kind == SYNTAX_VARIABLE)
        declare_variable(elaborator, declaration);
    else
        scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                     .kind = SYMBOL_TYPE,
                                                     .span = declaration->span,
                                                     .type = type_to_name(elaborator, declaration)});
    return NULL;
}

void elaborate_declaration(struct elaborator *elaborator, const struct syntax *declaration) {
    elaborate_or_skip(elaborator, declare, declaration);
}
