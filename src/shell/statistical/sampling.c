// The command that opens a sampled run.
#include "shell/commands.h"
#include "sim/stochastic/sampled_run.h"

#include <ctype.h>
#include <inttypes.h>

struct opening_run {
    struct call *call;
    const struct property *property;
    const struct query *query;
    uint64_t number;
};

static const char *outcome_text(const struct opening_run *opening, const struct sampled_run *sampled) {
    if (sampled->is_faulty)
        return "it ends in an error";
    if (sampled->is_cut)
        return "only its first steps are kept";
    if (!opening->query->statistical->experiments[0].ends[END_IN_GOAL].term)
        return "it goes on to the bound";
    if (opening->property->avoids_goal)
        return sampled->has_reached_goal ? "the condition fails" : "the condition holds throughout";
    return sampled->has_reached_goal ? "it reaches the goal" : "it misses the goal";
}

static void show_run(void *argument) {
    const struct opening_run *opening = argument;
    struct session *session = opening->call->session;
    const uint64_t seed = opening->property->result.estimate->seed;
    const struct sampled_run sampled =
        sampled_run_take(opening->call->pool, session->world, opening->query, seed, opening->number);
    session_show(session, sampled.run);
    session->trunks.count = 0;
    if (!run_is_stochastic(&session->run))
        session_set_mode(session, MODE_CONCRETE);
    log_say(&session->log, sampled.is_faulty ? STYLE_BAD : STYLE_PLAIN, "run %" PRIu64 " of seed %" PRIu64 ": %s%s%s",
            opening->number, seed, outcome_text(opening, &sampled), sampled.is_faulty ? ": " : "",
            sampled.is_faulty ? sampled.fault.message : "");
    announce_replay(opening->call->shell);
}

static void open_run(struct call *call, const struct property *property, uint64_t number) {
    struct diagnostic fault;
    struct query *query = read_query(call->session->network, property->text.span, &fault);
    if (!query)
        pool_raise(call->pool, &fault);
    with_query(call, query, show_run, &(struct opening_run){call, property, query, number});
}

// A fault in the second experiment of a comparison has a trace, and no number.
void open_notable_run(struct call *call, const struct property *property) {
    const uint64_t hit = property->result.estimate->notable[NOTABLE_HIT];
    if (property_faulty_run(property))
        open_run(call, property, property_faulty_run(property));
    else if (property->result.verdict == VERDICT_ERROR)
        open_property_trace(call->shell, property);
    else
        open_run(call, property, hit ? hit : 1);
}

static uint64_t take_notable_run(struct call *call, const struct property *property) {
    static const char *const words[] = {"hit", "miss", "fastest", "slowest", "lowest", "highest", "faulty"};
    const uint64_t *notable = property->result.estimate->notable;
    const uint64_t runs[COUNT_OF(words)] = {notable[NOTABLE_HIT],
                                            notable[NOTABLE_MISS],
                                            notable[NOTABLE_HIT] ? notable[NOTABLE_LOWEST] : 0,
                                            notable[NOTABLE_HIT] ? notable[NOTABLE_HIGHEST] : 0,
                                            notable[NOTABLE_LOWEST],
                                            notable[NOTABLE_HIGHEST],
                                            property_faulty_run(property)};
    const uint32_t choice = call_take_choice(call, words, COUNT_OF(words));
    struct text hint = {.pool = call->pool};
    if (runs[choice])
        return runs[choice];
    text_add(&hint, "give a number");
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        if (runs[i])
            text_add(&hint, ", or %s", words[i]);
    call_refuse(call, text_string(&hint), "that query has no '%s' run", words[choice]);
}

void run_sample(struct call *call) {
    struct call which = *call;
    const struct span word = call_take_word(call);
    const struct property *property = call_take_estimated(call);
    const bool is_number = isdigit((uint8_t)word.source->text[word.offset]);
    const int64_t runs = max64((int64_t)property->result.estimate->runs, (int64_t)property_faulty_run(property));
    open_run(call, property,
             is_number ? call_take_number(&which, 1, (uint32_t)min64(runs, UINT32_MAX))
                       : take_notable_run(&which, property));
}
