// Makes a failing case small. Each change keeps numbers in their range and invariants convex.
#include "judge.h"

#include <string.h>

enum { MOST_REGIONS = 30000, MOST_TRIES = 1500 };

struct shrinker {
    struct oracle_model *model;
    struct question *question;
    struct setting setting;
    struct expectation *expectation;
    struct reply *reply;
    enum complaint complaint;
    int tries;
    bool changed;
};

// What is omitted from the text stays in the oracle's model, so a text that still names it does not load.
static bool still_fails(struct shrinker *shrinker) {
    static char text[TEXT_SIZE];
    struct reply reply = {0};
    write_model(text, shrinker->model);
    struct product *product = shrinker->tries++ < MOST_TRIES ? product_load(text, reply.text) : NULL;
    struct region_graph *graph = product ? build_graph(shrinker->model, MOST_REGIONS, false) : NULL;
    struct expectation expectation;
    if (graph) {
        expectation = expect(shrinker->model, graph, shrinker->question);
        write_question(text, shrinker->model, shrinker->question);
        reply = product_ask(product, text, shrinker->setting);
    }
    const bool fails = graph && judge(shrinker->model, shrinker->question, &expectation, &reply) == shrinker->complaint;
    if (fails) {
        *shrinker->expectation = expectation;
        *shrinker->reply = reply;
    }
    free_graph(graph);
    product_free(product);
    shrinker->changed |= fails;
    return fails;
}

// Overwrites a field, and puts it back unless the case still fails.
static bool try_value(struct shrinker *shrinker, void *field, const void *value, size_t size) {
    char old[sizeof(void *)];
    if (memcmp(field, value, size) == 0)
        return false;
    memcpy(old, field, size);
    memmove(field, value, size);
    if (still_fails(shrinker))
        return true;
    memcpy(field, old, size);
    return false;
}

#define TRY(shrinker, field, type, value) try_value(shrinker, &(field), &(type){value}, sizeof(type))

static void shrink_code(struct shrinker *shrinker, struct code **slot, bool optional) {
    struct code *code = *slot;
    if (!code || (optional && TRY(shrinker, *slot, struct code *, NULL)))
        return;
    const bool branches = code->kind == CODE_CHOICE || code->kind == CODE_IF;
    const bool joins = code->kind == CODE_SEQUENCE || (code->kind >= CODE_AND && code->kind <= CODE_IMPLY);
    if (code->harmless && TRY(shrinker, *slot, struct code *, code->harmless))
        return;
    for (int i = branches ? 1 : 0; (joins || branches) && i < MAX_PARTS; i++) {
        if (code->parts[i] && TRY(shrinker, *slot, struct code *, code->parts[i])) {
            shrink_code(shrinker, slot, false);
            return;
        }
    }
    for (int i = 0; i < MAX_PARTS; i++)
        shrink_code(shrinker, &code->parts[i], (code->kind == CODE_IF && i > 0) || (code->kind == CODE_LOOP && i == 0));
}

// A bound or FREEZE is never taken out, since the clocks inside are numbered after it.
static void shrink_formula(struct shrinker *shrinker, struct oracle_formula **slot, bool keeps_shape) {
    struct oracle_formula *formula = *slot;
    if (!formula)
        return;
    struct oracle_formula **operands[] = {&formula->left, &formula->right};
    struct oracle_formula **conditions[] = {&formula->often[0], &formula->often[1], &formula->finally};
    for (int i = 0; i < 2 && !keeps_shape && !formula->bounded && formula->kind != FREEZE; i++) {
        if (*operands[i] && TRY(shrinker, *slot, struct oracle_formula *, *operands[i])) {
            shrink_formula(shrinker, slot, false);
            return;
        }
    }
    TRY(shrinker, formula->scheduled, unsigned, 0);
    for (int i = 0; i < 3; i++)
        if (!TRY(shrinker, *conditions[i], struct oracle_formula *, NULL))
            shrink_formula(shrinker, conditions[i], false);
    for (int i = 0; i < 2; i++)
        shrink_formula(shrinker, operands[i], keeps_shape);
    shrink_code(shrinker, &formula->atom, true);
}

static void shrink_edge(struct shrinker *shrinker, struct oracle_edge *edge) {
    shrink_code(shrinker, &edge->guard, true);
    shrink_code(shrinker, &edge->update, true);
    shrink_code(shrinker, &edge->channel, true);
    TRY(shrinker, edge->selected, const struct variable *, NULL);
    for (int i = 0; i < edge->branch_count; i++) {
        shrink_code(shrinker, &edge->branches[i].update, true);
        shrink_code(shrinker, &edge->branches[i].weight, true);
    }
    if (!edge->branches[0].update)
        TRY(shrinker, edge->branch_count, int, 1);
}

static void shrink_template(struct shrinker *shrinker, struct template *template) {
    for (int i = 0; i < template->edge_count; i++)
        TRY(shrinker, template->edges[i].omitted, bool, true);
    for (int i = 0; i < template->edge_count; i++)
        if (!template->edges[i].omitted)
            shrink_edge(shrinker, &template->edges[i]);
    for (int i = 0; i < template->location_count; i++) {
        shrink_code(shrinker, &template->invariants[i], true);
        TRY(shrinker, template->kinds[i], enum location_kind, LOCATION_ORDINARY);
    }
}

static void shrink_declarations(struct shrinker *shrinker) {
    struct oracle_model *model = shrinker->model;
    for (int i = model->function_count; i-- > 0;) {
        struct function *function = &model->functions[i];
        if (!function->omitted && !TRY(shrinker, function->omitted, bool, true))
            shrink_code(shrinker, &function->body, true);
    }
    for (int i = model->variable_count; i-- > 0;) {
        struct variable *variable = &model->variables[i];
        TRY(shrinker, variable->priority, int, 0);
        if (variable->storage == STORAGE_DECLARED || variable->storage == STORAGE_ALIAS)
            TRY(shrinker, variable->omitted, bool, true);
    }
}

bool shrink(struct oracle_model *model, struct question *question, struct setting setting,
            struct expectation *expectation, struct reply *reply) {
    struct shrinker shrinker = {model,       question, setting,
                                expectation, reply,    .complaint = judge(model, question, expectation, reply)};
    if (!still_fails(&shrinker))
        return false;
    // Omitting a name would bring back any refusal, and each try of an undecided query takes all its time.
    while (shrinker.changed && shrinker.complaint < COMPLAINT_REFUSED) {
        shrinker.changed = false;
        shrink_formula(&shrinker, &question->formula, question->kind == QUESTION_TIGHTEST);
        for (int i = 0; i < model->template_count; i++)
            shrink_template(&shrinker, &model->templates[i]);
        shrink_declarations(&shrinker);
    }
    return true;
}
