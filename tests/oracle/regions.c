// The region graph, straight from the definitions.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

enum { BEYOND = CEILING + 1, FAR_APART = 2 * DIFFERENCE_CEILING + 1, MAX_STEPS = 512 };

int doubled_value(const struct region *region, int clock) {
    return region->wholes[clock] == BEYOND ? 2 * CEILING + 1 : 2 * region->wholes[clock] + (region->ranks[clock] > 0);
}

bool atom_holds(const struct region *region, const struct atom *atom) {
    const int bound = 2 * (atom->constant + (atom->plus_variable ? region->variable : 0));
    int value = 0;
    if (atom->kind == ATOM_NONE)
        return true;
    if (atom->kind == ATOM_CLOCK)
        value = doubled_value(region, atom->first);
    else if (atom->kind == ATOM_DIFFERENCE)
        value = (int)region->differences[atom->first][atom->second];
    else
        value = 2 * (atom->kind == ATOM_VARIABLE ? region->variable : region->locations[atom->first]);
    const bool answers[] = {(value < bound), value <= bound,  value == bound,
                            value >= bound,  (value > bound), value != bound};
    return answers[atom->relation];
}

static bool guard_holds(const struct region *region, const struct guard *guard) {
    const struct atom *atoms = guard->atoms;
    const bool either =
        (atoms[1].kind && atom_holds(region, &atoms[1])) || (atoms[2].kind && atom_holds(region, &atoms[2]));
    return atom_holds(region, &atoms[0]) && (either || (!atoms[1].kind && !atoms[2].kind));
}

static bool invariants_hold(const struct oracle_model *model, const struct region *region) {
    for (int process = 0; process < model->process_count; process++)
        if (!atom_holds(region, &model->processes[process].invariants[region->locations[process]]))
            return false;
    return true;
}

static void renumber_ranks(struct region *region) {
    int8_t ranks[TICKING + 1] = {0};
    for (int clock = 0; clock <= TICKING; clock++)
        for (int rank = 1; rank <= region->ranks[clock]; rank++)
            ranks[clock] = (int8_t)(ranks[clock] + (memchr(region->ranks, rank, sizeof ranks) != NULL));
    memcpy(region->ranks, ranks, sizeof ranks);
}

static struct region after_delay(struct region region, int clocks) {
    bool any_whole = false;
    int highest = 0;
    for (int clock = 0; clock <= TICKING; clock = clock + 1 == clocks ? TICKING : clock + 1) {
        any_whole |= region.wholes[clock] != BEYOND && region.ranks[clock] == 0;
        highest = region.ranks[clock] > highest ? region.ranks[clock] : highest;
    }
    for (int clock = 0; clock <= TICKING; clock = clock + 1 == clocks ? TICKING : clock + 1) {
        if (region.wholes[clock] == BEYOND)
            continue;
        if (any_whole && region.wholes[clock] < CEILING) {
            region.ranks[clock]++;
        } else if (any_whole || region.ranks[clock] == highest) {
            region.wholes[clock]++;
            region.ranks[clock] = 0;
        }
    }
    region.wholes[TICKING] = 0;
    renumber_ranks(&region);
    return region;
}

static void update_clock(const struct oracle_model *model, struct region *region, int clock, int update) {
    const int from = (clock + 1) % model->clock_count;
    region->wholes[clock] = (int8_t)(update == COPY_OTHER ? region->wholes[from] : update);
    region->ranks[clock] = (int8_t)(update == COPY_OTHER ? region->ranks[from] : 0);
    for (int other = 0; model->has_differences && other < model->clock_count; other++) {
        int difference =
            update == COPY_OTHER ? region->differences[from][other] : 2 * update - doubled_value(region, other);
        difference = other == clock ? 0 : difference < -FAR_APART ? -FAR_APART : difference;
        region->differences[clock][other] = (int8_t)difference;
        region->differences[other][clock] = (int8_t)-difference;
    }
    renumber_ranks(region);
}

// A transition being put together, or finished.
struct step {
    struct region target;
    unsigned movers;
    int channel_priority, process_priority;
    bool committed;
};

struct steps {
    const struct oracle_model *model;
    const struct region *source;
    struct step items[MAX_STEPS];
    int count;
    bool urgent;
};

static struct step with_edge(const struct steps *steps, struct step step, int process, const struct oracle_edge *edge) {
    const struct oracle_model *model = steps->model;
    for (int clock = 0; clock < model->clock_count; clock++)
        if (edge->clock_updates[clock] != KEEP)
            update_clock(model, &step.target, clock, edge->clock_updates[clock]);
    if (edge->variable_update != KEEP)
        step.target.variable =
            (int8_t)(edge->variable_update == INCREMENT ? (step.target.variable + 1) % (MAX_VALUE + 1)
                                                        : edge->variable_update);
    step.target.locations[process] = (int8_t)edge->target;
    step.movers |= 1U << process;
    step.committed |= model->processes[process].urgencies[edge->source] == 2;
    if (model->processes[process].priority > step.process_priority)
        step.process_priority = model->processes[process].priority;
    return step;
}

static bool is_ready(const struct steps *steps, int process, const struct oracle_edge *edge) {
    return steps->source->locations[process] == edge->source && guard_holds(steps->source, &edge->guard);
}

static void finish_step(struct steps *steps, struct step step, int channel) {
    steps->urgent |= channel >= 0 && steps->model->urgent[channel];
    step.channel_priority = channel < 0 ? 0 : steps->model->channel_priorities[channel];
    for (int process = 0; process < steps->model->process_count; process++)
        if (!step.committed && steps->model->processes[process].urgencies[steps->source->locations[process]] == 2)
            return;
    if (invariants_hold(steps->model, &step.target))
        steps->items[steps->count++] = step;
}

static void add_receivers(struct steps *steps, struct step step, int sender, int channel, int process) {
    const bool broadcast = steps->model->broadcast[channel];
    if (process == steps->model->process_count) {
        if (broadcast)
            finish_step(steps, step, channel);
        return;
    }
    bool received = false;
    for (int i = 0; process != sender && i < steps->model->processes[process].edge_count; i++) {
        const struct oracle_edge *edge = &steps->model->processes[process].edges[i];
        if (edge->channel != channel || edge->sends || !is_ready(steps, process, edge))
            continue;
        received = true;
        if (broadcast)
            add_receivers(steps, with_edge(steps, step, process, edge), sender, channel, process + 1);
        else
            finish_step(steps, with_edge(steps, step, process, edge), channel);
    }
    if (!broadcast || !received)
        add_receivers(steps, step, sender, channel, process + 1);
}

static void find_steps(struct steps *steps) {
    for (int process = 0; process < steps->model->process_count; process++) {
        const struct oracle_process *owner = &steps->model->processes[process];
        steps->urgent |= owner->urgencies[steps->source->locations[process]] != 0;
        for (const struct oracle_edge *edge = owner->edges; edge < owner->edges + owner->edge_count; edge++) {
            if (!is_ready(steps, process, edge) || (edge->channel >= 0 && !edge->sends))
                continue;
            const struct step step = with_edge(steps, (struct step){.target = *steps->source}, process, edge);
            if (edge->channel < 0)
                finish_step(steps, step, -1);
            else
                add_receivers(steps, step, process, edge->channel, 0);
        }
    }
}

static int *table_entry(const struct region_graph *graph, const struct region *region) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < sizeof *region; i++)
        hash = (hash ^ ((const uint8_t *)region)[i]) * 16777619U;
    for (hash ^= hash >> 15;; hash++) {
        int *entry = &graph->table[hash & (uint32_t)(2 * graph->capacity - 1)];
        if (!*entry || memcmp(&graph->regions[*entry - 1], region, sizeof *region) == 0)
            return entry;
    }
}

static void *resized(void *memory, size_t size) {
    void *moved = realloc(memory, size);
    if (!moved)
        abort();
    return moved;
}

static int number_of(struct region_graph *graph, const struct region *region) {
    if (graph->count == graph->capacity) {
        graph->capacity = graph->capacity ? 2 * graph->capacity : 64;
        graph->regions = resized(graph->regions, graph->capacity * sizeof *region);
        graph->first_link = resized(graph->first_link, (graph->capacity + 1) * sizeof(int));
        free(graph->table);
        graph->table = calloc(2 * (size_t)graph->capacity, sizeof(int));
        for (int i = 0; i < graph->count; i++)
            *table_entry(graph, &graph->regions[i]) = i + 1;
    }
    int *entry = table_entry(graph, region);
    if (!*entry) {
        graph->regions[graph->count++] = *region;
        *entry = graph->count;
    }
    return *entry - 1;
}

static void add_link(struct region_graph *graph, const struct region *target, unsigned movers) {
    if (graph->link_count == graph->link_capacity) {
        graph->link_capacity = 2 * graph->link_capacity + 64;
        graph->links = resized(graph->links, graph->link_capacity * sizeof *graph->links);
    }
    graph->links[graph->link_count++] =
        (struct link){number_of(graph, target), movers, !movers && target->ranks[TICKING] == 0};
}

static int priority_of(const struct step *step) {
    return step->channel_priority * MAX_PROCESSES + step->process_priority;
}

static void explore(const struct oracle_model *model, struct region_graph *graph) {
    static struct steps steps;
    for (int index = 0; index < graph->count; index++) {
        const struct region region = graph->regions[index];
        const struct region later = after_delay(region, graph->clock_count);
        int highest = -2 * MAX_PROCESSES;
        steps.model = model;
        steps.source = &region;
        steps.count = steps.urgent = 0;
        find_steps(&steps);
        graph->first_link[index] = graph->link_count;
        for (int i = 0; i < steps.count; i++)
            highest = priority_of(&steps.items[i]) > highest ? priority_of(&steps.items[i]) : highest;
        for (int i = 0; i < steps.count; i++)
            if (priority_of(&steps.items[i]) == highest)
                add_link(graph, &steps.items[i].target, steps.items[i].movers);
        if (!steps.urgent && invariants_hold(model, &later))
            add_link(graph, &later, 0);
        graph->first_link[index + 1] = graph->link_count;
        steps.source = NULL;
    }
}

struct region_graph *build_graph(const struct oracle_model *model) {
    struct region_graph *graph = calloc(1, sizeof *graph);
    graph->clock_count = model->clock_count;
    number_of(graph, &(struct region){0});
    explore(model, graph);
    return graph;
}

// A clock that a graph does not have is 0 in all its regions, so a region is its own frozen form.
struct region_graph *next_graph(const struct oracle_model *model, struct region_graph *graph) {
    if (graph->next)
        return graph->next;
    graph->next = calloc(1, sizeof *graph);
    graph->next->clock_count = graph->clock_count + 1;
    for (int i = 0; i < graph->count; i++)
        number_of(graph->next, &graph->regions[i]);
    explore(model, graph->next);
    return graph->next;
}

void free_graph(struct region_graph *graph) {
    if (!graph)
        return;
    free_graph(graph->next);
    free(graph->regions);
    free(graph->first_link);
    free(graph->table);
    free(graph->links);
    free(graph);
}
