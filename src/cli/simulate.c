// The commands that open the simulator.
#include "cli/report.h"
#include "trace/listing.h"
#include "trace/trace_file.h"

enum exit_status command_simulate(struct invocation *invocation) {
    (void)invocation;
    return EXIT_BAD_INPUT;
}

enum exit_status command_replay(struct invocation *invocation) {
    struct pool *pool = invocation->pool;
    const struct options *options = &invocation->options;
    const char *path = options->operands.items[1];
    name_vector overrides = {0};
    trace_load_overrides(pool, path, &overrides);
    FOR_EACH (override, &options->overrides)
        PUSH(pool, &overrides, *override);
    load_network(invocation, overrides, false);
    const struct trace *trace = trace_load(pool, invocation->network, path);
    if (options->json)
        report_json(pool, json_pack("{so sb si ss}", "trace", json_text(path), "valid", true, "steps", trace->steps.count, "ending", ending_name(trace->ending)));
    else if (options->show_trace)
        fputs(trace_listing(pool, trace), stdout);
    else
        printf("the trace fits the model: %u steps\n", trace->steps.count);
    return EXIT_EXPECTED;
}
