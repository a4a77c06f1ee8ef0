#include "explain/story.h"

#include "explain/blockage.h"
#include "explain/phrases.h"

#include <inttypes.h>

enum { MOST_FACTS = 4, MOST_MOVERS = 4 };

struct story {
    struct findings *findings;
    struct playback *playback;
    struct observer *observer;
    const struct claim *claim;
    struct pool *pool;
    sentence_vector sentences;
};

PRINTF_LIKE(4) static void say(struct story *story, enum sentence_kind kind, uint32_t step, const char *format, ...) {
    struct text text = {.pool = story->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(story->pool, &story->sentences, (struct sentence){kind, step, text_string(&text)});
}

static bool is_in_parentheses(const char *text) {
    uint32_t depth = 0;
    for (const char *next = text; *next; next++) {
        depth += (uint32_t)((*next == '(') - (*next == ')'));
        if (depth == 0)
            return next > text && !next[1];
    }
    return false;
}

// NULL for a formula that the user did not write.
static const char *quoted(const struct story *story, const struct formula *formula) {
    if (!formula || !formula->span.source)
        return NULL;
    const char *text = query_text_tidy(story->pool, formula->span);
    const int skipped = is_in_parentheses(text);
    return string_format(story->pool, "'%.*s'", (int)strlen(text) - 2 * skipped, text + skipped);
}

static bool is_deadlock(struct fact fact) {
    return fact.formula->kind == FORMULA_DEADLOCK && fact.truth;
}

static const char *within(const struct story *story) {
    const bound_t bound = story->claim->bound.bound;
    return story->claim->bound.left
               ? string_format(story->pool, " %s %" PRId64, bound_is_strict(bound) ? "in less than" : "within",
                               bound_value(bound))
               : "";
}

// Whether the query is about one condition, which the sentences can then call "it".
static bool has_one_condition(const struct story *story) {
    const struct claim *claim = story->claim;
    return claim->plain && claim->facts.count == 1 && claim->nested.count == 0 &&
           quoted(story, claim->facts.items[0].formula);
}

static void say_expected(struct story *story) {
    const struct claim *claim = story->claim;
    const char *response = quoted(story, claim->kept.formula);
    const char *comes = claim->kept.truth ? "becomes false" : "comes true";
    const struct fact fact = has_one_condition(story) ? claim->facts.items[0] : (struct fact){0};
    const char *condition = quoted(story, fact.formula);
    if (!claim->refutes)
        say(story, SENTENCE_EXPECTED, NONE, "This run shows that '%s' holds.", story->observer->query->text);
    else if (condition && !claim->kept.formula && is_deadlock(fact))
        say(story, SENTENCE_EXPECTED, NONE, "Expected: there is never a deadlock.");
    else if (condition && !claim->kept.formula)
        say(story, SENTENCE_EXPECTED, NONE, "Expected: %s %s holds.", condition, fact.truth ? "never" : "always");
    else if (condition && response)
        say(story, SENTENCE_EXPECTED, NONE, "Expected: whenever %s %s, %s %s%s.", condition,
            fact.truth ? "holds" : "fails", response, comes, claim->bound.left ? within(story) : " sooner or later");
    else if (claim->plain && !claim->target && response)
        say(story, SENTENCE_EXPECTED, NONE, "Expected: on every run, %s %s%s.", response, comes, within(story));
    else
        say(story, SENTENCE_EXPECTED, NONE, "Expected: '%s'.", story->observer->query->text);
}

// ": v = 1 (step 4)", or "".
static const char *proof_of(struct story *story, const struct formula *formula, uint32_t state,
                            enum provenance provenance) {
    if (formula_contains(formula, FORMULA_DEADLOCK))
        return "";
    observer_visit(story->observer, state);
    observer_justify(story->observer, formula);
    const index_vector cells = reads_take(&story->observer->reads, story->pool);
    const char *values = phrase_values(story->playback, &cells, state, rational_whole(0), provenance);
    return values[0] ? string_format(story->pool, ": %s", values) : "";
}

static void say_fact(struct story *story, struct fact fact, uint32_t state, const char *subject) {
    const char *moment = phrase_moment(story->playback, state);
    if (is_deadlock(fact))
        say(story, SENTENCE_OUTCOME, state, "After %s no transition is possible, however long the processes wait.",
            moment);
    else if (subject)
        say(story, SENTENCE_OUTCOME, state, "At %s %s %s%s.", moment, subject, fact.truth ? "holds" : "fails",
            proof_of(story, fact.formula, state, PROVENANCE_STEP));
}

static void say_facts(struct story *story) {
    const struct claim *claim = story->claim;
    const char *pronoun = !claim->refutes || !has_one_condition(story) ? NULL
                          : claim->kept.formula                        ? "the premise"
                                                                       : "it";
    for (uint32_t i = 0; i < claim->facts.count && i < MOST_FACTS; i++)
        say_fact(story, claim->facts.items[i], claim->reached,
                 pronoun ? pronoun : quoted(story, claim->facts.items[i].formula));
    for (uint32_t i = 0; claim->target && i < claim->nested.count && i < MOST_FACTS; i++)
        say_fact(story, claim->nested.items[i], claim->reached, quoted(story, claim->nested.items[i].formula));
}

static void say_kept(struct story *story) {
    const struct claim *claim = story->claim;
    const char *subject = quoted(story, claim->kept.formula);
    if (!subject)
        return;
    const uint32_t last = claim_last_kept(story->observer, claim);
    story->observer->reads.thorough = true;
    const char *proof = proof_of(story, claim->kept.formula, last, PROVENANCE_PREVIOUS);
    story->observer->reads.thorough = false;
    bool changes = false;
    FOR_EACH (cell, &story->observer->reads.cells)
        changes |= cell_is_clock(story->playback->network, *cell) ||
                   playback_last_change(story->playback, *cell, last) > claim->reached;
    const char *until = "for ever";
    if (claim->bound.left)
        until = string_format(story->pool, "until the time is up at t=%s",
                              rational_text(story->pool, claim_deadline(story->playback, claim)));
    say(story, SENTENCE_OUTCOME, last, "%s %s stays %s %s%s%s.", claim->target ? "From there on" : "On this run",
        subject, claim->kept.truth ? "true" : "false", until,
        proof[0] && changes ? string_format(story->pool, ". At %s", phrase_moment(story->playback, last)) : "", proof);
}

// Where the rest of a formula is for the engine to vouch for, its conditions can still be shown where the trace ends.
static void say_last_atoms(struct story *story) {
    const uint32_t last = playback_length(story->playback);
    formula_vector atoms = {0};
    name_vector said = {0};
    FOR_EACH (fact, &story->claim->nested)
        formula_list_atoms(story->pool, fact->formula, &atoms);
    FOR_EACH (atom, &atoms) {
        const uint32_t known = said.count;
        phrase_add_once(story->pool, &said, (*atom)->timed || known == MOST_FACTS ? NULL : quoted(story, *atom));
        observer_visit(story->observer, last);
        if (said.count > known)
            say_fact(story, (struct fact){*atom, observer_sees(story->observer, (struct fact){*atom, true})}, last,
                     LAST(&said));
    }
}

static void say_error(struct story *story) {
    struct playback *playback = story->playback;
    struct stepper *stepper = &playback->runner.stepper;
    const uint32_t last = playback_length(playback);
    const struct move *move = playback_faulty_move(playback);
    struct diagnostic fault;
    evaluation_fault_describe(stepper->machine.program, stepper->machine.fault, &fault);
    const char *transition = move->edge_count ? phrase_transition(stepper, move_edges(stepper, move), move->edge_count)
                                              : "a guard is tested";
    claim_justify(story->observer, story->claim, last);
    index_vector cells = {0};
    const index_vector reads = reads_take(&story->observer->reads, story->pool);
    FOR_EACH (cell, &reads)
        if (cell_process(playback->network, *cell) == NONE)
            PUSH(story->pool, &cells, *cell);
    const char *values = phrase_values(playback, &cells, last, rational_whole(0), PROVENANCE_STEP);
    say(story, SENTENCE_OUTCOME, last, "After %s there is an error if %s: %s.%s%s%s", phrase_moment(playback, last),
        transition, fault.message, values[0] ? " That transition reads " : "", values, values[0] ? "." : "");
}

static void say_loop(struct story *story) {
    const struct playback *playback = story->playback;
    const struct network *network = playback->network;
    const uint32_t first = playback->trace->loop_start + 1;
    const uint32_t last = playback_length(playback);
    name_vector movers = {0};
    for (uint32_t process = 0; process < network->processes.count; process++)
        if (playback_last_move(playback, process, last) >= first)
            PUSH(story->pool, &movers, network->processes.items[process].name);
    say(story, SENTENCE_OUTCOME, first, "%s for ever%s%s.",
        first == last ? string_format(story->pool, "Step %u repeats", first)
                      : string_format(story->pool, "Steps %u to %u repeat", first, last),
        playback->trace->ending == ENDING_ZENO ? " within a bounded time (a Zeno loop)" : "",
        movers.count < network->processes.count
            ? string_format(story->pool, ", moving only %s", phrase_list(story->pool, &movers, MOST_MOVERS))
            : "");
}

static void say_blockage(struct story *story, uint32_t state, const bool *wanted) {
    const char *time = blockage_of_time(story->observer, state);
    const name_vector reasons = blockage_of_processes(story->observer, state, wanted);
    if (time)
        say(story, SENTENCE_BLOCKAGE, state, "%s", time);
    FOR_EACH (reason, &reasons)
        say(story, SENTENCE_BLOCKAGE, state, "%s", *reason);
}

static bool is_deadlocked(struct story *story, uint32_t state) {
    return runner_is_deadlocked(playback_visit(story->playback, state, rational_whole(0)));
}

// What comes after a time bound has passed does not matter.
static void say_ending(struct story *story, const struct highlights *highlights) {
    const struct claim *claim = story->claim;
    const enum ending ending = story->playback->trace->ending;
    const uint32_t last = playback_length(story->playback);
    const char *moment = phrase_moment(story->playback, last);
    bool about_deadlock = false;
    FOR_EACH (fact, &claim->facts)
        about_deadlock |= formula_contains(fact->formula, FORMULA_DEADLOCK);
    if (about_deadlock && is_deadlocked(story, claim->reached)) {
        say_blockage(story, claim->reached, NULL);
    } else if (ending == ENDING_DEADLOCK) {
        say(story, SENTENCE_OUTCOME, last, "After %s the run ends in a deadlock.", moment);
        say_blockage(story, last, NULL);
    } else if (ending_loops(ending) && claim->end > story->playback->trace->loop_start) {
        say_loop(story);
    } else if (ending == ENDING_WAIT && claim->end == last && is_deadlocked(story, last)) {
        say(story, SENTENCE_OUTCOME, last, "After %s nothing more can happen.", moment);
        say_blockage(story, last, highlights->watched);
    } else if (ending == ENDING_WAIT && claim->end == last) {
        say(story, SENTENCE_OUTCOME, last, "After %s the run waits for ever: no invariant or urgency forces a step.",
            moment);
    }
}

static void say_turn(struct story *story) {
    const struct turning_point *turning = &story->findings->turning;
    const uint32_t step = turning->step;
    const bool responds = turning->aim == AIM_RESPONSE;
    const char *subject = quoted(story, story->claim->kept.formula);
    const char *achieves =
        string_format(story->pool, "makes %s %s%s", subject ? subject : "the condition",
                      story->claim->kept.truth ? "false" : "true", story->claim->bound.left ? " in time" : "");
    const char *lost = responds ? string_format(story->pool, "no run %s", achieves)
                                : "every run on which time goes on violates the property";
    if (turning->turn == TURN_UNKNOWN)
        say(story, SENTENCE_TURN, NONE, "The search for the point of no return was cut short.");
    else if (turning->turn == TURN_AT_START && (responds || story->claim->reached > 0))
        say(story, SENTENCE_TURN, 0, "There is no way out: from the start, %s.", lost);
    else if (turning->turn == TURN_NEVER)
        say(story, SENTENCE_TURN, step - 1, "It never becomes impossible: even from the end, some run %s.", achieves);
    else if (turning->turn == TURN_AT_STEP && !responds && !story->claim->kept.formula && step == story->claim->reached)
        say(story, SENTENCE_TURN, step, "It could be avoided right up to step %u.", step);
    else if (turning->turn == TURN_AT_STEP || turning->turn == TURN_IN_WAIT)
        say(story, SENTENCE_TURN, step, "The point of no return is %sstep %u: after it, %s.",
            turning->turn == TURN_AT_STEP                         ? ""
            : playback_at(story->playback, step)->step.edge_count ? "the wait before "
                                                                  : "the wait at ",
            step, lost);
}

static void say_good_run(struct story *story) {
    const struct turning_point *turning = &story->findings->turning;
    const uint32_t departure = good_run_departure(story->findings);
    struct text text = {.pool = story->pool};
    struct playback good;
    playback_replay(&good, story->pool, turning->good);
    const uint32_t last = playback_length(&good);
    if (departure == NONE) {
        text_add(&text, "it just waits");
    } else {
        const struct trace_step *step = &playback_at(&good, departure)->step;
        text_add(&text, "at its %s, %s", phrase_moment(&good, departure),
                 phrase_transition(&playback_visit_before(&good, departure)->stepper, step->edges, step->edge_count));
    }
    if (turning->aim == AIM_RESPONSE && last != departure)
        text_add(&text, ", and it succeeds at its %s", phrase_moment(&good, last));
    if (turning->turn == TURN_NEVER)
        say(story, SENTENCE_GOOD_RUN, NONE, "The nearest good run goes on from there: %s.", text_string(&text));
    else
        say(story, SENTENCE_GOOD_RUN, turning->step, "The nearest good run parts from this one at step %u: %s.",
            turning->step, text_string(&text));
}

sentence_vector story_write(struct findings *findings, const struct highlights *highlights) {
    struct story story = {findings,         &findings->playback,     &findings->observer,
                          &findings->claim, findings->playback.pool, {0}};
    if (findings->playback.trace->ending == ENDING_ERROR) {
        say_error(&story);
    } else {
        say_expected(&story);
        say_facts(&story);
        say_kept(&story);
        if (!findings->claim.target || findings->claim.reached < playback_length(&findings->playback))
            say_last_atoms(&story);
        say_ending(&story, highlights);
    }
    FOR_EACH (sentence, &highlights->sentences)
        PUSH(story.pool, &story.sentences, *sentence);
    say_turn(&story);
    if (findings->turning.good)
        say_good_run(&story);
    if (findings->slice.trace)
        say(&story, SENTENCE_SLICE, NONE, "The same happens with only %u of the %u transitions.",
            findings->slice.kept_count, findings->slice.transition_count);
    return story.sentences;
}
