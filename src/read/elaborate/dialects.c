// The forms that only RED and Rabbit have, in their models and in queries about them.
#include "base/text.h"
#include "read/elaborate/elaborate.h"

#include <strings.h>

enum { DEEPEST_MACRO = 20 };

// A macro is read where it is used, so a local name in it is that of the process that uses it.
struct value elaborate_macro(struct elaborator *elaborator, const struct symbol *symbol, const struct syntax *use) {
    const struct syntax *macro = symbol->definition;
    struct scope *scope = scope_create(elaborator->pool, elaborator->scope);
    if (use->list.count != macro->list.count)
        fail_at(elaborator->pool, use->span, "give one argument for each parameter", "'%s' takes %u arguments",
                symbol->name, macro->list.count);
    if (++elaborator->macro_depth > DEEPEST_MACRO)
        fail_at(elaborator->pool, use->span, "a macro cannot use itself",
                "macros are nested deeper than the limit of %d", DEEPEST_MACRO);
    for (uint32_t i = 0; i < macro->list.count; i++) {
        const struct term *argument = elaborate_integer(elaborator, use->list.items[i]);
        scope_add(scope,
                  (struct symbol){macro->list.items[i]->name,
                                  term_is_constant(argument) ? SYMBOL_CONSTANT : SYMBOL_CONDITION, argument->value,
                                  &type_wide_integer, argument, .span = macro->list.items[i]->span});
    }
    elaborator->scope = scope;
    struct value value = elaborate_value(elaborator, macro->b);
    elaborator_leave(elaborator);
    elaborator->macro_depth--;
    value.span = use->span;
    return value;
}

bool is_state_test(const struct elaborator *elaborator, const struct syntax *syntax) {
    const struct syntax *call = syntax->a;
    return elaborator->dialect == DIALECT_RABBIT &&
           (syntax->operation == TERM_EQUAL || syntax->operation == TERM_UNEQUAL) && call->kind == SYNTAX_CALL &&
           call->a->kind == SYNTAX_NAME && string_equal(call->a->name, "STATE") && call->list.count == 1 &&
           syntax->b->kind == SYNTAX_NAME;
}

// Published checks write the automaton before its instance, and vary the case of a state's name.
struct value elaborate_state_test(struct elaborator *elaborator, const struct syntax *syntax) {
    struct pool *pool = elaborator->pool;
    const struct syntax *path = syntax->a->list.items[0];
    if (path->kind == SYNTAX_MEMBER && path->a->kind == SYNTAX_NAME && !scope_find(elaborator->scope, path->a->name) &&
        scope_find(elaborator->scope, path->b->name))
        path =
            syntax_make(pool, (struct syntax){.kind = SYNTAX_MEMBER, .a = path->b, .b = path->a, .span = path->span});
    const struct symbol *automaton = elaborate_callee(elaborator, path);
    if (!automaton || !automaton->members)
        fail_at(pool, path->span, "write STATE(instance.Automaton)", "this is not an automaton");
    struct spelling spelling = {.word = syntax->b->name};
    FOR_EACH (member, &automaton->members->symbols)
        if ((*member)->kind == SYMBOL_CONDITION)
            spelling_offer(&spelling, (*member)->name);
    if (!spelling.best || strcasecmp(spelling.best, spelling.word) != 0) {
        recovery_excuse(elaborator_recovery(elaborator), spelling.word);
        fail_at(pool, syntax->b->span, spelling_hint(pool, &spelling, "name one of its states"),
                "'%s' has no state '%s'", automaton->name, spelling.word);
    }
    const struct term *test = scope_member(automaton->members, spelling.best)->term;
    elaborator->variable_reads++;
    return value_plain(&type_boolean, syntax->operation == TERM_EQUAL ? test : term_not(pool, syntax->span, test),
                       syntax->span);
}
