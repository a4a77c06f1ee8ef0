// The public functions that search.
#include "api/handles.h"
#include "engine/cluster.h"
#include "read/read.h"
#include "verify/comparison.h"
#include "verify/sanity.h"

#include <stdlib.h>
#include <string.h>

// Returns false, with the reason, if the job has ended.
static bool put_to_cluster(struct cluster *cluster, struct question question, struct diagnostic *fault) {
    if (!cluster)
        return true;
    cluster->question = question;
    if (cluster->has_run_out_of_memory)
        diagnostic_set(fault, FAULT_MEMORY, "the job has ended, since a rank ran out of memory");
    return !cluster->has_run_out_of_memory;
}

static void leave_cluster(struct cluster *cluster, struct result *result) {
    result->ranks = cluster_ranks_behind(cluster, result);
    cluster->has_run_out_of_memory |= result->verdict == VERDICT_UNKNOWN && result->fault.kind == FAULT_MEMORY;
    cluster->question = (struct question){0};
}

static zonestep_result *finish(zonestep_result *result, zonestep_options *options) {
    if (options && options->verify.cluster)
        leave_cluster(options->verify.cluster, &result->result);
    result_describe_fault(result);
    search_end(options);
    return result;
}

static zonestep_result *verify_text(const struct network *network, const struct query_text *text,
                                    zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    struct diagnostic fault;
    struct query *query = read_query(network, text->span, &fault);
    struct verify_options verify = search_begin(options, network);
    if (text->backward && verify.engine == ENGINE_AUTO)
        verify.engine = ENGINE_BACKWARD;
    if (query &&
        put_to_cluster(verify.cluster, (struct question){network, &query->program, .query = text->span}, &fault))
        verify_query(query, verify, &result->result);
    else
        result_from_fault(&fault, &result->result);
    query_destroy(query);
    return finish(result, options);
}

zonestep_result *zonestep_verify(const zonestep_model *model, const char *query, zonestep_options *options) {
    const struct source source = {.name = "query", .text = query, .length = (uint32_t)strlen(query)};
    return verify_text(network_of(model), &(struct query_text){.span = {&source, 0, source.length}}, options);
}

zonestep_result *zonestep_verify_listed(const zonestep_queries *queries, size_t index, zonestep_options *options) {
    return verify_text(queries->network, &queries->texts.items[index], options);
}

zonestep_result *zonestep_explore(const zonestep_model *model, zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    const struct network *network = network_of(model);
    const struct verify_options verify = search_begin(options, network);
    struct diagnostic fault;
    if (put_to_cluster(verify.cluster, (struct question){network, .program = &network->program}, &fault))
        verify_explore(network, verify, &result->result);
    else
        result_from_fault(&fault, &result->result);
    return finish(result, options);
}

const char *zonestep_relation_name(enum zonestep_relation relation) {
    return (uint32_t)relation < RELATION_COUNT ? relation_names[relation] : NULL;
}

zonestep_result *zonestep_compare(const zonestep_model *model, const zonestep_model *other,
                                  enum zonestep_relation relation, const char *const *hidden, size_t hidden_count,
                                  zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    const struct network *const networks[2] = {network_of(model), network_of(other)};
    const name_vector events = {(const char **)hidden, (uint32_t)hidden_count, 0};
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_INPUT, "there is no such relation");
    if (zonestep_relation_name(relation)) {
        const struct relation own = relation_numbered(relation, events);
        verify_comparison(networks, &own, search_begin(options, networks[0]), &result->result);
    } else {
        result_from_fault(&fault, &result->result);
    }
    return finish(result, options);
}

const char *zonestep_sanity_name(size_t check) {
    return check < SANITY_CHECK_COUNT ? sanity_check_name((enum sanity_check)check) : NULL;
}

const char *zonestep_sanity_claim(size_t check) {
    return check < SANITY_CHECK_COUNT ? sanity_check_claim((enum sanity_check)check) : NULL;
}

zonestep_result *zonestep_sanity(const zonestep_model *model, size_t check, zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_INPUT, "there is no such sanity check");
    if (check < SANITY_CHECK_COUNT)
        verify_sanity(network_of(model), (enum sanity_check)check, search_begin(options, network_of(model)),
                      &result->result);
    else
        result_from_fault(&fault, &result->result);
    return finish(result, options);
}
