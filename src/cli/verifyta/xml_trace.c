#include "cli/verifyta/xml_trace.h"

#include "cli/verifyta/labels.h"
#include "step/describe.h"
#include "trace/symbolic.h"
#include "trace/xtr/numbering.h"
#include "view/picture/export/escaping.h"

#include <string.h>

// The document has each kind of element in one run, in this order.
enum section { SECTION_LOCATIONS, SECTION_VALUES, SECTION_NODES, SECTION_ZONES, SECTION_TRANSITIONS, SECTION_COUNT };

// A clock or a variable. Its names are escaped.
struct member {
    uint32_t process; // or NONE
    const char *name, *id;
};

struct document {
    struct pool *pool;
    const struct network *network;
    struct member *clocks, *variables; // the first by UPPAAL's numbers
    uint32_t *edge_numbers;            // by edge, from 1 in the order of use; 0 for one that is not used
    uint32_t used_edges, states;
    struct text sections[SECTION_COUNT];
};

static struct member member_named(const struct document *document, const char *name) {
    struct pool *pool = document->pool;
    const char *dot = strchr(name, '.');
    const uint32_t process =
        dot ? network_find_process(document->network, string_copy(pool, name, (size_t)(dot - name))) : NONE;
    const bool is_local = dot && process != NONE;
    return (struct member){process, escape_for_xml(pool, is_local ? dot + 1 : name),
                           string_format(pool, "%s%s", is_local ? "" : "sys.", escape_for_xml(pool, name))};
}

static const char *location_id(struct pool *pool, const struct network *network, uint32_t location) {
    return escape_for_xml(pool, describe_location(pool, network, location));
}

static const char *edge_id(struct pool *pool, const struct document *document, uint32_t edge) {
    const struct network *network = document->network;
    const char *process = network->processes.items[network->edges.items[edge].process].name;
    return string_format(pool, "%s.Edge%u", escape_for_xml(pool, process), document->edge_numbers[edge]);
}

static void add_zone(struct document *document, const struct zone *zone) {
    struct text *text = &document->sections[SECTION_ZONES];
    text_add(text, "<dbm_instance id=\"DBM%u\">", document->states);
    for (uint32_t i = 0; i < zone->dimension; i++) {
        for (uint32_t j = 0; j < zone->dimension; j++) {
            const bound_t bound =
                zone_at(zone, xtr_clock_place(document->network, i), xtr_clock_place(document->network, j));
            text_add(text, "<clockbound clock1=\"%s\" clock2=\"%s\" ", document->clocks[i].id, document->clocks[j].id);
            text_add(text, bound == BOUND_INFINITY ? "bound=\"inf\"" : "bound=\"%lld\"", (long long)bound_value(bound));
            text_add(text, " comp=\"&lt;%s\"/>", bound_is_strict(bound) ? "" : "=");
        }
    }
    text_add(text, "</dbm_instance>\n");
}

static void add_discrete_state(struct document *document, struct pool *scratch, const state_word *state) {
    const struct network *network = document->network;
    struct text *locations = &document->sections[SECTION_LOCATIONS];
    text_add(locations, "<location_vector id=\"LocVec%u\" locations=\"", document->states);
    for (uint32_t process = 0; process < network->processes.count; process++)
        text_add(locations, "%s ", location_id(scratch, network, state_location(network, state, process)));
    text_add(locations, "\"/>\n");
    struct text *values = &document->sections[SECTION_VALUES];
    text_add(values, "<variable_vector id=\"varvec.%u\">", document->states);
    for (uint32_t i = 0; i < network->variables.count; i++)
        text_add(values, "<variable_state variable=\"%s\" value=\"%d\"/>", document->variables[i].id,
                 state_value(network, state, network->variables.items[i]));
    text_add(values, "</variable_vector>\n");
}

static void add_transition(struct document *document, struct pool *scratch, const struct symbolic_state *state) {
    struct text *text = &document->sections[SECTION_TRANSITIONS];
    text_add(text, "<transition from=\"State%u\" to=\"State%u\" edges=\"", document->states - 1, document->states);
    for (const uint32_t *edge = state->edges; edge < state->edges + state->edge_count; edge++) {
        if (document->edge_numbers[*edge] == 0)
            document->edge_numbers[*edge] = ++document->used_edges;
        text_add(text, "%s ", edge_id(scratch, document, *edge));
    }
    text_add(text, "\"/>\n");
}

static void add_state(void *context, const struct symbolic_state *state) {
    struct document *document = context;
    struct pool *scratch = pool_child(document->pool);
    const uint32_t number = ++document->states;
    add_discrete_state(document, scratch, state->state);
    add_zone(document, state->zone);
    text_add(
        &document->sections[SECTION_NODES],
        "<node id=\"State%u\" location_vector=\"LocVec%u\" dbm_instance=\"DBM%u \" variable_vector=\"varvec.%u\"/>\n",
        number, number, number, number);
    if (state->edge_count > 0)
        add_transition(document, scratch, state);
    pool_destroy(scratch);
}

static void add_members(struct text *text, const struct document *document, uint32_t process) {
    const struct member *const lists[] = {document->clocks, document->variables};
    const uint32_t counts[] = {document->network->clocks.count + 1, document->network->variables.count};
    for (uint32_t list = 0; list < COUNT_OF(lists); list++)
        for (const struct member *member = lists[list]; member < lists[list] + counts[list]; member++)
            if (member->process == process)
                text_add(text, "<%s name=\"%s\" id=\"%s\"/>\n", list ? "variable" : "clock", member->name, member->id);
}

static void add_edge(struct text *text, const struct document *document, uint32_t index) {
    struct pool *pool = document->pool;
    const struct edge *edge = &document->network->edges.items[index];
    const struct labels labels = labels_of(pool, edge);
    text_add(text, "<edge id=\"%s\" from=\"%s\" to=\"%s\">", edge_id(pool, document, index),
             location_id(pool, document->network, edge->source), location_id(pool, document->network, edge->target));
    text_add(text, "<guard>%s</guard><sync>%s</sync><update>%s</update></edge>\n", escape_for_xml(pool, labels.guard),
             escape_for_xml(pool, labels.sync), escape_for_xml(pool, labels.update));
}

static void add_process(struct text *text, const struct document *document, uint32_t index) {
    struct pool *pool = document->pool;
    const struct network *network = document->network;
    const struct process *process = &network->processes.items[index];
    const char *name = escape_for_xml(pool, process->name);
    text_add(text, "<process id=\"%s\" name=\"%s\">\n", name, name);
    add_members(text, document, index);
    for (uint32_t i = process->first_location; i < process->first_location + process->location_count; i++)
        text_add(text, "<location id=\"%s\" name=\"%s\">%s</location>\n", location_id(pool, network, i),
                 escape_for_xml(pool, network->locations.items[i].name),
                 escape_for_xml(pool, written_invariant(pool, network, i, "")));
    for (uint32_t edge = process->first_edge; edge < process->first_edge + process->edge_count; edge++)
        if (document->edge_numbers[edge] > 0)
            add_edge(text, document, edge);
    text_add(text, "</process>\n");
}

const char *xml_trace_text(struct pool *pool, const struct trace *trace) {
    const struct network *network = trace->network;
    struct document document = {pool, network, NEW_ARRAY(pool, struct member, network->clocks.count + 1),
                                NEW_ARRAY(pool, struct member, network->variables.count),
                                .edge_numbers = NEW_ARRAY(pool, uint32_t, network->edges.count)};
    for (uint32_t clock = 0; clock <= network->clocks.count; clock++)
        document.clocks[clock] = member_named(&document, xtr_clock_name(network, clock));
    for (uint32_t i = 0; i < network->variables.count; i++)
        document.variables[i] = member_named(&document, network->program.slots.items[network->variables.items[i]].name);
    for (enum section section = 0; section < SECTION_COUNT; section++)
        document.sections[section].pool = pool;
    symbolic_walk(pool, trace, add_state, &document);

    struct text text = {.pool = pool};
    text_add(&text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                    "<trace initial_node=\"State1\" trace_options=\"symbolic\"><system>\n");
    add_members(&text, &document, NONE);
    for (uint32_t process = 0; process < network->processes.count; process++)
        add_process(&text, &document, process);
    text_add(&text, "</system>\n");
    for (enum section section = 0; section < SECTION_COUNT; section++)
        text_add(&text, "%s", text_string(&document.sections[section]));
    text_add(&text, "</trace>\n");
    return text_string(&text);
}
