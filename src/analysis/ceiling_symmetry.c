#include "analysis/ceiling_symmetry.h"

// What one generator of the group does to processes, clocks and slots.
struct permutation {
    const uint32_t *processes, *clocks, *slots;
};

static const uint32_t *images_of(struct pool *pool, const struct symmetry *symmetry, const struct rows *rows,
                                 uint32_t count, enum generator generator) {
    uint32_t *images = NEW_ARRAY(pool, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        images[i] = i;
    const uint32_t moved = generator == GENERATOR_SWAP ? 2 : symmetry->count;
    for (uint32_t member = 0; member < moved; member++)
        for (uint32_t role = 0; role < rows->width; role++)
            images[rows_at(rows, member, role)] = rows_at(rows, (member + 1) % moved, role);
    return images;
}

// Returns whether that changed `to`.
static bool raise_to_image(struct pool *pool, const struct permutation *permutation, const ceiling_vector *from,
                           ceiling_vector *to) {
    bool changed = false;
    for (uint32_t i = 0; i < from->count; i++) {
        struct ceiling image = from->items[i];
        image.clock = permutation->clocks[image.clock];
        changed |= ceiling_raise(pool, to, image);
    }
    return changed;
}

static bool is_pointer(const struct symmetry *symmetry, uint32_t slot) {
    FOR_EACH (pointer, &symmetry->pointers)
        if (pointer->slot == slot)
            return true;
    return false;
}

static bool modes_agree(const struct ceilings *ceilings, const struct symmetry *symmetry,
                        const struct permutation *permutation, uint32_t process) {
    const uint32_t image = permutation->processes[process];
    if (!ceilings->modal[process] || !ceilings->modal[image])
        return ceilings->modal[process] == ceilings->modal[image];
    const struct modes *own = symmetry->network->processes.items[process].modes;
    const struct modes *other = symmetry->network->processes.items[image].modes;
    bool agree = own->variables.count == other->variables.count;
    for (uint32_t i = 0; agree && i < own->variables.count; i++)
        agree = permutation->slots[own->variables.items[i].slot] == other->variables.items[i].slot &&
                !is_pointer(symmetry, own->variables.items[i].slot);
    return agree;
}

static bool raise_to_images(struct pool *pool, struct ceilings *ceilings, const struct network *network,
                            const struct permutation *permutation) {
    bool changed = raise_to_image(pool, permutation, &ceilings->global, &ceilings->global);
    for (uint32_t index = 0; index < network->processes.count; index++) {
        const uint32_t image = permutation->processes[index];
        const struct process *process = &network->processes.items[index];
        const bool modal = ceilings->modal[index];
        const ceiling_vector *from = modal ? ceilings->modal[index] : ceilings->local + process->first_location;
        ceiling_vector *to =
            modal ? ceilings->modal[image] : ceilings->local + network->processes.items[image].first_location;
        for (uint32_t state = 0; state < process->location_count * (modal ? process->modes->count : 1); state++)
            changed |= raise_to_image(pool, permutation, &from[state], &to[state]);
    }
    return changed;
}

void ceilings_make_symmetric(struct pool *pool, struct ceilings *ceilings, const struct symmetry *symmetry) {
    const struct network *network = symmetry->network;
    struct pool *scratch = pool_child(pool);
    struct permutation generators[GENERATOR_COUNT];
    bool agree = true;
    for (enum generator generator = 0; generator < GENERATOR_COUNT; generator++) {
        generators[generator] = (struct permutation){
            images_of(scratch, symmetry, &symmetry->processes, network->processes.count, generator),
            images_of(scratch, symmetry, &symmetry->clocks, ceilings->clock_count, generator),
            images_of(scratch, symmetry, &symmetry->slots, network->program.slots.count, generator)};
        for (uint32_t process = 0; process < network->processes.count; process++)
            agree &= modes_agree(ceilings, symmetry, &generators[generator], process);
    }
    for (uint32_t process = 0; !agree && process < network->processes.count; process++)
        ceilings->modal[process] = NULL;
    for (bool changed = true; changed;) {
        changed = false;
        for (enum generator generator = 0; generator < GENERATOR_COUNT; generator++)
            changed |= raise_to_images(pool, ceilings, network, &generators[generator]);
    }
    pool_destroy(scratch);
}
