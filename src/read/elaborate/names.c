// Names, array elements, struct fields and the members of processes.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

// A name that only a process has is probably meant as that process's.
static const char *owner_hint(struct elaborator *elaborator, const char *name) {
    for (const struct scope *scope = elaborator->scope; scope; scope = scope->parent)
        FOR_EACH (symbol, &scope->symbols)
            if (!elaborator->builder && (*symbol)->members && scope_member((*symbol)->members, name))
                return string_format(elaborator->pool, "did you mean '%s.%s'?", (*symbol)->name, name);
    return NULL;
}

// UPPAAL CORA declares this name. It only measures a run, as a hybrid clock does.
static const struct symbol *declare_cost(struct elaborator *elaborator, const struct syntax *name) {
    static const struct type cost = {.kind = TYPE_CLOCK, .size = 1, .hybrid = true};
    struct builder *builder = elaborator->builder;
    build_warning(builder, name->span, "for other versions, declare it", "only UPPAAL CORA knows 'cost' undeclared");
    const uint32_t clock = build_variable(builder, name->span, name->name, &cost, STORAGE_STATE, NULL);
    return scope_add((struct scope *)builder->network->scope->parent,
                     (struct symbol){name->name, SYMBOL_VARIABLE, (int32_t)clock, &cost, .span = name->span});
}

const struct symbol *elaborate_symbol(struct elaborator *elaborator, const struct syntax *name) {
    const struct symbol *symbol = scope_find(elaborator->scope, name->name);
    if (symbol && symbol->kind == SYMBOL_BROKEN)
        recovery_abandon(elaborator->pool);
    if (symbol)
        return symbol;
    recovery_excuse(elaborator_recovery(elaborator), name->name);
    if (elaborator_in_uppaal_model(elaborator) && string_equal(name->name, "cost"))
        return declare_cost(elaborator, name);
    struct spelling spelling = {.word = name->name};
    for (const struct scope *scope = elaborator->scope; scope; scope = scope->parent)
        scope_offer_names(scope, &spelling);
    const bool later = spelling.best && spelling.distance == 0;
    spelling_offer(&spelling, "true");
    spelling_offer(&spelling, "false");
    if (!elaborator->builder)
        spelling_offer(&spelling, "deadlock");
    const char *hint =
        later ? "it is declared further down; move that declaration up" : owner_hint(elaborator, name->name);
    if (!hint)
        hint =
            spelling_hint(elaborator->pool, &spelling,
                          elaborator->builder ? "declare it before its first use" : "the model declares no such name");
    fail_at(elaborator->pool, name->span, hint, "unknown name '%s'", name->name);
}

static void note_read(struct elaborator *elaborator, const struct symbol *symbol, struct value *value) {
    const enum storage storage = type_is_data(symbol->type) || symbol->kind == SYMBOL_REFERENCE
                                     ? elaborator->program->slots.items[symbol->value].storage
                                     : STORAGE_STATE;
    value->local = storage == STORAGE_SCRATCH && symbol->kind == SYMBOL_VARIABLE;
    value->read_only = symbol->read_only || storage == STORAGE_CONSTANT;
    elaborator->variable_reads += storage != STORAGE_CONSTANT;
    if (elaborator->function && storage == STORAGE_STATE)
        elaborator->function->reads_state = true;
}

static const struct term *first_number(struct pool *pool, struct span span, const struct symbol *symbol,
                                       int32_t number) {
    return symbol->kind == SYMBOL_REFERENCE ? term_slot(pool, span, (uint32_t)number)
                                            : term_constant(pool, span, number);
}

static struct value symbol_value(struct elaborator *elaborator, const struct symbol *symbol, struct span span) {
    struct pool *pool = elaborator->pool;
    struct value value = value_plain(symbol->type, term_constant(pool, span, symbol->value), span);
    if (symbol->kind == SYMBOL_CONSTANT)
        return value;
    if (symbol->kind == SYMBOL_BROKEN)
        recovery_abandon(pool);
    if (symbol->term) {
        elaborator->variable_reads++;
        return value_plain(symbol->type ? symbol->type : &type_boolean, symbol->term, span);
    }
    if (symbol->kind == SYMBOL_MACRO)
        return elaborate_macro(elaborator, symbol, &(struct syntax){.span = span});
    if (symbol->kind == SYMBOL_TEMPLATE && !symbol->family && !symbol->members && !elaborator->builder)
        fail_at(pool, span, "only what the system line lists is a process", "'%s' is not in the system", symbol->name);
    if (symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_REFERENCE) {
        static const char *const hints[] = {
            [SYMBOL_TYPE] = "it is a type",
            [SYMBOL_FUNCTION] = "it is a function; call it with brackets",
            [SYMBOL_TEMPLATE] = "name a location or variable of one process, as in P(1).idle",
            [SYMBOL_LABEL] = "it is a label to synchronise on",
            [SYMBOL_PROCESS] = "name one of its locations or variables, as in P.idle",
            [SYMBOL_CONDITION] = "say which process, as in idle[1]",
        };
        fail_at(pool, span, hints[symbol->kind], "'%s' has no value", symbol->name);
    }
    value.category = VALUE_PLACE;
    value.term = first_number(pool, span, symbol, symbol->value);
    value.parameter = symbol->kind == SYMBOL_REFERENCE ? symbol->definition : NULL;
    for (enum embedded kind = 0; kind < EMBEDDED_KINDS; kind++)
        if (symbol->type->embedded[kind])
            value.embedded[kind] = first_number(pool, span, symbol, symbol->embedded[kind]);
    note_read(elaborator, symbol, &value);
    usage_mention(elaborator_usage(elaborator), symbol);
    return value;
}

// The position of a member in its family.
static const struct term *family_index(struct elaborator *elaborator, const struct symbol *symbol,
                                       const syntax_vector *arguments) {
    struct pool *pool = elaborator->pool;
    const struct term *index = term_constant(pool, symbol->span, 0);
    uint32_t stride = symbol->family->members.count;
    for (uint32_t i = 0; i < arguments->count; i++) {
        const struct range range = symbol->family->arguments.items[i];
        const struct term *argument = elaborate_integer(elaborator, arguments->items[i]);
        const struct span span = arguments->items[i]->span;
        if (term_is_constant(argument) && !elaborator->dead &&
            (argument->value < range.low || argument->value > range.high))
            fail_at(pool, span, string_format(pool, "it goes from %d to %d", range.low, range.high),
                    "'%s' has no process %d", symbol->name, argument->value);
        stride /= (uint32_t)(range.high - range.low + 1);
        index = term_index(pool, span, index, argument, range.low, range.high, stride);
    }
    return index;
}

static const struct symbol *member_of(struct elaborator *elaborator, const struct symbol *owner,
                                      const struct syntax *name) {
    if (!name)
        return owner;
    const struct symbol *member = scope_member(owner->members, name->name);
    if (member)
        return member;
    if (owner->members->location && string_equal(name->name, "location"))
        return owner->members->location;
    recovery_excuse(elaborator_recovery(elaborator), name->name);
    struct spelling spelling = {.word = name->name};
    scope_offer_names(owner->members, &spelling);
    fail_at(
        elaborator->pool, name->span,
        spelling_hint(elaborator->pool, &spelling, "after the dot comes a location, variable or clock of the process"),
        "'%s' has no '%s'", owner->name, name->name);
}

struct selection {
    const struct family *family;
    const struct term *index;
    const struct syntax *name; // of a member's member, or NULL
    struct span span;
};

// Chooses among `count` members from `first` on, by bisection if the index is known only at run time.
static struct value select_member(struct elaborator *elaborator, const struct selection *selection, uint32_t first,
                                  uint32_t count) {
    struct pool *pool = elaborator->pool;
    if (count == 1 || term_is_constant(selection->index)) {
        const uint32_t index = count == 1 ? first : (uint32_t)selection->index->value;
        return symbol_value(elaborator, member_of(elaborator, selection->family->members.items[index], selection->name),
                            selection->span);
    }
    struct value value = select_member(elaborator, selection, first, count / 2);
    const struct value other = select_member(elaborator, selection, first + count / 2, count - count / 2);
    if (!type_same_shape(value.type, other.type))
        fail_at(pool, selection->span, "use a constant argument", "this has a different type in each process");
    const struct term *middle = term_constant(pool, selection->span, (int32_t)(first + count / 2));
    const struct term *test = term_binary(pool, selection->span, TERM_LESS, selection->index, middle);
    return value_either(elaborator, selection->span, test, value, other);
}

// The symbol that a name or a dotted path stands for, or NULL if it is an expression of another kind.
static const struct symbol *path_symbol(struct elaborator *elaborator, const struct syntax *syntax) {
    if (syntax->kind == SYNTAX_NAME)
        return elaborate_symbol(elaborator, syntax);
    const struct symbol *owner = syntax->kind == SYNTAX_MEMBER ? path_symbol(elaborator, syntax->a) : NULL;
    return owner && owner->members ? member_of(elaborator, owner, syntax->b) : NULL;
}

static struct value elaborate_field(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct value record = elaborate_value(elaborator, syntax->a);
    struct spelling spelling = {.word = syntax->b->name};
    FOR_EACH (field, &record.type->fields) {
        spelling_offer(&spelling, field->name);
        if (string_equal(field->name, syntax->b->name))
            return value_field(elaborator, syntax->span, record, field);
    }
    fail_at(pool, syntax->b->span, spelling_hint(pool, &spelling, "only a struct or a process can stand before a dot"),
            "this is %s, with no field '%s'", type_description(record.type), syntax->b->name);
}

// Joins the parts of a dotted path, for languages in which a dot can be part of a name.
static const char *dotted_name(struct pool *pool, const struct syntax *syntax) {
    const char *head = syntax->kind == SYNTAX_MEMBER ? dotted_name(pool, syntax->a) : NULL;
    if (head)
        return string_format(pool, "%s.%s", head, syntax->b->name);
    return syntax->kind == SYNTAX_NAME ? syntax->name : NULL;
}

static struct value elaborate_member(struct elaborator *elaborator, const struct syntax *syntax) {
    const char *dotted = elaborator->builder ? NULL : dotted_name(elaborator->pool, syntax);
    const struct symbol *symbol = dotted ? scope_find(elaborator->scope, dotted) : NULL;
    if (!symbol)
        symbol = path_symbol(elaborator, syntax);
    if (symbol)
        return symbol_value(elaborator, symbol, syntax->span);
    const struct syntax *call = syntax->a;
    symbol = call->kind == SYNTAX_CALL && call->a->kind == SYNTAX_NAME ? elaborate_symbol(elaborator, call->a) : NULL;
    if (!symbol || !symbol->family || symbol->kind == SYMBOL_CONDITION)
        return elaborate_field(elaborator, syntax);
    elaborate_check_arity(elaborator, call, symbol->family->arguments.count);
    const struct selection selection = {symbol->family, family_index(elaborator, symbol, &call->list), syntax->b,
                                        syntax->span};
    return select_member(elaborator, &selection, 0, symbol->family->members.count);
}

static struct value elaborate_element(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct symbol *symbol = syntax->a->kind == SYNTAX_NAME ? elaborate_symbol(elaborator, syntax->a) : NULL;
    if (symbol && symbol->family && symbol->kind != SYMBOL_TEMPLATE) {
        const syntax_vector argument = {(const struct syntax *[]){syntax->b}, 1, 1};
        const struct selection selection = {symbol->family, family_index(elaborator, symbol, &argument), NULL,
                                            syntax->span};
        return select_member(elaborator, &selection, 0, symbol->family->members.count);
    }
    struct value array = elaborate_value(elaborator, syntax->a);
    if (elaborator->dialect == DIALECT_TCHECKER && array.category == VALUE_PLACE && array.type->kind != TYPE_ARRAY)
        array.type =
            type_array(elaborator->pool, syntax->span, array.type, (struct range){0, 0}); // there all are arrays
    if (array.type->kind != TYPE_ARRAY)
        fail_at(elaborator->pool, syntax->a->span, "remove the index", "this is %s, not an array",
                type_description(array.type));
    const struct value index = elaborate_value(elaborator, syntax->b);
    elaborator_check_scalar_set(elaborator, array.type->scalar_set, index);
    return value_element(elaborator, syntax->span, array, value_integer(elaborator, index));
}

// UPPAAL's parser allows it, but its reference gives it no meaning.
static bool names_own_location(struct elaborator *elaborator, const struct syntax *name) {
    for (const struct scope *scope = elaborator->scope; scope && elaborator_in_uppaal_model(elaborator);
         scope = scope->parent) {
        const struct symbol *symbol = scope_member(scope, name->name);
        if (symbol && symbol->kind == SYMBOL_CONDITION) {
            build_warning(elaborator->builder, name->span, "use a variable", "'%s' is a location", name->name);
            return true;
        }
    }
    return false;
}

struct value elaborate_access(struct elaborator *elaborator, const struct syntax *syntax) {
    struct value value;
    if (syntax->kind != SYNTAX_NAME)
        return syntax->kind == SYNTAX_INDEX ? elaborate_element(elaborator, syntax)
                                            : elaborate_member(elaborator, syntax);
    const struct symbol *symbol = scope_find(elaborator->scope, syntax->name);
    if (!symbol && elaborate_built_in_constant(elaborator, syntax, &value))
        return value;
    if (!symbol && names_own_location(elaborator, syntax))
        return value_plain(&type_boolean,
                           elaborate_unsupported(elaborator, syntax->span, "a location's name in a label"),
                           syntax->span);
    return symbol_value(elaborator, symbol ? symbol : elaborate_symbol(elaborator, syntax), syntax->span);
}

const struct symbol *elaborate_callee(struct elaborator *elaborator, const struct syntax *syntax) {
    const struct symbol *symbol = path_symbol(elaborator, syntax);
    const struct syntax *call = syntax->kind == SYNTAX_MEMBER ? syntax->a : syntax;
    if (symbol || call->kind != SYNTAX_CALL)
        return symbol;
    symbol = path_symbol(elaborator, call->a);
    if (!symbol || !symbol->family)
        return NULL;
    elaborate_check_arity(elaborator, call, symbol->family->arguments.count);
    const struct term *index = family_index(elaborator, symbol, &call->list);
    if (!term_is_constant(index) && !elaborator->dead)
        fail_at(elaborator->pool, call->span, "use a quantifier over the processes",
                "the process must be a constant here");
    const struct symbol *member = symbol->family->members.items[term_is_constant(index) ? index->value : 0];
    return member_of(elaborator, member, call == syntax ? NULL : syntax->b);
}
