// One side of a simulation task. It has all the processes of the file, but those of the other side do nothing.
#include "read/red/reader.h"

static const enum player *players_of(const struct red_reader *reader) {
    return reader->builder->operand ? reader->builder->operand->players : NULL;
}

bool red_is_absent(const struct red_reader *reader, uint32_t process) {
    const enum player *players = players_of(reader);
    return players && players[process] != PLAYER_ENVIRONMENT && players[process] != reader->builder->operand->player;
}

bool red_is_environment(const struct red_reader *reader, uint32_t process) {
    return players_of(reader) && players_of(reader)[process] == PLAYER_ENVIRONMENT;
}

const name_vector *red_events(struct red_reader *reader, const struct red_rule *rule) {
    name_vector *events = NEW(reader->pool, name_vector);
    for (uint32_t i = 0; !players_of(reader) && i < rule->syncs.count; i++)
        PUSH(reader->pool, events, rule->syncs.items[i].name->name);
    return events;
}

static void list_variables(struct pool *pool, const struct scope *scope, index_vector *slots, index_vector *clocks) {
    FOR_EACH (symbol, &scope->symbols)
        if ((*symbol)->kind == SYMBOL_VARIABLE)
            PUSH(pool, (*symbol)->type->kind == TYPE_CLOCK ? clocks : slots, (uint32_t)(*symbol)->value);
}

// So initial states that differ only in what is absent look alike.
static void fix_initial_values(struct network *network, const index_vector *slots) {
    FOR_EACH (start, &network->starts) {
        int32_t *values = (int32_t *)start->values;
        FOR_EACH (slot, slots)
            values[*slot] = network->starts.items[0].values[*slot];
    }
}

void red_describe_side(struct red_reader *reader) {
    struct pool *pool = reader->pool;
    struct network *network = reader->builder->network;
    const enum player *players = players_of(reader);
    if (!players)
        return;
    struct excerpt *excerpt = NEW(pool, struct excerpt);
    bool *is_absent = NEW_ARRAY(pool, bool, reader->count);
    index_vector absent_slots = {0};
    index_vector absent_clocks = {0};
    list_variables(pool, network->scope, &excerpt->common_slots, &excerpt->common_clocks);
    for (uint32_t process = 0; process < reader->count; process++) {
        is_absent[process] = red_is_absent(reader, process);
        if (players[process] == reader->builder->operand->player)
            continue;
        index_vector *slots = is_absent[process] ? &absent_slots : &excerpt->common_slots;
        PUSH(pool, slots, network->processes.items[process].slot);
        list_variables(pool, reader->scopes[process], slots,
                       is_absent[process] ? &absent_clocks : &excerpt->common_clocks);
    }
    fix_initial_values(network, &absent_slots);
    excerpt->name = reader->builder->operand->player == PLAYER_MODEL ? "the model" : "the specification";
    excerpt->is_absent = is_absent;
    network->excerpt = excerpt;
}
