#include "analysis/premises.h"

// The location that a comparison tests, or NONE.
static uint32_t tested_location(const struct network *network, const struct term *term) {
    if (term->a->kind != TERM_LOAD || !term_is_constant(term->a->a) || !term_is_constant(term->b))
        return NONE;
    const uint32_t location = (uint32_t)term->b->value;
    const bool tests =
        location < network->locations.count &&
        network->processes.items[network->locations.items[location].process].slot == (uint32_t)term->a->a->value;
    return tests ? location : NONE;
}

static void add_from_term(struct pool *pool, const struct network *network, const struct term *term, bool truth,
                          index_vector *locations) {
    if (term->kind == TERM_NOT) {
        add_from_term(pool, network, term->a, !truth, locations);
    } else if (term->kind == (truth ? TERM_AND : TERM_OR)) {
        add_from_term(pool, network, term->a, truth, locations);
        add_from_term(pool, network, term->b, truth, locations);
    } else if (term->kind == (truth ? TERM_EQUAL : TERM_UNEQUAL) && tested_location(network, term) != NONE) {
        PUSH(pool, locations, tested_location(network, term));
    }
}

void premises_add(struct pool *pool, const struct network *network, const struct formula *formula, bool truth,
                  index_vector *locations) {
    formula = formula_skip_negations(formula, &truth);
    if (formula->kind == FORMULA_ATOM && !formula->timed) {
        add_from_term(pool, network, formula->condition.term, truth, locations);
    } else if (formula->kind == (truth ? FORMULA_AND : FORMULA_OR)) {
        premises_add(pool, network, formula->left, truth, locations);
        premises_add(pool, network, formula->right, truth, locations);
    }
}
