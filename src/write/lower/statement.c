#include "write/lower/statement.h"

void add_assignment(struct pool *pool, struct sequence *code, const struct expression *target,
                    const struct expression *value) {
    PUSH(pool, &code->statements, (struct statement){STATEMENT_ASSIGN, target, value, .body = NULL});
}

struct statement add_compound(struct pool *pool, struct sequence *code, enum statement_kind kind,
                              const struct expression *test) {
    const struct statement compound = {kind, .value = test, .body = NEW(pool, struct sequence),
                                       .otherwise = NEW(pool, struct sequence)};
    PUSH(pool, &code->statements, compound);
    return compound;
}

static void mark_locals(const struct expression *expression, bool *read) {
    if (!expression)
        return;
    if (expression->kind == EXPRESSION_LOCAL)
        read[expression->value] = true;
    mark_locals(expression->a, read);
    mark_locals(expression->b, read);
    mark_locals(expression->c, read);
}

static bool is_needed(const struct statement *statement, const bool *read) {
    if (statement->kind == STATEMENT_ASSIGN && statement->target->kind == EXPRESSION_LOCAL)
        return read[statement->target->value] || statement->value->may_fail;
    return !statement->body || statement->kind != STATEMENT_IF || statement->value->may_fail ||
           statement->body->statements.count || statement->otherwise->statements.count;
}

// Marks in `kept` the locals of the statements that stay. Returns whether it removed any.
static bool prune(struct pool *pool, struct sequence *code, const bool *read, bool *kept) {
    const uint32_t count = code->statements.count;
    bool changed = false;
    code->statements.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        struct statement statement = code->statements.items[i];
        if (statement.body) {
            changed |= prune(pool, statement.body, read, kept);
            changed |= prune(pool, statement.otherwise, read, kept);
        }
        if (!is_needed(&statement, read))
            continue;
        if (statement.kind == STATEMENT_IF && statement.body && !statement.body->statements.count)
            statement = (struct statement){STATEMENT_IF, .value = make_not(pool, statement.value),
                                           .body = statement.otherwise, .otherwise = statement.body};
        mark_locals(statement.value, kept);
        if (statement.target)
            mark_locals(statement.value->may_fail ? statement.target : NULL, kept);
        mark_locals(statement.target ? statement.target->a : NULL, kept);
        code->statements.items[code->statements.count++] = statement;
    }
    return changed || code->statements.count < count;
}

void update_prune(struct pool *pool, struct update *update) {
    enum { MOST_PASSES = 12 }; // what is left after these is harmless
    const uint32_t count = update->locals.count;
    bool *read = NEW_ARRAY(pool, bool, count);
    bool *kept = NEW_ARRAY(pool, bool, count);
    memset(kept, true, count);
    for (uint32_t pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
        memcpy(read, kept, count);
        memset(kept, false, count);
        changed = prune(pool, &update->code, read, kept) || memcmp(read, kept, count) != 0;
    }
    for (uint32_t i = 0; i < count; i++)
        update->locals.items[i] = read[i] || kept[i] ? update->locals.items[i] : NULL;
}

void note_reads(struct accesses *accesses, const struct expression *expression) {
    if (!expression)
        return;
    if (expression->kind == EXPRESSION_VARIABLE)
        set_add(&accesses->reads, (uint32_t)expression->value);
    accesses->may_fail |= expression->may_fail;
    note_reads(accesses, expression->a);
    note_reads(accesses, expression->b);
    note_reads(accesses, expression->c);
}

void note_statement(struct accesses *accesses, const struct statement *statement) {
    note_reads(accesses, statement->value);
    accesses->may_fail |= statement->kind == STATEMENT_WHILE;
    if (statement->target && statement->target->kind == EXPRESSION_VARIABLE) {
        set_add(&accesses->writes, (uint32_t)statement->target->value);
        note_reads(accesses, statement->target->a);
        accesses->may_fail |= statement->target->may_fail;
    }
    if (statement->kind == STATEMENT_CLOCK) {
        set_add(&accesses->writes, statement->clock);
        set_add(&accesses->reads, statement->source);
        accesses->may_fail |= statement->value->range.low < 0;
    }
    note_sequence(accesses, statement->body);
    note_sequence(accesses, statement->otherwise);
}

void note_sequence(struct accesses *accesses, const struct sequence *code) {
    for (uint32_t i = 0; code && i < code->statements.count; i++)
        note_statement(accesses, &code->statements.items[i]);
}

bool sets_meet(const struct interner *a, const struct interner *b) {
    FOR_EACH (key, &a->keys)
        if (interner_find(b, key->bytes, key->length) != NONE)
            return true;
    return false;
}
