// The oracle's models and formulas in the product's languages.
#include "oracle.h"

static void print_atom(FILE *file, const struct oracle_model *model, const struct atom *atom) {
    static const char *const signs[] = {"<", "<=", "==", ">=", ">", "!="};
    if (atom->kind == ATOM_LOCATION) {
        fprintf(file, "P%d.l%d", atom->first, atom->constant);
        return;
    }
    if (atom->kind == ATOM_VARIABLE)
        fprintf(file, "v");
    else
        fprintf(file, "%c%d", atom->first < model->clock_count ? 'x' : 'z', atom->first);
    if (atom->kind == ATOM_DIFFERENCE)
        fprintf(file, " - x%d", atom->second);
    fprintf(file, " %s %s%d", signs[atom->relation], atom->plus_variable ? "v + " : "", atom->constant);
}

static void print_guard(FILE *file, const struct oracle_model *model, const struct guard *guard) {
    fprintf(file, "guard ");
    if (guard->atoms[0].kind)
        print_atom(file, model, &guard->atoms[0]);
    else
        fprintf(file, "true");
    for (int i = 1, printed = 0; i < 3; i++) {
        if (guard->atoms[i].kind) {
            fprintf(file, printed++ ? " || " : " && (");
            print_atom(file, model, &guard->atoms[i]);
        }
        fprintf(file, "%s", i == 2 && printed ? ")" : "");
    }
    fprintf(file, "; ");
}

static void print_edge(FILE *file, const struct oracle_model *model, const struct oracle_edge *edge) {
    fprintf(file, "    l%d -> l%d { ", edge->source, edge->target);
    print_guard(file, model, &edge->guard);
    if (edge->channel >= 0)
        fprintf(file, "sync c%d%c; ", edge->channel, edge->sends ? '!' : '?');
    fprintf(file, "assign 0");
    for (int clock = 0; clock < model->clock_count; clock++) {
        if (edge->clock_updates[clock] == COPY_OTHER)
            fprintf(file, ", x%d = x%d", clock, (clock + 1) % model->clock_count);
        else if (edge->clock_updates[clock] != KEEP)
            fprintf(file, ", x%d = %d", clock, edge->clock_updates[clock]);
    }
    if (edge->variable_update == INCREMENT)
        fprintf(file, ", v = (v + 1) %% %d", MAX_VALUE + 1);
    else if (edge->variable_update != KEEP)
        fprintf(file, ", v = %d", edge->variable_update);
    fprintf(file, "; }");
}

static void print_process(FILE *file, const struct oracle_model *model, int index) {
    const struct oracle_process *process = &model->processes[index];
    fprintf(file, "process P%d() {\n", index);
    for (int location = 0; location < process->location_count; location++) {
        fprintf(file, "%s l%d {", location ? "," : "  state", location);
        if (process->invariants[location].kind)
            print_atom(file, model, &process->invariants[location]);
        fprintf(file, "}");
    }
    fprintf(file, ";\n");
    for (int location = 0; location < process->location_count; location++)
        if (process->urgencies[location])
            fprintf(file, "  %s l%d;\n", process->urgencies[location] == 1 ? "urgent" : "commit", location);
    fprintf(file, "  init l0;\n  trans\n");
    for (int edge = 0; edge < process->edge_count; edge++) {
        print_edge(file, model, &process->edges[edge]);
        fprintf(file, edge + 1 < process->edge_count ? ",\n" : ";\n}\n");
    }
}

void print_model(FILE *file, const struct oracle_model *model) {
    fprintf(file, "int[0,%d] v;\nchan low, high;\n", MAX_VALUE);
    for (int clock = 0; clock < model->clock_count; clock++)
        fprintf(file, "clock x%d;\n", clock);
    for (int channel = 0; channel < MAX_CHANNELS; channel++)
        fprintf(file, "%s%schan c%d;\n", model->urgent[channel] ? "urgent " : "",
                model->broadcast[channel] ? "broadcast " : "", channel);
    for (int level = -1; level <= 1; level++) {
        fprintf(file, level < 0 ? "chan priority low" : level ? " < high" : " < default");
        for (int channel = 0; channel < MAX_CHANNELS; channel++)
            if (model->channel_priorities[channel] == level)
                fprintf(file, ", c%d", channel);
    }
    fprintf(file, ";\n");
    for (int process = 0; process < model->process_count; process++)
        print_process(file, model, process);
    fprintf(file, "system P0");
    for (int i = 1; i < model->process_count; i++)
        fprintf(file, "%s P%d", model->processes[i].priority > model->processes[i - 1].priority ? " <" : ",", i);
    fprintf(file, ";\n");
}

static void print_fairness(FILE *file, const struct oracle_model *model, const struct oracle_formula *path, int depth) {
    const struct oracle_formula *conditions[] = {path->often[0], path->often[1], path->finally};
    int printed = 0;
    for (int i = 0; i < 3; i++) {
        if (conditions[i]) {
            fprintf(file, "%s%s ", printed++ ? ", " : "{", i < 2 ? "often" : "finally");
            print_formula(file, model, conditions[i], depth);
        }
    }
    for (int process = 0; process < model->process_count; process++)
        if (path->scheduled >> process & 1)
            fprintf(file, "%sfair P%d", printed++ ? ", " : "{", process);
    fprintf(file, "%s", printed ? "}" : "");
}

// A high end of -2 asks for the tightest bound.
static void print_bound(FILE *file, const struct oracle_formula *path) {
    if (path->high == -2)
        fprintf(file, "[<=?]");
    else if (path->low >= 0 && path->high >= 0)
        fprintf(file, path->low == path->high ? "[==%d]" : "[%d,%d]", path->low, path->high);
    else if (path->low >= 0)
        fprintf(file, "[%s%d]", path->low_strict ? ">" : ">=", path->low);
    else if (path->high >= 0)
        fprintf(file, "[%s%d]", path->high_strict ? "<" : "<=", path->high);
}

void print_formula(FILE *file, const struct oracle_model *model, const struct oracle_formula *formula, int depth) {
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
        print_atom(file, model, &formula->atom);
    if (formula->kind == FREEZE)
        fprintf(file, "z%d.", model->clock_count + depth);
    depth += formula->bounded || formula->kind == FREEZE;
    print_fairness(file, model, formula, depth);
    if (is_until)
        fprintf(file, "[");
    else
        print_bound(file, formula);
    if (formula->left)
        print_formula(file, model, formula->left, depth);
    if (formula->right) {
        fprintf(file, "%s", infixes[formula->kind]);
        print_bound(file, formula);
        print_formula(file, model, formula->right, depth);
    }
    fprintf(file, is_until ? "])" : ")");
}
