#include "engine/statistical/distance.h"

#include "code/real.h"

// The guards on the way to the goal count, and those on the way to them; but the whole stays quick to evaluate.
enum { DEEPEST_CAUSE = 3, MOST_PARTS = 2000, MOST_LOCATIONS = 256 };

enum distance_kind {
    DISTANCE_NONE,
    DISTANCE_SUM,
    DISTANCE_LEAST,
    DISTANCE_GAP,  // nothing if `code` compares with 0 as asked, and else its size, or one step more than any part
    DISTANCE_PATH, // to the location `target`, with a part for each edge of its process
};

struct distance {
    enum distance_kind kind;
    VECTOR(const struct distance *) parts;
    struct real_code code;
    enum term_kind comparison;
    uint32_t target;
    bool is_timed; // for the whole
};

struct builder {
    struct program *program;
    const struct network *network;
    uint32_t parts;
    bool is_timed;
};

static const struct distance *distance_to(struct builder *builder, const struct term *term, bool truth, uint32_t depth);

static struct distance *make(struct builder *builder, enum distance_kind kind) {
    struct distance *distance = NEW(builder->program->pool, struct distance);
    distance->kind = kind;
    builder->parts++;
    return distance;
}

static void add_part(struct builder *builder, struct distance *whole, const struct distance *part) {
    PUSH(builder->program->pool, &whole->parts, part);
}

static bool has_room(const struct builder *builder, uint32_t depth) {
    return depth < DEEPEST_CAUSE && builder->parts < MOST_PARTS;
}

static const struct distance *distance_to_edge(struct builder *builder, const struct edge *edge, uint32_t depth);

// To the guard, and to some sender for an edge that receives.
static const struct distance *distance_to_enabling(struct builder *builder, const struct edge *edge, uint32_t depth) {
    struct distance *sum = make(builder, DISTANCE_SUM);
    if (!has_room(builder, depth))
        return sum;
    add_part(builder, sum, distance_to(builder, edge->guard.term, true, depth));
    if (edge->role != ROLE_RECEIVE || edge->fixed_channel == NONE)
        return sum;
    struct distance *senders = make(builder, DISTANCE_LEAST);
    FOR_EACH (other, &builder->network->edges)
        if (other->role == ROLE_SEND && other->fixed_channel == edge->fixed_channel && other->process != edge->process)
            add_part(builder, senders, distance_to_edge(builder, other, depth + 1));
    if (senders->parts.count)
        add_part(builder, sum, senders);
    return sum;
}

static const struct distance *distance_to_location(struct builder *builder, uint32_t location, uint32_t depth) {
    const struct network *network = builder->network;
    const struct process *process = &network->processes.items[network->locations.items[location].process];
    if (process->location_count > MOST_LOCATIONS || builder->parts + process->edge_count > 2 * MOST_PARTS)
        return make(builder, DISTANCE_NONE);
    struct distance *path = make(builder, DISTANCE_PATH);
    path->target = location;
    for (uint32_t i = 0; i < process->edge_count; i++) {
        const struct edge *edge = &network->edges.items[process->first_edge + i];
        add_part(builder, path, edge->source == edge->target ? NULL : distance_to_enabling(builder, edge, depth + 1));
    }
    return path;
}

static const struct distance *distance_to_edge(struct builder *builder, const struct edge *edge, uint32_t depth) {
    struct distance *sum = make(builder, DISTANCE_SUM);
    add_part(builder, sum, distance_to_location(builder, edge->source, depth));
    add_part(builder, sum, distance_to_enabling(builder, edge, depth));
    return sum;
}

static bool compares(enum term_kind comparison, double difference) {
    if (difference == 0)
        return comparison == TERM_EQUAL || comparison == TERM_LESS_EQUAL || comparison == TERM_GREATER_EQUAL;
    return comparison == TERM_UNEQUAL ||
           (difference < 0 ? comparison == TERM_LESS || comparison == TERM_LESS_EQUAL
                           : comparison == TERM_GREATER || comparison == TERM_GREATER_EQUAL);
}

// A variable against a constant.
struct test {
    int32_t slot, constant;
    enum term_kind comparison;
};

// What an update can assign to the variable by name: a constant that passes the test, one that fails it, or anything
// else.
enum assigned { ASSIGNED_PASS = 1, ASSIGNED_FAIL = 2, ASSIGNED_OTHER = 4 };

static uint32_t assignments_in(const struct term *term, const struct test *test) {
    if (!term || !term->effects)
        return 0;
    if (term->kind == TERM_ASSIGN && term_is_constant(term->a) && term->a->value == test->slot) {
        if (!term_is_constant(term->b))
            return ASSIGNED_OTHER;
        return compares(test->comparison, (double)term->b->value - test->constant) ? ASSIGNED_PASS : ASSIGNED_FAIL;
    }
    return assignments_in(term->kind == TERM_CALL ? term->routine->body : term->a, test) |
           assignments_in(term->b, test) | assignments_in(term->c, test);
}

// A flag that is only ever set the wrong way never comes back.
static void add_causes(struct builder *builder, struct distance *gap, struct test test, uint32_t depth) {
    uint32_t all = 0;
    FOR_EACH (edge, &builder->network->edges) {
        const uint32_t assigned = assignments_in(edge->update, &test);
        all |= assigned;
        if (assigned & ASSIGNED_PASS && has_room(builder, depth))
            add_part(builder, gap, distance_to_edge(builder, edge, depth));
    }
    if (all == ASSIGNED_FAIL)
        add_part(builder, gap, make(builder, DISTANCE_LEAST));
}

static bool is_location_slot(const struct network *network, int32_t slot, int32_t location) {
    return location >= 0 && (uint32_t)location < network->locations.count &&
           network->processes.items[network->locations.items[location].process].slot == (uint32_t)slot;
}

static const struct distance *distance_to_comparison(struct builder *builder, enum term_kind comparison,
                                                     const struct term *a, const struct term *b, uint32_t depth) {
    struct program *program = builder->program;
    const bool tests_variable = a->kind == TERM_LOAD && !a->real && term_is_constant(a->a) && term_is_constant(b);
    if (tests_variable && comparison == TERM_EQUAL && is_location_slot(builder->network, a->a->value, b->value))
        return distance_to_location(builder, (uint32_t)b->value, depth);
    struct distance *gap = make(builder, DISTANCE_GAP);
    gap->comparison = comparison;
    gap->code = compile_real(program, real_binary(program->pool, a->span, TERM_SUBTRACT, a, b));
    if (tests_variable && builder->parts < MOST_PARTS)
        add_causes(builder, gap, (struct test){a->a->value, b->value, comparison}, depth + 1);
    return gap;
}

// What a function without parameters returns in its one statement; else the term itself.
static const struct term *without_call(struct pool *pool, const struct term *term) {
    term_vector steps = {0};
    term_vector body = {0};
    term_flatten(pool, term, TERM_SEQUENCE, &steps);
    if (steps.items[0]->kind != TERM_CALL)
        return term;
    term_flatten(pool, steps.items[0]->routine->body, TERM_SEQUENCE, &body);
    return body.count >= 2 && body.items[0]->kind == TERM_ASSIGN && body.items[1]->kind == TERM_RETURN
               ? body.items[0]->b
               : term;
}

// The share of the bound that is still to be waited.
static const struct distance *distance_in_time(struct builder *builder, const struct term *bound) {
    struct pool *pool = builder->program->pool;
    const struct span span = bound->span;
    const struct term *difference = real_binary(pool, span, TERM_SUBTRACT, real_clock_value(pool, span, bound->a),
                                                real_clock_value(pool, span, bound->b));
    const struct term *size = real_binary(pool, span, TERM_MAXIMUM, real_constant(pool, span, 1),
                                          real_apply(pool, span, real_function_find("fabs"), &bound->c));
    struct distance *gap = make(builder, DISTANCE_GAP);
    gap->comparison = TERM_LESS_EQUAL;
    gap->code =
        compile_real(builder->program, real_binary(pool, span, TERM_DIVIDE,
                                                   real_binary(pool, span, TERM_SUBTRACT, difference, bound->c), size));
    builder->is_timed = true;
    return gap;
}

static const struct distance *distance_to(struct builder *builder, const struct term *term, bool truth,
                                          uint32_t depth) {
    term = without_call(builder->program->pool, term);
    if (term->kind == TERM_CLOCK_BOUND)
        return distance_in_time(builder, truth ? term : term_not(builder->program->pool, term->span, term));
    if (term->kind == TERM_NOT)
        return distance_to(builder, term->a, !truth, depth);
    if (term->kind == TERM_AND || term->kind == TERM_OR) {
        struct distance *both = make(builder, (term->kind == TERM_AND) == truth ? DISTANCE_SUM : DISTANCE_LEAST);
        add_part(builder, both, distance_to(builder, term->a, truth, depth));
        add_part(builder, both, distance_to(builder, term->b, truth, depth));
        return both;
    }
    if (term->timed || term_is_constant(term))
        return make(builder, !term->timed && (term->value != 0) != truth ? DISTANCE_LEAST : DISTANCE_NONE);
    enum term_kind comparison = term->kind;
    const struct term *real = term->kind == TERM_TO_INTEGER && term->a->kind == TERM_REAL_FUNCTION ? term->a : NULL;
    if (real && real->value >= REAL_EQUAL && real->value <= REAL_GREATER_EQUAL) {
        comparison = (enum term_kind)(TERM_EQUAL + real->value - REAL_EQUAL);
        term = real;
    }
    if (term_is_comparison(comparison))
        return distance_to_comparison(builder, truth ? comparison : term_opposite(comparison), term->a, term->b, depth);
    return distance_to_comparison(builder, truth ? TERM_UNEQUAL : TERM_EQUAL, term,
                                  term_constant(builder->program->pool, term->span, 0), depth);
}

const struct distance *distance_create(struct program *program, const struct network *network,
                                       const struct term *goal) {
    struct builder builder = {program, network, 0, false};
    struct distance *whole = make(&builder, DISTANCE_SUM);
    add_part(&builder, whole, distance_to(&builder, goal, true, 0));
    whole->is_timed = builder.is_timed;
    return whole;
}

bool distance_is_timed(const struct distance *distance) {
    return distance->is_timed;
}

static double least_part(const struct distance *distance, struct race *race) {
    double least = INFINITY;
    FOR_EACH (part, &distance->parts)
        least = fmin(least, distance_now(*part, race));
    return least;
}

// Out of its context, an operand may fail. That counts as one step.
static double gap_now(const struct distance *gap, struct race *race) {
    if (gap->code.entry != NONE && machine_run(&race->machine, gap->code.entry) == OUTCOME_FAULT)
        return 1;
    const double difference = machine_real(&race->machine, gap->code);
    const bool is_strict = !compares(gap->comparison, 0);
    if (isnan(difference) || compares(gap->comparison, difference))
        return 0;
    return gap->parts.count ? 1 + least_part(gap, race) : fabs(difference) + is_strict;
}

// Dijkstra's algorithm, from where the process is.
static double path_now(const struct distance *path, struct race *race) {
    const struct network *network = race->network;
    const uint32_t owner = network->locations.items[path->target].process;
    const struct process *process = &network->processes.items[owner];
    double lengths[MOST_LOCATIONS];
    bool done[MOST_LOCATIONS] = {false};
    uint32_t at = race_location(race, owner) - process->first_location;
    for (uint32_t i = 0; i < process->location_count; i++)
        lengths[i] = i == at ? 0 : INFINITY;
    while (at != NONE && at != path->target - process->first_location) {
        done[at] = true;
        FOR_EACH (edge, &network->locations.items[process->first_location + at].edges) {
            const uint32_t next = network->edges.items[*edge].target - process->first_location;
            if (!done[next])
                lengths[next] =
                    fmin(lengths[next],
                         lengths[at] + 1 + distance_now(path->parts.items[*edge - process->first_edge], race));
        }
        at = NONE;
        for (uint32_t i = 0; i < process->location_count; i++)
            at = !done[i] && lengths[i] < (at == NONE ? INFINITY : lengths[at]) ? i : at;
    }
    return at == NONE ? INFINITY : lengths[at];
}

double distance_now(const struct distance *distance, struct race *race) {
    double sum = 0;
    switch (distance->kind) {
    case DISTANCE_LEAST:
        return least_part(distance, race);
    case DISTANCE_GAP:
        return gap_now(distance, race);
    case DISTANCE_PATH:
        return path_now(distance, race);
    default:
        FOR_EACH (part, &distance->parts)
            sum += distance_now(*part, race);
        return sum;
    }
}
