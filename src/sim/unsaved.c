#include "sim/unsaved.h"

#include "sim/counted.h"

struct held_run {
    const struct run *run;
    bool is_safe; // it can be had again, or is counted elsewhere
};

typedef VECTOR(struct held_run) held_vector;

// A wait at the end is replaced by the next step, so it does not tell runs apart.
static uint32_t last_move(const struct run *run) {
    const uint32_t length = run_length(run);
    return length && run_moment(run, length)->edge_count == 0 ? length - 1 : length;
}

// Of two equal runs that are not safe, the first stands for both.
static bool stands_for(const struct held_run *other, const struct held_run *held) {
    const uint32_t end = last_move(held->run);
    const uint32_t other_end = last_move(other->run);
    return other_end >= end && run_moment(other->run, end) == run_moment(held->run, end) &&
           (other_end > end || other->is_safe || other < held);
}

static bool would_be_lost(const held_vector *runs, const struct held_run *held) {
    if (held->is_safe)
        return false;
    FOR_EACH (other, runs)
        if (stands_for(other, held))
            return false;
    return true;
}

// The runs that redo holds are left out: the user took them back.
static uint32_t count_lost_runs(struct pool *pool, const struct model_version *version) {
    held_vector runs = {0};
    uint32_t count = 0;
    PUSH(pool, &runs, (struct held_run){&version->run, version->is_continued || !run_is_unsaved(&version->run)});
    FOR_EACH (run, &version->past)
        PUSH(pool, &runs, (struct held_run){run, !run_is_unsaved(run)});
    FOR_EACH (run, &version->trunks)
        PUSH(pool, &runs, (struct held_run){run, !run_is_unsaved(run)});
    FOR_EACH (held, &runs)
        count += would_be_lost(&runs, held);
    return count;
}

static void add(struct pool *pool, struct unsaved_work *work, const char *part, const char *advice) {
    PUSH(pool, &work->parts, part);
    PUSH(pool, &work->advice, advice);
}

static void add_earlier_runs(struct pool *pool, struct unsaved_work *work, const struct session *session) {
    const struct model_version present = {
        .run = session->run, .past = session->past, .trunks = session->trunks, .is_continued = true};
    uint32_t count = count_lost_runs(pool, &present);
    FOR_EACH (version, &session->earlier_versions)
        count += count_lost_runs(pool, version);
    if (count)
        add(pool, work, counted(pool, count, "earlier run"), "'undo' goes back to an earlier run");
}

static bool is_unsaved_about(const struct property *property, const char *model) {
    return property_is_unsaved(property) && string_equal(property->model, model);
}

// Each model is told once, at its first query.
static void add_queries_aside(struct pool *pool, struct unsaved_work *work, const property_vector *aside) {
    FOR_EACH (first, aside) {
        uint32_t count = 0;
        bool is_first = property_is_unsaved(*first);
        FOR_EACH (other, aside) {
            const bool counts = is_unsaved_about(*other, (*first)->model);
            count += counts;
            is_first &= !counts || other >= first;
        }
        const char *model = (*first)->model_name;
        if (is_first)
            add(pool, work, string_format(pool, "%s about %s", counted(pool, count, "query"), model),
                string_format(pool, "'open %s' and then 'write' saves its queries", model));
    }
}

struct unsaved_work session_unsaved_here(struct pool *pool, const struct session *session) {
    struct unsaved_work work = {0};
    uint32_t queries = 0;
    FOR_EACH (property, &session->properties.items)
        queries += property_is_unsaved(*property);
    if (queries)
        add(pool, &work, counted(pool, queries, "query"), "'write' saves the queries");
    if (run_is_unsaved(&session->run))
        add(pool, &work, string_format(pool, "a run of %s", counted(pool, run_length(&session->run), "step")),
            run_is_stochastic(&session->run) ? "a stochastic run has no trace file" : "'save FILE' saves the run");
    return work;
}

struct unsaved_work session_unsaved_work(struct pool *pool, const struct session *session) {
    struct unsaved_work work = session_unsaved_here(pool, session);
    add_queries_aside(pool, &work, &session->properties.aside);
    add_earlier_runs(pool, &work, session);
    return work;
}
