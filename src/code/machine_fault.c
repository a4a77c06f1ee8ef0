// The messages for invalid evaluations.
#include "code/machine.h"

#include "code/real_functions.h"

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
    else if (kind == TERM_POWER && fault.second < 0)
        diagnostic_set(diagnostic, FAULT_RUNTIME, "an integer is raised to the negative power %d", fault.second);
    else
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the result for %d and %d does not fit in 32 bits", fault.first,
                       fault.second);
    diagnostic_hint(diagnostic, "test the operands first");
}

static double real_of(struct evaluation_fault fault) {
    return real_from_slots((const int32_t[]){fault.first, fault.second});
}

// Completes "symbolic queries do not support", or is NULL for an error in the model.
static const char *missing_feature(const struct program *program, struct evaluation_fault fault) {
    const struct term *origin = program->origins.items[fault.instruction];
    switch (origin->kind) {
    case TERM_UNSUPPORTED:
        return origin->feature;
    case TERM_CLOCK_BOUND:
        return origin->c->real ? "comparing a clock with a floating-point value" : NULL;
    case TERM_CLOCK_SET:
        return origin->c->real ? "setting a clock to a floating-point value" : NULL;
    case TERM_CLOCK_RATE:
        return fault.second ? "two different rates for one clock" : "clock rates other than 0 and 1";
    case TERM_TO_INTEGER:
        return real_is_unknown(real_of(fault)) ? "a value that depends on a random number or on the value of a clock"
                                               : NULL;
    default:
        return NULL;
    }
}

bool evaluation_fault_is_unsupported(const struct program *program, struct evaluation_fault fault) {
    return missing_feature(program, fault);
}

static void describe_failure(const struct term *origin, struct diagnostic *diagnostic) {
    if (origin->kind == TERM_ASSERT) {
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the assertion does not hold");
        diagnostic_hint(diagnostic, "replay the trace to see the values");
    } else {
        diagnostic_set(diagnostic, FAULT_RUNTIME, "the function ended without returning a value");
        diagnostic_hint(diagnostic, "add a return statement on every path");
    }
}

bool evaluation_fault_is_slow(const struct program *program, struct evaluation_fault fault) {
    const enum opcode opcode = program->code.items[fault.instruction].opcode;
    return opcode == OP_REPEAT || opcode == OP_CALL;
}

static void describe_error(const struct program *program, struct evaluation_fault fault,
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
    case OP_TO_INTEGER:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "%g does not fit in an integer", real_of(fault));
        diagnostic_hint(diagnostic, "test the value first");
        break;
    case OP_REAL_FUNCTION:
        diagnostic_set(diagnostic, FAULT_RUNTIME, "%s() has no distribution for these arguments",
                       real_function_at((uint32_t)origin->value)->name);
        diagnostic_hint(diagnostic, "a shape or scale must be positive, and the ends of a range in order");
        break;
    case OP_FAULT:
        describe_failure(origin, diagnostic);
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
}

void evaluation_fault_describe(const struct program *program, struct evaluation_fault fault,
                               struct diagnostic *diagnostic) {
    const char *feature = missing_feature(program, fault);
    if (feature) {
        diagnostic_set(diagnostic, FAULT_UNSUPPORTED, "symbolic queries do not support %s", feature);
        diagnostic_hint(diagnostic, "the search has to evaluate this; use integers and clock constraints in its place");
    } else {
        describe_error(program, fault, diagnostic);
    }
    span_locate(program->origins.items[fault.instruction]->span, diagnostic);
}

void machine_describe_fault(const struct machine *machine, struct diagnostic *diagnostic) {
    const char *feature = missing_feature(machine->program, machine->fault);
    evaluation_fault_describe(machine->program, machine->fault, diagnostic);
    if (!feature || !machine->concrete)
        return;
    diagnostic_set(diagnostic, FAULT_UNSUPPORTED, "statistical queries do not support %s", feature);
    diagnostic_hint(diagnostic, "a run has to evaluate this");
    span_locate(machine->program->origins.items[machine->fault.instruction]->span, diagnostic);
}
