#include "analysis/symbolic/members.h"

#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ATTEMPTS = 8, FORMS_PER_WORK = 32 };

struct coloured {
    uint64_t colour;
    uint32_t form;
    uint32_t peers; // the atoms with this colour
};

struct refinement {
    const struct outline *outline;
    struct normals *normals;
    index_vector forms;            // the live ones, ascending
    VECTOR(struct coloured) atoms; // by colour
    uint64_t *colours, *contexts;  // by form
    uint64_t *stable;              // the colours before any atom is singled out
    bool *movable;                 // by form: an atom with peers
};

static uint64_t mix(uint64_t a, uint64_t b) {
    return random_next(&(struct random){a * 0x100000001B3U + b});
}

static uint64_t position_of(const struct normal *normal, uint32_t index) {
    return normal->kind >= NORMAL_AND ? 0 : index;
}

// Colours flow up from the atoms to the root, and then each atom takes in the colours of all that contains it.
static void recolour(struct refinement *refinement) {
    uint64_t *colours = refinement->colours;
    uint64_t *contexts = refinement->contexts;
    normals_spend(refinement->normals, refinement->forms.count / FORMS_PER_WORK);
    FOR_EACH (form, &refinement->forms) {
        const struct normal *normal = normal_at(refinement->normals, *form);
        uint64_t sum = mix(normal->kind, (uint32_t)normal->value);
        for (uint32_t i = 0; i < normal->count; i++)
            sum += mix(colours[normal->items[i]], position_of(normal, i));
        colours[*form] = normal_is_atom(normal->kind) ? colours[*form] : sum;
        contexts[*form] = 0;
    }
    for (uint32_t index = refinement->forms.count; index-- > 0;) {
        const uint32_t form = refinement->forms.items[index];
        const struct normal *normal = normal_at(refinement->normals, form);
        colours[form] = mix(colours[form], contexts[form]);
        for (uint32_t i = 0; i < normal->count; i++)
            contexts[normal->items[i]] += mix(colours[form], position_of(normal, i));
    }
}

static int compare_colours(const void *a, const void *b) {
    const struct coloured *left = a;
    const struct coloured *right = b;
    if (left->colour != right->colour)
        return left->colour < right->colour ? -1 : 1;
    return left->form < right->form ? -1 : left->form > right->form;
}

// Returns the number of colours.
static uint32_t sort_atoms(struct refinement *refinement) {
    struct coloured *atoms = refinement->atoms.items;
    uint32_t colours = 0;
    FOR_EACH (atom, &refinement->atoms)
        atom->colour = refinement->colours[atom->form];
    if (atoms)
        qsort(atoms, refinement->atoms.count, sizeof *atoms, compare_colours);
    for (uint32_t first = 0, end = 0; first < refinement->atoms.count; first = end, colours++) {
        while (end < refinement->atoms.count && atoms[end].colour == atoms[first].colour)
            end++;
        for (uint32_t i = first; i < end; i++)
            atoms[i].peers = end - first;
    }
    return colours;
}

static void refine(struct refinement *refinement) {
    for (uint32_t before = 0, now = sort_atoms(refinement); now > before; now = sort_atoms(refinement)) {
        before = now;
        recolour(refinement);
    }
}

// Appends the atoms that stand alone once a process does, in the order of their colours, which tell their roles.
static void add_member(struct refinement *refinement, uint32_t process, struct members *members) {
    FOR_EACH (atom, &refinement->atoms)
        refinement->colours[atom->form] = refinement->stable[atom->form] + (atom->form == process);
    refine(refinement);
    FOR_EACH (atom, &refinement->atoms)
        if (atom->peers == 1 && refinement->movable[atom->form])
            PUSH(refinement->normals->pool, &members->atoms, atom->form);
    members->count++;
}

// Returns the image of each form, or NULL if the outline changes.
static uint32_t *rename_all(const struct refinement *refinement, const struct members *members,
                            enum generator generator) {
    struct normals *normals = refinement->normals;
    const uint32_t root = refinement->outline->root;
    uint32_t *images = NEW_ARRAY(normals->pool, uint32_t, root + 1);
    FOR_EACH (atom, &refinement->atoms)
        images[atom->form] = atom->form;
    const uint32_t moved = generator == GENERATOR_SWAP ? 2 * members->width : members->atoms.count;
    for (uint32_t i = 0; i < moved; i++)
        images[members->atoms.items[i]] = members->atoms.items[(i + members->width) % moved];
    index_vector items = {0};
    FOR_EACH (form, &refinement->forms) {
        const struct normal *normal = normal_at(normals, *form);
        if (normal_is_atom(normal->kind))
            continue;
        items.count = 0;
        FOR_EACH (item, normal)
            PUSH(normals->pool, &items, images[*item]);
        images[*form] = normal_find(normals, normal->kind, normal->value, items.items, items.count);
        if (images[*form] == NONE)
            return NULL;
    }
    return images[root] == root ? images : NULL;
}

// Whether the last member has atoms of its own, of the same kinds as the first.
static bool claim_member(const struct refinement *refinement, const struct members *members, bool *claimed) {
    if (members->atoms.count != members->count * members->width)
        return false;
    const uint32_t *own = members->atoms.items + members->atoms.count - members->width;
    for (uint32_t role = 0; role < members->width; role++) {
        if (claimed[own[role]] || normal_at(refinement->normals, own[role])->kind !=
                                      normal_at(refinement->normals, members->atoms.items[role])->kind)
            return false;
        claimed[own[role]] = true;
    }
    return true;
}

static struct members try_processes(struct refinement *refinement, const struct coloured *processes) {
    struct members members = {0};
    bool *claimed = NEW_ARRAY(refinement->normals->pool, bool, refinement->outline->root + 1);
    for (uint32_t i = 0; i < processes->peers; i++) {
        add_member(refinement, processes[i].form, &members);
        members.width = i ? members.width : members.atoms.count;
        if (members.width == 0 || !claim_member(refinement, &members, claimed))
            return (struct members){0};
    }
    for (enum generator generator = 0; generator < GENERATOR_COUNT; generator++) {
        members.images[generator] = rename_all(refinement, &members, generator);
        if (!members.images[generator])
            return (struct members){0};
    }
    return members;
}

static struct refinement begin(const struct outline *outline) {
    struct pool *pool = outline->normals->pool;
    const uint32_t count = outline->root + 1;
    const bool *live = outline_live_forms(outline);
    struct refinement refinement = {outline, outline->normals, .colours = NEW_ARRAY(pool, uint64_t, count),
                                    .contexts = NEW_ARRAY(pool, uint64_t, count),
                                    .movable = NEW_ARRAY(pool, bool, count)};
    for (uint32_t form = 0; form < count; form++) {
        const struct normal *normal = normal_at(outline->normals, form);
        const bool is_own_clock = normal->kind == NORMAL_CLOCK &&
                                  (normal->value == 0 || (uint32_t)normal->value >= outline->network->clocks.count);
        if (live[form])
            PUSH(pool, &refinement.forms, form);
        if (live[form] && normal_is_atom(normal->kind))
            PUSH(pool, &refinement.atoms, (struct coloured){.form = form});
        refinement.colours[form] = mix(normal->kind, is_own_clock ? form : 0);
    }
    refine(&refinement);
    refinement.stable = pool_copy(pool, refinement.colours, count * sizeof *refinement.colours);
    FOR_EACH (atom, &refinement.atoms)
        refinement.movable[atom->form] = atom->peers > 1;
    return refinement;
}

struct members members_find(const struct outline *outline) {
    struct refinement refinement = begin(outline);
    const struct coloured *cells = COPY_ARRAY(outline->normals->pool, refinement.atoms.items, refinement.atoms.count);
    struct members best = {0};
    for (uint32_t first = 0, attempts = 0; first < refinement.atoms.count && attempts < MOST_ATTEMPTS;
         first += cells[first].peers) {
        if (cells[first].peers < FEWEST_MEMBERS || cells[first].peers <= best.count ||
            normal_at(outline->normals, cells[first].form)->kind != NORMAL_PROCESS)
            continue;
        attempts++;
        const struct members found = try_processes(&refinement, &cells[first]);
        best = found.count ? found : best;
    }
    return best;
}
