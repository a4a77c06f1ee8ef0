// The command certify, and the option --certificate.
#include "cli/certify.h"

#include "api/certificates.h"
#include "api/handles.h"
#include "cli/progress.h"
#include "io/output.h"

#include <unistd.h>

static void free_certificate(void *certificate) {
    zonestep_certificate_free(certificate);
}

static void free_result(void *result) {
    zonestep_result_free(result);
}

void check_certificate_paths(const struct invocation *invocation, uint32_t queries) {
    const struct options *options = &invocation->options;
    const char *first = options->certificate_path;
    if (first && options->trace_path && string_equal(first, options->trace_path) && !output_is_stream(first))
        fail_at(invocation->pool, (struct span){0}, "give them different names",
                "--certificate and --trace both name '%s'", first);
    for (uint32_t number = 1; first && number <= queries; number++)
        output_check(invocation->pool, number == 1 ? first : numbered_path(invocation->pool, first, number),
                     (struct open_files){invocation->model_path, invocation->query_path});
}

// The result lives as long as `owner`.
static const zonestep_result *make_certificate(struct invocation *invocation, struct pool *owner, const char *query,
                                               zonestep_certificate **made) {
    struct progress progress;
    if (*invocation->interrupted)
        zonestep_options_interrupt(invocation->search);
    progress_start(&progress, invocation->options.verbose ? NULL : invocation->search);
    zonestep_result *result = zonestep_certificate_make(
        model_of(invocation->network), query, zonestep_result_verdict(invocation->result), invocation->search, made);
    progress_stop(&progress);
    if (!result)
        pool_fail(owner, FAULT_MEMORY, "out of memory");
    pool_on_destroy(owner, free_result, result);
    pool_on_destroy(owner, free_certificate, *made);
    return result;
}

struct saving {
    struct pool *pool;
    const zonestep_certificate *certificate;
    const char *path;
};

static void save_certificate(void *argument) {
    const struct saving *saving = argument;
    output_write(saving->pool, saving->path, saving->certificate->bytes.bytes.items,
                 saving->certificate->bytes.bytes.count);
}

// A file from an earlier command could be taken for the certificate of this verdict.
static bool is_stale(const char *path) {
    return !output_is_stream(path) && access(path, F_OK) == 0;
}

// Names follow those of traces. As text, the verdict does not wait for its certificate.
enum exit_status report_with_certificate(struct invocation *invocation, struct topic topic) {
    const bool json = invocation->options.json;
    const char *path = invocation->options.certificate_path;
    const bool wanted = path && !zonestep_result_message(invocation->result);
    if (!wanted || !json)
        report_result(invocation, topic);
    if (!wanted)
        return EXIT_EXPECTED;
    struct pool *scratch = pool_child(invocation->pool);
    zonestep_certificate *made = NULL;
    const zonestep_result *result = make_certificate(invocation, scratch, topic.query, &made);
    struct diagnostic fault;
    path = invocation->certificates_saved ? numbered_path(scratch, path, topic.number) : path;
    invocation->certificates_saved += made != NULL;
    const bool saved = made && pool_try(scratch, save_certificate, &(struct saving){scratch, made, path}, &fault);
    topic.certificate = saved ? path : NULL;
    topic.no_certificate = zonestep_result_message(result);
    if (json)
        report_result(invocation, topic);
    else if (saved)
        printf("%12scertificate saved in %s: %s\n", "", path, zonestep_result_finding(result, 0));
    else if (!made)
        printf("%12sno certificate: %s%s\n", "", topic.no_certificate,
               is_stale(path) ? string_format(scratch, "; %s is left as it was", path) : "");
    if (made && !saved)
        pool_raise(scratch, &fault);
    const bool is_missing = !made && zonestep_result_verdict(result) != ZONESTEP_UNSUPPORTED;
    pool_destroy(scratch);
    return is_missing ? EXIT_UNDECIDED : EXIT_EXPECTED;
}

static bool has_constant(const struct network *network, const char *override) {
    FOR_EACH (parameter, &network->parameters)
        if (string_starts_with(override, parameter->name) && override[strlen(parameter->name)] == '=')
            return true;
    return false;
}

struct loading {
    struct invocation *invocation;
    name_vector overrides;
};

static void load(void *argument) {
    struct loading *loading = argument;
    FOR_EACH (override, &loading->invocation->options.overrides)
        PUSH(loading->invocation->pool, &loading->overrides, *override);
    load_network(loading->invocation, loading->overrides, false);
}

// With the certificate's constants, and then those of -D. A model that lacks one of the former is foreign, not faulty.
static void load_certified_model(struct invocation *invocation, const char *const *overrides) {
    struct loading loading = {invocation, {0}};
    struct diagnostic fault;
    for (const char *const *override = overrides; *override; override++)
        PUSH(invocation->pool, &loading.overrides, *override);
    if (pool_try(invocation->pool, load, &loading, &fault))
        return;
    loading.overrides.count = 0;
    load(&loading);
    loading.overrides.count = 0;
    for (const char *const *override = overrides; *override; override++)
        if (has_constant(invocation->network, *override))
            PUSH(invocation->pool, &loading.overrides, *override);
    load(&loading);
}

static void print_check(struct invocation *invocation, const zonestep_certificate *certificate) {
    struct pool *pool = invocation->pool;
    const zonestep_result *result = invocation->result;
    const enum zonestep_verdict verdict = zonestep_result_verdict(result);
    const char *headline = verdict == ZONESTEP_SATISFIED  ? "certified"
                           : verdict == ZONESTEP_VIOLATED ? "rejected"
                                                          : "unknown";
    const char *query = zonestep_certificate_query(certificate);
    const char *claimed = zonestep_verdict_name(zonestep_certificate_verdict(certificate));
    name_vector constants = {0};
    FOR_EACH (parameter, &invocation->network->parameters)
        if (parameter->overridden)
            PUSH(pool, &constants, string_format(pool, "%s=%d", parameter->name, parameter->value));
    if (invocation->options.json) {
        json_t *json = result_json(result, query, NULL, NULL);
        json_t *list = json_array();
        FOR_EACH (constant, &constants)
            json_push(&list, json_text(*constant));
        json_put(&json, "verdict", json_string(headline));
        json_put(&json, "claim", json_string(claimed));
        json_put(&json, "overrides", list);
        report_json(pool, json);
        return;
    }
    printf("%-11s the claim that %s is %s%s%s\n", headline, query, claimed, constants.count ? ", with " : "",
           string_join(pool, &constants, ", "));
    report_details(invocation, NULL);
}

enum exit_status command_certify(struct invocation *invocation) {
    struct diagnostic fault;
    zonestep_certificate *certificate = certificate_from_file(invocation->options.operands.items[1], &fault);
    if (!certificate)
        pool_raise(invocation->pool, &fault);
    pool_on_destroy(invocation->pool, free_certificate, certificate);
    load_certified_model(invocation, zonestep_certificate_overrides(certificate));
    struct progress progress;
    progress_start(&progress, invocation->search);
    invocation->result = zonestep_certificate_check(certificate, model_of(invocation->network), invocation->search);
    progress_stop(&progress);
    if (!invocation->result)
        pool_fail(invocation->pool, FAULT_MEMORY, "out of memory");
    print_check(invocation, certificate);
    return result_status(invocation->result, NULL);
}
