#include "engine/diagram/goal.h"

enum { WORK_OF_A_PIECE = 10 };

// Where a formula is true, and where it is false.
struct partition {
    piece_vector sides[2];
};

// Which of those are wanted, as bits.
enum { WHERE_FALSE = 1, WHERE_TRUE = 2, BOTH = 3 };

void goal_tester_init(struct goal_tester *tester, struct rules *rules, struct stepper *stepper) {
    *tester = (struct goal_tester){rules, stepper, .atoms = {.pool = rules->pool}};
}

void goal_tester_begin(struct goal_tester *tester, dd_t states, const struct frame *frame, const struct zone *zone) {
    tester->pool = pool_child(tester->rules->pool);
    tester->frame = frame;
    tester->whole = (struct piece){.states = states};
    tester->live = (piece_vector){0};
    federation_adopt(&tester->whole.points, zone_clone_into(tester->pool, zone));
}

static void add_piece(struct goal_tester *tester, piece_vector *pieces, dd_t states, struct federation points) {
    dd_spend(tester->rules->manager, WORK_OF_A_PIECE);
    if (states != DD_FALSE && points.count)
        PUSH(tester->pool, pieces, (struct piece){states, points});
}

// Moves with the same clock values share a piece.
void goal_tester_add_move(struct goal_tester *tester, dd_t states, const struct zone *guarded,
                          const struct clock_map *map, const struct zone *target) {
    struct zone *zone = zone_clone_into(tester->pool, guarded);
    struct federation points = {0};
    if (!zone_intersect_preimage(zone, target, map))
        return;
    if (tester->frame->delays)
        zone_past(zone);
    if (!zone_intersect(zone, tester->whole.points.items[0]))
        return;
    FOR_EACH (known, &tester->live) {
        if (zone_includes(zone, known->points.items[0]) && zone_includes(known->points.items[0], zone)) {
            known->states = dd_or(tester->rules->manager, known->states, states);
            return;
        }
    }
    federation_adopt(&points, zone);
    add_piece(tester, &tester->live, states, points);
}

static piece_vector without_move(struct goal_tester *tester, const piece_vector *pieces, const struct piece *move) {
    struct dd_manager *manager = tester->rules->manager;
    piece_vector rest = {0};
    FOR_EACH (piece, pieces) {
        const dd_t moving = dd_and(manager, piece->states, move->states);
        struct federation stuck = moving == DD_FALSE ? (struct federation){0} : federation_copy(&piece->points);
        federation_subtract(&stuck, &move->points);
        add_piece(tester, &rest, dd_except(manager, piece->states, moving), piece->points);
        add_piece(tester, &rest, moving, stuck);
    }
    return rest;
}

// The moves that are possible throughout the zone go first, as they split nothing.
static struct partition split_by_deadlock(struct goal_tester *tester, const piece_vector *pieces, uint32_t wanted) {
    struct partition parts = {.sides[true] = *pieces};
    for (uint32_t round = 0; wanted & WHERE_TRUE && round < 2; round++)
        FOR_EACH (move, &tester->live)
            if (zone_includes(move->points.items[0], tester->whole.points.items[0]) == (round == 0))
                parts.sides[true] = without_move(tester, &parts.sides[true], move);
    for (uint32_t i = 0; wanted & WHERE_FALSE && i < pieces->count; i++) {
        FOR_EACH (move, &tester->live) {
            struct federation points = federation_copy(&pieces->items[i].points);
            federation_intersect(&points, &move->points);
            add_piece(tester, &parts.sides[false],
                      dd_and(tester->rules->manager, pieces->items[i].states, move->states), points);
        }
    }
    return parts;
}

// What cannot be encoded would pass for an invalid evaluation, of which a formula can speak.
static struct truth truth_of_atom(struct goal_tester *tester, const struct formula *atom) {
    struct rules *rules = tester->rules;
    const uint32_t number = interner_add_address(&tester->atoms, atom);
    if (number < tester->truths.count)
        return tester->truths.items[number];
    const uint64_t obstacles = rules->execution->obstacle_count;
    const struct truth truth = cases_of_condition(rules->execution, rules->pool, &atom->condition);
    if (rules->execution->obstacle_count > obstacles)
        obstacle_raise(rules->pool, rules->execution->obstacle);
    FOR_EACH (each, &truth.holds)
        rules_keep(rules, each->states);
    FOR_EACH (each, &truth.fails)
        rules_keep(rules, each->states);
    PUSH(rules->pool, &tester->truths, truth);
    return truth;
}

static _Noreturn void raise_fault(struct goal_tester *tester, const struct formula *atom, dd_t states) {
    encoding_pick(tester->rules->encoding, states);
    stepper_load(tester->stepper, encoding_point_state(tester->rules->encoding, tester->pool));
    machine_evaluate(&tester->stepper->machine, atom->condition.entry);
    pool_fail(tester->pool, FAULT_INTERNAL, "the diagrams and the machine disagree on an invalid evaluation");
}

// An atom has at most one clock constraint in each case.
static void split_by_case(struct goal_tester *tester, const struct piece *piece, const struct timed_case *by,
                          uint32_t wanted, struct partition *parts) {
    const dd_t states = dd_and(tester->rules->manager, piece->states, by->states);
    for (uint32_t truth = !by->constraints.count; states != DD_FALSE && truth < 2; truth++) {
        struct federation points = wanted >> truth & 1 ? federation_copy(&piece->points) : (struct federation){0};
        FOR_EACH (constraint, &by->constraints)
            federation_constrain(&points,
                                 frame_place(tester->frame, truth ? *constraint : constraint_negate(*constraint)));
        add_piece(tester, &parts->sides[truth], states, points);
    }
}

static struct partition split_by_atom(struct goal_tester *tester, const struct formula *atom,
                                      const piece_vector *pieces, uint32_t wanted) {
    struct dd_manager *manager = tester->rules->manager;
    const struct truth truth = truth_of_atom(tester, atom);
    const case_vector *cases = atom->kind == FORMULA_FAILS ? &truth.fails : &truth.holds;
    const dd_t fails = atom->kind == FORMULA_FAILS ? DD_FALSE : cases_states(manager, &truth.fails);
    struct partition parts = {0};
    FOR_EACH (piece, pieces) {
        if (dd_meets(manager, piece->states, fails))
            raise_fault(tester, atom, dd_and(manager, piece->states, fails));
        FOR_EACH (each, cases)
            split_by_case(tester, piece, each, wanted, &parts);
        if (wanted & WHERE_FALSE)
            add_piece(tester, &parts.sides[false], dd_except(manager, piece->states, cases_states(manager, cases)),
                      piece->points);
    }
    return parts;
}

static void join_pieces(struct goal_tester *tester, piece_vector *pieces, const piece_vector *others) {
    UNSHARE(tester->pool, pieces);
    FOR_EACH (other, others) {
        struct piece *last = pieces->count ? &LAST(pieces) : NULL;
        if (last && last->points.count == 1 && other->points.count == 1 &&
            last->points.items[0] == other->points.items[0])
            last->states = dd_or(tester->rules->manager, last->states, other->states);
        else
            PUSH(tester->pool, pieces, *other);
    }
}

// The right operand is evaluated only where the left one leaves the answer open, as in C.
static struct partition split(struct goal_tester *tester, const struct formula *formula, const piece_vector *pieces,
                              uint32_t wanted) {
    if (!pieces->count)
        return (struct partition){0};
    if (formula->kind == FORMULA_ATOM || formula->kind == FORMULA_FAILS)
        return split_by_atom(tester, formula, pieces, wanted);
    if (formula->kind == FORMULA_DEADLOCK)
        return split_by_deadlock(tester, pieces, wanted);
    if (formula->kind == FORMULA_NOT) {
        const struct partition parts = split(tester, formula->left, pieces, wanted == BOTH ? BOTH : wanted ^ BOTH);
        return (struct partition){{parts.sides[true], parts.sides[false]}};
    }
    const bool open = formula->kind == FORMULA_AND;
    const struct partition left = split(tester, formula->left, pieces, wanted | 1U << open);
    struct partition parts = split(tester, formula->right, &left.sides[open], wanted);
    join_pieces(tester, &parts.sides[!open], &left.sides[!open]);
    return parts;
}

dd_t goal_tester_finish(struct goal_tester *tester, const struct formula *formula) {
    const struct partition parts = split(tester, formula, &(piece_vector){&tester->whole, 1, 1}, WHERE_TRUE);
    const dd_t states = parts.sides[true].count ? parts.sides[true].items[0].states : DD_FALSE;
    pool_destroy(tester->pool);
    tester->pool = NULL;
    return states;
}
