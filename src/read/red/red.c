// Builds the network twice. The first, with every mode for every process, tells where the processes can start; in the
// second each has only the modes that it can come to. An error can hide those, so a recovery has them all.
#include "read/red/red.h"

#include "base/text.h"
#include "read/red/reader.h"
#include "read/starts.h"

uint32_t red_number_of(struct red_reader *reader, const struct scope *scope, const struct syntax *name,
                       const char *what) {
    struct spelling spelling = {.word = name->name};
    const struct symbol *symbol = scope_member(scope, name->name);
    if (symbol)
        return (uint32_t)symbol->value;
    recovery_excuse(reader->builder->recovery, name->name);
    scope_offer_names(scope, &spelling);
    fail_at(reader->pool, name->span, spelling_hint(reader->pool, &spelling, "declare it"), "unknown %s '%s'", what,
            name->name);
}

static bool mentions_only_constants(const struct scope *scope, const struct syntax *syntax) {
    if (!syntax)
        return true;
    const struct symbol *symbol = syntax->kind == SYNTAX_NAME ? scope_find(scope, syntax->name) : NULL;
    if (syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_QUANTIFIER)
        return symbol && symbol->kind == SYMBOL_CONSTANT;
    return mentions_only_constants(scope, syntax->a) && mentions_only_constants(scope, syntax->b) &&
           mentions_only_constants(scope, syntax->c);
}

// A part of the model, with the process and mode that it is read for.
struct part {
    struct red_reader *reader;
    const void *syntax;
    uint32_t process, mode;
};

// `name` is what the part declares, or NULL.
static void try_part(void (*read)(void *), struct part part, const char *name) {
    if (!elaborator_try(&part.reader->elaborator, part.syntax, read, &part) && name)
        recovery_doubt(part.reader->builder->recovery, name);
}

static void declare_macro(void *argument) {
    const struct part *part = argument;
    struct elaborator *elaborator = &part->reader->elaborator;
    const struct syntax *macro = part->syntax;
    if (macro->value && mentions_only_constants(elaborator->scope, macro->b))
        elaborator_bind(elaborator, macro->span, macro->name,
                        build_parameter(elaborator->builder, macro->name, elaborate_constant(elaborator, macro->b)));
    else
        scope_add(elaborator->scope,
                  (struct symbol){
                      .name = macro->name, .kind = SYMBOL_MACRO, .definition = (void *)macro, .span = macro->span});
}

static void declare_constants(struct red_reader *reader) {
    struct elaborator *elaborator = &reader->elaborator;
    const struct red_model *model = reader->model;
    elaborator_bind(elaborator, model->count->span, "NULL", 0);
    FOR_EACH (macro, &model->macros)
        try_part(declare_macro, (struct part){.reader = reader, .syntax = *macro}, (*macro)->name);
    const int32_t count = build_parameter(reader->builder, "#PS", elaborate_constant(elaborator, model->count));
    if (count < 1 || count > MOST_PROCESSES)
        fail_at(reader->pool, model->count->span, "change the count",
                "the process count is %d, not from 1 to the limit of %d", count, MOST_PROCESSES);
    reader->count = (uint32_t)count;
    elaborator_bind(elaborator, model->count->span, "#PS", count);
    for (uint32_t i = 0; i < model->process_names.count; i++)
        elaborator_bind(elaborator, model->process_names.items[i]->span, model->process_names.items[i]->name,
                        (int32_t)i + 1);
}

// A local name means the running process's own, and with an index any process's, here and in queries.
static struct family *new_family(struct red_reader *reader, const struct syntax *name) {
    struct family *family = NEW(reader->pool, struct family);
    PUSH(reader->pool, &family->arguments, (struct range){1, (int32_t)reader->count});
    scope_add(reader->builder->network->scope,
              (struct symbol){.name = name->name, .kind = SYMBOL_CONDITION, .family = family, .span = name->span});
    return family;
}

static void declare_variable(struct red_reader *reader, const struct red_variable *variable) {
    const struct syntax *name = variable->name;
    const struct type *type = variable->kind == RED_CLOCK ? &type_clock : &type_boolean;
    if (variable->kind == RED_DISCRETE)
        type = elaborate_type(&reader->elaborator, variable->range);
    struct family *family = variable->local ? new_family(reader, name) : NULL;
    for (uint32_t process = 0; process < (family ? reader->count : 1); process++) {
        const char *shown = family ? string_format(reader->pool, "%s[%u]", name->name, process + 1) : name->name;
        const uint32_t first =
            build_variable(reader->builder, name->span, shown, type, STORAGE_STATE, &type->range.low);
        const struct symbol *symbol = scope_add(
            family ? reader->scopes[process] : reader->builder->network->scope,
            (struct symbol){name->name, SYMBOL_VARIABLE, (int32_t)first, type, .family = family, .span = name->span});
        if (family)
            PUSH(reader->pool, &family->members, symbol);
    }
}

static void add_number(struct scope *scope, const struct syntax *name) {
    scope_add(scope, (struct symbol){.name = name->name, .value = (int32_t)scope->symbols.count, .span = name->span});
}

static void declare_name(void *argument) {
    const struct part *part = argument;
    const struct red_variable *variable = part->syntax;
    if (variable->kind == RED_SYNCHRONIZER)
        add_number(part->reader->synchronizers, variable->name);
    else
        declare_variable(part->reader, variable);
}

static void declare_modes(struct red_reader *reader, const bool *present) {
    const uint32_t modes = reader->model->modes.count;
    if ((uint64_t)modes * reader->count > MOST_EDGES)
        fail_at(reader->pool, reader->model->count->span, "use fewer processes",
                "the model has more than the limit of %d locations", MOST_EDGES);
    reader->locations = NEW_ARRAY(reader->pool, uint32_t, reader->count * modes);
    for (uint32_t i = 0, next = 0; i < reader->count * modes; i++)
        reader->locations[i] = !present || present[i] ? next++ : NONE;
    for (uint32_t mode = 0; mode < modes; mode++) {
        const struct syntax *name = reader->model->modes.items[mode].name;
        struct family *family = new_family(reader, name);
        add_number(reader->modes, name);
        for (uint32_t process = 0; process < reader->count; process++) {
            const uint32_t location = reader->locations[process * modes + mode];
            const struct term *test = location == NONE
                                          ? term_constant(reader->pool, name->span, 0)
                                          : build_location_test(reader->builder, name->span, process, location);
            PUSH(reader->pool, &family->members,
                 scope_add(reader->scopes[process], (struct symbol){name->name, SYMBOL_CONDITION, .term = test,
                                                                    .family = family, .span = name->span}));
        }
    }
}

static void add_locations(struct red_reader *reader, uint32_t process) {
    const struct red_model *model = reader->model;
    const bool is_absent = red_is_absent(reader, process);
    reader->elaborator.scope = reader->scopes[process];
    for (uint32_t i = 0; i < model->modes.count; i++) {
        const struct red_mode *mode = &model->modes.items[i];
        const struct location location = {.name = mode->name->name,
                                          .span = mode->name->span,
                                          .urgency = mode->urgent && !is_absent ? URGENCY_URGENT : URGENCY_NONE};
        if (reader->locations[process * model->modes.count + i] != NONE)
            build_location(reader->builder, process, NULL, location,
                           reader->is_trial || is_absent
                               ? NULL
                               : elaborate_condition(&reader->elaborator, mode->invariant, "an invariant"));
    }
}

// All but the edges. `present` says by process and mode which to have, or is NULL for all.
static struct red_reader build_states(struct builder *builder, const struct red_model *model, const bool *present) {
    struct pool *pool = builder->pool;
    struct scope *global = builder->network->scope;
    struct red_reader reader = {pool,
                                builder,
                                model,
                                .modes = scope_create(pool, NULL),
                                .synchronizers = scope_create(pool, NULL),
                                .wires = {.pool = pool},
                                .offer_keys = {.pool = pool},
                                .is_trial = !present && !builder->recovery};
    elaborator_init(&reader.elaborator, &builder->network->program, builder, global);
    reader.elaborator.dialect = DIALECT_RED;
    reader.elaborator.dead = builder->recovery != NULL; // a process then has modes that it never enters
    declare_constants(&reader);
    reader.scopes = NEW_ARRAY(pool, struct scope *, reader.count);
    for (uint32_t process = 0; process < reader.count; process++) {
        reader.scopes[process] = scope_create(pool, global);
        scope_add(reader.scopes[process], (struct symbol){"P", SYMBOL_CONSTANT, (int32_t)process + 1,
                                                          &type_wide_integer, .span = model->count->span});
    }
    FOR_EACH (variable, &model->variables)
        try_part(declare_name, (struct part){.reader = &reader, .syntax = variable}, variable->name->name);
    for (uint32_t process = 0; process < reader.count; process++)
        build_process(builder, model->count->span,
                      process < model->process_names.count ? model->process_names.items[process]->name
                                                           : string_format(pool, "P%u", process + 1),
                      reader.scopes[process]);
    declare_modes(&reader, present);
    for (uint32_t process = 0; process < reader.count; process++)
        add_locations(&reader, process);
    reader.elaborator.scope = global;
    build_pause_usage(builder, true);
    const struct term *initially = elaborate_condition(&reader.elaborator, model->initially, "'initially'");
    build_pause_usage(builder, false);
    if (!builder->recovery)
        starts_from_condition(builder, term_respan(pool, initially, model->initially->span), OPEN_IS_FREE);
    return reader;
}

static void mark_reachable(struct red_reader *reader, bool *present, uint32_t start) {
    index_vector waiting = {0};
    PUSH(reader->pool, &waiting, start);
    while (waiting.count) {
        const uint32_t mode = waiting.items[--waiting.count];
        if (present[mode])
            continue;
        present[mode] = true;
        FOR_EACH (rule, &reader->model->modes.items[mode].rules)
            FOR_EACH (target, &rule->targets)
                PUSH(reader->pool, &waiting, red_number_of(reader, reader->modes, *target, "mode"));
    }
    RELEASE(reader->pool, &waiting);
}

static const bool *find_present_modes(struct builder *builder, const struct red_model *model) {
    struct builder trial;
    builder_init(&trial, pool_child(builder->pool), builder->network->source, builder->overrides);
    struct red_reader reader = build_states(&trial, model, NULL);
    const uint32_t modes = model->modes.count;
    bool *present = NEW_ARRAY(builder->pool, bool, reader.count *modes);
    FOR_EACH (start, &trial.network->starts)
        for (uint32_t process = 0; process < reader.count; process++)
            mark_reachable(&reader, present + (size_t)process * modes,
                           (uint32_t)start->values[trial.network->processes.items[process].slot] % modes);
    for (uint32_t mode = 0; mode < modes; mode++) {
        bool used = false;
        for (uint32_t process = 0; process < reader.count; process++)
            used |= present[process * modes + mode];
        if (!used)
            build_warning(builder, model->modes.items[mode].name->span,
                          "no process starts in it, or in a mode with a way to it", "the mode '%s' is never entered",
                          model->modes.items[mode].name->name);
    }
    pool_destroy(trial.pool);
    return present;
}

static void note_address(void *argument) {
    const struct part *part = argument;
    const struct red_sync *sync = part->syntax;
    struct red_reader *reader = part->reader;
    reader->addressed[red_number_of(reader, reader->synchronizers, sync->name, "synchronizer")] |=
        sync->partner != NULL;
}

static void warn_of_synchronizer(struct builder *builder, const struct symbol *synchronizer, bool is_sent,
                                 bool is_received) {
    if (!is_sent && !is_received)
        build_warning(builder, synchronizer->span, "remove it", "nobody sends or receives on the synchronizer '%s'",
                      synchronizer->name);
    else if (!is_sent || !is_received)
        build_warning(builder, synchronizer->span, "add a rule that does; those that need one can never fire",
                      "nobody %s on the synchronizer '%s'", is_sent ? "receives" : "sends", synchronizer->name);
}

static void warn_of_synchronizers(struct red_reader *reader) {
    const uint32_t count = reader->synchronizers->symbols.count;
    bool(*used)[2] = pool_allocate(reader->pool, count * sizeof *used); // to receive, and to send
    FOR_EACH (mode, &reader->model->modes)
        FOR_EACH (rule, &mode->rules)
            FOR_EACH (sync, &rule->syncs)
                used[red_number_of(reader, reader->synchronizers, sync->name, "synchronizer")][sync->sends] = true;
    for (uint32_t i = 0; i < count; i++)
        warn_of_synchronizer(reader->builder, reader->synchronizers->symbols.items[i], used[i][1], used[i][0]);
}

static void add_rule(void *argument) {
    const struct part *part = argument;
    red_add_edges(part->reader, part->process, part->mode, part->syntax);
}

void red_read(struct builder *builder) {
    const struct red_model model = red_parse(builder->pool, builder->network->source, builder->recovery);
    builder->network->program.range_disables = true;
    struct red_reader reader =
        build_states(builder, &model, builder->recovery ? NULL : find_present_modes(builder, &model));
    reader.addressed = NEW_ARRAY(reader.pool, bool, reader.synchronizers->symbols.count);
    FOR_EACH (mode, &model.modes)
        FOR_EACH (rule, &mode->rules)
            FOR_EACH (sync, &rule->syncs)
                try_part(note_address, (struct part){.reader = &reader, .syntax = sync}, NULL);
    for (uint32_t process = 0; process < reader.count; process++) {
        reader.elaborator.scope = reader.scopes[process];
        for (uint32_t mode = 0; !red_is_absent(&reader, process) && mode < model.modes.count; mode++)
            for (uint32_t i = 0; reader.locations[process * model.modes.count + mode] != NONE &&
                                 i < model.modes.items[mode].rules.count;
                 i++)
                try_part(add_rule, (struct part){&reader, &model.modes.items[mode].rules.items[i], process, mode},
                         NULL);
    }
    if (builder->recovery)
        return;
    if (builder->usage)
        warn_of_synchronizers(&reader);
    balance_offers(builder, &reader.offers, reader.wires.keys.count);
    red_describe_side(&reader);
    if (model.task.length)
        PUSH(builder->pool, &builder->network->queries, (struct query_text){.span = model.task});
}
