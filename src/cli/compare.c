// The command that compares two models.
#include "cli/report.h"
#include "read/operands.h"
#include "read/read.h"

#include <string.h>
#include <unistd.h>

// Returns its path. A file's warnings are told once, so not if it is `told`.
static const char *load_operand(struct invocation *invocation, const char *name, const char *told,
                                struct network **network) {
    const name_vector *overrides = &invocation->options.overrides;
    const struct operand operand = operand_named(invocation->pool, name);
    invocation->faults = NEW(invocation->pool, struct faults);
    *network = read_operand(&operand, (struct overrides){overrides->items, overrides->count}, invocation->faults);
    if (!*network)
        pool_raise(invocation->pool, &invocation->faults->items[0]);
    invocation->faults = NULL;
    for (uint32_t i = 0; (operand.module || !string_equal(operand.path, told)) && i < (*network)->warnings.count; i++)
        report_diagnostic(&(*network)->warnings.items[i]);
    return operand.path;
}

enum exit_status command_compare(struct invocation *invocation) {
    const struct options *options = &invocation->options;
    const char *const *names = options->operands.items;
    invocation->model_path = load_operand(invocation, names[0], "", &invocation->network);
    load_operand(invocation, names[1], invocation->model_path, &invocation->other);
    operands_check_overrides(invocation->pool, (const struct network *[]){invocation->network, invocation->other},
                             options->overrides);
    answer_comparison(invocation);
    const char *question = string_format(invocation->pool, "%s of %s by %s", zonestep_relation_name(options->relation),
                                         names[0], names[1]);
    report_result(invocation, (struct topic){string_tidy(invocation->pool, question, strlen(question)), .number = 1});
    if (zonestep_result_verdict(invocation->result) == ZONESTEP_VIOLATED && !options->json && isatty(STDOUT_FILENO))
        printf("%11s to try other answers, start zonestep, type this 'compare' command there, and then 'replay'\n", "");
    return result_status(invocation->result, NULL);
}
