#include "analysis/dataflow/accesses.h"

#include "analysis/ranges.h"

enum { WORD_BITS = 32 };

void access_finder_init(struct access_finder *finder, struct pool *pool, const struct network *network,
                        const struct program *program) {
    const uint32_t slots = network->program.slots.count;
    *finder = (struct access_finder){pool,
                                     network,
                                     program,
                                     network->state_words + network->clocks.count / WORD_BITS + 1,
                                     NEW_ARRAY(pool, uint32_t, slots + 1),
                                     .routines = {.pool = pool}};
    finder->position[slots] = network->state_words * WORD_BITS;
    for (uint32_t slot = slots; slot-- > 0;) {
        const uint32_t index = network->packing_of[slot];
        finder->position[slot] =
            index == NONE ? finder->position[slot + 1]
                          : network->packings.items[index].word * WORD_BITS + network->packings.items[index].shift;
    }
}

state_word *mask_create(const struct access_finder *finder) {
    return NEW_ARRAY(finder->pool, state_word, finder->words);
}

static state_word *mask_copy(const struct access_finder *finder, const state_word *mask) {
    return COPY_ARRAY(finder->pool, mask, finder->words);
}

static void mask_release(const struct access_finder *finder, state_word *mask) {
    pool_release(finder->pool, mask, finder->words * sizeof *mask);
}

// Sets the bits from `first` up to `end`, but not those of `except`, which may be NULL.
static void add_bits(state_word *mask, uint32_t first, uint32_t end, const state_word *except) {
    for (uint32_t word = first / WORD_BITS; first < end && word * WORD_BITS < end; word++) {
        const state_word from = word == first / WORD_BITS ? UINT32_MAX << first % WORD_BITS : UINT32_MAX;
        const state_word until = word == end / WORD_BITS ? ~(UINT32_MAX << end % WORD_BITS) : UINT32_MAX;
        mask[word] |= from & until & ~(except ? except[word] : 0);
    }
}

struct marking {
    const struct access_finder *finder;
    state_word *mask;
    const state_word *except;
};

// A query's program has more slots than the network's, and none of them is in the state.
static void mark_slots(void *context, struct range slots) {
    const struct marking *marking = context;
    const uint32_t *position = marking->finder->position;
    const int64_t count = marking->finder->network->program.slots.count;
    add_bits(marking->mask, position[min64(slots.low, count)], position[min64(slots.high + 1, count)], marking->except);
}

void mask_add_slot(const struct access_finder *finder, state_word *mask, uint32_t slot) {
    add_bits(mask, finder->position[slot], finder->position[slot + 1], NULL);
}

static void add_clocks(const struct access_finder *finder, state_word *mask, struct range clocks) {
    const uint32_t first = finder->network->state_words * WORD_BITS;
    const int32_t last = min32(clocks.high, (int32_t)finder->network->clocks.count - 1);
    if (max32(clocks.low, 1) <= last)
        add_bits(mask, first + (uint32_t)max32(clocks.low, 1), first + (uint32_t)last + 1, NULL);
}

void mask_add_clock(const struct access_finder *finder, state_word *mask, uint32_t clock) {
    add_clocks(finder, mask, (struct range){(int32_t)clock, (int32_t)clock});
}

struct accesses accesses_create(const struct access_finder *finder) {
    return (struct accesses){mask_create(finder), mask_create(finder), mask_create(finder)};
}

void accesses_clear(const struct access_finder *finder, struct accesses accesses) {
    memset(accesses.reads, 0, finder->words * sizeof(state_word));
    memset(accesses.writes, 0, finder->words * sizeof(state_word));
    memset(accesses.kills, 0, finder->words * sizeof(state_word));
}

struct walk {
    struct access_finder *finder;
    struct accesses found;
    state_word *exit_kills; // those on every way to a return so far; NULL outside a routine
    bool is_statement;      // the order of evaluation is certain here, so what is written counts as killed
};

static void walk_term(struct walk walk, const struct term *term);

static void walk_operands(struct walk walk, const struct term *term) {
    walk.is_statement = false;
    walk_term(walk, term->a);
    walk_term(walk, term->b);
    walk_term(walk, term->c);
}

static void note_read(struct walk walk, const struct term *address, int32_t width, bool is_old) {
    walk.finder->reads_old_values |= is_old;
    struct marking marking = {walk.finder, walk.found.reads, is_old ? NULL : walk.found.kills};
    visit_slots_at(walk.finder->program, address, width, mark_slots, &marking);
}

static void walk_store(struct walk walk, const struct term *term) {
    const struct program *program = walk.finder->program;
    walk_operands(walk, term);
    if (term->kind == TERM_COPY)
        note_read(walk, term->b, term_width(term), false);
    visit_slots_at(program, term->a, term_width(term), mark_slots,
                   &(struct marking){walk.finder, walk.found.writes, NULL});
    const struct range address = range_of_address(program, term->a);
    if (walk.is_statement && address.low == address.high)
        mark_slots(&(struct marking){walk.finder, walk.found.kills, NULL},
                   (struct range){address.low, address.low + term_width(term) - 1});
}

// Walks a term that may be skipped, and returns what is killed after it.
static state_word *walk_branch(struct walk walk, const struct term *term) {
    walk.found.kills = mask_copy(walk.finder, walk.found.kills);
    walk_term(walk, term);
    return walk.found.kills;
}

static void walk_conditional(struct walk walk, const struct term *term) {
    walk_term(walk, term->a);
    state_word *then = walk_branch(walk, term->b);
    walk_term(walk, term->c);
    mask_intersect(walk.finder->words, walk.found.kills, then);
    mask_release(walk.finder, then);
}

static struct accesses summary_of(struct access_finder *finder, const struct routine *routine) {
    const uint32_t known = interner_find_address(&finder->routines, routine);
    if (known != NONE)
        return finder->summaries.items[known];
    const struct walk walk = {finder, accesses_create(finder), mask_create(finder), true};
    memset(walk.exit_kills, 0xFF, finder->words * sizeof(state_word));
    walk_term(walk, routine->body);
    mask_intersect(finder->words, walk.found.kills, walk.exit_kills);
    interner_add_address(&finder->routines, routine);
    PUSH(finder->pool, &finder->summaries, walk.found);
    return walk.found;
}

static void walk_call(struct walk walk, const struct routine *routine) {
    const uint32_t words = walk.finder->words;
    const struct accesses summary = summary_of(walk.finder, routine);
    mask_unite_except(words, walk.found.reads, summary.reads, walk.found.kills);
    mask_unite(words, walk.found.writes, summary.writes);
    if (walk.is_statement)
        mask_unite(words, walk.found.kills, summary.kills);
}

static void note_clocks(struct walk walk, const struct term *term) {
    const struct program *program = walk.finder->program;
    const bool changes = term->kind == TERM_CLOCK_SET || term->kind == TERM_CLOCK_RATE;
    add_clocks(walk.finder, changes ? walk.found.writes : walk.found.reads, range_of_term(program, term->a));
    if (term->kind == TERM_CLOCK_SET || term->kind == TERM_CLOCK_BOUND)
        add_clocks(walk.finder, walk.found.reads, range_of_term(program, term->b));
}

static void walk_term(struct walk walk, const struct term *term) {
    if (!term)
        return;
    walk.is_statement &= term->effects;
    switch (term->kind) {
    case TERM_LOAD:
        note_read(walk, term->a, term_width(term), term->value);
        break;
    case TERM_ASSIGN:
    case TERM_COPY:
        walk_store(walk, term);
        return;
    case TERM_SEQUENCE:
        walk_term(walk, term->a);
        walk_term(walk, term->b);
        return;
    case TERM_CONDITIONAL:
        if (!walk.is_statement)
            break;
        walk_conditional(walk, term);
        return;
    case TERM_LOOP:
        mask_release(walk.finder, walk_branch(walk, term->a));
        mask_release(walk.finder, walk_branch(walk, term->b));
        return;
    case TERM_CALL:
        walk_call(walk, term->routine);
        return;
    case TERM_RETURN:
        if (walk.exit_kills)
            mask_intersect(walk.finder->words, walk.exit_kills, walk.found.kills);
        break;
    case TERM_CLOCK_BOUND:
    case TERM_CLOCK_RATE:
    case TERM_CLOCK_SET:
    case TERM_CLOCK_VALUE:
        note_clocks(walk, term);
        break;
    default:
        break;
    }
    walk_operands(walk, term);
}

void accesses_add(struct access_finder *finder, struct accesses accesses, const struct term *term) {
    walk_term((struct walk){finder, accesses, NULL, true}, term);
}

void accesses_add_condition(struct access_finder *finder, struct accesses accesses, const struct condition *condition) {
    walk_term((struct walk){finder, accesses, NULL, false}, condition->term);
    FOR_EACH (constraint, &condition->fixed) {
        mask_add_clock(finder, accesses.reads, constraint->left);
        mask_add_clock(finder, accesses.reads, constraint->right);
    }
}
