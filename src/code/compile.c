#include "code/compile.h"

#include "base/text.h"
#include "code/real_functions.h"

struct compiler {
    struct program *program;
    index_vector *temporaries;
    uint32_t used; // temporaries in use, as a stack
    uint32_t link;
};

// Jumps whose target is not known yet, chained through their target operands.
struct label {
    uint32_t last;
};

static uint32_t value_of(struct compiler *compiler, const struct term *term);
static void branch(struct compiler *compiler, const struct term *term, bool when, struct label *target);

static uint32_t emit(struct compiler *compiler, const struct term *origin, enum opcode opcode, uint32_t a, uint32_t b,
                     uint32_t c) {
    struct program *program = compiler->program;
    PUSH(program->pool, &program->code, (struct instruction){(uint16_t)opcode, 0, a, b, c});
    PUSH(program->pool, &program->origins, origin);
    return program->code.count - 1;
}

static void set_detail(struct compiler *compiler, int32_t detail) {
    LAST(&compiler->program->code).detail = (uint16_t)detail;
}

static void jump(struct compiler *compiler, const struct term *origin, enum opcode opcode, uint32_t a, uint32_t b,
                 struct label *label) {
    label->last = emit(compiler, origin, opcode, a, b, label->last);
}

static void place(struct compiler *compiler, struct label label) {
    while (label.last != NONE) {
        struct instruction *instruction = &compiler->program->code.items[label.last];
        label.last = instruction->c;
        instruction->c = compiler->program->code.count;
    }
}

static uint32_t literal(struct compiler *compiler, const struct term *origin, int32_t value) {
    return program_literal(compiler->program, origin->span, value);
}

static uint32_t temporary(struct compiler *compiler, const struct term *origin) {
    if (compiler->used == compiler->temporaries->count)
        PUSH(compiler->program->pool, compiler->temporaries, program_add_scratch(compiler->program, origin->span));
    return compiler->temporaries->items[compiler->used++];
}

static uint32_t add_reals(struct compiler *compiler, const struct term *origin, enum storage storage, uint32_t count,
                          double initial) {
    const uint32_t first = compiler->program->slots.count;
    program_begin_block(compiler->program);
    for (uint32_t i = 0; i < count; i++)
        program_add_real(compiler->program, origin->span, (struct slot){.storage = storage}, initial);
    return first;
}

// Room for the value of a term. Doubles are rare, so each gets slots of its own.
static uint32_t place_for(struct compiler *compiler, const struct term *term) {
    return term->real ? add_reals(compiler, term, STORAGE_SCRATCH, 1, 0) : temporary(compiler, term);
}

static void move(struct compiler *compiler, const struct term *term, uint32_t to, uint32_t from) {
    emit(compiler, term, term->real ? OP_REAL_MOVE : OP_MOVE, to, from, 0);
}

// Evaluates a term's operands from left to right, keeping a value aside if a later operand might overwrite it. The
// slots are valid for the next instruction only.
static void operands_of(struct compiler *compiler, const struct term *term, uint32_t slots[3]) {
    const struct term *const operands[] = {term->a, term->b, term->c};
    const uint32_t used = compiler->used;
    for (uint32_t i = 0; i < 3 && operands[i]; i++) {
        slots[i] = value_of(compiler, operands[i]);
        const bool at_risk = (i < 1 && term->b && term->b->effects) || (i < 2 && term->c && term->c->effects);
        if (at_risk && !term_is_constant(operands[i])) {
            const uint32_t kept = place_for(compiler, operands[i]);
            move(compiler, operands[i], kept, slots[i]);
            slots[i] = kept;
        }
    }
    compiler->used = used;
}

static void branch_on_comparison(struct compiler *compiler, const struct term *term, bool when, struct label *target) {
    static const enum opcode opcodes[] = {
        [TERM_EQUAL] = OP_IF_EQUAL,           [TERM_UNEQUAL] = OP_IF_UNEQUAL, [TERM_LESS] = OP_IF_LESS,
        [TERM_LESS_EQUAL] = OP_IF_LESS_EQUAL, [TERM_GREATER] = OP_IF_LESS,    [TERM_GREATER_EQUAL] = OP_IF_LESS_EQUAL,
    };
    const enum term_kind kind = when ? term->kind : term_opposite(term->kind);
    const bool swapped = kind == TERM_GREATER || kind == TERM_GREATER_EQUAL;
    uint32_t slots[3] = {0};
    operands_of(compiler, term, slots);
    jump(compiler, term, opcodes[kind], slots[swapped], slots[!swapped], target);
}

static void emit_clock_operation(struct compiler *compiler, const struct term *term, enum opcode opcode) {
    uint32_t slots[3] = {0};
    operands_of(compiler, term, slots);
    const enum opcode real = opcode == OP_CONSTRAIN ? OP_CONSTRAIN_REAL : OP_CLOCK_SET_REAL;
    emit(compiler, term, term->c->real ? real : opcode, slots[0], slots[1], slots[2]);
    set_detail(compiler, term->value);
}

// Only a statistical run needs the value of a real rate.
static void emit_rate(struct compiler *compiler, const struct term *term) {
    const uint32_t used = compiler->used;
    const uint32_t clock = value_of(compiler, term->a);
    emit(compiler, term, OP_CLOCK_RATE, clock, term->b->real ? clock : value_of(compiler, term->b), 0);
    set_detail(compiler, term->b->real);
    compiler->used = used;
}

// Each outcome is an alternative of its own.
static void branch_on_clocks(struct compiler *compiler, const struct term *term, bool when, struct label *target) {
    const struct term *opposite = term_not(compiler->program->pool, term->span, term);
    struct label other = {NONE};
    jump(compiler, term, OP_CHOOSE, 0, 0, &other);
    emit_clock_operation(compiler, when ? term : opposite, OP_CONSTRAIN);
    jump(compiler, term, OP_JUMP, 0, 0, target);
    place(compiler, other);
    emit_clock_operation(compiler, when ? opposite : term, OP_CONSTRAIN);
}

static void branch_on_selection(struct compiler *compiler, const struct term *term, bool when, struct label *target) {
    struct label second = {NONE};
    struct label end = {NONE};
    branch(compiler, term->a, false, &second);
    branch(compiler, term->b, when, target);
    jump(compiler, term, OP_JUMP, 0, 0, &end);
    place(compiler, second);
    branch(compiler, term->c, when, target);
    place(compiler, end);
}

// Jumps to `target` if the truth of the term is `when`.
static void branch(struct compiler *compiler, const struct term *term, bool when, struct label *target) {
    if (term_is_constant(term)) {
        if ((term->value != 0) == when)
            jump(compiler, term, OP_JUMP, 0, 0, target);
    } else if (term->kind == TERM_NOT) {
        branch(compiler, term->a, !when, target);
    } else if (term->kind == TERM_AND || term->kind == TERM_OR) {
        const bool deciding = term->kind == TERM_OR;
        struct label past = {NONE};
        branch(compiler, term->a, deciding, deciding == when ? target : &past);
        branch(compiler, term->b, when, target);
        place(compiler, past);
    } else if (term->kind == TERM_CONDITIONAL && term->timed) {
        branch_on_selection(compiler, term, when, target);
    } else if (term->kind == TERM_CLOCK_BOUND) {
        branch_on_clocks(compiler, term, when, target);
    } else if (term->kind == TERM_CLOCK_RATE) {
        emit_rate(compiler, term);
        if (when)
            jump(compiler, term, OP_JUMP, 0, 0, target);
    } else if (term_is_comparison(term->kind)) {
        branch_on_comparison(compiler, term, when, target);
    } else {
        const uint32_t used = compiler->used;
        const uint32_t slot = value_of(compiler, term);
        compiler->used = used;
        jump(compiler, term, when ? OP_IF_UNEQUAL : OP_IF_EQUAL, slot, literal(compiler, term, 0), target);
    }
}

// Evaluates a term into `result`, or only for its effects if that is NONE.
static void evaluate_into(struct compiler *compiler, const struct term *term, uint32_t result) {
    const uint32_t used = compiler->used;
    const uint32_t slot = value_of(compiler, term);
    if (result != NONE)
        move(compiler, term, result, slot);
    compiler->used = used;
}

static uint32_t selection_of(struct compiler *compiler, const struct term *condition, const struct term *then,
                             const struct term *otherwise) {
    const uint32_t result = then->real && otherwise->real ? place_for(compiler, then) : temporary(compiler, condition);
    struct label second = {NONE};
    struct label end = {NONE};
    branch(compiler, condition, false, &second);
    evaluate_into(compiler, then, then->real > otherwise->real ? NONE : result);
    jump(compiler, condition, OP_JUMP, 0, 0, &end);
    place(compiler, second);
    evaluate_into(compiler, otherwise, otherwise->real > then->real ? NONE : result);
    place(compiler, end);
    return result;
}

static uint32_t arithmetic_of(struct compiler *compiler, const struct term *term) {
    uint32_t slots[3] = {0};
    operands_of(compiler, term, slots);
    const uint32_t result = place_for(compiler, term);
    if (term->kind == TERM_LOAD) {
        emit(compiler, term, term->real ? OP_REAL_LOAD : term->value ? OP_LOAD_OLD : OP_LOAD, result, slots[0], 0);
    } else if (term->kind == TERM_TO_REAL || term->kind == TERM_TO_INTEGER) {
        emit(compiler, term, term->real ? OP_TO_REAL : OP_TO_INTEGER, result, slots[0], 0);
    } else if (term->kind == TERM_CLOCK_VALUE) {
        emit(compiler, term, OP_CLOCK_READ, result, slots[0], 0);
    } else if (term->kind == TERM_INDEX) {
        emit(compiler, term, OP_INDEX, result, slots[0], slots[1]);
        emit(compiler, term, OP_REJECT, (uint32_t)term->low, (uint32_t)term->high, (uint32_t)term->stride);
    } else {
        const enum opcode other = term->kind == TERM_SUBTRACT ? OP_SUBTRACT : OP_ARITHMETIC;
        emit(compiler, term, term->kind == TERM_ADD ? OP_ADD : other, result, slots[0], slots[1]);
        set_detail(compiler, (int32_t)term->kind);
    }
    return result;
}

static uint32_t real_function_of(struct compiler *compiler, const struct term *term) {
    const struct term *const operands[] = {term->a, term->b, term->c};
    const uint32_t first = add_reals(compiler, term, STORAGE_SCRATCH, COUNT_OF(operands), 0);
    for (uint32_t i = 0; i < COUNT_OF(operands) && operands[i]; i++)
        evaluate_into(compiler, operands[i], first + 2 * i);
    emit(compiler, term, OP_REAL_FUNCTION, first, first, 0);
    set_detail(compiler, term->value);
    return first;
}

static uint32_t store_of(struct compiler *compiler, const struct term *term) {
    uint32_t slots[3] = {0};
    operands_of(compiler, term, slots);
    PUSH(compiler->program->pool, &compiler->program->stores, term);
    if (term->real) {
        emit(compiler, term, OP_REAL_STORE, slots[0], slots[1], 0);
        return slots[1];
    }
    if (term->kind == TERM_ASSIGN && term->value)
        emit(compiler, term, OP_AGREE, slots[0], slots[1], 0);
    if (term->kind == TERM_ASSIGN && term_is_constant(term->a)) {
        emit(compiler, term, OP_SET, (uint32_t)term->a->value, slots[1], 0);
        return (uint32_t)term->a->value;
    }
    emit(compiler, term, term->kind == TERM_COPY ? OP_COPY : OP_STORE, slots[0], slots[1], (uint32_t)term->value);
    const uint32_t result = temporary(compiler, term);
    emit(compiler, term, OP_MOVE, result, slots[1], 0);
    return result;
}

static void compile_loop(struct compiler *compiler, const struct term *loop) {
    struct label body = {NONE};
    struct label end = {NONE};
    if (loop->value)
        jump(compiler, loop, OP_JUMP, 0, 0, &body);
    const uint32_t start = compiler->program->code.count;
    branch(compiler, loop->a, false, &end);
    place(compiler, body);
    evaluate_into(compiler, loop->b, NONE);
    emit(compiler, loop, OP_REPEAT, 0, 0, start);
    place(compiler, end);
}

static void compile_assertion(struct compiler *compiler, const struct term *term) {
    struct label holds = {NONE};
    branch(compiler, term->a, true, &holds);
    emit(compiler, term, OP_FAULT, 0, 0, 0);
    place(compiler, holds);
}

static void compile_statement(struct compiler *compiler, const struct term *term) {
    if (term->kind == TERM_CLOCK_SET)
        emit_clock_operation(compiler, term, OP_CLOCK_SET);
    else if (term->kind == TERM_ASSERT)
        compile_assertion(compiler, term);
    else if (term->kind == TERM_UNSUPPORTED)
        emit(compiler, term, OP_FAULT, 0, 0, 0);
    else if (term->kind == TERM_LOOP)
        compile_loop(compiler, term);
    else if (term->kind == TERM_CALL)
        emit(compiler, term, OP_CALL, term->routine->link, 0, term->routine->entry);
    else
        emit(compiler, term, OP_RETURN, compiler->link, 0, 0);
}

// Returns the slot that holds the term's value.
static uint32_t value_of(struct compiler *compiler, const struct term *term) {
    struct pool *pool = compiler->program->pool;
    switch (term->kind) {
    case TERM_CONSTANT:
        return literal(compiler, term, term->value);
    case TERM_REAL_CONSTANT:
        return add_reals(compiler, term, STORAGE_CONSTANT, 1, term->number);
    case TERM_REAL_FUNCTION:
        return real_function_of(compiler, term);
    case TERM_LOAD:
        return term_is_constant(term->a) && !term->value ? (uint32_t)term->a->value : arithmetic_of(compiler, term);
    case TERM_NOT:
    case TERM_AND:
    case TERM_OR:
        return selection_of(compiler, term, term_constant(pool, term->span, 1), term_constant(pool, term->span, 0));
    case TERM_CONDITIONAL:
        return selection_of(compiler, term->a, term->b, term->c);
    case TERM_ASSIGN:
    case TERM_COPY:
        return store_of(compiler, term);
    case TERM_SEQUENCE:
        evaluate_into(compiler, term->a, NONE);
        return value_of(compiler, term->b);
    case TERM_CLOCK_SET:
    case TERM_LOOP:
    case TERM_ASSERT:
    case TERM_UNSUPPORTED:
    case TERM_CALL:
    case TERM_RETURN:
        compile_statement(compiler, term);
        return literal(compiler, term, 0);
    default:
        return arithmetic_of(compiler, term);
    }
}

// Emits the clock constraints under which the term holds, or jumps to `failure`. Only a disjunction with clocks on
// both sides needs a choice; data decides any other.
static void require(struct compiler *compiler, const struct term *term, struct label *failure) {
    struct label second = {NONE};
    struct label end = {NONE};
    if (!term->timed || term->kind == TERM_CLOCK_RATE) {
        branch(compiler, term, false, failure);
    } else if (term->kind == TERM_CLOCK_BOUND) {
        emit_clock_operation(compiler, term, OP_CONSTRAIN);
    } else if (term->kind == TERM_AND) {
        require(compiler, term->a, failure);
        require(compiler, term->b, failure);
    } else if (term->kind == TERM_OR && term->a->timed != term->b->timed) {
        branch(compiler, term->a->timed ? term->b : term->a, true, &end);
        require(compiler, term->a->timed ? term->a : term->b, failure);
    } else {
        const bool free_choice = term->kind == TERM_OR;
        if (free_choice)
            jump(compiler, term, OP_CHOOSE, 0, 0, &second);
        else
            branch(compiler, term->a, false, &second);
        require(compiler, free_choice ? term->a : term->b, failure);
        jump(compiler, term, OP_JUMP, 0, 0, &end);
        place(compiler, second);
        require(compiler, free_choice ? term->b : term->c, failure);
    }
    place(compiler, end);
}

static bool is_fixed_constraint(struct pool *pool, const struct term *term) {
    if (term->kind != TERM_CLOCK_BOUND || !term_is_constant(term->c))
        return false;
    if (term->c->value > LARGEST_CLOCK_CONSTANT || term->c->value < -LARGEST_CLOCK_CONSTANT)
        fail_at(pool, term->span, "choose a coarser unit of time", "a clock is compared with more than the limit of %d",
                LARGEST_CLOCK_CONSTANT);
    return term_is_constant(term->a) && term_is_constant(term->b);
}

static bool has_operand_to_evaluate(const struct term *term) {
    return term && !term_is_constant(term) &&
           (!term->timed || has_operand_to_evaluate(term->a) || has_operand_to_evaluate(term->b) ||
            has_operand_to_evaluate(term->c));
}

// Whether require() may let data decide a disjunction without evaluating what stands before them, which might fail.
static bool skips_left_operand(const struct term *term) {
    if (!term || !term->timed)
        return false;
    if (term->kind == TERM_OR && !term->b->timed)
        return has_operand_to_evaluate(term->a);
    return skips_left_operand(term->a) || skips_left_operand(term->b) || skips_left_operand(term->c);
}

// Evaluates, only for their faults, the operands that some clock values may reach. Jumps if data make the term false.
static void probe(struct compiler *compiler, const struct term *term, struct label *failure) {
    struct label second = {NONE};
    struct label end = {NONE};
    if (!term->timed) {
        branch(compiler, term, false, failure);
    } else if (term->kind == TERM_CLOCK_BOUND) {
        evaluate_into(compiler, term->a, NONE);
        evaluate_into(compiler, term->b, NONE);
        evaluate_into(compiler, term->c, NONE);
    } else if (term->kind == TERM_AND) {
        probe(compiler, term->a, failure);
        probe(compiler, term->b, failure);
    } else if (term->kind != TERM_CLOCK_RATE) {
        probe(compiler, term->a, &second);
        if (term->kind == TERM_CONDITIONAL)
            probe(compiler, term->b, term->a->timed ? &second : failure);
        if (!term->a->timed)
            jump(compiler, term, OP_JUMP, 0, 0, &end);
        place(compiler, second);
        probe(compiler, term->kind == TERM_OR ? term->b : term->c, term->a->timed ? &end : failure);
    }
    place(compiler, end);
}

// Returns NONE if no code follows the entry.
static uint32_t end_condition(struct compiler *compiler, const struct term *term, uint32_t entry,
                              struct label failure) {
    if (compiler->program->code.count == entry)
        return NONE;
    emit(compiler, term, OP_ACCEPT, literal(compiler, term, 1), 0, 0);
    place(compiler, failure);
    emit(compiler, term, OP_REJECT, 0, 0, 0);
    return entry;
}

// Whether clock values decide if some operand is evaluated, other than by conjunction.
static bool has_clock_short_circuit(const struct term *term) {
    if (!term || !term->timed)
        return false;
    return (term->kind == TERM_OR && term->a->timed) || has_clock_short_circuit(term->a) ||
           has_clock_short_circuit(term->b) || has_clock_short_circuit(term->c);
}

static uint32_t compile_ordered(struct compiler *compiler, const struct term *term) {
    const uint32_t entry = compiler->program->code.count;
    struct label failure = {NONE};
    if (has_clock_short_circuit(term))
        branch(compiler, term, false, &failure);
    return end_condition(compiler, term, entry, failure);
}

struct condition compile_condition(struct program *program, const struct term *term) {
    struct compiler compiler = {program, &program->temporaries, 0, NONE};
    const uint32_t entry = program->code.count;
    term_vector conjuncts = {0};
    constraint_vector fixed = {0};
    struct label failure = {NONE};
    term_flatten(program->pool, term, TERM_AND, &conjuncts);
    FOR_EACH (next, &conjuncts) {
        const struct term *conjunct = *next;
        if (skips_left_operand(conjunct))
            probe(&compiler, conjunct, &failure);
        if (is_fixed_constraint(program->pool, conjunct))
            PUSH(program->pool, &fixed,
                 constraint_make((uint32_t)conjunct->a->value, (uint32_t)conjunct->b->value,
                                 bound_make(conjunct->c->value, conjunct->value)));
        else
            require(&compiler, conjunct, &failure);
    }
    RELEASE(program->pool, &conjuncts);
    struct condition condition = {
        term, {fixed.items, fixed.count}, end_condition(&compiler, term, entry, failure), NONE};
    condition.ordered_entry = compile_ordered(&compiler, term);
    return condition;
}

uint32_t compile_value(struct program *program, const struct term *term) {
    struct compiler compiler = {program, &program->temporaries, 0, NONE};
    const uint32_t entry = program->code.count;
    emit(&compiler, term, OP_ACCEPT, value_of(&compiler, term), 0, 0);
    return entry;
}

struct real_code compile_real(struct program *program, const struct term *term) {
    struct compiler compiler = {program, &program->temporaries, 0, NONE};
    const uint32_t entry = program->code.count;
    term = term->kind == TERM_TO_REAL ? term->a : term;
    const uint32_t slot = value_of(&compiler, term);
    if (program->code.count == entry)
        return (struct real_code){NONE, slot, !term->real};
    emit(&compiler, term, OP_ACCEPT, slot, 0, 0);
    return (struct real_code){entry, slot, !term->real};
}

void compile_routine(struct program *program, struct routine *routine) {
    index_vector temporaries = {0};
    routine->link = program_add_scratch(program, routine->span);
    routine->entry = program->code.count;
    routine->sets_clocks = routine->body->sets_clocks;
    struct compiler compiler = {program, &temporaries, 0, routine->link};
    evaluate_into(&compiler, routine->body, NONE);
    emit(&compiler, term_constant(program->pool, routine->span, 0), routine->returns_value ? OP_FAULT : OP_RETURN,
         routine->link, 0, 0);
    RELEASE(program->pool, &temporaries);
}
