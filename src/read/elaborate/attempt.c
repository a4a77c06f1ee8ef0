// Going on after an error of elaboration. See read/recovery.h.
#include "read/elaborate/elaborate.h"

struct recovery *elaborator_recovery(const struct elaborator *elaborator) {
    return elaborator->builder ? elaborator->builder->recovery : NULL;
}

bool elaborator_try(struct elaborator *elaborator, const void *part, void (*body)(void *), void *argument) {
    struct recovery *recovery = elaborator_recovery(elaborator);
    if (!recovery) {
        body(argument);
        return true;
    }
    const struct elaborator before = *elaborator;
    if (recovery_try(recovery, part, body, argument))
        return true;
    elaborator->scope = before.scope;
    elaborator->function = before.function;
    elaborator->pure = before.pure;
    elaborator->label = before.label;
    elaborator->dead = before.dead;
    elaborator->macro_depth = before.macro_depth;
    elaborator->reads_old_values = before.reads_old_values;
    return false;
}

void elaborator_add_broken(struct elaborator *elaborator, const struct syntax *declaration) {
    struct symbol *symbol = scope_member(elaborator->scope, declaration->name);
    const struct symbol broken = {.name = declaration->name, .kind = SYMBOL_BROKEN, .span = declaration->span};
    if (!symbol)
        scope_add(elaborator->scope, broken);
    else if (symbol->kind != SYMBOL_PROCESS &&
             !symbol->members) // either of two declarations may be the one that is used
        *symbol = broken;
}

struct attempt {
    struct elaborator *elaborator;
    elaboration *elaborate;
    const struct syntax *syntax;
    const struct term *term;
};

static void run_attempt(void *argument) {
    struct attempt *attempt = argument;
    attempt->term = attempt->elaborate(attempt->elaborator, attempt->syntax);
}

const struct term *elaborate_or_skip(struct elaborator *elaborator, elaboration *elaborate,
                                     const struct syntax *syntax) {
    struct attempt attempt = {elaborator, elaborate, syntax, NULL};
    if (elaborator_try(elaborator, syntax, run_attempt, &attempt))
        return attempt.term;
    if (syntax->kind == SYNTAX_VARIABLE || syntax->kind == SYNTAX_TYPEDEF || syntax->kind == SYNTAX_FUNCTION)
        elaborator_add_broken(elaborator, syntax);
    return term_constant(elaborator->pool, syntax->span, 0);
}
