// The oracle's models and questions in the product's languages.
#include "model.h"

static void print_cells(FILE *file, const int8_t *cells, int count, int group, bool braces) {
    fputs(braces ? "{" : "", file);
    for (int i = 0; i < count; i++) {
        fputs(i ? ", " : "", file);
        if (group > 1)
            print_cells(file, cells + i * group, group, 1, true);
        else
            fprintf(file, "%d", cells[i]);
    }
    fputs(braces ? "}" : "", file);
}

static void print_declarations(FILE *file, const struct oracle_model *model, const struct template *owner) {
    for (const struct variable *item = model->variables; item < model->variables + model->variable_count; item++) {
        if (item->storage != STORAGE_DECLARED || item->owner != owner || item->omitted)
            continue;
        fputs(owner ? "  " : "", file);
        print_declarator(file, item);
        if (item->sort < SORT_CLOCK) {
            fputs(" = ", file);
            print_cells(file, model->initial_cells + item->address, item->length ? item->length : 1, element_size(item),
                        item->length);
        } else if (item->sort == SORT_CLOCK && model->initial_clocks[item->address]) {
            fprintf(file, " = %d", model->initial_clocks[item->address]);
        }
        fputs(";\n", file);
    }
}

static void print_label(FILE *file, const char *keyword, const struct code *code, const char *after) {
    if (!code)
        return;
    fprintf(file, "%s ", keyword);
    print_update(file, code);
    fprintf(file, "%s; ", after);
}

static void print_edge(FILE *file, const struct oracle_edge *edge, int index) {
    if (edge->branch_count > 1)
        fprintf(file, "    l%d -> b%d { ", edge->source, index);
    else
        fprintf(file, "    l%d -> l%d { ", edge->source, edge->branches[0].target);
    if (edge->selected)
        fprintf(file, "select %s : %s; ", edge->selected->name, type_name(edge->selected));
    print_label(file, "guard", edge->guard, "");
    print_label(file, "sync", edge->channel, edge->sends ? "!" : "?");
    print_label(file, "assign", edge->update, "");
    for (int i = 0; edge->branch_count > 1 && i < edge->branch_count; i++) {
        fprintf(file, "},\n    b%d -> l%d { ", index, edge->branches[i].target);
        print_label(file, "assign", edge->branches[i].update, "");
        print_label(file, "probability", edge->branches[i].weight, "");
    }
    fputs("}", file);
}

static const struct variable *parameter_of(const struct oracle_model *model, const struct template *template) {
    for (const struct variable *item = model->variables; item < model->variables + model->variable_count; item++)
        if (item->owner == template && item->storage != STORAGE_DECLARED && !item->omitted)
            return item;
    return NULL;
}

static void print_locations(FILE *file, const struct template *template) {
    for (int location = 0; location < template->location_count; location++) {
        fprintf(file, "%s l%d", location ? "," : "  state", location);
        if (template->invariants[location]) {
            fputs(" {", file);
            print_expression(file, template->invariants[location]);
            fputs("}", file);
        }
    }
    for (int i = 0, printed = 0; i < template->edge_count; i++)
        if (template->edges[i].branch_count > 1 && !template->edges[i].omitted)
            fprintf(file, "%s b%d", printed++ ? "," : ";\n  branchpoint", i);
    fputs(";\n", file);
    for (int location = 0; location < template->location_count; location++)
        if (template->kinds[location] != LOCATION_ORDINARY)
            fprintf(file, "  %s l%d;\n", template->kinds[location] == LOCATION_URGENT ? "urgent" : "commit", location);
}

static void print_template(FILE *file, const struct oracle_model *model, const struct template *template) {
    const struct variable *parameter = parameter_of(model, template);
    const bool has_alias = parameter && parameter->storage == STORAGE_ALIAS;
    fprintf(file, "process %s%s(", template->name, has_alias ? "_template" : "");
    if (parameter)
        print_declarator(file, parameter);
    fputs(") {\n", file);
    print_declarations(file, model, template);
    print_locations(file, template);
    fputs("  init l0", file);
    for (int i = 0, printed = 0; i < template->edge_count; i++) {
        if (template->edges[i].omitted)
            continue;
        fputs(printed++ ? ",\n" : ";\n  trans\n", file);
        print_edge(file, &template->edges[i], i);
    }
    fputs(";\n}\n", file);
    if (has_alias) {
        fprintf(file, "%s = %s_template(", template->name, template->name);
        print_expression(file, parameter->argument);
        fputs(");\n", file);
    }
}

static void print_priorities(FILE *file, const struct oracle_model *model) {
    const struct variable *end = model->variables + model->variable_count;
    bool any = false;
    for (const struct variable *item = model->variables; item < end; item++)
        any |= item->priority && !item->omitted;
    for (int level = -1; any && level <= 1; level++) {
        fputs(level < 0 ? "chan low, high;\nchan priority low" : level ? " < high" : " < default", file);
        for (const struct variable *item = model->variables; item < end; item++)
            if (item->sort == SORT_CHANNEL && item->priority == level && !item->omitted)
                fprintf(file, ", %s", item->name);
    }
    fputs(any ? ";\n" : "", file);
}

void print_model(FILE *file, const struct oracle_model *model) {
    fprintf(file, "typedef int[0,%d] number_t;\ntypedef struct { number_t f0; number_t f1; } record_t;\n", MAX_VALUE);
    if (model->identity_count)
        fprintf(file, "typedef int[0,%d] id_t;\ntypedef int[%d,%d] pointer_t;\n", model->identity_count - 1, NOBODY,
                model->identity_count - 1);
    print_declarations(file, model, NULL);
    print_priorities(file, model);
    for (int i = 0; i < model->function_count; i++)
        if (!model->functions[i].omitted)
            print_function(file, &model->functions[i]);
    for (int i = 0; i < model->template_count; i++)
        print_template(file, model, &model->templates[i]);
    fprintf(file, "system %s", model->templates[0].name);
    for (const struct template *next = model->templates + 1; next < model->templates + model->template_count; next++)
        fprintf(file, "%s %s", next->priority > next[-1].priority ? " <" : ",", next->name);
    fputs(";\n", file);
}

static void print_formula(FILE *file, const struct oracle_model *model, const struct oracle_formula *formula);

static void print_fairness(FILE *file, const struct oracle_model *model, const struct oracle_formula *path) {
    const struct oracle_formula *conditions[] = {path->often[0], path->often[1], path->finally};
    int printed = 0;
    for (int i = 0; i < 3; i++) {
        if (conditions[i]) {
            fprintf(file, "%s%s ", printed++ ? ", " : "{", i < 2 ? "often" : "finally");
            print_formula(file, model, conditions[i]);
        }
    }
    const bool all = path->scheduled == (1U << model->process_count) - 1;
    if (all)
        fprintf(file, "%sfair all", printed++ ? ", " : "{");
    for (int process = 0; !all && process < model->process_count; process++) {
        const struct template *template = model->template_of[process];
        if (path->scheduled >> process & 1)
            fprintf(file, template->instance_count > 1 ? "%sfair %s(%d)" : "%sfair %s", printed++ ? ", " : "{",
                    template->name, process - template->first_process);
    }
    fprintf(file, "%s", printed ? "}" : "");
}

static void print_bound(FILE *file, const struct oracle_formula *path) {
    if (path->high == TIGHTEST_BOUND)
        fprintf(file, "[<=?]");
    else if (path->low >= 0 && path->high >= 0)
        fprintf(file, path->low == path->high ? "[==%d]" : "[%d,%d]", path->low, path->high);
    else if (path->low >= 0)
        fprintf(file, "[%s%d]", path->low_strict ? ">" : ">=", path->low);
    else if (path->high >= 0)
        fprintf(file, "[%s%d]", path->high_strict ? "<" : "<=", path->high);
}

static void print_formula(FILE *file, const struct oracle_model *model, const struct oracle_formula *formula) {
    static const char *const prefixes[] = {[DEADLOCK] = "deadlock",
                                           [NOT] = "not",
                                           [EF] = "EF",
                                           [AG] = "AG",
                                           [AF] = "AF",
                                           [EG] = "EG",
                                           [EU] = "E",
                                           [AU] = "A",
                                           [MAYBE_ALWAYS] = "E[]",
                                           [INEVITABLY] = "A<>",
                                           [LEADS_TO] = NULL};
    static const char *const infixes[] = {
        [AND] = " and ", [OR] = " or ", [IMPLY] = " imply ", [EU] = " U", [AU] = " U", [LEADS_TO] = " --> "};
    const bool is_until = formula->kind == EU || formula->kind == AU;
    fprintf(file, "(%s", prefixes[formula->kind] ? prefixes[formula->kind] : "");
    if (formula->kind == ATOM)
        print_expression(file, formula->atom);
    if (formula->kind == FREEZE)
        fprintf(file, "%s.", formula->clock->name);
    print_fairness(file, model, formula);
    if (is_until)
        fprintf(file, "[");
    else
        print_bound(file, formula);
    if (formula->left)
        print_formula(file, model, formula->left);
    if (formula->right) {
        fprintf(file, "%s", infixes[formula->kind]);
        print_bound(file, formula);
        print_formula(file, model, formula->right);
    }
    fprintf(file, is_until ? "])" : ")");
}

void print_question(FILE *file, const struct oracle_model *model, const struct question *question) {
    static const char *const keywords[] = {
        [QUESTION_SUPREMUM] = "sup", [QUESTION_INFIMUM] = "inf", [QUESTION_INTERVALS] = "bounds"};
    if (question->measure)
        fprintf(file, "%s{", keywords[question->kind]);
    print_formula(file, model, question->formula);
    if (question->measure) {
        fputs("}: ", file);
        print_expression(file, question->measure);
    }
}
