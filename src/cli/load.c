// The steps that the commands share.
#include "api/handles.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "read/locate.h"
#include "read/read.h"

static void drop_result(struct invocation *invocation) {
    zonestep_result_free(invocation->result);
    invocation->result = NULL;
}

void load_model(struct invocation *invocation, const char *path, name_vector overrides, bool with_warnings,
                struct network **network) {
    struct faults *faults = invocation->faults = NEW(invocation->pool, struct faults);
    drop_result(invocation);
    network_destroy(*network);
    *network = NULL;
    const enum command_name command = invocation->options.command;
    const bool finds_mistakes = command == COMMAND_CHECK || command == COMMAND_REPLAY; // which opens the simulator
    *network = (finds_mistakes ? read_network_or_faults : read_network_to_search)(
        path, (struct overrides){overrides.items, overrides.count}, faults);
    if (!*network)
        pool_raise(invocation->pool, &faults->items[0]);
    invocation->faults = NULL;
    pool_release(invocation->pool, faults, sizeof *faults);
    for (uint32_t i = 0; with_warnings && i < (*network)->warnings.count; i++)
        report_diagnostic(&(*network)->warnings.items[i]);
}

void load_network(struct invocation *invocation, name_vector overrides, bool with_warnings) {
    const name_vector *operands = &invocation->options.operands;
    invocation->model_path = locate_model(invocation->pool, operands->count ? operands->items[0] : "t2pc");
    load_model(invocation, invocation->model_path, overrides, with_warnings, &invocation->network);
}

static query_text_vector read_listed_queries(struct invocation *invocation, bool given) {
    query_text_vector queries = {0};
    if (!given && invocation->network->queries.count)
        return invocation->network->queries;
    invocation->query_path =
        given ? LAST(&invocation->options.operands) : locate_queries(invocation->pool, invocation->model_path);
    if (invocation->query_path)
        read_queries_for(invocation->pool, invocation->network, invocation->query_path, &queries);
    return queries;
}

static bool has_query_file(const struct options *options) {
    return options->operands.count > (options->command == COMMAND_CONVERT ? 2 : 1) &&
           options->command != COMMAND_REPLAY;
}

struct name_search {
    struct invocation *invocation;
    const char *name;
    struct query_text *found;
};

static void find_named_query(void *argument) {
    const struct name_search *search = argument;
    const query_text_vector listed =
        read_listed_queries(search->invocation, has_query_file(&search->invocation->options));
    FOR_EACH (text, &listed)
        if (text->name && !text->follows && string_equal(text->name, search->name))
            *search->found = *text;
}

// A text that reads as a query is one, so a fault in the query file matters to nothing else.
static struct query_text query_from_option(struct invocation *invocation, const char *value) {
    const struct source *source = source_from_string(invocation->pool, "query", value);
    struct query_text text = {.span = {source, 0, source->length}};
    struct diagnostic fault;
    struct query *query = read_query(invocation->network, text.span, &fault);
    if (!query)
        pool_try(invocation->pool, find_named_query, &(struct name_search){invocation, value, &text}, &fault);
    query_destroy(query);
    return text;
}

query_text_vector load_queries(struct invocation *invocation, bool required) {
    const bool given = has_query_file(&invocation->options);
    query_text_vector queries = {0};
    FOR_EACH (value, &invocation->options.queries)
        PUSH(invocation->pool, &queries, query_from_option(invocation, *value));
    if (queries.count == 0)
        queries = read_listed_queries(invocation, given);
    if (required && queries.count == 0)
        fail_at(invocation->pool, (struct span){0}, "give one with -q, as in -q 'A[] not deadlock', or name a .q file",
                "%s has no queries", given ? invocation->query_path : invocation->model_path);
    return queries;
}

// One Ctrl-C ends all the searches of a command.
static void begin_search(struct invocation *invocation, struct progress *progress) {
    drop_result(invocation);
    if (*invocation->interrupted)
        zonestep_options_interrupt(invocation->search);
    progress_start(progress, invocation->options.verbose ? NULL : invocation->search);
}

static void end_search(struct invocation *invocation, struct progress *progress, zonestep_result *result) {
    progress_stop(progress);
    invocation->result = result;
    if (!result)
        pool_fail(invocation->pool, FAULT_MEMORY, "out of memory");
}

void answer_query_text(struct invocation *invocation, const struct query_text *text) {
    struct query_text only = *text;
    const zonestep_queries queries = {.network = invocation->network, .texts = {&only, 1, 1}};
    struct progress progress;
    begin_search(invocation, &progress);
    end_search(invocation, &progress, zonestep_verify_listed(&queries, 0, invocation->search));
}

void answer_exploration(struct invocation *invocation) {
    struct progress progress;
    begin_search(invocation, &progress);
    end_search(invocation, &progress, zonestep_explore(model_of(invocation->network), invocation->search));
}

void answer_comparison(struct invocation *invocation) {
    const struct options *options = &invocation->options;
    struct progress progress;
    begin_search(invocation, &progress);
    end_search(invocation, &progress,
               zonestep_compare(model_of(invocation->network), model_of(invocation->other), options->relation,
                                options->hidden.items, options->hidden.count, invocation->search));
}

void answer_sanity_check(struct invocation *invocation, size_t check) {
    struct progress progress;
    begin_search(invocation, &progress);
    end_search(invocation, &progress, zonestep_sanity(model_of(invocation->network), check, invocation->search));
}

enum exit_status worse_status(enum exit_status a, enum exit_status b) {
    static const uint8_t severity[] = {
        [EXIT_EXPECTED] = 0, [EXIT_UNDECIDED] = 1, [EXIT_UNEXPECTED] = 2, [EXIT_BAD_INPUT] = 3};
    return severity[a] > severity[b] ? a : b;
}

enum exit_status result_status(const zonestep_result *result, const char *expected) {
    const enum zonestep_verdict verdict = zonestep_result_verdict(result);
    if (zonestep_result_message(result))
        return verdict == ZONESTEP_ERROR ? EXIT_BAD_INPUT : EXIT_UNDECIDED;
    return zonestep_result_is_expected(result, expected) ? EXIT_EXPECTED : EXIT_UNEXPECTED;
}
