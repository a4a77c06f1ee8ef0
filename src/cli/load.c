// The steps that the commands share.
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "read/locate.h"
#include "read/query/expectation.h"
#include "read/read.h"

void load_network(struct invocation *invocation, name_vector overrides, bool with_warnings) {
    const name_vector *operands = &invocation->options.operands;
    struct diagnostic fault;
    result_clear(&invocation->result);
    query_destroy(invocation->query);
    invocation->query = NULL;
    network_destroy(invocation->network);
    invocation->network = NULL;
    invocation->model_path = locate_model(invocation->pool, operands->count ? operands->items[0] : "t2pc");
    invocation->network =
        read_network(invocation->model_path, (struct overrides){overrides.items, overrides.count}, &fault);
    if (!invocation->network)
        pool_raise(invocation->pool, &fault);
    for (uint32_t i = 0; with_warnings && i < invocation->network->warnings.count; i++)
        report_diagnostic(&invocation->network->warnings.items[i]);
}

query_text_vector load_queries(struct invocation *invocation, bool required) {
    struct pool *pool = invocation->pool;
    const struct options *options = &invocation->options;
    query_text_vector queries = {0};
    FOR_EACH (text, &options->queries) {
        const struct source *source = source_from_string(pool, "query", *text);
        PUSH(pool, &queries, (struct query_text){.span = {source, 0, source->length}});
    }
    if (queries.count)
        return queries;
    const bool given = options->operands.count > 1 && options->command != COMMAND_REPLAY;
    if (!given && invocation->network->queries.count)
        return invocation->network->queries;
    invocation->query_path = given ? options->operands.items[1] : locate_queries(pool, invocation->model_path);
    if (invocation->query_path)
        read_queries_for(pool, invocation->network, invocation->query_path, &queries);
    if (required && queries.count == 0)
        fail_at(pool, (struct span){0}, "give one with -q, as in -q 'A[] not deadlock', or name a .q file",
                "%s has no queries", given ? invocation->query_path : invocation->model_path);
    return queries;
}

struct verify_options start_search(struct invocation *invocation) {
    struct verify_options options = invocation->options.verify;
    options.budget = invocation->budget;
    options.budget->memory_limit = invocation->options.memory;
    budget_start(options.budget, invocation->options.timeout);
    return options;
}

void answer_query_text(struct invocation *invocation, const struct query_text *text) {
    struct diagnostic fault;
    result_clear(&invocation->result);
    query_destroy(invocation->query);
    invocation->query = read_query(invocation->network, text->span, &fault);
    if (!invocation->query) {
        result_from_fault(&fault, &invocation->result);
        return;
    }
    struct progress progress;
    struct verify_options options = start_search(invocation);
    if (text->backward && options.engine == ENGINE_AUTO)
        options.engine = ENGINE_BACKWARD;
    progress_start(&progress, options.budget);
    verify_query(invocation->query, options, &invocation->result);
    progress_stop(&progress);
}

enum exit_status worse_status(enum exit_status a, enum exit_status b) {
    static const uint8_t severity[] = {
        [EXIT_EXPECTED] = 0, [EXIT_UNDECIDED] = 1, [EXIT_UNEXPECTED] = 2, [EXIT_BAD_INPUT] = 3};
    return severity[a] > severity[b] ? a : b;
}

enum exit_status result_status(const struct result *result, const char *expected) {
    if (result->verdict == VERDICT_ERROR)
        return EXIT_BAD_INPUT;
    if (result->verdict > VERDICT_ERROR)
        return EXIT_UNDECIDED;
    if (result->verdict == VERDICT_BOUND)
        return expectation_admits_bound(expected, result->bound) ? EXIT_EXPECTED : EXIT_UNEXPECTED;
    return result_is_expected(result, expected) ? EXIT_EXPECTED : EXIT_UNEXPECTED;
}
