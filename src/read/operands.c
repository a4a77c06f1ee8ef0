#include "read/operands.h"

#include "base/text.h"
#include "read/build.h"
#include "read/locate.h"

#include <string.h>
#include <unistd.h>

struct operand operand_named(struct pool *pool, const char *name) {
    const char *colon = strrchr(name, ':');
    if (!colon || colon == name || !colon[1] || strchr(colon, '/') || access(name, F_OK) == 0)
        return (struct operand){.path = locate_model(pool, name)};
    return (struct operand){locate_model(pool, string_copy(pool, name, (size_t)(colon - name))), .module = colon + 1};
}

name_vector operands_overrides(struct pool *pool, const struct comparison_query *comparison) {
    name_vector overrides = {0};
    for (uint32_t i = 0; comparison->origin && i < comparison->origin->parameters.count; i++) {
        const struct parameter *parameter = &comparison->origin->parameters.items[i];
        if (parameter->overridden)
            PUSH(pool, &overrides, string_format(pool, "%s=%d", parameter->name, parameter->value));
    }
    FOR_EACH (override, &comparison->overrides)
        PUSH(pool, &overrides, *override);
    return overrides;
}

void operands_check_overrides(struct pool *pool, const struct network *const networks[2], name_vector overrides) {
    FOR_EACH (override, &overrides)
        check_override(pool, networks, 2, *override);
}
