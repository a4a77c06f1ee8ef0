// A flat model in TChecker's format.
#include "write/flat/finishing.h"
#include "write/lower/clauses.h"
#include "write/lower/printing.h"
#include "write/tchecker/passes.h"

enum { LONGEST_COPY = 200 << 20 };

struct writer {
    struct flat *flat;
    struct printer printer;
    struct text events;
    const char **names; // by event; NULL until it is used
    const char *silent; // the event of the edges that fire on their own
};

static const char *event_name(struct writer *writer, uint32_t event) {
    const char **name = event == NONE ? &writer->silent : &writer->names[event];
    if (!*name) {
        *name = global_name(&writer->flat->variables, event == NONE ? "tau" : writer->flat->events.items[event]);
        text_add(&writer->events, "event:%s\n", *name);
    }
    return *name;
}

static void add_statements(struct printer *printer, const struct sequence *code) {
    text_add(&printer->text, "%s", code->statements.count ? "" : "nop");
    FOR_EACH (statement, &code->statements) {
        text_add(&printer->text, "%s", statement == code->statements.items ? "" : "; ");
        if (!statement->body) {
            print_assignment(printer, statement);
            continue;
        }
        text_add(&printer->text, statement->kind == STATEMENT_IF ? "if " : "while ");
        print_condition(printer, statement->value);
        text_add(&printer->text, statement->kind == STATEMENT_IF ? " then " : " do ");
        add_statements(printer, statement->body);
        if (statement->otherwise->statements.count) {
            text_add(&printer->text, " else ");
            add_statements(printer, statement->otherwise);
        }
        text_add(&printer->text, " end");
    }
}

static void add_edge(struct writer *writer, const struct flat_process *process, const struct flat_edge *edge) {
    struct printer *printer = &writer->printer;
    const conjunction_vector alternatives = guard_alternatives(writer->flat->pool, edge->guard, edge->span);
    printer->update = edge->update;
    FOR_EACH (conjunction, &alternatives) {
        text_add(&printer->text, "edge:%s:%s:%s:%s{%s", process->name, process->locations.items[edge->source].name,
                 process->locations.items[edge->target].name, event_name(writer, edge->event),
                 conjunction->count ? "provided: " : "");
        print_conjunction(printer, conjunction);
        if (edge->update->code.statements.count) {
            text_add(&printer->text, "%sdo: ", conjunction->count ? " : " : "");
            FOR_EACH (local, &edge->update->locals)
                if (*local)
                    text_add(&printer->text, "local %s = 0; ", *local);
            add_statements(printer, &edge->update->code);
        }
        text_add(&printer->text, "}\n");
        if (printer->text.bytes.count > LONGEST_COPY)
            refuse_at(writer->flat->pool, edge->span, "make the model smaller",
                      "the copy would be longer than the limit of %d MB", LONGEST_COPY >> 20);
    }
}

// Each location has a label, for tck-reach to ask for.
static void add_location(struct writer *writer, const struct flat_process *process, uint32_t index) {
    static const char *const urgencies[] = {"", "urgent: : ", "committed: : "};
    struct printer *printer = &writer->printer;
    struct pool *pool = writer->flat->pool;
    const struct flat_location *location = &process->locations.items[index];
    text_add(&printer->text, "location:%s:%s{%s%s", process->name, location->name,
             index == process->initial ? "initial: : " : "", urgencies[location->urgency]);
    if (!is_true(location->invariant)) {
        text_add(&printer->text, "invariant: ");
        print_condition(printer, location->invariant);
        text_add(&printer->text, " : ");
    }
    text_add(&printer->text, "labels: %s}\n",
             global_name(&writer->flat->variables, string_format(pool, "%s_%s", process->name, location->name)));
}

static void add_process(struct writer *writer, const struct flat_process *process) {
    text_add(&writer->printer.text, "\n");
    if (process->purpose)
        text_add(&writer->printer.text, "# %s\n", process->purpose);
    text_add(&writer->printer.text, "process:%s\n", process->name);
    for (uint32_t i = 0; i < process->locations.count; i++)
        add_location(writer, process, i);
    FOR_EACH (edge, &process->edges)
        add_edge(writer, process, edge);
}

static void declare_variable(struct text *text, const struct variable *variable) {
    if (variable->purpose)
        text_add(text, "# %s\n", variable->purpose);
    if (variable->is_clock)
        text_add(text, "clock:1:%s\n", variable->name);
    else
        text_add(text, "int:%u:%d:%d:%d:%s\n", variable->length ? variable->length : 1, variable->range.low,
                 variable->range.high, variable->initial, variable->name);
}

static void add_sync(struct writer *writer, const struct flat_sync *sync) {
    struct text *text = &writer->printer.text;
    text_add(text, "sync");
    FOR_EACH (party, &sync->parties)
        text_add(text, ":%s@%s%s", writer->flat->processes.items[party->process].name, event_name(writer, party->event),
                 party->optional ? "?" : "");
    text_add(text, "\n");
}

const char *flat_as_tchecker(struct flat *flat) {
    struct pool *pool = flat->pool;
    struct writer writer = {flat,
                            {{.pool = pool}, NOTATION_TCHECKER, .variables = &flat->variables},
                            {.pool = pool},
                            .names = NEW_ARRAY(pool, const char *, flat->events.count)};
    struct text text = {.pool = pool};
    flat_drop_unmatched(flat);
    flat_finish(flat);
    FOR_EACH (process, &flat->processes)
        add_process(&writer, process);
    text_add(&writer.printer.text, "%s", flat->syncs.count ? "\n" : "");
    FOR_EACH (sync, &flat->syncs)
        add_sync(&writer, sync);
    text_add(&text, "system:copy\n\n");
    FOR_EACH (variable, &flat->variables.all)
        if (variable->is_needed)
            declare_variable(&text, variable);
    text_add(&text, "\n%s%s", text_string(&writer.events), printer_take(&writer.printer));
    return text_string(&text);
}
