#include "cli/verifyta/verifyta.h"

#include "base/host.h"
#include "cli/progress.h"
#include "cli/verifyta/answers.h"
#include "cli/verifyta/compiled.h"
#include "cli/verifyta/messages.h"
#include "cli/verifyta/text_trace.h"
#include "cli/verifyta/xml_trace.h"
#include "io/output.h"
#include "read/read.h"
#include "trace/xtr/xtr.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define NAME "verifyta"

struct verifyta {
    struct invocation *invocation;
    int count;
    char **arguments;
    struct flags flags;
    struct messages messages;
    uint64_t seed;
    bool has_failed;
    uint32_t xml_traces; // saved so far

    // Of the query at hand.
    struct pool *scratch;
    struct query *query;
    uint32_t number; // from 1
};

static bool has(const struct verifyta *run, enum setting setting) {
    return run->flags.texts[setting] != NULL;
}

static void report_error(struct verifyta *run, const struct diagnostic *error) {
    messages_error(&run->messages, error);
    run->has_failed = true;
}

static void report_warning(const struct verifyta *run, const char *message) {
    struct diagnostic warning;
    diagnostic_set(&warning, FAULT_WARNING, "%s", message);
    if (!has(run, SETTING_NO_WARNINGS))
        messages_warning(&run->messages, &warning);
}

static void save(const struct verifyta *run, const char *path, const char *text) {
    output_check(run->scratch, path, (struct open_files){run->invocation->model_path, run->invocation->query_path});
    output_write(run->scratch, path, text, strlen(text));
}

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && string_equal(text + strlen(text) - strlen(end), end);
}

// Version 4 adds ".xtr" to the name and version 5 does not, and scripts are written for either. A prefix that ends in
// "xtr" shows that its script expects the second.
static void save_xtr(const struct verifyta *run, const struct trace *trace) {
    const char *prefix = run->flags.texts[SETTING_XTR_PREFIX];
    const char *text = xtr_text(run->scratch, trace);
    const char *path = string_format(run->scratch, "%s-%u", prefix, run->number);
    save(run, path, text);
    if (!ends_with(prefix, "xtr")) {
        path = string_format(run->scratch, "%s.xtr", path);
        save(run, path, text);
    }
    printf(" -- Writing witness trace to %s\n", path);
}

static void save_xml(struct verifyta *run, const struct trace *trace) {
    const char *path = string_format(run->scratch, "%s%u.xml", run->flags.texts[SETTING_XML_PREFIX], ++run->xml_traces);
    save(run, path, xml_trace_text(run->scratch, trace));
    printf("XMLTrace outputted to: %s\n", path);
}

static void give_trace(void *argument) {
    struct verifyta *run = argument;
    const struct trace *trace = run->invocation->result->result.trace;
    if (has(run, SETTING_XTR_PREFIX))
        save_xtr(run, trace);
    if (has(run, SETTING_XML_PREFIX))
        save_xml(run, trace);
    if (has(run, SETTING_XTR_PREFIX) || has(run, SETTING_XML_PREFIX))
        return;
    const char *text = (has(run, SETTING_ZONES) ? symbolic_trace_text : concrete_trace_text)(run->scratch, trace);
    printf(" -- Showing witness trace:\n");
    fflush(stdout);
    fputs(text, stderr);
}

static struct rusage own_usage(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return usage;
}

// In KiB; 0 if the system does not tell.
static long virtual_memory(void) {
    char pages[32] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    const bool is_known = file && fgets(pages, sizeof pages, file);
    if (file)
        fclose(file);
    return is_known ? strtol(pages, NULL, 10) * (sysconf(_SC_PAGESIZE) / 1024) : 0;
}

static void print_figures(const zonestep_result *result, struct timeval start) {
    const struct rusage usage = own_usage();
    struct zonestep_estimate estimate;
    if (!zonestep_result_estimate(result, &estimate)) {
        printf(" -- States stored : %" PRIu64 " states\n", zonestep_result_stored(result));
        estimate.steps = zonestep_result_visited(result);
    }
    printf(" -- States explored : %" PRIu64 " states\n", estimate.steps);
    printf(" -- CPU user time used : %ld ms\n",
           (usage.ru_utime.tv_sec - start.tv_sec) * 1000 + (usage.ru_utime.tv_usec - start.tv_usec) / 1000);
    printf(" -- Virtual memory used : %ld KiB\n", virtual_memory());
    printf(" -- Resident memory used : %ld KiB\n", usage.ru_maxrss);
}

// Only statistical queries get the seed, so that the time of day changes no trace.
static const zonestep_result *search(const struct verifyta *run, const zonestep_queries *queries, uint32_t index) {
    struct invocation *invocation = run->invocation;
    const struct statistical_query *statistical = run->query ? run->query->statistical : NULL;
    const struct precision precision = statistical ? precision_for(&run->flags, statistical) : (struct precision){0};
    zonestep_options_set_precision(invocation->search, precision.error, precision.confidence, false);
    zonestep_options_set_seed(invocation->search, statistical ? run->seed : 0);
    zonestep_result_free(invocation->result);
    struct progress progress;
    progress_start(&progress, has(run, SETTING_NO_PROGRESS) ? NULL : invocation->search);
    invocation->result = zonestep_verify_listed(queries, index, invocation->search);
    progress_stop(&progress);
    if (!invocation->result)
        pool_fail(invocation->pool, FAULT_MEMORY, "out of memory");
    return invocation->result;
}

static void abort_query(struct verifyta *run, struct diagnostic fault, struct span query) {
    if (fault.line == 0)
        span_locate(query, &fault);
    printf(" -- Aborted.\n");
    report_error(run, &fault);
    if (fault.kind == FAULT_MEMORY)
        fprintf(stderr, "Out of memory.\n");
}

static void read_current_query(struct verifyta *run, struct span text, struct diagnostic *fault) {
    query_destroy(run->query);
    run->query = read_query(run->invocation->network, text, fault);
}

static void answer(struct verifyta *run, const zonestep_queries *queries, uint32_t index) {
    const struct span text = queries->texts.items[index].span;
    const struct timeval start = own_usage().ru_utime;
    printf("\nVerifying formula %u at %s\n", run->number, messages_query_place(&run->messages, text));
    fflush(stdout);
    struct diagnostic fault;
    read_current_query(run, text, &fault);
    const zonestep_result *result = search(run, queries, index);
    if (!run->query || zonestep_result_message(result))
        abort_query(run, run->query ? result->result.fault : fault, text);
    else
        print_answer(run->scratch, &run->flags, run->query, result);
    if (has(run, SETTING_TRACE) && zonestep_result_has_trace(result) &&
        !pool_try(run->scratch, give_trace, run, &fault))
        report_error(run, &fault);
    if (has(run, SETTING_FIGURES))
        print_figures(result, start);
    for (size_t i = 0; zonestep_result_warning(result, i); i++)
        report_warning(run, zonestep_result_warning(result, i));
    fflush(stdout);
}

// As in UPPAAL, a mistake in one query keeps all from being checked. One that is merely unsupported does not.
static void check_queries(struct verifyta *run, const query_text_vector *texts) {
    FOR_EACH (text, texts) {
        struct diagnostic fault;
        read_current_query(run, text->span, &fault);
        if (!run->query && fault.kind != FAULT_UNSUPPORTED)
            report_error(run, &fault);
    }
}

// Sets the number of the first.
static query_text_vector chosen_queries(struct verifyta *run) {
    const query_text_vector all = load_queries(run->invocation, false);
    const uint32_t index = (uint32_t)run->flags.numbers[SETTING_QUERY];
    run->number = index + 1;
    if (!has(run, SETTING_QUERY))
        return all;
    if (index >= all.count)
        fail_at(run->invocation->pool, (struct span){0}, "--query-index counts from 0",
                "there is no query with the index %u among %u", index, all.count);
    return (query_text_vector){all.items + index, 1, 1};
}

static void set_up_search(struct verifyta *run) {
    static const char *const traces[] = {[ZONESTEP_TRACE_SOME] = "some",
                                         [ZONESTEP_TRACE_SHORTEST] = "shortest",
                                         [ZONESTEP_TRACE_FASTEST] = "fastest",
                                         [ZONESTEP_TRACE_NONE] = "no"};
    const enum zonestep_trace trace =
        has(run, SETTING_TRACE) ? (enum zonestep_trace)run->flags.numbers[SETTING_TRACE] : ZONESTEP_TRACE_NONE;
    run->seed = has(run, SETTING_SEED) ? (uint64_t)run->flags.numbers[SETTING_SEED] : (uint64_t)time(NULL);
    zonestep_options_set_trace(run->invocation->search, trace);
    zonestep_options_set_limits(run->invocation->search, 0, host_usable_memory());
    if (!has(run, SETTING_NO_SUMMARY))
        printf("Options for the verification:\n  Generating %s trace\n  Search order is breadth first\n"
               "  Seed is %" PRIu64 "\n",
               traces[trace], run->seed);
}

static void verify_all(struct verifyta *run) {
    struct invocation *invocation = run->invocation;
    const zonestep_queries queries = {.network = invocation->network, .texts = chosen_queries(run)};
    check_queries(run, &queries.texts);
    if (run->has_failed)
        return;
    set_up_search(run);
    FOR_EACH (warning, &invocation->network->warnings)
        if (!has(run, SETTING_NO_WARNINGS))
            messages_warning(&run->messages, warning);
    if (queries.texts.count == 0)
        report_warning(run, "there are no queries to check");
    if (queries.texts.count > 1)
        zonestep_options_share(invocation->search, &queries);
    for (uint32_t i = 0; i < queries.texts.count; i++, run->number++) {
        if (*invocation->interrupted)
            pool_fail(invocation->pool, FAULT_INTERRUPT, "interrupted before formula %u", run->number);
        run->scratch = pool_child(invocation->pool);
        answer(run, &queries, i);
        pool_destroy(run->scratch);
    }
}

static void work_on_files(struct verifyta *run) {
    struct invocation *invocation = run->invocation;
    const name_vector files = run->flags.files;
    if (files.count == 0 || files.count > 2)
        fail_at(invocation->pool, (struct span){0}, "the usage is: verifyta [OPTION]... MODEL [QUERY]",
                files.count ? "expected a model and at most one query file" : "expected a model");
    invocation->options = (struct options){invocation->pool, COMMAND_VERIFY, .operands = files};
    messages_read_model(&run->messages, files.items[0]);
    load_network(invocation, (name_vector){0}, false);
    const char *only_compiles = getenv("UPPAAL_COMPILE_ONLY");
    if (only_compiles && only_compiles[0])
        fputs(compiled_text(invocation->pool, invocation->network), stdout);
    else
        verify_all(run);
}

static void work(void *argument) {
    struct verifyta *run = argument;
    run->flags = flags_parse(run->invocation->pool, run->count, run->arguments);
    if (has(run, SETTING_HELP))
        fputs(flags_help(run->invocation->pool), stdout);
    else if (has(run, SETTING_VERSION)) // callers take the word after "UPPAAL" for the version
        puts("UPPAAL 5.0.0 command line, answered by Zonestep " PACKAGE_VERSION);
    else if (has(run, SETTING_LICENCE) && run->flags.files.count == 0)
        puts("Zonestep needs no licence.");
    else
        work_on_files(run);
}

static bool is_named_so(const char *program) {
    const char *slash = strrchr(program, '/');
    const char *name = slash ? slash + 1 : program;
    return string_equal(name, NAME) || string_starts_with(name, NAME "."); // such as verifyta.sh
}

// A model may be called "verifyta" too. So may a link to this program, in a folder from which it is run.
static bool is_model(const char *word) {
    struct stat file;
    char start[4] = "";
    FILE *stream = stat(word, &file) == 0 && S_ISREG(file.st_mode) ? fopen(word, "re") : NULL;
    if (!stream)
        return false;
    const bool is_program = fread(start, 1, sizeof start, stream) == sizeof start &&
                            (memcmp(start, "\177ELF", 4) == 0 || memcmp(start, "#!/", 3) == 0);
    fclose(stream);
    return !is_program;
}

bool verifyta_is_called(int count, char **arguments) {
    return count > 0 &&
           (is_named_so(arguments[0]) || (count > 1 && string_equal(arguments[1], NAME) && !is_model(NAME)));
}

enum exit_status verifyta_run(struct invocation *invocation, int count, char **arguments) {
    const int skipped = !is_named_so(arguments[0]);
    struct verifyta run = {invocation, count - skipped, arguments + skipped, .messages = {.pool = invocation->pool}};
    struct diagnostic fault;
    if (!pool_try(invocation->pool, work, &run, &fault)) {
        report_error(&run, &fault);
        for (uint32_t i = 1; invocation->faults && i < invocation->faults->count; i++)
            report_error(&run, &invocation->faults->items[i]);
    }
    query_destroy(run.query);
    return run.has_failed ? EXIT_UNEXPECTED : EXIT_EXPECTED;
}
