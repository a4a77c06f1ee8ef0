#include "cli/report.h"

#include "explain/explanation.h"
#include "io/output.h"
#include "trace/trace_file.h"

#include "api/handles.h"
#include "sim/counted.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void report_diagnostic(const struct diagnostic *diagnostic) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_render(diagnostic, text);
    fflush(stdout);
    fprintf(stderr, "%s%s", diagnostic->file[0] ? "" : "zonestep: ", text);
}

void report_json(struct pool *pool, json_t *value) {
    puts(json_line(pool, value));
    fflush(stdout);
}

static void put_list(json_t **object, const char *key, const zonestep_result *result,
                     const char *(*item)(const zonestep_result *, size_t)) {
    if (!item(result, 0))
        return;
    json_t *list = json_array();
    for (size_t i = 0; item(result, i); i++)
        json_push(&list, json_text(item(result, i)));
    json_put(object, key, list);
}

static void put_estimate(json_t **json, const zonestep_result *result) {
    struct zonestep_estimate estimate;
    if (!zonestep_result_estimate(result, &estimate))
        return;
    json_put(json, "estimate", json_real(estimate.estimate));
    if (estimate.confidence > 0 || zonestep_result_verdict(result) == ZONESTEP_ESTIMATE) {
        json_put(json, "low", json_real(estimate.low));
        json_put(json, "high", json_real(estimate.high));
        json_put(json, "confidence", json_real(estimate.confidence));
    }
    json_put(json, "runs", json_integer((json_int_t)estimate.runs));
    json_put(json, "steps", json_integer((json_int_t)estimate.steps));
    json_put(json, "seed", json_integer((json_int_t)estimate.seed));
}

json_t *result_json(const zonestep_result *result, const char *query, const char *name, const char *trace_path) {
    const enum zonestep_engine engine = zonestep_result_engine(result);
    const char *const fields[][2] = {
        {"name", name},
        {"query", query},
        {"verdict", zonestep_verdict_name(zonestep_result_verdict(result))},
        {"bound", zonestep_result_bound(result)},
        {"message", zonestep_result_message(result)},
        {"hint", zonestep_result_hint(result)},
        {"engine", engine == ZONESTEP_ENGINE_AUTO ? NULL : zonestep_engine_name(engine)},
        {"method", zonestep_result_method(result)},
        {"trace", trace_path},
        {"ending", zonestep_result_trace_ending(result)},
    };
    json_t *json = json_object();
    for (uint32_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i][1])
            json_put(&json, fields[i][0], json_text(fields[i][1]));
    put_estimate(&json, result);
    if (zonestep_result_symmetry(result))
        json_put(&json, "symmetry", json_integer(zonestep_result_symmetry(result)));
    if (result->result.ranks)
        json_put(&json, "ranks", json_integer(result->result.ranks));
    json_put(&json, "stored", json_integer((json_int_t)zonestep_result_stored(result)));
    json_put(&json, "visited", json_integer((json_int_t)zonestep_result_visited(result)));
    json_put(&json, "seconds", json_real(zonestep_result_seconds(result)));
    put_list(&json, "warnings", result, zonestep_result_warning);
    put_list(&json, "findings", result, zonestep_result_finding);
    return json;
}

void report_fault_as_json(struct pool *pool, const struct diagnostic *fault) {
    zonestep_result result;
    result_from_fault(fault, &result.result);
    result_describe_fault(&result);
    report_json(pool, result_json(&result, NULL, NULL, NULL));
}

const char *numbered_path(struct pool *pool, const char *path, uint32_t number) {
    if (output_is_stream(path))
        return path;
    const char *dot = strrchr(path, '.');
    const char *extension = dot && dot > path && dot[-1] != '/' && !strchr(dot, '/') ? dot : path + strlen(path);
    return string_format(pool, "%.*s-%u%s", (int)(extension - path), path, number, extension);
}

void report_check_trace_paths(const struct invocation *invocation, uint32_t results) {
    const char *first = invocation->options.trace_path;
    for (uint32_t number = 1; first && number <= results; number++)
        output_check(invocation->pool, number == 1 ? first : numbered_path(invocation->pool, first, number),
                     (struct open_files){invocation->model_path, invocation->query_path});
}

// The first trace gets the name that was given, and later ones the number of their query.
const char *report_save_trace(struct invocation *invocation, uint32_t number) {
    const char *path = invocation->options.trace_path;
    if (!path || !zonestep_result_has_trace(invocation->result))
        return NULL;
    if (invocation->traces_saved++ > 0)
        path = numbered_path(invocation->pool, path, number);
    trace_save(invocation->pool, invocation->result->result.trace, path); // which raises the full diagnostic
    return path;
}

const char *result_headline(struct pool *pool, const zonestep_result *result) {
    if (zonestep_result_verdict(result) == ZONESTEP_ESTIMATE)
        return estimate_value_text(pool, result->result.estimate);
    const char *bound = zonestep_result_bound(result);
    return bound ? bound : zonestep_verdict_name(zonestep_result_verdict(result));
}

static void print_trace(struct invocation *invocation) {
    char *text = zonestep_result_trace_text(invocation->result, NULL);
    if (!text)
        pool_fail(invocation->pool, FAULT_MEMORY, "out of memory");
    fputs(text, stdout);
    free(text);
}

static void destroy_root(void *root) {
    pool_destroy(root);
}

// NULL if there is none. It has a root of its own, since the limits of the search apply to it and not to the report.
// It lives as long as `owner`.
static struct explanation *explain_result(const struct invocation *invocation, struct pool *owner) {
    enum { LEAST_SECONDS = 3 };
    const struct trace *trace = invocation->result->result.trace;
    struct pool *root = trace && invocation->options.show_trace && !*invocation->interrupted ? pool_create() : NULL;
    if (!root)
        return NULL;
    pool_on_destroy(owner, destroy_root, root);
    struct budget *budget = &invocation->search->budget;
    pool_set_budget(root, budget);
    struct explanation *explanation = explanation_create(root, trace);
    // A quick verdict should not be held up for long.
    const double seconds = LEAST_SECONDS + 2 * zonestep_result_seconds(invocation->result);
    if (explanation)
        explanation_search(explanation, budget, seconds < EXPLANATION_SECONDS ? seconds : EXPLANATION_SECONDS);
    return explanation;
}

// It comes last, where a terminal still shows it. Whoever reads a long listing from the top is told so.
static void print_explained_trace(struct invocation *invocation) {
    enum { STEPS_ON_A_SCREEN = 40 };
    struct pool *scratch = pool_child(invocation->pool);
    const size_t steps = zonestep_result_trace_steps(invocation->result);
    fflush(stdout);
    const struct explanation *explanation = explain_result(invocation, scratch);
    if (explanation && steps > STEPS_ON_A_SCREEN)
        printf("%12san explanation follows the %zu steps\n", "", steps);
    print_trace(invocation);
    if (explanation)
        printf("\n%s\n", explanation_text(scratch, explanation));
    pool_destroy(scratch);
}

static void put_explanation(const struct invocation *invocation, json_t **json) {
    struct pool *scratch = pool_child(invocation->pool);
    const struct explanation *explanation = explain_result(invocation, scratch);
    if (explanation) {
        json_t *list = json_array();
        FOR_EACH (sentence, explanation_sentences(explanation))
            json_push(&list, json_text(sentence->text));
        json_put(json, "explanation", list);
    }
    pool_destroy(scratch);
}

void report_details(struct invocation *invocation, const char *trace_path) {
    enum { MOST_UNASKED_STEPS = 50 };
    const zonestep_result *result = invocation->result;
    const size_t steps = zonestep_result_trace_steps(result);
    const bool is_error = zonestep_result_verdict(result) == ZONESTEP_ERROR;
    if (result->result.ranks > 1)
        printf("%12sspread over %u ranks\n", "", result->result.ranks);
    else if (result->result.ranks && !zonestep_result_message(result))
        printf("%12sanswered by rank 0 alone\n", "");
    for (size_t i = 0; zonestep_result_finding(result, i); i++)
        printf("%12s%s\n", "", zonestep_result_finding(result, i));
    for (size_t i = 0; zonestep_result_warning(result, i); i++)
        printf("%12swarning: %s\n", "", zonestep_result_warning(result, i));
    if (zonestep_result_message(result))
        report_diagnostic(&result->result.fault);
    if (zonestep_result_has_trace(result) &&
        (invocation->options.show_trace || (is_error && !trace_path && steps < MOST_UNASKED_STEPS)))
        print_explained_trace(invocation);
    if (trace_path)
        printf("%12strace of %s saved in %s\n", "", printed_count(invocation->pool, steps, "step"), trace_path);
    fflush(stdout);
}

static const char *expectation_note(struct pool *pool, const zonestep_result *result, const char *expected) {
    if (!expected || zonestep_result_message(result))
        return "";
    return zonestep_result_is_expected(result, expected) ? "as expected; "
                                                         : string_format(pool, "EXPECTED %s; ", expected);
}

static void print_result(struct invocation *invocation, struct topic topic, const char *trace_path) {
    struct pool *pool = invocation->pool;
    const zonestep_result *result = invocation->result;
    const char *method = zonestep_result_method(result);
    const uint32_t symmetry = zonestep_result_symmetry(result);
    printf("%-11s %s%s%s\n", result_headline(pool, result), topic.name ? topic.name : "", topic.name ? ": " : "",
           topic.query);
    if (result->result.estimate)
        printf("%12s%s%s, %.3f s, by %s\n", "", expectation_note(pool, result, topic.expected),
               estimate_summary(pool, result->result.estimate), zonestep_result_seconds(result), method);
    else if (zonestep_result_seconds(result) > 0)
        printf("%12s%s%s stored, %" PRIu64 " visited, %.3f s%s%s%s\n", "",
               expectation_note(pool, result, topic.expected),
               printed_count(pool, zonestep_result_stored(result), "zone"), zonestep_result_visited(result),
               zonestep_result_seconds(result), symmetry ? string_format(pool, ", symmetry of %u", symmetry) : "",
               method ? ", by " : "", method ? method : "");
    report_details(invocation, trace_path);
    fputs(topic.printed ? topic.printed : "", stdout);
}

static void print_result_as_json(struct invocation *invocation, struct topic topic, const char *trace_path) {
    json_t *json = result_json(invocation->result, topic.query, topic.name, trace_path);
    if (topic.expected)
        json_put(&json, "expected", json_string(topic.expected));
    if (topic.printed && topic.printed[0])
        json_put(&json, "message", json_text(string_copy(invocation->pool, topic.printed, strlen(topic.printed) - 1)));
    if (topic.certificate || topic.no_certificate)
        json_put(&json, topic.certificate ? "certificate" : "no_certificate",
                 json_text(topic.certificate ? topic.certificate : topic.no_certificate));
    put_explanation(invocation, &json);
    report_json(invocation->pool, json);
    if (zonestep_result_verdict(invocation->result) == ZONESTEP_ERROR)
        report_diagnostic(&invocation->result->result.fault);
}

struct saving {
    struct invocation *invocation;
    uint32_t number;
    const char *path;
};

static void save_trace(void *argument) {
    struct saving *saving = argument;
    saving->path = report_save_trace(saving->invocation, saving->number);
}

void report_result(struct invocation *invocation, struct topic topic) {
    struct diagnostic fault;
    // A trace that cannot be saved must not cost the verdict.
    struct saving saving = {invocation, topic.number, NULL};
    const bool saved = pool_try(invocation->pool, save_trace, &saving, &fault);
    (invocation->options.json ? print_result_as_json : print_result)(invocation, topic, saving.path);
    if (!saved)
        pool_raise(invocation->pool, &fault);
}

const char *printed_count(struct pool *pool, uint64_t count, const char *noun) {
    return counted_for(pool, isatty(STDOUT_FILENO), count, noun);
}
