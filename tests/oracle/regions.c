// The region graph, straight from the definitions.
#include "oracle.h"

#include <stdlib.h>
#include <string.h>

enum { BEYOND = CEILING + 1, FAR_APART = 2 * DIFFERENCE_CEILING + 1 };

int doubled_value(const struct region *region, int clock) {
    return region->wholes[clock] == BEYOND ? 2 * CEILING + 1 : 2 * region->wholes[clock] + (region->ranks[clock] > 0);
}

static void renumber_ranks(struct region *region) {
    int8_t ranks[TICKING + 1] = {0};
    for (int clock = 0; clock <= TICKING; clock++)
        for (int rank = 1; rank <= region->ranks[clock]; rank++)
            ranks[clock] = (int8_t)(ranks[clock] + (memchr(region->ranks, rank, sizeof ranks) != NULL));
    memcpy(region->ranks, ranks, sizeof ranks);
}

static struct region after_delay(struct region region, int clocks, int ceiling) {
    bool any_whole = false;
    int highest = 0;
    for (int clock = 0; clock <= TICKING; clock = clock + 1 == clocks ? TICKING : clock + 1) {
        any_whole |= region.wholes[clock] != BEYOND && region.ranks[clock] == 0;
        highest = region.ranks[clock] > highest ? region.ranks[clock] : highest;
    }
    for (int clock = 0; clock <= TICKING; clock = clock + 1 == clocks ? TICKING : clock + 1) {
        if (region.wholes[clock] == BEYOND)
            continue;
        if (any_whole && region.wholes[clock] < ceiling) {
            region.ranks[clock]++;
        } else if (any_whole || region.ranks[clock] == highest) {
            region.wholes[clock] = (int8_t)(any_whole ? BEYOND : region.wholes[clock] + 1);
            region.ranks[clock] = 0;
        }
    }
    region.wholes[TICKING] = 0;
    renumber_ranks(&region);
    return region;
}

static void set_difference(struct region *region, int clock, int other, int difference) {
    difference = other == clock ? 0 : difference < -FAR_APART ? -FAR_APART : difference;
    region->differences[clock][other] = (int8_t)difference;
    region->differences[other][clock] = (int8_t)-difference;
}

void set_clock(const struct oracle_model *model, struct region *region, int clock, int value) {
    region->wholes[clock] = (int8_t)value;
    region->ranks[clock] = 0;
    for (int other = 0; model->has_differences && other < model->clock_count; other++)
        set_difference(region, clock, other, 2 * value - doubled_value(region, other));
    renumber_ranks(region);
}

void copy_clock(const struct oracle_model *model, struct region *region, int clock, int from) {
    region->wholes[clock] = region->wholes[from];
    region->ranks[clock] = region->ranks[from];
    for (int other = 0; model->has_differences && other < model->clock_count; other++)
        set_difference(region, clock, other, region->differences[from][other]);
    renumber_ranks(region);
}

static uint64_t hash_of(const struct region *region) {
    uint64_t words[sizeof *region / sizeof(uint64_t) + 1] = {0};
    uint64_t hash = 0;
    memcpy(words, region, sizeof *region);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        hash = (hash ^ words[i]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return hash;
}

static int *table_entry(const struct region_graph *graph, const struct region *region) {
    for (uint64_t hash = hash_of(region);; hash++) {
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

static void expand(const struct oracle_model *model, struct region_graph *graph, int index) {
    static struct steps steps;
    struct region region = graph->regions[index];
    struct region later = after_delay(region, graph->clock_count, model->ceiling);
    find_steps(model, &region, &steps);
    graph->first_link[index] = graph->link_count;
    for (int i = 0; i < steps.count; i++)
        add_link(graph, &steps.items[i].target, steps.items[i].movers);
    if (!steps.urgent && invariants_hold(model, &later, &steps.error))
        add_link(graph, &later, 0);
    graph->first_link[index + 1] = graph->link_count;
    graph->error = graph->error ? graph->error : steps.error;
    graph->averts_error |= steps.averts_error;
}

struct region_graph *build_graph(const struct oracle_model *model, int most_regions, bool stop_at_error) {
    struct region initial = {0};
    struct code *error = NULL;
    memcpy(initial.cells, model->initial_cells, sizeof initial.cells);
    for (int clock = 0; clock < model->clock_count; clock++)
        set_clock(model, &initial, clock, model->initial_clocks[clock]);
    if (!invariants_hold(model, &initial, &error))
        return NULL;
    struct region_graph *graph = calloc(1, sizeof *graph);
    graph->clock_count = model->clock_count;
    number_of(graph, &initial);
    for (int index = 0; index < graph->count && !(stop_at_error && graph->error); index++) {
        expand(model, graph, index);
        if (graph->count > most_regions) {
            free_graph(graph);
            return NULL;
        }
    }
    return graph;
}

// The new clock has that rank at first, and those from there on move up.
static struct region_graph *extended_graph(const struct oracle_model *model, const struct region_graph *graph,
                                           int8_t rank) {
    struct region_graph *next = calloc(1, sizeof *graph);
    next->clock_count = graph->clock_count + 1;
    for (int i = 0; i < graph->count; i++) {
        struct region region = graph->regions[i];
        for (int clock = 0; rank && clock <= TICKING; clock++)
            region.ranks[clock] = (int8_t)(region.ranks[clock] + (region.ranks[clock] >= rank));
        region.ranks[graph->clock_count] = rank;
        renumber_ranks(&region);
        number_of(next, &region);
    }
    for (int index = 0; index < next->count; index++)
        expand(model, next, index);
    return next;
}

// A clock that a graph does not have is 0 in all its regions, so a region is its own frozen form.
struct region_graph *next_graph(const struct oracle_model *model, struct region_graph *graph) {
    if (!graph->next)
        graph->next = extended_graph(model, graph, 0);
    return graph->next;
}

struct region_graph *shifted_graph(const struct oracle_model *model, const struct region_graph *graph, bool late) {
    return extended_graph(model, graph, late ? TICKING + 1 : 1);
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
