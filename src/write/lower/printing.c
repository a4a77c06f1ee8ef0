#include "write/lower/printing.h"

enum level { LEVEL_ANY, LEVEL_OR, LEVEL_AND, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_OPERAND };

static const char *const signs[] = {
    [TERM_ADD] = "+",         [TERM_SUBTRACT] = "-", [TERM_MULTIPLY] = "*",       [TERM_DIVIDE] = "/",
    [TERM_REMAINDER] = "%",   [TERM_EQUAL] = "==",   [TERM_UNEQUAL] = "!=",       [TERM_LESS] = "<",
    [TERM_LESS_EQUAL] = "<=", [TERM_GREATER] = ">",  [TERM_GREATER_EQUAL] = ">=",
};

static void add_value(struct printer *printer, const struct expression *value, enum level level);
static void add_condition(struct printer *printer, const struct expression *condition, bool positive, enum level level);

static void add_if(struct printer *printer, bool wanted, const char *text) {
    if (wanted)
        text_add(&printer->text, "%s", text);
}

static const char *clock_name(const struct printer *printer, int32_t clock) {
    const uint32_t count = printer->variables->network->clocks.count;
    return (uint32_t)clock < count ? printer->variables->all.items[clock].name
                                   : printer->own_clocks->items[(uint32_t)clock - count];
}

static void add_number(struct printer *printer, int32_t number, enum level level) {
    if (number == INT32_MIN)
        text_add(&printer->text, "(%d - 1)", number + 1);
    else
        text_add(&printer->text, number < 0 && level > LEVEL_SUM ? "(%d)" : "%d", number);
}

static void add_variable(struct printer *printer, const struct expression *value) {
    struct variable *variable = &printer->variables->all.items[value->value];
    variable->is_needed = true;
    text_add(&printer->text, "%s%s", variable->name, value->a ? "[" : "");
    if (value->a)
        add_value(printer, value->a, LEVEL_ANY);
    add_if(printer, value->a, "]");
}

static void add_choice(struct printer *printer, const struct expression *test, const struct expression *then,
                       const struct expression *otherwise) {
    const bool is_worded = printer->notation == NOTATION_TCHECKER;
    text_add(&printer->text, is_worded ? "(if " : "(");
    const bool swapped = is_worded && is_operation(test, TERM_OR);
    add_condition(printer, test, !swapped, LEVEL_OR);
    text_add(&printer->text, is_worded ? " then " : " ? ");
    add_value(printer, swapped ? otherwise : then, LEVEL_ANY);
    text_add(&printer->text, is_worded ? " else " : " : ");
    add_value(printer, swapped ? then : otherwise, LEVEL_ANY);
    text_add(&printer->text, ")");
}

static void add_value(struct printer *printer, const struct expression *value, enum level level) {
    struct pool *pool = printer->text.pool;
    if (is_constant(value)) {
        add_number(printer, value->value, level);
    } else if (value->kind == EXPRESSION_VARIABLE) {
        add_variable(printer, value);
    } else if (value->kind == EXPRESSION_LOCAL) {
        text_add(&printer->text, "%s", printer->update->locals.items[value->value]);
    } else if (value->kind == EXPRESSION_CHOICE) {
        add_choice(printer, value->a, value->b, value->c);
    } else if (is_condition(value)) {
        add_choice(printer, value, make_constant(pool, 1), make_constant(pool, 0));
    } else {
        const enum level own = value->operation <= TERM_SUBTRACT ? LEVEL_SUM : LEVEL_PRODUCT;
        add_if(printer, own < level, "(");
        add_value(printer, value->a, own);
        text_add(&printer->text, " %s ", signs[value->operation]);
        add_value(printer, value->b, own + 1);
        add_if(printer, own < level, ")");
    }
}

static const struct expression *negated(struct pool *pool, const struct expression *value) {
    return make_binary(pool, TERM_SUBTRACT, make_constant(pool, 0), value);
}

// A lower bound is written with its clock on the left.
static void add_bound(struct printer *printer, const struct expression *bound, enum term_kind comparison) {
    static const enum term_kind mirrored[] = {[TERM_EQUAL] = TERM_EQUAL,
                                              [TERM_LESS] = TERM_GREATER,
                                              [TERM_LESS_EQUAL] = TERM_GREATER_EQUAL,
                                              [TERM_GREATER] = TERM_LESS,
                                              [TERM_GREATER_EQUAL] = TERM_LESS_EQUAL};
    const bool is_lower = bound->value == 0;
    text_add(&printer->text, "%s", clock_name(printer, is_lower ? bound->other : bound->value));
    if (!is_lower && bound->other)
        text_add(&printer->text, " - %s", clock_name(printer, bound->other));
    text_add(&printer->text, " %s ", signs[is_lower ? mirrored[comparison] : comparison]);
    add_value(printer, is_lower ? negated(printer->text.pool, bound->a) : bound->a, LEVEL_SUM);
}

// Returns false unless it is a query's test of a location.
static bool add_location_test(struct printer *printer, const struct expression *left, enum term_kind comparison,
                              const struct expression *right) {
    const uint32_t process =
        left->kind == EXPRESSION_VARIABLE ? printer->variables->all.items[left->value].process : NONE;
    if (printer->notation != NOTATION_QUERY || process == NONE || !is_constant(right) || comparison > TERM_UNEQUAL ||
        (uint32_t)right->value >= printer->locations[process].count)
        return false;
    text_add(&printer->text, "%s%s.%s", comparison == TERM_EQUAL ? "" : "not ", printer->processes->items[process],
             printer->locations[process].items[right->value]);
    return true;
}

static void add_comparison(struct printer *printer, const struct expression *left, enum term_kind comparison,
                           const struct expression *right) {
    if (add_location_test(printer, left, comparison, right))
        return;
    add_value(printer, left, LEVEL_SUM);
    text_add(&printer->text, " %s ", signs[comparison]);
    add_value(printer, right, LEVEL_SUM);
}

// TChecker has no "or", and cannot negate an "and".
static void add_connective(struct printer *printer, const struct expression *condition, bool positive,
                           enum level level) {
    const bool is_and = (condition->operation == TERM_AND) == positive;
    const bool is_query = printer->notation == NOTATION_QUERY;
    if (!is_and && printer->notation == NOTATION_TCHECKER) {
        text_add(&printer->text, "(if ");
        add_connective(printer, condition, !positive, LEVEL_ANY);
        text_add(&printer->text, " then 0 else 1) == 1");
        return;
    }
    const enum level own = is_and ? LEVEL_AND : LEVEL_OR;
    add_if(printer, own < level, "(");
    add_condition(printer, condition->a, positive, own);
    text_add(&printer->text, " %s ", is_and ? (is_query ? "and" : "&&") : (is_query ? "or" : "||"));
    add_condition(printer, condition->b, positive, own);
    add_if(printer, own < level, ")");
}

static void add_condition(struct printer *printer, const struct expression *condition, bool positive,
                          enum level level) {
    struct pool *pool = printer->text.pool;
    const enum term_kind operation = condition->operation;
    if (condition->kind == EXPRESSION_NOT)
        add_condition(printer, condition->a, !positive, level);
    else if (condition->kind == EXPRESSION_BOUND)
        add_bound(printer, condition, positive ? operation : term_opposite(operation));
    else if (is_operation(condition, TERM_AND) || is_operation(condition, TERM_OR))
        add_connective(printer, condition, positive, level);
    else if (is_condition(condition))
        add_comparison(printer, condition->a, positive ? operation : term_opposite(operation), condition->b);
    else if (condition->timed)
        add_condition(printer,
                      make_or(pool, make_and(pool, condition->a, condition->b),
                              make_and(pool, make_not(pool, condition->a), condition->c)),
                      positive, level);
    else if (is_constant(condition) && printer->notation != NOTATION_TCHECKER)
        text_add(&printer->text, "%s", (condition->value != 0) == positive ? "true" : "false");
    else
        add_comparison(printer, condition, positive ? TERM_UNEQUAL : TERM_EQUAL, make_constant(pool, 0));
}

void print_value(struct printer *printer, const struct expression *value) {
    add_value(printer, value, LEVEL_ANY);
}

void print_conjunct(struct printer *printer, const struct expression *condition) {
    add_condition(printer, condition, true, LEVEL_AND);
}

void print_condition(struct printer *printer, const struct expression *condition) {
    add_condition(printer, condition, true, LEVEL_ANY);
}

static bool make_equation(struct pool *pool, const struct expression *a, const struct expression *b) {
    return a->kind == EXPRESSION_BOUND && b->kind == EXPRESSION_BOUND && a->operation == TERM_LESS_EQUAL &&
           b->operation == TERM_LESS_EQUAL && a->value == b->other && a->other == b->value &&
           expression_equal(a->a, negated(pool, b->a));
}

void print_conjunction(struct printer *printer, const expression_vector *conjuncts) {
    for (uint32_t i = 0; i < conjuncts->count; i++) {
        add_if(printer, i > 0, " && ");
        if (i + 1 < conjuncts->count && make_equation(printer->text.pool, conjuncts->items[i], conjuncts->items[i + 1]))
            add_bound(printer, conjuncts->items[i++], TERM_EQUAL);
        else
            add_condition(printer, conjuncts->items[i], true, conjuncts->count > 1 ? LEVEL_AND : LEVEL_ANY);
    }
}

// TChecker wants the clock last in a sum.
void print_assignment(struct printer *printer, const struct statement *statement) {
    if (statement->kind == STATEMENT_CLOCK)
        text_add(&printer->text, "%s", clock_name(printer, (int32_t)statement->clock));
    else
        print_value(printer, statement->target);
    text_add(&printer->text, " = ");
    if (!statement->source || !is_false(statement->value))
        add_value(printer, statement->value, LEVEL_SUM);
    if (statement->source)
        text_add(&printer->text, "%s%s", is_false(statement->value) ? "" : " + ",
                 clock_name(printer, (int32_t)statement->source));
}

const char *printer_take(struct printer *printer) {
    const char *text = printer->text.bytes.count ? text_string(&printer->text) : NULL;
    printer->text = (struct text){.pool = printer->text.pool};
    return text;
}
