// RED's simulation tasks, as in "check branching simulation 1, 2; 3;". The lists are the processes of the model and of
// the specification, and all others are the environment of both.
#include "analysis/dataflow/accesses.h"
#include "base/text.h"
#include "read/query/query.h"
#include "read/syntax/expression.h"

static const char *const player_names[] = {
    [PLAYER_MODEL] = "model", [PLAYER_SPECIFICATION] = "specification", [PLAYER_ENVIRONMENT] = "environment"};

static void parse_role(struct translator *translator, struct parser *parser, enum player player, enum player *players) {
    const uint32_t count = translator->query->network->processes.count;
    do {
        const struct syntax *syntax = parse_operators(parser, PRECEDENCE_OR);
        const int32_t index = elaborate_constant(&translator->elaborator, syntax);
        if (index < 1 || (uint32_t)index > count)
            fail_at(parser->pool, syntax->span, string_format(parser->pool, "give an index from 1 to %u", count),
                    "there is no process %d", index);
        if (players[index - 1] != PLAYER_ENVIRONMENT)
            fail_at(parser->pool, syntax->span, "list each process once", "process %d is in the %s already", index,
                    player_names[players[index - 1]]);
        players[index - 1] = player;
    } while (parser_accept(parser, ","));
    if (parser_sees(parser, "assume"))
        refuse_at(parser->pool, parser_peek(parser, 0)->span, "leave it out, so that all runs count",
                  "fairness in a simulation task is not supported");
    if (player == PLAYER_MODEL || !parser_at_end(parser))
        parser_expect(parser, ";");
}

static void add_variables(const struct access_finder *finder, state_word *mask, const struct scope *scope) {
    FOR_EACH (symbol, &scope->symbols)
        if ((*symbol)->kind == SYMBOL_VARIABLE)
            ((*symbol)->type->kind == TYPE_CLOCK ? mask_add_clock : mask_add_slot)(finder, mask,
                                                                                   (uint32_t)(*symbol)->value);
}

struct privacy {
    struct access_finder finder;
    struct accesses accesses;
    const enum player *players;
    state_word *own[3]; // by player: its modes, local variables and local clocks
    state_word *globals;
    bool writes_global; // the model or the specification does
};

static void check_use(struct privacy *privacy, uint32_t process, const struct condition *condition,
                      const struct term *update, struct span span) {
    struct access_finder *finder = &privacy->finder;
    const enum player user = privacy->players[process];
    accesses_clear(finder, privacy->accesses);
    accesses_add_condition(finder, privacy->accesses, condition);
    accesses_add(finder, privacy->accesses, update);
    privacy->writes_global |=
        user != PLAYER_ENVIRONMENT && masks_meet(finder->words, privacy->accesses.writes, privacy->globals);
    mask_unite(finder->words, privacy->accesses.reads, privacy->accesses.writes);
    for (enum player owner = PLAYER_MODEL; owner <= PLAYER_SPECIFICATION; owner++)
        if (owner != user && masks_meet(finder->words, privacy->accesses.reads, privacy->own[owner]))
            refuse_at(finder->pool, span, "let them talk through synchronizers or global variables",
                      "%s of the %s uses a mode or a local variable of the %s, which is not supported",
                      finder->network->processes.items[process].name, player_names[user], player_names[owner]);
}

// Each side is played without the other's processes, so nobody else may depend on what they own.
static void check_privacy(struct query *query, struct span task, const enum player *players) {
    const struct network *network = query->network;
    struct privacy privacy = {.players = players};
    access_finder_init(&privacy.finder, query->pool, network, &network->program);
    privacy.accesses = accesses_create(&privacy.finder);
    privacy.globals = mask_create(&privacy.finder);
    add_variables(&privacy.finder, privacy.globals, network->scope);
    for (uint32_t player = 0; player < COUNT_OF(privacy.own); player++)
        privacy.own[player] = mask_create(&privacy.finder);
    for (uint32_t i = 0; i < network->processes.count; i++) {
        mask_add_slot(&privacy.finder, privacy.own[players[i]], network->processes.items[i].slot);
        add_variables(&privacy.finder, privacy.own[players[i]], network->processes.items[i].scope);
    }
    FOR_EACH (location, &network->locations)
        check_use(&privacy, location->process, &location->invariant, NULL, location->span);
    FOR_EACH (edge, &network->edges)
        check_use(&privacy, edge->process, &edge->guard, edge->update, edge->span);
    if (privacy.writes_global)
        query_warn(query, task,
                   "the model or the specification assigns a global variable, of which each has its own copy here",
                   "only what the environment then does is compared, so RED's verdict may differ");
}

void query_set_comparison(struct query *query, struct comparison_query comparison) {
    comparison.origin = query->network;
    query->kind = QUERY_COMPARISON;
    query->formula = formula_true(query->pool);
    query->comparison = pool_copy(query->pool, &comparison, sizeof comparison);
}

void parse_simulation_task(struct translator *translator, struct parser *parser) {
    struct query *query = translator->query;
    const struct network *network = query->network;
    const struct span task = parser_peek(parser, 0)->span;
    enum player *players = NEW_ARRAY(query->pool, enum player, network->processes.count);
    struct comparison_query comparison = {
        .relation = {.is_mutual = parser_accept(parser, "bisimulation"), .is_weak = true}};
    if (!comparison.relation.is_mutual && !parser_accept(parser, "simulation"))
        parser_fail(parser, "'simulation' or 'bisimulation'", "simulation bisimulation");
    for (uint32_t process = 0; process < network->processes.count; process++)
        players[process] = PLAYER_ENVIRONMENT;
    for (enum player player = PLAYER_MODEL; player <= PLAYER_SPECIFICATION; player++) {
        parse_role(translator, parser, player, players);
        comparison.operands[player] =
            (struct operand){network->source->name, network->source->text, .players = players, player};
    }
    parser_expect_end(parser);
    check_privacy(query, task, players);
    query_set_comparison(query, comparison);
}
