#include "write/flat/finishing.h"

static void record_move(struct flat *flat, struct flat_edge *edge, uint32_t variable) {
    struct update *update = pool_copy(flat->pool, edge->update, sizeof *update);
    UNSHARE(flat->pool, &update->code.statements);
    add_assignment(flat->pool, &update->code, variable_value(&flat->variables, variable, NULL),
                   make_constant(flat->pool, (int32_t)edge->target));
    edge->update = update;
}

void flat_finish(struct flat *flat) {
    struct accesses accesses = no_accesses(flat->pool);
    FOR_EACH (process, &flat->processes) {
        FOR_EACH (location, &process->locations)
            note_reads(&accesses, location->invariant);
        FOR_EACH (edge, &process->edges) {
            note_reads(&accesses, edge->guard);
            note_sequence(&accesses, &edge->update->code);
        }
    }
    for (uint32_t i = 1; i < flat->variables.all.count; i++) {
        struct variable *variable = &flat->variables.all.items[i];
        variable->is_needed |= set_has(&accesses.reads, i) || set_has(&accesses.writes, i);
        if (!variable->is_needed || variable->process == NONE)
            continue;
        FOR_EACH (edge, &flat->processes.items[variable->process].edges)
            if (edge->source != edge->target)
                record_move(flat, edge, i);
    }
}
