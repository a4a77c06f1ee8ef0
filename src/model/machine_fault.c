// The messages for invalid evaluations.
#include "model/machine.h"

static void describe_range(const struct slot *slot, int32_t value, struct diagnostic *diagnostic) {
    diagnostic_set(diagnostic, FAULT_RUNTIME, "%d is outside the range [%d,%d] of %s", value, slot->range.low,
                   slot->range.high, slot->name ? slot->name : "its target");
    diagnostic_hint(diagnostic, "guard the assignment, or declare a wider range");
}

static void describe_arithmetic(enum term_kind kind, struct evaluation_fault fault, struct diagnostic *diagnostic) {
    if ((kind == TERM_DIVIDE || kind == TERM_REMAINDER) && fault.second == 0)
        diagnostic_set(diagnostic, FAULT_RUNTIME, "division of %d by zero", fault.first);
    else if ((kind == TERM_SHIFT_LEFT || kind == TERM_SHIFT_RIGHT) && fault.second < 0)
        diagnostic_set(diagnostic, FAULT_RUNTIME, "shift by the negative count %d", fault.second);
    else
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the result for %d and %d does not fit in 32 bits", fault.first,
                       fault.second);
    diagnostic_hint(diagnostic, "test the operands first");
}

bool evaluation_fault_is_slow(const struct program *program, struct evaluation_fault fault) {
    const enum opcode opcode = program->code.items[fault.instruction].opcode;
    return opcode == OP_REPEAT || opcode == OP_CALL;
}

void evaluation_fault_describe(const struct program *program, struct evaluation_fault fault,
                               struct diagnostic *diagnostic) {
    const struct term *origin = program->origins.items[fault.instruction];
    switch ((enum opcode)program->code.items[fault.instruction].opcode) {
    case OP_SET:
    case OP_STORE:
    case OP_COPY:
        describe_range(&program->slots.items[fault.first], fault.second, diagnostic);
        break;
    case OP_INDEX:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the index %d is outside [%d,%d]", fault.first, origin->low,
                       origin->high);
        diagnostic_hint(diagnostic, "test the index first, or declare a larger array");
        break;
    case OP_REPEAT:
    case OP_CALL:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "one evaluation took more than the limit of %d loop rounds and calls",
                       MOST_EVALUATION_STEPS);
        diagnostic_hint(diagnostic, "look for a loop that never ends");
        break;
    case OP_NO_RESULT:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the function ended without returning a value");
        diagnostic_hint(diagnostic, "add a return statement on every path");
        break;
    case OP_CONSTRAIN:
    case OP_CLOCK_SET:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "%d cannot be used with a clock", fault.first);
        diagnostic_hint(diagnostic, "clocks are set to, and compared with, values from 0 to %d",
                        LARGEST_CLOCK_CONSTANT);
        break;
    default:
        describe_arithmetic(origin->kind, fault, diagnostic);
    }
    span_locate(origin->span, diagnostic);
}
