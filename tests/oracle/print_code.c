// The oracle's code in UPPAAL's language, with all its parentheses.
#include "model.h"

static const char *const signs[] = {"<", "<=", "==", ">=", ">", "!=", "+", "-", "*", "/", "%", "&&", "||", "imply"};

const char *type_name(const struct variable *variable) {
    static const char *const names[] = {"number_t", "id_t", "pointer_t", "clock", "chan"};
    return variable->is_record ? "record_t" : names[variable->sort];
}

void print_declarator(FILE *file, const struct variable *variable) {
    const bool is_reference = variable->storage == STORAGE_REFERENCE || variable->storage == STORAGE_ALIAS;
    fprintf(file, "%s%s%s%s%s %s%s", variable->is_constant ? "const " : "", variable->is_meta ? "meta " : "",
            variable->urgent ? "urgent " : "", variable->broadcast ? "broadcast " : "", type_name(variable),
            is_reference ? "&" : "", variable->name);
    if (variable->length)
        fprintf(file, variable->by_identity ? "[id_t]" : "[%d]", variable->length);
}

static void print_between(FILE *file, const char *before, const struct code *code, const char *after) {
    if (!code)
        return;
    fputs(before, file);
    print_expression(file, code);
    fputs(after, file);
}

static void print_instance(FILE *file, const struct template *template, const struct code *instance) {
    fputs(template->name, file);
    if (template->instance_count > 1)
        print_between(file, "(", instance, ")");
    fputs(".", file);
}

static void print_place(FILE *file, const struct code *place) {
    if (place->parts[1])
        print_instance(file, place->variable->owner, place->parts[1]);
    fputs(place->variable->name, file);
    print_between(file, "[", place->parts[0], "]");
    if (place->variable->is_record && place->value != WHOLE_RECORD)
        fprintf(file, ".f%d", place->value);
}

static void print_compound(FILE *file, const struct code *code) {
    static const char *const quantifiers[] = {"forall", "exists", "sum"};
    struct code *const *parts = code->parts;
    if (code->kind <= CODE_IMPLY) {
        print_expression(file, parts[0]);
        fprintf(file, " %s", signs[code->kind]);
        print_between(file, " ", parts[1], "");
    } else if (code->kind == CODE_NOT) {
        print_between(file, "!", parts[0], "");
    } else if (code->kind == CODE_CHOICE) {
        print_expression(file, parts[0]);
        print_between(file, " ? ", parts[1], " : ");
        print_expression(file, parts[2]);
    } else if (code->kind == CODE_CONSTRAINT) {
        print_expression(file, parts[0]);
        print_between(file, " - ", parts[1], "");
        fprintf(file, " %s ", signs[code->value]);
        print_expression(file, parts[2]);
    } else {
        fprintf(file, "%s (%s : %s) ", quantifiers[code->kind - CODE_FORALL], code->variable->name,
                type_name(code->variable));
        print_expression(file, parts[0]);
    }
}

void print_expression(FILE *file, const struct code *code) {
    if (!code) {
        fputs("true", file);
    } else if (code->kind == CODE_CONSTANT) {
        fprintf(file, "%d", code->value);
    } else if (code->kind == CODE_PLACE) {
        print_place(file, code);
    } else if (code->kind == CODE_AT) {
        print_instance(file, code->template, code->parts[0]);
        fprintf(file, "l%d", code->value);
    } else if (code->kind == CODE_CALL) {
        fprintf(file, "%s(", code->function->name);
        for (int i = 0; i < code->function->parameter_count; i++)
            print_between(file, i ? ", " : "", code->parts[i], "");
        fputs(")", file);
    } else {
        fputs("(", file);
        print_compound(file, code);
        fputs(")", file);
    }
}

void print_update(FILE *file, const struct code *code) {
    if (code && code->kind == CODE_SEQUENCE) {
        print_update(file, code->parts[0]);
        fputs(", ", file);
        print_update(file, code->parts[1]);
    } else if (code && code->kind == CODE_ASSIGN) {
        print_expression(file, code->parts[0]);
        print_between(file, " = ", code->parts[1], "");
    } else if (code && code->kind == CODE_INCREMENT) {
        print_between(file, "", code->parts[0], code->value > 0 ? "++" : " -= 1");
    } else {
        print_expression(file, code);
    }
}

static void print_statement(FILE *file, const struct code *code);

static void print_loop(FILE *file, const struct code *code) {
    const char *name = code->variable->name;
    if (code->value == LOOP_OVER_TYPE) {
        fprintf(file, "for (%s : %s) { ", name, type_name(code->variable));
        print_statement(file, code->parts[0]);
        fputs("} ", file);
        return;
    }
    fprintf(file, "{ int %s = 0; %s%s < ", name, code->value == LOOP_FOR ? "for (0; " : "while (", name);
    print_expression(file, code->parts[1]);
    fprintf(file, code->value == LOOP_FOR ? "; %s++) { " : ") { ", name);
    print_statement(file, code->parts[0]);
    fprintf(file, code->value == LOOP_FOR ? "} } " : "%s++; } } ", name);
}

static void print_statement(FILE *file, const struct code *code) {
    if (!code)
        return;
    if (code->kind == CODE_SEQUENCE) {
        print_statement(file, code->parts[0]);
        print_statement(file, code->parts[1]);
    } else if (code->kind == CODE_IF) {
        print_between(file, "if (", code->parts[0], ") { ");
        print_statement(file, code->parts[1]);
        fputs(code->parts[2] ? "} else { " : "", file);
        print_statement(file, code->parts[2]);
        fputs("} ", file);
    } else if (code->kind == CODE_LOOP) {
        print_loop(file, code);
    } else if (code->kind == CODE_ASSERT) {
        print_between(file, "assert(", code->parts[0], "); ");
    } else if (code->kind == CODE_RETURN) {
        fputs("return", file);
        print_between(file, " ", code->parts[0], "");
        fputs("; ", file);
    } else {
        print_update(file, code);
        fputs("; ", file);
    }
}

void print_function(FILE *file, const struct function *function) {
    fprintf(file, "%s %s(", function->is_pure ? "number_t" : "void", function->name);
    for (int i = 0; i < function->parameter_count; i++) {
        fputs(i ? ", " : "", file);
        print_declarator(file, function->parameters[i]);
    }
    fputs(") { ", file);
    print_declarator(file, function->local);
    print_between(file, " = ", function->initialiser, "; ");
    print_statement(file, function->body);
    print_between(file, "return ", function->result, "; ");
    fputs("}\n", file);
}
