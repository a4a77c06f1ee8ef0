// A flat model in UPPAAL's terms. A synchronisation of two is a channel. Any other is a broadcast, whose sender's guard
// makes sure of the parties that must take part.
#include "write/flat/finishing.h"
#include "write/lower/clauses.h"
#include "write/lower/printing.h"
#include "write/uppaal/sources.h"

struct writer {
    struct pool *pool;
    struct flat *flat;
    struct printer printer;
    struct text channels;
    flat_edge_vector *edges; // by process; each has its "c!" or "c?" as its label, or none
    struct text functions;   // of the template that is being written
    struct interner written; // the updates that have one
    name_vector function_names;
};

// `action` is NULL for edges that fire on their own.
static void add_party(struct writer *writer, const struct flat_party *party, const char *action,
                      const struct expression *condition) {
    FOR_EACH (edge, &writer->flat->processes.items[party->process].edges) {
        if (edge->event != party->event)
            continue;
        struct flat_edge copy = *edge;
        copy.label = action;
        copy.guard = make_and(writer->pool, edge->guard, condition);
        if (++writer->flat->edge_count > 2 * MOST_FLAT_EDGES)
            refuse_at(writer->pool, edge->span, "make the model smaller",
                      "the copy would have more than the limit of %d edges", MOST_FLAT_EDGES);
        PUSH(writer->pool, &writer->edges[party->process], copy);
    }
}

// The sender is the first party that takes part.
static const struct expression *may_send(const struct flat *flat, const struct flat_sync *sync, uint32_t sender) {
    const struct expression *condition = make_constant(flat->pool, 1);
    for (uint32_t i = 0; !sync->is_always_ready && i < sync->parties.count; i++) {
        const struct flat_party *party = &sync->parties.items[i];
        if (i < sender)
            condition = make_and(flat->pool, condition, make_not(flat->pool, flat_ready(flat, party)));
        else if (i > sender && !party->optional)
            condition = make_and(flat->pool, condition, flat_ready(flat, party));
    }
    return condition;
}

static void add_sync(struct writer *writer, const struct flat_sync *sync) {
    struct pool *pool = writer->pool;
    const struct flat_party *parties = sync->parties.items;
    const struct expression *always = make_constant(pool, 1);
    if (sync->parties.count == 1) {
        add_party(writer, parties, NULL, always);
        return;
    }
    const char *channel = global_name(&writer->flat->variables, writer->flat->events.items[parties->event]);
    const bool is_binary = sync->parties.count == 2 && !parties[0].optional && !parties[1].optional;
    bool may_be_first = true;
    text_add(&writer->channels, "%schan %s;\n", is_binary ? "" : "broadcast ", channel);
    for (uint32_t i = 0; i < sync->parties.count; i++) {
        if (may_be_first)
            add_party(writer, &parties[i], string_format(pool, "%s!", channel),
                      is_binary ? always : may_send(writer->flat, sync, i));
        if (i > 0)
            add_party(writer, &parties[i], string_format(pool, "%s?", channel), always);
        may_be_first &= parties[i].optional;
    }
}

static void add_statements(struct printer *printer, const struct sequence *code, int indent) {
    FOR_EACH (statement, &code->statements) {
        text_add(&printer->text, "%*s", indent, "");
        if (!statement->body) {
            print_assignment(printer, statement);
            text_add(&printer->text, ";\n");
            continue;
        }
        text_add(&printer->text, statement->kind == STATEMENT_IF ? "if (" : "while (");
        print_condition(printer, statement->value);
        text_add(&printer->text, ") {\n");
        add_statements(printer, statement->body, indent + 4);
        if (statement->otherwise->statements.count)
            text_add(&printer->text, "%*s} else {\n", indent, "");
        add_statements(printer, statement->otherwise, indent + 4);
        text_add(&printer->text, "%*s}\n", indent, "");
    }
}

static const char *call_of_function(struct writer *writer, const struct update *update) {
    const uint32_t index = interner_add_address(&writer->written, update);
    if (index == writer->function_names.count) {
        PUSH(writer->pool, &writer->function_names, global_name(&writer->flat->variables, "update"));
        text_separate(&writer->functions, "\n\n");
        text_add(&writer->functions, "void %s() {\n", LAST(&writer->function_names));
        FOR_EACH (local, &update->locals)
            if (*local)
                text_add(&writer->functions, "    int32_t %s;\n", *local);
        add_statements(&writer->printer, &update->code, 4);
        text_add(&writer->functions, "%s}", printer_take(&writer->printer));
    }
    return string_format(writer->pool, "%s()", writer->function_names.items[index]);
}

// Anything but a list of assignments needs a function.
static const char *update_text(struct writer *writer, const struct update *update) {
    writer->printer.update = update;
    FOR_EACH (statement, &update->code.statements)
        if (statement->body || (statement->target && statement->target->kind == EXPRESSION_LOCAL))
            return call_of_function(writer, update);
    FOR_EACH (statement, &update->code.statements) {
        text_separate(&writer->printer.text, ", ");
        print_assignment(&writer->printer, statement);
    }
    return printer_take(&writer->printer);
}

static const char *invariant_text(struct writer *writer, const struct flat_location *location) {
    struct printer *printer = &writer->printer;
    const implication_vector implications = invariant_implications(writer->pool, location->invariant, location->span);
    FOR_EACH (implication, &implications) {
        FOR_EACH (conjunct, &implication->conjuncts) {
            text_separate(&printer->text, " && ");
            print_conjunct(printer, make_or(writer->pool, make_not(writer->pool, implication->premise), *conjunct));
        }
    }
    return printer_take(printer);
}

static struct draft_template template_of(struct writer *writer, uint32_t index) {
    struct pool *pool = writer->pool;
    const struct flat_process *process = &writer->flat->processes.items[index];
    struct draft_template template = {process->name, .initial = process->initial};
    writer->functions = (struct text){.pool = pool};
    writer->written = (struct interner){.pool = pool};
    writer->function_names.count = 0;
    if (process->purpose)
        text_add(&writer->functions, "// %s", process->purpose);
    FOR_EACH (location, &process->locations)
        PUSH(pool, &template.locations,
             (struct draft_location){location->name, .named = true, .urgency = location->urgency,
                                     .invariant.text = invariant_text(writer, location),
                                     .comment.text =
                                         location->labels.count ? string_join(pool, &location->labels, ", ") : NULL});
    FOR_EACH (edge, &process->edges) {
        const conjunction_vector alternatives = guard_alternatives(pool, edge->guard, edge->span);
        FOR_EACH (conjunction, &alternatives) {
            struct draft_edge copy = {edge->source, .target = edge->target};
            print_conjunction(&writer->printer, conjunction);
            copy.labels[LABEL_KIND_GUARD].text = printer_take(&writer->printer);
            copy.labels[LABEL_KIND_SYNC].text = edge->label;
            copy.labels[LABEL_KIND_UPDATE].text = update_text(writer, edge->update);
            PUSH(pool, &template.edges, copy);
        }
    }
    template.declarations = writer->functions.bytes.count ? text_string(&writer->functions) : NULL;
    return template;
}

static void declare_variable(struct printer *printer, const struct variable *variable) {
    struct text *text = &printer->text;
    if (variable->purpose)
        text_add(text, "// %s\n", variable->purpose);
    if (variable->is_clock) {
        text_add(text, "clock %s;\n", variable->name);
        return;
    }
    text_add(text, "int[");
    print_value(printer, make_constant(text->pool, variable->range.low));
    text_add(text, ",%d] %s", variable->range.high, variable->name);
    if (variable->length)
        text_add(text, "[%u]", variable->length);
    for (uint32_t i = 0; variable->initial && (i == 0 || i < variable->length); i++) {
        text_add(text, "%s", i ? ", " : variable->length ? " = {" : " = ");
        print_value(printer, make_constant(text->pool, variable->initial));
    }
    text_add(text, "%s;\n", variable->initial && variable->length ? "}" : "");
}

struct draft draft_from_flat(struct flat *flat) {
    struct pool *pool = flat->pool;
    struct writer writer = {pool, flat, .printer = {{.pool = pool}, NOTATION_UPPAAL, .variables = &flat->variables},
                            .channels = {.pool = pool},
                            .edges = NEW_ARRAY(pool, flat_edge_vector, flat->processes.count)};
    struct draft draft = {0};
    name_vector names = {0};
    for (uint32_t process = 0; process < flat->processes.count; process++)
        add_party(&writer, &(struct flat_party){process, NONE, false}, NULL, make_constant(pool, 1));
    FOR_EACH (sync, &flat->syncs)
        add_sync(&writer, sync);
    for (uint32_t process = 0; process < flat->processes.count; process++)
        flat->processes.items[process].edges = writer.edges[process];
    flat_finish(flat);
    for (uint32_t process = 0; process < flat->processes.count; process++) {
        PUSH(pool, &draft.templates, template_of(&writer, process));
        PUSH(pool, &names, flat->processes.items[process].name);
    }
    FOR_EACH (variable, &flat->variables.all)
        if (variable->is_needed)
            declare_variable(&writer.printer, variable);
    text_add(&writer.printer.text, "%s", text_string(&writer.channels));
    draft.declarations = printer_take(&writer.printer);
    draft.system = string_format(pool, "system %s;", string_join(pool, &names, ", "));
    return draft;
}
