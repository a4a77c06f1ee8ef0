// The commands about queries.
#include "read/read.h"
#include "shell/commands.h"
#include "shell/shell.h"
#include "sim/convert.h"
#include "sim/queries/removals.h"

#include <ctype.h>
#include <string.h>

// By number or by name; NULL if the arguments are neither.
static struct property *take_property(struct call *call) {
    const struct properties *properties = &call->session->properties;
    const char *text = span_text(call->pool, call->rest);
    if (strspn(text, "0123456789") == strlen(text))
        return properties->items.items[call_take_number(call, 1, properties->items.count) - 1];
    return properties_find_name(properties, text);
}

// Reads the formula now, so that a mistake shows at once and never enters the list.
static struct span take_formula(struct call *call, bool is_destination) {
    const struct span text = call_take_rest(call);
    struct diagnostic fault;
    struct query *query = (is_destination ? read_destination : read_query)(call->session->network, text, &fault);
    query_destroy(query);
    if (query)
        return call_keep(call, text);
    struct spelling spelling = {.word = span_text(call->pool, text)};
    FOR_EACH (property, &call->session->properties.items)
        if ((*property)->text.name)
            spelling_offer(&spelling, (*property)->text.name);
    if (spelling.best)
        diagnostic_hint(&fault, "%s", spelling_hint(call->pool, &spelling, NULL));
    pool_raise(call->pool, &fault);
}

static struct property *property_for_formula(struct call *call) {
    struct properties *properties = &call->session->properties;
    const struct span text = take_formula(call, false);
    struct property *known = properties_find_formula(properties, query_text_tidy(call->pool, text));
    struct query_text annotated = call->shell->annotations;
    annotated.span = text;
    call->shell->annotations = (struct query_text){0};
    return known ? known : properties_add(properties, PROPERTY_TYPED, annotated);
}

// Some of RED's tasks start with the word "check" themselves.
static void restore_task_word(struct call *call) {
    const struct network *network = call->session->network;
    const char *rest = span_text(call->pool, call->rest);
    const char *word = string_copy(call->pool, rest, strcspn(rest, " \t;"));
    if (!string_equal(network->language, "RED") || scope_find(network->scope, word) ||
        !(string_equal(word, "branching") || string_equal(word, "zeno")))
        return;
    const struct source *task = source_from_string(call->pool, "input", string_format(call->pool, "check %s", rest));
    call->rest = (struct span){task, 0, task->length};
}

void run_check(struct call *call) {
    struct session *session = call->session;
    if (call_has_more(call) && !string_equal(span_text(call->pool, call->rest), "all")) {
        struct property *property = take_property(call);
        restore_task_word(call);
        checks_enqueue(&session->checks, property ? property : property_for_formula(call));
        return;
    }
    if (session->properties.items.count == 0)
        call_refuse(call, "type a formula, such as A[] not deadlock", "there are no queries");
    for (uint32_t i = session->properties.items.count; i-- > 0;)
        if (session->properties.items.items[i]->kind <= PROPERTY_TYPED)
            checks_enqueue(&session->checks, session->properties.items.items[i]);
}

static bool is_statistical(const struct call *call, struct span text) {
    struct diagnostic ignored;
    struct query *query = read_query(call->session->network, text, &ignored);
    const bool samples = query && query->statistical;
    query_destroy(query);
    return samples;
}

static void check_from_here(struct call *call, enum property_kind kind) {
    struct session *session = call->session;
    const struct scene *scene = session->scene;
    const struct span text = take_formula(call, kind == PROPERTY_GOTO);
    if (is_statistical(call, text))
        call_refuse(call, "leave out 'here'", "sampled runs always begin in the initial state");
    const struct zone *zone = session->mode == MODE_CONCRETE
                                  ? zone_around(call->pool, scene->runner.clocks, scene->zone->dimension)
                                  : scene->zone;
    const struct network *variant =
        network_started_at(session->world->pool, session->network, scene->moment->state, zone);
    const struct run stem = session_stem(session);
    struct property *property = properties_add(&session->properties, kind, (struct query_text){.span = text});
    property->variant = variant;
    property->stem = stem;
    checks_enqueue(&session->checks, property);
}

void run_here(struct call *call) {
    check_from_here(call, PROPERTY_HERE);
}

void run_goto(struct call *call) {
    check_from_here(call, PROPERTY_GOTO);
}

void run_sanity(struct call *call) {
    struct session *session = call->session;
    call_end(call);
    for (enum sanity_check check = 0; check < SANITY_CHECK_COUNT; check++) {
        struct property *found = NULL;
        FOR_EACH (property, &session->properties.items)
            found = (*property)->kind == PROPERTY_SANITY && (*property)->check == check ? *property : found;
        if (!found) {
            const struct source *claim = source_from_string(session->pool, "sanity", sanity_check_claim(check));
            found = properties_add(&session->properties, PROPERTY_SANITY,
                                   (struct query_text){.span = {claim, 0, claim->length}});
            found->check = check;
        }
        checks_enqueue(&session->checks, found);
    }
}

void open_property_trace(struct shell *shell, const struct property *property) {
    struct session *session = shell->session;
    if (!property->variant) {
        shell_replay(shell, property->result.trace);
        return;
    }
    struct run run = run_copy(session->world, &property->stem);
    run_append_trace(session->world, &run, property->result.trace);
    if (property->kind == PROPERTY_HERE) {
        session_branch(session, run);
        announce_replay(shell);
        return;
    }
    run_arrive(&run);
    session_branch(session, run);
    report_position(shell);
}

void run_replay(struct call *call) {
    const struct properties *properties = &call->session->properties;
    const struct property *property = call_has_more(call) ? take_property(call) : properties->latest;
    if (!property && call_has_more(call))
        fail_at(call->pool, call->rest, "give its number or name; 'load' opens a file", "there is no such query");
    if (!property)
        call_refuse(call,
                    checks_busy(&call->session->checks) ? "a check is still under way"
                                                        : "check a query that has a counterexample or a witness",
                    "there is no trace to replay");
    if (!property_has_run(property))
        call_refuse(call,
                    property->has_result && !property->stale ? "only a counterexample or a witness is a run"
                                                             : "check it first",
                    "that query has no trace");
    if (property->game)
        open_game(call->shell, property);
    else if (property->result.estimate)
        open_notable_run(call, property);
    else
        open_property_trace(call->shell, property);
}

static struct property *selected_property(struct call *call) {
    struct property *property = properties_selection(&call->session->properties);
    if (!property)
        call_refuse(call, "type a formula, such as A[] not deadlock", "there are no queries");
    return property;
}

struct property *call_take_property(struct call *call) {
    const struct span word = call->rest;
    struct property *property = call_has_more(call) ? take_property(call) : selected_property(call);
    if (!property)
        fail_at(call->pool, word, "give its number or name", "there is no such query");
    return property;
}

// Typed alone, a name checks its query, unless the line is taken for a comment or a command.
static bool reads_as_something_else(struct pool *pool, const char *name) {
    const char *first_word = string_copy(pool, name, strcspn(name, " \t"));
    const struct command *command = command_find(first_word);
    const bool yields = command && (command->traits & YIELDS ||
                                    (command->abbreviation && string_equal(first_word, command->abbreviation)));
    return strchr("#:", name[0]) || string_starts_with(name, "//") || string_starts_with(name, "/*") ||
           command_find(name) || (command && !yields);
}

void run_name(struct call *call) {
    struct properties *properties = &call->session->properties;
    struct property *property = selected_property(call);
    if (call_has_more(call) && isdigit((uint8_t)call->rest.source->text[call->rest.offset]))
        property = properties->items.items[call_take_number(call, 1, properties->items.count) - 1];
    const struct span word = call_take_rest(call);
    const char *name = span_text(call->pool, word);
    const struct property *other = properties_find_name(properties, name);
    if (!property_is_unsaved(property))
        call_refuse(call, "'edit queries' opens the file, where //@ name: NAME names one",
                    "only a query that you typed, and have not written yet, can be named here");
    if ((other && other != property) || isdigit((uint8_t)name[0]) || string_equal(name, "all"))
        fail_at(call->pool, word, "choose another", "'%s' would stand for another query", name);
    if (reads_as_something_else(call->pool, name))
        fail_at(call->pool, word, "choose another", "'%s' would be read as a command or a comment", name);
    property->text.name = string_keep(properties->pool, name);
    log_say(&call->session->log, STYLE_PLAIN, "%s: %s", name, property->formula);
}

void run_remove(struct call *call) {
    struct property *property = call_take_property(call);
    if (property->status == STATUS_RUNNING)
        call_refuse(call, "'cancel' stops it", "that query is being checked");
    const bool may_be_undone = session_remove_query(call->session, property);
    log_say(&call->session->log, STYLE_PLAIN, "removed %s%s", property->formula,
            may_be_undone ? "; 'undo' brings it back" : "");
    if (property->kind == PROPERTY_LOADED || property->saved)
        log_say(&call->session->log, STYLE_DIM, "its file is unchanged; 'edit queries' opens that");
}

void run_cancel(struct call *call) {
    call_end(call);
    if (!shell_interrupt(call->shell))
        log_say(&call->session->log, STYLE_DIM, "nothing is being checked");
}

void run_engine(struct call *call) {
    static const enum engine engines[] = {ENGINE_AUTO, ENGINE_FORWARD, ENGINE_BACKWARD, ENGINE_DIAGRAM};
    const char *names[COUNT_OF(engines)];
    for (uint32_t i = 0; i < COUNT_OF(engines); i++)
        names[i] = engine_name(engines[i]);
    const enum engine engine = engines[call_take_choice(call, names, COUNT_OF(names))];
    call_end(call);
    call->session->setup.verify.engine = engine;
}

void run_prefer(struct call *call) {
    static const char *const names[] = {
        [TRACE_SOME] = "some", [TRACE_SHORTEST] = "shortest", [TRACE_FASTEST] = "fastest"};
    const enum trace_choice choice = call_take_choice(call, names, COUNT_OF(names));
    call_end(call);
    call->session->setup.verify.trace_choice = choice;
}
