#include "audit.h"

#include "base/text.h"
#include "read/read.h"
#include "trace/runner.h"

// A delay is sampled at each whole value of a clock, and between those, for so many moments and then at its end.
enum { MOST_SAMPLES = 64, LONG_WAIT = 1000000 };

struct point {
    const state_word *state;
    const struct rational *clocks;
    struct rational time;
};

struct audit {
    struct pool *pool;
    const struct trace *trace;
    const struct query *query;
    struct runner runner;
    struct stepper stepper; // with the query's program
    VECTOR(struct point) points;
    uint32_t loop_point;
    struct rational *origins; // by clock, for the query's own
    struct rational *clocks;
};

static void add_point(struct audit *audit) {
    const struct network *network = audit->trace->network;
    const struct point point = {COPY_ARRAY(audit->pool, audit->runner.state, network->state_words),
                                COPY_ARRAY(audit->pool, audit->runner.clocks, network->clocks.count),
                                audit->runner.now};
    PUSH(audit->pool, &audit->points, point);
}

static struct rational until_whole(struct pool *pool, struct rational value, struct rational most) {
    const struct rational gap = rational_subtract(pool, rational_whole(rational_floor(value) + 1), value);
    return rational_compare(gap, most) < 0 ? gap : most;
}

static void sample_delay(struct audit *audit, struct rational delay) {
    struct runner *runner = &audit->runner;
    for (uint32_t taken = 0; delay.numerator; taken++) {
        struct rational stride = taken < MOST_SAMPLES ? until_whole(audit->pool, runner->now, delay) : delay;
        for (uint32_t clock = 1; taken < MOST_SAMPLES && clock < audit->trace->network->clocks.count; clock++)
            stride = until_whole(audit->pool, runner->clocks[clock], stride);
        const struct rational half =
            rational_add(audit->pool, rational_whole(0), (struct rational){stride.numerator, 2 * stride.denominator});
        for (uint32_t i = 0; i < 2 && runner_delay(runner, half); i++)
            add_point(audit);
        delay = rational_subtract(audit->pool, delay, stride);
    }
}

static void sample_run(struct audit *audit) {
    const struct trace *trace = audit->trace;
    runner_start(&audit->runner, trace->initial, trace->initial_clocks);
    add_point(audit);
    for (uint32_t done = 0; done < trace->steps.count; done++) {
        const struct trace_step *step = &trace->steps.items[done];
        if (done == trace->loop_start)
            audit->loop_point = audit->points.count - 1;
        sample_delay(audit, step->delay);
        if (step->edge_count && runner_fire(&audit->runner, step->edges, step->edge_count))
            add_point(audit);
    }
    if (trace->ending == ENDING_WAIT)
        sample_delay(audit, rational_whole(LONG_WAIT));
}

static bool atom_holds(struct audit *audit, const struct condition *atom, const struct point *point) {
    struct machine *machine = &audit->stepper.machine;
    for (uint32_t clock = 0; clock < audit->query->clock_count; clock++)
        audit->clocks[clock] = clock < audit->trace->network->clocks.count
                                   ? point->clocks[clock]
                                   : rational_subtract(audit->pool, point->time, audit->origins[clock]);
    stepper_load(&audit->stepper, point->state);
    machine->constraints.count = 0;
    bool holds = atom->entry == NONE || machine_evaluate(machine, atom->entry);
    FOR_EACH (constraint, &atom->fixed)
        holds &= valuation_satisfies(audit->pool, audit->clocks, *constraint);
    FOR_EACH (constraint, &machine->constraints)
        holds &= valuation_satisfies(audit->pool, audit->clocks, *constraint);
    return holds;
}

static bool shows(struct audit *audit, const struct formula *formula, bool truth, uint32_t at);

static bool shows_until(struct audit *audit, const struct formula *until, uint32_t from) {
    for (uint32_t at = from; at < audit->points.count; at++) {
        if (shows(audit, until->right, true, at))
            return true;
        if (!shows(audit, until->left, true, at))
            return false;
    }
    return false;
}

static bool shows_always(struct audit *audit, const struct formula *always, uint32_t from) {
    const enum ending ending = audit->trace->ending;
    for (uint32_t at = from; at < audit->points.count; at++) {
        if (always->right && shows(audit, always->right, true, at))
            return true;
        if (!shows(audit, always->left, true, at))
            return false;
    }
    if (ending_loops(ending))
        return from <= audit->loop_point && (ending == ENDING_LOOP || always->runs != RUNS_DIVERGENT);
    return (ending == ENDING_WAIT && always->runs != RUNS_ENDLESS) ||
           (ending == ENDING_DEADLOCK && always->runs == RUNS_MAXIMAL);
}

// Whether this one run proves that a formula has that truth value at a point.
static bool shows(struct audit *audit, const struct formula *formula, bool truth, uint32_t at) {
    const struct point *point = &audit->points.items[at];
    switch (formula->kind) {
    case FORMULA_ATOM:
        return atom_holds(audit, &formula->condition, point) == truth;
    case FORMULA_DEADLOCK:
        runner_resume(&audit->runner, point->state, point->clocks, point->time);
        return runner_is_deadlocked(&audit->runner) == truth;
    case FORMULA_NOT:
        return shows(audit, formula->left, !truth, at);
    case FORMULA_AND:
    case FORMULA_OR:
        if ((formula->kind == FORMULA_AND) == truth)
            return shows(audit, formula->left, truth, at) && shows(audit, formula->right, truth, at);
        return shows(audit, formula->left, truth, at) || shows(audit, formula->right, truth, at);
    case FORMULA_FREEZE:
        audit->origins[formula->clock] = point->time;
        return shows(audit, formula->left, truth, at);
    case FORMULA_UNTIL:
        return truth && shows_until(audit, formula, at);
    case FORMULA_ALWAYS:
        return truth && shows_always(audit, formula, at);
    default:
        return false;
    }
}

// Whether a valid run proves the verdict of the explained trace.
static bool shows_verdict(struct pool *pool, const struct trace *explained, const struct trace *run) {
    const struct network *network = run->network;
    const struct source *source = source_from_string(pool, "query", explained->query);
    struct diagnostic fault;
    struct query *query = read_query(network, (struct span){source, 0, source->length}, &fault);
    if (!query)
        pool_raise(pool, &fault);
    struct audit audit = {pool, run, query, .origins = valuation_create(pool, query->clock_count),
                          .clocks = valuation_create(pool, query->clock_count)};
    runner_init(&audit.runner, pool, network);
    stepper_init(&audit.stepper, pool, network, &query->program);
    sample_run(&audit);
    const bool shown =
        shows(&audit, query->formula, string_equal(explained->verdict, "satisfied") != query->inverted, 0);
    query_destroy(query);
    return shown;
}

struct validation {
    struct pool *pool;
    const struct trace *trace;
};

static void validate(void *argument) {
    const struct validation *validation = argument;
    trace_validate(validation->pool, validation->trace);
}

static const char *defect_of(struct pool *pool, const struct trace *trace) {
    struct diagnostic fault;
    return pool_try(pool, validate, &(struct validation){pool, trace}, &fault) ? NULL
                                                                               : string_keep(pool, fault.message);
}

static bool same_edges(const struct trace_step *a, const struct trace_step *b) {
    bool same = a->edge_count == b->edge_count;
    for (uint32_t i = 0; same && i < a->edge_count; i++)
        same = a->edges[i] == b->edges[i];
    return same;
}

// Whether the transitions of the slice are those that the explanation marks, each at its old time.
static bool has_marked_steps(struct pool *pool, const struct explanation *explanation, const struct trace *slice) {
    const struct trace *whole = explanation_trace(explanation);
    struct rational lead = rational_whole(0); // of the whole trace over the slice
    uint32_t done = 0;
    FOR_EACH (kept, &slice->steps) {
        lead = rational_subtract(pool, lead, kept->delay);
        for (bool found = !kept->edge_count; !found; done++) {
            if (done == whole->steps.count)
                return false;
            lead = rational_add(pool, lead, whole->steps.items[done].delay);
            found = !lead.numerator && same_edges(kept, &whole->steps.items[done]) &&
                    explanation_bearing(explanation, done + 1) != BEARING_NONE;
        }
    }
    return true;
}

const char *audit_slice(struct pool *pool, const struct explanation *explanation) {
    const struct trace *whole = explanation_trace(explanation);
    const struct trace *slice = explanation_slice(explanation);
    if (!slice)
        return NULL;
    const char *defect = defect_of(pool, slice);
    if (defect)
        return defect;
    if (!has_marked_steps(pool, explanation, slice))
        return "the slice has a transition that the trace has not, or that is not marked";
    if (whole->ending == ENDING_ERROR)
        return slice->ending == ENDING_ERROR ? NULL : "the slice does not end in an error";
    return shows_verdict(pool, whole, slice) ? NULL : "the slice does not show the verdict";
}

const char *audit_good_run(struct pool *pool, const struct explanation *explanation) {
    const struct trace *whole = explanation_trace(explanation);
    uint32_t parting = 0;
    const struct trace *good = explanation_good_run(explanation, &parting);
    if (!good)
        return NULL;
    const char *defect = defect_of(pool, good);
    if (defect)
        return defect;
    if (parting == 0 || parting - 1 > good->steps.count || parting - 1 > whole->steps.count)
        return "the runs part at a step that they do not have";
    for (uint32_t i = 0; i + 1 < parting; i++)
        if (!same_edges(&good->steps.items[i], &whole->steps.items[i]) ||
            rational_compare(good->steps.items[i].delay, whole->steps.items[i].delay))
            return "the good run differs before the parting";
    return shows_verdict(pool, whole, good) ? "the good run violates the query" : NULL;
}
