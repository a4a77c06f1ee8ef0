#include "read/syntax/tree.h"

static const struct syntax *rest_of_chain(const struct syntax *link) {
    if (!(link->flags & FLAG_LINK))
        return NULL;
    return link->kind == SYNTAX_BINARY ? link->a : link->c;
}

static void take_in(struct syntax *parent, const struct syntax *child) {
    if (!child)
        return;
    const bool flat = child == rest_of_chain(parent) && !(child->flags & FLAG_MODAL);
    parent->flags |= child->flags & FLAG_MODAL;
    parent->depth = (uint32_t)max64(parent->depth, child->depth + !flat);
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

void syntax_link_binary(struct syntax *binary) {
    const struct syntax *left = binary->a;
    if (binary->kind != SYNTAX_BINARY || left->kind != SYNTAX_BINARY || (left->flags & FLAG_BRACKETED))
        return;
    const bool arithmetic = binary->operation < TERM_EQUAL && left->operation < TERM_EQUAL;
    if (arithmetic || (binary->operation >= TERM_AND && binary->operation == left->operation))
        binary->flags |= FLAG_LINK;
}

const struct syntax *syntax_link_arms(struct pool *pool, const arm_vector *arms, const struct syntax *last) {
    for (uint32_t i = arms->count; i-- > 0;) {
        struct syntax arm = arms->items[i];
        arm.c = last;
        arm.flags |= i + 1 < arms->count ? FLAG_LINK : 0;
        if (arm.kind == SYNTAX_CONDITIONAL)
            arm.span = span_join(arm.a->span, last->span);
        last = syntax_make(pool, arm);
    }
    return last;
}

syntax_vector syntax_links(struct pool *pool, const struct syntax *syntax) {
    syntax_vector links = {0};
    for (; syntax; syntax = rest_of_chain(syntax))
        PUSH(pool, &links, syntax);
    return links;
}
