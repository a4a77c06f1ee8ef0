// Likely mistakes that only the syntax shows. See analysis/warnings/warnings.h for the others.
#include "read/elaborate/elaborate.h"

#include <string.h>

struct usage *elaborator_usage(const struct elaborator *elaborator) {
    return elaborator->builder ? elaborator->builder->usage : NULL;
}

void elaborator_pass_over(struct elaborator *elaborator, const struct syntax *syntax) {
    struct usage *usage = elaborator_usage(elaborator);
    syntax_vector pending = {0};
    if (usage)
        PUSH(usage->pool, &pending, syntax);
    while (pending.count > 0) {
        const struct syntax *next = pending.items[--pending.count];
        if (!next)
            continue;
        if (next->kind == SYNTAX_NAME)
            usage_excuse(usage, next->span);
        const struct syntax *const children[] = {next->a, next->b, next->c, next->d};
        for (uint32_t i = 0; i < COUNT_OF(children); i++)
            PUSH(usage->pool, &pending, children[i]);
        FOR_EACH (item, &next->list)
            PUSH(usage->pool, &pending, *item);
    }
}

// Nobody writes ":=" for a comparison.
static bool is_plain_assignment(const struct syntax *syntax) {
    if (syntax->kind != SYNTAX_ASSIGN || syntax->operation != TERM_ASSIGN)
        return false;
    const char *after_target = syntax->a->span.source->text + syntax->a->span.offset + syntax->a->span.length;
    return after_target[strcspn(after_target, ":=")] == '=';
}

// As in C, brackets of its own say that the assignment is meant.
void elaborator_check_test(struct elaborator *elaborator, const struct syntax *test) {
    if (elaborator_usage(elaborator) && !(test->flags & FLAG_BRACKETED) && is_plain_assignment(test))
        build_warning(elaborator->builder, test->span,
                      "to compare, write '=='; if the assignment is meant, put it in brackets of its own",
                      "this condition assigns to '%s'", span_text(elaborator->pool, test->a->span));
}

void elaborator_check_effect(struct elaborator *elaborator, const struct syntax *statement, struct value value) {
    if (elaborator_usage(elaborator) && statement->kind == SYNTAX_BINARY && statement->operation == TERM_EQUAL &&
        !value.term->effects)
        build_warning(elaborator->builder, value.span, "to set it, write '=' or ':='", "this has no effect");
}
