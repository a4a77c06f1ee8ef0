// Flattens the hierarchy of modules.
#include "read/rabbit/rabbit.h"

#include "base/text.h"
#include "read/rabbit/automaton.h"
#include "read/starts.h"

enum { DEEPEST_INSTANCE = 64, MOST_INSTANCES = 100000 };

struct reader {
    struct pool *pool;
    struct builder *builder;
    struct elaborator elaborator;
    struct rabbit_model model;
    term_vector initial;
    name_vector goals; // for each automaton with TARGET states, that it is in one
    uint32_t instances;
};

struct placement {
    const struct rabbit_module *module;
    const struct rabbit_instance *instance; // NULL for the top module
    struct scope *scope, *outer;
    const char *path; // as in "a.b"; "" for the top module
    uint32_t depth;
};

// A part of a module, as it is placed.
struct part {
    struct reader *reader;
    const struct placement *placement;
    const void *syntax;
};

// `name` is what the part declares.
static void try_part(void (*read)(void *), struct part part, const struct syntax *name) {
    if (!elaborator_try(&part.reader->elaborator, NULL, read, &part))
        recovery_doubt(part.reader->builder->recovery, name->name);
}

static const char *qualified(struct reader *reader, const char *path, const char *name) {
    return string_format(reader->pool, "%s%s%s", path, path[0] ? "." : "", name);
}

static const struct rabbit_module *find_module(struct reader *reader, const struct syntax *name) {
    struct spelling spelling = {.word = name->name};
    FOR_EACH (module, &reader->model.modules) {
        if (string_equal(module->name->name, name->name))
            return module;
        spelling_offer(&spelling, module->name->name);
    }
    recovery_excuse(reader->builder->recovery, name->name);
    fail_at(reader->pool, name->span,
            spelling_hint(reader->pool, &spelling, "add that module, with an INST line for each of its parts"),
            "there is no module '%s'", name->name);
}

static struct symbol new_variable(struct reader *reader, const struct placement *placement,
                                  const struct rabbit_variable *variable) {
    const struct syntax *name = variable->name;
    const char *full_name = qualified(reader, placement->path, name->name);
    struct symbol symbol = {.kind = SYMBOL_VARIABLE, .type = &type_clock};
    const struct rabbit_label label = {full_name, NONE, .is_observed = !placement->instance && !variable->local};
    if (variable->type == RABBIT_SYNC)
        return (struct symbol){.kind = SYMBOL_LABEL, .definition = pool_copy(reader->pool, &label, sizeof label)};
    if (variable->type == RABBIT_CONSTANT && !variable->value && !build_is_overridden(reader->builder, full_name))
        fail_at(reader->pool, name->span, "write 'name = value : CONST;', or give it one with AS or -D",
                "the constant '%s' has no value", full_name);
    const int32_t value = variable->value ? elaborate_constant(&reader->elaborator, variable->value) : 0;
    if (variable->type == RABBIT_CONSTANT)
        return (struct symbol){.kind = SYMBOL_CONSTANT,
                               .value = build_parameter(reader->builder, full_name, value),
                               .type = &type_wide_integer};
    if (variable->type == RABBIT_CLOCK && value)
        fail_at(reader->pool, variable->value->span, "constrain it in INITIAL",
                "a clock has no value in its declaration");
    if (variable->type == RABBIT_DISCRETE)
        symbol.type = type_range(
            reader->pool,
            (struct range){0, variable->size ? max32(0, elaborate_constant(&reader->elaborator, variable->size)) - 1
                                             : INT16_MAX});
    symbol.value = (int32_t)build_variable(reader->builder, name->span, full_name, symbol.type, STORAGE_STATE, &value);
    return symbol;
}

static struct symbol bound_variable(struct reader *reader, const struct placement *placement,
                                    const struct rabbit_variable *variable, const struct syntax *actual) {
    struct elaborator *elaborator = &reader->elaborator;
    struct symbol symbol = {.kind = SYMBOL_CONSTANT, .type = &type_wide_integer};
    elaborator->scope = placement->outer;
    if (variable->type == RABBIT_CONSTANT)
        symbol.value = elaborate_constant(elaborator, actual);
    else if (actual->kind == SYNTAX_NAME)
        symbol = *elaborate_symbol(elaborator, actual);
    elaborator->scope = placement->scope;
    const enum rabbit_type type = symbol.kind == SYMBOL_LABEL      ? RABBIT_SYNC
                                  : symbol.kind != SYMBOL_VARIABLE ? RABBIT_CONSTANT
                                  : symbol.type == &type_clock     ? RABBIT_CLOCK
                                                                   : RABBIT_DISCRETE;
    if (type != variable->type)
        fail_at(reader->pool, actual->span, "bind a name of the same type", "this does not have the type of '%s'",
                variable->name->name);
    symbol.members = NULL;
    return symbol;
}

static const struct syntax *actual_for(const struct rabbit_instance *instance, const char *formal) {
    for (uint32_t i = 0; instance && i < instance->formals.count; i++)
        if (string_equal(instance->formals.items[i]->name, formal))
            return instance->actuals.items[i];
    return NULL;
}

static void declare_variable(void *argument) {
    const struct part *part = argument;
    struct reader *reader = part->reader;
    const struct placement *placement = part->placement;
    const struct rabbit_variable *variable = part->syntax;
    const struct syntax *actual = variable->local ? NULL : actual_for(placement->instance, variable->name->name);
    struct symbol symbol =
        actual ? bound_variable(reader, placement, variable, actual) : new_variable(reader, placement, variable);
    symbol.name = variable->name->name;
    symbol.span = variable->name->span;
    scope_add(placement->scope, symbol);
    if (placement->instance && !actual && !variable->local && !variable->value)
        build_warning(reader->builder, placement->instance->name->span, "share it with a line 'formal AS actual;'",
                      "'%s' is not bound, so it is private to this instance", symbol.name);
}

static void check_formals(struct reader *reader, const struct placement *placement) {
    FOR_EACH (formal, &placement->instance->formals) {
        struct spelling spelling = {.word = (*formal)->name};
        FOR_EACH (variable, &placement->module->variables)
            if (!variable->local)
                spelling_offer(&spelling, variable->name->name);
        if (spelling.best && spelling.distance == 0)
            continue;
        if (!recovery_doubts(reader->builder->recovery, spelling.word))
            recovery_fail_at(
                reader->builder->recovery, reader->pool, (*formal)->span,
                spelling_hint(reader->pool, &spelling, "the module's own name comes first, then AS and the outer one"),
                "the interface of '%s' has no '%s'", placement->module->name->name, spelling.word);
        recovery_require_sound(reader->builder->recovery); // the name that was meant would be left without a value
    }
}

static void add_automaton(void *argument) {
    const struct part *part = argument;
    struct reader *reader = part->reader;
    const struct placement *placement = part->placement;
    const struct rabbit_automaton *automaton = part->syntax;
    const struct rabbit_module *module = placement->module;
    const bool is_instance = placement->instance && module->automata.count == 1;
    const char *name = is_instance ? placement->path : qualified(reader, placement->path, automaton->name->name);
    rabbit_add_transitions(&reader->elaborator, automaton,
                           rabbit_declare_automaton(&reader->elaborator, automaton, name, is_instance));
    name_vector targets = {0};
    FOR_EACH (state, &automaton->states)
        if (state->is_target)
            PUSH(reader->pool, &targets, qualified(reader, name, state->name->name));
    if (targets.count)
        PUSH(reader->pool, &reader->goals,
             string_format(reader->pool, targets.count > 1 ? "(%s)" : "%s",
                           string_join(reader->pool, &targets, " or ")));
}

// In CPAchecker's dialect, the alternatives are bare names of states.
static const struct term *initial_condition(struct reader *reader, const struct rabbit_module *module,
                                            const struct syntax *alternatives) {
    term_vector terms = {0};
    FOR_EACH (next, &alternatives->list) {
        const struct syntax *alternative = *next;
        if (alternative->kind == SYNTAX_NAME && module->automata.count == 1)
            alternative = syntax_make(reader->pool, (struct syntax){.kind = SYNTAX_MEMBER,
                                                                    .a = module->automata.items[0].name,
                                                                    .b = alternative,
                                                                    .span = alternative->span});
        PUSH(reader->pool, &terms, rabbit_condition(&reader->elaborator, alternative, "INITIAL"));
    }
    return term_join(reader->pool, alternatives->span, TERM_OR, &terms);
}

static void place(struct reader *reader, const struct placement *placement);

static void add_instance(void *argument) {
    const struct part *part = argument;
    struct reader *reader = part->reader;
    const struct placement *placement = part->placement;
    const struct rabbit_instance *instance = part->syntax;
    const struct syntax *name = instance->name;
    const struct placement inner = {find_module(reader, instance->module),
                                    instance,
                                    scope_create(reader->pool, NULL),
                                    placement->scope,
                                    qualified(reader, placement->path, name->name),
                                    placement->depth + 1};
    if (inner.depth > DEEPEST_INSTANCE || ++reader->instances > MOST_INSTANCES)
        fail_at(reader->pool, name->span, "a module cannot contain itself",
                "instances are nested deeper than the limit of %d, or are more than %d", DEEPEST_INSTANCE,
                MOST_INSTANCES);
    check_formals(reader, &inner);
    scope_add(placement->scope,
              (struct symbol){name->name, SYMBOL_PROCESS, -1, .members = inner.scope, .span = name->span});
    place(reader, &inner);
}

static void place(struct reader *reader, const struct placement *placement) {
    reader->elaborator.scope = placement->scope;
    FOR_EACH (variable, &placement->module->variables)
        try_part(declare_variable, (struct part){reader, placement, variable}, variable->name);
    FOR_EACH (automaton, &placement->module->automata)
        try_part(add_automaton, (struct part){reader, placement, automaton}, automaton->name);
    FOR_EACH (instance, &placement->module->instances)
        try_part(add_instance, (struct part){reader, placement, instance}, instance->name);
    reader->elaborator.scope = placement->scope;
    build_pause_usage(reader->builder, true);
    FOR_EACH (alternatives, &placement->module->initial)
        PUSH(reader->pool, &reader->initial, initial_condition(reader, placement->module, *alternatives));
    build_pause_usage(reader->builder, false);
}

static bool is_instantiated(const struct rabbit_model *model, const struct rabbit_module *module) {
    FOR_EACH (other, &model->modules)
        FOR_EACH (instance, &other->instances)
            if (string_equal(instance->module->name, module->name->name))
                return true;
    return false;
}

// The one that is checked, or marked ROOT, or else the only one that is part of no other.
static const struct rabbit_module *find_top(struct reader *reader) {
    const struct rabbit_module *top = NULL;
    uint32_t candidates = 0;
    if (reader->model.checked)
        return find_module(reader, reader->model.checked);
    FOR_EACH (module, &reader->model.modules) {
        if (module->is_root)
            return module;
        if (!is_instantiated(&reader->model, module)) {
            top = module;
            candidates++;
        }
    }
    if (candidates != 1)
        recovery_require_sound(reader->builder->recovery);
    if (candidates != 1)
        fail_at(reader->pool, LAST(&reader->model.modules).name->span,
                "add a module with an INST line for each part, and mark it 'MODULE ROOT' or name it in a REACHABILITY "
                "CHECK",
                "the model has no top module");
    return top;
}

// Others may change or test a shared variable at any time, which a comparison of the module alone would miss.
static const struct rabbit_module *find_compared(struct reader *reader, const char *name) {
    const struct rabbit_module *module = find_module(reader, &(struct syntax){.kind = SYNTAX_NAME, .name = name});
    FOR_EACH (variable, &module->variables)
        if (!variable->local && (variable->type == RABBIT_CLOCK || variable->type == RABBIT_DISCRETE))
            refuse_at(reader->pool, variable->name->span, "compare a module that has it and all its users inside",
                      "comparing a module that shares a variable, as %s does '%s', is not supported",
                      module->name->name, variable->name->name);
    struct excerpt *excerpt = NEW(reader->pool, struct excerpt);
    excerpt->name = module->name->name;
    reader->builder->network->excerpt = excerpt;
    reader->model.analyses.count = 0; // they are about another module
    return module;
}

void rabbit_read(struct builder *builder) {
    struct network *network = builder->network;
    struct parser parser = {.pool = builder->pool, .dialect = DIALECT_RABBIT, .recovery = builder->recovery};
    parser_open(&parser, (struct span){network->source, 0, network->source->length});
    struct reader reader = {builder->pool, builder, .model = rabbit_parse(&parser)};
    const char *compared = builder->operand ? builder->operand->module : NULL;
    if (reader.model.refinement && !compared)
        refuse_at(reader.pool, reader.model.refinement->span,
                  "run: zonestep compare FILE:MODULE FILE:OTHER --relation weak-simulation",
                  "the commands of a REFINEMENT CHECK are not supported");
    elaborator_init(&reader.elaborator, &network->program, builder, network->scope);
    reader.elaborator.dialect = DIALECT_RABBIT;
    network->program.range_disables = true;
    const struct rabbit_module *top = compared ? find_compared(&reader, compared) : find_top(&reader);
    place(&reader, &(struct placement){top, NULL, network->scope, NULL, "", 0});
    recovery_require_sound(builder->recovery);
    if (network->processes.count == 0)
        fail_at(reader.pool, top->name->span, "give it an AUTOMATON or an INST", "the top module has no automaton");
    starts_from_condition(
        builder,
        term_respan(reader.pool, term_join(reader.pool, top->name->span, TERM_AND, &reader.initial), top->name->span),
        OPEN_IS_INITIAL);
    FOR_EACH (start, &reader.model.analyses) {
        parser.at = *start;
        rabbit_read_analysis(&parser, &reader.elaborator);
    }
    if (reader.goals.count) {
        const struct source *goal =
            source_from_string(reader.pool, "TARGET",
                               string_format(reader.pool, "E<> %s", string_join(reader.pool, &reader.goals, " and ")));
        PUSH(reader.pool, &network->queries, (struct query_text){.span = {goal, 0, goal->length}});
    }
}
