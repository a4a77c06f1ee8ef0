#include "certify/truth.h"

#include "certify/steps.h"

static bool run_atom(struct machine *machine, const struct condition *atom) {
    machine->constraints.count = 0;
    return atom->entry == NONE || machine_evaluate(machine, atom->entry);
}

static bool holds(struct machine *machine, const struct formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        return run_atom(machine, &formula->condition);
    const bool left = holds(machine, formula->left);
    if (formula->kind == FORMULA_NOT)
        return !left;
    return left == (formula->kind == FORMULA_OR) ? left : holds(machine, formula->right);
}

// Adds the zone's points to the two unions of `truth`, exchanged if `negated`.
static void divide(struct situation *situation, const struct formula *formula, bool negated, const struct dbm *zone,
                   struct truth *truth) {
    struct scratch *scratch = situation->scratch;
    struct machine *machine = &situation->machine;
    const struct dbms **const where[2] = {&truth->where[negated], &truth->where[!negated]};
    if (!formula->timed) {
        const bool value = holds(machine, formula);
        *where[value] = dbms_add(scratch, *where[value], zone);
    } else if (formula->kind == FORMULA_ATOM) { // one constraint, which is fixed or else evaluated
        run_atom(machine, &formula->condition);
        const struct constraints fixed = formula->condition.fixed;
        const struct constraint constraint = fixed.count ? fixed.items[0] : machine->constraints.items[0];
        *where[true] = dbms_add(scratch, *where[true], dbm_and(scratch, zone, constraint));
        *where[false] = dbms_add(scratch, *where[false], dbm_and(scratch, zone, constraint_negate(constraint)));
    } else if (formula->kind == FORMULA_DEADLOCK) {
        const struct dbms *live = dbms_add(scratch, NULL, zone);
        FOR_EACH_DBM (stuck, steps_deadlocked(situation, zone)) {
            *where[true] = dbms_add(scratch, *where[true], stuck->first);
            live = dbms_subtract(scratch, live, stuck->first);
        }
        FOR_EACH_DBM (cell, live)
            *where[false] = dbms_add(scratch, *where[false], cell->first);
    } else if (formula->kind == FORMULA_NOT) {
        divide(situation, formula->left, !negated, zone, truth);
    } else {
        const bool deciding = formula->kind == FORMULA_OR;
        struct truth left = {{NULL, NULL}};
        left.where[deciding] = *where[deciding];
        divide(situation, formula->left, false, zone, &left);
        *where[deciding] = left.where[deciding];
        FOR_EACH_DBM (open, left.where[!deciding])
            divide(situation, formula->right, negated, open->first, truth);
    }
}

struct truth truth_in(struct situation *situation, const struct formula *formula, const struct dbm *zone) {
    struct truth truth = {{NULL, NULL}};
    pool_poll(situation->machine.pool);
    if (zone)
        divide(situation, formula, false, zone, &truth);
    return truth;
}
