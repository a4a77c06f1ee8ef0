#include "api/handles.h"

#include <string.h>

_Static_assert((int)ZONESTEP_ENGINE_STATISTICAL == (int)ENGINE_STATISTICAL &&
                   (int)ZONESTEP_TRACE_FASTEST == (int)TRACE_FASTEST,
               "the public enumerations mirror the internal ones");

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
