#include "sim/why.h"

#include "analysis/ranges.h"
#include "step/moves.h"

enum { MOST_VALUES_SHOWN = 6, MOST_PARTNERS_SHOWN = 3 };

void inquiry_init(struct inquiry *inquiry, struct pool *pool, const struct network *network, const state_word *state,
                  const struct zone *zone) {
    *inquiry = (struct inquiry){.pool = pool, .zone = zone};
    program_extend(&inquiry->program, pool, &network->program);
    stepper_init(&inquiry->stepper, pool, network, &inquiry->program);
    stepper_load(&inquiry->stepper, state);
}

static bool try_evaluate(struct inquiry *inquiry, const struct term *term, int32_t *value) {
    struct machine *machine = &inquiry->stepper.machine;
    const uint32_t entry = term_is_constant(term) ? NONE : compile_value(&inquiry->program, term);
    machine_catch_up(machine);
    const bool valid = entry == NONE || machine_run(machine, entry) == OUTCOME_TRUE;
    *value = entry == NONE ? term->value : machine->result;
    return valid;
}

struct evidence {
    struct inquiry *inquiry;
    const struct zone *zone;
    name_vector facts;
    uint32_t terms_seen;
};

static void add_fact(struct evidence *evidence, const char *fact) {
    FOR_EACH (known, &evidence->facts)
        if (string_equal(*known, fact))
            return;
    PUSH(evidence->inquiry->pool, &evidence->facts, fact);
}

static void add_clock_fact(struct evidence *evidence, uint32_t left, uint32_t right) {
    struct inquiry *inquiry = evidence->inquiry;
    const struct zone *zone = evidence->zone;
    constraint_vector bounds = {0};
    name_vector texts = {0};
    if (zone_at(zone, left, right) != BOUND_INFINITY)
        PUSH(inquiry->pool, &bounds, constraint_make(left, right, zone_at(zone, left, right)));
    if (zone_at(zone, right, left) != BOUND_INFINITY)
        PUSH(inquiry->pool, &bounds, constraint_make(right, left, zone_at(zone, right, left)));
    describe_conjunction(inquiry->pool, inquiry->stepper.network, (struct constraints){bounds.items, bounds.count},
                         &texts);
    if (texts.count && left != right)
        add_fact(evidence, texts.items[0]);
}

static void gather(struct evidence *evidence, const struct term *term) {
    enum { MOST_TERMS = 2000 };
    if (!term || evidence->facts.count == MOST_VALUES_SHOWN || evidence->terms_seen++ > MOST_TERMS)
        return;
    struct inquiry *inquiry = evidence->inquiry;
    const struct network *network = inquiry->stepper.network;
    int32_t first = 0;
    int32_t second = 0;
    if (term->kind == TERM_LOAD && try_evaluate(inquiry, term->a, &first) &&
        inquiry->program.slots.items[first].storage == STORAGE_STATE)
        add_fact(evidence, describe_assignment(inquiry->pool, network, (uint32_t)first,
                                               inquiry->stepper.machine.memory.items[first]));
    if (term->kind == TERM_CLOCK_BOUND && try_evaluate(inquiry, term->a, &first) &&
        try_evaluate(inquiry, term->b, &second))
        add_clock_fact(evidence, (uint32_t)first, (uint32_t)second);
    if (term->kind == TERM_CONSTANT) {
        const char *name = span_text(inquiry->pool, term->span);
        const struct symbol *symbol = scope_member(network->scope, name);
        if (symbol && symbol->kind == SYMBOL_CONSTANT)
            add_fact(evidence,
                     string_format(inquiry->pool,
                                   symbol->type->kind == TYPE_BOOLEAN && !symbol->value ? "%s = false" : "%s = %d",
                                   name, symbol->value));
    }
    gather(evidence, term->a);
    gather(evidence, term->b);
    gather(evidence, term->c);
    gather(evidence, term->routine ? term->routine->body : NULL);
}

// A statement about a term, and then the values that the term reads.
static const char *with_evidence(struct inquiry *inquiry, const char *statement, const struct term *term,
                                 const struct zone *zone) {
    struct evidence evidence = {inquiry, zone, {0}, 0};
    struct text text = {.pool = inquiry->pool};
    gather(&evidence, term);
    text_add(&text, "%s", statement);
    for (uint32_t i = 0; i < evidence.facts.count; i++)
        text_add(&text, "%s%s%s", i ? ", " : " (", evidence.facts.items[i], i + 1 == evidence.facts.count ? ")" : "");
    return text_string(&text);
}

static bool constrain_all(struct zone *zone, const struct constraint *constraints, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!zone_constrain(zone, constraints[i]))
            return false;
    return true;
}

// The points at which a condition holds in the machine's state. One that faults counts as holding.
static struct federation select_points(struct inquiry *inquiry, const struct term *term,
                                       const struct federation *points) {
    struct machine *machine = &inquiry->stepper.machine;
    const struct condition condition = compile_condition(&inquiry->program, term);
    struct federation selected = {0};
    machine_catch_up(machine);
    do {
        machine->constraints.count = 0;
        if (condition.entry != NONE && machine_run(machine, condition.entry) == OUTCOME_FALSE)
            continue;
        FOR_EACH (zone, points) {
            struct zone *part = zone_clone(*zone);
            if (constrain_all(part, condition.fixed.items, condition.fixed.count) &&
                constrain_all(part, machine->constraints.items, machine->constraints.count))
                federation_add(&selected, part);
            zone_drop(part);
        }
    } while (machine_next_alternative(machine));
    return selected;
}

// Describes the first conjunct that leaves no point of the zone; NULL if there is none.
static const char *failing_conjunct(struct inquiry *inquiry, const struct term *condition, const struct zone *zone) {
    term_vector conjuncts = {0};
    struct federation points = {0};
    term_flatten(inquiry->pool, condition, TERM_AND, &conjuncts);
    federation_adopt(&points, zone_clone_into(inquiry->pool, zone));
    FOR_EACH (conjunct, &conjuncts) {
        const struct federation left = select_points(inquiry, *conjunct, &points);
        if (left.count == 0)
            return with_evidence(
                inquiry, string_format(inquiry->pool, "%s is false", span_text(inquiry->pool, (*conjunct)->span)),
                *conjunct, points.items[0]);
        federation_replace(&points, left);
    }
    return NULL;
}

static const char *own_obstacle(struct inquiry *inquiry, const struct edge *edge) {
    const struct network *network = inquiry->stepper.network;
    const struct location *current = stepper_location(&inquiry->stepper, edge->process);
    if (current != &network->locations.items[edge->source])
        return string_format(inquiry->pool, "%s is in %s, not %s", network->processes.items[edge->process].name,
                             current->name, network->locations.items[edge->source].name);
    const char *failure = failing_conjunct(inquiry, edge->guard.term, inquiry->zone);
    return failure ? string_format(inquiry->pool, "the guard %s", failure) : NULL;
}

// In this state or in any other.
static bool may_be_channel(const struct program *program, const struct term *term, uint32_t channel) {
    if (term->kind == TERM_CONDITIONAL)
        return may_be_channel(program, term->b, channel) || may_be_channel(program, term->c, channel);
    const struct range range = range_of_term(program, term);
    return range.low <= (int64_t)channel && (int64_t)channel <= range.high;
}

// Which channel an edge's synchronisation stands for in this state.
static const char *describe_channel(struct inquiry *inquiry, const struct edge *edge) {
    const uint32_t channel = stepper_channel(&inquiry->stepper, edge);
    const char *written = span_text(inquiry->pool, edge->sync_span);
    return with_evidence(inquiry,
                         channel == NONE ? string_format(inquiry->pool, "%s names no channel now", written)
                                         : string_format(inquiry->pool, "%s is on %s now", written,
                                                         inquiry->stepper.network->channels.items[channel].name),
                         edge->channel, inquiry->zone);
}

static bool may_partner(struct inquiry *inquiry, const struct edge *edge, const struct edge *other) {
    if (other->process == edge->process || condition_is_false(&other->guard))
        return false;
    if (edge->role != ROLE_PARTY)
        return other->channel && other->role != edge->role &&
               may_be_channel(&inquiry->stepper.network->program, other->channel,
                              stepper_channel(&inquiry->stepper, edge));
    FOR_EACH (rendezvous, &inquiry->stepper.network->rendezvous) {
        bool has_edge = false;
        bool has_other = false;
        FOR_EACH (party, &rendezvous->parties) {
            has_edge |= party->process == edge->process && party->event == edge->event;
            has_other |= party->process == other->process && other->role == ROLE_PARTY &&
                         party->event == other->event && !party->optional;
        }
        if (has_edge && has_other)
            return true;
    }
    return false;
}

// How near an edge is to being a partner. The nearest of a process is the one to explain.
enum nearness { NEARNESS_NONE, NEARNESS_ELSEWHERE, NEARNESS_OTHER_CHANNEL, NEARNESS_PRESENT };

static enum nearness nearness_of(struct inquiry *inquiry, const struct edge *edge, const struct edge *other) {
    struct stepper *stepper = &inquiry->stepper;
    if (!may_partner(inquiry, edge, other))
        return NEARNESS_NONE;
    if (stepper_location(stepper, other->process) != &stepper->network->locations.items[other->source])
        return NEARNESS_ELSEWHERE;
    return edge->channel && stepper_channel(stepper, other) != stepper_channel(stepper, edge) ? NEARNESS_OTHER_CHANNEL
                                                                                              : NEARNESS_PRESENT;
}

// Why a process that could be a partner is none now; NULL if it never is, or is ready.
static const char *partner_obstacle(struct inquiry *inquiry, const struct edge *edge, uint32_t process, bool *exists) {
    const struct network *network = inquiry->stepper.network;
    const struct process *partner = &network->processes.items[process];
    const char *obstacle = NULL;
    enum nearness nearest = NEARNESS_NONE;
    for (uint32_t i = 0; i < partner->edge_count; i++) {
        const struct edge *other = &network->edges.items[partner->first_edge + i];
        const enum nearness nearness = nearness_of(inquiry, edge, other);
        if (nearness <= nearest && nearness != NEARNESS_PRESENT)
            continue;
        nearest = nearness;
        *exists = true;
        obstacle = own_obstacle(inquiry, other);
        if (!obstacle && nearness == NEARNESS_OTHER_CHANNEL)
            obstacle = describe_channel(inquiry, other);
        if (!obstacle)
            return NULL;
        if (nearness != NEARNESS_ELSEWHERE)
            obstacle = string_format(inquiry->pool, "in %s, %s", partner->name, obstacle);
    }
    return obstacle;
}

static const char *missing_partner(struct inquiry *inquiry, uint32_t index) {
    const struct network *network = inquiry->stepper.network;
    const struct edge *edge = &network->edges.items[index];
    struct text text = {.pool = inquiry->pool};
    uint32_t shown = 0;
    bool exists = false;
    machine_undo(&inquiry->stepper.machine);
    if (edge->channel && stepper_channel(&inquiry->stepper, edge) == NONE)
        return describe_channel(inquiry, edge);
    text_add(&text, "no partner for %s", describe_label(&inquiry->stepper, &index, 1));
    for (uint32_t process = 0; process < network->processes.count && shown <= MOST_PARTNERS_SHOWN; process++) {
        const char *obstacle = partner_obstacle(inquiry, edge, process, &exists);
        if (obstacle)
            text_add(&text, "%s%s", shown ? "; " : ": ", shown == MOST_PARTNERS_SHOWN ? "..." : obstacle);
        shown += obstacle != NULL;
    }
    if (!shown)
        text_add(&text, ": %s",
                 exists ? "the guards never hold at the same time" : "no other process has a matching edge");
    return text_string(&text);
}

static bool has_edge(const struct stepper *stepper, const struct move *move, uint32_t edge) {
    for (uint32_t i = 0; i < move->edge_count; i++)
        if (edge == NONE || move_edges(stepper, move)[i] == edge)
            return true;
    return false;
}

// Finds a move with the edge, or any for NONE, whose guard meets the zone and, if `complete`, that can be taken.
static const struct move *find_move(struct inquiry *inquiry, uint32_t edge, enum leniency leniency, bool complete) {
    struct stepper *stepper = &inquiry->stepper;
    struct zone *part = zone_clone_into(inquiry->pool, inquiry->zone);
    constraint_vector needed = {0};
    stepper->leniency = leniency;
    uint16_t *places = NEW_ARRAY(inquiry->pool, uint16_t, part->dimension);
    for (uint32_t clock = 0; clock < part->dimension; clock++)
        places[clock] = (uint16_t)clock;
    stepper_enumerate(stepper, &(struct move_filter){.zone = inquiry->zone, .places = places});
    FOR_EACH (move, &stepper->moves) {
        needed.count = 0;
        if (!has_edge(stepper, move, edge) || (!stepper_enabling(stepper, move, &needed) && complete))
            continue;
        zone_assign(part, inquiry->zone);
        if (constrain_all(part, needed.items, complete ? needed.count : move->constraint_count))
            return move;
    }
    return NULL;
}

static const char *broken_invariant(struct inquiry *inquiry, const struct move *move) {
    struct stepper *stepper = &inquiry->stepper;
    const struct network *network = stepper->network;
    struct frames frames;
    struct frame_map map;
    const struct frame *frame = NULL;
    struct zone *before = zone_clone_into(inquiry->pool, inquiry->zone);
    struct zone *after = zone_clone(before);
    constrain_all(before, move_guard(stepper, move).items, move->constraint_count);
    frames_init(&frames, inquiry->pool, network, NULL);
    frames_find(&frames, stepper, &frame);
    frame_map_init(&map, inquiry->pool, network->clocks.count);
    if (stepper_fire(stepper, move) != OUTCOME_TRUE)
        return "an assignment would leave its variable's range";
    zone_image(after, before,
               frame_map_set(&map, frame, frame, stepper->machine.updates.items, stepper->machine.updates.count));
    for (uint32_t process = 0; process < network->processes.count; process++) {
        const struct location *location = stepper_location(stepper, process);
        const char *failure = failing_conjunct(inquiry, location->invariant.term, after);
        if (failure)
            return string_format(inquiry->pool, "afterwards the invariant of %s.%s fails: %s",
                                 network->processes.items[process].name, location->name, failure);
    }
    return "afterwards the invariants cannot all hold at once";
}

static const char *committed_process(struct inquiry *inquiry) {
    uint32_t process = 0;
    while (stepper_location(&inquiry->stepper, process)->urgency != URGENCY_COMMITTED)
        process++;
    return string_format(inquiry->pool, "%s is in the committed location %s, and must move first",
                         inquiry->stepper.network->processes.items[process].name,
                         stepper_location(&inquiry->stepper, process)->name);
}

const char *inquiry_obstacle(struct inquiry *inquiry, uint32_t edge) {
    struct stepper *stepper = &inquiry->stepper;
    machine_undo(&stepper->machine);
    const char *obstacle = own_obstacle(inquiry, &stepper->network->edges.items[edge]);
    if (obstacle || find_move(inquiry, edge, LENIENCY_NONE, true))
        return obstacle;
    if (find_move(inquiry, edge, LENIENCY_PRIORITIES, true)) {
        const struct move *winner = find_move(inquiry, NONE, LENIENCY_NONE, true);
        return string_format(
            inquiry->pool, "a transition of higher priority is enabled: %s",
            describe_edges(inquiry->pool, stepper->network, move_edges(stepper, winner), winner->edge_count));
    }
    if (find_move(inquiry, edge, LENIENCY_COMMITMENT, true))
        return committed_process(inquiry);
    const struct move *move = find_move(inquiry, edge, LENIENCY_COMMITMENT, false);
    return move ? broken_invariant(inquiry, move) : missing_partner(inquiry, edge);
}
