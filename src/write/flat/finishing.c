#include "write/flat/finishing.h"

static void record_move(struct flat *flat, struct flat_edge *edge, uint32_t variable) {
    struct update *update = pool_copy(flat->pool, edge->update, sizeof *update);
    UNSHARE(flat->pool, &update->code.statements);
    add_assignment(flat->pool, &update->code, variable_value(&flat->variables, variable, NULL),
                   make_constant(flat->pool, (int32_t)edge->target));
    edge->update = update;
}

static struct accesses all_accesses(const struct flat *flat) {
    struct accesses accesses = no_accesses(flat->pool);
    FOR_EACH (process, &flat->processes) {
        FOR_EACH (location, &process->locations)
            note_reads(&accesses, location->invariant);
        FOR_EACH (edge, &process->edges) {
            note_reads(&accesses, edge->guard);
            note_sequence(&accesses, &edge->update->code);
        }
    }
    return accesses;
}

void flat_finish(struct flat *flat) {
    const struct accesses accesses = all_accesses(flat);
    struct variable *variables = flat->variables.all.items;
    for (uint32_t i = 1; i < flat->variables.all.count; i++)
        variables[i].is_needed |= set_has(&accesses.reads, i) || set_has(&accesses.writes, i);
    for (uint32_t index = 0; index < flat->processes.count && index < flat->network->processes.count; index++) {
        const uint32_t variable = flat->variables.of_process[index];
        FOR_EACH (edge, &flat->processes.items[index].edges)
            if (variables[variable].is_needed && edge->source != edge->target)
                record_move(flat, edge, variable);
    }
}
