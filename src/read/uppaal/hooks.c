// The functions that UPPAAL calls by itself before a query. Those that it calls afterwards cannot change a verdict.
#include "read/uppaal/document.h"

static void run_hook(struct elaborator *elaborator, const struct scope *scope, const char *name) {
    const struct symbol *symbol = scope_member(scope, name);
    const struct function *hook = symbol && symbol->kind == SYMBOL_FUNCTION ? symbol->definition : NULL;
    if (!hook || !hook->writes_state || hook->parameters.count > 0)
        return;
    struct machine *machine = &elaborator->machine;
    const struct term call = {.kind = TERM_CALL, .routine = &hook->routine, .span = symbol->span};
    const uint32_t entry = compile_value(elaborator->program, term_make(elaborator->pool, call));
    machine_catch_up(machine);
    if (hook->routine.sets_clocks || machine_run(machine, entry) == OUTCOME_FAULT) {
        elaborator->obstructs_runs = true;
        elaborator->obstacle = term_unsupported(elaborator->pool, symbol->span,
                                                "a hook that sets a clock, fails or calls an external function");
        return;
    }
    elaborator->obstructs_runs |= elaborator->obstacle != NULL; // the hook may have read an open start
    FOR_EACH (written, &machine->journal)
        elaborator->program->slots.items[written->slot].initial = machine->memory.items[written->slot];
}

void run_hooks(struct elaborator *elaborator) {
    static const char *const hooks[] = {"__ON_CONSTRUCT__", "__ON_BEGIN__"};
    const struct network *network = elaborator->builder->network;
    for (uint32_t i = 0; i < COUNT_OF(hooks); i++) {
        run_hook(elaborator, network->scope, hooks[i]);
        FOR_EACH (process, &network->processes)
            run_hook(elaborator, process->scope, hooks[i]);
    }
}
