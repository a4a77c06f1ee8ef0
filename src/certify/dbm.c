#include "certify/dbm.h"

void *scratch_take(struct scratch *scratch, size_t size) {
    PUSH(scratch->pool, &scratch->loans, (struct loan){pool_take(scratch->pool, size), size});
    return LAST(&scratch->loans).memory;
}

void scratch_clear(struct scratch *scratch) {
    FOR_EACH (loan, &scratch->loans)
        pool_release(scratch->pool, loan->memory, loan->size);
    scratch->loans.count = 0;
}

const struct clock_list *clock_list_make(struct scratch *scratch, const bool *listed, uint32_t total) {
    struct clock_list *list = scratch_take(scratch, sizeof *list);
    uint16_t *clocks = scratch_take(scratch, total * sizeof *clocks);
    uint16_t *places = scratch_take(scratch, total * sizeof *places);
    *list = (struct clock_list){0, total, clocks, places};
    for (uint32_t clock = 0; clock < total; clock++) {
        places[clock] = listed[clock] ? (uint16_t)list->count : 0;
        if (listed[clock] || clock == 0)
            clocks[list->count++] = (uint16_t)clock;
    }
    return list;
}

static uint32_t place_of(const struct scratch *scratch, const struct dbm *dbm, uint32_t clock) {
    if (clock && !dbm->over->places[clock])
        pool_fail(scratch->pool, FAULT_UNDECIDED, "a clock is read where the certificate does not list it");
    return dbm->over->places[clock];
}

static struct dbm *copy_of(struct scratch *scratch, const struct dbm *dbm) {
    return memcpy(scratch_take(scratch, dbm_size(dbm->over)), dbm, dbm_size(dbm->over));
}

struct dbm *dbm_create(struct scratch *scratch, const struct clock_list *over) {
    struct dbm *dbm = scratch_take(scratch, dbm_size(over));
    dbm->over = over;
    for (uint32_t i = 0; i < over->count; i++)
        for (uint32_t j = 0; j < over->count; j++)
            dbm->bounds[i * over->count + j] = i == 0 || i == j ? BOUND_ZERO : BOUND_INFINITY;
    return dbm;
}

// Shortens the paths from i by those that reach k within `first`.
static void shorten_row(struct dbm *dbm, uint32_t i, bound_t first, uint32_t k) {
    const size_t size = dbm->over->count;
    for (size_t j = 0; first != BOUND_INFINITY && j < size; j++)
        dbm->bounds[i * size + j] = min64(dbm->bounds[i * size + j], bound_add(first, dbm->bounds[k * size + j]));
}

// Floyd and Warshall. It stops at the first negative cycle, before bounds can grow large.
const struct dbm *dbm_close(struct dbm *dbm) {
    for (uint32_t k = 0; k < dbm->over->count; k++) {
        for (uint32_t i = 0; i < dbm->over->count; i++) {
            shorten_row(dbm, i, i == k ? BOUND_INFINITY : dbm_at(dbm, i, k), k);
            if (dbm_at(dbm, i, i) < BOUND_ZERO)
                return NULL;
        }
    }
    return dbm;
}

const struct dbm *dbm_and(struct scratch *scratch, const struct dbm *dbm, struct constraint constraint) {
    if (!dbm)
        return NULL;
    const uint32_t left = place_of(scratch, dbm, constraint.left);
    const uint32_t right = place_of(scratch, dbm, constraint.right);
    if (dbm_at(dbm, left, right) <= constraint.bound)
        return dbm;
    if (bound_add(dbm_at(dbm, right, left), constraint.bound) < BOUND_ZERO)
        return NULL;
    struct dbm *result = copy_of(scratch, dbm);
    for (uint32_t i = 0; i < dbm->over->count; i++) {
        const bound_t to_right = bound_add(dbm_at(dbm, i, left), constraint.bound);
        if (to_right < dbm_at(dbm, i, right))
            shorten_row(result, i, to_right, right);
    }
    return result;
}

const struct dbm *dbm_and_all(struct scratch *scratch, const struct dbm *dbm, const struct constraint *constraints,
                              uint32_t count) {
    for (uint32_t i = 0; dbm && i < count; i++)
        dbm = dbm_and(scratch, dbm, constraints[i]);
    return dbm;
}

const struct dbm *dbm_future(struct scratch *scratch, const struct dbm *dbm, const bool *stopped) {
    if (!dbm)
        return NULL;
    const struct clock_list *over = dbm->over;
    struct dbm *result = copy_of(scratch, dbm);
    for (uint32_t j = 0; j < (stopped ? over->count : 1); j++)
        for (uint32_t i = 1; (j == 0 || stopped[over->clocks[j]]) && i < over->count; i++)
            if (!stopped || !stopped[over->clocks[i]])
                result->bounds[i * over->count + j] = BOUND_INFINITY;
    return result;
}

const struct dbm *dbm_past(struct scratch *scratch, const struct dbm *dbm) {
    if (!dbm)
        return NULL;
    struct dbm *result = copy_of(scratch, dbm);
    for (uint32_t j = 1; j < dbm->over->count; j++) {
        result->bounds[j] = BOUND_ZERO;
        for (uint32_t i = 1; i < dbm->over->count; i++)
            result->bounds[j] = min64(result->bounds[j], dbm_at(dbm, i, j));
    }
    return result;
}

struct clock_update *assignment_keeping_all(struct scratch *scratch, uint32_t total) {
    struct clock_update *assignment = scratch_take(scratch, total * sizeof *assignment);
    for (uint32_t clock = 0; clock < total; clock++)
        assignment[clock] = (struct clock_update){clock, clock, 0};
    return assignment;
}

const struct dbm *dbm_image(struct scratch *scratch, const struct dbm *dbm, const struct clock_list *over,
                            const struct clock_update *assignment) {
    if (!dbm)
        return NULL;
    struct clock_update *by_place = scratch_take(scratch, over->count * sizeof *by_place);
    for (uint32_t i = 0; i < over->count; i++) {
        by_place[i] = assignment[over->clocks[i]];
        by_place[i].source = place_of(scratch, dbm, by_place[i].source);
    }
    struct dbm *result = scratch_take(scratch, dbm_size(over));
    result->over = over;
    bound_t *next = result->bounds;
    for (const struct clock_update *left = by_place; left < by_place + over->count; left++) {
        const bound_t *row = dbm->bounds + (size_t)left->source * dbm->over->count;
        for (const struct clock_update *right = by_place; right < by_place + over->count; right++) {
            const bound_t old = row[right->source];
            *next++ = old == BOUND_INFINITY ? old : old + 2 * ((bound_t)left->offset - right->offset);
        }
    }
    return result;
}

bool dbm_includes(const struct dbm *outer, const struct dbm *inner) {
    if (!outer || !inner)
        return !inner;
    for (size_t i = 0, size = (size_t)outer->over->count * outer->over->count; i < size; i++)
        if (inner->bounds[i] > outer->bounds[i])
            return false;
    return true;
}

const struct dbms *dbms_add(struct scratch *scratch, const struct dbms *list, const struct dbm *dbm) {
    if (!dbm)
        return list;
    struct dbms *cell = scratch_take(scratch, sizeof *cell);
    *cell = (struct dbms){dbm, list};
    return cell;
}

// A matrix that the other turns out to miss is kept whole.
static const struct dbms *add_difference(struct scratch *scratch, const struct dbms *list, const struct dbm *dbm,
                                         const struct dbm *other) {
    const struct clock_list *over = dbm->over;
    const struct dbms *with_pieces = list;
    const struct dbm *rest = dbm;
    for (uint32_t i = 0; i < over->count; i++) {
        for (uint32_t j = 0; rest && j < over->count; j++) {
            if (dbm_at(other, i, j) >= dbm_at(rest, i, j))
                continue;
            const struct constraint side = constraint_make(over->clocks[i], over->clocks[j], dbm_at(other, i, j));
            with_pieces = dbms_add(scratch, with_pieces, dbm_and(scratch, rest, constraint_negate(side)));
            rest = dbm_and(scratch, rest, side);
        }
    }
    return rest ? with_pieces : dbms_add(scratch, list, dbm);
}

const struct dbms *dbms_subtract(struct scratch *scratch, const struct dbms *list, const struct dbm *dbm) {
    if (!dbm)
        return list;
    const struct dbms *result = NULL;
    FOR_EACH_DBM (cell, list) {
        pool_poll(scratch->pool);
        result = add_difference(scratch, result, cell->first, dbm);
    }
    return result;
}
