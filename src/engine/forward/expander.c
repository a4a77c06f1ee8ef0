#include "engine/forward/expander.h"

// A rank keeps the layouts of other ranks' states only while it has few, or each rank would keep nearly all.
enum { FEW_LAYOUTS = 16384, ZONES_FOR_EACH_LAYOUT = 64 };

void expander_init(struct expander *expander, const struct search_setup *setup, struct passed_list *passed,
                   struct writer *writer) {
    const struct task *task = setup->task;
    const uint32_t clock_count = setup->ceilings->clock_count;
    struct pool *pool = writer->supply.pool;
    struct intake *intake = &expander->intake;
    *expander = (struct expander){.within = setup->within, .fired = setup->fired};
    *intake = (struct intake){pool,
                              passed,
                              writer,
                              setup->goal,
                              setup->keeps_hulls,
                              .encoder = {.pool = pool},
                              .scratch = zone_create(pool, clock_count)};
    task_init_successors(task, pool, setup->ceilings, true, &expander->successors);
    frames_keep_in(&expander->successors.frames, &writer->blobs);
    expander->successors.faults = FAULTS_RAISED_IF_SLOW;
    task_init_evaluator(task, pool, &intake->evaluator);
    intake->evaluator.planner = &expander->successors.planner;
    if (setup->partition) {
        intake->outbox = outbox_create(pool, setup->partition, setup->waiting);
        intake->spare = zone_create(pool, clock_count);
    }
    if (setup->timelines) {
        local_time_init(&expander->local, pool, setup->timelines, clock_count);
        local_zones_init(&intake->local_zones, &writer->zones, expander->local.source->capacity);
    }
    if (setup->keeps_hulls || task->symmetry || task->options.without & REDUCTION_STEP_CACHE)
        return;
    step_cache_init(&expander->steps, pool, &passed->blobs);
    expander->caches_steps = true;
    expander->steps.prefers_places = task->options.eager_tables;
    expander->successors.planner.timings = &expander->steps.timings;
    intake->defers_goal = setup->goal && formula_contains(setup->goal, FORMULA_DEADLOCK) && !setup->timelines &&
                          !task->network->has_rates;
}

static bool moves_locally(const struct expander *expander, const struct source_node *source, const struct plan *plan,
                          struct frame_parts to) {
    return expander->local.timelines && local_time_applies(&expander->local, &source->frame, plan,
                                                           frame_shape(&expander->intake.passed->blobs, to.shape));
}

static inline void find_key(struct expander *expander, const struct source_node *source, const struct plan *plan,
                            struct outlook *outlook) {
    const uint32_t local = source->local_zone;
    const bool locally = moves_locally(expander, source, plan, outlook->parts);
    if (!locally && expander->steps.prefers_places)
        outlook->key = step_key_by_places(&expander->steps, &source->frame, source->stored_zone, plan, outlook->parts);
    else if (!locally || !local || blob_at(expander->steps.slab, local)->shared)
        outlook->key =
            step_key_by_layouts(&source->frame, source->stored_zone, plan, outlook->parts, locally ? local : NONE);
    outlook->hash = step_key_hash(outlook->key);
}

// The states of other ranks get no record, and the hash 0.
static void find_own_targets(struct expander *expander) {
    const struct partition *partition = &expander->intake.outbox->partition;
    const struct move_batch *moves = &expander->moves;
    struct lookup *lookups = expander->lookups.items;
    uint32_t own = 0;
    RESERVE(expander->intake.pool, &expander->own_targets, moves->targets.count);
    RESERVE(expander->intake.pool, &expander->own_moves, moves->plans.count);
    for (uint32_t move = 0; move < moves->plans.count; move++) {
        const state_word *target = move_batch_target(moves, move);
        state_words_copy(moves->state_words, expander->own_targets.items + (size_t)own * moves->state_words, target);
        expander->own_moves.items[own] = move;
        own += partition_owner(partition, target) == partition->rank;
    }
    discrete_find_all(&expander->intake.passed->records, expander->own_targets.items, own, lookups);
    memset(lookups + own, 0, (moves->plans.count - own) * sizeof *lookups);
    while (own--) {
        const struct lookup found = lookups[own];
        lookups[own] = (struct lookup){0};
        lookups[expander->own_moves.items[own]] = found;
    }
}

static void find_records(struct expander *expander) {
    const struct passed_list *passed = expander->intake.passed;
    const uint32_t count = expander->moves.plans.count;
    struct outlook *outlook = expander->outlooks.items;
    if (expander->intake.outbox)
        find_own_targets(expander);
    else
        discrete_find_all(&passed->records, expander->moves.targets.items, count, expander->lookups.items);
    for (const struct lookup *lookup = expander->lookups.items; outlook < expander->outlooks.items + count;
         lookup++, outlook++) {
        outlook->key.ends = 0;
        outlook->record = lookup->record ? passed_record(passed, lookup->record) : NULL;
        if (outlook->record)
            passed_prefetch(passed, outlook->record);
    }
}

void expander_look_ahead(struct expander *expander, const struct source_node *sources, uint32_t count) {
    const struct passed_list *passed = expander->intake.passed;
    const struct move_batch *moves = &expander->moves;
    if (expander->successors.orbit.symmetry || moves->plans.count == 0) // under one, the targets are yet to be renamed
        return;
    RESERVE(expander->intake.pool, &expander->lookups, moves->plans.count);
    RESERVE(expander->intake.pool, &expander->outlooks, moves->plans.count);
    find_records(expander);
    for (const struct source_node *source = sources; source < sources + count; source++) {
        for (uint32_t move = source->first_move; source->cached && move < source->end_move; move++) {
            struct outlook *outlook = &expander->outlooks.items[move];
            outlook->parts =
                outlook->record ? passed_frame_parts(passed, outlook->record)
                                : frame_table_recall(&expander->successors.frame_table, move_batch_target(moves, move));
            if (!outlook->parts.shape)
                continue;
            find_key(expander, source, moves->plans.items[move], outlook);
            __builtin_prefetch(step_cache_place(&expander->steps, outlook->hash));
        }
    }
}

// Returns the node's zone, within its invariant; or NULL.
static struct zone *valid_source(struct expander *expander) {
    struct zone *zone = expander->intake.scratch;
    zone_assign(zone, expander->source->zone);
    return frame_apply_invariant(&expander->source->frame, zone) ? zone : NULL;
}

// Any ordinary zone can start a local one, so a node need not have brought its own.
static bool load_local_source(struct expander *expander) {
    const struct source_node *source = expander->source;
    if (expander->has_local_source)
        return true;
    if (source->local_zone)
        local_zones_read(&expander->intake.local_zones, source->local_zone, expander->local.source);
    else if (valid_source(expander))
        local_time_begin(&expander->local, &source->frame, expander->intake.scratch);
    else
        return false;
    return expander->has_local_source = true;
}

// For a move that the zone can take. Returns whether it is part of the search.
static bool admit_move(struct expander *expander, const struct plan *plan, const struct destination *to) {
    if (expander->within && !to->lookup.record) {
        evaluator_load(&expander->intake.evaluator, to->state, NULL);
        if (!evaluator_holds(&expander->intake.evaluator, expander->within))
            return false;
    }
    for (uint32_t i = 0; expander->fired && i < plan->edge_count; i++)
        expander->fired[plan_edges(plan)[i]] = true;
    return true;
}

// For the zone that was just stored as `node`, or else put into a parcel.
static void attach_local_zone(struct intake *intake, const struct destination *to, uint32_t node, uint32_t local) {
    if (node) {
        *passed_node(intake->passed, node)->local_zone = local;
        return;
    }
    outbox_add_local_zone(intake->outbox, to->parcel, blob_at(&intake->passed->blobs, local));
    local_zones_release(&intake->local_zones, local);
}

static void store_known_step(struct expander *expander, const struct plan *plan, struct destination *to,
                             struct step_result step) {
    struct passed_list *passed = expander->intake.passed;
    struct coded_zone code = coded_zone_at(&passed->blobs, step.zone);
    const uint32_t node = admit_move(expander, plan, to) ? intake_store(&expander->intake, to, &code, NULL) : 0;
    if ((node || to->parcel) && moves_locally(expander, expander->source, plan, to->parts))
        attach_local_zone(&expander->intake, to, node, step.local_zone);
}

static inline void note_step(struct expander *expander, struct step_result step) {
    if (expander->intake.defers_goal)
        PUSH(expander->intake.pool, &expander->step_numbers, step.number);
}

// Leaves the result in the successors, and in `local` too if `locally`.
static bool compute_step(struct expander *expander, const struct frame *frame, bool locally) {
    struct successors *successors = &expander->successors;
    if (!locally)
        return successors_enter(successors, frame);
    return successors_apply_guard(successors) && load_local_source(expander) &&
           local_time_step(&expander->local, successors->source_frame, successors->plan, frame, successors->zone);
}

// Stores the zone that was computed. Returns it as the step cache needs it, or else with no zone.
static struct step_result store_new_step(struct expander *expander, struct destination *to, const struct frame *frame,
                                         bool has_key, bool locally) {
    struct intake *intake = &expander->intake;
    struct zone *zone = expander->successors.zone;
    if (!admit_move(expander, expander->successors.plan, to))
        return (struct step_result){0};
    if (frame->diagonals.count) {
        intake_store_all(intake, to, frame, zone);
        return (struct step_result){0};
    }
    struct coded_zone code = intake_encode(intake, frame, zone);
    const uint32_t local =
        locally && expander->source->cached ? local_zones_share(&intake->local_zones, expander->local.target) : 0;
    const uint32_t shared = has_key && (local || !locally) ? zone_keeper_share(&intake->writer->zones, &code) : 0;
    code.handle = shared;
    const uint32_t node = intake_store(intake, to, &code, zone);
    if ((node || to->parcel) && locally)
        attach_local_zone(intake, to, node,
                          local ? local : local_zones_put(&intake->local_zones, expander->local.target));
    return (struct step_result){shared, {local}};
}

static void take_new_step(struct expander *expander, struct destination *to, const struct step_key *key) {
    const bool locally = moves_locally(expander, expander->source, expander->successors.plan, to->parts);
    struct step_result step = {0};
    struct frame frame;
    frame_assemble(&expander->intake.passed->blobs, to->parts, &frame);
    const bool possible = compute_step(expander, &frame, locally);
    if (possible)
        step = store_new_step(expander, to, &frame, key->ends, locally);
    if (expander->source->cached)
        step_cache_note_miss(&expander->steps);
    if (key->ends && (step.zone || !possible))
        step = step_cache_add(&expander->steps, key, step);
    if (step.zone)
        note_step(expander, step);
    expander->has_all_numbers &= step.zone || !possible;
}

static struct frame_parts parts_of_target(struct expander *expander, const struct destination *to) {
    const struct passed_list *passed = expander->intake.passed;
    struct frames *frames = &expander->successors.frames;
    if (to->lookup.record)
        return passed_frame_parts(passed, passed_record(passed, to->lookup.record));
    if (!to->parcel)
        return successors_frame_parts(&expander->successors);
    frames->is_passing =
        frames->layouts.count > FEW_LAYOUTS + expander->intake.writer->zones.uses / ZONES_FOR_EACH_LAYOUT;
    const struct frame_parts parts = successors_frame_parts(&expander->successors);
    frames->is_passing = false;
    return parts;
}

// For a move whose step was not found in the cache beforehand.
static void take_move(struct expander *expander, uint32_t move) {
    struct successors *successors = &expander->successors;
    if (!successors_select(successors, &expander->moves, move))
        return;
    struct destination to = {.state = successors->target};
    if (successors->orbit.symmetry)
        to = intake_find(&expander->intake, to.state);
    else if (!(to.lookup = expander->lookups.items[move]).record)
        intake_find_again(&expander->intake, &to);
    to.parts = parts_of_target(expander, &to);
    struct outlook outlook = {.parts = to.parts};
    if (!to.parts.shape)
        return;
    if (expander->source->cached)
        find_key(expander, expander->source, successors->plan, &outlook);
    if (to.parcel && to.parts.layout == successors->frames.passing_layout &&
        step_key_names_layout(outlook.key, to.parts.layout))
        outlook.key.ends = 0;
    const struct step_result *known =
        outlook.key.ends ? step_cache_find(&expander->steps, &outlook.key, outlook.hash) : NULL;
    if (!known) {
        take_new_step(expander, &to, &outlook.key);
    } else if (known->zone) {
        note_step(expander, *known);
        store_known_step(expander, successors->plan, &to, *known);
    }
}

// Most steps lead to the very zone that their target was last given.
static inline void take_known_step(struct expander *expander, uint32_t move, struct step_result step) {
    const struct outlook *outlook = &expander->outlooks.items[move];
    note_step(expander, step);
    if (outlook->record && record_zone(outlook->record) == step.zone && !expander->fired)
        return;
    struct destination to = {move_batch_target(&expander->moves, move), expander->lookups.items[move], outlook->parts,
                             NULL};
    if (!to.lookup.record)
        intake_find_again(&expander->intake, &to);
    store_known_step(expander, expander->moves.plans.items[move], &to, step);
}

// Whether the steps that the node has just taken leave no point of it stuck. That holds wherever the same zone has
// those steps, provided that it has all the points that waiting leads to: other moves could be enabled beyond it.
static bool has_no_deadlock(struct expander *expander) {
    const struct source_node *source = expander->source;
    struct evaluator *evaluator = &expander->intake.evaluator;
    const struct step_key key = step_key_of_list(&expander->steps, source->stored_zone, &expander->step_numbers);
    if (step_cache_find(&expander->steps, &key, step_key_hash(key)))
        return true;
    struct zone *zone = valid_source(expander);
    if (!zone || !frame_settle(&source->frame, zone) || !zone_includes(source->zone, zone))
        return false;
    evaluator_load(evaluator, passed_record_of(expander->intake.passed, source->node)->state, &source->frame);
    const bool is_live = !evaluator_has_deadlock(evaluator, zone);
    if (is_live)
        step_cache_add(&expander->steps, &key, (struct step_result){0});
    return is_live;
}

static void test_deferred_goal(struct expander *expander) {
    struct intake *intake = &expander->intake;
    bool positive = true;
    const bool is_live = expander->has_all_numbers && has_no_deadlock(expander);
    if (is_live && formula_skip_negations(intake->goal, &positive)->kind == FORMULA_DEADLOCK && positive)
        return;
    struct zone *zone = valid_source(expander);
    intake->evaluator.knows_no_deadlock = is_live;
    if (zone)
        intake_test_goal(intake, expander->source->node, zone);
    intake->evaluator.knows_no_deadlock = false;
}

void expander_take_moves(struct expander *expander, const struct source_node *source) {
    struct successors *successors = &expander->successors;
    const uint64_t faults = successors->fault_count;
    const bool cached = source->cached;
    expander->source = source;
    expander->has_local_source = false;
    expander->has_all_numbers = cached;
    expander->step_numbers.count = 0;
    expander->intake.parent = source->node;
    successors->source_frame = &source->frame;
    successors->source = source->zone;
    for (uint32_t move = source->first_move, end = source->end_move; move < end; move++) {
        const struct outlook *outlook = cached ? &expander->outlooks.items[move] : NULL;
        const struct step_result *known =
            outlook && outlook->key.ends ? step_cache_find(&expander->steps, &outlook->key, outlook->hash) : NULL;
        if (!known)
            take_move(expander, move);
        else if (known->zone)
            take_known_step(expander, move, *known);
    }
    successors->plan = NULL;
    expander->intake.parent = 0;
    expander->has_all_numbers &= successors->fault_count == faults;
    if (expander->intake.defers_goal)
        test_deferred_goal(expander);
}
