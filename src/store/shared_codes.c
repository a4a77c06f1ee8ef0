#include "store/shared_codes.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    FIRST_ROOM = 1024,
    UNSHARED_CODES = 1024, // a search that is no larger has nothing to gain
    FREE_ROOM = 1 << 15,   // a larger table must have saved several times its size
    SAVINGS_FOR_EACH_BYTE = 4,
};

static void grow(struct shared_codes *codes, struct pool *pool) {
    const uint32_t room = codes->room ? 2 * codes->room : FIRST_ROOM;
    struct known_code *table = NEW_ARRAY(pool, struct known_code, room);
    for (uint32_t i = 0; i < codes->room; i++) {
        uint32_t at = codes->table[i].hash;
        while (table[at & (room - 1)].handle)
            at++;
        table[at & (room - 1)] = codes->table[i];
    }
    pool_release(pool, codes->table, codes->room * sizeof *table);
    codes->table = table;
    codes->room = room;
}

static bool make_room(struct shared_codes *codes, struct pool *pool) {
    if (codes->count < codes->room / 2)
        return true;
    const bool pays =
        codes->room < FREE_ROOM || codes->saved / SAVINGS_FOR_EACH_BYTE > codes->room * sizeof *codes->table;
    if (pays && codes->room <= INT32_MAX / 2)
        grow(codes, pool);
    return codes->count < codes->room / 2;
}

struct known_code *shared_codes_find(struct shared_codes *codes, struct pool *pool, const struct slab *slab,
                                     const uint8_t *code, uint32_t size) {
    if (++codes->offered < UNSHARED_CODES || !make_room(codes, pool))
        return NULL;
    const uint32_t hash = (uint32_t)XXH3_64bits(code, size);
    for (uint32_t at = hash;; at++) {
        struct known_code *known = &codes->table[at & (codes->room - 1)];
        if (!known->handle) {
            *known = (struct known_code){hash, size, 0};
            codes->count++;
            return known;
        }
        if (known->hash == hash && known->size == size && memcmp(slab_at(slab, known->handle), code, size) == 0) {
            codes->saved += size;
            return known;
        }
    }
}
