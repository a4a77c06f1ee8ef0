// While the code runs, rdi is the memory, rsi `journalled`, r8 the owner and r9d the rounds that are left.
#include "code/native.h"

#include "code/read_log.h"
#include "code/x86.h"

#include <sys/mman.h>

enum {
    MOST_INSTRUCTIONS = 1 << 22, // which keeps every jump within its reach
    STOP_SIZE = 10,              // of the code that stops before one instruction
};

struct jump {
    uint32_t end, instruction;
};

struct translation {
    struct x86 x86;
    const struct program *program;
    struct native_owner owner;
    bool logs_reads;
    uint32_t *starts;
    bool *begins_block;            // by instruction: it can be reached other than from the one before
    uint32_t journal, note, stops; // where these routines are
    VECTOR(struct jump) jumps;

    uint32_t stop;   // before the present instruction
    uint32_t in_eax; // the slot whose value it holds, or NONE
};

// Adds the slot in ecx, and its value, to the journal.
static void write_journal_routine(struct x86 *x86, struct native_owner owner) {
    X86(x86, 0xC6, 0x04, 0x0E, 0x01);                     // mov byte [rsi + rcx], 1
    X86_WITH(x86, owner.journal_count, 0x41, 0x8B, 0x90); // mov edx, [r8 + count]
    X86_WITH(x86, owner.journal_count, 0x41, 0xFF, 0x80); // inc dword [r8 + count]
    X86_WITH(x86, owner.journal, 0x4D, 0x8B, 0x90);       // mov r10, [r8 + journal]
    X86(x86, 0x41, 0x89, 0x0C, 0xD2);                     // mov [r10 + 8 rdx], ecx
    X86(x86, 0x44, 0x8B, 0x1C, 0x8F);                     // mov r11d, [rdi + 4 rcx]
    X86(x86, 0x45, 0x89, 0x5C, 0xD2, 0x04);               // mov [r10 + 8 rdx + 4], r11d
    X86(x86, 0xC3);                                       // ret
}

// Adds the slot in ecx to the read log, unless it is there or in the journal. Returns where it starts.
static uint32_t write_note_routine(struct x86 *x86, struct native_owner owner) {
    const uint32_t done = x86->bytes.count;
    X86(x86, 0xC3);                               // ret
    X86(x86, 0x80, 0x3C, 0x0E, 0x00);             // cmp byte [rsi + rcx], 0
    x86_jump_if(x86, IF_UNEQUAL, done);           //
    X86_WITH(x86, owner.noted, 0x4D, 0x8B, 0x90); // mov r10, [r8 + noted]
    X86(x86, 0x41, 0x80, 0x3C, 0x0A, 0x00);       // cmp byte [r10 + rcx], 0
    x86_jump_if(x86, IF_UNEQUAL, done);
    X86(x86, 0x41, 0xC6, 0x04, 0x0A, 0x01);             // mov byte [r10 + rcx], 1
    X86_WITH(x86, owner.reads_count, 0x41, 0x8B, 0x90); // mov edx, [r8 + count]
    X86_WITH(x86, owner.reads_count, 0x41, 0xFF, 0x80); // inc dword [r8 + count]
    X86_WITH(x86, owner.reads, 0x4D, 0x8B, 0x90);       // mov r10, [r8 + reads]
    X86(x86, 0x41, 0x89, 0x0C, 0x92);                   // mov [r10 + 4 rdx], ecx
    X86(x86, 0xC3);                                     // ret
    return done + 1;
}

static void write_routines(struct translation *translation) {
    struct x86 *x86 = &translation->x86;
    X86(x86, 0xF3, 0x0F, 0x1E, 0xFA); // endbr64
    X86(x86, 0x41, 0x89, 0xC9);       // mov r9d, ecx
    X86(x86, 0x49, 0x87, 0xD0);       // xchg r8, rdx
    X86(x86, 0x3E, 0xFF, 0xE2);       // notrack jmp rdx
    const uint32_t leave = x86->bytes.count;
    X86(x86, 0x49, 0xC1, 0xE1, 0x20); // shl r9, 32
    X86(x86, 0x4C, 0x09, 0xC8);       // or rax, r9
    X86(x86, 0xC3);                   // ret
    translation->journal = x86->bytes.count;
    write_journal_routine(x86, translation->owner);
    translation->note = write_note_routine(x86, translation->owner);
    translation->stops = x86->bytes.count;
    for (uint32_t i = 0; i < translation->program->code.count; i++) {
        x86_load_number(x86, EAX, (int32_t)i);
        x86_jump(x86, leave);
    }
}

static const struct slot *slot_at(const struct translation *translation, uint32_t slot) {
    return &translation->program->slots.items[slot];
}

static void load(struct translation *translation, enum x86_register to, uint32_t slot) {
    if (translation->in_eax == slot && to == ECX)
        X86(&translation->x86, 0x89, 0xC1); // mov ecx, eax
    else if (translation->in_eax != slot && slot_at(translation, slot)->storage == STORAGE_CONSTANT)
        x86_load_number(&translation->x86, to, slot_at(translation, slot)->initial);
    else if (translation->in_eax != slot)
        x86_load(&translation->x86, to, slot);
    translation->in_eax = to == EAX ? slot : translation->in_eax;
}

static void apply(struct translation *translation, enum x86_operation operation, uint32_t slot) {
    if (slot_at(translation, slot)->storage == STORAGE_CONSTANT)
        x86_apply_number(&translation->x86, operation, slot_at(translation, slot)->initial);
    else
        x86_apply(&translation->x86, operation, slot);
}

static void store(struct translation *translation, uint32_t slot) {
    x86_store(&translation->x86, slot);
    translation->in_eax = slot;
}

static void stop_if(struct translation *translation, enum x86_condition condition) {
    x86_jump_if(&translation->x86, condition, translation->stop);
}

// Aims the jump that was just written, once its target has been too.
static void aim_at(struct translation *translation, uint32_t instruction) {
    PUSH(translation->x86.pool, &translation->jumps, (struct jump){translation->x86.bytes.count, instruction});
}

static void note_operands(struct translation *translation, const struct instruction *at) {
    const uint32_t operands[] = {at->a, at->b, at->c};
    for (uint32_t i = 0; translation->logs_reads && i < COUNT_OF(operands); i++) {
        if (read_log_reads_operand(at, i) && slot_at(translation, operands[i])->storage == STORAGE_STATE) {
            x86_load_number(&translation->x86, ECX, (int32_t)operands[i]);
            x86_call(&translation->x86, translation->note);
        }
    }
}

// The right operand is in ecx. The divisors 0 and -1, and shifts by more than 31, are for the interpreter.
static void translate_by_ecx(struct translation *translation, enum term_kind kind) {
    struct x86 *x86 = &translation->x86;
    if (kind == TERM_MULTIPLY) {
        X86(x86, 0x0F, 0xAF, 0xC1); // imul eax, ecx
        stop_if(translation, IF_OVERFLOW);
    } else if (kind == TERM_DIVIDE || kind == TERM_REMAINDER) {
        X86(x86, 0x8D, 0x51, 0x01, 0x83, 0xFA, 0x01); // lea edx, [rcx + 1]; cmp edx, 1
        stop_if(translation, IF_NOT_ABOVE);
        X86(x86, 0x99, 0xF7, 0xF9); // cdq; idiv ecx
        if (kind == TERM_REMAINDER)
            X86(x86, 0x89, 0xD0); // mov eax, edx
    } else if (kind == TERM_SHIFT_RIGHT) {
        X86(x86, 0x83, 0xF9, 0x1F); // cmp ecx, 31
        stop_if(translation, IF_ABOVE);
        X86(x86, 0xD3, 0xF8); // sar eax, cl
    } else if (kind == TERM_SHIFT_LEFT) {
        X86(x86, 0x83, 0xF9, 0x1F); // cmp ecx, 31
        stop_if(translation, IF_ABOVE);
        X86(x86, 0x48, 0x98, 0x48, 0xD3, 0xE0);       // cdqe; shl rax, cl
        X86(x86, 0x48, 0x63, 0xD0, 0x48, 0x39, 0xC2); // movsxd rdx, eax; cmp rdx, rax
        stop_if(translation, IF_UNEQUAL);
        X86(x86, 0x89, 0xC0); // mov eax, eax
    } else {
        const enum x86_condition replaces = kind == TERM_MINIMUM ? IF_GREATER : IF_LESS;
        X86(x86, 0x39, 0xC8, 0x0F, (uint8_t)(0x40 | replaces), 0xC1); // cmp eax, ecx; cmov eax, ecx
    }
}

static void translate_arithmetic(struct translation *translation, const struct instruction *at) {
    static const enum x86_operation operations[] = {[TERM_ADD] = X86_ADD,
                                                    [TERM_SUBTRACT] = X86_SUB,
                                                    [TERM_BIT_AND] = X86_AND,
                                                    [TERM_BIT_OR] = X86_OR,
                                                    [TERM_BIT_XOR] = X86_XOR};
    static const enum x86_condition conditions[] = {
        [TERM_EQUAL] = IF_EQUAL,     [TERM_UNEQUAL] = IF_UNEQUAL,        [TERM_LESS] = IF_LESS,
        [TERM_GREATER] = IF_GREATER, [TERM_LESS_EQUAL] = IF_NOT_GREATER, [TERM_GREATER_EQUAL] = IF_NOT_LESS};
    const enum term_kind kind = (enum term_kind)at->detail;
    const bool may_overflow = kind == TERM_ADD || kind == TERM_SUBTRACT;
    load(translation, EAX, at->b);
    if (term_is_comparison(kind)) {
        apply(translation, X86_CMP, at->c);
        X86(&translation->x86, 0x0F, (uint8_t)(0x90 | conditions[kind]), 0xC0, 0x0F, 0xB6,
            0xC0); // set al; movzx eax, al
    } else if (may_overflow || kind >= TERM_BIT_AND) {
        apply(translation, operations[kind], at->c);
    } else {
        load(translation, ECX, at->c);
        translate_by_ecx(translation, kind);
    }
    if (may_overflow)
        stop_if(translation, IF_OVERFLOW);
    store(translation, at->a);
}

static void translate_index(struct translation *translation, const struct instruction *at) {
    struct x86 *x86 = &translation->x86;
    load(translation, EAX, at->c);
    if (at[1].a)
        x86_apply_number(x86, X86_SUB, (int32_t)at[1].a);
    x86_apply_number(x86, X86_CMP, (int32_t)(at[1].b - at[1].a));
    stop_if(translation, IF_ABOVE);
    if (at[1].c != 1)
        X86_WITH(x86, at[1].c, 0x69, 0xC0); // imul eax, eax, stride
    apply(translation, X86_ADD, at->b);
    store(translation, at->a);
}

static void translate_load(struct translation *translation, const struct instruction *at) {
    load(translation, EAX, at->b);
    if (translation->logs_reads) {
        load(translation, ECX, at->b);
        x86_call(&translation->x86, translation->note);
    }
    X86(&translation->x86, 0x8B, 0x04, 0x87); // mov eax, [rdi + 4 rax]
    store(translation, at->a);
}

// Of the slot in ecx.
static void journal_once(struct translation *translation) {
    X86(&translation->x86, 0x80, 0x3C, 0x0E, 0x00, 0x75, 0x05); // cmp byte [rsi + rcx], 0; jne past the call
    x86_call(&translation->x86, translation->journal);
}

static void translate_set(struct translation *translation, const struct instruction *at) {
    const struct slot *slot = slot_at(translation, at->a);
    load(translation, EAX, at->b);
    if (slot->range.low > INT32_MIN) {
        x86_apply_number(&translation->x86, X86_CMP, slot->range.low);
        stop_if(translation, IF_LESS);
    }
    if (slot->range.high < INT32_MAX) {
        x86_apply_number(&translation->x86, X86_CMP, slot->range.high);
        stop_if(translation, IF_GREATER);
    }
    if (slot->storage == STORAGE_STATE) {
        x86_load_number(&translation->x86, ECX, (int32_t)at->a);
        journal_once(translation);
    }
    store(translation, at->a);
}

static void translate_store(struct translation *translation, const struct instruction *at) {
    struct x86 *x86 = &translation->x86;
    load(translation, ECX, at->a);
    load(translation, EAX, at->b);
    X86_WITH(x86, sizeof(struct slot), 0x69, 0xD1);            // imul edx, ecx, size
    X86_WITH(x86, translation->owner.slots, 0x49, 0x03, 0x90); // add rdx, [r8 + slots]
    X86(x86, 0x3B, 0x42, offsetof(struct slot, range.low));    // cmp eax, [rdx + low]
    stop_if(translation, IF_LESS);
    X86(x86, 0x3B, 0x42, offsetof(struct slot, range.high)); // cmp eax, [rdx + high]
    stop_if(translation, IF_GREATER);
    journal_once(translation);
    X86(x86, 0x89, 0x04, 0x8F); // mov [rdi + 4 rcx], eax
}

static void translate_jump(struct translation *translation, const struct instruction *at) {
    static const enum x86_condition conditions[] = {[OP_IF_EQUAL] = IF_EQUAL,
                                                    [OP_IF_UNEQUAL] = IF_UNEQUAL,
                                                    [OP_IF_LESS] = IF_LESS,
                                                    [OP_IF_LESS_EQUAL] = IF_NOT_GREATER};
    struct x86 *x86 = &translation->x86;
    if (at->opcode == OP_REPEAT || at->opcode == OP_CALL) {
        X86(x86, 0x45, 0x85, 0xC9); // test r9d, r9d
        stop_if(translation, IF_EQUAL);
        X86(x86, 0x41, 0xFF, 0xC9); // dec r9d
    }
    if (at->opcode == OP_CALL) {
        x86_load_number(x86, EAX, (int32_t)(at + 1 - translation->program->code.items));
        store(translation, at->a);
    }
    if (at->opcode >= OP_IF_EQUAL && at->opcode <= OP_IF_LESS_EQUAL) {
        load(translation, EAX, at->a);
        apply(translation, X86_CMP, at->b);
        x86_jump_if(x86, conditions[at->opcode], 0);
    } else {
        x86_jump(x86, 0);
    }
    aim_at(translation, at->c);
}

static void translate_return(struct translation *translation, const struct instruction *at) {
    struct x86 *x86 = &translation->x86;
    load(translation, EAX, at->a);
    X86(x86, 0x48, 0xBA); // mov rdx, starts
    x86_put(x86, &translation->starts, sizeof translation->starts);
    X86(x86, 0x8B, 0x04, 0x82);         // mov eax, [rdx + 4 rax]
    X86_WITH(x86, 0, 0x48, 0x8D, 0x15); // lea rdx, [the first byte]
    x86_aim(x86, x86->bytes.count, 0);
    X86(x86, 0x48, 0x01, 0xD0, 0x3E, 0xFF, 0xE0); // add rax, rdx; notrack jmp rax
}

static void translate_move(struct translation *translation, const struct instruction *at) {
    load(translation, EAX, at->b);
    store(translation, at->a);
}

typedef void translator(struct translation *translation, const struct instruction *at);

// NULL for an instruction that is left to the interpreter.
static translator *translator_for(const struct instruction *at) {
    static translator *const translators[OP_REJECT + 1] = {[OP_MOVE] = translate_move,
                                                           [OP_ADD] = translate_arithmetic,
                                                           [OP_SUBTRACT] = translate_arithmetic,
                                                           [OP_ARITHMETIC] = translate_arithmetic,
                                                           [OP_INDEX] = translate_index,
                                                           [OP_LOAD] = translate_load,
                                                           [OP_SET] = translate_set,
                                                           [OP_STORE] = translate_store,
                                                           [OP_JUMP] = translate_jump,
                                                           [OP_IF_EQUAL] = translate_jump,
                                                           [OP_IF_UNEQUAL] = translate_jump,
                                                           [OP_IF_LESS] = translate_jump,
                                                           [OP_IF_LESS_EQUAL] = translate_jump,
                                                           [OP_REPEAT] = translate_jump,
                                                           [OP_CALL] = translate_jump,
                                                           [OP_RETURN] = translate_return};
    const bool is_odd = (at->opcode == OP_ARITHMETIC && at->detail == TERM_POWER) ||
                        (at->opcode == OP_INDEX && (int32_t)at[1].a > (int32_t)at[1].b);
    return is_odd ? NULL : translators[at->opcode];
}

static uint32_t length_of(const struct instruction *at) {
    return at->opcode == OP_INDEX ? 2 : 1;
}

static bool *find_blocks(struct pool *pool, const struct program *program) {
    bool *begins = NEW_ARRAY(pool, bool, program->code.count + 1);
    begins[0] = true;
    for (uint32_t i = 0; i < program->code.count; i += length_of(&program->code.items[i])) {
        const struct instruction *at = &program->code.items[i];
        const bool jumps = (at->opcode >= OP_JUMP && at->opcode <= OP_CALL) || at->opcode == OP_CHOOSE;
        const bool is_conditional = at->opcode >= OP_IF_EQUAL && at->opcode <= OP_IF_LESS_EQUAL;
        if (jumps)
            begins[at->c] = true;
        begins[i + length_of(at)] |= (jumps && !is_conditional) || at->opcode == OP_RETURN || !translator_for(at);
    }
    return begins;
}

static void translate_all(struct translation *translation) {
    const struct program *program = translation->program;
    write_routines(translation);
    for (uint32_t i = 0; i < program->code.count; i += length_of(&program->code.items[i])) {
        const struct instruction *at = &program->code.items[i];
        translation->stop = translation->stops + i * STOP_SIZE;
        if (translation->begins_block[i]) {
            translation->starts[i] = translation->x86.bytes.count;
            translation->in_eax = NONE;
        }
        if (!translator_for(at)) {
            x86_jump(&translation->x86, translation->stop);
            continue;
        }
        note_operands(translation, at);
        translator_for(at)(translation, at);
    }
    FOR_EACH (jump, &translation->jumps)
        x86_aim(&translation->x86, jump->end, translation->starts[jump->instruction]);
}

static void unmap(void *argument) {
    const struct native_code *code = argument;
    if (code->bytes)
        munmap(code->bytes, code->size);
}

// The memory is never writable and executable at once.
static bool install(struct native_code *code, const struct x86 *x86) {
    void *memory = mmap(NULL, x86->bytes.count, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    code->size = x86->bytes.count;
    code->bytes = memcpy(memory, x86->bytes.items, code->size);
    memcpy(&code->run, &memory, sizeof code->run);
    return mprotect(memory, code->size, PROT_READ | PROT_EXEC) == 0;
}

static bool runs_here(void) {
#if defined(__x86_64__) && defined(__LP64__)
    return true;
#else
    return false;
#endif
}

const struct native_code *native_translate(struct pool *pool, const struct program *program, struct native_owner owner,
                                           bool logs_reads) {
    if (!runs_here() || program->code.count > MOST_INSTRUCTIONS)
        return NULL;
    struct native_code *code = NEW(pool, struct native_code);
    *code = (struct native_code){.starts = NEW_ARRAY(pool, uint32_t, program->code.count + 1), program->code.count};
    pool_on_destroy(pool, unmap, code);
    struct pool *scratch = pool_child(pool);
    struct translation translation = {{.pool = scratch}, program,      owner,
                                      logs_reads,        code->starts, .begins_block = find_blocks(scratch, program)};
    translate_all(&translation);
    const bool installed = install(code, &translation.x86);
    pool_destroy(scratch);
    return installed ? code : NULL;
}
