#include "cli/junit.h"

#include "api/handles.h"
#include "cli/report.h"
#include "io/output.h"
#include "read/read.h"
#include "trace/listing.h"
#include "view/picture/export/escaping.h"

#include <string.h>

// CI systems refuse or cut large reports.
enum { MOST_LISTED_STEPS = 200 };

enum case_kind { CASE_PASSED, CASE_FAILURE, CASE_ERROR, CASE_SKIPPED, CASE_KIND_COUNT };

struct test_case {
    const char *name;
    enum case_kind kind;
    double seconds;
    const char *type, *message; // unless it passed
    const char *details;        // lines
};

struct junit {
    struct invocation *invocation;
    enum exit_status (*command)(struct invocation *invocation, struct junit *junit);
    enum exit_status status;
    VECTOR(struct test_case) cases;
};

void junit_check_path(const struct junit *junit) {
    if (!junit)
        return;
    const struct invocation *invocation = junit->invocation;
    const struct options *options = &invocation->options;
    const char *const others[] = {options->trace_path, options->certificate_path, options->plot_path};
    for (uint32_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] && string_equal(others[i], options->junit_path) && !output_is_stream(others[i]))
            fail_at(invocation->pool, (struct span){0}, "give --junit a file of its own",
                    "two options would write to '%s'", others[i]);
    const char *queries = options->operands.count > 1 ? options->operands.items[1] : invocation->query_path;
    output_check(invocation->pool, options->junit_path, (struct open_files){invocation->model_path, queries});
}

// CI systems tell cases apart by their names alone.
static void add_case(struct junit *junit, struct test_case test) {
    struct pool *pool = junit->invocation->pool;
    FOR_EACH (earlier, &junit->cases)
        if (string_equal(earlier->name, test.name))
            test.name = string_format(pool, "%s (%u)", test.name, junit->cases.count + 1);
    PUSH(pool, &junit->cases, test);
}

static const char *case_name(struct pool *pool, const struct query_text *query) {
    return query->name ? query->name : query_text_tidy(pool, query->span);
}

static const char *result_details(struct pool *pool, const zonestep_result *result, const struct query_text *query) {
    struct text text = {.pool = pool};
    const size_t steps = zonestep_result_trace_steps(result);
    text_add(&text, "%s: %s\n", result_headline(pool, result), query_text_tidy(pool, query->span));
    if (result->result.estimate)
        text_add(&text, "%s\n", estimate_summary(pool, result->result.estimate));
    for (size_t i = 0; zonestep_result_finding(result, i); i++)
        text_add(&text, "%s\n", zonestep_result_finding(result, i));
    for (size_t i = 0; zonestep_result_warning(result, i); i++)
        text_add(&text, "warning: %s\n", zonestep_result_warning(result, i));
    if (zonestep_result_report(result))
        text_add(&text, "%s", zonestep_result_report(result));
    if (!zonestep_result_has_trace(result) || result_status(result, query->expected) == EXIT_EXPECTED)
        return text_string(&text);
    if (steps > MOST_LISTED_STEPS)
        text_add(&text, "the trace has %zu steps; --trace saves it\n", steps);
    else
        text_add(&text, "%s", trace_listing(pool, result->result.trace));
    return text_string(&text);
}

// An undecided query is an error, not skipped, so that it does not pass unseen.
void junit_add_result(struct junit *junit, const struct query_text *query) {
    if (!junit)
        return;
    struct pool *pool = junit->invocation->pool;
    const zonestep_result *result = junit->invocation->result;
    struct test_case test = {.name = case_name(pool, query),
                             .seconds = zonestep_result_seconds(result),
                             .type = zonestep_verdict_name(zonestep_result_verdict(result)),
                             .details = result_details(pool, result, query)};
    if (zonestep_result_message(result)) {
        test.kind = CASE_ERROR;
        test.message = string_keep(pool, zonestep_result_message(result));
    } else if (!zonestep_result_is_expected(result, query->expected)) {
        test.kind = CASE_FAILURE;
        test.message = string_format(pool, "expected %s, got %s", query->expected ? query->expected : "satisfied",
                                     result_headline(pool, result));
    }
    add_case(junit, test);
}

void junit_add_skipped(struct junit *junit, const struct query_text *query) {
    if (junit)
        add_case(junit, (struct test_case){.name = case_name(junit->invocation->pool, query),
                                           .kind = CASE_SKIPPED,
                                           .message = "the model's script takes another branch"});
}

static void add_fault(struct junit *junit, const struct diagnostic *fault) {
    struct pool *pool = junit->invocation->pool;
    const struct faults *all = junit->invocation->faults;
    struct text details = {.pool = pool};
    char text[DIAGNOSTIC_TEXT_SIZE];
    for (uint32_t i = 0; i == 0 || (all && i < all->count); i++) {
        diagnostic_render(i == 0 ? fault : &all->items[i], text);
        text_add(&details, "%s", text);
    }
    diagnostic_summary(fault, text);
    add_case(junit, (struct test_case){.name = "zonestep verify",
                                       .kind = CASE_ERROR,
                                       .type = diagnostic_is_limit(fault) ? "unknown" : "error",
                                       .message = string_keep(pool, text),
                                       .details = text_string(&details)});
}

// Word by word, since escaping would take out the blanks that align a trace.
static void write_lines(struct text *xml, const char *lines) {
    while (*lines) {
        const size_t length = strcspn(lines, " \n");
        const size_t gap = strspn(lines + length, " \n");
        text_add(xml, "%s", escape_for_xml(xml->pool, string_copy(xml->pool, lines, length)));
        text_add_bytes(xml, lines + length, gap);
        lines += length + gap;
    }
}

static void write_case(struct text *xml, const char *suite, const struct test_case *test) {
    static const char *const elements[CASE_KIND_COUNT] = {"system-out", "failure", "error", "skipped"};
    struct pool *pool = xml->pool;
    text_add(xml, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">\n      <%s", suite,
             escape_for_xml(pool, test->name), test->seconds, elements[test->kind]);
    if (test->message && test->type)
        text_add(xml, " type=\"%s\"", test->type);
    if (test->message)
        text_add(xml, " message=\"%s\"", escape_for_xml(pool, test->message));
    text_add(xml, ">");
    write_lines(xml, test->details ? test->details : "");
    text_add(xml, "</%s>\n    </testcase>\n", elements[test->kind]);
}

// The model as it was named, with the constants that were overridden.
static const char *suite_name(const struct options *options) {
    struct text name = {.pool = options->pool};
    text_add(&name, "%s", options->operands.items[0]);
    FOR_EACH (override, &options->overrides)
        text_add(&name, " %s", *override);
    return escape_for_xml(options->pool, text_string(&name));
}

static void write_report(void *argument) {
    const struct junit *junit = argument;
    const struct options *options = &junit->invocation->options;
    const char *suite = suite_name(options);
    uint32_t counts[CASE_KIND_COUNT] = {0};
    double seconds = 0;
    FOR_EACH (test, &junit->cases) {
        counts[test->kind]++;
        seconds += test->seconds;
    }
    const char *totals = string_format(options->pool, "tests=\"%u\" failures=\"%u\" errors=\"%u\" time=\"%.3f\"",
                                       junit->cases.count, counts[CASE_FAILURE], counts[CASE_ERROR], seconds);
    struct text xml = {.pool = options->pool};
    text_add(&xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"zonestep\" %s>\n", totals);
    text_add(&xml, "  <testsuite name=\"%s\" %s skipped=\"%u\">\n", suite, totals, counts[CASE_SKIPPED]);
    FOR_EACH (test, &junit->cases)
        write_case(&xml, suite, test);
    text_add(&xml, "  </testsuite>\n</testsuites>\n");
    junit_check_path(junit);
    output_write(options->pool, options->junit_path, xml.bytes.items, xml.bytes.count);
}

static void run_command(void *argument) {
    struct junit *junit = argument;
    junit->status = junit->command(junit->invocation, junit);
}

enum exit_status junit_run(struct invocation *invocation,
                           enum exit_status (*command)(struct invocation *invocation, struct junit *junit)) {
    if (!invocation->options.junit_path)
        return command(invocation, NULL);
    struct junit junit = {.invocation = invocation, .command = command};
    struct diagnostic fault;
    if (pool_try(invocation->pool, run_command, &junit, &fault)) {
        write_report(&junit);
        return junit.status;
    }
    struct diagnostic unwritten;
    add_fault(&junit, &fault);
    if (!pool_try(invocation->pool, write_report, &junit, &unwritten) &&
        !string_equal(unwritten.message, fault.message))
        report_diagnostic(&unwritten);
    pool_raise(invocation->pool, &fault);
}
