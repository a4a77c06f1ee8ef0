#include "engine/options.h"

#include "base/text.h"

// In the order of their bits.
static const char *const reduction_names[] = {
    "symmetry", "subsumption", "lu",          "guarded-bounds", "sharing",    "hulls",
    "tables",   "local-time",  "forgetting",  "dead-variables", "components", "random-runs",
    "slicing",  "step-cache",  "native-code", "diagrams",
};

const char *engine_name(enum engine engine) {
    static const char *const names[] = {"auto", "forward", "backward", "statistical", "diagram"};
    return names[engine];
}

const char *reduction_name(uint32_t index) {
    return index < COUNT_OF(reduction_names) ? reduction_names[index] : NULL;
}

uint32_t reduction_find(const char *name) {
    for (uint32_t index = 0; index < COUNT_OF(reduction_names); index++)
        if (string_equal(name, reduction_names[index]))
            return 1U << index;
    return string_equal(name, "all") ? UINT32_MAX : 0;
}
