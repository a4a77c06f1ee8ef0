// The commands that answer once: verify, explore, check and sanity.
#include "cli/certify.h"
#include "cli/junit.h"
#include "cli/plots.h"
#include "cli/report.h"
#include "model/sanity_checks.h"
#include "read/read.h"

#include "api/handles.h"
#include <inttypes.h>
#include <string.h>

static void plot_result(struct invocation *invocation, const struct query_text *text, uint32_t number) {
    const struct plot_subject subject = latest_plot_subject(invocation, text);
    if (!subject.estimate)
        return;
    const plot_vector plots = estimate_plots(invocation->pool, subject);
    save_plots(invocation, &plots, number);
}

static enum exit_status verify_queries(struct invocation *invocation, struct junit *junit) {
    load_network(invocation, invocation->options.overrides, true);
    const query_text_vector queries = load_queries(invocation, true);
    report_check_trace_paths(invocation, queries.count);
    check_plot_paths(invocation, &queries, true);
    check_certificate_paths(invocation, queries.count);
    junit_check_path(junit);
    if (queries.count > 1)
        zonestep_options_share(invocation->search,
                               &(zonestep_queries){.network = invocation->network, .texts = queries});
    enum exit_status status = EXIT_EXPECTED;
    bool(*answered)[2] =
        pool_allocate(invocation->pool, queries.count * sizeof *answered); // as violated, and as satisfied
    for (uint32_t i = 0; i < queries.count; i++) {
        const struct query_text *text = &queries.items[i];
        if (text->follows && !answered[text->follows - 1][text->follows_if]) {
            junit_add_skipped(junit, text);
            continue;
        }
        answer_query_text(invocation, text);
        junit_add_result(junit, text);
        const enum zonestep_verdict verdict = zonestep_result_verdict(invocation->result);
        const bool satisfied = verdict == ZONESTEP_SATISFIED;
        answered[i][satisfied] = verdict <= ZONESTEP_VIOLATED;
        const struct topic topic = {query_text_tidy(invocation->pool, text->span), text->name, text->expected, i + 1,
                                    .printed = answered[i][satisfied] ? text->printed[satisfied] : NULL};
        status = worse_status(status, report_with_certificate(invocation, topic));
        plot_result(invocation, text, i + 1);
        status = worse_status(status, result_status(invocation->result, text->expected));
    }
    return status;
}

enum exit_status command_verify(struct invocation *invocation) {
    return junit_run(invocation, verify_queries);
}

// The count may be too large for Jansson's integers, so it is added to the text of the object.
static void report_json_with_count(struct pool *pool, json_t *json, const char *key, const zonestep_result *result) {
    const char *digits = zonestep_result_discrete_digits(result);
    const char *line = json_line(pool, json);
    printf("%.*s, \"%s\": %s}\n", (int)strlen(line) - 1, line, key,
           digits ? digits : string_format(pool, "%" PRIu64, zonestep_result_discrete(result)));
    fflush(stdout);
}

enum exit_status command_explore(struct invocation *invocation) {
    load_network(invocation, invocation->options.overrides, true);
    report_check_trace_paths(invocation, 1);
    answer_exploration(invocation);
    const zonestep_result *result = invocation->result;
    const enum zonestep_verdict verdict = zonestep_result_verdict(result);
    const bool complete = verdict == ZONESTEP_SATISFIED;
    const char *trace_path = report_save_trace(invocation, 1);
    if (invocation->options.json) {
        json_t *json = result_json(result, NULL, NULL, trace_path);
        if (complete) // a count that is not exact is no count
            json_object_del(json, "verdict");
        report_json_with_count(invocation->pool, json, complete ? "discrete" : "discrete_so_far", result);
        if (verdict == ZONESTEP_ERROR)
            report_diagnostic(&result->result.fault);
    } else {
        printf("%s%s, %s stored, %" PRIu64 " visited, %.3f s\n",
               complete ? "" : string_format(invocation->pool, "%s; so far ", zonestep_verdict_name(verdict)),
               zonestep_result_discrete(result) == UINT64_MAX
                   ? string_format(invocation->pool, "%s discrete states", zonestep_result_discrete_digits(result))
                   : printed_count(invocation->pool, zonestep_result_discrete(result), "discrete state"),
               printed_count(invocation->pool, zonestep_result_stored(result), "zone"), zonestep_result_visited(result),
               zonestep_result_seconds(result));
        report_details(invocation, trace_path);
    }
    return result_status(result, NULL);
}

// A query that is merely unsupported leaves the model in order. So does a mistake in one that nobody asked about.
static enum exit_status check_queries(struct invocation *invocation, const query_text_vector *queries) {
    const bool asked = invocation->options.queries.count > 0 || invocation->options.operands.count > 1;
    enum exit_status status = EXIT_EXPECTED;
    FOR_EACH (text, queries) {
        struct diagnostic fault;
        struct query *query = read_query(invocation->network, text->span, &fault);
        for (uint32_t i = 0; query && i < query->warnings.count; i++)
            report_diagnostic(&query->warnings.items[i]);
        if (!query && fault.kind != FAULT_UNSUPPORTED && asked)
            status = EXIT_BAD_INPUT;
        else if (!query && fault.kind != FAULT_UNSUPPORTED)
            fault.kind = FAULT_WARNING;
        if (!query)
            report_diagnostic(&fault);
        query_destroy(query);
    }
    return status;
}

static void print_sizes(struct pool *pool, const struct network *network, uint32_t queries) {
    printf("%s: %s model with %s, %s, %s, %s, %s and %s\n",
           string_tidy(pool, network->source->name, strlen(network->source->name)), network->language,
           printed_count(pool, network->processes.count, "process"),
           printed_count(pool, network->clocks.count - 1, "clock"),
           printed_count(pool, network->variables.count, "variable"),
           printed_count(pool, network->locations.count, "location"), printed_count(pool, network->edges.count, "edge"),
           printed_count(pool, queries, "query"));
}

enum exit_status command_check(struct invocation *invocation) {
    load_network(invocation, invocation->options.overrides, true);
    const struct network *network = invocation->network;
    const query_text_vector queries = load_queries(invocation, false);
    const enum exit_status status = check_queries(invocation, &queries);
    if (!invocation->options.json) {
        print_sizes(invocation->pool, network, queries.count);
        return status;
    }
    json_t *warnings = json_array();
    FOR_EACH (warning, &network->warnings) {
        char text[DIAGNOSTIC_TEXT_SIZE];
        diagnostic_summary(warning, text);
        json_push(&warnings, json_text(text));
    }
    report_json(invocation->pool,
                json_pack("{so ss si si si si si si so}", "model", json_text(network->source->name), "language",
                          network->language, "processes", network->processes.count, "clocks", network->clocks.count - 1,
                          "variables", network->variables.count, "locations", network->locations.count, "edges",
                          network->edges.count, "queries", queries.count, "warnings", warnings));
    return status;
}

static void print_sanity_check(struct invocation *invocation, uint32_t check) {
    const struct sanity_words *words = &sanity_words[check];
    const enum zonestep_verdict verdict = zonestep_result_verdict(invocation->result);
    if (verdict == ZONESTEP_SATISFIED)
        printf("%-11s %s\n", "ok", words->claim);
    else if (verdict == ZONESTEP_VIOLATED)
        printf("%-11s %s\n", "problem", words->found);
    else
        printf("%-11s %s\n", zonestep_verdict_name(verdict), words->unfinished);
    report_details(invocation, report_save_trace(invocation, check + 1));
}

enum exit_status command_sanity(struct invocation *invocation) {
    load_network(invocation, invocation->options.overrides, true);
    uint32_t count = 0;
    while (zonestep_sanity_name(count))
        count++;
    report_check_trace_paths(invocation, count);
    enum exit_status status = EXIT_EXPECTED;
    for (uint32_t check = 0; check < count && status != EXIT_BAD_INPUT; check++) {
        answer_sanity_check(invocation, check);
        if (invocation->options.json)
            report_result(invocation, (struct topic){zonestep_sanity_claim(check), zonestep_sanity_name(check), NULL,
                                                     .number = check + 1});
        else
            print_sanity_check(invocation, check);
        status = worse_status(status, result_status(invocation->result, NULL));
    }
    return status;
}
