// Declarations outside functions, and initialisers.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

void elaborate_scalars(struct elaborator *elaborator, const struct type *type, struct value source,
                       term_vector *values) {
    struct pool *pool = elaborator->pool;
    if (type_is_scalar(type)) {
        const struct term *term = value_integer(elaborator, source);
        PUSH(pool, values, type->kind == TYPE_BOOLEAN ? term_truth(pool, term) : term);
        return;
    }
    if (!type_same_shape(type, source.type))
        fail_at(pool, source.span, "list its values in braces", "expected %s of the declared shape",
                type_description(type));
    for (uint32_t offset = 0; offset < type->size; offset++) {
        const struct term *step = term_constant(pool, source.span, (int32_t)offset);
        PUSH(pool, values,
             program_load(elaborator->program, source.span,
                          term_binary(pool, source.span, TERM_ADD, source.term, step)));
    }
}

static const struct syntax *part_at(struct elaborator *elaborator, const struct type *type, const struct syntax *list,
                                    uint32_t index) {
    const struct syntax *part = list->list.items[index];
    if (part->kind != SYNTAX_FIELD)
        return part;
    if (type->kind != TYPE_RECORD || !string_equal(part->name, type->fields.items[index].name))
        fail_at(elaborator->pool, part->span, "list the fields of a struct in the order of their declaration",
                "there is no field '%s' at this place", part->name);
    return part->a;
}

void elaborate_initialiser(struct elaborator *elaborator, const struct type *type, const struct syntax *initialiser,
                           term_vector *values) {
    if (initialiser->kind != SYNTAX_LIST) {
        elaborate_scalars(elaborator, type, elaborate_value(elaborator, initialiser), values);
        return;
    }
    const uint32_t parts = type->kind == TYPE_ARRAY ? type->size / type->element->size : type->fields.count;
    if (initialiser->list.count != parts)
        fail_at(elaborator->pool, initialiser->span, parts ? "give one value for each element" : "remove the braces",
                "expected %u value%s here, but found a list of %u", parts ? parts : 1, parts > 1 ? "s" : "",
                initialiser->list.count);
    for (uint32_t i = 0; i < parts; i++)
        elaborate_initialiser(elaborator, type->kind == TYPE_ARRAY ? type->element : type->fields.items[i].type,
                              part_at(elaborator, type, initialiser, i), values);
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

void elaborate_define(struct elaborator *elaborator, const struct syntax *declaration, const struct type *type,
                      const term_vector *values) {
    struct pool *pool = elaborator->pool;
    int32_t *initial = values->count ? NEW_ARRAY(pool, int32_t, values->count) : NULL;
    for (uint32_t i = 0; initial && i < values->count; i++)
        initial[i] = elaborate_evaluate(elaborator, values->items[i]);
    if (type->constant && !initial)
        fail_at(pool, declaration->span, "add '= value'", "the constant '%s' has no value", declaration->name);
    if (type->constant && type_is_scalar(type)) {
        define_constant(elaborator, declaration, type, initial[0]);
        return;
    }
    const char *name = string_format(pool, "%s%s", elaborator->prefix, declaration->name);
    const enum storage storage = type->constant ? STORAGE_CONSTANT : STORAGE_STATE;
    const uint32_t first = build_variable(elaborator->builder, declaration->span, name, type, storage, initial);
    scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                 .kind = SYMBOL_VARIABLE,
                                                 .value = (int32_t)first,
                                                 .type = type,
                                                 .span = declaration->span});
}

static void declare_variable(struct elaborator *elaborator, const struct syntax *declaration) {
    const struct type *type = elaborate_declared_type(elaborator, declaration);
    const enum type_kind base = type_base(type)->kind;
    term_vector values = {0};
    if (declaration->b && base == TYPE_CLOCK) {
        if (declaration->b->kind == SYNTAX_LIST || elaborate_constant(elaborator, declaration->b) != 0)
            refuse_at(elaborator->pool, declaration->b->span, "set it on a first edge, from a committed location",
                      "clocks start at 0");
    } else if (declaration->b && base == TYPE_CHANNEL) {
        fail_at(elaborator->pool, declaration->b->span, "remove the initialiser", "a channel has no value");
    } else if (declaration->b) {
        elaborator->pure = "an initialiser";
        elaborate_initialiser(elaborator, type, declaration->b, &values);
        elaborator->pure = NULL;
    }
    elaborate_define(elaborator, declaration, type, &values);
    RELEASE(elaborator->pool, &values);
}

// A range may be empty as long as nothing uses its name, as when a constant asks for no faulty processes.
static const struct type *type_to_name(struct elaborator *elaborator, const struct syntax *declaration) {
    const bool is_range = declaration->a->kind == SYNTAX_TYPE_RANGE && declaration->list.count == 0;
    const struct range range = is_range ? elaborate_domain(elaborator, declaration->a) : (struct range){0};
    return range.low > range.high ? type_range(elaborator->pool, range)
                                  : elaborate_declared_type(elaborator, declaration);
}

void elaborate_declaration(struct elaborator *elaborator, const struct syntax *declaration) {
    if (declaration->kind == SYNTAX_FUNCTION)
        elaborate_function(elaborator, declaration);
    else if (declaration->kind == SYNTAX_VARIABLE)
        declare_variable(elaborator, declaration);
    else
        scope_add(elaborator->scope, (struct symbol){.name = declaration->name,
                                                     .kind = SYMBOL_TYPE,
                                                     .span = declaration->span,
                                                     .type = type_to_name(elaborator, declaration)});
}
