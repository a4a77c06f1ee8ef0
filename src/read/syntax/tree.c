#include "read/syntax/tree.h"

static void take_in(struct syntax *parent, const struct syntax *child) {
    if (!child)
        return;
    parent->flags |= child->flags & FLAG_MODAL;
    parent->depth = child->depth >= parent->depth ? child->depth + 1 : parent->depth;
}

struct syntax *syntax_make(struct pool *pool, struct syntax pattern) {
    if (pattern.kind >= SYNTAX_DEADLOCK && pattern.kind <= SYNTAX_LEADS_TO)
        pattern.flags |= FLAG_MODAL;
    take_in(&pattern, pattern.a);
    take_in(&pattern, pattern.b);
    take_in(&pattern, pattern.c);
    take_in(&pattern, pattern.d);
    FOR_EACH (item, &pattern.list)
        take_in(&pattern, *item);
    if (pattern.depth > DEEPEST_TERM)
        fail_at(pool, pattern.span, "split it, or group its operands with brackets",
                "this is nested deeper than the limit of %d levels", DEEPEST_TERM);
    return pool_copy(pool, &pattern, sizeof pattern);
}

const struct syntax *syntax_number(struct pool *pool, struct span span, int32_t value) {
    return syntax_make(pool, (struct syntax){.kind = SYNTAX_NUMBER, .value = value, .span = span});
}

const struct syntax *syntax_binary(struct pool *pool, enum term_kind operation, const struct syntax *a,
                                   const struct syntax *b) {
    return syntax_make(
        pool, (struct syntax){
                  .kind = SYNTAX_BINARY, .operation = operation, .a = a, .b = b, .span = span_join(a->span, b->span)});
}
