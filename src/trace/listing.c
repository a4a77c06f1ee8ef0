#include "trace/listing.h"

#include "step/describe.h"
#include "trace/runner.h"

static void add_marks(struct text *text, const struct trace *trace, uint32_t state) {
    FOR_EACH (mark, &trace->marks)
        if (mark->state == state)
            text_add(text, "%15s%s: %s\n", "", mark->holds ? "holds" : "FAILS", mark->text);
}

static void add_step(struct text *text, struct runner *runner, const struct trace_step *step) {
    struct pool *pool = runner->pool;
    const struct network *network = runner->stepper.network;
    const state_word *before = COPY_ARRAY(pool, runner->state, network->state_words);
    runner_delay(runner, step->delay);
    text_add(text, "t=%-6s ", rational_text(pool, runner->now));
    if (step->edge_count == 0) {
        text_add(text, "wait %s\n", rational_text(pool, step->delay));
        return;
    }
    const char *label = describe_label(&runner->stepper, step->edges, step->edge_count);
    runner_fire(runner, step->edges, step->edge_count);
    const char *changes = describe_changes(pool, network, before, runner->state);
    text_add(text, "%s%s%s", label, label[0] ? ": " : "", describe_edges(pool, network, step->edges, step->edge_count));
    text_add(text, changes[0] ? "  {%s}\n" : "%s\n", changes);
}

const char *trace_listing(struct pool *pool, const struct trace *trace) {
    struct text text = {.pool = pool};
    struct runner runner;
    runner_init(&runner, pool_child(pool), trace->network);
    runner_start(&runner, trace->initial, trace->initial_clocks);
    text_add(&text, "%4d  t=%-6d start\n", 0, 0);
    add_marks(&text, trace, 0);
    for (uint32_t done = 0; done < trace->steps.count; done++) {
        const bool in_loop = ending_loops(trace->ending) && done >= trace->loop_start;
        text_add(&text, "%4u%c ", done + 1, in_loop ? '|' : ' ');
        add_step(&text, &runner, &trace->steps.items[done]);
        add_marks(&text, trace, done + 1);
    }
    if (trace->ending != ENDING_STOP)
        text_add(&text, "%6s%s\n", "", ending_description(pool, trace));
    pool_destroy(runner.pool);
    return text_string(&text);
}
