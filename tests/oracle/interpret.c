// Runs code on a region.
#include "oracle.h"

static int locals[MAX_VARIABLES];

void bind_variable(const struct variable *variable, int value) {
    locals[variable->address - MAX_CELLS] = value;
}

static int fail(struct interpreter *interpreter, struct code *code) {
    if (!interpreter->error)
        interpreter->error = code;
    return 0;
}

static int load(const struct interpreter *interpreter, int address) {
    return address < MAX_CELLS ? interpreter->region->cells[address] : locals[address - MAX_CELLS];
}

static void store(struct interpreter *interpreter, int address, int value) {
    if (interpreter->error)
        return;
    if (address < MAX_CELLS)
        interpreter->region->cells[address] = (int8_t)value;
    else
        locals[address - MAX_CELLS] = value;
}

int address_of(struct interpreter *interpreter, struct code *place) {
    const struct variable *variable = place->variable;
    int address = variable->storage == STORAGE_REFERENCE ? load(interpreter, variable->address) : variable->address;
    if (variable->owner && variable->storage == STORAGE_DECLARED)
        address += variable_size(variable) *
                   (place->parts[1] ? evaluate(interpreter, place->parts[1]) : interpreter->instance);
    if (place->parts[0]) {
        const int index = evaluate(interpreter, place->parts[0]);
        if (index < 0 || index >= variable->length)
            return fail(interpreter, place);
        address += index * element_size(variable);
    }
    return address + (place->value == WHOLE_RECORD ? 0 : place->value);
}

static int read_place(struct interpreter *interpreter, struct code *place) {
    if (place->variable->storage == STORAGE_INSTANCE)
        return interpreter->instance;
    const int address = address_of(interpreter, place);
    return is_clock(place) ? address : load(interpreter, address);
}

static int apply(enum code_kind kind, int left, int right) {
    const int results[] = {(left < right), left <= right, left == right, left >= right, (left > right),
                           left != right,  left + right,  left - right,  (left * right)};
    return results[kind];
}

static int evaluate_binary(struct interpreter *interpreter, struct code *code) {
    const int left = evaluate(interpreter, code->parts[0]);
    const int right = evaluate(interpreter, code->parts[1]);
    if (code->kind < CODE_DIVIDE)
        return apply(code->kind, left, right);
    if (right == 0)
        return fail(interpreter, code);
    return code->kind == CODE_DIVIDE ? left / right : left % right;
}

static bool constraint_holds(struct interpreter *interpreter, struct code *code) {
    const int clock = address_of(interpreter, code->parts[0]);
    const int value = code->parts[1] ? interpreter->region->differences[clock][address_of(interpreter, code->parts[1])]
                                     : doubled_value(interpreter->region, clock);
    return apply((enum code_kind)code->value, value, 2 * evaluate(interpreter, code->parts[2]));
}

static int quantify(struct interpreter *interpreter, struct code *code) {
    int sum = 0;
    for (int value = 0; value < value_count(interpreter->model, code->variable); value++) {
        bind_variable(code->variable, value);
        const int result = evaluate(interpreter, code->parts[0]);
        if (code->kind != CODE_SUM && (result != 0) == (code->kind == CODE_EXISTS))
            return result != 0;
        sum += result;
    }
    return code->kind == CODE_SUM ? sum : code->kind == CODE_FORALL;
}

static int in_range(struct interpreter *interpreter, struct code *code, const struct variable *variable, int value) {
    const int low = variable->sort == SORT_POINTER ? NOBODY : 0;
    const int high = variable->sort == SORT_NUMBER ? MAX_VALUE : interpreter->model->identity_count - 1;
    return value < low || value > high ? fail(interpreter, code) : value;
}

static int call(struct interpreter *interpreter, struct code *code) {
    const struct function *function = code->function;
    int arguments[MAX_PARTS] = {0};
    for (int i = 0; i < function->parameter_count; i++)
        arguments[i] =
            function->parameters[i]->storage == STORAGE_REFERENCE
                ? address_of(interpreter, code->parts[i])
                : in_range(interpreter, code, function->parameters[i], evaluate(interpreter, code->parts[i]));
    for (int i = 0; i < function->parameter_count; i++)
        bind_variable(function->parameters[i], arguments[i]);
    bind_variable(function->local, evaluate(interpreter, function->initialiser));
    evaluate(interpreter, function->body);
    const bool returned = interpreter->returning;
    interpreter->returning = false;
    return returned ? interpreter->result : evaluate(interpreter, function->result);
}

static void assign(struct interpreter *interpreter, struct code *code) {
    struct code *place = code->parts[0];
    struct code *source = code->parts[1];
    const int address = address_of(interpreter, place);
    if (is_clock(place) && is_clock(source)) {
        copy_clock(interpreter->model, interpreter->region, address, address_of(interpreter, source));
    } else if (is_clock(place)) {
        set_clock(interpreter->model, interpreter->region, address, evaluate(interpreter, source));
    } else if (place->value == WHOLE_RECORD) {
        const int from = address_of(interpreter, source);
        for (int field = 0; field < RECORD_FIELDS; field++)
            store(interpreter, address + field, load(interpreter, from + field));
    } else {
        const int value = source ? evaluate(interpreter, source) : load(interpreter, address) + code->value;
        store(interpreter, address, in_range(interpreter, code, place->variable, value));
    }
}

static void loop(struct interpreter *interpreter, struct code *code) {
    for (int value = 0; !interpreter->returning; value++) {
        if (value >=
            (code->parts[1] ? evaluate(interpreter, code->parts[1]) : value_count(interpreter->model, code->variable)))
            return;
        bind_variable(code->variable, value);
        evaluate(interpreter, code->parts[0]);
    }
}

static void execute(struct interpreter *interpreter, struct code *code) {
    if (code->kind == CODE_ASSIGN || code->kind == CODE_INCREMENT) {
        assign(interpreter, code);
    } else if (code->kind == CODE_LOOP) {
        loop(interpreter, code);
    } else if (code->kind == CODE_SEQUENCE) {
        evaluate(interpreter, code->parts[0]);
        evaluate(interpreter, code->parts[1]);
    } else if (code->kind == CODE_RETURN) {
        interpreter->result = evaluate(interpreter, code->parts[0]);
        interpreter->returning = true;
    } else if (!evaluate(interpreter, code->parts[0])) {
        fail(interpreter, code);
    }
}

int evaluate(struct interpreter *interpreter, struct code *code) {
    if (interpreter->error || interpreter->returning)
        return 0;
    if (!code)
        return true;
    struct code *const *parts = code->parts;
    switch (code->kind) {
    case CODE_AND:
        return evaluate(interpreter, parts[0]) && evaluate(interpreter, parts[1]);
    case CODE_OR:
        return evaluate(interpreter, parts[0]) || evaluate(interpreter, parts[1]);
    case CODE_IMPLY:
        return !evaluate(interpreter, parts[0]) || evaluate(interpreter, parts[1]);
    case CODE_NOT:
        return !evaluate(interpreter, parts[0]);
    case CODE_CHOICE:
    case CODE_IF:
        return evaluate(interpreter, parts[evaluate(interpreter, parts[0]) ? 1 : 2]);
    case CODE_CONSTANT:
        return code->value;
    case CODE_PLACE:
        return read_place(interpreter, code);
    case CODE_AT:
        return interpreter->region->locations[code->template->first_process + evaluate(interpreter, parts[0])] ==
               code->value;
    case CODE_CONSTRAINT:
        return constraint_holds(interpreter, code);
    case CODE_FORALL:
    case CODE_EXISTS:
    case CODE_SUM:
        return quantify(interpreter, code);
    case CODE_CALL:
        return call(interpreter, code);
    default:
        if (code->kind <= CODE_REMAINDER)
            return evaluate_binary(interpreter, code);
        execute(interpreter, code);
        return 0;
    }
}
