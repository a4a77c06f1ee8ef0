// The command that compares two models.
#include "cli/report.h"
#include "read/locate.h"
#include "read/read.h"

#include <string.h>

static bool has_constant(struct pool *pool, const struct network *network, const char *override) {
    const char *name = string_tidy(pool, override, strcspn(override, "="));
    FOR_EACH (parameter, &network->parameters)
        if (string_equal(parameter->name, name))
            return true;
    return false;
}

// The overrides for one model: of its own constants, and of any that `other` lacks too, which its reader will refuse.
static name_vector overrides_for(const struct invocation *invocation, const struct network *own,
                                 const struct network *other) {
    name_vector overrides = {0};
    FOR_EACH (override, &invocation->options.overrides)
        if (has_constant(invocation->pool, own, *override) || !has_constant(invocation->pool, other, *override))
            PUSH(invocation->pool, &overrides, *override);
    return overrides;
}

static void load_both(struct invocation *invocation, const name_vector overrides[2], bool with_warnings) {
    const name_vector *operands = &invocation->options.operands;
    load_network(invocation, overrides[0], with_warnings);
    load_model(invocation, locate_model(invocation->pool, operands->items[1]), overrides[1], with_warnings,
               &invocation->other);
}

enum exit_status command_compare(struct invocation *invocation) {
    const struct options *options = &invocation->options;
    name_vector overrides[2] = {{0}, {0}};
    if (options->overrides.count) {
        load_both(invocation, overrides, false);
        overrides[0] = overrides_for(invocation, invocation->network, invocation->other);
        overrides[1] = overrides_for(invocation, invocation->other, invocation->network);
    }
    load_both(invocation, overrides, true);
    answer_comparison(invocation);
    const char *question = string_format(invocation->pool, "%s of %s by %s", zonestep_relation_name(options->relation),
                                         options->operands.items[0], options->operands.items[1]);
    report_result(invocation, (struct topic){string_tidy(invocation->pool, question, strlen(question)), .number = 1});
    return result_status(invocation->result, NULL);
}
