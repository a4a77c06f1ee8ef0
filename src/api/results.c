// The public functions that read a result.
#include "api/handles.h"
#include "read/query/expectation.h"
#include "verify/verify.h"

#include <stdlib.h>

// The public numbers of the verdicts never change.
static const enum zonestep_verdict public_verdicts[] = {
    [VERDICT_SATISFIED] = ZONESTEP_SATISFIED, [VERDICT_VIOLATED] = ZONESTEP_VIOLATED,
    [VERDICT_BOUND] = ZONESTEP_BOUND,         [VERDICT_ESTIMATE] = ZONESTEP_ESTIMATE,
    [VERDICT_ERROR] = ZONESTEP_ERROR,         [VERDICT_UNSUPPORTED] = ZONESTEP_UNSUPPORTED,
    [VERDICT_UNKNOWN] = ZONESTEP_UNKNOWN,
};

const char *zonestep_verdict_name(enum zonestep_verdict verdict) {
    enum verdict own = VERDICT_SATISFIED;
    while (own < VERDICT_UNKNOWN && public_verdicts[own] != verdict)
        own++;
    return verdict_name(own);
}

zonestep_result *result_of_query(const struct query *query, zonestep_options *options) {
    zonestep_result *result = calloc(1, sizeof *result);
    if (!result)
        return NULL;
    verify_query(query, search_begin(options, query->network), &result->result);
    search_end(options);
    result_describe_fault(result);
    return result;
}

void zonestep_result_free(zonestep_result *result) {
    if (result)
        result_clear(&result->result);
    free(result);
}

enum zonestep_verdict zonestep_result_verdict(const zonestep_result *result) {
    return public_verdicts[result->result.verdict];
}

bool zonestep_result_estimate(const zonestep_result *result, struct zonestep_estimate *estimate) {
    const struct estimate *own = result->result.estimate;
    if (!own || !own->runs || result->result.verdict == VERDICT_ERROR || result->result.verdict == VERDICT_UNSUPPORTED)
        return false;
    *estimate =
        (struct zonestep_estimate){own->value, own->low, own->high, own->confidence, own->runs, own->steps, own->seed};
    return true;
}

const double *zonestep_result_samples(const zonestep_result *result, size_t *count) {
    const struct estimate *own = result->result.estimate;
    *count = own ? own->samples.count : 0;
    return own ? own->samples.items : NULL;
}

bool zonestep_result_trajectory(const zonestep_result *result, size_t index, struct zonestep_trajectory *trajectory) {
    if (!result->result.estimate || index >= result->result.estimate->trajectories.count)
        return false;
    const struct trajectory *own = &result->result.estimate->trajectories.items[index];
    *trajectory = (struct zonestep_trajectory){own->name, own->run, (const struct zonestep_point *)own->points.items,
                                               own->points.count};
    return true;
}

uint64_t zonestep_result_notable_run(const zonestep_result *result, enum zonestep_notable which) {
    return result->result.estimate && (uint32_t)which < NOTABLE_COUNT ? result->result.estimate->notable[which] : 0;
}

const char *zonestep_result_bound(const zonestep_result *result) {
    return result->result.verdict == VERDICT_BOUND ? result->result.bound : NULL;
}

const char *zonestep_result_message(const zonestep_result *result) {
    return result->result.verdict >= VERDICT_ERROR ? result->message : NULL;
}

const char *zonestep_result_warning(const zonestep_result *result, size_t index) {
    return index < result->result.warnings.count ? result->result.warnings.items[index] : NULL;
}

uint64_t zonestep_result_stored(const zonestep_result *result) {
    return result->result.stored;
}

uint64_t zonestep_result_discrete(const zonestep_result *result) {
    return result->result.discrete;
}

const char *zonestep_result_discrete_digits(const zonestep_result *result) {
    return result->result.discrete_digits;
}

const char *zonestep_result_finding(const zonestep_result *result, size_t index) {
    return index < result->result.findings.count ? result->result.findings.items[index] : NULL;
}

const char *zonestep_result_hint(const zonestep_result *result) {
    return result->result.verdict >= VERDICT_ERROR && result->result.fault.hint[0] ? result->result.fault.hint : NULL;
}

const char *zonestep_result_report(const zonestep_result *result) {
    return result->result.verdict >= VERDICT_ERROR ? result->report : NULL;
}

bool zonestep_result_is_expected(const zonestep_result *result, const char *expected) {
    return result->result.verdict == VERDICT_BOUND ? expectation_admits_bound(expected, result->result.bound)
                                                   : result_is_expected(&result->result, expected);
}

const char *zonestep_result_method(const zonestep_result *result) {
    return result->result.method;
}

enum zonestep_engine zonestep_result_engine(const zonestep_result *result) {
    return (enum zonestep_engine)result->result.engine;
}

double zonestep_result_seconds(const zonestep_result *result) {
    return result->result.seconds;
}

uint32_t zonestep_result_symmetry(const zonestep_result *result) {
    return result->result.symmetric_members;
}

uint64_t zonestep_result_visited(const zonestep_result *result) {
    return result->result.visited;
}
