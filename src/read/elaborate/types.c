// Types, and the constants in them.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

int32_t elaborate_evaluate(struct elaborator *elaborator, const struct term *term) {
    if (term_is_constant(term))
        return term->value;
    const uint32_t entry = compile_value(elaborator->program, term);
    machine_catch_up(&elaborator->machine);
    return machine_evaluate(&elaborator->machine, entry);
}

int32_t elaborate_constant(struct elaborator *elaborator, const struct syntax *syntax) {
    const uint32_t reads = elaborator->variable_reads;
    const struct term *term = elaborate_integer(elaborator, syntax);
    // Past an obstacle a constant may have no known value. Any will do, since the model cannot run.
    if (!term_is_constant(term) && reads != elaborator->variable_reads && !elaborator->obstacle)
        fail_at(elaborator->pool, syntax->span, "use numbers and names that are declared 'const'",
                "this must be a constant");
    elaborator->obstructs_runs |= !term_is_constant(term) && reads != elaborator->variable_reads;
    return elaborate_evaluate(elaborator, term);
}

static const struct type *named_type(struct elaborator *elaborator, const struct syntax *syntax) {
    static const struct type channel = {.kind = TYPE_CHANNEL, .size = 1};
    static const struct {
        const char *name;
        const struct type *type;
    } built_in[] = {{"int", &type_integer}, {"bool", &type_boolean}, {"double", &type_real}, {"string", &type_string},
                    {"clock", &type_clock}, {"chan", &channel},      {"void", &type_void}};
    const struct symbol *symbol = scope_find(elaborator->scope, syntax->name);
    if (symbol && symbol->kind == SYMBOL_TYPE)
        return symbol->type;
    if (symbol && symbol->kind == SYMBOL_BROKEN)
        recovery_abandon(elaborator->pool);
    struct spelling spelling = {.word = syntax->name};
    for (uint32_t i = 0; i < COUNT_OF(built_in); i++) {
        if (string_equal(syntax->name, built_in[i].name))
            return built_in[i].type == &type_integer && (syntax->flags & FLAG_CONSTANT) ? &type_wide_integer
                                                                                        : built_in[i].type;
        spelling_offer(&spelling, built_in[i].name);
    }
    recovery_excuse(elaborator_recovery(elaborator), syntax->name);
    for (const struct scope *scope = elaborator->scope; scope; scope = scope->parent)
        FOR_EACH (candidate, &scope->symbols)
            if ((*candidate)->kind == SYMBOL_TYPE)
                spelling_offer(&spelling, (*candidate)->name);
    fail_at(elaborator->pool, syntax->span,
            spelling_hint(elaborator->pool, &spelling, "declare it with 'typedef' first"), "unknown type '%s'",
            syntax->name);
}

static void add_field(struct elaborator *elaborator, struct type *record, const struct syntax *declared) {
    struct pool *pool = elaborator->pool;
    if (declared->kind != SYNTAX_VARIABLE || declared->b)
        fail_at(pool, declared->span, "initialise the struct as a whole, with braces",
                "a field is just a type and a name");
    const struct type *type = elaborate_declared_type(elaborator, declared);
    if (type_base(type)->kind == TYPE_CHANNEL)
        elaborator_note_departure(elaborator, declared->span, "declare it outside the struct", "a channel in a struct");
    if (type->constant)
        elaborator_note_departure(elaborator, declared->span, "make the whole struct constant", "a constant field");
    FOR_EACH (earlier, &record->fields)
        if (string_equal(earlier->name, declared->name))
            fail_at(pool, declared->span, "rename one of them", "the field '%s' is declared twice", declared->name);
    type_add_field(pool, declared->span, record, declared->name, type);
}

static struct range range_of_type(struct elaborator *elaborator, const struct syntax *syntax) {
    const int32_t first = elaborate_constant(elaborator, syntax->a);
    if (syntax->kind == SYNTAX_TYPE_SCALAR)
        return (struct range){0, max32(first, 0) - 1};
    return (struct range){first, elaborate_constant(elaborator, syntax->b)};
}

static const struct type *bare_type(struct elaborator *elaborator, const struct syntax *syntax) {
    if (syntax->kind == SYNTAX_TYPE_NAME || syntax->kind == SYNTAX_NAME)
        return named_type(elaborator, syntax);
    if (syntax->kind == SYNTAX_TYPE_STRUCT) {
        struct type record = {.kind = TYPE_RECORD};
        FOR_EACH (field, &syntax->list)
            add_field(elaborator, &record, *field);
        return pool_copy(elaborator->pool, &record, sizeof record);
    }
    struct type type = *type_range(elaborator->pool, range_of_type(elaborator, syntax));
    type.scalar_set = syntax->kind == SYNTAX_TYPE_SCALAR ? syntax : NULL;
    return pool_copy(elaborator->pool, &type, sizeof type);
}

const struct type *elaborate_type(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct type *bare = bare_type(elaborator, syntax);
    if (bare->range.low > bare->range.high)
        fail_at(elaborator->pool, syntax->span, "the lower bound comes first", "the range [%d,%d] is empty",
                bare->range.low, bare->range.high);
    if (!(syntax->flags & (FLAG_CONSTANT | FLAG_URGENT | FLAG_BROADCAST | FLAG_META | FLAG_HYBRID)))
        return bare;
    struct type *type = pool_copy(elaborator->pool, bare, sizeof *bare);
    type->constant |= (syntax->flags & FLAG_CONSTANT) != 0;
    type->urgent |= (syntax->flags & FLAG_URGENT) != 0;
    type->broadcast |= (syntax->flags & FLAG_BROADCAST) != 0;
    type->meta |= (syntax->flags & FLAG_META) != 0;
    type->hybrid |= (syntax->flags & FLAG_HYBRID) != 0;
    if (type->hybrid && type->kind != TYPE_CLOCK)
        fail_at(elaborator->pool, syntax->span, "write 'clock' here", "only a clock can be hybrid");
    if (type->meta && (type->kind == TYPE_CLOCK || type->kind == TYPE_CHANNEL))
        elaborator_note_departure(elaborator, syntax->span, "remove 'meta'", "a meta clock or channel");
    if ((type->urgent || type->broadcast) && type->kind != TYPE_CHANNEL)
        fail_at(elaborator->pool, syntax->span, "write 'chan' here", "only a channel can be urgent or broadcast");
    return type;
}

struct range elaborate_domain(struct elaborator *elaborator, const struct syntax *type) {
    if (type->kind == SYNTAX_TYPE_RANGE)
        return range_of_type(elaborator, type);
    const struct type *domain = elaborate_type(elaborator, type);
    if (!type_is_scalar(domain))
        fail_at(elaborator->pool, type->span, "use a range such as int[0,3]", "%s cannot be enumerated",
                type_description(domain));
    if (domain->kind == TYPE_BOOLEAN)
        elaborator_note_departure(elaborator, type->span, "write int[0,1]", "'bool' as a range");
    return domain->range;
}

const struct type *elaborate_bound_type(struct elaborator *elaborator, const struct syntax *type) {
    const struct type *domain = type->kind == SYNTAX_TYPE_RANGE ? &type_wide_integer : elaborate_type(elaborator, type);
    return domain->scalar_set ? domain : &type_wide_integer;
}

static const struct type *array_of(struct elaborator *elaborator, const struct type *element,
                                   const struct syntax *dimension) {
    struct pool *pool = elaborator->pool;
    const struct symbol *symbol =
        dimension->kind == SYNTAX_NAME ? scope_find(elaborator->scope, dimension->name) : NULL;
    if (dimension->kind < SYNTAX_TYPE_NAME && !(symbol && symbol->kind == SYMBOL_TYPE))
        return type_array(pool, dimension->span, element,
                          (struct range){0, max32(elaborate_constant(elaborator, dimension), 0) - 1});
    struct type array = *type_array(pool, dimension->span, element, elaborate_domain(elaborator, dimension));
    array.scalar_set = elaborate_bound_type(elaborator, dimension)->scalar_set;
    return pool_copy(pool, &array, sizeof array);
}

const struct type *elaborate_declared_type(struct elaborator *elaborator, const struct syntax *declaration) {
    const struct type *type = elaborate_type(elaborator, declaration->a);
    if (type->kind == TYPE_VOID)
        fail_at(elaborator->pool, declaration->span, "give it a type such as int", "only a function can be 'void'");
    for (uint32_t i = declaration->list.count; i-- > 0;)
        type = array_of(elaborator, type, declaration->list.items[i]);
    return type;
}
