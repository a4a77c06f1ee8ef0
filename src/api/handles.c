#include "api/handles.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)ZONESTEP_ENGINE_STATISTICAL == (int)ENGINE_STATISTICAL &&
                   (int)ZONESTEP_TRACE_FASTEST == (int)TRACE_FASTEST &&
                   (int)ZONESTEP_RUN_FAULTY == (int)NOTABLE_FAULTY &&
                   sizeof(struct zonestep_point) == sizeof(struct curve_point),
               "the public types mirror the internal ones");

void result_describe_fault(zonestep_result *result) {
    if (result->result.verdict < VERDICT_ERROR)
        return;
    diagnostic_summary(&result->result.fault, result->message);
    diagnostic_render(&result->result.fault, result->report);
}

bool pass_error(bool succeeded, const struct diagnostic *fault, char **error) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    if (!succeeded && error) {
        diagnostic_render(fault, text);
        *error = strdup(text);
    }
    return succeeded;
}

bool build_or_tell(struct pool **pool, void (*body)(void *), void *argument, char **error) {
    struct diagnostic fault;
    return pass_error(pool_build(pool, body, argument, &fault), &fault, error);
}

char *text_for_caller(struct pool *pool, const char *text) {
    char *copy = strdup(text);
    if (!copy)
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    return copy;
}

void zonestep_text_free(char *text) {
    free(text);
}
