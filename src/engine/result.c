#include "engine/result.h"

#include "base/text.h"

const char *verdict_name(enum verdict verdict) {
    static const char *const names[] = {"satisfied", "violated",    "bound",  "estimate",
                                        "error",     "unsupported", "unknown"};
    return names[verdict];
}

bool result_is_expected(const struct result *result, const char *expected) {
    if (result->verdict == VERDICT_ESTIMATE)
        return !expected || string_equal(expected, "satisfied");
    if (result->verdict == VERDICT_BOUND)
        return !expected || string_equal(expected, "satisfied") || string_equal(expected, result->bound);
    return string_equal(expected ? expected : "satisfied", verdict_name(result->verdict));
}

void result_set_fault(struct result *result, const struct diagnostic *fault) {
    result->fault = *fault;
    if (diagnostic_is_limit(fault))
        result->verdict = VERDICT_UNKNOWN;
    else
        result->verdict = fault->kind == FAULT_UNSUPPORTED ? VERDICT_UNSUPPORTED : VERDICT_ERROR;
    if (fault->kind != FAULT_RUNTIME)
        result->trace = NULL;
}

void result_from_fault(const struct diagnostic *fault, struct result *result) {
    *result = (struct result){0};
    result_set_fault(result, fault);
}

void result_clear(struct result *result) {
    pool_destroy(result->pool);
    *result = (struct result){0};
}
