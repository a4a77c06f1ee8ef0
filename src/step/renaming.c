#include "step/renaming.h"

#include <string.h>

static void apply_generator(const struct symmetry *symmetry, enum generator generator, uint32_t *edges,
                            uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        edges[i] = symmetry->edge_images[generator][edges[i]];
}

// Whether the edges are a step of the rendezvous. If so, `ordered` has them in its order.
static bool fits(const struct network *network, const struct rendezvous *rendezvous, const uint32_t *edges,
                 uint32_t count, uint32_t *ordered) {
    uint32_t seated = 0;
    FOR_EACH (party, &rendezvous->parties) {
        const uint32_t before = seated;
        for (const uint32_t *edge = edges; edge < edges + count; edge++)
            if (network->edges.items[*edge].process == party->process &&
                network->edges.items[*edge].event == party->event)
                ordered[seated++] = *edge;
        if (seated == before && !party->optional)
            return false;
    }
    return seated == count;
}

// The renamed order has the right effect, so it is kept if some rendezvous has it.
static void order_parties(struct pool *pool, const struct network *network, uint32_t *edges, uint32_t count) {
    const size_t size = count * sizeof *edges;
    const uint32_t *renamed = pool_copy(pool, edges, size);
    uint32_t *ordered = pool_take(pool, size);
    FOR_EACH (rendezvous, &network->rendezvous) {
        if (!fits(network, rendezvous, renamed, count, ordered))
            continue;
        memcpy(edges, ordered, size);
        if (memcmp(edges, renamed, size) == 0)
            break;
    }
}

// A bubble sort by the generators: one whole turn of rotations brings each pair of neighbours to places 0 and 1.
void symmetry_permute_step(struct pool *pool, const struct symmetry *symmetry, const uint32_t *order, uint32_t *edges,
                           uint32_t count) {
    const uint32_t size = symmetry->count;
    uint32_t *goals = NEW_ARRAY(pool, uint32_t, size);
    for (uint32_t place = 0; place < size; place++)
        goals[order[place]] = place;
    for (bool swapped = true; swapped;) {
        swapped = false;
        for (uint32_t left = size; left-- > 0;) {
            apply_generator(symmetry, GENERATOR_ROTATE, edges, count);
            if (left + 1 == size || goals[left] < goals[left + 1])
                continue;
            const uint32_t goal = goals[left];
            goals[left] = goals[left + 1];
            goals[left + 1] = goal;
            apply_generator(symmetry, GENERATOR_SWAP, edges, count);
            swapped = true;
        }
    }
    pool_release(pool, goals, size * sizeof *goals);
    if (symmetry->network->edges.items[edges[0]].role == ROLE_PARTY)
        order_parties(pool, symmetry->network, edges, count);
    else
        sort_indices(edges + 1, count - 1); // the receivers, by process
}
