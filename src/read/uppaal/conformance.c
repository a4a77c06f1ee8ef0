// Warnings about a model that is read here, but that UPPAAL would refuse.
#include "base/text.h"
#include "read/uppaal/document.h"

#include <string.h>

#define DEPARTURE_HINT "it is read all the same; change it to keep the model portable"

static void warn_of_mixed_versions(const struct parser *parser, struct elaborator *elaborator) {
    const struct departure old = parser->only_in[VERSION_3];
    const struct departure new = parser->only_in[VERSION_4];
    if (old.what && new.what)
        build_warning(elaborator->builder, old.span, "the model is read as version 4; write this part that way too",
                      "UPPAAL refuses this mix: only version 3 has %s, and only version 4 has %s (line %u)", old.what,
                      new.what, span_line(new.span));
}

void document_warn_of_syntax(const struct document *document, struct elaborator *elaborator) {
    const struct parser *parser = &document->parser;
    warn_of_mixed_versions(parser, elaborator);
    FOR_EACH (departure, &parser->departures)
        elaborator_note_departure(elaborator, departure->span, DEPARTURE_HINT, departure->what);
    FOR_EACH (span, &parser->ambiguous)
        build_warning(elaborator->builder, *span, AMBIGUITY_HINT, AMBIGUITY_MESSAGE);
}

// A template that is not in the system is never elaborated. Its names are only looked for among all that it declares.
struct name_check {
    struct elaborator *elaborator;
    struct interner declared;
    syntax_vector pending, uses;
};

static void visit(struct name_check *check, const struct syntax *syntax) {
    if (syntax)
        PUSH(check->elaborator->pool, &check->pending, syntax);
}

static void visit_all(struct name_check *check, const syntax_vector *list) {
    FOR_EACH (item, list)
        visit(check, *item);
}

static void collect_names(struct name_check *check) {
    while (check->pending.count > 0) {
        const struct syntax *syntax = check->pending.items[--check->pending.count];
        if (syntax->kind == SYNTAX_NAME)
            PUSH(check->elaborator->pool, &check->uses, syntax);
        else if (syntax->name)
            interner_add(&check->declared, syntax->name, strlen(syntax->name));
        visit(check, syntax->a);
        visit(check, syntax->kind == SYNTAX_MEMBER ? NULL : syntax->b);
        visit(check, syntax->c);
        visit(check, syntax->d);
        visit_all(check, &syntax->list);
    }
}

static void visit_template(struct name_check *check, const struct template *template) {
    visit_all(check, &template->parameters);
    visit_all(check, &template->declarations);
    visit(check, template->instance_of);
    FOR_EACH (location, &template->locations) {
        interner_add(&check->declared, location->location.name, strlen(location->location.name));
        visit(check, location->invariant);
    }
    FOR_EACH (edge, &template->edges) {
        visit_all(check, &edge->selections);
        visit(check, edge->guard);
        visit(check, edge->channel);
        visit(check, edge->update);
    }
}

static void check_guards(struct elaborator *elaborator, const struct template *template) {
    FOR_EACH (edge, &template->edges)
        if (edge->guard && edge->guard->kind == SYNTAX_ASSIGN)
            elaborator_note_departure(elaborator, edge->guard->span, "to compare, write '=='",
                                      "an assignment as a guard");
}

static void check_names(struct elaborator *elaborator, const struct template *template) {
    struct name_check check = {elaborator, .declared = {.pool = elaborator->pool}};
    check_guards(elaborator, template);
    visit_template(&check, template);
    collect_names(&check);
    for (uint32_t i = check.uses.count; i-- > 0;) {
        const char *name = check.uses.items[i]->name;
        if (interner_find(&check.declared, name, strlen(name)) != NONE || is_built_in(name) ||
            string_equal(name, "exit") || scope_find(elaborator->builder->network->scope, name))
            continue;
        build_warning(elaborator->builder, check.uses.items[i]->span, "declare it, or remove the template",
                      "UPPAAL refuses the unknown name '%s', although '%s' is not in the system", name, template->name);
        return;
    }
}

// The processes of one template must agree in their arrays, if the system line makes them.
void template_warn_of_free_sizes(const struct template *template, struct elaborator *elaborator) {
    struct name_check check = {elaborator, .declared = {.pool = elaborator->pool}};
    FOR_EACH (declaration, &template->declarations)
        if ((*declaration)->kind == SYNTAX_VARIABLE)
            visit_all(&check, &(*declaration)->list);
    collect_names(&check);
    FOR_EACH (use, &check.uses)
        FOR_EACH (parameter, &template->parameters)
            if (string_equal((*use)->name, (*parameter)->name))
                elaborator_note_departure(
                    elaborator, (*use)->span, "make the instances one by one",
                    "an array whose size depends on a parameter that the system line leaves free");
}

void document_warn_of_names(const struct document *document, struct elaborator *elaborator) {
    const struct scope *global = elaborator->builder->network->scope;
    FOR_EACH (item, &document->items)
        if (item->template)
            check_names(elaborator, item->template);
    FOR_EACH (symbol, &global->symbols)
        if (document->parser.only_in[VERSION_4].what && !document->parser.only_in[VERSION_3].what &&
            (scope_member(global->parent, (*symbol)->name) || is_built_in((*symbol)->name)))
            build_warning(elaborator->builder, (*symbol)->span, "remove the declaration, or rename it",
                          "recent versions of UPPAAL refuse this, since '%s' is built in", (*symbol)->name);
}
