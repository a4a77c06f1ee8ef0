#include "write/flat/ranges.h"

static bool reads_locals(const struct expression *expression) {
    return expression && (expression->kind == EXPRESSION_LOCAL || reads_locals(expression->a) ||
                          reads_locals(expression->b) || reads_locals(expression->c));
}

static bool blocks(const struct flat *flat, const struct statement *statement) {
    const struct statement *first = statement->kind == STATEMENT_IF ? statement->body->statements.items : NULL;
    return first && statement->body->statements.count && first->target && first->target->kind == EXPRESSION_VARIABLE &&
           (uint32_t)first->target->value == flat->variables.blocked;
}

// Moves tests from the update to the guard, as long as nothing before them can change their outcome.
static void hoist_tests(const struct flat *flat, struct flat_edge *edge, struct accesses *earlier,
                        const struct sequence *code, struct sequence *rest) {
    FOR_EACH (statement, &code->statements) {
        struct accesses test = no_accesses(flat->pool);
        note_reads(&test, blocks(flat, statement) ? statement->value : NULL);
        if (blocks(flat, statement) && !earlier->may_fail && !test.may_fail && !reads_locals(statement->value) &&
            !sets_meet(&test.reads, &earlier->writes)) {
            edge->guard = make_and(flat->pool, edge->guard, make_not(flat->pool, statement->value));
            hoist_tests(flat, edge, earlier, statement->otherwise, rest);
        } else {
            note_statement(earlier, statement);
            PUSH(flat->pool, &rest->statements, *statement);
        }
    }
}

// Gathers what the parties before this one may do. False if it is optional anywhere, so that its guard must stay.
static bool note_earlier_parties(const struct flat *flat, uint32_t process, uint32_t event, struct accesses *earlier) {
    FOR_EACH (sync, &flat->syncs) {
        for (uint32_t i = 0; i < sync->parties.count; i++) {
            const struct flat_party *party = &sync->parties.items[i];
            if (party->process != process || party->event != event)
                continue;
            if (party->optional)
                return false;
            for (const struct flat_party *other = sync->parties.items; other < party; other++)
                FOR_EACH (edge, &flat->processes.items[other->process].edges)
                    if (edge->event == other->event)
                        flat_note_edge(flat, earlier, other->process, edge);
        }
    }
    return true;
}

static bool may_block(const struct flat *flat, const struct flat_edge *edge) {
    struct accesses accesses = no_accesses(flat->pool);
    note_sequence(&accesses, &edge->update->code);
    return set_has(&accesses.writes, flat->variables.blocked);
}

// Returns whether the update may still block.
static bool disable_step(struct flat *flat, uint32_t process, struct flat_edge *edge) {
    struct accesses earlier = no_accesses(flat->pool);
    if (!may_block(flat, edge))
        return false;
    if (note_earlier_parties(flat, process, edge->event, &earlier)) {
        struct update *update = NEW(flat->pool, struct update);
        update->locals = edge->update->locals;
        hoist_tests(flat, edge, &earlier, &edge->update->code, &update->code);
        edge->update = update;
    }
    return may_block(flat, edge);
}

// The parties after one that has blocked must not fail on what it left undone.
static void skip_if_blocked(struct flat *flat, struct flat_edge *edge, const struct expression *is_open) {
    struct accesses accesses = no_accesses(flat->pool);
    note_sequence(&accesses, &edge->update->code);
    if (edge->event == NONE || !accesses.may_fail)
        return;
    struct update *update = NEW(flat->pool, struct update);
    update->locals = edge->update->locals;
    *add_compound(flat->pool, &update->code, STATEMENT_IF, is_open).body = edge->update->code;
    edge->update = update;
}

void ranges_disable_steps(struct flat *flat) {
    const struct expression *is_open =
        make_not(flat->pool, variable_value(&flat->variables, flat->variables.blocked, NULL));
    bool party_blocks = false;
    for (uint32_t index = 0; flat->network->program.range_disables && index < flat->processes.count; index++) {
        struct flat_process *process = &flat->processes.items[index];
        bool *is_guarded = NEW_ARRAY(flat->pool, bool, process->locations.count);
        FOR_EACH (edge, &process->edges) {
            if (!disable_step(flat, index, edge))
                continue;
            struct flat_location *target = &process->locations.items[edge->target];
            if (!is_guarded[edge->target])
                target->invariant = make_and(flat->pool, is_open, target->invariant);
            is_guarded[edge->target] = true;
            party_blocks |= edge->event != NONE;
        }
    }
    for (uint32_t index = 0; party_blocks && index < flat->processes.count; index++)
        FOR_EACH (edge, &flat->processes.items[index].edges)
            skip_if_blocked(flat, edge, is_open);
}
