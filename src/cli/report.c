#include "cli/report.h"

#include "io/output.h"
#include "trace/listing.h"
#include "trace/trace_file.h"

#include <inttypes.h>
#include <string.h>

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

static void put_list(json_t **object, const char *key, const name_vector *texts) {
    if (texts->count == 0)
        return;
    json_t *list = json_array();
    FOR_EACH (text, texts)
        json_push(&list, json_text(*text));
    json_put(object, key, list);
}

json_t *result_json(const struct result *result, const char *query, const char *name, const char *trace_path) {
    char message[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_summary(&result->fault, message);
    const bool failed = result->verdict >= VERDICT_ERROR;
    const char *const fields[][2] = {
        {"name", name},
        {"query", query},
        {"verdict", verdict_name(result->verdict)},
        {"bound", result->verdict == VERDICT_BOUND ? result->bound : NULL},
        {"message", failed ? message : NULL},
        {"hint", failed && result->fault.hint[0] ? result->fault.hint : NULL},
        {"engine", result->engine == ENGINE_AUTO ? NULL : engine_name(result->engine)},
        {"trace", trace_path},
        {"ending", result->trace ? ending_name(result->trace->ending) : NULL},
    };
    json_t *json = json_object();
    for (uint32_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i][1])
            json_put(&json, fields[i][0], json_text(fields[i][1]));
    if (result->symmetric_members)
        json_put(&json, "symmetry", json_integer(result->symmetric_members));
    json_put(&json, "stored", json_integer((json_int_t)result->stored));
    json_put(&json, "visited", json_integer((json_int_t)result->visited));
    json_put(&json, "seconds", json_real(result->seconds));
    put_list(&json, "warnings", &result->warnings);
    put_list(&json, "findings", &result->findings);
    return json;
}

// The first trace gets the name that was given, and later ones the number of their query before its extension.
static const char *later_trace_path(const struct invocation *invocation, uint32_t number) {
    const char *path = invocation->options.trace_path;
    if (output_is_stream(path))
        return path;
    const char *dot = strrchr(path, '.');
    const char *extension = dot && dot > path && dot[-1] != '/' && !strchr(dot, '/') ? dot : path + strlen(path);
    return string_format(invocation->pool, "%.*s-%u%s", (int)(extension - path), path, number, extension);
}

void report_check_trace_paths(const struct invocation *invocation, uint32_t results) {
    const char *first = invocation->options.trace_path;
    for (uint32_t number = 1; first && number <= results; number++)
        output_check(invocation->pool, number == 1 ? first : later_trace_path(invocation, number),
                     (struct open_files){invocation->model_path, invocation->query_path});
}

const char *report_save_trace(struct invocation *invocation, uint32_t number) {
    const char *path = invocation->options.trace_path;
    if (!path || !invocation->result.trace)
        return NULL;
    if (invocation->traces_saved++ > 0)
        path = later_trace_path(invocation, number);
    trace_save(invocation->pool, invocation->result.trace, path);
    return path;
}

void report_details(struct invocation *invocation, const char *trace_path) {
    const struct result *result = &invocation->result;
    FOR_EACH (finding, &result->findings)
        printf("%12s%s\n", "", *finding);
    FOR_EACH (warning, &result->warnings)
        printf("%12swarning: %s\n", "", *warning);
    if (result->verdict >= VERDICT_ERROR)
        report_diagnostic(&result->fault);
    if (result->trace && (invocation->options.show_trace ||
                          (result->verdict == VERDICT_ERROR && !trace_path && result->trace->steps.count < 50)))
        fputs(trace_listing(invocation->pool, result->trace), stdout);
    if (result->trace && trace_path)
        printf("%12strace of %u steps saved in %s\n", "", result->trace->steps.count, trace_path);
    fflush(stdout);
}

static const char *expectation_note(struct pool *pool, const struct result *result, const char *expected) {
    if (!expected || result->verdict >= VERDICT_ERROR)
        return "";
    return result_status(result, expected) == EXIT_EXPECTED ? "as expected; "
                                                            : string_format(pool, "EXPECTED %s; ", expected);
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

void report_result(struct invocation *invocation, struct subject subject) {
    const struct result *result = &invocation->result;
    struct diagnostic fault;
    // A trace that cannot be saved must not cost the verdict.
    struct saving saving = {invocation, subject.number, NULL};
    const bool saved = pool_try(invocation->pool, save_trace, &saving, &fault);
    if (invocation->options.json) {
        json_t *json = result_json(result, subject.query, subject.name, saving.path);
        if (subject.expected)
            json_put(&json, "expected", json_string(subject.expected));
        if (subject.printed && subject.printed[0])
            json_put(&json, "message",
                     json_text(string_copy(invocation->pool, subject.printed, strlen(subject.printed) - 1)));
        report_json(invocation->pool, json);
        if (result->verdict == VERDICT_ERROR)
            report_diagnostic(&result->fault);
    } else {
        printf("%-11s %s%s%s\n", result->verdict == VERDICT_BOUND ? result->bound : verdict_name(result->verdict),
               subject.name ? subject.name : "", subject.name ? ": " : "", subject.query);
        if (result->pool)
            printf("%12s%s%" PRIu64 " zones stored, %" PRIu64 " visited, %.3f s%s\n", "",
                   expectation_note(invocation->pool, result, subject.expected), result->stored, result->visited,
                   result->seconds,
                   result->symmetric_members
                       ? string_format(invocation->pool, ", symmetry of %u", result->symmetric_members)
                       : "");
        report_details(invocation, saving.path);
        fputs(subject.printed ? subject.printed : "", stdout);
    }
    if (!saved)
        pool_raise(invocation->pool, &fault);
}
