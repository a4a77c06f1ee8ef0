#include "explain/story.h"

#include "explain/blockage.h"
#include "explain/narration.h"
#include "explain/phrases.h"

#include <inttypes.h>

// The room that a story aims at, and that its steps get in any case.
enum { COLUMNS = 78, ROWS = 10, LEAST_STEP_ROWS = 5, LEAST_STEP_ROWS_BESIDE_BLOCKAGE = 3 };

enum { LONGEST_FORMULA = 100, LONGEST_WITNESSED = 60, MOST_FACTS = 3, MOST_MOVERS = 3, MOST_ORIGINS = 32 };

struct writer {
    struct findings *findings;
    struct playback *playback;
    struct observer *observer;
    const struct claim *claim;
    struct pool *pool;
    struct story story;
    struct evidence evidence; // the last that a sentence gave
    sentence_vector closing;  // those after the steps
    sentence_vector *section; // the one being written
    bool has_blockage;
};

PRINTF_LIKE(4) static void say(struct writer *writer, enum sentence_kind kind, uint32_t step, const char *format, ...) {
    struct text text = {.pool = writer->pool};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    PUSH(writer->pool, writer->section, (struct sentence){kind, step, text_string(&text)});
}

// NULL for a formula that the user did not write.
static const char *quoted(const struct writer *writer, const struct formula *formula) {
    return formula && formula->span.source
               ? phrase_quote(writer->pool, query_text_tidy(writer->pool, formula->span), LONGEST_FORMULA)
               : NULL;
}

static bool is_deadlock(struct fact fact) {
    return fact.formula->kind == FORMULA_DEADLOCK && fact.truth;
}

static const char *within(const struct writer *writer) {
    const bound_t bound = writer->claim->bound.bound;
    return writer->claim->bound.left
               ? string_format(writer->pool, " %s %" PRId64, bound_is_strict(bound) ? "in less than" : "within",
                               bound_value(bound))
               : "";
}

// Whether the query is about one condition, which the sentences then need not repeat.
static bool has_one_condition(const struct writer *writer) {
    const struct claim *claim = writer->claim;
    return claim->plain && claim->facts.count == 1 && claim->nested.count == 0 &&
           quoted(writer, claim->facts.items[0].formula);
}

// Whether the query asks for the end of the claim's `kept` fact, which the sentences then call the response.
static bool has_response(const struct writer *writer) {
    const struct claim *claim = writer->claim;
    return claim->refutes && claim->plain && quoted(writer, claim->kept.formula) &&
           (!claim->target || has_one_condition(writer));
}

static void say_expected(struct writer *writer) {
    const struct claim *claim = writer->claim;
    const char *query =
        phrase_quote(writer->pool, writer->observer->query->text, claim->refutes ? LONGEST_FORMULA : LONGEST_WITNESSED);
    const char *response = quoted(writer, claim->kept.formula);
    const char *negation = claim->kept.truth ? "not " : "";
    const struct fact fact = has_one_condition(writer) ? claim->facts.items[0] : (struct fact){0};
    const char *condition = quoted(writer, fact.formula);
    if (!claim->refutes)
        say(writer, SENTENCE_EXPECTED, NONE, "A witness of %s.", query);
    else if (condition && !claim->kept.formula && is_deadlock(fact))
        say(writer, SENTENCE_EXPECTED, NONE, "Expected: no deadlock.");
    else if (condition && !claim->kept.formula)
        say(writer, SENTENCE_EXPECTED, NONE, "Expected: %s %s.", fact.truth ? "never" : "always", condition);
    else if (condition && has_response(writer))
        say(writer, SENTENCE_EXPECTED, NONE, "Expected: %s%s leads to %s%s%s.", fact.truth ? "" : "not ", condition,
            negation, response, within(writer));
    else if (has_response(writer))
        say(writer, SENTENCE_EXPECTED, NONE, "Expected: %s%s%s on every run.", negation, response,
            claim->bound.left ? within(writer) : " sooner or later");
    else
        say(writer, SENTENCE_EXPECTED, NONE, "Expected: %s.", query);
}

// Takes cells as evidence, in addition to any of the same state.
static void cite(struct writer *writer, const index_vector *cells, uint32_t state) {
    if (writer->evidence.state != state)
        writer->evidence = (struct evidence){.state = state};
    FOR_EACH (cell, cells) {
        if (writer->evidence.cells.count < MOST_ORIGINS)
            writer->story.key[playback_last_change(writer->playback, *cell, state)] = true;
        writer->story.watched[*cell] = true;
        PUSH(writer->pool, &writer->evidence.cells, *cell);
    }
}

// Cites the values that settle a formula in a state, and gives them in words; "" if there are none to show.
static const char *proof_of(struct writer *writer, const struct formula *formula, uint32_t state) {
    if (formula_contains(formula, FORMULA_DEADLOCK))
        return "";
    observer_visit(writer->observer, state);
    observer_justify(writer->observer, formula);
    const index_vector cells = reads_take(&writer->observer->reads, writer->pool);
    cite(writer, &cells, state);
    return formula->temporal ? "" : phrase_values(writer->playback, &cells, state, true);
}

static void say_fact(struct writer *writer, struct fact fact, uint32_t state, const char *subject) {
    const char *moment = phrase_moment(writer->playback, state);
    const char *proof = proof_of(writer, fact.formula, state);
    if (is_deadlock(fact))
        say(writer, SENTENCE_OUTCOME, state, "From %s on, no transition is ever possible.", moment);
    else if (subject)
        say(writer, SENTENCE_OUTCOME, state, "At %s %s %s%s%s.", moment, subject, fact.truth ? "holds" : "fails",
            proof[0] ? ": " : "", proof);
}

static void say_only_fact(struct writer *writer) {
    const struct claim *claim = writer->claim;
    const struct fact fact = claim->facts.items[0];
    const char *moment = phrase_moment(writer->playback, claim->reached);
    const char *proof = proof_of(writer, fact.formula, claim->reached);
    if (has_response(writer))
        say(writer, SENTENCE_OUTCOME, claim->reached, "At %s the premise holds%s%s.", moment, proof[0] ? ": " : "",
            proof);
    else if (proof[0])
        say(writer, SENTENCE_OUTCOME, claim->reached, "%s %s %s.", claim->refutes ? "But at" : "At", moment, proof);
    else
        say_fact(writer, fact, claim->reached, quoted(writer, fact.formula));
}

static void say_facts(struct writer *writer) {
    const struct claim *claim = writer->claim;
    if (has_one_condition(writer)) {
        say_only_fact(writer);
        return;
    }
    for (uint32_t i = 0; i < claim->facts.count && i < MOST_FACTS; i++)
        say_fact(writer, claim->facts.items[i], claim->reached, quoted(writer, claim->facts.items[i].formula));
    for (uint32_t i = 0; claim->target && i < claim->nested.count && i < MOST_FACTS; i++)
        say_fact(writer, claim->nested.items[i], claim->reached, quoted(writer, claim->nested.items[i].formula));
}

// The values that keep a fact up, in the last state that matters: ": v = 1" if they have been so all along.
static const char *kept_proof(struct writer *writer, uint32_t last) {
    const struct claim *claim = writer->claim;
    writer->evidence = (struct evidence){.state = last};
    writer->observer->reads.thorough = true;
    const char *proof = proof_of(writer, claim->kept.formula, last);
    writer->observer->reads.thorough = false;
    bool changes = false;
    FOR_EACH (cell, &writer->evidence.cells)
        changes =
            changes || cell_is_clock(writer->playback->network, *cell) ||
            (writer->playback->varies[*cell] && playback_last_change(writer->playback, *cell, last) > claim->reached);
    if (!proof[0])
        return "";
    return changes ? string_format(writer->pool, "; at %s %s", phrase_moment(writer->playback, last), proof)
                   : string_format(writer->pool, ": %s", proof);
}

static void say_kept(struct writer *writer) {
    const struct claim *claim = writer->claim;
    const char *subject = quoted(writer, claim->kept.formula);
    if (!subject)
        return;
    const uint32_t last = claim_last_kept(writer->observer, claim);
    const char *proof = kept_proof(writer, last);
    const char *deadline =
        claim->bound.left
            ? string_format(writer->pool, "%s t=%s", bound_is_strict(claim->bound.bound) ? "before" : "by",
                            rational_text(writer->pool, claim_deadline(writer->playback, claim)))
            : NULL;
    const bool is_hopeless = writer->findings->turning.aim == AIM_AVOIDANCE; // sought only if no run responds
    const char *response = claim->target ? "the response" : "it";
    if (has_response(writer) && deadline)
        say(writer, SENTENCE_OUTCOME, last, "But %s %s come %s%s.", response, is_hopeless ? "cannot" : "does not",
            deadline, proof);
    else if (has_response(writer))
        say(writer, SENTENCE_OUTCOME, last, "But %s %s%s.", response,
            is_hopeless ? "can no longer come" : "never comes", proof);
    else
        say(writer, SENTENCE_OUTCOME, last, "%s %s does not become %s%s%s%s.",
            claim->target ? "From there on" : "On this run", subject, claim->kept.truth ? "false" : "true",
            deadline ? " " : "", deadline ? deadline : "", proof);
}

// Where a formula cannot be told as a whole, the values that it reads can still be shown where the trace ends.
static void say_last_atoms(struct writer *writer) {
    const struct claim *claim = writer->claim;
    const uint32_t last = playback_length(writer->playback);
    formula_vector atoms = {0};
    FOR_EACH (fact, &claim->nested)
        formula_list_atoms(writer->pool, fact->formula, &atoms);
    if (claim->kept.formula && !quoted(writer, claim->kept.formula))
        formula_list_atoms(writer->pool, claim->kept.formula, &atoms);
    observer_visit(writer->observer, last);
    FOR_EACH (atom, &atoms)
        if ((*atom)->kind == FORMULA_ATOM)
            observer_justify(writer->observer, *atom);
    const index_vector cells = reads_take(&writer->observer->reads, writer->pool);
    const char *values = phrase_values(writer->playback, &cells, last, true);
    if (!values[0])
        return;
    cite(writer, &cells, last);
    if (strstr(LAST(writer->section).text, values))
        return;
    say(writer, SENTENCE_OUTCOME, last, "At %s %s.",
        LAST(writer->section).step == last ? "that point" : phrase_moment(writer->playback, last), values);
}

static void say_error(struct writer *writer) {
    struct playback *playback = writer->playback;
    struct stepper *stepper = &playback->runner.stepper;
    const uint32_t last = playback_length(playback);
    const struct move *move = playback_faulty_move(playback);
    const uint32_t *edges = move_edges(stepper, move);
    struct diagnostic fault;
    evaluation_fault_describe(stepper->machine.program, stepper->machine.fault, &fault);
    const char *attempt = "a guard is tested";
    if (move->edge_count)
        attempt =
            string_format(writer->pool, "%s %s",
                          playback->network->processes.items[playback->network->edges.items[edges[0]].process].name,
                          phrase_action(stepper, edges, move->edge_count, DETAIL_TARGET));
    claim_justify(writer->observer, writer->claim, last);
    const index_vector reads = reads_take(&writer->observer->reads, writer->pool);
    index_vector cells = {0};
    FOR_EACH (cell, &reads)
        if (cell_process(playback->network, *cell) == NONE)
            PUSH(writer->pool, &cells, *cell);
    cite(writer, &reads, last);
    const char *values = phrase_values(playback, &cells, last, false);
    say(writer, SENTENCE_OUTCOME, last, "%s %s there is an error if %s: %s.", last ? "After" : "At",
        phrase_moment(playback, last), attempt, fault.message);
    if (values[0])
        say(writer, SENTENCE_OUTCOME, last, "At that point %s.", values);
}

static bool is_evidence(const struct writer *writer, uint32_t cell) {
    FOR_EACH (cited, &writer->evidence.cells)
        if (*cited == cell)
            return true;
    return false;
}

// The processes of the evidence that stand still in the loop, or else those that move.
static const char *loop_cast(const struct writer *writer, uint32_t first) {
    const struct network *network = writer->playback->network;
    name_vector movers = {0};
    name_vector idlers = {0};
    for (uint32_t index = 0; index < network->processes.count; index++) {
        const struct process *process = &network->processes.items[index];
        if (playback_last_move(writer->playback, index, playback_length(writer->playback)) >= first)
            PUSH(writer->pool, &movers, process->name);
        else if (is_evidence(writer, cell_of_slot(network, process->slot)))
            PUSH(writer->pool, &idlers, process->name);
    }
    if (idlers.count)
        return string_format(writer->pool, ", without %s", phrase_list(writer->pool, &idlers, MOST_MOVERS));
    return movers.count < network->processes.count
               ? string_format(writer->pool, ", moving only %s", phrase_list(writer->pool, &movers, MOST_MOVERS))
               : "";
}

static void say_loop(struct writer *writer) {
    const uint32_t first = writer->playback->trace->loop_start + 1;
    const uint32_t last = playback_length(writer->playback);
    writer->story.key[first] = writer->story.key[last] = true;
    say(writer, SENTENCE_OUTCOME, first, "%s for ever%s%s.",
        first == last ? string_format(writer->pool, "Step %u repeats", first)
                      : string_format(writer->pool, "Steps %u to %u repeat", first, last),
        writer->playback->trace->ending == ENDING_ZENO ? " in bounded time (a Zeno loop)" : "",
        loop_cast(writer, first));
}

static void say_blockage(struct writer *writer, uint32_t state, const bool *wanted) {
    const struct blockage blockage = blockage_find(writer->observer, state, wanted);
    FOR_EACH (sentence, &blockage.sentences)
        say(writer, SENTENCE_BLOCKAGE, state, "%s", *sentence);
    writer->has_blockage = blockage.sentences.count > 0;
    if (blockage.cells.count)
        cite(writer, &blockage.cells, state);
}

static bool is_deadlocked(struct writer *writer, uint32_t state) {
    return runner_is_deadlocked(playback_visit(writer->playback, state, rational_whole(0)));
}

static bool is_about_deadlock(struct writer *writer) {
    bool mentioned = false;
    FOR_EACH (fact, &writer->claim->facts)
        mentioned |= formula_contains(fact->formula, FORMULA_DEADLOCK);
    return mentioned && is_deadlocked(writer, writer->claim->reached);
}

static void say_ending(struct writer *writer) {
    const struct claim *claim = writer->claim;
    const enum ending ending = writer->playback->trace->ending;
    const uint32_t last = playback_length(writer->playback);
    const char *moment = phrase_moment(writer->playback, last);
    if (!claim->needs_ending)
        return;
    if (ending == ENDING_DEADLOCK) {
        say(writer, SENTENCE_OUTCOME, last, "From %s on, the run is in a deadlock.", moment);
        say_blockage(writer, last, NULL);
    } else if (ending_loops(ending)) {
        say_loop(writer);
    } else if (ending == ENDING_WAIT && is_deadlocked(writer, last)) {
        say(writer, SENTENCE_OUTCOME, last, "From %s on, nothing more can happen.", moment);
        say_blockage(writer, last, writer->story.watched);
    } else if (ending == ENDING_WAIT) {
        say(writer, SENTENCE_OUTCOME, last, "From %s on, the run waits for ever: nothing forces a step.", moment);
    }
}

static const char *turn_place(const struct writer *writer, const struct parting *parting) {
    const struct turning_point *turning = &writer->findings->turning;
    const struct network *network = writer->playback->network;
    const uint32_t step = turning->step;
    if (turning->turn == TURN_AT_STEP)
        return string_format(writer->pool, "step %u", step);
    if (!playback_at(writer->playback, step)->step.edge_count)
        return string_format(writer->pool, "the wait at step %u", step);
    if (parting->idler == NONE)
        return string_format(writer->pool, "the wait before step %u", step);
    const uint32_t location = state_location(network, playback_at(writer->playback, step - 1)->state, parting->idler);
    return string_format(writer->pool, "the wait before step %u, with %s in %s", step,
                         network->processes.items[parting->idler].name, network->locations.items[location].name);
}

// Nothing is said of a turn that is just the step which violates the query.
static void say_turn(struct writer *writer, const struct parting *parting) {
    const struct turning_point *turning = &writer->findings->turning;
    const struct claim *claim = writer->claim;

    const bool is_violation = !claim->kept.formula && turning->turn == TURN_AT_STEP && turning->step == claim->reached;
    if (turning->turn == TURN_UNKNOWN)
        say(writer, SENTENCE_TURN, NONE, "The search for a good run was cut short.");
    else if (turning->turn == TURN_AT_START && turning->aim == AIM_RESPONSE)
        say(writer, SENTENCE_TURN, 0, "It comes %son no run.", claim->bound.left ? "in time " : "");
    else if (turning->turn == TURN_AT_START && claim->reached > 0 && !claim->kept.formula)
        say(writer, SENTENCE_TURN, 0, "Every run%s violates the query.",
            turning->zeno_escape ? " on which time goes on" : "");
    else if ((turning->turn == TURN_AT_STEP || turning->turn == TURN_IN_WAIT) && !is_violation)
        say(writer, SENTENCE_TURN, turning->step, "Point of no return: %s.", turn_place(writer, parting));
}

static void say_good_run(struct writer *writer, const struct parting *parting) {
    const struct turning_point *turning = &writer->findings->turning;
    if (turning->turn == TURN_NEVER)
        say(writer, SENTENCE_GOOD_RUN, NONE, "It could still come: on a good run %s.", parting->text);
    else
        say(writer, SENTENCE_GOOD_RUN, turning->step, "Nearest good run, from step %u: %s.", turning->step,
            parting->text);
}

// A slice is worth a sentence if it saves a fifth, and more than one transition.
static void say_slice(struct writer *writer) {
    const struct slice *slice = &writer->findings->slice;
    if (slice->trace && slice->kept_count + 1 < slice->transition_count &&
        (uint64_t)slice->kept_count * 5 <= (uint64_t)slice->transition_count * 4)
        say(writer, SENTENCE_SLICE, NONE, "The same happens with only %u of the %u transitions.", slice->kept_count,
            slice->transition_count);
}

// A long query takes no room from the steps.
static int64_t rows_of(const sentence_vector *sentences) {
    int64_t rows = 0;
    FOR_EACH (sentence, sentences)
        rows += sentence->kind == SENTENCE_EXPECTED ? 1 : (int64_t)((strlen(sentence->text) + COLUMNS - 1) / COLUMNS);
    return rows;
}

static void say_steps(struct writer *writer, const struct parting *parting) {
    const int64_t room = max64(writer->has_blockage ? LEAST_STEP_ROWS_BESIDE_BLOCKAGE : LEAST_STEP_ROWS,
                               ROWS - rows_of(&writer->story.sentences) - rows_of(&writer->closing));
    highlight_vector highlights = highlights_find(writer->findings, &writer->evidence, parting);
    sentence_vector steps = narrate(writer->findings, &writer->evidence, &highlights);
    const uint32_t turn = parting->telling ? writer->findings->turning.step : NONE;
    while (highlights.count > 1 && LAST(&highlights).step != turn && rows_of(&steps) > room) {
        highlights.count--;
        steps = narrate(writer->findings, &writer->evidence, &highlights);
    }
    FOR_EACH (sentence, &steps) {
        writer->story.key[sentence->step] = true;
        PUSH(writer->pool, &writer->story.sentences, *sentence);
    }
}

static void say_outcome(struct writer *writer) {
    say_expected(writer);
    say_facts(writer);
    say_kept(writer);
    say_last_atoms(writer);
    if (is_about_deadlock(writer)) {
        say_blockage(writer, writer->claim->reached, NULL);
        return;
    }
    writer->section = &writer->closing;
    say_ending(writer);
}

struct story story_write(struct findings *findings) {
    struct playback *playback = &findings->playback;
    struct pool *pool = playback->pool;
    struct writer writer = {findings,
                            playback,
                            &findings->observer,
                            &findings->claim,
                            pool,
                            .story = {.key = NEW_ARRAY(pool, bool, playback->states.count),
                                      .watched = NEW_ARRAY(pool, bool, cell_count(playback->network))}};
    writer.section = &writer.story.sentences;
    writer.story.key[findings->claim.reached] = true;
    (playback->trace->ending == ENDING_ERROR ? say_error : say_outcome)(&writer);
    const struct parting parting = parting_find(findings, writer.story.watched);
    writer.section = &writer.closing;
    say_turn(&writer, &parting);
    if (parting.telling)
        say_good_run(&writer, &parting);
    say_slice(&writer);
    say_steps(&writer, &parting);
    FOR_EACH (sentence, &writer.closing)
        PUSH(pool, &writer.story.sentences, *sentence);
    return writer.story;
}
