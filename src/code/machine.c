#include "code/machine.h"

#include "code/arithmetic.h"
#include "code/real_functions.h"

#include <math.h>

enum { STEPS_PER_POLL = 1 << 16 };

// Translating takes about as long as a round does for each instruction, and some system calls.
enum { LEAST_WAIT = 4000, WAIT_FOR_EACH_INSTRUCTION = 4 };

void machine_init(struct machine *machine, struct pool *pool, const struct program *program) {
    *machine = (struct machine){.pool = pool, .program = program, .alternatives = {.pool = pool}};
    machine_catch_up(machine);
}

void machine_catch_up(struct machine *machine) {
    const struct program *program = machine->program;
    RESERVE(machine->pool, &machine->memory, program->slots.count - machine->memory.count);
    for (uint32_t slot = machine->memory.count; slot < program->slots.count; slot++) {
        PUSH(machine->pool, &machine->memory, program->slots.items[slot].initial);
        // Only the state is worth restoring.
        PUSH(machine->pool, &machine->journalled, program->slots.items[slot].storage != STORAGE_STATE);
    }
}

void machine_write(struct machine *machine, uint32_t slot, int32_t value) {
    if (!machine->journalled.items[slot]) {
        PUSH(machine->pool, &machine->journal, (struct overwritten){slot, machine->memory.items[slot]});
        machine->journalled.items[slot] = true;
    }
    machine->memory.items[slot] = value;
}

void machine_undo(struct machine *machine) {
    FOR_EACH (old, &machine->journal) {
        machine->memory.items[old->slot] = old->value;
        machine->journalled.items[old->slot] = false;
    }
    machine->journal.count = 0;
    machine->updates.count = 0;
}

static enum outcome fault(struct machine *machine, const struct instruction *at, int32_t first, int32_t second) {
    machine->fault = (struct evaluation_fault){(uint32_t)(at - machine->program->code.items), first, second};
    return OUTCOME_FAULT;
}

static inline enum outcome store(struct machine *machine, const struct instruction *at, uint32_t slot, int32_t value) {
    const struct range range = machine->program->slots.items[slot].range;
    if (value < range.low || value > range.high)
        return machine->program->range_disables ? OUTCOME_FALSE : fault(machine, at, (int32_t)slot, value);
    machine_write(machine, slot, value);
    return OUTCOME_TRUE;
}

// Most copies go to a function's own slots, which need no journal.
static enum outcome copy(struct machine *machine, const struct instruction *at) {
    int32_t *memory = machine->memory.items;
    const struct slot *slots = machine->program->slots.items;
    const bool *journalled = machine->journalled.items;
    const uint32_t from = (uint32_t)memory[at->b];
    const uint32_t first = (uint32_t)memory[at->a];
    for (uint32_t i = 0, count = at->c; i < count; i++) {
        const uint32_t to = first + i;
        const int32_t value = memory[from + i];
        if (value < slots[to].range.low || value > slots[to].range.high)
            return store(machine, at, to, value);
        if (journalled[to])
            memory[to] = value;
        else
            machine_write(machine, to, value);
    }
    return OUTCOME_TRUE;
}

static inline enum outcome calculate(struct machine *machine, const struct instruction *at, enum term_kind kind) {
    int32_t *memory = machine->memory.items;
    const int32_t left = memory[at->b];
    const int32_t right = memory[at->c];
    return arithmetic_apply(kind, left, right, &memory[at->a]) ? OUTCOME_TRUE : fault(machine, at, left, right);
}

static inline enum outcome index_array(struct machine *machine, const struct instruction *at) {
    int32_t *memory = machine->memory.items;
    const int32_t index = memory[at->c];
    if (index < (int32_t)at[1].a || index > (int32_t)at[1].b)
        return fault(machine, at, index, 0);
    memory[at->a] = memory[at->b] + (index - (int32_t)at[1].a) * (int32_t)at[1].c;
    return OUTCOME_TRUE;
}

static void check_guess(const struct machine *machine, const struct instruction *at, int32_t bound) {
    const struct program *program = machine->program;
    if (program->guess && program->guess->magnitudes.count &&
        !term_is_constant(program->origins.items[at - program->code.items]->c) &&
        !difference_is_guessed(program->guess, bound))
        difference_miss(machine->pool, program->guess, bound);
}

static enum outcome constrain(struct machine *machine, const struct instruction *at) {
    const int32_t *memory = machine->memory.items;
    const int32_t bound = memory[at->c];
    if (bound > LARGEST_CLOCK_CONSTANT || bound < -LARGEST_CLOCK_CONSTANT)
        return fault(machine, at, bound, 0);
    if (memory[at->a] && memory[at->b])
        check_guess(machine, at, bound);
    PUSH(machine->pool, &machine->constraints,
         constraint_make((uint32_t)memory[at->a], (uint32_t)memory[at->b], bound_make(bound, at->detail)));
    const bool possible = !machine->alternatives.choices_made ||
                          alternatives_constrain(&machine->alternatives, LAST(&machine->constraints));
    return possible ? OUTCOME_TRUE : OUTCOME_FALSE;
}

static enum outcome set_clock(struct machine *machine, const struct instruction *at) {
    const int32_t *memory = machine->memory.items;
    struct clock_update update = {(uint32_t)memory[at->a], (uint32_t)memory[at->b], memory[at->c]};
    if (machine->concrete) {
        concrete_set_clock(machine->pool, machine->concrete, update.clock, update.source, update.offset);
        return OUTCOME_TRUE;
    }
    if (update.offset < 0 || update.offset > LARGEST_CLOCK_CONSTANT)
        return fault(machine, at, update.offset, 0);
    const uint32_t source = update.source;
    struct clock_update *replaced = NULL;
    FOR_EACH (earlier, &machine->updates) {
        if (earlier->clock == source && !at->detail)
            update = (struct clock_update){update.clock, earlier->source, update.offset + earlier->offset};
        if (earlier->clock == update.clock)
            replaced = earlier;
    }
    if (update.offset > LARGEST_CLOCK_CONSTANT)
        return fault(machine, at, update.offset, 0);
    if (replaced && at->detail && (replaced->source != update.source || replaced->offset != update.offset))
        return OUTCOME_FALSE;
    if (replaced)
        *replaced = update;
    else
        PUSH(machine->pool, &machine->updates, update);
    return OUTCOME_TRUE;
}

static int32_t old_value(const struct machine *machine, int32_t slot) {
    FOR_EACH (old, &machine->journal)
        if (old->slot == (uint32_t)slot)
            return old->value;
    return machine->memory.items[slot];
}

static enum outcome set_clock_to_real(struct machine *machine, const struct instruction *at) {
    const int32_t *memory = machine->memory.items;
    const bool *tested = machine->program->tested_clocks;
    if (!machine->concrete)
        return tested && !tested[memory[at->a]] ? OUTCOME_TRUE : fault(machine, at, 0, 0);
    concrete_set_clock(machine->pool, machine->concrete, (uint32_t)memory[at->a], (uint32_t)memory[at->b],
                       real_from_slots(memory + at->c));
    return OUTCOME_TRUE;
}

static enum outcome constrain_by_real(struct machine *machine, const struct instruction *at) {
    const int32_t *memory = machine->memory.items;
    if (!machine->concrete)
        return fault(machine, at, 0, 0);
    PUSH(machine->pool, &machine->concrete->constraints,
         (struct real_constraint){(uint32_t)memory[at->a], (uint32_t)memory[at->b], at->detail,
                                  real_from_slots(memory + at->c)});
    return OUTCOME_TRUE;
}

static double read_clock(struct machine *machine, uint32_t clock) {
    struct concrete *concrete = machine->concrete;
    if (!concrete)
        return real_unknown();
    concrete->reads_clock = true;
    concrete->reads_running_clock |= concrete->clocks[clock].rate != 0 || concrete->clocks[clock].integrated;
    return concrete_clock(concrete, clock) / concrete->ticks_in_unit;
}

static enum outcome apply_function(struct machine *machine, const struct instruction *at) {
    struct concrete *concrete = machine->concrete;
    const struct real_function *function = real_function_at(at->detail);
    double operands[3];
    memcpy(operands, machine->memory.items + at->b, sizeof operands);
    const bool draws = concrete && function->result == RESULT_RANDOM;
    const double value =
        draws ? function->sampler(&concrete->generator, operands) : real_function_apply(at->detail, operands);
    if (concrete && at->detail >= REAL_EQUAL && at->detail <= REAL_GREATER_EQUAL)
        concrete_sign(concrete, (operands[0] > operands[1]) - (operands[0] < operands[1]));
    real_to_slots(value, machine->memory.items + at->a);
    return draws && isnan(value) ? fault(machine, at, 0, 0) : OUTCOME_TRUE;
}

static void set_rate(struct machine *machine, const struct instruction *at) {
    const int32_t *memory = machine->memory.items;
    PUSH(machine->pool, &machine->rates,
         (struct clock_rate){(uint32_t)memory[at->a], at->detail ? RATE_REAL : memory[at->b],
                             (uint32_t)(at - machine->program->code.items)});
}

static enum outcome truncate_real(struct machine *machine, const struct instruction *at) {
    int32_t *memory = machine->memory.items;
    const double value = real_from_slots(memory + at->b);
    if (!(fabs(value) <= INT32_MAX))
        return fault(machine, at, memory[at->b], memory[at->b + 1]);
    memory[at->a] = (int32_t)value;
    if (machine->concrete)
        concrete_sign(machine->concrete, memory[at->a]);
    return OUTCOME_TRUE;
}

static enum outcome run_real(struct machine *machine, const struct instruction *at) {
    int32_t *memory = machine->memory.items;
    switch (at->opcode) {
    case OP_REAL_MOVE:
    case OP_REAL_LOAD:
        memmove(memory + at->a, memory + (at->opcode == OP_REAL_MOVE ? at->b : (uint32_t)memory[at->b]),
                sizeof(double));
        return OUTCOME_TRUE;
    case OP_REAL_STORE:
        for (uint32_t half = 0; half < 2; half++)
            machine_write(machine, (uint32_t)memory[at->a] + half, memory[at->b + half]);
        return OUTCOME_TRUE;
    case OP_REAL_FUNCTION:
        return apply_function(machine, at);
    case OP_CLOCK_READ:
        real_to_slots(read_clock(machine, (uint32_t)memory[at->b]), memory + at->a);
        return OUTCOME_TRUE;
    case OP_CONSTRAIN_REAL:
        return constrain_by_real(machine, at);
    case OP_TO_REAL:
        real_to_slots(memory[at->b], memory + at->a);
        return OUTCOME_TRUE;
    default:
        return truncate_real(machine, at);
    }
}

static enum outcome use_fuel(struct machine *machine, const struct instruction *at, uint32_t *steps) {
    machine->rounds++;
    if (++*steps % STEPS_PER_POLL == 0)
        pool_poll(machine->pool);
    return *steps < MOST_EVALUATION_STEPS ? OUTCOME_TRUE : fault(machine, at, 0, 0);
}

static inline const struct instruction *jump_if(bool condition, const struct instruction *at,
                                                const struct instruction *code) {
    return condition ? code + at->c : at + 1;
}

// Returns the instruction at which the native code stops. It leaves the rounds at which something must happen.
static inline uint32_t run_native(struct machine *machine, const struct native_code *native, uint32_t start,
                                  uint32_t *steps) {
    if (start >= native->count || !native->starts[start])
        return start;
    const uint32_t rounds = (uint32_t)min64(*steps | (STEPS_PER_POLL - 1), MOST_EVALUATION_STEPS - 1) - *steps;
    const uint64_t stop = native->run(machine->memory.items, machine->journalled.items, machine, rounds,
                                      native->bytes + native->starts[start]);
    *steps += rounds - (uint32_t)(stop >> 32);
    machine->rounds += rounds - (uint32_t)(stop >> 32);
    return (uint32_t)stop;
}

// NOLINTNEXTLINE(readability-function-size): one case for each opcode
__attribute__((always_inline)) static inline enum outcome run(struct machine *machine, uint32_t entry, bool logs,
                                                              const struct native_code *native, uint32_t steps) {
    const struct instruction *const code = machine->program->code.items;
    int32_t *const memory = machine->memory.items;
    enum outcome outcome = OUTCOME_TRUE;
    for (const struct instruction *next = code + entry; outcome == OUTCOME_TRUE;) {
        const struct instruction *const at = next++;
        if (logs)
            read_log_add_instruction(&machine->reads, at, memory, machine->journalled.items);
        switch ((enum opcode)at->opcode) {
        case OP_MOVE:
            memory[at->a] = memory[at->b];
            break;
        case OP_ADD:
            outcome = calculate(machine, at, TERM_ADD);
            break;
        case OP_SUBTRACT:
            outcome = calculate(machine, at, TERM_SUBTRACT);
            break;
        case OP_ARITHMETIC:
            outcome = calculate(machine, at, (enum term_kind)at->detail);
            break;
        case OP_INDEX:
            outcome = index_array(machine, at);
            next++;
            break;
        case OP_LOAD:
            memory[at->a] = memory[memory[at->b]];
            break;
        case OP_LOAD_OLD:
            memory[at->a] = old_value(machine, memory[at->b]);
            break;
        case OP_AGREE:
            if (machine->journalled.items[memory[at->a]] && memory[memory[at->a]] != memory[at->b])
                return OUTCOME_FALSE;
            break;
        case OP_SET:
            outcome = store(machine, at, at->a, memory[at->b]);
            break;
        case OP_STORE:
            outcome = store(machine, at, (uint32_t)memory[at->a], memory[at->b]);
            break;
        case OP_COPY:
            outcome = copy(machine, at);
            break;
        case OP_JUMP:
            next = code + at->c;
            break;
        case OP_IF_EQUAL:
            next = jump_if(memory[at->a] == memory[at->b], at, code);
            break;
        case OP_IF_UNEQUAL:
            next = jump_if(memory[at->a] != memory[at->b], at, code);
            break;
        case OP_IF_LESS:
            next = jump_if(memory[at->a] < memory[at->b], at, code);
            break;
        case OP_IF_LESS_EQUAL:
            next = jump_if(memory[at->a] <= memory[at->b], at, code);
            break;
        case OP_CALL:
            memory[at->a] = (int32_t)(next - code);
            __attribute__((fallthrough));
        case OP_REPEAT:
            outcome = use_fuel(machine, at, &steps);
            next = code + at->c;
            break;
        case OP_RETURN:
            next = code + memory[at->a];
            break;
        case OP_FAULT:
            return fault(machine, at, 0, 0);
        case OP_CHOOSE: {
            const enum fork fork = alternatives_choose(&machine->alternatives, (uint32_t)(at - code));
            outcome = fork == FORK_NONE ? OUTCOME_FALSE : OUTCOME_TRUE;
            next = jump_if(fork == FORK_SECOND, at, code);
            break;
        }
        case OP_CONSTRAIN:
            outcome = constrain(machine, at);
            break;
        case OP_CLOCK_SET:
            outcome = set_clock(machine, at);
            break;
        case OP_CLOCK_SET_REAL:
            outcome = set_clock_to_real(machine, at);
            break;
        case OP_CLOCK_RATE:
            set_rate(machine, at);
            break;
        case OP_REAL_MOVE:
        case OP_REAL_LOAD:
        case OP_REAL_STORE:
        case OP_REAL_FUNCTION:
        case OP_CLOCK_READ:
        case OP_CONSTRAIN_REAL:
        case OP_TO_REAL:
        case OP_TO_INTEGER:
            outcome = run_real(machine, at);
            break;
        case OP_ACCEPT:
            machine->result = memory[at->a];
            return OUTCOME_TRUE;
        case OP_REJECT:
            return OUTCOME_FALSE;
        }
        if (native && outcome == OUTCOME_TRUE)
            next = code + run_native(machine, native, (uint32_t)(next - code), &steps);
    }
    return outcome;
}

void machine_allow_native(struct machine *machine, bool at_once) {
    const int64_t wait = LEAST_WAIT + (int64_t)WAIT_FOR_EACH_INSTRUCTION * machine->program->code.count;
    machine->native[false].wait = machine->native[true].wait = at_once ? 1 : wait;
}

__attribute__((noinline)) static void translate(struct machine *machine, bool logs) {
    const struct native_owner owner = {offsetof(struct machine, slots),
                                       offsetof(struct machine, journal.items),
                                       offsetof(struct machine, journal.count),
                                       offsetof(struct machine, reads.noted),
                                       offsetof(struct machine, reads.slots.items),
                                       offsetof(struct machine, reads.slots.count)};
    machine->native[logs].wait = 0;
    RESERVE(machine->pool, &machine->journal, machine->memory.count);
    machine->native[logs].code = native_translate(machine->pool, machine->program, owner, logs);
}

__attribute__((noinline)) static enum outcome interpret(struct machine *machine, uint32_t entry) {
    const bool logs = machine->reads.active;
    const uint64_t rounds = machine->rounds;
    const enum outcome outcome = logs ? run(machine, entry, true, NULL, 0) : run(machine, entry, false, NULL, 0);
    int64_t *wait = &machine->native[logs].wait;
    *wait = *wait ? max64(1, *wait - 1 - (int64_t)(machine->rounds - rounds)) : 0;
    return outcome;
}

__attribute__((noinline)) static enum outcome run_mixed(struct machine *machine, const struct native_code *native,
                                                        uint32_t next, uint32_t steps) {
    return run(machine, next, machine->reads.active, native, steps);
}

// Most code is native up to its last instruction, which is not worth starting the interpreter for.
enum outcome machine_run(struct machine *machine, uint32_t entry) {
    const struct translated *native = &machine->native[machine->reads.active];
    if (!native->code && native->wait == 1)
        translate(machine, machine->reads.active);
    if (!native->code)
        return interpret(machine, entry);
    uint32_t steps = 0;
    machine->slots = machine->program->slots.items;
    const uint32_t next = run_native(machine, native->code, entry, &steps);
    const struct instruction *at = &machine->program->code.items[next];
    if (at->opcode == OP_REJECT)
        return OUTCOME_FALSE;
    if (at->opcode != OP_ACCEPT || machine->reads.active)
        return run_mixed(machine, native->code, next, steps);
    machine->result = machine->memory.items[at->a];
    return OUTCOME_TRUE;
}

int32_t machine_evaluate(struct machine *machine, uint32_t entry) {
    const enum outcome outcome = machine_run(machine, entry);
    if (outcome == OUTCOME_FAULT)
        machine_raise(machine, machine->fault);
    return outcome == OUTCOME_TRUE ? machine->result : 0;
}

void machine_raise(const struct machine *machine, struct evaluation_fault fault) {
    struct diagnostic diagnostic;
    evaluation_fault_describe(machine->program, fault, &diagnostic);
    pool_raise(machine->pool, &diagnostic);
}
