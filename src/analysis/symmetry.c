#include "analysis/symmetry.h"

#include "analysis/ranges.h"

struct finding {
    struct pool *pool, *scratch;
    const struct network *network;
    const struct program *program;
    const struct formula *formula;
    int64_t work;
    struct normals normals;
    struct outline outline;
    struct members members;
    struct symmetry *found;
};

static const struct normal *atom_at(const struct finding *finding, uint32_t member, uint32_t role) {
    return normal_at(finding->outline.normals, finding->members.atoms.items[member * finding->members.width + role]);
}

static void add_member(const struct finding *finding, struct symmetry *symmetry, uint32_t member) {
    for (uint32_t role = 0; role < finding->members.width; role++) {
        const struct normal *atom = atom_at(finding, member, role);
        const uint32_t index = (uint32_t)atom->value;
        if (atom->kind == NORMAL_PROCESS) {
            PUSH(finding->pool, &symmetry->processes.items, index);
            const uint32_t slot = finding->network->processes.items[index].slot;
            if (finding->network->packing_of[slot] != NONE)
                PUSH(finding->pool, &symmetry->slots.items, slot);
        } else if (atom->kind == NORMAL_SLOT || atom->kind == NORMAL_CLOCK) {
            struct rows *rows = atom->kind == NORMAL_SLOT ? &symmetry->slots : &symmetry->clocks;
            PUSH(finding->pool, &rows->items, index);
        }
    }
}

// The normal forms rely on the ranges, so those must be symmetric too.
static bool ranges_agree(const struct finding *finding, uint32_t role) {
    const struct range first = range_of_slot(finding->program, (uint32_t)atom_at(finding, 0, role)->value);
    for (uint32_t member = 1; member < finding->members.count; member++) {
        const struct range own = range_of_slot(finding->program, (uint32_t)atom_at(finding, member, role)->value);
        if (own.low != first.low || own.high != first.high)
            return false;
    }
    return true;
}

static bool add_pointer(const struct finding *finding, struct symmetry *symmetry, uint32_t slot, const int32_t *names) {
    const struct range range = range_of_slot(finding->program, slot);
    uint32_t fitting = 0;
    for (uint32_t member = 0; member < symmetry->count; member++)
        fitting += names[member] >= range.low && names[member] <= range.high;
    FOR_EACH (pointer, &symmetry->pointers)
        if (pointer->slot == slot)
            return false;
    struct pointer pointer = {slot, names, false};
    for (uint32_t i = 0; fitting && i < symmetry->slots.items.count; i++) {
        if (symmetry->slots.items.items[i] == slot) {
            pointer.is_inside = true;
            symmetry->slot_names[i % symmetry->slots.width] = names;
            symmetry->exact = false;
        }
    }
    if (fitting)
        PUSH(finding->pool, &symmetry->pointers, pointer);
    return fitting == 0 || fitting == symmetry->count;
}

// The slots of a class are renamed together, so each must stay in its class.
static bool add_names(const struct finding *finding, struct symmetry *symmetry, uint32_t role) {
    const struct outline *outline = &finding->outline;
    const uint32_t class = (uint32_t)normal_at(outline->normals, atom_at(finding, 0, role)->items[0])->value;
    int32_t *names = NEW_ARRAY(finding->pool, int32_t, symmetry->count);
    for (uint32_t member = 0; member < symmetry->count; member++) {
        names[member] = atom_at(finding, member, role)->value;
        if (atom_at(finding, member, role)->items[0] != atom_at(finding, 0, role)->items[0])
            return false;
    }
    for (uint32_t form = 0; form < outline->class_count; form++) {
        const struct normal *normal = normal_at(outline->normals, form);
        if (normal->kind != NORMAL_SLOT || outline->classes[form] != class)
            continue;
        for (enum generator generator = 0; generator < GENERATOR_COUNT; generator++)
            if (outline->classes[finding->members.images[generator][form]] != class)
                return false;
        if (!add_pointer(finding, symmetry, (uint32_t)normal->value, names))
            return false;
    }
    return true;
}

static uint32_t place_in_process(const struct network *network, uint32_t edge) {
    return edge - network->processes.items[network->edges.items[edge].process].first_edge;
}

static void map_edges(const struct finding *finding, struct symmetry *symmetry, enum generator generator) {
    const struct network *network = finding->network;
    const uint32_t *forms = finding->outline.edges;
    uint32_t *edge_of = NEW_ARRAY(finding->scratch, uint32_t, finding->outline.root + 1);
    uint32_t *images = NEW_ARRAY(finding->pool, uint32_t, network->edges.count);
    for (uint32_t edge = 0; edge < network->edges.count; edge++)
        if (forms[edge] != NONE)
            edge_of[forms[edge]] = edge;
    for (uint32_t edge = 0; edge < network->edges.count; edge++) {
        images[edge] = forms[edge] == NONE ? edge : edge_of[finding->members.images[generator][forms[edge]]];
        symmetry->aligned &= network->edges.items[edge].role != ROLE_RECEIVE ||
                             place_in_process(network, edge) == place_in_process(network, images[edge]);
    }
    symmetry->edge_images[generator] = images;
}

static bool role_precedes(const struct finding *finding, uint32_t a, uint32_t b) {
    const struct normal *left = atom_at(finding, 0, a);
    const struct normal *right = atom_at(finding, 0, b);
    return left->kind != right->kind ? left->kind < right->kind : left->value < right->value;
}

// The roles come in the order of their colours, which differs from one formula to the next.
static void sort_roles(const struct finding *finding) {
    const struct members *members = &finding->members;
    for (uint32_t next = 1; next < members->width; next++) {
        for (uint32_t role = next; role > 0 && role_precedes(finding, role, role - 1); role--) {
            for (uint32_t at = role; at < members->atoms.count; at += members->width) {
                const uint32_t atom = members->atoms.items[at];
                members->atoms.items[at] = members->atoms.items[at - 1];
                members->atoms.items[at - 1] = atom;
            }
        }
        pool_poll(finding->pool);
    }
}

static void adopt_members(struct finding *finding) {
    finding->members = members_find(&finding->outline);
    if (finding->members.count == 0)
        return;
    sort_roles(finding);
    struct symmetry *symmetry = NEW(finding->pool, struct symmetry);
    *symmetry = (struct symmetry){finding->network, finding->members.count, .exact = true};
    for (uint32_t member = 0; member < symmetry->count; member++)
        add_member(finding, symmetry, member);
    struct rows *const all[] = {&symmetry->processes, &symmetry->slots, &symmetry->clocks};
    for (uint32_t i = 0; i < COUNT_OF(all); i++)
        all[i]->width = all[i]->items.count / symmetry->count;
    symmetry->slot_names = NEW_ARRAY(finding->pool, const int32_t *, symmetry->slots.width);
    for (uint32_t role = 0; role < finding->members.width; role++) {
        const enum normal_kind kind = atom_at(finding, 0, role)->kind;
        if ((kind == NORMAL_SLOT && !ranges_agree(finding, role)) ||
            (kind == NORMAL_IDENTITY && !add_names(finding, symmetry, role)))
            return;
    }
    symmetry->aligned = symmetry->processes.width == 1;
    for (enum generator generator = 0; generator < GENERATOR_COUNT; generator++)
        map_edges(finding, symmetry, generator);
    finding->found = symmetry;
}

static void find(void *argument) {
    struct finding *finding = argument;
    normals_init(&finding->normals, finding->scratch, finding->work);
    const struct outline plain = outline_make(&finding->normals, finding->network, finding->program, finding->formula);
    finding->outline = outline_with_identities(&plain);
    adopt_members(finding);
    if (finding->found || finding->outline.root == plain.root)
        return;
    finding->outline = plain;
    adopt_members(finding);
}

static bool has_alike_processes(const struct network *network) {
    FOR_EACH (process, &network->processes) {
        uint32_t alike = 0;
        FOR_EACH (other, &network->processes)
            alike += other->location_count == process->location_count && other->edge_count == process->edge_count;
        if (alike >= FEWEST_MEMBERS)
            return true;
    }
    return false;
}

struct symmetry_outcome symmetry_find(struct pool *pool, const struct network *network, const struct program *program,
                                      const struct formula *formula, int64_t work) {
    if (!has_alike_processes(network))
        return (struct symmetry_outcome){NULL, false};
    struct finding finding = {pool, pool_child(pool), network, program, formula, work, .found = NULL};
    struct diagnostic fault;
    const bool completed = pool_try(pool, find, &finding, &fault);
    pool_destroy(finding.scratch);
    if (!completed && fault.kind != FAULT_UNSUPPORTED)
        pool_raise(pool, &fault);
    return (struct symmetry_outcome){finding.found, finding.normals.work_left < 0};
}
