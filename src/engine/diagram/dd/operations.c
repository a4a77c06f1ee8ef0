#include "engine/diagram/dd/operations.h"

enum operation { AND = 1, IF, MEETS, EXISTS, PROJECT, IMAGE, PREIMAGE };

static inline struct dd_key key_of(enum operation operation, dd_t first, uint32_t second, uint32_t third) {
    return (struct dd_key){(uint32_t)operation << DD_HANDLE_BITS | first, second, third};
}

// Returns NONE if the result is not known.
static inline dd_t recall(struct dd_manager *manager, struct dd_key key) {
    const struct dd_memo *memo = dd_memo_for(manager, key);
    if (memo->key.first == key.first && memo->key.second == key.second && memo->key.third == key.third)
        return memo->result;
    dd_spend(manager, 1);
    return NONE;
}

static inline dd_t remember(struct dd_manager *manager, struct dd_key key, dd_t result) {
    *dd_memo_for(manager, key) = (struct dd_memo){key, result};
    return result;
}

static inline uint32_t lesser(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t top_level(const struct dd_manager *manager, dd_t f, dd_t g) {
    return lesser(dd_level(manager, f), dd_level(manager, g));
}

static inline struct dd_key unordered_key(enum operation operation, dd_t f, dd_t g) {
    return f < g ? key_of(operation, f, g, 0) : key_of(operation, g, f, 0);
}

// Returns NONE unless the operands give the conjunction away.
static inline dd_t plain_conjunction(dd_t f, dd_t g) {
    if (f == DD_FALSE || g == DD_FALSE || f == dd_not(g))
        return DD_FALSE;
    if (f == DD_TRUE || f == g)
        return g;
    return g == DD_TRUE ? f : NONE;
}

static dd_t conjoin_nodes(struct dd_manager *manager, dd_t f, dd_t g);

static inline dd_t conjoin(struct dd_manager *manager, dd_t f, dd_t g) {
    const dd_t plain = plain_conjunction(f, g);
    return plain != NONE ? plain : conjoin_nodes(manager, f, g);
}

// A result is often an operand, and then needs no look-up.
static dd_t conjoin_nodes(struct dd_manager *manager, dd_t f, dd_t g) {
    const struct dd_key key = unordered_key(AND, f, g);
    const dd_t known = recall(manager, key);
    if (known != NONE)
        return known;
    const uint32_t level = top_level(manager, f, g);
    const struct dd_pair a = dd_split(manager, f, level);
    const struct dd_pair b = dd_split(manager, g, level);
    const dd_t low = conjoin(manager, a.low, b.low);
    const dd_t high = conjoin(manager, a.high, b.high);
    if (low == a.low && high == a.high)
        return remember(manager, key, f);
    return remember(manager, key, low == b.low && high == b.high ? g : dd_make(manager, level, low, high));
}

dd_t dd_and(struct dd_manager *manager, dd_t f, dd_t g) {
    return conjoin(manager, f, g);
}

// The condition and the first branch are no complements.
static dd_t choose_nodes(struct dd_manager *manager, dd_t condition, dd_t then, dd_t otherwise) {
    const struct dd_key key = key_of(IF, condition, then, otherwise);
    const dd_t known = recall(manager, key);
    if (known != NONE)
        return known;
    const uint32_t level = lesser(dd_level(manager, condition), top_level(manager, then, otherwise));
    const struct dd_pair c = dd_split(manager, condition, level);
    const struct dd_pair t = dd_split(manager, then, level);
    const struct dd_pair o = dd_split(manager, otherwise, level);
    const dd_t low = dd_if(manager, c.low, t.low, o.low);
    return remember(manager, key, dd_make(manager, level, low, dd_if(manager, c.high, t.high, o.high)));
}

dd_t dd_if(struct dd_manager *manager, dd_t condition, dd_t then, dd_t otherwise) {
    if (condition & 1)
        return dd_if(manager, dd_not(condition), otherwise, then);
    if (condition == DD_FALSE || then == otherwise)
        return otherwise;
    if (dd_is_constant(then))
        return dd_flip(conjoin(manager, dd_not(condition), otherwise ^ then), then);
    if (dd_is_constant(otherwise))
        return dd_flip(conjoin(manager, condition, then ^ otherwise), otherwise);
    const dd_t complement = then & 1;
    return choose_nodes(manager, condition, then ^ complement, otherwise ^ complement) ^ complement;
}

bool dd_meets(struct dd_manager *manager, dd_t f, dd_t g) {
    const dd_t plain = plain_conjunction(f, g);
    const struct dd_key key = unordered_key(MEETS, f, g);
    const dd_t known = plain != NONE ? plain : recall(manager, key);
    if (known != NONE)
        return known != DD_FALSE;
    const uint32_t level = top_level(manager, f, g);
    const struct dd_pair a = dd_split(manager, f, level);
    const struct dd_pair b = dd_split(manager, g, level);
    return remember(manager, key, dd_meets(manager, a.low, b.low) || dd_meets(manager, a.high, b.high));
}

static inline dd_t cube_from(const struct dd_manager *manager, dd_t cube, uint32_t level) {
    while (dd_level(manager, cube) < level)
        cube = dd_split(manager, cube, dd_level(manager, cube)).high;
    return cube;
}

dd_t dd_exists(struct dd_manager *manager, dd_t f, dd_t cube) {
    const uint32_t level = dd_level(manager, f);
    cube = dd_is_constant(f) ? DD_TRUE : cube_from(manager, cube, level);
    const struct dd_key key = key_of(EXISTS, f, cube, 0);
    const dd_t known = cube == DD_TRUE ? f : recall(manager, key);
    if (known != NONE)
        return known;
    const struct dd_pair pair = dd_split(manager, f, level);
    const dd_t low = dd_exists(manager, pair.low, cube);
    if (dd_level(manager, cube) != level)
        return remember(manager, key, dd_make(manager, level, low, dd_exists(manager, pair.high, cube)));
    return remember(manager, key, low == DD_TRUE ? low : dd_or(manager, low, dd_exists(manager, pair.high, cube)));
}

dd_t dd_project(struct dd_manager *manager, dd_t f, uint32_t first, uint32_t last) {
    const uint32_t level = dd_level(manager, f);
    const struct dd_key key = key_of(PROJECT, f, first, last);
    const dd_t known = level > last ? f != DD_FALSE : recall(manager, key);
    if (known != NONE)
        return known;
    const struct dd_pair pair = dd_split(manager, f, level);
    const dd_t low = dd_project(manager, pair.low, first, last);
    if (level >= first)
        return remember(manager, key, dd_make(manager, level, low, dd_project(manager, pair.high, first, last)));
    return remember(manager, key,
                    low == DD_TRUE ? low : dd_or(manager, low, dd_project(manager, pair.high, first, last)));
}

static dd_t relate(struct dd_manager *manager, enum operation direction, dd_t set, struct dd_relation relation);

// The states that follow from either value of a written variable, each by its part of a relation.
static dd_t relate_either(struct dd_manager *manager, enum operation direction, struct dd_pair sets,
                          struct dd_pair pairs, dd_t written) {
    const dd_t low = relate(manager, direction, sets.low, (struct dd_relation){pairs.low, written});
    return dd_or(manager, low, relate(manager, direction, sets.high, (struct dd_relation){pairs.high, written}));
}

static dd_t relate(struct dd_manager *manager, enum operation direction, dd_t set, struct dd_relation relation) {
    if (set == DD_FALSE || relation.pairs == DD_FALSE)
        return DD_FALSE;
    if (set == DD_TRUE && relation.pairs == DD_TRUE)
        return DD_TRUE;
    const uint32_t level = top_level(manager, set, relation.pairs) & ~1U;
    const dd_t written = cube_from(manager, relation.written, level);
    if (written == DD_TRUE)
        return conjoin(manager, set, relation.pairs);
    const struct dd_key key = key_of(direction, set, relation.pairs, written);
    const dd_t known = recall(manager, key);
    if (known != NONE)
        return known;
    const struct dd_pair sets = dd_split(manager, set, level);
    const struct dd_pair old = dd_split(manager, relation.pairs, level);
    struct dd_pair result;
    if (dd_level(manager, written) == level) {
        const struct dd_pair from_low = dd_split(manager, old.low, level + 1);
        const struct dd_pair from_high = dd_split(manager, old.high, level + 1);
        const struct dd_pair to_low = {from_low.low, from_high.low};
        const struct dd_pair to_high = {from_low.high, from_high.high};
        result.low = relate_either(manager, direction, sets, direction == IMAGE ? to_low : from_low, written);
        result.high = relate_either(manager, direction, sets, direction == IMAGE ? to_high : from_high, written);
    } else {
        result.low = relate(manager, direction, sets.low, (struct dd_relation){old.low, written});
        result.high = relate(manager, direction, sets.high, (struct dd_relation){old.high, written});
    }
    return remember(manager, key, dd_make(manager, level, result.low, result.high));
}

dd_t dd_image(struct dd_manager *manager, dd_t set, struct dd_relation relation) {
    return relate(manager, IMAGE, set, relation);
}

dd_t dd_preimage(struct dd_manager *manager, dd_t set, struct dd_relation relation) {
    return relate(manager, PREIMAGE, set, relation);
}

bool dd_evaluate(const struct dd_manager *manager, dd_t f, const bool *values) {
    while (!dd_is_constant(f)) {
        const struct dd_pair pair = dd_split(manager, f, dd_level(manager, f));
        f = values[dd_level(manager, f)] ? pair.high : pair.low;
    }
    return f == DD_TRUE;
}

void dd_pick(const struct dd_manager *manager, dd_t f, bool *values) {
    while (!dd_is_constant(f)) {
        const struct dd_pair pair = dd_split(manager, f, dd_level(manager, f));
        values[dd_level(manager, f)] = pair.low == DD_FALSE;
        f = pair.low == DD_FALSE ? pair.high : pair.low;
    }
}
