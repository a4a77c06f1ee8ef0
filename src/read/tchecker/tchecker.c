// Declarations may come in any order, but a network is built process by process, so they are sorted first.
#include "read/tchecker/tchecker.h"

#include "base/text.h"
#include "code/combination.h"
#include "read/elaborate/elaborate.h"
#include "read/starts.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"
#include "read/tchecker/declarations.h"

#include <string.h>

typedef const struct tchecker_declaration declaration_t;

struct automaton {
    declaration_t *declaration;
    VECTOR(declaration_t *) locations, edges;
};

struct reader {
    struct pool *pool;
    struct builder *builder;
    struct elaborator elaborator;
    struct parser parser;
    struct scope *processes, *events, *labels; // each kind has names of its own
    VECTOR(struct automaton) automata;
    struct interner synchronised; // pairs of a process and an event
    term_vector initial;          // for each process, that it is in an initial location

    // Of the process that is being added.
    uint32_t process;
    struct scope *locations;
    term_vector initial_locations;
};

struct attempt {
    struct reader *reader;
    void (*read)(struct reader *, declaration_t *);
    declaration_t *declaration;
};

static void run_attempt(void *argument) {
    const struct attempt *attempt = argument;
    attempt->read(attempt->reader, attempt->declaration);
}

static void try_declaration(struct reader *reader, void (*read)(struct reader *, declaration_t *),
                            declaration_t *declaration) {
    if (!elaborator_try(&reader->elaborator, NULL, run_attempt, &(struct attempt){reader, read, declaration}) &&
        !string_equal(declaration->kind, "edge") && !string_equal(declaration->kind, "sync"))
        recovery_doubt_words(reader->builder->recovery, declaration->span);
}

static int32_t number_of(struct reader *reader, const struct scope *scope, struct span name, const char *what) {
    struct spelling spelling = {.word = span_text(reader->pool, name)};
    const struct symbol *symbol = scope_member(scope, spelling.word);
    if (symbol)
        return symbol->value;
    recovery_excuse(reader->builder->recovery, spelling.word);
    scope_offer_names(scope, &spelling);
    fail_at(reader->pool, name, spelling_hint(reader->pool, &spelling, "declare it before its first use"),
            "unknown %s '%s'", what, spelling.word);
}

static const char *identifier(struct reader *reader, struct span field) {
    parser_open(&reader->parser, field);
    const char *name = parser_word(&reader->parser, "a name")->text;
    parser_expect_end(&reader->parser);
    return name;
}

static void add_name(struct reader *reader, struct scope *scope, struct span field) {
    scope_add(scope, (struct symbol){
                         .name = identifier(reader, field), .value = (int32_t)scope->symbols.count, .span = field});
}

static int32_t integer(struct reader *reader, struct span field) {
    int64_t value = 0;
    if (!string_to_integer(span_text(reader->pool, field), INT32_MIN, INT32_MAX, &value))
        fail_at(reader->pool, field, "write a whole number of up to 32 bits", "expected a number");
    return (int32_t)value;
}

static void add_variable(struct reader *reader, declaration_t *declaration, const struct type *type, int32_t initial) {
    const int32_t size = integer(reader, declaration->fields.items[0]);
    const struct span span = LAST(&declaration->fields);
    const char *name = identifier(reader, span);
    if (size != 1)
        type = type_array(reader->pool, declaration->fields.items[0], type, (struct range){0, max32(size, 0) - 1});
    int32_t *values = NEW_ARRAY(reader->pool, int32_t, type->size);
    for (uint32_t i = 0; i < type->size; i++)
        values[i] = initial;
    const uint32_t first = build_variable(reader->builder, span, name, type, STORAGE_STATE, values);
    scope_add(
        reader->elaborator.scope,
        (struct symbol){.name = name, .kind = SYMBOL_VARIABLE, .value = (int32_t)first, .type = type, .span = span});
}

static void declare_clock(struct reader *reader, declaration_t *declaration) {
    add_variable(reader, declaration, &type_clock, 0);
}

static void declare_integer(struct reader *reader, declaration_t *declaration) {
    const struct span *fields = declaration->fields.items;
    add_variable(reader, declaration,
                 type_range(reader->pool, (struct range){integer(reader, fields[1]), integer(reader, fields[2])}),
                 integer(reader, fields[3]));
}

static void declare_event(struct reader *reader, declaration_t *declaration) {
    add_name(reader, reader->events, declaration->fields.items[0]);
}

static void declare_process(struct reader *reader, declaration_t *declaration) {
    add_name(reader, reader->processes, declaration->fields.items[0]);
    PUSH(reader->pool, &reader->automata, (struct automaton){.declaration = declaration});
}

static void declare_part(struct reader *reader, declaration_t *declaration) {
    struct automaton *automaton =
        &reader->automata.items[number_of(reader, reader->processes, declaration->fields.items[0], "process")];
    PUSH(reader->pool, string_equal(declaration->kind, "edge") ? &automaton->edges : &automaton->locations,
         declaration);
}

static struct party parse_party(struct reader *reader, struct span field) {
    struct parser *parser = &reader->parser;
    parser_open(parser, field);
    struct party party = {
        .process = (uint32_t)number_of(reader, reader->processes, parser_word(parser, "a process")->span, "process")};
    parser_expect(parser, "@");
    party.event = (uint32_t)number_of(reader, reader->events, parser_word(parser, "an event")->span, "event");
    party.optional = parser_accept(parser, "?");
    parser_expect_end(parser);
    interner_add(&reader->synchronised, (uint32_t[]){party.process, party.event}, 2 * sizeof(uint32_t));
    return party;
}

// Updates run in the order in which the parties are listed, not in that of the processes.
static void declare_synchronisation(struct reader *reader, declaration_t *declaration) {
    struct rendezvous rendezvous = {0};
    FOR_EACH (field, &declaration->fields) {
        const struct party party = parse_party(reader, *field);
        FOR_EACH (earlier, &rendezvous.parties)
            if (earlier->process == party.process)
                fail_at(reader->pool, *field, "give each process one event",
                        "this process is in the synchronisation twice");
        PUSH(reader->pool, &rendezvous.parties, party);
    }
    PUSH(reader->pool, &reader->builder->network->rendezvous, rendezvous);
}

static void declare(struct reader *reader, declaration_t *declaration) {
    static const struct {
        const char *kind, *form;
        uint32_t fields; // 0 for any number
        void (*declare)(struct reader *, declaration_t *);
    } kinds[] = {
        {"system", "NAME", 1, NULL},
        {"process", "NAME", 1, declare_process},
        {"event", "NAME", 1, declare_event},
        {"clock", "SIZE:NAME", 2, declare_clock},
        {"int", "SIZE:MIN:MAX:INITIAL:NAME", 5, declare_integer},
        {"location", "PROCESS:NAME{...}", 2, declare_part},
        {"edge", "PROCESS:SOURCE:TARGET:EVENT{...}", 4, declare_part},
        {"sync", "PROCESS@EVENT:PROCESS@EVENT...", 0, declare_synchronisation},
    };
    struct spelling spelling = {.word = declaration->kind};
    for (uint32_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!string_equal(declaration->kind, kinds[i].kind))
            continue;
        if (kinds[i].fields ? declaration->fields.count != kinds[i].fields : declaration->fields.count == 0)
            fail_at(reader->pool, declaration->span,
                    string_format(reader->pool, "write %s:%s", kinds[i].kind, kinds[i].form),
                    "this declaration has the wrong number of fields");
        if (kinds[i].declare)
            kinds[i].declare(reader, declaration);
        return;
    }
    for (uint32_t i = 0; i < COUNT_OF(kinds); i++)
        spelling_offer(&spelling, kinds[i].kind);
    fail_at(reader->pool, declaration->span,
            spelling_hint(reader->pool, &spelling, "declare a process, event, clock, int, location, edge or sync"),
            "unknown declaration '%s'", declaration->kind);
}

static void parse_condition(struct parser *parser, void *result) {
    *(const struct syntax **)result = parse_expression(parser);
    parser_expect_end(parser);
}

static void parse_update(struct parser *parser, void *result) {
    *(const struct syntax **)result = tchecker_parse_statements(parser);
    parser_expect_end(parser);
}

// An attribute may be given several times. Conditions are joined, and statements run in turn.
static const struct term *attribute_term(struct reader *reader, declaration_t *declaration, const char *key,
                                         const char *what, struct span *span) {
    term_vector terms = {0};
    FOR_EACH (attribute, &declaration->attributes) {
        if (!string_equal(attribute->key, key) || attribute->value.length == 0)
            continue;
        parser_open(&reader->parser, attribute->value);
        const struct syntax *syntax = NULL;
        if (!parser_try(&reader->parser, &label_to_end, what ? parse_condition : parse_update, (void *)&syntax))
            continue;
        PUSH(reader->pool, &terms,
             what ? elaborate_condition(&reader->elaborator, syntax, what)
                  : elaborate_statement(&reader->elaborator, syntax));
        *span = span->length ? span_join(*span, attribute->value) : attribute->value;
    }
    return terms.count ? term_join(reader->pool, *span, what ? TERM_AND : TERM_SEQUENCE, &terms) : NULL;
}

static bool has_attribute(declaration_t *declaration, const char *key) {
    FOR_EACH (attribute, &declaration->attributes)
        if (string_equal(attribute->key, key))
            return true;
    return false;
}

// TChecker ignores attributes that it does not know, which makes a misspelt one dangerous.
static void check_attributes(struct reader *reader, declaration_t *declaration, const char *const *keys,
                             uint32_t count) {
    FOR_EACH (attribute, &declaration->attributes) {
        struct spelling spelling = {.word = attribute->key};
        bool known = false;
        for (uint32_t i = 0; i < count; i++)
            known |= string_equal(attribute->key, keys[i]);
        for (uint32_t i = 0; !known && i < count; i++)
            spelling_offer(&spelling, keys[i]);
        if (!known)
            build_warning(reader->builder, attribute->span, spelling_hint(reader->pool, &spelling, NULL),
                          "the attribute '%s' is ignored", attribute->key);
    }
}

static void add_labels(struct reader *reader, struct span list, const struct term *test) {
    const char *text = list.source->text;
    for (uint32_t start = list.offset, end = list.offset + list.length; start < end;) {
        const struct span span = {list.source, start,
                                  (uint32_t)min64((int64_t)strcspn(text + start, ","), end - start)};
        const char *name = span_text(reader->pool, span);
        struct symbol *label = scope_member(reader->labels, name);
        if (!label)
            label = scope_add(reader->labels, (struct symbol){.name = name,
                                                              .kind = SYMBOL_CONDITION,
                                                              .definition = NEW(reader->pool, term_vector),
                                                              .span = span});
        PUSH(reader->pool, (term_vector *)label->definition, test);
        start += span.length + 1;
    }
}

static void add_location(struct reader *reader, declaration_t *declaration) {
    static const char *const keys[] = {"initial", "invariant", "labels", "committed", "urgent"};
    struct location location = {.name = identifier(reader, declaration->fields.items[1]), .span = declaration->span};
    check_attributes(reader, declaration, keys, COUNT_OF(keys));
    if (has_attribute(declaration, "committed") || has_attribute(declaration, "urgent"))
        location.urgency = has_attribute(declaration, "committed") ? URGENCY_COMMITTED : URGENCY_URGENT;
    const struct term *invariant = attribute_term(reader, declaration, "invariant", "an invariant", &(struct span){0});
    const uint32_t index = build_location(reader->builder, reader->process, reader->locations, location, invariant);
    const struct term *test = build_location_test(reader->builder, location.span, reader->process, index);
    if (has_attribute(declaration, "initial"))
        PUSH(reader->pool, &reader->initial_locations, test);
    FOR_EACH (attribute, &declaration->attributes)
        if (string_equal(attribute->key, "labels"))
            add_labels(reader, attribute->value, test);
}

static void add_edge(struct reader *reader, declaration_t *declaration) {
    static const char *const keys[] = {"provided", "do"};
    const uint32_t process = reader->process;
    const struct scope *scope = reader->locations;
    const struct span *fields = declaration->fields.items;
    struct edge edge = {.source = (uint32_t)number_of(reader, scope, fields[1], "location"),
                        .span = declaration->span,
                        .sync_span = fields[3]};
    edge.target = (uint32_t)number_of(reader, scope, fields[2], "location");
    edge.event = (uint32_t)number_of(reader, reader->events, fields[3], "event");
    edge.label = reader->events->symbols.items[edge.event]->name;
    edge.role = interner_find(&reader->synchronised, (uint32_t[]){process, edge.event}, 2 * sizeof(uint32_t)) == NONE
                    ? ROLE_INTERNAL
                    : ROLE_PARTY;
    edge.ordinal = build_ordinal(reader->builder, edge.source, edge.target);
    check_attributes(reader, declaration, keys, COUNT_OF(keys));
    const struct term *guard = attribute_term(reader, declaration, "provided", "a guard", &edge.guard_span);
    edge.update = attribute_term(reader, declaration, "do", NULL, &edge.update_span);
    build_edge(reader->builder, edge, guard);
}

static void add_process(struct reader *reader, const struct automaton *automaton) {
    const struct span name = automaton->declaration->fields.items[0];
    struct recovery *recovery = reader->builder->recovery;
    reader->locations = scope_create(reader->pool, NULL);
    reader->process = build_process(reader->builder, name, identifier(reader, name), reader->locations);
    reader->initial_locations.count = 0;
    FOR_EACH (location, &automaton->locations)
        try_declaration(reader, add_location, *location);
    if (reader->initial_locations.count == 0 && !recovery_doubts(recovery, "initial"))
        recovery_fail_at(recovery, reader->pool, name, "give one the attribute {initial:}",
                         "this process has no initial location");
    PUSH(reader->pool, &reader->initial, term_join(reader->pool, name, TERM_OR, &reader->initial_locations));
    FOR_EACH (edge, &automaton->edges)
        try_declaration(reader, add_edge, *edge);
}

static void publish_label(struct reader *reader, struct symbol label) {
    struct symbol *namesake = scope_member(reader->elaborator.scope, label.name);
    label.term = term_join(reader->pool, label.span, TERM_OR, label.definition);
    if (namesake && namesake->kind == SYMBOL_PROCESS) { // a process has no value of its own
        namesake->term = label.term;
        return;
    }
    if (namesake) {
        label.name = string_format(reader->pool, "\"%s\"", label.name);
        build_warning(reader->builder, label.span, string_format(reader->pool, "write %s for the label", label.name),
                      "in queries, '%s' is the variable and not this label", namesake->name);
    }
    scope_add(reader->elaborator.scope, label);
}

void tchecker_read(struct builder *builder) {
    struct pool *pool = builder->pool;
    struct network *network = builder->network;
    struct reader reader = {pool,
                            builder,
                            .parser = {.pool = pool, .dialect = DIALECT_TCHECKER, .recovery = builder->recovery},
                            .processes = scope_create(pool, NULL),
                            .events = scope_create(pool, NULL),
                            .labels = scope_create(pool, NULL),
                            .synchronised = {.pool = pool}};
    const tchecker_declaration_vector declarations = tchecker_split(pool, network->source, builder->recovery);
    elaborator_init(&reader.elaborator, &network->program, builder, network->scope);
    reader.elaborator.dialect = DIALECT_TCHECKER;
    network->program.range_disables = true;
    FOR_EACH (declaration, &declarations)
        try_declaration(&reader, declare, declaration);
    if (reader.automata.count == 0 && recovery_failures(builder->recovery) == 0)
        fail_at(pool, (struct span){network->source, 0, 0}, "add a line process:NAME", "the model has no process");
    FOR_EACH (automaton, &reader.automata)
        add_process(&reader, automaton);
    recovery_require_sound(builder->recovery);
    FOR_EACH (label, &reader.labels->symbols)
        publish_label(&reader, **label);
    starts_from_condition(builder, term_join(pool, declarations.items[0].span, TERM_AND, &reader.initial),
                          OPEN_IS_INITIAL);
}
